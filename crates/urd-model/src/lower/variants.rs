//! Lowers a line such as `? shuffle:`, with the variants below it.
//!
//! ```text
//! ? shuffle:
//!   @mara: Cold today.     Each line at this depth starts a variant.
//!     @finn: Is it?        A deeper line belongs to the line above it.
//!   ? if met               This variant takes part only while its condition holds.
//!     She nods.
//! ```

use urd_db::{Code, Diagnostic};
use urd_schema::{DecisionKind, VariantKind};
use urd_syntax::{
    TextRange,
    ast::{Branching, Line},
};

use super::{
    Lowering,
    opening::BodyOwner,
    runs::{BodyItem, BodyItemKind},
};
use crate::blocks::{Branch, Decision, Gate, Step};

impl Lowering<'_> {
    /// `depth` counts the choices around the line.
    pub(super) fn variants(&mut self, line: &Line<'_>, kind: VariantKind, depth: usize) -> Step {
        let was_in_variant = std::mem::replace(&mut self.is_in_variant, true);
        let mut groups: Vec<Vec<BodyItem>> = Vec::new();
        for line in line.children() {
            let Some(item) = self.item(&line, depth) else { continue };
            match groups.last_mut() {
                Some(group) if belongs_to(&item, group) => group.push(item),
                _ => groups.push(vec![item]),
            }
        }
        let arms: Vec<_> = groups.into_iter().map(|group| self.variant(group)).collect();
        self.is_in_variant = was_in_variant;
        if arms.is_empty() {
            return Step::Damaged;
        }
        let loc = self.loc(line.range());
        let decision = Decision { kind: DecisionKind::Variants(kind), arms, otherwise: None, loc };
        if !decision.is_plain_draw() {
            self.note_new_form(loc);
        }
        Step::Decision(Box::new(decision))
    }

    /// Makes a variant of its lines, of which there is at least one.
    fn variant(&mut self, mut items: Vec<BodyItem>) -> Branch {
        let BodyItem { indent, range, .. } = items[0];
        let heads =
            items.iter().take_while(|item| !item.is_step() && item.indent <= indent).count();
        let mut gate = Gate::new();
        let mut is_damaged = false;
        for head in items.drain(..heads) {
            match head.kind {
                BodyItemKind::Test(Some(tested))
                | BodyItemKind::Arm(Branching::If, Some(tested)) => {
                    tested.add_to(&mut gate);
                }
                BodyItemKind::Test(None) | BodyItemKind::Arm(Branching::If, None) => {
                    is_damaged = true
                }
                _ => {
                    self.report(no_variant(head.range));
                    is_damaged = true;
                }
            }
        }
        if items.is_empty() && !is_damaged {
            let error = Diagnostic::new(
                Code::BodyLine,
                range,
                "This variant has no lines indented below it.",
            );
            self.report(error.help("Indent the lines that it plays below its condition."));
        }
        // The lines of a location have no gate either, so each `?` among them is a branch.
        let (body, _) = self.shape(items, BodyOwner::Location, None);
        Branch { gate, loc: self.loc(range), steps: body.steps }
    }
}

/// Whether a line is a part of the variant that has these lines so far. A plain `?` directly below the variant's
/// own condition adds to that.
fn belongs_to(item: &BodyItem, variant: &[BodyItem]) -> bool {
    let adds_condition = || {
        item.is_test()
            && variant.last().is_some_and(|last| !last.is_step() && last.indent == item.indent)
    };
    item.indent > variant[0].indent || adds_condition()
}

fn no_variant(range: TextRange) -> Diagnostic {
    Diagnostic::new(Code::BodyLine, range, "Each variant stands by itself, so none can start with this line.")
        .help("A variant is a line, or a '? if' with its lines indented below it. Other branches can stand inside one.")
}
