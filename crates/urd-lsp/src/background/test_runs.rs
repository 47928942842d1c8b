//! Runs tests, and gives what is wrong with each as diagnostics.

use std::{collections::BTreeMap, path::PathBuf};

use lsp_types::{Diagnostic, DiagnosticSeverity};
use urd_compiler::{Source, Workspace};
use urd_explore::ItemSet;
use urd_playtest::{Suite, TestFailure};
use urd_workspace::WorldInside;

use crate::{
    positions::{Encoding, Positions},
    test_files::TestGroup,
};

/// The failures of each test, by its path. A test whose world has errors has no list, since it cannot be run.
pub(crate) type TestReports = BTreeMap<PathBuf, Option<Vec<Diagnostic>>>;

pub(super) fn run(workspace: &Workspace, groups: &[TestGroup], encoding: Encoding) -> TestReports {
    let mut reports = TestReports::new();
    for TestGroup { project, tests } in groups {
        let sources: Vec<_> =
            tests.iter().filter_map(|path| Some((path, workspace.source(path)?))).collect();
        let document = workspace.world(project).full_document();
        let suite = document.and_then(|document| {
            Suite::new(&document, sources.iter().map(|(_, source)| source.text())).ok()
        });
        for (index, &(path, source)) in sources.iter().enumerate() {
            reports.insert(
                path.clone(),
                suite.as_ref().map(|suite| diagnostics(suite, index, source, encoding)),
            );
        }
    }
    reports
}

fn diagnostics(
    suite: &Suite,
    index: usize,
    source: Source<'_>,
    encoding: Encoding,
) -> Vec<Diagnostic> {
    const MAX_NOTES: usize = 12;
    let (severity, remarks) = match suite.run(index, &mut ItemSet::new(suite.world())) {
        Ok(warnings) => (DiagnosticSeverity::WARNING, warnings),
        Err(failure) => (DiagnosticSeverity::ERROR, vec![failure]),
    };
    let positions = Positions::new(source, encoding);
    let convert = |TestFailure { range, message, notes }| {
        let lines: Vec<_> =
            [message].into_iter().chain(notes.into_iter().take(MAX_NOTES)).collect();
        Diagnostic {
            severity: Some(severity),
            source: Some("urd test".to_owned()),
            ..Diagnostic::new_simple(positions.range(&range), lines.join("\n"))
        }
    };
    remarks.into_iter().map(convert).collect()
}
