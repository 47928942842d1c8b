//! Checks of a resolved piece: that values suit their properties, and that the story can play.

mod accents;
mod branches;
mod cue;
mod declarations;
mod draws;
mod formula;
mod logic;
mod questions;
mod spans;
mod story;
mod types;
mod value;

use rustc_hash::{FxHashMap, FxHashSet};
use urd_db::{Diagnostic, Severity};
use urd_link::{LinkedBlock, LinkedPiece, Target};
use urd_model::{Expr, Loc, PropertyType, Speller, Value, ValueKind};

pub use self::spans::{CaseKey, case_key, has_number, is_shown, missing_categories, span_error};

/// What the checks of one piece have found.
#[derive(Debug, Default)]
pub(crate) struct Faults {
    pub(crate) diagnostics: Vec<Diagnostic<Loc>>,
    /// The values in lines that have an error.
    faulty: FxHashSet<Loc>,
}

impl Faults {
    pub(crate) fn is_valid(&self, value: &Value) -> bool {
        !self.faulty.contains(&value.loc)
    }
}

pub(crate) fn faults(piece: LinkedPiece<'_>) -> Faults {
    let mut out = Faults::default();
    let mut spellers = FxHashMap::default();
    for block in piece.blocks() {
        let mut checker = Checker { block, out: &mut out, spellers: &mut spellers };
        checker.declarations();
        for condition in &block.block.conditions {
            let operand = condition.test.sides().map(|(_, operand)| operand);
            checker.line(operand, |checker| checker.condition(&condition.test));
        }
        for effect in &block.block.effects {
            let operand = effect.change.sides().map(|(_, operand)| operand);
            checker.line(operand, |checker| checker.effect(effect));
        }
        checker.kept_texts();
        checker.draws_in_gates();
        checker.misplaced_questions();
        checker.spans();
        checker.story();
        checker.self_defeating_branches();
        checker.accents();
    }
    out
}

struct Checker<'a, 'db> {
    block: LinkedBlock<'db>,
    out: &'a mut Faults,
    /// A speller for the values of each enum that has been misspelt, by the enum's address.
    spellers: &'a mut FxHashMap<*const PropertyType, Speller>,
}

impl Checker<'_, '_> {
    fn report(&mut self, diagnostic: Diagnostic<Loc>) {
        self.out.diagnostics.push(diagnostic);
    }

    /// Runs the checks of a line. If they find an error, it notes that the checks of the whole world must not
    /// trust the line's value.
    fn line(&mut self, operand: Option<&Expr>, check: impl FnOnce(&mut Self)) {
        match operand.and_then(Expr::literal) {
            Some(value) => self.line_with(value, check),
            None => check(self),
        }
    }

    fn line_with(&mut self, value: &Value, check: impl FnOnce(&mut Self)) {
        let before = self.out.diagnostics.len();
        check(self);
        let has_error = self.out.diagnostics[before..]
            .iter()
            .any(|diagnostic| diagnostic.severity == Severity::Error);
        if has_error || self.is_unresolved(value) {
            self.out.faulty.insert(value.loc);
        }
    }

    fn is_unresolved(&self, value: &Value) -> bool {
        match &value.kind {
            ValueKind::Entity(id) => self.block.target(*id) == Target::Unresolved,
            ValueKind::List(items) => items.iter().any(|item| self.is_unresolved(item)),
            _ => false,
        }
    }
}
