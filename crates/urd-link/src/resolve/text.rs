//! Which formulas are text after all.
//!
//! A property that takes text takes it bare, whatever is in it. So `1 + 2` and `target.practice` are
//! text there, and only what works as a value of that type is a formula.

use urd_model::{Ambiguous, Expr, PropertyType, Receiver, RefId};

use super::Resolver;
use crate::target::Target;

/// What a property or parameter is declared as.
enum Declared<'a> {
    As(&'a PropertyType),
    /// It is a property of a player that is not declared, and so has no type.
    Loosely,
    Nowhere,
}

impl Resolver<'_> {
    /// Decides for each ambiguous expression of the block whether it is text. The block has this index, and has
    /// just been resolved.
    pub(super) fn find_texts(&mut self, index: usize) {
        let mut has_any = false;
        for (receiver, operand) in self.block.operands() {
            let Expr::Ambiguous(formula) = operand else { continue };
            if self.is_text(receiver, formula) {
                let references = formula.references.start.index()..formula.references.end.index();
                self.out.targets[self.start..][references].fill(Target::Text);
                self.out.texts.insert(formula.loc);
                has_any = true;
            }
        }
        if has_any {
            let targets = &self.out.targets[self.start..];
            self.out
                .problems
                .retain(|&(block, id, _)| block != index || targets[id.index()] != Target::Text);
        }
    }

    fn is_text(&self, receiver: Receiver, formula: &Ambiguous) -> bool {
        let Some(text) = formula.as_text.literal() else { return false };
        match self.receiver(receiver) {
            Declared::As(PropertyType::String) => {
                let source = formula.computed.property().and_then(|access| access.property);
                !matches!(
                    source.map(|id| self.declared(id)),
                    Some(Declared::Loosely | Declared::As(PropertyType::String))
                )
            }
            Declared::As(ty) => ty.variant(&text.text).is_some(),
            Declared::Loosely => {
                let mut references =
                    (formula.references.start.0..formula.references.end.0).map(RefId);
                references
                    .any(|id| matches!(self.target(id), Target::Unresolved | Target::Container))
            }
            Declared::Nowhere => false,
        }
    }

    fn receiver(&self, receiver: Receiver) -> Declared<'_> {
        match receiver {
            Receiver::Property(access) => {
                access.property.map_or(Declared::Nowhere, |id| self.declared(id))
            }
            Receiver::Parameter { cue, index } => {
                let cue = self.out.slice(self.target(cue).types().unwrap_or_default()).first();
                let parameter = cue.and_then(|cue| cue.properties.get_index(index));
                parameter.map_or(Declared::Nowhere, |(_, parameter)| Declared::As(&parameter.ty))
            }
        }
    }

    fn declared(&self, property: RefId) -> Declared<'_> {
        let Target::Property(types, index) = self.target(property) else {
            return Declared::Nowhere;
        };
        let owner = self.out.slice(types).first();
        owner.map_or(Declared::Loosely, |owner| Declared::As(&owner.properties[index as usize].ty))
    }
}
