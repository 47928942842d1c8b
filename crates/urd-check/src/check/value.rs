//! Whether a value suits a property.

use urd_db::{Code, Diagnostic};
use urd_link::{NameTable, symbol_table};
use urd_model::{
    Bounds, Loc, Namespace, PropertyType, RefId, Role, Speller, Value, ValueKind, wording,
};
use urd_schema::Number;
use urd_syntax::NameKind;

use super::Checker;

/// Where a value stands, which decides the code of a mismatch.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ValueUse {
    Default,
    Override,
    Assigned,
    /// The value is compared with the property. It may be out of range.
    Compared,
    /// The value is added or subtracted. It may be out of range.
    Added,
}

impl Checker<'_, '_> {
    /// Checks a value for the property with this name, and returns whether it suits that.
    pub(super) fn value(
        &mut self,
        property: &str,
        ty: &PropertyType,
        value: &Value,
        usage: ValueUse,
    ) -> bool {
        let error = match (ty, &value.kind) {
            (PropertyType::Damaged, _)
            | (PropertyType::Boolean, ValueKind::Bool(_))
            | (PropertyType::String | PropertyType::Text, ValueKind::Bare | ValueKind::Quoted)
            | (PropertyType::List(None), ValueKind::List(_)) => None,
            (PropertyType::Integer(_), &ValueKind::Number(number @ Number::Integer(_)))
            | (PropertyType::Number(_), &ValueKind::Number(number)) => match usage {
                ValueUse::Compared | ValueUse::Added => None,
                ValueUse::Default | ValueUse::Override | ValueUse::Assigned => {
                    out_of_range(property, ty, number, value)
                }
            },
            (PropertyType::List(Some(element)), ValueKind::List(items)) => {
                let before = self.out.diagnostics.len();
                for item in items.iter() {
                    match **element {
                        PropertyType::Ref(_) if item.varies() => self.report(varying_item(item)),
                        _ => _ = self.value(property, element, item, usage),
                    }
                }
                return self.out.diagnostics.len() == before;
            }
            (PropertyType::Ref(_), _) if value.is_null() && usage == ValueUse::Override => None,
            (PropertyType::Ref(wanted), &ValueKind::Entity(entity)) => {
                wanted.as_ref().and_then(|wanted| self.wrong_ref(property, wanted, entity))
            }
            (PropertyType::Ref(wanted), ValueKind::Bare) if value.subject.is_some() => {
                self.wrong_subject(property, wanted.as_deref(), value)
            }
            (PropertyType::Enum(_), ValueKind::Entity(_) | ValueKind::List(_)) => {
                Some(wrong_type(property, ty, value, usage))
            }
            (PropertyType::Enum(_), _) => ty
                .variant(&value.text)
                .is_none()
                .then(|| self.unknown_variant(property, ty, value, usage)),
            _ => Some(self.or_variable(wrong_type(property, ty, value, usage), value)),
        };
        let suits = error.is_none();
        self.out.diagnostics.extend(error);
        suits
    }

    /// The error for bare text that a variable is given or compared with.
    pub(super) fn unquoted_text(&self, variable: &str, value: &Value) -> Diagnostic<Loc> {
        let message = format!(
            "'{}' is no variable, and text for '{variable}' needs quotes.",
            wording::shorten(&value.text)
        );
        let error = Diagnostic::new(Code::WrongType, value.loc, message);
        self.or_variable(
            error.fix("Put it in quotes", value.loc, urd_schema::quote(&value.text)),
            value,
        )
    }

    /// Adds the variable that a bare word may be meant as.
    fn or_variable(&self, error: Diagnostic<Loc>, value: &Value) -> Diagnostic<Loc> {
        let Some(word) = value.variable else { return error };
        let piece = self.block.piece;
        let slips = self.out.diagnostics.len();
        let nearest = urd_link::nearest(
            piece.db,
            piece.world,
            piece.file(),
            Namespace::Variable,
            self.block.name(word),
            slips,
        );
        error.did_you_mean(nearest.map(|variable| variable.id()))
    }

    fn wrong_ref(&self, property: &str, wanted: &str, entity: RefId) -> Option<Diagnostic<Loc>> {
        let actual = &self.block.types(entity).first().filter(|actual| actual.name != wanted)?.name;
        // A ref to an unknown type has its error already.
        self.names(Namespace::Type).get(wanted)?;
        let message = format!(
            "'{property}' holds an entity of type {}, but '@{}' {}.",
            wording::shorten(wanted),
            self.block.name(entity),
            of_type(actual),
        );
        Some(Diagnostic::new(Code::WrongRefType, self.block[entity].loc, message))
    }

    /// `value` is `player`, `target` or a select variable.
    fn wrong_subject(
        &self,
        property: &str,
        wanted: Option<&str>,
        value: &Value,
    ) -> Option<Diagnostic<Loc>> {
        let Some(types) = self.subject_types(value.subject?) else {
            let message = "'target' stands for nothing here.";
            let help =
                "It needs a choice around it whose line ends in '-> @entity' or '-> any Type'.";
            return Some(Diagnostic::new(Code::Unbound, value.loc, message).help(help));
        };
        let wanted = wanted.filter(|wanted| self.names(Namespace::Type).get(wanted).is_some())?;
        let actual = of_type(
            types.into_iter().find(|ty| ty.is_none_or(|ty| ty != wanted))?.unwrap_or_default(),
        );
        let message = format!(
            "'{property}' holds an entity of type {}, but '{}' {actual}.",
            wording::shorten(wanted),
            value.text
        );
        Some(Diagnostic::new(Code::WrongRefType, value.loc, message))
    }

    /// The names of the types that `player`, `target` or a variable may have. A player that is not declared has
    /// none. Returns `None` if the name stands for nothing.
    fn subject_types(&self, role: Role) -> Option<Vec<Option<&str>>> {
        let of = |id| self.block.types(id).iter().map(|ty| Some(ty.name.as_str()));
        match role {
            Role::Target(tail) => {
                let id = tail?;
                match (self.block.jump(id), self.block[id].role) {
                    (Some(_), Role::ChoiceTail(outer)) => self.subject_types(Role::Target(outer)),
                    _ => Some(of(id).collect()),
                }
            }
            Role::Selected(rule) => {
                let from = self.block[rule].select.iter().flat_map(|select| &select.from);
                Some(from.flat_map(|&id| of(id)).collect())
            }
            _ => {
                let player = self.names(Namespace::Entity).get("player");
                Some(vec![player.and_then(|player| Some(player.type_name()?.as_str()))])
            }
        }
    }

    pub(super) fn names(&self, namespace: Namespace) -> &NameTable {
        symbol_table(self.block.piece.db, self.block.piece.world, namespace)
    }

    fn unknown_variant(
        &mut self,
        property: &str,
        ty: &PropertyType,
        value: &Value,
        usage: ValueUse,
    ) -> Diagnostic<Loc> {
        let code = match usage {
            ValueUse::Default => Code::WrongDefault,
            ValueUse::Override => Code::UnknownVariant,
            ValueUse::Assigned | ValueUse::Compared | ValueUse::Added => Code::WrongType,
        };
        let speller =
            self.spellers.entry(ty).or_insert_with(|| Speller::new(ty.variants().cloned()));
        Diagnostic::new(
            code,
            value.loc,
            format!("'{}' is not a value of '{property}'.", wording::shorten(&value.text)),
        )
        .did_you_mean(speller.nearest(&value.text))
        .help(format!("Its values are {}.", wording::list(ty.variants(), ", ")))
    }
}

/// The name of the type is empty if an entity has none.
fn of_type(name: &str) -> String {
    if name.is_empty() {
        "has no type".to_owned()
    } else {
        format!("is of type {}", wording::shorten(name))
    }
}

fn varying_item(item: &Value) -> Diagnostic<Loc> {
    let message =
        format!("A list cannot hold '{}', which is not always the same entity.", item.text);
    Diagnostic::new(Code::WrongType, item.loc, message).help("Name an entity, or 'player'.")
}

fn out_of_range(
    property: &str,
    ty: &PropertyType,
    number: Number,
    value: &Value,
) -> Option<Diagnostic<Loc>> {
    let Bounds { min, max } = ty.bounds()?;
    if ty.range()?.contains(number) {
        return None;
    }
    let message =
        format!("{} is outside the range of '{property}', which is {min} to {max}.", value.text);
    Some(Diagnostic::new(Code::OutOfRange, value.loc, message))
}

pub(super) fn what_it_takes(ty: &PropertyType) -> &'static str {
    match ty {
        PropertyType::Boolean => "true or false",
        PropertyType::Integer(_) => "a whole number",
        PropertyType::Number(_) => "a number",
        PropertyType::Enum(_) => "one of its enum's values",
        PropertyType::Ref(_) => "an entity",
        PropertyType::List(_) => "a list",
        PropertyType::String | PropertyType::Text | PropertyType::Damaged => "text",
    }
}

/// Adds why bare text is no expression to an error, with any fix for that.
pub(super) fn with_formula_fault(error: Diagnostic<Loc>, value: &Value) -> Diagnostic<Loc> {
    let Err(fault) = urd_syntax::parse_formula(&value.text, None) else { return error };
    let mut error = error.help(&fault.message);
    for repair in &fault.repairs {
        let mut mended = value.text.to_string();
        mended.replace_range(std::ops::Range::<usize>::from(repair.range), &repair.text);
        error = error.fix(repair.title, value.loc, mended).certain();
    }
    error
}

fn wrong_type(
    property: &str,
    ty: &PropertyType,
    value: &Value,
    usage: ValueUse,
) -> Diagnostic<Loc> {
    let wanted = what_it_takes(ty);
    let text = wording::shorten(&value.text);
    let found = match value.kind {
        ValueKind::Bool(_) => format!("the truth value {text}"),
        ValueKind::Number(_) => format!("the number {text}"),
        ValueKind::Bare | ValueKind::Quoted => format!("the text '{text}'"),
        ValueKind::Entity(_) => format!("the entity '@{text}'"),
        ValueKind::List(_) => "a list".to_owned(),
    };
    let code = if usage == ValueUse::Default { Code::WrongDefault } else { Code::WrongType };
    let message = format!("'{property}' takes {wanted}, but this is {found}.");
    let error = Diagnostic::new(code, value.loc, message).did_you_mean(respell(ty, value));
    let is_access = value.text.split_once('.').is_some_and(|(subject, property)| {
        NameKind::Entity.allows(subject) && NameKind::Property.allows(property)
    });
    let has_operator = value.text.get(1..).is_some_and(|rest| {
        rest.contains(['+', '-', '*', '/', '%', '(', '<', '>', '=', '&', '|', ' '])
    });
    match (ty, &value.kind) {
        (_, ValueKind::Bare) if is_access => {
            let help = "For the value of a property, write its entity with '@'.";
            error.help(help).fix("Add '@'", value.loc, format!("@{}", value.text)).certain()
        }
        (
            PropertyType::Boolean | PropertyType::Integer(_) | PropertyType::Number(_),
            ValueKind::Bare,
        ) if has_operator => with_formula_fault(error, value),
        (PropertyType::Ref(_), _) if value.is_null() => {
            error.help("'null' can only leave a ref unset at the start.")
        }
        (PropertyType::Integer(_), ValueKind::Number(_)) if value.text.contains('.') => {
            error.help(format!("For fractions, give '{property}' the type 'num'."))
        }
        (PropertyType::Integer(_), ValueKind::Number(_)) => {
            error.help("It is too long: keep a whole number to 18 digits.")
        }
        _ => error,
    }
}

/// The value as it would have to be typed, if it is only typed wrongly.
fn respell(ty: &PropertyType, value: &Value) -> Option<String> {
    let text = value.text.as_str();
    match (ty, &value.kind) {
        // Other languages end the line of a branch in a colon.
        (
            PropertyType::Boolean | PropertyType::Integer(_) | PropertyType::Number(_),
            ValueKind::Bare,
        ) if let Some(text) = text.strip_suffix(':').filter(|rest| !rest.contains(':')) => {
            respell(ty, &Value { text: text.trim_end().into(), ..value.clone() })
        }
        (PropertyType::String | PropertyType::Text, ValueKind::Bool(_) | ValueKind::Number(_)) => {
            Some(format!("\"{text}\""))
        }
        (
            _,
            ValueKind::Bool(_) | ValueKind::Number(_) | ValueKind::Entity(_) | ValueKind::List(_),
        ) => None,
        (PropertyType::Boolean, _) => match text.to_lowercase().as_str() {
            "true" | "yes" => Some("true".to_owned()),
            "false" | "no" => Some("false".to_owned()),
            _ => None,
        },
        (PropertyType::Integer(_), _) => {
            text.replace('−', "-").parse::<i64>().ok().map(|number| number.to_string())
        }
        (PropertyType::Number(_), _) => Number::parse(&text.replace('−', "-").replace(',', "."))
            .map(|number| number.to_string()),
        (PropertyType::Ref(_), _) => {
            (NameKind::Entity.allows(text) && !value.is_null()).then(|| format!("@{text}"))
        }
        _ => None,
    }
}
