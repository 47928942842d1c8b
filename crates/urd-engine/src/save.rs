//! Saves. They name everything, so that they outlive edits to the world.

mod costs;
mod cues;
mod finder;
mod menu;
mod misfit;
mod outlines;
mod pause;
mod restore;
mod scene;
mod site;
mod visits;

use serde::Serialize;
use urd_schema::{Value, full::Members, last_part};

pub use self::{
    costs::save_costs,
    misfit::{Misfit, MisfitKind},
};
use self::{
    finder::Mentions,
    menu::SavedMenu,
    outlines::{Outlines, SavedOutline},
    pause::{SavedAnswer, SavedCall, SavedInterrupted, SavedTurn, saved_calls},
    scene::SavedLine,
    visits::SavedVisits,
};
use crate::{
    cell::Cell,
    error::LoadError,
    ids::{ChoiceId, PhaseId, SlotId},
    item::Owner,
    model::Model,
    pause::Pause,
    scene::Scene,
    state::{Bits, Menu, Progress, State, VariantMemory},
};

/// A save has the first version unless it has a part that a reader of that version would refuse.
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
    pub(crate) pause: Option<Box<Pause>>,
    pub(crate) memory: Memory,
    pub(crate) misfits: Vec<Misfit>,
    /// The section that play stood in is gone, and nothing has been found in its place.
    pub(crate) is_place_lost: bool,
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
    /// The answers that the open menu has got.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    answers: Vec<SavedAnswer>,
    #[serde(skip_serializing_if = "Option::is_none")]
    turn: Option<SavedTurn>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    interrupted: Vec<SavedInterrupted>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sequence: Option<SavedSequence>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    scene: Vec<SavedLine>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    outlines: Vec<SavedOutline>,
}

urd_schema::object!(closed Save {
    urd_save, world, random;
    properties, containers, destroyed, revealed, used, played, played_last, visits, menu, calls, answers, turn,
    interrupted, sequence, scene, outlines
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

pub(crate) fn write(
    model: &Model,
    state: &State,
    pause: Option<&Pause>,
    memory: &Memory,
) -> String {
    // A struct of text, finite numbers and maps with text keys always serialises.
    serde_json::to_string_pretty(&Save::of(model, state, pause, memory)).unwrap_or_default() + "\n"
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

    fn of(model: &Model, state: &State, pause: Option<&Pause>, memory: &Memory) -> Self {
        let mut save = Self {
            world: model.name.clone(),
            random: state.position.random.0.to_string(),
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
        save.add_place(model, state, pause);
        save.urd_save = save.version().to_owned();
        save
    }

    /// Adds where play stands and where it has been, with the outlines that it takes to find those places again.
    fn add_place(&mut self, model: &Model, state: &State, pause: Option<&Pause>) {
        let mut outlines = Outlines::new(model);
        let interrupted = pause.map_or(&[][..], |pause| &pause.interrupted);
        self.menu = SavedMenu::of(model, state.position.menu);
        self.calls = saved_calls(&state.calls, &mut outlines);
        self.answers =
            state.menu_answers.iter().map(|answer| SavedAnswer::of(model, answer)).collect();
        self.turn = pause
            .and_then(|pause| pause.turn.as_ref())
            .map(|turn| SavedTurn::of(turn, &mut outlines));
        self.interrupted =
            interrupted.iter().map(|one| SavedInterrupted::of(one, &mut outlines)).collect();

        for owner in interrupted.iter().filter_map(|one| owner_of(one.menu)) {
            outlines.whole(model.body(owner).entry);
        }
        let mut visits = SavedVisits::of(model, state);
        if let Some(owner) = owner_of(state.position.menu)
            && !outlines.cover(owner)
        {
            visits.add_unpicked(model, state, &model.body(owner).choices);
        }
        self.visits = Some(visits);
        outlines.cover_visited(state);
        self.outlines = outlines.to_saved();
    }

    fn mentions(&self) -> Mentions<'_> {
        let mut mentions = Mentions::default();
        if let Some(visits) = &self.visits {
            mentions.sections.extend(visits.sections.iter().map(|(id, _)| id.as_str()));
            for (id, &count) in visits.choices.iter() {
                if count == 0 { &mut mentions.unpicked } else { &mut mentions.choices }.push(id);
            }
        }
        if let Some(menu) = &self.menu {
            mentions.sections.extend(menu.section.as_deref());
            mentions.open_choice = menu.choice.as_deref();
        }
        mentions.choices.extend(self.used.iter().map(String::as_str));
        mentions.variants.extend(self.played.iter().chain(&self.played_last).map(String::as_str));
        mentions
    }

    fn version(&self) -> &'static str {
        let has_variants = !self.played.is_empty() || !self.played_last.is_empty();
        let has_joined_line = self.scene.iter().any(|line| line.joined);
        let has_stopped_inside =
            self.turn.is_some() || !self.calls.is_empty() || !self.interrupted.is_empty();
        if has_variants
            || has_joined_line
            || has_stopped_inside
            || !self.answers.is_empty()
            || !self.outlines.is_empty()
        {
            SECOND_VERSION
        } else {
            FIRST_VERSION
        }
    }
}

fn owner_of(menu: Menu) -> Option<Owner> {
    match menu {
        Menu::Closed => None,
        Menu::Section(id) => Some(Owner::Section(id)),
        Menu::Choice(id, _) => Some(Owner::Choice(id)),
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
