//! One playthrough.

use std::sync::Arc;

use serde::Serialize;
use urd_engine::{
    Beat, Engine, Event, LineCue, Model, Pace, Question, Step, TextUnit, count_places,
};
use wasm_bindgen::prelude::*;

use crate::{refusal::Refusal, to_js};

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r#"
export type Value = null | boolean | number | string | Value[];
export interface Misfit { kind: string; name: string; message: string }
/** A cue that belongs to a line or a label. `text.slice(0, at)` comes before it. */
export interface LineCue { cue: string; with: Record<string, Value>; at: number; line?: string }
export type GameEvent =
  | { text: string; speaker?: string; manner?: string; actor?: string; name?: string; line?: string; cues?: LineCue[] }
  | { cue: string; with: Record<string, Value>; line?: string }
  | { blocked: string; line?: string; cues?: LineCue[] } | { entered: string; line?: string } | { phase: string; line?: string } | { rule: string }
  | { set: string; to: Value } | { move: string; to: string | null } | { reveal: string } | { destroy: string };
export interface GameOption { id: string; label: string; target?: string; blocked?: true; line?: string; cues?: LineCue[] }
export type GameBeat = Extract<GameEvent, { text: string } | { cue: string } | { blocked: string }>;
export interface GameQuestion { question: string; with: Record<string, Value>; line?: string }
export type GameStep =
  | { kind: "beat"; beat: GameBeat } | ({ kind: "question" } & GameQuestion) | { kind: "menu" } | { kind: "over" };
"#;

/// One playthrough. A method that throws has changed nothing.
#[wasm_bindgen]
pub struct Game(pub(crate) Engine);

fn start(pace: Pace, world: &Arc<Model>, seed: Option<f64>) -> Result<Game, JsError> {
    if seed.is_some_and(|seed| seed.fract() != 0.0) {
        return Err(JsError::new("a seed is a whole number"));
    }
    let seed = seed.map(|seed| (seed as i64).cast_unsigned()).or(world.seed).unwrap_or(0);
    Ok(Game(Engine::started_at(pace, world, seed)?))
}

/// The cues of a beat, with their places counted as JavaScript indexes a string.
fn cues_in_utf16(beat: &Beat<'_>) -> Vec<LineCue> {
    let mut cues = beat.cues.to_vec();
    if let Event::Text { text }
    | Event::Speech { text, .. }
    | Event::Direction { text, .. }
    | Event::Blocked { text } = beat.event
    {
        count_places(text, &mut cues, TextUnit::Utf16);
    }
    cues
}

#[wasm_bindgen]
impl Game {
    /// Starts a game that plays a whole turn at a time. `world` is JSON in the `full` schema. Without a seed, it takes the world's, or else 0.
    #[wasm_bindgen(constructor)]
    pub fn new(world: &str, seed: Option<f64>) -> Result<Self, JsError> {
        start(Pace::Turns, &Model::from_json(world)?, seed)
    }

    /// Starts a game that stops after each text and each cue, also after `restart` and `load`.
    pub fn stepping(world: &str, seed: Option<f64>) -> Result<Self, JsError> {
        start(Pace::Beats, &Model::from_json(world)?, seed)
    }

    /// Starts again, without loading the world again.
    pub fn restart(&mut self, seed: Option<f64>) -> Result<(), JsError> {
        *self = start(self.0.pace(), self.0.model(), seed)?;
        Ok(())
    }

    #[wasm_bindgen(getter, js_name = worldName)]
    pub fn world_name(&self) -> String {
        self.0.model().name.clone()
    }

    /// Whether the world names a seed of its own.
    #[wasm_bindgen(getter, js_name = hasSeed)]
    pub fn has_seed(&self) -> bool {
        self.0.model().seed.is_some()
    }

    /// What the story waits at. This changes nothing.
    #[wasm_bindgen(unchecked_return_type = "GameStep")]
    pub fn step(&self) -> JsValue {
        #[derive(Serialize)]
        struct Json<'a> {
            kind: &'static str,
            #[serde(skip_serializing_if = "Option::is_none")]
            beat: Option<Beat<'a>>,
            #[serde(flatten)]
            question: Option<Question<'a>>,
        }
        let cues;
        let (kind, beat, question) = match self.0.step() {
            Step::Beat(mut beat) => {
                cues = cues_in_utf16(&beat);
                beat.cues = &cues;
                ("beat", Some(beat), None)
            }
            Step::Question(question) => ("question", None, Some(question)),
            Step::Menu => ("menu", None, None),
            Step::Over => ("over", None, None),
        };
        to_js(&Json { kind, beat, question })
    }

    /// Goes on from a beat to the next step.
    pub fn advance(&mut self) -> Result<(), Refusal> {
        Ok(self.0.advance()?)
    }

    /// What the last call has made happen.
    #[wasm_bindgen(unchecked_return_type = "GameEvent[]")]
    pub fn events(&self) -> JsValue {
        let mut beats: Vec<Beat<'_>> = self.0.beats().collect();
        let cues: Vec<_> = beats.iter().map(cues_in_utf16).collect();
        for (beat, cues) in beats.iter_mut().zip(&cues) {
            beat.cues = cues;
        }
        to_js(&beats)
    }

    /// Where the player is and the last lines that played there, to show after a load.
    #[wasm_bindgen(unchecked_return_type = "GameEvent[]")]
    pub fn scene(&self) -> JsValue {
        to_js(&self.0.scene().collect::<Vec<_>>())
    }

    #[wasm_bindgen(unchecked_return_type = "GameOption[]")]
    pub fn options(&self) -> JsValue {
        let mut options: Vec<_> = self.0.options().collect();
        for option in &mut options {
            option.unit = TextUnit::Utf16;
        }
        to_js(&options)
    }

    pub fn pick(&mut self, id: &str) -> Result<(), Refusal> {
        Ok(self.0.pick(self.0.find_offer(id)?)?)
    }

    #[wasm_bindgen(js_name = hasEnded)]
    pub fn has_ended(&self) -> bool {
        self.0.has_ended()
    }

    /// The ID of the player's location.
    pub fn location(&self) -> Option<String> {
        self.0.location().map(str::to_owned)
    }

    #[wasm_bindgen(js_name = displayName)]
    pub fn display_name(&self, entity: &str) -> String {
        self.0.display_name(entity).into_owned()
    }

    /// The actor's name and the text, as one sentence. Give it the event's `name`, which is what the
    /// actor was called when the line played. Without that, it uses the present name.
    #[wasm_bindgen(js_name = stageDirection)]
    pub fn stage_direction(&self, actor: &str, text: &str, name: Option<String>) -> String {
        urd_engine::stage_direction(&name.unwrap_or_else(|| self.display_name(actor)), text)
    }

    #[wasm_bindgen(js_name = locationName)]
    pub fn location_name(&self, id: &str) -> Option<String> {
        self.0.model().location_name(id).map(str::to_owned)
    }

    #[wasm_bindgen(js_name = phaseName)]
    pub fn phase_name(&self, id: &str) -> Option<String> {
        self.0.model().phase_name(id).map(str::to_owned)
    }

    pub fn save(&self) -> String {
        self.0.save()
    }

    /// What in a save does not fit the world. The game stays as it is.
    #[wasm_bindgen(unchecked_return_type = "Misfit[]")]
    pub fn misfits(&self, save: &str) -> Result<JsValue, JsError> {
        Ok(to_js(&Engine::load_at(self.0.pace(), self.0.model(), save)?.1))
    }

    /// Goes on from a save. Returns what no longer fits the world, in sentences.
    pub fn load(&mut self, save: &str) -> Result<Vec<String>, JsError> {
        let (game, misfits) = Engine::load_at(self.0.pace(), self.0.model(), save)?;
        self.0 = game;
        Ok(misfits.iter().map(ToString::to_string).collect())
    }
}
