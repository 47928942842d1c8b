//! What one file knows of each property, without positions.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;
use urd_db::{Db, SourceFile, World};

use crate::{
    OrderedMap,
    ast::{BlockId, BlockKind, CompareOp, Operand, RefId, Role, Value, WriteOp},
    check::check_file,
    facts::{Constant, PropertyKey, Usage, file_facts},
    link::{Target, linked_file},
    types::PropertyType,
};

#[derive(Debug, Default, PartialEq, Eq)]
pub struct PropertySummary {
    pub keys: OrderedMap<PropertyKey, KeySummary>,
    /// How many entities of each type the file declares.
    pub(super) population: OrderedMap<SmolStr, usize>,
    /// Names that may be meant as properties, in conditions and effects that are too wrong to tell.
    pub(super) unclear: Vec<SmolStr>,
}

/// A value of `None` has an error.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct KeySummary {
    /// These two have the order of [`Accesses`](crate::facts::Accesses).
    pub reads: Vec<Usage<CompareOp>>,
    pub writes: Vec<Usage<WriteOp>>,
    pub(super) default: Option<Option<Constant>>,
    pub(super) overrides: Vec<Option<Constant>>,
    /// The enum values in `reads`, so that a merge need not go through them. Nothing if a read
    /// does more than test for one.
    pub(super) tested: Option<FxHashSet<SmolStr>>,
    /// The enum values in `writes`.
    pub(super) assigned: FxHashSet<SmolStr>,
}

#[salsa::tracked]
pub fn property_summary(db: &dyn Db, world: World, file: SourceFile) -> PropertySummary {
    let (linked, checked) = (linked_file(db, world, file), check_file(db, world, file));
    let constant = |ty: &PropertyType, value: &Value| {
        (!checked.has_error_in(value.range)).then(|| Constant::new(Some(ty), value))
    };
    let key = |ty: &SmolStr, property: &SmolStr| PropertyKey {
        ty: ty.clone(),
        property: property.clone(),
    };
    let mut summary = PropertySummary::default();

    for def in linked.live_types() {
        for ((name, property), declared) in def.ty.properties.iter().zip(&def.properties) {
            if let Some(default) = &declared.default {
                summary.keys.entry(key(&def.ty.name, name)).or_default().default =
                    Some(constant(&property.ty, default));
            }
        }
    }
    let front = linked.block(BlockId::FRONTMATTER);
    for entity in linked.live_entities() {
        *summary.population.entry(entity.type_name.clone()).or_default() += 1;
        for it in &entity.overrides {
            let (Some(id), Operand::Value(value)) = (it.access.property, &it.operand) else {
                continue;
            };
            for (ty, property) in front.properties(id) {
                summary
                    .keys
                    .entry(key(&ty.name, front.name(id)))
                    .or_default()
                    .overrides
                    .push(constant(&property.ty, value));
            }
        }
    }
    for (key, accesses) in file_facts(db, world, file).properties.iter() {
        let entry = summary.keys.entry(key.clone()).or_default();
        entry.reads = accesses.reads.iter().map(|read| read.usage.clone()).collect();
        entry.writes = accesses.writes.iter().map(|write| write.usage.clone()).collect();
    }
    for entry in summary.keys.values_mut() {
        let tested = entry.reads.iter().map(|it| it.variant().filter(|_| it.op == CompareOp::Eq));
        entry.tested = tested.collect::<Option<FxHashSet<_>>>().map(owned);
        entry.assigned = owned(entry.writes.iter().filter_map(Usage::variant).collect());
    }
    for block in linked.blocks().filter(|block| block.kind != BlockKind::Frontmatter) {
        summary.unclear.extend(block.unparsed.iter().cloned());
        if !checked.diagnostics.is_empty() {
            let unresolved = RefId::all(&block).filter(|&id| {
                matches!(block[id].role, Role::Property(_))
                    && block.target(id) == Target::Unresolved
            });
            summary.unclear.extend(unresolved.map(|id| block.name(id).clone()));
        }
    }
    summary
}

fn owned(names: FxHashSet<&SmolStr>) -> FxHashSet<SmolStr> {
    names.into_iter().cloned().collect()
}
