//! A block with the line IDs and the translations that its output has.

use std::{borrow::Cow, ops::Deref};

use smol_str::SmolStr;
use urd_db::{Db, Piece, WorldId};
use urd_lines::{
    Edition, SourceText, Spot, Worded, Wording, piece_wording, shown_fills, shown_names,
};
use urd_link::{LinkedBlock, LocatedBlock, resolve_piece};
use urd_model::{Choice, FillValue, Loc, TextLine, TextRole};
use urd_schema::full::{Members, SharedWords, Shown};
use urd_syntax::TextRange;

#[derive(Clone, Copy)]
pub(crate) struct WordedBlock<'db> {
    located: LocatedBlock<'db>,
    pub(crate) edition: Edition,
    wording: Option<&'db Wording>,
}

impl<'db> Deref for WordedBlock<'db> {
    type Target = LocatedBlock<'db>;

    fn deref(&self) -> &LocatedBlock<'db> {
        &self.located
    }
}

fn wording(db: &dyn Db, world: WorldId, piece: Piece, edition: Edition) -> Option<&Wording> {
    (edition != Edition::Plain)
        .then(|| piece_wording(db, resolve_piece(db, world, piece), edition.translation()))
}

fn shown(worded: Option<&Worded>) -> Shown {
    let text = worded.and_then(|worded| worded.translation.as_deref());
    Shown { line: worded.map(|worded| worded.id.as_str().into()), text: text.map(Into::into) }
}

impl<'db> WordedBlock<'db> {
    #[inline]
    pub(crate) fn new(located: LocatedBlock<'db>, edition: Edition) -> Self {
        let piece = located.piece;
        Self { located, edition, wording: wording(piece.db, piece.world, piece.id, edition) }
    }

    /// Wraps another block of the same output, with the same edition.
    pub(crate) fn beside(&self, other: LinkedBlock<'db>) -> Self {
        Self::new(other.with_text(), self.edition)
    }

    #[inline]
    fn worded(&self, loc: Loc) -> Option<&'db Worded> {
        self.wording?.get(Spot::At(loc))
    }

    pub(crate) fn line_id(&self, loc: Loc) -> Option<SmolStr> {
        self.worded(loc).map(|worded| worded.id.as_str().into())
    }

    pub(crate) fn id_of_words(&self, line: &TextLine) -> Option<SmolStr> {
        self.line_id(line.words?)
    }

    #[inline]
    pub(crate) fn translation(&self, loc: Loc) -> Option<&'db str> {
        self.worded(loc)?.translation.as_deref()
    }

    /// The language of its translations.
    pub(crate) fn language(&self) -> String {
        let db = self.piece.db;
        self.edition.translation().map(|file| urd_db::path::stem(file.path(db))).unwrap_or_default()
    }

    /// The line ID and the translation of a name.
    pub(crate) fn shown(&self, loc: Loc) -> Shown {
        shown(self.worded(loc))
    }

    /// The words of the block's heading.
    pub(crate) fn title(&self) -> SmolStr {
        self.translation(self.head.title.loc)
            .map_or_else(|| self.head.title.text.clone(), Into::into)
    }

    /// The words of a line, with any values and spans as they are typed.
    #[inline]
    pub(crate) fn flat_words(&self, line: &TextLine) -> Cow<'db, str> {
        line.words
            .map(|words| self.flat(SourceText::prose(self, words, TextRole::Line)))
            .unwrap_or_default()
    }

    #[inline]
    pub(crate) fn flat_label(&self, choice: &Choice) -> Cow<'db, str> {
        self.flat(SourceText::label(self, choice.label))
    }

    #[inline]
    fn flat(&self, text: SourceText<'_>) -> Cow<'db, str> {
        if let Some(translation) = self.translation(text.loc) {
            return urd_lines::flat(translation);
        }
        if text.fills.iter().all(|fill| fill.value != FillValue::Escape) {
            return (text.unescape)(self.source.quote(text.loc));
        }
        let mut words = String::new();
        let mut done = self.range(text.loc).start();
        for escape in
            shown_fills(self, text.fills).into_iter().filter(|fill| fill.value == FillValue::Escape)
        {
            words += &(text.unescape)(
                self.source.slice(TextRange::new(done, self.range(escape.loc).start())),
            );
            done = self.range(escape.loc).end();
        }
        (words
            + &(text.unescape)(self.source.slice(TextRange::new(done, self.range(text.loc).end()))))
            .into()
    }
}

/// Collects the words that belong to no block: the built-in choices, the player's name, and the names that
/// effects give.
pub(crate) fn shared_words(db: &dyn Db, world: WorldId, edition: Edition) -> Option<SharedWords> {
    let of_world = wording(db, world, world.entry(db).pieces(db)[0], edition)?;
    let mut names = Members::default();
    for (name, piece, effect) in &shown_names(db, world).given {
        names
            .push(name.clone(), shown(wording(db, world, *piece, edition)?.get(Spot::At(*effect))));
    }
    Some(SharedWords {
        leave: shown(of_world.get(Spot::Leave)),
        r#continue: shown(of_world.get(Spot::Continue)),
        player: shown(of_world.get(Spot::Player)),
        names,
    })
}
