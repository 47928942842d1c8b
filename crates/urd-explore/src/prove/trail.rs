//! The moves of a game so far. Trails that begin alike share that part, so they take little memory in a long story.

use std::{fmt, sync::Arc};

use crate::act::Act;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    pub act: Act,
    /// What its draws take, as far as that is not left to the seed.
    pub forced: Box<[u64]>,
}

impl From<Act> for Move {
    fn from(act: Act) -> Self {
        Self { act, forced: Box::default() }
    }
}

/// A list of moves. Its first move, if it has any, is [`Act::Start`].
#[derive(Clone, Default)]
pub struct Trail(Option<Arc<Link>>);

struct Link {
    before: Trail,
    last: Move,
    len: usize,
}

impl Trail {
    #[must_use]
    pub fn then(&self, last: impl Into<Move>) -> Self {
        Self(Some(Arc::new(Link { before: self.clone(), last: last.into(), len: self.len() + 1 })))
    }

    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |link| link.len)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// Splits it into its last move, and the trail before that.
    pub fn split_last(&self) -> Option<(&Move, &Self)> {
        self.0.as_ref().map(|link| (&link.last, &link.before))
    }

    /// Itself and each shorter beginning that has a move, longest first.
    pub fn beginnings(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |trail| Some(trail.split_last()?.1))
            .filter(|trail| !trail.is_empty())
    }

    /// The trail of its first `len` moves.
    #[must_use]
    pub fn beginning(&self, len: usize) -> Self {
        self.beginnings().find(|trail| trail.len() <= len).cloned().unwrap_or_default()
    }

    /// The acts of the moves after the first `len`.
    pub fn acts_after(&self, len: usize) -> Vec<Act> {
        let later = self.beginnings().take_while(|trail| trail.len() > len);
        let mut acts: Vec<_> = later.filter_map(|trail| Some(trail.split_last()?.0.act)).collect();
        acts.reverse();
        acts
    }

    /// Whether one is a copy of the other. Trails that were made apart never are.
    pub(super) fn is(&self, other: &Self) -> bool {
        self.0.as_ref().map(Arc::as_ptr) == other.0.as_ref().map(Arc::as_ptr)
    }
}

/// This drops the links in a loop, since a trail may be longer than the stack is deep.
impl Drop for Link {
    fn drop(&mut self) {
        let mut next = self.before.0.take();
        while let Some(mut link) = next.and_then(Arc::into_inner) {
            next = link.before.0.take();
        }
    }
}

impl fmt::Debug for Trail {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.acts_after(0).fmt(f)
    }
}
