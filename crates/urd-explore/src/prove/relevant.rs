//! The parts of a state that anything in the world can read. Only these tell two states apart.
//!
//! ```text
//! * Ask about the weather     to have picked this changes nothing but that it is gone,
//!   > player.chats + 1        if no line tests `chats`
//! + Leave -> end
//! ```
//!
//! **Why it is sound.** A slot is left out only if no condition, no other slot's new value, no trigger and
//! no division reads it. A count stops where no line can tell it from a higher one. A one-shot choice is left out only
//! if it leads back to the very same state, and its menu has another option that never goes away. Then a
//! state in which it is used can do nothing that the state before could not.

mod ceilings;

use rustc_hash::FxHashSet;
use urd_engine::{
    Bits, BlockId, ChoiceId, Counted, CounterId, Effect, Item, Kind, LocationId, Menu, Model,
    Owner, Read, SlotId, Statement, Terminator, VariantId, Worded, gate_asks, gate_may_interrupt,
};

use super::{Answers, GiveUp, Preconditions};

/// What a turn can change, beside the menu, the calls and the phase.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum StatePart {
    Slot(SlotId),
    Used(ChoiceId),
    Count(CounterId),
    Variant(VariantId),
}

pub struct Relevant {
    slots: Bits,
    /// The one-shot choices of which it matters whether they are used.
    choices: Bits,
    /// The variants of which it matters whether they have played. Most of those inside a line are left out.
    variants: Bits,
    /// For each counter, the count that stands for all higher ones too.
    ceilings: Vec<u32>,
    /// The ceiling that `here.visits` gives each location.
    ceiling_here: u32,
    /// The answers that can be told apart.
    pub(crate) answers: Answers,
}

impl Relevant {
    /// Leaves out the properties that nothing reads, and the one-shot choices that change nothing.
    pub fn new(preconditions: &Preconditions<'_>, give_up: GiveUp<'_>) -> Option<Self> {
        let model = preconditions.model;
        let mut relevant = Self {
            slots: Bits::new(model.slots.len()),
            choices: Bits::new(model.choices.len()),
            variants: Bits::new(model.variants.len()),
            ceilings: vec![0; model.initial.visits.len()],
            ceiling_here: 0,
            answers: Answers::new(model),
        };
        relevant.add_watched(model);
        preconditions.each_condition(give_up, &mut |condition, bound| {
            condition.reads(model, bound, &mut |read| {
                relevant.add(read, ceilings::in_condition(model, condition, bound))
            })
        })?;
        preconditions.each_effect(give_up, &mut |effect, bound| {
            effect.reads(model, bound, &mut |read| {
                relevant.add(read, ceilings::in_effect(model, effect, bound))
            })
        })?;
        preconditions.each_read_of_words(&mut |read| relevant.add(read, ceilings::NO_CEILING));
        for variant in model.branches.iter().filter_map(|branch| branch.variant) {
            relevant.variants.set(variant.index(), true);
        }
        for counter in LocationId::all(model).filter_map(|id| model.counter(Owner::Location(id))) {
            relevant.add_count(Counted::One(counter), relevant.ceiling_here);
        }
        let lasting: FxHashSet<_> =
            model.owners().filter(|&owner| has_lasting_option(model, owner)).collect();
        for id in ChoiceId::all(model) {
            let is_idle = lasting.contains(&model[id].parent) && relevant.is_idle_choice(model, id);
            relevant.choices.set(id.index(), !is_idle && !model[id].is_sticky);
        }
        Some(relevant)
    }

    pub(super) fn has(&self, part: StatePart) -> bool {
        match part {
            StatePart::Slot(slot) => self.slots.has(slot.index()),
            StatePart::Used(choice) => self.choices.has(choice.index()),
            StatePart::Variant(variant) => self.variants.has(variant.index()),
            StatePart::Count(counter) => self.ceilings[counter.index()] > 0,
        }
    }

    /// A count as far as anything can tell it from others.
    pub(super) fn visits(&self, counter: CounterId, count: u32) -> u32 {
        count.min(self.ceilings[counter.index()])
    }

    fn add_count(&mut self, counted: Counted, ceiling: u32) {
        let known = match counted {
            Counted::One(counter) => &mut self.ceilings[counter.index()],
            Counted::Here => &mut self.ceiling_here,
        };
        *known = ceiling.max(*known);
    }

    /// `ceiling` counts only if what is read is a count of visits.
    fn add(&mut self, read: Read, ceiling: u32) {
        match read {
            Read::Slot(slot) => _ = self.slots.set(slot.index(), true),
            // The gates of its choices are preconditions too, and no idle choice can exhaust a section.
            Read::Exhaustion(_) => {}
            Read::Variant(variant) => _ = self.variants.set(variant.index(), true),
            Read::Visits(counted) => self.add_count(counted, ceiling),
        }
    }

    /// The engine itself reads where things are, and whether a change raises a trigger.
    fn add_watched(&mut self, model: &Model) {
        for slot in SlotId::all(model) {
            if *model.kind(slot) == Kind::Container || model.change_triggers(slot) != [None; 2] {
                self.slots.set(slot.index(), true);
            }
        }
    }

    /// Whether to pick it leads back to the same state, in which its absence is all that differs.
    fn is_idle_choice(&self, model: &Model, id: ChoiceId) -> bool {
        let menu = match model[id].parent {
            Owner::Location(_) => Menu::Closed,
            Owner::Section(section) => Menu::Section(section),
            Owner::Sequence(_) | Owner::Phase(_) | Owner::Choice(_) => return false,
        };
        // A pick also has the `always` rules tried. And once a choice is used, it can no longer have a turn refused.
        model.always.is_empty()
            && !gate_may_interrupt(&model[id].body.gate)
            && !model[id].label.may_interrupt()
            && model[id].blocked.is_none()
            && self.menu_after_idling(model, model[id].body.entry, menu) == Some(menu)
    }

    /// The menu that is open when play returns from `block`, if it changes nothing else on the way.
    /// This follows one jump, such as that back to the choice's own section.
    fn menu_after_idling(&self, model: &Model, mut block: BlockId, mut menu: Menu) -> Option<Menu> {
        for _ in 0..2 {
            for statement in model.statements(&model[block]) {
                if !self.is_idle(model, statement) {
                    return None;
                }
                menu = statement.menu(None).unwrap_or(menu);
            }
            match model[block].terminator {
                Terminator::Return => return Some(menu),
                Terminator::Jump(jump) => block = model.landing(jump, || None)?,
                Terminator::GoTo(_)
                | Terminator::Branch { .. }
                | Terminator::Draw(_)
                | Terminator::Variants(_)
                | Terminator::Call { .. }
                | Terminator::Select { .. }
                | Terminator::Move { .. }
                | Terminator::Arrive { .. }
                | Terminator::UnlessArrived(_) => return None,
            }
        }
        None
    }

    /// Whether it changes nothing that can be read, beside the menu.
    fn is_idle(&self, model: &Model, statement: &Statement) -> bool {
        match *statement {
            Statement::Say(line) => !model[line].may_interrupt(),
            Statement::Note(_) | Statement::SetMenu(_) | Statement::OpenInnerMenu(_) => true,
            Statement::Effect(ref effect) => self.is_idle_effect(model, effect),
            Statement::Reach(item) => self.is_idle_to_reach(model, item),
            Statement::SetProgress(_) => false,
        }
    }

    fn is_idle_effect(&self, model: &Model, effect: &Effect) -> bool {
        // With nothing bound, only a write to a fixed slot is known.
        let write = effect.writes(model, None);
        let is_unread = write.is_some_and(|write| !self.has(StatePart::Slot(write.slot)));
        (is_unread || !effect.changes_state()) && !effect.may_interrupt()
    }

    fn is_idle_to_reach(&self, model: &Model, item: Item) -> bool {
        let is_counted =
            item.counter(model).is_some_and(|counter| self.has(StatePart::Count(counter)));
        !is_counted && item.triggers(model) == [None; 2]
    }
}

/// Whether it always has something to offer, so that no menu and no story ends for a used choice.
fn has_lasting_option(model: &Model, owner: Owner) -> bool {
    if let Owner::Location(id) = owner
        && model[id].exits.iter().any(|&(_, exit)| model[exit].gate.is_empty())
    {
        return true;
    }
    let mut choices = model.body(owner).choices.iter().map(|&id| &model[id]);
    // Any pick has such a menu ask again, so none of its choices is idle.
    if choices.clone().any(|choice| gate_asks(&choice.body.gate)) {
        return false;
    }
    choices.any(|choice| choice.is_sticky && choice.body.gate.is_empty() && choice.target.is_none())
}
