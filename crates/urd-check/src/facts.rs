//! What one piece does with declared properties, and where it jumps. A build needs none of it.

use urd_db::Db;
use urd_link::ResolvedPiece;
use urd_model::{ConditionId, EffectId, Loc, OrderedMap, RefId};
use urd_schema::{CompareOp, WriteOp};

use crate::{
    checked::check_piece,
    touches::{Take, Touches},
    usage::Constant,
};
pub use crate::{
    touches::{JumpFact, LineSite, SiteOwner},
    usage::{TypeProperty, Usage},
};

#[derive(Debug, Default)]
pub struct Facts {
    pub properties: OrderedMap<TypeProperty, Accesses>,
    pub jumps: Vec<JumpFact>,
    /// Each use of a cue, with its name and the place of its line or span.
    pub cues: Vec<(LineSite, RefId, Loc)>,
}

/// The uses of one property, each list in source order.
#[derive(Debug, Default)]
pub struct Accesses {
    pub reads: Vec<ReadFact>,
    pub writes: Vec<WriteFact>,
    pub takes: Vec<TakeFact>,
}

/// A use of the value that is no test of it: on the right of an operator, in a cue or in a text.
#[derive(Debug)]
pub struct TakeFact {
    pub site: LineSite,
    pub name: RefId,
}

#[derive(Debug)]
pub struct ReadFact {
    pub site: LineSite,
    pub condition: ConditionId,
    /// The name of the property in the condition, which may test several.
    pub name: RefId,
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
    let Touches { properties, mut reads, mut writes, mut takes, mut jumps, mut cues, with_else: _ } =
        Touches::of(linked, &check_piece(db, piece).report(db).faults);
    reads.sort_by_key(|read| (read.site.block.index(), read.line));
    writes.sort_by_key(|write| (write.site.block.index(), write.line));
    takes.sort_by_key(|take| (take.site.block.index(), take.name));
    jumps.sort_by_key(|jump| (jump.site.block.index(), jump.name));

    cues.sort_by_key(|(site, name, _)| (site.block.index(), *name));
    let mut facts = Facts { jumps, cues, ..Facts::default() };
    let indices: Vec<_> =
        properties.iter().map(|property| facts.index_of(property.key())).collect();
    for read in reads {
        let site = read.site;
        let condition = read.line;
        let usage = read.usage(|value| Constant::new(Some(properties[read.property].ty), value));
        let loc = linked.block(site.block.index())[condition].loc;
        facts.properties[indices[read.property]].reads.push(ReadFact {
            site,
            condition,
            name: read.name,
            loc,
            usage,
        });
    }
    for write in writes {
        let site = write.site;
        let effect = write.line;
        let usage = write.usage(|value| Constant::new(Some(properties[write.property].ty), value));
        let loc = linked.block(site.block.index())[effect].loc;
        facts.properties[indices[write.property]].writes.push(WriteFact {
            site,
            effect,
            loc,
            usage,
        });
    }
    for Take { property, site, name } in takes {
        facts.properties[indices[property]].takes.push(TakeFact { site, name });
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
