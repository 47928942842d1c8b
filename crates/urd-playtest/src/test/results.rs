//! Runs test files, and gives what they found with lines and columns.

use std::{path::PathBuf, sync::Arc};

use serde::Serialize;
use urd_db::{Severity, SourceFile};
use urd_engine::{LoadError, Model};
use urd_explore::ItemSet;
use urd_ide::{Span, Spans};
use urd_schema::full::FullWorld;
use urd_syntax::{TextRange, TextSize};
use urd_workspace::LinkedWorld;

use super::{Suite, TestFailure};

/// What was played or offered is cut to this many lines.
const MAX_NOTES: usize = 30;

/// How one `.urd.test` file went.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct TestResult {
    /// The path from the entry file's directory, with forward slashes.
    pub file: String,
    /// Whether all that it asks for holds.
    pub passed: bool,
    /// The error that made it fail, or else any warnings.
    pub messages: Vec<TestMessage>,
}

/// Why a test does not pass, or may not test what it seems to.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct TestMessage {
    /// An error or a warning.
    pub severity: Severity,
    /// What was wanted.
    pub message: String,
    /// The test's line.
    pub span: Span,
    /// What was played or offered instead, a line each.
    pub notes: Vec<String>,
}

pub struct TestRun {
    pub results: Vec<TestResult>,
    pub model: Arc<Model>,
    /// All that some test has reached.
    pub reached: ItemSet,
}

/// Runs the tests at `paths` in a world, of which `document` is the compiled form.
pub fn run_tests(
    world: LinkedWorld<'_>,
    document: &FullWorld,
    paths: &[PathBuf],
) -> Result<TestRun, LoadError> {
    let db = &world.sources.db;
    let files: Vec<SourceFile> = paths.iter().map(|path| world.sources.file(path)).collect();
    let suite = Suite::new(document, files.iter().map(|file| file.text(db).whole()))?;
    let mut reached = ItemSet::new(suite.world());
    let mut results = Vec::new();
    for (index, &file) in files.iter().enumerate() {
        let outcome = match file.problem(db) {
            None => suite.run(index, &mut reached),
            Some(problem) => Err(TestFailure {
                range: 0..0,
                message: format!("This test cannot be read: {problem}."),
                notes: Vec::new(),
            }),
        };
        let passed = outcome.is_ok();
        let spans = Spans::new(db, world.id, file);
        let messages = match outcome {
            Ok(warnings) => warnings
                .into_iter()
                .map(|warning| located(&spans, Severity::Warning, warning))
                .collect(),
            Err(failure) => vec![located(&spans, Severity::Error, failure)],
        };
        results.push(TestResult { file: world.id.path_of(db, file), passed, messages });
    }
    Ok(TestRun { results, model: suite.world().clone(), reached })
}

fn located(spans: &Spans<'_>, severity: Severity, failure: TestFailure) -> TestMessage {
    let TestFailure { range, message, mut notes } = failure;
    if notes.len() > MAX_NOTES {
        let more = notes.split_off(MAX_NOTES).len();
        notes.push(format!("and {more} more"));
    }
    let range = TextRange::new(TextSize::new(range.start as u32), TextSize::new(range.end as u32));
    TestMessage { severity, message, span: spans.of(range), notes }
}
