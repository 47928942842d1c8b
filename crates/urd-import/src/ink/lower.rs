//! Turns the items of an ink story into the steps of a [`Story`].
//!
//! Where Urd cannot work something out inside a line, as with a function that has effects, the steps for it go before that
//! line, and leave their result in a variable.

mod built_in;
mod calls;
mod content;
mod declarations;
mod diverts;
mod expr;
mod spans;
mod weave;

use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    ast::{ItemKind, Source},
    functions::{Form, Functions},
    passing::Offer,
    symbols::{Slot, Symbols},
    types::{Ty, Types},
};
use crate::{
    originals::{Carried, Fault, Originals, Place, Unsupported},
    story::{
        CueId, Expr, Line, NodeId, Piece, Role, Step, StepKind, Story, Text, VariableId, ends_play,
    },
};

pub(super) struct Lowered {
    /// Each [`StepKind::Offer`] has an index of this list.
    pub(super) offers: Vec<Offer>,
    /// Each place that `TURNS_SINCE` asks about, with the variable for the turn in which it was last visited.
    pub(super) turn_marks: FxHashMap<NodeId, VariableId>,
}

struct Lowerer<'s, 'o, 'fs> {
    source: &'s Source,
    symbols: &'s Symbols<'s>,
    types: &'s Types,
    functions: &'s Functions<'s>,
    story: &'o mut Story,
    originals: &'o mut Originals<'fs>,
    lowered: Lowered,

    /// The variable of each slot that has been used.
    variables: FxHashMap<Slot, VariableId>,
    /// The cue of each `EXTERNAL`.
    cues: Vec<CueId>,
    sections_of_functions: FxHashMap<Instance, NodeId>,
    /// Those of these sections whose steps are still to be made.
    waiting_functions: Vec<(Instance, NodeId)>,
    /// The nodes of the labels that have been given their lines.
    used_labels: FxHashSet<NodeId>,
    /// The first name that stands for nothing.
    fault: Option<Fault>,

    scope: Scope,
    cursor: Cursor,
    /// The line that is being lowered.
    place: Place,
}

/// A function, with the variables that its `ref` parameters are given. Each such pair gets a section of its own.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Instance {
    flow: usize,
    references: Vec<VariableId>,
}

#[derive(Clone)]
struct Typed {
    expr: Expr,
    ty: Ty,
    /// The narrowest type that ink may have for it while it plays.
    narrowest: Ty,
}

/// What some words are for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Line,
    /// Urd may show a label many times, so nothing in it may draw a number or move a sequence on. Steps do that before.
    Label,
}

/// What names mean at the place that is being lowered.
#[derive(Clone, Default)]
struct Scope {
    flow: usize,
    /// The parameters that stand for something else than their own variable.
    bound: Vec<(Slot, Typed)>,
}

/// Where steps go.
struct Cursor {
    node: NodeId,
    steps: Vec<Step>,
    /// The words of the line that is being put together, and where they start.
    words: Text,
    words_place: Place,
}

impl Cursor {
    fn new(node: NodeId) -> Self {
        Self { node, steps: Vec::new(), words: Text::default(), words_place: Place::default() }
    }
}

pub(super) fn lower<'s>(
    source: &'s Source,
    symbols: &'s Symbols<'s>,
    story: &mut Story,
    originals: &mut Originals<'_>,
) -> Result<Lowered, Fault> {
    let types = Types::infer(source, symbols);
    let functions = Functions::new(source, symbols);
    let mut lowerer = Lowerer {
        source,
        symbols,
        types: &types,
        functions: &functions,
        story,
        originals,
        lowered: Lowered { offers: Vec::new(), turn_marks: FxHashMap::default() },
        variables: FxHashMap::default(),
        cues: Vec::new(),
        sections_of_functions: FxHashMap::default(),
        waiting_functions: Vec::new(),
        used_labels: FxHashSet::default(),
        fault: None,
        scope: Scope::default(),
        cursor: Cursor::new(NodeId(0)),
        place: Place::default(),
    };
    lowerer.declare_all();
    for (index, flow) in source.flows.iter().enumerate() {
        if !flow.is_function {
            lowerer.knot(index);
            continue;
        }
        // A function gets its sections when it is called.
        lowerer.story.drop_section(NodeId(index));
        if lowerer.is_kept_as_section(index) {
            lowerer.section_of_function(Instance { flow: index, references: Vec::new() });
        }
    }
    while let Some((instance, node)) = lowerer.waiting_functions.pop() {
        lowerer.function_body(&instance, node);
    }
    lowerer.fault.map_or(Ok(lowerer.lowered), Err)
}

impl Lowerer<'_, '_, '_> {
    /// Whether a function is written even if nothing calls it. The game may call one, and a writer may want it again.
    fn is_kept_as_section(&self, index: usize) -> bool {
        let flow = &self.source.flows[index];
        let stands_in_for_game = self.symbols.externals.contains_key(flow.name.as_str());
        matches!(self.functions.of(index).form, Form::Section)
            && flow.parameters.is_empty()
            && !stands_in_for_game
    }

    fn knot(&mut self, index: usize) {
        let flow = &self.source.flows[index];
        self.scope = Scope { flow: index, bound: Vec::new() };
        self.cursor = Cursor::new(NodeId(index));
        self.place = flow.place;
        // ink ends the lines before the first knot by itself, at a gather of its own.
        let last_place = flow.items.last().map_or(flow.place, |last| last.place);
        let last_gather =
            (index == 0).then(|| self.story.add_node(Role::Gather, NodeId(0), last_place));
        self.weave(&flow.items, last_gather);

        let is_empty = flow.items.iter().all(|item| matches!(item.kind, ItemKind::Comment(_)));
        let first_stitch =
            self.source.flows.get(index + 1).filter(|next| next.knot == Some(index) && is_empty);
        let end = match first_stitch {
            Some(_) => StepKind::Jump(NodeId(index + 1)),
            None if index == 0 => StepKind::Done,
            None => StepKind::RunOut,
        };
        let last_of_chain = self.last_of_chain(NodeId(index));
        self.finish_node(end);
        if let Some(node) = last_gather {
            self.story[last_of_chain].gather = Some(node);
            self.story[node].steps.push(Step::new(self.place, StepKind::Done));
        }
    }

    fn last_of_chain(&self, first: NodeId) -> NodeId {
        std::iter::successors(Some(first), |&node| self.story[node].gather).last().unwrap_or(first)
    }

    fn push(&mut self, kind: StepKind) {
        self.flush();
        self.cursor.steps.push(Step::new(self.place, kind));
    }

    /// Adds some words to the line that is being put together.
    fn push_text(&mut self, text: Text) {
        if self.cursor.words.0.is_empty() {
            self.cursor.words_place = self.place;
        }
        self.cursor.words.append(text);
    }

    /// Makes a step of the words so far.
    fn flush(&mut self) {
        let text = mem::take(&mut self.cursor.words);
        let place = self.cursor.words_place;
        if !text.never_shows() {
            self.cursor
                .steps
                .push(Step::new(place, StepKind::Say(Line { text, ..Line::default() })));
            return;
        }
        for piece in text.0 {
            let kind =
                if let Piece::Cue(call) = piece { StepKind::Cue(call) } else { StepKind::Space };
            self.cursor.steps.push(Step::new(place, kind));
        }
    }

    /// Gives the node its steps, with `end` after them unless play never gets that far.
    fn finish_node(&mut self, end: StepKind) {
        self.flush();
        if !ends_play(&self.cursor.steps) {
            self.push(end);
        }
        self.story[self.cursor.node].steps = mem::take(&mut self.cursor.steps);
    }

    /// Takes the steps that `lower` makes, in place of adding them.
    fn capture<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> (Vec<Step>, T) {
        let inner = Cursor::new(self.cursor.node);
        let outer = mem::replace(&mut self.cursor, inner);
        let result = lower(self);
        self.flush();
        (mem::replace(&mut self.cursor, outer).steps, result)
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
                self.cursor.steps.push(Step::new(self.place, StepKind::Todo));
                None
            }
        }
    }

    fn refuse_target<T>(&mut self, path: &[String]) -> Carried<T> {
        self.refuse(format!("No knot, stitch or label is called '{}'.", path.join(".")))
    }

    /// Notes a mistake for which ink would refuse the story.
    fn refuse<T>(&mut self, message: String) -> Carried<T> {
        self.fault.get_or_insert(Fault { place: self.place, message: message.clone() });
        Err(Unsupported(message))
    }
}
