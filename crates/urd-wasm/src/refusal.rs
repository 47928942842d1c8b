//! The errors that a game throws. Each is an `Error` with a `kind`.

use urd_engine::PlayError;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r#"
/** What a game throws when it refuses a call. A later release may add kinds. */
export interface GameError extends Error {
  kind: "notOffered" | "endless" | "unknownName" | "wrongValue" | "wrongStep" | "invalid";
}
"#;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = Error)]
    type Thrown;

    #[wasm_bindgen(constructor, js_class = "Error")]
    fn new(message: &str) -> Thrown;

    #[wasm_bindgen(method, setter, js_class = "Error")]
    fn set_kind(this: &Thrown, kind: &str);
}

pub struct Refusal(PlayError);

impl From<PlayError> for Refusal {
    fn from(error: PlayError) -> Self {
        Self(error)
    }
}

impl From<Refusal> for JsValue {
    fn from(Refusal(error): Refusal) -> Self {
        let thrown = Thrown::new(&error.to_string());
        thrown.set_kind(match error {
            PlayError::NotOffered(_) => "notOffered",
            PlayError::Endless(_) | PlayError::DivisionByZero { .. } => "endless",
            PlayError::UnknownName(_) => "unknownName",
            PlayError::WrongValue(_) => "wrongValue",
            PlayError::Unanswered | PlayError::WrongStep(_) => "wrongStep",
            _ => "invalid",
        });
        thrown.into()
    }
}
