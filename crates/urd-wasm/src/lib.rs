//! Urd's compiler and runtime for JavaScript. It converts, and has no answers of its own.

mod game;
mod host;
#[cfg(feature = "compiler")]
mod one_shot;
#[cfg(feature = "compiler")]
mod playground;
#[cfg(feature = "compiler")]
mod positions;
mod refusal;
#[cfg(feature = "replay")]
mod replay;
#[cfg(feature = "compiler")]
mod workspace;

use serde::Serialize;
use wasm_bindgen::prelude::*;

pub use crate::game::Game;
#[cfg(feature = "compiler")]
pub use crate::{
    one_shot::*,
    playground::{Importer, Playground},
    workspace::Workspace,
};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = JSON, js_name = parse)]
    fn parse_json(text: &str) -> JsValue;
}

fn to_json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("every key is text")
}

/// Converts a value by way of JSON. One text crosses into JavaScript far more quickly than many small values.
fn to_js(value: &impl Serialize) -> JsValue {
    parse_json(&to_json(value))
}
