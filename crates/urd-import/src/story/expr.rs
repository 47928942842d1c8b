//! Expressions, as Urd has them. The readers have given each operand the type that its operator needs.

use std::cmp::Ordering;

use super::{CueId, NodeId, VariableId};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Expr {
    Bool(bool),
    Int(i64),
    Num(f64),
    Text(String),
    /// A value of an enum.
    Word(String),
    Variable(VariableId),
    /// How often a node has begun.
    Visits(NodeId),
    Not(Box<Expr>),
    Negate(Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    /// One of Urd's own functions.
    Function(&'static str, Vec<Expr>),
    Ask(CueCall),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct CueCall {
    pub(crate) cue: CueId,
    pub(crate) values: Vec<Expr>,
}

impl CueCall {
    /// The cue of a tag takes an empty string unless it is given another.
    pub(crate) fn of_tag(cue: CueId, value: Expr) -> Self {
        let values = if value == Expr::Text(String::new()) { Vec::new() } else { vec![value] };
        Self { cue, values }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Operator {
    pub(crate) fn is_comparison(self) -> bool {
        self.opposite().is_some()
    }

    pub(crate) fn is_logical(self) -> bool {
        matches!(self, Self::And | Self::Or)
    }

    /// The comparison that holds whenever this one does not.
    fn opposite(self) -> Option<Self> {
        Some(match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::GreaterOrEqual,
            Self::LessOrEqual => Self::Greater,
            Self::Greater => Self::LessOrEqual,
            Self::GreaterOrEqual => Self::Less,
            _ => return None,
        })
    }

    fn holds_for(self, order: Ordering) -> bool {
        match self {
            Self::Equal => order.is_eq(),
            Self::NotEqual => order.is_ne(),
            Self::Less => order.is_lt(),
            Self::LessOrEqual => order.is_le(),
            Self::Greater => order.is_gt(),
            _ => order.is_ge(),
        }
    }
}

impl Expr {
    /// Works out at once what has only literals, since Urd shows no value that has no name in it.
    pub(crate) fn binary(operator: Operator, left: Self, right: Self) -> Self {
        match (operator, left, right) {
            (Operator::And, Self::Bool(true), other) | (Operator::Or, Self::Bool(false), other) => {
                other
            }
            (Operator::And, other, Self::Bool(true)) | (Operator::Or, other, Self::Bool(false)) => {
                other
            }
            (_, left, right) => folded(operator, &left, &right)
                .unwrap_or_else(|| Self::Binary(operator, Box::new(left), Box::new(right))),
        }
    }

    /// `==` or `!=`, in the plainest form that Urd takes.
    pub(crate) fn equality(operator: Operator, left: Self, right: Self) -> Self {
        match (left, right) {
            (left, Self::Bool(truth)) if truth == (operator == Operator::Equal) => left,
            (left, Self::Bool(_)) => left.negated(),
            // Urd knows the type of an enum's value from the variable on its left.
            (left @ Self::Word(_), right) => Self::binary(operator, right, left),
            (left, right) => Self::binary(operator, left, right),
        }
    }

    pub(crate) fn function(name: &'static str, values: Vec<Self>) -> Self {
        let numbers: Option<Vec<_>> = values.iter().map(Self::number).collect();
        match (name, numbers.as_deref()) {
            ("floor", Some([number])) => Self::Int(number.floor() as i64),
            ("ceil", Some([number])) => Self::Int(number.ceil() as i64),
            ("round", Some([number])) => Self::Int(number.round() as i64),
            ("min", Some([first, second])) => values[usize::from(second < first)].clone(),
            ("max", Some([first, second])) => values[usize::from(second > first)].clone(),
            _ => Self::Function(name, values),
        }
    }

    /// The whole part of a number: that is rounded towards zero. The number is worked out twice.
    pub(crate) fn truncated(self) -> Self {
        let above =
            Self::function("floor", vec![Self::function("max", vec![self.clone(), Self::Int(0)])]);
        let below = Self::function("ceil", vec![Self::function("min", vec![self, Self::Int(0)])]);
        Self::binary(Operator::Add, above, below)
    }

    /// The same number, in a form that Urd divides without rounding.
    pub(crate) fn with_fraction(self) -> Self {
        match self {
            Self::Int(number) => Self::Num(number as f64),
            other => Self::binary(Operator::Multiply, other, Self::Num(1.0)),
        }
    }

    pub(crate) fn has_visited(node: NodeId) -> Self {
        Self::binary(Operator::Greater, Self::Visits(node), Self::Int(0))
    }

    pub(crate) fn all(conditions: impl IntoIterator<Item = Self>) -> Self {
        conditions
            .into_iter()
            .fold(Self::Bool(true), |all, next| Self::binary(Operator::And, all, next))
    }

    pub(crate) fn negated(self) -> Self {
        match self {
            Self::Bool(truth) => Self::Bool(!truth),
            Self::Not(inner) => *inner,
            Self::Binary(operator, left, right) if let Some(opposite) = operator.opposite() => {
                // A count is never below 0.
                let is_count_to_zero = matches!(*left, Self::Visits(_)) && *right == Self::Int(0);
                match opposite {
                    Operator::LessOrEqual if is_count_to_zero => {
                        Self::Binary(Operator::Equal, left, right)
                    }
                    Operator::NotEqual if is_count_to_zero => {
                        Self::Binary(Operator::Greater, left, right)
                    }
                    _ => Self::Binary(opposite, left, right),
                }
            }
            other => Self::Not(Box::new(other)),
        }
    }

    pub(crate) fn minus(self) -> Self {
        match self {
            Self::Int(number) => Self::Int(number.saturating_neg()),
            Self::Num(number) => Self::Num(-number),
            other => Self::Negate(Box::new(other)),
        }
    }

    pub(crate) fn number(&self) -> Option<f64> {
        match *self {
            Self::Int(number) => Some(number as f64),
            Self::Num(number) => Some(number),
            _ => None,
        }
    }

    /// How the player would see it, if it is a literal.
    pub(crate) fn as_shown(&self) -> Option<String> {
        match self {
            Self::Bool(truth) => Some(truth.to_string()),
            Self::Int(number) => Some(number.to_string()),
            Self::Num(number) => Some(number.to_string()),
            Self::Text(text) | Self::Word(text) => Some(text.clone()),
            _ => None,
        }
    }

    pub(crate) fn is_literal(&self) -> bool {
        matches!(self, Self::Bool(_) | Self::Int(_) | Self::Num(_) | Self::Text(_) | Self::Word(_))
    }

    /// Whether to work it out draws a number or asks the game.
    pub(crate) fn has_effect(&self) -> bool {
        self.draws() || self.any(&|part| matches!(part, Self::Ask(_)))
    }

    pub(crate) fn draws(&self) -> bool {
        self.any(&|part| matches!(part, Self::Function("random", _)))
    }

    pub(crate) fn any(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        test(self)
            || match self {
                Self::Not(inner) | Self::Negate(inner) => inner.any(test),
                Self::Binary(_, left, right) => left.any(test) || right.any(test),
                Self::Function(_, values) | Self::Ask(CueCall { values, .. }) => {
                    values.iter().any(|value| value.any(test))
                }
                _ => false,
            }
    }

    /// Visits itself, and then its parts.
    pub(crate) fn walk_mut(&mut self, visit: &mut dyn FnMut(&mut Self)) {
        visit(self);
        match self {
            Self::Not(inner) | Self::Negate(inner) => inner.walk_mut(visit),
            Self::Binary(_, left, right) => {
                left.walk_mut(visit);
                right.walk_mut(visit);
            }
            Self::Function(_, values) | Self::Ask(CueCall { values, .. }) => {
                for value in values {
                    value.walk_mut(visit);
                }
            }
            _ => {}
        }
    }
}

fn folded(operator: Operator, left: &Expr, right: &Expr) -> Option<Expr> {
    if operator.is_comparison() {
        let order = match (left.number(), right.number()) {
            (Some(left), Some(right)) => left.partial_cmp(&right)?,
            _ => left.as_shown()?.cmp(&right.as_shown()?),
        };
        return Some(Expr::Bool(operator.holds_for(order)));
    }
    match (left, right) {
        (&Expr::Bool(left), &Expr::Bool(right)) => {
            Some(Expr::Bool(if operator == Operator::And { left && right } else { left || right }))
        }
        (Expr::Text(left), Expr::Text(right)) => Some(Expr::Text(format!("{left}{right}"))),
        (&Expr::Int(left), &Expr::Int(right)) => match operator {
            Operator::Add => left.checked_add(right),
            Operator::Subtract => left.checked_sub(right),
            Operator::Multiply => left.checked_mul(right),
            Operator::Divide => left.checked_div(right),
            _ => left.checked_rem(right),
        }
        .map(Expr::Int),
        _ => {
            let (left, right) = left.number().zip(right.number())?;
            let result = match operator {
                Operator::Add => left + right,
                Operator::Subtract => left - right,
                Operator::Multiply => left * right,
                Operator::Divide => left / right,
                _ => left % right,
            };
            result.is_finite().then_some(Expr::Num(result))
        }
    }
}
