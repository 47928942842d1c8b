//! An ink story as it is written.
//!
//! ink makes no difference between a statement and a part of a line, so both are an [`Item`].

use crate::{
    originals::Place,
    story::{Operator, Variation},
};

/// One file, or all files of a story once its includes have been read.
#[derive(Debug, Default)]
pub(super) struct Source {
    /// The first is what stands before any knot. Each stitch comes after its knot.
    pub(super) flows: Vec<Flow>,
    pub(super) globals: Vec<Global>,
    pub(super) externals: Vec<External>,
}

/// A knot, a stitch or a function.
#[derive(Debug, Default)]
pub(super) struct Flow {
    pub(super) name: String,
    pub(super) place: Place,
    pub(super) comments: Vec<String>,
    pub(super) is_function: bool,
    /// For a stitch in a knot, the index of that knot.
    pub(super) knot: Option<usize>,
    pub(super) parameters: Vec<Parameter>,
    pub(super) items: Vec<Item>,
}

#[derive(Debug)]
pub(super) struct Parameter {
    pub(super) name: String,
    pub(super) is_ref: bool,
}

/// A `VAR`, a `CONST` or a `LIST`.
#[derive(Debug)]
pub(super) struct Global {
    pub(super) name: String,
    pub(super) place: Place,
    pub(super) comments: Vec<String>,
    pub(super) initial: Expr,
    /// Only a `LIST` has these.
    pub(super) list_items: Vec<String>,
}

#[derive(Debug)]
pub(super) struct External {
    pub(super) name: String,
    pub(super) place: Place,
    pub(super) comments: Vec<String>,
    pub(super) parameters: Vec<Parameter>,
}

#[derive(Debug)]
pub(super) struct Item {
    pub(super) place: Place,
    pub(super) kind: ItemKind,
}

#[derive(Debug)]
pub(super) enum ItemKind {
    Text(String),
    Newline,
    Glue,
    Tag(Vec<Item>),
    /// An expression in braces.
    Print(Expr),
    Conditional(Conditional),
    Sequence(Sequence),
    Divert(DivertKind, Divert),
    /// `->->`, perhaps with another place to go on at.
    TunnelReturn(Option<Divert>),
    Assign {
        name: String,
        value: Expr,
        is_temp: bool,
    },
    /// A call on a `~` line.
    Run(Expr),
    Return(Option<Expr>),
    Choice(Box<Choice>),
    Gather {
        depth: usize,
        label: Option<String>,
    },
    Include(String),
    Comment(String),
}

#[derive(Debug)]
pub(super) struct Conditional {
    /// The value that each branch's test is compared with. Without one, the tests are conditions.
    pub(super) subject: Option<Expr>,
    pub(super) branches: Vec<Branch>,
}

impl Conditional {
    /// Whether it has more to it than one condition with an `else`, which is all that a span can have.
    pub(super) fn is_chain(&self) -> bool {
        self.subject.is_some() || self.branches.len() > 2
    }
}

#[derive(Debug)]
pub(super) struct Branch {
    pub(super) place: Place,
    /// `else` has none.
    pub(super) test: Option<Expr>,
    pub(super) items: Vec<Item>,
}

#[derive(Debug)]
pub(super) struct Sequence {
    pub(super) is_shuffled: bool,
    pub(super) ending: Ending,
    pub(super) elements: Vec<Vec<Item>>,
}

impl Sequence {
    /// Whether Urd has variants that play as it does, given an empty one for the time after it has given all.
    pub(super) fn has_variation(&self) -> bool {
        !self.is_shuffled || self.ending == Ending::Cycles
    }

    pub(super) fn variation(&self) -> Variation {
        match self.ending {
            _ if self.is_shuffled => Variation::Shuffle,
            Ending::Cycles => Variation::Cycle,
            Ending::Stops | Ending::GivesNothing => Variation::InOrder,
        }
    }
}

/// What a sequence does once all its elements have played.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    Stops,
    Cycles,
    GivesNothing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum DivertKind {
    Jump,
    Tunnel,
    Thread,
}

#[derive(Clone, Debug)]
pub(super) struct Divert {
    pub(super) path: Vec<String>,
    pub(super) arguments: Vec<Expr>,
}

/// `* (label) {condition} start [only in the menu] only afterwards`
#[derive(Debug, Default)]
pub(super) struct Choice {
    pub(super) depth: usize,
    pub(super) is_once: bool,
    pub(super) label: Option<String>,
    pub(super) conditions: Vec<Expr>,
    pub(super) start: Vec<Item>,
    pub(super) menu_only: Vec<Item>,
    /// This has the diverts of the choice's line too.
    pub(super) afterwards: Vec<Item>,
    /// It has no text, and is taken by itself if no other choice is left.
    pub(super) is_fallback: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Expr {
    Bool(bool),
    Int(i64),
    Float(f64),
    /// A string may have logic in it, as a line does.
    Text(std::rc::Rc<[Item]>),
    /// A variable, a count of visits, or an item of a list.
    Path(Vec<String>),
    /// `-> knot`
    Target(Vec<String>),
    /// `()` or `(a, b)`. One name in brackets is read as that name.
    List(Vec<Vec<String>>),
    Call(String, Vec<Expr>),
    Not(Box<Expr>),
    Negate(Box<Expr>),
    Binary(Infix, Box<Expr>, Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Infix {
    Plain(Operator),
    Has,
    HasNot,
    Intersect,
}

impl Item {
    /// How many markers a choice or a gather has.
    pub(super) fn depth(&self) -> Option<usize> {
        match &self.kind {
            ItemKind::Choice(choice) => Some(choice.depth),
            ItemKind::Gather { depth, .. } => Some(*depth),
            _ => None,
        }
    }

    pub(super) fn comment(&self) -> Option<&String> {
        if let ItemKind::Comment(words) = &self.kind { Some(words) } else { None }
    }

    /// The lists of items directly inside it.
    pub(super) fn inner(&self) -> Vec<&[Self]> {
        match &self.kind {
            ItemKind::Tag(items) => vec![items],
            ItemKind::Conditional(conditional) => {
                conditional.branches.iter().map(|branch| &branch.items[..]).collect()
            }
            ItemKind::Sequence(sequence) => sequence.elements.iter().map(Vec::as_slice).collect(),
            ItemKind::Choice(choice) => vec![&choice.start, &choice.menu_only, &choice.afterwards],
            _ => Vec::new(),
        }
    }

    /// Its own outermost expressions.
    pub(super) fn exprs(&self) -> Vec<&Expr> {
        match &self.kind {
            ItemKind::Print(expr)
            | ItemKind::Run(expr)
            | ItemKind::Return(Some(expr))
            | ItemKind::Assign { value: expr, .. } => vec![expr],
            ItemKind::Conditional(Conditional { subject, branches }) => {
                subject.iter().chain(branches.iter().flat_map(|branch| &branch.test)).collect()
            }
            ItemKind::Divert(_, divert) | ItemKind::TunnelReturn(Some(divert)) => {
                divert.arguments.iter().collect()
            }
            ItemKind::Choice(choice) => choice.conditions.iter().collect(),
            _ => Vec::new(),
        }
    }
}

impl Expr {
    /// Visits itself, and then its parts. It does not look into a string.
    pub(super) fn walk<'e>(&'e self, visit: &mut dyn FnMut(&'e Self)) {
        visit(self);
        match self {
            Self::Call(_, arguments) => {
                for argument in arguments {
                    argument.walk(visit);
                }
            }
            Self::Not(inner) | Self::Negate(inner) => inner.walk(visit),
            Self::Binary(_, left, right) => {
                left.walk(visit);
                right.walk(visit);
            }
            _ => {}
        }
    }
}

/// Visits each item at any depth, also inside strings.
pub(super) fn walk_items<'i>(items: &'i [Item], visit: &mut dyn FnMut(&'i Item)) {
    for item in items {
        visit(item);
        for expr in item.exprs() {
            expr.walk(&mut |part| {
                if let Expr::Text(inside) = part {
                    walk_items(inside, visit);
                }
            });
        }
        for inner in item.inner() {
            walk_items(inner, visit);
        }
    }
}

/// Visits each part of each expression in these items.
pub(super) fn walk_exprs<'i>(items: &'i [Item], visit: &mut dyn FnMut(&'i Expr)) {
    walk_items(items, &mut |item| {
        for expr in item.exprs() {
            expr.walk(visit);
        }
    });
}
