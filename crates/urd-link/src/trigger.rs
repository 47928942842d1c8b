//! What the word of a rule's trigger matches, anywhere in the world.
//!
//! Only the words that some rule has are looked for, so a world without them pays nothing.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;
use urd_db::{Db, Piece, SourceFile, WorldId};
use urd_model::{BlockKind, Role, Word, file_ast, join_id};
use urd_schema::{NAME, TriggerKind};

use crate::{
    import::files_in_order,
    symbol::{Builtin, Symbol},
};

/// Something that a trigger can name, other than a location or an entity.
#[derive(Debug, PartialEq, Eq)]
struct Cause {
    kind: TriggerKind,
    /// A choice's slug, a phase's ID or a property's name.
    word: SmolStr,
    symbol: Symbol,
}

#[salsa::tracked(returns(deref))]
fn causes(db: &dyn Db, piece: Piece) -> Vec<Cause> {
    let ast = file_ast(db, piece.file(db));
    let mut causes = Vec::new();
    let mut add =
        |kind, word: &SmolStr, symbol| causes.push(Cause { kind, word: word.clone(), symbol });
    for placed in ast.blocks_of(piece).unwrap_or_default() {
        let block = placed.own.id.model(db);
        for def in block.type_defs().iter().chain(block.variable_defs()) {
            for name in def.ty.properties.keys() {
                if let Some(symbol) = Symbol::of_property(&def.ty, name) {
                    add(TriggerKind::StateChange, name, symbol);
                }
            }
        }
        if block.entity_defs().iter().any(|def| def.type_name.is_empty()) {
            // The `name` of an entity without a type is declared nowhere, as are the properties of such a player.
            add(TriggerKind::StateChange, &NAME.into(), Symbol::Builtin(Builtin::Player));
        }
        if let (BlockKind::Phase, Some(sequence)) = (block.kind, &placed.sequence) {
            let sequence = sequence.name.clone();
            let name = block.head.id.clone();
            add(TriggerKind::PhaseIs, &block.head.id, Symbol::Phase { sequence, name });
        }
        let owner = SmolStr::from(placed.owner_id(&ast.stem));
        for slug in block.owned_choices().map(|id| &block[id].slug) {
            add(
                TriggerKind::Action,
                slug,
                Symbol::Choice { owner: owner.clone(), name: slug.clone() },
            );
        }
        // A player that is not declared has whatever properties the story gives it.
        for reference in &block.references {
            if matches!(reference.role, Role::Property(subject) if block[subject].role == Role::Player)
            {
                add(TriggerKind::StateChange, &reference.name, Symbol::Builtin(Builtin::Player));
            }
        }
    }
    causes
}

#[salsa::tracked(returns(deref))]
fn file_words(db: &dyn Db, file: SourceFile) -> Vec<Word> {
    file_ast(db, file).outlines().flat_map(|outline| &outline.triggers).cloned().collect()
}

#[salsa::tracked]
fn world_words(db: &dyn Db, world: WorldId) -> FxHashSet<Word> {
    files_in_order(db, world).flat_map(|file| file_words(db, file)).cloned().collect()
}

#[salsa::tracked(returns(deref))]
fn file_matches(db: &dyn Db, world: WorldId, file: SourceFile) -> Vec<(Word, Symbol)> {
    file.readable_pieces(db)
        .iter()
        .flat_map(|&piece| piece_matches(db, world, piece))
        .cloned()
        .collect()
}

#[salsa::tracked(returns(deref))]
fn piece_matches(db: &dyn Db, world: WorldId, piece: Piece) -> Vec<(Word, Symbol)> {
    let words = world_words(db, world);
    let owners: FxHashSet<_> =
        words.iter().filter_map(|(_, word)| Some(word.rsplit_once('/')?.0)).collect();
    let mut found = Vec::new();
    for Cause { kind, word, symbol } in causes(db, piece) {
        let whole_id = match symbol {
            Symbol::Choice { owner, name } if owners.contains(owner.as_str()) => {
                Some(join_id(owner, name).into())
            }
            _ => None,
        };
        let spellings =
            std::iter::once(word.clone()).chain(whole_id).map(|spelling| (*kind, spelling));
        found.extend(
            spellings
                .filter(|spelling| words.contains(spelling))
                .map(|spelling| (spelling, symbol.clone())),
        );
    }
    found
}

#[salsa::tracked]
fn world_matches(db: &dyn Db, world: WorldId) -> FxHashMap<Word, Vec<Symbol>> {
    let mut by_word = FxHashMap::<_, Vec<_>>::default();
    for (word, symbol) in files_in_order(db, world).flat_map(|file| file_matches(db, world, file)) {
        by_word.entry(word.clone()).or_default().push(symbol.clone());
    }
    by_word
}

/// What raises a trigger of some rule in the world.
pub(crate) fn matches<'db>(
    db: &'db dyn Db,
    world: WorldId,
    kind: TriggerKind,
    text: &SmolStr,
) -> &'db [Symbol] {
    world_matches(db, world).get(&(kind, kind.key(text))).map_or(&[], Vec::as_slice)
}

/// Each word that a trigger of this kind could have, once.
pub fn all_words(db: &dyn Db, world: WorldId, kind: TriggerKind) -> impl Iterator<Item = &SmolStr> {
    let mut seen = FxHashSet::default();
    let causes = files_in_order(db, world)
        .flat_map(|file| file.readable_pieces(db))
        .flat_map(move |&piece| causes(db, piece));
    causes
        .filter(move |cause| {
            cause.kind == kind && !cause.word.is_empty() && seen.insert(&cause.word)
        })
        .map(|cause| &cause.word)
}
