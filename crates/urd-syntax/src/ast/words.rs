//! Views of what a player reads: the words of a line, a manner or a label.

use std::borrow::Cow;

use rowan::{TextRange, TextSize};
use urd_schema::VariantKind;

use super::{Formula, Line, Operand, Value};
use crate::{Element, Node, Parse, SyntaxKind, Token};

#[derive(Clone, Copy)]
pub enum Words<'t> {
    Plain(Token<'t>),
    /// It may have more than words. A part of a span is always of this kind.
    Template(Node<'t>),
}

/// A part of a text that is more than words.
pub struct Span<'t> {
    pub range: TextRange,
    pub kind: SpanKind<'t>,
}

pub enum SpanKind<'t> {
    /// `{@subject}` or `{@subject.property}`. The subject has its `@`.
    Fill {
        subject: Token<'t>,
        property: Option<Token<'t>>,
    },
    Value(Formula<'t>),
    /// A `\` before what would be a value. The range is that of the `\`.
    EscapedValue(Formula<'t>),
    /// A `\` before what would be any other span, or a join.
    Escape,
    /// `<>`
    Join,
    If {
        test: Formula<'t>,
        parts: Vec<Words<'t>>,
    },
    Select {
        value: Formula<'t>,
        cases: Vec<(Value<'t>, Words<'t>)>,
    },
    Variants {
        kind: VariantKind,
        parts: Vec<Words<'t>>,
    },
    /// It can be viewed as a [`Cue`](super::Cue).
    Cue(Box<Line<'t>>),
}

impl<'t> Words<'t> {
    /// The view of what [`parse_text`](crate::parse_text) gives, for a text that starts at `start`.
    pub fn of(parse: &'t Parse, start: TextSize) -> Self {
        let root = parse.root_at(start);
        Self::Template(root.nodes().next().unwrap_or(root))
    }

    #[inline]
    pub fn range(self) -> TextRange {
        match self {
            Self::Plain(token) => token.range(),
            Self::Template(node) => node.range(),
        }
    }

    /// Its outermost spans, in order. All between them is words.
    #[inline]
    pub fn spans(self) -> impl Iterator<Item = Span<'t>> {
        let template = if let Self::Template(node) = self { Some(node) } else { None };
        template.into_iter().flat_map(Node::elements).filter_map(Span::of)
    }
}

impl<'t> Span<'t> {
    fn of(element: Element<'t>) -> Option<Self> {
        let node = match element {
            Element::Node(node) => node,
            Element::Token(token) => {
                let kind = match token.kind() {
                    SyntaxKind::Join => SpanKind::Join,
                    SyntaxKind::Escape => SpanKind::Escape,
                    _ => return None,
                };
                return Some(Self { range: token.range(), kind });
            }
        };
        let formula = |holder: Node<'t>| holder.nodes().next().map(Formula);
        let parts = || {
            node.nodes()
                .filter(|part| part.kind() == SyntaxKind::Part)
                .map(Words::Template)
                .collect()
        };
        let kind = match node.kind() {
            SyntaxKind::Fill => {
                let mut names = node.tokens();
                SpanKind::Fill { subject: names.next()?, property: names.next() }
            }
            SyntaxKind::EscapedValue => {
                let kind = SpanKind::EscapedValue(formula(node.nodes().next()?)?);
                return Some(Self { range: TextRange::at(node.start(), 1.into()), kind });
            }
            SyntaxKind::ValueSpan => SpanKind::Value(formula(node)?),
            SyntaxKind::IfSpan => SpanKind::If { test: formula(node)?, parts: parts() },
            SyntaxKind::SelectSpan => {
                let cases = node.nodes().skip(1).map(case).collect::<Option<_>>()?;
                SpanKind::Select { value: formula(node)?, cases }
            }
            SyntaxKind::VariantSpan => {
                SpanKind::Variants { kind: variant_kind(node.tokens().next()?)?, parts: parts() }
            }
            SyntaxKind::CueSpan => SpanKind::Cue(Box::new(Line::new(node))),
            _ => return None,
        };
        Some(Self { range: node.range(), kind })
    }
}

fn case(node: Node<'_>) -> Option<(Value<'_>, Words<'_>)> {
    let mut parts = node.parts();
    let Operand::Value(key) = Operand::of(parts.next()?) else { return None };
    Some((key, Words::Template(parts.next()?.into_node()?)))
}

/// The kind of variants whose name starts as this keyword does.
pub(super) fn variant_kind(keyword: Token<'_>) -> Option<VariantKind> {
    let first_word = |text: &str| crate::names::word(text).to_owned();
    VariantKind::ALL.into_iter().find(|kind| first_word(kind.name()) == first_word(keyword.text()))
}

impl<'t> Line<'t> {
    /// The line's words if `kind` is `Text`, and its manner if that is `Manner`.
    #[inline]
    pub(super) fn text_of_kind(&self, kind: SyntaxKind) -> Option<Words<'t>> {
        match self.token(kind) {
            Some(token) => Some(Words::Plain(token)),
            None if self.has_inner => {
                self.template(kind == SyntaxKind::Manner).map(Words::Template)
            }
            None => None,
        }
    }

    /// A manner is told from the words of a speech by the bracket that follows it.
    #[cold]
    fn template(&self, is_manner: bool) -> Option<Node<'t>> {
        let last_punctuation = self.node.line().filter_map(Element::into_token);
        let last_punctuation =
            last_punctuation.filter(|token| token.kind() == SyntaxKind::Punctuation).last();
        let is_in_brackets = |template: &Node<'t>| {
            last_punctuation.is_some_and(|token| template.start() < token.start())
        };
        self.inner(SyntaxKind::Template).find(|template| is_in_brackets(template) == is_manner)
    }
}

/// What the player reads of the [words](super::Text::words) of a line.
#[inline]
pub fn prose(words: &str) -> Cow<'_, str> {
    unescaped(words, &["\\//", "\\{@"])
}

/// What the player reads of a [label](super::Choice::label).
#[inline]
pub fn label(words: &str) -> Cow<'_, str> {
    unescaped(words, &["\\//", "\\->", "\\{@"])
}

/// What the player reads of words that stand between quotes, as the value of a cue.
pub fn quoted_words(words: &str) -> Cow<'_, str> {
    unescaped(words, &["\\\\", "\\\"", "\\'", "\\{@"])
}

/// Takes out the escapes that words have only inside a span.
pub fn span_words(words: &str) -> Cow<'_, str> {
    unescaped(words, &["\\|", "\\{", "\\}", "\\ "])
}

/// Drops the `\` that each of these escapes starts with.
fn unescaped<'a>(words: &'a str, escapes: &[&str]) -> Cow<'a, str> {
    if memchr::memchr(b'\\', words.as_bytes()).is_none() {
        return words.into();
    }
    let mut text = String::with_capacity(words.len());
    let mut rest = words;
    while let Some(at) = rest.find('\\') {
        let escape = escapes.iter().find(|escape| rest[at..].starts_with(**escape));
        text.push_str(&rest[..at]);
        text.push_str(escape.map_or("\\", |escape| &escape[1..]));
        rest = &rest[at + escape.map_or(1, |escape| escape.len())..];
    }
    (text + rest).into()
}
