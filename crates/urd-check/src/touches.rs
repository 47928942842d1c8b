//! Finds each line of a piece that reads or writes a declared property, or jumps.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use urd_link::{JumpTo, LinkedBlock, LinkedPiece, Target};
use urd_model::{
    BlockId, Body, Change, ChoiceId, ConditionId, EffectId, ExitId, Fill, Gate, Loc, Property,
    PropertyType, Read, RefId, Requirement, RuleId, Step, Test, TextLine, Type, Value, Write,
};
use urd_schema::{CompareOp, WriteOp};

use crate::{
    check::Faults,
    usage::{Constant, TypeProperty, Usage},
};

/// The innermost thing with an ID that a line belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LineSite {
    pub block: BlockId,
    pub part: SiteOwner,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SiteOwner {
    Body,
    Choice(ChoiceId),
    Exit(ExitId),
    Rule(RuleId),
}

#[derive(Debug)]
pub struct JumpFact {
    pub site: LineSite,
    pub name: RefId,
    pub to: JumpTo,
    pub is_call: bool,
    pub loc: Loc,
}

/// The reads and writes of properties, in no order. It borrows from the model, so that a build which only sums it up
/// copies nothing.
#[derive(Default)]
pub(crate) struct Touches<'db> {
    pub(crate) properties: Vec<TouchedProperty<'db>>,
    pub(crate) reads: Vec<Touch<'db, ConditionId, CompareOp>>,
    pub(crate) writes: Vec<Touch<'db, EffectId, WriteOp>>,
    pub(crate) takes: Vec<Take>,
    /// The properties that are tested in a branch with a `? else`, which so stands for all their
    /// other values. Each is an index into `properties`.
    pub(crate) with_else: Vec<usize>,
    pub(crate) jumps: Vec<JumpFact>,
    /// Each use of a cue, with its name and the place of its line or span.
    pub(crate) cues: Vec<(LineSite, RefId, Loc)>,
}

/// A use of a property's value that is no test of it.
pub(crate) struct Take {
    /// An index into [`Touches::properties`].
    pub(crate) property: usize,
    pub(crate) site: LineSite,
    pub(crate) name: RefId,
}

pub(crate) struct TouchedProperty<'db> {
    owner: &'db Type,
    name: &'db SmolStr,
    pub(crate) ty: &'db PropertyType,
}

impl TouchedProperty<'_> {
    pub(crate) fn key(&self) -> TypeProperty {
        TypeProperty { ty: self.owner.name.clone(), property: self.name.clone() }
    }
}

pub(crate) struct Touch<'db, Id, Op> {
    /// An index into [`Touches::properties`].
    pub(crate) property: usize,
    pub(crate) site: LineSite,
    pub(crate) line: Id,
    /// The name of the property in that line.
    pub(crate) name: RefId,
    op: Op,
    /// This is `None` if the line has an error, or the value is not fixed.
    value: Option<&'db Value>,
    /// The value is worked out during play.
    is_computed: bool,
    /// See [`Usage::guarded`].
    guarded: bool,
}

impl<Id, Op: Copy> Touch<'_, Id, Op> {
    pub(crate) fn usage(&self, constant: impl FnOnce(&Value) -> Constant) -> Usage<Op> {
        Usage {
            op: self.op,
            value: self.value.map(constant),
            is_computed: self.is_computed,
            guarded: self.guarded,
        }
    }
}

impl<'db> Touches<'db> {
    pub(crate) fn of(piece: LinkedPiece<'db>, faults: &Faults) -> Self {
        let Some(block) = piece.blocks().next() else { return Self::default() };
        let mut touches = Self::default();
        touches.reads.reserve(piece.blocks().map(|block| block.conditions.len()).sum());
        touches.writes.reserve(piece.blocks().map(|block| block.effects.len()).sum());
        let mut walk = TouchWalk {
            block,
            faults,
            touches,
            indices: FxHashMap::default(),
            reads_of: Vec::new(),
            guards: Vec::new(),
            open: Vec::new(),
        };
        for block in piece.blocks() {
            walk.block(block);
        }
        walk.touches
    }
}

struct TouchWalk<'a, 'db> {
    block: LinkedBlock<'db>,
    faults: &'a Faults,
    touches: Touches<'db>,
    /// The index of each property, by the address of its declaration, which is quicker to hash than two names.
    indices: FxHashMap<*const Property, usize>,
    /// The reads of each condition of the block that has been seen. One can be in several gates.
    reads_of: Vec<Option<Range<usize>>>,
    /// For each property, those of its reads that must hold for the current line to be reached.
    guards: Vec<Vec<usize>>,
    /// The properties of those reads, in the order in which they came to hold.
    open: Vec<usize>,
}

impl<'db> TouchWalk<'_, 'db> {
    fn block(&mut self, linked: LinkedBlock<'db>) {
        let block = linked.block;
        self.block = linked;
        self.reads_of.clear();
        self.reads_of.resize(block.conditions.len(), None);
        if linked.is_live() {
            self.guarded(SiteOwner::Body, block.body.gate.iter().copied(), |walk| {
                walk.steps(SiteOwner::Body, &block.exhausted);
                walk.body(SiteOwner::Body, &block.body);
            });
        }
        for id in ExitId::all(block).filter(|_| linked.has_live_location()) {
            let owner = SiteOwner::Exit(id);
            let exit = &block[id];
            self.texts(owner, exit.blocked.iter().flat_map(TextLine::texts));
            self.guarded(owner, exit.gate.iter().copied(), |walk| {
                walk.effects(owner, &exit.effects)
            });
        }
        for id in RuleId::all(block).filter(|&id| linked.is_live_rule(&block[id])) {
            let owner = SiteOwner::Rule(id);
            let rule = &block[id];
            let filters = rule.select.iter().flat_map(|select| &select.filters);
            let gate = rule.conditions.iter().chain(filters).copied();
            self.guarded(owner, gate, |walk| walk.effects(owner, &rule.effects));
        }
    }

    fn site(&self, part: SiteOwner) -> LineSite {
        LineSite { block: self.block.id(), part }
    }

    fn body(&mut self, owner: SiteOwner, body: &'db Body) {
        self.steps(owner, &body.steps);
        for &id in &body.choices {
            let owner = SiteOwner::Choice(id);
            let choice = &self.block.block[id];
            self.texts(
                owner,
                choice.blocked.iter().flat_map(TextLine::texts).chain([choice.label]),
            );
            for earlier in &choice.unless {
                let chain = &self.block.block.chains[earlier.chain as usize];
                if earlier.count as usize == chain.len() {
                    self.note_else(owner, chain.iter());
                }
            }
            self.guarded(owner, choice.gate().copied(), |walk| walk.body(owner, &choice.body));
        }
    }

    fn steps(&mut self, owner: SiteOwner, steps: &'db [Step]) {
        for step in steps {
            match *step {
                Step::Effect(effect) => self.effects(owner, &[effect]),
                Step::Decision(ref decision) => {
                    if decision.otherwise.is_some() {
                        self.note_else(owner, decision.arms.iter().map(|arm| &arm.gate));
                    }
                    for branch in step.branches() {
                        self.guarded(owner, branch.gate.iter().copied(), |walk| {
                            walk.steps(owner, &branch.steps)
                        });
                    }
                }
                Step::Jump { name, loc } | Step::Call { name, loc } => {
                    if let Some(to) = self.block.jump(name) {
                        let is_call = !step.is_jump();
                        self.touches.jumps.push(JumpFact {
                            site: self.site(owner),
                            name,
                            to,
                            is_call,
                            loc,
                        });
                    }
                }
                Step::Text(ref line) | Step::Blocked(ref line) => self.texts(owner, line.texts()),
                Step::Return(_) | Step::Damaged => {}
            }
        }
    }

    /// Notes the properties that these gates test, which a `? else` follows.
    fn note_else(&mut self, owner: SiteOwner, gates: impl Iterator<Item = &'db Gate>) {
        for condition in gates.flatten().flat_map(|requirement| requirement.conditions()) {
            for read in self.reads(owner, condition) {
                self.touches.with_else.push(self.touches.reads[read].property);
            }
        }
    }

    /// Records the reads of `gate`, and lets them guard whatever `inside` writes.
    fn guarded(
        &mut self,
        owner: SiteOwner,
        gate: impl Iterator<Item = Requirement>,
        inside: impl FnOnce(&mut Self),
    ) {
        let outer = self.open.len();
        for requirement in gate {
            self.requirement(owner, requirement);
        }
        inside(self);
        for property in self.open.drain(outer..) {
            self.guards[property].pop();
        }
    }

    /// `? any:` guards a property only if there is no way through it without reading that property.
    fn requirement(&mut self, owner: SiteOwner, requirement: Requirement) {
        let block = self.block.block;
        let mut first_property = |condition| {
            let first = self.reads(owner, condition).next();
            first.map(|read| self.touches.reads[read].property)
        };
        let first = first_property(requirement.first());
        // Neither does an `or` in brackets, which is inside one condition.
        let is_compound = |test: &Test| {
            matches!(test, Test::Any(_) | Test::All(_))
                || matches!(test, Test::Not(inner) if !matches!(**inner, Test::Flag(_) | Test::Compare { .. }))
        };
        let mut is_guard = !requirement.conditions().any(|id| is_compound(&block[id].test));
        for condition in requirement.conditions().skip(1) {
            is_guard &= first_property(condition) == first;
        }
        for condition in requirement.conditions().filter(|_| is_guard) {
            for read in self.reads(owner, condition) {
                let property = self.touches.reads[read].property;
                self.guards[property].push(read);
                self.open.push(property);
            }
        }
    }

    /// The reads of a condition, as indices into the list of all. They are recorded when it is first met.
    fn reads(&mut self, owner: SiteOwner, id: ConditionId) -> Range<usize> {
        if let Some(known) = &self.reads_of[id.index()] {
            return known.clone();
        }
        let start = self.touches.reads.len();
        self.block.block[id].test.reads(&mut |read| self.read(owner, id, read));
        self.reads_of[id.index()].insert(start..self.touches.reads.len()).clone()
    }

    fn read(&mut self, owner: SiteOwner, line: ConditionId, read: Read<'db>) {
        match read {
            Read::Compared { property: name, op, value, .. } => {
                for declared in self.block.properties(name) {
                    let is_computed = value.is_none();
                    let (property, value) = self.touched(name, declared, value);
                    self.touches.reads.push(Touch {
                        property,
                        site: self.site(owner),
                        line,
                        name,
                        op,
                        value,
                        is_computed,
                        guarded: false,
                    });
                }
            }
            Read::Taken(name) => self.take(owner, name),
            Read::Container(_) | Read::Here | Read::Exhaustion(_) | Read::Visits(_) => {}
        }
    }

    #[inline]
    fn texts(&mut self, owner: SiteOwner, texts: impl Iterator<Item = Loc>) {
        let block = self.block.block;
        if block.fills.is_empty() {
            return;
        }
        for fill in texts.flat_map(|text| block.fills_of(text)) {
            self.fill(owner, fill);
        }
    }

    fn fill(&mut self, owner: SiteOwner, outermost: &Fill) {
        outermost.walk(&mut |fill| {
            fill.reads(&mut |read| {
                if let Read::Taken(name) = read {
                    self.take(owner, name)
                }
            });
            if let Some(cue) = fill.cue() {
                self.note_cue(owner, cue, fill.loc);
            }
        });
    }

    fn note_cue(&mut self, owner: SiteOwner, change: &Change, loc: Loc) {
        if let Change::Cue { cue, .. } = *change
            && self.block.target(cue) != Target::Unresolved
        {
            self.touches.cues.push((self.site(owner), cue, loc));
        }
    }

    fn take(&mut self, owner: SiteOwner, name: RefId) {
        for declared in self.block.properties(name) {
            let (property, _) = self.touched(name, declared, None);
            self.touches.takes.push(Take { property, site: self.site(owner), name });
        }
    }

    fn effects(&mut self, owner: SiteOwner, effects: &[EffectId]) {
        for &line in effects {
            let effect = &self.block.block[line];
            self.note_cue(owner, &effect.change, effect.loc);
            for fill in effect.change.lines().flat_map(|line| &line.part.fills) {
                self.fill(owner, fill);
            }
            effect.change.reads(&mut |read| {
                if let Read::Taken(name) = read {
                    self.take(owner, name)
                }
            });
            effect.change.writes(&mut |write| match write {
                Write::Property { property: name, op, value } => {
                    for declared in self.block.properties(name) {
                        let is_computed = value.is_none();
                        let (property, value) = self.touched(name, declared, value);
                        let guarded = self.mark_guards(property);
                        self.touches.writes.push(Touch {
                            property,
                            site: self.site(owner),
                            line,
                            name,
                            op,
                            value,
                            is_computed,
                            guarded,
                        });
                    }
                }
                Write::Container { .. } | Write::Visibility(_) => {}
            });
        }
    }

    /// Marks the reads that guard a write to the property. Returns whether it has any.
    fn mark_guards(&mut self, property: usize) -> bool {
        for &read in self.guards[property].iter().rev() {
            // Those outside a marked read were marked with it.
            if std::mem::replace(&mut self.touches.reads[read].guarded, true) {
                break;
            }
        }
        !self.guards[property].is_empty()
    }

    /// The index of the property, and the value unless its line has an error.
    fn touched(
        &mut self,
        id: RefId,
        (owner, declared): (&'db Type, &'db Property),
        value: Option<&'db Value>,
    ) -> (usize, Option<&'db Value>) {
        let index = *self.indices.entry(declared).or_insert_with(|| {
            self.guards.push(Vec::new());
            self.touches.properties.push(TouchedProperty {
                owner,
                name: self.block.name(id),
                ty: &declared.ty,
            });
            self.guards.len() - 1
        });
        let is_known = |value: &&Value| match declared.ty {
            PropertyType::Damaged => false,
            PropertyType::Ref(_) if value.varies() => false,
            _ => self.faults.is_valid(value),
        };
        (index, value.filter(is_known))
    }
}
