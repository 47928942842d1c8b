//! Formulas, as lists of terms.

use urd_model::{Amount, Formula, Operand, RefId, Role};
use urd_schema::{
    Number,
    full::{self, TermSource},
};

use super::{Names, spell_path, value};

pub(super) fn terms(names: &impl Names, formula: &Formula) -> full::Formula {
    let terms = formula.terms.iter();
    terms
        .map(|term| full::Term { source: source(names, &term.amount), minus: term.is_minus })
        .collect()
}

/// What a count is compared with.
pub(super) fn number(names: &impl Names, operand: &Operand) -> full::Formula {
    match operand {
        Operand::Formula(formula) => terms(names, formula),
        Operand::Value(literal) => vec![TermSource::Value(value(None, literal)).into()],
        Operand::Place(_) => Vec::new(),
    }
}

pub(super) fn visits(names: &impl Names, counted: RefId) -> TermSource {
    if names.block()[counted].role == Role::Here {
        TermSource::VisitsHere(true)
    } else {
        names.counted(counted)
    }
}

fn source(names: &impl Names, amount: &Amount) -> TermSource {
    match amount {
        Amount::Number(literal) => TermSource::Value(value(None, literal)),
        Amount::Property(access) => TermSource::Property(spell_path(names, *access)),
        Amount::Visits(counted) => visits(names, *counted),
        Amount::Random(ends) => TermSource::Random(ends.each_ref().map(|end| match end.number() {
            Some(Number::Integer(end)) => end,
            // A world with an error is not written.
            Some(Number::Decimal(_)) | None => 0,
        })),
    }
}
