//! The one walk over steps, and what conditions and effects read, write and name.
//!
//! Code that has no use for each kind of line asks here. Every match is exhaustive, so a new kind
//! of step, test or operand cannot be passed over.
#![deny(clippy::wildcard_enum_match_arm)]

use urd_schema::{CompareOp, WriteOp};

use super::{Access, Block, Branch, Change, Expr, Loc, PlaceRef, RefId, Step, Test, Value};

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

    /// The names of the sections and exits that this step itself may take play to.
    pub fn targets(&self) -> impl Iterator<Item = RefId> + use<> {
        let target = match self {
            Self::Jump { name, .. } => Some(*name),
            Self::Text(_)
            | Self::Effect(_)
            | Self::Blocked(_)
            | Self::Decision(_)
            | Self::Damaged => None,
        };
        target.into_iter()
    }

    /// The place of its first line.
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
    /// A property, with the value that it is compared with if that is fixed.
    Compared {
        subject: RefId,
        property: RefId,
        op: CompareOp,
        value: Option<&'a Value>,
    },
    /// A property whose value is used on the right side of an operator, or in a cue.
    Taken(RefId),
    /// Where this subject is.
    Container(RefId),
    /// Where the player is, which `here` stands for.
    Here,
    Exhaustion(RefId),
    Visits(RefId),
}

/// Something of a game's state that an effect may change.
#[derive(Clone, Copy)]
pub enum Write<'a> {
    /// A property, with its new value if that is fixed.
    Property {
        property: RefId,
        op: WriteOp,
        value: Option<&'a Value>,
    },
    /// Where this subject is. Without a place, it is destroyed.
    Container {
        thing: RefId,
        to: Option<&'a Expr>,
    },
    Visibility(Access),
}

impl Test {
    /// Calls `visit` with each part of the state that the test looks at.
    #[inline]
    pub fn reads<'a>(&'a self, visit: &mut impl FnMut(Read<'a>)) {
        match *self {
            Self::Compare { access: Access { subject, property }, op, ref operand, .. } => {
                match property {
                    Some(property) => {
                        visit(Read::Compared { subject, property, op, value: operand.literal() })
                    }
                    None => visit(Read::Container(subject)),
                }
                operand.reads(visit);
            }
            Self::Exhausted(section) => visit(Read::Exhaustion(section)),
            Self::Visits { counted, ref operand, .. } => {
                visit(Read::Visits(counted));
                operand.reads(visit);
            }
        }
    }

    /// The two sides of its operator.
    pub fn sides(&self) -> Option<(Access, &Expr)> {
        match self {
            Self::Compare { access, operand, .. } => Some((*access, operand)),
            Self::Exhausted(_) | Self::Visits { .. } => None,
        }
    }
}

/// What an operand is given to, or compared with.
#[derive(Clone, Copy)]
pub enum Receiver {
    Property(Access),
    Parameter { cue: RefId, index: usize },
}

impl Change {
    /// The values that a cue is given, each with its parameter.
    pub fn arguments(&self) -> impl Iterator<Item = (Receiver, &Expr)> {
        let cue = if let Self::Cue { cue, values } = self { Some((*cue, values)) } else { None };
        cue.into_iter().flat_map(|(cue, values)| {
            values
                .iter()
                .enumerate()
                .map(move |(index, value)| (Receiver::Parameter { cue, index }, value))
        })
    }

    /// All that its outcome depends on, beside what it changes.
    #[inline]
    pub fn reads<'a>(&'a self, visit: &mut impl FnMut(Read<'a>)) {
        match self {
            Self::Write { operand, .. } => operand.reads(visit),
            Self::Move { to, .. } => to.reads(visit),
            Self::Cue { values, .. } => {
                for value in values {
                    value.reads(visit);
                }
            }
            Self::Reveal(_) | Self::Destroy(_) => {}
        }
    }

    /// Calls `visit` with each part of the state that the effect may change.
    #[inline]
    pub fn writes<'a>(&'a self, visit: &mut impl FnMut(Write<'a>)) {
        match *self {
            Self::Write { access: Access { subject, property }, op, ref operand, .. } => {
                match property {
                    Some(property) => {
                        visit(Write::Property { property, op, value: operand.literal() })
                    }
                    None if op == WriteOp::Set => {
                        visit(Write::Container { thing: subject, to: Some(operand) })
                    }
                    // Arithmetic on a container is an error.
                    None => {}
                }
            }
            Self::Move { thing, ref to } => visit(Write::Container { thing, to: Some(to) }),
            Self::Reveal(access) => visit(Write::Visibility(access)),
            Self::Destroy(thing) => visit(Write::Container { thing, to: None }),
            Self::Cue { .. } => {}
        }
    }

    /// The two sides of its operator.
    pub fn sides(&self) -> Option<(Access, &Expr)> {
        match self {
            Self::Write { access, operand, .. } => Some((*access, operand)),
            Self::Move { .. } | Self::Reveal(_) | Self::Destroy(_) | Self::Cue { .. } => None,
        }
    }
}

impl Expr {
    #[inline]
    fn reads<'a>(&'a self, visit: &mut impl FnMut(Read<'a>)) {
        self.walk(&mut |part| match *part {
            Self::Place(PlaceRef::Here) => visit(Read::Here),
            Self::Property(access, _) => access.reads(visit),
            Self::Visits(counted, _) => visit(Read::Visits(counted)),
            Self::Value(_)
            | Self::Place(PlaceRef::Named(_))
            | Self::Random(..)
            | Self::Arithmetic(..)
            | Self::Ambiguous(_) => {}
        });
    }
}

impl Access {
    fn reads<'a>(self, visit: &mut impl FnMut(Read<'a>)) {
        visit(self.property.map_or(Read::Container(self.subject), Read::Taken));
    }
}

impl Block {
    /// Each operand of a condition or effect, with what it is for.
    pub fn operands(&self) -> impl Iterator<Item = (Receiver, &Expr)> {
        let conditions = self.conditions.iter().filter_map(|condition| condition.test.sides());
        let effects = self.effects.iter().filter_map(|effect| effect.change.sides());
        let of_properties = conditions
            .chain(effects)
            .map(|(access, operand)| (Receiver::Property(access), operand));
        of_properties.chain(self.effects.iter().flat_map(|effect| effect.change.arguments()))
    }

    /// Each value that is written out, with the property that it is compared with or given to.
    pub fn literals(&self) -> impl Iterator<Item = (RefId, &Value)> {
        let conditions = self.conditions.iter().filter_map(|condition| condition.test.sides());
        let effects = self.effects.iter().filter_map(|effect| effect.change.sides());
        let overrides = self.entity_defs().iter().flat_map(|entity| &entity.overrides);
        let all =
            conditions.chain(effects).chain(overrides.map(|given| (given.access, &given.operand)));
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
                Test::Exhausted(_) | Test::Visits { .. } => {}
            }
        }
        for effect in &self.effects {
            match &effect.change {
                Change::Write { access, operand, .. } => both(access.subject, operand.reference()),
                Change::Move { thing, to } => both(*thing, to.reference()),
                Change::Reveal(access) => both(access.subject, None),
                Change::Destroy(thing) => both(*thing, None),
                Change::Cue { .. } => {}
            }
        }
        for entity in self.entity_defs() {
            if let Some(start) = entity.container().and_then(|given| given.operand.reference()) {
                visit(start);
            }
        }
    }
}
