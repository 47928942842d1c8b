//! A world that a writer plays beside its text, in an editor or in the playground.

mod explored;
mod latest;
mod mending;
mod moved_lines;
mod performance;
mod playthrough;
mod state;

use std::{
    path::{Path, PathBuf},
    sync::{Arc, atomic::AtomicBool},
};

use urd_engine::{Item, LoadError, Model, SourcePlace};
use urd_explore::{Goal, way_to};
use urd_ide::Span;
use urd_workspace::WorldInside;

pub use self::{
    explored::Explored,
    latest::LatestRehearsal,
    performance::Performance,
    playthrough::Playthrough,
    state::{Fact, facts},
};
#[cfg(test)]
pub(crate) use self::{
    explored::{Mark, Problem},
    performance::Note,
    playthrough::{SeenMenu, SeenOption},
};
use crate::{source_map::SourceMap, test::record};

/// A loaded world with the places of its lines in the sources. It owns all that it needs, so it outlasts edits,
/// and can go to another thread.
pub struct Rehearsal {
    model: Arc<Model>,
    map: SourceMap,
    root: PathBuf,
    files: Vec<PathBuf>,
    title: Option<String>,
}

impl Rehearsal {
    /// Returns `None` if the world has errors.
    pub fn new<'w>(world: &impl WorldInside<'w>) -> Result<Option<Self>, LoadError> {
        let Some(document) = world.full_document() else { return Ok(None) };
        let model = Model::new(&document)?;
        let linked = world.linked();
        let map = SourceMap::new(linked, &model);
        let files = linked.texts().map(|(path, _)| path.to_owned()).collect();
        Ok(Some(Self { model, map, root: linked.root().to_owned(), files, title: linked.title() }))
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    pub fn model(&self) -> &Arc<Model> {
        &self.model
    }

    pub fn map(&self) -> &SourceMap {
        &self.map
    }

    fn place(&self, span: &Span) -> SourcePlace {
        SourcePlace {
            path: urd_workspace::normalize(&self.root.join(&span.file)),
            line: span.start_line,
        }
    }

    fn place_of(&self, item: Item) -> Option<SourcePlace> {
        self.map.span(item).map(|span| self.place(span))
    }

    /// Writes the playthrough as a test, as far as its picks can be made. A last pick that is blocked is a part of it.
    pub fn as_test(&self, played: &Playthrough) -> Result<String, String> {
        if played.start.is_some() {
            return Err(
                "a test plays from the start, and this game began in the middle. Use Play to here"
                    .to_owned(),
            );
        }
        let Performance { replay, playthrough, .. } = self.perform(played);
        let picks = playthrough.map(|mended| mended.picks).unwrap_or_default();
        let count = replay.made + usize::from(replay.ends_blocked);
        record(&self.model, played.seed_in(&self.model), &picks[..count])
            .map_err(|error| error.to_string())
    }

    /// What it takes to play a line of a source. `text` is the text of that line. An error is a sentence without its
    /// capital letter.
    pub fn goal_at(&self, file: &Path, line: u32, text: &str) -> Result<Goal, String> {
        if !self.files.iter().any(|own| own == file) {
            return Err("nothing imports this file, so it is not in the game".to_owned());
        }
        let is_file = |name: &str| urd_workspace::normalize(&self.root.join(name)) == file;
        self.map.goal_at(is_file, line, text).map_err(|why| format!("this line {why}"))
    }

    /// Searches for a playthrough that meets the [goal](Self::goal_at) of a line.
    pub fn way_to(
        &self,
        file: &Path,
        line: u32,
        text: &str,
        stop: &AtomicBool,
    ) -> Result<Playthrough, String> {
        let goal = self.goal_at(file, line, text)?;
        let (seed, acts) = way_to(&self.model, goal, None, stop)
            .map_err(|why| why.explain(goal.describe(&self.model)))?;
        Ok(Playthrough::exactly(&self.model, seed, &acts))
    }
}
