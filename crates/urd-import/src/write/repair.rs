//! Compiles what has been written, and puts in the `// TODO` comments.
//!
//! The readers mean to give only what Urd takes. If a line has an error all the same, it becomes a comment and gets a
//! warning. So a fault in the importer costs a line, and never a world that builds.

use std::mem;

use rustc_hash::FxHashSet;
use urd_compiler::{
    Workspace,
    diagnostics::{Diagnostic, Severity},
};

use super::{
    files::Files,
    page::{Page, comment},
};
use crate::originals::{Message, Originals, Place};

/// To take a line out may leave an error in the next, as when it was the only one of its branch.
const MAX_ROUNDS: usize = 40;

/// The code of the warning that a span or a value will be shown as it is typed.
const KEPT_AS_TEXT: &str = "URD325";

/// Leaves the workspace with the final text of each page.
pub(super) fn make_it_build(
    pages: &mut [Page],
    files: &Files,
    originals: &mut Originals<'_>,
    workspace: &mut Workspace,
) -> Result<(), Message> {
    let project = files.project(workspace)?;
    let mut rounds = 0;
    loop {
        hand_over(pages, workspace);
        let diagnostics = workspace.world(&project).diagnostics();
        let mut has_mended = false;
        for diagnostic in &diagnostics {
            has_mended |= mend(diagnostic, pages, originals);
        }
        let Some(error) = diagnostics.iter().find(|found| found.severity == Severity::Error) else {
            break;
        };
        rounds += 1;
        if !has_mended || rounds > MAX_ROUNDS {
            return Err(
                format!("this story cannot be made into a world that builds: {error}").into()
            );
        }
    }
    add_todos(pages, originals);
    hand_over(pages, workspace);
    Ok(())
}

fn hand_over(pages: &[Page], workspace: &mut Workspace) {
    for page in pages {
        workspace.set_file(&page.path, page.text());
    }
}

/// Warns at the original of a line that Urd does not take as it is meant. Returns whether that line has become a comment.
fn mend(diagnostic: &Diagnostic, pages: &mut [Page], originals: &mut Originals<'_>) -> bool {
    let is_error = diagnostic.severity == Severity::Error;
    if !is_error && diagnostic.code != KEPT_AS_TEXT {
        return false;
    }
    let Some(page) = pages.iter_mut().find(|page| page.path == diagnostic.span.file) else {
        return false;
    };
    let index = diagnostic.span.start_line as usize - 1;
    let Some(place) = page.lines.get(index).and_then(|line| line.place) else { return false };
    originals.warn(
        place,
        format!("Urd does not take what this line would become. {}", diagnostic.message),
    );
    is_error && comment_out(page, index)
}

/// What starts a comment at a line of a page.
fn marker_at(frontmatter_len: usize, index: usize) -> &'static str {
    if index < frontmatter_len { "#" } else { "//" }
}

/// Makes comments of a line and of all that is indented below it. Returns whether it was no comment yet.
fn comment_out(page: &mut Page, index: usize) -> bool {
    let marker = marker_at(page.frontmatter_len(), index);
    let depth = page.lines[index].depth;
    let below = page.lines[index + 1..]
        .iter()
        .take_while(|line| line.depth > depth || line.text.is_empty())
        .count();
    let mut has_changed = false;
    for line in &mut page.lines[index..=index + below] {
        if !line.text.is_empty() && !line.text.starts_with(marker) {
            line.text = comment(marker, &line.text);
            line.id = None;
            has_changed = true;
        }
    }
    has_changed
}

/// Puts each warning, with its original, above the first line that comes from there. The rest go to the end of the entry.
fn add_todos(pages: &mut [Page], originals: &Originals<'_>) {
    let mut done = FxHashSet::default();
    for page in pages.iter_mut() {
        let frontmatter_len = page.frontmatter_len();
        for (index, line) in mem::take(&mut page.lines).into_iter().enumerate() {
            if let Some(place) = line.place
                && done.insert(place)
            {
                push_todo(page, place, line.depth, marker_at(frontmatter_len, index), originals);
            }
            let only_holds_place = line.text.is_empty() && line.place.is_some();
            if !only_holds_place {
                page.lines.push(line);
            }
        }
    }
    for &place in originals.warnings_by_place().keys().filter(|place| !done.contains(place)) {
        pages[0].blank_line();
        push_todo(&mut pages[0], place, 0, "//", originals);
    }
}

fn push_todo(page: &mut Page, place: Place, depth: usize, marker: &str, originals: &Originals<'_>) {
    if let Some(reasons) = originals.warnings_by_place().get(&place) {
        page.push_own(depth, comment(marker, &format!("TODO {}", reasons.join(" "))));
        page.push_own(depth, comment(marker, &format!("  {}", originals.line(place))));
    }
}
