//! What lines and declarations say.

use crate::facts::{CompareOp, WriteOp};

/// What a line says, or what a declaration has beside its name.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum NodeData {
    /// What the narrator says.
    Prose(String),
    /// `@speaker: text`
    Speech {
        /// An entity.
        speaker: String,
        /// What the player reads.
        text: String,
    },
    /// `@actor text`
    Direction {
        /// An entity.
        actor: String,
        /// What follows its name.
        text: String,
    },
    /// `! text`
    Blocked(String),
    /// A `?` line.
    Condition(Test),
    /// `? any:`, or a line with `or`. One of the conditions of its [gate](super::Node::gate) must hold.
    AnyOf,
    /// Conditions with `and` between them, as one of the alternatives of an [`AnyOf`](Self::AnyOf).
    AllOf,
    /// In the gate of a choice, this holds the gate of an earlier branch of its chain, which must fail.
    Unless,
    /// In the gate of an owner that opens with alternatives, this says that one of its outermost branches must hold.
    AnyBranch,
    /// A branch, whose steps play if its gate holds.
    Branch,
    /// Its steps play if its gate holds, and none of the branches of its chain has played.
    ElseIf,
    /// Its steps play if none of the branches directly before it did.
    Else,
    /// `? one of:` with one line for each variant. One of its steps plays.
    OneOf,
    /// Any other variants, with their kind: `one of`, `in order`, `cycle`, `shuffle` or `once`. Each of its steps is a
    /// [`Branch`](Self::Branch), of which at most one plays. An [`Else`](Self::Else) after it plays if none does.
    Variants(&'static str),
    /// A `>` line, or an override of an entity.
    Effect(Change),
    /// `-> name`. What it [mentions](super::Node::mentions) leads to a section, an exit or `end`.
    Jump(String),
    /// `-> name ->`
    Call(String),
    /// `->->`
    Return,
    /// The declaration of a choice.
    Choice {
        /// The choice's ID, as the compiled world has it.
        id: String,
        /// What the player reads.
        label: String,
        /// Whether it can be picked again.
        sticky: bool,
    },
    /// The declaration of a section that starts with `==>`. One without a name goes by that mark.
    Gather,
    /// The declaration of a phase.
    Phase {
        /// Whether it moves on by itself.
        auto: bool,
    },
    /// The declaration of a rule.
    Rule {
        /// The trigger as the compiled world has it, such as `enter cellar`.
        trigger: String,
    },
    /// The declaration of a type.
    Type {
        /// Such as `portable`.
        traits: Vec<&'static str>,
    },
    /// The declaration of a property, of a variable, or of the parameter of a cue.
    Property {
        /// The type as the compiled world names it, such as `integer`.
        type_name: &'static str,
        /// The values of an enum.
        values: Vec<String>,
        /// The lowest and highest number.
        range: Option<(Operand, Operand)>,
        /// What an entity starts with, unless it has an override.
        default: Option<Operand>,
        /// `hidden` or `owner`.
        visibility: Option<&'static str>,
    },
}

/// What a condition tests.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Test {
    /// `x in place` compares the property `container`.
    Compare {
        /// An entity, `player`, `target` or a select variable. It is empty if the property is a variable.
        subject: String,
        /// The name of the property.
        property: String,
        /// How they are compared.
        operator: CompareOp,
        /// What it is compared with.
        operand: Operand,
    },
    /// A test of exhaustion. It has the section's name in its file, or `file/name` if it is typed so.
    Exhausted(String),
    /// `name.visits`, compared.
    Visits {
        /// A section, the tag of a choice, or `here`.
        name: String,
        /// How they are compared.
        operator: CompareOp,
        /// What it is compared with.
        operand: Operand,
    },
    /// A comparison whose left side is neither a property nor a count.
    Relation {
        /// The left side.
        left: Operand,
        /// How they are compared.
        operator: CompareOp,
        /// The right side.
        right: Operand,
    },
    /// A value by itself, which must be true.
    Flag(Operand),
    /// `not`
    Not(Box<Test>),
    /// Tests with `and` between them, in brackets.
    All(Vec<Test>),
    /// Tests with `or` between them, in brackets.
    Any(Vec<Test>),
}

/// What an effect does. Each subject is an entity, `player`, `target` or a select variable. It is empty if
/// the property is a variable.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Change {
    /// `subject.property = operand`, or with `+` or `-`
    Write {
        /// What has the property.
        subject: String,
        /// The name of the property.
        property: String,
        /// How it is changed.
        operator: WriteOp,
        /// What follows the operator.
        operand: Operand,
    },
    /// `move subject -> to`
    Move {
        /// What moves.
        subject: String,
        /// Where the subject is moved to.
        to: Operand,
    },
    /// `reveal subject.property`
    Reveal {
        /// What has the property.
        subject: String,
        /// The name of the property.
        property: String,
    },
    /// `destroy subject`
    Destroy(String),
    /// `name value, value`
    Cue {
        /// The name of the cue.
        name: String,
        /// The values that are written out, in order.
        values: Vec<Operand>,
    },
}

/// A value or a place.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Operand {
    /// `true` or `false`.
    Bool(bool),
    /// A whole number.
    Integer(i64),
    /// Any other number.
    Decimal(f64),
    /// Text, or a value of an enum.
    Text(String),
    /// An entity, `player`, `target` or a select variable.
    Entity(String),
    /// A location, by its ID.
    Location(String),
    /// The place where the player is.
    Here,
    /// `[a, b]`
    List(Vec<Operand>),
    /// `subject.property`
    Property {
        /// An entity, `player`, `target` or a select variable. It is empty if the property is a variable.
        subject: String,
        /// The name of the property.
        property: String,
    },
    /// `name.visits`, of a section, the tag of a choice, or `here`.
    Visits(String),
    /// `random(low, high)`
    Random(Box<[Operand; 2]>),
    /// Two or more terms, each with the sign before it. The first has [`WriteOp::Add`].
    Sum(Vec<(WriteOp, Operand)>),
    /// Two or more factors, each with the `*`, `/` or `%` before it. The first has `*`.
    Product(Vec<(&'static str, Operand)>),
    /// `-operand`
    Negative(Box<Operand>),
    /// A function such as `min`, with its values. `random` is one only if its ends are not written out.
    Function(&'static str, Vec<Operand>),
    /// The game's answer to a question, with the values that are written out.
    Question(String, Vec<Operand>),
    /// Whether a test holds.
    Truth(Box<Test>),
}
