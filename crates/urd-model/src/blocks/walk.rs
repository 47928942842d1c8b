//! The one walk over steps, and what conditions and effects read, write and name.
//!
//! Code that has no use for each kind of line asks here. Every match is exhaustive, so a new kind
//! of step, test or operand cannot be passed over.
#![deny(clippy::wildcard_enum_match_arm)]

use smol_str::SmolStr;
use urd_schema::{CompareOp, WriteOp};

use super::{
    Access, Block, Branch, Change, CueLine, Expr, Fill, FillValue, Loc, PlaceRef, RefId, Step,
    Test, Value, ValueKind,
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
            | Self::Call { .. }
            | Self::Return(_)
            | Self::Blocked(_)
            | Self::Damaged => None,
        };
        decision.into_iter().flat_map(|decision| decision.branches())
    }

    /// The names of the sections and exits that this step itself may take play to.
    pub fn targets(&self) -> impl Iterator<Item = RefId> + use<> {
        let target = match self {
            Self::Jump { name, .. } | Self::Call { name, .. } => Some(*name),
            Self::Text(_)
            | Self::Return(_)
            | Self::Effect(_)
            | Self::Blocked(_)
            | Self::Decision(_)
            | Self::Damaged => None,
        };
        target.into_iter()
    }

    /// Whether play never goes on with the step after it. A call comes back, and so is no jump.
    pub fn is_jump(&self) -> bool {
        match self {
            Self::Jump { .. } | Self::Return(_) => true,
            Self::Text(_)
            | Self::Effect(_)
            | Self::Call { .. }
            | Self::Blocked(_)
            | Self::Decision(_)
            | Self::Damaged => false,
        }
    }

    /// The place of its first line.
    pub fn loc(&self, block: &Block) -> Option<Loc> {
        match self {
            Self::Text(line) | Self::Blocked(line) | Self::Return(line) => Some(line.loc),
            Self::Effect(effect) => Some(block[*effect].loc),
            Self::Jump { loc, .. } | Self::Call { loc, .. } => Some(*loc),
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
    /// A property whose value is used in an expression, in a cue or in a text.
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

/// What a flag by itself is compared with.
static TRUE: Value = Value {
    kind: ValueKind::Bool(true),
    text: SmolStr::new_static("true"),
    subject: None,
    variable: None,
    loc: Loc(0),
};

impl Test {
    /// Calls `visit` with each part of the state that the test looks at.
    #[inline]
    pub fn reads<'a>(&'a self, visit: &mut dyn FnMut(Read<'a>)) {
        self.reads_as(true, visit);
    }

    /// `holds` is false below an odd number of `not`s. Each comparison is then given as its opposite.
    fn reads_as<'a>(&'a self, holds: bool, visit: &mut dyn FnMut(Read<'a>)) {
        let mut compared = |Access { subject, property }, op: CompareOp, value| {
            let op = if holds { op } else { op.negated() };
            visit(match property {
                Some(property) => Read::Compared { subject, property, op, value },
                None => Read::Container(subject),
            });
        };
        match self {
            Self::Compare { access, op, operand, .. } => {
                compared(*access, *op, operand.literal());
                operand.reads(visit);
            }
            Self::Flag(Expr::Property(access, _)) => compared(*access, CompareOp::Eq, Some(&TRUE)),
            Self::Exhausted(section) => visit(Read::Exhaustion(*section)),
            Self::Visits { counted, operand, .. } => {
                visit(Read::Visits(*counted));
                operand.reads(visit);
            }
            Self::Relation { .. } | Self::Flag(_) => self.exprs(&mut |expr| expr.reads(visit)),
            Self::Not(inner) => inner.reads_as(!holds, visit),
            Self::All(parts) | Self::Any(parts) => {
                for part in parts {
                    part.reads_as(holds, visit);
                }
            }
            Self::Absorbed => {}
        }
    }

    /// Calls `visit` with each outermost expression in it.
    pub fn exprs<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        match self {
            Self::Compare { operand, .. } | Self::Visits { operand, .. } | Self::Flag(operand) => {
                visit(operand)
            }
            Self::Relation { sides, .. } => {
                visit(&sides[0]);
                visit(&sides[1]);
            }
            Self::Not(inner) => inner.exprs(visit),
            Self::All(parts) | Self::Any(parts) => {
                for part in parts {
                    part.exprs(visit);
                }
            }
            Self::Exhausted(_) | Self::Absorbed => {}
        }
    }

    /// Calls `visit` with each test in it that has no `and`, `or` or `not`, and with those in their expressions.
    pub fn leaves<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        match self {
            Self::Not(inner) => inner.leaves(visit),
            Self::All(parts) | Self::Any(parts) => {
                for part in parts {
                    part.leaves(visit);
                }
            }
            Self::Compare { .. }
            | Self::Exhausted(_)
            | Self::Visits { .. }
            | Self::Relation { .. }
            | Self::Flag(_) => {
                visit(self);
                self.exprs(&mut |expr| expr.leaves(visit));
            }
            Self::Absorbed => {}
        }
    }

    /// Whether it compares a property with what is written out, as most tests do.
    #[inline]
    pub fn is_plain(&self) -> bool {
        self.sides().is_some_and(|(_, operand)| operand.is_written_out())
    }

    /// The place of its first `random`.
    #[inline]
    pub fn first_draw(&self) -> Option<Loc> {
        if self.is_plain() {
            return None;
        }
        let mut first = None;
        self.exprs(&mut |expr| first = first.or_else(|| expr.first_draw()));
        first
    }

    /// Whether it has a question in it.
    pub fn asks(&self) -> bool {
        let mut asks = false;
        self.exprs(&mut |expr| expr.walk_with_tests(&mut |part| asks |= part.question().is_some()));
        asks
    }

    /// The two sides of its operator, if it compares a property.
    pub fn sides(&self) -> Option<(Access, &Expr)> {
        if let Self::Compare { access, operand, .. } = self {
            Some((*access, operand))
        } else {
            None
        }
    }
}

/// What an operand is given to, or compared with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Receiver {
    Property(Access),
    Parameter {
        cue: RefId,
        index: usize,
    },
    /// The answer to the question that this names.
    Answer(RefId),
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

    /// The lines for the player that a cue is given.
    pub fn lines(&self) -> impl Iterator<Item = &CueLine> {
        self.exprs()
            .iter()
            .filter_map(|value| if let Expr::Line(line) = value { Some(&**line) } else { None })
    }

    /// The outermost expressions in it.
    #[inline]
    pub fn exprs(&self) -> &[Expr] {
        match self {
            Self::Write { operand: only, .. } | Self::Move { to: only, .. } => {
                std::slice::from_ref(only)
            }
            Self::Cue { values, .. } => values,
            Self::Reveal(_) | Self::Destroy(_) => &[],
        }
    }

    /// All that its outcome depends on, beside what it changes and the fills of its lines.
    #[inline]
    pub fn reads<'a>(&'a self, visit: &mut dyn FnMut(Read<'a>)) {
        for expr in self.exprs() {
            expr.reads(visit);
        }
    }

    /// The place of its operator, if it writes.
    pub fn operator(&self) -> Option<Loc> {
        if let Self::Write { op_loc, .. } = self { Some(*op_loc) } else { None }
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
    fn reads<'a>(&'a self, visit: &mut dyn FnMut(Read<'a>)) {
        self.walk(&mut |part| match *part {
            Self::Place(PlaceRef::Here) => visit(Read::Here),
            Self::Property(access, _) => access.reads(visit),
            Self::Visits(counted, _) => visit(Read::Visits(counted)),
            Self::Truth(ref test, _) => test.reads(&mut |read| visit(read.untested())),
            Self::Value(_)
            | Self::Place(PlaceRef::Named(_))
            | Self::Random(..)
            | Self::Arithmetic(..)
            | Self::Negative(..)
            | Self::Brackets(..)
            | Self::Function(..)
            | Self::Ask(..)
            | Self::Line(_)
            | Self::Ambiguous(_) => {}
        });
    }

    /// See [`Test::leaves`].
    fn leaves<'a>(&'a self, visit: &mut dyn FnMut(&'a Test)) {
        self.walk(&mut |part| {
            if let Self::Truth(test, _) = part {
                test.leaves(visit);
            }
        });
    }
}

impl Read<'_> {
    /// The same read, where it decides nothing about which lines play.
    fn untested(self) -> Self {
        if let Self::Compared { property, .. } = self { Self::Taken(property) } else { self }
    }
}

impl Access {
    fn reads<'a>(self, visit: &mut dyn FnMut(Read<'a>)) {
        visit(self.property.map_or(Read::Container(self.subject), Read::Taken));
    }
}

impl Fill {
    /// Calls `visit` with each outermost expression in its head.
    pub fn exprs<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        match &self.value {
            FillValue::Value(value) | FillValue::Select { value, .. } => visit(value),
            FillValue::If { test, .. } => test.exprs(visit),
            FillValue::Cue(cue) => {
                for value in cue.exprs() {
                    visit(value);
                }
            }
            FillValue::Name(_)
            | FillValue::Property(_)
            | FillValue::Variants { .. }
            | FillValue::Join { .. }
            | FillValue::Escape
            | FillValue::Malformed(_) => {}
        }
    }

    /// Calls `visit` with each part of the state that its head looks at. None of those is a test.
    pub fn reads<'a>(&'a self, visit: &mut dyn FnMut(Read<'a>)) {
        if let FillValue::Property(access) = self.value {
            access.reads(visit);
        } else if let FillValue::If { test, .. } = &self.value {
            test.reads(&mut |read| visit(read.untested()));
        } else {
            self.exprs(&mut |expr| expr.reads(visit));
        }
    }
}

impl Block {
    /// Calls `visit` with the [leaves](Test::leaves) of each test, in conditions, effects and texts alike.
    pub fn leaves<'a>(&'a self, visit: &mut dyn FnMut(&'a Test)) {
        for condition in &self.conditions {
            condition.test.leaves(visit);
        }
        for expr in self.effects.iter().flat_map(|effect| effect.change.exprs()) {
            expr.leaves(visit);
        }
        for outermost in self.fills.iter().chain(self.fills_of_cue_lines()) {
            outermost.walk(&mut |fill| {
                if let FillValue::If { test, .. } = &fill.value {
                    test.leaves(visit);
                } else {
                    fill.exprs(&mut |expr| expr.leaves(visit));
                }
            });
        }
    }

    /// Calls `visit` with each property that a line compares or gives a value to, and with that operand.
    pub fn sides<'a>(&'a self, visit: &mut dyn FnMut(Access, &'a Expr)) {
        self.leaves(&mut |test| {
            if let Some((access, operand)) = test.sides() {
                visit(access, operand);
            }
        });
        for (access, operand) in self.effects.iter().filter_map(|effect| effect.change.sides()) {
            visit(access, operand);
        }
        for given in self.entity_defs().iter().flat_map(|entity| &entity.overrides) {
            visit(given.access, &given.operand);
        }
    }

    /// The values that its cues and questions are given, each with its parameter.
    pub fn arguments(&self) -> Vec<(Receiver, &Expr)> {
        let mut all: Vec<_> =
            self.effects.iter().flat_map(|effect| effect.change.arguments()).collect();
        for outermost in &self.fills {
            outermost
                .walk(&mut |fill| all.extend(fill.cue().into_iter().flat_map(Change::arguments)));
        }
        all.extend(self.questions().into_iter().flat_map(|(question, _)| question.arguments()));
        all
    }

    /// Each value that is written out, with the question whose answer is compared with it or picks by it.
    pub fn compared_answers(&self) -> Vec<(RefId, &Value)> {
        let mut found = Vec::new();
        if !self.may_ask {
            return found;
        }
        self.leaves(&mut |test| {
            if let Test::Relation { sides, .. } = test {
                found.extend(sides[0].question().zip(sides[1].literal()));
            }
        });
        for outermost in self.fills.iter().chain(self.fills_of_cue_lines()) {
            outermost.walk(&mut |fill| {
                if let FillValue::Select { value, keys, .. } = &fill.value
                    && let Some(question) = value.question()
                {
                    found.extend(keys.iter().map(|key| (question, key)));
                }
            });
        }
        found
    }

    /// Each value that is written out, with the property that it is compared with, given to or picked by.
    pub fn literals(&self) -> Vec<(RefId, &Value)> {
        let mut literals = Vec::new();
        self.sides(&mut |access, operand| literals.extend(access.property.zip(operand.literal())));
        for outermost in self.fills.iter().chain(self.fills_of_cue_lines()) {
            outermost.walk(&mut |fill| {
                if let FillValue::Select { value, keys, .. } = &fill.value
                    && let Some(property) = value.property().and_then(|access| access.property)
                {
                    literals.extend(keys.iter().map(|key| (property, key)));
                }
            });
        }
        literals
    }

    /// Calls `visit` with each name that a v1 runtime reads as a subject or a place.
    pub fn subjects_and_places(&self, visit: &mut impl FnMut(RefId)) {
        let mut both = |subject: RefId, other: Option<RefId>| {
            visit(subject);
            if let Some(other) = other {
                visit(other);
            }
        };
        for condition in &self.conditions {
            if let Some((access, operand)) = condition.test.sides() {
                both(access.subject, operand.reference());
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
