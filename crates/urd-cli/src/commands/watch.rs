//! `urd watch`.

use std::{
    collections::{BTreeSet, HashSet},
    path::{Path, PathBuf},
    sync::mpsc::{self, Receiver},
    time::{Duration, Instant},
};

use serde::Serialize;
use urd_compiler::{Watcher, Workspace};

use super::build::report;
use crate::{
    args::{BuildArgs, MessageFormat, WatchArgs},
    failure::{Failure, Outcome},
    output::{Destination, Written, exit_cleanly_on_signal, shown},
    report::{Reporter, Tally, count, json_line},
};

const POLL_INTERVAL: Duration = Duration::from_millis(200);
/// One save is several events, and a checkout is many. A round starts after this much quiet…
const QUIET: Duration = Duration::from_millis(3);
/// …or after this much, if a file is empty or gone, since it is then likely half saved…
const QUIET_IF_EMPTY: Duration = Duration::from_millis(250);
/// …and at the latest this long after the first event.
const MAX_DELAY: Duration = Duration::from_secs(1);

pub(crate) fn run(args: &WatchArgs) -> Outcome {
    exit_cleanly_on_signal(0);
    let (wake, woken) = mpsc::sync_channel(1);
    let wake = move || _ = wake.try_send(());
    let watcher =
        if args.poll { Watcher::polling(POLL_INTERVAL, wake) } else { Watcher::new(wake) };
    let reporter = Reporter::new(
        &args.build.check.report,
        args.build.output.as_deref() == Some(Path::new("-")),
    );
    let mut watch = Watch {
        args: &args.build,
        workspace: Workspace::on_disk(),
        watcher,
        woken,
        reporter,
        inputs: HashSet::new(),
    };
    if let Err(wrong_call @ Failure::Usage(_)) = args.build.check.world.project(&watch.workspace) {
        return Err(wrong_call);
    }
    let mut changed = BTreeSet::new();
    loop {
        let round = watch.round(&changed)?;
        // Watch what the round has read before saying that it is over.
        changed = watch.changes();
        watch.announce(&round)?;
        watch.wait(&mut changed);
    }
}

struct Watch<'a> {
    args: &'a BuildArgs,
    workspace: Workspace,
    watcher: Watcher,
    woken: Receiver<()>,
    reporter: Reporter,
    /// The sources that the last round depended on.
    inputs: HashSet<PathBuf>,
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
        let (started, checked) = (Instant::now(), self.workspace.files_checked());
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
            files_checked: self.workspace.files_checked() - checked,
            milliseconds: started.elapsed().as_millis(),
            ..round
        })
    }

    fn build(&mut self, round: &mut Round) -> Outcome {
        let (workspace, world_args) = (&self.workspace, &self.args.check.world);
        let project = world_args.project(workspace)?;
        let world = workspace.world(&project);
        self.inputs = world.inputs().into_iter().map(Path::to_owned).collect();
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

    /// The inputs that have changed since this was last asked.
    fn changes(&mut self) -> BTreeSet<PathBuf> {
        let changed = self.watcher.update(&mut self.workspace).into_iter();
        changed.filter(|path| self.inputs.contains(path) || path.ends_with("urd.toml")).collect()
    }

    /// Returns once `changed` has something in it, and the disk is quiet.
    fn wait(&mut self, changed: &mut BTreeSet<PathBuf>) {
        while changed.is_empty() && self.woken.recv().is_ok() {
            changed.append(&mut self.changes());
        }
        let deadline = Instant::now() + MAX_DELAY;
        let is_empty = |workspace: &Workspace, path| {
            workspace.source(path).is_none_or(|source| source.text().is_empty())
        };
        while let Some(left) = deadline.checked_duration_since(Instant::now()) {
            let quiet = if changed.iter().any(|path| is_empty(&self.workspace, path.clone())) {
                QUIET_IF_EMPTY
            } else {
                QUIET
            };
            if self.woken.recv_timeout(quiet.min(left)).is_err() {
                return;
            }
            changed.append(&mut self.changes());
        }
    }
}
