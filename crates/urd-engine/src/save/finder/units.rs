//! Finds the unit that an outline from a save is of, even if that has been renamed or moved to another file.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Mentions;
use crate::{
    model::Model,
    outline::{Detail, Kind, Landmark, Outline, Survey, Unit, hash, most_frequent},
};

pub(super) struct UnitSearch<'m> {
    model: &'m Model,
    /// The units that have been found for some part of the save. No other part can be the same.
    claimed: FxHashSet<Unit>,
    /// This is made only if a name is not found, since it reads the whole world.
    index: Option<Index>,
}

struct Index {
    /// Each unit, with how many telling landmarks it has.
    units: Vec<(Unit, usize)>,
    /// The places in `units` of those that have a landmark with this [key](keys).
    by_key: FxHashMap<(Kind, u32), Vec<usize>>,
}

impl<'m> UnitSearch<'m> {
    pub(super) fn new(model: &'m Model) -> Self {
        Self { model, claimed: FxHashSet::default(), index: None }
    }

    /// The unit that has the saved name, unless its line IDs show that the name has passed to another.
    pub(super) fn by_name(&mut self, noun: &str, id: &str, old: &Outline) -> Option<Unit> {
        let unit = Unit::named(self.model, noun, id)?;
        if old.has_line_ids() && self.model.has_line_ids {
            let old_lines: FxHashSet<_> =
                old.0.iter().filter_map(|landmark| landmark.line.as_ref()).collect();
            let new = Survey::of(self.model, unit, Detail::Whole).outline;
            if !new
                .0
                .iter()
                .filter_map(|landmark| landmark.line.as_ref())
                .any(|line| old_lines.contains(line))
            {
                return None;
            }
        }
        self.claimed.insert(unit);
        Some(unit)
    }

    /// The unit that has the saved name, if nothing else has turned out to be that unit.
    pub(super) fn unclaimed(&mut self, noun: &str, id: &str) -> Option<Unit> {
        Unit::named(self.model, noun, id).filter(|&unit| self.claimed.insert(unit))
    }

    /// Without line IDs, each section that the save names and the world still has is itself.
    pub(super) fn claim_mentioned(&mut self, mentions: &Mentions<'_>) {
        if !self.model.has_line_ids {
            self.claimed.extend(
                mentions.sections.iter().filter_map(|id| Unit::named(self.model, "section", id)),
            );
        }
    }

    /// The one unit that shares the most landmarks with an old outline, if those are at least half of what the
    /// smaller of the two has.
    pub(super) fn by_landmarks(&mut self, noun: &str, old: &Outline) -> Option<Unit> {
        let index = self.index.get_or_insert_with(|| Index::of(self.model));
        let is_candidate = |place: &usize| {
            let (unit, _) = index.units[*place];
            unit.noun() == noun && !self.claimed.contains(&unit)
        };
        let mut votes = Vec::new();
        let mut count = 0;
        for landmark in old.0.iter().filter(|landmark| is_evidence(landmark)) {
            count += 1;
            // A line ID is in one unit only, so its words are asked about only if it is gone.
            let holders = keys(landmark).find_map(|key| index.by_key.get(&key));
            votes.extend(holders.into_iter().flatten().copied().filter(is_candidate));
        }
        let best = most_frequent(votes.clone())?;
        let shared = votes.iter().filter(|&&place| place == best).count();
        votes.retain(|&place| place != best);
        let is_tied = most_frequent(votes.clone())
            .is_some_and(|second| votes.iter().filter(|&&place| place == second).count() == shared);
        // A section's own name is the one landmark that a rename is sure to change.
        let (unit, own_count) = index.units[best];
        let is_enough = 2 * shared + 1 >= own_count.min(count);
        (is_enough && !is_tied).then(|| {
            self.claimed.insert(unit);
            unit
        })
    }
}

impl Index {
    fn of(model: &Model) -> Self {
        let mut index = Self { units: Vec::new(), by_key: FxHashMap::default() };
        for (place, unit) in Unit::all(model).into_iter().enumerate() {
            let mut outline = Survey::of(model, unit, Detail::Whole).outline;
            outline.0.retain(is_evidence);
            for key in outline.0.iter().flat_map(keys) {
                let holders = index.by_key.entry(key).or_default();
                if holders.last() != Some(&place) {
                    holders.push(place);
                }
            }
            index.units.push((unit, outline.0.len()));
        }
        index
    }
}

fn is_evidence(landmark: &Landmark) -> bool {
    landmark.kind.is_telling() || landmark.line.is_some()
}

/// What a landmark can be looked up by: its line ID, and then its words.
fn keys(landmark: &Landmark) -> impl Iterator<Item = (Kind, u32)> {
    let by_line = landmark.line.as_ref().map(|line| hash(&[line]));
    let by_words = landmark.kind.is_telling().then_some(landmark.words);
    by_line.into_iter().chain(by_words).map(|key| (landmark.kind, key))
}
