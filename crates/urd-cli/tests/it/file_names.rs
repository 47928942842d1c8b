//! Names in another letter case or Unicode form, on the real file system of whatever system runs this.

use std::fs;

use crate::{lines::with_french, project::Project};

fn ignores_case(project: &Project) -> bool {
    project.path("MAIN.URD.MD").exists()
}

#[test]
fn a_source_that_is_renamed_to_another_case_keeps_its_ids() {
    let project = Project::new(&[
        ("main.urd.md", "---\nimport: Inn.urd.md\n---\n"),
        ("Inn.urd.md", "== a\nThe fire is out.\n"),
        ("urd.toml", ""),
    ]);
    project.run("lines");
    let rows = project.read("Inn.urd.lines");
    // Wine does nothing when it is asked to change only the case.
    fs::rename(project.path("Inn.urd.md"), project.path("aside")).unwrap();
    fs::rename(project.path("aside"), project.path("inn.urd.md")).unwrap();
    project.replace("main.urd.md", "Inn", "inn");

    let said = project.run("lines").stdout;
    assert!(said.starts_with("Renamed Inn.urd.lines to inn.urd.lines.\n"), "{said}");
    assert_eq!(project.read("inn.urd.lines"), rows);
    assert!(project.list().contains(&"inn.urd.lines".to_owned()));
    assert_eq!(project.run("lines --check").status, 0);
}

#[test]
fn an_entry_that_is_typed_in_another_case_is_the_same_entry() {
    let project = with_french("== quay\nThe ferry is late.\n");
    project.replace("main.urd.md", "late.", "late!");
    let id = project.line_id("late.");
    let run = project.run("lines Main.urd.md");
    if ignores_case(&project) {
        assert!(
            run.stdout.starts_with("Changed main.urd.lines, locale/fr.po.\n"),
            "{}",
            run.stdout
        );
        assert_eq!(project.line_id("late!"), id);
    } else {
        assert!(run.status == 1 && run.stderr.contains("URD100"));
    }
}

#[test]
fn a_folder_in_the_wrong_case_is_never_passed_in_silence() {
    let project = Project::new(&[
        ("main.urd.md", "---\nimport: Acts/inn.urd.md\n---\n"),
        ("acts/inn.urd.md", ""),
    ]);
    let said = project.run("check main.urd.md --message-format short").stderr;
    let code = if ignores_case(&project) { "URD206" } else { "URD201" };
    assert!(said.contains(code) && said.contains("Did you mean './acts/inn.urd.md'?"), "{said}");
}

#[test]
fn a_name_is_found_in_either_unicode_form() {
    let project = Project::new(&[
        ("urd.toml", "entry = \"été.urd.md\"\nlanguages = [\"fr\"]\n"),
        ("e\u{301}te\u{301}.urd.md", "---\nimport: café.urd.md\n---\n"),
        ("cafe\u{301}.urd.md", "== a\nThe fire is out.\n"),
    ]);
    assert_eq!(project.run("check --deny-warnings").status, 0);
    assert!(project.run("lines été.urd.md").stdout.contains("locale/fr.po"));
    assert_eq!((project.run("lines --check").status, project.list().len()), (0, 6));
}
