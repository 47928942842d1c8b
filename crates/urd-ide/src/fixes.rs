//! Edits that mend a diagnostic.

use std::ops::Range;

use urd_sema::file_diagnostics;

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
    /// The change.
    pub edit: Edit,
}

impl Document<'_> {
    /// The fixes for the diagnostics on the lines that `range` touches, the likeliest of each first.
    pub fn quick_fixes(&self, range: Range<usize>) -> Vec<QuickFix> {
        let (Some(before), Some(after)) =
            (self.text().get(..range.start), self.text().get(range.end..))
        else {
            return Vec::new();
        };
        let start = before.rfind(['\n', '\r']).map_or(0, |at| at + 1);
        let end = range.end + after.find(['\n', '\r']).unwrap_or(after.len());
        let mut fixes = Vec::new();
        for diagnostic in file_diagnostics(self.db, self.world, self.file, self.wanted) {
            let range: Range<usize> = diagnostic.range.into();
            fixes.extend(
                diagnostic.fixes.iter().filter(|_| range.start <= end && start <= range.end).map(
                    |fix| QuickFix {
                        title: fix.title.clone(),
                        code: diagnostic.code.to_string(),
                        range: range.clone(),
                        edit: self.edit(fix),
                    },
                ),
            );
        }
        fixes
    }
}
