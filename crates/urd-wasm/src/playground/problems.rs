//! The problems that the playground shows. A world may have thousands, so only these few cross into JavaScript.

use std::{collections::BTreeSet, path::Path};

use serde_json::json;
use urd_compiler::diagnostics::{Diagnostic, Severity};
use wasm_bindgen::prelude::*;

use super::Playground;
use crate::{to_js, workspace::Workspace};

const MAX_LISTED: usize = 20;
const MAX_UNDERLINED: usize = 500;

#[wasm_bindgen]
impl Playground {
    /// Gives the first problems of the world, how many more it has, the problems of the file at `path`, and the files
    /// that have errors. Both lists have the errors first, and are otherwise in the order of the files.
    #[wasm_bindgen(
        unchecked_return_type = "{ listed: Diagnostic[]; unlisted: number; own: Diagnostic[]; faulty: string[] }"
    )]
    pub fn problems(workspace: &Workspace, path: &str) -> Result<JsValue, JsError> {
        let of_stray = stray_diagnostics(workspace, path);
        let path = Path::new(path);
        workspace.with_diagnostics(|of_world| {
            let mut all = of_world;
            all.extend(of_stray.iter().map(|diagnostic| (path, diagnostic)));
            to_js(&shown_problems(workspace, all, path))
        })
    }
}

fn shown_problems(
    workspace: &Workspace,
    mut all: Vec<(&Path, &Diagnostic)>,
    open_file: &Path,
) -> serde_json::Value {
    all.sort_by_key(|(_, diagnostic)| diagnostic.severity != Severity::Error);
    let mut listed = Vec::new();
    let mut own = Vec::new();
    let mut faulty = BTreeSet::new();
    for &(file, diagnostic) in &all {
        if listed.len() < MAX_LISTED {
            listed.push(workspace.diagnostic_json(file, diagnostic));
        }
        if own.len() < MAX_UNDERLINED && file == open_file {
            own.push(workspace.diagnostic_json(file, diagnostic));
        }
        if diagnostic.severity == Severity::Error {
            faulty.insert(file);
        }
    }
    let unlisted = all.len() - listed.len();
    json!({ "listed": listed, "unlisted": unlisted, "own": own, "faulty": faulty })
}

/// If nothing imports the file, these are the diagnostics that it would have.
fn stray_diagnostics(workspace: &Workspace, path: &str) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    if workspace.strays().iter().any(|stray| stray == Path::new(path)) {
        let by_file = workspace.widened(path).diagnostics_by_file();
        for (_, own) in by_file.iter().filter(|(file, _)| *file == Path::new(path)) {
            // The playground says in its own way that nothing imports the file.
            found.extend(own.iter().filter(|diagnostic| diagnostic.code != "URD216").cloned());
        }
    }
    found
}
