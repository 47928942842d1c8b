//! Which sections the player can start by themselves, and where.

use rustc_hash::FxHashSet;
use urd_schema::{JumpsIn, SectionPlace};

use crate::{
    ids::{EntityId, LocationId, SectionId},
    logic::{Jump, Step, walk_steps},
    model::{Model, Owner, Section},
    state::Bits,
    text::Voice,
};

/// The sections among which one is the first.
#[derive(PartialEq, Eq, Hash)]
enum SectionGroup {
    Location(LocationId),
    File(String),
}

/// `jumped_across` are the sections that another file jumps to.
pub(super) fn find(model: &mut Model, jumped_across: &Bits) {
    let (mut groups, mut firsts) = (FxHashSet::default(), Vec::new());
    for (id, mut jumps) in SectionId::all(model).zip(jumps_in(model)) {
        model[id].first_speaker = first_speaker(model, id);
        if model[id].gather_of.is_some() {
            continue;
        }
        let is_first = groups.insert(group(&model[id]));
        jumps.from_other_file = jumped_across.has(id.index());
        let place = SectionPlace { has_location: model[id].location.is_some(), is_first };
        model[id].is_opening = jumps.make_opening(place);
        firsts.extend(is_first.then_some(id));
        match (model[id].location, model[id].first_speaker) {
            _ if !model[id].is_opening => {}
            _ if model.is_hosted => model.hosted_talks.push(id),
            (Some(location), _) => model[location].talks.push(id),
            (None, Some(_)) => model.wandering.push(id),
            (None, None) => {}
        }
    }
    if model.entry.is_none() && model.locations.is_empty() && !model.is_hosted {
        // If all files jump to each other, the last is the entry.
        model.starting_section =
            firsts.iter().find(|&&id| model[id].is_opening).or(firsts.last()).copied();
    }
}

fn group(section: &Section) -> SectionGroup {
    match section.location {
        Some(location) => SectionGroup::Location(location),
        None => SectionGroup::File(section.id.rsplit_once('/').unwrap_or_default().0.to_owned()),
    }
}

/// For each section.
fn jumps_in(model: &Model) -> Vec<JumpsIn> {
    let mut all = vec![JumpsIn::default(); model.sections.len()];
    for owner in model.owners() {
        // To the section that it goes on from, a gather is no outside.
        let from = model.outermost(owner);
        let root = if let Owner::Section(id) = from { model[id].gather_of } else { None };
        for steps in model.steps_of(owner) {
            walk_steps(steps, &mut |step| {
                if let Step::Jump(Jump::Section(to)) = *step {
                    all[to.index()].from_outside |= from != Owner::Section(to) && root != Some(to);
                    all[to.index()].from_home |=
                        model[to].location.map(Owner::Location) == Some(from);
                }
            });
        }
    }
    all
}

fn first_speaker(model: &Model, section: SectionId) -> Option<EntityId> {
    let mut first = None;
    walk_steps(&model[section].body.steps, &mut |step| {
        if let Step::Line(line) = step
            && let Voice::Speaker(speaker) = model[*line].voice
        {
            first.get_or_insert(speaker);
        }
    });
    first
}
