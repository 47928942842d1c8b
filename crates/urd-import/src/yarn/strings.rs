//! Reads a string table: the translation of a Yarn story into one language, as CSV.

use std::path::Path;

use rustc_hash::FxHashMap;
use urd_db::fs::FileSystem;

use crate::originals::{cannot_read, read_text};

pub(super) struct StringTable {
    pub(super) language: String,
    /// The text of each line, by its ID without `line:`. It has `{0}` for the line's first value.
    pub(super) texts: FxHashMap<String, String>,
}

pub(super) fn read(
    language: String,
    path: &Path,
    disk: &dyn FileSystem,
) -> Result<StringTable, String> {
    let text = read_text(path, disk)?;
    let mut reader = csv::ReaderBuilder::new().flexible(true).from_reader(text.as_bytes());
    let headers = reader.headers().map_err(|error| cannot_read(path, error))?;
    let column = |name: &str| {
        let found = headers.iter().position(|header| header == name);
        found.ok_or_else(|| cannot_read(path, format!("it has no column '{name}'")))
    };
    let id_column = column("id")?;
    let text_column = column("text")?;
    let mut texts = FxHashMap::default();
    for record in reader.records() {
        let record = record.map_err(|error| cannot_read(path, error))?;
        if let (Some(id), Some(text)) = (record.get(id_column), record.get(text_column))
            && !text.trim().is_empty()
        {
            texts.insert(id.trim_start_matches("line:").to_owned(), text.to_owned());
        }
    }
    Ok(StringTable { language, texts })
}
