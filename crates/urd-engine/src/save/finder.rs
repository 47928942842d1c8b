//! Finds what the names in a save stand for in a world that may have been edited since.

mod names_only;
mod units;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use self::units::UnitSearch;
use super::{
    misfit::{Misfit, MisfitKind},
    outlines::SavedOutline,
};
use crate::{
    error::LoadError,
    ids::{ChoiceId, LocationId, SectionId, VariantId},
    item::Owner,
    model::Model,
    outline::{Detail, Kind, Matching, Named, Outline, Survey, Unit, most_frequent},
};

pub(super) use self::names_only::Mentions;

/// An outline from a save, beside that of the same unit in the world.
pub(super) struct Comparison {
    pub(super) old: Outline,
    /// This is empty if the unit is gone.
    pub(super) new: Survey,
    pub(super) matching: Matching,
    /// The ID that the save has for the unit.
    pub(super) id: String,
}

impl Comparison {
    pub(super) fn new(
        id: &str,
        old: Outline,
        new: Option<Survey>,
        compare: fn(&Outline, &Outline) -> Matching,
    ) -> Self {
        let new = new.unwrap_or(Survey { outline: Outline::default(), spots: Vec::new() });
        Self { matching: compare(&old, &new.outline), old, new, id: id.to_owned() }
    }

    fn named(&self, old: usize) -> Option<Named> {
        Some(self.new.spots[self.matching.new_of[old]?].named)
    }

    fn owner(&self, new: usize) -> Option<Owner> {
        if let Named::Owner(owner) = self.new.spots[new].named { Some(owner) } else { None }
    }

    /// Whether a gather may have been taken for another that has just the same words.
    pub(super) fn is_doubtful(&self, old: usize) -> bool {
        let own = &self.old.0[old];
        let count = |outline: &Outline, words: Option<u32>| {
            let gathers = outline.0.iter().filter(|landmark| landmark.kind == Kind::Gather);
            gathers.filter(|gather| words.is_none_or(|words| gather.words == words)).count()
        };
        let [old_twins, new_twins] =
            [&self.old, &self.new.outline].map(|outline| count(outline, Some(own.words)));
        own.kind == Kind::Gather
            && old_twins != new_twins
            && old_twins.max(new_twins) > 1
            && count(&self.old, None) != count(&self.new.outline, None)
    }
}

/// A landmark of a save: the number of its comparison, and its index in the old outline.
type Mark = (usize, usize);

pub(super) struct Finder<'m> {
    model: &'m Model,
    /// The first of these are for the save's outlines, in their order.
    pub(super) comparisons: Vec<Comparison>,
    outline_count: usize,
    /// A choice of a location, and a section, may have the same ID. So the key also says what has it.
    marks: FxHashMap<(MisfitKind, SmolStr), Mark>,
}

impl<'m> Finder<'m> {
    /// Adds a misfit for each section that it finds under another name without the help of line IDs.
    pub(super) fn new(
        model: &'m Model,
        outlines: &[SavedOutline],
        mentions: &Mentions<'_>,
        misfits: &mut Vec<Misfit>,
    ) -> Result<Self, LoadError> {
        let mut finder = Self {
            model,
            comparisons: Vec::new(),
            outline_count: outlines.len(),
            marks: FxHashMap::default(),
        };
        let mut search = UnitSearch::new(model);
        let mut found = Vec::new();
        for (number, saved) in outlines.iter().enumerate() {
            let damaged = || {
                LoadError::new("the save is damaged: this is no outline")
                    .within(number)
                    .within("outlines")
            };
            let old = Outline::from_texts(&saved.marks).ok_or_else(damaged)?;
            found.push((search.by_name(&saved.of, &saved.id, &old), old));
        }
        search.claim_mentioned(mentions);
        for (saved, (unit, old)) in outlines.iter().zip(found) {
            let unit = unit
                .or_else(|| search.by_landmarks(&saved.of, &old))
                .or_else(|| search.unclaimed(&saved.of, &saved.id));
            let detail = if saved.whole { Detail::Whole } else { Detail::Brief };
            let new = unit.map(|unit| Survey::of(model, unit, detail));
            finder.add(Comparison::new(&saved.id, old, new, Matching::of), misfits);
        }
        for (id, old) in
            mentions.outlines_for_lost_names(model, &|kind, name| finder.mark(kind, name).is_some())
        {
            let unit =
                Unit::named(model, "section", &id).or_else(|| search.by_landmarks("section", &old));
            let new = unit.map(|unit| Survey::of(model, unit, Detail::Brief));
            finder.add(Comparison::new(&id, old, new, Matching::of_names), misfits);
        }
        Ok(finder)
    }

    fn add(&mut self, comparison: Comparison, misfits: &mut Vec<Misfit>) {
        let is_sure = self.model.has_line_ids && self.comparisons.len() < self.outline_count;
        for (index, landmark) in comparison.old.0.iter().enumerate() {
            let kind = match landmark.kind {
                Kind::Section | Kind::Gather => MisfitKind::Section,
                Kind::Choice => MisfitKind::Choice,
                Kind::Variant => MisfitKind::Variant,
                Kind::Heading => MisfitKind::Location,
                _ => continue,
            };
            self.marks.insert((kind, landmark.name.clone()), (self.comparisons.len(), index));
            if let Some(new) = comparison.matching.new_of[index]
                .filter(|_| landmark.kind == Kind::Section && !is_sure)
            {
                let name = &comparison.new.outline.0[new].name;
                if *name != landmark.name {
                    let message = format!(
                        "The section '{}' is gone, and '{name}' is taken for it.",
                        landmark.name
                    );
                    misfits.push(Misfit::new(MisfitKind::Section, &landmark.name, message));
                }
            }
        }
        self.comparisons.push(comparison);
    }

    fn mark(&self, kind: MisfitKind, name: &str) -> Option<Mark> {
        self.marks.get(&(kind, name.into())).copied()
    }

    /// What a name has become. `same_name` is what has that name now.
    fn find(&self, kind: MisfitKind, name: &str, same_name: Option<Named>) -> Option<Named> {
        let Some((number, old)) = self.mark(kind, name) else { return same_name };
        let comparison = &self.comparisons[number];
        comparison.named(old).or_else(|| {
            // It may have left its unit, as a gather does that becomes a section.
            let is_in_unit = comparison.new.spots.iter().any(|spot| Some(spot.named) == same_name);
            same_name.filter(|_| !is_in_unit && !comparison.new.spots.is_empty())
        })
    }

    pub(super) fn section(&self, id: &str) -> Option<SectionId> {
        let same_name = self.model.section_ids.get(id).map(|&id| Named::Owner(Owner::Section(id)));
        let Named::Owner(Owner::Section(found)) = self.find(MisfitKind::Section, id, same_name)?
        else {
            return None;
        };
        Some(found)
    }

    pub(super) fn location(&self, id: &str) -> Option<LocationId> {
        let same_name =
            self.model.location_ids.get(id).map(|&id| Named::Owner(Owner::Location(id)));
        let Named::Owner(Owner::Location(found)) =
            self.find(MisfitKind::Location, id, same_name)?
        else {
            return None;
        };
        Some(found)
    }

    pub(super) fn variant(&self, id: &str) -> Option<VariantId> {
        let same_name = self.model.variant_ids.get(id).copied().map(Named::Variant);
        let Named::Variant(found) = self.find(MisfitKind::Variant, id, same_name)? else {
            return None;
        };
        Some(found)
    }

    pub(super) fn choice(&self, id: &str) -> Option<ChoiceId> {
        let model = self.model;
        let same_name = model.choice_ids.get(id).map(|&id| Named::Owner(Owner::Choice(id)));
        if let Some(Named::Owner(Owner::Choice(found))) =
            self.find(MisfitKind::Choice, id, same_name)
        {
            return Some(found);
        }
        // A choice that has been moved to another section still has its line ID.
        let (number, old) = self.mark(MisfitKind::Choice, id)?;
        let line = self.comparisons[number].old.0[old].line.as_ref()?;
        ChoiceId::all(model).find(|&choice| model[choice].line.as_ref() == Some(line))
    }

    /// The section or the choice that now has most of the choices which stood directly below this one.
    pub(super) fn holder_of_menu(&self, kind: MisfitKind, id: &str) -> Option<Owner> {
        let (number, head) = self.mark(kind, id)?;
        let Comparison { old, new, matching, .. } = &self.comparisons[number];
        let mut holders = Vec::new();
        for (landmark, &matched) in old.0.iter().zip(&matching.new_of) {
            if landmark.kind == Kind::Choice && landmark.parent == Some(head) {
                holders.extend(matched.and_then(|matched| new.outline.0[matched].parent));
            }
        }
        // A menu that has kept some of its choices stays, even if a new gather has taken the others.
        let own = matching.new_of[head].filter(|own| holders.contains(own));
        let mut holder = own.or_else(|| most_frequent(holders))?;
        // A section's menu cannot become an inner one, since the player has not picked the choice above that.
        while kind == MisfitKind::Section
            && let Some(parent) = new.outline.0[holder].parent
        {
            holder = parent;
        }
        self.comparisons[number].owner(holder)
    }

    /// For a gather that is gone, the nearest section above it that is still there.
    pub(super) fn section_before(&self, id: &str) -> Option<SectionId> {
        let (number, gone) = self.mark(MisfitKind::Section, id)?;
        let comparison = &self.comparisons[number];
        (0..gone).rev().find_map(|old| match comparison.named(old)? {
            Named::Owner(Owner::Section(section)) => Some(section),
            _ => None,
        })
    }

    pub(super) fn is_doubtful(&self, section: &str) -> bool {
        self.mark(MisfitKind::Section, section)
            .is_some_and(|(number, old)| self.comparisons[number].is_doubtful(old))
    }
}
