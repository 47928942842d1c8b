//! Fits a save to a world that may have been edited since.

mod menus;
mod pause;

use urd_schema::{Value, last_part};

use super::{
    Memory, Misfit, MisfitKind, Restored, Save, SavedSequence, finder::Finder, scene::LineRestorer,
    visits,
};
use crate::{
    cell::{Cell, Kind},
    error::LoadError,
    ids::EntityId,
    model::Model,
    state::{Progress, Random, State, VariantMemory},
};

fn damaged(what: &str) -> LoadError {
    LoadError::new(format!("the save is damaged: {what}"))
}

pub(super) fn restore(model: &Model, save: &Save) -> Result<Restored, LoadError> {
    let random =
        save.random.parse().map_err(|_| damaged("this is no whole number").within("random"))?;
    let is_bare =
        |place: &Option<String>| place.as_ref().is_some_and(|place| !place.starts_with(['@', '#']));
    if let Some((entity, _)) = save.containers.iter().find(|(_, place)| is_bare(place)) {
        return Err(damaged("a place starts with '@' or '#'").within(entity).within("containers"));
    }
    let mut misfits = Vec::new();
    let mut restorer = Restorer {
        model,
        finder: Finder::new(model, &save.outlines, &save.mentions(), &mut misfits)?,
        state: model.initial.clone(),
        memory: Memory::new(model),
        misfits,
        is_place_lost: false,
    };
    restorer.state.position.random = Random(random);
    if save.world != model.name {
        restorer.misfit(
            MisfitKind::World,
            &save.world,
            format!("The save is from the world '{}', and this is '{}'.", save.world, model.name),
        );
    }
    for (path, value) in save.properties.iter() {
        restorer.property(path, value);
    }
    restorer.containers(save);
    for path in &save.revealed {
        match model.slot_at(path) {
            Some(slot) => _ = restorer.state.revealed.set(slot.index(), true),
            None => restorer.misfit(
                MisfitKind::Property,
                path,
                format!("The revealed property '{path}' is gone."),
            ),
        }
    }
    for id in &save.used {
        match restorer.finder.choice(id) {
            Some(choice) => _ = restorer.state.used.set(choice.index(), true),
            None => {
                restorer.misfit(MisfitKind::Choice, id, format!("The used choice '{id}' is gone."))
            }
        }
    }
    restorer.variants(&save.played, VariantMemory::Played);
    restorer.variants(&save.played_last, VariantMemory::PlayedLast);
    let pause = restorer.place(save)?;
    if let Some(sequence) = &save.sequence {
        restorer.state.position.progress = restorer.progress(sequence);
    }
    // Lines of another place or conversation would only mislead.
    let is_elsewhere = |misfit: &Misfit| {
        misfit.kind == MisfitKind::World
            || (misfit.kind == MisfitKind::Container && misfit.name == "player")
    };
    let Restorer { finder, mut state, mut memory, mut misfits, is_place_lost, .. } = restorer;
    if !is_place_lost && !misfits.iter().any(is_elsewhere) {
        memory.scene = LineRestorer::new(model, &state, &memory.written).scene(&save.scene);
    }
    visits::restore(model, &finder, save.visits.as_ref(), &mut state, &mut misfits);
    Ok(Restored { state, pause, memory, misfits, is_place_lost })
}

struct Restorer<'a> {
    model: &'a Model,
    finder: Finder<'a>,
    state: State,
    memory: Memory,
    misfits: Vec<Misfit>,
    is_place_lost: bool,
}

impl Restorer<'_> {
    fn misfit(&mut self, kind: MisfitKind, name: &str, message: String) {
        let misfit = Misfit::new(kind, name, message);
        if self.misfits.last() != Some(&misfit) {
            self.misfits.push(misfit);
        }
    }

    fn property(&mut self, path: &str, saved: &Value) {
        let model = self.model;
        let Some(slot) = model.slot_at(path).filter(|&slot| *model.kind(slot) != Kind::Container)
        else {
            return self.misfit(
                MisfitKind::Property,
                path,
                format!("The property '{path}' is gone, so its value {saved} is dropped."),
            );
        };
        let kind = model.kind(slot);
        let Some(value) = model.accept_unclamped(kind, saved) else {
            return self.misfit(
                MisfitKind::Property,
                path,
                format!("'{path}' takes {} now, so its value {saved} is dropped.", kind.describe()),
            );
        };
        let cell = kind.clamp(model.cell(kind, &value));
        self.state.cells[slot.index()] = cell;
        self.memory.written.set(slot.index(), true);
        if cell == Cell::Own {
            self.state.own.insert(slot, value.to_string());
        }
    }

    fn variants(&mut self, ids: &[String], memory: VariantMemory) {
        for id in ids {
            match self.finder.variant(id) {
                Some(variant) => self.state.variants[variant.index()] = memory,
                None => self.misfit(
                    MisfitKind::Variant,
                    id,
                    format!("The played variant '{id}' is gone."),
                ),
            }
        }
    }

    fn entity(&mut self, name: &str) -> Option<EntityId> {
        let found = self.model.entity_names.get(name).copied();
        if found.is_none() {
            self.misfit(MisfitKind::Entity, name, format!("The entity '@{name}' is gone."));
        }
        found
    }

    fn containers(&mut self, save: &Save) {
        let model = self.model;
        let mut moved = Vec::new();
        for (name, place) in save.containers.iter() {
            let Some(entity) = self.entity(name) else { continue };
            let cell = match place.as_deref().map(|place| place.split_at(1)) {
                None => Some(Cell::Unset),
                Some(("@", holder)) => model.entity_names.get(holder).copied().map(Cell::Entity),
                Some((_, id)) => self.finder.location(id).map(Cell::Location),
            };
            match cell {
                Some(cell) => moved.push((entity, cell)),
                None => self.misfit(
                    MisfitKind::Container,
                    name,
                    format!(
                        "'@{name}' was in '{}', which is gone, so it is where it starts.",
                        place.as_deref().unwrap_or_default().trim_start_matches('#')
                    ),
                ),
            }
        }
        for name in &save.destroyed {
            moved.extend(self.entity(name).map(|entity| (entity, Cell::Destroyed)));
        }
        // All are taken out first, so that only a circle that is there in the end counts as one.
        for &(entity, _) in moved.iter() {
            self.state.cells[model[entity].container.index()] = Cell::Unset
        }
        for (entity, mut cell) in moved {
            let slot = model[entity].container;
            if self.state.would_enclose(model, entity, cell) {
                self.misfit(
                    MisfitKind::Container,
                    &model[entity].name,
                    format!(
                        "'@{}' would now be inside itself, so it is where it starts.",
                        model[entity].name
                    ),
                );
                cell = model.initial.get(slot);
            }
            self.state.cells[slot.index()] = cell;
            self.memory.written.set(slot.index(), true);
        }
    }

    fn progress(&mut self, saved: &SavedSequence) -> Progress {
        let model = self.model;
        let Some(&sequence) = model.sequence_ids.get(saved.id.as_str()) else {
            self.misfit(
                MisfitKind::Sequence,
                &saved.id,
                format!("The sequence '{}' is gone.", saved.id),
            );
            return Progress::None;
        };
        let find = |name: &String| {
            model[sequence]
                .phases
                .iter()
                .copied()
                .find(|&phase| last_part(&model[phase].id) == name)
        };
        if let Some(name) =
            saved.current.as_ref().or(saved.past.last()).filter(|name| find(name).is_none())
        {
            self.misfit(
                MisfitKind::Phase,
                &format!("{}/{name}", saved.id),
                format!(
                    "The phase '{}/{name}' is gone, so the story goes on after the one before it.",
                    saved.id
                ),
            );
        }
        match saved.current.as_ref().and_then(find) {
            Some(phase) if model[phase].is_auto => Progress::Past(phase),
            Some(phase) => Progress::In(phase),
            None => saved
                .past
                .iter()
                .filter_map(find)
                .max()
                .map_or(Progress::Started(sequence), Progress::Past),
        }
    }
}
