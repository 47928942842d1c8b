//! What the playground asks beyond the package's promises.

use std::{
    cmp::Reverse,
    collections::HashSet,
    path::{Path, PathBuf},
};

use serde_json::json;
use urd_compiler::{Project, Schema};
use urd_playtest::{LatestRehearsal, Performance};
use urd_workspace::WorkspaceInside;
use wasm_bindgen::prelude::*;

use crate::{to_js, workspace::Workspace};

/// This is for Urd's own playground. Any release may change it.
#[wasm_bindgen]
#[derive(Default)]
pub struct Playground {
    latest: LatestRehearsal,
}

#[wasm_bindgen]
impl Playground {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Call this after each change to the files.
    #[wasm_bindgen(js_name = markStale)]
    pub fn mark_stale(&mut self) {
        self.latest.mark_stale();
        self.latest.free_replaced();
    }

    /// Takes a playthrough as JSON, and gives its performance.
    pub fn perform(&mut self, workspace: &Workspace, played: &str) -> Result<JsValue, JsError> {
        let played = serde_json::from_str(played)?;
        Ok(to_js(&match workspace.project() {
            Ok(project) => {
                let world = workspace.files.world(&project.with_schema(Schema::Full));
                self.latest.perform(&world, Path::new(&workspace.entry), &played)
            }
            Err(error) => Performance::waiting(error.to_string()),
        }))
    }

    #[wasm_bindgen(js_name = setEntry)]
    pub fn set_entry(workspace: &mut Workspace, entry: String) {
        workspace.entry = entry;
    }

    /// The entry that `urd.toml` names, whether or not it exists.
    #[wasm_bindgen(js_name = namedEntry)]
    pub fn named_entry(workspace: &Workspace) -> Option<String> {
        workspace.files.find_project("").ok().flatten().map(|project| text(project.entry()))
    }

    /// Takes the entry that `urd.toml` names, or else keeps its own. If neither exists, it guesses.
    #[wasm_bindgen(js_name = settleEntry)]
    pub fn settle_entry(workspace: &mut Workspace) -> String {
        let files = &workspace.files;
        let mut known = Self::named_entry(workspace).into_iter().chain([workspace.entry.clone()]);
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

    /// The diagnostics of one of the files that nothing imports.
    #[wasm_bindgen(js_name = strayDiagnostics, unchecked_return_type = "Diagnostic[]")]
    pub fn stray_diagnostics(workspace: &Workspace, path: &str) -> JsValue {
        let all = workspace.widened(path).diagnostics_by_file();
        let mut shown = Vec::new();
        for (_, found) in all.iter().filter(|(file, _)| *file == Path::new(path)) {
            // The playground says in its own way that nothing imports the file.
            for diagnostic in found.iter().filter(|diagnostic| diagnostic.code != "URD216") {
                shown.push(workspace.diagnostic_json(Path::new(path), diagnostic));
            }
        }
        to_js(&shown)
    }

    /// The edit that has the entry import a file.
    #[wasm_bindgen(js_name = importEdit, unchecked_return_type = "Edit | null")]
    pub fn import_edit(workspace: &Workspace, path: &str) -> JsValue {
        let entry =
            workspace.files.world(&workspace.project_or_default()).document(&workspace.entry);
        let edit = entry.and_then(|entry| urd_workspace::import_edit(&entry, Path::new(path)));
        to_js(&json!(edit.map(|edit| workspace.edit_json(&edit))))
    }

    /// The edits to make before a file moves.
    #[wasm_bindgen(js_name = moveEdits, unchecked_return_type = "Edit[]")]
    pub fn move_edits(workspace: &Workspace, from: &str, to: &str) -> JsValue {
        let moves = [(from.into(), to.into())];
        let mut edits = workspace.widened(from).move_files(&moves);
        edits.extend(workspace.files.sources().move_entries(&[Path::new("")], &moves));
        to_js(&edits.iter().map(|edit| workspace.edit_json(edit)).collect::<Vec<_>>())
    }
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
