//! The saves and the recording of one run. No file that was there before is lost to them.

use std::{
    collections::HashSet,
    path::{Path, PathBuf},
};

use crate::{
    content::Content,
    failure::{Failure, Outcome},
    output::{read_text, write_text, write_with_backup},
    text::shown,
};

/// The files that this run has loaded or written, and so may replace.
#[derive(Default)]
pub(super) struct OwnFiles(HashSet<PathBuf>);

impl OwnFiles {
    pub(super) fn load(&mut self, path: &Path) -> Outcome<String> {
        let text = read_text(path)?;
        if Content::of(path, &text) == Content::Save {
            self.0.extend(path.canonicalize());
        }
        Ok(text)
    }

    /// Writes a file. If one from before this run was there, it is kept as a backup, and this returns a
    /// sentence that says so.
    pub(super) fn write(&mut self, path: &Path, text: &str) -> Outcome<Option<String>> {
        let backup = match path.canonicalize() {
            Ok(real) if self.0.contains(&real) => write_text(path, text).map(|()| None)?,
            _ => write_with_backup(path, text.as_bytes())?,
        };
        self.0.extend(path.canonicalize());
        Ok(backup.map(|backup| format!("The old {} is kept as {}.", shown(path), shown(&backup))))
    }

    /// Writes a save under a name that was typed at the prompt, where a slip is easy.
    pub(super) fn write_save(&mut self, path: &Path, save: &str) -> Outcome<Option<String>> {
        let is_save = || {
            read_text(path)
                .is_ok_and(|old| old.is_empty() || Content::of(path, &old) == Content::Save)
        };
        if path.is_file() && !is_save() {
            return Err(Failure::message(format_args!(
                "'{}' is no save, so it is not replaced. Give another name",
                shown(path)
            )));
        }
        self.write(path, save)
    }
}

/// A file's name as people type it for a shell: in quotes or not, and with `~` for their home.
pub(super) fn typed_path(text: &str) -> PathBuf {
    const QUOTES: [(char, char); 4] = [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’')];
    let unquoted =
        QUOTES.iter().find_map(|&(open, close)| text.strip_prefix(open)?.strip_suffix(close));
    let path = Path::new(unquoted.unwrap_or(text));
    match (path.strip_prefix("~"), std::env::home_dir()) {
        (Ok(below), Some(home)) => home.join(below),
        _ => path.to_owned(),
    }
}
