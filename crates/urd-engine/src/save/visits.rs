//! The counts of visits in a save.

use serde::Serialize;
use urd_schema::full::Members;

use super::{Misfit, MisfitKind, finder::Finder};
use crate::{
    ids::{ChoiceId, CounterId},
    item::Owner,
    model::Model,
    state::State,
};

/// The counts that are above 0. A choice that is used up and is not listed here has the count 1.
///
/// If the open menu has no outline, its other choices are listed with the count 0, so that it can be found by them.
#[derive(Default, Serialize)]
pub(super) struct SavedVisits {
    #[serde(skip_serializing_if = "Members::is_empty")]
    locations: Members<u32>,
    #[serde(skip_serializing_if = "Members::is_empty")]
    pub(super) sections: Members<u32>,
    #[serde(skip_serializing_if = "Members::is_empty")]
    pub(super) choices: Members<u32>,
}

urd_schema::object!(closed SavedVisits { ; locations, sections, choices });

impl SavedVisits {
    pub(super) fn of(model: &Model, state: &State) -> Self {
        let mut saved = Self::default();
        for (index, &count) in (0..).zip(&state.visits).filter(|&(_, &count)| count > 0) {
            let owner = model.counted_by(CounterId(index));
            let list = match owner {
                Owner::Location(_) => &mut saved.locations,
                Owner::Section(_) => &mut saved.sections,
                Owner::Choice(id) if count > 1 || !state.used.has(id.index()) => &mut saved.choices,
                _ => continue,
            };
            list.push(model.id_of(owner), count);
        }
        saved
    }

    pub(super) fn add_unpicked(&mut self, model: &Model, state: &State, choices: &[ChoiceId]) {
        for &choice in choices {
            if model
                .counter(Owner::Choice(choice))
                .is_some_and(|counter| state.visits[counter.index()] == 0)
            {
                self.choices.push(&*model[choice].id, 0);
            }
        }
    }
}

/// Restores the counts, after all else in `state`. Something that is already among `misfits` is not reported
/// again.
pub(super) fn restore(
    model: &Model,
    finder: &Finder<'_>,
    saved: Option<&SavedVisits>,
    state: &mut State,
    misfits: &mut Vec<Misfit>,
) {
    let here = state.location_of(model, model.player()).filter(|_| saved.is_none());
    let used = ChoiceId::all(model).filter(|id| state.used.has(id.index())).map(Owner::Choice);
    for counter in used.chain(here.map(Owner::Location)).filter_map(|owner| model.counter(owner)) {
        state.visits[counter.index()] = 1;
    }
    let Some(saved) = saved else { return };
    let known = misfits.len();
    let lists = [
        (MisfitKind::Location, "location", &saved.locations),
        (MisfitKind::Section, "section", &saved.sections),
        (MisfitKind::Choice, "choice", &saved.choices),
    ];
    for (kind, noun, counts) in lists {
        for (id, &count) in counts.iter().filter(|&(_, &count)| count > 0) {
            if let Some(counter) = find(finder, kind, id).and_then(|owner| model.counter(owner)) {
                state.visits[counter.index()] = count;
            } else if !misfits[..known].iter().any(|misfit| misfit.name == *id) {
                let message = format!("The visited {noun} '{id}' is gone.");
                misfits.push(Misfit::new(kind, id, message));
            }
        }
    }
}

fn find(finder: &Finder<'_>, kind: MisfitKind, id: &str) -> Option<Owner> {
    match kind {
        MisfitKind::Location => finder.location(id).map(Owner::Location),
        MisfitKind::Section => finder.section(id).map(Owner::Section),
        _ => finder.choice(id).map(Owner::Choice),
    }
}
