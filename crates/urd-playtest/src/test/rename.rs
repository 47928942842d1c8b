//! Keeps tests true through a rename.
//!
//! The world before and the world after have the same things at the same indices. So a test's words are
//! looked up in the one, and spelt again from the other.

mod files;
mod names;
mod words;

use std::ops::Range;

use urd_engine::{LoadError, Loader};
use urd_schema::full::FullWorld;

pub use self::files::follow_move;
use super::parse;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TestEdit {
    pub range: Range<usize>,
    pub text: String,
}

/// The edits for each test. The two worlds differ by a rename alone.
pub fn follow_rename(
    before: &FullWorld,
    after: &FullWorld,
    tests: &[&str],
) -> Result<Vec<Vec<TestEdit>>, LoadError> {
    let mut old = Loader::new(before)?;
    let mut new = Loader::new(after)?;
    let mut all: Vec<_> = tests.iter().map(|test| names::edits(&old, &new, test)).collect();
    let scripts: Vec<_> = (tests.iter().zip(&all))
        .map(|(test, edits)| {
            (parse::parse(&mut old, test), parse::parse(&mut new, &edited(test, edits)))
        })
        .collect();
    let old = old.finish();
    let new = new.finish();
    for ((test, edits), scripts) in tests.iter().zip(&mut all).zip(scripts) {
        if let (Ok(old_script), Ok(new_script)) = scripts {
            edits.extend(words::edits([&old, &new], [&old_script, &new_script], test));
        }
    }
    Ok(all)
}

/// Applies edits to a text. They must be sorted by position.
fn edited(text: &str, edits: &[TestEdit]) -> String {
    let mut text = text.to_owned();
    for edit in edits.iter().rev() {
        text.replace_range(edit.range.clone(), &edit.text);
    }
    text
}
