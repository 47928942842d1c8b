//! The playground's questions about line files and languages.

use std::collections::BTreeMap;

use serde_json::json;
use urd_lines::po::Reader;
use urd_workspace::{LinePlan, WorldInside};
use wasm_bindgen::prelude::*;

use super::Playground;
use crate::{to_js, workspace::Workspace};

#[wasm_bindgen]
impl Playground {
    /// The language of the sources, and then each that `urd.toml` lists.
    pub fn languages(workspace: &Workspace) -> Vec<String> {
        let project = workspace.project_or_default();
        let source = workspace.files.world(&project).linked().source_language();
        let others =
            project.languages().iter().map(String::as_str).filter(|language| *language != source);
        std::iter::once(source).chain(others).map(str::to_owned).collect()
    }

    /// What `urd lines` would change: the new text of each file by its path, or `null` for one that goes.
    /// That is nothing while a source or a PO file has an error.
    #[wasm_bindgen(js_name = lineUpdates, unchecked_return_type = "Record<string, string | null>")]
    pub fn line_updates(workspace: &Workspace) -> JsValue {
        let files = &workspace.files;
        let Ok(project) = workspace.project() else { return to_js(&json!({})) };
        let has_errors = files.world(&project).has_errors()
            || project
                .languages()
                .iter()
                .any(|language| files.world(&project.clone().with_language(language)).has_errors());
        if has_errors {
            return to_js(&json!({}));
        }
        let update = LinePlan::new(files.world(&project).linked(), project.languages(), &[]).update;
        let mut texts: BTreeMap<_, _> =
            update.writes.into_iter().map(|(path, text)| (path, Some(text))).collect();
        for (old, new) in update.renames {
            let written = texts.insert(old.clone(), None).flatten();
            texts.insert(new, written.or_else(|| Some(files.source(&old)?.text().to_owned())));
        }
        texts.extend(update.removals.into_iter().map(|path| (path, None)));
        to_js(&texts)
    }

    /// The translation of each `msgid` of a PO file. One that is fuzzy counts as empty.
    #[wasm_bindgen(js_name = readPo, unchecked_return_type = "Record<string, string>")]
    pub fn read_po(text: &str) -> Result<JsValue, JsError> {
        let mut translations = BTreeMap::new();
        for read in Reader::new(text) {
            let entry = read.map_err(|fault| JsError::new(&fault.message))?.entry;
            if !entry.is_header() && !entry.is_obsolete {
                let translation = if entry.is_fuzzy() { "".into() } else { entry.translation };
                translations.insert(entry.source, translation);
            }
        }
        Ok(to_js(&translations))
    }
}
