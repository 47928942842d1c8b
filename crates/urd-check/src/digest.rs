//! Sums up what a piece, a file or a world does with each property.
//!
//! A digest has each distinct use once, and no positions. A second `> @door.locked = true` therefore
//! leaves it equal, and no check of the whole world runs again.

use std::{collections::hash_map::Entry, hash::Hash};

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;
use urd_link::{LinkedBlock, LinkedPiece, Target};
use urd_model::{BlockKind, PropertyType, RefId, Role, Value};
use urd_schema::{CompareOp, WriteOp};

use crate::{
    check::Faults,
    touches::Touches,
    usage::{Constant, TypeProperty, Usage},
};

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct UsageDigest {
    pub(crate) keys: FxHashMap<TypeProperty, KeyDigest>,
    /// How many entities of each type are declared.
    pub(crate) population: FxHashMap<SmolStr, usize>,
    /// Names that may be meant as properties, in conditions and effects that are too wrong to tell.
    pub(crate) unclear: FxHashSet<SmolStr>,
}

/// A value that an entity starts with.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Initial {
    Valid(Constant),
    HasError,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct KeyDigest {
    pub(crate) reads: FxHashSet<Usage<CompareOp>>,
    pub(crate) writes: FxHashSet<Usage<WriteOp>>,
    /// Some line uses its value in another way than to test it.
    pub(crate) is_taken: bool,
    /// Some `? else` follows a test of it, and so stands for each value that is not tested.
    pub(crate) has_else: bool,
    pub(crate) is_hosted: bool,
    /// The declared default, or else the first value of its type, if that has one.
    pub(crate) default: Option<Initial>,
    pub(crate) overrides: FxHashSet<Initial>,
    pub(crate) override_count: usize,
}

/// How much a digest tells of values. A world has few truth values and enum values, but may have thousands of
/// numbers and texts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Grain {
    /// All numbers, texts and lists are one [`Constant::Other`].
    Rough,
    Exact,
}

impl Grain {
    #[inline]
    fn constant(self, ty: &PropertyType, value: &Value) -> Constant {
        match self {
            Self::Rough => Constant::rough(ty, value),
            Self::Exact => Constant::new(Some(ty), value),
        }
    }

    fn coarsen(self, constant: Constant) -> Constant {
        match (self, &constant) {
            (Self::Exact, _) | (_, Constant::Bool(_) | Constant::Variant(_)) => constant,
            (Self::Rough, _) => Constant::Other,
        }
    }

    fn initial(self, ty: &PropertyType, value: &Value, faults: &Faults) -> Initial {
        if faults.is_valid(value) {
            Initial::Valid(self.constant(ty, value))
        } else {
            Initial::HasError
        }
    }
}

impl UsageDigest {
    pub(crate) fn of(piece: LinkedPiece<'_>, faults: &Faults, grain: Grain) -> Self {
        let mut digest = Self::default();
        digest.add_touches(&Touches::of(piece, faults), grain);
        for block in piece.blocks() {
            if block.kind == BlockKind::Frontmatter {
                digest.add_defaults(&block, faults, grain);
                digest.add_entities(&block, faults, grain);
            } else {
                digest.add_unclear(&block);
            }
        }
        digest
    }

    fn entry(&mut self, ty: &SmolStr, property: &SmolStr) -> &mut KeyDigest {
        self.keys.entry(TypeProperty { ty: ty.clone(), property: property.clone() }).or_default()
    }

    fn add_touches(
        &mut self,
        Touches { properties, reads, writes, takes, with_else, .. }: &Touches<'_>,
        grain: Grain,
    ) {
        let mut digests: Vec<_> = properties.iter().map(|_| KeyDigest::default()).collect();
        for read in reads {
            let usage = read.usage(|value| grain.constant(properties[read.property].ty, value));
            add_new(&mut digests[read.property].reads, usage);
        }
        for write in writes {
            let usage = write.usage(|value| grain.constant(properties[write.property].ty, value));
            add_new(&mut digests[write.property].writes, usage);
        }
        for take in takes {
            digests[take.property].is_taken = true;
        }
        for &property in with_else {
            digests[property].has_else = true;
        }
        self.keys.reserve(properties.len());
        for (property, digest) in properties.iter().zip(digests) {
            match self.keys.entry(property.key()) {
                Entry::Vacant(new) => _ = new.insert(digest),
                // The type is declared twice.
                Entry::Occupied(known) => known.into_mut().join(&digest),
            }
        }
    }

    fn add_defaults(&mut self, block: &LinkedBlock<'_>, faults: &Faults, grain: Grain) {
        for def in block.live_variables() {
            self.population.insert(def.ty.name.clone(), 1);
        }
        for def in block.live_types().chain(block.live_variables()) {
            for ((name, property), declared) in def.ty.properties.iter().zip(&def.properties) {
                let entry = self.entry(&def.ty.name, name);
                entry.is_hosted = def.ty.is_hosted();
                entry.is_taken |= def.ty.joins_lines;
                entry.default = match &declared.default {
                    Some(default) => Some(grain.initial(&property.ty, default, faults)),
                    None => Constant::first(&property.ty)
                        .map(|first| Initial::Valid(grain.coarsen(first))),
                };
            }
        }
    }

    fn add_entities(&mut self, block: &LinkedBlock<'_>, faults: &Faults, grain: Grain) {
        for entity in block.live_entities() {
            *self.population.entry(entity.type_name.clone()).or_default() += 1;
            for given in &entity.overrides {
                let (Some(id), Some(value)) = (given.access.property, given.operand.literal())
                else {
                    continue;
                };
                for (ty, property) in block.properties(id) {
                    let entry = self.entry(&ty.name, block.name(id));
                    entry.overrides.insert(grain.initial(&property.ty, value, faults));
                    entry.override_count += 1;
                }
            }
        }
    }

    fn add_unclear(&mut self, block: &LinkedBlock<'_>) {
        for id in RefId::all(block) {
            if matches!((block.target(id), block[id].role), (Target::Unresolved, Role::Property(_)))
            {
                self.unclear.insert(block.name(id).clone());
            }
        }
        self.unclear.extend(block.unparsed.iter().cloned());
    }

    pub(crate) fn joined<'a>(parts: impl Iterator<Item = &'a Self>) -> Self {
        let mut all = Self::default();
        for part in parts {
            add_all(&mut all.unclear, &part.unclear);
            for (ty, count) in &part.population {
                *all.population.entry(ty.clone()).or_default() += count;
            }
            for (key, digest) in &part.keys {
                all.keys.entry(key.clone()).or_default().join(digest);
            }
        }
        all
    }
}

impl KeyDigest {
    fn join(&mut self, other: &Self) {
        add_all(&mut self.reads, &other.reads);
        add_all(&mut self.writes, &other.writes);
        add_all(&mut self.overrides, &other.overrides);
        self.override_count += other.override_count;
        self.is_taken |= other.is_taken;
        self.has_else |= other.has_else;
        self.is_hosted |= other.is_hosted;
        self.default = self.default.take().or_else(|| other.default.clone());
    }
}

/// Unlike `extend`, this reserves no memory for the items that are there already, which most are.
fn add_all<T: Clone + Eq + Hash>(all: &mut FxHashSet<T>, part: &FxHashSet<T>) {
    for item in part {
        add_new(all, item.clone());
    }
}

/// Most sets have a few members, and to compare with each is quicker than to hash.
#[inline]
fn add_new<T: Eq + Hash>(all: &mut FxHashSet<T>, item: T) {
    const FEW: usize = 7;
    if all.len() > FEW || !all.iter().any(|known| *known == item) {
        all.insert(item);
    }
}
