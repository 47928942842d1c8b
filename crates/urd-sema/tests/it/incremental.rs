//! Which queries each kind of edit runs again. A count of 1 is the edited file alone.

use expect_test::expect;

use crate::world::{TestWorld, file_system, importing};

/// Fifty chapters that import one cast. The entry imports the chapters, and uses the first's guide.
fn book() -> TestWorld {
    let chapter = |n| {
        format!(
            "---\nimport: cast.urd.md\nentities:\n  @guide{n}: Guide\n---\n# Camp {n}\n[@guide{n}]\n== talk\n\
             + Ask\n  ? @guide{n}.trust > 1\n  > @guide{n}.trust + 1\n  > @guide{n}.tired = true\n"
        )
    };
    let mut files: Vec<_> = (0..50).map(|n| (format!("c{n}.urd.md"), chapter(n))).collect();
    let main = importing(files.iter().map(|(path, _)| path)) + "== start\n@guide0: Follow me.\n";
    let cast = "---\ntypes:\n  Guide:\n    trust: int = 0\n    tired: bool = false\n  Mule:\n---\n";
    files.extend([
        ("main.urd.md".into(), main),
        ("cast.urd.md".into(), cast.into()),
        ("extra.urd.md".into(), "Unused".into()),
    ]);
    TestWorld::new(file_system(&files), "main.urd.md", &[])
}

#[test]
fn prose_reruns_only_its_own_file() {
    expect![[r#"
        check_file 1
        declarations 1
        file_ast 1
        file_facts 1
        file_map 1
        file_pieces 1
        imports 1
        lower_piece 1
        mentions 1
        property_summary 1
        repeated_in 2
        resolve_file 1
        starts 1
        v1_losses 1
        world_fields 1
    "#]]
    .assert_eq(&book().edit("c20.urd.md", "# Camp 20\n", "# Camp 20\nSnow falls.\n"));
}

#[test]
fn a_comment_in_the_frontmatter_reruns_the_same() {
    assert_eq!(
        book().edit("c20.urd.md", "---\n", "---\n# To do\n"),
        book().edit("c20.urd.md", "[@", "Snow.\n[@")
    );
}

#[test]
fn a_section_and_a_choice_rerun_no_whole_world_check() {
    expect![[r#"
        check_file 1
        declarations 1
        file_ast 1
        file_facts 1
        file_map 1
        file_pieces 1
        imports 1
        lower_piece 1
        mentions 1
        property_summary 1
        repeated_in 2
        resolve_file 1
        starts 1
        v1_losses 1
        visible_scope 1
        world_fields 1
    "#]]
    .assert_eq(&book().edit(
        "c20.urd.md",
        "== talk\n",
        "== rest\n+ Sleep -> talk\n== talk\n+ Wave\n",
    ));
}

#[test]
fn a_condition_also_reruns_the_check_of_properties() {
    expect![[r#"
        check_file 1
        declarations 1
        file_ast 1
        file_facts 1
        file_map 1
        file_pieces 1
        imports 1
        lower_piece 1
        mentions 1
        property_findings 1
        property_summary 1
        repeated_in 2
        resolve_file 1
        starts 1
        v1_losses 1
        world_fields 1
    "#]]
    .assert_eq(&book().edit("c20.urd.md", "trust > 1", "trust > 2"));
}

#[test]
fn an_entity_reruns_the_table_and_resolves_only_the_importer_that_uses_it() {
    expect![[r#"
        check_file 2
        choice_findings 1
        declarations 1
        file_ast 1
        file_facts 2
        file_map 1
        file_pieces 1
        findings_in 52
        imports 1
        line_index 1
        lower_piece 1
        mentions 1
        property_findings 1
        property_summary 2
        repeated_in 3
        resolve_file 2
        starts 2
        symbol_table 1
        v1_losses 2
        visible_scope 52
        world_fields 1
        world_findings 1
    "#]]
    .assert_eq(&book().edit("c0.urd.md", "@guide0: Guide", "@guide0: Mule"));
}

#[test]
fn a_new_location_resolves_no_other_file() {
    let ran = book().edit("c20.urd.md", "== talk", "# Ridge\n== talk");
    assert!(
        ran.contains("symbol_table 1\n")
            && ran.contains("resolve_file 1\n")
            && !ran.contains("import_graph"),
        "{ran}"
    );
}

#[test]
fn a_type_resolves_the_files_that_use_it() {
    let (used, unused) = (
        book().edit("cast.urd.md", "trust: int", "trust: num"),
        book().edit("cast.urd.md", "Mule:", "Mule [mobile]:"),
    );
    assert!(
        used.contains("resolve_file 52\n")
            && used.contains("file_ast 1\n")
            && !used.contains("import_graph"),
        "{used}"
    );
    assert!(unused.contains("resolve_file 1\n"), "{unused}");
}

#[test]
fn an_import_also_reruns_the_graph() {
    expect![[r#"
        check_file 2
        choice_findings 1
        declarations 2
        file_ast 2
        file_facts 2
        file_map 2
        file_pieces 2
        findings_in 1
        import_graph 1
        imports 2
        is_checked 53
        line_index 1
        lower_piece 3
        map_findings 1
        mentions 2
        property_findings 1
        property_summary 2
        repeated_in 4
        resolve_file 2
        start_findings 1
        starts 2
        symbol_table 1
        too_large 2
        v1_losses 2
        visible_scope 53
        world_fields 2
        world_findings 1
        world_info 1
    "#]]
    .assert_eq(&book().edit("c20.urd.md", "entities:", "import: extra.urd.md\nentities:"));
}

#[test]
fn the_same_text_reruns_nothing() {
    assert_eq!(book().edit("c20.urd.md", "Camp", "Camp"), "");
}

#[test]
fn a_keystroke_in_a_big_file_parses_one_piece() {
    let text: String =
        (0..2000).map(|n| format!("# Room {n}\nDust lies on everything in here.\n")).collect();
    let mut world = TestWorld::new(file_system(&[("main.urd.md", text)]), "main.urd.md", &[]);
    assert!(
        world.edit("main.urd.md", "Room 900\nDust", "Room 900\nRust").contains("lower_piece 1\n")
    );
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
            && ran.contains("resolve_file 2\n"),
        "{ran}"
    );
    assert!(world.diagnostics()[0].starts_with("main.urd.md:4 URD309"));
}
