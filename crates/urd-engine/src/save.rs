//! Saves. They name everything, so that they outlive edits to the world.

mod calls;
mod menu;
mod misfit;
mod restore;
mod scene;
mod visits;

use serde::Serialize;
use urd_schema::{Value, full::Members, last_part};

pub use self::misfit::{Misfit, MisfitKind};
use self::{calls::SavedCall, menu::SavedMenu, scene::SavedLine, visits::SavedVisits};
use crate::{
    cell::Cell,
    error::LoadError,
    ids::{ChoiceId, PhaseId, SlotId},
    model::Model,
    scene::Scene,
    state::{Bits, Progress, State, VariantMemory},
};

/// A save has the first version unless it has variants, calls or a joined line, which a reader of that would refuse.
const FIRST_VERSION: &str = "1";
const SECOND_VERSION: &str = "2";

/// What a save holds beside the state. No turn depends on it.
#[derive(Clone, Debug)]
pub(crate) struct Memory {
    /// By slot: play has given it a value, so that an edit to its first value does not reach it.
    pub(crate) written: Bits,
    pub(crate) scene: Scene,
}

impl Memory {
    pub(crate) fn new(model: &Model) -> Self {
        Self { written: Bits::new(model.slots.len()), scene: Scene::default() }
    }
}

pub(crate) struct Restored {
    pub(crate) state: State,
    pub(crate) memory: Memory,
    pub(crate) misfits: Vec<Misfit>,
}

/// Where the player is, and all that play has written.
#[derive(Default, Serialize)]
struct Save {
    urd_save: String,
    world: String,
    /// The random state in decimal digits, because JavaScript would round a number this long.
    random: String,
    #[serde(skip_serializing_if = "Members::is_empty")]
    properties: Members<Value>,
    /// `@entity`, `#location`, or null for nowhere.
    #[serde(skip_serializing_if = "Members::is_empty")]
    containers: Members<Option<String>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    destroyed: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    revealed: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    used: Vec<String>,
    /// The variants that have played, in this round if their kind has rounds.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    played: Vec<String>,
    /// The variant of each shuffle that has played last. It is not in the list above.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    played_last: Vec<String>,
    /// Missing only in a save from before they were counted.
    visits: Option<SavedVisits>,
    #[serde(skip_serializing_if = "Option::is_none")]
    menu: Option<SavedMenu>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    calls: Vec<SavedCall>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sequence: Option<SavedSequence>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    scene: Vec<SavedLine>,
}

urd_schema::object!(closed Save {
    urd_save, world, random;
    properties, containers, destroyed, revealed, used, played, played_last, visits, menu, calls, sequence, scene
});

#[derive(Default, Serialize)]
struct SavedSequence {
    id: String,
    /// All phases that have ended or were skipped, so that the place is still known if one goes.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    past: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    current: Option<String>,
}

urd_schema::object!(closed SavedSequence { id; past, current });

pub(crate) fn write(model: &Model, state: &State, memory: &Memory) -> String {
    // A struct of text, finite numbers and maps with text keys always serialises.
    serde_json::to_string_pretty(&Save::of(model, state, memory)).unwrap_or_default() + "\n"
}

pub(crate) fn read(model: &Model, save: &str) -> Result<Restored, LoadError> {
    restore::restore(model, &Save::parse(save)?)
}

impl Save {
    fn parse(json: &str) -> Result<Self, LoadError> {
        #[derive(Default)]
        struct Header {
            urd_save: Option<String>,
        }
        urd_schema::object!(Header { ; urd_save });
        let json = json.strip_prefix('\u{feff}').unwrap_or(json);
        let damaged = |error| LoadError::new(format!("the save is damaged: {error}"));
        match serde_json::from_str::<Header>(json).map_err(damaged)?.urd_save.as_deref() {
            Some(FIRST_VERSION | SECOND_VERSION) => serde_json::from_str(json).map_err(damaged),
            Some(other) => Err(LoadError::new(format!(
                "the save has version '{other}', and this runtime reads '{FIRST_VERSION}' and '{SECOND_VERSION}'"
            ))),
            None => Err(LoadError::new("this is no save: it lacks the key 'urd_save'")),
        }
    }

    fn of(model: &Model, state: &State, memory: &Memory) -> Self {
        let mut save = Self {
            world: model.name.clone(),
            random: state.position.random.0.to_string(),
            visits: Some(SavedVisits::of(model, state)),
            menu: SavedMenu::of(model, state.position.menu),
            calls: state.calls.iter().map(|frame| SavedCall::of(model, frame)).collect(),
            sequence: saved_sequence(model, state.position.progress),
            scene: memory.scene.lines().iter().map(|line| SavedLine::of(model, line)).collect(),
            ..Self::default()
        };
        for slot in SlotId::all(model) {
            let cell = state.get(slot);
            let path = &model[slot].path;
            if state.revealed.has(slot.index()) {
                save.revealed.push(path.to_string());
            }
            let is_kept =
                memory.written.has(slot.index()) || slot == model[model.player()].container;
            if cell == model.initial.get(slot) && (!is_kept || cell == Cell::Unset) {
                continue;
            }
            let Some(entity) = model.contained_by(slot).map(|entity| &*model[entity].name) else {
                save.properties.push(&**path, state.value(model, slot));
                continue;
            };
            match cell {
                Cell::Destroyed => save.destroyed.push(entity.to_owned()),
                Cell::Entity(id) => {
                    save.containers.push(entity, Some(format!("@{}", model[id].name)))
                }
                Cell::Location(id) => {
                    save.containers.push(entity, Some(format!("#{}", model[id].id)))
                }
                _ => save.containers.push(entity, None),
            }
        }
        let used = ChoiceId::all(model).filter(|choice| state.used.has(choice.index()));
        save.used = used.map(|choice| model[choice].id.to_string()).collect();
        for (id, memory) in model.variants.iter().zip(&state.variants) {
            match memory {
                VariantMemory::Fresh => {}
                VariantMemory::Played => save.played.push(id.to_string()),
                VariantMemory::PlayedLast => save.played_last.push(id.to_string()),
            }
        }
        save.urd_save = save.version().to_owned();
        save
    }

    fn version(&self) -> &'static str {
        let has_variants = !self.played.is_empty() || !self.played_last.is_empty();
        let has_joined_line = self.scene.iter().any(|line| line.joined);
        if has_variants || has_joined_line || !self.calls.is_empty() {
            SECOND_VERSION
        } else {
            FIRST_VERSION
        }
    }
}

fn saved_sequence(model: &Model, progress: Progress) -> Option<SavedSequence> {
    let name = |phase: PhaseId| last_part(&model[phase].id).to_owned();
    let (sequence, last, current) = match progress {
        Progress::None => return None,
        Progress::Started(sequence) => (sequence, None, None),
        Progress::In(phase) => (model[phase].sequence, Some(phase), Some(phase)),
        Progress::Past(phase) => (model[phase].sequence, Some(phase), None),
    };
    let past = model[sequence]
        .phases
        .iter()
        .filter(|&&phase| Some(phase) <= last && Some(phase) != current);
    Some(SavedSequence {
        id: model[sequence].id.to_string(),
        past: past.copied().map(name).collect(),
        current: current.map(name),
    })
}
