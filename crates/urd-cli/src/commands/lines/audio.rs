//! The recordings in a folder, each named for the ID of its line.

use std::{
    collections::{BTreeMap, HashSet},
    path::Path,
};

use urd_db::fs::{EntryKind, FileSystem, OsFileSystem};
use urd_lines::{ScriptLine, StableId};

use crate::{
    failure::{Failure, Outcome},
    text::shown,
};

/// Unity and Godot put these beside each asset.
const SIDECARS: [&str; 3] = [".meta", ".import", ".uid"];

pub(super) struct Recordings {
    dir: String,
    /// Paths from the folder, by the part of their name before its first dot, in lower case.
    files: BTreeMap<String, Vec<String>>,
}

impl Recordings {
    /// Lists the audio files in a folder and in its subfolders.
    pub(super) fn in_dir(dir: &Path) -> Outcome<Self> {
        if !dir.is_dir() {
            return Err(Failure::message(format_args!(
                "'{}' is no folder, so it holds no recordings",
                shown(dir)
            )));
        }
        let mut files = BTreeMap::<_, Vec<_>>::new();
        let mut open = vec![String::new()];
        while let Some(below) = open.pop() {
            let mut entries = OsFileSystem.list(&dir.join(&below));
            entries.retain(|entry| {
                !entry.name.starts_with('.')
                    && !SIDECARS.iter().any(|end| entry.name.ends_with(end))
            });
            entries.sort();
            for entry in entries {
                let path = format!("{below}{}", entry.name);
                match entry.kind {
                    EntryKind::Directory => open.push(path + "/"),
                    EntryKind::File | EntryKind::Link => {
                        let stem = entry.name.split('.').next().unwrap_or_default();
                        files.entry(stem.to_lowercase()).or_default().push(path);
                    }
                }
            }
        }
        Ok(Self { dir: shown(dir), files })
    }

    pub(super) fn of(&self, id: StableId) -> &[String] {
        self.files.get(&id.as_str().to_lowercase()).map_or(&[], Vec::as_slice)
    }

    /// Lists the `wanted` lines that have no file, and the files that have no line. A file counts as used if it
    /// belongs to any line of the whole `script`.
    pub(super) fn compare(
        &self,
        wanted: &[&ScriptLine<'_>],
        script: &[ScriptLine<'_>],
    ) -> Vec<String> {
        let silent: Vec<_> =
            wanted.iter().filter(|scripted| self.of(scripted.worded.id).is_empty()).collect();
        let ids: HashSet<_> =
            script.iter().map(|scripted| scripted.worded.id.as_str().to_lowercase()).collect();
        let strays = self.files.iter().filter(|(stem, _)| !ids.contains(stem.as_str()));
        let strays: Vec<_> = strays.flat_map(|(_, files)| files).collect();

        let mut said = vec![format!(
            "Lines with no file in {}: {} of {}",
            self.dir,
            silent.len(),
            wanted.len()
        )];
        said.extend(silent.iter().map(|scripted| {
            format!("  {}  {}  {}", scripted.worded.id, scripted.place(), scripted.text())
        }));
        said.push(format!("Files with no line: {}", strays.len()));
        said.extend(strays.iter().map(|file| format!("  {file}")));
        said
    }
}
