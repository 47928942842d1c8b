//! Diagnostics of whole-world checks. They hold no positions, so typing does not disturb them.

use urd_db::{
    Action, Code, Db, Diagnostic, Fix, Piece, Related, SourceFile, WorldId, fs::ReadError,
};
use urd_model::{
    BlockId, ChoiceId, ExitRef, Frontmatter, Loc, PieceSource, Site, front_pieces, offer_tag,
};
use urd_syntax::{TextRange, TextSize};

/// More related places than this are only counted.
const MAX_RELATED: usize = 5;

/// A place in a world, which stays the same when lines move.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Anchor {
    pub file: SourceFile,
    pub(crate) spot: Spot,
}

/// A place in a file, by kind, name and ordinal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Spot {
    /// The first bad byte of a file that cannot be read, or else its start.
    Problem,
    /// An `import:` line, counted through the whole frontmatter.
    Import(usize),
    /// A world field, counted through the whole frontmatter.
    Field(usize),
    Declared(Site),
    Head(BlockId),
    Exit(ExitRef),
    /// The `container` override of the entity with this ordinal in the piece.
    Container(Piece, usize),
    Choice(BlockId, ChoiceId),
    Listed(BlockId, usize),
    At(Piece, Loc),
}

impl Spot {
    pub fn in_file(self, file: SourceFile) -> Anchor {
        Anchor { file, spot: self }
    }
}

/// A part of a message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Phrase {
    Text(String),
    /// `path:line`
    Line(Anchor),
    /// The source text there.
    Quote(Anchor),
}

impl<S: Into<String>> From<S> for Phrase {
    fn from(text: S) -> Self {
        Self::Text(text.into())
    }
}

/// A diagnostic whose places are anchors. [`Finding::locate`] gives it its ranges.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub(crate) code: Code,
    pub at: Anchor,
    message: Vec<Phrase>,
    help: Option<String>,
    suggestion: Option<String>,
    related: Vec<(Anchor, String)>,
    fixes: Vec<Fix>,
}

impl Finding {
    pub fn new(code: Code, at: Anchor, message: impl Into<Phrase>) -> Self {
        Self {
            code,
            at,
            message: vec![message.into()],
            help: None,
            suggestion: None,
            related: Vec::new(),
            fixes: Vec::new(),
        }
    }

    /// Adds a part to the end of the message.
    pub fn and(mut self, phrase: impl Into<Phrase>) -> Self {
        self.message.push(phrase.into());
        self
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub(crate) fn did_you_mean(self, name: Option<impl Into<String>>) -> Self {
        Self { suggestion: name.map(Into::into), ..self }
    }

    /// Adds a fix. Its `action` must hold no range.
    pub fn offer(mut self, title: String, action: Action) -> Self {
        self.fixes.push(Fix { title, action, is_certain: false });
        self
    }

    pub fn related(mut self, at: Anchor, message: impl Into<String>) -> Self {
        self.related.push((at, message.into()));
        self
    }

    /// Shows the first few of `places`, and counts the rest in the last one's message.
    pub fn related_many(mut self, mut places: impl Iterator<Item = Anchor>, message: &str) -> Self {
        self.related.extend(places.by_ref().take(MAX_RELATED).map(|at| (at, message.to_owned())));
        if let (more @ 1.., Some((_, last))) = (places.count(), self.related.last_mut()) {
            *last = format!(
                "{message}, and in {more} more {}",
                if more == 1 { "place" } else { "places" }
            );
        }
        self
    }

    pub fn locate(&self, db: &dyn Db, world: WorldId) -> Diagnostic {
        let phrase = |phrase: &Phrase| match phrase {
            Phrase::Text(text) => text.clone(),
            Phrase::Quote(at) => at.file.text(db).get(at.range(db)).unwrap_or_default().to_owned(),
            Phrase::Line(at) => {
                let line = at.file.text(db).line_col(at.range(db).start()).line;
                format!("{}:{}", world.path_of(db, at.file), line + 1)
            }
        };
        let related = |(at, message): &(Anchor, String)| Related {
            file: Some(at.file).filter(|&file| file != self.at.file),
            at: at.range(db),
            message: message.clone(),
        };
        let message: String = self.message.iter().map(phrase).collect();
        let diagnostic = Diagnostic::new(self.code, self.at.range(db), message)
            .did_you_mean(self.suggestion.as_ref());
        let mut diagnostic = self.help.iter().fold(diagnostic, Diagnostic::help);
        if let Spot::Choice(id, choice) = self.at.spot {
            let block = id.model(db);
            let choice = &block[choice];
            let tag = PieceSource::in_file(db, id.piece).range(choice.tag);
            let name = format!("{}-{}", choice.slug, block.kind.noun());
            diagnostic = offer_tag(diagnostic, tag, !tag.is_empty(), &name);
        }
        diagnostic.fixes.extend_from_slice(&self.fixes);
        Diagnostic { related: self.related.iter().map(related).collect(), ..diagnostic }
    }
}

impl Anchor {
    pub fn declared(site: Site) -> Self {
        Spot::Declared(site).in_file(site.file)
    }

    pub(crate) fn range(&self, db: &dyn Db) -> TextRange {
        match (self.loc(db), self.file.problem(db)) {
            (Some((piece, loc)), _) => PieceSource::in_file(db, piece).range(loc),
            (None, &Some(ReadError::Encoding { offset, .. })) => {
                let bad = self.file.text(db).whole()[offset as usize..].chars().next();
                TextRange::at(offset.into(), bad.map_or(TextSize::new(0), TextSize::of))
            }
            (None, _) => TextRange::default(),
        }
    }

    /// An item of a list that goes through the whole frontmatter.
    fn nth<'db, T>(
        &self,
        db: &'db dyn Db,
        ordinal: usize,
        list: fn(&Frontmatter) -> &Vec<T>,
    ) -> Option<(Piece, &'db T)> {
        let mut left = ordinal;
        for piece in front_pieces(db, self.file) {
            let items = list(BlockId::first(piece).model(db).front.as_ref()?);
            match items.get(left) {
                Some(item) => return Some((piece, item)),
                None => left -= items.len(),
            }
        }
        None
    }

    fn loc(&self, db: &dyn Db) -> Option<(Piece, Loc)> {
        Some(match self.spot {
            Spot::Problem => return None,
            Spot::Import(ordinal) => self
                .nth(db, ordinal, |declared| &declared.imports)
                .map(|(piece, path)| (piece, path.loc))?,
            Spot::Field(ordinal) => self
                .nth(db, ordinal, |declared| &declared.fields)
                .map(|(piece, (_, value))| (piece, value.loc))?,
            Spot::Declared(site) => (site.block.piece, site.loc(db)),
            Spot::Head(block) => (block.piece, block.model(db).head.title.loc),
            Spot::Exit(ExitRef { block, exit }) => (block.piece, block.model(db)[exit].name.loc),
            Spot::Container(piece, ordinal) => {
                (piece, BlockId::first(piece).model(db).entity_defs()[ordinal].container()?.loc)
            }
            Spot::Choice(block, choice) => (block.piece, block.model(db)[choice].label),
            Spot::Listed(block, ordinal) => {
                (block.piece, block.model(db)[block.model(db).listed().nth(ordinal)?].loc)
            }
            Spot::At(piece, loc) => (piece, loc),
        })
    }
}
