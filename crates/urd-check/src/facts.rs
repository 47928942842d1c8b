//! What one piece does with declared properties, and where it jumps. A build needs none of it.

use urd_db::Db;
use urd_link::ResolvedPiece;
use urd_model::{ConditionId, EffectId, Loc, OrderedMap};
use urd_schema::{CompareOp, WriteOp};

use crate::{checked::check_piece, touches::Touches, usage::Constant};
pub use crate::{
    touches::{JumpFact, LineSite, SiteOwner},
    usage::{TypeProperty, Usage},
};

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

#[salsa::tracked(no_eq)]
pub fn piece_facts<'db>(db: &'db dyn Db, piece: ResolvedPiece<'db>) -> Facts {
    let linked = piece.linked(db);
    let Touches { properties, mut reads, mut writes, mut jumps } =
        Touches::of(linked, &check_piece(db, piece).report(db).faults);
    reads.sort_by_key(|read| (read.site.block.index(), read.line));
    writes.sort_by_key(|write| (write.site.block.index(), write.line));
    jumps.sort_by_key(|jump| (jump.site.block.index(), jump.name));

    let mut facts = Facts { jumps, ..Facts::default() };
    let indices: Vec<_> =
        properties.iter().map(|property| facts.index_of(property.key())).collect();
    for read in reads {
        let (site, condition) = (read.site, read.line);
        let usage = read.usage(|value| Constant::new(Some(properties[read.property].ty), value));
        let loc = linked.block(site.block.index())[condition].loc;
        facts.properties[indices[read.property]].reads.push(ReadFact {
            site,
            condition,
            loc,
            usage,
        });
    }
    for write in writes {
        let (site, effect) = (write.site, write.line);
        let usage = write.usage(|value| Constant::new(Some(properties[write.property].ty), value));
        let loc = linked.block(site.block.index())[effect].loc;
        facts.properties[indices[write.property]].writes.push(WriteFact {
            site,
            effect,
            loc,
            usage,
        });
    }
    facts
}

impl Facts {
    fn index_of(&mut self, key: TypeProperty) -> usize {
        let entry = self.properties.entry(key);
        let index = entry.index();
        entry.or_default();
        index
    }
}
