//! What the saves of one world would lose in another. `urd diff` shows this.
//!
//! Nothing here has rules of its own. It saves a game that has been everywhere, and loads that. Then it looks for each
//! place at which a game can stop in the middle of a turn, as loading would.

use urd_schema::{NumberRange, Value};

use super::{
    Memory, Misfit, MisfitKind, Save,
    finder::{Comparison, Finder},
    outlines::Outlines,
    restore::restore,
    site::{SavedSite, Side},
};
use crate::{
    cell::{Cell, Kind},
    effect::Effect,
    flow::{Cursor, Statement},
    ids::{ChoiceId, PhaseId, SlotId},
    item::Item,
    model::Model,
    outline::{Detail, Kind as LandmarkKind, Named, Survey, Unit},
    state::{State, VariantMemory},
};

/// Each thing that some save of `old` would be told does not fit `new`.
pub fn save_costs(old: &Model, new: &Model) -> Vec<Misfit> {
    let mut memory = Memory::new(old);
    for entity in &old.entities {
        memory.written.set(entity.container.index(), true);
    }
    let save = Save::of(old, &everywhere(old), None, &memory);
    let mut costs = restore(new, &save).map(|restored| restored.misfits).unwrap_or_default();
    costs.extend(SlotId::all(old).filter_map(|slot| cost_of_slot(old, new, slot)));
    for phase in
        PhaseId::all(old).map(|phase| &old[phase].id).filter(|id| new.phase_name(id).is_none())
    {
        costs.push(Misfit::new(MisfitKind::Phase, phase, format!("The phase '{phase}' is gone.")));
    }
    add_costs_in_turns(old, new, &mut costs);
    costs
}

/// The state of a game that has visited and used all that it can.
fn everywhere(model: &Model) -> State {
    let mut state = model.initial.clone();
    for item in Item::all(model) {
        if let Some(counter) = item.counter(model) {
            state.visits[counter.index()] = 1;
        }
    }
    for choice in ChoiceId::all(model).filter(|&choice| !model[choice].is_sticky) {
        state.used.set(choice.index(), true);
    }
    state.variants.fill(VariantMemory::Played);
    state
}

fn cost_of_slot(old: &Model, new: &Model, slot: SlotId) -> Option<Misfit> {
    let path = &old[slot].path;
    let kind = old.kind(slot);
    let is_entity_gone =
        old[slot].entity.is_some_and(|entity| !new.entity_names.contains_key(&old[entity].name));
    if *kind == Kind::Container || is_entity_gone {
        return None;
    }
    let Some(new_slot) = new.slot_at(path) else {
        return Some(Misfit::new(
            MisfitKind::Property,
            path,
            format!("The property '{path}' is gone, so its value is dropped."),
        ));
    };
    let new_kind = new.kind(new_slot);
    let refused = telling_values(old, slot)
        .into_iter()
        .find(|value| new.accept_unclamped(new_kind, value).is_none())?;
    let message = format!(
        "'{path}' takes {} now, so a value such as {refused} is dropped.",
        new_kind.describe()
    );
    Some(Misfit::new(MisfitKind::Property, path, message))
}

/// If a type takes each of these, it takes all that the slot may hold.
fn telling_values(model: &Model, slot: SlotId) -> Vec<Value> {
    match *model.kind(slot) {
        Kind::Number(NumberRange::Whole { min, max }) => vec![min.into(), max.into()],
        Kind::Number(range @ NumberRange::Fractional { min, max }) => {
            vec![
                model.value(Kind::Number(range).clamp(Cell::Number(0.5f64.to_bits()))),
                min.into(),
                max.into(),
            ]
        }
        Kind::Enum(ref values) => values.iter().map(|value| value.as_str().into()).collect(),
        Kind::Text => vec!["any text".into()],
        Kind::Bool | Kind::Ref(_) | Kind::List(_) | Kind::Container | Kind::Loose => {
            vec![model.initial.value(model, slot)]
        }
    }
}

/// Adds what a save in the middle of a turn would lose.
fn add_costs_in_turns(old: &Model, new: &Model, costs: &mut Vec<Misfit>) {
    let mut outlines = Outlines::new(old);
    let mut units = Vec::new();
    for unit in Unit::all(old) {
        let survey = Survey::of(old, unit, Detail::Whole);
        if let Some((block, _)) = survey.spots.first().and_then(|spot| spot.before) {
            outlines.whole(block);
            units.push(survey);
        }
    }
    let saved = outlines.to_saved();
    let Ok(finder) = Finder::new(new, &saved, &Default::default(), &mut Vec::new()) else { return };
    for (survey, comparison) in units.iter().zip(&finder.comparisons) {
        // A unit that is gone has been reported as a whole.
        if !comparison.new.spots.is_empty() && comparison.old != comparison.new.outline {
            add_costs_in_unit((old, new), survey, comparison, &mut outlines, costs);
        }
    }
}

fn add_costs_in_unit(
    (old, new): (&Model, &Model),
    survey: &Survey,
    comparison: &Comparison,
    outlines: &mut Outlines<'_>,
    costs: &mut Vec<Misfit>,
) {
    let id = &comparison.id;
    let mut has_moved_effect = false;
    let mut is_doubtful = false;
    for (index, spot) in survey.spots.iter().enumerate() {
        is_doubtful |= comparison.is_doubtful(index);
        let Some((what, (block, statement))) = stop_at(old, survey, index).zip(spot.after) else {
            continue;
        };
        let site = SavedSite::of(Cursor { statement, ..Cursor::at(block) }, Side::After, outlines);
        // A choice that is gone has been reported as a whole too.
        let Some(found) = comparison.find_site(new, &site, index) else { continue };
        has_moved_effect |= found.repeats_effect || found.skips_effect;
        if !found.is_exact {
            let message = format!(
                "In '{id}', {what} is gone. A save made there goes on with what followed it."
            );
            costs.push(Misfit::new(MisfitKind::Line, id, message));
        }
    }
    if has_moved_effect {
        let message = format!(
            "In '{id}', an effect has been moved past a line. A save made there runs it twice, or not at all."
        );
        costs.push(Misfit::new(MisfitKind::Effect, id, message));
    }
    if is_doubtful {
        let message = format!(
            "In '{id}', several gathers have just the same words, and one has been added or removed. A save may go on in another of them."
        );
        costs.push(Misfit::new(MisfitKind::Section, id, message));
    }
}

/// Names a landmark, if a game can stop just after it.
fn stop_at(model: &Model, survey: &Survey, index: usize) -> Option<String> {
    let spot = &survey.spots[index];
    let (block, statement) = spot.before?;
    match (spot.named, model.statements(&model[block]).get(statement as usize)) {
        (Named::Line(line), _) => Some(format!("the line '{}'", model[line].text.typed)),
        (_, Some(Statement::Effect(cue @ Effect::Cue(_)))) => {
            Some(format!("the cue '{}'", model.spell_effect(cue)))
        }
        _ => (survey.outline.0[index].kind == LandmarkKind::Call).then(|| "a call".to_owned()),
    }
}
