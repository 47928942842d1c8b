//! Warns of properties whose reads and writes do not add up, such as one that is tested and never changed.
//!
//! The world's digest says whether there is something to report. Only then are the lines looked for.

use std::cell::{LazyCell, OnceCell};

use rustc_hash::FxHashSet;
use urd_db::{Code, Db, WorldId};
use urd_link::{Anchor, Finding, Spot, linked_block};
use urd_model::{Loc, Speller};
use urd_schema::{CompareOp, Number, WriteOp};

use super::summary::{accesses, world_digest};
use crate::{
    digest::{Grain, Initial, KeyDigest},
    facts::{Accesses, LineSite, ReadFact, TypeProperty, Usage},
    usage::Constant,
};

/// A line about a select variable is judged once for each type, so its warnings can multiply.
const MAX_FINDINGS: usize = 50_000;

#[salsa::tracked]
pub fn property_findings(db: &dyn Db, world: WorldId) -> Vec<Finding> {
    let all = world_digest(db, world, Grain::Rough);
    let mut keys: Vec<_> = all.keys.iter().collect();
    keys.sort_unstable_by_key(|&(key, _)| key);
    // A line with an error may be the very read or write whose absence would be reported.
    let speller = LazyCell::new(|| Speller::new(keys.iter().map(|(key, _)| key.property.clone())));
    let in_doubt: FxHashSet<_> =
        all.unclear.iter().filter_map(|name| speller.nearest(name)).collect();

    let mut findings = Vec::new();
    for &(key, digest) in keys
        .iter()
        .filter(|(key, digest)| !digest.is_hosted && !in_doubt.contains(key.property.as_str()))
    {
        let uses_default =
            digest.override_count < all.population.get(&key.ty).copied().unwrap_or(0);
        let digest = if digest.needs_values() {
            &world_digest(db, world, Grain::Exact).keys[key]
        } else {
            digest
        };
        let key = PropertyUses { db, world, key, digest, uses_default, lines: OnceCell::new() };
        findings.extend(key.never_written().or_else(|| key.never_read()));
        key.untested_variants(&mut findings);
        key.unreachable_thresholds(&mut findings);
        findings.extend(key.circular());
        if findings.len() > MAX_FINDINGS {
            break;
        }
    }
    findings
}

impl KeyDigest {
    fn may_have_unreachable_thresholds(&self) -> bool {
        self.reads.iter().any(is_threshold)
            && self.writes.iter().all(|write| write.op == WriteOp::Set)
    }

    fn may_be_circular(&self) -> bool {
        !self.writes.is_empty() && self.writes.iter().all(|write| write.guarded && is_valid(write))
    }

    /// Whether a check needs the numbers and texts that a rough digest leaves out.
    fn needs_values(&self) -> bool {
        let is_rough = self.reads.iter().any(|read| read.value == Some(Constant::Other));
        is_rough && (self.may_have_unreachable_thresholds() || self.may_be_circular())
    }
}

/// All that the world does with one property.
struct PropertyUses<'a> {
    db: &'a dyn Db,
    world: WorldId,
    key: &'a TypeProperty,
    digest: &'a KeyDigest,
    /// Some entity has no override, and so starts with the default.
    uses_default: bool,
    /// The reads and writes. They are looked for only once the digest shows that there is something to report.
    lines: OnceCell<Vec<&'a Accesses>>,
}

impl<'a> PropertyUses<'a> {
    fn lines(&self) -> impl Iterator<Item = &'a Accesses> {
        self.lines.get_or_init(|| accesses(self.db, self.world, self.key)).iter().copied()
    }

    fn anchor(&self, site: LineSite, loc: Loc) -> Anchor {
        Spot::At(site.block.piece, loc).in_file(site.block.piece.file(self.db))
    }

    /// Where the property is read in a way that `test` holds for.
    fn reads(&self, test: impl Fn(&Usage<CompareOp>) -> bool) -> impl Iterator<Item = Anchor> {
        let lines = self.digest.reads.iter().any(&test).then(|| self.lines()).into_iter().flatten();
        lines
            .flat_map(|piece| &piece.reads)
            .filter(move |read| test(&read.usage))
            .map(|read| self.anchor(read.site, read.loc))
    }

    fn writes(
        &self,
        test: impl Fn(&Usage<WriteOp>) -> bool,
    ) -> impl Iterator<Item = (Anchor, &'a Usage<WriteOp>)> {
        let lines =
            self.digest.writes.iter().any(&test).then(|| self.lines()).into_iter().flatten();
        lines
            .flat_map(|piece| &piece.writes)
            .filter(move |write| test(&write.usage))
            .map(|write| (self.anchor(write.site, write.loc), &write.usage))
    }

    /// The values that entities start with. A `None` stands for one that has an error.
    fn initial(&self) -> impl Iterator<Item = Option<&'a Constant>> {
        let default = self.digest.default.as_ref().filter(|_| self.uses_default);
        self.digest
            .overrides
            .iter()
            .chain(default)
            .map(|initial| if let Initial::Valid(value) = initial { Some(value) } else { None })
    }

    fn never_written(&self) -> Option<Finding> {
        if !self.digest.writes.is_empty() {
            return None;
        }
        let mut reads = self.reads(is_valid);
        let message = format!("'{}' is tested, but no effect ever changes it.", self.key);
        let finding = Finding::new(Code::NeverWritten, reads.next()?, message)
            .related_many(reads, "also tested here");
        Some(finding.help(
            "Each entity keeps the value that it starts with. If that is not meant, add an effect. If the game's code sets it, give its type the trait 'hosted'.",
        ))
    }

    fn never_read(&self) -> Option<Finding> {
        if !self.digest.reads.is_empty() || self.digest.is_taken {
            return None;
        }
        let mut writes =
            self.writes(|write| is_valid(write) || write.is_computed).map(|(at, _)| at);
        let message = format!("'{}' is changed, but no condition ever tests it.", self.key);
        let finding = Finding::new(Code::NeverRead, writes.next()?, message)
            .related_many(writes, "also changed here");
        Some(finding.help(
            "The change makes no difference to the story. If only the game's code reads it, give its type the trait 'hosted'.",
        ))
    }

    /// Warns of each effect that sets an enum to a value for which no condition tests.
    fn untested_variants(&self, out: &mut Vec<Finding>) {
        if self.digest.reads.is_empty() || self.digest.is_taken || self.digest.has_else {
            return;
        }
        let mut tested = FxHashSet::default();
        for read in &self.digest.reads {
            match read.variant() {
                Some(variant) if read.op == CompareOp::Eq => tested.insert(variant),
                // A read that does more than test for one value might be meant for any.
                _ => return,
            };
        }
        for (at, usage) in
            self.writes(|write| write.variant().is_some_and(|variant| !tested.contains(variant)))
        {
            let variant = usage.variant().map_or("", |variant| variant);
            let message = format!(
                "'{}' is set to '{variant}', but no condition tests for that value.",
                self.key
            );
            out.push(Finding::new(Code::UntestedVariant, at, message));
        }
    }

    /// Warns of each `<` or `>` that no value of the property can pass.
    fn unreachable_thresholds(&self, out: &mut Vec<Finding>) {
        if !self.digest.may_have_unreachable_thresholds() {
            return;
        }
        let assigned = self.digest.writes.iter().map(|write| write.value.as_ref());
        let Some(values) = ConstantSet::of(self.initial().chain(assigned)) else { return };
        let never_passes = |read: &Usage<CompareOp>| is_threshold(read) && !values.satisfy(read);
        if !self.digest.reads.iter().any(never_passes) {
            return;
        }
        for read in self.lines().flat_map(|lines| &lines.reads) {
            if !never_passes(&read.usage) || self.reads_other_types(read) {
                continue;
            }
            let at = self.anchor(read.site, read.loc);
            let message = format!(
                "This is never true: no value that '{}' starts with or is set to passes it.",
                self.key
            );
            let finding = Finding::new(Code::UnreachableThreshold, at, message);
            out.push(match values.extent {
                Some((low, high)) if low == high => finding.help(format!("It is always {low}.")),
                Some((low, high)) => finding.help(format!("Its values are from {low} to {high}.")),
                None => finding.help("It is never given a value."),
            });
        }
    }

    /// A line about a select variable may hold for an entity of another type.
    fn reads_other_types(&self, read: &ReadFact) -> bool {
        let block = linked_block(self.db, self.world, read.site.block);
        let property = block[read.condition].test.sides().and_then(|(access, _)| access.property);
        property.is_some_and(|property| block.types(property).len() > 1)
    }

    /// Warns if each effect on the property is behind a test of it that fails at the start.
    fn circular(&self) -> Option<Finding> {
        let mut guards = self.digest.reads.iter().filter(|read| read.guarded);
        if !self.digest.may_be_circular() || !guards.clone().all(is_valid) {
            return None;
        }
        let values = ConstantSet::of(self.initial())?;
        // An entity with no value at all differs from every value.
        let starts_unset = self.uses_default && self.digest.default.is_none();
        if guards.any(|read| values.satisfy(read) || (starts_unset && read.op == CompareOp::Ne)) {
            return None;
        }
        let message = format!(
            "'{}' can never change: each effect that changes it needs a value that it does not start with.",
            self.key
        );
        let finding = Finding::new(Code::CircularWrite, self.writes(|_| true).next()?.0, message);
        let finding =
            finding.related_many(self.reads(|read| read.guarded), "not true at the start");
        Some(
            finding.help(
                "Give it another first value, or change it somewhere without that condition.",
            ),
        )
    }
}

fn is_threshold(read: &Usage<CompareOp>) -> bool {
    read.op.is_ordering() && is_valid(read)
}

fn is_valid<Op>(usage: &Usage<Op>) -> bool {
    usage.value.is_some()
}

/// A set of values that answers each comparison in constant time.
struct ConstantSet<'a> {
    all: FxHashSet<&'a Constant>,
    /// The lowest and highest number.
    extent: Option<(Number, Number)>,
}

impl<'a> ConstantSet<'a> {
    /// Returns `None` if one of them has an error.
    fn of(values: impl Iterator<Item = Option<&'a Constant>>) -> Option<Self> {
        let all: FxHashSet<_> = values.collect::<Option<_>>()?;
        let numbers = all.iter().filter_map(|value| value.number());
        let lowest = numbers.clone().min_by(|a, b| a.compare(*b));
        Some(Self { extent: lowest.zip(numbers.max_by(|a, b| a.compare(*b))), all })
    }

    /// Whether some value of the set passes the test.
    fn satisfy(&self, read: &Usage<CompareOp>) -> bool {
        let Some(value) = &read.value else { return true };
        match read.op {
            CompareOp::Eq => self.all.contains(value),
            CompareOp::Ne => self.all.len() > usize::from(self.all.contains(value)),
            op @ (CompareOp::Lt | CompareOp::Le | CompareOp::Gt | CompareOp::Ge) => {
                let Some((limit, (low, high))) = value.number().zip(self.extent) else {
                    return false;
                };
                op.accepts(low.compare(limit)) || op.accepts(high.compare(limit))
            }
        }
    }
}
