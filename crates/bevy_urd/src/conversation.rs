//! The component that plays a story.

use std::collections::VecDeque;

use bevy::prelude::*;
use urd_runtime::{Game, Misfit, PlayError, Value};

use crate::{events::Notice, story::Story};

const NOT_LOADED: PlayError = PlayError::WrongStep("the story has not been loaded yet");

/// One playthrough of a [`Story`], a line at a time. It starts as soon as the story has been loaded.
///
/// It holds all that the story remembers, so a game usually keeps one, and [opens](Self::open) each conversation in it. A
/// call that is refused changes nothing. The events of those that succeed are triggered in `PostUpdate`, in their order.
#[derive(Component, Debug)]
pub struct Conversation {
    story: Handle<Story>,
    origin: Origin,
    /// The section to open at the start.
    opening: Option<String>,
    game: Option<Game>,
    /// It has tried to start, and may have failed.
    has_tried: bool,
    /// The latest step that the game has been told of.
    told: Option<Notice>,
    pub(crate) notices: VecDeque<Notice>,
}

#[derive(Debug)]
enum Origin {
    Seed(u64),
    Save(String),
}

impl Conversation {
    /// Starts a new game. The same story, seed and calls always give the same game.
    pub fn new(story: Handle<Story>, seed: u64) -> Self {
        Self::from_origin(story, Origin::Seed(seed))
    }

    /// Goes on from what [`Game::save`] has given. The step at which that was made is told again.
    pub fn from_save(story: Handle<Story>, save: impl Into<String>) -> Self {
        Self::from_origin(story, Origin::Save(save.into()))
    }

    fn from_origin(story: Handle<Story>, origin: Origin) -> Self {
        Self {
            story,
            origin,
            opening: None,
            game: None,
            has_tried: false,
            told: None,
            notices: VecDeque::new(),
        }
    }

    /// Has it open the section with the ID `file/name` as soon as it starts.
    #[must_use]
    pub fn opening(self, section: impl Into<String>) -> Self {
        Self { opening: Some(section.into()), ..self }
    }

    /// The story that it plays.
    pub fn story(&self) -> &Handle<Story> {
        &self.story
    }

    /// The game, to read values from or to save. There is none before [`Loaded`](crate::Loaded).
    pub fn game(&self) -> Option<&Game> {
        self.game.as_ref()
    }

    /// Goes on from a text or a cue.
    pub fn advance(&mut self) -> Result<(), PlayError> {
        self.go_on(Game::advance)
    }

    /// Answers the question.
    pub fn answer(&mut self, answer: impl Into<Value>) -> Result<(), PlayError> {
        self.go_on(|game| game.answer(answer))
    }

    /// Picks the option with this ID.
    pub fn pick(&mut self, id: &str) -> Result<(), PlayError> {
        self.go_on(|game| game.pick(id))
    }

    /// Opens the section with the ID `file/name`. Whatever was playing is left for good.
    pub fn open(&mut self, section: &str) -> Result<(), PlayError> {
        self.go_on(|game| game.open_section(section))
    }

    /// Plays a section in between, and then goes on from where play was.
    pub fn aside(&mut self, section: &str) -> Result<(), PlayError> {
        self.go_on(|game| game.aside(section))
    }

    /// Does anything else to the game, as in `change(|game| game.set("hour", 9))`. An event comes only if that leads to
    /// another step, so a game may set its values in every frame.
    pub fn change(
        &mut self,
        change: impl FnOnce(&mut Game) -> Result<(), PlayError>,
    ) -> Result<(), PlayError> {
        let game = self.game.as_mut().ok_or(NOT_LOADED)?;
        let result = change(game);
        let step = Notice::of_step(game);
        if self.told.as_ref() != Some(&step) {
            self.tell(step);
        }
        result
    }

    /// The new step is told even if it is just like the last, as when a line is said twice.
    fn go_on(
        &mut self,
        act: impl FnOnce(&mut Game) -> Result<(), PlayError>,
    ) -> Result<(), PlayError> {
        let game = self.game.as_mut().ok_or(NOT_LOADED)?;
        act(game)?;
        let step = Notice::of_step(game);
        self.tell(step);
        Ok(())
    }

    fn tell(&mut self, step: Notice) {
        self.told = Some(step.clone());
        self.notices.push_back(step);
    }

    pub(crate) fn waits_for_story(&self) -> bool {
        !self.has_tried
    }

    /// Starts in this story, or goes on in it if it is a new version.
    pub(crate) fn take_story(&mut self, story: &Story) {
        self.has_tried = true;
        match self.game_in(story) {
            Ok((game, misfits)) => {
                for misfit in &misfits {
                    warn!("{misfit}");
                }
                self.notices.push_back(Notice::Loaded(misfits));
                self.tell(Notice::of_step(&game));
                self.game = Some(game);
            }
            Err(error) => {
                error!("the conversation cannot play its story: {error}");
                self.notices.push_back(Notice::Failed(error.to_string()));
            }
        }
    }

    fn game_in(
        &self,
        Story(world): &Story,
    ) -> Result<(Game, Vec<Misfit>), Box<dyn std::error::Error>> {
        if let Some(game) = &self.game {
            return Ok(Game::load_stepping(world, &game.save())?);
        }
        let (mut game, misfits) = match &self.origin {
            Origin::Seed(seed) => (Game::new_stepping(world, *seed)?, Vec::new()),
            Origin::Save(save) => Game::load_stepping(world, save)?,
        };
        if let Some(section) = &self.opening {
            game.open_section(section)?;
        }
        Ok((game, misfits))
    }
}
