//! Runs the queries of single pieces and files ahead of need, on all cores. It only fills memos.

use urd_check::{for_each_piece, on_all_cores};
use urd_db::{Database, SourceFile, Use, WorldId};
use urd_link::linked_files;

use crate::{
    matching::{unchanged_lines, world_matches},
    names::{piece_names, shown_names},
    translation::read_translations,
    wording::piece_wording,
};

enum Task {
    Read(SourceFile),
    Match(SourceFile),
}

/// This does nothing after the first time. The world must have no errors.
pub fn warm_up(db: &Database, world: WorldId, translation: Option<SourceFile>) {
    if !db.is_first_use(world, Use::Lines(translation)) {
        return;
    }
    for_each_piece(db, world, |db, piece| _ = piece_names(db, piece));
    shown_names(db, world);

    // One core reads the PO file while the others do all the rest.
    let sources = linked_files(db, world).map(Task::Match);
    let tasks: Vec<_> = translation.map(Task::Read).into_iter().chain(sources).collect();
    on_all_cores(db, &tasks, |db, task| match *task {
        Task::Read(translation) => _ = read_translations(db, translation),
        Task::Match(source) => _ = unchanged_lines(db, world, source),
    });
    world_matches(db, world);
    for_each_piece(db, world, |db, piece| _ = piece_wording(db, piece, translation));
}
