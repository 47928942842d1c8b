//! Compiles what has been written, and puts in the `// TODO` comments.
//!
//! The readers mean to give only what Urd takes. If a line has an error all the same, it becomes a comment and gets a
//! warning. So a fault in the importer costs a line, and never a world that builds.

use std::mem;

use rustc_hash::FxHashSet;
use urd_compiler::{Workspace, diagnostics::Severity};

use super::{
    files::Files,
    page::{Page, WrittenLine, comment},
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
    for round in 0.. {
        for page in pages.iter() {
            workspace.set_file(&page.path, page.text());
        }
        let mut first_error = None;
        let mut has_mended = false;
        for diagnostic in workspace.world(&project).diagnostics() {
            let is_error = diagnostic.severity == Severity::Error;
            if !is_error && diagnostic.code != KEPT_AS_TEXT {
                continue;
            }
            let index = diagnostic.span.start_line as usize - 1;
            let page = pages.iter_mut().find(|page| page.path == diagnostic.span.file);
            if let Some(page) = page
                && let Some(place) = page.lines.get(index).and_then(|line| line.place)
            {
                originals.warn(
                    place,
                    format!(
                        "Urd does not take what this line would become. {}",
                        diagnostic.message
                    ),
                );
                has_mended |= is_error && comment_out(page, index);
            }
            if is_error {
                first_error.get_or_insert(diagnostic);
            }
        }
        match first_error {
            None => break,
            Some(_) if has_mended && round < MAX_ROUNDS => {}
            Some(error) => {
                return Err(
                    format!("this story cannot be made into a world that builds: {error}").into()
                );
            }
        }
    }
    add_todos(pages, originals);
    for page in pages.iter() {
        workspace.set_file(&page.path, page.text());
    }
    Ok(())
}

/// The comment marker for each line of a page, which is another one in its frontmatter.
fn marker_at(page: &Page, index: usize) -> &'static str {
    let has_frontmatter = page.lines.first().is_some_and(|first| first.text == "---");
    if has_frontmatter && page.lines[index..].iter().skip(1).any(|line| line.text == "---") {
        "#"
    } else {
        "//"
    }
}

/// Makes comments of a line and of all that is indented below it. Returns whether it was no comment yet.
fn comment_out(page: &mut Page, index: usize) -> bool {
    let marker = marker_at(page, index);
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
    let todo = |place: Place, depth: usize, marker: &str| {
        let reasons = originals.warnings_by_place().get(&place).map(|reasons| reasons.join(" "))?;
        let line = |words: String| WrittenLine {
            depth,
            text: comment(marker, &words),
            place: None,
            id: None,
        };
        Some([line(format!("TODO {reasons}")), line(format!("  {}", originals.line(place)))])
    };
    let mut done = FxHashSet::default();
    for page in pages.iter_mut() {
        let mut is_in_frontmatter = false;
        for (index, line) in mem::take(&mut page.lines).into_iter().enumerate() {
            is_in_frontmatter = if line.text == "---" { index == 0 } else { is_in_frontmatter };
            if let Some(place) = line.place.filter(|&place| done.insert(place)) {
                page.lines.extend(
                    todo(place, line.depth, if is_in_frontmatter { "#" } else { "//" })
                        .into_iter()
                        .flatten(),
                );
            }
            if !line.text.is_empty() || line.place.is_none() {
                page.lines.push(line);
            }
        }
    }
    for &place in originals.warnings_by_place().keys().filter(|place| !done.contains(place)) {
        pages[0].blank_line();
        pages[0].lines.extend(todo(place, 0, "//").into_iter().flatten());
    }
}
