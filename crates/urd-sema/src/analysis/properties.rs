//! Properties whose reads and writes do not add up.

use std::cell::LazyCell;

use rustc_hash::{FxHashMap, FxHashSet};
use urd_db::{Code, Db, SourceFile, World};

use super::summary::{KeySummary, property_summary};
use crate::{
    OrderedMap,
    ast::{CompareOp, WriteOp},
    facts::{Constant, PropertyKey, Usage},
    finding::{Anchor, Finding, Spot},
    import::import_graph,
    spelling::Speller,
    types::Number,
};

/// A line about a select variable is judged once for each type, so its warnings can multiply.
const MAX_FINDINGS: usize = 50_000;

#[salsa::tracked]
pub(crate) fn property_findings(db: &dyn Db, world: World) -> Vec<Finding> {
    let mut keys = OrderedMap::<&PropertyKey, Vec<_>>::default();
    let mut population = FxHashMap::<&str, usize>::default();
    let mut unclear = FxHashSet::default();
    for file in import_graph(db, world).linked() {
        let summary = property_summary(db, world, file);
        unclear.extend(&summary.unclear);
        summary.keys.iter().for_each(|(key, part)| keys.entry(key).or_default().push((file, part)));
        summary
            .population
            .iter()
            .for_each(|(ty, count)| *population.entry(ty).or_default() += count);
    }
    // A line with an error may be the very read or write whose absence would be reported.
    let speller = LazyCell::new(|| Speller::new(keys.keys().map(|key| key.property.clone())));
    let in_doubt: FxHashSet<_> = unclear.iter().filter_map(|name| speller.nearest(name)).collect();
    let mut findings = Vec::new();
    for (&key, parts) in keys.iter().filter(|(key, _)| !in_doubt.contains(key.property.as_str())) {
        let key =
            Key { key, parts, population: population.get(key.ty.as_str()).copied().unwrap_or(0) };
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

/// All that the world does with one property.
struct Key<'a> {
    key: &'a PropertyKey,
    /// In link order.
    parts: &'a [(SourceFile, &'a KeySummary)],
    /// How many entities have the property.
    population: usize,
}

type Use<'a, Op> = (SourceFile, usize, &'a Usage<Op>);

impl<'a> Key<'a> {
    fn uses<Op: 'a>(
        &self,
        of: fn(&KeySummary) -> &[Usage<Op>],
    ) -> impl Iterator<Item = Use<'a, Op>> + Clone {
        self.parts.iter().flat_map(move |&(file, part)| {
            of(part).iter().enumerate().map(move |(at, usage)| (file, at, usage))
        })
    }

    fn reads(&self) -> impl Iterator<Item = Use<'a, CompareOp>> + Clone {
        self.uses(|part| &part.reads)
    }

    fn writes(&self) -> impl Iterator<Item = Use<'a, WriteOp>> + Clone {
        self.uses(|part| &part.writes)
    }

    fn read_at(&self, (file, at, _): Use<'_, CompareOp>) -> Anchor {
        Spot::Read(self.key.clone(), at).in_file(file)
    }

    fn write_at(&self, (file, at, _): Use<'_, WriteOp>) -> Anchor {
        Spot::Write(self.key.clone(), at).in_file(file)
    }

    /// Each entity's override, or else the default. A `None` has an error.
    fn initial(&self) -> impl Iterator<Item = Option<&'a Constant>> {
        let default = self.default().filter(|_| self.uses_default());
        self.parts.iter().flat_map(|(_, part)| &part.overrides).chain(default).map(Option::as_ref)
    }

    fn default(&self) -> Option<&'a Option<Constant>> {
        self.parts.iter().find_map(|(_, part)| part.default.as_ref())
    }

    fn uses_default(&self) -> bool {
        self.parts.iter().map(|(_, part)| part.overrides.len()).sum::<usize>() < self.population
    }

    fn never_written(&self) -> Option<Finding> {
        if self.writes().next().is_some() {
            return None;
        }
        let mut reads = self.reads().filter(is_sound).map(|read| self.read_at(read));
        let message = format!("'{}' is tested, but no effect ever changes it.", self.key);
        let finding = Finding::new(Code::NeverWritten, reads.next()?, message)
            .related_many(reads, "also tested here");
        Some(finding.help(
            "Each entity keeps the value that it starts with. If that is not meant, add an effect.",
        ))
    }

    fn never_read(&self) -> Option<Finding> {
        if self.reads().next().is_some() {
            return None;
        }
        let mut writes = self.writes().filter(is_sound).map(|write| self.write_at(write));
        let message = format!("'{}' is changed, but no condition ever tests it.", self.key);
        let finding = Finding::new(Code::NeverRead, writes.next()?, message)
            .related_many(writes, "also changed here");
        Some(finding.help(
            "The change makes no difference to the story. If only the game reads it, allow URD602.",
        ))
    }

    fn untested_variants(&self, out: &mut Vec<Finding>) {
        let parts = || self.parts.iter().map(|(_, part)| part);
        // A read with an error might have been meant to name any value.
        let Some(tested) = parts().map(|part| part.tested.as_ref()).collect::<Option<Vec<_>>>()
        else {
            return;
        };
        let tested: FxHashSet<_> = tested.into_iter().flatten().collect();
        if tested.is_empty()
            || parts().flat_map(|part| &part.assigned).all(|it| tested.contains(it))
        {
            return;
        }
        for write @ (.., usage) in self.writes() {
            let Some(variant) = usage.variant().filter(|it| !tested.contains(it)) else { continue };
            let message = format!(
                "'{}' is set to '{variant}', but no condition tests for that value.",
                self.key
            );
            out.push(Finding::new(Code::UntestedVariant, self.write_at(write), message));
        }
    }

    fn unreachable_thresholds(&self, out: &mut Vec<Finding>) {
        let mut thresholds =
            self.reads().filter(|read| read.2.op.is_ordering() && is_sound(read)).peekable();
        if thresholds.peek().is_none() || self.writes().any(|(.., write)| write.op != WriteOp::Set)
        {
            return;
        }
        let assigned = self.writes().map(|(.., write)| write.value.as_ref());
        let Some(values) = Values::of(self.initial().chain(assigned)) else { return };
        for read in thresholds.filter(|(.., read)| !values.satisfy(read)) {
            let message = format!(
                "This is never true: no value that '{}' starts with or is set to passes it.",
                self.key
            );
            let finding = Finding::new(Code::UnreachableThreshold, self.read_at(read), message);
            out.push(match values.extent {
                Some((low, high)) if low == high => finding.help(format!("It is always {low}.")),
                Some((low, high)) => finding.help(format!("Its values are from {low} to {high}.")),
                None => finding.help("It is never given a value."),
            });
        }
    }

    fn circular(&self) -> Option<Finding> {
        let first = self.writes().next()?;
        let guards = self.reads().filter(|(.., read)| read.guarded);
        if !self.writes().all(|write| write.2.guarded && is_sound(&write))
            || !guards.clone().all(|read| is_sound(&read))
        {
            return None;
        }
        let values = Values::of(self.initial())?;
        // An entity with no value at all differs from every value.
        let starts_unset = self.uses_default() && self.default().is_none();
        if guards
            .clone()
            .any(|(.., read)| values.satisfy(read) || (starts_unset && read.op == CompareOp::Ne))
        {
            return None;
        }
        let message = format!(
            "'{}' can never change: each effect that changes it needs a value that it does not start with.",
            self.key
        );
        let finding = Finding::new(Code::CircularWrite, self.write_at(first), message);
        let finding =
            finding.related_many(guards.map(|read| self.read_at(read)), "not true at the start");
        Some(
            finding.help(
                "Give it another first value, or change it somewhere without that condition.",
            ),
        )
    }
}

fn is_sound<Op>((.., usage): &Use<'_, Op>) -> bool {
    usage.value.is_some()
}

/// A set of values that answers each comparison in constant time.
struct Values<'a> {
    all: FxHashSet<&'a Constant>,
    /// The lowest and highest number.
    extent: Option<(Number, Number)>,
}

impl<'a> Values<'a> {
    /// Nothing if one of them has an error.
    fn of(values: impl Iterator<Item = Option<&'a Constant>>) -> Option<Self> {
        let all: FxHashSet<_> = values.collect::<Option<_>>()?;
        let numbers = all.iter().filter_map(|value| value.number());
        let lowest = numbers.clone().min_by(|a, b| a.compare(*b));
        Some(Self { extent: lowest.zip(numbers.max_by(|a, b| a.compare(*b))), all })
    }

    fn satisfy(&self, read: &Usage<CompareOp>) -> bool {
        let Some(value) = &read.value else { return true };
        let ordered = |test: fn(Number, Number, Number) -> bool| {
            value.number().zip(self.extent).is_some_and(|(it, (low, high))| test(low, high, it))
        };
        match read.op {
            CompareOp::Eq => self.all.contains(value),
            CompareOp::Ne => self.all.len() > usize::from(self.all.contains(value)),
            CompareOp::Lt => ordered(|low, _, it| low.compare(it).is_lt()),
            CompareOp::Le => ordered(|low, _, it| low.compare(it).is_le()),
            CompareOp::Gt => ordered(|_, high, it| high.compare(it).is_gt()),
            CompareOp::Ge => ordered(|_, high, it| high.compare(it).is_ge()),
        }
    }
}
