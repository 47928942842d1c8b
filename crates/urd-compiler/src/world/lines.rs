//! What line files and a translation add to a world.

use urd_db::Schema;
use urd_ide::{Diagnostic, Spans};
use urd_lines::Edition;

use super::World;

impl World<'_> {
    pub(super) fn edition(&self, schema: Schema) -> Edition {
        Edition::of(self.db, self.world, schema, self.translation)
    }

    /// Whether a line file or the PO file cannot be read. Ask this only if the sources have no errors.
    pub(super) fn has_line_errors(&self, edition: Edition) -> bool {
        if edition != Edition::Plain {
            urd_lines::warm_up(self.db, self.world, self.translation);
        }
        !urd_lines::unreadable(self.db, self.world, edition).is_empty()
    }

    /// The diagnostics about line IDs and translations. There are none while the sources have errors, since a
    /// line with an error would seem to be gone.
    pub(super) fn lines_report(&self) -> Vec<Diagnostic> {
        let db = self.db;
        let world = self.world;
        if self.has_source_errors() {
            return Vec::new();
        }
        let edition = self.edition(self.schema());
        let mut found = if self.has_line_errors(edition) {
            urd_lines::unreadable(db, world, edition)
        } else {
            urd_lines::problems(db, world, self.schema(), edition)
        };
        found.retain(|(file, diagnostic)| self.wanted.includes(db, *file, diagnostic));
        let convert = |(file, diagnostic)| {
            urd_ide::with_spans(db, world, &Spans::new(db, world, file), diagnostic)
        };
        found.into_iter().map(convert).collect()
    }
}
