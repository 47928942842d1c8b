//! `urd build` and `urd check`.

use urd_compiler::{Project, Workspace};

use super::short_lived_workspace;
use crate::{
    args::{BuildArgs, CheckArgs},
    failure::Outcome,
    output::{Destination, Written, shown},
    report::{Reporter, Tally, count},
};

pub(crate) fn check(args: &CheckArgs) -> Outcome {
    let workspace = short_lived_workspace();
    let (project, reporter) = (args.world.project(workspace)?, Reporter::new(&args.report, false));
    let tally = report(workspace, &project, &reporter)?;
    reporter.summary(format_args!(
        "Checked {}: {tally}.",
        count(workspace.world(&project).files().len(), "file")
    ))?;
    tally.verdict(args.world.deny_warnings)
}

pub(crate) fn build(args: &BuildArgs) -> Outcome {
    let (workspace, deny_warnings) = (short_lived_workspace(), args.check.world.deny_warnings);
    let project = args.check.world.project(workspace)?;
    let destination = Destination::new(args.output.as_deref(), &project);
    let reporter = Reporter::new(&args.check.report, destination == Destination::Stdout);
    // Asking for this first lets each file be written out while it is still fresh from its checks.
    workspace.world(&project).json(project.schema());
    let tally = report(workspace, &project, &reporter)?;
    let written = write(workspace, &project, &destination, tally.passes(deny_warnings))?;
    reporter.summary(format_args!("{}: {tally}.", describe(&destination, written)))?;
    tally.verdict(deny_warnings)
}

pub(super) fn report(
    workspace: &Workspace,
    project: &Project,
    reporter: &Reporter,
) -> Outcome<Tally> {
    let world = workspace.world(project);
    let diagnostics = world.diagnostics();
    reporter.diagnostics(workspace, &world, &diagnostics)?;
    Ok(Tally::of(&diagnostics))
}

/// Nothing unless the world `passes`.
pub(super) fn write(
    workspace: &Workspace,
    project: &Project,
    destination: &Destination,
    passes: bool,
) -> Outcome<Option<Written>> {
    let world = workspace.world(project);
    passes
        .then(|| world.json(project.schema()))
        .flatten()
        .map(|json| destination.write(&world, &json))
        .transpose()
}

pub(super) fn describe(destination: &Destination, written: Option<Written>) -> String {
    match (written, destination) {
        (None, _) => "Nothing was written".to_owned(),
        (Some(_), Destination::Stdout) => "Built".to_owned(),
        (Some(Written::Yes), Destination::File(path)) => format!("Wrote {}", shown(path)),
        (Some(Written::Unchanged), Destination::File(path)) => {
            format!("{} is up to date", shown(path))
        }
    }
}
