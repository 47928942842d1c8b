//! Edits that mend a diagnostic.

mod actions;

use std::ops::Range;

use urd_check::file_diagnostics;
use urd_db::Action;
use urd_syntax::{TextRange, TextSize};

use crate::{Document, Edit};

/// An edit that mends a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct QuickFix {
    /// What to show in a menu.
    pub title: String,
    /// The code of the diagnostic, such as `URD301`.
    pub code: String,
    /// The range of the diagnostic.
    pub range: Range<usize>,
    /// The change. It may be to another file than the diagnostic's.
    pub edit: Edit,
    /// The file of the edit does not exist, and has to be made first.
    pub creates_file: bool,
}

impl Document<'_> {
    /// The fixes for the diagnostics on the lines that `range` touches, the likeliest of each first.
    pub fn quick_fixes(&self, range: Range<usize>) -> Vec<QuickFix> {
        let text = self.text();
        let line = |offset| {
            let offset = TextSize::try_from(offset).ok()?;
            text.get(TextRange::empty(offset)).map(|_| text.line_col(offset).line)
        };
        let (Some(first), Some(last)) = (line(range.start), line(range.end)) else {
            return Vec::new();
        };
        let mut found = file_diagnostics(self.db, self.world, self.file, self.wanted);
        found.retain(|diagnostic| {
            text.line_col(diagnostic.at.start()).line <= last
                && first <= text.line_col(diagnostic.at.end()).line
        });
        let mut fixes = Vec::new();
        for diagnostic in &found {
            for fix in &diagnostic.fixes {
                let Some(edit) = self.edit_for(&fix.action) else { continue };
                fixes.push(QuickFix {
                    title: fix.title.clone(),
                    code: diagnostic.code.to_string(),
                    range: diagnostic.at.into(),
                    edit,
                    creates_file: matches!(fix.action, Action::CreateFile(_)),
                });
            }
        }
        fixes
    }
}

/// The edit that makes a document import the file at `path`.
pub fn import_edit(document: &Document<'_>, path: &std::path::Path) -> Option<Edit> {
    let other = document.db.files().file(document.db, path);
    document.edit_for(&urd_db::Action::Import { into: document.file, other })
}
