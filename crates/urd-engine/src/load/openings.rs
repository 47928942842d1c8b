//! Which sections the player can start by themselves, and where.

use rustc_hash::FxHashSet;

use crate::{
    ids::{LocationId, SectionId},
    logic::{Jump, Step, walk_steps},
    model::{Model, Owner, Voice},
};

/// The sections among which one is the first.
#[derive(PartialEq, Eq, Hash)]
enum SectionGroup {
    Location(LocationId),
    File(String),
}

pub(super) fn find(model: &mut Model) {
    // For each section: whether a jump from outside leads to it, and whether one of its location does.
    let mut jumps = vec![(false, false); model.sections.len()];
    for owner in model.owners() {
        let from = model.outermost(owner);
        let exhausted = if let Owner::Section(id) = owner { &*model[id].exhausted } else { &[] };
        for steps in [&*model.body(owner).steps, exhausted] {
            walk_steps(steps, &mut |step| {
                let &Step::Jump(Jump::Section(to)) = step else { return };
                let (from_outside, from_home) = &mut jumps[to.index()];
                *from_outside |= from != Owner::Section(to);
                *from_home |= model[to].location.map(Owner::Location) == Some(from);
            });
        }
    }
    let mut groups = FxHashSet::default();
    for (id, (from_outside, from_home)) in SectionId::all(model).zip(jumps) {
        let mut first_speaker = None;
        walk_steps(&model[id].body.steps, &mut |step| {
            if let Step::Line(line) = step
                && let Voice::Speaker(speaker) = model[*line].voice
            {
                first_speaker.get_or_insert(speaker);
            }
        });
        let section = &mut model[id];
        let file =
            || SectionGroup::File(section.id.rsplit_once('/').unwrap_or_default().0.to_owned());
        let is_first = groups.insert(section.location.map_or_else(file, SectionGroup::Location));
        (section.first_speaker, section.is_opening) =
            (first_speaker, !from_outside || (is_first && !from_home));
        match section.location {
            _ if !section.is_opening => {}
            Some(location) => model[location].talks.push(id),
            None => model.wandering.extend(first_speaker.map(|_| id)),
        }
    }
}
