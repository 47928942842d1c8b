//! Turns the `full` schema into the model. Every name is looked up here, and every body is lowered, once.

mod binding;
mod blocks;
mod cues;
mod declarations;
mod exprs;
mod literal;
mod logic;
mod openings;
mod released;
mod routines;
mod steps;
mod story;
mod texts;
mod triggers;

use std::sync::Arc;

use smol_str::SmolStr;
use urd_schema::{
    PluralRule, Value,
    full::{self, FullWorld},
};

use self::binding::Binding;
use crate::{
    cell::Kind,
    effect::Effect,
    error::LoadError,
    expr::{Gate, Line},
    ids::{ExitName, TypeId},
    model::{Model, Names},
    state::{Bits, VariantMemory},
};

type Loaded<T = ()> = Result<T, LoadError>;

/// A world that can still take conditions and effects from outside, as a test file has them.
#[derive(Debug)]
pub struct Loader {
    model: Model,
    type_names: Names<TypeId>,
    exit_names: Names<ExitName>,
    /// How many bytes have gone on what the JSON says once and the model many times.
    copied: usize,
    /// The name of each entity is among the constants.
    has_entity_names: bool,
    /// Where play goes on after each section and its choices.
    onward: Vec<Option<routines::Onward>>,
    /// The plural rules of each language.
    plurals: Vec<(SmolStr, Arc<[PluralRule]>)>,
}

impl Loader {
    /// Counts the memory of a name that is joined from two others, such as `entity.property`. Only the part
    /// beyond an ordinary length counts.
    fn count_name(&mut self, name: &str) -> Loaded {
        const ORDINARY: usize = 64;
        self.count_copy(name.len().saturating_sub(ORDINARY))
    }

    fn count_copy(&mut self, bytes: usize) -> Loaded {
        const MAX_COPIED: usize = 128 << 20;
        self.copied += bytes;
        if self.copied <= MAX_COPIED {
            return Ok(());
        }
        Err(LoadError::new(format!(
            "the world repeats long names or lines so often that they would take more than {} MiB",
            MAX_COPIED >> 20
        )))
    }
}

impl Model {
    pub fn from_json(json: &str) -> Loaded<Arc<Self>> {
        Self::new(&FullWorld::from_json(json).map_err(unreadable)?)
    }

    pub fn new(document: &FullWorld) -> Loaded<Arc<Self>> {
        Loader::new(document).map(Loader::finish)
    }
}

/// The runtime's public world implements this. So the compiler can make one, and a game need never see a model.
pub trait FromModel {
    fn from_model(model: Arc<Model>) -> Self;
}

impl Loader {
    pub fn new(document: &FullWorld) -> Loaded<Self> {
        let model = Model {
            name: document.world.name.to_string(),
            version: full::Version::named(&document.world.urd).unwrap_or_default(),
            is_hosted: document.world.hosted,
            ..Model::default()
        };
        let mut loader = Self {
            model,
            type_names: Names::default(),
            exit_names: Names::default(),
            copied: 0,
            has_entity_names: false,
            onward: vec![None; document.dialogue.0.len()],
            plurals: Vec::new(),
        };
        for (language, rules) in document.plurals.iter() {
            loader.plurals.push((language.clone(), rules.as_slice().into()));
        }
        let seed = document.world.seed.as_ref();
        loader.model.seed =
            seed.and_then(|seed| seed.as_u64().or(seed.as_i64().map(i64::cast_unsigned)));
        loader.lower_shared_routines();
        loader.name_places(document)?;
        loader.declarations(document)?;
        loader.cues(document)?;
        loader.story(document)?;
        openings::place_talks(&mut loader.model, &document.section_roles());
        if let Some(id) = &document.world.start_section {
            let section = find(&loader.model.section_ids, "section", id);
            loader.model.starting_section =
                Some(section.map_err(|error| error.within("start_section").within("world"))?);
        }
        loader.lower_start();
        Ok(loader)
    }

    pub fn outside_gate(&mut self, gate: &[full::GateItem]) -> Loaded<Gate> {
        let gate = gate.iter().map(|item| self.gate_item(item, &Binding::default()));
        logic::steady(gate.collect::<Loaded<_>>()?)
    }

    pub fn outside_effect(&mut self, effect: &full::Effect) -> Loaded<Effect> {
        self.effect(effect, &Binding::default())
    }

    pub fn model(&self) -> &Model {
        &self.model
    }

    pub fn finish(mut self) -> Arc<Model> {
        triggers::attach(&mut self.model);
        let model = &mut self.model;
        model.has_backward_joins = model.lines.iter().any(Line::joins_previous);
        model.has_line_ids = model.lines.iter().any(|line| line.id.is_some())
            || model.choices.iter().any(|choice| choice.line.is_some());
        model.initial.visits =
            vec![0; model.locations.len() + model.sections.len() + model.choices.len()];
        model.initial.variants = vec![VariantMemory::Fresh; model.variants.len()];
        model.initial.used = Bits::new(model.choices.len());
        model.initial.revealed = Bits::new(model.slots.len());
        Arc::new(self.model)
    }
}

/// Adds a name that must be new.
fn declare<Id>(names: &mut Names<Id>, name: &SmolStr, id: Id) -> Loaded {
    match names.insert(name.clone(), id) {
        None => Ok(()),
        Some(_) => Err(LoadError::new(format!("'{name}' is there twice"))),
    }
}

fn find<Id: Copy>(names: &Names<Id>, noun: &str, name: &str) -> Loaded<Id> {
    names
        .get(name)
        .copied()
        .ok_or_else(|| LoadError::new(format!("the world has no {noun} '{name}'")))
}

/// Reads each item of the list under `key`, and says of an error which item has it.
fn each<T, U>(key: &str, items: &[T], mut read: impl FnMut(&T) -> Loaded<U>) -> Loaded<Box<[U]>> {
    let mut all = Vec::with_capacity(items.len());
    for (index, item) in items.iter().enumerate() {
        all.push(read(item).map_err(|error| error.within(index).within(key))?);
    }
    Ok(all.into())
}

/// Reads each member of the object under `key`, with its index and name, and says of an error which member has it.
fn each_member<T>(
    key: &str,
    members: &full::Members<T>,
    mut read: impl FnMut(u32, &SmolStr, &T) -> Loaded,
) -> Loaded {
    for (index, (name, member)) in (0..).zip(&members.0) {
        read(index, name, member).map_err(|error| error.within(&**name).within(key))?;
    }
    Ok(())
}

fn unreadable(error: full::ReadError) -> LoadError {
    let refusal = LoadError::new(error.to_string());
    match error {
        full::ReadError::OtherVersion(_) => refusal.within("urd").within("world"),
        full::ReadError::TooDeep | full::ReadError::NoWorld(_) => refusal,
    }
}

fn mismatch(path: &str, kind: &Kind, value: &Value) -> LoadError {
    LoadError::new(format!("'{path}' takes {}, not {value}", kind.describe()))
}
