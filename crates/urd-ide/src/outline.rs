//! The declarations of a file as a tree, and of a world as a list to search.

use std::ops::Range;

use urd_db::{Db, FileRange, Piece, SourceFile, WorldId};
use urd_link::{SymbolKind, declared_in, linked_file, linked_files, linked_piece};
use urd_model::{BlockKind, PieceSource, front_pieces};
use urd_syntax::{TextRange, TextSize};

use crate::{Document, Place, matching::fit};

/// A search gives at most this many matches, since nobody reads a longer list.
const MAX_MATCHES: usize = 256;

/// A declaration, with those inside it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OutlineItem {
    /// The name, as it is typed.
    pub name: String,
    /// What it declares.
    pub kind: SymbolKind,
    /// All of the item's lines.
    pub range: Range<usize>,
    /// The place of the item's name.
    pub name_range: Range<usize>,
    /// The items inside it, in source order.
    pub children: Vec<OutlineItem>,
}

/// A declaration that a search found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SymbolMatch {
    /// The name, as it is typed.
    pub name: String,
    /// What it declares.
    pub kind: SymbolKind,
    /// The ID of what holds it, such as a property's type.
    pub owner: Option<String>,
    /// The place of the symbol's name.
    pub place: Place,
}

/// A declaration of a piece, or a block that declares nothing. Ranges count from the piece's start.
#[derive(Clone, Copy, PartialEq, Eq)]
struct OutlineEntry {
    kind: Option<SymbolKind>,
    name: TextRange,
    range: TextRange,
    has_several_lines: bool,
    /// The rank of a block's heading. A heading reaches to the next of its rank or a lower one, as in Markdown.
    rank: Option<u8>,
}

#[salsa::tracked(returns(deref))]
fn piece_entries(db: &dyn Db, world: WorldId, piece: Piece) -> Vec<OutlineEntry> {
    let mut entries = Vec::new();
    let text = piece.text(db);
    let entry = |kind, name, range: TextRange, rank| OutlineEntry {
        kind,
        name,
        range,
        has_several_lines: text[range].contains(['\n', '\r']),
        rank,
    };
    for block in linked_piece(db, world, piece).located(PieceSource::alone(db, piece)) {
        let title = block.range(block.head.title.loc);
        let mut declared = declared_in(&block).into_iter().peekable();
        let head = declared
            .next_if(|occurrence| occurrence.range == title)
            .map(|declared| declared.symbol.kind());
        let rank = match block.kind {
            _ if block.placed.own.is_inner_gather() => None,
            BlockKind::Section => Some(2),
            BlockKind::Phase => Some(1),
            _ => Some(0),
        };
        entries.push(entry(head, title, block.range(block.loc), rank));
        entries.extend(declared.map(|declared| {
            entry(
                Some(declared.symbol.kind()),
                declared.range,
                declared.extent.unwrap_or(declared.range).cover(declared.range),
                None,
            )
        }));
    }
    // An inner gather comes after the block around it.
    entries.sort_by_key(|entry| entry.range.start());
    entries
}

/// The range of the frontmatter, from its first fence to its last line.
pub(crate) fn frontmatter(db: &dyn Db, file: SourceFile) -> Option<TextRange> {
    let first = front_pieces(db, file).next()?;
    let last = front_pieces(db, file).last()?;
    let start = TextSize::new(first.text(db).find("---")? as u32);
    Some(TextRange::new(
        start,
        file.text(db).start_of(last) + TextSize::of(last.text(db).trim_end()),
    ))
}

impl<'db> Document<'db> {
    /// The file's entries in source order, with ranges in the file, and each with its name.
    fn entries(&self) -> Vec<(OutlineEntry, &'db str)> {
        let mut all = Vec::<(OutlineEntry, &str)>::new();
        // These are the indexes, in `all`, of the headings that the next entry may still be under.
        let mut open_headings = Vec::<usize>::new();
        for (piece, start) in self.linked().iter().flat_map(|linked| linked.pieces()) {
            let text = piece.text(self.db);
            for &in_piece in piece_entries(self.db, self.world, piece) {
                let in_file = OutlineEntry {
                    name: in_piece.name + start,
                    range: in_piece.range + start,
                    ..in_piece
                };
                if in_file.rank.is_some() {
                    open_headings.retain(|&index| all[index].0.rank < in_file.rank);
                    for &index in &open_headings {
                        let (heading, _) = &mut all[index];
                        heading.range = heading.range.cover(in_file.range);
                        heading.has_several_lines = true;
                    }
                    open_headings.push(all.len());
                }
                all.push((in_file, &text[in_piece.name]));
            }
        }
        all
    }

    /// The file's declarations.
    pub fn outline(&self) -> Vec<OutlineItem> {
        let mut items = Vec::new();
        for (entry, name) in self.entries() {
            let Some(kind) = entry.kind else { continue };
            let range = entry.range.into();
            let name_range = entry.name.into();
            nest(
                &mut items,
                OutlineItem {
                    name: name.to_owned(),
                    kind,
                    range,
                    name_range,
                    children: Vec::new(),
                },
            );
        }
        items
    }

    /// The ranges that can be folded away, each from its first line to its last, outermost first.
    pub fn folds(&self) -> Vec<Range<usize>> {
        let text = self.text();
        let mut folds = Vec::new();
        if let Some(front) = frontmatter(self.db, self.file)
            && text.line_col(front.start()).line < text.line_col(front.end()).line
        {
            folds.push(front.into());
        }
        for (entry, _) in self.entries() {
            if entry.kind.is_some() && entry.has_several_lines {
                folds.push(entry.range.into());
            }
        }
        folds
    }
}

/// Adds an item below the innermost of the last items that reaches over it.
fn nest(items: &mut Vec<OutlineItem>, item: OutlineItem) {
    match items.last_mut().filter(|last| item.range.end <= last.range.end) {
        Some(parent) => nest(&mut parent.children, item),
        None => items.push(item),
    }
}

/// The declarations whose name has the letters of `query` in order, the best first.
pub fn search_symbols(db: &dyn Db, world: WorldId, query: &str) -> Vec<SymbolMatch> {
    let mut found = Vec::new();
    for file in linked_files(db, world) {
        let text = file.text(db);
        for declared in linked_file(db, world, file).blocks().flat_map(|block| declared_in(&block))
        {
            let best = [text.get(declared.range).unwrap_or_default(), declared.symbol.path().1]
                .into_iter()
                .filter_map(|name| fit(query, name))
                .min();
            found.extend(best.map(|fit| (fit, file, declared)));
        }
    }
    // Choices outnumber all else, and are seldom what is looked for.
    found.sort_by_key(|(fit, _, declared)| (*fit, declared.symbol.kind() == SymbolKind::Choice));
    let matches = found.into_iter().take(MAX_MATCHES).map(|(_, file, declared)| SymbolMatch {
        name: file.text(db).get(declared.range).unwrap_or_default().to_owned(),
        kind: declared.symbol.kind(),
        owner: declared.symbol.path().0.map(str::to_owned),
        place: Place::new(db, FileRange { file, range: declared.range }),
    });
    matches.collect()
}
