//! The declarations of a file as a tree, and of a world as a list to search.

use std::ops::Range;

use urd_db::{Db, FileRange, World};
use urd_sema::{
    ast::{BlockId, BlockKind, FileAst, PlacedBlock},
    linked_file, linked_files,
    symbol::{SymbolKind, declared_in},
};
use urd_syntax::TextRange;

use crate::{Document, Place, matching::fit};

/// No list of matches that is longer would be read.
const MAX_MATCHES: usize = 256;

/// A declaration, with those inside it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OutlineItem {
    /// As typed.
    pub name: String,
    /// What it declares.
    pub kind: SymbolKind,
    /// All of its lines.
    pub range: Range<usize>,
    /// Its name.
    pub name_range: Range<usize>,
    /// In source order.
    pub children: Vec<OutlineItem>,
}

/// A declaration that a search found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SymbolMatch {
    /// As typed.
    pub name: String,
    /// What it declares.
    pub kind: SymbolKind,
    /// The ID of what holds it, such as a property's type.
    pub owner: Option<String>,
    /// Its name.
    pub place: Place,
}

impl Document<'_> {
    /// The file's declarations.
    pub fn outline(&self) -> Vec<OutlineItem> {
        let mut items = Vec::new();
        for block in self.linked().iter().flat_map(|linked| linked.blocks()) {
            for it in declared_in(&block) {
                let is_head = it.range == block.in_file(block.head.title.range);
                let range = if is_head {
                    heading_extent(block.file.ast, &block)
                } else {
                    it.extent.unwrap_or(it.range)
                };
                let (name, kind) = (self.text()[it.range].to_owned(), it.symbol.kind());
                nest(
                    &mut items,
                    OutlineItem {
                        name,
                        kind,
                        range: range.cover(it.range).into(),
                        name_range: it.range.into(),
                        children: Vec::new(),
                    },
                );
            }
        }
        items
    }

    /// The ranges that can be folded away, each from its first line to its last, outermost first.
    pub fn folds(&self) -> Vec<Range<usize>> {
        let front = self
            .linked()
            .map(|linked| &self.text()[linked.ast[BlockId::FRONTMATTER].range])
            .unwrap_or_default();
        let mut folds =
            Vec::from_iter(front.find("---").map(|start| start..front.trim_end().len()));
        let mut stack: Vec<_> = self.outline().into_iter().rev().collect();
        while let Some(item) = stack.pop() {
            folds.push(item.range);
            stack.extend(item.children.into_iter().rev());
        }
        folds.retain(|fold| self.text()[fold.clone()].contains(['\n', '\r']));
        folds
    }
}

/// A heading reaches to the next of its rank, as in Markdown. Locations and sequences rank alike.
fn heading_extent(ast: &FileAst, head: &PlacedBlock) -> TextRange {
    let rank = |block: &PlacedBlock| match block.kind {
        BlockKind::Section => 2,
        BlockKind::Phase => 1,
        _ => 0,
    };
    let last = ast.blocks[head.id.index() + 1..]
        .iter()
        .take_while(|block| rank(block) > rank(head))
        .last()
        .unwrap_or(head);
    head.in_file(head.range).cover(last.in_file(last.range))
}

fn nest(items: &mut Vec<OutlineItem>, item: OutlineItem) {
    match items.last_mut().filter(|last| item.range.end <= last.range.end) {
        Some(parent) => nest(&mut parent.children, item),
        None => items.push(item),
    }
}

/// The declarations whose name has the letters of `query` in order, the best first.
pub fn search_symbols(db: &dyn Db, world: World, query: &str) -> Vec<SymbolMatch> {
    let mut found = Vec::new();
    for file in linked_files(db, world) {
        let text = file.text(db);
        for it in linked_file(db, world, file).blocks().flat_map(|block| declared_in(&block)) {
            let best = [&text[it.range], it.symbol.path().1]
                .into_iter()
                .filter_map(|name| fit(query, name))
                .min();
            found.extend(best.map(|fit| (fit, file, it)));
        }
    }
    // Choices outnumber all else, and are seldom what is looked for.
    found.sort_by_key(|(fit, _, it)| (*fit, it.symbol.kind() == SymbolKind::Choice));
    let matches = found.into_iter().take(MAX_MATCHES).map(|(_, file, it)| SymbolMatch {
        name: file.text(db)[it.range].to_owned(),
        kind: it.symbol.kind(),
        owner: it.symbol.path().0.map(str::to_owned),
        place: Place::new(db, FileRange { file, range: it.range }),
    });
    matches.collect()
}
