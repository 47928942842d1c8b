//! The facts so far, and the nodes whose facts have grown since they were last passed on.

use std::{cmp::Reverse, collections::BinaryHeap, mem};

use indexmap::IndexSet;
use petgraph::{Direction, graph::NodeIndex};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{
    chapters::{Chapter, Chapters},
    facts::Facts,
    thresholds::Thresholds,
};
use crate::prove::ControlGraph;

/// A loop is gone round this often with exact values. Only then are those that still grow widened.
const EXACT_ROUNDS: u8 = 3;

/// A node in one chapter. Visits sort by the chapters as they were met, and in each of those, a node comes after all
/// that lead to it without a loop.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Visit {
    chapter: u32,
    rank: u32,
    pub(super) node: NodeIndex,
}

struct Known {
    facts: Facts,
    is_waiting: bool,
    /// How often a loop has added to the facts.
    rounds: u8,
}

pub(super) struct Worklist<'a> {
    control: &'a ControlGraph<'a>,
    chapters: &'a Chapters,
    thresholds: &'a [Thresholds],
    chapters_met: IndexSet<Chapter, FxBuildHasher>,
    known: FxHashMap<Visit, Known>,
    /// Each visit comes after the chapter and the rank at which it is best made.
    waiting: BinaryHeap<Reverse<((u32, u32), Visit)>>,
}

impl<'a> Worklist<'a> {
    pub(super) fn new(
        control: &'a ControlGraph<'a>,
        chapters: &'a Chapters,
        thresholds: &'a [Thresholds],
    ) -> Self {
        Self {
            control,
            chapters,
            thresholds,
            chapters_met: IndexSet::default(),
            known: FxHashMap::default(),
            waiting: BinaryHeap::new(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.known.len()
    }

    pub(super) fn next(&mut self) -> Option<(Visit, Facts)> {
        let Reverse((_, visit)) = self.waiting.pop()?;
        let known = self.known.get_mut(&visit)?;
        known.is_waiting = false;
        Some((visit, known.facts.clone()))
    }

    /// Notes that play may come to a node with these facts.
    pub(super) fn add(&mut self, from: Option<Visit>, node: NodeIndex, facts: &Facts) {
        let (chapter, _) = self.chapters_met.insert_full(self.chapters.at(node, facts));
        let visit = Visit { chapter: chapter as u32, rank: self.control.ranks[node.index()], node };
        let Some(known) = self.known.get_mut(&visit) else {
            self.known.insert(visit, Known { facts: facts.clone(), is_waiting: true, rounds: 0 });
            self.waiting.push(Reverse(((visit.chapter, visit.rank), visit)));
            return;
        };
        // Each loop has an edge that leads to an earlier visit, so to widen on those edges ends it.
        let closes_loop = from.is_some_and(|from| visit <= from);
        let thresholds = (closes_loop && known.rounds >= EXACT_ROUNDS).then_some(self.thresholds);
        let Some(joined) = known.facts.joined(facts, thresholds) else { return };
        known.facts = joined;
        known.rounds = known.rounds.saturating_add(closes_loop.into());
        if !mem::replace(&mut known.is_waiting, true) {
            let rank = if closes_loop { self.end_of_loop(node) + 1 } else { visit.rank };
            self.waiting.push(Reverse(((visit.chapter, rank), visit)));
        }
    }

    /// The rank of the last node that leads back to this one. To wait for that lets one round take all ways back at once.
    fn end_of_loop(&self, node: NodeIndex) -> u32 {
        let earlier = self.control.graph.neighbors_directed(node, Direction::Incoming);
        earlier.map(|from| self.control.ranks[from.index()]).max().unwrap_or(0)
    }
}
