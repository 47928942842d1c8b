//! Which state to expand next. Any order gives a true proof.
//!
//! Breadth first gives short ways. But in a long story, the states at one depth may have parted long ago,
//! and to get from one to the next means playing all that again. So after a long way to a state, the
//! search goes on from there for a while.

use std::collections::VecDeque;

use crate::prove::{Trail, state_graph::StateId};

/// A way of fewer turns is not worth making up for.
const LONG_WAY: usize = 100;

/// How much deeper one dive goes.
const MAX_DIVE: usize = 256;

/// The states that have not been expanded, each with the way to it.
pub(super) struct Frontier {
    queue: VecDeque<(StateId, Trail)>,
    dive: Option<Dive>,
}

/// A stretch of depth-first search.
struct Dive {
    stack: Vec<(StateId, Trail)>,
    /// The length of the trail that it began at.
    from: usize,
    /// How many more states it may take.
    left: usize,
}

impl Frontier {
    pub(super) fn new(first: StateId, trail: Trail) -> Self {
        Self { queue: VecDeque::from([(first, trail)]), dive: None }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.queue.is_empty() && self.dive.as_ref().is_none_or(|dive| dive.stack.is_empty())
    }

    pub(super) fn push(&mut self, state: StateId, trail: Trail) {
        match &mut self.dive {
            Some(dive) if trail.len() < dive.from + MAX_DIVE => dive.stack.push((state, trail)),
            Some(_) | None => self.queue.push_back((state, trail)),
        }
    }

    pub(super) fn pop(&mut self) -> Option<(StateId, Trail)> {
        if let Some(dive) =
            self.dive.as_mut().filter(|dive| dive.left > 0 && !dive.stack.is_empty())
        {
            dive.left -= 1;
            return dive.stack.pop();
        }
        self.queue.extend(self.dive.take().into_iter().flat_map(|dive| dive.stack));
        self.queue.pop_front()
    }

    /// Notes that it has taken `turns` to get to the state that was popped last. After a long way, a dive
    /// begins there.
    pub(super) fn note_way(&mut self, trail: &Trail, turns: usize) {
        if self.dive.is_none() && turns > LONG_WAY {
            self.dive = Some(Dive { stack: Vec::new(), from: trail.len(), left: 4 * turns });
        }
    }

    /// How many moves of the way to the state that was given last are known to be no detour.
    pub(super) fn settled(&self) -> usize {
        self.dive.as_ref().map_or(usize::MAX, |dive| dive.from)
    }
}
