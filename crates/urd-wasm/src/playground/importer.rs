//! Turns the ink or Yarn files that a writer has picked into a world.

use std::path::{Path, PathBuf};

use serde_json::json;
use urd_db::fs::{Entry, FileSystem, MemoryFileSystem, ReadError};
use urd_import::Message;
use wasm_bindgen::prelude::*;

use crate::to_js;

/// The importer wants absolute paths, so the files are put into this folder.
const ROOT: &str = "/story";

/// This is for Urd's own playground. Any release may change it.
#[wasm_bindgen]
#[derive(Default)]
pub struct Importer {
    picked: PickedFiles,
}

/// A browser does not say which folders single files came from, so a file is also found by its name alone.
#[derive(Default)]
struct PickedFiles(MemoryFileSystem);

#[wasm_bindgen]
impl Importer {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    pub fn add(&mut self, path: &str, bytes: Vec<u8>) {
        self.picked.0.files.insert(Path::new(ROOT).join(path), Ok(bytes));
    }

    /// Gives the world's files, and a line for each thing that was not carried. It throws if the story is refused.
    #[wasm_bindgen(
        unchecked_return_type = "{ story: string; files: [string, string][]; warnings: string[] }"
    )]
    pub fn run(&self) -> Result<JsValue, JsError> {
        let story = self.picked.story();
        let imported = urd_import::import(&story, &self.picked)
            .map_err(|refusal| JsError::new(&in_words(&refusal)))?;
        let warnings: Vec<_> = imported.warnings.iter().map(in_words).collect();
        let name = story.file_stem().unwrap_or_default().to_string_lossy();
        Ok(to_js(&json!({ "story": name, "files": imported.files, "warnings": warnings })))
    }
}

impl PickedFiles {
    fn with_extension<'a>(&'a self, wanted: &'a str) -> impl Iterator<Item = &'a PathBuf> {
        let paths = self.0.files.keys();
        paths.filter(move |path| {
            path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
        })
    }

    /// What to import: a Yarn project, the ink file that the others are included in, or else the folder of Yarn files.
    fn story(&self) -> PathBuf {
        if let Some(project) = self.with_extension("yarnproject").next() {
            return project.clone();
        }
        let included: Vec<_> =
            self.with_extension("ink").flat_map(|path| self.includes_of(path)).collect();
        let is_top = |path: &Path| included.iter().all(|name| name.file_name() != path.file_name());
        let main = self
            .with_extension("ink")
            .max_by_key(|path| (is_top(path), self.includes_of(path).len()));
        main.cloned().unwrap_or_else(|| ROOT.into())
    }

    fn includes_of(&self, path: &Path) -> Vec<PathBuf> {
        let bytes = self.read(path).unwrap_or_default();
        let text = String::from_utf8_lossy(&bytes);
        let includes = text.lines().filter_map(|line| {
            line.trim_start_matches(['\u{feff}', ' ', '\t']).strip_prefix("INCLUDE")
        });
        includes.map(|name| name.trim().replace('\\', "/").into()).collect()
    }
}

impl FileSystem for PickedFiles {
    fn read(&self, path: &Path) -> Result<Vec<u8>, ReadError> {
        self.0
            .read(path)
            .or_else(|_| self.0.read(&Path::new(ROOT).join(path.file_name().unwrap_or_default())))
    }

    fn list(&self, dir: &Path) -> Vec<Entry> {
        self.0.list(dir)
    }

    fn stored_name(&self, path: &Path) -> Option<String> {
        self.0.stored_name(path)
    }
}

fn in_words(Message { text, origin }: &Message) -> String {
    let Some(origin) = origin else { return text.clone() };
    format!(
        "{}:{}: {text}",
        origin.path.strip_prefix(ROOT).unwrap_or(&origin.path).display(),
        origin.line
    )
}
