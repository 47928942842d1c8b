//! Keeps tests true when a source gets another name, which is the first part of the IDs of its sections and choices.

use std::path::Path;

use urd_engine::{LoadError, Model};
use urd_model::{RefId, Role, join_id, normalize};
use urd_schema::full::FullWorld;

use super::{TestEdit, names::respell};
use crate::test::parse::lines;

/// The edits for each test, before a source moves.
pub fn follow_move(
    world: &FullWorld,
    from: &Path,
    to: &Path,
    tests: &[&str],
) -> Result<Vec<Vec<TestEdit>>, LoadError> {
    let model = Model::new(world)?;
    let stems = stem(from).zip(stem(to));
    let moved = |id: &str| {
        let (old, new) = stems.as_ref()?;
        let rest = id.strip_prefix(old)?.strip_prefix('/')?;
        // The choices of a location that is named like the file start in the same way.
        let section = join_id(old, rest.split('/').next()?);
        model.section_ids.contains_key(section.as_str()).then(|| format!("{new}/{rest}"))
    };
    Ok(tests.iter().map(|test| edits(test, moved)).collect())
}

fn stem(source: &Path) -> Option<String> {
    Some(normalize(source.file_name()?.to_str()?.strip_suffix(".urd.md")?).to_string())
}

fn edits(test: &str, moved: impl Fn(&str) -> Option<String>) -> Vec<TestEdit> {
    let mut edits = respell(test, |block| {
        let counted = RefId::all(block)
            .map(|id| &block[id])
            .filter(|reference| matches!(reference.role, Role::Exhausted | Role::Visits));
        counted.filter_map(|reference| Some((reference.loc, moved(&reference.name)?))).collect()
    });
    for line in lines(test) {
        let Some(words) = test[line.range.clone()].strip_prefix(['*', '+', '-']) else { continue };
        let words = words.trim_start();
        let id = words.strip_prefix("talk:").unwrap_or(words);
        let range = line.range.end - id.len()..line.range.end;
        if let Some(text) = moved(id) {
            edits.push(TestEdit { range, text });
        }
    }
    edits
}
