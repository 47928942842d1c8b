//! Values that are worked out during play.

use urd_syntax::{SyntaxKind, Token, ast};

use super::{Lowering, name_text};
use crate::blocks::{Amount, Formula, Operand, RefId, Role, Term, Value, ValueKind};

impl Lowering<'_> {
    /// It is only text, if it has no `@` and a subject in it stands for nothing, as in `example.com`.
    pub(super) fn formula(&mut self, formula: ast::Formula<'_>) -> Operand {
        let (typed, loc) = (&self.source[formula.range()], self.loc(formula.range()));
        let as_text = (!typed.contains('@')).then(|| {
            Operand::Value(Value { kind: ValueKind::Bare, text: typed.into(), subject: None, loc })
        });
        if let Some(text) =
            as_text.as_ref().filter(|_| formula.terms().any(|term| self.is_stranger(term.amount)))
        {
            return text.clone();
        }
        self.block.has_doubtful_formula |= as_text.is_some();
        let first = self.next_reference();
        let terms = formula.terms().map(|term| self.term(term)).collect();
        Operand::Formula(Box::new(Formula {
            terms,
            as_text,
            references: first..self.next_reference(),
            loc,
        }))
    }

    fn is_stranger(&self, amount: ast::Amount<'_>) -> bool {
        let ast::Amount::Path { subject, property } = amount else { return false };
        self.bound(&name_text(subject)).is_none() && property.text() != "visits"
    }

    fn term(&mut self, ast::Term { is_minus, amount }: ast::Term<'_>) -> Term {
        let mut number = |token| self.value(ast::Value::Scalar(token), Role::Entity);
        let (amount, range) = match amount {
            ast::Amount::Number(token) => (Amount::Number(number(token)), token.range()),
            ast::Amount::Random { range, ends } => (Amount::Random(ends.map(number)), range),
            ast::Amount::Path { subject, property } => {
                let amount = match self.counted(subject, property) {
                    Some(counted) => Amount::Visits(counted),
                    None => Amount::Property(self.access(subject, property)),
                };
                (amount, subject.range().cover(property.range()))
            }
        };
        Term { is_minus, amount, loc: self.loc(range) }
    }

    /// What `subject.property` counts the visits of. An entity may have a property of that name.
    #[inline]
    pub(super) fn counted(&mut self, subject: Token<'_>, property: Token<'_>) -> Option<RefId> {
        if subject.kind() == SyntaxKind::Entity || property.text() != "visits" {
            return None;
        }
        let name = name_text(subject);
        let role = if name == "here" { Role::Here } else { Role::Visits };
        self.bound(&name).is_none().then(|| self.refer_to(subject, role))
    }
}
