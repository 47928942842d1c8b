//! A set of the things that a player can reach.

use urd_engine::{Bits, Item, Model, Trace};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ItemSet(Bits);

impl ItemSet {
    pub fn new(model: &Model) -> Self {
        Self(Bits::new(Item::count(model)))
    }

    #[inline]
    pub fn contains(&self, model: &Model, item: Item) -> bool {
        self.0.has(item.index(model))
    }

    /// Returns whether it is new.
    #[inline]
    pub fn insert(&mut self, model: &Model, item: Item) -> bool {
        self.0.set(item.index(model), true)
    }

    /// Adds all that a turn has reached.
    pub fn add_turn(&mut self, model: &Model, trace: &[Trace]) {
        for item in trace.iter().filter_map(|step| step.item()) {
            _ = self.insert(model, item);
        }
    }
}

/// Gives a description its capital, so that it can begin a sentence.
pub fn capitalised(text: &str) -> String {
    let (first, rest) = text.split_at(text.ceil_char_boundary(1));
    first.to_uppercase() + rest
}
