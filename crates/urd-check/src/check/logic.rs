//! Checks that conditions and effects suit the properties and entities that they name.

use urd_db::{Code, Diagnostic};
use urd_link::Target;
use urd_model::{
    Access, Change, Effect, Expr, Loc, PlaceRef, PropertyType, Receiver, RefId, Test, Trait, Value,
    ValueKind, Visibility, wording::shorten,
};
use urd_schema::{CompareOp, WriteOp};

use super::{
    Checker,
    value::{ValueUse, what_it_takes},
};

impl Checker<'_, '_> {
    pub(super) fn condition(&mut self, test: &Test) {
        match test {
            Test::Compare { access, op, op_loc, operand } => {
                let operator = (op.spelling(), *op_loc);
                if !op.is_ordering()
                    || self.is_numeric(*access, operand, operator, Code::NotOrdered)
                {
                    self.operand(*access, operand, ValueUse::Compared);
                }
            }
            Test::Visits { operand, .. } => {
                _ = self.given(
                    "visits",
                    Some(&PropertyType::Integer(None)),
                    operand,
                    ValueUse::Compared,
                )
            }
            Test::Relation { sides, op, op_loc } => self.relation(sides, *op, *op_loc),
            Test::Flag(flag) => self.flag(flag),
            Test::Not(inner) => self.condition(inner),
            Test::All(parts) | Test::Any(parts) => {
                for part in parts {
                    self.condition(part);
                }
            }
            Test::Exhausted(_) | Test::Absorbed => {}
        }
    }

    fn relation(&mut self, [left, right]: &[Expr; 2], op: CompareOp, at: Loc) {
        if let (Some(question), Expr::Value(value), false) =
            (left.question(), right, op.is_ordering())
        {
            let ty = self.type_of(left);
            self.value(self.block.name(question), &ty, value, ValueUse::Compared);
            return;
        }
        if op.is_ordering() {
            self.number(left, op.spelling());
            self.number(right, op.spelling());
            return;
        }
        let left = self.type_of(left);
        let right = self.type_of(right);
        // Any two entities can be told apart.
        let are_entities =
            matches!((&*left, &*right), (PropertyType::Ref(_), PropertyType::Ref(_)));
        if !are_entities && !left.fits(&right) && !right.fits(&left) {
            let message = format!(
                "This compares {} with {}, and those are never the same.",
                what_it_takes(&left),
                what_it_takes(&right)
            );
            self.report(Diagnostic::new(Code::WrongType, at, message));
        }
    }

    fn flag(&mut self, flag: &Expr) {
        let ty = self.type_of(flag);
        let Some(at) = flag.loc().filter(|_| !ty.fits(&PropertyType::Boolean)) else { return };
        let message =
            format!("A condition must be true or false, but {}.", self.describe(flag, &ty));
        let error = Diagnostic::new(Code::WrongType, at, message);
        let typed = self.block.with_text().source.quote(at);
        self.report(match &*ty {
            PropertyType::Integer(_) | PropertyType::Number(_) => {
                let comparison = format!("{typed} > 0");
                error.help(format!("Compare it, as in '{}'.", shorten(&comparison))).fix(
                    "Test whether it is above 0",
                    at,
                    comparison,
                )
            }
            PropertyType::Ref(_) if flag.literal().is_some() => {
                error.help(format!("To test where it is, write '{} in here'.", shorten(typed)))
            }
            _ => error.help("Compare it with '==' or '!='."),
        });
    }

    /// Whether an effect with `+` puts a text at the end of another.
    fn joins_text(&self, access: Access, operand: &Expr) -> bool {
        self.block.receiver_type(Receiver::Property(access)) == Some(&PropertyType::String)
            && operand.literal().is_none_or(|value| value.kind == ValueKind::Quoted)
    }

    pub(super) fn effect(&mut self, effect: &Effect) {
        match &effect.change {
            Change::Write { access, op: WriteOp::Set, operand, .. } => {
                self.operand(*access, operand, ValueUse::Assigned)
            }
            Change::Write { access, op: WriteOp::Add, operand, .. }
                if self.joins_text(*access, operand) =>
            {
                self.operand(*access, operand, ValueUse::Added)
            }
            Change::Write { access, op, op_loc, operand } => {
                if self.is_numeric(*access, operand, (op.spelling(), *op_loc), Code::NotNumeric) {
                    self.operand(*access, operand, ValueUse::Added);
                }
            }
            Change::Move { thing, to } => {
                self.require(*thing, Trait::Portable, Code::NotPortable, "be moved");
                self.place(to);
            }
            Change::Reveal(access) => self.reveal(*access, effect.loc),
            Change::Cue { cue, values } => self.cue(*cue, values),
            Change::Destroy(_) => {}
        }
    }

    /// Checks the left side of an operator that works on numbers. Returns whether the right is still to be checked.
    fn is_numeric(
        &mut self,
        access: Access,
        operand: &Expr,
        (op, loc): (&str, Loc),
        code: Code,
    ) -> bool {
        let (name, found) = match access.property {
            None => ("container", Some("a place")),
            Some(property) => {
                let mut types = self.block.properties(property).map(|(_, property)| &property.ty);
                let other = types.find(|ty| !ty.is_numeric() && **ty != PropertyType::Damaged);
                (self.block.name(property).as_str(), other.map(PropertyType::name))
            }
        };
        if let Some(found) = found {
            let instead = if code == Code::NotOrdered {
                "Compare it with '==' or '!='."
            } else {
                "Set it with '='."
            };
            let message = format!("'{op}' works on numbers, but the type of '{name}' is {found}.");
            self.report(Diagnostic::new(code, loc, message).help(instead));
            return false;
        }
        // A player that is not declared has whatever properties the story gives it, with no types.
        let is_loose = matches!(self.block.target(access.subject), Target::Player(_))
            && access.property.is_some_and(|property| self.block.types(property).is_empty());
        if is_loose {
            let usage = if code == Code::NotOrdered { ValueUse::Compared } else { ValueUse::Added };
            self.given(name, Some(&PropertyType::Number(None)), operand, usage);
        }
        !is_loose
    }

    fn operand(&mut self, access: Access, operand: &Expr, usage: ValueUse) {
        let Some(property) = access.property else { return self.place(operand) };
        if let Expr::Value(value) = operand {
            let takes_text = || {
                self.block.receiver_type(Receiver::Property(access)) == Some(&PropertyType::String)
            };
            if access.is_variable() && value.kind == ValueKind::Bare && takes_text() {
                return self.report(self.unquoted_text(self.block.name(property), value));
            }
            return self.property_value(property, value, usage);
        }
        let name = self.block.name(property);
        let mut is_declared = false;
        for (_, declared) in self.block.properties(property) {
            is_declared = true;
            // One error is enough, however many types a select variable has.
            if !self.given(name, Some(&declared.ty), operand, usage) {
                return;
            }
        }
        if !is_declared {
            self.given(name, None, operand, usage);
        }
    }

    pub(super) fn property_value(&mut self, property: RefId, value: &Value, usage: ValueUse) {
        let name = self.block.name(property);
        for (_, property) in self.block.properties(property) {
            // One error is enough, however many types a select variable has.
            if !self.value(name, &property.ty, value, usage) {
                return;
            }
        }
    }

    /// Checks an expression that stands where a place must.
    pub(super) fn place(&mut self, place: &Expr) {
        if let Expr::Place(PlaceRef::Named(place)) = *place {
            self.require(place, Trait::Container, Code::NotContainer, "hold things");
        } else if let Some(access) = place.property() {
            self.held_place(access);
        }
    }

    /// Reports an entity whose type lacks a trait. The player is left out, since that error is at its
    /// declaration.
    fn require(&mut self, entity: RefId, wanted: Trait, code: Code, to: &str) {
        let name = self.block.name(entity);
        let loc = self.block[entity].loc;
        let Some(ty) =
            self.block.types(entity).iter().find(|ty| ty.lacks(wanted) && name != "player")
        else {
            return;
        };
        let sigil = if matches!(self.block.target(entity), Target::Entity(_)) { "@" } else { "" };
        if ty.is_untyped() {
            let message = format!("'{sigil}{name}' cannot {to}, because it has no type.");
            let help = format!(
                "Declare a type with the trait, as in 'Thing [{}]:', and write '@{name}: Thing'.",
                wanted.name()
            );
            return self.report(Diagnostic::new(code, loc, message).help(help));
        }
        let message = format!(
            "'{sigil}{name}' cannot {to}, because the type {} lacks the trait '{}'.",
            shorten(&ty.name),
            wanted.name()
        );
        self.report(Diagnostic::new(code, loc, message).help(format!(
            "Add the trait, as in '{} [{}]:'.",
            shorten(&ty.name),
            wanted.name()
        )));
    }

    fn reveal(&mut self, access: Access, line: Loc) {
        let (name, loc) = match access.property {
            None => ("container", line),
            Some(id)
                if self
                    .block
                    .properties(id)
                    .any(|(_, declared)| declared.visibility == Visibility::Visible) =>
            {
                (self.block.name(id).as_str(), self.block[id].loc)
            }
            Some(_) => return,
        };
        let message = format!("'{name}' is not hidden, so revealing it does nothing.");
        self.report(
            Diagnostic::new(Code::NotHidden, loc, message)
                .help("A '~' before a property's name in its type hides it."),
        );
    }
}
