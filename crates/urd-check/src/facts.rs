//! What one piece does with declared properties, and where it jumps.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use smol_str::SmolStr;
use urd_db::{Db, Piece, WorldId};
use urd_link::{JumpTo, LinkedBlock, linked_piece};
use urd_model::{
    BlockId, Body, ChoiceId, ConditionId, EffectId, ExitId, Loc, OrderedMap, Property,
    PropertyType, Read, RefId, Requirement, RuleId, Step, Value, ValueKind, Write,
};
use urd_schema::{CompareOp, Number, WriteOp};

use crate::check::{Checked, check_piece};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TypeProperty {
    pub ty: SmolStr,
    pub property: SmolStr,
}

impl std::fmt::Display for TypeProperty {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}.{}", self.ty, self.property)
    }
}

#[derive(Debug, Default)]
pub struct Facts {
    pub properties: OrderedMap<TypeProperty, Accesses>,
    pub jumps: Vec<JumpFact>,
}

/// Both in source order.
#[derive(Debug, Default)]
pub struct Accesses {
    pub reads: Vec<ReadFact>,
    pub writes: Vec<WriteFact>,
}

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
pub struct ReadFact {
    pub site: LineSite,
    pub condition: ConditionId,
    pub loc: Loc,
    pub usage: Usage<CompareOp>,
}

#[derive(Debug)]
pub struct WriteFact {
    pub site: LineSite,
    pub effect: EffectId,
    pub loc: Loc,
    pub usage: Usage<WriteOp>,
}

/// All that analysis needs of a read or write.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Usage<Op> {
    pub op: Op,
    /// Nothing if the line has an error.
    pub(crate) value: Option<Constant>,
    /// A read that guards a write of its own key, or a write so guarded.
    pub(crate) guarded: bool,
}

impl<Op> Usage<Op> {
    pub(crate) fn variant(&self) -> Option<&SmolStr> {
        if let Some(Constant::Variant(variant)) = &self.value { Some(variant) } else { None }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Constant {
    Bool(bool),
    Number(Number),
    Variant(SmolStr),
    /// Also an entity's name.
    Text(SmolStr),
    List(Box<[Constant]>),
    /// In a rough digest: any number, text or list.
    Other,
}

impl Constant {
    pub(crate) fn new(ty: Option<&PropertyType>, value: &Value) -> Self {
        match (ty.and_then(|ty| ty.variant(&value.text)), &value.kind) {
            (Some(variant), _) => Self::Variant(variant.clone()),
            (_, ValueKind::Bool(value)) => Self::Bool(*value),
            (_, ValueKind::Number(number)) => Self::Number(number.canonical()),
            (_, ValueKind::List(items)) => Self::List(
                items
                    .iter()
                    .map(|item| Self::new(ty.and_then(PropertyType::element), item))
                    .collect(),
            ),
            _ => Self::Text(value.text.clone()),
        }
    }

    pub(crate) fn roughly(&self) -> Self {
        if matches!(self, Self::Bool(_) | Self::Variant(_)) { self.clone() } else { Self::Other }
    }

    pub(crate) fn number(&self) -> Option<Number> {
        if let Self::Number(number) = *self { Some(number) } else { None }
    }
}

#[derive(Debug)]
pub struct JumpFact {
    pub site: LineSite,
    pub name: RefId,
    pub to: JumpTo,
    pub loc: Loc,
}

#[salsa::tracked(no_eq)]
pub fn piece_facts(db: &dyn Db, world: WorldId, piece: Piece) -> Facts {
    let mut facts = gather(db, world, piece);
    for accesses in facts.properties.values_mut() {
        accesses.reads.sort_by_key(|read| (read.site.block.index(), read.condition));
        accesses.writes.sort_by_key(|write| (write.site.block.index(), write.effect));
    }
    facts.jumps.sort_by_key(|jump| (jump.site.block.index(), jump.name));
    facts
}

/// In no order. A build needs only a digest of these, so it does not keep them.
pub(crate) fn gather(db: &dyn Db, world: WorldId, piece: Piece) -> Facts {
    let mut blocks = linked_piece(db, world, piece).blocks().peekable();
    let Some(&block) = blocks.peek() else { return Facts::default() };
    let mut walk = FactWalk {
        block,
        checked: check_piece(db, world, piece),
        facts: Facts::default(),
        keys: FxHashMap::default(),
        reads_of: Vec::new(),
        guards: Vec::new(),
        open: Vec::new(),
    };
    blocks.for_each(|block| walk.block(block));
    walk.facts
}

/// The index of a key in [`Facts::properties`], and of a read among those of the key.
type ReadAt = (usize, usize);

struct FactWalk<'db> {
    block: LinkedBlock<'db>,
    checked: &'db Checked,
    facts: Facts,
    /// By the address of the declaration, which is quicker to hash than two names.
    keys: FxHashMap<*const Property, usize>,
    /// For each condition of the block that has been met. One can be in several gates.
    reads_of: Vec<Option<SmallVec<[ReadAt; 1]>>>,
    /// For each key, its reads that must hold for the current line to be reached.
    guards: Vec<Vec<usize>>,
    /// The keys of those reads, in the order in which they came to hold.
    open: Vec<usize>,
}

impl<'db> FactWalk<'db> {
    fn block(&mut self, linked: LinkedBlock<'db>) {
        let block = linked.block;
        self.block = linked;
        self.reads_of.clear();
        self.reads_of.resize(block.conditions.len(), None);
        if linked.is_live() {
            self.guarded(SiteOwner::Body, block.body.gate.iter().copied(), |walk| {
                walk.body(SiteOwner::Body, &block.body, &block.exhausted)
            });
        }
        for id in ExitId::all(block).filter(|_| linked.has_live_location()) {
            let effects = |walk: &mut Self| {
                block[id].effects.iter().for_each(|&it| walk.write(SiteOwner::Exit(id), it))
            };
            self.guarded(SiteOwner::Exit(id), block[id].gate.iter().copied(), effects);
        }
        for id in RuleId::all(block).filter(|&id| linked.is_live_rule(&block[id])) {
            let rule = &block[id];
            let conditions =
                rule.conditions.iter().chain(rule.select.iter().flat_map(|select| &select.filters));
            let effects = |walk: &mut Self| {
                rule.effects.iter().for_each(|&it| walk.write(SiteOwner::Rule(id), it))
            };
            self.guarded(SiteOwner::Rule(id), conditions.copied().map(Requirement::One), effects);
        }
    }

    fn body(&mut self, part: SiteOwner, body: &'db Body, exhausted: &'db [Step]) {
        self.steps(part, &body.steps);
        self.steps(part, exhausted);
        for &id in &body.choices {
            let (part, choice) = (SiteOwner::Choice(id), &self.block.block[id]);
            self.guarded(part, choice.gate().copied(), |walk| walk.body(part, &choice.body, &[]));
        }
    }

    fn steps(&mut self, part: SiteOwner, steps: &'db [Step]) {
        for step in steps {
            match *step {
                Step::Effect(effect) => self.write(part, effect),
                Step::Decision(_) => {
                    for branch in step.branches() {
                        self.guarded(part, branch.gate.iter().copied(), |walk| {
                            walk.steps(part, &branch.steps)
                        });
                    }
                }
                Step::Jump { name, loc } => {
                    let site = LineSite { block: self.block.id(), part };
                    let jump = self.block.jump(name).map(|to| JumpFact { site, name, to, loc });
                    self.facts.jumps.extend(jump);
                }
                Step::Text(_) | Step::Blocked(_) | Step::Damaged => {}
            }
        }
    }

    /// Records the reads of `gate`, and lets them guard whatever `inside` writes.
    fn guarded(
        &mut self,
        part: SiteOwner,
        gate: impl Iterator<Item = Requirement>,
        inside: impl FnOnce(&mut Self),
    ) {
        let outer = self.open.len();
        for requirement in gate {
            requirement.conditions().for_each(|condition| self.read(part, condition));
            let reads = |condition: ConditionId| {
                self.reads_of[condition.index()].as_deref().unwrap_or_default()
            };
            // `? any:` guards a key only if there is no way through it without reading that key.
            let first_key = |condition| reads(condition).first().map(|&(key, _)| key);
            if requirement
                .conditions()
                .all(|condition| first_key(condition) == first_key(requirement.first()))
            {
                for &(key, read) in requirement.conditions().flat_map(reads) {
                    self.guards[key].push(read);
                    self.open.push(key);
                }
            }
        }
        inside(self);
        self.open.drain(outer..).for_each(|key| _ = self.guards[key].pop());
    }

    fn read(&mut self, part: SiteOwner, id: ConditionId) {
        if self.reads_of[id.index()].is_some() {
            return;
        }
        let condition = &self.block.block[id];
        let (site, loc) = (LineSite { block: self.block.id(), part }, condition.loc);
        let mut recorded = SmallVec::new();
        condition.test.reads(&mut |read| match read {
            Read::Compared { property, op, value, .. } => {
                for (key, value) in self.accessed(property, value) {
                    let reads = &mut self.facts.properties[key].reads;
                    recorded.push((key, reads.len()));
                    reads.push(ReadFact {
                        site,
                        condition: id,
                        loc,
                        usage: Usage { op, value, guarded: false },
                    });
                }
            }
            Read::Container(_) | Read::Here | Read::Exhaustion(_) => {}
        });
        self.reads_of[id.index()] = Some(recorded);
    }

    fn write(&mut self, part: SiteOwner, id: EffectId) {
        self.block.block[id].change.writes(&mut |write| match write {
            Write::Property { property, op, value } => {
                self.write_property(part, id, property, op, value)
            }
            Write::Container { .. } | Write::Visibility(_) => {}
        });
    }

    fn write_property(
        &mut self,
        part: SiteOwner,
        id: EffectId,
        property: RefId,
        op: WriteOp,
        value: &Value,
    ) {
        let (site, loc) = (LineSite { block: self.block.id(), part }, self.block[id].loc);
        for (key, value) in self.accessed(property, value) {
            let Accesses { reads, writes } = &mut self.facts.properties[key];
            for &read in self.guards[key].iter().rev() {
                // Those outside a marked read were marked with it.
                if reads[read].usage.guarded {
                    break;
                }
                reads[read].usage.guarded = true;
            }
            let usage = Usage { op, value, guarded: !self.guards[key].is_empty() };
            writes.push(WriteFact { site, effect: id, loc, usage });
        }
    }

    /// Each key that a line touches, with `value` as that key sees it.
    fn accessed(&mut self, id: RefId, value: &Value) -> SmallVec<[(usize, Option<Constant>); 1]> {
        let (name, is_valid) = (self.block.name(id), self.checked.is_valid(value));
        let each = self.block.properties(id).map(|(ty, property)| {
            let key = *self.keys.entry(property).or_insert_with(|| {
                self.guards.push(Vec::new());
                let key = TypeProperty { ty: ty.name.clone(), property: name.clone() };
                let entry = self.facts.properties.entry(key);
                let index = entry.index();
                entry.or_default();
                index
            });
            (
                key,
                (is_valid && property.ty != PropertyType::Damaged)
                    .then(|| Constant::new(Some(&property.ty), value)),
            )
        });
        each.collect()
    }
}
