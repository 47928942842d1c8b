//! The map that memoised results are made of.

use std::ops::{Deref, DerefMut};

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smol_str::SmolStr;

/// A map whose order counts in `==`. That of `IndexMap` does not, so salsa would take a reordered
/// result for an unchanged one.
#[derive(Clone, Debug)]
pub struct OrderedMap<K, V>(IndexMap<K, V, FxBuildHasher>);

impl<V> OrderedMap<SmolStr, V> {
    /// Finds a name by comparing it with each key. Most of these maps are so short that this is quicker than hashing.
    #[inline]
    pub fn position(&self, name: &str) -> Option<usize> {
        match self.len() {
            ..=8 => self.keys().position(|key| key == name),
            _ => self.get_index_of(name),
        }
    }
}

impl<K, V> Default for OrderedMap<K, V> {
    fn default() -> Self {
        Self(IndexMap::default())
    }
}

impl<K: PartialEq, V: PartialEq> PartialEq for OrderedMap<K, V> {
    fn eq(&self, other: &Self) -> bool {
        self.0.as_slice() == other.0.as_slice()
    }
}

impl<K: Eq, V: Eq> Eq for OrderedMap<K, V> {}

impl<K: std::hash::Hash + Eq, V> FromIterator<(K, V)> for OrderedMap<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        Self(entries.into_iter().collect())
    }
}

impl<K, V> Deref for OrderedMap<K, V> {
    type Target = IndexMap<K, V, FxBuildHasher>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<K, V> DerefMut for OrderedMap<K, V> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}
