//! The IDs by which a save knows what has played of some variants.
//!
//! As with a choice, an ID is made of the owner's ID and the first words of a line. So lines and variants can be
//! added, removed and moved around it without breaking a saved game.

use rustc_hash::FxHashMap;
use smol_str::{SmolStr, format_smolstr};
use urd_db::Db;
use urd_link::{LocatedBlock, ResolvedPiece, resolve_piece};
use urd_model::{FillValue, Loc, PieceSource, Step, slugify, walk_steps};
use urd_schema::DecisionKind;

/// The ID of a variant by the place of its branch, or of a text with variants by its own place.
pub(crate) fn variant_id(block: &LocatedBlock<'_>, loc: Loc) -> SmolStr {
    let piece = block.piece;
    let ids = variant_ids(piece.db, resolve_piece(piece.db, piece.world, piece.id));
    ids.get(&loc).cloned().unwrap_or_default()
}

#[salsa::tracked]
fn variant_ids<'db>(db: &'db dyn Db, piece: ResolvedPiece<'db>) -> FxHashMap<Loc, SmolStr> {
    let mut ids = FxHashMap::default();
    for block in piece.linked(db).located(PieceSource::alone(db, piece.piece(db))) {
        for mut named in [branches(&block), texts(&block)] {
            named.sort_by_key(|&(loc, _)| block.range(loc).start());
            let mut counts = FxHashMap::<_, usize>::default();
            for (loc, line) in named {
                let slug = first_words(block.source.quote(line));
                let count = counts.entry(slug.clone()).or_default();
                *count += 1;
                let repeat = if *count > 1 { format!("~{count}") } else { String::new() };
                ids.insert(loc, format_smolstr!("{}/{slug}{repeat}", block.owner_id()));
            }
        }
    }
    ids
}

/// The place of each variant that is remembered, with that of the first line which it plays.
fn branches(block: &LocatedBlock<'_>) -> Vec<(Loc, Loc)> {
    let mut found = Vec::new();
    let of_choices = block.choices.iter().map(|choice| &choice.body.steps);
    for steps in of_choices.chain([&block.body.steps, &block.exhausted]) {
        walk_steps(steps, &mut |step| {
            if let Step::Decision(decision) = step
                && matches!(decision.kind, DecisionKind::Variants(kind) if kind.remembers())
            {
                for arm in &decision.arms {
                    found.push((
                        arm.loc,
                        arm.steps.first().and_then(|first| first.loc(block)).unwrap_or(arm.loc),
                    ));
                }
            }
        });
    }
    found
}

/// The place of each text that has variants, twice.
fn texts(block: &LocatedBlock<'_>) -> Vec<(Loc, Loc)> {
    let mut texts = Vec::new();
    for outermost in block.fills.iter().chain(block.fills_of_cue_lines()) {
        let mut has_variants = false;
        outermost.walk(&mut |fill| {
            has_variants |= matches!(fill.value, FillValue::Variants { .. });
            let lines = fill.cue().into_iter().flat_map(|cue| cue.lines());
            texts
                .extend(lines.filter(|line| !line.part.fills.is_empty()).map(|line| line.part.loc));
        });
        if has_variants {
            texts.push(outermost.text);
        }
    }
    texts.sort_unstable();
    texts.dedup();
    texts.into_iter().map(|text| (text, text)).collect()
}

fn first_words(line: &str) -> SmolStr {
    const MAX_CHARS: usize = 48;
    let start = line.char_indices().nth(MAX_CHARS).map_or(line, |(end, _)| &line[..end]);
    Some(slugify(start)).filter(|slug| !slug.is_empty()).unwrap_or("-".into())
}
