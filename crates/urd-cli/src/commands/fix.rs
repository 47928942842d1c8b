//! `urd check --fix`.

use std::{
    collections::{BTreeMap, HashSet},
    path::{Path, PathBuf},
};

use urd_compiler::{Project, Workspace, editor::Edit};
use urd_db::{
    Contents, FileKind, encode_like,
    fs::{FileSystem, OsFileSystem},
};
use urd_workspace::{
    WorkspaceInside, WorldInside,
    disk::{DiskError, DiskFault, remove_temporary_files, write_together},
};

use crate::{
    failure::{Failure, Outcome},
    output::start_writing,
    text::shown,
};

/// One fix can uncover the next fault, as an import does, so there are several rounds.
const MAX_ROUNDS: usize = 20;

/// A fix that has been made.
pub(super) struct Fixed {
    path: PathBuf,
    /// The line of its diagnostic, as the file was when the fix was made.
    line: u32,
    code: String,
    title: String,
}

/// Makes each fix that has only one answer, first in memory and then on the disk. Each file is replaced in one step,
/// so a run that is stopped leaves it either as it was or with all of its fixes.
pub(super) fn fix_all(workspace: &mut Workspace, project: &Project) -> Outcome<Vec<Fixed>> {
    let mut originals = BTreeMap::new();
    let mut fixed = Vec::new();
    for _ in 0..MAX_ROUNDS {
        let edits = next_edits(workspace, project, &mut fixed);
        if edits.is_empty() {
            break;
        }
        for edit in &edits {
            let path = &edit.place.path;
            originals.entry(path.clone()).or_insert_with(|| text_of(workspace, path).to_owned());
        }
        workspace.apply(&edits).map_err(Failure::message)?;
    }
    save(workspace, &originals)?;
    Ok(fixed)
}

/// The edits of one round, of which no two touch each other. It adds each to `fixed`.
fn next_edits(workspace: &Workspace, project: &Project, fixed: &mut Vec<Fixed>) -> Vec<Edit> {
    let world = workspace.world(project);
    let finder = world.fix_finder();
    let mut candidates = Vec::new();
    for diagnostic in world.diagnostics() {
        let Some(fix) = finder.only_answer(&diagnostic) else { continue };
        // The text of such a file is only a guess at its bytes.
        if workspace.sources().problem(&fix.edit.place.path).is_none() {
            candidates.push((diagnostic.span, fix));
        }
    }
    candidates
        .sort_by_cached_key(|(_, fix)| (fix.edit.place.path.clone(), fix.edit.place.range.start));

    let mut edits = Vec::<Edit>::new();
    let mut seen = HashSet::new();
    for (span, fix) in candidates {
        let is_blocked = edits.last().is_some_and(|last| interferes(last, &fix.edit));
        // Each use of one missing name offers the same edit.
        if is_blocked || !seen.insert(fix.edit.clone()) {
            continue;
        }
        let path = world.root().join(span.file);
        fixed.push(Fixed { path, line: span.start_line, code: fix.code, title: fix.title });
        edits.push(fix.edit);
    }
    edits
}

/// Whether `next`, which starts no earlier than `last`, has to wait for the next round.
///
/// Two edits that each add one line to a list can come together. Any others at one place may both be starting a list
/// or a frontmatter.
fn interferes(last: &Edit, next: &Edit) -> bool {
    let adds_line = |edit: &Edit| {
        edit.place.range.is_empty()
            && edit.text.starts_with(['\n', '\r'])
            && !edit.text.trim_start().contains(['\n', '\r'])
    };
    let touches =
        last.place.path == next.place.path && next.place.range.start <= last.place.range.end;
    touches && !(adds_line(last) && adds_line(next))
}

/// Writes each file that has been edited, unless someone else has saved one of them since it was read.
fn save(workspace: &Workspace, originals: &BTreeMap<PathBuf, String>) -> Outcome {
    if originals.is_empty() {
        return Ok(());
    }
    let mut files = Vec::new();
    for (path, original) in originals {
        let old_bytes = unchanged_bytes(path, original)?;
        files.push((path.clone(), encode_like(&old_bytes, text_of(workspace, path))));
    }
    let _writing = start_writing();
    for folder in originals.keys().filter_map(|path| path.parent()).collect::<HashSet<_>>() {
        remove_temporary_files(folder);
    }
    let last_check = || {
        originals.iter().try_for_each(|(path, original)| unchanged_bytes(path, original).map(drop))
    };
    Ok(write_together(&files, last_check)?)
}

/// Reads a file from the disk, and fails unless it still has this text.
fn unchanged_bytes(path: &Path, text: &str) -> Result<Vec<u8>, DiskError> {
    let read = OsFileSystem.read(path);
    let is_unchanged = Contents::decode(FileKind::of(path), &read).text == text;
    let changed = || DiskError { path: path.to_owned(), cause: DiskFault::ChangedMeanwhile };
    read.ok().filter(|_| is_unchanged).ok_or_else(changed)
}

fn text_of<'w>(workspace: &'w Workspace, path: &Path) -> &'w str {
    workspace.source(path).map_or("", |source| source.text())
}

impl Fixed {
    pub(super) fn describe(&self) -> String {
        format!("Fixed {}:{}: {} ({})", shown(&self.path), self.line, self.title, self.code)
    }
}
