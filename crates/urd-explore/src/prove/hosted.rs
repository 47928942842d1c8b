//! The values that stand for all that the game's code could give a hosted property.
//!
//! ```text
//! ? @hero.gold >= 10      9, 10 and 11 stand for every amount of gold
//! ```
//!
//! **Why it is sound.** A property that is only compared with fixed values acts alike for all values
//! between two of those, so one from each stretch is enough. If it is used in any other way, each of its
//! values is tried. Where those are too many, the result is marked as partial, and proves nothing.

use std::collections::{BTreeMap, BTreeSet};

use urd_engine::{
    Bound, Cell, Condition, ConstantId, Effect, EntityId, Kind, LocationId, Model, Read, SlotId,
    Target,
};
use urd_schema::{Number, NumberRange, Value};

use super::{GiveUp, Preconditions};

/// If each value of a property has to be tried, it may have at most this many.
const MAX_VALUES: usize = 256;

/// All properties together may have at most this many values to try.
const MAX_STEPS: usize = 1_000_000;

#[derive(Default)]
pub struct Hosted {
    /// The values to try for each hosted slot that something reads.
    values: BTreeMap<SlotId, Vec<Cell>>,
    /// Some value that is left out could make a difference.
    pub is_partial: bool,
}

/// What the story does with a hosted slot.
#[derive(Default)]
struct Uses {
    is_read: bool,
    /// The values that it is compared with.
    named: BTreeSet<Cell>,
    /// It is also used in a way that may tell any two values apart.
    needs_all: bool,
}

impl Hosted {
    pub fn new(preconditions: &Preconditions<'_>, give_up: GiveUp<'_>) -> Option<Self> {
        let model = preconditions.model;
        let slots = SlotId::all(model).filter(|&slot| model.is_hosted_slot(slot));
        let mut survey =
            Survey { model, uses: slots.map(|slot| (slot, Uses::default())).collect() };
        let mut hosted = Self::default();
        let mut steps = 0;
        if survey.uses.is_empty() {
            return Some(hosted);
        }
        preconditions
            .each_condition(give_up, &mut |condition, bound| survey.condition(condition, bound))?;
        preconditions.each_effect(give_up, &mut |effect, bound| survey.effect(effect, bound))?;
        preconditions.each_read_of_words(&mut |read| survey.take(read));
        survey.add_what_the_engine_reads();

        for (&slot, uses) in survey.uses.iter().filter(|(_, uses)| uses.is_read) {
            if give_up() {
                return None;
            }
            let Samples { mut cells, stand_for_all } = samples(model, slot, uses);
            cells.sort_unstable();
            cells.dedup();
            steps += cells.len();
            // Where the player may be put is a part of other proofs, and is never cut short.
            let has_room = steps <= MAX_STEPS || slot == model[model.player()].container;
            hosted.is_partial |= !stand_for_all || !has_room;
            if has_room {
                hosted.values.insert(slot, cells);
            }
        }
        Some(hosted)
    }

    pub fn slots(&self) -> impl ExactSizeIterator<Item = SlotId> {
        self.values.keys().copied()
    }

    pub fn values_of(&self, slot: SlotId) -> &[Cell] {
        self.values.get(&slot).map_or(&[], Vec::as_slice)
    }
}

struct Survey<'m> {
    model: &'m Model,
    uses: BTreeMap<SlotId, Uses>,
}

impl Survey<'_> {
    fn condition(&mut self, condition: &Condition, bound: Bound) {
        if let Some((slot, _, cell)) = condition.against_fixed(self.model, bound) {
            if let Some(uses) = self.uses.get_mut(&slot) {
                uses.is_read = true;
                uses.named.insert(cell);
            }
            return;
        }
        condition.reads(self.model, bound, &mut |read| self.take(read));
    }

    fn effect(&mut self, effect: &Effect, bound: Bound) {
        effect.reads(self.model, bound, &mut |read| self.take(read));
        let Some(write) = effect.writes(self.model, bound) else { return };
        let Some(uses) = self.uses.get_mut(&write.slot) else { return };
        if *self.model.kind(write.slot) == Kind::Container {
            uses.named.extend(write.value);
        }
        uses.needs_all |= effect.reads_own_slot(self.model, bound);
    }

    fn take(&mut self, read: Read) {
        if let Read::Slot(slot) = read
            && let Some(uses) = self.uses.get_mut(&slot)
        {
            uses.is_read = true;
            uses.needs_all = true;
        }
    }

    /// A trigger tells any change from none, and where a thing is decides what is offered.
    fn add_what_the_engine_reads(&mut self) {
        let model = self.model;
        let mut placed = BTreeSet::from([model.player()]);
        placed.extend(model.wandering.iter().filter_map(|&id| model[id].first_speaker));
        placed.extend(model.rules.iter().filter_map(|rule| rule.actor));
        let targets = model.choices.iter().filter_map(|choice| choice.target);
        let types: BTreeSet<_> = targets
            .filter_map(|target| if let Target::Type(ty) = target { Some(ty) } else { None })
            .collect();
        for (&slot, uses) in &mut self.uses {
            if model.change_triggers(slot) != [None; 2] {
                uses.is_read = true;
                uses.needs_all = true;
            } else if let Some(entity) = model.contained_by(slot) {
                uses.is_read |= placed.contains(&entity)
                    || types.contains(&model[entity].ty)
                    || !model.locations.is_empty();
            }
        }
    }
}

struct Samples {
    cells: Vec<Cell>,
    stand_for_all: bool,
}

fn samples(model: &Model, slot: SlotId, uses: &Uses) -> Samples {
    let kind = model.kind(slot);
    let all = |cells: Vec<Cell>| Samples { cells, stand_for_all: true };
    match kind {
        Kind::Bool => all(vec![Cell::Bool(false), Cell::Bool(true)]),
        Kind::Enum(values) => all(values
            .iter()
            .map(|value| model.cell(kind, &Value::Text(value.to_string())))
            .collect()),
        Kind::Ref(ty) => all(EntityId::all(model)
            .filter(|&id| ty.is_none_or(|ty| model[id].ty == ty))
            .map(Cell::Entity)
            .collect()),
        Kind::Container => {
            all(model[slot].entity.map(|thing| places(model, thing, uses)).unwrap_or_default())
        }
        Kind::Number(range) => numbers(*range, uses),
        Kind::Text | Kind::List(_) | Kind::Loose => {
            let taken = ConstantId::all(model)
                .filter(|&id| model.accept(kind, &model[id]).is_some())
                .map(Cell::Constant);
            let mut others = taken.filter(|cell| !uses.named.contains(cell)).peekable();
            let stand_for_all = others.peek().is_some() && !uses.needs_all;
            let others = others.take(if uses.needs_all { 16 } else { 1 });
            Samples { cells: uses.named.iter().copied().chain(others).collect(), stand_for_all }
        }
    }
}

/// Each location, and each entity that a line names as its holder. Anything but the player also goes
/// into the player, and into one more entity, which stands for the rest.
fn places(model: &Model, thing: EntityId, uses: &Uses) -> Vec<Cell> {
    let player = model.player();
    let mut places: Vec<_> = LocationId::all(model).map(Cell::Location).collect();
    let named = uses.named.iter().copied().chain([model.initial.container(model, thing)]);
    places.extend(named.filter(|cell| matches!(cell, Cell::Entity(_))));
    if thing != player {
        places.push(Cell::Entity(player));
        let others = EntityId::all(model).filter(|&id| id != thing).map(Cell::Entity);
        let others: Vec<_> = others
            .filter(|cell| !places.contains(cell))
            .take(if uses.needs_all { usize::MAX } else { 1 })
            .collect();
        places.extend(others);
    }
    places.retain(|&place| place != Cell::Entity(thing));
    places
}

fn numbers(range: NumberRange, uses: &Uses) -> Samples {
    if let NumberRange::Whole { min, max } = range
        && uses.needs_all
        && max.abs_diff(min) < MAX_VALUES as u64
    {
        return Samples { cells: (min..=max).map(Cell::Integer).collect(), stand_for_all: true };
    }
    let mut marks: Vec<_> = uses.named.iter().filter_map(|cell| cell.number()).collect();
    if uses.needs_all || marks.is_empty() {
        marks.extend([-1000, 0, 10, 100, 1000, 1_000_000].map(Number::Integer));
    }
    marks.sort_by(|a, b| a.compare(*b));

    // One at each mark, one between each two, and one beyond each end.
    let one = Number::Integer(1);
    let mut numbers: Vec<_> =
        marks.iter().flat_map(|&mark| [mark.minus(one), mark, mark.plus(one)]).collect();
    if let NumberRange::Fractional { .. } = range {
        numbers.extend(
            marks
                .windows(2)
                .map(|pair| Number::Decimal(pair[0].as_f64().midpoint(pair[1].as_f64()))),
        );
    }
    Samples {
        cells: numbers.into_iter().map(|number| range.clamp(number).into()).collect(),
        stand_for_all: !uses.needs_all,
    }
}
