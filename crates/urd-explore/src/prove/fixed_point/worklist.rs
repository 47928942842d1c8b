//! Which part of the world to look at next.

use std::collections::VecDeque;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use urd_engine::{BlockId, Bound, ChoiceId, Item, LocationId, Menu, Progress, SlotId};

/// Something that may happen in a game, and whose consequences are to be added.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Task {
    /// The game starts. This also covers all that can happen wherever the player is.
    Start,
    /// This block runs. The menu is the last one that its routine has set, or else `Closed`.
    Block(BlockId, Bound, Menu),
    /// A turn settles with this menu open.
    Menu(Menu),
    /// The player is in this location.
    Place(LocationId),
    /// The sequence has come this far.
    Progress(Progress),
    /// The choice is in a menu. It has the target of the choice around it, unless it has its own.
    Listing(ChoiceId, Bound),
}

/// Something new that may let a task get further.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Growth {
    Slot(SlotId),
    Item(Item),
}

pub(super) struct Worklist {
    /// Every task so far, with whether it is in the queue.
    tasks: IndexMap<Task, bool, FxBuildHasher>,
    queue: VecDeque<usize>,
    current: usize,
    waiting: FxHashMap<Growth, Vec<u32>>,
    waiting_count: usize,
    /// Something has been added since all tasks were last put in the queue.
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

    /// A task that is new goes to the front of the queue.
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
        self.has_grown = false;
        self.waiting_count = 0;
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
