//! The three formats of diagnostics.

use expect_test::expect;

use crate::project::Project;

fn broken() -> Project {
    Project::new(&[
        ("main.urd.md", "---\nimport: lane.urd.md\n---\n# Lane\n-> 北: Lame\n"),
        ("lane.urd.md", "One.\nTwo.\n# lane\n"),
    ])
}

#[test]
fn human() {
    expect![[r#"
        $ urd check main.urd.md
        warning[URD115]: This comes before the first heading or section, so it is left out.
         --> lane.urd.md:1:1
          |
        1 | One.
          | ^^^^ from here to line 2
          |
          = help: Put a '# Location' or an '== section' above it, or start each line with '//'. Frontmatter must be the first thing in its file.

        error[URD304]: The locations 'lane' and 'Lane' would have the same ID, 'lane'.
         --> main.urd.md:4:3
          |
        4 | # Lane
          |   ^^^^
          |
         ::: lane.urd.md:3:3
          |
        3 | # lane
          |   ---- first declared here
          |
          = help: Rename one of them.

        error[URD312]: This exit leads to 'Lame', but no location has that name.
         --> main.urd.md:5:7
          |
        5 | -> 北: Lame
          |        ^^^^
          |
          = help: Did you mean 'lane'?

        To learn what a code means, run 'urd explain URD304'.
        Checked 2 files: 2 errors, 1 warning.
        [1]
    "#]].assert_eq(&broken().transcript(&["check main.urd.md"]));
    assert!(broken().run("check main.urd.md --color always").stderr.contains('\u{1b}'));
}

#[test]
fn json_goes_to_stdout_unless_the_world_does() {
    let (check, build) = (
        broken().run("check main.urd.md --message-format json"),
        broken().run("build main.urd.md -o - --message-format json"),
    );
    expect![[r#"{"severity":"error","code":"URD304","message":"The locations 'lane' and 'Lane' would have the same ID, 'lane'.","span":{"file":"main.urd.md","start_line":4,"start_col":3,"end_line":4,"end_col":7},"suggestion":"Rename one of them.","related":[{"message":"first declared here","span":{"file":"lane.urd.md","start_line":3,"start_col":3,"end_line":3,"end_col":7}}],"fixes":[],"base":"/tmp/.tmpZNRmht"}"#]].assert_eq(check.stdout.lines().nth(1).unwrap());
    assert_eq!((check.stderr, check.stdout), (build.stdout, build.stderr));
}

#[test]
fn a_flood_is_cut_with_the_errors_first() {
    let project = Project::new(&[(
        "a.urd.md",
        &format!("== talk\n{}{}", "+Go\n".repeat(150), "?x\n".repeat(150)),
    )]);
    let text = project.run("check a.urd.md").stderr;
    assert_eq!((text.matches("error[").count(), text.matches("warning[").count()), (150, 50));
    assert!(
        text.starts_with("error[")
            && text.contains("100 more not shown")
            && text.ends_with("150 errors, 150 warnings.\n")
    );
}

#[test]
fn a_writers_text_cannot_steer_the_terminal_or_flood_it() {
    let project = Project::new(&[(
        "a.urd.md",
        &format!("# Yard\n-> on: \u{1b}[2J{}\n", "far ".repeat(200_000)),
    )]);
    for format in ["human", "short"] {
        let text =
            project.run(&format!("check a.urd.md --color never --message-format {format}")).stderr;
        assert!(text.contains("URD312") && !text.contains('\u{1b}') && text.len() < 5000);
    }
}
