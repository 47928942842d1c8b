//! Lowers expressions, and the values that may be one.

use urd_db::{Code, Diagnostic};
use urd_schema::{Arithmetic, ArithmeticOp, Function};
use urd_syntax::{
    NameKind, SyntaxKind, Token,
    ast::{self, ExprKind, Operand},
    cannot_be_text,
};

use super::{Lowering, name_text};
use crate::{
    blocks::{Access, Ambiguous, Change, Expr, Loc, RefId, Role, Test, TextRole, Value, ValueKind},
    slug::normalize,
};

impl Lowering<'_> {
    /// Lowers a value that is given to a property or compared with one, and so may be bare text.
    #[inline]
    pub(super) fn operand(&mut self, operand: Operand<'_>) -> Option<Expr> {
        match operand {
            Operand::Value(value) => Some(Expr::Value(self.value_or_variable(value))),
            Operand::Formula(formula) => self.formula_or_text(formula),
        }
    }

    /// Lowers a value that is written out. If it is one bare word, linking may find that it names a variable.
    #[inline]
    pub(super) fn value_or_variable(&mut self, value: ast::Value<'_>) -> Value {
        let mut value = self.value(value, Role::Entity);
        if value.kind == ValueKind::Bare
            && value.subject.is_none()
            && NameKind::Entity.allows(&value.text)
        {
            value.variable =
                Some(self.refer(normalize(&value.text), self.range(value.loc), Role::Word));
        }
        value
    }

    fn formula_or_text(&mut self, formula: ast::Formula<'_>) -> Option<Expr> {
        let typed = &self.source[formula.range()];
        let expr = formula.expr()?;
        if cannot_be_text(typed) {
            return self.expr(expr);
        }
        let loc = self.loc(formula.range());
        let as_text = Value::bare(typed, loc);
        // If its subject stands for nothing, as in `example.com`, then it can only be text.
        if let ExprKind::Path { subject, property } = expr.kind()?
            && self.bound(&name_text(subject)).is_none()
            && !matches!(property.text(), "visits" | "exhausted")
        {
            return Some(Expr::Value(as_text));
        }
        let first = self.next_reference();
        let computed = self.expr(expr)?;
        let references = first..self.next_reference();
        Some(Expr::Ambiguous(Box::new(Ambiguous { computed, as_text, references })))
    }

    /// Lowers a value that cannot be bare text, so that a bare word in it is a variable.
    pub(super) fn computed_operand(&mut self, operand: Operand<'_>) -> Option<Expr> {
        match operand {
            Operand::Value(value) => Some(self.atom(value)),
            Operand::Formula(formula) => self.expr(formula.expr()?),
        }
    }

    pub(super) fn expr(&mut self, expr: ast::Expr<'_>) -> Option<Expr> {
        let kind = expr.kind()?;
        if let ExprKind::Value(value) = kind {
            return Some(self.atom(value));
        }
        let loc = self.loc(expr.range());
        Some(match kind {
            ExprKind::Path { subject, property } if !self.is_exhaustion(subject, property) => {
                match self.counted(subject, property) {
                    Some(counted) => Expr::Visits(counted, loc),
                    None => Expr::Property(self.access(subject, property), loc),
                }
            }
            ExprKind::Brackets(inner) => Expr::Brackets(Box::new(self.expr(inner)?), loc),
            ExprKind::Negative(inner) => Expr::Negative(Box::new(self.expr(inner)?), loc),
            ExprKind::Call(function, values) => {
                let values =
                    values.into_iter().map(|value| self.expr(value)).collect::<Option<_>>()?;
                call(function, values, loc)
            }
            ExprKind::Question(name, values) => {
                Expr::Ask(Box::new(self.question(name, values)?), loc)
            }
            ExprKind::Arithmetic(first, others) => {
                let first = self.expr(first)?;
                let mut rest = Vec::with_capacity(others.len());
                for (op, operand) in others {
                    rest.push((op, self.expr(operand)?));
                }
                Expr::Arithmetic(Box::new(Arithmetic { first, rest: rest.into() }), loc)
            }
            ExprKind::Value(_)
            | ExprKind::Path { .. }
            | ExprKind::Comparison(_)
            | ExprKind::Not(_)
            | ExprKind::And(_)
            | ExprKind::Or(_) => Expr::Truth(Box::new(self.test_of(expr)?), loc),
        })
    }

    /// As for a cue, a bare word among its values may be a value of an enum.
    fn question(&mut self, name: Token<'_>, given: Vec<ast::Expr<'_>>) -> Option<Change> {
        self.block.may_ask = true;
        let cue = self.refer_to(name, Role::Question);
        let mut values = Vec::new();
        for value in given {
            values.push(match value.kind()? {
                ExprKind::Value(literal) => Expr::Value(self.value_or_variable(literal)),
                _ => self.expr(value)?,
            });
        }
        // A menu may work its question out many times, so the text of one must always come out the same.
        self.read_braces(&mut values, TextRole::OfferDetail);
        Some(Change::Cue { cue, values: values.into() })
    }

    fn atom(&mut self, value: ast::Value<'_>) -> Expr {
        let word = match value {
            ast::Value::Scalar(token) if is_word(token) => token,
            _ => return Expr::Value(self.value(value, Role::Entity)),
        };
        let name = normalize(word.text());
        let loc = self.loc(word.range());
        match self.bound(&name) {
            Some(role) => {
                let kind = ValueKind::Entity(self.refer(name.clone(), word.range(), role));
                Expr::Value(Value { kind, ..Value::bare(&name, loc) })
            }
            None => Expr::Property(self.variable(word), loc),
        }
    }

    pub(super) fn variable(&mut self, name: Token<'_>) -> Access {
        Access::of_variable(self.refer(normalize(name.text()), name.range(), Role::Variable))
    }

    /// Lowers an expression that stands where a condition must.
    pub(super) fn test_of(&mut self, expr: ast::Expr<'_>) -> Option<Test> {
        let mut each = |parts: Vec<ast::Expr<'_>>| {
            parts.into_iter().map(|part| self.test_of(part)).collect::<Option<Box<[_]>>>()
        };
        Some(match expr.kind()? {
            ExprKind::Or(parts) => Test::Any(each(parts)?),
            ExprKind::And(parts) => Test::All(each(parts)?),
            ExprKind::Not(inner) => Test::Not(Box::new(self.test_of(inner)?)),
            ExprKind::Brackets(inner) => self.test_of(inner)?,
            ExprKind::Comparison(comparison) => self.comparison(&comparison)?,
            ExprKind::Path { subject, property } if self.is_exhaustion(subject, property) => {
                Test::Exhausted(self.refer_to(subject, Role::Exhausted))
            }
            ExprKind::Value(_)
            | ExprKind::Path { .. }
            | ExprKind::Negative(_)
            | ExprKind::Call(..)
            | ExprKind::Question(..)
            | ExprKind::Arithmetic(..) => Test::Flag(self.expr(expr)?),
        })
    }

    fn comparison(&mut self, comparison: &ast::Comparison<'_>) -> Option<Test> {
        let &ast::Comparison { left, op, operator, is_within, right } = comparison;
        let access = match left.kind()? {
            ExprKind::Value(ast::Value::Scalar(thing))
                if is_within && matches!(thing.kind(), SyntaxKind::Entity | SyntaxKind::Name) =>
            {
                Access { subject: self.subject(thing), property: None }
            }
            _ if is_within => {
                let error = Diagnostic::new(
                    Code::BodyLine,
                    left.range(),
                    "Only an entity can be 'in' a place.",
                );
                self.report(
                    error.help("Write '@key in player'. To compare two values, write '=='."),
                );
                return None;
            }
            ExprKind::Path { subject, property } if !self.is_exhaustion(subject, property) => {
                return self.path_comparison(subject, property, (op, operator), right);
            }
            ExprKind::Value(ast::Value::Scalar(word))
                if is_word(word) && self.bound(&name_text(word)).is_none() =>
            {
                self.variable(word)
            }
            ExprKind::Question(..) => {
                let sides = Box::new([self.expr(left)?, self.operand(right)?]);
                return Some(Test::Relation { sides, op, op_loc: self.loc(operator.range()) });
            }
            _ => {
                let sides = Box::new([self.expr(left)?, self.computed_operand(right)?]);
                return Some(Test::Relation { sides, op, op_loc: self.loc(operator.range()) });
            }
        };
        self.compare(access, (op, operator), right)
    }

    fn is_exhaustion(&self, subject: Token<'_>, property: Token<'_>) -> bool {
        subject.kind() != SyntaxKind::Entity
            && property.text() == "exhausted"
            && self.bound(&name_text(subject)).is_none()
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

fn is_word(token: Token<'_>) -> bool {
    token.kind() == SyntaxKind::Name
        || (token.kind() == SyntaxKind::Text && NameKind::Entity.allows(token.text()))
}

fn call(function: Function, values: Box<[Expr]>, loc: Loc) -> Expr {
    match (function, &values[..]) {
        (Function::Random, [Expr::Value(low), Expr::Value(high)])
            if low.is_digits() && high.is_digits() =>
        {
            Expr::Random(Box::new([low.clone(), high.clone()]), loc)
        }
        _ => Expr::Function(function, values, loc),
    }
}

/// The expression that is read from `left op right` as a whole. In `> gold * 2 + 1`, the product takes only the 2.
pub(super) fn multiplied(left: Expr, op: ArithmeticOp, right: Expr, loc: Loc) -> Expr {
    let arithmetic = match right {
        Expr::Arithmetic(inner, _) if inner.is_sum() => {
            Arithmetic { first: multiplied(left, op, inner.first, loc), rest: inner.rest }
        }
        Expr::Arithmetic(inner, _) => Arithmetic {
            first: left,
            rest: std::iter::once((op, inner.first)).chain(inner.rest).collect(),
        },
        right => Arithmetic { first: left, rest: Box::new([(op, right)]) },
    };
    Expr::Arithmetic(Box::new(arithmetic), loc)
}
