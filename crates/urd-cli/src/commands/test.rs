//! `urd test`.

use std::path::PathBuf;

use serde::Serialize;
use urd_compiler::{
    Project, Workspace, World, diagnostics::Diagnostic, span::Span, testing::TestResult,
};
use urd_engine::Item;
use urd_playtest::{SourceMap, TestRun, run_tests};
use urd_workspace::{WorkspaceInside, WorldInside};

use super::short_lived_workspace;
use crate::{
    args::{MessageFormat, ReportArgs, TestArgs, TestFormat},
    failure::{Failure, Outcome},
    output::{print_json, to_stdout},
    playable,
    report::{DiagnosticJson, Reporter, count, github},
    snippet,
    text::{plain, shown},
};

/// The report in the JSON format.
#[derive(Default, Serialize)]
struct ReportJson<'a> {
    success: bool,
    /// The directory that the paths of the tests and of the coverage count from.
    #[serde(skip_serializing_if = "Option::is_none")]
    base: Option<String>,
    /// If the world cannot be played, these say why.
    diagnostics: Vec<DiagnosticJson<'a>>,
    passed: usize,
    failed: usize,
    tests: &'a [TestResult],
    #[serde(skip_serializing_if = "Option::is_none")]
    coverage: Option<Coverage>,
}

/// How many of the choices, branches and rules the tests reach.
#[derive(Serialize)]
struct Coverage {
    reached: usize,
    total: usize,
    missed: Vec<Missed>,
}

#[derive(Serialize)]
struct Missed {
    what: String,
    span: Span,
}

pub(crate) fn run(args: &TestArgs) -> Outcome {
    let workspace = short_lived_workspace();
    let project = playable::project(&args.sources, workspace);
    let is_success = match args.format {
        TestFormat::Json => report_as_json(args, workspace, project)?,
        TestFormat::Human => report_as_messages(args, workspace, project, MessageFormat::Human)?,
        TestFormat::Github => report_as_messages(args, workspace, project, MessageFormat::Github)?,
    };
    if is_success { Ok(()) } else { Err(Failure::Reported) }
}

/// Returns whether all tests have passed.
fn report_as_messages(
    args: &TestArgs,
    workspace: &Workspace,
    project: Outcome<Project>,
    format: MessageFormat,
) -> Outcome<bool> {
    let reporter =
        Reporter::new(&ReportArgs { message_format: Some(format), color: args.color }, false);
    let project = reporter.tell_if_unusable(workspace, project)?;
    let document = playable::compile(workspace, &project, &reporter)?;
    let world = workspace.world(&project);
    let run = run_tests(world.linked(), &document, &test_paths(args, workspace, &world)?)
        .map_err(playable::refused)?;

    for message in run.results.iter().flat_map(|result| &result.messages) {
        let diagnostic = Diagnostic {
            severity: message.severity,
            code: String::new(),
            message: message.message.clone(),
            span: message.span.clone(),
            suggestion: None,
            related: Vec::new(),
        };
        reporter.write(&if format == MessageFormat::Github {
            github::annotation(workspace, world.root(), &diagnostic, &message.notes)
        } else {
            snippet::render(workspace, world.root(), &diagnostic, &message.notes) + "\n\n"
        })?;
    }
    if args.coverage {
        Coverage::of(&world, &run).print()?;
    }
    let passed = passed_count(&run);
    let failed = run.results.len() - passed;
    reporter.summary(format_args!(
        "Ran {}: {passed} passed, {failed} failed.",
        count(run.results.len(), "test")
    ))?;
    Ok(failed == 0)
}

/// Returns whether all tests have passed.
fn report_as_json(
    args: &TestArgs,
    workspace: &Workspace,
    project: Outcome<Project>,
) -> Outcome<bool> {
    if let Err(Failure::Unusable { diagnostic, .. }) = &project {
        let diagnostics = vec![DiagnosticJson::without_world(diagnostic)];
        print_json(&ReportJson { diagnostics, ..ReportJson::default() })?;
    }
    let world = workspace.world(&project?);
    let base = Some(urd_db::path::for_people(world.root()));
    let Some(document) = world.full_document() else {
        let found = world.diagnostics();
        let diagnostics = DiagnosticJson::all(&world, &found);
        print_json(&ReportJson { base, diagnostics, ..ReportJson::default() })?;
        return Ok(false);
    };
    let run = run_tests(world.linked(), &document, &test_paths(args, workspace, &world)?)
        .map_err(playable::refused)?;
    let passed = passed_count(&run);
    let failed = run.results.len() - passed;
    print_json(&ReportJson {
        success: failed == 0,
        base,
        diagnostics: Vec::new(),
        passed,
        failed,
        tests: &run.results,
        coverage: args.coverage.then(|| Coverage::of(&world, &run)),
    })?;
    Ok(failed == 0)
}

/// The tests to run. There is at least one, and each can be read.
fn test_paths(args: &TestArgs, workspace: &Workspace, world: &World<'_>) -> Outcome<Vec<PathBuf>> {
    let paths = if args.tests.is_empty() {
        workspace.sources().tests_below(world.root())
    } else {
        args.tests.clone()
    };
    if paths.is_empty() {
        return Err(Failure::message(format_args!(
            "there is no .urd.test file in or below '{}'.\n\
             To make one, play with 'urd play --record first.urd.test'.",
            shown(world.root())
        )));
    }
    for path in &paths {
        if let Some(problem) = workspace.sources().problem(path) {
            return Err(Failure::message(format_args!("cannot read '{}': {problem}", shown(path))));
        }
    }
    Ok(paths)
}

fn passed_count(run: &TestRun) -> usize {
    run.results.iter().filter(|result| result.passed).count()
}

impl Coverage {
    fn of(world: &World<'_>, run: &TestRun) -> Self {
        let model = &run.model;
        let map = SourceMap::new(world.linked(), model);
        let mut total = 0;
        let mut missed = Vec::new();
        for item in Item::all(model)
            .filter(|item| matches!(item, Item::Choice(_) | Item::Branch(_) | Item::Rule(_)))
        {
            total += 1;
            if !run.reached.contains(model, item)
                && let Some(span) = map.span(item)
            {
                missed.push(Missed { what: item.describe(model), span: span.clone() });
            }
        }
        missed.sort_by_cached_key(|Missed { span, .. }| (span.file.clone(), span.start_line));
        Self { reached: total - missed.len(), total, missed }
    }

    fn print(&self) -> Outcome {
        let Self { reached, total, missed } = self;
        to_stdout(|out| {
            for Missed { what, span } in missed {
                writeln!(out, "{}", plain(&format!("{span}: not reached: {what}")))?;
            }
            writeln!(out, "The tests reach {reached} of {total} choices, branches and rules.")
        })
    }
}
