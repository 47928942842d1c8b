//! What one piece declares for its whole world.

use std::{hash::BuildHasher, sync::Arc};

use rustc_hash::FxBuildHasher;
use smol_str::SmolStr;

use crate::{
    blocks::{Block, BlockKind, RuleId, WorldField},
    namespace::{Namespace, PerNamespace},
    types::Type,
};

#[derive(Debug, PartialEq, Eq)]
pub struct Declared {
    pub id: SmolStr,
    /// The hash of `id`. With it, a table is put together without reading any name again.
    pub hash: u64,
    pub damaged: bool,
    /// The index of its block in the piece.
    pub block: u32,
    pub what: What,
}

#[derive(Debug, PartialEq, Eq)]
pub enum What {
    /// A type, a cue or a variable.
    Type(Arc<Type>),
    Entity {
        type_name: SmolStr,
    },
    Heading {
        title: SmolStr,
    },
    Rule(RuleId),
}

pub fn hash(id: &str) -> u64 {
    FxBuildHasher.hash_one(id)
}

/// The names, imports and world fields of one piece, each in source order.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Declarations {
    pub names: PerNamespace<Arc<Vec<Declared>>>,
    /// The paths as written.
    pub imports: Vec<SmolStr>,
    pub fields: Vec<(WorldField, SmolStr)>,
}

impl Declarations {
    pub(crate) fn of(blocks: &[Block]) -> Self {
        let mut out = Self::default();
        let mut names = PerNamespace::<Vec<_>>::default();
        for (index, block) in (0..).zip(blocks) {
            declared_by(block, &mut |namespace, id, damaged, what| {
                names[namespace].push(Declared {
                    id: id.clone(),
                    hash: hash(id),
                    damaged,
                    block: index,
                    what,
                });
            });
            if let Some(front) = &block.front {
                out.imports = front.imports.iter().map(|path| path.text.clone()).collect();
                out.fields = front
                    .fields
                    .iter()
                    .map(|(field, value)| (*field, value.text.clone()))
                    .collect();
            }
        }
        Self {
            names: PerNamespace::from_fn(|namespace| {
                Arc::new(std::mem::take(&mut names[namespace]))
            }),
            ..out
        }
    }
}

/// Calls `declare` with each name, whether its line has an error, and what it is.
fn declared_by(block: &Block, declare: &mut impl FnMut(Namespace, &SmolStr, bool, What)) {
    for def in block.type_defs() {
        declare(Namespace::Type, &def.name.text, def.ty.damaged, What::Type(def.ty.clone()));
    }
    for def in block.cue_defs() {
        declare(Namespace::Cue, &def.name.text, def.ty.damaged, What::Type(def.ty.clone()));
    }
    for def in block.variable_defs() {
        declare(Namespace::Variable, &def.name.text, def.ty.damaged, What::Type(def.ty.clone()));
    }
    for def in block.entity_defs() {
        declare(
            Namespace::Entity,
            &def.name.text,
            def.damaged,
            What::Entity { type_name: def.type_name.clone() },
        );
    }
    let head = &block.head;
    let heading = || What::Heading { title: block.head.title.text.clone() };
    match block.kind {
        _ if head.id.is_empty() => {}
        BlockKind::Location => declare(Namespace::Location, &head.id, head.damaged, heading()),
        BlockKind::Sequence => declare(Namespace::Sequence, &head.id, head.damaged, heading()),
        _ => {}
    }
    for rule in RuleId::all(block).filter(|&rule| !block[rule].name.text.is_empty()) {
        declare(Namespace::Rule, &block[rule].name.text, false, What::Rule(rule));
    }
}
