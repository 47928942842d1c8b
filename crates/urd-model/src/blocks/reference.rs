//! A use of a name, with all that the text alone says about how to look it up.

use smol_str::SmolStr;
use urd_schema::TriggerKind;

use super::{Loc, RefId, RuleId};
use crate::slug::slugify;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reference {
    /// What to look up: without `@`, and a slug where the role asks for one.
    pub name: SmolStr,
    pub loc: Loc,
    pub role: Role,
}

impl Reference {
    /// The ID that this has if it names a location.
    pub fn location_id(&self) -> SmolStr {
        if self.role == Role::Place { slugify(&self.name) } else { self.name.clone() }
    }
}

/// What kind of thing a name may stand for, by where it is written. If a role names another reference, that one
/// comes earlier in the block's list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Entity,
    /// An entity in a default or an override. It may be declared anywhere in the world, imported or not.
    EntityValue,
    /// The type in an entity's declaration.
    EntityType,
    /// It stands in for the type of an entity that has none, and has no name.
    NoType,
    /// The type in `-> any Type`.
    TargetType,
    /// The type in `ref(Type)`. It may be declared anywhere in the world.
    RefType,
    Cue,
    /// The name before the brackets of `duel(4)`.
    Question,
    /// A property of this subject, or of the type of an entity with overrides.
    Property(RefId),
    Container,
    Player,
    Here,
    /// `target`, with the nearest [`Choice::target`](super::Choice::target) around it.
    Target(Option<RefId>),
    /// The variable of a rule's `selects`.
    Selected(RuleId),
    /// A bare word that must be a variable.
    Variable,
    /// A bare word that is a variable if there is one of that name, and otherwise text.
    Word,
    /// A bare subject that is none of the above.
    Unbound,
    /// A bare place: an entity, or else a location, or else a variable.
    Place,
    /// `@name` as a place: an entity, or else the player or the location with this ID.
    AtPlace,
    /// A place in a `container` override. It may be declared anywhere in the world.
    StartPlace,
    /// The location that an exit leads to.
    Destination,
    /// The word of a trigger, or the entity in `state_change entity.property`.
    Trigger(TriggerKind),
    TriggerEntity,
    /// The property after a [`Role::TriggerEntity`].
    TriggerProperty(RefId),
    /// The `start` field. A check of the whole world reports it if it names nothing.
    WorldLocation,
    /// The `entry` field, which is checked as `start` is.
    WorldSequence,
    Jump,
    /// The section in `-> name ->`.
    Call,
    /// The name in `-> exit:name`.
    ExitJump,
    /// The bare name that ends a choice's line, with the nearest target around that choice.
    ChoiceTail(Option<RefId>),
    /// The section before `.exhausted`.
    Exhausted,
    /// Before `.visits`: a section, or the tag of a choice.
    Visits,
}
