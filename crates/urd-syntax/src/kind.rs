//! The kinds of token and node.

macro_rules! kinds {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(u16)]
        pub enum SyntaxKind { $($(#[$doc])* $name,)* }

        pub(crate) const ALL: &[SyntaxKind] = &[$(SyntaxKind::$name,)*];
    };
}

kinds! {
    // Trivia.
    Space,
    Newline,
    Comment,
    Punctuation,

    /// What opens a line: `#`, `==`, `*`, `?`, `>`, `!`, `---`.
    Marker,
    /// `+` before a label.
    StickyMarker,
    /// `~`
    HiddenMarker,
    /// `~~`
    OwnerMarker,
    Arrow,
    /// The `\` that makes a line prose.
    Escape,

    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Assign,
    Plus,
    Minus,

    /// A word of the language whose place in its line says what it is.
    Keyword,
    AutoKw,
    DestroyKw,
    ExhaustedKw,
    /// `exit:`
    ExitKw,
    InKw,
    MoveKw,
    NotKw,
    RevealKw,

    /// A frontmatter key.
    Key,
    Name,
    PropertyName,
    TypeName,
    /// `@name`, with its `@`.
    Entity,
    /// `{#name}` at the end of a label.
    Tag,
    Number,
    Bool,
    Quoted,
    /// Prose, a label, a title or a bare value: one token however long.
    Text,
    /// The unread rest of a line that went wrong. May be empty.
    Error,

    // Nodes. One that stands for a line also holds the lines that are its children.
    Root,
    /// A line that fits no form.
    Stray,

    Import,
    World,
    Field,
    /// These two have no line of their own in a piece that goes on with the piece before it.
    Types,
    Entities,
    /// An unknown key, or a line in its block.
    Unknown,
    TypeDef,
    Property,
    TypeExpr,
    EntityDef,
    Override,
    List,

    /// A heading or section line with all lines up to the next, or the lines before the first.
    Block,
    Location,
    Sequence,
    Phase,
    Section,
    Prose,
    Speech,
    Direction,
    Blocked,
    Contents,
    Exit,
    Jump,
    Choice,
    Condition,
    AnyOf,
    Else,
    Effect,
    Rule,
    Actor,
    Select,
    /// A `selects …` at the end of an actor's line.
    Selection,
}

/// Urd, as rowan knows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Urd {}

impl rowan::Language for Urd {
    type Kind = SyntaxKind;

    #[inline]
    fn kind_from_raw(raw: rowan::SyntaxKind) -> SyntaxKind {
        ALL[usize::from(raw.0)]
    }

    #[inline]
    fn kind_to_raw(kind: SyntaxKind) -> rowan::SyntaxKind {
        rowan::SyntaxKind(kind as u16)
    }
}

impl SyntaxKind {
    /// Tokens that are no part of a construct.
    pub(crate) fn is_blank(self) -> bool {
        matches!(self, Self::Space | Self::Newline | Self::Comment)
    }

    /// Tokens that only separate the others.
    pub(crate) fn is_trivia(self) -> bool {
        self.is_blank() || self == Self::Punctuation
    }

    pub fn is_marker(self) -> bool {
        use SyntaxKind::*;
        matches!(self, Marker | StickyMarker | HiddenMarker | OwnerMarker | Arrow | Escape)
    }

    pub fn is_operator(self) -> bool {
        use SyntaxKind::*;
        matches!(
            self,
            Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual | Assign | Plus | Minus
        )
    }

    pub fn is_keyword(self) -> bool {
        use SyntaxKind::*;
        matches!(
            self,
            Keyword | AutoKw | DestroyKw | ExhaustedKw | ExitKw | InKw | MoveKw | NotKw | RevealKw
        )
    }

    /// Nodes that are a part of a line.
    pub(crate) fn is_inline(self) -> bool {
        matches!(self, Self::TypeExpr | Self::Override | Self::List | Self::Selection)
    }

    pub fn opens_block(self) -> bool {
        matches!(self, Self::Location | Self::Sequence | Self::Phase | Self::Section)
    }
}
