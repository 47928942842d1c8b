//! How paths resolve, which files join the graph, and in what order.

use expect_test::{Expect, expect};
use urd_db::{
    Db,
    fs::{MemoryFileSystem, NameMatching, ReadError},
};
use urd_link::import_graph;

use crate::world::{TestWorld, file_system, importing};

/// The files in link order, each with its imports, and then the diagnostics.
fn describe(fs: MemoryFileSystem, entry: &str) -> String {
    let test = TestWorld::new(fs, entry, &[]);
    let graph = import_graph(&test.db, test.world);
    let files = graph.files.values().map(|node| {
        let imports: Vec<_> =
            node.imports.keys().map(|import| graph.files[import].stem.as_str()).collect();
        format!("{}({})", node.path.replace(".urd.md", ""), imports.join(" "))
    });
    [files.collect::<Vec<_>>().join(" ")]
        .into_iter()
        .chain(test.diagnostics())
        .collect::<Vec<_>>()
        .join("\n")
}

/// `"a: b c, b: , c: "` is a file `a`, the entry, that imports the files `b` and `c`.
fn shaped(shape: &str) -> MemoryFileSystem {
    let files = shape.split(',').filter_map(|file| file.split_once(':')).map(|(name, imports)| {
        (
            format!("{}.urd.md", name.trim()),
            importing(imports.split_whitespace().map(|stem| format!("./{stem}.urd.md"))),
        )
    });
    file_system(&files.collect::<Vec<_>>())
}

fn check(shape: &str, expect: Expect) {
    expect.assert_eq(&describe(shaped(shape), "a.urd.md"));
}

/// `b` is imported by the entry, and reading it gives `contents`.
fn check_import_of(contents: Result<Vec<u8>, ReadError>, expect: Expect) {
    let mut fs = shaped("a: b");
    fs.files.insert("b.urd.md".into(), contents);
    expect.assert_eq(&describe(fs, "a.urd.md"));
}

#[test]
fn a_path_counts_from_the_importing_file() {
    for (importer, written, resolved) in [
        ("inn.urd.md", "./cast.urd.md", "cast.urd.md"),
        ("inn.urd.md", "./lib/cast.urd.md", "lib/cast.urd.md"),
        ("acts/inn.urd.md", "../lib/cast.urd.md", "lib/cast.urd.md"),
        ("acts/one/inn.urd.md", "../../lib/cast.urd.md", "lib/cast.urd.md"),
        ("inn.urd.md", "cast.urd.md", "cast.urd.md"),
        ("inn.urd.md", r".\lib\cast.urd.md", "lib/cast.urd.md"),
        ("inn.urd.md", "\"  ./cast.urd.md \"", "cast.urd.md"),
    ] {
        let files = [
            ("a.urd.md", importing([importer])),
            (importer, importing([written])),
            (resolved, String::new()),
        ];
        let expected = format!("{resolved}() {importer}(cast) a(inn)").replace(".urd.md", "");
        assert_eq!(describe(file_system(&files), "a.urd.md"), expected);
    }
}

#[test]
fn a_bad_path_is_skipped_at_its_own_line() {
    let paths =
        ["../../far.urd.md", "/srv/cast.urd.md", r"D:\cast.urd.md", "./cast.md", "", "./a.urd.md"];
    expect![[r#"
        a()
        a.urd.md:2 URD208 '../../far.urd.md' lies outside the world's folder.
        a.urd.md:3 URD209 '/srv/cast.urd.md' is a full path, which would be wrong on another computer.
        a.urd.md:4 URD209 'D:/cast.urd.md' is a full path, which would be wrong on another computer.
        a.urd.md:5 URD210 './cast.md' cannot be imported, because its name does not end in '.urd.md'.
        a.urd.md:6 URD211 This import names no file.
        a.urd.md:7 URD207 './a.urd.md' is this file, which cannot import itself."#]]
    .assert_eq(&describe(file_system(&[("a.urd.md", importing(paths))]), "a.urd.md"));
}

#[test]
fn a_lone_file() {
    check("a:", expect!["a()"]);
}

#[test]
fn a_chain_links_from_its_far_end() {
    check("a: b, b: c, c:", expect!["c() b(c) a(b)"]);
}

#[test]
fn a_shared_import_is_there_once_and_first() {
    check("a: c b, b: d, c: d, d:", expect!["d() b(d) c(d) a(c b)"]);
}

#[test]
fn ties_go_by_path() {
    check("a: c b, b:, c:", expect!["b() c() a(c b)"]);
    check("a: e c d b, b:, c:, d:, e:", expect!["b() c() d() e() a(e c d b)"]);
    check("a: b c, b: z, c:, z:", expect!["c() z() b(z) a(b c)"]);
}

#[test]
fn a_file_imported_directly_and_through_another() {
    check("a: types folk, folk: types, types:", expect!["types() folk(types) a(types folk)"]);
}

#[test]
fn importing_twice_makes_one_edge_with_the_first_line() {
    check("a: b b, b:", expect!["b() a(b)"]);
    check(
        "a: x/b y/b y/b, x/b:, y/b:",
        expect![[r#"
            x/b() y/b() a(b b)
            a.urd.md:3 URD203 Two files are called 'b': x/b.urd.md and y/b.urd.md."#]],
    );
}

#[test]
fn a_cycle_loses_only_the_import_that_closes_it() {
    check(
        "a: b, b: a",
        expect![[r#"
            b() a(b)
            b.urd.md:2 URD202 These files import each other in a circle: a.urd.md → b.urd.md → a.urd.md."#]],
    );
    check(
        "a: b, b: c, c: a",
        expect![[r#"
            c() b(c) a(b)
            c.urd.md:2 URD202 These files import each other in a circle: a.urd.md → b.urd.md → c.urd.md → a.urd.md."#]],
    );
    check(
        "a: b c, b: a d, c:, d:",
        expect![[r#"
            c() d() b(d) a(b c)
            b.urd.md:2 URD202 These files import each other in a circle: a.urd.md → b.urd.md → a.urd.md."#]],
    );
}

#[test]
fn a_missing_file_leaves_no_trace_in_the_graph() {
    check(
        "a: b",
        expect![[r#"
            a()
            a.urd.md:2 URD201 Imported file not found: './b.urd.md' (imported from a.urd.md:2)."#]],
    );
    check(
        "a: b c, b:",
        expect![[r#"
            b() a(b)
            a.urd.md:3 URD201 Imported file not found: './c.urd.md' (imported from a.urd.md:3)."#]],
    );
    check(
        "a: b, b: c",
        expect![[r#"
            b() a(b)
            b.urd.md:2 URD201 Imported file not found: './c.urd.md' (imported from b.urd.md:2)."#]],
    );
}

#[test]
fn every_stem_collision_is_reported() {
    check(
        "a: z/inn x/inn y/inn x/a, x/inn:, y/inn:, z/inn:, x/a:",
        expect![[r#"
            x/a() x/inn() y/inn() z/inn() a(inn inn inn a)
            a.urd.md:2 URD203 Two files are called 'inn': x/inn.urd.md and z/inn.urd.md.
            a.urd.md:4 URD203 Two files are called 'inn': x/inn.urd.md and y/inn.urd.md.
            a.urd.md:5 URD203 Two files are called 'a': a.urd.md and x/a.urd.md."#]],
    );
}

#[test]
fn a_file_that_cannot_be_used_is_left_out() {
    check_import_of(
        Ok(vec![b'x'; (1 << 20) + 1]),
        expect![[r#"
        a()
        a.urd.md:2 URD103 File 'b.urd.md' is too large: 1048577 bytes, and the limit is 1048576."#]],
    );
    check_import_of(
        Ok(b"# Caf\xe9".into()),
        expect![[r#"
            a()
            a.urd.md:2 URD212 The file 'b.urd.md' is not saved in UTF-8."#]],
    );
    check_import_of(
        Ok(b"\n---\ntypes:\n".into()),
        expect![[r#"
            b() a(b)
            b.urd.md:2 URD101 The frontmatter opens here and never closes."#]],
    );
    check_import_of(
        Err(ReadError::PermissionDenied),
        expect![[r#"
        a()
        a.urd.md:2 URD213 Cannot read file 'b.urd.md': permission denied."#]],
    );
    check_import_of(
        Err(ReadError::Other("the drive is gone".into())),
        expect![[r#"
            a()
            a.urd.md:2 URD214 Cannot read file 'b.urd.md': the drive is gone."#]],
    );
}

#[test]
fn a_file_of_exactly_the_limit_is_read() {
    check_import_of(Ok(vec![b' '; 1 << 20]), expect!["b() a(b)"]);
}

#[test]
fn the_wrong_case_is_a_warning_where_the_system_forgives_it() {
    let fs = MemoryFileSystem { matching: NameMatching::Loose, ..shaped("a: Cast cast, cast:") };
    expect![[r#"
        cast() a(cast)
        a.urd.md:2 URD206 './Cast.urd.md' differs in letter case from the file 'cast.urd.md'. It works here, but not on every computer."#]].assert_eq(&describe(fs, "a.urd.md"));
}

fn with_import(written: &str, stored: &str, matching: NameMatching) -> Vec<String> {
    let main = format!("---\nimport: {written}\n---\n");
    let fs = file_system(&[("main.urd.md", main.as_str()), (stored, "")]);
    TestWorld::new(MemoryFileSystem { matching, ..fs }, "main.urd.md", &[]).diagnostics()
}

#[test]
fn the_case_of_a_folder_counts_too() {
    let found = [NameMatching::Loose, NameMatching::Exact].map(|matching| {
        with_import("Acts/one/inn.urd.md", "acts/One/inn.urd.md", matching).join("\n")
    });
    expect![[r#"
        main.urd.md:2 URD206 'Acts/one/inn.urd.md' differs in letter case from the file 'acts/One/inn.urd.md'. It works here, but not on every computer.
        main.urd.md:2 URD201 Imported file not found: 'Acts/one/inn.urd.md' (imported from main.urd.md:2)."#]].assert_eq(&found.join("\n"));
}

#[test]
fn the_unicode_form_of_a_name_counts_on_no_system() {
    let spellings = ["été/café.urd.md", "e\u{301}te\u{301}/cafe\u{301}.urd.md"];
    for matching in [NameMatching::Loose, NameMatching::Exact] {
        assert_eq!(with_import(spellings[0], spellings[1], matching), [""; 0]);
        assert_eq!(with_import(spellings[1], spellings[0], matching), [""; 0]);
    }
}

#[test]
fn a_chain_may_be_64_files_long() {
    let chain: String = (1..=65).map(|n| format!("f{n}: f{},", n + 1)).collect();
    let test = TestWorld::new(shaped(&chain), "f1.urd.md", &[]);
    assert_eq!(import_graph(&test.db, test.world).files.len(), 64);
    assert_eq!(
        test.diagnostics(),
        [
            "f64.urd.md:2 URD204 A chain of files that each import the next may have 64 files at most."
        ]
    );
}

#[test]
fn reading_stops_at_the_257th_file() {
    let names: Vec<_> = (0..1000).map(|n| format!("f{n}")).collect();
    let test = TestWorld::new(
        shaped(&format!("a: {}, {}:", names.join(" "), names.join(":,"))),
        "a.urd.md",
        &[],
    );
    urd_check::warm_up(&test.db, test.world, &|| false).unwrap();
    assert_eq!(
        test.diagnostics(),
        [
            "a.urd.md:257 URD205 The world has more than 256 files. This file and those after it were not read."
        ]
    );
    assert_eq!(test.db.files().file_paths().len(), 257);
}

#[test]
fn creating_a_missing_file_wakes_its_importer() {
    let mut test = TestWorld::new(shaped("a: later/b"), "a.urd.md", &[]);
    assert_eq!(test.diagnostics().len(), 1);
    test.db.pin("later/b.urd.md".as_ref(), Some(String::new()));
    assert_eq!(test.diagnostics(), [""; 0]);
}
