//! What the server keeps from one call to the next, and what a tool gets to work with.

use std::{
    path::PathBuf,
    sync::{Arc, atomic::AtomicBool},
};

use urd_compiler::{Project, Source, Workspace, World};
use urd_explore::{Act, Report};
use urd_playtest::{LatestRehearsal, Rehearsal};
use urd_workspace::{Footprint, WorkspaceInside, normalize};

/// Gives the project to answer for, or else says why there is none. It is asked for each call, since `urd.toml` may
/// have changed.
pub type FindProject = Box<dyn Fn(&Workspace) -> Result<Project, String> + Send>;

/// A tool's answer, or else a sentence that says why there is none.
pub(crate) type Answer<T = serde_json::Value> = Result<T, String>;

pub(crate) struct Session {
    find_project: FindProject,
    workspace: Workspace,
    /// What the workspace held after its first call.
    needed: Option<Footprint>,
    memory: Memory,
}

/// What has been worked out beyond the compiler. It holds until a file changes.
#[derive(Default)]
pub(crate) struct Memory {
    rehearsal: LatestRehearsal,
    /// The last exploration, so that its later pages are those of the same run.
    pub(crate) explored: Option<Explored>,
    pub(crate) way: Option<Way>,
}

/// The last way to a line that was found.
pub(crate) struct Way {
    /// The file as it was named, and the line.
    pub(crate) place: (String, u32),
    pub(crate) seed: u64,
    pub(crate) acts: Vec<Act>,
}

pub(crate) struct Explored {
    pub(crate) goals: Vec<String>,
    pub(crate) report: Report,
}

/// One call of a tool.
pub(crate) struct Call<'a> {
    pub(crate) workspace: &'a Workspace,
    project: &'a Project,
    pub(crate) world: World<'a>,
    pub(crate) memory: &'a mut Memory,
    /// This is set if the client has cancelled the call.
    pub(crate) stop: &'a AtomicBool,
}

impl Session {
    pub(crate) fn new(find_project: FindProject) -> Self {
        Self {
            find_project,
            workspace: Workspace::on_disk(),
            needed: None,
            memory: Memory::default(),
        }
    }

    /// Runs a tool on the files as they are on the disk now.
    pub(crate) fn call(
        &mut self,
        stop: &AtomicBool,
        tool: impl FnOnce(&mut Call<'_>) -> Answer,
    ) -> Answer {
        self.catch_up();
        let project = (self.find_project)(&self.workspace)?;
        let workspace = &self.workspace;
        let world = workspace.world(&project);
        let answer =
            tool(&mut Call { workspace, project: &project, world, memory: &mut self.memory, stop });
        // What the first call reads may be little, so the files of the whole world are counted.
        world.files();
        self.needed.get_or_insert(Footprint::of(workspace.sources()));

        let mut answer = answer?;
        answer["base"] = urd_db::path::for_people(world.root()).into();
        Ok(answer)
    }

    /// Reads every file again. A watcher would be cheaper, but its events come late, and a client often asks right
    /// after it has saved.
    fn catch_up(&mut self) {
        let footprint = Footprint::of(self.workspace.sources());
        let has_outgrown = self.needed.take_if(|needed| footprint.has_outgrown(*needed)).is_some();
        if has_outgrown {
            self.workspace = Workspace::on_disk();
        }
        let known = self.workspace.sources().known_paths();
        let changed = self.workspace.refresh(known);
        if has_outgrown || !changed.is_empty() {
            self.memory = Memory::default();
        }
    }
}

impl<'a> Call<'a> {
    /// The path of a file that a client has named from the entry's directory, or in full.
    pub(crate) fn path_of(&self, file: &str) -> PathBuf {
        self.workspace.sources().key(&normalize(&self.world.root().join(file)))
    }

    /// The path and the text of one of the world's sources.
    pub(crate) fn source(&self, file: &str) -> Answer<(PathBuf, Source<'a>)> {
        let path = self.path_of(file);
        let source = self.world.document(&path).and_then(|_| self.workspace.source(&path));
        let source = source.ok_or_else(|| {
            format!("'{file}' is no source of this world. The tool 'outline' lists them all.")
        })?;
        Ok((path, source))
    }

    /// The text of a line of one of the world's sources.
    pub(crate) fn line(&self, file: &str, line: u32) -> Answer<&'a str> {
        let (_, source) = self.source(file)?;
        source
            .line(line)
            .and_then(|range| source.get(range))
            .ok_or_else(|| format!("'{file}' has no line {line}."))
    }

    /// The world, ready to be played.
    pub(crate) fn rehearsal(&mut self) -> Answer<Arc<Rehearsal>> {
        self.memory
            .rehearsal
            .current(&self.world, self.project.entry())
            .map_err(|why| cannot_play(&why))
    }
}

pub(crate) fn cannot_play(why: &str) -> String {
    format!(
        "This needs a world that can be played, but {why}. The tool 'diagnostics' lists any errors."
    )
}
