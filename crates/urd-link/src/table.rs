//! The names of one namespace, in a file or in a world, and where each is declared.

use std::sync::Arc;

use hashbrown::HashTable;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use urd_db::{Db, Piece, SourceFile, WorldId};
use urd_model::{
    BlockId, Declared, Namespace, RuleId, Site, Type, What, declarations, front_pieces, hash,
};

use crate::import::{ImportGraph, link_order};

/// The declarations of one piece. A table shares them, and adds only an index.
#[derive(Clone, Debug, PartialEq, Eq)]
struct PieceNames {
    file: SourceFile,
    piece: Piece,
    layer: usize,
    declared: Arc<Vec<Declared>>,
}

#[derive(Clone, Copy, Debug)]
struct NameSlot {
    part: u32,
    ordinal: u32,
}

#[derive(Debug)]
pub struct NameTable {
    namespace: Namespace,
    parts: Vec<PieceNames>,
    /// The declarations that count. A replacement has the place of what it replaces.
    slots: Vec<NameSlot>,
    /// Indices into `slots`.
    index: HashTable<u32>,
    /// The declarations that overlays have replaced, by the index into `slots`.
    replaced: FxHashMap<u32, Vec<Site>>,
    /// Each name that is declared again in one layer, with the first place and the later one.
    pub duplicates: Vec<(SmolStr, Site, Site)>,
}

/// Two tables are equal if their parts are, since all other fields are made from those.
impl PartialEq for NameTable {
    fn eq(&self, other: &Self) -> bool {
        self.parts == other.parts
    }
}

impl Eq for NameTable {}

#[salsa::tracked]
pub fn file_names(db: &dyn Db, file: SourceFile, namespace: Namespace) -> NameTable {
    let pieces: Vec<_> = match namespace {
        Namespace::Type | Namespace::Entity | Namespace::Cue | Namespace::Variable => {
            front_pieces(db, file).collect()
        }
        _ => file.readable_pieces(db).to_vec(),
    };
    let part = |piece| PieceNames {
        file,
        piece,
        layer: 0,
        declared: declarations(db, piece).names[namespace].clone(),
    };
    NameTable::new(
        namespace,
        pieces.into_iter().map(part).filter(|names| !names.declared.is_empty()).collect(),
    )
}

#[salsa::tracked]
pub fn symbol_table(db: &dyn Db, world: WorldId, namespace: Namespace) -> NameTable {
    let parts = link_order(db, world).iter().flat_map(|&(file, layer)| {
        file_names(db, file, namespace)
            .parts
            .iter()
            .map(move |part| PieceNames { layer, ..part.clone() })
    });
    NameTable::new(namespace, parts.collect())
}

impl NameTable {
    fn new(namespace: Namespace, parts: Vec<PieceNames>) -> Self {
        let lens: Vec<_> = parts.iter().map(|part| part.declared.len() as u32).collect();
        let count = lens.iter().sum::<u32>() as usize;
        let slots = Vec::with_capacity(count);
        let index = HashTable::with_capacity(count);
        let mut table = Self {
            namespace,
            parts,
            slots,
            index,
            replaced: FxHashMap::default(),
            duplicates: Vec::new(),
        };
        for (part, len) in (0..).zip(lens) {
            for ordinal in 0..len {
                table.declare(NameSlot { part, ordinal });
            }
        }
        table
    }

    fn declare(&mut self, slot: NameSlot) {
        let new = declared(&self.parts, slot);
        let Some(index) = self.find(new.hash, &new.id) else {
            let rehash = |&index: &u32| declared(&self.parts, self.slots[index as usize]).hash;
            self.index.insert_unique(new.hash, self.slots.len() as u32, rehash);
            return self.slots.push(slot);
        };
        let old_slot = self.slots[index as usize];
        let old = declared(&self.parts, old_slot);
        let old_site = self.site(old_slot);
        if self.parts[old_slot.part as usize].layer < self.parts[slot.part as usize].layer {
            self.replaced.entry(index).or_default().push(old_site);
            self.slots[index as usize] = slot;
        } else if old.damaged && !new.damaged {
            self.slots[index as usize] = slot;
        } else if !new.damaged {
            // A line with an error is only a guess at a declaration, and clashes with nothing.
            self.duplicates.push((new.id.clone(), old_site, self.site(slot)));
        }
    }

    #[inline]
    fn find(&self, hash: u64, id: &str) -> Option<u32> {
        self.index
            .find(hash, |&index| declared(&self.parts, self.slots[index as usize]).id == id)
            .copied()
    }

    fn site(&self, slot: NameSlot) -> Site {
        let PieceNames { file, piece, .. } = self.parts[slot.part as usize];
        let block = BlockId { piece, index: declared(&self.parts, slot).block };
        Site { file, block, namespace: self.namespace, ordinal: slot.ordinal }
    }

    /// The pieces that declare something.
    pub(crate) fn pieces(&self) -> impl Iterator<Item = Piece> {
        self.parts.iter().map(|part| part.piece)
    }

    /// The place of a name in [`NameTable::iter`].
    pub(crate) fn position(&self, id: &str) -> Option<u32> {
        self.find(hash(id), id)
    }

    fn nth(&self, index: usize) -> Definition<'_> {
        let slot = self.slots[index];
        let replaces = self.replaced.get(&(index as u32)).map_or(&[][..], Vec::as_slice);
        Definition { site: self.site(slot), replaces, declared: declared(&self.parts, slot) }
    }

    pub fn get(&self, id: &str) -> Option<Definition<'_>> {
        self.position(id).map(|index| self.nth(index as usize))
    }

    /// The definitions, in link order and then in source order.
    pub fn iter(&self) -> impl Iterator<Item = Definition<'_>> {
        (0..self.slots.len()).map(|index| self.nth(index))
    }
}

fn declared(parts: &[PieceNames], slot: NameSlot) -> &Declared {
    &parts[slot.part as usize].declared[slot.ordinal as usize]
}

#[derive(Clone, Copy, Debug)]
pub struct Definition<'db> {
    /// The declaration that counts.
    pub site: Site,
    /// The declarations in earlier layers that it stands in for, oldest first.
    pub replaces: &'db [Site],
    declared: &'db Declared,
}

impl<'db> Definition<'db> {
    pub fn id(self) -> &'db SmolStr {
        &self.declared.id
    }

    pub(crate) fn is_damaged(self) -> bool {
        self.declared.damaged
    }

    /// The declaration, if this is a type, a cue or a variable.
    pub fn as_type(self) -> Option<&'db Arc<Type>> {
        if let What::Type(ty) = &self.declared.what { Some(ty) } else { None }
    }

    pub fn as_rule(self) -> Option<RuleId> {
        if let What::Rule(rule) = self.declared.what { Some(rule) } else { None }
    }

    /// The name of the type, if this is an entity. It is empty if the entity has none.
    pub fn type_name(self) -> Option<&'db SmolStr> {
        if let What::Entity { type_name } = &self.declared.what { Some(type_name) } else { None }
    }

    /// A heading as it is typed, and otherwise the ID.
    pub fn title(self) -> &'db SmolStr {
        if let What::Heading { title } = &self.declared.what { title } else { self.id() }
    }

    pub fn sites(self) -> impl Iterator<Item = Site> + use<'db> {
        self.replaces.iter().copied().chain([self.site])
    }

    /// The file to import in order to see it.
    pub fn home(self) -> SourceFile {
        self.replaces.first().unwrap_or(&self.site).file
    }

    /// A replacement is seen by all who see what it replaces.
    pub fn is_visible(self, graph: &ImportGraph, from: SourceFile) -> bool {
        self.sites().any(|site| graph.sees(from, site.file))
    }
}
