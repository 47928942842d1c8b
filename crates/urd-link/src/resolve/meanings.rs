//! Tells [settling](urd_model::settle) what the names of a block have turned out to be.

use urd_model::{Meanings, Receiver, RefId, Role, Typing};

use super::Resolver;
use crate::target::Target;

impl Meanings for Resolver<'_> {
    #[inline]
    fn resolves(&self, id: RefId) -> bool {
        !matches!(self.target(id), Target::Unresolved | Target::Text)
    }

    /// A word that names no variable at all is text, so one that is unresolved names a variable somewhere.
    #[inline]
    fn is_out_of_sight(&self, id: RefId) -> bool {
        self.target(id) == Target::Unresolved && self.block[id].role == Role::Word
    }

    fn typing(&self, receiver: Receiver) -> Typing<'_> {
        match receiver {
            Receiver::Property(access) => {
                let Some(Target::Property(types, index)) =
                    access.property.map(|id| self.target(id))
                else {
                    return Typing::Unknown;
                };
                let owner = self.out.slice(types).first();
                owner
                    .map_or(Typing::Loose, |owner| Typing::As(&owner.properties[index as usize].ty))
            }
            Receiver::Parameter { cue, index } => {
                let cue = self.out.slice(self.target(cue).types().unwrap_or_default()).first();
                let parameter = cue.and_then(|cue| cue.properties.get_index(index));
                parameter.map_or(Typing::Unknown, |(_, parameter)| Typing::As(&parameter.ty))
            }
        }
    }
}
