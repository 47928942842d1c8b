//! The kinds of fact.

use serde::Serialize;

use crate::span::Span;

/// A property, by the type that declares it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
pub struct PropertyKey {
    /// The type.
    pub entity_type: String,
    /// The property's name.
    pub property: String,
}

/// The innermost thing with an ID that a read or write stands in.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(tag = "kind", content = "id", rename_all = "lowercase")]
#[non_exhaustive]
pub enum FactSite {
    /// A choice, by its ID.
    Choice(String),
    /// An exit, by `location/name`.
    Exit(String),
    /// A rule, by its name.
    Rule(String),
    /// A section, by `file_stem/name`.
    Section(String),
    /// A phase, by `sequence/phase`.
    Phase(String),
    /// A location, by its ID.
    Location(String),
}

/// How a condition compares.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
pub enum CompareOp {
    /// `==`
    #[serde(rename = "==")]
    Eq,
    /// `!=`
    #[serde(rename = "!=")]
    Ne,
    /// `<`
    #[serde(rename = "<")]
    Lt,
    /// `>`
    #[serde(rename = ">")]
    Gt,
    /// `<=`
    #[serde(rename = "<=")]
    Le,
    /// `>=`
    #[serde(rename = ">=")]
    Ge,
}

/// How an effect changes a property.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
pub enum WriteOp {
    /// `=`
    #[serde(rename = "=")]
    Set,
    /// `+`
    #[serde(rename = "+")]
    Add,
    /// `-`
    #[serde(rename = "-")]
    Sub,
}

/// The kind of a value, by its property's type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum LiteralKind {
    /// `true` or `false`.
    Bool,
    /// Any number.
    Int,
    /// Text. In a read, also a list.
    Str,
    /// A value of an enum, or an entity.
    Ident,
}

/// A comparison of a property.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct PropertyRead {
    /// What it stands in.
    pub site: FactSite,
    /// The type that declares the property.
    pub entity_type: String,
    /// The property's name.
    pub property: String,
    /// How it is compared.
    pub operator: CompareOp,
    /// What it is compared with, as the compiled condition has it. A formula is as it is typed.
    pub value_literal: String,
    /// The kind of that value.
    pub value_kind: LiteralKind,
    /// The condition.
    pub span: Span,
}

impl PropertyRead {
    /// The property that is read.
    pub fn key(&self) -> PropertyKey {
        PropertyKey { entity_type: self.entity_type.clone(), property: self.property.clone() }
    }
}

/// A change to a property.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct PropertyWrite {
    /// What it stands in.
    pub site: FactSite,
    /// The type that declares the property.
    pub entity_type: String,
    /// The property's name.
    pub property: String,
    /// How it is changed.
    pub operator: WriteOp,
    /// The value after the operator. A formula is as it is typed.
    pub value_expr: String,
    /// The kind of that value. This is `None` for a list.
    pub value_kind: Option<LiteralKind>,
    /// The effect.
    pub span: Span,
}

impl PropertyWrite {
    /// The property that is written.
    pub fn key(&self) -> PropertyKey {
        PropertyKey { entity_type: self.entity_type.clone(), property: self.property.clone() }
    }
}

/// A use of a property's value that is no test of it: on the right of an operator, in a cue or in a text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct PropertyUse {
    /// What it stands in.
    pub site: FactSite,
    /// The property.
    #[serde(flatten)]
    pub key: PropertyKey,
    /// The property's name there.
    pub span: Span,
}

/// An effect that gives a cue.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct CueFact {
    /// What it stands in.
    pub site: FactSite,
    /// The cue's name.
    pub cue: String,
    /// The values that are written out, as they are typed.
    pub values: Vec<String>,
    /// The effect.
    pub span: Span,
}

/// An exit.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct ExitEdge {
    /// The ID of the location that has it.
    pub from_location: String,
    /// The ID of the location that it leads to.
    pub to_location: String,
    /// The name of the exit.
    pub exit_name: String,
    /// Whether it has any condition.
    pub is_conditional: bool,
    /// Indices into the reads.
    pub guard_reads: Vec<usize>,
    /// The lines of the exit.
    pub span: Span,
}

impl ExitEdge {
    /// `location/name`
    pub fn exit_id(&self) -> String {
        super::join_id(&self.from_location, &self.exit_name)
    }
}

/// A jump, or a call.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct JumpEdge {
    /// The ID of the section, phase or location that it stands in.
    pub from_section: String,
    /// Where the jump goes.
    pub target: JumpTarget,
    /// The jump.
    pub span: Span,
}

/// Where a jump goes.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(tag = "kind", content = "id", rename_all = "lowercase")]
pub enum JumpTarget {
    /// A section, by `file_stem/name`.
    Section(String),
    /// An exit, by `location/name`.
    Exit(String),
    /// `-> end`
    End,
}

/// A choice. Its lists leave out what its sub-choices hold.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct ChoiceFact {
    /// The ID of its section, phase or location.
    pub section: String,
    /// The choice's ID.
    pub choice_id: String,
    /// The choice's label.
    pub label: String,
    /// Whether it can be picked again.
    pub sticky: bool,
    /// Indices into the reads.
    pub condition_reads: Vec<usize>,
    /// Indices into the writes.
    pub effect_writes: Vec<usize>,
    /// Indices into the jumps.
    pub jump_indices: Vec<usize>,
    /// The lines of the choice.
    pub span: Span,
}

/// A rule.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct RuleFact {
    /// The rule's name.
    pub rule_id: String,
    /// Indices into the reads.
    pub condition_reads: Vec<usize>,
    /// Indices into the writes.
    pub effect_writes: Vec<usize>,
    /// The lines of the rule.
    pub span: Span,
}

impl CompareOp {
    pub(crate) fn of(op: urd_schema::CompareOp) -> Self {
        match op {
            urd_schema::CompareOp::Eq => Self::Eq,
            urd_schema::CompareOp::Ne => Self::Ne,
            urd_schema::CompareOp::Lt => Self::Lt,
            urd_schema::CompareOp::Gt => Self::Gt,
            urd_schema::CompareOp::Le => Self::Le,
            urd_schema::CompareOp::Ge => Self::Ge,
        }
    }
}

impl WriteOp {
    pub(crate) fn of(op: urd_schema::WriteOp) -> Self {
        match op {
            urd_schema::WriteOp::Set => Self::Set,
            urd_schema::WriteOp::Add => Self::Add,
            urd_schema::WriteOp::Sub => Self::Sub,
        }
    }
}
