//! Checks the spans of a text. One that is wrong stays text, so each of its errors becomes a warning.

mod select;

use rustc_hash::FxHashMap;
use urd_db::{Code, Diagnostic, Severity};
use urd_link::LinkedBlock;
use urd_model::{Change, Expr, Fill, FillValue, Loc, PropertyType, wording::shorten};
use urd_syntax::CONDITION_HELP;

pub use self::select::{CaseKey, case_key, has_number, missing_categories};
use super::{Checker, Faults, cue::is_question};

/// Whether a fill does what it says. If not, the player sees it as it is typed.
#[inline]
pub fn is_shown(block: &LinkedBlock<'_>, fill: &Fill) -> bool {
    let is_always_right = matches!(fill.value, FillValue::Name(_) | FillValue::Property(_));
    block.resolves(fill) && (is_always_right || span_error(block, fill).is_none())
}

/// What is wrong with the head of a span whose names all stand for something.
pub fn span_error(block: &LinkedBlock<'_>, fill: &Fill) -> Option<Diagnostic<Loc>> {
    head_faults(block, fill).into_iter().find(|fault| fault.severity == Severity::Error)
}

fn head_faults(block: &LinkedBlock<'_>, fill: &Fill) -> Vec<Diagnostic<Loc>> {
    let mut faults = Faults::default();
    Checker { block: *block, out: &mut faults, spellers: &mut FxHashMap::default() }.head(fill);
    faults.diagnostics
}

impl Checker<'_, '_> {
    pub(super) fn spans(&mut self) {
        let block = self.block.block;
        for outermost in block.fills.iter().chain(block.fills_of_cue_lines()) {
            outermost.walk(&mut |fill| self.span(fill));
        }
    }

    fn span(&mut self, fill: &Fill) {
        // A name that stands for nothing is reported with all others of its kind.
        if matches!(fill.value, FillValue::Name(_) | FillValue::Property(_))
            || !self.block.resolves(fill)
        {
            return;
        }
        let mut faults = head_faults(&self.block, fill);
        match faults.iter().position(|fault| fault.severity == Severity::Error) {
            Some(error) => self.report_kept_span(fill, faults.swap_remove(error)),
            None => {
                self.out.diagnostics.append(&mut faults);
                self.plural_categories(fill);
            }
        }
    }

    fn report_kept_span(&mut self, fill: &Fill, error: Diagnostic<Loc>) {
        let typed = self.block.with_text().source.quote(fill.loc);
        let message = match fill.value {
            FillValue::Malformed(_) => error.message,
            _ => {
                format!("{} The player will see '{}' as it stands.", error.message, shorten(typed))
            }
        };
        let warning =
            Diagnostic { code: Code::KeptAsText, severity: Severity::Warning, message, ..error };
        self.report(warning.help("For braces that are meant as text, write '\\{'.").fix(
            "Keep it as text",
            fill.loc,
            format!("\\{typed}"),
        ));
    }

    #[deny(clippy::wildcard_enum_match_arm)]
    fn head(&mut self, fill: &Fill) {
        let wrong = |message: &str| Diagnostic::new(Code::KeptAsText, fill.loc, message);
        let error = |warning: Diagnostic<Loc>| Diagnostic { severity: Severity::Error, ..warning };
        match &fill.value {
            FillValue::Name(_) | FillValue::Property(_) | FillValue::Join { .. } | FillValue::Escape => {}
            FillValue::Malformed(message) => self.report(error(wrong(message))),
            FillValue::Value(value) => self.shown_value(fill, value),
            FillValue::If { test, .. } => self.condition(test),
            FillValue::Select { value, keys, .. } => self.select(fill, value, keys),
            FillValue::Variants { .. } if fill.role.is_repeated() => self.report(
                error(wrong("A label or a '!' message may be shown many times, so it cannot have variants."))
                    .help("To have it change, go by a count of visits: '{door.visits is 1: Hello | other: Hello again}'."),
            ),
            FillValue::Variants { .. } => {}
            FillValue::Cue(_) if !fill.role.takes_cues() => {
                self.report(error(wrong("A cue can stand only in a line, a label or a '!' message.")));
            }
            FillValue::Cue(change) => match &**change {
                Change::Cue { cue, .. } if is_question(&self.block, *cue) => self.report(error(wrong(
                    "A line cannot stop half way for a question. Ask it on a '>' line of its own.",
                ))),
                Change::Cue { cue, values } => self.cue(*cue, values),
                Change::Write { .. } | Change::Move { .. } | Change::Reveal(_) | Change::Destroy(_) => {}
            },
        }
        let mut draw = None;
        fill.exprs(&mut |expr| draw = draw.or_else(|| expr.first_draw()));
        if let Some(draw) = draw.filter(|_| fill.role.is_repeated()) {
            let message =
                "A label or a '!' message may be shown many times, so it cannot roll dice.";
            self.report(
                Diagnostic::new(Code::BadRandom, draw, message)
                    .help("Roll first, and keep the number in a variable."),
            );
        }
    }

    fn shown_value(&mut self, fill: &Fill, value: &Expr) {
        // A container by itself is shown as the name of its place.
        if value.property().is_some_and(|access| access.property.is_none()) {
            return;
        }
        let is_truth = *self.type_of(value) == PropertyType::Boolean;
        // In ink, a condition in braces at the start of a label is the choice's gate.
        let starts_label = || {
            let block = self.block.with_text();
            fill.role.is_repeated()
                && block.range(fill.loc).start() == block.range(fill.text).start()
        };
        if is_truth && starts_label() {
            let message = "This looks like a condition for the choice, but the player will see 'true' or 'false' here.";
            self.report(Diagnostic::new(Code::Lookalike, fill.loc, message).help(CONDITION_HELP));
        }
    }
}
