//! What a piece or a file does with each property, each distinct thing once.
//!
//! Most edits to a condition or effect do what another line does already, and leave this equal.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;
use urd_db::{Db, Piece, SourceFile, WorldId};
use urd_link::{Target, import_graph, linked_files, linked_piece};
use urd_model::{BlockKind, PropertyType, RefId, Role, Value};
use urd_schema::{CompareOp, WriteOp};

use crate::{
    check::check_piece,
    facts::{Accesses, Constant, TypeProperty, Usage, gather, piece_facts},
};

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct UsageDigest {
    pub(super) keys: FxHashMap<TypeProperty, KeyDigest>,
    /// How many entities of each type are declared.
    pub(super) population: FxHashMap<SmolStr, usize>,
    /// Names that may be meant as properties, in conditions and effects that are too wrong to tell.
    pub(super) unclear: FxHashSet<SmolStr>,
}

/// A value that an entity starts with.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Initial {
    Valid(Constant),
    HasError,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct KeyDigest {
    pub(super) reads: FxHashSet<Usage<CompareOp>>,
    pub(super) writes: FxHashSet<Usage<WriteOp>>,
    pub(super) default: Option<Initial>,
    pub(super) overrides: FxHashSet<Initial>,
    pub(super) override_count: usize,
}

#[salsa::tracked]
pub fn piece_digest(db: &dyn Db, world: WorldId, piece: Piece) -> UsageDigest {
    let (linked, checked) = (linked_piece(db, world, piece), check_piece(db, world, piece));
    let initial = |ty: &PropertyType, value: &Value| match checked.is_valid(value) {
        true => Initial::Valid(Constant::new(Some(ty), value)),
        false => Initial::HasError,
    };
    let key = |ty: &SmolStr, property: &SmolStr| TypeProperty {
        ty: ty.clone(),
        property: property.clone(),
    };
    let mut digest = UsageDigest::default();
    for (key, accesses) in gather(db, world, piece).properties.drain(..) {
        let entry = digest.keys.entry(key).or_default();
        entry.reads = distinct(accesses.reads.into_iter().map(|read| read.usage));
        entry.writes = distinct(accesses.writes.into_iter().map(|write| write.usage));
    }
    for block in linked.blocks() {
        for def in block.live_types() {
            for ((name, property), declared) in def.ty.properties.iter().zip(&def.properties) {
                if let Some(default) = &declared.default {
                    digest.keys.entry(key(&def.ty.name, name)).or_default().default =
                        Some(initial(&property.ty, default));
                }
            }
        }
        for entity in block.live_entities() {
            *digest.population.entry(entity.type_name.clone()).or_default() += 1;
            for it in &entity.overrides {
                let (Some(id), Some(value)) = (it.access.property, it.operand.literal()) else {
                    continue;
                };
                for (ty, property) in block.properties(id) {
                    let entry = digest.keys.entry(key(&ty.name, block.name(id))).or_default();
                    entry.overrides.insert(initial(&property.ty, value));
                    entry.override_count += 1;
                }
            }
        }
        if block.kind != BlockKind::Frontmatter {
            let is_unclear = |&id: &RefId| {
                block.target(id) == Target::Unresolved
                    && matches!(block[id].role, Role::Property(_))
            };
            let unresolved = RefId::all(&block).filter(is_unclear).map(|id| block.name(id));
            digest.unclear.extend(unresolved.chain(&block.unparsed).cloned());
        }
    }
    digest
}

/// Without room for the repeats, which are most.
fn distinct<T: Eq + std::hash::Hash>(items: impl Iterator<Item = T>) -> FxHashSet<T> {
    let mut set = FxHashSet::default();
    items.for_each(|item| _ = set.insert(item));
    set
}

/// A world has few truth values and enum values, but may have thousands of numbers and texts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Grain {
    /// The last two are all one [`Constant::Other`].
    Rough,
    Exact,
}

#[salsa::tracked]
fn rough_digest(db: &dyn Db, world: WorldId, piece: Piece) -> UsageDigest {
    fn usages<Op: Copy + Eq + std::hash::Hash>(
        exact: &FxHashSet<Usage<Op>>,
    ) -> FxHashSet<Usage<Op>> {
        distinct(
            exact.iter().map(|it| Usage { value: it.value.as_ref().map(Constant::roughly), ..*it }),
        )
    }
    let initial = |it: &Initial| {
        if let Initial::Valid(value) = it {
            Initial::Valid(value.roughly())
        } else {
            Initial::HasError
        }
    };
    let exact = piece_digest(db, world, piece);
    let keys = exact.keys.iter().map(|(key, it)| {
        let (default, overrides) =
            (it.default.as_ref().map(initial), distinct(it.overrides.iter().map(initial)));
        (
            key.clone(),
            KeyDigest {
                reads: usages(&it.reads),
                writes: usages(&it.writes),
                default,
                overrides,
                ..*it
            },
        )
    });
    UsageDigest {
        keys: keys.collect(),
        population: exact.population.clone(),
        unclear: exact.unclear.clone(),
    }
}

#[salsa::tracked]
fn file_digest(db: &dyn Db, world: WorldId, file: SourceFile, grain: Grain) -> UsageDigest {
    let digest = if grain == Grain::Rough { rough_digest } else { piece_digest };
    UsageDigest::join(file.readable_pieces(db).iter().map(|&piece| digest(db, world, piece)))
}

/// Files join the world's digest this many at a time, so that an edit joins only a few again.
const BATCH: usize = 16;

#[salsa::tracked]
fn batch_digest(db: &dyn Db, world: WorldId, batch: usize, grain: Grain) -> UsageDigest {
    let files = import_graph(db, world).linked().skip(batch * BATCH).take(BATCH);
    UsageDigest::join(files.map(|file| file_digest(db, world, file, grain)))
}

#[salsa::tracked]
pub(super) fn world_digest(db: &dyn Db, world: WorldId, grain: Grain) -> UsageDigest {
    let batches = 0..import_graph(db, world).files.len().div_ceil(BATCH);
    UsageDigest::join(batches.map(|batch| batch_digest(db, world, batch, grain)))
}

impl UsageDigest {
    fn join<'a>(parts: impl Iterator<Item = &'a Self>) -> Self {
        fn add<T: Clone + Eq + std::hash::Hash>(all: &mut FxHashSet<T>, part: &FxHashSet<T>) {
            for item in part {
                if !all.contains(item) {
                    all.insert(item.clone());
                }
            }
        }
        let mut all = Self::default();
        for part in parts {
            add(&mut all.unclear, &part.unclear);
            for (ty, count) in &part.population {
                *all.population.entry(ty.clone()).or_default() += count;
            }
            for (key, part) in &part.keys {
                let all = all.keys.entry(key.clone()).or_default();
                add(&mut all.reads, &part.reads);
                add(&mut all.writes, &part.writes);
                add(&mut all.overrides, &part.overrides);
                all.override_count += part.override_count;
                all.default = all.default.take().or_else(|| part.default.clone());
            }
        }
        all
    }
}

/// The reads and writes of a property, piece by piece in link order.
pub fn accesses<'db>(db: &'db dyn Db, world: WorldId, key: &TypeProperty) -> Vec<&'db Accesses> {
    let files = linked_files(db, world)
        .filter(|&file| file_digest(db, world, file, Grain::Rough).keys.contains_key(key));
    let pieces = files
        .flat_map(|file| file.readable_pieces(db))
        .filter(|&&it| rough_digest(db, world, it).keys.contains_key(key));
    pieces.filter_map(|&piece| piece_facts(db, world, piece).properties.get(key)).collect()
}
