//! The lines of a node.

use super::{CueCall, EntityId, Expr, NodeId, Text, VariableId, Variation};
use crate::originals::Place;

#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub(crate) place: Place,
    pub(crate) kind: StepKind,
}

#[derive(Clone, Debug)]
pub(crate) enum StepKind {
    Say(Line),
    Set(VariableId, Expr),
    Cue(CueCall),
    Decide(Decision, Vec<Arm>),
    Jump(NodeId),
    Call(NodeId, CallKind),
    Return,
    End,
    /// The original has nothing more to play here, although its writer has not ended it.
    RunOut,
    Comment(String),
    /// A line that was not carried has stood here. The writer puts its `// TODO` in this place.
    Todo,
    /// It joins the text before it to the text after it.
    Glue {
        has_space: bool,
    },

    // Only ink's reader makes the rest, and none of them is left when it has finished.
    /// The end of a line of text.
    Newline,
    /// A space between two things that are no text.
    Space,
    /// From here, play comes to a tag before any words.
    TagAhead,
    /// The newline after this stands between two lines of one turn.
    LineBreak,
    /// Play passes the choice with this index, and so adds it to the next menu.
    Offer(usize),
    /// `->-> knot` leaves its tunnel before it jumps.
    LeaveTunnel,
    /// `-> DONE`, which shows the choices that play has passed, or else ends it.
    Done,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Line {
    pub(crate) speaker: Option<EntityId>,
    pub(crate) manner: Option<String>,
    pub(crate) text: Text,
    pub(crate) joins_previous: bool,
    pub(crate) joins_next: bool,
    /// No text before it is ever joined to it.
    pub(crate) starts_line: bool,
    /// It may play while a variable joins all lines, so the spaces at its end matter.
    pub(crate) may_run_on: bool,
    pub(crate) id: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Decision {
    /// The first arm that has no condition, or whose condition holds, plays.
    If,
    /// The first arm plays the first time, and the second, if there is one, each later time.
    Once,
    Variants(Variation),
}

#[derive(Clone, Debug)]
pub(crate) struct Arm {
    pub(crate) place: Place,
    pub(crate) condition: Option<Expr>,
    pub(crate) steps: Vec<Step>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CallKind {
    /// A tunnel or a detour.
    Tunnel,
    Thread,
    /// A function that shows no text.
    Silent,
    /// A function that shows text in some states.
    MayPrint,
    Prints,
}

impl Line {
    /// Whether the player never sees it joined to a text before it.
    pub(crate) fn stands_first(&self) -> bool {
        self.starts_line && !self.joins_previous
    }
}

impl Arm {
    /// Whether it has no more than comments.
    pub(crate) fn is_empty(&self) -> bool {
        self.steps.iter().all(Step::is_remark)
    }
}

impl CallKind {
    pub(crate) fn is_function(self) -> bool {
        !matches!(self, Self::Tunnel | Self::Thread)
    }
}

impl Step {
    pub(crate) fn new(place: Place, kind: StepKind) -> Self {
        Self { place, kind }
    }

    /// `? if` with this condition, and `? else` unless there are no other steps.
    pub(crate) fn branch(
        place: Place,
        condition: Expr,
        steps: Vec<Self>,
        other_steps: Vec<Self>,
    ) -> Self {
        let mut arms = vec![Arm { place, condition: Some(condition), steps }];
        if !other_steps.is_empty() {
            arms.push(Arm { place, condition: None, steps: other_steps });
        }
        Self::new(place, StepKind::Decide(Decision::If, arms))
    }

    /// `? once:` with these steps.
    pub(crate) fn once(place: Place, steps: Vec<Self>) -> Self {
        let arm = Arm { place, condition: None, steps };
        Self::new(place, StepKind::Decide(Decision::Once, vec![arm]))
    }

    pub(crate) fn comments(place: Place, comments: &[String]) -> Vec<Self> {
        comments.iter().map(|words| Self::new(place, StepKind::Comment(words.clone()))).collect()
    }

    pub(crate) fn increment(place: Place, variable: VariableId) -> Self {
        let sum = Expr::binary(super::Operator::Add, Expr::Variable(variable), Expr::Int(1));
        Self::new(place, StepKind::Set(variable, sum))
    }

    pub(crate) fn line(&self) -> Option<&Line> {
        if let StepKind::Say(line) = &self.kind { Some(line) } else { None }
    }

    /// Whether ink stops here, and shows the choices that play has passed.
    pub(crate) fn is_stop(&self) -> bool {
        matches!(self.kind, StepKind::Done | StepKind::RunOut)
    }

    pub(crate) fn arms(&self) -> &[Arm] {
        if let StepKind::Decide(_, arms) = &self.kind { arms } else { &[] }
    }

    pub(crate) fn arms_mut(&mut self) -> &mut [Arm] {
        if let StepKind::Decide(_, arms) = &mut self.kind { arms } else { &mut [] }
    }

    /// Whether it is a decision of which one arm plays each time.
    pub(crate) fn always_decides(&self) -> bool {
        match &self.kind {
            StepKind::Decide(Decision::Once, arms) => arms.len() == 2,
            StepKind::Decide(_, arms) => arms.iter().any(|arm| arm.condition.is_none()),
            _ => false,
        }
    }

    /// Whether it is written as no more than a comment.
    pub(crate) fn is_remark(&self) -> bool {
        matches!(self.kind, StepKind::Comment(_) | StepKind::Todo)
    }

    /// Visits its own outermost expressions, without those of the steps in its arms.
    pub(crate) fn exprs_mut(&mut self, visit: &mut dyn FnMut(&mut Expr)) {
        match &mut self.kind {
            StepKind::Say(line) => line.text.exprs_mut(visit),
            StepKind::Set(_, value) => visit(value),
            StepKind::Cue(call) => call.values.iter_mut().for_each(visit),
            StepKind::Decide(_, arms) => {
                arms.iter_mut().flat_map(|arm| &mut arm.condition).for_each(visit)
            }
            _ => {}
        }
    }
}

/// Whether play never gets past these steps.
pub(crate) fn ends_play(steps: &[Step]) -> bool {
    steps.iter().any(|step| match step.kind {
        StepKind::Jump(_)
        | StepKind::Return
        | StepKind::End
        | StepKind::RunOut
        | StepKind::Done => true,
        _ => step.always_decides() && step.arms().iter().all(|arm| ends_play(&arm.steps)),
    })
}

pub(crate) fn walk(steps: &[Step], visit: &mut dyn FnMut(&Step)) {
    for step in steps {
        visit(step);
        for arm in step.arms() {
            walk(&arm.steps, visit);
        }
    }
}

pub(crate) fn walk_mut(steps: &mut [Step], visit: &mut dyn FnMut(&mut Step)) {
    for step in steps {
        visit(step);
        for arm in step.arms_mut() {
            walk_mut(&mut arm.steps, visit);
        }
    }
}

/// Visits the steps of each arm as a list, innermost first, and then `steps` itself.
pub(crate) fn each_list(steps: &mut Vec<Step>, visit: &mut dyn FnMut(&mut Vec<Step>)) {
    for arm in steps.iter_mut().flat_map(Step::arms_mut) {
        each_list(&mut arm.steps, visit);
    }
    visit(steps);
}
