//! Says where each conversation is offered, and which section a world without locations starts in.

use urd_schema::full::SectionRole;

use crate::{
    expr::{Line, Voice},
    ids::{EntityId, SectionId},
    model::Model,
};

/// Records where each opening section is offered. `roles` has one entry for each section.
pub(super) fn place_talks(model: &mut Model, roles: &[SectionRole]) {
    let mut firsts = Vec::new();
    for (id, role) in SectionId::all(model).zip(roles) {
        model[id].is_opening = role.is_opening;
        if role.is_first {
            firsts.push(id);
        }
        match (model[id].location, model[id].first_speaker) {
            _ if !role.is_opening => {}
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

pub(super) fn first_speaker(lines: &[Line]) -> Option<EntityId> {
    lines.iter().find_map(|line| match line.voice {
        Voice::Speaker(speaker) => Some(speaker),
        Voice::Narrator | Voice::Actor(_) | Voice::Blocked => None,
    })
}
