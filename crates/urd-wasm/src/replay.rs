//! What the page of a downloaded game asks beyond the package's promises.
//!
//! It is a feature of its own, so that a studio's game does not carry it.

use serde::Serialize;
use urd_engine::{Opening, Replay};
use wasm_bindgen::prelude::*;

use crate::{game::Game, to_js};

#[wasm_bindgen]
impl Game {
    /// No promise covers this. It makes `picks`, which have a line break
    /// between each two, and describes the last turns.
    #[wasm_bindgen(unchecked_return_type = "unknown")]
    pub fn replay(&mut self, picks: &str, is_just_loaded: bool) -> JsValue {
        #[derive(Serialize)]
        struct Answer {
            replay: Replay,
            error: Option<String>,
        }
        let picks: Vec<_> = picks.lines().map(str::to_owned).collect();
        let opening = if is_just_loaded { Opening::Scene } else { Opening::LastTurn };
        let replay = self.0.replay(opening, &picks, &());
        to_js(&Answer { error: replay.error.as_ref().map(ToString::to_string), replay })
    }
}
