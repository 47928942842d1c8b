//! Reads and writes a line file.
//!
//! After the version, a row has an ID, an owner, a speaker and a text, with tabs between them. `~`
//! before the ID marks a line that is gone, which stays so that its ID goes to no other.

use std::{fmt::Write, ops::Range};

use rustc_hash::FxHashSet;

pub use crate::text_file::Fault;
use crate::{
    id::StableId,
    line::{Line, Speaker},
    text_file::{FileLine, FileLines},
};

const FORMAT: &str = "urd-lines";
const VERSION: &str = "1";
/// A file has this version if one of its IDs has come from another tool.
const VERSION_WITH_ANY_IDS: &str = "2";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    pub id: StableId,
    pub is_gone: bool,
    pub line: Line,
}

/// Reads a line file. It takes the rows on both sides of a merge conflict, as git's `merge=union` would.
/// A row that is there twice is read once.
pub fn read(text: &str) -> Result<Vec<Row>, Fault> {
    let mut rows = Vec::new();
    let mut has_version = false;
    let mut takes_any_ids = false;
    for line in FileLines::new(text).filter(|line| !line.is_conflict_marker()) {
        match line.text.strip_prefix(FORMAT).map(str::trim) {
            Some(VERSION) => has_version = true,
            Some(VERSION_WITH_ANY_IDS) => {
                has_version = true;
                takes_any_ids = true;
            }
            Some(other) => {
                let version = urd_model::wording::shorten(other);
                return Err(line.fault(format!(
                    "This file has version '{version}', and this Urd reads '{VERSION}' and '{VERSION_WITH_ANY_IDS}'."
                )));
            }
            None if has_version => rows.push(row(line, takes_any_ids)?),
            None => {
                return Err(line.fault(format!("A line file starts with '{FORMAT} {VERSION}'.")));
            }
        }
    }
    Ok(without_repeats(rows))
}

fn without_repeats(mut rows: Vec<Row>) -> Vec<Row> {
    let mut ids = FxHashSet::with_capacity_and_hasher(rows.len(), rustc_hash::FxBuildHasher);
    if rows.iter().all(|row| ids.insert(row.id)) {
        return rows;
    }
    let mut seen = FxHashSet::default();
    rows.retain(|Row { id, is_gone, line }| {
        seen.insert((*id, *is_gone, line.owner.clone(), line.speaker.clone(), line.text.clone()))
    });
    rows
}

fn row(line: FileLine<'_>, takes_any_ids: bool) -> Result<Row, Fault> {
    let mut rest = line.text;
    // An editor may have turned the tabs into spaces.
    let mut field = || {
        let (field, after) =
            rest.split_at(rest.bytes().position(|byte| byte == b'\t' || byte == b' ')?);
        rest = after.trim_ascii_start();
        Some(field)
    };
    let (Some(id), Some(owner), Some(speaker)) = (field(), field(), field()) else {
        return Err(line.fault("This row lacks one of its ID, owner, speaker and text."));
    };
    let gone = id.strip_prefix('~');
    let id = match StableId::parse(gone.unwrap_or(id)) {
        Some(id) if takes_any_ids || id.has_own_form() => id,
        _ if takes_any_ids => return Err(line.fault("This row starts with no ID.")),
        _ => {
            return Err(
                line.fault("This row starts with no ID, which is ten small letters and digits.")
            );
        }
    };
    let speaker = Speaker::from_mark(speaker)
        .ok_or_else(|| line.fault("The third part of this row is no speaker."))?;
    Ok(Row {
        id,
        is_gone: gone.is_some(),
        line: Line { owner: owner.into(), speaker, text: unescape(rest) },
    })
}

/// Each character that is escaped, with the letter that stands for it after a backslash.
const ESCAPES: [(char, char); 6] =
    [('\\', '\\'), ('\n', 'n'), ('\r', 'r'), ('\t', 't'), ('\u{c}', 'f'), (' ', 's')];

fn unescape(written: &str) -> String {
    if memchr::memchr(b'\\', written.as_bytes()).is_none() {
        return written.to_owned();
    }
    let mut text = String::new();
    let mut chars = written.chars().peekable();
    while let Some(c) = chars.next() {
        let escape = ESCAPES.iter().find(|(_, letter)| c == '\\' && chars.peek() == Some(letter));
        match escape {
            Some((meant, _)) => {
                text.push(*meant);
                chars.next();
            }
            None => text.push(c),
        }
    }
    text
}

fn escape(text: &str, out: &mut String) {
    let is_plain = |byte: u8| byte >= b' ' && byte != b'\\';
    if text.bytes().all(is_plain) && text.trim_ascii().len() == text.len() {
        return out.push_str(text);
    }
    for (at, c) in text.char_indices() {
        let is_inner_space = c == ' ' && at > 0 && at + 1 < text.len();
        match ESCAPES.iter().find(|(meant, _)| *meant == c && !is_inner_space) {
            Some((_, letter)) => out.extend(['\\', *letter]),
            None => out.push(c),
        }
    }
}

pub fn write(rows: &[Row]) -> String {
    let version =
        if rows.iter().all(|row| row.id.has_own_form()) { VERSION } else { VERSION_WITH_ANY_IDS };
    let mut out = format!("{FORMAT} {version}\n");
    for Row { id, is_gone, line } in rows {
        let gone = if *is_gone { "~" } else { "" };
        _ = write!(out, "{gone}{id}\t{}\t{}\t", line.owner, line.speaker.mark());
        escape(&line.text, &mut out);
        out.push('\n');
    }
    out
}

/// The edits that give rows another text. `new_text` is asked about each row that can be read.
pub(crate) fn reword(
    text: &str,
    new_text: impl Fn(&Row) -> Option<String>,
) -> Vec<(Range<usize>, String)> {
    let mut edits = Vec::new();
    for line in FileLines::new(text) {
        let Ok(mut found) = row(line, true) else { continue };
        let Some(new) = new_text(&found) else { continue };
        found.line.text = new;
        let written = write(&[found]);
        edits.extend(written.lines().last().map(|row| (line.range(), row.to_owned())));
    }
    edits
}
