//! Editing a workspace, its settings, and its independence.

use expect_test::expect;
use urd_compiler::{EditError, Project, Schema, Workspace};

use crate::fixture::Fixture;

#[test]
fn a_bad_edit_changes_nothing() {
    let mut workspace = Workspace::in_memory();
    workspace.set_file("./a.urd.md", "é!");
    for range in [1..2, 2..9, std::ops::Range { start: 3, end: 2 }] {
        assert_eq!(
            workspace.edit_file("a.urd.md", range.clone(), "x"),
            Err(EditError::BadRange(range))
        );
    }
    assert_eq!(
        workspace.edit_file("b.urd.md", 0..0, "x"),
        Err(EditError::NoSuchFile("b.urd.md".into()))
    );
    assert_eq!(workspace.source("a.urd.md").unwrap().text(), "é!");
}

#[test]
fn set_text_hides_the_disk_until_it_is_reverted() {
    let dir = tempfile::tempdir().unwrap();
    let path = dir.path().join("a.urd.md");
    let mut workspace = Workspace::on_disk();
    workspace.set_file(&path, "typed");
    std::fs::write(&path, "saved").unwrap();
    assert!(workspace.refresh([dir.path()]).is_empty());
    workspace.revert_file(&path);
    assert_eq!(workspace.source(&path).unwrap().text(), "saved");
    std::fs::write(&path, "changed").unwrap();
    assert_eq!(workspace.refresh([dir.path()]), std::slice::from_ref(&path));
    workspace.remove_file(&path);
    assert!(workspace.source(&path).is_none() && path.exists());
}

#[test]
fn settings_name_one_world_but_rule_all_below_them() {
    let mut workspace = Workspace::in_memory();
    workspace.set_file("w/urd.toml", "entry = 'src\\main.urd.md'\noutput = 'out/w.json'\nschema = 'full'\noverlays = ['src/mod.urd.md']\n");
    let (named, other) = (
        workspace.find_project("w/src/deep").unwrap().unwrap(),
        workspace.project("w/src/side.urd.md").unwrap(),
    );
    assert_eq!(workspace.project("w/src/main.urd.md").as_ref(), Ok(&named));
    assert_eq!(
        (named.output(), named.overlays()),
        ("w/out/w.json".into(), &["w/src/mod.urd.md".into()][..])
    );
    assert_eq!(other, Project::new("w/src/side.urd.md").with_schema(Schema::Full));
    assert_eq!(workspace.find_project("elsewhere"), Ok(None));
}

#[test]
fn bad_settings_are_refused_with_their_line() {
    let errors = [
        "entyr = 'a'",
        "schema = 'v2'",
        "allow = [\n'URD602',\n'URD301']",
        "allow = ['602x']",
        "entry = 3",
        "output = ''",
        "entry = “a”",
    ]
    .map(|line| {
        let mut workspace = Workspace::in_memory();
        workspace.set_file("urd.toml", format!("# settings\n{line}\n"));
        format!("{}\n", workspace.project("main.urd.md").unwrap_err())
    });
    expect![[r#"
        urd.toml:2: unknown key `entyr`, expected one of `entry`, `output`, `schema`, `exits`, `max_files`, `overlays`, `files`, `prelude`, `language`, `allow`, `languages`
        urd.toml:2: unknown value `v2`, expected `v1` or `full`
        urd.toml:4: URD301 is an error, and only warnings can be allowed
        urd.toml:2: '602x' is not a diagnostic code; one looks like URD602
        urd.toml:2: invalid type: integer `3`, expected text in quotes
        urd.toml:2: the path is empty
        urd.toml:2: this line has a curly quote; put the value in straight quotes (")
    "#]].assert_eq(&errors.concat());
}

#[test]
fn settings_that_were_pasted_from_a_page_are_read() {
    let mut workspace = Workspace::in_memory();
    workspace.set_file(
        "urd.toml",
        "```toml\r\n\u{a0}entry\u{a0}=\u{a0}\"a\u{a0}b.urd.md\"\u{a0}\r\nschema = 'full'\r\n```",
    );
    let project = workspace.find_project("").unwrap().unwrap();
    assert_eq!(
        (project.entry().to_str(), project.schema()),
        (Some("a\u{a0}b.urd.md"), Schema::Full)
    );
}

#[test]
fn two_workspaces_work_side_by_side() {
    let threads = ["Left", "Right"].map(|side| {
        let mut fixture = Fixture::new("");
        std::thread::spawn(move || {
            for round in 0..50 {
                fixture.workspace.set_file("main.urd.md", format!("# Hall\n{side} {round}\n"));
                assert_eq!(
                    fixture.json(Schema::V1)["locations"]["hall"]["description"],
                    format!("{side} {round}")
                );
            }
        })
    });
    threads.into_iter().for_each(|thread| thread.join().unwrap());
}

#[test]
fn an_interrupted_check_loses_nothing_and_an_edit_checks_one_file() {
    let chapter = |n| {
        format!(
            "//- c{n}.urd.md\n{}",
            (0..200).map(|room| format!("# Room {n} {room}\nDust.\n")).collect::<String>()
        )
    };
    let imports: String = (0..20).map(|n| format!("import: c{n}.urd.md\n")).collect();
    let mut fixture =
        Fixture::new(&format!("---\n{imports}---\n{}", (0..20).map(chapter).collect::<String>()));
    fixture.world().prepare(|| true);
    assert_eq!(
        (fixture.world().diagnostics(), fixture.workspace.files_checked()),
        (Vec::new(), 21)
    );
    fixture.workspace.edit_file("c7.urd.md", 0..0, "// note\n").unwrap();
    assert_eq!(
        (fixture.world().diagnostics(), fixture.workspace.files_checked()),
        (Vec::new(), 22)
    );
}

#[test]
fn a_backslash_that_toml_would_misread_is_refused() {
    let output = |settings: &str| {
        let mut workspace = Workspace::in_memory();
        workspace.set_file("urd.toml", format!("entry = 'main.urd.md'\n{settings}"));
        workspace
            .project("main.urd.md")
            .map(|project| project.output())
            .map_err(|error| error.message)
    };
    for path in [r"build\new.json", r"build\data.json", r"build\users.json", r"\ttop.json"] {
        assert!(
            output(&format!("output = \"{path}\"")).unwrap_err().ends_with("with '/'"),
            "{path}"
        );
    }
    assert!(output(r"output = 'build\new.json'").unwrap().ends_with("build/new.json"));
}
