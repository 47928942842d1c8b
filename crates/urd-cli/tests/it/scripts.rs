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
    expect![[r#"
        {
          "success": false,
          "base": "DIR/story",
          "diagnostics": [],
          "passed": 1,
          "failed": 1,
          "tests": [
            {
              "file": "pays.urd.test",
              "passed": true,
              "messages": []
            },
            {
              "file": "tests/sings.urd.test",
              "passed": false,
              "messages": [
                {
                  "severity": "error",
                  "message": "No line since the last pick has 'He sings' in it.",
                  "span": {
                    "file": "tests/sings.urd.test",
                    "start_line": 2,
                    "start_col": 1,
                    "end_line": 2,
                    "end_col": 11
                  },
                  "notes": [
                    "played: Ugo: Two coins, please."
                  ]
                }
              ]
            }
          ],
          "coverage": {
            "reached": 1,
            "total": 2,
            "missed": [
              {
                "what": "the choice 'Leave'",
                "span": {
                  "file": "main.urd.md",
                  "start_line": 10,
                  "start_col": 3,
                  "end_line": 10,
                  "end_col": 8
                }
              }
            ]
          }
        }
    "#]]
    .assert_eq(&run.stdout.replace(&project.shown_path(), "DIR"));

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
    expect![[r#"
        $ urd test story/main.urd.md --format github
        ::error file=story/tests/sings.urd.test,line=2,endLine=2,col=1,endColumn=11::No line since the last pick has 'He sings' in it.%0Aplayed: Ugo: Two coins, please.
        [1]
    "#]].assert_eq(&inn().transcript(&["test story/main.urd.md --format github"]));
}

#[test]
fn words_are_counted_by_speaker_and_by_file_and_nothing_is_written() {
    let project = inn();
    expect![[r#"
        $ urd lines story/main.urd.md --count speaker,file
           Lines     Words  Characters  Speaker
               2         5          25  @ugo
               2         3          10  choices
               3         3          16  names and headings
               2         3          12  narrator
               9        14          63  total

           Lines     Words  Characters  File
               6        10          46  main.urd.md
               2         3          14  yard.urd.md
               1         1           3  cast.urd.md
               9        14          63  total
        [0]
    "#]]
    .assert_eq(&project.transcript(&["lines story/main.urd.md --count speaker,file"]));
    assert!(!project.path("story/main.urd.lines").exists());
}
