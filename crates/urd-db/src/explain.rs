//! The long explanation of each code, which the files in `explanations/` hold.

use crate::Code;

const PAGES: [&str; 5] = [
    include_str!("../explanations/reading.md"),
    include_str!("../explanations/imports.md"),
    include_str!("../explanations/names.md"),
    include_str!("../explanations/checks.md"),
    include_str!("../explanations/analysis.md"),
];

impl Code {
    /// Markdown, in which examples are fenced as `urd wrong` and `urd right`.
    pub fn explanation(self) -> &'static str {
        let heading = format!("## {self}\n");
        let after =
            PAGES.iter().find_map(|page| Some(page.split_once(&heading)?.1)).unwrap_or_default();
        after.split("\n## URD").next().unwrap_or_default().trim()
    }
}
