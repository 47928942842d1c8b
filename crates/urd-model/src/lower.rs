//! Lowers the syntax tree of one piece to its blocks, and reports each error that the piece alone shows.

mod block;
mod choice;
mod doubts;
mod effects;
mod formula;
mod front;
mod gathers;
mod logic;
mod opening;
mod reindent;
mod rule;
mod runs;
mod shape;
mod spans;
mod text;
mod types;
mod variants;

use smol_str::SmolStr;
use urd_db::{Code, Diagnostic, Severity};
use urd_syntax::{
    ErrorKind, Parse, PieceKind, SyntaxError, SyntaxKind, TextRange, TextSize, Token,
};

pub use self::{choice::offer_tag, doubts::JumpWarning};
use crate::{
    blocks::{Block, Loc, Name, RefId, Reference, Role, RuleId, TextRole},
    slug::{normalize, slugify, with_accents},
};

/// What lowering gives beside the model. Ranges count from the start of the piece.
#[derive(Debug)]
pub struct Positioned {
    /// The source map, which has the range of each [`Loc`].
    pub(crate) ranges: Box<[TextRange]>,
    pub diagnostics: Vec<Diagnostic>,
    pub jump_warnings: Vec<JumpWarning>,
}

pub(crate) fn lower(kind: PieceKind, source: &str, parse: &Parse) -> (Vec<Block>, Positioned) {
    let diagnostics = parse.errors.iter().map(syntax_diagnostic).collect();
    // The first range is that of `Loc::default()`.
    let mut ranges = Vec::with_capacity(source.len() / 4);
    ranges.push(TextRange::default());
    let mut lowering = Lowering { source, diagnostics, ranges, ..Lowering::default() };
    if kind == PieceKind::Body {
        for node in parse.root().nodes() {
            lowering.block(node);
        }
    } else {
        lowering.frontmatter(parse.root());
    }
    let Lowering { blocks, ranges, diagnostics, jump_warnings, .. } = lowering;
    (blocks, Positioned { ranges: ranges.as_slice().into(), diagnostics, jump_warnings })
}

/// Lowers a line that stands in no source, such as one of a test. With it comes the range of each
/// [`Loc`]. An error is given as its message.
pub fn lower_line(line: &str) -> Result<(Block, Box<[TextRange]>), String> {
    let parse = urd_syntax::parse(PieceKind::Body, line);
    if let Some(error) = parse.errors.first() {
        return Err(error.message.clone());
    }
    let (mut blocks, positioned) = lower(PieceKind::Body, line, &parse);
    Ok((blocks.pop().unwrap_or_default(), positioned.ranges))
}

/// Lowers a text that stands in no source. With its block come the range of each [`Loc`], and its own place.
pub(crate) fn lower_text(
    text: &str,
    role: TextRole,
    target: Option<&Reference>,
) -> (Block, Box<[TextRange]>, Loc) {
    let mut lowering =
        Lowering { source: text, ranges: vec![TextRange::default()], ..Lowering::default() };
    lowering.target =
        target.map(|target| lowering.refer(target.name.clone(), TextRange::default(), target.role));
    let whole = TextRange::up_to(TextSize::of(text));
    let loc = lowering.loc(whole);
    lowering.block.fills = lowering.fills_apart(whole, loc, role);
    (lowering.block, lowering.ranges.into(), loc)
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
        ErrorKind::KeptAsText => Code::KeptAsText,
        ErrorKind::MergeConflict => Code::MergeConflict,
    };
    let mut diagnostic = Diagnostic {
        help: error.help.clone(),
        ..Diagnostic::new(code, error.range, &error.message)
    };
    for repair in &error.repairs {
        diagnostic = diagnostic.fix(repair.title, repair.range, &repair.text);
        // A line with a warning may be right as it is, and to make prose of a line only hides its fault.
        if code.severity() == Severity::Error && repair.title != urd_syntax::ESCAPE_FIX {
            diagnostic = diagnostic.certain();
        }
    }
    diagnostic
}

/// Offers to make prose of the line that starts with `marker` at `start`.
pub fn offer_escape(diagnostic: Diagnostic, start: TextSize, marker: &str) -> Diagnostic {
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
    /// The block that is being built.
    block: Block,
    /// The range of the current block. In an inner gather, it is that of the heading or section around it.
    outer_block: TextRange,
    /// The place of the current block among `blocks`.
    index: usize,
    /// The blocks so far, in source order. One that is being built is empty here.
    blocks: Vec<Block>,
    /// The inner gathers for which it is not yet known which gather comes next.
    open_gathers: Vec<usize>,
    ranges: Vec<TextRange>,
    diagnostics: Vec<Diagnostic>,
    jump_warnings: Vec<JumpWarning>,
    /// What `target` would stand for here.
    target: Option<RefId>,
    /// A `?` line of the block has an error, so a gate may lack what was meant for it.
    has_broken_test: bool,
    /// The select variable that is in reach here.
    selected: Option<(RuleId, SmolStr)>,
    /// The role of the text whose fills are being lowered.
    text_role: Option<TextRole>,
    /// The lines of a variant are being lowered.
    is_in_variant: bool,
}

impl Lowering<'_> {
    fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    #[inline]
    fn loc(&mut self, range: TextRange) -> Loc {
        self.ranges.push(range);
        Loc(self.ranges.len() as u32 - 1)
    }

    fn range(&self, loc: Loc) -> TextRange {
        self.ranges[loc.0 as usize]
    }

    fn name(&mut self, token: Token<'_>) -> Name {
        Name { text: name_text(token), loc: self.loc(token.range()) }
    }

    /// The ID that the next reference will get.
    fn next_reference(&self) -> RefId {
        RefId(self.block.references.len() as u32)
    }

    fn refer(&mut self, name: SmolStr, range: TextRange, role: Role) -> RefId {
        let id = self.next_reference();
        let loc = self.loc(range);
        self.block.references.push(Reference { name, loc, role });
        id
    }

    /// Adds a reference whose name is the token's own text.
    fn refer_to(&mut self, token: Token<'_>, role: Role) -> RefId {
        self.refer(name_text(token), token.range(), role)
    }

    /// Adds a reference to a heading, which goes by the slug of `text`.
    fn refer_by_slug(&mut self, text: &str, range: TextRange, role: Role) -> RefId {
        let id = self.refer(slugify(text), range, role);
        self.note_accents(id, text);
        id
    }

    fn note_new_form(&mut self, loc: Loc) {
        self.block.new_forms.push(loc);
    }

    fn note_accents(&mut self, id: RefId, text: &str) {
        if let Some(letters) = with_accents(text) {
            self.block.accented.push((id, letters));
        }
    }
}

#[inline]
fn name_text(token: Token<'_>) -> SmolStr {
    match token.kind() {
        SyntaxKind::Entity => normalize(&token.text()[1..]),
        SyntaxKind::Name
        | SyntaxKind::PropertyName
        | SyntaxKind::TypeName
        | SyntaxKind::CueName => normalize(token.text()),
        _ => token.text().into(),
    }
}

fn empty_id(what: &str, text: &str, range: TextRange) -> Diagnostic {
    Diagnostic::new(
        Code::EmptyId,
        range,
        format!("The {what} '{text}' has no letter or digit that an ID can be made from."),
    )
    .help("Add a word.")
}
