//! A game with the picks that led to it, so that it can be played again in a changed world.

use std::{collections::HashMap, sync::Arc};

use urd_engine::{Engine, Model, Offered, Pace, Pick, PlayError};
use urd_playtest::HostSteps;

/// What a game starts from.
#[derive(Clone)]
pub(super) enum Origin {
    Seed(u64),
    Save(String),
}

#[derive(Clone)]
pub(super) struct Playthrough {
    pub(super) origin: Origin,
    pub(super) ids: Vec<String>,
}

enum PlayedStep {
    Pick(Pick),
    /// An answer, an aside, or another step of the game's code, as it was typed.
    HostStep(String),
}

/// A game that a `load` or a `restart` has put aside.
struct Shelved {
    played: Playthrough,
    /// How many picks the game that took its place began with.
    next_began_with: usize,
}

pub(super) struct Session {
    origin: Origin,
    game: Engine,
    /// The picks since the origin, in the game's world. A blocked pick changes nothing, and is not among them.
    picks: Vec<PlayedStep>,
    /// The IDs of the later picks that an edit has cut off. Another edit may bring them back.
    cut_off: Vec<String>,
    shelved: Vec<Shelved>,
    /// How each save that was made in this session came about, by its text.
    saves: HashMap<String, Playthrough>,
    /// What to record in place of the game.
    failed: Option<Playthrough>,
}

/// Why a replay stopped before a pick.
pub(super) struct Stop {
    /// The number of that pick, counted from 1.
    pub(super) number: usize,
    pub(super) error: PlayError,
}

/// Starts or loads a game. It also returns what did not fit, in sentences.
fn begin(pace: Pace, world: &Arc<Model>, origin: &Origin) -> Result<(Engine, Vec<String>), String> {
    match origin {
        Origin::Seed(seed) => match Engine::started_at(pace, world, *seed) {
            Ok(game) => Ok((game, Vec::new())),
            Err(error) => Err(format!("the game cannot start: {error}")),
        },
        Origin::Save(save) => match Engine::load_at(pace, world, save) {
            Ok((game, misfits)) => Ok((game, misfits.iter().map(ToString::to_string).collect())),
            Err(error) => Err(error.to_string()),
        },
    }
}

impl Session {
    pub(super) fn new(
        pace: Pace,
        world: &Arc<Model>,
        origin: Origin,
    ) -> Result<(Self, Vec<String>), String> {
        let (game, misfits) = begin(pace, world, &origin)?;
        let session = Self {
            origin,
            game,
            picks: Vec::new(),
            cut_off: Vec::new(),
            shelved: Vec::new(),
            saves: HashMap::new(),
            failed: None,
        };
        Ok((session, misfits))
    }

    /// Begins another game, and forgets this one's picks. If that fails, nothing changes.
    pub(super) fn replace(&mut self, origin: Origin) -> Result<Vec<String>, String> {
        self.replace_in(&self.game.model().clone(), origin)
    }

    fn replace_in(&mut self, world: &Arc<Model>, origin: Origin) -> Result<Vec<String>, String> {
        let (game, misfits) = begin(self.game.pace(), world, &origin)?;
        self.game = game;
        self.origin = origin;
        self.picks.clear();
        self.cut_off.clear();
        Ok(misfits)
    }

    /// Begins another game, in a way that [`Session::undo`] takes back.
    pub(super) fn switch_to(&mut self, origin: Origin) -> Result<Vec<String>, String> {
        let played = self.playthrough();
        let misfits = self.replace(origin.clone())?;
        if let Origin::Save(save) = &origin
            && let Some(known) = self.saves.get(save).cloned()
        {
            // The picks that led to the save are made again, so that the game can still be recorded. If an edit
            // has changed where they lead, the save is used after all.
            let is_same = self.resume(&known).is_ok() && self.game.save() == *save;
            if !is_same {
                self.replace(origin)?;
            }
        }
        self.shelved.push(Shelved { played, next_began_with: self.picks.len() });
        Ok(misfits)
    }

    fn resume(&mut self, played: &Playthrough) -> Result<(), String> {
        self.replace(played.origin.clone())?;
        self.replay(&played.ids);
        Ok(())
    }

    pub(super) fn save(&mut self) -> String {
        let save = self.game.save();
        self.saves.insert(save.clone(), self.playthrough());
        save
    }

    pub(super) fn playthrough(&self) -> Playthrough {
        Playthrough { origin: self.origin.clone(), ids: self.ids() }
    }

    pub(super) fn is_just_loaded(&self) -> bool {
        matches!(self.origin, Origin::Save(_)) && self.picks.is_empty()
    }

    pub(super) fn game(&self) -> &Engine {
        &self.game
    }

    pub(super) fn origin(&self) -> &Origin {
        &self.origin
    }

    pub(super) fn picks_made(&self) -> usize {
        self.picks.len()
    }

    /// `offered` must be one of the game's options.
    pub(super) fn pick(&mut self, offered: Offered) -> Result<(), PlayError> {
        self.game.pick(offered)?;
        if !offered.is_blocked {
            self.picks.push(PlayedStep::Pick(offered.pick));
            self.cut_off.clear();
        }
        Ok(())
    }

    /// Does what the game's code would, for a line that starts with `>`, `=` or `aside:`.
    pub(super) fn host_step(&mut self, line: &str) -> Result<(), PlayError> {
        self.game.replay_step(line, &HostSteps)?;
        self.picks.push(PlayedStep::HostStep(line.to_owned()));
        self.cut_off.clear();
        Ok(())
    }

    /// Goes on from a beat. A game that stops at beats is never replayed or recorded, so this is not kept.
    pub(super) fn advance(&mut self) -> Result<(), PlayError> {
        self.game.advance()
    }

    fn ids(&self) -> Vec<String> {
        let id = |step: &PlayedStep| match step {
            PlayedStep::Pick(pick) => pick.id(self.game.model()).into_owned(),
            PlayedStep::HostStep(line) => line.clone(),
        };
        self.picks.iter().map(id).collect()
    }

    /// Makes picks by their IDs, as far as they are open.
    pub(super) fn replay(&mut self, ids: &[String]) -> Option<Stop> {
        for (index, id) in ids.iter().enumerate() {
            match self.game.replay_step(id, &HostSteps) {
                Ok(Some(pick)) => self.picks.push(PlayedStep::Pick(pick)),
                Ok(None) => self.picks.push(PlayedStep::HostStep(id.clone())),
                Err(error) => {
                    self.cut_off = ids[index..].to_vec();
                    return Some(Stop { number: index + 1, error });
                }
            }
        }
        None
    }

    /// Plays all picks again in `world`. If the game cannot even start there, it stays as it is.
    pub(super) fn change_world(
        &mut self,
        world: &Arc<Model>,
    ) -> Result<(Vec<String>, Option<Stop>), String> {
        let ids = [self.ids(), self.cut_off.clone()].concat();
        let misfits = self.replace_in(world, self.origin.clone())?;
        Ok((misfits, self.replay(&ids)))
    }

    /// Takes back the last pick, `load` or `restart`.
    pub(super) fn undo(&mut self) -> Result<(), String> {
        let mut played = self.playthrough();
        match self.shelved.pop_if(|shelved| played.ids.len() <= shelved.next_began_with) {
            Some(shelved) => played = shelved.played,
            None => _ = played.ids.pop().ok_or("there is no pick to take back")?,
        }
        self.resume(&played)
    }

    pub(super) fn record_instead(&mut self, played: Playthrough) {
        self.failed = Some(played);
    }

    /// Writes the game as a test. A test starts from a seed, so after the load of a save from elsewhere, this
    /// gives the game from before that load.
    pub(super) fn as_test(&self) -> Result<String, String> {
        let current = self.playthrough();
        let earlier = self.shelved.iter().rev().map(|shelved| &shelved.played);
        for played in self.failed.iter().chain([&current]).chain(earlier) {
            if let Origin::Seed(seed) = played.origin {
                return urd_playtest::record(self.game.model(), seed, &played.ids)
                    .map_err(|error| error.to_string());
            }
        }
        Err("a game that was loaded from a save cannot be recorded as a test".to_owned())
    }
}

/// The sentence that lets a writer make these picks again.
pub(super) fn say_picks(ids: &[String]) -> String {
    let picks = if ids.is_empty() { "none".to_owned() } else { ids.join(", ") };
    format!("The picks that lead here: {picks}.")
}
