//! Checks that conditions and effects suit the properties and entities that they name.

use urd_db::{Code, Diagnostic};
use urd_link::Target;
use urd_model::{
    Access, Change, Effect, Expr, Loc, PlaceRef, PropertyType, RefId, Test, Trait, Value,
    Visibility, wording::shorten,
};
use urd_schema::WriteOp;

use super::{Checker, value::ValueUse};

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
            Test::Exhausted(_) => {}
        }
    }

    pub(super) fn effect(&mut self, effect: &Effect) {
        match &effect.change {
            Change::Write { access, op: WriteOp::Set, operand, .. } => {
                self.operand(*access, operand, ValueUse::Assigned)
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
