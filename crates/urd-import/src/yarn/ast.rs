//! A Yarn story as it is written.

use crate::{originals::Place, story::Operator};

#[derive(Debug, Default)]
pub(super) struct Node {
    pub(super) place: Place,
    pub(super) title: String,
    /// Its comments, and those of its headers that Urd has no place for.
    pub(super) comments: Vec<String>,
    pub(super) subtitle: Option<String>,
    /// It has `tracking: never`, so its count of visits stays 0.
    pub(super) is_untracked: bool,
    /// Each `when:` header. A node that has one belongs to the group of all nodes with its title.
    pub(super) when: Vec<Condition>,
    pub(super) body: Vec<Statement>,
}

/// `if x`, `once`, or `once if x`.
#[derive(Debug, Default)]
pub(super) struct Condition {
    pub(super) is_once: bool,
    pub(super) test: Option<Expr>,
}

#[derive(Debug)]
pub(super) struct Statement {
    pub(super) place: Place,
    pub(super) kind: Kind,
}

#[derive(Debug)]
pub(super) enum Kind {
    Line(Line),
    /// Lines that start with `->`.
    Options(Vec<Entry>),
    /// Lines that start with `=>`.
    LineGroup(Vec<Entry>),
    If(Vec<Clause>),
    /// Its clauses are what plays once, and perhaps what plays otherwise.
    Once(Vec<Clause>),
    Set(String, Expr),
    Declare {
        name: String,
        value: Expr,
        comments: Vec<String>,
    },
    Enum {
        name: String,
        cases: Vec<Case>,
    },
    Jump(Expr),
    Detour(Expr),
    Return,
    Stop,
    Call(Expr),
    /// A command for the game, as its words.
    Command(Vec<Vec<Part>>),
    Comment(String),
}

/// A case of an enum.
#[derive(Debug)]
pub(super) struct Case {
    pub(super) name: String,
    pub(super) value: Option<Expr>,
}

#[derive(Debug, Default)]
pub(super) struct Line {
    /// Its words still have their markup and their escapes.
    pub(super) parts: Vec<Part>,
    pub(super) condition: Condition,
    pub(super) tags: Vec<String>,
}

#[derive(Debug)]
pub(super) enum Part {
    Words(String),
    Value(Expr),
}

#[derive(Debug)]
pub(super) struct Entry {
    pub(super) place: Place,
    pub(super) comments: Vec<String>,
    pub(super) line: Line,
    pub(super) body: Vec<Statement>,
}

#[derive(Debug)]
pub(super) struct Clause {
    pub(super) place: Place,
    pub(super) test: Option<Expr>,
    pub(super) body: Vec<Statement>,
}

#[derive(Clone, Debug)]
pub(super) enum Expr {
    Bool(bool),
    Number(f64),
    Text(String),
    Variable(String),
    /// `Food.Apple`, or `.Apple` without the enum's name.
    Case(Option<String>, String),
    Call(String, Vec<Expr>),
    Not(Box<Expr>),
    Negate(Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    Xor(Box<Expr>, Box<Expr>),
}

impl Node {
    pub(super) fn is_in_group(&self) -> bool {
        !self.when.is_empty()
    }
}

impl Statement {
    /// The lists of statements directly inside it.
    pub(super) fn bodies(&self) -> Vec<&[Self]> {
        match &self.kind {
            Kind::Options(entries) | Kind::LineGroup(entries) => {
                entries.iter().map(|entry| &entry.body[..]).collect()
            }
            Kind::If(clauses) | Kind::Once(clauses) => {
                clauses.iter().map(|clause| &clause.body[..]).collect()
            }
            _ => Vec::new(),
        }
    }

    pub(super) fn has_options(&self) -> bool {
        matches!(self.kind, Kind::Options(_))
            || self.bodies().into_iter().flatten().any(Self::has_options)
    }
}

impl Expr {
    /// Yarn prefers the line whose condition has the most parts.
    pub(super) fn complexity(&self) -> usize {
        match self {
            Self::Binary(Operator::And | Operator::Or, left, right) | Self::Xor(left, right) => {
                left.complexity() + right.complexity()
            }
            Self::Not(inner) => inner.complexity(),
            _ => 1,
        }
    }

    /// Whether it has nothing but a literal. A variable that is declared with any other value is a smart variable.
    pub(super) fn is_constant(&self) -> bool {
        match self {
            Self::Negate(inner) => matches!(**inner, Self::Number(_)),
            other => {
                matches!(other, Self::Bool(_) | Self::Number(_) | Self::Text(_) | Self::Case(..))
            }
        }
    }
}

impl Condition {
    pub(super) fn complexity(&self) -> usize {
        usize::from(self.is_once) + self.test.as_ref().map_or(0, Expr::complexity)
    }
}

pub(super) fn walk<'s>(statements: &'s [Statement], visit: &mut dyn FnMut(&'s Statement)) {
    for statement in statements {
        visit(statement);
        for body in statement.bodies() {
            walk(body, visit);
        }
    }
}
