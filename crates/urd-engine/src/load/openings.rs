//! Which sections the player can start by themselves, and where.

use rustc_hash::FxHashSet;

use crate::{
    ids::{EntityId, LocationId, SectionId},
    logic::{Jump, Step, walk_steps},
    model::{Model, Owner, Section, Voice},
};

/// The sections among which one is the first.
#[derive(PartialEq, Eq, Hash)]
enum SectionGroup {
    Location(LocationId),
    File(String),
}

/// Where the jumps to a section come from.
#[derive(Clone, Copy, Default)]
struct Arrivals {
    from_outside: bool,
    /// From the body or choices of its own location.
    from_home: bool,
}

pub(super) fn find(model: &mut Model) {
    let mut groups = FxHashSet::default();
    for (id, arrivals) in SectionId::all(model).zip(arrivals(model)) {
        let is_first = groups.insert(group(&model[id]));
        model[id].first_speaker = first_speaker(model, id);
        model[id].is_opening = !arrivals.from_outside || (is_first && !arrivals.from_home);
        match (model[id].location, model[id].first_speaker) {
            _ if !model[id].is_opening => {}
            (Some(location), _) => model[location].talks.push(id),
            (None, Some(_)) => model.wandering.push(id),
            (None, None) => {}
        }
    }
}

fn group(section: &Section) -> SectionGroup {
    match section.location {
        Some(location) => SectionGroup::Location(location),
        None => SectionGroup::File(section.id.rsplit_once('/').unwrap_or_default().0.to_owned()),
    }
}

/// For each section.
fn arrivals(model: &Model) -> Vec<Arrivals> {
    let mut all = vec![Arrivals::default(); model.sections.len()];
    for owner in model.owners() {
        let from = model.outermost(owner);
        for steps in model.steps_of(owner) {
            walk_steps(steps, &mut |step| {
                if let Step::Jump(Jump::Section(to)) = *step {
                    all[to.index()].from_outside |= from != Owner::Section(to);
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
