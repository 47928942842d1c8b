//! Works out where in a file the text of a fix goes.

use urd_db::{Action, Db, Declaration, SourceFile, Text};
use urd_link::{LocatedBlock, import_path, linked_block, linked_piece, spell_path, symbol_table};
use urd_model::{Loc, Namespace, PieceSource, front_pieces};
use urd_syntax::{TextRange, TextSize};

use crate::{Document, Edit, Place};

impl<'db> Document<'db> {
    pub(crate) fn edit_for(&self, action: &Action) -> Option<Edit> {
        let own = self.writer(self.file);
        Some(match action {
            Action::Replace(range, text) => own.edit(*range, text),
            Action::Append(paragraph) => own.append(paragraph),
            Action::Import { into, other } => self.writer(*into).import(*other),
            Action::Declare(Declaration::Type(name)) => {
                own.declare("types", &format!("{name}:"), |block| {
                    block.type_defs().last().map(|last| last.loc)
                })
            }
            Action::Declare(Declaration::Cue(name)) => {
                own.declare("cues", &format!("{name}:"), |block| {
                    block.cue_defs().last().map(|last| last.loc)
                })
            }
            Action::Declare(Declaration::Entity { name, ty }) => {
                own.declare("entities", &format!("@{name}: {ty}"), |block| {
                    block.entity_defs().last().map(|last| last.loc)
                })
            }
            Action::Declare(Declaration::Property { ty, name, spelling }) => {
                let site = symbol_table(self.db, self.world, Namespace::Type).get(ty)?.site;
                let block = linked_block(self.db, self.world, site.block).in_file();
                let def = &block.type_defs()[site.ordinal as usize];
                let line = format!("{name}: {spelling}");
                match def.properties.last() {
                    Some(last) => self.writer(site.file).after(block.range(last.loc), &line),
                    None => {
                        self.writer(site.file).after(block.range(def.loc), &format!("  {line}"))
                    }
                }
            }
            Action::CreateFile(path) => {
                Edit { place: Place { path: path.clone(), range: 0..0 }, text: String::new() }
            }
        })
    }

    fn writer(&self, file: SourceFile) -> Writer<'db> {
        Writer { document: Document { file, ..*self }, db: self.db, text: file.text(self.db) }
    }
}

/// Makes edits to one file.
struct Writer<'db> {
    document: Document<'db>,
    db: &'db dyn Db,
    text: Text<'db>,
}

impl<'db> Writer<'db> {
    /// An edit that uses the file's own line endings.
    fn edit(&self, range: TextRange, new: &str) -> Edit {
        let mut pieces = self.text.pieces().map(|(piece, _)| piece.text(self.db));
        let ending = match pieces.find_map(|text| Some(&text[text.find(['\n', '\r'])?..])) {
            Some(rest) if rest.starts_with("\r\n") => "\r\n",
            Some(rest) => &rest[..1],
            None => "\n",
        };
        Edit::new(self.db, self.document.file, range, new.replace('\n', ending))
    }

    fn line_at(&self, offset: TextSize) -> (TextSize, &'db str) {
        self.text.line(self.text.line_col(offset).line).unwrap_or_default()
    }

    fn append(&self, paragraph: &str) -> Edit {
        let gap = if self.line_at(self.text.end()).1.is_empty() { "\n" } else { "\n\n" };
        self.edit(TextRange::empty(self.text.end()), &format!("{gap}{paragraph}"))
    }

    /// Adds a line below `lines`, as deep as the first of them.
    fn after(&self, lines: TextRange, new: &str) -> Edit {
        let (start, last) = self.line_at(lines.end());
        self.edit(
            TextRange::empty(start + TextSize::of(last)),
            &format!("\n{}{new}", indentation(self.line_at(lines.start()).1)),
        )
    }

    fn front_blocks(&self) -> impl Iterator<Item = LocatedBlock<'db>> {
        let Document { db, world, file, .. } = self.document;
        let pieces = front_pieces(db, file).filter(|_| self.document.linked().is_some());
        pieces.flat_map(move |piece| {
            linked_piece(db, world, piece).located(PieceSource::in_file(db, piece))
        })
    }

    /// The frontmatter, from its first fence to its last.
    fn frontmatter(&self) -> Option<TextRange> {
        crate::outline::frontmatter(self.db, self.document.file)
    }

    /// The indentation of the frontmatter's first key.
    fn top_indentation(&self, frontmatter: TextRange) -> &'db str {
        let lines = (self.text.line_col(frontmatter.start()).line + 1..)
            .map_while(|line| self.text.line(line));
        let mut keys = lines
            .map(|(_, line)| line)
            .filter(|key| !key.trim().is_empty() && !key.trim().starts_with('#'));
        indentation(keys.next().unwrap_or_default())
    }

    fn new_frontmatter(&self, lines: &str) -> Edit {
        self.edit(TextRange::empty(self.line_at(0.into()).0), &format!("---\n{lines}\n---\n\n"))
    }

    fn import(&self, other: SourceFile) -> Edit {
        let line = format!(
            "import: {}",
            spell_path(&import_path(self.document.file.path(self.db), other.path(self.db)))
        );
        let last = self
            .front_blocks()
            .filter_map(|block| Some(block.range(block.imports().last()?.loc)))
            .last();
        match (last, self.frontmatter()) {
            (Some(last), _) => self.after(last, &line),
            (None, Some(front)) => self.after(
                TextRange::empty(front.start()),
                &format!("{}{line}", self.top_indentation(front)),
            ),
            (None, None) => self.new_frontmatter(&line),
        }
    }

    /// Adds a line below the last declaration of its kind, or else in a new list called `key`.
    fn declare(
        &self,
        key: &str,
        line: &str,
        last_in: fn(&LocatedBlock<'_>) -> Option<Loc>,
    ) -> Edit {
        let last =
            self.front_blocks().filter_map(|block| Some(block.range(last_in(&block)?))).last();
        match (last, self.frontmatter()) {
            (Some(last), _) => self.after(last, line),
            (None, Some(front)) => {
                let indent = self.top_indentation(front);
                self.edit(
                    TextRange::empty(self.line_at(front.end()).0),
                    &format!("{indent}{key}:\n{indent}  {line}\n"),
                )
            }
            (None, None) => self.new_frontmatter(&format!("{key}:\n  {line}")),
        }
    }
}

fn indentation(line: &str) -> &str {
    &line[..line.len() - line.trim_start().len()]
}
