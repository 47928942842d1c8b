//! Works out the type of an expression, and reports each part of it that has the wrong one.

use std::borrow::Cow;

use urd_db::{Code, Diagnostic};
use urd_model::{Access, Expr, Loc, PropertyType, Value, ValueKind, wording::shorten};
use urd_schema::{Arithmetic, ArithmeticOp, Function, Number};

use super::{
    Checker,
    value::{what_it_takes, with_formula_fault},
};

/// The type of an expression. It is [`PropertyType::Damaged`] if it cannot be known, and then anything goes.
pub(super) type ExprType<'db> = Cow<'db, PropertyType>;

const UNKNOWN: ExprType<'static> = Cow::Owned(PropertyType::Damaged);
const WHOLE: ExprType<'static> = Cow::Owned(PropertyType::Integer(None));
const FRACTIONAL: ExprType<'static> = Cow::Owned(PropertyType::Number(None));

impl<'db> Checker<'_, 'db> {
    #[deny(clippy::wildcard_enum_match_arm)]
    pub(super) fn type_of(&mut self, expr: &Expr) -> ExprType<'db> {
        match expr {
            Expr::Value(value) => self.type_of_literal(value),
            Expr::Property(access, loc) => self.type_of_property(*access, *loc),
            Expr::Visits(..) => WHOLE,
            Expr::Random(ends, loc) => {
                self.out.diagnostics.extend(wrong_ends(ends, *loc));
                WHOLE
            }
            Expr::Arithmetic(arithmetic, _) => self.type_of_arithmetic(arithmetic),
            Expr::Negative(inner, _) => self.number(inner, "-"),
            Expr::Brackets(inner, _) => self.type_of(inner),
            Expr::Function(function, values, _) => self.type_of_call(*function, values),
            Expr::Truth(test, _) => {
                self.condition(test);
                Cow::Owned(PropertyType::Boolean)
            }
            Expr::Ask(question, _) => self.question(question).map_or(UNKNOWN, Cow::Borrowed),
            Expr::Line(_) => Cow::Owned(PropertyType::Text),
            Expr::Place(_) | Expr::Ambiguous(_) => UNKNOWN,
        }
    }

    fn type_of_literal(&mut self, value: &Value) -> ExprType<'db> {
        Cow::Owned(match &value.kind {
            ValueKind::Bool(_) => PropertyType::Boolean,
            ValueKind::Number(Number::Integer(_)) => PropertyType::Integer(None),
            ValueKind::Number(Number::Decimal(_)) => PropertyType::Number(None),
            ValueKind::Quoted => PropertyType::String,
            ValueKind::List(_) => PropertyType::List(None),
            ValueKind::Entity(id) => {
                PropertyType::Ref(self.block.types(*id).first().map(|ty| ty.name.clone()))
            }
            ValueKind::Bare => {
                self.report(no_expression(value));
                PropertyType::Damaged
            }
        })
    }

    fn type_of_property(&mut self, access: Access, at: Loc) -> ExprType<'db> {
        let Some(property) = access.property else {
            let error = Diagnostic::new(
                Code::WrongType,
                at,
                "'container' is a place, and no value to work with.",
            );
            self.report(error.help("To test where something is, write '@key in @ada.container'."));
            return UNKNOWN;
        };
        // The types of a select variable may disagree. The one that suits the fewest uses stands for them all.
        let types = self.block.properties(property).map(|(_, declared)| &declared.ty);
        let narrowest = types.max_by_key(|ty| match ty {
            PropertyType::Damaged => 0,
            PropertyType::Integer(_) => 1,
            PropertyType::Number(_) => 2,
            _ => 3,
        });
        narrowest.map_or(UNKNOWN, Cow::Borrowed)
    }

    fn type_of_arithmetic(&mut self, arithmetic: &Arithmetic<Expr>) -> ExprType<'db> {
        let mut types = Vec::new();
        for operand in arithmetic.operands() {
            types.push(self.type_of(operand));
        }
        let is_text = |ty: &ExprType<'_>| **ty == PropertyType::String;
        let only_adds = arithmetic.rest.iter().all(|(op, _)| *op == ArithmeticOp::Add);
        if only_adds
            && types.iter().any(is_text)
            && types.iter().all(|ty| is_text(ty) || *ty == UNKNOWN)
        {
            return Cow::Owned(PropertyType::String);
        }

        let first_op = arithmetic.rest.first().map(|(op, _)| op);
        let ops = first_op.into_iter().chain(arithmetic.rest.iter().map(|(op, _)| op));
        for ((operand, ty), op) in arithmetic.operands().zip(&types).zip(ops) {
            if !self.is_number(operand, ty, op.spelling()) {
                return UNKNOWN;
            }
        }
        for (op, operand) in &arithmetic.rest {
            self.check_divisor(*op, operand);
        }
        widest(&types)
    }

    fn check_divisor(&mut self, op: ArithmeticOp, divisor: &Expr) {
        if let Expr::Brackets(inner, _) = divisor {
            return self.check_divisor(op, inner);
        }
        let zero = divisor
            .literal()
            .filter(|value| value.number().is_some_and(|number| number.as_f64() == 0.0));
        if let Some(zero) =
            zero.filter(|_| matches!(op, ArithmeticOp::Divide | ArithmeticOp::Remainder))
        {
            let warning =
                Diagnostic::new(Code::DivisionByZero, zero.loc, "Nothing can be divided by zero.");
            self.report(warning.help("A turn that comes to this line is refused."));
        }
    }

    fn type_of_call(&mut self, function: Function, values: &[Expr]) -> ExprType<'db> {
        let types: Vec<_> =
            values.iter().map(|value| self.number(value, function.name())).collect();
        match function {
            Function::Min | Function::Max | Function::Abs => widest(&types),
            Function::Floor | Function::Ceil | Function::Round => WHOLE,
            Function::Random => {
                let fraction = values
                    .iter()
                    .zip(&types)
                    .find(|(_, ty)| matches!(***ty, PropertyType::Number(_)));
                if let Some(at) = fraction.and_then(|(value, _)| value.loc()) {
                    self.report(Diagnostic::new(Code::BadRandom, at, WHOLE_ENDS).help(ROUND_IT));
                }
                WHOLE
            }
        }
    }

    /// The type of an expression that `user`, an operator or a function, needs to be a number.
    pub(super) fn number(&mut self, expr: &Expr, user: &str) -> ExprType<'db> {
        let ty = self.type_of(expr);
        if self.is_number(expr, &ty, user) { ty } else { UNKNOWN }
    }

    fn is_number(&mut self, expr: &Expr, ty: &PropertyType, user: &str) -> bool {
        if ty.is_numeric() || *ty == PropertyType::Damaged {
            return true;
        }
        let message = format!("'{user}' works on numbers, but {}.", self.describe(expr, ty));
        let mut error = Diagnostic::new(Code::WrongType, expr.loc().unwrap_or_default(), message);
        if user == "+" && *ty == PropertyType::String {
            error = error.help("It can also join two texts. To show a number in a line, write it in braces: '{gold}'.");
        }
        self.report(error);
        false
    }

    /// Says what an expression of this type is, as the end of a sentence.
    pub(super) fn describe(&self, expr: &Expr, ty: &PropertyType) -> String {
        match expr.property().and_then(|access| access.property) {
            Some(property) => {
                format!("the type of '{}' is {}", shorten(self.block.name(property)), ty.name())
            }
            None => format!("this is {}", what_it_takes(ty)),
        }
    }
}

const WHOLE_ENDS: &str = "'random' takes two whole numbers, as in 'random(1, 6)'.";
pub(super) const ROUND_IT: &str =
    "'floor(…)', 'ceil(…)' and 'round(…)' each make a whole number of a fraction.";

/// The type of what is worked out from numbers of these types.
fn widest(types: &[ExprType<'_>]) -> ExprType<'static> {
    if types.iter().any(|ty| matches!(**ty, PropertyType::Number(_))) {
        FRACTIONAL
    } else if types.contains(&UNKNOWN) {
        UNKNOWN
    } else {
        WHOLE
    }
}

/// The error for bare text where only an expression can stand.
fn no_expression(value: &Value) -> Diagnostic<Loc> {
    if value.is_digits() {
        return Diagnostic::new(Code::WrongType, value.loc, "This number is too long.");
    }
    let message = format!("'{}' is no expression.", shorten(&value.text));
    let error = Diagnostic::new(Code::WrongType, value.loc, message);
    with_formula_fault(error, value).help("If it is meant as text, put it in quotes.")
}

fn wrong_ends(ends: &[Value; 2], at: Loc) -> Option<Diagnostic<Loc>> {
    let [Some(Number::Integer(low)), Some(Number::Integer(high))] =
        ends.each_ref().map(Value::number)
    else {
        return Some(Diagnostic::new(Code::BadRandom, at, WHOLE_ENDS));
    };
    if low > high {
        let error = Diagnostic::new(
            Code::BadRandom,
            at,
            format!("The lowest number, {low}, is above the highest, {high}."),
        );
        return Some(error.fix("Swap them", at, format!("random({high}, {low})")).certain());
    }
    (high.abs_diff(low) == u64::MAX)
        .then(|| Diagnostic::new(Code::BadRandom, at, "These are too many numbers to draw from."))
}
