//! Tells [settling](urd_model::settle) what the names of a block have turned out to be.

use urd_model::{Meanings, Namespace, Receiver, RefId, Typing};

use super::Resolver;
use crate::{table::symbol_table, target::Target};

impl Meanings for Resolver<'_> {
    #[inline]
    fn resolves(&self, id: RefId) -> bool {
        !matches!(self.target(id), Target::Unresolved | Target::Text)
    }

    fn is_out_of_sight(&self, id: RefId) -> bool {
        symbol_table(self.db, self.world, Namespace::Variable).get(&self.block[id].name).is_some()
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
            Receiver::Answer(question) => {
                let cue = self.out.slice(self.target(question).types().unwrap_or_default()).first();
                cue.and_then(|cue| cue.result.as_ref()).map_or(Typing::Unknown, Typing::As)
            }
            Receiver::Parameter { cue, index } => {
                let cue = self.out.slice(self.target(cue).types().unwrap_or_default()).first();
                let parameter = cue.and_then(|cue| cue.properties.get_index(index));
                parameter.map_or(Typing::Unknown, |(_, parameter)| Typing::As(&parameter.ty))
            }
        }
    }
}
