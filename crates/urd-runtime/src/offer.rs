//! The options of a turn.

use std::{borrow::Cow, fmt};

use serde::{Serialize, Serializer};
use urd_engine::{LineCue, Listing};

/// One of the options that the player has.
///
/// It serialises as an object with `id` and `label`, and with `target`, `blocked`, `line` and `cues` if it has them.
///
/// ```
/// # use urd_runtime::*;
/// # let world = urd_runtime::World::from_json(include_str!("../doc/inn.json"))?;
/// let mut game = Game::new(&world, 0)?;
/// game.open_section("inn/greeting")?;
/// let leave = game.options().last().unwrap();
/// assert_eq!(leave.label(), "Leave");
///
/// let id = leave.id().into_owned();
/// game.pick(&id)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Offer<'g>(pub(crate) Listing<'g>);

impl<'g> Offer<'g> {
    /// What to give to [`Game::pick`](crate::Game::pick): a choice's ID, followed by ` @entity` if the choice is listed
    /// for each entity of a type; `talk:` and a section's ID; `exit:` and a name; `leave`; or `continue`.
    pub fn id(&self) -> Cow<'g, str> {
        self.0.id()
    }

    /// A choice's label, an exit's name, the name of a section's first speaker or else its own,
    /// `Leave` or `Continue`.
    /// A choice that is listed for each entity of a type has that entity's name after it, in brackets.
    pub fn label(&self) -> Cow<'g, str> {
        self.0.label()
    }

    /// The ID of the label, if the world has line files.
    pub fn line(&self) -> Option<&'g str> {
        self.0.line()
    }

    /// The cues in the label, such as the `{> cost 5}` of `+ Bribe him {> cost 5}`.
    pub fn cues(&self) -> Vec<LineCue> {
        self.0.cues()
    }

    /// The entity that this listing of a `-> any Type` choice is for.
    pub fn target(&self) -> Option<&'g str> {
        self.0.target()
    }

    /// To pick a blocked option only plays its message.
    pub fn is_blocked(&self) -> bool {
        self.0.is_blocked()
    }
}

impl fmt::Debug for Offer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Offer")
            .field("id", &self.id())
            .field("is_blocked", &self.is_blocked())
            .finish()
    }
}

impl Serialize for Offer<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}
