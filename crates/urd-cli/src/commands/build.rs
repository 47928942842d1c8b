//! `urd build` and `urd check`.

use std::{
    io::{self, Write},
    mem::ManuallyDrop,
};

use urd_compiler::{Project, Workspace};

use super::{fix::fix_all, short_lived_workspace};
use crate::{
    args::{BuildArgs, CheckCommandArgs},
    failure::Outcome,
    output::Destination,
    report::{Reporter, Tally, count},
    text::plain,
};

pub(crate) fn check(CheckCommandArgs { check: args, fix }: &CheckCommandArgs) -> Outcome {
    // The workspace is never dropped, since freeing it piece by piece would only delay the exit.
    let workspace = &mut *ManuallyDrop::new(Workspace::on_disk());
    let reporter = Reporter::new(&args.report, false);
    let project = reporter.tell_if_unusable(workspace, args.project(workspace))?;
    if *fix {
        for fixed in fix_all(workspace, &project)? {
            _ = writeln!(io::stderr(), "{}", plain(&fixed.describe()));
        }
    }
    let tally = report(workspace, &project, &reporter)?;
    reporter.summary(format_args!(
        "Checked {}: {tally}.",
        count(workspace.world(&project).files().len(), "file")
    ))?;
    tally.verdict(args.world.deny_warnings)
}

pub(crate) fn build(args: &BuildArgs) -> Outcome {
    let workspace = short_lived_workspace();
    let deny_warnings = args.check.world.deny_warnings;
    let reporter = Reporter::new(&args.check.report, args.writes_to_stdout());
    let project = reporter.tell_if_unusable(workspace, args.check.project(workspace))?;
    let destination = Destination::new(args.output.as_deref(), &project);
    let world = workspace.world(&project);
    // The JSON is asked for before the diagnostics, so that each file is converted while it is still in the
    // processor's cache from its checks.
    let json = args.json(&world);
    let tally = report(workspace, &project, &reporter)?;
    let written = destination.write(&world, json.filter(|_| tally.passes(deny_warnings)))?;
    reporter.summary(format_args!("{}: {tally}.", destination.describe(written)))?;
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
