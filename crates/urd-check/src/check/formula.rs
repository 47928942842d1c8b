//! Whether an expression suits a property.

use urd_db::{Code, Diagnostic};
use urd_link::Target;
use urd_model::{
    Access, Expr, Loc, Namespace, PropertyType, Receiver, Test, Trait, Value, ValueKind, wording,
};
use urd_schema::{Function, Number};

use super::{
    Checker,
    types::ROUND_IT,
    value::{ValueUse, what_it_takes},
};

/// What an expression is for.
#[derive(Clone, Copy)]
struct Wanted<'a> {
    name: &'a str,
    /// This is `None` for a property of an undeclared player.
    ty: Option<&'a PropertyType>,
    usage: ValueUse,
}

impl Checker<'_, '_> {
    /// Checks a value or an expression for the property or parameter `name`. Returns whether it suits that.
    pub(super) fn given(
        &mut self,
        name: &str,
        ty: Option<&PropertyType>,
        operand: &Expr,
        usage: ValueUse,
    ) -> bool {
        if let Expr::Value(value) = operand {
            return ty.is_none_or(|ty| self.value(name, ty, value, usage));
        }
        let before = self.out.diagnostics.len();
        let error = self.wrong_formula(operand, Wanted { name, ty, usage });
        self.out.diagnostics.extend(error);
        self.out.diagnostics.len() == before
    }

    /// Warns of each value that is text, though it seems to be meant as more.
    pub(super) fn kept_texts(&mut self) {
        for (receiver, text) in &self.block.block.kept_as_text {
            let name = match *receiver {
                Receiver::Property(access) => {
                    access.property.map(|property| self.block.name(property))
                }
                Receiver::Answer(question) => Some(self.block.name(question)),
                Receiver::Parameter { cue, index } => {
                    self.block.parameter(cue, index).map(|(name, _)| name)
                }
            };
            self.out.diagnostics.extend(name.map(|name| kept_as_text(name, text)));
        }
    }

    fn wrong_formula(&mut self, formula: &Expr, wanted: Wanted<'_>) -> Option<Diagnostic<Loc>> {
        let loc = formula.loc()?;
        if let Some(access) = formula.property() {
            return self.wrong_source(access, loc, wanted);
        }
        if let Some(ty) = wanted.ty.filter(|ty| ty.is_numeric())
            && matches!(formula, Expr::Truth(test, _) if matches!(**test, Test::All(_)))
        {
            let message = format!(
                "'{}' takes {}, but 'and' makes this true or false.",
                wanted.name,
                what_it_takes(ty)
            );
            return Some(
                Diagnostic::new(Code::WrongType, loc, message)
                    .help("Each effect needs a line of its own."),
            );
        }
        let own = self.type_of(formula);
        let ty = wanted.ty?;
        if own.fits(ty) || (wanted.usage == ValueUse::Compared && ty.fits(&own)) {
            return None;
        }
        if own.is_numeric() && ty.is_numeric() {
            return Some(self.first_fraction(formula, wanted)?.help(ROUND_IT));
        }
        let message = format!(
            "'{}' takes {}, but this is {}.",
            wanted.name,
            what_it_takes(ty),
            what_it_takes(&own)
        );
        Some(Diagnostic::new(Code::WrongType, loc, message))
    }

    /// The error for the first part of an expression that keeps it from being a whole number.
    fn first_fraction(&self, expr: &Expr, wanted: Wanted<'_>) -> Option<Diagnostic<Loc>> {
        match expr {
            Expr::Property(access, loc) => self.wrong_source(*access, *loc, wanted),
            Expr::Value(value @ Value { kind: ValueKind::Number(Number::Decimal(_)), .. }) => {
                let text = wording::shorten(&value.text);
                let message = format!(
                    "'{}' takes a whole number, but this is the number {text}.",
                    wanted.name
                );
                Some(Diagnostic::new(Code::WrongType, value.loc, message))
            }
            Expr::Ask(_, loc) => {
                let question = expr.question()?;
                let is_fraction = matches!(
                    self.block.receiver_type(Receiver::Answer(question)),
                    Some(PropertyType::Number(_))
                );
                let message = format!(
                    "'{}' takes a whole number, but the answer to '{}' may have a fraction.",
                    wanted.name,
                    wording::shorten(self.block.name(question))
                );
                is_fraction.then(|| Diagnostic::new(Code::WrongType, *loc, message))
            }
            Expr::Arithmetic(arithmetic, _) => {
                arithmetic.operands().find_map(|operand| self.first_fraction(operand, wanted))
            }
            Expr::Negative(inner, _) | Expr::Brackets(inner, _) => {
                self.first_fraction(inner, wanted)
            }
            Expr::Function(Function::Min | Function::Max | Function::Abs, values, _) => {
                values.iter().find_map(|value| self.first_fraction(value, wanted))
            }
            _ => None,
        }
    }

    /// The error for a property whose value is not of the wanted type, if that is so.
    fn wrong_source(&self, source: Access, at: Loc, wanted: Wanted<'_>) -> Option<Diagnostic<Loc>> {
        let Some(property) = source.property else {
            let message =
                format!("'{}' cannot hold a place, which is what 'container' is.", wanted.name);
            return Some(
                Diagnostic::new(Code::WrongType, at, message)
                    .help("To test where something is, write '@key in @ada.container'."),
            );
        };
        let ty = wanted.ty?;
        // Two values can be compared if either could be given to the other.
        let agrees = |own: &PropertyType| {
            own.fits(ty) || (wanted.usage == ValueUse::Compared && ty.fits(own))
        };
        let own = self
            .block
            .properties(property)
            .map(|(_, declared)| &declared.ty)
            .find(|own| !agrees(own))?;
        Some(mismatch((wanted.name, ty), (self.block.name(property), own), at))
    }

    /// Checks a property that stands where a place must.
    pub(super) fn held_place(&mut self, access: Access) {
        let Some(property) = access.property else { return };
        let name = self.block.name(property);
        let mut types =
            self.block.properties(property).map(|(_, declared)| &declared.ty).peekable();
        let is_undeclared =
            types.peek().is_none() && self.block.target(property) != Target::Unresolved;
        let lacks_room = |ty: &str| {
            let declared =
                self.names(Namespace::Type).get(ty).and_then(|definition| definition.as_type());
            declared.is_some_and(|ty| ty.lacks(Trait::Container))
        };
        let fault = types.find_map(|ty| match ty {
            PropertyType::Ref(Some(ty)) if lacks_room(ty) => {
                Some(format!("the type {} lacks the trait 'container'", wording::shorten(ty)))
            }
            PropertyType::Ref(_) | PropertyType::Damaged => None,
            other => Some(format!("its type is {}", other.name())),
        });
        if let Some(fault) =
            fault.or_else(|| is_undeclared.then(|| "it has no declared type".to_owned()))
        {
            let error = Diagnostic::new(
                Code::NotContainer,
                self.block[property].loc,
                format!("'{name}' is no place, because {fault}."),
            );
            self.report(error.help("A property that stands for a place is 'container', or a ref to something that can hold things."));
        }
    }
}

fn mismatch(
    (name, ty): (&str, &PropertyType),
    (source, own): (&str, &PropertyType),
    at: Loc,
) -> Diagnostic<Loc> {
    let (code, message) = match (ty, own) {
        (PropertyType::Enum(_), PropertyType::Enum(_)) => {
            let lacking =
                wording::list(own.variants().filter(|value| ty.variant(value).is_none()), ", ");
            (Code::WrongType, format!("'{source}' has values that '{name}' lacks: {lacking}."))
        }
        (PropertyType::Ref(Some(wanted)), PropertyType::Ref(held)) => {
            let held = held.as_ref().map_or("any entity".to_owned(), |ty| {
                format!("one of type {}", wording::shorten(ty))
            });
            (
                Code::WrongRefType,
                format!(
                    "'{name}' holds an entity of type {}, but '{source}' may hold {held}.",
                    wording::shorten(wanted)
                ),
            )
        }
        (PropertyType::List(_), PropertyType::List(_)) => {
            (Code::WrongType, format!("'{source}' may hold items that '{name}' does not take."))
        }
        _ => (
            Code::WrongType,
            format!(
                "'{name}' takes {}, but the type of '{source}' is {}.",
                what_it_takes(ty),
                own.name()
            ),
        ),
    };
    let error = Diagnostic::new(code, at, message);
    if ty.is_numeric() && own.is_numeric() {
        error.help("Give both the type 'num', or both the type 'int'.")
    } else {
        error
    }
}

fn kept_as_text(name: &str, text: &Value) -> Diagnostic<Loc> {
    let message = format!(
        "This is no value that '{name}' can take, so it is the text '{}'.",
        wording::shorten(&text.text)
    );
    Diagnostic::new(Code::KeptAsText, text.loc, message)
        .help("If the text is meant, put it in quotes. If a property or a variable is meant, see that this file can see it and that the types agree.")
        .fix("Put it in quotes", text.loc, urd_schema::quote(&text.text))
}
