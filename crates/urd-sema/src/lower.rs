//! From the syntax tree of one piece to its blocks, with each error that the piece alone shows.

mod block;
mod choice;
mod front;
mod logic;
mod opening;
mod rule;
mod runs;
mod shape;
mod types;

use std::sync::Arc;

use smallvec::SmallVec;
use smol_str::SmolStr;
use urd_db::{Code, Diagnostic};
use urd_syntax::{
    Element, ErrorKind, Node, Parse, PieceKind, SyntaxError, SyntaxKind, TextRange, TextSize, Token,
};

pub(crate) use self::choice::offer_tag;
use crate::{
    ast::{Block, Frontmatter, Name, RefId, Reference, Role, RuleId},
    slug::{normalize, slugify, with_accents},
};

#[derive(Debug)]
pub(crate) struct Lowered {
    pub(crate) front: Option<Arc<Frontmatter>>,
    pub(crate) blocks: Vec<Arc<Block>>,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

pub(crate) fn lower(kind: PieceKind, source: &str, parse: &Parse) -> Lowered {
    let diagnostics = parse.errors.iter().map(syntax_diagnostic).collect();
    let mut lowering = Lowering { source, diagnostics, ..Lowering::default() };
    let front = match kind {
        PieceKind::Frontmatter => Some(Arc::new(lowering.frontmatter(parse.root()))),
        PieceKind::Unclosed => Some(Arc::default()),
        PieceKind::Body => None,
    };
    let blocks = match front {
        Some(_) => vec![Arc::new(Block { range: parse.root().range(), ..lowering.block })],
        None => parse.root().nodes().map(|node| Arc::new(lowering.block(node))).collect(),
    };
    Lowered { front, blocks, diagnostics: lowering.diagnostics }
}

fn syntax_diagnostic(error: &SyntaxError) -> Diagnostic {
    let code = match error.kind {
        ErrorKind::UnclosedFrontmatter => Code::UnclosedFrontmatter,
        ErrorKind::Tab => Code::Tab,
        ErrorKind::TooDeep => Code::FrontmatterTooDeep,
        ErrorKind::YamlAnchor => Code::YamlAnchor,
        ErrorKind::YamlAlias => Code::YamlAlias,
        ErrorKind::YamlMergeKey => Code::YamlMergeKey,
        ErrorKind::YamlTag => Code::YamlTag,
        ErrorKind::YamlList => Code::YamlList,
        ErrorKind::FrontmatterLine => Code::FrontmatterLine,
        ErrorKind::BodyLine => Code::BodyLine,
        ErrorKind::Lookalike => Code::Lookalike,
        ErrorKind::MergeConflict => Code::MergeConflict,
    };
    let diagnostic = Diagnostic {
        help: error.help.clone(),
        ..Diagnostic::new(code, error.range, &error.message)
    };
    error
        .repairs
        .iter()
        .fold(diagnostic, |it, repair| it.fix(repair.title, repair.range, &repair.text))
}

/// Offers to make prose of the line that starts with `marker` at `start`.
pub(crate) fn offer_escape(diagnostic: Diagnostic, start: TextSize, marker: &str) -> Diagnostic {
    diagnostic.help(urd_syntax::escape_help(marker)).fix(
        urd_syntax::ESCAPE_FIX,
        TextRange::empty(start),
        "\\",
    )
}

#[derive(Default)]
struct Lowering<'t> {
    /// The text of the piece.
    source: &'t str,
    /// The one being built.
    block: Block,
    diagnostics: Vec<Diagnostic>,
    /// What `target` would stand for here.
    target: Option<RefId>,
    /// A `?` line of the block has an error, so a gate may lack what was meant for it.
    has_broken_test: bool,
    /// The select variable that is in reach here.
    variable: Option<(RuleId, SmolStr)>,
}

impl Lowering<'_> {
    fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    fn refer(&mut self, name: SmolStr, range: TextRange, role: Role) -> RefId {
        self.block.references.push(Reference { name, range, role });
        RefId(self.block.references.len() as u32 - 1)
    }

    /// A reference by the token's own text.
    fn refer_to(&mut self, token: Token<'_>, role: Role) -> RefId {
        let Name { text, range } = name(token);
        self.refer(text, range, role)
    }

    /// A reference to a heading, which goes by the slug of `text`.
    fn refer_by_slug(&mut self, text: &str, range: TextRange, role: Role) -> RefId {
        let id = self.refer(slugify(text), range, role);
        self.note_accents(id, text);
        id
    }

    fn note_accents(&mut self, id: RefId, text: &str) {
        self.block.accented.extend(with_accents(text).map(|letters| (id, letters)));
    }
}

#[inline]
fn name(token: Token<'_>) -> Name {
    let text = token.text();
    let range = TextRange::at(token.start(), TextSize::of(text));
    let text = match token.kind() {
        SyntaxKind::Entity => normalize(&text[1..]),
        SyntaxKind::Name | SyntaxKind::TypeName => normalize(text),
        _ => text.into(),
    };
    Name { text, range }
}

/// A node's own line, read once.
struct Line<'t> {
    node: Node<'t>,
    /// Without trivia, and without an error token.
    tokens: SmallVec<[Token<'t>; 6]>,
    /// Without indentation and comment.
    range: TextRange,
    damaged: bool,
}

impl<'t> Line<'t> {
    #[inline]
    fn new(node: Node<'t>) -> Self {
        let (mut tokens, mut damaged) = (SmallVec::new(), false);
        let range = node.scan_line(|token| match token.kind() {
            SyntaxKind::Error => damaged = true,
            _ => tokens.push(token),
        });
        Self { node, tokens, range, damaged }
    }

    fn token(&self, kind: SyntaxKind) -> Option<Token<'t>> {
        self.tokens.iter().copied().find(|token| token.kind() == kind)
    }

    /// The nodes inside the line.
    fn inner(&self) -> impl Iterator<Item = Node<'t>> + use<'t> {
        self.node.line().filter_map(Element::into_node)
    }

    /// The line with all of its child lines.
    fn extent(&self) -> TextRange {
        TextRange::new(self.range.start(), self.node.content_end().max(self.range.end()))
    }
}
