//! A world that a writer plays beside its text, in an editor or in the playground.

mod explored;
mod latest;
mod performance;
mod state;

use std::{
    path::{Path, PathBuf},
    sync::{Arc, atomic::AtomicBool},
};

use serde::{Deserialize, Serialize};
use urd_engine::{Item, LoadError, Model};
use urd_explore::{Act, Goal, way_to};
use urd_ide::Span;
use urd_workspace::WorldInside;

pub use self::{
    explored::Explored,
    latest::LatestRehearsal,
    performance::Performance,
    state::{Fact, facts},
};
use crate::{source_map::SourceMap, test::record};

/// All that makes one game. `stage/src/protocol.ts` in `urd-wasm` has this and the [`Performance`] as JSON.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Playthrough {
    /// The seed for a world that has none of its own.
    seed: u64,
    /// A seed that wins over the world's own. It is in decimal digits, because JavaScript would round a number.
    #[serde(skip_serializing_if = "Option::is_none")]
    exact_seed: Option<String>,
    /// The IDs of options, and steps of the game's code. Only the last may be blocked.
    picks: Vec<String>,
}

impl Playthrough {
    fn exactly(model: &Model, seed: u64, acts: &[Act]) -> Self {
        let picks = acts.iter().map(|act| act.spelling(model).into_owned()).collect();
        Self { seed: 0, exact_seed: Some(seed.to_string()), picks }
    }

    fn seed_in(&self, model: &Model) -> u64 {
        self.exact_seed
            .as_deref()
            .and_then(|seed| seed.parse().ok())
            .or(model.seed)
            .unwrap_or(self.seed)
    }
}

#[derive(Clone, Debug, Serialize)]
pub struct SourcePlace {
    path: PathBuf,
    /// The line's number, counted from 1.
    line: u32,
}

/// A loaded world with the places of its lines in the sources. It owns all that it needs, so it outlasts edits,
/// and can go to another thread.
pub struct Rehearsal {
    model: Arc<Model>,
    map: SourceMap,
    root: PathBuf,
    title: Option<String>,
}

impl Rehearsal {
    /// Returns `None` if the world has errors.
    pub fn new<'w>(world: &impl WorldInside<'w>) -> Result<Option<Self>, LoadError> {
        let Some(document) = world.full_document() else { return Ok(None) };
        let model = Model::new(&document)?;
        let linked = world.linked();
        let map = SourceMap::new(linked, &model);
        Ok(Some(Self { model, map, root: linked.root().to_owned(), title: linked.title() }))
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

    /// Writes the playthrough as a test, as far as its picks can be made.
    pub fn as_test(&self, played: &Playthrough) -> Result<String, String> {
        let made = self.perform(played).replay.made;
        record(&self.model, played.seed_in(&self.model), &played.picks[..made])
            .map_err(|error| error.to_string())
    }

    /// What it takes to play a line of a source. `text` is the text of that line. An error is a sentence without its
    /// capital letter.
    pub fn goal_at(&self, file: &Path, line: u32, text: &str) -> Result<Goal, String> {
        let is_file = |name: &str| urd_workspace::normalize(&self.root.join(name)) == file;
        let item = self.map.item_at(is_file, line).ok_or(
            "this line is in no location, exit, section, choice, phase or rule of the world",
        )?;
        Ok(self.map.goal_of_line(item, line, text))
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
