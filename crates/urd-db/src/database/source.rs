//! The inputs that hold text. A file is a list of pieces, so an edit copies and disturbs only one.

use std::{
    path::{Path, PathBuf},
    sync::OnceLock,
};

use salsa::Durability;
use urd_syntax::PieceKind;

use super::Db;
use crate::{Contents, FileKind, fs::ReadError};

#[salsa::input(debug)]
pub struct SourceFile {
    #[returns(deref)]
    pub path: PathBuf,
    /// There is at least one piece. Only a [source](FileKind::Source) has more than one.
    #[returns(deref)]
    pub pieces: Vec<Piece>,
    /// Why the file cannot be compiled. Its pieces then serve only to show or edit it.
    pub problem: Option<ReadError>,
}

/// A run of whole lines of a file. It keeps its identity while its text is edited, and so do all results that
/// are keyed by it.
#[salsa::input(debug)]
pub struct Piece {
    #[returns(copy)]
    pub kind: PieceKind,
    #[returns(deref)]
    pub text: String,
    /// The file. It is set afterwards, since a file is made from its pieces.
    owner: OnceLock<SourceFile>,
}

impl Piece {
    pub(crate) fn create(
        db: &dyn Db,
        kind: PieceKind,
        text: String,
        durability: Durability,
    ) -> Self {
        let piece = Self::builder(kind, text, OnceLock::new()).durability(durability);
        piece.owner_durability(Durability::HIGH).new(db)
    }

    pub(crate) fn give_to(self, db: &dyn Db, file: SourceFile) {
        self.owner(db).get_or_init(|| file);
    }

    pub fn file(self, db: &dyn Db) -> SourceFile {
        *self.owner(db).get().expect("a piece is given to its file before any query can see it")
    }
}

impl SourceFile {
    pub(crate) fn create(
        db: &dyn Db,
        path: &Path,
        contents: Contents<'_>,
        durability: Durability,
    ) -> Self {
        let Contents { text, problem } = contents;
        let piece = |kind, text| Piece::create(db, kind, text, durability);
        let pieces = match FileKind::of(path) {
            FileKind::Source => urd_syntax::pieces(&text)
                .into_iter()
                .map(|cut| piece(cut.kind, text[cut.range].to_owned()))
                .collect(),
            FileKind::Lines | FileKind::Translation => {
                vec![piece(PieceKind::Body, text.into_owned())]
            }
        };
        let file = Self::builder(path.to_owned(), pieces.clone(), problem).durability(durability);
        let file = file.path_durability(Durability::HIGH).new(db);
        for piece in pieces {
            piece.give_to(db, file);
        }
        file
    }

    /// The pieces to compile. There are none if the file has a problem.
    pub fn readable_pieces(self, db: &dyn Db) -> &[Piece] {
        if self.problem(db).is_none() { self.pieces(db) } else { &[] }
    }

    pub fn has_unclosed_frontmatter(self, db: &dyn Db) -> bool {
        self.readable_pieces(db).first().is_some_and(|first| first.kind(db) == PieceKind::Unclosed)
    }
}
