//! What a script gets from `urd test` and `urd lines`.

use expect_test::expect;
use serde_json::json;

use crate::project::Project;

fn inn() -> Project {
    Project::new(&[
        (
            "story/main.urd.md",
            "---\nimport: cast.urd.md\nimport: yard.urd.md\n---\n== bar\n@ugo: Two coins, please.\n+ Pay up\n  He nods.\n  -> end\n+ Leave -> yard/gate\n",
        ),
        (
            "story/yard.urd.md",
            "---\nimport: cast.urd.md\n---\n== gate\n@ugo (calling): Come back!\n雨が降る。\n",
        ),
        ("story/cast.urd.md", "---\nentities:\n  @ugo:\n---\n"),
        ("story/pays.urd.test", "* Pay up\n| He nods\n"),
        ("story/tests/sings.urd.test", "| Ugo: Two coins\n| He sings\n"),
    ])
}

#[test]
fn tests_are_reported_in_json() {
    let project = inn();
    let run = project.run("test story/main.urd.md --format json --coverage");
    assert_eq!((run.status, run.stderr.as_str()), (1, ""));
    expect![[r#""#]].assert_eq(&run.stdout.replace(&project.shown_path(), "DIR"));

    let run =
        project.run("test story/main.urd.md --message-format json --test story/pays.urd.test");
    assert_eq!(
        (run.status, &run.json()["success"], &run.json()["passed"]),
        (0, &json!(true), &json!(1))
    );
}

#[test]
fn a_world_that_cannot_be_tested_says_why_in_json() {
    let project = inn();
    for (file, text, code) in
        [("story/cast.urd.md", "", "URD301"), ("story/urd.toml", "schema = 1\n", "URD217")]
    {
        project.write(file, text);
        let run = project.run("test story/main.urd.md --format json");
        let report = run.json();
        assert_eq!(
            (run.status, &report["success"], &report["tests"]),
            (1, &json!(false), &json!([]))
        );
        assert_eq!(report["diagnostics"][0]["code"], code);
    }
}

#[test]
fn a_failed_test_is_an_annotation() {
    expect![[r#""#]].assert_eq(&inn().transcript(&["test story/main.urd.md --format github"]));
}

#[test]
fn words_are_counted_by_speaker_and_by_file_and_nothing_is_written() {
    let project = inn();
    expect![[r#""#]]
        .assert_eq(&project.transcript(&["lines story/main.urd.md --count speaker,file"]));
    assert!(!project.path("story/main.urd.lines").exists());
}
