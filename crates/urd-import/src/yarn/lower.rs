//! Turns the nodes of a Yarn story into those of a [`Story`].

mod built_in;
mod calls;
mod declarations;
mod detours;
mod expr;
mod markup;
mod statements;
mod text;
mod titles;

use std::mem;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::{
    ast,
    strings::StringTable,
    types::{Ty, Types},
};
use crate::{
    originals::{Carried, Originals, Place, Unsupported},
    story::{CueId, Expr, NodeId, Role, Step, StepKind, Story, Translation, VariableId, ends_play},
};

/// The smart variables of one statement may add this many parts to it. That also ends one that names itself.
const MAX_EXPANDED: usize = 60;

/// All the nodes that have one title.
struct Title<'s> {
    /// The section that a jump to the title leads to. For a group, that chooses one of its nodes.
    section: NodeId,
    /// Each node, with its own section.
    nodes: Vec<(&'s ast::Node, NodeId)>,
}

struct Typed {
    expr: Expr,
    ty: Ty,
}

impl Typed {
    fn new(expr: Expr, ty: Ty) -> Self {
        Self { expr, ty }
    }
}

struct Lowerer<'s, 'o, 'fs> {
    types: &'s Types<'s>,
    tables: &'s [StringTable],
    story: &'o mut Story,
    originals: &'o mut Originals<'fs>,
    titles: IndexMap<&'s str, Title<'s>>,
    /// A smart variable is not among these.
    variables: FxHashMap<&'s str, VariableId>,
    functions: FxHashMap<&'s str, CueId>,
    commands: FxHashMap<&'s str, CueId>,
    /// How many parts the smart variables in the present statement have added to it.
    expanded: usize,
    /// The section of the title that is being played. Yarn has not counted this visit of it yet.
    playing: Option<NodeId>,
    /// The node that is being made, and its steps so far.
    node: NodeId,
    steps: Vec<Step>,
    /// The line that is being lowered.
    place: Place,
}

pub(super) fn lower(
    nodes: &[ast::Node],
    tables: &[StringTable],
    story: &mut Story,
    originals: &mut Originals<'_>,
) {
    let types = Types::infer(nodes);
    for table in tables {
        story.translations.push(Translation {
            language: table.language.clone(),
            lines: FxHashMap::default(),
            names: FxHashMap::default(),
        });
    }
    let mut lowerer = Lowerer {
        types: &types,
        tables,
        story,
        originals,
        titles: IndexMap::new(),
        variables: FxHashMap::default(),
        functions: FxHashMap::default(),
        commands: FxHashMap::default(),
        expanded: 0,
        playing: None,
        node: NodeId(0),
        steps: Vec::new(),
        place: Place::default(),
    };
    for node in nodes {
        lowerer.add_section(node);
    }
    lowerer.declare_all();
    for index in 0..lowerer.titles.len() {
        lowerer.title(index);
    }
    detours::settle(story, originals);
}

impl Lowerer<'_, '_, '_> {
    fn push(&mut self, kind: StepKind) {
        self.steps.push(Step::new(self.place, kind));
    }

    /// Gives the node its steps, with `end` after them unless play never gets that far.
    fn finish_node(&mut self, end: StepKind) {
        if !ends_play(&self.steps) {
            self.push(end);
        }
        self.story[self.node].steps = mem::take(&mut self.steps);
    }

    fn add_node(&mut self, role: Role, place: Place) -> NodeId {
        self.story.add_node(role, self.story[self.node].section, place)
    }

    fn warn(&mut self, reason: impl Into<String>) {
        self.originals.warn(self.place, reason);
    }

    /// Warns of what was not carried.
    fn carried<T>(&mut self, result: Carried<T>) -> Option<T> {
        match result {
            Ok(carried) => Some(carried),
            Err(Unsupported(reason)) => {
                self.warn(reason);
                self.push(StepKind::Todo);
                None
            }
        }
    }

    /// A condition that is not carried never holds, so that the lines below it are kept.
    fn condition(&mut self, test: &ast::Expr) -> Expr {
        self.expanded = 0;
        let lowered = self.expr(test, Ty::Bool);
        match self.carried(lowered) {
            Some(condition) => condition.expr,
            None => self.story.declared.never(self.place),
        }
    }
}
