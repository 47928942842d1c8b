//! Which queries each kind of edit runs again. A count of 1 is the edited piece or file alone.

use expect_test::expect;
use urd_db::{Db, FilePattern, ImpliedImports, LinkSettings};

use crate::world::{TestWorld, file_system, importing};

/// Fifty chapters that import one cast. The entry imports the chapters, and uses the first's guide.
fn book() -> TestWorld {
    let chapter = |n| {
        format!(
            "---\nimport: cast.urd.md\nentities:\n  @guide{n}: Guide\n---\n# Camp {n}\n[@guide{n}]\n== talk\n\
             + Ask\n  ? @guide{n}.trust > 1\n  ? @guide{n}.tired == false\n  > @guide{n}.trust + 1\n  > @guide{n}.tired = true\n\
             + Rest\n  > @guide{n}.mood = calm\n"
        )
    };
    let mut files: Vec<_> = (0..50).map(|n| (format!("c{n}.urd.md"), chapter(n))).collect();
    let main = importing(files.iter().map(|(path, _)| path)) + "== start\n@guide0: Follow me.\n";
    let cast = "---\ntypes:\n  Guide:\n    trust: int = 0\n    tired: bool = false\n    mood: enum(calm, cross)\n  Mule:\n---\n";
    files.extend([
        ("main.urd.md".into(), main),
        ("cast.urd.md".into(), cast.into()),
        ("extra.urd.md".into(), "Unused".into()),
    ]);
    TestWorld::new(file_system(&files), "main.urd.md", &[])
}

/// One file of about twenty pieces. Its first and last rooms name a `@ghost` that is not declared.
fn saga() -> TestWorld {
    let entities: String = (0..1500).map(|n| format!("  @guide{n}: Guide\n")).collect();
    let room = |n| {
        let speaker = if n % 1499 == 0 { "ghost".to_owned() } else { format!("guide{n}") };
        format!(
            "# Room {n}\n@{speaker}: Dust lies here.\n+ Ask\n  ? @guide{n}.trust > 1\n  > @guide{n}.trust + 1\n"
        )
    };
    let text = format!(
        "---\ntypes:\n  Guide:\n    trust: int = 0\nentities:\n{entities}---\n{}",
        (0..1500).map(room).collect::<String>()
    );
    TestWorld::new(file_system(&[("main.urd.md", text)]), "main.urd.md", &[])
}

#[test]
fn prose_reruns_no_resolve_and_no_check() {
    expect![[r#"
        first_lines 1
        layout 1
        line_ends 1
        lower_piece 1
        own_diagnostics 1
    "#]]
    .assert_eq(&saga().edit("main.urd.md", "@guide900: Dust", "@guide900: Fine, grey dust"));
}

#[test]
fn a_comment_in_the_frontmatter_reruns_no_more_than_prose() {
    expect![[r#"
        layout 1
        lower_piece 1
        own_diagnostics 1
    "#]]
    .assert_eq(&book().edit("c20.urd.md", "---\n", "---\n# To do\n"));
}

#[test]
fn a_new_variable_does_not_reach_the_values_of_enums_in_other_files() {
    expect![[r#"
        check_file 1
        check_piece 1
        duplicate_findings 1
        exact_digest 1
        file_batch_digest 2
        file_digest 2
        file_findings 52
        file_names 7
        imports 1
        layout 1
        lower_piece 1
        own_diagnostics 52
        property_findings 1
        resolve_piece 1
        starts 1
        symbol_table 1
        visible_scope 2
        world_digest 2
        world_fields 1
        world_findings 1
        world_forms 1
    "#]]
    .assert_eq(&book().edit("c20.urd.md", "entities:", "variables:\n  gold: 5\nentities:"));
}

#[test]
fn a_condition_reruns_the_checks_of_one_piece() {
    expect![[r#"
        batch_scopes 1
        check_file 1
        check_piece 1
        exact_digest 1
        file_batch_digest 1
        file_digest 1
        layout 1
        line_ends 1
        lower_piece 1
        own_diagnostics 1
        piece_batch_digest 1
        piece_facts 1
        property_findings 1
        resolve_piece 1
        world_digest 1
    "#]]
    .assert_eq(&saga().edit("main.urd.md", "@guide900.trust > 1", "@guide900.trust > 2"));
}

#[test]
fn a_section_and_a_choice_rerun_no_whole_world_check() {
    expect![[r#"
        check_file 1
        check_piece 1
        exact_digest 1
        file_ast 1
        file_copies 1
        file_map 1
        layout 1
        lower_piece 1
        own_diagnostics 1
        piece_facts 1
        property_findings 1
        resolve_piece 1
        structure_findings 1
        visible_scope 2
    "#]]
    .assert_eq(&book().edit(
        "c20.urd.md",
        "== talk\n",
        "== rest\n+ Sleep -> talk\n== talk\n+ Wave\n",
    ));
}

#[test]
fn a_new_entity_resolves_and_checks_only_its_own_piece_and_those_that_mention_it() {
    let ran =
        saga().edit("main.urd.md", "  @guide700: Guide\n", "  @guide700: Guide\n  @ghost: Guide\n");
    for query in ["lower_piece 1", "resolve_piece 3", "check_piece 3"] {
        assert!(ran.lines().any(|executed| executed == query), "{ran}");
    }
}

#[test]
fn an_override_rebuilds_no_table() {
    let ran = saga().edit("main.urd.md", "@guide700: Guide", "@guide700: Guide { trust: 3 }");
    assert!(
        ran.contains("check_piece 1\n")
            && !ran.contains("symbol_table")
            && !ran.contains("file_names"),
        "{ran}"
    );
}

#[test]
fn an_entity_reruns_the_scopes_of_its_own_file_and_its_importers_alone() {
    expect![[r#"
        check_file 2
        check_piece 3
        duplicate_findings 1
        file_batch_digest 1
        file_copies 2
        file_digest 1
        file_exit_copies 1
        file_findings 52
        file_names 7
        first_lines 1
        imports 1
        layout 1
        line_ends 1
        lower_piece 1
        own_diagnostics 1
        property_findings 1
        resolve_piece 3
        starts 1
        symbol_table 1
        unresolved_in 1
        visible_scope 3
        world_digest 1
        world_fields 1
        world_findings 1
        world_forms 1
    "#]]
    .assert_eq(&book().edit("c0.urd.md", "@guide0: Guide", "@guide0: Mule"));
}

#[test]
fn a_type_resolves_the_pieces_that_use_it() {
    let used = book().edit("cast.urd.md", "trust: int", "trust: num");
    assert!(used.contains("resolve_piece 102\n") && !used.contains("import_graph"), "{used}");
    let unused = book().edit("cast.urd.md", "Mule:", "Mule [mobile]:");
    assert!(unused.contains("resolve_piece 1\n"), "{unused}");
}

#[test]
fn an_import_reruns_the_graph_and_resolves_only_what_it_adds() {
    let ran = book().edit("c20.urd.md", "entities:", "import: extra.urd.md\nentities:");
    assert!(ran.contains("import_graph 1\n") && ran.contains("resolve_piece 3\n"), "{ran}");
}

#[test]
fn typing_an_import_path_makes_no_input() {
    let mut world = book();
    world.edit("c20.urd.md", "entities:", "import: x.urd.md\nentities:");
    let before = world.db.files().count();
    for _ in 0..20 {
        world.edit("c20.urd.md", "x.urd.md", "x/x.urd.md");
    }
    assert_eq!(world.db.files().count(), before);
}

#[test]
fn the_same_text_reruns_nothing() {
    assert_eq!(book().edit("c20.urd.md", "Camp", "Camp"), "");
}

#[test]
fn adding_or_swapping_an_overlay_parses_nothing_of_the_base_again() {
    let files = [
        ("game/main.urd.md", "# Pond\nWater.\n"),
        ("mods/ice.urd.md", "# Pond\nIce.\n"),
        ("mods/mud.urd.md", "# Pond\nMud.\n"),
    ];
    let mut world = TestWorld::new(file_system(&files), "game/main.urd.md", &[]);
    for overlay in ["mods/ice.urd.md", "mods/mud.urd.md"] {
        let ran = world.count(|world| {
            world.world = world.db.world(
                "game/main.urd.md".as_ref(),
                &[overlay.into()],
                &[],
                Default::default(),
            )
        });
        // The overlay's own frontmatter and body.
        assert!(ran.contains("lower_piece 2\n"), "{ran}");
        assert_eq!(world.diagnostics(), [""; 0]);
    }
}

#[test]
fn editing_an_overlay_parses_no_base_file() {
    let files = [
        ("main.urd.md", "# Pond\n-> up: Pond\n== talk\n+ Go -> up\n"),
        ("winter.urd.md", "# Pond\nIce.\n-> up: Pond\n"),
    ];
    let mut world = TestWorld::new(file_system(&files), "main.urd.md", &["winter.urd.md"]);
    let ran = world.edit("winter.urd.md", "-> up", "-> down");
    assert!(
        ran.contains("file_ast 1\n")
            && ran.contains("lower_piece 1\n")
            && ran.contains("resolve_piece 2\n"),
        "{ran}"
    );
    assert!(world.diagnostics()[0].starts_with("main.urd.md:4 URD309"));
}

#[test]
fn prose_around_a_value_reruns_no_resolve_and_no_check() {
    let mut book = book();
    book.edit("c20.urd.md", "+ Ask\n", "Trust is {@guide20.trust}.\n+ Ask\n");
    expect![[r#"
        first_lines 1
        layout 1
        line_ends 1
        lower_piece 1
        own_diagnostics 1
    "#]]
    .assert_eq(&book.edit(
        "c20.urd.md",
        "Trust is {@guide20.trust}.",
        "By now you have {@guide20.trust} in all.",
    ));
}

/// Each chapter jumps to a section of the first.
fn book_with_jumps() -> TestWorld {
    let mut book = book();
    book.edit("c0.urd.md", "== talk\n", "== inn\nA fire burns.\n+ Sit\n== talk\n");
    for n in 1..50 {
        book.edit(&format!("c{n}.urd.md"), "== talk\n", "== talk\n+ Rest -> c0/inn\n");
    }
    book
}

#[test]
fn an_edit_reruns_no_file_that_jumps_into_its_own() {
    let mut book = book_with_jumps();
    book.edit("c0.urd.md", "+ Sit\n", "+ Lie down\n+ Sit\n");
    let ran = book.edit("c0.urd.md", "+ Sit\n", "+ Sit\n+ Stand {#up} -> talk\n");
    expect![[r#"
        check_file 1
        check_piece 1
        exact_digest 1
        file_ast 1
        file_copies 1
        file_findings 52
        file_map 1
        first_lines 1
        layout 1
        line_ends 1
        lower_piece 1
        own_diagnostics 1
        piece_facts 1
        property_findings 1
        resolve_piece 1
        section_names 1
        structure_findings 1
        visible_scope 2
        world_findings 1
    "#]]
    .assert_eq(&ran);
}

#[test]
fn a_section_s_name_reruns_the_files_that_jump_to_it() {
    let ran = book_with_jumps().edit("c0.urd.md", "== inn", "== tavern");
    assert!(ran.contains("resolve_piece 50\n"), "{ran}");
}

/// Fifty chapters and a cast, with no `import:` line anywhere.
fn book_without_imports() -> TestWorld {
    let chapter = |n| format!("== talk\n@guide: Camp {n}.\n+ Ask\n  ? trust > 1\n  > trust + 1\n");
    let mut files: Vec<_> = (0..50).map(|n| (format!("story/c{n}.urd.md"), chapter(n))).collect();
    files.extend([
        ("main.urd.md".into(), "== start\n-> c0/talk\n".into()),
        ("cast.urd.md".into(), "---\nentities:\n  @guide:\nvariables:\n  trust: 0\n---\n".into()),
    ]);
    let implied = ImpliedImports {
        dir: "".into(),
        files: vec![FilePattern::parse("story/**/*.urd.md").unwrap()],
        prelude: vec!["cast.urd.md".into()],
    };
    TestWorld::with_settings(
        file_system(&files),
        "main.urd.md",
        &[],
        LinkSettings { implied, ..LinkSettings::default() },
    )
}

#[test]
fn with_files_and_a_prelude_an_edit_still_reruns_one_piece() {
    expect![[r#"
        check_file 1
        check_piece 1
        exact_digest 1
        file_batch_digest 1
        file_digest 1
        layout 1
        lower_piece 1
        own_diagnostics 1
        piece_facts 1
        property_findings 1
        resolve_piece 1
        visible_scope 1
        world_digest 1
    "#]]
    .assert_eq(&book_without_imports().edit("story/c20.urd.md", "trust > 1", "trust > 2"));
}

#[test]
fn a_new_variable_in_the_prelude_has_no_chapter_resolved_again() {
    expect![[r#"
        check_file 1
        check_piece 1
        duplicate_findings 1
        exact_digest 1
        file_batch_digest 2
        file_digest 2
        file_names 7
        imports 1
        layout 1
        lower_piece 1
        own_diagnostics 1
        piece_facts 1
        property_findings 1
        resolve_piece 1
        starts 1
        symbol_table 1
        visible_scope 51
        world_digest 2
        world_fields 1
    "#]]
    .assert_eq(&book_without_imports().edit(
        "cast.urd.md",
        "  trust: 0\n",
        "  trust: 0\n  gold: 0\n",
    ));
}

#[test]
fn a_new_file_that_matches_is_the_only_one_to_be_resolved_and_checked() {
    let mut book = book_without_imports();
    let ran = book.count(|book| {
        book.db.pin("story/late/new.urd.md".as_ref(), Some("== talk\n> trusst + 1\n".to_owned()))
    });
    expect![[r#"
        batch 4
        check_file 2
        check_piece 3
        choice_findings 1
        duplicate_findings 1
        exact_digest 3
        file_ast 1
        file_batch_digest 8
        file_copies 2
        file_digest 4
        file_findings 53
        file_map 1
        file_names 7
        files_by_stem 1
        first_lines 1
        import_graph 1
        imports 1
        is_checkable 1
        layout 1
        line_ends 2
        link_order 1
        lower_piece 2
        map_findings 1
        matched_paths 1
        nearby 1
        own_diagnostics 53
        property_findings 1
        replaced 1
        resolve_file 2
        resolve_piece 3
        setting 1
        start_findings 1
        starts 1
        structure_findings 1
        symbol_table 7
        too_large_to_resolve 1
        unresolved_in 2
        visible_scope 3
        world_digest 2
        world_fields 1
        world_findings 1
        world_forms 1
        world_info 1
    "#]]
    .assert_eq(&ran);
    assert!(
        book.diagnostics().iter().any(|found| found.starts_with("story/late/new.urd.md:2 URD317"))
    );
}

#[test]
fn a_new_file_that_does_not_match_reruns_only_the_search_for_files() {
    let ran = book_without_imports()
        .count(|book| book.db.pin("notes/idea.urd.md".as_ref(), Some("== idea\n".to_owned())));
    expect![[r#"
        import_graph 1
        prelude 1
    "#]]
    .assert_eq(&ran);
}
