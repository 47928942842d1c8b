//! The one walk over steps, and what conditions and effects read, write and name.
//!
//! Code that has no use for each kind of line asks here. Every match is exhaustive, so a new kind
//! of step, test or operand cannot be passed over.
#![deny(clippy::wildcard_enum_match_arm)]

use urd_schema::{CompareOp, WriteOp};

use super::{
    Access, Block, Branch, Change, Loc, Operand, PlaceRef, RefId, Step, Test, Value, ValueKind,
};

/// Calls `visit` with each step, and then with those inside it, in source order.
pub fn walk_steps<'a>(steps: &'a [Step], visit: &mut impl FnMut(&'a Step)) {
    for step in steps {
        visit(step);
        for branch in step.branches() {
            walk_steps(&branch.steps, visit);
        }
    }
}

impl Step {
    /// The lists of steps directly inside it, each with what lets it play.
    pub fn branches(&self) -> impl DoubleEndedIterator<Item = &Branch> {
        let decision = match self {
            Self::Decision(decision) => Some(decision),
            Self::Text(_)
            | Self::Effect(_)
            | Self::Jump { .. }
            | Self::Blocked(_)
            | Self::Damaged => None,
        };
        decision.into_iter().flat_map(|decision| decision.branches())
    }

    /// Of its first line.
    pub fn loc(&self, block: &Block) -> Option<Loc> {
        match self {
            Self::Text(line) | Self::Blocked(line) => Some(line.loc),
            Self::Effect(effect) => Some(block[*effect].loc),
            Self::Jump { loc, .. } => Some(*loc),
            Self::Decision(decision) => Some(decision.loc),
            Self::Damaged => None,
        }
    }
}

/// Something of a game's state that a line looks at.
#[derive(Clone, Copy)]
pub enum Read<'a> {
    /// A property, which is compared with a fixed value.
    Compared {
        subject: RefId,
        property: RefId,
        op: CompareOp,
        value: &'a Value,
    },
    /// Where this subject is.
    Container(RefId),
    /// Where the player is, which `here` stands for.
    Here,
    Exhaustion(RefId),
}

/// Something of a game's state that an effect may change.
#[derive(Clone, Copy)]
pub enum Write<'a> {
    Property {
        property: RefId,
        op: WriteOp,
        value: &'a Value,
    },
    /// Where this subject is. Without a place, it is destroyed.
    Container {
        thing: RefId,
        to: Option<PlaceRef>,
    },
    Visibility(Access),
}

impl Test {
    #[inline]
    pub fn reads<'a>(&'a self, visit: &mut impl FnMut(Read<'a>)) {
        match *self {
            Self::Compare { access: Access { subject, property }, op, ref operand, .. } => {
                match (property, operand) {
                    (Some(property), Operand::Value(value)) => {
                        visit(Read::Compared { subject, property, op, value })
                    }
                    (None, Operand::Value(_)) | (_, Operand::Place(_)) => {
                        visit(Read::Container(subject))
                    }
                }
                operand.reads(visit);
            }
            Self::Exhausted(section) => visit(Read::Exhaustion(section)),
        }
    }

    /// The two sides of its operator.
    pub fn sides(&self) -> Option<(Access, &Operand)> {
        match self {
            Self::Compare { access, operand, .. } => Some((*access, operand)),
            Self::Exhausted(_) => None,
        }
    }
}

impl Change {
    /// All that its outcome depends on, beside what it changes.
    #[inline]
    pub fn reads<'a>(&'a self, visit: &mut impl FnMut(Read<'a>)) {
        match self {
            Self::Write { operand, .. } => operand.reads(visit),
            Self::Move { to, .. } => to.reads(visit),
            Self::Reveal(_) | Self::Destroy(_) => {}
        }
    }

    #[inline]
    pub fn writes<'a>(&'a self, visit: &mut impl FnMut(Write<'a>)) {
        match *self {
            Self::Write { access: Access { subject, property }, op, ref operand, .. } => {
                match (property, operand) {
                    (Some(property), Operand::Value(value)) => {
                        visit(Write::Property { property, op, value })
                    }
                    (_, &Operand::Place(to)) => {
                        visit(Write::Container { thing: subject, to: Some(to) })
                    }
                    // Arithmetic on a container, which is an error.
                    (None, Operand::Value(_)) => {}
                }
            }
            Self::Move { thing, to } => visit(Write::Container { thing, to: Some(to) }),
            Self::Reveal(access) => visit(Write::Visibility(access)),
            Self::Destroy(thing) => visit(Write::Container { thing, to: None }),
        }
    }

    /// The two sides of its operator.
    pub fn sides(&self) -> Option<(Access, &Operand)> {
        match self {
            Self::Write { access, operand, .. } => Some((*access, operand)),
            Self::Move { .. } | Self::Reveal(_) | Self::Destroy(_) => None,
        }
    }
}

impl Operand {
    #[inline]
    fn reads<'a>(&'a self, visit: &mut impl FnMut(Read<'a>)) {
        match self {
            Self::Value(_) => {}
            Self::Place(place) => place.reads(visit),
        }
    }

    /// The entity or place that it names, unless that is in a list.
    pub fn reference(&self) -> Option<RefId> {
        match self {
            Self::Value(value) => match value.kind {
                ValueKind::Entity(id) => Some(id),
                ValueKind::Bool(_)
                | ValueKind::Number(_)
                | ValueKind::Bare
                | ValueKind::Quoted
                | ValueKind::List(_) => None,
            },
            Self::Place(place) => place.reference(),
        }
    }

    /// What it is, if that is written out and no place.
    pub fn literal(&self) -> Option<&Value> {
        match self {
            Self::Value(value) => Some(value),
            Self::Place(_) => None,
        }
    }
}

impl PlaceRef {
    #[inline]
    fn reads<'a>(self, visit: &mut impl FnMut(Read<'a>)) {
        match self {
            Self::Here => visit(Read::Here),
            Self::Named(_) => {}
        }
    }
}

impl Block {
    /// Each value that is written out, with the property that it is compared with or given to.
    pub fn literals(&self) -> impl Iterator<Item = (RefId, &Value)> {
        let conditions = self.conditions.iter().filter_map(|condition| condition.test.sides());
        let effects = self.effects.iter().filter_map(|effect| effect.change.sides());
        let overrides = self.entity_defs().iter().flat_map(|entity| &entity.overrides);
        let all = conditions.chain(effects).chain(overrides.map(|it| (it.access, &it.operand)));
        all.filter_map(|(access, operand)| Some((access.property?, operand.literal()?)))
    }

    /// Calls `visit` with each name that a runtime reads as a subject or a place.
    pub fn subjects_and_places(&self, visit: &mut impl FnMut(RefId)) {
        let mut both = |subject: RefId, other: Option<RefId>| {
            visit(subject);
            if let Some(other) = other {
                visit(other);
            }
        };
        for condition in &self.conditions {
            match &condition.test {
                Test::Compare { access, operand, .. } => both(access.subject, operand.reference()),
                Test::Exhausted(_) => {}
            }
        }
        for effect in &self.effects {
            match &effect.change {
                Change::Write { access, operand, .. } => both(access.subject, operand.reference()),
                Change::Move { thing, to } => both(*thing, to.reference()),
                Change::Reveal(access) => both(access.subject, None),
                Change::Destroy(thing) => both(*thing, None),
            }
        }
        for entity in self.entity_defs() {
            if let Some(start) = entity.container().and_then(|it| it.operand.reference()) {
                visit(start);
            }
        }
    }
}
