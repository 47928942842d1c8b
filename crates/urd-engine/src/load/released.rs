//! Reads the forms that the released versions of the schema have, and that are no tree.
//!
//! `"1-full"` and `"2-full"` write a decision as sibling `if`, `else_if` and `else` steps, a
//! comparison as one string, and `> @a.n + 2` as the text `"a.n + 2"`. Worlds in those versions must
//! load for ever, so this adapter stays. The rest of the loader sees only what it gives.

use urd_schema::{ArithmeticOp, DecisionKind, Number, SpeltTest, Value, VariantKind, full};

use super::Loaded;
use crate::error::LoadError;

/// Steps that are neighbours in the JSON and make one decision.
pub(super) struct Decision<'a> {
    pub(super) kind: DecisionKind,
    pub(super) arms: Vec<Arm<'a>>,
    /// It plays if none of the arms did.
    pub(super) otherwise: Option<Arm<'a>>,
    /// How many steps of the list it takes up.
    pub(super) len: usize,
}

pub(super) struct Arm<'a> {
    pub(super) gate: &'a [full::GateItem],
    pub(super) steps: &'a [full::Step],
    /// Where the JSON has it, for an error: the index of its step, and the key of its own steps.
    pub(super) index: usize,
    pub(super) key: &'static str,
}

/// Reads the decision that starts with the `if`, `else` or `one_of` step at `start`.
pub(super) fn decision_at(steps: &[full::Step], start: usize) -> Loaded<Decision<'_>> {
    let mut decision =
        Decision { kind: DecisionKind::Each, arms: Vec::new(), otherwise: None, len: 0 };
    for (index, step) in steps.iter().enumerate().skip(start) {
        let starts_chain = matches!(steps.get(index + 1), Some(full::Step::ElseIf { .. }));
        match step {
            full::Step::OneOf { one_of } if index == start => {
                let arm = |steps| Arm { gate: &[], steps, index, key: "one_of" };
                let arms = one_of.chunks(1).map(arm).collect();
                return Ok(Decision {
                    kind: DecisionKind::Variants(VariantKind::OneOf),
                    arms,
                    otherwise: None,
                    len: 1,
                });
            }
            // A chain has only the one `if` step that it starts with.
            full::Step::If { .. }
                if index > start && (starts_chain || decision.kind == DecisionKind::First) =>
            {
                break;
            }
            full::Step::If { r#if, then } => {
                decision.arms.push(Arm { gate: r#if, steps: then, index, key: "then" });
            }
            full::Step::ElseIf { .. } if index == start => {
                return Err(LoadError::new("'else_if' has no 'if' before it").within(index));
            }
            full::Step::ElseIf { else_if, then } => {
                decision.kind = DecisionKind::First;
                decision.arms.push(Arm { gate: else_if, steps: then, index, key: "then" });
            }
            full::Step::Else { r#else } => {
                // An empty one is no branch. It only ends the decision.
                if !r#else.is_empty() {
                    decision.otherwise = Some(Arm { gate: &[], steps: r#else, index, key: "else" });
                }
                decision.len += 1;
                break;
            }
            _ => break,
        }
        decision.len += 1;
    }
    Ok(decision)
}

/// Reads a condition that is one string. `is_section` says whether the world has a section of an ID.
pub(super) fn test(text: &str, is_section: impl Fn(&str) -> bool) -> Loaded<SpeltTest> {
    SpeltTest::parse(text, is_section)
        .ok_or_else(|| LoadError::new(format!("'{text}' is no condition")))
}

/// Reads `"a.p + 2"` or `"a.p - 2"`, where `path` is `a.p`.
pub(super) fn increment(path: &str, value: &Value) -> Option<(ArithmeticOp, Number)> {
    let Value::Text(text) = value else { return None };
    let (sign, amount) = text.strip_prefix(path)?.split_at_checked(3)?;
    let op = match sign {
        " + " => ArithmeticOp::Add,
        " - " => ArithmeticOp::Subtract,
        _ => return None,
    };
    Some((op, Number::parse(amount)?))
}
