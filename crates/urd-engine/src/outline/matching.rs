//! Finds out which landmark of an old outline is which of a new one.
//!
//! It goes from what is sure to what is likely, and never takes a match back:
//!
//! 1. Landmarks with the same line ID match, and then those whose words each outline has only once.
//! 2. A head matches the one that most of its matched lines now stand below.
//! 3. Below two heads that match, landmarks with the same words match in their order. If the same number of a kind is
//!    then left between two matches on each side, those have been reworded.
//! 4. Landmarks with the same words match in their order across heads, as after a gather has been put into a body.

use rustc_hash::FxHashMap;

use super::{Kind, Landmark, Outline, hash};

/// Two lists whose lengths multiply to more than this, apart from a common start and end, are not aligned.
const MAX_ALIGNED: usize = 4_000_000;

pub(crate) struct Matching {
    /// For each old landmark, the index of the new one.
    pub(crate) new_of: Vec<Option<usize>>,
    /// For each new landmark, the index of the old one.
    pub(crate) old_of: Vec<Option<usize>>,
}

impl Matching {
    pub(crate) fn of(old: &Outline, new: &Outline) -> Self {
        let mut matcher = Matcher::new(old, new);
        let [all_old, all_new] = [old, new].map(|outline| (0..outline.0.len()).collect::<Vec<_>>());
        matcher
            .match_unique(&all_old, &all_new, &|landmark| Some(hash(&[landmark.line.as_ref()?])));
        matcher.match_unique(&all_old, &all_new, &|landmark| {
            is_known_by_words(landmark).then_some(landmark.words)
        });
        matcher.match_heads_by_content();
        matcher.match_first_sections();

        matcher.match_children(old.0.len(), new.0.len());
        for head in 0..old.0.len() {
            if let Some(new_head) = matcher.found.new_of[head] {
                matcher.match_children(head, new_head);
            }
        }
        matcher.match_in_order(&all_old, &all_new);
        matcher.found
    }

    /// Matches an outline that has only some names, in no order. That is all that a save without outlines tells.
    pub(crate) fn of_names(old: &Outline, new: &Outline) -> Self {
        let mut matcher = Matcher::new(old, new);
        let [all_old, all_new] = [old, new].map(|outline| (0..outline.0.len()).collect::<Vec<_>>());
        matcher.match_unique(&all_old, &all_new, &|landmark| Some(hash(&[&landmark.name])));
        matcher.match_unique(&all_old, &all_new, &|landmark| {
            is_known_by_words(landmark).then_some(landmark.words)
        });
        matcher.match_heads_by_content();
        matcher.match_first_sections();
        matcher.found
    }
}

/// Whether its words can tell it from all else in its unit. Those of a jump or a branch say too little.
fn is_known_by_words(landmark: &Landmark) -> bool {
    landmark.kind.is_telling() || matches!(landmark.kind, Kind::Variant | Kind::Call)
}

struct Matcher<'a> {
    old: &'a [Landmark],
    new: &'a [Landmark],
    old_children: Vec<Vec<usize>>,
    new_children: Vec<Vec<usize>>,
    found: Matching,
}

impl<'a> Matcher<'a> {
    fn new(old: &'a Outline, new: &'a Outline) -> Self {
        Self {
            old: &old.0,
            new: &new.0,
            old_children: old.children(),
            new_children: new.children(),
            found: Matching { new_of: vec![None; old.0.len()], old_of: vec![None; new.0.len()] },
        }
    }

    fn are_free(&self, old: usize, new: usize) -> bool {
        self.found.new_of[old].is_none() && self.found.old_of[new].is_none()
    }

    fn link(&mut self, old: usize, new: usize) {
        if self.are_free(old, new) {
            self.found.new_of[old] = Some(new);
            self.found.old_of[new] = Some(old);
        }
    }

    /// Matches the free landmarks of the two lists that are alone with their kind and key on both sides.
    fn match_unique(
        &mut self,
        old: &[usize],
        new: &[usize],
        key: &dyn Fn(&Landmark) -> Option<u32>,
    ) {
        let by_key = |landmarks: &[Landmark], indices: &[usize], matched: &[Option<usize>]| {
            let mut found = FxHashMap::default();
            for &index in indices.iter().filter(|&&index| matched[index].is_none()) {
                if let Some(key) = key(&landmarks[index]) {
                    found
                        .entry((landmarks[index].kind, key))
                        .and_modify(|only| *only = None)
                        .or_insert(Some(index));
                }
            }
            found
        };
        let new_by_key = by_key(self.new, new, &self.found.old_of);
        for (key, old) in by_key(self.old, old, &self.found.new_of) {
            if let (Some(old), Some(&Some(new))) = (old, new_by_key.get(&key)) {
                self.link(old, new);
            }
        }
    }

    /// Inner heads come first, so that they count for those around them.
    fn match_heads_by_content(&mut self) {
        for head in (0..self.old.len()).rev() {
            let kind = self.old[head].kind;
            let is_candidate = |new: usize| {
                let new_kind = self.new[new].kind;
                self.are_free(head, new)
                    && (new_kind == kind || (new_kind.is_section() && kind.is_section()))
            };
            let children = self.old_children[head].iter();
            let new_parents =
                children.filter_map(|&child| self.new[self.found.new_of[child]?].parent);
            if let Some(best) =
                most_frequent(new_parents.filter(|&parent| is_candidate(parent)).collect())
            {
                self.link(head, best);
            }
        }
    }

    /// The two units are known to be the same, so the sections that they begin with are.
    fn match_first_sections(&mut self) {
        let starts_with_section = |landmarks: &[Landmark]| {
            landmarks.first().is_some_and(|first| first.kind == Kind::Section)
        };
        if starts_with_section(self.old) && starts_with_section(self.new) {
            self.link(0, 0);
        }
    }

    fn match_children(&mut self, old_head: usize, new_head: usize) {
        let old = self.old_children[old_head].clone();
        let new = self.new_children[new_head].clone();
        if old.is_empty() || new.is_empty() {
            return;
        }
        self.match_unique(&old, &new, &|landmark| Some(landmark.words));
        let mut gap_start = (0, 0);
        for (old_end, new_end) in
            self.match_in_order(&old, &new).into_iter().chain([(old.len(), new.len())])
        {
            self.match_reworded(&old[gap_start.0..old_end], &new[gap_start.1..new_end]);
            gap_start = (old_end + 1, new_end + 1);
        }
    }

    /// Matches as many landmarks with the same words as can stay in their order, with those that match already.
    /// Returns the places of all these in the two lists.
    fn match_in_order(&mut self, old: &[usize], new: &[usize]) -> Vec<(usize, usize)> {
        let worth = |old_place: usize, new_place: usize| {
            let (old, new) = (old[old_place], new[new_place]);
            let is_alike = self.old[old].kind == self.new[new].kind
                && self.old[old].words == self.new[new].words;
            if self.found.new_of[old] == Some(new) {
                2
            } else {
                u32::from(is_alike && self.are_free(old, new))
            }
        };
        let places = align(old.len(), new.len(), &worth);
        for &(old_place, new_place) in &places {
            self.link(old[old_place], new[new_place]);
        }
        places
    }

    /// Matches what is left between two matches, for each kind of which both sides have equally many.
    fn match_reworded(&mut self, old: &[usize], new: &[usize]) {
        let mut kinds = Vec::new();
        for &index in old {
            let kind = self.old[index].kind;
            if kinds.contains(&kind) {
                continue;
            }
            kinds.push(kind);
            let mut old = old.to_vec();
            old.retain(|&index| self.old[index].kind == kind && self.found.new_of[index].is_none());
            let mut new = new.to_vec();
            new.retain(|&index| self.new[index].kind == kind && self.found.old_of[index].is_none());
            if old.len() != new.len() {
                continue;
            }
            for (old, new) in old.into_iter().zip(new) {
                if !matches!(kind, Kind::Choice | Kind::Section) || self.have_like_bodies(old, new)
                {
                    self.link(old, new);
                }
            }
        }
    }

    /// A choice with a new label and a new body is another choice, and must not count as used.
    fn have_like_bodies(&self, old_head: usize, new_head: usize) -> bool {
        let words = |landmarks: &[Landmark], children: &[usize]| -> Vec<u32> {
            let telling = children
                .iter()
                .map(|&child| &landmarks[child])
                .filter(|child| child.kind.is_telling());
            telling.map(|child| child.words).collect()
        };
        let old = words(self.old, &self.old_children[old_head]);
        let new = words(self.new, &self.new_children[new_head]);
        old == new || old.iter().any(|own| new.contains(own))
    }
}

/// Of several that are equally frequent, this gives the one that gets there first.
pub(crate) fn most_frequent(items: Vec<usize>) -> Option<usize> {
    let mut counts = FxHashMap::<usize, usize>::default();
    let mut best = None;
    let mut best_count = 0;
    for item in items {
        let count = counts.entry(item).or_default();
        *count += 1;
        if *count > best_count {
            best = Some(item);
            best_count = *count;
        }
    }
    best
}

/// Pairs places of two lists, in order, so that the pairs are worth as much as they can be. This is the textbook
/// method for the longest common subsequence. A pair that is worth 0 is never made.
fn align(
    old_len: usize,
    new_len: usize,
    worth: &dyn Fn(usize, usize) -> u32,
) -> Vec<(usize, usize)> {
    let shorter = old_len.min(new_len);
    let start = (0..shorter).take_while(|&place| worth(place, place) > 0).count();
    let end =
        (1..=shorter - start).take_while(|&back| worth(old_len - back, new_len - back) > 0).count();
    let rows = old_len - start - end;
    let columns = new_len - start - end;

    let mut pairs: Vec<_> = (0..start).map(|place| (place, place)).collect();
    if rows.saturating_mul(columns) <= MAX_ALIGNED {
        // `best[at(row, column)]` is the most that the lists are worth from those places on.
        let at = |row: usize, column: usize| row * (columns + 1) + column;
        let mut best = vec![0; at(rows, columns) + 1];
        for row in (0..rows).rev() {
            for column in (0..columns).rev() {
                let paired = best[at(row + 1, column + 1)] + worth(start + row, start + column);
                best[at(row, column)] =
                    paired.max(best[at(row + 1, column)]).max(best[at(row, column + 1)]);
            }
        }
        let mut row = 0;
        let mut column = 0;
        while row < rows && column < columns {
            let own = worth(start + row, start + column);
            if own > 0 && best[at(row, column)] == best[at(row + 1, column + 1)] + own {
                pairs.push((start + row, start + column));
                row += 1;
                column += 1;
            } else if best[at(row, column)] == best[at(row + 1, column)] {
                row += 1;
            } else {
                column += 1;
            }
        }
    }
    pairs.extend((1..=end).rev().map(|back| (old_len - back, new_len - back)));
    pairs
}
