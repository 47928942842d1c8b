//! Which queries an edit runs again.

use std::{
    collections::BTreeMap,
    path::Path,
    sync::{Arc, Mutex},
};

use expect_test::expect;
use salsa::Database as _;
use urd_db::{Database, Db, LinkSettings, Schema, fs::MemoryFileSystem};
use urd_lines::Edition;

use crate::fixture::{FRENCH, MAIN, Story};

const OURS: [&str; 12] = [
    "file_ids",
    "find_line_files",
    "is_settled",
    "known_ids",
    "names_shown_in",
    "piece_lines",
    "piece_wording",
    "read_rows",
    "read_translations",
    "shown_names",
    "unchanged_lines",
    "world_matches",
];

/// In a translated world of ten chapters.
fn rerun(path: &str, old: &str, new: &str) -> String {
    let chapters: Vec<_> = (0..10)
        .map(|n| (format!("c{n}.urd.md"), format!("== s\nThe tale of {n}.\nIts end.\n")))
        .collect();
    let imports: String = chapters.iter().map(|(path, _)| format!("import: {path}\n")).collect();
    let main = format!("---\n{imports}---\n");
    let sources: Vec<_> =
        chapters.iter().map(|(path, text)| (&**path, &**text)).chain([(MAIN, &*main)]).collect();
    let mut story = Story::of_files(&sources);
    story.translate_all();

    let log = Arc::<Mutex<Vec<_>>>::default();
    let writer = log.clone();
    let mut db = Database::observed(Arc::new(MemoryFileSystem::default()), move |query| {
        writer.lock().unwrap().push(query)
    });
    let line_files = sources.iter().map(|(path, _)| path.replace(".md", ".lines"));
    for path in
        sources.iter().map(|(path, _)| path.to_string()).chain(line_files).chain([FRENCH.into()])
    {
        db.pin(Path::new(&path), Some(story.text(&path)));
    }
    let world = db.world(Path::new(MAIN), &[], &[], LinkSettings::default());
    let edition = Edition::Translated(db.files().file(&db, Path::new(FRENCH)));
    urd_lines::problems(&db, world, Schema::Full, edition);
    log.lock().unwrap().clear();

    story.replace(path, old, new);
    db.pin(Path::new(path), Some(story.text(path)));
    urd_lines::problems(&db, world, Schema::Full, edition);
    let mut counts = BTreeMap::<_, usize>::new();
    for query in log.lock().unwrap().iter() {
        *counts.entry(db.ingredient_debug_name(query.ingredient_index())).or_default() += 1;
    }
    counts.retain(|name, _| OURS.contains(&&**name));
    counts.iter().map(|(name, count)| format!("{name} {count}\n")).collect()
}

#[test]
fn an_edit_to_a_line_is_matched_in_its_own_file() {
    expect![[r#"
        file_ids 1
        is_settled 1
        piece_lines 1
        piece_wording 1
        unchanged_lines 1
        world_matches 1
    "#]]
    .assert_eq(&rerun("c3.urd.md", "The tale", "That tale"));
}

#[test]
fn an_edit_that_changes_no_line_matches_nothing() {
    expect![[r#"
        piece_lines 1
    "#]]
    .assert_eq(&rerun("c3.urd.md", "Its end.", "Its end. // for now"));
}

#[test]
fn a_new_translation_matches_nothing() {
    expect![[r#"
        piece_wording 21
        read_translations 1
    "#]]
    .assert_eq(&rerun(FRENCH, "«Its end.»", "Fin."));
}

#[test]
fn a_changed_line_file_is_read_alone() {
    expect![[r#"
        file_ids 1
        is_settled 11
        known_ids 1
        read_rows 1
        unchanged_lines 1
    "#]]
    .assert_eq(&rerun("c3.urd.lines", "urd-lines 1\n", "urd-lines 1\n~b123456789 s - Gone.\n"));
}
