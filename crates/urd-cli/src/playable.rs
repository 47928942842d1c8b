//! Compiles a world in order to play it.

use std::{path::PathBuf, sync::Arc};

use urd_compiler::{Project, Schema, Workspace};
use urd_engine::{LoadError, Model};
use urd_explore::Goal;
use urd_playtest::SourceMap;
use urd_schema::full::FullWorld;
use urd_workspace::{WorkspaceInside, WorldInside};

use crate::{
    args::SourceArgs,
    failure::{Failure, Outcome},
    report::{Reporter, Tally, count},
    text::{here, shown},
};

/// The project to play. Whatever its settings say, the runtime needs the `full` schema.
pub(crate) fn project(args: &SourceArgs, workspace: &Workspace) -> Outcome<Project> {
    Ok(args.project(workspace)?.with_schema(Schema::Full))
}

/// The compiled world. If it has errors, its diagnostics are shown instead.
pub(crate) fn compile(
    workspace: &Workspace,
    project: &Project,
    reporter: &Reporter,
) -> Outcome<FullWorld> {
    let world = workspace.world(project);
    if let Some(document) = world.full_document() {
        return Ok(document);
    }
    let diagnostics = world.diagnostics();
    reporter.diagnostics(workspace, &world, &diagnostics)?;
    reporter.summary(format_args!("The world cannot be played: {}.", Tally::of(&diagnostics)))?;
    Err(Failure::Reported)
}

/// The world as the engine plays it. If it has errors, its diagnostics are shown instead.
pub(crate) fn load(
    workspace: &Workspace,
    project: &Project,
    reporter: &Reporter,
) -> Outcome<Arc<Model>> {
    Model::new(&compile(workspace, project, reporter)?).map_err(refused)
}

pub(crate) fn refused(error: LoadError) -> Failure {
    Failure::message(format_args!("the world cannot be played: {error}"))
}

/// Shows only the first few warnings, so that the story still has room on the screen.
pub(crate) fn show_warnings(
    workspace: &Workspace,
    project: &Project,
    reporter: &Reporter,
) -> Outcome {
    const MAX_SHOWN: usize = 3;
    let world = workspace.world(project);
    let warnings = world.diagnostics();
    reporter.diagnostics(workspace, &world, &warnings[..warnings.len().min(MAX_SHOWN)])?;
    let count = count(warnings.len(), "warning");
    match warnings.len() {
        0 => Ok(()),
        1..=MAX_SHOWN => reporter.summary(format_args!("The world has {count}.")),
        _ => reporter.summary(format_args!(
            "The world has {count}. 'urd check --schema full' shows all of them."
        )),
    }
}

/// What it takes to play a line. `file` counts from the working directory, or else from the entry's.
pub(crate) fn goal_at(
    workspace: &Workspace,
    sources: &urd_compiler::World<'_>,
    map: &SourceMap,
    (file, line): &(PathBuf, u32),
) -> Outcome<Goal> {
    let place = format!("{}:{line}", shown(file));
    let wanted = [here(), sources.root()]
        .map(|dir| workspace.sources().key(&dir.join(file)).canonicalize().ok());
    let found = wanted.iter().flatten().find_map(|wanted| {
        sources
            .files()
            .into_iter()
            .find(|source| source.canonicalize().is_ok_and(|real| real == *wanted))
    });
    let found = found.ok_or_else(|| {
        Failure::message(format_args!("'{}' is no file of this world", shown(file)))
    })?;
    let source = workspace.source(found);
    let text =
        source.and_then(|source| Some(&source.text()[source.line(*line)?])).unwrap_or_default();
    let is_file =
        |name: &str| sources.root().join(name).canonicalize().ok() == found.canonicalize().ok();
    map.goal_at(is_file, *line, text).map_err(|why| Failure::message(format_args!("{place} {why}")))
}
