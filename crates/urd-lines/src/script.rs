//! All lines of a world, with what an actor and a director need to know of each.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use urd_db::{Db, SourceFile, WorldId};
use urd_link::{ResolvedPiece, linked_files, resolve_file};
use urd_model::PieceSource;

use crate::{
    collect::{piece_lines, range},
    line::{Line, Spot},
    names::Cast,
    remarks::remark,
    values::flat,
    walk::walk_lines,
    wording::{Worded, piece_wording},
};

pub struct ScriptLine<'db> {
    pub line: &'db Line,
    pub worded: &'db Worded,
    /// What its speaker or actor is called in the source.
    pub name: Option<String>,
    pub manner: Option<String>,
    /// What the writer has said of it, after `///`.
    pub remark: Option<String>,
    /// The line that plays before it, by its index in the script.
    pub before: Option<usize>,
    /// The path of its source, from the entry's directory.
    pub file: SmolStr,
    /// The line's number in its file, counted from 1.
    line_number: u32,
}

impl ScriptLine<'_> {
    /// What the player reads, with any values as they are typed.
    pub fn text(&self) -> Cow<'_, str> {
        flat(self.worded.translation.as_deref().unwrap_or(&self.line.text))
    }

    pub fn place(&self) -> String {
        format!("{}:{}", self.file, self.line_number)
    }
}

/// The script of the world, in story order. The world must have no errors.
pub fn script(db: &dyn Db, world: WorldId, translation: Option<SourceFile>) -> Vec<ScriptLine<'_>> {
    let mut script = Vec::new();
    for &piece in linked_files(db, world).flat_map(|file| resolve_file(db, world, file)) {
        add_piece(db, piece, translation, &mut script);
    }
    script
}

fn add_piece<'db>(
    db: &'db dyn Db,
    piece: ResolvedPiece<'db>,
    translation: Option<SourceFile>,
    script: &mut Vec<ScriptLine<'db>>,
) {
    let file = piece.piece(db).file(db);
    let source = PieceSource::in_file(db, piece.piece(db));
    let cast = Cast { db, world: piece.world(db) };
    let text = file.text(db);
    let path = SmolStr::from(piece.world(db).path_of(db, file));
    let mut index_of = FxHashMap::default();
    for (own, worded) in
        piece_lines(db, piece).iter().zip(&piece_wording(db, piece, translation).lines)
    {
        index_of.insert(own.spot, script.len());
        script.push(ScriptLine {
            line: &own.line,
            worded,
            name: own.line.speaker.entity().map(|entity| cast.name(entity)),
            manner: None,
            remark: None,
            before: None,
            file: path.clone(),
            line_number: text.line_col(range(source, own.spot).start()).line + 1,
        });
    }
    walk_lines(db, piece, &mut |walked| {
        let line = &mut script[index_of[&walked.spot]];
        line.manner =
            walked.context.manner.map(|manner| urd_syntax::ast::prose(source.quote(manner)).into());
        if let Spot::At(loc) = walked.spot {
            line.remark = remark(db, walked.block, loc);
        }
        line.before =
            walked.context.before.and_then(|before| index_of.get(&Spot::At(before)).copied());
    });
}
