//! Defaults, overrides and the player.

use urd_db::{Code, Diagnostic};

use super::{Checker, value::Usage};
use crate::{
    ast::{EntityDef, Operand, Override, Place},
    types::Trait,
};

impl Checker<'_> {
    pub(super) fn declarations(&mut self) {
        let front = &self.block.file.ast.front;
        for def in &front.types {
            for (property, declared) in def.ty.properties.values().zip(&def.properties) {
                if let Some(default) = &declared.default {
                    self.value(&declared.name.text, &property.ty, default, Usage::Default);
                }
            }
        }
        for entity in &front.entities {
            entity.overrides.iter().for_each(|it| self.override_(it));
            if entity.name.text == "player" {
                self.player(entity);
            }
        }
    }

    fn override_(&mut self, Override { access, operand, range }: &Override) {
        let error = |message| Diagnostic::new(Code::WrongType, *range, message);
        match (access.property, operand) {
            (Some(property), Operand::Value(value)) => {
                self.property_value(property, value, Usage::Override)
            }
            (_, Operand::Place(Place::Here)) => {
                self.report(error("No place is 'here' before the story starts."))
            }
            (_, Operand::Place(place)) => self.place(*place),
            (None, Operand::Value(_)) => {
                self.report(error("'container' takes an entity or a location."))
            }
        }
    }

    fn player(&mut self, entity: &EntityDef) {
        let Some(ty) = entity.ty.and_then(|ty| self.block.types(ty).first()) else { return };
        for (wanted, why) in [(Trait::Mobile, "move"), (Trait::Container, "carry things")] {
            if ty.lacks(wanted) {
                let message = format!(
                    "The player must be able to {why}, but the type {} lacks the trait '{}'.",
                    ty.name,
                    wanted.name()
                );
                let help = format!("Declare it as '{} [mobile, container]:'.", ty.name);
                self.report(
                    Diagnostic::new(Code::PlayerTraits, entity.name.range, message).help(help),
                );
            }
        }
    }
}
