//! What conditions and effects read and write, without running them.
//!
//! A search may leave out of a state whatever nothing reads, so proofs rest on this file. It must
//! tell all that `query/` and `turn/effects.rs` do, and no match here has a catch-all arm.
#![deny(clippy::wildcard_enum_match_arm)]

use urd_schema::{CompareOp, Function};

use crate::{
    cell::Cell,
    effect::Effect,
    expr::{Access, Bound, Condition, Counted, Expr, Inner, Subject, TextPart, Worded},
    ids::{SectionId, SlotId, TypeId, VariantId},
    model::Model,
};

/// A part of a state that is looked at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Read {
    Slot(SlotId),
    /// This reads which of the section's choices are used, and all that their gates read.
    Exhaustion(SectionId),
    Visits(Counted),
    /// What is remembered of a variant.
    Variant(VariantId),
}

/// A slot that an effect may change.
#[derive(Clone, Copy, Debug)]
pub struct Write {
    pub slot: SlotId,
    /// What it is given, before any clamping, if that is the same in every state.
    pub value: Option<Cell>,
}

/// Looks up the entry for the bound entity's type, in a list that is sorted by type.
#[inline]
fn for_type_of<'a, T>(entries: &'a [(TypeId, T)], model: &Model, bound: Bound) -> Option<&'a T> {
    let index = entries.binary_search_by_key(&model[bound?].ty, |(ty, _)| *ty).ok()?;
    Some(&entries[index].1)
}

impl Access {
    /// There is no slot if the bound entity lacks the property.
    #[inline]
    pub fn slot(&self, model: &Model, bound: Bound) -> Option<SlotId> {
        match self {
            Self::Fixed(slot) => Some(*slot),
            Self::Bound(offsets) => {
                Some(SlotId(model[bound?].container.0 + for_type_of(offsets, model, bound)?))
            }
        }
    }

    fn reads(&self, model: &Model, bound: Bound, visit: &mut dyn FnMut(Read)) {
        if let Some(slot) = self.slot(model, bound) {
            visit(Read::Slot(slot));
        }
    }
}

fn exhaustions_in(gate: &[Condition], visit: &mut dyn FnMut(Read)) {
    for condition in gate {
        condition.each_leaf(&mut |leaf| {
            if let Condition::Exhausted(section) = leaf {
                visit(Read::Exhaustion(*section));
            }
        });
    }
}

/// Visits all that a line, a label or a cue may read, in any of its spans.
pub fn reads_of_words(
    words: &dyn Worded,
    model: &Model,
    bound: Bound,
    visit: &mut dyn FnMut(Read),
) {
    words.walk(&mut |inner| match inner {
        Inner::Expr(expr) => expr.own_reads(model, bound, visit),
        Inner::Part(TextPart::Property(access)) => access.reads(model, bound, visit),
        Inner::Part(TextPart::If(gate, _)) => exhaustions_in(gate, visit),
        Inner::Part(TextPart::Variants(set, _)) => {
            for variant in set.remembered() {
                visit(Read::Variant(variant));
            }
        }
        Inner::Part(
            TextPart::Words(_)
            | TextPart::Name(_)
            | TextPart::Value(_)
            | TextPart::Select(_)
            | TextPart::Cue(_)
            | TextPart::Join(_),
        ) => {}
    });
}

impl Expr {
    /// The expression that counts for this bound entity. For all but [`Expr::ByType`], that is itself.
    #[inline]
    pub fn for_bound(&self, model: &Model, bound: Bound) -> Option<&Self> {
        let Self::ByType(alternatives) = self else { return Some(self) };
        for_type_of(alternatives, model, bound)
    }

    /// Its value, if it is written out or is the bound entity.
    pub fn fixed(&self, model: &Model, bound: Bound) -> Option<Cell> {
        match self.for_bound(model, bound)? {
            Self::Constant(cell) => Some(*cell),
            Self::Bound => Some(bound.map_or(Cell::Unset, Cell::Entity)),
            Self::Property(_)
            | Self::Visits(_)
            | Self::Random { .. }
            | Self::Arithmetic(_)
            | Self::Function(..)
            | Self::Join(_)
            | Self::Holds(_)
            | Self::ByType(_)
            | Self::Ask(_) => None,
        }
    }

    pub fn reads(&self, model: &Model, bound: Bound, visit: &mut impl FnMut(Read)) {
        let Some(expr) = self.for_bound(model, bound) else { return };
        expr.walk(&mut |part| part.own_reads(model, bound, visit));
    }

    /// Visits what it reads itself, without the expressions inside it.
    fn own_reads(&self, model: &Model, bound: Bound, visit: &mut dyn FnMut(Read)) {
        match self {
            Self::Property(access) => access.reads(model, bound, visit),
            Self::Visits(counted) => visit(Read::Visits(*counted)),
            Self::Holds(gate) => exhaustions_in(gate, visit),
            Self::Constant(_)
            | Self::Bound
            | Self::Random { .. }
            | Self::Arithmetic(_)
            | Self::Function(..)
            | Self::Join(_)
            | Self::ByType(_)
            | Self::Ask(_) => {}
        }
    }

    /// Whether what it reads may decide more than its value: whether the turn is interrupted, or what is drawn in it.
    fn steers_turn(&self) -> bool {
        let has_varying_draw =
            |expr: &Self| matches!(expr, Self::Function(Function::Random, _) | Self::Holds(_));
        self.may_interrupt() || (self.draws() && self.has(has_varying_draw))
    }

    pub fn reads_slot(&self, model: &Model, bound: Bound, slot: SlotId) -> bool {
        let mut is_read = false;
        self.reads(model, bound, &mut |read| is_read |= read == Read::Slot(slot));
        is_read
    }
}

impl Condition {
    pub fn reads(&self, model: &Model, bound: Bound, visit: &mut impl FnMut(Read)) {
        self.each_leaf(&mut |leaf| match leaf {
            Self::Compare { left, op: _, right } => {
                left.reads(model, bound, visit);
                right.reads(model, bound, visit);
            }
            Self::Exhausted(section) => visit(Read::Exhaustion(*section)),
            Self::Any(_) | Self::Not(_) => {}
        });
    }

    /// Its three parts, if it compares one property with a value that is the same in every state.
    pub fn against_fixed(&self, model: &Model, bound: Bound) -> Option<(SlotId, CompareOp, Cell)> {
        let Self::Compare { left: Expr::Property(access), op, right } = self else { return None };
        Some((access.slot(model, bound)?, *op, right.fixed(model, bound)?))
    }
}

impl Effect {
    pub fn writes(&self, model: &Model, bound: Bound) -> Option<Write> {
        let container = |thing: &Subject| Some(model[thing.entity(bound)?].container);
        let (slot, value) = match self {
            Self::Set { property, value } => {
                (property.slot(model, bound)?, value.fixed(model, bound))
            }
            Self::Move { thing, to } => (container(thing)?, to.fixed(model, bound)),
            Self::Destroy(thing) => (container(thing)?, Some(Cell::Destroyed)),
            Self::Reveal(_) | Self::Cue(_) | Self::Wait(_) => return None,
        };
        Some(Write { slot, value })
    }

    /// Visits all that the new state depends on, except the slot that is written and what is inside what.
    ///
    /// So a property that only ever gets `+ 1`, and that no line tests, is read by nothing. A cue reads nothing
    /// either, unless it may interrupt its turn.
    pub fn reads(&self, model: &Model, bound: Bound, visit: &mut impl FnMut(Read)) {
        if let Self::Cue(call) = self
            && call.may_interrupt()
        {
            reads_of_words(call, model, bound, visit);
        }
        if let Self::Wait(question) = self {
            question.reads(model, bound, visit);
        }
        let Some((write, value)) = self.writes(model, bound).zip(self.value()) else { return };
        let counts_own_slot = value.steers_turn();
        value.reads(model, bound, &mut |read| {
            if counts_own_slot || read != Read::Slot(write.slot) {
                visit(read);
            }
        });
    }

    /// Whether the value that it writes is worked out from the one that was there.
    pub fn reads_own_slot(&self, model: &Model, bound: Bound) -> bool {
        let Some(write) = self.writes(model, bound) else { return false };
        self.value().is_some_and(|value| value.reads_slot(model, bound, write.slot))
    }
}
