//! Edits that mend a diagnostic.

mod actions;
mod finder;

use std::ops::Range;

use urd_check::file_diagnostics;
use urd_db::{Action, Diagnostic, Fix, Severity};
use urd_syntax::{TextRange, TextSize};

pub use self::finder::{FixFinder, SpannedEdit, SpannedFix};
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
    /// The fixes for the diagnostics on the lines that `range` touches, the likeliest of each first. After those
    /// comes one for each warning, which only silences it with a comment.
    pub fn quick_fixes(&self, range: Range<usize>) -> Vec<QuickFix> {
        let diagnostics = self.diagnostics_on_lines(range);
        let mut fixes = self.fixes_of(&diagnostics);
        for warning in
            diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Warning)
        {
            let Some(edit) = self.edit_to_allow(warning) else { continue };
            // One comment silences all warnings of its code on the line.
            if fixes.last().is_none_or(|last| last.edit != edit) {
                fixes.push(QuickFix {
                    title: format!("Allow {} on this line", warning.code),
                    code: warning.code.to_string(),
                    range: warning.at.into(),
                    edit,
                    creates_file: false,
                });
            }
        }
        fixes
    }

    fn diagnostics_on_lines(&self, range: Range<usize>) -> Vec<Diagnostic> {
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
        found
    }

    fn fixes_of(&self, diagnostics: &[Diagnostic]) -> Vec<QuickFix> {
        let mut fixes = Vec::new();
        for diagnostic in diagnostics {
            fixes.extend(diagnostic.fixes.iter().filter_map(|fix| self.quick_fix(diagnostic, fix)));
        }
        fixes
    }

    fn quick_fix(&self, diagnostic: &Diagnostic, fix: &Fix) -> Option<QuickFix> {
        Some(QuickFix {
            title: fix.title.clone(),
            code: diagnostic.code.to_string(),
            range: diagnostic.at.into(),
            edit: self.edit_for(&fix.action)?,
            creates_file: matches!(fix.action, Action::CreateFile(_)),
        })
    }
}

/// [`Document::quick_fixes`] without those that only silence a warning.
pub fn mending_fixes(document: &Document<'_>, range: Range<usize>) -> Vec<QuickFix> {
    document.fixes_of(&document.diagnostics_on_lines(range))
}

/// The edit that makes a document import the file at `path`.
pub fn import_edit(document: &Document<'_>, path: &std::path::Path) -> Option<Edit> {
    let other = document.db.files().file(document.db, path);
    document.edit_for(&urd_db::Action::Import { into: document.file, other })
}
