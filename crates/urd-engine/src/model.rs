//! A loaded world.

mod items;

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use urd_schema::{
    Value,
    full::{Shown, Version},
};

use crate::{
    cell::{Cell, Kind},
    effect::Effect,
    expr::{Expr, Gate, Line, Text},
    flow::{Block, Statement},
    ids::{
        BlockId, BranchId, ChoiceId, ClosingId, ConstantId, CounterId, CueId, EntityId, ExitId,
        ExitName, LineId, LocationId, PhaseId, PropertyId, RuleId, SectionId, SequenceId, SlotId,
        TriggerId, TypeId, VariantId,
    },
    item::Owner,
    state::State,
};

macro_rules! tables {
    ($($id:ident => $field:ident: $item:ty,)*) => {$(
        impl $id {
            pub fn all(model: &Model) -> impl Iterator<Item = Self> + Clone + use<> {
                (0..model.$field.len() as u32).map(Self)
            }

            pub(crate) fn push(model: &mut Model, item: $item) -> Self {
                model.$field.push(item);
                Self(model.$field.len() as u32 - 1)
            }
        }

        impl std::ops::Index<$id> for Model {
            type Output = $item;

            #[inline]
            fn index(&self, id: $id) -> &$item {
                &self.$field[id.index()]
            }
        }

        impl std::ops::IndexMut<$id> for Model {
            fn index_mut(&mut self, id: $id) -> &mut $item {
                &mut self.$field[id.index()]
            }
        }
    )*};
}

tables! {
    TypeId => types: Type,
    PropertyId => properties: Property,
    EntityId => entities: Entity,
    SlotId => slots: Slot,
    ConstantId => constants: Value,
    LineId => lines: Line,
    LocationId => locations: Location,
    ExitId => exits: Exit,
    SectionId => sections: Section,
    ChoiceId => choices: Choice,
    SequenceId => sequences: Sequence,
    PhaseId => phases: Phase,
    RuleId => rules: Rule,
    BranchId => branches: Branch,
    ClosingId => closings: SectionId,
    TriggerId => triggers: Vec<RuleId>,
    CueId => cues: Cue,
    VariantId => variants: SmolStr,
    BlockId => blocks: Block,
}

pub type Names<Id> = FxHashMap<SmolStr, Id>;

/// A world that is ready to be played. Each list is in the order of the output.
#[derive(Debug, Default)]
pub struct Model {
    pub name: String,
    /// The version of the schema that the world says it has.
    pub version: Version,
    pub seed: Option<u64>,
    pub entry: Option<SequenceId>,
    pub is_hosted: bool,
    /// Where the story starts, if the world names a section for that, or has no location and no `entry` and is not hosted.
    pub starting_section: Option<SectionId>,

    pub types: Vec<Type>,
    pub properties: Vec<Property>,
    /// The last is the player, if the world does not declare one.
    pub entities: Vec<Entity>,
    pub slots: Vec<Slot>,
    pub constants: Vec<Value>,
    pub lines: Vec<Line>,
    pub locations: Vec<Location>,
    pub exits: Vec<Exit>,
    pub sections: Vec<Section>,
    pub choices: Vec<Choice>,
    pub sequences: Vec<Sequence>,
    pub phases: Vec<Phase>,
    pub rules: Vec<Rule>,
    pub branches: Vec<Branch>,
    /// The section of each set of closing lines.
    pub(crate) closings: Vec<SectionId>,
    pub cues: Vec<Cue>,
    pub(crate) cue_call_count: u32,
    /// The ID of each variant that is remembered.
    pub variants: Vec<SmolStr>,
    /// The flow graph.
    pub blocks: Vec<Block>,
    pub(crate) statements: Vec<Statement>,
    /// The routine of a game's first turn.
    pub start: BlockId,
    /// The routine of the option `leave`.
    pub(crate) when_left: BlockId,
    pub(crate) leave: Shown,
    pub(crate) r#continue: Shown,
    /// The line ID and translation of each text that an effect gives to a `name` property.
    pub(crate) given_names: Names<Shown>,
    /// The rules of each trigger that some rule has.
    pub triggers: Vec<Vec<RuleId>>,

    pub always: Vec<RuleId>,
    /// The opening sections that are at home wherever their first speaker is.
    pub wandering: Vec<SectionId>,
    /// All opening sections of a hosted world. They have no home.
    pub hosted_talks: Vec<SectionId>,
    /// The state before the first turn.
    pub initial: State,

    /// Some label may divide by zero, so a turn has to try the labels that it offers.
    pub(crate) has_fallible_labels: bool,
    /// Some line starts with `<>`, so a line is not known to be whole before the next one is found.
    pub(crate) has_backward_joins: bool,
    /// The variables that are marked `[joins]`.
    pub(crate) joining_variables: Vec<SlotId>,
    /// The world was built with line files.
    pub(crate) has_line_ids: bool,

    pub(crate) player: u32,
    pub variables: Names<SlotId>,
    pub(crate) variant_ids: Names<VariantId>,
    pub entity_names: Names<EntityId>,
    pub location_ids: Names<LocationId>,
    pub section_ids: Names<SectionId>,
    pub choice_ids: Names<ChoiceId>,
    pub sequence_ids: Names<SequenceId>,
    pub cue_names: Names<CueId>,
    /// The triggers of actions, by [`urd_schema::action_key`].
    pub(crate) actions: Names<TriggerId>,
    /// The constants that are texts, by those texts.
    pub(crate) text_ids: Names<ConstantId>,
    /// The constants that are lists, by their JSON.
    pub(crate) list_ids: Names<ConstantId>,
}

#[derive(Debug, Default)]
pub struct Type {
    pub name: SmolStr,
    /// Each property's offset from an entity's first slot, which holds its container.
    pub offsets: Names<u32>,
    /// The type's properties, by their offsets.
    pub properties: Vec<PropertyId>,
    pub entities: Vec<EntityId>,
    /// The game's code may change its entities.
    pub is_hosted: bool,
    /// It is the type of a player that the world does not declare, and gains each property that is used.
    pub(crate) is_loose: bool,
}

#[derive(Debug)]
pub struct Property {
    pub name: SmolStr,
    pub kind: Kind,
    /// What it starts with, unless a default or an entity says otherwise.
    pub first: Cell,
    pub is_hidden: bool,
    /// It is a variable that the game's code may change. For an entity, its type says that.
    pub is_hosted: bool,
    /// `state_change property`
    pub trigger: Option<TriggerId>,
}

#[derive(Debug)]
pub struct Entity {
    pub name: SmolStr,
    /// What is shown if it has no `name` property.
    pub readable: SmolStr,
    /// The line ID and translation of the name that it starts with.
    pub(crate) shown: Shown,
    pub ty: TypeId,
    /// The entity's first slot, which holds its container.
    pub container: SlotId,
    /// The slot of its `name` property, if it has one.
    pub(crate) name_slot: Option<SlotId>,
}

/// One property of one entity, or a variable.
#[derive(Debug)]
pub struct Slot {
    /// A variable belongs to no entity.
    pub entity: Option<EntityId>,
    pub property: PropertyId,
    /// `entity.property`, or the name of a variable.
    pub path: SmolStr,
    /// `state_change entity.property`
    pub trigger: Option<TriggerId>,
}

/// What a location, a sequence, a phase, a section and a choice all have.
#[derive(Debug, Default)]
pub struct Body {
    pub gate: Gate,
    /// The routine that plays it. That of a section or a phase tests the gate first.
    pub entry: BlockId,
    pub choices: Box<[ChoiceId]>,
    /// The routine that runs when the menu of a section or a choice has no available choice.
    pub(crate) when_empty: BlockId,
}

#[derive(Debug, Default)]
pub struct Location {
    pub id: SmolStr,
    pub name: SmolStr,
    pub(crate) line: Option<SmolStr>,
    pub body: Body,
    pub exits: Box<[(ExitName, ExitId)]>,
    /// The opening sections that have this as their `location`.
    pub talks: Vec<SectionId>,
    pub trigger: Option<TriggerId>,
}

impl Location {
    pub(crate) fn exit(&self, name: ExitName) -> Option<ExitId> {
        self.exits.iter().find(|(exit_name, _)| *exit_name == name).map(|&(_, id)| id)
    }
}

#[derive(Debug)]
pub struct Exit {
    pub name: SmolStr,
    pub(crate) shown: Shown,
    pub from: LocationId,
    pub to: LocationId,
    pub gate: Gate,
    pub blocked: Option<LineId>,
    /// The routine of a jump to it, which tests the gate.
    pub entry: BlockId,
    /// The block that takes it.
    pub(crate) when_open: BlockId,
}

#[derive(Debug, Default)]
pub struct Section {
    pub id: SmolStr,
    pub(crate) shown: Shown,
    pub location: Option<LocationId>,
    pub body: Body,
    pub first_speaker: Option<EntityId>,
    pub is_opening: bool,
    /// If it is a gather, the section that it goes on from.
    pub gather_of: Option<SectionId>,
    /// No line can ask for the visits of a gather without a name.
    pub is_countable: bool,
}

#[derive(Debug)]
pub struct Choice {
    pub id: SmolStr,
    pub label: Text,
    pub(crate) line: Option<SmolStr>,
    pub is_sticky: bool,
    pub target: Option<Target>,
    pub blocked: Option<LineId>,
    pub body: Body,
    pub parent: Owner,
    /// The section that it is in, at any depth.
    pub section: Option<SectionId>,
    /// `action` with its ID, and with that ID's last part.
    pub triggers: [Option<TriggerId>; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Entity(EntityId),
    Type(TypeId),
}

#[derive(Debug, Default)]
pub struct Sequence {
    pub id: SmolStr,
    pub body: Body,
    pub phases: Vec<PhaseId>,
}

#[derive(Debug)]
pub struct Phase {
    /// `sequence/phase`
    pub id: SmolStr,
    pub name: SmolStr,
    pub(crate) line: Option<SmolStr>,
    pub sequence: SequenceId,
    pub is_auto: bool,
    pub body: Body,
    /// The routine that ends it.
    pub(crate) when_over: BlockId,
    pub trigger: Option<TriggerId>,
}

#[derive(Debug)]
pub struct Rule {
    pub name: SmolStr,
    pub actor: Option<EntityId>,
    /// The trigger as the compiled world spells it.
    pub trigger: SmolStr,
    pub conditions: Gate,
    pub select: Option<Select>,
    /// The routine that tries it.
    pub entry: BlockId,
}

#[derive(Debug)]
pub struct Select {
    pub variable: SmolStr,
    pub from: Box<[EntityId]>,
    pub filters: Gate,
}

#[derive(Debug)]
pub struct Cue {
    pub name: SmolStr,
    pub parameters: Box<[Parameter]>,
    pub(crate) parameter_names: Arc<[SmolStr]>,
    /// If the cue is a question, this says what its answer must be.
    pub result: Option<PropertyId>,
}

#[derive(Debug)]
pub struct Parameter {
    pub property: PropertyId,
    pub default: Option<Expr>,
}

#[derive(Debug)]
pub struct Branch {
    pub owner: Owner,
    /// Its place among its owner's branches, in the order in which they are written.
    pub ordinal: u32,
    /// The gate of an `else`, and of an arm of a `? one of:`, is empty.
    pub gate: Gate,
    /// Its ID as a variant, if it is one that is remembered.
    pub variant: Option<VariantId>,
}

impl Model {
    pub fn player(&self) -> EntityId {
        EntityId(self.player)
    }

    #[inline]
    pub fn kind(&self, slot: SlotId) -> &Kind {
        &self[self[slot].property].kind
    }

    /// What the answer to a question must be. Loading has made sure that only a cue with a result is asked.
    pub fn kind_of_answer(&self, question: CueId) -> &Kind {
        self[question].result.map_or(&Kind::Loose, |result| &self[result].kind)
    }

    /// `container` counts as a property.
    pub fn slot(&self, entity: EntityId, property: &str) -> Option<SlotId> {
        let entity = &self[entity];
        Some(SlotId(entity.container.0 + self[entity.ty].offsets.get(property)?))
    }

    /// The slot that `entity.property` names, or that of a variable.
    pub fn slot_at(&self, path: &str) -> Option<SlotId> {
        let Some((entity, property)) = path.split_once('.') else {
            return self.variables.get(path).copied();
        };
        self.slot(*self.entity_names.get(entity)?, property)
    }

    pub fn body(&self, owner: Owner) -> &Body {
        match owner {
            Owner::Location(id) => &self[id].body,
            Owner::Sequence(id) => &self[id].body,
            Owner::Phase(id) => &self[id].body,
            Owner::Section(id) => &self[id].body,
            Owner::Choice(id) => &self[id].body,
        }
    }

    #[inline]
    pub fn statements(&self, block: &Block) -> &[Statement] {
        &self.statements[block.statements.start as usize..block.statements.end as usize]
    }

    /// The effects of a block, with that of its terminator, in order.
    pub fn effects<'m>(&'m self, block: &'m Block) -> impl Iterator<Item = &'m Effect> {
        let of_statements = self.statements(block).iter().filter_map(Statement::effect);
        of_statements.chain(block.terminator.effect())
    }

    /// The rules that a trigger sets off.
    pub fn rules_of(&self, trigger: Option<TriggerId>) -> &[RuleId] {
        trigger.map_or(&[], |trigger| &self[trigger])
    }

    /// The `enter` rules that are raised when an entity is moved directly into a location. It is their actor.
    pub fn entry_rules(
        &self,
        actor: EntityId,
        location: LocationId,
    ) -> impl Iterator<Item = RuleId> {
        let rules = self.rules_of(self[location].trigger).iter().copied();
        rules.filter(move |&rule| self[rule].actor == Some(actor))
    }

    /// The `state_change` triggers that a change to the slot raises.
    #[inline]
    pub fn change_triggers(&self, slot: SlotId) -> [Option<TriggerId>; 2] {
        [self[slot].trigger, self[self[slot].property].trigger]
    }

    /// The counts of visits are those of the locations, the sections and the choices, in that order.
    #[inline]
    pub fn counter(&self, owner: Owner) -> Option<CounterId> {
        let locations = self.locations.len() as u32;
        let sections = self.sections.len() as u32;
        match owner {
            Owner::Location(id) => Some(CounterId(id.0)),
            Owner::Section(id) => Some(CounterId(locations + id.0)),
            Owner::Choice(id) => Some(CounterId(locations + sections + id.0)),
            Owner::Sequence(_) | Owner::Phase(_) => None,
        }
    }

    /// What a counter counts the visits of.
    pub fn counted_by(&self, CounterId(index): CounterId) -> Owner {
        let locations = self.locations.len() as u32;
        let sections = self.sections.len() as u32;
        match index.checked_sub(locations) {
            None => Owner::Location(LocationId(index)),
            Some(index) if index < sections => Owner::Section(SectionId(index)),
            Some(index) => Owner::Choice(ChoiceId(index - sections)),
        }
    }

    /// Whether the game's code may change the slot.
    pub fn is_hosted_slot(&self, slot: SlotId) -> bool {
        match self[slot].entity {
            Some(entity) => self[self[entity].ty].is_hosted,
            None => self[self[slot].property].is_hosted,
        }
    }

    pub fn has_hosted_values(&self) -> bool {
        self.types.iter().any(|ty| ty.is_hosted) || self.hosted_variables().next().is_some()
    }

    /// The slots of the variables come before those of the entities.
    pub fn hosted_variables(&self) -> impl Iterator<Item = SlotId> {
        SlotId::all(self).take(self.variables.len()).filter(|&slot| self.is_hosted_slot(slot))
    }

    /// Whether the entity is a player that the world does not declare.
    pub fn is_loose(&self, entity: EntityId) -> bool {
        self[self[entity].ty].is_loose
    }

    /// The entity whose container the slot holds, if it holds one.
    pub fn contained_by(&self, slot: SlotId) -> Option<EntityId> {
        self[slot].entity.filter(|&entity| self[entity].container == slot)
    }

    pub fn id_of(&self, owner: Owner) -> &str {
        match owner {
            Owner::Location(id) => &self[id].id,
            Owner::Sequence(id) => &self[id].id,
            Owner::Phase(id) => &self[id].id,
            Owner::Section(id) => &self[id].id,
            Owner::Choice(id) => &self[id].id,
        }
    }

    pub fn owners(&self) -> impl Iterator<Item = Owner> + Clone + use<> {
        (LocationId::all(self).map(Owner::Location))
            .chain(SequenceId::all(self).map(Owner::Sequence))
            .chain(PhaseId::all(self).map(Owner::Phase))
            .chain(SectionId::all(self).map(Owner::Section))
            .chain(ChoiceId::all(self).map(Owner::Choice))
    }

    /// The owner itself, or what a choice stands in at whatever depth.
    pub fn outermost(&self, mut owner: Owner) -> Owner {
        while let Owner::Choice(id) = owner {
            owner = self[id].parent;
        }
        owner
    }

    pub(crate) fn rule_named(&self, name: &str) -> Option<RuleId> {
        RuleId::all(self).find(|&rule| *self[rule].name == *name)
    }

    pub fn location_name(&self, id: &str) -> Option<&str> {
        self.location_ids.get(id).map(|&location| &*self[location].name)
    }

    /// `id` is `sequence/phase`.
    pub fn phase_name(&self, id: &str) -> Option<&str> {
        let sequence = self.sequence_ids.get(id.rsplit_once('/')?.0)?;
        let mut phases = self[*sequence].phases.iter().map(|&phase| &self[phase]);
        phases.find(|phase| &*phase.id == id).map(|phase| &*phase.name)
    }

    /// The phase after `id` in its sequence.
    pub fn next_phase(&self, id: PhaseId) -> Option<PhaseId> {
        Some(PhaseId(id.0 + 1)).filter(|next| {
            self.phases.get(next.index()).is_some_and(|phase| phase.sequence == self[id].sequence)
        })
    }
}
