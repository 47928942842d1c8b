//! Makes up outlines from the names in a save, for the units that it has none of.
//!
//! `main/gate/a-friend` says that the section `gate` had a choice `a-friend`. That is enough to find the choice again
//! after a gather has been put above it, or after the file has been renamed.

use rustc_hash::FxHashMap;
use urd_schema::last_part;

use crate::{
    model::Model,
    outline::{Kind, Landmark, Outline, Unit, hash},
    save::misfit::MisfitKind,
};

/// The IDs that a save has.
#[derive(Default)]
pub(in crate::save) struct Mentions<'s> {
    pub(in crate::save) sections: Vec<&'s str>,
    pub(in crate::save) choices: Vec<&'s str>,
    pub(in crate::save) variants: Vec<&'s str>,
    /// The choice whose inner menu is open.
    pub(in crate::save) open_choice: Option<&'s str>,
    /// The choices of the open menu that have never been picked.
    pub(in crate::save) unpicked: Vec<&'s str>,
}

impl Mentions<'_> {
    /// An outline for each section in which the world lacks some name, with that section's ID.
    pub(super) fn outlines_for_lost_names(
        &self,
        model: &Model,
        has_outline: &dyn Fn(MisfitKind, &str) -> bool,
    ) -> Vec<(String, Outline)> {
        let mut builder = Builder { model, units: Vec::new(), heads: FxHashMap::default() };
        for &id in self.sections.iter().filter(|id| !has_outline(MisfitKind::Section, id)) {
            builder.section(id);
        }
        for &id in self.open_choice.iter().chain(&self.choices) {
            if !has_outline(MisfitKind::Choice, id) {
                builder.choice(id, None);
            }
        }
        for &id in self.unpicked.iter().filter(|id| !has_outline(MisfitKind::Choice, id)) {
            builder.choice(id, self.open_choice);
        }
        for &id in self.variants.iter().filter(|id| !has_outline(MisfitKind::Variant, id)) {
            builder.variant(id);
        }
        let with_lost_name = builder.units.into_iter().filter(|unit| unit.has_lost_name);
        with_lost_name.map(|unit| (unit.id, unit.outline)).collect()
    }
}

struct NamesOfUnit {
    id: String,
    outline: Outline,
    has_lost_name: bool,
}

struct Builder<'a> {
    model: &'a Model,
    units: Vec<NamesOfUnit>,
    /// The place in `units`, and the index in that outline, of each section and choice so far.
    heads: FxHashMap<&'a str, (usize, usize)>,
}

impl<'a> Builder<'a> {
    fn section(&mut self, id: &'a str) -> (usize, usize) {
        if let Some(&known) = self.heads.get(id) {
            return known;
        }
        let model = self.model;
        // A gather without a name is called after the section above it, as in `gate--yes`.
        let name = last_part(id);
        let above = name.find("--").map_or(id, |end| &id[..id.len() - name.len() + end]);
        let unit =
            Unit::named(model, "section", id).or_else(|| Unit::named(model, "section", above));
        let unit_id = unit.map_or(above, |unit| unit.id(model));
        let place = if unit_id == id {
            self.units.push(NamesOfUnit {
                id: id.to_owned(),
                outline: Outline::default(),
                has_lost_name: false,
            });
            self.units.len() - 1
        } else {
            self.section(unit_id).0
        };
        let kind = if above == id { Kind::Section } else { Kind::Gather };
        let index =
            self.add(place, landmark(kind, None, name, id), model.section_ids.contains_key(id));
        self.heads.insert(id, (place, index));
        (place, index)
    }

    fn choice(&mut self, id: &'a str, below: Option<&'a str>) {
        let Some(section) = self.section_of(id).filter(|_| !self.heads.contains_key(id)) else {
            return;
        };
        let of_section = self.section(section);
        let (place, parent) =
            below.and_then(|choice| self.heads.get(choice).copied()).unwrap_or(of_section);
        let landmark = landmark(Kind::Choice, Some(parent), last_part(id), id);
        let index = self.add(place, landmark, self.model.choice_ids.contains_key(id));
        self.heads.insert(id, (place, index));
    }

    fn variant(&mut self, id: &'a str) {
        let Some(section) = self.section_of(id) else { return };
        let (place, parent) = self.section(section);
        let landmark = landmark(Kind::Variant, Some(parent), &id[section.len()..], id);
        self.add(place, landmark, self.model.variant_ids.contains_key(id));
    }

    /// The ID of the section that a choice or a variant is in. Those of a location or a phase have none.
    fn section_of(&self, id: &'a str) -> Option<&'a str> {
        let (end, _) = id.match_indices('/').nth(1)?;
        let (first, _) = id.split_once('/')?;
        let is_elsewhere = self.model.sequence_ids.contains_key(first)
            || self.model.location_ids.contains_key(first);
        (self.heads.contains_key(&id[..end]) || !is_elsewhere).then_some(&id[..end])
    }

    fn add(&mut self, place: usize, landmark: Landmark, is_still_there: bool) -> usize {
        let unit = &mut self.units[place];
        unit.has_lost_name |= !is_still_there;
        unit.outline.0.push(landmark);
        unit.outline.0.len() - 1
    }
}

fn landmark(kind: Kind, parent: Option<usize>, words: &str, name: &str) -> Landmark {
    Landmark { kind, parent, words: hash(&[words]), line: None, name: name.into() }
}
