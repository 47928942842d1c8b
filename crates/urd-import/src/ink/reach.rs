//! Works out where in a story something holds that some steps switch on and others off, and that each pick switches off.

use std::mem;

use crate::story::{CallKind, Node, NodeId, Step, StepKind, Story};

/// What the switch may be at a place. It is neither where play never comes.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Switch {
    pub(super) may_be_off: bool,
    pub(super) may_be_on: bool,
}

impl Switch {
    pub(super) const OFF: Self = Self { may_be_off: true, may_be_on: false };
    pub(super) const ON: Self = Self { may_be_off: false, may_be_on: true };

    pub(super) fn or(self, other: Self) -> Self {
        Self {
            may_be_off: self.may_be_off || other.may_be_off,
            may_be_on: self.may_be_on || other.may_be_on,
        }
    }
}

/// Gives the switch after a step that has no steps inside it, and leads nowhere else.
type Effect<'a> = &'a dyn Fn(&Step, Switch) -> Switch;

/// Gives the step, if any, to put before a step. It is told the switch there, and the earlier steps of the same list.
type Insertion<'a> = &'a mut dyn FnMut(&[Step], &Step, Switch) -> Option<Step>;

struct Follower<'a> {
    effect: Effect<'a>,
    /// This is there only in the last pass.
    insertion: Option<Insertion<'a>>,
    /// This is empty until `returns_of_node` is known.
    at_node: Vec<Switch>,
    /// For each node, the switch at the next return if it is off at the node's start, and if it is on.
    returns_of_node: Vec<[Switch; 2]>,
    /// The switch at the returns that the node at hand leads to.
    returned: Switch,
    has_changed: bool,
}

/// Follows the switch through the story, then asks `insertion` about each step. Returns the switch at each node's menu.
pub(super) fn follow<'a>(
    story: &mut Story,
    effect: Effect<'a>,
    insertion: Insertion<'a>,
) -> Vec<Switch> {
    let mut follower = Follower {
        effect,
        insertion: None,
        at_node: Vec::new(),
        returns_of_node: vec![[Switch::default(); 2]; story.nodes.len()],
        returned: Switch::default(),
        has_changed: true,
    };
    while mem::take(&mut follower.has_changed) {
        for (index, node) in story.nodes.iter_mut().enumerate().rev() {
            let returns = [Switch::OFF, Switch::ON].map(|switch| {
                follower.node(node, switch);
                follower.returned
            });
            follower.has_changed |=
                mem::replace(&mut follower.returns_of_node[index], returns) != returns;
        }
    }

    follower.at_node = vec![Switch::default(); story.nodes.len()];
    follower.lead_to(NodeId(0), Switch::OFF);
    for choice in story.nodes.iter().flat_map(|node| &node.choices) {
        follower.lead_to(choice.body, Switch::OFF);
    }
    while mem::take(&mut follower.has_changed) {
        follower.all_nodes(story);
    }
    follower.insertion = Some(insertion);
    follower.all_nodes(story)
}

impl Follower<'_> {
    fn all_nodes(&mut self, story: &mut Story) -> Vec<Switch> {
        story
            .nodes
            .iter_mut()
            .enumerate()
            .map(|(index, node)| self.node(node, self.at_node[index]))
            .collect()
    }

    /// Returns the switch at the node's menu.
    fn node(&mut self, node: &mut Node, switch: Switch) -> Switch {
        self.returned = Switch::default();
        let at_menu = self.steps(&mut node.steps, switch);
        self.steps(&mut node.otherwise, at_menu);
        for choice in &node.choices {
            self.returned = self.returned.or(self.after_return(choice.body, Switch::OFF));
        }
        at_menu
    }

    fn steps(&mut self, steps: &mut Vec<Step>, mut switch: Switch) -> Switch {
        let mut index = 0;
        while index < steps.len() {
            if let Some(insertion) = &mut self.insertion
                && let Some(inserted) = insertion(&steps[..index], &steps[index], switch)
            {
                steps.insert(index, inserted);
                index += 1;
            }
            switch = self.step(&mut steps[index], switch);
            index += 1;
        }
        switch
    }

    fn step(&mut self, step: &mut Step, switch: Switch) -> Switch {
        let never = Switch::default();
        let passed_by = if step.always_decides() { never } else { switch };
        match &mut step.kind {
            StepKind::Decide(_, arms) => arms
                .iter_mut()
                .fold(passed_by, |all, arm| all.or(self.steps(&mut arm.steps, switch))),
            StepKind::Call(to, CallKind::Tunnel | CallKind::Thread) => {
                self.lead_to(*to, switch);
                self.after_return(*to, switch)
            }
            StepKind::Jump(to) => {
                self.lead_to(*to, switch);
                self.returned = self.returned.or(self.after_return(*to, switch));
                never
            }
            StepKind::Return => {
                self.returned = self.returned.or(switch);
                never
            }
            StepKind::End | StepKind::RunOut => never,
            _ if switch == never => never,
            _ => (self.effect)(step, switch),
        }
    }

    fn after_return(&self, node: NodeId, switch: Switch) -> Switch {
        let [if_off, if_on] = self.returns_of_node[node.0];
        match (switch.may_be_off, switch.may_be_on) {
            (true, true) => if_off.or(if_on),
            (true, false) => if_off,
            (false, true) => if_on,
            (false, false) => switch,
        }
    }

    fn lead_to(&mut self, node: NodeId, switch: Switch) {
        if let Some(known) = self.at_node.get_mut(node.0) {
            let wider = known.or(switch);
            self.has_changed |= mem::replace(known, wider) != wider;
        }
    }
}
