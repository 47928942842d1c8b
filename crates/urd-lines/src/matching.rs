//! Gives each line the ID of the row that it was, or a new one.
//!
//! ```text
//! The line file has           The source now has
//! k1  Good morning.           Good morning.       k1, because it is equal (`equal.rs`)
//! k2  Nice wether.            Nice weather.       k2, because it is similar and in the same place (`similar.rs`)
//! k3  Goodbye.                Any news?           a new ID, and k3 is gone
//! ```
//!
//! Unchanged lines are paired file by file. Only the files that then have a line or a row left over meet
//! in [`world_matches`], which also finds lines that have moved. So an edit costs nothing in the other files.

mod align;
mod context;
mod copies;
mod equal;
mod pairs;
mod similar;

use std::ops::Range;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use urd_db::{Db, Piece, SourceFile, WorldId};
use urd_link::{linked_files, resolve_file};

use self::{
    context::{MatchedLine, OldPlaces},
    equal::Likeness,
    pairs::{Pairs, Pool},
};
use crate::{
    collect::{file_lines, piece_lines},
    id::{IdMaker, StableId},
    line::Line,
    line_files::{find_line_files, known_ids, line_file_of, rows_in},
    rows::Row,
};

fn lines_of(db: &dyn Db, world: WorldId, file: SourceFile) -> impl Iterator<Item = &Line> {
    file_lines(db, world, file).map(|(_, source_line)| &source_line.line)
}

fn rows_of(db: &dyn Db, world: WorldId, file: SourceFile) -> &[Row] {
    rows_in(db, line_file_of(db, world, file))
}

fn living(rows: &[Row]) -> impl Iterator<Item = &Row> {
    rows.iter().filter(|row| !row.is_gone)
}

/// Finds for each line of a source the row that has the same owner, speaker and text. A row goes by
/// its index among the living rows of the source's line file.
#[salsa::tracked(returns(deref))]
pub(crate) fn unchanged_lines(db: &dyn Db, world: WorldId, file: SourceFile) -> Vec<Option<usize>> {
    let rows = rows_of(db, world, file);
    if lines_of(db, world, file).eq(living(rows).map(|row| &row.line)) {
        return (0..living(rows).count()).map(Some).collect();
    }
    let mut pairs = Pairs::default();
    pairs.add_file(lines_of(db, world, file), living(rows));
    pairs.pair_equal(Pool::Living, Likeness::Whole);
    pairs.row_of
}

/// Whether a file's lines and rows are all paired, and no other row has one of their IDs.
#[salsa::tracked(returns(copy))]
fn is_settled(db: &dyn Db, world: WorldId, file: SourceFile) -> bool {
    let unchanged = unchanged_lines(db, world, file);
    let rows = rows_of(db, world, file);
    let repeated = &known_ids(db, world).repeated;
    unchanged.iter().all(Option::is_some)
        && unchanged.len() == living(rows).count()
        && (repeated.is_empty() || !rows.iter().any(|row| repeated.contains(&row.id)))
}

/// A line that got a new ID, because its claim to an old one is no better than another claim.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Tie {
    pub(crate) file: SourceFile,
    /// The line's index among the lines of that file.
    pub(crate) index: usize,
    /// The first few rows that the line could be.
    pub(crate) rows: Vec<Row>,
}

#[derive(Default, PartialEq, Eq)]
pub(crate) struct WorldMatches {
    /// The ID of each line, for the files that are not settled.
    ids: FxHashMap<SourceFile, Vec<StableId>>,
    pub(crate) ties: Vec<Tie>,
    /// The sources that were copied from another one, together with its line file.
    pub(crate) copies: Vec<SourceFile>,
    /// See [`displaced_lines`].
    displaced: FxHashMap<StableId, SmolStr>,
}

#[salsa::tracked]
pub(crate) fn world_matches(db: &dyn Db, world: WorldId) -> WorldMatches {
    let mut originals: Vec<_> =
        linked_files(db, world).filter(|&file| !is_settled(db, world, file)).collect();
    if originals.is_empty() {
        return WorldMatches::default();
    }
    let copies = copies::find(db, world, &originals);
    originals.retain(|file| !copies.contains(file));

    let mut pairs = Pairs::default();
    let mut sources = add_sources(db, world, &originals, &mut pairs);
    let line_files = find_line_files(db, world);
    for &orphan in &line_files.orphans {
        pairs.add_file([], living(rows_in(db, Some(orphan))));
    }
    for &file in &line_files.all {
        pairs.add_file([], gone_rows(db, file));
    }
    pairs.pair_the_rest();
    // A copy gets only the IDs that its original has no more use for.
    if !copies.is_empty() {
        sources.extend(add_sources(db, world, &copies, &mut pairs));
        pairs.pair_the_rest();
    }

    let mut matches = WorldMatches { copies, ..WorldMatches::default() };
    matches.give_ids(db, world, &pairs, &sources);
    matches.find_displaced(db, world, &pairs, &sources);
    matches
}

/// A source, with the indices that its lines have in [`Pairs`].
struct AddedSource {
    file: SourceFile,
    lines: Range<usize>,
}

/// Adds the lines and the living rows of each file, and pairs those that have not changed.
fn add_sources<'db>(
    db: &'db dyn Db,
    world: WorldId,
    files: &[SourceFile],
    pairs: &mut Pairs<'db>,
) -> Vec<AddedSource> {
    let mut added = Vec::new();
    for &file in files {
        let span = pairs.add_file(lines_of(db, world, file), living(rows_of(db, world, file)));
        for (line, row) in span.lines.clone().zip(unchanged_lines(db, world, file)) {
            if let Some(row) = row {
                pairs.join(line, span.rows.start + row);
            }
        }
        added.push(AddedSource { file, lines: span.lines });
    }
    added
}

impl WorldMatches {
    /// Gives each line the ID of its row, or a new one if it has no row.
    fn give_ids(
        &mut self,
        db: &dyn Db,
        world: WorldId,
        pairs: &Pairs<'_>,
        sources: &[AddedSource],
    ) {
        let mut maker = IdMaker::avoiding(&known_ids(db, world).all);
        for source in sources {
            let stem = &urd_model::file_ast(db, source.file).stem;
            let mut ids = Vec::with_capacity(source.lines.len());
            for (index, line) in source.lines.clone().enumerate() {
                ids.push(match pairs.row_for(line) {
                    Some(row) => row.id,
                    None => maker.next(stem, pairs.lines[line].line),
                });
                let rows = pairs.tied_rows(line);
                if !rows.is_empty() {
                    self.ties.push(Tie { file: source.file, index, rows });
                }
            }
            self.ids.insert(source.file, ids);
        }
    }

    fn find_displaced(
        &mut self,
        db: &dyn Db,
        world: WorldId,
        pairs: &Pairs<'_>,
        sources: &[AddedSource],
    ) {
        let mut old_places = None;
        for source in sources {
            let matched = |line: usize| MatchedLine {
                line: pairs.lines[line].line,
                row: pairs.row_for(line),
            };
            let lines: Vec<_> = source.lines.clone().map(matched).collect();
            // Most edits move no short line, and then nobody needs the places of all rows.
            if !lines.iter().any(MatchedLine::may_be_displaced) {
                continue;
            }
            let old_places = old_places.get_or_insert_with(|| {
                let files = find_line_files(db, world).all.iter();
                OldPlaces::new(files.map(|&file| rows_in(db, Some(file))), pairs)
            });
            for row in old_places.displaced(&lines) {
                self.displaced.insert(row.id, row.line.owner.clone());
            }
        }
    }
}

/// The short lines that stand in a new context, so that their translations may no longer fit.
/// Each comes with the owner that it had before.
///
/// This is a query of its own because it nearly always stays equal when the matches change.
#[salsa::tracked]
pub(crate) fn displaced_lines(db: &dyn Db, world: WorldId) -> FxHashMap<StableId, SmolStr> {
    world_matches(db, world).displaced.clone()
}

#[salsa::tracked(returns(deref))]
fn gone_rows(db: &dyn Db, file: SourceFile) -> Vec<Row> {
    rows_in(db, Some(file)).iter().filter(|row| row.is_gone).cloned().collect()
}

impl Pairs<'_> {
    /// Pairs what is still free. The steps go from the surest sign to the least sure one.
    fn pair_the_rest(&mut self) {
        for likeness in Likeness::ALL {
            self.pair_equal(Pool::Living, likeness);
        }
        self.pair_equal(Pool::Gone, Likeness::Whole);
        self.pair_similar();
        self.pair_titles();
        self.tie_equal();
        self.pair_equal(Pool::Gone, Likeness::SpeakerAndText);
        self.pair_equal(Pool::Gone, Likeness::Text);
    }
}

/// For each piece, the IDs of its [lines](piece_lines).
#[salsa::tracked]
pub(crate) fn file_ids(
    db: &dyn Db,
    world: WorldId,
    file: SourceFile,
) -> FxHashMap<Piece, Vec<StableId>> {
    let all = if is_settled(db, world, file) {
        let rows: Vec<_> = living(rows_of(db, world, file)).collect();
        unchanged_lines(db, world, file).iter().flatten().map(|&row| rows[row].id).collect()
    } else {
        world_matches(db, world).ids.get(&file).cloned().unwrap_or_default()
    };
    let mut ids = all.into_iter();
    let mut by_piece = FxHashMap::default();
    for &piece in resolve_file(db, world, file) {
        by_piece.insert(piece.piece(db), ids.by_ref().take(piece_lines(db, piece).len()).collect());
    }
    by_piece
}

/// The lines of a file with their IDs, in source order.
pub(crate) fn identified_lines(
    db: &dyn Db,
    world: WorldId,
    file: SourceFile,
) -> impl Iterator<Item = (StableId, &Line)> {
    let by_piece = file_ids(db, world, file);
    let ids =
        resolve_file(db, world, file).iter().flat_map(move |piece| &by_piece[&piece.piece(db)]);
    ids.copied().zip(lines_of(db, world, file))
}
