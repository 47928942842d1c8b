//! Which nodes of the control graph read each part of a state.

use indexmap::{IndexMap, IndexSet};
use petgraph::{Direction, graph::NodeIndex};
use rustc_hash::{FxBuildHasher, FxHashSet};
use urd_engine::{
    Bits, Bound, Cell, ChoiceId, Condition, Counted, Effect, EntityId, Expr, Item, Kind,
    LocationId, Model, Owner, Read, SectionId, SlotId, Worded, reads_of_words,
};

use crate::prove::{
    AnyMoment, ControlGraph, FixedPoint, GiveUp, Relevant,
    control::{Action, ControlNode, PlayerPlace},
    relevant::StatePart,
};

/// It gives up past this many reads, of all nodes together.
const MAX_READS: usize = 2_000_000;

pub(super) struct Reads {
    /// The slots that the engine itself may read in any turn.
    pub(super) watched: Bits,
    /// The other parts whose value may be read in a later turn than the one that gives it.
    pub(super) parts: IndexSet<StatePart, FxBuildHasher>,
    /// For each of those parts, the nodes that read it.
    pub(super) readers: Vec<Vec<NodeIndex>>,
}

impl Reads {
    pub(super) fn new(
        known: &FixedPoint<'_>,
        control: &ControlGraph<'_>,
        relevant: &Relevant,
        give_up: GiveUp<'_>,
    ) -> Option<Self> {
        let model = known.preconditions.model;
        let watched = watched(known);
        let mut readers = IndexMap::<_, Vec<_>, FxBuildHasher>::default();
        let mut count = 0;
        for node in control.graph.node_indices() {
            let mut reader = Reader {
                known,
                place: control.graph[node].place,
                found: Vec::new(),
                sections: FxHashSet::default(),
            };
            reader.node(control.graph[node]);
            count += reader.found.len();
            if count > MAX_READS || (!reader.found.is_empty() && give_up()) {
                return None;
            }
            for part in reader.found.into_iter().filter(|&part| relevant.has(part)) {
                match part {
                    StatePart::Slot(slot)
                        if watched.has(slot.index()) || !known.possible.can_change(slot) => {}
                    StatePart::Slot(_)
                    | StatePart::Used(_)
                    | StatePart::Count(_)
                    | StatePart::Variant(_) => readers.entry(part).or_default().push(node),
                }
            }
        }
        // A value that is always overwritten before it is read does not outlast its turn.
        readers.retain(|&part, nodes| match part {
            StatePart::Slot(slot) => !is_set_before(model, control, slot, nodes),
            StatePart::Used(_) | StatePart::Count(_) | StatePart::Variant(_) => true,
        });
        let (parts, readers) = readers.into_iter().unzip();
        Some(Self { watched, parts, readers })
    }
}

/// The slots that raise triggers, and the containers that tell where a speaker, an actor or anything inside them is.
fn watched(known: &FixedPoint<'_>) -> Bits {
    let model = known.preconditions.model;
    let mut watched = Bits::new(model.slots.len());
    for slot in SlotId::all(model).filter(|&slot| model.change_triggers(slot) != [None; 2]) {
        watched.set(slot.index(), true);
    }
    let mut entities = FxHashSet::from_iter([model.player()]);
    entities.extend(model.wandering.iter().filter_map(|&id| model[id].first_speaker));
    entities.extend(model.rules.iter().filter_map(|rule| rule.actor));
    for entity in EntityId::all(model) {
        if entities.len() < model.entities.len() && known.possible.may_be_held(entity) {
            let places = known.possible.containers(entity, &AnyMoment);
            entities.extend(places.iter().filter_map(|&place| {
                if let Cell::Entity(holder) = place { Some(holder) } else { None }
            }));
        }
    }
    for entity in entities {
        watched.set(model[entity].container.index(), true);
    }
    watched
}

/// Whether each turn that gets to one of the nodes has given the slot a new value on the way, as with a roll of dice.
fn is_set_before(
    model: &Model,
    control: &ControlGraph<'_>,
    slot: SlotId,
    nodes: &[NodeIndex],
) -> bool {
    let before = |node| control.graph.neighbors_directed(node, Direction::Incoming);
    let mut open: Vec<_> = nodes.iter().flat_map(|&node| before(node)).collect();
    let mut seen = FxHashSet::default();
    while let Some(node) = open.pop() {
        match control.graph[node].action {
            Action::Wait(_) => return false,
            Action::Effect(effect, bound) if overwrites(model, effect, bound) == Some(slot) => {}
            Action::Meet
            | Action::Say(..)
            | Action::Enter(..)
            | Action::Fail(..)
            | Action::RunOut(..)
            | Action::Effect(..) => {
                open.extend(before(node).filter(|&earlier| seen.insert(earlier)));
            }
        }
    }
    true
}

/// The slot that the effect is sure to give a value which owes nothing to the old one.
fn overwrites(model: &Model, effect: &Effect, bound: Bound) -> Option<SlotId> {
    let Effect::Set { property, value } = effect else { return None };
    let slot = property.slot(model, bound)?;
    let value = value.for_bound(model, bound)?;
    // Another property's value may be refused, and a property that the bound entity lacks gives none.
    let mut may_do_nothing = matches!(value, Expr::Property(_));
    value.walk(&mut |part| {
        may_do_nothing |=
            matches!(part, Expr::Property(access) if access.slot(model, bound).is_none());
    });
    // An undeclared player's property stays unset if it is given what that passes for.
    may_do_nothing |= *model.kind(slot) == Kind::Loose;
    (!may_do_nothing && !effect.reads_own_slot(model, bound)).then_some(slot)
}

struct Reader<'a, 'm> {
    known: &'a FixedPoint<'m>,
    place: PlayerPlace,
    found: Vec<StatePart>,
    /// The sections whose exhaustion has been looked into.
    sections: FxHashSet<SectionId>,
}

impl Reader<'_, '_> {
    fn node(&mut self, node: ControlNode<'_>) {
        let model = self.known.preconditions.model;
        let mut reads = Vec::new();
        match node.action {
            // A menu is found to have run out by what its choices read, and those come after it.
            Action::Meet | Action::RunOut(..) | Action::Wait(_) => {}
            Action::Say(line, bound) => {
                reads_of_words(&model[line], model, bound, &mut |read| reads.push(read))
            }
            Action::Enter(item, bound) => self.item(item, bound, &mut reads),
            Action::Fail(gate, bound) => self.gate(gate, bound, &mut reads),
            Action::Effect(effect, bound) => {
                effect.reads(model, bound, &mut |read| reads.push(read))
            }
        }
        while let Some(read) = reads.pop() {
            match read {
                Read::Slot(slot) => self.found.push(StatePart::Slot(slot)),
                Read::Visits(Counted::One(counter)) => self.found.push(StatePart::Count(counter)),
                Read::Variant(variant) => self.found.push(StatePart::Variant(variant)),
                Read::Visits(Counted::Here) => self.count_here(),
                Read::Exhaustion(section) if self.sections.insert(section) => {
                    self.choices(&model[section].body.choices, &mut reads)
                }
                Read::Exhaustion(_) => {}
            }
        }
    }

    fn item(&mut self, item: Item, bound: Bound, reads: &mut Vec<Read>) {
        for precondition in &self.known.preconditions[item] {
            self.gate(precondition.gate, bound, reads);
        }
        let model = self.known.preconditions.model;
        if let Item::Choice(id) = item {
            self.found.push(StatePart::Used(id));
            if model[id].label.may_interrupt() {
                reads_of_words(&model[id].label, model, bound, &mut |read| reads.push(read));
            }
        }
        if let Item::Branch(id) = item {
            reads.extend(model[id].variant.map(Read::Variant));
        }
        // Whether the target is destroyed, or is not at hand, is read too.
        reads.extend(bound.map(|entity| Read::Slot(model[entity].container)));
    }

    fn choices(&mut self, choices: &[ChoiceId], reads: &mut Vec<Read>) {
        for &id in choices {
            for bound in self.known.preconditions.bounds(Item::Choice(id)) {
                self.item(Item::Choice(id), bound, reads);
            }
        }
    }

    fn gate(&self, gate: &[Condition], bound: Bound, reads: &mut Vec<Read>) {
        for condition in gate {
            condition.reads(self.known.preconditions.model, bound, &mut |read| reads.push(read));
        }
    }

    fn count_here(&mut self) {
        let model = self.known.preconditions.model;
        let locations = match self.place {
            PlayerPlace::In(location) => vec![location],
            PlayerPlace::Destroyed => Vec::new(),
            PlayerPlace::Unknown => LocationId::all(model).collect(),
        };
        self.found.extend(
            locations
                .into_iter()
                .filter_map(|id| model.counter(Owner::Location(id)))
                .map(StatePart::Count),
        );
    }
}
