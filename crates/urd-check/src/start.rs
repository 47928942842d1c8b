//! Where a story starts if `files` or `prelude` in `urd.toml` link other files before those that its entry imports.
//!
//! A runtime starts at the first location, or else in the first file with an opening section. A file that only
//! those keys lead to must not win that by its name, so the output then says where the start is.

use smol_str::SmolStr;
use urd_db::{Db, SourceFile, WorldId};
use urd_link::{import_graph, linked_block, symbol_table, world_info};
use urd_model::{BlockKind, Namespace, file_ast, join_id};

use crate::{analysis::listed_in, openings::opening_sections};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Start {
    Location(SmolStr),
    Section(SmolStr),
}

/// Returns `None` if a runtime finds the right start by itself.
#[salsa::tracked]
pub fn stated_start(db: &dyn Db, world: WorldId) -> Option<Start> {
    if world.settings(db).implied.is_empty() {
        return None;
    }
    let info = world_info(db, world);
    let has_story = file_ast(db, world.entry(db))
        .outlines()
        .any(|outline| matches!(outline.kind, BlockKind::Section | BlockKind::Location));
    if !has_story || info.start.is_some() || is_player_placed(db, world) {
        return None;
    }
    let graph = import_graph(db, world);
    let typed = graph.typed_closure(world.entries(db));
    let locations = symbol_table(db, world, Namespace::Location);
    if let Some((index, location)) =
        locations.iter().enumerate().find(|(_, location)| typed.contains(&location.home()))
    {
        return (index > 0).then(|| Start::Location(location.id().clone()));
    }
    if info.is_hosted || info.entry.is_some() {
        return None;
    }
    let wanted = first_section(db, world, graph.linked().filter(|file| typed.contains(file)))?;
    let is_found_anyway = locations.iter().next().is_none()
        && first_section(db, world, graph.linked()).as_ref() == Some(&wanted);
    (!is_found_anyway).then_some(Start::Section(wanted))
}

/// Whether the sources say where the player starts, other than by `start`.
fn is_player_placed(db: &dyn Db, world: WorldId) -> bool {
    let Some(player) = symbol_table(db, world, Namespace::Entity).get("player") else {
        return false;
    };
    let declared = &linked_block(db, world, player.site.block).block.entity_defs()
        [player.site.ordinal as usize];
    declared.container().is_some() || listed_in(db, world, "player").is_some()
}

/// The first section of the first of these files in which that is an opening section, or else of the last.
fn first_section(
    db: &dyn Db,
    world: WorldId,
    files: impl Iterator<Item = SourceFile>,
) -> Option<SmolStr> {
    let mut last = None;
    for file in files {
        let ast = file_ast(db, file);
        let Some(first) = ast.outlines().find(|outline| outline.kind == BlockKind::Section) else {
            continue;
        };
        last = Some(join_id(&ast.stem, &first.name).into());
        if opening_sections(db, world, file).contains(&first.name) {
            break;
        }
    }
    last
}
