//! A story as both readers give it to the writer: a flat graph of nodes, in Urd's terms.
//!
//! A node has steps, and then perhaps a menu. Play never falls from one node into another: each list of steps that is not
//! followed by a menu ends in a jump, a return or an end.

mod declarations;
mod expr;
mod step;
mod text;

use std::{
    ops::{Index, IndexMut},
    path::Path,
};

use rustc_hash::FxHashMap;

pub(crate) use self::{
    declarations::{
        Cue, Declarations, EntityId, Parameter, Type, Variable, as_word, is_word_char, name_key,
    },
    expr::{CueCall, Expr, Operator},
    step::{Arm, CallKind, Decision, Line, Step, StepKind, each_list, ends_play, walk, walk_mut},
    text::{Piece, Text, Variation},
};
use crate::originals::{Originals, Place};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NodeId(pub(crate) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct VariableId(pub(crate) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CueId(pub(crate) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// A knot, a stitch, a function or a Yarn node. It is always written as a section.
    Section,
    /// A place at which the ways through a menu join.
    Gather,
    /// The lines of a choice, or of anything else that has no name of its own in the original.
    Body,
}

#[derive(Debug)]
pub(crate) struct Node {
    pub(crate) role: Role,
    pub(crate) place: Place,
    /// What the original calls it.
    pub(crate) name: Option<String>,
    /// This goes before the name if its file has that twice.
    pub(crate) qualifier: Option<String>,
    /// The section that it stands in. A section is its own.
    pub(crate) section: NodeId,
    pub(crate) comments: Vec<String>,
    pub(crate) steps: Vec<Step>,
    pub(crate) choices: Vec<Choice>,
    /// What plays if the node has choices, and none of them is available.
    pub(crate) otherwise: Vec<Step>,
    /// The gather that follows it at the same depth in the original. This only guides the layout.
    pub(crate) gather: Option<NodeId>,
    /// The game may open it.
    pub(crate) is_hosted: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Choice {
    pub(crate) place: Place,
    pub(crate) comments: Vec<String>,
    pub(crate) label: Text,
    /// All of these must hold.
    pub(crate) gate: Vec<Expr>,
    /// It is offered only as long as its body has never played.
    pub(crate) is_once: bool,
    /// These effects run when it is picked, before its body.
    pub(crate) before: Vec<Step>,
    pub(crate) body: NodeId,
    pub(crate) line_id: Option<String>,
}

impl Choice {
    pub(crate) fn new(place: Place, label: Text, body: NodeId) -> Self {
        Self {
            place,
            comments: Vec::new(),
            label,
            gate: Vec::new(),
            is_once: false,
            before: Vec::new(),
            body,
            line_id: None,
        }
    }

    pub(crate) fn exprs_mut(&mut self, visit: &mut dyn FnMut(&mut Expr)) {
        self.gate.iter_mut().for_each(&mut *visit);
        self.label.exprs_mut(visit);
    }
}

#[derive(Debug)]
pub(crate) struct Translation {
    pub(crate) language: String,
    /// The words of each line, by its ID.
    pub(crate) lines: FxHashMap<String, Text>,
    /// What each speaker is called, by its name in the source.
    pub(crate) names: FxHashMap<String, String>,
}

#[derive(Debug, Default)]
pub(crate) struct Story {
    /// Unless the story is hosted, it starts at the first of these.
    pub(crate) nodes: Vec<Node>,
    pub(crate) declared: Declarations,
    /// For each original, the path of its source from the world's folder, without an ending.
    pub(crate) paths: Vec<String>,
    pub(crate) is_hosted: bool,
    /// A rule adds 1 to this variable at the end of each turn but the first.
    pub(crate) turn_counter: Option<VariableId>,
    /// The language that it is written in, if the original says so.
    pub(crate) language: Option<String>,
    pub(crate) translations: Vec<Translation>,
}

impl Story {
    /// Starts a story that has a source for each original, in the same folders below `root`.
    pub(crate) fn for_originals(originals: &Originals<'_>, root: &Path) -> Self {
        let mut paths = Vec::new();
        for file in &originals.files {
            let below_root = match file.path.strip_prefix(root) {
                Ok(path) if !path.starts_with("..") => path,
                // A file from outside the root has no folder here.
                _ => Path::new(file.path.file_name().unwrap_or_default()),
            };
            let path = below_root.with_extension("");
            let parts: Vec<_> = path.iter().map(|part| part.to_string_lossy()).collect();
            paths.push(parts.join("/"));
        }
        Self { paths, ..Self::default() }
    }

    pub(crate) fn add_section(&mut self, name: &str, place: Place) -> NodeId {
        let id = self.add_node(Role::Section, NodeId(self.nodes.len()), place);
        self[id].name = Some(name.to_owned());
        id
    }

    /// Has a section left out that will get no steps.
    pub(crate) fn drop_section(&mut self, id: NodeId) {
        self[id].role = Role::Body;
        self[id].section = NodeId(0);
        self[id].name = None;
    }

    pub(crate) fn add_node(&mut self, role: Role, section: NodeId, place: Place) -> NodeId {
        self.nodes.push(Node {
            role,
            place,
            name: None,
            qualifier: None,
            section,
            comments: Vec::new(),
            steps: Vec::new(),
            choices: Vec::new(),
            otherwise: Vec::new(),
            gather: None,
            is_hosted: false,
        });
        NodeId(self.nodes.len() - 1)
    }

    pub(crate) fn ids(&self) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        (0..self.nodes.len()).map(NodeId)
    }

    /// For each node, whether jumps lead there from one of `starts`. With `picks`, choices lead on too.
    pub(crate) fn reached_from(
        &self,
        starts: impl IntoIterator<Item = NodeId>,
        picks: Picks,
    ) -> Vec<bool> {
        let mut is_reached = vec![false; self.nodes.len()];
        let mut waiting: Vec<_> = starts.into_iter().collect();
        while let Some(id) = waiting.pop() {
            if std::mem::replace(&mut is_reached[id.0], true) {
                continue;
            }
            self[id].walk(&mut |step| {
                if let StepKind::Jump(to) = step.kind {
                    waiting.push(to);
                }
            });
            if picks == Picks::Followed {
                waiting.extend(self[id].choices.iter().map(|choice| choice.body));
            }
        }
        is_reached
    }

    /// For each node, whether it may play in the first turn, at whose end no rule plays.
    pub(crate) fn may_play_first(&self) -> Vec<bool> {
        let mut starts = self.called(|_| true);
        starts.push(NodeId(0));
        self.reached_from(starts, Picks::NotFollowed)
    }

    /// The node of each call whose kind is wanted.
    pub(crate) fn called(&self, is_wanted: impl Fn(CallKind) -> bool) -> Vec<NodeId> {
        let mut called = Vec::new();
        for node in &self.nodes {
            node.walk(&mut |step| match step.kind {
                StepKind::Call(to, kind) if is_wanted(kind) => called.push(to),
                _ => {}
            });
        }
        called
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Picks {
    Followed,
    NotFollowed,
}

impl Node {
    /// Visits each of its steps, at any depth.
    pub(crate) fn walk(&self, visit: &mut dyn FnMut(&Step)) {
        walk(&self.steps, visit);
        walk(&self.otherwise, visit);
    }

    pub(crate) fn walk_mut(&mut self, visit: &mut dyn FnMut(&mut Step)) {
        walk_mut(&mut self.steps, visit);
        walk_mut(&mut self.otherwise, visit);
    }

    /// Visits each of its lists of steps, innermost first.
    pub(crate) fn each_list(&mut self, visit: &mut dyn FnMut(&mut Vec<Step>)) {
        each_list(&mut self.steps, visit);
        each_list(&mut self.otherwise, visit);
    }

    pub(crate) fn each_line(&mut self, visit: &mut dyn FnMut(&mut Line)) {
        self.walk_mut(&mut |step| {
            if let StepKind::Say(line) = &mut step.kind {
                visit(line);
            }
        });
    }

    /// Visits each node whose count of visits it reads.
    pub(crate) fn each_count(&mut self, visit: &mut dyn FnMut(NodeId)) {
        self.exprs_mut(&mut |expr| {
            expr.walk_mut(&mut |part| {
                if let Expr::Visits(counted) = *part {
                    visit(counted);
                }
            });
        });
    }

    /// Visits each outermost expression of its steps and its choices.
    pub(crate) fn exprs_mut(&mut self, visit: &mut dyn FnMut(&mut Expr)) {
        self.walk_mut(&mut |step| step.exprs_mut(visit));
        for choice in &mut self.choices {
            choice.exprs_mut(visit);
        }
    }
}

impl Index<NodeId> for Story {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.0]
    }
}

impl IndexMut<NodeId> for Story {
    fn index_mut(&mut self, id: NodeId) -> &mut Node {
        &mut self.nodes[id.0]
    }
}
