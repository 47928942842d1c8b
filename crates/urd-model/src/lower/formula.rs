//! Lowers the values that are worked out during play.

use urd_schema::Arithmetic;
use urd_syntax::{SyntaxKind, Token, ast};

use super::{Lowering, name_text};
use crate::blocks::{Ambiguous, Expr, RefId, Role, Value, ValueKind};

impl Lowering<'_> {
    /// Lowers a formula. One without an `@` may also be meant as text. If a subject in it stands for nothing,
    /// as in `example.com`, then it can only be text.
    pub(super) fn formula(&mut self, formula: ast::Formula<'_>) -> Option<Expr> {
        let typed = &self.source[formula.range()];
        if typed.contains('@') {
            return self.computed(formula);
        }
        let loc = self.loc(formula.range());
        let as_text =
            Expr::Value(Value { kind: ValueKind::Bare, text: typed.into(), subject: None, loc });
        if formula.terms().any(|term| self.has_unknown_subject(term.amount)) {
            return Some(as_text);
        }
        self.block.has_doubtful_formula = true;
        let first = self.next_reference();
        let computed = self.computed(formula)?;
        let references = first..self.next_reference();
        Some(Expr::Ambiguous(Box::new(Ambiguous { computed, as_text, references, loc })))
    }

    fn has_unknown_subject(&self, amount: ast::Amount<'_>) -> bool {
        let ast::Amount::Path { subject, property } = amount else { return false };
        self.bound(&name_text(subject)).is_none() && property.text() != "visits"
    }

    fn computed(&mut self, formula: ast::Formula<'_>) -> Option<Expr> {
        let mut terms = formula.terms();
        let first = self.term(terms.next()?.amount);
        let rest: Box<[_]> = terms.map(|term| (term.op, self.term(term.amount))).collect();
        if rest.is_empty() {
            return Some(first);
        }
        Some(Expr::Arithmetic(Box::new(Arithmetic { first, rest }), self.loc(formula.range())))
    }

    fn term(&mut self, amount: ast::Amount<'_>) -> Expr {
        let mut number = |token| self.value(ast::Value::Scalar(token), Role::Entity);
        match amount {
            ast::Amount::Number(token) => Expr::Value(number(token)),
            ast::Amount::Random { range, ends } => {
                Expr::Random(Box::new(ends.map(number)), self.loc(range))
            }
            ast::Amount::Path { subject, property } => {
                let range = subject.range().cover(property.range());
                match self.counted(subject, property) {
                    Some(counted) => Expr::Visits(counted, self.loc(range)),
                    None => Expr::Property(self.access(subject, property), self.loc(range)),
                }
            }
        }
    }

    /// If `subject.property` is a count of visits, this adds a reference to what is counted. `@ada.visits` is
    /// none, since an entity may have a property of that name.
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
