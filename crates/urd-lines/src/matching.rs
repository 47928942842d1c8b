//! Gives each line the ID of the row that it was, or a new one.
//!
//! Lines that are as their file's rows have them are paired file by file. Only the files that have
//! something left over meet in [`world_matches`], so an edit costs nothing in the others.

mod align;
mod equal;
mod pairs;
mod similar;

use rustc_hash::FxHashMap;
use urd_db::{Db, Piece, SourceFile, WorldId};
use urd_link::{linked_files, resolve_file};

use self::{
    equal::Likeness,
    pairs::{Pairs, Pool},
};
use crate::{
    collect::{file_lines, piece_lines},
    id::{Mint, StableId},
    line::Line,
    line_files::{find_line_files, known_ids, line_file_of, rows_in},
    rows::Row,
};

fn lines_of(db: &dyn Db, world: WorldId, file: SourceFile) -> impl Iterator<Item = &Line> {
    file_lines(db, world, file).map(|(_, it)| &it.line)
}

fn rows_of(db: &dyn Db, world: WorldId, file: SourceFile) -> &[Row] {
    rows_in(db, line_file_of(db, world, file))
}

fn living(rows: &[Row]) -> impl Iterator<Item = &Row> {
    rows.iter().filter(|row| !row.is_gone)
}

/// For each line of a source, the one among the living rows of its line file with its owner, speaker and text.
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
    let (unchanged, rows) = (unchanged_lines(db, world, file), rows_of(db, world, file));
    let repeated = &known_ids(db, world).repeated;
    unchanged.iter().all(Option::is_some)
        && unchanged.len() == living(rows).count()
        && (repeated.is_empty() || !rows.iter().any(|row| repeated.contains(&row.id)))
}

/// A line that got a new ID, because its claim to an old one is no better than another claim.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Tie {
    pub(crate) file: SourceFile,
    /// Among the lines of that file.
    pub(crate) index: usize,
    /// The first few that it could be.
    pub(crate) rows: Vec<Row>,
}

#[derive(Default, PartialEq, Eq)]
pub(crate) struct WorldMatches {
    /// Of the files that are not settled.
    ids: FxHashMap<SourceFile, Vec<StableId>>,
    pub(crate) ties: Vec<Tie>,
}

#[salsa::tracked]
pub(crate) fn world_matches(db: &dyn Db, world: WorldId) -> WorldMatches {
    let unsettled: Vec<_> =
        linked_files(db, world).filter(|&file| !is_settled(db, world, file)).collect();
    if unsettled.is_empty() {
        return WorldMatches::default();
    }
    let mut pairs = Pairs::default();
    let mut spans = Vec::new();
    for &file in &unsettled {
        let span = pairs.add_file(lines_of(db, world, file), living(rows_of(db, world, file)));
        for (line, row) in span.lines.clone().zip(unchanged_lines(db, world, file)) {
            if let Some(row) = row {
                pairs.join(line, span.rows.start + row);
            }
        }
        spans.push(span.lines);
    }
    let files = find_line_files(db, world);
    for &orphan in &files.orphans {
        pairs.add_file([], living(rows_in(db, Some(orphan))));
    }
    for &file in &files.all {
        pairs.add_file([], gone_rows(db, file));
    }
    pairs.pair_the_rest();

    let (mut matches, mut mint) =
        (WorldMatches::default(), Mint::avoiding(&known_ids(db, world).all));
    for (file, lines) in unsettled.into_iter().zip(spans) {
        let stem = &urd_model::file_ast(db, file).stem;
        let mut ids = Vec::with_capacity(lines.len());
        for (index, line) in lines.enumerate() {
            ids.push(pairs.id_of(line).unwrap_or_else(|| mint.next(stem, pairs.lines[line].line)));
            let rows = pairs.tied_rows(line);
            matches.ties.extend((!rows.is_empty()).then_some(Tie { file, index, rows }));
        }
        matches.ids.insert(file, ids);
    }
    matches
}

#[salsa::tracked(returns(deref))]
fn gone_rows(db: &dyn Db, file: SourceFile) -> Vec<Row> {
    rows_in(db, Some(file)).iter().filter(|row| row.is_gone).cloned().collect()
}

impl Pairs<'_> {
    /// From the surest sign to the least sure.
    fn pair_the_rest(&mut self) {
        for likeness in Likeness::ALL {
            self.pair_equal(Pool::Living, likeness);
        }
        self.pair_equal(Pool::Gone, Likeness::Whole);
        self.pair_similar();
        self.pair_titles();
        self.tie_equal();
        self.pair_equal(Pool::Gone, Likeness::SpeakerAndText);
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
    let (mut ids, mut by_piece) = (all.into_iter(), FxHashMap::default());
    for &piece in resolve_file(db, world, file) {
        by_piece.insert(piece.piece(db), ids.by_ref().take(piece_lines(db, piece).len()).collect());
    }
    by_piece
}

/// In source order.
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
