//! The formats of diagnostics.

use expect_test::expect;

use crate::project::{Project, Run};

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
    let project = broken();
    let check = project.run("check main.urd.md --message-format json");
    let build = project.run("build main.urd.md -o - --message-format json");
    let last = check.stdout.lines().last().unwrap().replace(&project.shown_path(), "DIR");
    expect![[r#"{"severity":"error","code":"URD312","message":"This exit leads to 'Lame', but no location has that name.","span":{"file":"main.urd.md","start_line":5,"start_col":9,"end_line":5,"end_col":13},"suggestion":"Did you mean 'lane'?","related":[],"fixes":[{"title":"Change to 'lane'","edits":[{"span":{"file":"main.urd.md","start_line":5,"start_col":9,"end_line":5,"end_col":13},"text":"lane"}]},{"title":"Create the location 'Lame'","edits":[{"span":{"file":"main.urd.md","start_line":6,"start_col":1,"end_line":6,"end_col":1},"text":"\n# Lame\n"}]}],"base":"DIR"}"#]].assert_eq(&last);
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

#[test]
fn github_gets_paths_from_the_current_directory_and_columns_in_characters() {
    let project = Project::new(&[
        ("our story, 100%/main.urd.md", "# Lane\n-> 北: 50% Lame\n"),
        ("tools/empty.txt", ""),
    ]);
    let mut command = project.command("check --message-format github");
    command.arg("../our story, 100%/main.urd.md").current_dir(project.path("tools"));
    let run = Run::of(&mut command);
    assert_eq!((run.status, run.stderr.as_str()), (1, ""));
    expect![[r#"
        ::error file=../our story%2C 100%25/main.urd.md,line=2,endLine=2,col=7,endColumn=15,title=URD312::This exit leads to '50%25 Lame', but no location has that name.
    "#]].assert_eq(&run.stdout);
}

#[test]
fn a_comment_allows_one_code_on_one_line() {
    let lines_with_warnings = |body: &str| {
        let project = Project::new(&[("main.urd.md", &format!("== start\n{body}"))]);
        let found =
            project.run("check main.urd.md --schema full --message-format json").json_lines();
        found
            .iter()
            .map(|diagnostic| diagnostic["span"]["start_line"].as_u64().unwrap())
            .collect::<Vec<_>>()
    };
    assert_eq!(lines_with_warnings("// allow URD113\n+Ask\n+Tell\n"), [4]);
    assert_eq!(
        lines_with_warnings("//Allow urd602, URD113: it is a sum.\r\n/// A note.\r\n+Ask\r\n"),
        [0; 0]
    );
    for idle in [
        "// allow URD602\n",
        "// allow it, URD113\n",
        "// allow URD113\n\n",
        "Hi. // allow URD113\n",
    ] {
        assert_eq!(lines_with_warnings(&format!("{idle}+Ask\n")).len(), 1, "{idle}");
    }
    assert_eq!(lines_with_warnings("// allow URD309\n-> nowhere\n"), [3]);
}
