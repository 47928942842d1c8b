//! Checks the defaults of types, the overrides of entities, and the player's type.

use urd_db::{Code, Diagnostic};
use urd_model::{EntityDef, Expr, Override, PlaceRef, PropertyType, Trait};

use super::{Checker, value::ValueUse};

impl Checker<'_, '_> {
    pub(super) fn declarations(&mut self) {
        let block = self.block.block;
        for def in block.type_defs().iter().chain(block.variable_defs()).chain(block.cue_defs()) {
            for (property, declared) in def.ty.properties.values().zip(&def.properties) {
                if let Some(default) = &declared.default {
                    self.line_with(default, |this| {
                        _ = this.value(
                            &declared.name.text,
                            &property.ty,
                            default,
                            ValueUse::Default,
                        )
                    });
                    if property.ty == PropertyType::Text && !default.text.is_empty() {
                        let warning = Diagnostic::new(
                            Code::KeptAsText,
                            default.loc,
                            "A default has no line ID, and is not translated.",
                        );
                        self.report(
                            warning
                                .help("Leave it empty, and give the text where the cue is used."),
                        );
                    }
                }
            }
        }
        for entity in self.block.block.entity_defs() {
            for given in &entity.overrides {
                self.line(Some(&given.operand), |checker| checker.check_override(given));
            }
            if entity.name.text == "player" {
                self.player(entity);
            }
        }
    }

    fn check_override(&mut self, Override { access, operand, loc }: &Override) {
        let error = |message| Diagnostic::new(Code::WrongType, *loc, message);
        match (access.property, operand) {
            (Some(property), Expr::Value(value)) => {
                self.property_value(property, value, ValueUse::Override)
            }
            (_, Expr::Place(PlaceRef::Here)) => {
                self.report(error("No place is 'here' before the story starts."))
            }
            (_, Expr::Place(_)) => self.place(operand),
            (None, Expr::Value(_)) => {
                self.report(error("'container' takes an entity or a location."))
            }
            // Nothing in the frontmatter is worked out during play.
            _ => {}
        }
    }

    fn player(&mut self, entity: &EntityDef) {
        let Some(ty) = entity.ty.and_then(|ty| self.block.types(ty).first()) else { return };
        for (wanted, why) in [(Trait::Mobile, "move"), (Trait::Container, "carry things")] {
            // A player without a type can do all that an undeclared one can.
            if ty.lacks(wanted) && !ty.is_untyped() {
                let message = format!(
                    "The player must be able to {why}, but the type {} lacks the trait '{}'.",
                    ty.name,
                    wanted.name()
                );
                let help = format!("Declare it as '{} [mobile, container]:'.", ty.name);
                self.report(
                    Diagnostic::new(Code::PlayerTraits, entity.name.loc, message).help(help),
                );
            }
        }
    }
}
