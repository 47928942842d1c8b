//! The lines of a frontmatter.

use super::{Line, Value, views};
use crate::{SyntaxKind, Token};

views! {
    /// `key: value`
    Field,
    /// The declaration of a type or a cue.
    TypeDef,
    PropertyDef,
    /// `name`, `name(value, …)` or `list(type)`
    TypeExpr,
    EntityDef,
    /// `property: value`, in an entity's braces
    Override,
}

pub enum FrontLine<'a, 't> {
    Import(Field<'a, 't>),
    /// `world:`, with the world's name as its value, or with fields as its children.
    World(Field<'a, 't>),
    Field(Field<'a, 't>),
    Unknown(Field<'a, 't>),
    /// `types:`, `variables:` or `cues:`
    Types,
    /// `entities:`, with the entity on this very line if that has lost its indentation.
    Entities(Option<EntityDef<'a, 't>>),
    TypeDef(TypeDef<'a, 't>),
    CueDef(TypeDef<'a, 't>),
    PropertyDef(PropertyDef<'a, 't>),
    /// It may have a first value in place of a type.
    VariableDef(PropertyDef<'a, 't>),
    EntityDef(EntityDef<'a, 't>),
    /// A fence, or a damaged line that fits no form.
    Stray,
}

impl<'t> Line<'t> {
    pub fn in_frontmatter(&self) -> FrontLine<'_, 't> {
        match self.kind() {
            SyntaxKind::Import => FrontLine::Import(Field(self)),
            SyntaxKind::World => FrontLine::World(Field(self)),
            SyntaxKind::Field => FrontLine::Field(Field(self)),
            SyntaxKind::Unknown => FrontLine::Unknown(Field(self)),
            SyntaxKind::Types | SyntaxKind::Variables | SyntaxKind::Cues => FrontLine::Types,
            SyntaxKind::Entities => {
                FrontLine::Entities(self.token(SyntaxKind::Entity).map(|_| EntityDef(self)))
            }
            SyntaxKind::TypeDef => FrontLine::TypeDef(TypeDef(self)),
            SyntaxKind::CueDef => FrontLine::CueDef(TypeDef(self)),
            SyntaxKind::Property => FrontLine::PropertyDef(PropertyDef(self)),
            SyntaxKind::VariableDef => FrontLine::VariableDef(PropertyDef(self)),
            SyntaxKind::EntityDef => FrontLine::EntityDef(EntityDef(self)),
            _ => FrontLine::Stray,
        }
    }

    /// Views a line from [`PropertyDef::ty`], [`TypeDef::result`] or [`TypeExpr::element`] as a type.
    pub fn as_type(&self) -> TypeExpr<'_, 't> {
        TypeExpr(self)
    }

    /// Views a line from [`EntityDef::overrides`] as an override.
    pub fn as_override(&self) -> Override<'_, 't> {
        Override(self)
    }
}

impl<'t> Field<'_, 't> {
    pub fn key(&self) -> Option<Token<'t>> {
        self.token(SyntaxKind::Key)
    }

    pub fn value(&self) -> Option<Token<'t>> {
        self.find(|kind| matches!(kind, SyntaxKind::Text | SyntaxKind::Quoted))
    }
}

impl<'t> TypeDef<'_, 't> {
    pub fn name(&self) -> Option<Token<'t>> {
        self.find(|kind| matches!(kind, SyntaxKind::TypeName | SyntaxKind::CueName))
    }

    pub fn traits(&self) -> impl Iterator<Item = Token<'t>> {
        self.all(SyntaxKind::Keyword)
    }

    /// The type of a question's answer.
    pub fn result(&self) -> Option<Line<'t>> {
        self.inner(SyntaxKind::TypeExpr).next().map(Line::new)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visibility {
    Visible,
    Hidden,
    Owner,
}

impl Visibility {
    /// The visibility as the output spells it. A visible property has no word for that.
    pub fn name(self) -> Option<&'static str> {
        match self {
            Self::Visible => None,
            Self::Hidden => Some("hidden"),
            Self::Owner => Some("owner"),
        }
    }
}

impl<'t> PropertyDef<'_, 't> {
    pub fn visibility(&self) -> Visibility {
        match self.find(SyntaxKind::is_marker).map(Token::kind) {
            Some(SyntaxKind::OwnerMarker) => Visibility::Owner,
            Some(_) => Visibility::Hidden,
            None => Visibility::Visible,
        }
    }

    pub fn ty(&self) -> Option<Line<'t>> {
        self.inner(SyntaxKind::TypeExpr).next().map(Line::new)
    }

    /// Whether it declares a variable that is marked `[joins]`.
    pub fn joins_lines(&self) -> bool {
        self.token(SyntaxKind::JoinsKw).is_some()
    }

    pub fn default(&self) -> Option<Value<'t>> {
        let before = match self.ty() {
            Some(_) => SyntaxKind::Assign,
            None if self.is_hosted() => SyntaxKind::HostedKw,
            None if self.joins_lines() => SyntaxKind::JoinsKw,
            None => SyntaxKind::PropertyName,
        };
        self.value_after(|kind| kind == before)
    }
}

impl<'t> TypeExpr<'_, 't> {
    pub fn keyword(&self) -> Option<Token<'t>> {
        self.token(SyntaxKind::Keyword)
    }

    pub fn arguments(&self) -> &[Token<'t>] {
        self.after(|kind| kind == SyntaxKind::Keyword)
    }

    pub fn element(&self) -> Option<Line<'t>> {
        self.inner(SyntaxKind::TypeExpr).next().map(Line::new)
    }
}

impl<'t> EntityDef<'_, 't> {
    /// The entity's name, with its `@` unless the lack of that is the line's error.
    pub fn name(&self) -> Option<Token<'t>> {
        self.subject()
    }

    /// An entity may have none.
    pub fn ty(&self) -> Option<Token<'t>> {
        self.token(SyntaxKind::TypeName)
    }

    pub fn overrides(&self) -> impl Iterator<Item = Line<'t>> + use<'t> {
        self.inner(SyntaxKind::Override).map(Line::new)
    }
}

impl<'t> Override<'_, 't> {
    pub fn value(&self) -> Option<Value<'t>> {
        self.value_after(|kind| kind == SyntaxKind::PropertyName)
    }
}
