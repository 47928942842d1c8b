//! Fits a save to a world that may have been edited since.

use urd_schema::{Value, last_part};

use super::{
    Memory, Misfit, MisfitKind, Restored, Save, SavedSequence, calls::SavedCall, menu::SavedMenu,
    visits,
};
use crate::{
    cell::{Cell, Kind},
    error::LoadError,
    ids::{BlockId, ChoiceId, EntityId},
    item::Owner,
    model::{Model, Target},
    state::{Frame, MAX_CALL_DEPTH, Menu, Progress, Random, State, VariantMemory},
};

pub(super) fn restore(model: &Model, save: &Save) -> Result<Restored, LoadError> {
    let damaged = |what: &str| LoadError::new(format!("the save is damaged: {what}"));
    let random =
        save.random.parse().map_err(|_| damaged("this is no whole number").within("random"))?;
    let is_bare =
        |place: &Option<String>| place.as_ref().is_some_and(|place| !place.starts_with(['@', '#']));
    if let Some((entity, _)) = save.containers.iter().find(|(_, place)| is_bare(place)) {
        return Err(damaged("a place starts with '@' or '#'").within(entity).within("containers"));
    }
    if save.calls.len() > MAX_CALL_DEPTH {
        return Err(damaged("calls cannot nest this deep").within("calls"));
    }
    let mut restorer = Restorer {
        model,
        state: model.initial.clone(),
        memory: Memory::new(model),
        misfits: Vec::new(),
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
        match model.choice_ids.get(id.as_str()) {
            Some(choice) => _ = restorer.state.used.set(choice.index(), true),
            None => {
                restorer.misfit(MisfitKind::Choice, id, format!("The used choice '{id}' is gone."))
            }
        }
    }
    restorer.variants(&save.played, VariantMemory::Played);
    restorer.variants(&save.played_last, VariantMemory::PlayedLast);
    for call in &save.calls {
        restorer.call(call);
    }
    restorer.state.position.menu =
        save.menu.as_ref().map_or(Menu::Closed, |menu| restorer.menu(menu));
    if let Some(sequence) = &save.sequence {
        restorer.state.position.progress = restorer.progress(sequence);
    }
    // Lines of another place or conversation would only mislead.
    let is_lost = |misfit: &Misfit| match misfit.kind {
        MisfitKind::World | MisfitKind::Section => true,
        kind => kind == MisfitKind::Container && misfit.name == "player",
    };
    if !restorer.misfits.iter().any(is_lost) {
        restorer.memory.scene =
            super::scene::restore(model, &restorer.state, &restorer.memory.written, &save.scene);
    }
    visits::restore(model, save.visits.as_ref(), &mut restorer.state, &mut restorer.misfits);
    Ok(Restored { state: restorer.state, memory: restorer.memory, misfits: restorer.misfits })
}

struct Restorer<'a> {
    model: &'a Model,
    state: State,
    memory: Memory,
    misfits: Vec<Misfit>,
}

impl Restorer<'_> {
    fn misfit(&mut self, kind: MisfitKind, name: &str, message: String) {
        self.misfits.push(Misfit { kind, name: name.to_owned(), message });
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
        let is_in_range =
            |cell: Cell| cell.compare(kind.clamp(cell)).is_none_or(|order| order.is_eq());
        let Some(value) =
            model.accept(kind, saved).filter(|accepted| is_in_range(model.cell(kind, accepted)))
        else {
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
            match self.model.variant_ids.get(id.as_str()) {
                Some(variant) => self.state.variants[variant.index()] = memory,
                None => self.misfit(
                    MisfitKind::Variant,
                    id,
                    format!("The played variant '{id}' is gone."),
                ),
            }
        }
    }

    /// A call whose line is gone still comes back to its caller's menu.
    fn call(&mut self, saved: &SavedCall) {
        let model = self.model;
        let next = saved.site.as_ref().and_then(|site| site.block(model));
        if let (Some(site), None) = (&saved.site, next) {
            let message = format!(
                "The call of '{}' in '{}' has changed or is gone, so the lines after it will not play.",
                site.section, site.from
            );
            self.misfit(MisfitKind::Call, &site.section, message);
        }
        let frame = Frame {
            next: next.unwrap_or(BlockId::RETURN),
            bound: saved.target.as_deref().and_then(|name| self.entity(name)),
            has_arrived: saved.arrived,
            menu: saved.menu.as_ref().map_or(Menu::Closed, |menu| self.menu(menu)),
        };
        self.state.calls.push(frame);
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
                Some((_, id)) => model.location_ids.get(id).copied().map(Cell::Location),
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

    fn menu(&mut self, saved: &SavedMenu) -> Menu {
        let model = self.model;
        if let Some(id) = &saved.choice {
            let choice = model
                .choice_ids
                .get(id.as_str())
                .copied()
                .filter(|&choice| !model[choice].body.choices.is_empty());
            match choice.and_then(|choice| self.inner_menu(choice, saved.target.as_deref())) {
                Some(menu) => return menu,
                None => self.misfit(
                    MisfitKind::Choice,
                    id,
                    format!("The open menu, that of the choice '{id}', is gone."),
                ),
            }
        }
        let Some(id) = &saved.section else { return Menu::Closed };
        let section = model.section_ids.get(id.as_str()).copied();
        if section.is_none() && saved.choice.is_none() {
            self.misfit(
                MisfitKind::Section,
                id,
                format!("The open menu, that of the section '{id}', is gone."),
            );
        }
        section.map_or(Menu::Closed, Menu::Section)
    }

    /// Returns `None` if the choice no longer acts on `target`.
    fn inner_menu(&self, choice: ChoiceId, target: Option<&str>) -> Option<Menu> {
        let model = self.model;
        let parent = |&id: &ChoiceId| {
            if let Owner::Choice(parent) = model[id].parent { Some(parent) } else { None }
        };
        let wanted = std::iter::successors(Some(choice), parent).find_map(|id| model[id].target);
        let entity = target.and_then(|name| model.entity_names.get(name).copied());
        let fits = match wanted {
            None => target.is_none(),
            Some(Target::Entity(wanted)) => entity == Some(wanted),
            Some(Target::Type(ty)) => entity.is_some_and(|entity| model[entity].ty == ty),
        };
        fits.then_some(Menu::Choice(choice, entity))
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
