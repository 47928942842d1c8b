//! Which outlines a save keeps.
//!
//! A unit needs one if play stands in the middle of it, if it has gathers, or if it has line IDs that can follow it
//! through a rename. For any other, its names say all that there is to say.

use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::{
    ids::{BlockId, CounterId},
    item::Owner,
    model::Model,
    outline::{Detail, Survey, Unit},
    state::State,
};

#[derive(Default, Serialize)]
pub(super) struct SavedOutline {
    /// What kind of unit it is of, such as `section`.
    pub(super) of: String,
    pub(super) id: String,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(super) whole: bool,
    pub(super) marks: Vec<String>,
}

urd_schema::object!(closed SavedOutline { of, id, marks; whole });

/// The outlines of a save that is being written.
pub(super) struct Outlines<'m> {
    pub(super) model: &'m Model,
    surveys: Vec<(Unit, Detail, Survey)>,
    /// Each unit that has been looked at, with its place in `surveys` if it needs an outline.
    known: FxHashMap<Unit, Option<usize>>,
}

impl<'m> Outlines<'m> {
    pub(super) fn new(model: &'m Model) -> Self {
        Self { model, surveys: Vec::new(), known: FxHashMap::default() }
    }

    /// The whole outline around a block, with its number. All of these must be asked for before any brief one.
    pub(super) fn whole(&mut self, block: BlockId) -> (usize, &Survey) {
        let unit = Unit::of_block(self.model, block);
        let number = match self.known.get(&unit) {
            Some(&Some(number)) => number,
            _ => self.add(unit, Detail::Whole, Survey::of(self.model, unit, Detail::Whole)),
        };
        (number, &self.surveys[number].2)
    }

    /// Adds a brief outline around something that the save names, if that needs one. Returns whether there is one.
    pub(super) fn cover(&mut self, owner: Owner) -> bool {
        let unit = Unit::of_owner(self.model, owner);
        if let Some(known) = self.known.get(&unit) {
            return known.is_some();
        }
        let survey = Survey::of(self.model, unit, Detail::Brief);
        let sections =
            survey.outline.0.iter().filter(|landmark| landmark.kind.is_section()).count();
        let is_needed = sections > 1 || self.model.has_line_ids;
        if is_needed {
            self.add(unit, Detail::Brief, survey);
        } else {
            self.known.insert(unit, None);
        }
        is_needed
    }

    /// Covers all that has been visited.
    pub(super) fn cover_visited(&mut self, state: &State) {
        for (index, &count) in (0..).zip(&state.visits) {
            if count > 0 {
                self.cover(self.model.counted_by(CounterId(index)));
            }
        }
    }

    fn add(&mut self, unit: Unit, detail: Detail, survey: Survey) -> usize {
        self.known.insert(unit, Some(self.surveys.len()));
        self.surveys.push((unit, detail, survey));
        self.surveys.len() - 1
    }

    pub(super) fn to_saved(&self) -> Vec<SavedOutline> {
        let mut saved = Vec::new();
        for (unit, detail, survey) in &self.surveys {
            saved.push(SavedOutline {
                of: unit.noun().to_owned(),
                id: unit.id(self.model).to_owned(),
                whole: *detail == Detail::Whole,
                marks: survey.outline.to_texts(),
            });
        }
        saved
    }
}
