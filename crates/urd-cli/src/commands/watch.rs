//! `urd watch`.

use std::{
    collections::BTreeSet,
    path::PathBuf,
    time::{Duration, Instant},
};

use serde::Serialize;
use urd_compiler::{Project, Workspace};

use super::build::report;
use crate::{
    args::{BuildArgs, MessageFormat, WatchArgs},
    failure::{Failure, Outcome},
    follow::Follower,
    output::{Destination, Written, exit_cleanly_on_signal},
    report::{Reporter, Tally, count},
    text::{here, json_line, plain, shown},
};

/// How often to see whether the output is still there, or can now be written.
const MEND_INTERVAL: Duration = Duration::from_millis(500);

pub(crate) fn run(args: &WatchArgs) -> Outcome {
    exit_cleanly_on_signal(0);
    let reporter = Reporter::new(&args.build.check.report, args.build.writes_to_stdout());
    let follower = Follower::new(Workspace::on_disk(), args.poll);
    let mut watch = Watch { args: &args.build, follower, reporter, buildable: None };
    if let Err(wrong_call @ Failure::Usage(_)) = args.build.check.project(&watch.follower.workspace)
    {
        return Err(wrong_call);
    }
    let mut changed = BTreeSet::new();
    loop {
        let mut round = watch.round(&changed)?;
        // Watch what the round has read before saying that it is over.
        changed = watch.follower.changes();
        watch.announce(&round)?;
        watch.follower.wait_for(&mut changed, MEND_INTERVAL);
        while changed.is_empty() {
            watch.mend(&mut round)?;
            watch.follower.wait_for(&mut changed, MEND_INTERVAL);
        }
    }
}

struct Watch<'a> {
    args: &'a BuildArgs,
    follower: Follower,
    reporter: Reporter,
    /// The project, if the last round found it fit to be written.
    buildable: Option<(Project, Tally)>,
}

/// The last line of a round in the JSON format.
#[derive(Default, Serialize)]
#[serde(tag = "event", rename = "built")]
struct Round {
    success: bool,
    /// The directory that the paths of this line count from.
    base: String,
    changed: Vec<String>,
    /// Where the compiled world goes. There is none if it goes to standard output, or the settings cannot be read.
    output: Option<String>,
    /// The files that the output depends on, whether or not they exist.
    inputs: Vec<String>,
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

impl Round {
    fn new(changed: Vec<String>) -> Self {
        Self { base: urd_db::path::for_people(here()), changed, ..Self::default() }
    }

    /// Records how the round went. A failure that has a message ends only this round, and any other ends the
    /// watch.
    fn take_in(&mut self, outcome: Outcome) -> Outcome {
        let Some(message) = outcome.as_ref().err().and_then(Failure::text) else {
            return outcome;
        };
        self.failure = Some(message.to_owned());
        self.result = "Nothing was written".to_owned();
        self.tally.errors += 1;
        Ok(())
    }
}

impl Watch<'_> {
    fn round(&mut self, changed: &BTreeSet<PathBuf>) -> Outcome<Round> {
        let started = Instant::now();
        let checked = self.follower.workspace.files_checked();
        let mut round = Round::new(changed.iter().map(|path| shown(path)).collect());
        let outcome = self.build(&mut round);
        round.take_in(outcome)?;
        Ok(Round {
            files_checked: self.follower.workspace.files_checked() - checked,
            milliseconds: started.elapsed().as_millis(),
            ..round
        })
    }

    fn build(&mut self, round: &mut Round) -> Outcome {
        let world_args = &self.args.check.world;
        self.buildable = None;
        let project = self.args.check.project(&self.follower.workspace)?;
        self.follower.follow(&project);
        round.tally = report(&self.follower.workspace, &project, &self.reporter)?;
        self.buildable =
            round.tally.passes(world_args.deny_warnings).then(|| (project.clone(), round.tally));
        self.write(&project, round)
    }

    /// Writes the output again if it is gone, or could not be written in the `last` round.
    fn mend(&self, last: &mut Round) -> Outcome {
        let Some((project, tally)) = &self.buildable else { return Ok(()) };
        let Destination::File(path) = Destination::new(self.args.output.as_deref(), project) else {
            return Ok(());
        };
        if last.failure.is_none() && path.exists() {
            return Ok(());
        }
        let mut round = Round { tally: *tally, ..Round::new(vec![shown(&path)]) };
        let outcome = self.write(project, &mut round);
        round.take_in(outcome)?;
        if round.failure.is_none() || round.failure != last.failure {
            self.announce(&round)?;
        }
        *last = round;
        Ok(())
    }

    fn write(&self, project: &Project, round: &mut Round) -> Outcome {
        let world = self.follower.workspace.world(project);
        let destination = Destination::new(self.args.output.as_deref(), project);
        if self.reporter.format == MessageFormat::Json {
            round.inputs = world.inputs().into_iter().map(shown).collect();
        }
        if let Destination::File(path) = &destination {
            round.output = Some(shown(path));
        }
        let written = destination
            .write(&world, self.buildable.as_ref().and_then(|_| self.args.json(&world)))?;
        round.success = written != Written::No;
        round.written = written == Written::Yes;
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
        let failure = round
            .failure
            .as_ref()
            .map(|message| format!("error: {}\n", plain(message)))
            .unwrap_or_default();
        let checked = count(round.files_checked, "file");
        self.reporter.try_write(&format!(
            "{failure}{cause}. {result}: {tally}. Checked {checked} in {milliseconds} ms.\n"
        ))
    }
}
