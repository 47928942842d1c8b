//! Reads a string table: the translation of a Yarn story into one language, as CSV.

use std::path::Path;

use rustc_hash::FxHashMap;
use urd_db::{Contents, FileKind, path::for_people};

use crate::originals::Originals;

pub(super) struct StringTable {
    pub(super) language: String,
    /// The text of each line, by its ID without `line:`. It has `{0}` for the line's first value.
    pub(super) texts: FxHashMap<String, String>,
}

pub(super) fn read(
    language: String,
    path: &Path,
    originals: &Originals<'_>,
) -> Result<StringTable, String> {
    let cannot_read = |reason: String| format!("cannot read '{}': {reason}", for_people(path));
    let read = originals.disk.read(path);
    let Contents { text, problem } = Contents::decode(FileKind::Source, &read);
    if let Some(problem) = problem {
        return Err(cannot_read(problem.to_string()));
    }
    let mut reader = csv::ReaderBuilder::new().flexible(true).from_reader(text.as_bytes());
    let headers = reader.headers().map_err(|error| cannot_read(error.to_string()))?;
    let column = |name: &str| {
        headers
            .iter()
            .position(|header| header == name)
            .ok_or_else(|| cannot_read(format!("it has no column '{name}'")))
    };
    let id_column = column("id")?;
    let text_column = column("text")?;
    let mut texts = FxHashMap::default();
    for record in reader.records() {
        let record = record.map_err(|error| cannot_read(error.to_string()))?;
        if let Some((id, text)) = record
            .get(id_column)
            .zip(record.get(text_column))
            .filter(|(_, text)| !text.trim().is_empty())
        {
            texts.insert(id.trim_start_matches("line:").to_owned(), text.to_owned());
        }
    }
    Ok(StringTable { language, texts })
}
