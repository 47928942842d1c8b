//! The one grammar of expressions: for conditions, for the right side of an effect, for the values of a cue, and
//! for the values in a text.
//!
//! From the loosest to the tightest, it has `or`, `and`, `not`, the comparisons, `+ -`, `* / %`, a leading `-`,
//! and brackets. There is one function for each of these levels.

mod operand;
mod primary;

use urd_schema::ArithmeticOp;

pub use self::operand::{cannot_be_text, parse_formula};
use self::primary::primary;
pub(super) use self::{
    operand::{Reach, argument, operand, place},
    primary::path,
};
use super::lookahead::operand_len;
use crate::{
    ErrorKind, SyntaxError,
    SyntaxKind::{self, *},
    error::{Fault, Parsed},
    lines::{ends_word, is_gap},
    parser::Parser,
};

/// Brackets, functions, `not` and a leading `-` nest no deeper than this, all taken together.
pub const MAX_BRACKETS: usize = 32;

pub(super) const CONDITION_FORMS: &str =
    "A condition looks like 'met', 'gold >= 2', '@door.locked == false' or '@key in player'.";

/// The operators of a comparison. `<=` comes before `<`, so that the longer one is found first.
const COMPARISONS: [(&str, SyntaxKind); 6] = [
    ("==", Equal),
    ("!=", NotEqual),
    ("<=", LessEqual),
    (">=", GreaterEqual),
    ("<", Less),
    (">", Greater),
];

/// Reads an expression, as far as it goes.
pub(crate) fn formula(p: &mut Parser<'_>) -> Parsed {
    p.node(Formula, any_of)
}

/// Reads an expression that has no comparison and no `and`, `or` or `not` outside brackets.
pub(super) fn arithmetic(p: &mut Parser<'_>) -> Parsed {
    p.node(Formula, sum)
}

/// Reads all that is left as an expression that is tested.
pub(crate) fn condition_formula(p: &mut Parser<'_>) -> Parsed {
    formula(p)
        .map_err(|error| if error.help.is_some() { error } else { error.help(CONDITION_FORMS) })?;
    if p.rest().is_empty() { Ok(()) } else { Err(unexpected_operator(p)) }
}

/// The error for what follows a whole expression. It may be an operator of another language.
pub(super) fn unexpected_operator(p: &Parser<'_>) -> Fault {
    let rest = p.rest();
    let (typed, meant) = match rest.as_bytes() {
        [b'&', b'&', ..] => ("&&", "and"),
        [b'|', b'|', ..] => ("||", "or"),
        [b'=', b'>', ..] => ("=>", ">="),
        [b'=', b'<', ..] => ("=<", "<="),
        [b'=', ..] => ("=", "=="),
        _ if p.word() == "is" => ("is", "=="),
        [b':'] => {
            let error = p.fault(1, "No ':' ends a condition.");
            return error.repair("Remove the ':'", p.ahead(1), "");
        }
        [b')', ..] => return p.fault(1, "This ')' closes no bracket."),
        _ => {
            let help =
                "Compare with ==, !=, <, <=, > or >=, and join conditions with 'and' or 'or'.";
            return p.expected("an operator").help(help);
        }
    };
    let message = format!("Urd writes '{meant}' here, and not '{typed}'.");
    p.fault(typed.len(), message).repair("Write Urd's operator", p.ahead(typed.len()), meant)
}

/// Reads what `inner` does, one level deeper.
fn nested(p: &mut Parser<'_>, inner: impl FnOnce(&mut Parser<'_>) -> Parsed) -> Parsed {
    if p.brackets >= MAX_BRACKETS {
        let message = format!("This expression is nested more than {MAX_BRACKETS} levels deep.");
        let error = SyntaxError::new(ErrorKind::BodyLine, p.ahead(0), message);
        return Err(error.help("Work out a part of it first, and keep that in a variable."));
    }
    p.brackets += 1;
    let outcome = inner(p);
    p.brackets -= 1;
    outcome
}

/// Reads operands with an operator between each two. If there are several, they become a node of this kind.
fn list(
    p: &mut Parser<'_>,
    kind: SyntaxKind,
    operand: fn(&mut Parser<'_>) -> Parsed,
    eat_operator: fn(&mut Parser<'_>) -> Parsed<bool>,
) -> Parsed {
    let start = p.checkpoint();
    operand(p)?;
    let mut has_several = false;
    while eat_operator(p)? {
        has_several = true;
        operand(p)?;
    }
    if has_several {
        p.wrap(start, kind);
    }
    Ok(())
}

/// Whether the parser stands at this word, and that is not the start of a longer name such as `not.visits`.
fn is_at_keyword(p: &Parser<'_>, keyword: &str) -> bool {
    p.rest().strip_prefix(keyword).is_some_and(|after| ends_word(after) || after.starts_with('('))
}

fn eat_keyword(p: &mut Parser<'_>, kind: SyntaxKind, keyword: &str) -> bool {
    is_at_keyword(p, keyword) && p.eat(kind, keyword)
}

fn any_of(p: &mut Parser<'_>) -> Parsed {
    list(p, OrExpr, all_of, |p| Ok(eat_keyword(p, OrKw, "or")))
}

fn all_of(p: &mut Parser<'_>) -> Parsed {
    list(p, AndExpr, negation, |p| Ok(eat_keyword(p, AndKw, "and")))
}

fn negation(p: &mut Parser<'_>) -> Parsed {
    p.skip_gap_ahead();
    if !is_at_keyword(p, "not") {
        return comparison(p);
    }
    p.node(NotExpr, |p| {
        p.eat(NotKw, "not");
        nested(p, negation)
    })
}

pub(super) fn eat_comparison(p: &mut Parser<'_>) -> bool {
    COMPARISONS.iter().any(|&(spelling, kind)| p.eat(kind, spelling))
}

fn comparison(p: &mut Parser<'_>) -> Parsed {
    let start = p.checkpoint();
    let text = p.rest();
    sum(p)?;
    let left = text[..text.len() - p.rest().len()].trim_end_matches(is_gap);
    if p.eat_word(NotKw, "not") && p.word() != "in" {
        return Err(p.expected("'in'").help(CONDITION_FORMS));
    }
    let takes_place = if p.eat_word(InKw, "in") {
        true
    } else if eat_comparison(p) {
        left.ends_with(".container")
    } else {
        return Ok(());
    };
    // The right side may be bare text, so it is first marked off, and then read as any value is.
    p.up_to(operand_len(p.rest()), |p| {
        if takes_place { place(p) } else { operand(p, Reach::Arithmetic) }
    })?;
    p.wrap(start, Comparison);
    Ok(())
}

fn sum(p: &mut Parser<'_>) -> Parsed {
    list(p, Sum, product, |p| {
        let kind = match p.rest().as_bytes() {
            [b'+', ..] => Plus,
            [b'-', ..] => Minus,
            _ => return Ok(false),
        };
        let (sign, after) = p.rest().split_at(1);
        if !p.follows_gap() || !ends_word(after) {
            let space = |is_there| if is_there { "" } else { " " };
            let spaced = [space(p.follows_gap()), sign, space(ends_word(after))].concat();
            let error = p.fault(1, "A sum needs a space on each side of its '+' and '-'.");
            return Err(error.repair("Add the spaces", p.ahead(1), spaced));
        }
        p.bump(kind, 1);
        Ok(true)
    })
}

fn product(p: &mut Parser<'_>) -> Parsed {
    list(p, Product, signed, |p| Ok(eat_product_operator(p)))
}

pub(super) fn eat_product_operator(p: &mut Parser<'_>) -> bool {
    p.eat(Star, ArithmeticOp::Multiply.spelling())
        || p.eat(Slash, ArithmeticOp::Divide.spelling())
        || p.eat(Percent, ArithmeticOp::Remainder.spelling())
}

fn signed(p: &mut Parser<'_>) -> Parsed {
    p.skip_gap_ahead();
    match p.rest().as_bytes() {
        [b'-', b'0'..=b'9', ..] => primary(p)?,
        [b'-', ..] => p.node(Negative, |p| {
            p.bump(Minus, 1);
            nested(p, signed)
        })?,
        _ => primary(p)?,
    }
    p.skip_gap_ahead();
    Ok(())
}
