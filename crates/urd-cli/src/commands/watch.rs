//! `urd watch`.

use std::{
    collections::BTreeSet,
    path::{Path, PathBuf},
    time::Instant,
};

use serde::Serialize;
use urd_compiler::Workspace;

use super::build::report;
use crate::{
    args::{BuildArgs, MessageFormat, WatchArgs},
    failure::{Failure, Outcome},
    follow::Follower,
    output::{Destination, Written, exit_cleanly_on_signal, shown},
    report::{Reporter, Tally, count, json_line},
};

pub(crate) fn run(args: &WatchArgs) -> Outcome {
    exit_cleanly_on_signal(0);
    let reporter = Reporter::new(
        &args.build.check.report,
        args.build.output.as_deref() == Some(Path::new("-")),
    );
    let follower = Follower::new(Workspace::on_disk(), args.poll);
    let mut watch = Watch { args: &args.build, follower, reporter };
    if let Err(wrong_call @ Failure::Usage(_)) =
        args.build.check.world.project(&watch.follower.workspace)
    {
        return Err(wrong_call);
    }
    let mut changed = BTreeSet::new();
    loop {
        let round = watch.round(&changed)?;
        // Watch what the round has read before saying that it is over.
        changed = watch.follower.changes();
        watch.announce(&round)?;
        watch.follower.wait(&mut changed);
    }
}

struct Watch<'a> {
    args: &'a BuildArgs,
    follower: Follower,
    reporter: Reporter,
}

/// The last line of a round in the JSON format.
#[derive(Default, Serialize)]
#[serde(tag = "event", rename = "built")]
struct Round {
    success: bool,
    changed: Vec<String>,
    #[serde(flatten)]
    tally: Tally,
    written: bool,
    files_checked: usize,
    milliseconds: u128,
    /// Why the settings could not be read, or the output not written.
    #[serde(skip_serializing_if = "Option::is_none")]
    failure: Option<String>,
    #[serde(skip)]
    result: String,
}

impl Watch<'_> {
    fn round(&mut self, changed: &BTreeSet<PathBuf>) -> Outcome<Round> {
        let (started, checked) = (Instant::now(), self.follower.workspace.files_checked());
        let mut round =
            Round { changed: changed.iter().map(|path| shown(path)).collect(), ..Round::default() };
        match self.build(&mut round) {
            Err(Failure::Message(message) | Failure::Usage(message)) => {
                (round.failure, round.result) = (Some(message), "Nothing was written".to_owned());
                round.tally.errors += 1;
            }
            other => other?,
        }
        Ok(Round {
            files_checked: self.follower.workspace.files_checked() - checked,
            milliseconds: started.elapsed().as_millis(),
            ..round
        })
    }

    fn build(&mut self, round: &mut Round) -> Outcome {
        let world_args = &self.args.check.world;
        let project = world_args.project(&self.follower.workspace)?;
        self.follower.follow(&project);
        let workspace = &self.follower.workspace;
        let world = workspace.world(&project);
        round.tally = report(workspace, &project, &self.reporter)?;
        let destination = Destination::new(self.args.output.as_deref(), &project);
        let json =
            round.tally.passes(world_args.deny_warnings).then(|| world.json(project.schema()));
        let written = destination.write(&world, json.flatten())?;
        (round.success, round.written) = (written != Written::No, written == Written::Yes);
        round.result = destination.describe(written);
        Ok(())
    }

    fn announce(&self, round: &Round) -> Outcome {
        if self.reporter.format == MessageFormat::Json {
            return self.reporter.try_write(&json_line(round));
        }
        let cause = match round.changed.as_slice() {
            [] => "Watching".to_owned(),
            [one] => format!("{one} changed"),
            [first, rest @ ..] => {
                format!("{first} and {} changed", count(rest.len(), "other file"))
            }
        };
        let Round { result, tally, milliseconds, .. } = round;
        let failure =
            round.failure.as_ref().map(|message| format!("error: {message}\n")).unwrap_or_default();
        let checked = count(round.files_checked, "file");
        self.reporter.try_write(&format!(
            "{failure}{cause}. {result}: {tally}. Checked {checked} in {milliseconds} ms.\n"
        ))
    }
}
