//! Decides between the readings of a line, once its names are known.
//!
//! ```text
//! > @band.name = rock + roll       This is text, unless `rock` or `roll` is a variable.
//! ? @ada.mood == wary and met      These are two conditions, unless the enum has the value `wary and met`.
//! ```
//!
//! A value may be bare text, so lowering keeps both readings. This makes a block that has only the right one.
//! Every later phase reads that block, and never has to ask.

mod readings;

use std::{borrow::Cow, ops::Range};

use urd_schema::CompareOp;

pub(crate) use self::readings::has_mark;
use crate::{
    blocks::{Access, Block, Change, Expr, Fill, FillValue, PlaceRef, Receiver, RefId, Test},
    types::PropertyType,
};

/// What the names of a block stand for.
pub trait Meanings {
    /// Whether a reference stands for something.
    fn resolves(&self, id: RefId) -> bool;

    /// Whether a bare word that stands for nothing is the name of a variable elsewhere. The answer may depend on
    /// the whole world, so this is not asked of the value of an enum.
    fn is_out_of_sight(&self, id: RefId) -> bool;

    fn typing(&self, receiver: Receiver) -> Typing<'_>;
}

/// What a property, a variable or a parameter is declared as.
#[derive(Clone, Copy)]
pub enum Typing<'a> {
    As(&'a PropertyType),
    /// It is a property of a player that is not declared, and so has no type.
    Loose,
    /// It is a container, or its name stands for nothing.
    Unknown,
}

pub struct Settled<'b> {
    /// Most blocks have nothing to decide, or are right as they are. Those are borrowed.
    pub block: Cow<'b, Block>,
    /// The references of the readings that do not count. They name nothing.
    pub unread: Vec<RefId>,
    /// The bare words that are meant as a variable which their file does not import.
    pub out_of_sight: Vec<RefId>,
}

pub fn settle<'b>(block: &'b Block, meanings: &impl Meanings) -> Settled<'b> {
    let mut settler = Settler {
        block,
        meanings,
        out: Settled { block: Cow::Borrowed(block), unread: Vec::new(), out_of_sight: Vec::new() },
    };
    settler.conditions();
    settler.effects();
    settler.texts();
    settler.out
}

struct Settler<'b, 'm, M> {
    /// The block as it was lowered.
    block: &'b Block,
    meanings: &'m M,
    out: Settled<'b>,
}

impl<M: Meanings> Settler<'_, '_, M> {
    fn conditions(&mut self) {
        let mut next = 0;
        while let Some(condition) = self.block.conditions.get(next) {
            let index = next;
            next += 1;
            if let Some(line) = &condition.rereading {
                let plain = &self.block.conditions[index..index + line.count as usize];
                if self.is_one_expression(plain, line) {
                    next = index + plain.len();
                    self.unread(condition.references.start..line.references.start);
                    let mut test = line.test.clone();
                    self.test(&mut test);
                    self.out.block.to_mut().reread(index, test);
                    continue;
                }
                self.unread(line.references.clone());
            }
            // A word on the left of a property may be a value of that property's enum.
            let may_be_swapped = |access: Access, operand: &Expr| {
                access.is_variable() && operand.property().is_some()
            };
            if condition.test.sides().is_some_and(|(access, operand)| {
                self.is_sure(access, operand) && !may_be_swapped(access, operand)
            }) {
                continue;
            }
            let mut test = condition.test.clone();
            self.test(&mut test);
            if test != condition.test {
                self.out.block.to_mut().conditions[index].test = test;
            }
        }
    }

    fn effects(&mut self) {
        for (index, effect) in self.block.effects.iter().enumerate() {
            let mut reading = &effect.change;
            if let Some(as_cue @ &Change::Cue { cue, .. }) = effect.as_cue.as_deref() {
                if self.meanings.resolves(cue) {
                    self.unread(effect.references.start..cue);
                    let block = self.out.block.to_mut();
                    block.new_forms.retain(|&loc| Some(loc) != effect.change.operator());
                    reading = as_cue;
                } else {
                    self.out.unread.push(cue);
                }
            }
            if reading.sides().is_some_and(|(access, operand)| self.is_sure(access, operand)) {
                continue;
            }
            let mut change = reading.clone();
            self.change(&mut change);
            if change != effect.change {
                let block = self.out.block.to_mut();
                block.has_cue_lines |= change.lines().next().is_some();
                block.effects[index].change = change;
            }
        }
    }

    fn texts(&mut self) {
        for (index, lowered) in self.block.fills.iter().enumerate() {
            if matches!(lowered.value, FillValue::Name(_) | FillValue::Property(_)) {
                continue;
            }
            let mut fill = lowered.clone();
            self.fill(&mut fill);
            if fill != *lowered {
                self.out.block.to_mut().fills[index] = fill;
            }
        }
    }

    /// Whether an operand is quickly seen to have one reading, as nearly all do.
    #[inline]
    fn is_sure(&self, access: Access, operand: &Expr) -> bool {
        match operand {
            Expr::Value(value) => value.variable.is_none_or(|word| {
                !self.may_be_variable(word, self.meanings.typing(Receiver::Property(access)))
            }),
            Expr::Place(PlaceRef::Named(place)) => !self.is_variable(*place),
            Expr::Place(PlaceRef::Here) | Expr::Property(..) => true,
            _ => false,
        }
    }

    /// Whether a bare word, which is given to something of this type, is the name of a variable too.
    fn may_be_variable(&self, word: RefId, typing: Typing<'_>) -> bool {
        self.meanings.resolves(word)
            || (!typing.has_variant(&self.block[word].name) && self.meanings.is_out_of_sight(word))
    }

    fn is_variable(&self, id: RefId) -> bool {
        matches!(self.meanings.typing(Receiver::Property(Access::of_variable(id))), Typing::As(_))
    }

    fn unread(&mut self, references: Range<RefId>) {
        self.out.unread.extend(RefId::each(&references));
    }

    #[deny(clippy::wildcard_enum_match_arm)]
    fn test(&mut self, test: &mut Test) {
        match test {
            Test::Compare { access, op, operand, .. } => {
                if matches!(op, CompareOp::Eq | CompareOp::Ne) {
                    self.put_enum_value_last(access, operand);
                }
                self.operand(Some(Receiver::Property(*access)), operand);
            }
            Test::Visits { operand, .. } => self.operand(None, operand),
            Test::Relation { sides, .. } => {
                let [left, right] = &mut **sides;
                self.inside(left);
                match left.question() {
                    Some(question) => self.operand(Some(Receiver::Answer(question)), right),
                    None => self.inside(right),
                }
            }
            Test::Flag(flag) => self.inside(flag),
            Test::Not(inner) => self.test(inner),
            Test::All(parts) | Test::Any(parts) => {
                for part in parts {
                    self.test(part);
                }
            }
            Test::Exhausted(_) | Test::Absorbed => {}
        }
    }

    #[deny(clippy::wildcard_enum_match_arm)]
    fn change(&mut self, change: &mut Change) {
        match change {
            Change::Write { access, operand, .. } => {
                self.operand(Some(Receiver::Property(*access)), operand)
            }
            Change::Move { to, .. } => self.operand(None, to),
            Change::Cue { cue, values } => {
                for (index, value) in values.iter_mut().enumerate() {
                    self.operand(Some(Receiver::Parameter { cue: *cue, index }), value);
                }
            }
            Change::Reveal(_) | Change::Destroy(_) => {}
        }
    }

    #[deny(clippy::wildcard_enum_match_arm)]
    fn fill(&mut self, fill: &mut Fill) {
        let parts = match &mut fill.value {
            FillValue::Value(value) => return self.inside(value),
            FillValue::Cue(cue) => return self.change(cue),
            // The names are needed only to tell whether the `\` is dropped.
            FillValue::Escape if fill.references.is_empty() => return,
            FillValue::Escape => {
                if RefId::each(&fill.references).all(|id| self.meanings.resolves(id)) {
                    self.unread(fill.references.clone());
                }
                return;
            }
            FillValue::If { test, parts } => {
                self.test(test);
                parts
            }
            FillValue::Select { value, parts, .. } => {
                self.inside(value);
                parts
            }
            FillValue::Variants { parts, .. } => parts,
            FillValue::Name(_)
            | FillValue::Property(_)
            | FillValue::Join { .. }
            | FillValue::Malformed(_) => return,
        };
        for inner in parts.iter_mut().flat_map(|part| &mut part.fills) {
            self.fill(inner);
        }
    }

    /// Settles the comparisons and the texts inside an expression that has only one reading itself.
    #[deny(clippy::wildcard_enum_match_arm)]
    fn inside(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Truth(test, _) => self.test(test),
            Expr::Ask(question, _) => self.change(question),
            Expr::Brackets(inner, _) | Expr::Negative(inner, _) => self.inside(inner),
            Expr::Function(_, values, _) => {
                for value in values {
                    self.inside(value);
                }
            }
            Expr::Arithmetic(arithmetic, _) => {
                self.inside(&mut arithmetic.first);
                for (_, operand) in &mut arithmetic.rest {
                    self.inside(operand);
                }
            }
            Expr::Line(line) => {
                for fill in &mut line.part.fills {
                    self.fill(fill);
                }
            }
            Expr::Value(_)
            | Expr::Place(_)
            | Expr::Property(..)
            | Expr::Visits(..)
            | Expr::Random(..)
            | Expr::Ambiguous(_) => {}
        }
    }
}
