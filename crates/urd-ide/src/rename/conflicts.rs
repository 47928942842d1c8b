//! Why a new name would change what some line means.

use urd_link::{LinkedBlock, Symbol, Target, find_declaration, referred_to, symbol_table};
use urd_model::{Access, Namespace, PropertyType, Receiver, RefId, Role, normalize};
use urd_syntax::NameKind;

use super::{RenameError, refuse};
use crate::{Document, variants::Variant};

impl<'db> Document<'db> {
    pub(super) fn check_free(&self, old: &Symbol, new: &Symbol) -> Result<(), RenameError> {
        let name = new.path().1;
        if let Some(taken) = find_declaration(self.db, self.world, self.file, new) {
            let path = self.world.path_of(self.db, taken.file);
            return refuse(format!(
                "The name '{name}' is taken by another {}, in {path}.",
                new.kind().name()
            ));
        }
        let rival = match new {
            Symbol::Global(Namespace::Variable, _) => Some(Namespace::Cue),
            Symbol::Global(Namespace::Cue, _) => Some(Namespace::Variable),
            _ => None,
        };
        if let Some(rival) =
            rival.filter(|&rival| symbol_table(self.db, self.world, rival).get(name).is_some())
        {
            return refuse(format!("The name '{name}' is taken by a {}.", rival.noun()));
        }
        for block in self.all_files().flat_map(|file| file.blocks()) {
            if let Some(reason) =
                RefId::all(&block).find_map(|id| self.conflict(&block, id, old, new))
            {
                return refuse(format!(
                    "'{name}' cannot be used: in {}, {reason}.",
                    self.world.path_of(self.db, block.piece.file())
                ));
            }
        }
        Ok(())
    }

    /// Why the reference `id` would not mean after the rename what it means now.
    fn conflict(
        &self,
        block: &LinkedBlock<'db>,
        id: RefId,
        old: &Symbol,
        new: &Symbol,
    ) -> Option<&'static str> {
        let role = block[id].role;
        let target = block.target(id);
        let name = new.path().1;
        let is_namesake = block.name(id) == name;
        let is_jump = matches!(role, Role::Jump | Role::ChoiceTail(_));
        let is_old = || referred_to(block, id).contains(old);
        let (is_conflict, reason) = match new {
            _ if target == Target::Cause => (
                referred_to(block, id).len() > 1 && is_old(),
                "one trigger stands for this and for others of its name",
            ),
            Symbol::Global(Namespace::Entity, _)
                if matches!(role, Role::AtPlace | Role::StartPlace) =>
            {
                (
                    is_namesake && target == Target::Location,
                    "a line means the location of that name, and would mean this",
                )
            }
            Symbol::Global(Namespace::Variable, _)
                if matches!(role, Role::Word | Role::Variable) =>
            {
                let would_be_value =
                    || enum_beside(block, id).is_some_and(|ty| ty.variant(name).is_some());
                if is_namesake {
                    (
                        !would_be_value(),
                        "a line has that word as text, and would then mean this variable",
                    )
                } else {
                    (
                        is_old() && would_be_value(),
                        "a line means this variable, and would mean the enum's value of that name",
                    )
                }
            }
            Symbol::Property { .. } => (
                block.types(id).len() > 1 && is_old(),
                "a select variable needs this property to have one name on several types",
            ),
            Symbol::Global(Namespace::Entity, _) | Symbol::Selected { .. }
                if role == Role::Place =>
            {
                (
                    is_namesake && target == Target::Location,
                    "a line means the location of that name, and would mean this",
                )
            }
            Symbol::Global(Namespace::Location, _)
                if matches!(role, Role::Place | Role::AtPlace | Role::StartPlace) =>
            {
                let is_entity =
                    symbol_table(self.db, self.world, Namespace::Entity).get(name).is_some();
                (
                    is_entity && is_old(),
                    "a line means this location, and would mean the entity of that name",
                )
            }
            Symbol::Section { stem, .. } => {
                let is_other = matches!(target, Target::Exit(_) | Target::Entity(_));
                (
                    is_jump && is_namesake && is_other && block.piece.stem() == stem,
                    "a jump to something else of that name would go to this section",
                )
            }
            Symbol::Exit { location, .. } if is_jump && block.location_id() == Some(location) => {
                let is_shadowed = block.ast().sections.contains_key(name) && is_old();
                (
                    is_shadowed || (is_namesake && target != Target::Unresolved),
                    "a jump could mean both this exit and something else of that name",
                )
            }
            _ => return None,
        };
        is_conflict.then_some(reason)
    }

    /// A bare word is the value of an enum before it is a variable.
    pub(super) fn check_no_variable_is_hidden(
        &self,
        old: &Variant<'_>,
        new: &str,
    ) -> Result<(), RenameError> {
        for block in self.all_files().flat_map(|file| file.blocks()) {
            let mut uses = RefId::all(&block).filter(|&id| {
                block.name(id) == new && matches!(block.target(id), Target::Property(..))
            });
            if uses.any(|id| enum_beside(&block, id) == Some(old.ty)) {
                return refuse(format!(
                    "'{new}' cannot be used: a line means the variable of that name, and would mean this value."
                ));
            }
        }
        Ok(())
    }

    /// A section and the tag of a choice share the names before `.visits`.
    pub(super) fn check_counts(&self, old: &Symbol, typed: &str) -> Result<(), RenameError> {
        let (Symbol::Section { .. } | Symbol::Choice { .. }) = old else { return Ok(()) };
        let Some(home) = find_declaration(self.db, self.world, self.file, old) else {
            return Ok(());
        };
        let name = normalize(typed);
        for block in
            self.all_files().filter(|other| other.file == home.file).flat_map(|file| file.blocks())
        {
            for id in RefId::all(&block)
                .filter(|&id| block[id].role == Role::Visits && !block.name(id).contains('/'))
            {
                let is_old = referred_to(&block, id).contains(old);
                let is_namesake = *block.name(id) == name;
                let is_taken = || {
                    block.ast().sections.contains_key(&name) || block.ast().tags.contains_key(&name)
                };
                if is_old
                    && (!NameKind::Section.allows(typed)
                        || matches!(typed, "here" | "player" | "target"))
                {
                    return refuse(format!(
                        "Its visits are counted, and '{typed}.visits' would not count them. Use one word of your own."
                    ));
                }
                if is_old != is_namesake && is_taken() {
                    return refuse(format!(
                        "'{typed}' cannot be used: '{typed}.visits' would fit two things."
                    ));
                }
            }
        }
        Ok(())
    }
}

/// The enum that a bare word is given to or compared with, if there is one.
fn enum_beside<'db>(block: &LinkedBlock<'db>, word: RefId) -> Option<&'db PropertyType> {
    let mut operands = block.block.arguments();
    block.block.sides(&mut |access, operand| operands.push((Receiver::Property(access), operand)));
    let (receiver, _) = operands.into_iter().find(|(_, operand)| {
        operand.property() == Some(Access::of_variable(word))
            || operand.literal().is_some_and(|value| value.variable == Some(word))
    })?;
    block.receiver_type(receiver).filter(|ty| matches!(ty, PropertyType::Enum(_)))
}
