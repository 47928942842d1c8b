//! Keeps a world loaded from one pick to the next, and playable while the writer is in the middle of an edit.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use urd_workspace::WorldInside;

use super::{Performance, Playthrough, Rehearsal, moved_lines::GoodTexts};

#[derive(Default)]
pub struct LatestRehearsal {
    entry: PathBuf,
    /// The last rehearsal of that entry that had no errors.
    last_good: Option<Arc<Rehearsal>>,
    good_texts: GoodTexts,
    /// The one before that, until it is freed.
    replaced: Option<Arc<Rehearsal>>,
    /// If the files as they are now cannot be played, this says why.
    failure: Option<String>,
    is_current: bool,
}

impl LatestRehearsal {
    pub fn mark_stale(&mut self) {
        self.is_current = false;
    }

    /// To free a large world takes time. Call this once the answer that the writer waits for has been sent.
    pub fn free_replaced(&mut self) {
        self.replaced = None;
    }

    /// The world as its files are now. An error is a sentence without its capital.
    pub fn current<'w>(
        &mut self,
        world: &impl WorldInside<'w>,
        entry: &Path,
    ) -> Result<Arc<Rehearsal>, String> {
        if self.entry != entry {
            *self = Self { entry: entry.to_owned(), ..Self::default() };
        }
        if !self.is_current {
            self.is_current = true;
            self.failure = None;
            match Rehearsal::new(world) {
                Ok(Some(rehearsal)) => {
                    self.replaced = self.last_good.replace(Arc::new(rehearsal));
                    self.good_texts.update(world.linked());
                }
                Ok(None) => self.failure = Some("the world has errors".to_owned()),
                Err(error) => self.failure = Some(error.to_string()),
            }
        }
        match (&self.failure, &self.last_good) {
            (None, Some(rehearsal)) => Ok(rehearsal.clone()),
            (failure, _) => Err(failure.clone().unwrap_or_default()),
        }
    }

    pub fn perform<'w>(
        &mut self,
        world: &impl WorldInside<'w>,
        entry: &Path,
        played: &Playthrough,
    ) -> Performance {
        match (self.current(world, entry), &self.last_good) {
            (Ok(rehearsal), _) => rehearsal.perform(played),
            (Err(why), Some(earlier)) => {
                let mut performance = earlier.perform(played);
                self.good_texts.follow(world.linked(), performance.replay.places_mut());
                performance.noting(format!("This is the game as it was, since {why}."))
            }
            (Err(why), None) => Performance::waiting(format!("There is no game yet, since {why}.")),
        }
    }
}
