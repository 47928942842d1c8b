//! The long explanation of each code, which the files in `explanations/` hold.

use urd_db::Code;

const PAGES: [&str; 6] = [
    include_str!("../explanations/reading.md"),
    include_str!("../explanations/imports.md"),
    include_str!("../explanations/names.md"),
    include_str!("../explanations/checks.md"),
    include_str!("../explanations/analysis.md"),
    include_str!("../explanations/lines.md"),
];

/// Markdown, in which examples are fenced as `urd wrong` and `urd right`.
pub fn explanation(code: Code) -> &'static str {
    let heading = format!("## {code}\n");
    let after =
        PAGES.iter().find_map(|page| Some(page.split_once(&heading)?.1)).unwrap_or_default();
    after.split("\n## URD").next().unwrap_or_default().trim()
}
