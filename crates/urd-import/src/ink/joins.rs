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

use super::{
    ahead::{Ahead, Lookahead},
    spacing::{self, ends_in_space, starts_with_space},
};
use crate::{
    originals::{Originals, Place},
    story::{CallKind, Expr, Line, NodeId, Piece, Step, StepKind, Story, Text},
};

/// How the text so far may end at a place. Each field is true if it holds on some way there.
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
    fn unreached() -> Self {
        Self::default()
    }

    fn closed() -> Self {
        Self { closed: true, ..Self::default() }
    }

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

    fn after_newline(self) -> Self {
        Self { closed: self.closed || self.open, open: false, open_with_space: false, ..self }
    }
}

struct Joiner<'a, 'fs> {
    originals: &'a mut Originals<'fs>,
    /// It looks for words and for newlines.
    lookahead: &'a Lookahead<'a>,
    behind_node: Vec<Behind>,
    /// All tunnels and threads are taken together, so this is how any of their returns may leave the text.
    behind_return: Behind,
    node: NodeId,
    has_changed: bool,
    /// The steps are changed only in the last pass.
    is_last_pass: bool,
}

pub(super) fn decide(story: &mut Story, originals: &mut Originals<'_>) {
    let finder = |step: &Step| match step.kind {
        StepKind::Newline => Some(Ahead::MARK),
        // Glue settles the matter by itself.
        StepKind::Glue { .. } => Some(Ahead::NOTHING),
        _ => None,
    };
    let lookahead = Lookahead::new(story, &finder);
    let mut behind_node = vec![Behind::unreached(); story.nodes.len()];
    behind_node[0] = Behind::closed();
    for id in story.ids() {
        for choice in &story[id].choices {
            behind_node[choice.body.0] = Behind::closed();
        }
        if lookahead.is_function(id) {
            behind_node[id.0] = Behind::closed().or(Behind::glued(true));
        }
    }
    let mut joiner = Joiner {
        originals,
        lookahead: &lookahead,
        behind_node,
        behind_return: Behind::unreached(),
        node: NodeId(0),
        has_changed: true,
        is_last_pass: false,
    };
    while mem::take(&mut joiner.has_changed) {
        joiner.all_nodes(story);
    }
    joiner.is_last_pass = true;
    joiner.all_nodes(story);
}

impl Joiner<'_, '_> {
    fn all_nodes(&mut self, story: &mut Story) {
        for id in story.ids() {
            self.node = id;
            let mut behind = self.behind_node[id.0];
            // Lines that nothing leads to are taken as they would be at the start of a turn.
            if behind == Behind::unreached() && self.is_last_pass {
                behind = Behind::closed();
            }
            let node = &mut story[id];
            let at_menu = self.lookahead.at_menu(id, node);
            behind = self.steps(&mut node.steps, behind, at_menu);
            self.steps(&mut node.otherwise, behind, Ahead::NOTHING);
        }
    }

    fn steps(&mut self, steps: &mut Vec<Step>, mut behind: Behind, after: Ahead) -> Behind {
        let aheads = self.lookahead.of_each(self.node, steps, after);
        for (index, mut step) in mem::take(steps).into_iter().enumerate() {
            let leads_elsewhere =
                matches!(step.kind, StepKind::Jump(_) | StepKind::Return | StepKind::Call(..));
            if leads_elsewhere && behind.open && !behind.closed && aheads[index] == Ahead::WORDS {
                let has_space = behind.open_with_space;
                if self.is_last_pass {
                    steps.push(Step::new(step.place, StepKind::Glue { has_space }));
                }
                behind = Behind::glued(has_space);
            }
            behind = self.step(&mut step, behind, aheads[index + 1]);
            steps.push(step);
        }
        behind
    }

    fn step(&mut self, step: &mut Step, behind: Behind, after: Ahead) -> Behind {
        let place = step.place;
        let always_decides = step.always_decides();
        match &mut step.kind {
            StepKind::Say(line) => {
                if behind.open && behind.closed {
                    self.warn(place);
                }
                self.say(line, behind, after)
            }
            StepKind::Newline => behind.after_newline(),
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
            StepKind::Decide(_, arms) => {
                let mut at_end = if always_decides { Behind::unreached() } else { behind };
                for arm in arms {
                    at_end = at_end.or(self.steps(&mut arm.steps, behind, after));
                }
                at_end
            }
            // ink drops the newlines at the end of a function, so its last text is the caller's to join.
            StepKind::Call(_, kind @ (CallKind::Prints | CallKind::MayPrint)) => {
                if behind.open {
                    self.warn(place);
                }
                let printed = Behind::open(false);
                if *kind == CallKind::Prints { printed } else { printed.or(behind) }
            }
            StepKind::Call(to, CallKind::Tunnel | CallKind::Thread) => {
                self.lead_to(*to, behind);
                self.behind_return
            }
            StepKind::Jump(to) => {
                self.lead_to(*to, behind);
                Behind::unreached()
            }
            StepKind::Return if !self.lookahead.is_function(self.node) => {
                let wider = self.behind_return.or(behind);
                self.has_changed |= mem::replace(&mut self.behind_return, wider) != wider;
                Behind::unreached()
            }
            StepKind::Return | StepKind::End | StepKind::RunOut => Behind::unreached(),
            _ => behind,
        }
    }

    fn lead_to(&mut self, node: NodeId, behind: Behind) {
        let wider = self.behind_node[node.0].or(behind);
        self.has_changed |= mem::replace(&mut self.behind_node[node.0], wider) != wider;
    }

    fn warn(&mut self, place: Place) {
        if self.is_last_pass {
            self.originals.warn(
                place,
                "ink joins this to the text before it on some ways here, and not on others. \
                 In Urd it starts a line of its own.",
            );
        }
    }

    fn say(&self, line: &mut Line, behind: Behind, after: Ahead) -> Behind {
        let has_space = ends_in_space(&line.text);
        let joins_next = after == Ahead::WORDS;
        let own = if joins_next { Behind::glued(has_space) } else { Behind::open(has_space) };
        let at_end = if line.text.always_shows() { own } else { own.or(behind) };
        if self.is_last_pass {
            line.joins_next = joins_next;
            join_to_previous(line, behind);
        }
        at_end
    }
}

/// Gives a line the `<>` and the space that it needs at its start.
fn join_to_previous(line: &mut Line, behind: Behind) {
    let needs_own_space = starts_with_space(&line.text) && (behind.open || behind.glued_tightly);
    line.starts_line = !behind.open && !behind.glued;
    line.joins_previous = !behind.closed && (behind.open || needs_own_space);
    if line.joins_previous && behind.open_with_space {
        line.text = spacing::with_space_before(mem::take(&mut line.text));
    }
    if needs_own_space && !line.joins_previous && matches!(line.text.0[0], Piece::Words(_)) {
        // Urd drops the spaces at the start of a line, but not those that a span gives.
        let space = Piece::If(Expr::Bool(true), vec![Text::of(" "), Text::default()]);
        line.text.0.insert(0, space);
    }
}
