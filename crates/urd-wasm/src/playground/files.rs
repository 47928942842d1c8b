//! The playground's questions about which files make a world, and about moving them.

use std::{
    cmp::Reverse,
    collections::HashSet,
    path::{Path, PathBuf},
};

use serde_json::json;
use urd_compiler::{Project, diagnostics::Severity, editor::Edit};
use urd_workspace::{WorkspaceInside, WorldInside, line_file_path};
use wasm_bindgen::prelude::*;

use super::Playground;
use crate::{to_js, workspace::Workspace};

#[wasm_bindgen]
impl Playground {
    /// The entry that `urd.toml` names, whether or not it exists.
    #[wasm_bindgen(js_name = namedEntry)]
    pub fn named_entry(workspace: &Workspace) -> Option<String> {
        workspace.files.find_project("").ok().flatten().map(|project| text(project.entry()))
    }

    /// Takes the first of these that exists: the entry that `urd.toml` names, the `wanted` one, and the one so far.
    /// If none does, it guesses.
    #[wasm_bindgen(js_name = settleEntry)]
    pub fn settle_entry(workspace: &mut Workspace, wanted: Option<String>) -> String {
        let files = &workspace.files;
        let mut known =
            Self::named_entry(workspace).into_iter().chain(wanted).chain([workspace.entry.clone()]);
        let entry = known.find(|entry| files.source(entry).is_some());
        if let Some(entry) = entry.or_else(|| likeliest_entry(files).map(|path| text(&path))) {
            workspace.entry = entry;
        }
        workspace.entry.clone()
    }

    /// Whether a source sets a field of its world, as an entry does.
    #[wasm_bindgen(js_name = hasWorldFields)]
    pub fn has_world_fields(workspace: &Workspace, path: &str) -> bool {
        workspace.files.sources().has_world_fields(Path::new(path))
    }

    /// The paths that a source's imports name, whether or not they exist.
    pub fn imports(workspace: &Workspace, path: &str) -> Vec<String> {
        workspace.files.imports(path).iter().map(|path| text(path)).collect()
    }

    /// The sources that the entry does not lead to.
    pub fn strays(workspace: &Workspace) -> Vec<String> {
        workspace.strays().iter().map(|path| text(path)).collect()
    }

    /// Whether the imports of a source lead to the entry.
    #[wasm_bindgen(js_name = leadsToEntry)]
    pub fn leads_to_entry(workspace: &Workspace, path: &str) -> bool {
        let mut seen = HashSet::new();
        let mut waiting = workspace.files.imports(path);
        while let Some(file) = waiting.pop() {
            if seen.insert(file.clone()) {
                waiting.extend(workspace.files.imports(&file));
            }
        }
        seen.contains(Path::new(&workspace.entry))
    }

    /// The edit that has the entry import a file.
    #[wasm_bindgen(js_name = importEdit, unchecked_return_type = "Edit | null")]
    pub fn import_edit(workspace: &Workspace, path: &str) -> JsValue {
        let entry =
            workspace.files.world(&workspace.project_or_default()).document(&workspace.entry);
        let edit = entry.and_then(|entry| urd_workspace::import_edit(&entry, Path::new(path)));
        to_js(&json!(edit.map(|edit| workspace.edit_json(&edit))))
    }

    /// The edits to make before a source moves. It throws, with the reason, if the move would break the world.
    #[wasm_bindgen(js_name = moveEdits, unchecked_return_type = "Edit[]")]
    pub fn move_edits(workspace: &Workspace, from: &str, to: &str) -> Result<JsValue, JsError> {
        let moves = [(from.into(), to.into())];
        let mut edits = workspace.widened(from).move_files(&moves);
        edits.extend(workspace.files.sources().move_entries(&[Path::new("")], &moves));
        let world = workspace.files.world(&workspace.project_or_default());
        let tests = workspace.files.sources().tests_below(world.root());
        if !tests.is_empty() {
            edits.extend(
                world.tests_after_move(Path::new(from), Path::new(to), &tests).unwrap_or_default(),
            );
        }
        try_move(workspace, &edits, from, to).map_err(|why| JsError::new(&why))?;
        Ok(to_js(&edits.iter().map(|edit| workspace.edit_json(edit)).collect::<Vec<_>>()))
    }

    /// The edits that a deleted source needs before another file moves, so that it still fits if it is brought back.
    /// It had this path and text.
    #[wasm_bindgen(js_name = moveEditsOfDeleted, unchecked_return_type = "Edit[]")]
    pub fn move_edits_of_deleted(
        workspace: &mut Workspace,
        path: &str,
        text: String,
        from: &str,
        to: &str,
    ) -> JsValue {
        let present = workspace.files.source(path).map(|source| source.text().to_owned());
        workspace.files.set_file(path, text);
        let mut edits = workspace.widened(path).move_files(&[(from.into(), to.into())]);
        edits.retain(|edit| edit.place.path == Path::new(path));
        let edits: Vec<_> = edits.iter().map(|edit| workspace.edit_json(edit)).collect();
        match present {
            Some(present) => workspace.files.set_file(path, present),
            None => workspace.files.remove_file(path),
        }
        to_js(&edits)
    }
}

/// Makes a move in a copy of the files. An error says what it would break.
fn try_move(workspace: &Workspace, edits: &[Edit], from: &str, to: &str) -> Result<(), String> {
    let mut trial = workspace.fork();
    trial.files.apply(edits).map_err(|error| error.to_string())?;
    let line_files = [from, to].map(|source| line_file_path(Path::new(source)));
    for [old, new] in [[from, to].map(PathBuf::from), line_files] {
        if let Some(text) = trial.files.source(&old).map(|source| source.text().to_owned()) {
            trial.files.remove_file(old);
            trial.files.set_file(new, text);
        }
    }
    if trial.entry == from {
        to.clone_into(&mut trial.entry);
    }

    let before = workspace.files.world(&workspace.project_or_default());
    let after = trial.files.world(&trial.project_or_default());
    let known: HashSet<_> =
        before.diagnostics().into_iter().map(|diagnostic| diagnostic.code).collect();
    let mut diagnostics = after.diagnostics().into_iter();
    if let Some(new) =
        diagnostics.find(|found| found.severity == Severity::Error && !known.contains(&found.code))
    {
        return Err(new.message);
    }
    if after.files().len() < before.files().len() {
        return Err("The game would lose a file that it has now.".to_owned());
    }
    Ok(())
}

/// Finds the source that nothing imports, looks most like an entry and leads to most others.
fn likeliest_entry(files: &urd_compiler::Workspace) -> Option<PathBuf> {
    let sources = files.sources_in("");
    let imported: HashSet<_> = sources.iter().flat_map(|source| files.imports(source)).collect();
    sources.into_iter().rev().max_by_key(|path| {
        let is_top = !imported.contains(path);
        let size = if is_top { files.world(&Project::new(path)).files().len() } else { 0 };
        let has_fields = files.sources().has_world_fields(path);
        let depth = path.components().count();
        (is_top, has_fields, size, path.ends_with("main.urd.md"), Reverse(depth))
    })
}

fn text(path: &Path) -> String {
    path.to_string_lossy().into_owned()
}
