//! The thread that does the jobs, one after another. A search gets a thread of its own.

use std::{
    panic::{AssertUnwindSafe, catch_unwind, resume_unwind},
    path::{Path, PathBuf},
    sync::{Arc, atomic::AtomicBool},
    thread,
};

use crossbeam_channel::{Receiver, Sender};
use lsp_server::{ErrorCode, Notification, RequestId, Response};
use lsp_types::{
    ProgressParams, ProgressParamsValue, ProgressToken, WorkDoneProgress, WorkDoneProgressBegin,
    WorkDoneProgressEnd, WorkDoneProgressReport,
};
use serde::Serialize;
use serde_json::json;
use urd_compiler::{Project, Workspace};
use urd_explore::Progress;
use urd_playtest::{Explored, LatestRehearsal, Rehearsal};
use urd_workspace::{Footprint, WorkspaceInside};

use super::{
    Job, Snapshot, Task,
    test_runs::{self, TestReports},
};
use crate::{outbox::Outbox, positions::Encoding};

pub(super) struct Worker {
    outbox: Outbox,
    reporter: Sender<TestReports>,
    encoding: Encoding,
    workspace: Workspace,
    /// What the workspace held after its first job.
    needed: Option<Footprint>,
    open: Vec<PathBuf>,
    version: u64,
    disk_version: u64,
    latest: LatestRehearsal,
}

impl Worker {
    pub(super) fn new(outbox: Outbox, reporter: Sender<TestReports>, encoding: Encoding) -> Self {
        let workspace = Workspace::on_disk();
        let latest = LatestRehearsal::default();
        Self {
            outbox,
            reporter,
            encoding,
            workspace,
            needed: None,
            open: Vec::new(),
            version: 0,
            disk_version: 0,
            latest,
        }
    }

    pub(super) fn work(mut self, queue: &Receiver<(Snapshot, Job)>) {
        for (snapshot, job) in queue {
            let id = match &job {
                Job::Answer { id, .. } => Some(id.clone()),
                Job::Test { request, .. } => request.as_ref().map(|(id, _)| id.clone()),
            };
            guarded(&self.outbox.clone(), id, || {
                self.take_in(snapshot);
                self.do_job(job);
                self.latest.free_replaced();
                self.needed.get_or_insert(Footprint::of(self.workspace.sources()));
            });
        }
    }

    /// Brings the worker's own workspace up to date with the files as the main loop has them.
    fn take_in(&mut self, Snapshot { open, version, disk_version }: Snapshot) {
        if self.version == version {
            return;
        }
        self.version = version;
        self.latest.mark_stale();
        let footprint = Footprint::of(self.workspace.sources());
        if self.needed.take_if(|needed| footprint.has_outgrown(*needed)).is_some() {
            self.workspace = Workspace::on_disk();
            self.open.clear();
        }
        let was_open =
            std::mem::replace(&mut self.open, open.iter().map(|(path, _)| path.clone()).collect());
        for closed in was_open.iter().filter(|path| !self.open.contains(path)) {
            self.workspace.revert_file(closed);
        }
        for (path, text) in open {
            self.workspace.set_file(path, text);
        }
        if self.disk_version != disk_version {
            self.disk_version = disk_version;
            let known = self.workspace.sources().known_paths();
            self.workspace.refresh(known);
        }
    }

    fn do_job(&mut self, job: Job) {
        match job {
            Job::Answer { id, project, task, stop } => self.answer(id, &project, task, stop),
            Job::Test { request: Some((id, paths)), groups } => {
                let reports = test_runs::run(&self.workspace, &groups, self.encoding);
                let results: Vec<_> =
                    paths.iter().map(|path| reports.get(path)?.as_ref()).collect();
                self.outbox.respond(id, &results);
            }
            Job::Test { request: None, groups } => {
                _ = self.reporter.send(test_runs::run(&self.workspace, &groups, self.encoding))
            }
        }
    }

    fn answer(&mut self, id: RequestId, project: &Project, task: Task, stop: Arc<AtomicBool>) {
        let world = self.workspace.world(project);
        if let Task::Perform(played) = &task {
            return self.outbox.respond(id, &self.latest.perform(&world, project.entry(), played));
        }
        let rehearsal = match self.latest.current(&world, project.entry()) {
            Ok(rehearsal) => rehearsal,
            Err(why) => return reply(&self.outbox, id, Err::<(), _>(why)),
        };
        match task {
            Task::Perform(_) => {}
            Task::Record(played) => {
                let test = rehearsal
                    .as_test(&played)
                    .map(|text| json!({ "text": text, "folder": rehearsal.root() }));
                reply(&self.outbox, id, test);
            }
            Task::WayTo { path, line } => {
                let text = self.line(&path, line).unwrap_or_default();
                self.search(id, move |_| rehearsal.way_to(&path, line, &text, &stop));
            }
            Task::Explore(token) => {
                self.search(id, move |outbox| Ok(explore(&rehearsal, &stop, outbox, token)))
            }
        }
    }

    fn line(&self, path: &Path, line: u32) -> Option<String> {
        let source = self.workspace.source(path)?;
        source.get(source.line(line)?).map(str::to_owned)
    }

    fn search<T: Serialize>(
        &self,
        id: RequestId,
        find: impl FnOnce(&Outbox) -> Result<T, String> + Send + 'static,
    ) {
        let outbox = self.outbox.clone();
        thread::spawn(move || {
            guarded(&outbox, Some(id.clone()), || reply(&outbox, id, find(&outbox)))
        });
    }
}

fn explore(
    rehearsal: &Rehearsal,
    stop: &AtomicBool,
    outbox: &Outbox,
    token: Option<ProgressToken>,
) -> Explored {
    let tell = |progress: WorkDoneProgress| {
        if let Some(token) = token.clone() {
            let params = ProgressParams { token, value: ProgressParamsValue::WorkDone(progress) };
            outbox.send(Notification::new("$/progress".into(), params));
        }
    };
    tell(WorkDoneProgress::Begin(WorkDoneProgressBegin {
        title: "Exploring".to_owned(),
        percentage: Some(0),
        ..Default::default()
    }));
    let explored = catch_unwind(AssertUnwindSafe(|| {
        rehearsal.explore(stop, |Progress { decided, total, .. }| {
            tell(WorkDoneProgress::Report(WorkDoneProgressReport {
                message: Some(format!("{decided} of {total} decided")),
                percentage: Some((100 * decided / total.max(1)) as u32),
                cancellable: None,
            }));
        })
    }));
    // The client shows the progress until it is told of the end, so that comes after a panic too.
    tell(WorkDoneProgress::End(WorkDoneProgressEnd::default()));
    explored.unwrap_or_else(|panic| resume_unwind(panic))
}

fn reply(outbox: &Outbox, id: RequestId, result: Result<impl Serialize, String>) {
    match result {
        Ok(result) => outbox.respond(id, &result),
        Err(why) => {
            let (first, rest) = why.split_at(why.ceil_char_boundary(1));
            let sentence = format!("{}{}.", first.to_uppercase(), rest.trim_end_matches('.'));
            outbox.send(Response::new_err(id, ErrorCode::RequestFailed as i32, sentence));
        }
    }
}

/// Runs `work`. If it panics, the request is answered with an error.
fn guarded(outbox: &Outbox, id: Option<RequestId>, work: impl FnOnce()) {
    let has_panicked = catch_unwind(AssertUnwindSafe(work)).is_err();
    if has_panicked && let Some(id) = id {
        outbox.send(Response::new_err(
            id,
            ErrorCode::InternalError as i32,
            "The server failed on this request.".into(),
        ));
    }
}
