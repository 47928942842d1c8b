//! Follows a switch through a story: something that some steps switch on and others off, and that each pick switches off.

use std::mem;

use crate::story::{CallKind, Node, NodeId, Step, StepKind, Story};

/// What the switch may be at a place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Switch {
    /// Play never comes here.
    Unreached,
    Off,
    On,
    /// It is on if play has come one way, and off if it has come another.
    Either,
}

impl Switch {
    pub(super) fn or(self, other: Self) -> Self {
        match (self, other) {
            (Self::Unreached, only) | (only, Self::Unreached) => only,
            _ if self == other => self,
            _ => Self::Either,
        }
    }

    pub(super) fn may_be_on(self) -> bool {
        matches!(self, Self::On | Self::Either)
    }
}

/// What is to become of a step.
pub(super) enum Edit {
    Keep,
    Remove,
    Replace(Step),
}

/// Gives the switch after a step that has no steps inside it, and leads nowhere else.
type Effect<'a> = &'a dyn Fn(&Step, Switch) -> Switch;

/// Decides about a step, given the switch before it.
type Editor<'a> = &'a mut dyn FnMut(&Step, Switch) -> Edit;

struct Follower<'a> {
    effect: Effect<'a>,
    /// This is there only in the last pass.
    editor: Option<Editor<'a>>,
    /// The switch at the start of each node. This is empty until `returns_of_node` is known.
    at_node: Vec<Switch>,
    /// For each node, the switch at the next return if it is off at the node's start, and if it is on.
    returns_of_node: Vec<[Switch; 2]>,
    /// The switch at the returns that the node at hand leads to.
    returned: Switch,
    has_changed: bool,
}

/// Follows the switch through the story, and then asks `editor` about each step. Returns the switch at each node's menu.
///
/// The lines of a function are not followed. Its call is one step, whose effect is asked for like any other.
pub(super) fn follow<'a>(story: &mut Story, effect: Effect<'a>, editor: Editor<'a>) -> Vec<Switch> {
    let mut follower = Follower {
        effect,
        editor: None,
        at_node: Vec::new(),
        returns_of_node: vec![[Switch::Unreached; 2]; story.nodes.len()],
        returned: Switch::Unreached,
        has_changed: true,
    };
    follower.find_returns(story);

    follower.at_node = vec![Switch::Unreached; story.nodes.len()];
    follower.lead_to(NodeId(0), Switch::Off);
    for choice in story.nodes.iter().flat_map(|node| &node.choices) {
        follower.lead_to(choice.body, Switch::Off);
    }
    while mem::take(&mut follower.has_changed) {
        follower.all_nodes(story);
    }
    follower.editor = Some(editor);
    follower.all_nodes(story)
}

impl Follower<'_> {
    /// Works out what each tunnel does to the switch, so that a return leads back only to its own call.
    fn find_returns(&mut self, story: &mut Story) {
        while mem::take(&mut self.has_changed) {
            for id in story.ids().rev() {
                let returns = [Switch::Off, Switch::On].map(|at_start| {
                    self.node(&mut story[id], at_start);
                    self.returned
                });
                self.has_changed |=
                    mem::replace(&mut self.returns_of_node[id.0], returns) != returns;
            }
        }
    }

    fn all_nodes(&mut self, story: &mut Story) -> Vec<Switch> {
        let mut at_menus = Vec::new();
        for id in story.ids() {
            at_menus.push(self.node(&mut story[id], self.at_node[id.0]));
        }
        at_menus
    }

    /// Returns the switch at the node's menu.
    fn node(&mut self, node: &mut Node, at_start: Switch) -> Switch {
        self.returned = Switch::Unreached;
        let at_menu = self.steps(&mut node.steps, at_start);
        self.steps(&mut node.otherwise, at_menu);
        for choice in &node.choices {
            self.returned = self.returned.or(self.after_return(choice.body, Switch::Off));
        }
        at_menu
    }

    fn steps(&mut self, steps: &mut Vec<Step>, mut switch: Switch) -> Switch {
        steps.retain_mut(|step| {
            let edit = self.editor.as_mut().map_or(Edit::Keep, |editor| editor(step, switch));
            switch = self.step(step, switch);
            match edit {
                Edit::Keep => true,
                Edit::Remove => false,
                Edit::Replace(other) => {
                    *step = other;
                    true
                }
            }
        });
        switch
    }

    fn step(&mut self, step: &mut Step, switch: Switch) -> Switch {
        let always_decides = step.always_decides();
        match &mut step.kind {
            StepKind::Decide(_, arms) => {
                let mut after = if always_decides { Switch::Unreached } else { switch };
                for arm in arms {
                    after = after.or(self.steps(&mut arm.steps, switch));
                }
                after
            }
            StepKind::Call(to, CallKind::Tunnel | CallKind::Thread) => {
                self.lead_to(*to, switch);
                self.after_return(*to, switch)
            }
            StepKind::Jump(to) => {
                self.lead_to(*to, switch);
                self.returned = self.returned.or(self.after_return(*to, switch));
                Switch::Unreached
            }
            StepKind::Return => {
                self.returned = self.returned.or(switch);
                Switch::Unreached
            }
            StepKind::End | StepKind::RunOut => Switch::Unreached,
            _ if switch == Switch::Unreached => Switch::Unreached,
            _ => (self.effect)(step, switch),
        }
    }

    fn after_return(&self, node: NodeId, at_start: Switch) -> Switch {
        let [if_off, if_on] = self.returns_of_node[node.0];
        match at_start {
            Switch::Unreached => Switch::Unreached,
            Switch::Off => if_off,
            Switch::On => if_on,
            Switch::Either => if_off.or(if_on),
        }
    }

    fn lead_to(&mut self, node: NodeId, switch: Switch) {
        if let Some(known) = self.at_node.get_mut(node.0) {
            let wider = known.or(switch);
            self.has_changed |= mem::replace(known, wider) != wider;
        }
    }
}
