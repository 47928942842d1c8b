//! Values that are written out, and the names of properties.

use smol_str::SmolStr;
use urd_schema::Number;

use super::{Loc, RefId, Role};

/// `subject.property`, or a variable. The one reference of a variable is both its subject and its property.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Access {
    pub subject: RefId,
    /// This is `None` if the property is `container`.
    pub property: Option<RefId>,
}

impl Access {
    pub fn of_variable(name: RefId) -> Self {
        Self { subject: name, property: Some(name) }
    }

    #[inline]
    pub fn is_variable(self) -> bool {
        self.property == Some(self.subject)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Value {
    pub kind: ValueKind,
    /// The value as it is typed, without quotes, escapes or `@`. It is empty for a list.
    pub text: SmolStr,
    /// The bare words `player` and `target`, and a rule's variable, name an entity if they are given to a ref.
    /// This says which. For any other type they are text, and so they are no [`Reference`](super::Reference).
    pub subject: Option<Role>,
    /// A bare word may name a variable. If it does, [settling](crate::settle) makes a property of the value.
    pub variable: Option<RefId>,
    pub loc: Loc,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ValueKind {
    Bool(bool),
    Number(Number),
    Bare,
    Quoted,
    Entity(RefId),
    List(Box<[Value]>),
}

impl Value {
    pub fn bare(text: &str, loc: Loc) -> Self {
        Self { kind: ValueKind::Bare, text: text.into(), subject: None, variable: None, loc }
    }

    /// Whether it is text, in quotes or not.
    pub fn is_text(&self) -> bool {
        matches!(self.kind, ValueKind::Bare | ValueKind::Quoted)
    }

    /// Whether it is typed as a number, which may be too long to be one.
    pub fn is_digits(&self) -> bool {
        self.number().is_some()
            || (self.kind == ValueKind::Bare
                && self.text.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit()))
    }

    /// Whether this is the word that leaves a `ref` unset.
    pub fn is_null(&self) -> bool {
        self.kind == ValueKind::Bare && self.text == "null"
    }

    /// Whether, as the value of a ref, it stands for different entities at different times.
    pub fn varies(&self) -> bool {
        matches!(self.subject, Some(Role::Target(_) | Role::Selected(_)))
    }

    pub fn number(&self) -> Option<Number> {
        if let ValueKind::Number(number) = self.kind { Some(number) } else { None }
    }

    pub fn items(&self) -> Option<&[Self]> {
        if let ValueKind::List(items) = &self.kind { Some(items) } else { None }
    }
}
