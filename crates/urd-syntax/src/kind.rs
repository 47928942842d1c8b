//! The kinds of token and node.

macro_rules! kinds {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(u16)]
        pub enum SyntaxKind { $($(#[$doc])* $name,)* }

        const ALL: &[SyntaxKind] = &[$(SyntaxKind::$name,)*];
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
    /// The `\` that makes a line prose, or makes text of a span or a `<>`.
    Escape,
    /// `<>`
    Join,

    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Assign,
    Plus,
    Minus,
    Star,
    Slash,
    Percent,

    /// A word of the language whose place in its line says what it is.
    Keyword,
    AndKw,
    AutoKw,
    DestroyKw,
    ElseKw,
    ExhaustedKw,
    /// `[hosted]`, after the name of a section or a variable.
    HostedKw,
    /// `[joins]`, after the name of a variable.
    JoinsKw,
    /// `exit:`
    ExitKw,
    IfKw,
    InKw,
    MoveKw,
    NotKw,
    OrKw,
    RevealKw,

    /// A frontmatter key.
    Key,
    Name,
    PropertyName,
    TypeName,
    CueName,
    FunctionName,
    /// `@name`, with its `@`.
    Entity,
    /// `{#name}` at the end of a label.
    Tag,
    /// What stands in the brackets after a speaker.
    Manner,
    Number,
    Bool,
    Quoted,
    /// Prose, a label, a title or a bare value. It is one token however long, unless a brace cuts it.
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
    /// `types:`. Like the next two kinds, it has no line of its own in a piece that goes on with the piece before
    /// it.
    Types,
    Entities,
    Variables,
    Cues,
    /// An unknown key, or a line in its block.
    Unknown,
    TypeDef,
    CueDef,
    Property,
    VariableDef,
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
    /// `==>`. Inside a choice, the lines that it lasts for are its children.
    Gather,
    Prose,
    Speech,
    Direction,
    Blocked,
    /// A text or a manner that has more than words in it. It holds its words as tokens, and each span as a node.
    Template,
    /// `{@subject}` or `{@subject.property}`
    Fill,
    /// `{gold * 2}`
    ValueSpan,
    /// `\{gold}`
    EscapedValue,
    /// `{? met: Hello again | Hello}`
    IfSpan,
    /// `{mood is wary: frowns | warm: smiles}`
    SelectSpan,
    /// `{cycle: Tick | Tock}`
    VariantSpan,
    /// `{> pause 0.5}`
    CueSpan,
    /// The cues after the tag of a label.
    TrailingCues,
    /// A part of a select span, with the value that it is for.
    Case,
    /// One of the texts that a span picks from. It is like a template.
    Part,
    Contents,
    Exit,
    Jump,
    /// `-> name ->`
    Call,
    /// `->->`
    Return,
    Choice,
    Condition,
    /// `and` or `or`, with the condition after it.
    Clause,
    AnyOf,
    /// `? one of:`, `? in order:`, `? cycle:` or `? shuffle:`
    Variants,
    Once,
    Else,
    Effect,
    /// A value of a cue.
    Argument,
    /// A whole expression. It holds one token, or one node of the kinds that follow.
    Formula,
    OrExpr,
    AndExpr,
    NotExpr,
    Comparison,
    Sum,
    Product,
    Negative,
    Brackets,
    FunctionCall,
    /// `name(value, …)`, which asks the game.
    Question,
    /// `subject.property`
    PathExpr,
    Rule,
    Actor,
    Select,
    /// A `selects …` at the end of an actor's line.
    Selection,
}

/// Whether a token's text ends with the one space that follows it in the source.
///
/// As tokens of their own, such spaces would be a third of all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Spacing {
    Bare,
    Spaced,
}

impl SyntaxKind {
    #[inline]
    pub(crate) fn to_raw(self, spacing: Spacing) -> rowan::SyntaxKind {
        rowan::SyntaxKind(2 * self as u16 + spacing as u16)
    }

    #[inline]
    pub(crate) fn from_raw(raw: rowan::SyntaxKind) -> (Self, Spacing) {
        let spacing = if raw.0.is_multiple_of(2) { Spacing::Bare } else { Spacing::Spaced };
        (ALL[usize::from(raw.0 / 2)], spacing)
    }
}

impl SyntaxKind {
    /// Every kind, for tests that must leave none out.
    pub fn all() -> impl Iterator<Item = Self> {
        ALL.iter().copied()
    }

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
        matches!(self, Marker | StickyMarker | HiddenMarker | OwnerMarker | Arrow | Escape | Join)
    }

    pub fn is_operator(self) -> bool {
        use SyntaxKind::*;
        matches!(
            self,
            Equal
                | NotEqual
                | Less
                | LessEqual
                | Greater
                | GreaterEqual
                | Assign
                | Plus
                | Minus
                | Star
                | Slash
                | Percent
        )
    }

    pub fn is_keyword(self) -> bool {
        use SyntaxKind::*;
        matches!(
            self,
            Keyword
                | AndKw
                | AutoKw
                | HostedKw
                | JoinsKw
                | DestroyKw
                | ElseKw
                | ExhaustedKw
                | ExitKw
                | IfKw
                | InKw
                | MoveKw
                | NotKw
                | OrKw
                | FunctionName
                | RevealKw
        )
    }

    /// Nodes that stand in braces in a text.
    pub fn is_span(self) -> bool {
        (Self::Fill..=Self::CueSpan).contains(&self)
    }

    /// Nodes that are a part of a line.
    pub(crate) fn is_inline(self) -> bool {
        use SyntaxKind::*;
        matches!(self, TypeExpr | Override | List | Clause | Argument | Selection)
            || (Template..=Part).contains(&self)
            || (Formula..=PathExpr).contains(&self)
    }

    /// Lines with text for the player.
    pub(crate) fn has_text(self) -> bool {
        use SyntaxKind::*;
        matches!(self, Location | Sequence | Phase | Prose | Speech | Direction | Blocked | Choice)
    }

    /// Whether a line of this kind starts a block. A gather does so only outside all choices.
    pub fn opens_block(self) -> bool {
        matches!(self, Self::Location | Self::Sequence | Self::Phase | Self::Section | Self::Gather)
    }
}
