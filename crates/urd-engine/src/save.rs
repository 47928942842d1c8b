//! Saves. They name everything, so that they outlive edits to the world.

mod restore;

use std::{collections::BTreeMap, fmt};

use serde::{Deserialize, Serialize};
use urd_schema::{Value, last_part};

use crate::{
    cell::{Cell, Kind},
    error::LoadError,
    ids::{ChoiceId, PhaseId, SlotId},
    model::Model,
    state::{Menu, Progress, State},
};

const VERSION: &str = "1";

/// What differs from the world's initial state.
#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Save {
    urd_save: String,
    world: String,
    /// In decimal digits, because JavaScript would round a number this long.
    random: String,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    properties: BTreeMap<String, Value>,
    /// `@entity`, `#location`, or null for nowhere.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    containers: BTreeMap<String, Option<String>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    destroyed: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    revealed: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    used: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    menu: Option<SavedMenu>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    sequence: Option<SavedSequence>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct SavedMenu {
    #[serde(skip_serializing_if = "Option::is_none")]
    section: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    choice: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    target: Option<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedSequence {
    id: String,
    /// All phases that have ended or were skipped, so that the place is still known if one goes.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    past: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    current: Option<String>,
}

/// Something in a save that the world has no place for any more. It displays as a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Misfit(String);

impl fmt::Display for Misfit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

pub(crate) fn write(model: &Model, state: &State) -> String {
    // A struct of text, finite numbers and maps with text keys always serialises.
    serde_json::to_string_pretty(&Save::of(model, state)).unwrap_or_default() + "\n"
}

pub(crate) fn read(model: &Model, save: &str) -> Result<(State, Vec<Misfit>), LoadError> {
    restore::restore(model, &Save::parse(save)?)
}

impl Save {
    fn parse(json: &str) -> Result<Self, LoadError> {
        #[derive(Deserialize)]
        struct Header {
            urd_save: Option<String>,
        }
        let json = json.strip_prefix('\u{feff}').unwrap_or(json);
        let damaged = |error| LoadError::new(format!("the save is damaged: {error}"));
        match serde_json::from_str::<Header>(json).map_err(damaged)?.urd_save.as_deref() {
            Some(VERSION) => serde_json::from_str(json).map_err(damaged),
            Some(other) => Err(LoadError::new(format!(
                "the save has version '{other}', and this runtime reads '{VERSION}'"
            ))),
            None => Err(LoadError::new("this is no save: it lacks the key 'urd_save'")),
        }
    }

    fn of(model: &Model, state: &State) -> Self {
        let mut save = Self {
            urd_save: VERSION.to_owned(),
            world: model.name.clone(),
            random: state.position.random.0.to_string(),
            menu: saved_menu(model, state.position.menu),
            sequence: saved_sequence(model, state.position.progress),
            ..Self::default()
        };
        for slot in SlotId::all(model) {
            let (cell, path, entity) =
                (state.get(slot), &model[slot].path, &model[model[slot].entity].name);
            save.revealed.extend(state.revealed.has(slot.index()).then(|| path.to_string()));
            if cell == model.initial.get(slot) {
                continue;
            }
            let place = match (model.kind(slot), cell) {
                (Kind::Container, Cell::Destroyed) => {
                    save.destroyed.push(entity.to_string());
                    continue;
                }
                (Kind::Container, Cell::Entity(id)) => Some(format!("@{}", model[id].name)),
                (Kind::Container, Cell::Location(id)) => Some(format!("#{}", model[id].id)),
                (Kind::Container, _) => None,
                _ => {
                    save.properties.insert(path.to_string(), state.value(model, slot));
                    continue;
                }
            };
            save.containers.insert(entity.to_string(), place);
        }
        let used = ChoiceId::all(model).filter(|choice| state.used.has(choice.index()));
        save.used = used.map(|choice| model[choice].id.to_string()).collect();
        save
    }
}

fn saved_menu(model: &Model, menu: Menu) -> Option<SavedMenu> {
    match menu {
        Menu::Closed => None,
        Menu::Section(id) => {
            Some(SavedMenu { section: Some(model[id].id.to_string()), ..SavedMenu::default() })
        }
        Menu::Choice(id, target) => Some(SavedMenu {
            section: model[id].section.map(|section| model[section].id.to_string()),
            choice: Some(model[id].id.to_string()),
            target: target.map(|entity| model[entity].name.to_string()),
        }),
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
