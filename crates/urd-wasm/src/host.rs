//! What the program around a game can ask of it and do to it.

use urd_engine::{Place, PlayError};
use urd_schema::Value;
use wasm_bindgen::prelude::*;

use crate::{game::Game, refusal::Refusal, to_js};

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r#"
export type Place = { location: string } | { entity: string };
/** A type is spelt as in a source, such as `int(0, 23)`. */
export interface Typed { name: string; type: string }
export interface Signature { name: string; parameters: Typed[]; result?: string }
export interface WorldInterface {
  sections: string[];
  cues: Signature[];
  questions: Signature[];
  hosted: Typed[];
  entities: { name: string; type?: string }[];
}
"#;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(catch, js_namespace = JSON, js_name = stringify)]
    fn stringify(value: &JsValue) -> Result<Option<String>, JsValue>;
}

/// Reads a value by way of JSON.
fn from_js(value: &JsValue) -> Result<Value, PlayError> {
    // JSON would turn a number that is not finite into `null`.
    if let Some(number) = value.as_f64().filter(|number| !number.is_finite()) {
        return Ok(Value::Number(number));
    }
    let read = stringify(value).ok().flatten().and_then(|json| serde_json::from_str(&json).ok());
    read.ok_or_else(|| {
        PlayError::WrongValue(
            "a value is null, a boolean, a number, a string or an array of those".to_owned(),
        )
    })
}

#[wasm_bindgen]
impl Game {
    /// The opening sections, cues, questions, hosted values and entities of the world, with their types.
    #[wasm_bindgen(js_name = worldInterface, unchecked_return_type = "WorldInterface")]
    pub fn world_interface(&self) -> JsValue {
        to_js(&self.0.model().interface())
    }

    /// Answers the question, and goes on. An answer outside its type or its range is refused.
    pub fn answer(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Value")] answer: &JsValue,
    ) -> Result<(), Refusal> {
        Ok(self.0.answer(&from_js(answer)?)?)
    }

    /// The value of a variable, or of `entity.property`.
    #[wasm_bindgen(unchecked_return_type = "Value")]
    pub fn get(&self, name: &str) -> Result<JsValue, Refusal> {
        Ok(to_js(&self.0.get(name)?))
    }

    /// Sets a variable or `entity.property`. At a beat the game stays there, and later lines see the value.
    pub fn set(
        &mut self,
        name: &str,
        #[wasm_bindgen(unchecked_param_type = "Value")] value: &JsValue,
    ) -> Result<(), Refusal> {
        Ok(self.0.set(name, &from_js(value)?)?)
    }

    #[wasm_bindgen(unchecked_return_type = "Value")]
    pub fn property(&self, entity: &str, property: &str) -> Result<JsValue, Refusal> {
        Ok(to_js(&self.0.property(entity, property)?))
    }

    #[wasm_bindgen(js_name = setProperty)]
    pub fn set_property(
        &mut self,
        entity: &str,
        property: &str,
        #[wasm_bindgen(unchecked_param_type = "Value")] value: &JsValue,
    ) -> Result<(), Refusal> {
        Ok(self.0.set_property(entity, property, &from_js(value)?)?)
    }

    /// Whether the writer has hidden a property, and no effect has revealed it yet.
    #[wasm_bindgen(js_name = isHidden)]
    pub fn is_hidden(&self, entity: &str, property: &str) -> Result<bool, Refusal> {
        Ok(self.0.is_hidden(entity, property)?)
    }

    #[wasm_bindgen(js_name = isDestroyed)]
    pub fn is_destroyed(&self, entity: &str) -> Result<bool, Refusal> {
        Ok(self.0.is_destroyed(entity)?)
    }

    /// What directly holds an entity. It is `null` if the entity is nowhere, or destroyed.
    #[wasm_bindgen(unchecked_return_type = "Place | null")]
    pub fn container(&self, entity: &str) -> Result<JsValue, Refusal> {
        #[derive(serde::Serialize)]
        #[serde(rename_all = "lowercase")]
        enum Holder<'a> {
            Location(&'a str),
            Entity(&'a str),
        }
        Ok(to_js(&self.0.container(entity)?.map(|place| match place {
            Place::Location(id) => Holder::Location(id),
            Place::Entity(name) => Holder::Entity(name),
        })))
    }

    /// As a `move` effect does, so the player arrives there.
    #[wasm_bindgen(js_name = moveToLocation)]
    pub fn move_to_location(&mut self, entity: &str, location: &str) -> Result<(), Refusal> {
        Ok(self.0.set_container(entity, Some(Place::Location(location)))?)
    }

    /// The player is the entity `player`.
    #[wasm_bindgen(js_name = moveIntoEntity)]
    pub fn move_into_entity(&mut self, entity: &str, holder: &str) -> Result<(), Refusal> {
        Ok(self.0.set_container(entity, Some(Place::Entity(holder)))?)
    }

    #[wasm_bindgen(js_name = moveToNowhere)]
    pub fn move_to_nowhere(&mut self, entity: &str) -> Result<(), Refusal> {
        Ok(self.0.set_container(entity, None)?)
    }

    /// Jumps to the section with the ID `file/name`. Whatever was playing is left for good.
    #[wasm_bindgen(js_name = openSection)]
    pub fn open_section(&mut self, id: &str) -> Result<(), Refusal> {
        Ok(self.0.open_section(id)?)
    }

    /// Plays the section with the ID `file/name`, and then goes on from where play was.
    pub fn aside(&mut self, id: &str) -> Result<(), Refusal> {
        Ok(self.0.aside(id)?)
    }

    /// Whether the present step belongs to an aside.
    #[wasm_bindgen(js_name = isInAside)]
    pub fn is_in_aside(&self) -> bool {
        self.0.state().position.is_in_aside
    }

    /// Closes the menu, and starts a sequence in place of any that is running.
    #[wasm_bindgen(js_name = startSequence)]
    pub fn start_sequence(&mut self, id: &str) -> Result<(), Refusal> {
        Ok(self.0.start_sequence(id)?)
    }

    /// Sets off the rules that wait for `action word`.
    #[wasm_bindgen(js_name = raiseAction)]
    pub fn raise_action(&mut self, word: &str) -> Result<(), Refusal> {
        Ok(self.0.raise_action(word)?)
    }
}
