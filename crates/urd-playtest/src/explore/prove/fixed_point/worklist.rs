//! Which part of the world to look at next.

use std::collections::VecDeque;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use urd_engine::{Bound, ChoiceId, ExitId, LocationId, RuleId, SectionId, SlotId};

use crate::items::Item;

/// Something whose turn may come.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Task {
    /// All that no location, section, choice or rule leads to.
    Start,
    Location(LocationId),
    Exit(ExitId),
    Section(SectionId),
    Menu(SectionId),
    /// With the target of the choice around it, unless it has its own.
    Listing(ChoiceId, Bound),
    Choice(ChoiceId, Bound),
    Rule(RuleId),
}

/// What a task may get further with.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Growth {
    Slot(SlotId),
    Item(Item),
}

pub(super) struct Worklist {
    /// With whether each is in the queue.
    tasks: IndexMap<Task, bool, FxBuildHasher>,
    queue: VecDeque<usize>,
    current: usize,
    waiting: FxHashMap<Growth, Vec<u32>>,
    waiting_count: usize,
    /// Since all tasks were last put in the queue.
    pub(super) has_grown: bool,
}

impl Worklist {
    pub(super) fn new() -> Self {
        let mut work = Self {
            tasks: IndexMap::default(),
            queue: VecDeque::new(),
            current: 0,
            waiting: FxHashMap::default(),
            waiting_count: 0,
            has_grown: false,
        };
        work.add(Task::Start);
        work
    }

    pub(super) fn len(&self) -> usize {
        self.tasks.len()
    }

    /// A new one goes first.
    pub(super) fn add(&mut self, task: Task) {
        if !self.tasks.contains_key(&task) {
            self.queue.push_front(self.tasks.insert_full(task, true).0);
            self.has_grown = true;
        }
    }

    pub(super) fn next(&mut self) -> Option<Task> {
        self.current = self.queue.pop_front()?;
        let (&task, is_queued) = self.tasks.get_index_mut(self.current)?;
        *is_queued = false;
        Some(task)
    }

    /// Has the task that is running run again after that growth.
    pub(super) fn wait_for(&mut self, growth: Growth) {
        /// What is not noted is caught up on in the next pass.
        const MAX_WAITING: usize = 2_000_000;
        let waiting = self.waiting.entry(growth).or_default();
        if self.waiting_count < MAX_WAITING && waiting.last() != Some(&(self.current as u32)) {
            waiting.push(self.current as u32);
            self.waiting_count += 1;
        }
    }

    pub(super) fn note(&mut self, growth: Growth) {
        self.has_grown = true;
        for index in self.waiting.remove(&growth).unwrap_or_default() {
            self.waiting_count -= 1;
            self.enqueue(index as usize);
        }
    }

    pub(super) fn start_over(&mut self) {
        (self.has_grown, self.waiting_count) = (false, 0);
        self.waiting.clear();
        for index in 0..self.tasks.len() {
            self.enqueue(index);
        }
    }

    fn enqueue(&mut self, index: usize) {
        if !std::mem::replace(&mut self.tasks[index], true) {
            self.queue.push_back(index);
        }
    }
}
