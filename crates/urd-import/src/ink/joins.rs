//! Finds out which texts of an ink story are joined into one line.
//!
//! ```text
//! We hurried home -> onwards      No newline has come yet,
//! == onwards
//! as fast as we could.            so ink adds this to the same line.
//! ```
//!
//! In ink, two texts are joined unless a newline stands between them. In Urd, they are joined only by a `<>`. So this works
//! out, for each place, what may come next and what may have come before. Where all the ways through a place agree that the
//! texts are joined, it puts a `<>` there. If no such place lies between two joined texts, the second gets a warning.

use std::mem;

use super::spacing::{self, ends_in_space, starts_with_space};
use crate::{
    originals::{Originals, Place},
    story::{CallKind, Expr, Line, NodeId, Piece, Step, StepKind, Story, Text},
};

/// What may come first after a place. Glue and the end of a turn count as neither, since they settle the matter.
#[derive(Clone, Copy, Default, PartialEq)]
struct Ahead {
    text: bool,
    newline: bool,
}

impl Ahead {
    const TEXT: Self = Self { text: true, newline: false };
    const NEWLINE: Self = Self { text: false, newline: true };

    fn or(self, other: Self) -> Self {
        Self { text: self.text || other.text, newline: self.newline || other.newline }
    }
}

/// How the text so far may end at a place.
#[derive(Clone, Copy, Default, PartialEq)]
struct Behind {
    /// A newline has come since, or no text yet.
    closed: bool,
    /// ink would join the next text to it, and Urd has not been told so.
    open: bool,
    /// It is open, and ends in a space.
    open_with_space: bool,
    /// Both would join the next text to it.
    glued: bool,
    /// It is glued, and does not end in a space.
    glued_tightly: bool,
}

impl Behind {
    const CLOSED: Self = Self {
        closed: true,
        open: false,
        open_with_space: false,
        glued: false,
        glued_tightly: false,
    };

    fn open(has_space: bool) -> Self {
        Self { open: true, open_with_space: has_space, ..Self::default() }
    }

    fn glued(has_space: bool) -> Self {
        Self { glued: true, glued_tightly: !has_space, ..Self::default() }
    }

    fn or(self, other: Self) -> Self {
        Self {
            closed: self.closed || other.closed,
            open: self.open || other.open,
            open_with_space: self.open_with_space || other.open_with_space,
            glued: self.glued || other.glued,
            glued_tightly: self.glued_tightly || other.glued_tightly,
        }
    }
}

struct Joiner<'o, 'fs> {
    originals: &'o mut Originals<'fs>,
    ahead_of_node: Vec<Ahead>,
    behind_node: Vec<Behind>,
    /// All tunnels and threads are taken together: what may follow any call, and how any return may leave the text.
    ahead_of_return: Ahead,
    behind_return: Behind,
    /// ink drops the newlines at the end of a function, so its last text is the caller's to join.
    is_in_function: bool,
    has_changed: bool,
    /// The steps are changed only in the last pass.
    is_last_pass: bool,
}

pub(super) fn decide(story: &mut Story, originals: &mut Originals<'_>) {
    let count = story.nodes.len();
    let mut is_function = vec![false; count];
    for function in story.called(|kind| !matches!(kind, CallKind::Tunnel | CallKind::Thread)) {
        is_function[function.0] = true;
    }
    let mut joiner = Joiner {
        originals,
        ahead_of_node: vec![Ahead::default(); count],
        behind_node: vec![Behind::default(); count],
        ahead_of_return: Ahead::default(),
        behind_return: Behind::default(),
        is_in_function: false,
        has_changed: true,
        is_last_pass: false,
    };
    while mem::take(&mut joiner.has_changed) {
        for id in story.ids().rev() {
            joiner.is_in_function = is_function[id.0];
            let after = joiner.ahead(&story[id].otherwise, Ahead::default());
            let ahead = joiner.ahead(&story[id].steps, after);
            joiner.has_changed |= mem::replace(&mut joiner.ahead_of_node[id.0], ahead) != ahead;
        }
    }

    joiner.behind_node[0] = Behind::CLOSED;
    for (index, node) in story.nodes.iter().enumerate() {
        for choice in &node.choices {
            joiner.behind_node[choice.body.0] = Behind::CLOSED;
        }
        if is_function[index] {
            joiner.behind_node[index] = Behind::CLOSED.or(Behind::glued(true));
        }
    }
    loop {
        for id in story.ids() {
            joiner.is_in_function = is_function[id.0];
            joiner.node(story, id);
        }
        if joiner.is_last_pass {
            return;
        }
        joiner.is_last_pass = !mem::take(&mut joiner.has_changed);
    }
}

impl Joiner<'_, '_> {
    fn ahead(&mut self, steps: &[Step], after: Ahead) -> Ahead {
        steps.iter().rev().fold(after, |after, step| self.ahead_of(step, after))
    }

    fn ahead_of(&mut self, step: &Step, after: Ahead) -> Ahead {
        match &step.kind {
            StepKind::Say(line) if line.text.always_shows() => Ahead::TEXT,
            StepKind::Call(_, CallKind::Prints) => Ahead::TEXT,
            StepKind::Say(_) | StepKind::Call(_, CallKind::MayPrint) => Ahead::TEXT.or(after),
            StepKind::Newline => Ahead::NEWLINE,
            StepKind::Return if self.is_in_function => Ahead::NEWLINE,
            StepKind::Return => self.ahead_of_return,
            StepKind::Glue { .. } | StepKind::End | StepKind::RunOut => Ahead::default(),
            StepKind::Jump(to) => self.ahead_of_node[to.0],
            StepKind::Call(to, CallKind::Tunnel | CallKind::Thread) => {
                let wider = self.ahead_of_return.or(after);
                self.has_changed |= mem::replace(&mut self.ahead_of_return, wider) != wider;
                self.ahead_of_node[to.0]
            }
            StepKind::Decide(_, arms) => {
                let passed_by = if step.always_decides() { Ahead::default() } else { after };
                arms.iter().fold(passed_by, |all, arm| all.or(self.ahead(&arm.steps, after)))
            }
            _ => after,
        }
    }

    fn node(&mut self, story: &mut Story, id: NodeId) {
        let node = &mut story[id];
        let mut behind = self.behind_node[id.0];
        // Lines that nothing leads to are taken as they would be at the start of a turn.
        if behind == Behind::default() && self.is_last_pass {
            behind = Behind::CLOSED;
        }
        let after = self.ahead(&node.otherwise, Ahead::default());
        behind = self.steps(&mut node.steps, behind, after);
        self.steps(&mut node.otherwise, behind, Ahead::default());
    }

    fn steps(&mut self, steps: &mut Vec<Step>, mut behind: Behind, after: Ahead) -> Behind {
        // Entry `n` is what lies ahead of the step with index `n`.
        let mut aheads = vec![after; steps.len() + 1];
        for (index, step) in steps.iter().enumerate().rev() {
            aheads[index] = self.ahead_of(step, aheads[index + 1]);
        }
        for (index, mut step) in mem::take(steps).into_iter().enumerate() {
            let leads_elsewhere =
                matches!(step.kind, StepKind::Jump(_) | StepKind::Return | StepKind::Call(..));
            if leads_elsewhere && behind.open && !behind.closed && aheads[index] == Ahead::TEXT {
                if self.is_last_pass {
                    steps.push(Step::new(
                        step.place,
                        StepKind::Glue { has_space: behind.open_with_space },
                    ));
                }
                behind = Behind::glued(behind.open_with_space);
            }
            behind = self.step(&mut step, behind, aheads[index + 1]);
            steps.push(step);
        }
        behind
    }

    fn step(&mut self, step: &mut Step, behind: Behind, after: Ahead) -> Behind {
        let place = step.place;
        let passed_by = if step.always_decides() { Behind::default() } else { behind };
        match &mut step.kind {
            StepKind::Say(line) => {
                if behind.open && behind.closed {
                    self.warn(place);
                }
                self.say(line, behind, after)
            }
            StepKind::Newline => Behind {
                closed: behind.closed || behind.open,
                open: false,
                open_with_space: false,
                ..behind
            },
            StepKind::Glue { has_space } => {
                let has_own_space = *has_space || behind.open_with_space;
                if self.is_last_pass {
                    *has_space = has_own_space;
                }
                Behind::glued(has_own_space || behind == Behind::glued(true))
            }
            StepKind::Space if behind.glued && !behind.closed && !behind.open => {
                if self.is_last_pass {
                    step.kind = StepKind::Glue { has_space: true };
                }
                Behind::glued(true)
            }
            StepKind::Space => Behind { open_with_space: behind.open, ..behind },
            StepKind::Decide(_, arms) => arms
                .iter_mut()
                .fold(passed_by, |all, arm| all.or(self.steps(&mut arm.steps, behind, after))),
            StepKind::Call(_, kind @ (CallKind::Prints | CallKind::MayPrint)) => {
                if behind.open {
                    self.warn(place);
                }
                if *kind == CallKind::Prints {
                    Behind::open(false)
                } else {
                    Behind::open(false).or(behind)
                }
            }
            StepKind::Call(to, CallKind::Tunnel | CallKind::Thread) => {
                self.lead_to(*to, behind);
                self.behind_return
            }
            StepKind::Jump(to) => {
                self.lead_to(*to, behind);
                Behind::default()
            }
            StepKind::Return if !self.is_in_function => {
                let wider = self.behind_return.or(behind);
                self.has_changed |= mem::replace(&mut self.behind_return, wider) != wider;
                Behind::default()
            }
            StepKind::Return | StepKind::End | StepKind::RunOut => Behind::default(),
            _ => behind,
        }
    }

    fn lead_to(&mut self, node: NodeId, behind: Behind) {
        let wider = self.behind_node[node.0].or(behind);
        self.has_changed |= mem::replace(&mut self.behind_node[node.0], wider) != wider;
    }

    fn warn(&mut self, place: Place) {
        if self.is_last_pass {
            self.originals.warn(place, "ink joins this to the text before it on some ways here, and not on others. In Urd it starts a line of its own.");
        }
    }

    fn say(&self, line: &mut Line, behind: Behind, after: Ahead) -> Behind {
        let has_space = ends_in_space(&line.text);
        let own =
            if after == Ahead::TEXT { Behind::glued(has_space) } else { Behind::open(has_space) };
        let always_shows = line.text.always_shows();
        if self.is_last_pass {
            let needs_own_space =
                starts_with_space(&line.text) && (behind.open || behind.glued_tightly);
            line.starts_line = !behind.open && !behind.glued;
            line.joins_previous = !behind.closed && (behind.open || needs_own_space);
            line.joins_next = after == Ahead::TEXT;
            if line.joins_previous && behind.open_with_space {
                line.text = spacing::with_space_before(mem::take(&mut line.text));
            }
            if needs_own_space && !line.joins_previous && matches!(line.text.0[0], Piece::Words(_))
            {
                // Urd drops the spaces at the start of a line, but not those that a span gives.
                line.text
                    .0
                    .insert(0, Piece::If(Expr::Bool(true), vec![Text::of(" "), Text::default()]));
            }
        }
        if always_shows { own } else { own.or(behind) }
    }
}
