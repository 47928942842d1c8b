//! All that makes one of a writer's games.

use serde::{Deserialize, Serialize};
use urd_engine::Model;
use urd_explore::Act;

/// A writer's game is played again from its start after each edit, so this is a list of picks and no save.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(default, rename_all = "camelCase")]
pub struct Playthrough {
    /// The seed for a world that has none of its own.
    #[cfg_attr(test, ts(type = "number"))]
    seed: u64,
    /// A seed that wins over the world's own. It is in decimal digits, because JavaScript would round a number.
    #[serde(skip_serializing_if = "Option::is_none")]
    exact_seed: Option<String>,
    /// The ID of a section to begin at, in place of the world's own start.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) start: Option<String>,
    /// The IDs of options, answers, which start with `=`, and steps of the game's code, which start with `>`.
    /// Only the last may be blocked.
    pub(super) picks: Vec<String>,
    /// For each pick that has been made before, what was offered then.
    pub(super) menus: Vec<SeenMenu>,
}

/// The options around a pick. By these it is found again after an edit has changed its ID.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(default)]
pub(crate) struct SeenMenu {
    /// The ID of the location that the player was in.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) location: Option<String>,
    pub(super) options: Vec<SeenOption>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(default)]
pub(crate) struct SeenOption {
    pub(super) id: String,
    pub(super) label: String,
    /// The line ID of its label.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) line: Option<String>,
}

impl Playthrough {
    pub(super) fn exactly(model: &Model, seed: u64, acts: &[Act]) -> Self {
        let picks = acts.iter().map(|act| act.spelling(model).into_owned()).collect();
        Self { exact_seed: Some(seed.to_string()), picks, ..Self::default() }
    }

    pub(super) fn seed_in(&self, model: &Model) -> u64 {
        let exact = self.exact_seed.as_deref().and_then(|seed| seed.parse().ok());
        exact.or(model.seed).unwrap_or(self.seed)
    }
}
