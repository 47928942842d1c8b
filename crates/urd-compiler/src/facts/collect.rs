//! Spells out the compiler's own facts, file by file, with the IDs and spans that tools want.

use rustc_hash::FxHashMap;
use urd_check::{
    facts::{self, Facts, SiteOwner, piece_facts},
    gather_ways,
};
use urd_db::{Db, WorldId};
use urd_link::{JumpTo, LinkedBlock, LocatedBlock, Target, import_graph, resolve_file};
use urd_model::{Access, BlockKind, Expr, Onward, PieceSource, PropertyType};

use super::*;
use crate::Spans;

impl FactSet {
    pub(crate) fn new(db: &dyn Db, world: WorldId) -> Self {
        let mut set = Self::default();
        for file in import_graph(db, world).linked() {
            let spans = Spans::new(db, world, file);
            for &piece in resolve_file(db, world, file) {
                let blocks: Vec<_> =
                    piece.linked(db).located(PieceSource::in_file(db, piece.piece(db))).collect();
                let facts = piece_facts(db, piece);
                set.add_reads(&blocks, facts, &spans);
                set.add_writes(&blocks, facts, &spans);
                set.add_uses(&blocks, facts, &spans);
                set.add_cues(&blocks, facts, &spans);
                set.add_jumps(&blocks, facts, &spans);
                for block in blocks.iter() {
                    set.add_gathers(block, &spans);
                    set.add_owners(block, &spans);
                }
            }
        }
        set
    }

    fn site(&mut self, site: &FactSite) -> &mut SiteFacts {
        self.sites.entry(site.clone()).or_default()
    }

    fn add_reads(&mut self, blocks: &[LocatedBlock<'_>], facts: &Facts, spans: &Spans<'_>) {
        for (key, read) in in_source_order(
            facts,
            |accesses| &accesses.reads,
            |read| (read.site.block.index(), read.condition),
        ) {
            let block = blocks[read.site.block.index()];
            let mut compared = None;
            block[read.condition].test.leaves(&mut |test| {
                compared = compared
                    .or(test.sides().filter(|(access, _)| access.property == Some(read.name)));
            });
            let (value_literal, kind) = match compared {
                Some((access, operand)) => literal(&block, key, access, operand),
                // A flag by itself is compared with nothing that is written.
                None => ("true".to_owned(), Some(LiteralKind::Bool)),
            };
            let site = site(&block, read.site.part);
            let index = self.reads.len();
            self.site(&site).reads.push(index);
            self.reads.push(PropertyRead {
                site,
                entity_type: key.ty.to_string(),
                property: key.property.to_string(),
                operator: CompareOp::of(read.usage.op),
                value_literal,
                value_kind: kind.unwrap_or(LiteralKind::Str),
                span: spans.of(block.range(read.loc)),
            });
        }
    }

    fn add_writes(&mut self, blocks: &[LocatedBlock<'_>], facts: &Facts, spans: &Spans<'_>) {
        for (key, write) in in_source_order(
            facts,
            |accesses| &accesses.writes,
            |write| (write.site.block.index(), write.effect),
        ) {
            let block = blocks[write.site.block.index()];
            let Some((access, operand)) = block[write.effect].change.sides() else { continue };
            let (value_expr, value_kind) = literal(&block, key, access, operand);
            let site = site(&block, write.site.part);
            let index = self.writes.len();
            self.site(&site).writes.push(index);
            let operator = WriteOp::of(write.usage.op);
            let entity_type = key.ty.to_string();
            let property = key.property.to_string();
            self.writes.push(PropertyWrite {
                site,
                entity_type,
                property,
                operator,
                value_expr,
                value_kind,
                span: spans.of(block.range(write.loc)),
            });
        }
    }

    fn add_uses(&mut self, blocks: &[LocatedBlock<'_>], facts: &Facts, spans: &Spans<'_>) {
        for (key, take) in in_source_order(
            facts,
            |accesses| &accesses.takes,
            |take| (take.site.block.index(), take.name),
        ) {
            let block = blocks[take.site.block.index()];
            self.uses.push(PropertyUse {
                site: site(&block, take.site.part),
                key: PropertyKey {
                    entity_type: key.ty.to_string(),
                    property: key.property.to_string(),
                },
                span: spans.of(block.range(block[take.name].loc)),
            });
        }
    }

    fn add_cues(&mut self, blocks: &[LocatedBlock<'_>], facts: &Facts, spans: &Spans<'_>) {
        let mut changes = FxHashMap::default();
        for block in blocks.iter().filter(|_| !facts.cues.is_empty()) {
            changes.extend(block.block.effects.iter().map(|effect| (effect.loc, &effect.change)));
            for outermost in &block.block.fills {
                outermost.walk(&mut |fill| changes.extend(fill.cue().map(|cue| (fill.loc, cue))));
            }
        }
        for &(at, cue, loc) in &facts.cues {
            let block = blocks[at.block.index()];
            let values = changes.get(&loc).map_or(&[][..], |change| change.exprs());
            let typed =
                values.iter().filter_map(Expr::loc).map(|loc| block.source.quote(loc).to_owned());
            self.cues.push(CueFact {
                site: site(&block, at.part),
                cue: block.name(cue).to_string(),
                values: typed.collect(),
                span: spans.of(block.range(loc)),
            });
        }
    }

    fn add_jumps(&mut self, blocks: &[LocatedBlock<'_>], facts: &Facts, spans: &Spans<'_>) {
        for jump in &facts.jumps {
            let block = blocks[jump.site.block.index()];
            let index = self.jumps.len();
            let target = match jump.to {
                JumpTo::Section => JumpTarget::Section(block.section_id(block.name(jump.name))),
                JumpTo::Exit(_) => JumpTarget::Exit(exit_in(&block, block.name(jump.name))),
                JumpTo::End => JumpTarget::End,
            };
            self.site(&site(&block, jump.site.part)).jumps.push(index);
            self.jumps.push(JumpEdge {
                from_section: block.owner_id(),
                target,
                span: spans.of(block.range(jump.loc)),
            });
        }
    }

    /// Each way to a gather counts as a jump, at the choice or section that it leads on from.
    fn add_gathers(&mut self, block: &LocatedBlock<'_>, spans: &Spans<'_>) {
        if !block.is_live() {
            return;
        }
        for (choice, onward) in gather_ways(block) {
            let Onward::Gather(name) = onward else { continue };
            let index = self.jumps.len();
            let loc = choice.map_or(block.head.title.loc, |id| block[id].label);
            self.site(&site(block, choice.map_or(SiteOwner::Body, SiteOwner::Choice)))
                .jumps
                .push(index);
            let target = JumpTarget::Section(block.section_id(name));
            let span = spans.of(block.range(loc));
            self.jumps.push(JumpEdge { from_section: block.owner_id(), target, span });
        }
    }

    /// Records that a site is the `index`th of its kind, and returns the facts that have been found at it.
    fn claim(&mut self, site: &FactSite, index: usize) -> SiteFacts {
        let facts = self.site(site);
        // If the site was claimed before, this is a duplicate ID, and the first of the two keeps the facts.
        if *facts.own.get_or_insert(index) == index { facts.clone() } else { SiteFacts::default() }
    }

    fn add_owners(&mut self, block: &LocatedBlock<'_>, spans: &Spans<'_>) {
        let span = |loc| spans.of(block.range(loc));
        let section = block.owner_id();
        for choice in block
            .owned_choices()
            .filter(|_| block.is_live())
            .map(|id| &block[id])
            .filter(|choice| !choice.slug.is_empty())
        {
            let choice_id = choice.id(&section);
            let facts = self.claim(&FactSite::Choice(choice_id.clone()), self.choices.len());
            self.choices.push(ChoiceFact {
                section: section.clone(),
                choice_id,
                label: block.source.label(choice).into_owned(),
                sticky: choice.sticky,
                condition_reads: facts.reads,
                effect_writes: facts.writes,
                jump_indices: facts.jumps,
                span: span(choice.loc),
            });
        }
        for exit in block.exits.iter().filter(|_| block.has_live_location()) {
            let to = exit.destination.filter(|&to| block.target(to) == Target::Location);
            let (Some(from), Some(to)) = (block.location_id(), to) else { continue };
            let facts =
                self.claim(&FactSite::Exit(exit_in(block, &exit.name.text)), self.exits.len());
            self.exits.push(ExitEdge {
                from_location: from.to_string(),
                to_location: block.name(to).to_string(),
                exit_name: exit.name.text.to_string(),
                is_conditional: !exit.gate.is_empty(),
                guard_reads: facts.reads,
                span: span(exit.loc),
            });
        }
        for rule in
            block.rules.iter().filter(|rule| block.is_live_rule(rule) && !rule.name.text.is_empty())
        {
            let rule_id = rule.name.text.to_string();
            let facts = self.claim(&FactSite::Rule(rule_id.clone()), self.rules.len());
            self.rules.push(RuleFact {
                rule_id,
                condition_reads: facts.reads,
                effect_writes: facts.writes,
                span: span(rule.loc),
            });
        }
    }
}

fn in_source_order<T, K: Ord>(
    facts: &Facts,
    of: fn(&facts::Accesses) -> &Vec<T>,
    place: fn(&T) -> K,
) -> Vec<(&facts::TypeProperty, &T)> {
    let mut all: Vec<_> = facts
        .properties
        .iter()
        .flat_map(|(key, accesses)| of(accesses).iter().map(move |access| (key, access)))
        .collect();
    all.sort_by_key(|(_, access)| place(access));
    all
}

fn exit_in(block: &LinkedBlock<'_>, name: &str) -> String {
    join_id(block.location_id().map_or("", |id| id), name)
}

fn site(block: &LinkedBlock<'_>, part: SiteOwner) -> FactSite {
    match (part, block.kind) {
        (SiteOwner::Choice(id), _) => FactSite::Choice(block[id].id(&block.owner_id())),
        (SiteOwner::Exit(id), _) => FactSite::Exit(exit_in(block, &block[id].name.text)),
        (SiteOwner::Rule(id), _) => FactSite::Rule(block[id].name.text.to_string()),
        (SiteOwner::Body, BlockKind::Section) => FactSite::Section(block.owner_id()),
        (SiteOwner::Body, BlockKind::Phase) => FactSite::Phase(block.owner_id()),
        (SiteOwner::Body, _) => FactSite::Location(block.owner_id()),
    }
}

/// Spells the value that a property is compared with or set to, and says what kind of value that is.
fn literal(
    block: &LocatedBlock<'_>,
    key: &facts::TypeProperty,
    access: Access,
    operand: &Expr,
) -> (String, Option<LiteralKind>) {
    let (Some(property), Some(typed)) = (access.property, operand.loc()) else {
        return (String::new(), None);
    };
    let ty = block
        .properties(property)
        .find(|(owner, _)| owner.name == key.ty)
        .map(|(_, property)| &property.ty);
    let kind = ty.and_then(|ty| match ty {
        PropertyType::Boolean => Some(LiteralKind::Bool),
        PropertyType::Integer(_) | PropertyType::Number(_) => Some(LiteralKind::Int),
        PropertyType::String | PropertyType::Text => Some(LiteralKind::Str),
        PropertyType::Enum(_) | PropertyType::Ref(_) => Some(LiteralKind::Ident),
        PropertyType::List(_) | PropertyType::Damaged => None,
    });
    match operand.literal() {
        Some(value) => (urd_emit::spell_value(ty, value).into(), kind),
        None => (block.source.quote(typed).to_owned(), kind),
    }
}
