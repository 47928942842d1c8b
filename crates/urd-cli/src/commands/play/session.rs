//! A game with the picks that led to it, so that it can be played again in a changed world.

use std::sync::Arc;

use urd_engine::{Engine, Model, Offered, Pick, PlayError};

/// What a game starts from.
#[derive(Clone)]
pub(super) enum Origin {
    Seed(u64),
    Save(String),
}

pub(super) struct Session {
    origin: Origin,
    game: Engine,
    /// Since the origin, in the game's world. A blocked pick changes nothing, and is not among them.
    picks: Vec<Pick>,
    /// The IDs of the later picks that an edit has cut off. Another edit may bring them back.
    cut_off: Vec<String>,
}

/// Why a replay stopped before a pick.
pub(super) struct Stop {
    /// Counted from 1.
    pub(super) number: usize,
    pub(super) error: PlayError,
}

/// With what did not fit, in sentences.
fn begin(world: &Arc<Model>, origin: &Origin) -> Result<(Engine, Vec<String>), String> {
    match origin {
        Origin::Seed(seed) => match Engine::started(world, *seed) {
            Ok(game) => Ok((game, Vec::new())),
            Err(error) => Err(format!("the game cannot start: {error}")),
        },
        Origin::Save(save) => match Engine::load(world, save) {
            Ok((game, misfits)) => Ok((game, misfits.iter().map(ToString::to_string).collect())),
            Err(error) => Err(error.to_string()),
        },
    }
}

impl Session {
    pub(super) fn new(world: &Arc<Model>, origin: Origin) -> Result<(Self, Vec<String>), String> {
        let (game, misfits) = begin(world, &origin)?;
        Ok((Self { origin, game, picks: Vec::new(), cut_off: Vec::new() }, misfits))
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
            self.picks.push(offered.pick);
            self.cut_off.clear();
        }
        Ok(())
    }

    pub(super) fn find(&self, id: &str) -> Result<Offered, PlayError> {
        let index = self.game.options().position(|it| it.id() == id);
        index
            .map(|index| self.game.offers()[index])
            .ok_or_else(|| PlayError::NotOffered(id.to_owned()))
    }

    fn ids(&self) -> Vec<String> {
        self.picks.iter().map(|pick| pick.id(self.game.model()).into_owned()).collect()
    }

    /// Makes picks by their IDs, as far as they are open.
    pub(super) fn replay(&mut self, ids: &[String]) -> Option<Stop> {
        ids.iter().enumerate().find_map(|(index, id)| {
            let open = self.find(id).ok().filter(|it| !it.is_blocked);
            let error =
                open.map_or(Err(PlayError::NotOffered(id.clone())), |it| self.pick(it)).err()?;
            self.cut_off = ids[index..].to_vec();
            Some(Stop { number: index + 1, error })
        })
    }

    /// Plays all picks again in `world`. If the game cannot even start there, it stays as it is.
    pub(super) fn change_world(
        &mut self,
        world: &Arc<Model>,
    ) -> Result<(Vec<String>, Option<Stop>), String> {
        let ids = [self.ids(), self.cut_off.clone()].concat();
        let (session, misfits) = Self::new(world, self.origin.clone())?;
        *self = session;
        Ok((misfits, self.replay(&ids)))
    }

    /// Goes back to where `count` picks had been made.
    pub(super) fn rewind(&mut self, count: usize) -> Result<(), String> {
        let ids = self.ids();
        *self = Self::new(self.game.model(), self.origin.clone())?.0;
        self.replay(&ids[..count.min(ids.len())]);
        Ok(())
    }

    pub(super) fn as_test(&self) -> Result<String, String> {
        let Origin::Seed(seed) = self.origin else {
            return Err(
                "a game that was loaded from a save cannot be recorded as a test".to_owned()
            );
        };
        urd_playtest::record(self.game.model(), seed, &self.ids())
            .map_err(|error| error.to_string())
    }
}
