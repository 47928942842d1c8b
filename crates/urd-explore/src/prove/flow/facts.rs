//! What the followed quantities may be at one node.

use std::rc::Rc;

use urd_engine::sets::ValueSet;

use super::thresholds::Thresholds;

/// More numbers than this are known only by their lowest and highest.
const MAX_LISTED: usize = 12;

/// The same, for numbers to which a loop keeps adding.
const MAX_LISTED_IN_LOOP: usize = 3;

/// A part of the tree has up to this many parts inside it.
const WIDTH: usize = 8;

/// The values of each followed quantity, by its index.
///
/// A node changes one or two of thousands, and shares the rest with the node before. So they are the leaves of a
/// tree, in which a change copies only one path, and a join passes over each part that both sides share.
#[derive(Clone)]
pub(super) struct Facts(Rc<Part>);

enum Part {
    One(ValueSet),
    Several {
        /// How many quantities each of the parts has. The last may have fewer.
        size: usize,
        parts: Vec<Facts>,
    },
}

impl Facts {
    pub(super) fn new(values: impl Iterator<Item = ValueSet>) -> Self {
        let mut level: Vec<_> = values.map(Self::one).collect();
        let mut size = 1;
        while level.len() > WIDTH {
            level = level.chunks(WIDTH).map(|parts| Self::several(size, parts.to_vec())).collect();
            size *= WIDTH;
        }
        Self::several(size, level)
    }

    fn one(values: ValueSet) -> Self {
        Self(Rc::new(Part::One(values)))
    }

    fn several(size: usize, parts: Vec<Self>) -> Self {
        Self(Rc::new(Part::Several { size, parts }))
    }

    pub(super) fn get(&self, index: usize) -> &ValueSet {
        match &*self.0 {
            Part::One(values) => values,
            Part::Several { size, parts } => parts[index / size].get(index % size),
        }
    }

    pub(super) fn with(&self, index: usize, values: ValueSet) -> Self {
        if *self.get(index) == values { self.clone() } else { self.replacing(index, values) }
    }

    fn replacing(&self, index: usize, values: ValueSet) -> Self {
        let Part::Several { size, parts } = &*self.0 else { return Self::one(values) };
        let mut parts = parts.clone();
        parts[index / size] = parts[index / size].replacing(index % size, values);
        Self::several(*size, parts)
    }

    /// Returns `None` if `other` adds nothing. With `thresholds`, a span that grows is widened, so that a loop ends.
    pub(super) fn joined(&self, other: &Self, thresholds: Option<&[Thresholds]>) -> Option<Self> {
        if Rc::ptr_eq(&self.0, &other.0) {
            return None;
        }
        match (&*self.0, &*other.0) {
            (Part::One(own), Part::One(more)) => {
                let all = union(own, more, thresholds.map(|thresholds| &thresholds[0]))?;
                Some(if all == *more { other.clone() } else { Self::one(all) })
            }
            (Part::Several { size, parts }, Part::Several { parts: others, .. }) => {
                let mut joined: Option<Vec<_>> = None;
                for (index, (own, more)) in parts.iter().zip(others).enumerate() {
                    let thresholds = thresholds.map(|thresholds| &thresholds[index * size..]);
                    if let Some(grown) = own.joined(more, thresholds) {
                        joined.get_or_insert_with(|| parts.clone())[index] = grown;
                    }
                }
                joined.map(|parts| Self::several(*size, parts))
            }
            (Part::One(_), Part::Several { .. }) | (Part::Several { .. }, Part::One(_)) => {
                unreachable!("all facts of one analysis have the same shape")
            }
        }
    }
}

/// Returns `None` if `more` adds nothing.
fn union(own: &ValueSet, more: &ValueSet, thresholds: Option<&Thresholds>) -> Option<ValueSet> {
    if own.covers(more) {
        return None;
    }
    let mut all = own.clone();
    all.absorb(more);
    let most = if thresholds.is_some() { MAX_LISTED_IN_LOOP } else { MAX_LISTED };
    if all.span.is_some() || all.cells.len() > most {
        all.blur();
    }
    if let Some(thresholds) = thresholds {
        all.span = all.span.map(|grown| thresholds.widened(own.span, grown));
    }
    Some(all)
}
