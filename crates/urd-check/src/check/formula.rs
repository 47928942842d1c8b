//! Whether a formula suits a property.

use urd_db::{Code, Diagnostic};
use urd_link::Target;
use urd_model::{Access, Expr, Loc, Namespace, PropertyType, Trait, Value, wording};
use urd_schema::{ArithmeticOp, Number};
use urd_syntax::{RANDOM_TEST, ROLL_FIRST};

use super::{
    Checker,
    value::{ValueUse, what_it_takes},
};

/// What a formula is for.
#[derive(Clone, Copy)]
struct Wanted<'a> {
    name: &'a str,
    /// This is `None` for a property of an undeclared player.
    ty: Option<&'a PropertyType>,
    usage: ValueUse,
}

impl Checker<'_, '_> {
    /// Checks a value or a formula for the property or parameter `name`. Returns whether it suits that.
    pub(super) fn given(
        &mut self,
        name: &str,
        ty: Option<&PropertyType>,
        operand: &Expr,
        usage: ValueUse,
    ) -> bool {
        let error = match (operand, self.block.reading(operand)) {
            (Expr::Ambiguous(ambiguous), Expr::Value(text))
                if !ambiguous.references.is_empty()
                    && ty.is_none_or(|ty| *ty == PropertyType::String) =>
            {
                Some(kept_as_text(name, text))
            }
            (_, Expr::Value(value)) => {
                return ty.is_none_or(|ty| self.value(name, ty, value, usage));
            }
            (_, computed) => self.wrong_formula(computed, Wanted { name, ty, usage }),
        };
        let suits = error.is_none();
        self.out.diagnostics.extend(error);
        suits
    }

    fn wrong_formula(&self, formula: &Expr, wanted: Wanted<'_>) -> Option<Diagnostic<Loc>> {
        let loc = formula.loc()?;
        if let Some(access) = formula.property() {
            return self.wrong_source(access, loc, wanted);
        }
        if let Some(ty) = wanted.ty.filter(|ty| !ty.is_numeric() && **ty != PropertyType::Damaged) {
            let message =
                format!("'{}' takes {}, but this is a number.", wanted.name, what_it_takes(ty));
            let error = Diagnostic::new(Code::WrongType, loc, message);
            let is_sum = matches!(formula, Expr::Arithmetic(..));
            return Some(if is_sum { error.help("Only numbers can be added up.") } else { error });
        }
        let ty = wanted.ty.unwrap_or(&PropertyType::Number(None));
        self.wrong_number(formula, Wanted { ty: Some(ty), ..wanted })
    }

    /// The first fault in an expression that must give a number.
    fn wrong_number(&self, expr: &Expr, wanted: Wanted<'_>) -> Option<Diagnostic<Loc>> {
        match expr {
            Expr::Visits(..) | Expr::Place(_) => None,
            Expr::Property(access, loc) => self.wrong_source(*access, *loc, wanted),
            Expr::Random(_, loc) if wanted.usage == ValueUse::Compared => {
                Some(Diagnostic::new(Code::BadRandom, *loc, RANDOM_TEST).help(ROLL_FIRST))
            }
            Expr::Random(ends, loc) => wrong_ends(ends, *loc),
            Expr::Ambiguous(ambiguous) => self.wrong_number(&ambiguous.computed, wanted),
            Expr::Arithmetic(arithmetic, _) => {
                let mut fault = self.wrong_number(&arithmetic.first, wanted);
                for (op, operand) in &arithmetic.rest {
                    fault = fault.or_else(|| match op {
                        // The result is whole if both sides are, so each side must suit the property.
                        ArithmeticOp::Add | ArithmeticOp::Subtract => {
                            self.wrong_number(operand, wanted)
                        }
                    });
                }
                fault
            }
            Expr::Value(value) => {
                let needs_whole = matches!(wanted.ty, Some(PropertyType::Integer(_)))
                    && wanted.usage != ValueUse::Compared;
                let message = match value.number() {
                    None => "This number is too long.".to_owned(),
                    Some(Number::Decimal(_)) if needs_whole => format!(
                        "'{}' takes a whole number, but this is the number {}.",
                        wanted.name,
                        wording::shorten(&value.text)
                    ),
                    Some(_) => return None,
                };
                Some(Diagnostic::new(Code::WrongType, value.loc, message))
            }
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

fn wrong_ends(ends: &[Value; 2], at: Loc) -> Option<Diagnostic<Loc>> {
    let [Some(Number::Integer(low)), Some(Number::Integer(high))] =
        ends.each_ref().map(Value::number)
    else {
        return Some(Diagnostic::new(
            Code::BadRandom,
            at,
            "'random' takes two whole numbers, as in 'random(1, 6)'.",
        ));
    };
    if low > high {
        let error = Diagnostic::new(
            Code::BadRandom,
            at,
            format!("The lowest number, {low}, is above the highest, {high}."),
        );
        return Some(error.fix("Swap them", at, format!("random({high}, {low})")));
    }
    (high.abs_diff(low) == u64::MAX)
        .then(|| Diagnostic::new(Code::BadRandom, at, "These are too many numbers to draw from."))
}

fn kept_as_text(name: &str, text: &Value) -> Diagnostic<Loc> {
    let message = format!(
        "This is no value that '{name}' can take, so it is the text '{}'.",
        wording::shorten(&text.text)
    );
    Diagnostic::new(Code::KeptAsText, text.loc, message)
        .help("If the text is meant, put it in quotes. If a property is meant, see that it exists and that the types agree.")
        .fix("Put it in quotes", text.loc, urd_schema::quote(&text.text))
}
