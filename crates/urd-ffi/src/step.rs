//! What the story waits at.

use urd_runtime::{Game, Step};

use self::ffi::{UrdStep, UrdStepKind};
use crate::events::ffi::UrdEvents;

#[diplomat::bridge]
#[diplomat::attr(auto, namespace = "urd")]
pub mod ffi {
    use crate::{
        cues::ffi::UrdLineCues,
        events::ffi::{UrdEvent, UrdEvents},
    };

    #[derive(Default)]
    #[diplomat::attr(cpp, rename = "StepKind")]
    pub enum UrdStepKind {
        /// One text or one cue. Nothing after it has happened yet. Show it, and then call `advance`.
        Beat,
        /// The story asks the game something. Call `answer`, now or much later.
        Question,
        /// The player has options. Call `pick` with one of them.
        Menu,
        /// No conversation is open. A hosted world waits for the game to open one, and any other has ended.
        #[default]
        Over,
    }

    /// A copy of the step that a game stood at when it was asked.
    #[diplomat::opaque]
    #[derive(Default)]
    #[diplomat::attr(cpp, rename = "Step")]
    pub struct UrdStep {
        pub(super) kind: UrdStepKind,
        /// This has the beat or the question, or else nothing.
        pub(super) events: UrdEvents,
    }

    impl UrdStep {
        pub fn kind(&self) -> UrdStepKind {
            self.kind
        }

        /// The beat or the question. Any other step has nothing. All that it points to lasts as long as the step.
        pub fn event<'a>(&'a self) -> Option<UrdEvent<'a>> {
            self.events.at(0)
        }

        /// The cues in the text of a beat. A menu, and a conversation that is over, have null.
        pub fn cues<'a>(&'a self) -> Option<&'a UrdLineCues> {
            self.events.cues_at(0)
        }
    }
}

impl UrdStep {
    pub(crate) fn of(game: &Game) -> Self {
        let (kind, events) = match game.step() {
            Step::Beat(beat) => (UrdStepKind::Beat, UrdEvents::of(game, std::iter::once(beat))),
            Step::Question(question) => {
                (UrdStepKind::Question, UrdEvents::of_question(game, &question))
            }
            Step::Menu => (UrdStepKind::Menu, UrdEvents::default()),
            Step::Over => (UrdStepKind::Over, UrdEvents::default()),
        };
        Self { kind, events }
    }
}
