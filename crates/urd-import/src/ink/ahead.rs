//! Works out what play may come to next, from each place of a story.

use std::mem;

use crate::story::{CallKind, Node, NodeId, Step, StepKind, Story};

/// What may come first after a place, of the two things that a pass looks for. It is neither where the turn ends first.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Ahead {
    pub(super) words: bool,
    /// The pass says what this is, such as a newline or a tag.
    pub(super) mark: bool,
}

impl Ahead {
    pub(super) const NOTHING: Self = Self { words: false, mark: false };
    pub(super) const WORDS: Self = Self { words: true, mark: false };
    pub(super) const MARK: Self = Self { words: false, mark: true };

    fn or(self, other: Self) -> Self {
        Self { words: self.words || other.words, mark: self.mark || other.mark }
    }
}

/// Says what lies ahead of a step that ends the search. It is `None` for any other step.
type Finder<'a> = &'a dyn Fn(&Step) -> Option<Ahead>;

pub(super) struct Lookahead<'a> {
    finder: Finder<'a>,
    of_node: Vec<Ahead>,
    /// All tunnels and threads are taken together, so this is what may follow any of their calls.
    of_return: Ahead,
    is_function: Vec<bool>,
}

impl<'a> Lookahead<'a> {
    pub(super) fn new(story: &Story, finder: Finder<'a>) -> Self {
        let mut is_function = vec![false; story.nodes.len()];
        for function in story.called(CallKind::is_function) {
            is_function[function.0] = true;
        }
        let of_node = vec![Ahead::NOTHING; story.nodes.len()];
        let mut lookahead = Self { finder, of_node, of_return: Ahead::NOTHING, is_function };
        while lookahead.widen(story) {}
        lookahead
    }

    pub(super) fn is_function(&self, node: NodeId) -> bool {
        self.is_function[node.0]
    }

    /// Goes once through the story. Returns whether that has found something new.
    fn widen(&mut self, story: &Story) -> bool {
        let mut has_changed = false;
        for id in story.ids().rev() {
            let node = &story[id];
            let mut of_return = self.of_return;
            let at_menu = self.scan(id, &node.otherwise, Ahead::NOTHING, &mut of_return);
            let at_start = self.scan(id, &node.steps, at_menu, &mut of_return);
            has_changed |= mem::replace(&mut self.of_node[id.0], at_start) != at_start;
            has_changed |= mem::replace(&mut self.of_return, of_return) != of_return;
        }
        has_changed
    }

    /// What lies ahead once a node's steps have played. That is what plays if its menu is empty.
    pub(super) fn at_menu(&self, id: NodeId, node: &Node) -> Ahead {
        self.scan(id, &node.otherwise, Ahead::NOTHING, &mut Ahead::default())
    }

    /// What lies ahead of each of these steps of a node. `after` follows them, and is the last entry.
    pub(super) fn of_each(&self, node: NodeId, steps: &[Step], after: Ahead) -> Vec<Ahead> {
        let mut aheads = vec![after; steps.len() + 1];
        for (index, step) in steps.iter().enumerate().rev() {
            aheads[index] = self.of_step(node, step, aheads[index + 1], &mut Ahead::default());
        }
        aheads
    }

    /// `after_calls` is widened by what follows each tunnel and thread among the steps.
    fn scan(&self, node: NodeId, steps: &[Step], after: Ahead, after_calls: &mut Ahead) -> Ahead {
        let mut ahead = after;
        for step in steps.iter().rev() {
            ahead = self.of_step(node, step, ahead, after_calls);
        }
        ahead
    }

    fn of_step(&self, node: NodeId, step: &Step, after: Ahead, after_calls: &mut Ahead) -> Ahead {
        if let Some(found) = (self.finder)(step) {
            return found;
        }
        match &step.kind {
            StepKind::Say(line) if line.text.always_shows() => Ahead::WORDS,
            StepKind::Call(_, CallKind::Prints) => Ahead::WORDS,
            StepKind::Say(_) | StepKind::Call(_, CallKind::MayPrint) => Ahead::WORDS.or(after),
            // What follows a function is its caller's business, so its return counts as a mark.
            StepKind::Return if self.is_function(node) => Ahead::MARK,
            StepKind::Return => self.of_return,
            StepKind::End | StepKind::RunOut => Ahead::NOTHING,
            StepKind::Jump(to) => self.of_node[to.0],
            StepKind::Call(to, CallKind::Tunnel | CallKind::Thread) => {
                *after_calls = after_calls.or(after);
                self.of_node[to.0]
            }
            StepKind::Decide(_, arms) => {
                let mut ahead = if step.always_decides() { Ahead::NOTHING } else { after };
                for arm in arms {
                    ahead = ahead.or(self.scan(node, &arm.steps, after, after_calls));
                }
                ahead
            }
            _ => after,
        }
    }
}
