//! Each failure is one message that names the cause, and the last good output stays whole.

use std::process::Stdio;

use expect_test::expect;

use crate::project::{Project, YARD};

#[test]
fn sources_that_cannot_be_read() {
    let project =
        Project::new(&[("dir.urd.md/x", ""), ("a.urd.md", "---\nimport: dir.urd.md\n---\n")]);
    expect![[r#"
        $ urd gone.urd.md
        [error] gone.urd.md:1:1: Cannot read 'gone.urd.md': there is no such file. (URD100)
        [1]
        $ urd dir.urd.md
        [error] dir.urd.md:1:1: Cannot read 'dir.urd.md': it is a directory, not a file. (URD100)
        [1]
        $ urd a.urd.md
        [error] a.urd.md:2:9: Cannot read file 'dir.urd.md': it is a directory, not a file. (URD214)
        [1]
    "#]]
    .assert_eq(&project.transcript(&["gone.urd.md", "dir.urd.md", "a.urd.md"]));
}

#[test]
#[cfg(unix)]
fn a_pipe_or_a_device_is_refused_without_waiting() {
    let project = Project::new(&[("a.urd.md", YARD)]);
    assert!(
        std::process::Command::new("mkfifo").arg(project.path("pipe")).status().unwrap().success()
    );
    expect![[r#"
        $ urd pipe
        [error] pipe:1:1: Cannot read 'pipe': it is a pipe or a device, not a file. Give the whole name of a source file, such as 'main.urd.md'. (URD100)
        [1]
        $ urd /dev/zero
        [error] zero:1:1: Cannot read 'zero': it is a pipe or a device, not a file. Give the whole name of a source file, such as 'main.urd.md'. (URD100)
        [1]
        $ urd build a.urd.md -o pipe
        error: cannot write 'pipe': it is a pipe or a device; '-o -' writes to stdout
        [1]
        $ urd build a.urd.md -o /dev/null
        Wrote /dev/null: 0 errors, 0 warnings.
        [0]
    "#]]
    .assert_eq(&project.transcript(&[
        "pipe",
        "/dev/zero",
        "build a.urd.md -o pipe",
        "build a.urd.md -o /dev/null",
    ]));
}

#[test]
fn outputs_that_cannot_be_written() {
    let project = Project::new(&[("story.txt", YARD), ("out/x", "")]);
    let calls = ["out", "out/x/w.json", "story.txt", "other.urd.md", "urd.toml"]
        .map(|output| format!("build story.txt -o {output}"));
    expect![[r#"
        $ urd build story.txt -o out
        error: cannot write 'out': it is a directory
        [1]
        $ urd build story.txt -o out/x/w.json
        error: cannot write 'out/x/w.json': a part of its path is a file, not a directory
        [1]
        $ urd build story.txt -o story.txt
        error: cannot write 'story.txt': it is a source file, and the output would overwrite it
        [1]
        $ urd build story.txt -o other.urd.md
        error: cannot write 'other.urd.md': it is a source file, and the output would overwrite it
        [1]
        $ urd build story.txt -o urd.toml
        error: cannot write 'urd.toml': it is a source file, and the output would overwrite it
        [1]
    "#]]
    .assert_eq(&project.transcript(&calls.each_ref().map(String::as_str)));
    assert_eq!(
        (project.list(), project.read("story.txt")),
        (vec!["out".into(), "story.txt".into()], YARD.into())
    );
}

#[test]
fn errors_and_bad_settings_leave_the_last_good_output() {
    let project = Project::new(&[("a.urd.md", YARD)]);
    project.run("build a.urd.md");
    let good = project.read("a.urd.json");
    project.write("a.urd.md", "?x\n");
    assert_eq!(project.run("build a.urd.md").status, 1);
    project.write("urd.toml", "entry = 'a.urd.md'\nshema = 'v1'\n");
    expect![[r#"
        $ urd build
        error: urd.toml:2: unknown key `shema`, expected one of `entry`, `output`, `schema`, `exits`, `max_files`, `overlays`, `files`, `prelude`, `language`, `allow`, `languages`
        [1]
    "#]].assert_eq(&project.transcript(&["build"]));
    assert_eq!(project.read("a.urd.json"), good);
}

#[test]
#[cfg(unix)]
fn a_write_that_runs_out_of_room_leaves_the_last_good_output() {
    let project = Project::new(&[
        ("a.urd.md", &format!("# Yard\n{}\n", "Mud. ".repeat(5000))),
        ("a.urd.json", "good"),
    ]);
    let script =
        format!("trap '' XFSZ; ulimit -f 1; exec '{}' build a.urd.md", env!("CARGO_BIN_EXE_urd"));
    let run = crate::project::Run::of(
        std::process::Command::new("sh").args(["-c", &script]).current_dir(project.path("")),
    );
    assert!(
        run.status == 1 && run.stderr.starts_with("error: cannot write 'a.urd.json'"),
        "{}",
        run.stderr
    );
    assert_eq!(
        (project.list(), project.read("a.urd.json")),
        (vec!["a.urd.json".into(), "a.urd.md".into()], "good".into())
    );
}

#[test]
fn wrong_calls_exit_with_2() {
    let project = Project::new(&[("a.urd.md", YARD)]);
    for args in [
        "",
        "biuld",
        "check a.urd.md --allow URD301",
        "explain URD999",
        "a.urd.md --schema v2",
        "graph a.urd.md",
        "watch",
    ] {
        assert_eq!(project.run(args).status, 2, "{args}");
    }
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let project = Project::new(&[("a.urd.md", &format!("# Yard\n{}\n", "Mud. ".repeat(100_000)))]);
    let mut child =
        project.command("a.urd.md").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn a_program_is_told_in_json_that_the_settings_cannot_be_used() {
    let project = Project::new(&[("main.urd.md", YARD), ("urd.toml", "\nschema = \"ful\"\n")]);
    let expected = serde_json::json!({
        "severity": "error",
        "code": "URD217",
        "message": "unknown value `ful`, expected `v1` or `full`",
        "span": { "file": "urd.toml", "start_line": 2, "start_col": 10, "end_line": 2, "end_col": 15 },
        "suggestion": null,
        "related": [],
    });
    let mut in_stream = expected.clone();
    in_stream["fixes"] = serde_json::json!([]);
    in_stream["base"] = project.shown_path().into();
    for command in ["check", "build"] {
        let run = project.run(&format!("{command} --message-format json"));
        assert_eq!((run.status, run.json()), (1, in_stream.clone()));
    }
    for command in ["build -o -", "symbols", "graph map"] {
        let run = project.run(&format!("{command} --message-format json"));
        assert_eq!((run.status, &*run.stdout), (1, ""));
        assert_eq!(serde_json::from_str::<serde_json::Value>(&run.stderr).unwrap(), in_stream);
    }
    let facts = project.run("facts").json();
    assert_eq!((&facts["success"], &facts["diagnostics"][0]), (&false.into(), &expected));

    project.write("urd.toml", "");
    assert_eq!(project.run("check --message-format json urd.toml").json()["code"], "URD100");
    assert_eq!(project.run("check --message-format json --language fr").json()["code"], "URD703");
}

#[test]
fn a_default_entry_that_is_too_large_is_not_called_missing() {
    let project = Project::new(&[("main.urd.md", &"Words.\n".repeat(200_000)), ("urd.toml", "")]);
    let run = project.run("check");
    assert!(run.status == 1 && run.stderr.contains("URD103"), "{}", run.stderr);
}

#[test]
fn a_file_over_the_limit_is_refused_without_being_read() {
    let project = Project::new(&[("main.urd.md", YARD)]);
    std::fs::File::create(project.path("huge.json")).unwrap().set_len(6 << 30).unwrap();
    for args in ["play huge.json", "play main.urd.md --load huge.json"] {
        let run = project.run(args);
        assert_eq!(
            run.stderr,
            "error: cannot read 'huge.json': it is larger than the limit of 1 GiB\n"
        );
    }
}

#[test]
fn no_command_passes_a_control_character_to_the_terminal() {
    let code = "\u{1b}[31m\u{9b}2J\u{7f}";
    let source = format!(
        "---\ntypes:\n  Folk:\n    name: string\nentities:\n  @ada: Folk {{ name: \"Ada{code}\" }}\n---\n\
         # Yard{code}\n[@ada]\n-> out{code}: Yard{code}\n== talk\n@ada: Hello{code}.\n\
         * Wave{code}\n  ? @ada.name == \"x{code}\"\n  Never{code}.\n+ Stay{code}\n  ->gone{code}\n"
    );
    let project = Project::new(&[
        ("main.urd.md", &source),
        ("old.urd.md", YARD),
        ("broken.urd.md", &format!("== a\n-> b\u{9b}2J\n-> b{code}\n")),
        ("a.urd.test", &format!("* Nothing{code}\n")),
        ("urd.toml", "schema = \"full\"\n"),
    ]);
    for args in [
        "check --color always",
        "check --color always broken.urd.md",
        "check --message-format short broken.urd.md",
        "check --message-format json broken.urd.md",
        "symbols",
        "symbols --format json",
        "facts",
        "graph map",
        "graph map --format dot",
        "graph dialogue",
        "graph dialogue --format dot",
        "play --random 5 --seed 1",
        "play --random 5 --seed 1 --json",
        "test --coverage",
        "explore",
        "explore --format json",
        "diff old.urd.md main.urd.md",
        "diff old.urd.md main.urd.md --format human",
    ] {
        let run = project.run(args);
        let printed = run.stdout + &run.stderr;
        assert!(printed.contains("2J"), "'{args}' shows none of the text:\n{printed}");
        let has_code = printed.contains("\u{1b}[31m") || printed.contains(['\u{9b}', '\u{7f}']);
        assert!(!has_code, "{args}\n{printed:?}");
    }
}
