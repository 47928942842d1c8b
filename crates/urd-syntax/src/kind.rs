//! The kinds of token and node.

macro_rules! kinds {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u16)]
        pub enum SyntaxKind { $($(#[$doc])* $name,)* }

        const ALL: &[SyntaxKind] = &[$(SyntaxKind::$name,)*];
    };
}

kinds! {
    // Tokens.
    Space,
    Newline,
    Comment,
    Punctuation,
    /// What opens a line or a property: `#`, `==`, `*`, `?`, `>`, `!`, `~`, `---`.
    Marker,
    Arrow,
    /// The `\` that makes a line prose.
    Escape,
    /// `{#name}` at the end of a label.
    Tag,
    Operator,
    Keyword,
    /// A frontmatter key.
    Key,
    Name,
    TypeName,
    /// `@name`, with its `@`.
    Entity,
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

impl SyntaxKind {
    /// Tokens that are no part of a construct.
    pub(crate) fn is_blank(self) -> bool {
        matches!(self, Self::Space | Self::Newline | Self::Comment)
    }

    /// Tokens that only separate the others.
    pub(crate) fn is_trivia(self) -> bool {
        self.is_blank() || self == Self::Punctuation
    }

    /// Whether such a token also stores the one space after it, which makes a tree a quarter
    /// smaller. [`Token`](crate::Token) hides that space.
    pub(crate) fn takes_space(self) -> bool {
        use SyntaxKind::*;
        matches!(
            self,
            Punctuation | Marker | Arrow | Operator | Keyword | Key | Name | TypeName | Entity
        )
    }

    /// Nodes that are a part of a line.
    pub(crate) fn is_inline(self) -> bool {
        matches!(self, Self::TypeExpr | Self::Override | Self::List | Self::Selection)
    }

    pub fn opens_block(self) -> bool {
        matches!(self, Self::Location | Self::Sequence | Self::Phase | Self::Section)
    }

    #[inline]
    pub(crate) fn from_raw(raw: rowan::SyntaxKind) -> Self {
        ALL[usize::from(raw.0)]
    }

    pub(crate) fn raw(self) -> rowan::SyntaxKind {
        rowan::SyntaxKind(self as u16)
    }
}
