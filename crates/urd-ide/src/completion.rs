//! What could be typed at a position.

mod candidates;

use std::{borrow::Cow, ops::Range};

use rustc_hash::FxHashMap;
use urd_db::{Action, SourceFile};
use urd_link::SymbolKind;
use urd_syntax::{TextRange, expected_at};

use self::candidates::Candidates;
use crate::{Document, Edit, matching::fit};

/// A longer list is cut to the items that fit the typed word best, so that a large world answers as fast as a
/// small one.
const MAX_ITEMS: usize = 100;

/// What could be typed at a position.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completions {
    /// What an item replaces: the whole name that is being typed, without any `@`.
    pub range: Range<usize>,
    /// The likeliest first.
    pub items: Vec<Completion>,
    /// The list is cut, so ask again after the next letter.
    pub is_incomplete: bool,
}

/// One thing that could be typed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// What to show in the list.
    pub label: String,
    /// What to put in the text.
    pub text: String,
    /// What it is.
    pub kind: CompletionKind,
    /// A few words more, such as an entity's type.
    pub detail: Option<String>,
    /// The `import:` line that it needs, if the file lacks that.
    pub import: Option<Edit>,
}

/// What a completion is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CompletionKind {
    /// A declared name.
    Symbol(SymbolKind),
    /// A word of the language.
    Keyword,
    /// A value of an enum, `true` or `false`.
    Value,
    /// A file to import.
    File,
}

/// A completion before it is known to make the list. A world may have thousands, so it borrows.
struct Candidate<'db> {
    sigil: &'static str,
    name: Cow<'db, str>,
    kind: CompletionKind,
    detail: Option<Cow<'db, str>>,
    import: Option<SourceFile>,
}

impl Document<'_> {
    /// What could be typed at `offset`. The list is empty in prose and in comments.
    pub fn completions(&self, offset: usize) -> Completions {
        let Some(at) = self.offset(offset) else { return Completions::default() };
        let (piece, start) = self.text().piece_at(at);
        let text = piece.text(self.db);
        let Some(cursor) = expected_at(piece.kind(self.db), text, (at - start).into()) else {
            return Completions::default();
        };
        let range = (cursor.range + start).into();
        let found = Candidates::find(self, at, &cursor.expected);
        let is_incomplete = found.len() > MAX_ITEMS;
        let typed = if is_incomplete {
            &text[TextRange::new(cursor.range.start(), at - start)]
        } else {
            ""
        };
        // The order is: those that need no import first, then by how well they fit, then as they were found.
        let mut order = Vec::new();
        for (index, candidate) in found.iter().enumerate() {
            if let Some(quality) = fit(typed, &candidate.name) {
                order.push((candidate.import.is_some(), quality, index));
            }
        }
        if order.len() > MAX_ITEMS {
            order.select_nth_unstable(MAX_ITEMS);
            order.truncate(MAX_ITEMS);
        }
        order.sort_unstable();
        let space = if cursor.needs_space { " " } else { "" };
        let mut imports = FxHashMap::default();
        let items = order.into_iter().map(|(.., index)| {
            let candidate = &found[index];
            let label = [candidate.sigil, &candidate.name].concat();
            let import = candidate
                .import
                .map(|file| &*imports.entry(file).or_insert_with(|| self.import(file)));
            let details =
                candidate.detail.as_deref().into_iter().chain(import.map(|(note, _)| &**note));
            Completion {
                text: [space, &label].concat(),
                label,
                kind: candidate.kind,
                detail: Some(details.collect::<Vec<_>>().join(" "))
                    .filter(|detail| !detail.is_empty()),
                import: import.and_then(|(_, edit)| edit.clone()),
            }
        });
        Completions { range, items: items.collect(), is_incomplete }
    }

    /// The words that tell of importing `file`, and the edit that does it.
    fn import(&self, file: SourceFile) -> (String, Option<Edit>) {
        let note = format!("(imports {})", self.world.path_of(self.db, file));
        (note, self.edit_for(&Action::Import { into: self.file, other: file }))
    }
}
