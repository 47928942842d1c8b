//! Joins the pieces' shares into a world in the full schema, as data.

use rustc_hash::FxHashMap;
use urd_check::{has_new_forms, plural_rules};
use urd_db::{Db, Piece, Schema, WorldId};
use urd_lines::{Edition, translation_needs};
use urd_link::{import_graph, output_order, resolve_file, symbol_table};
use urd_model::Namespace;
use urd_schema::full::{FullWorld, Members, Version};

use crate::{
    declarations,
    full_piece::{Body, FullPiece, Needs, convert_piece},
    worded::shared_words,
};

/// Gives what reading the world's JSON would give. The bodies are shared with the memoised pieces. The world must
/// have no errors.
pub fn full_world(db: &dyn Db, world: WorldId, edition: Edition) -> FullWorld {
    let mut pieces = FxHashMap::default();
    let mut needs = Needs::default();
    for &resolved in import_graph(db, world).linked().flat_map(|file| resolve_file(db, world, file))
    {
        let piece = convert_piece(db, resolved, edition);
        needs = needs.join(piece.needs);
        pieces.insert(resolved.piece(db), piece);
    }
    let declarations = Declarations { db, world, pieces: &pieces };
    let mut joined = FullWorld {
        types: declarations.of(Namespace::Type, |piece| &piece.types),
        entities: declarations.of(Namespace::Entity, |piece| &piece.entities),
        variables: declarations.of(Namespace::Variable, |piece| &piece.variables),
        cues: declarations.of(Namespace::Cue, |piece| &piece.cues),
        rules: declarations.of(Namespace::Rule, |piece| &piece.rules),
        ..preamble(db, world, edition, needs)
    };
    for block in output_order(db, world) {
        let Some((id, body)) = &pieces[&block.piece].bodies[block.index()] else { continue };
        match body {
            Body::Location(location) => joined.locations.push(id.clone(), location.clone()),
            Body::Sequence(sequence) => joined.sequences.push(id.clone(), sequence.clone()),
            Body::Section(section) => joined.dialogue.push(id.clone(), section.clone()),
        }
    }
    joined
}

struct Declarations<'a> {
    db: &'a dyn Db,
    world: WorldId,
    pieces: &'a FxHashMap<Piece, &'a FullPiece>,
}

impl Declarations<'_> {
    /// Copies the declarations of a namespace that count, in link order. `list` finds them in a piece.
    fn of<T: Clone>(
        &self,
        namespace: Namespace,
        list: fn(&FullPiece) -> &Members<T>,
    ) -> Members<T> {
        let mut members = Members::default();
        for definition in symbol_table(self.db, self.world, namespace).iter() {
            let of_piece = list(self.pieces[&definition.site.block.piece]);
            members.0.push(of_piece.0[definition.site.ordinal as usize].clone());
        }
        members
    }
}

/// Makes a world that has only the members which belong to no piece: `world`, `shown` and `plurals`.
pub(crate) fn preamble(db: &dyn Db, world: WorldId, edition: Edition, needs: Needs) -> FullWorld {
    let shown = shared_words(db, world, edition);
    // Some newer forms, such as `+=`, are written as the older ones are, so no piece asks for their version.
    let version = if has_new_forms(db, world) {
        Version::Third
    } else {
        needs.version.max(Version::second_if(shown.is_some()))
    };

    let mut languages = Vec::new();
    if needs.has_plurals {
        languages.push(world.settings(db).source_language().to_owned());
    }
    if let Some(file) = edition.translation()
        && translation_needs(db, world, file).plural_rules
    {
        languages.push(urd_db::path::stem(file.path(db)));
    }
    languages.dedup();
    let mut plurals = Members::default();
    for language in languages {
        plurals.push(&language, plural_rules(&language));
    }

    let header = declarations::header(db, world, Schema::Full, version);
    FullWorld { world: header, shown, plurals, ..FullWorld::default() }
}
