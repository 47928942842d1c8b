//! Plays, tests and explores worlds, away from the main loop, so that no keystroke waits for a game.
//!
//! A thread has a workspace of its own, and each job brings the open files with it. `docs/editors.md`
//! lists the requests.

mod test_runs;
mod worker;

use std::{
    path::PathBuf,
    sync::{
        Arc, Weak,
        atomic::{AtomicBool, Ordering},
    },
    thread,
};

use crossbeam_channel::{Receiver, Sender};
use lsp_server::{ErrorCode, Notification, Request, RequestId, Response};
use lsp_types::{ProgressToken, Uri, request::Request as _};
use serde::Deserialize;
use urd_compiler::Project;
use urd_playtest::Playthrough;

pub(crate) use self::test_runs::TestReports;
use self::worker::Worker;
use crate::{requests::StoryMapRequest, state::State, test_files::TestGroup, uris::mend_uris};

/// The files, as they are when a job is given.
struct Snapshot {
    open: Vec<(PathBuf, String)>,
    /// `version` rises with every change, and `disk_version` with each change that may be on the disk.
    version: u64,
    disk_version: u64,
}

enum Task {
    Perform(Playthrough),
    Record(Playthrough),
    WayTo { path: PathBuf, line: u32 },
    Explore(Option<ProgressToken>),
}

enum Job {
    Answer {
        id: RequestId,
        project: Box<Project>,
        task: Task,
        stop: Arc<AtomicBool>,
    },
    /// Runs tests. A request is answered with the results for its paths, in order. Without a request, the
    /// results are published as diagnostics.
    Test {
        request: Option<(RequestId, Vec<PathBuf>)>,
        groups: Vec<TestGroup>,
    },
}

/// The parameters of all requests. Each takes the ones that it needs.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Params {
    uri: Option<Uri>,
    #[serde(default)]
    uris: Vec<Uri>,
    #[serde(default)]
    playthrough: Playthrough,
    #[serde(default)]
    line: u32,
    work_done_token: Option<ProgressToken>,
}

pub(crate) struct Background {
    /// The thread is started by the first job.
    jobs: Option<Sender<(Snapshot, Job)>>,
    reporter: Sender<TestReports>,
    pub(crate) reports: Receiver<TestReports>,
    running: Vec<(RequestId, Weak<AtomicBool>)>,
    /// Whether the client shows a game, and so wants to hear of every change.
    is_watched: bool,
}

impl Background {
    pub(crate) fn new() -> Self {
        let (reporter, reports) = crossbeam_channel::unbounded();
        Self { jobs: None, reporter, reports, running: Vec::new(), is_watched: false }
    }

    pub(crate) fn takes(request: &Request) -> bool {
        request.method.starts_with("urd/") && request.method != StoryMapRequest::METHOD
    }

    pub(crate) fn handle(&mut self, state: &State, request: Request) {
        let id = request.id.clone();
        match self.job(state, request) {
            Ok(job) => self.give(state, job),
            Err((code, message)) => state.send(Response::new_err(id, code as i32, message)),
        }
    }

    fn job(
        &mut self,
        state: &State,
        Request { id, method, mut params }: Request,
    ) -> Result<Job, (ErrorCode, String)> {
        mend_uris(&mut params);
        let params: Params = serde_json::from_value(params)
            .map_err(|error| (ErrorCode::InvalidParams, error.to_string()))?;
        let path = params.uri.map(|uri| state.uris.path_of(&uri)).unwrap_or_default();
        self.is_watched |= method == "urd/perform";
        let task = match method.as_str() {
            "urd/perform" => Task::Perform(params.playthrough),
            "urd/record" => Task::Record(params.playthrough),
            "urd/wayTo" => Task::WayTo { path: path.clone(), line: params.line },
            "urd/explore" => Task::Explore(params.work_done_token),
            "urd/test" => {
                let paths: Vec<_> = params.uris.iter().map(|uri| state.uris.path_of(uri)).collect();
                let groups = state.group_tests(paths.iter().cloned());
                return Ok(Job::Test { request: Some((id, paths)), groups });
            }
            _ => {
                return Err((
                    ErrorCode::MethodNotFound,
                    format!("The server does not answer {method}."),
                ));
            }
        };
        let project = state.workspace.source(&path).and_then(|_| state.played_project(&path));
        let project = project.ok_or((
            ErrorCode::RequestFailed,
            "This file is gone, or belongs to no world.".to_owned(),
        ))?;
        let stop = Arc::default();
        self.running.retain(|(_, stop)| stop.strong_count() > 0);
        self.running.push((id.clone(), Arc::downgrade(&stop)));
        Ok(Job::Answer { id, project: Box::new(project), task, stop })
    }

    /// This is called when the writer has paused after a change.
    pub(crate) fn catch_up(&mut self, state: &State) {
        if self.is_watched {
            state.send(Notification::new("urd/changed".into(), serde_json::json!({})));
        }
        let groups = state.tests_around(&state.discovery.active);
        if !groups.is_empty() || !state.test_reports.is_empty() {
            self.give(state, Job::Test { request: None, groups });
        }
    }

    /// Stops the searches whose request `is_meant`. Each then answers with what it has found so far.
    pub(crate) fn cancel(&self, is_meant: impl Fn(&RequestId) -> bool) {
        for (id, stop) in &self.running {
            if is_meant(id)
                && let Some(stop) = stop.upgrade()
            {
                stop.store(true, Ordering::Relaxed);
            }
        }
    }

    fn give(&mut self, state: &State, job: Job) {
        let jobs = self.jobs.get_or_insert_with(|| {
            let (jobs, queue) = crossbeam_channel::unbounded();
            let worker =
                Worker::new(state.outbox.clone(), self.reporter.clone(), state.client.encoding);
            thread::spawn(move || worker.work(&queue));
            jobs
        });
        let snapshot = Snapshot {
            open: state.open_texts(),
            version: state.version,
            disk_version: state.disk_version,
        };
        _ = jobs.send((snapshot, job));
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        self.cancel(|_| true);
    }
}
