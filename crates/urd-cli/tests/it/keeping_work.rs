//! `urd play` loses no file and no playthrough, and no command takes one kind of file for another.

use std::{io::Write, process::Stdio};

use expect_test::expect;

use crate::project::Project;

const PIER: &str = "---\ntypes:\n  Folk:\n    paid: bool\nentities:\n  @ugo: Folk\n---\n\
                    # Pier\nGulls.\n-> aboard: Ferry\n  ? @ugo.paid == true\n  ! Pay first.\n\
                    == fare\n@ugo: Two coins.\n* Haggle\n  @ugo shrugs.\n* Pay\n  > @ugo.paid = true\nHe turns away.\n\
                    # Ferry\nSpray.\n";

/// All that is printed, without the first line.
fn play(project: &Project, args: &str, typed: &str) -> String {
    let mut command = project.command(&format!("play main.urd.md --seed 1 {args}"));
    command.env("HOME", project.path("home")).env("USERPROFILE", project.path("home"));
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    _ = child.stdin.take().unwrap().write_all(typed.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    text.lines()
        .filter(|line| !line.is_empty() && !line.starts_with("[Type a"))
        .map(|line| format!("{}\n", line.trim_end()))
        .collect()
}

fn pier() -> Project {
    Project::new(&[("main.urd.md", PIER)])
}

#[test]
fn an_older_file_is_kept_unless_it_was_loaded() {
    let project = pier();
    project.write("a.save", "notes");
    project.write("a.urd.test", "* Ugo\n");
    play(&project, "--save a.save --record a.urd.test", "");
    assert_eq!([project.read("a.save.bak"), project.read("a.urd.test.bak")], ["notes", "* Ugo\n"]);
    play(&project, "--load a.save --save a.save", "1\n");
    assert!(project.read("a.save").contains("Two coins") && project.read("a.save.bak") == "notes");
}

#[test]
fn no_backup_takes_the_place_of_another() {
    let project = pier();
    let mut saves = Vec::new();
    for seed in 1..=4 {
        assert_eq!(project.run(&format!("play main.urd.md --seed {seed} --save s")).status, 0);
        saves.push(project.read("s"));
    }
    assert_ne!(saves[0], saves[1]);
    assert_eq!(saves, ["s.bak", "s.2.bak", "s.3.bak", "s"].map(|name| project.read(name)));
}

#[test]
fn a_typed_name_is_read_as_a_shell_would_and_replaces_only_a_save() {
    let project = pier();
    project.write("notes.txt", "Mine.");
    let said = play(&project, "", "save notes.txt\nsave \"my game\"\nsave ~/x\n");
    assert!(said.contains("['notes.txt' is no save, so it is not replaced."), "{said}");
    assert_eq!(project.read("notes.txt"), "Mine.");
    assert_eq!(project.read("my game"), project.read("home/x"));
}

#[test]
fn a_load_shows_the_scene_and_keeps_the_recording_and_both_can_be_undone() {
    let project = pier();
    let said =
        play(&project, "--record a.urd.test", "１\nsave\n1\nload\nundo\nrestart\nundo\nload\n2\n");
    expect![[r#"
        Pier
        Gulls.
          1. Talk: Ugo
          2. Go: aboard (blocked)
        > １
        Ugo: Two coins.
          1. Haggle
          2. Pay
          3. Leave
        > save
        [Saved to main.urd.save.]
        > 1
        Ugo shrugs.
          1. Pay
          2. Leave
        > load
        Pier
        Ugo: Two coins.
          1. Haggle
          2. Pay
          3. Leave
        > undo
        Ugo shrugs.
          1. Pay
          2. Leave
        > restart
        Pier
        Gulls.
          1. Talk: Ugo
          2. Go: aboard (blocked)
        > undo
        Ugo shrugs.
          1. Pay
          2. Leave
        > load
        Pier
        Ugo: Two coins.
          1. Haggle
          2. Pay
          3. Leave
        > 2
          1. Haggle
          2. Leave
        >
        seed: 1
        | Gulls.
        * Ugo
        | Two coins.
        * Pay
    "#]]
    .assert_eq(&format!("{said}{}", project.read("a.urd.test")));
    expect![[r#"
        Pier
        Ugo: Two coins.
          1. Haggle
          2. Pay
          3. Leave
        >
    "#]]
    .assert_eq(&play(&project, "--load main.urd.save", ""));

    play(&project, "--record b.urd.test", "1\n2\nload\n1\n");
    assert_eq!(project.read("b.urd.test"), "seed: 1\n| Gulls.\n* Ugo\n| Two coins.\n* Pay\n");
}

#[test]
fn to_plays_a_refusal_and_the_end_of_a_section_with_the_given_seed() {
    let project = pier();
    expect![[r#"
        Pay first.
          1. Talk: Ugo
          2. Go: aboard (blocked)
        >
        The seed is 1. The picks that lead here: exit:aboard.
    "#]]
    .assert_eq(&play(&project, "--to main.urd.md:12", ""));

    // Both choices have to be used up, in either order.
    let closing = play(&project, "--to main.urd.md:19", "");
    for part in ["He turns away.\n", "The seed is 1.", "main/fare/haggle", "main/fare/pay"] {
        assert!(closing.contains(part), "{closing}");
    }
}

#[test]
fn an_endless_turn_at_random_can_be_had_again() {
    let project = Project::new(&[("main.urd.md", "== a\n+ Spin -> b\n== b\n-> b\n")]);
    expect![[r#"
        > Spin
        error: this turn never ends: it goes round main/b. The seed is 1. The picks that lead here: main/a/spin.
    "#]].assert_eq(&play(&project, "--random 5 --record a.urd.test", ""));
    assert_eq!(project.run("test main.urd.md").status, 1);
}

#[test]
fn play_starts_with_the_warnings() {
    let said = play(&Project::new(&[("main.urd.md", "# Yard\n+Ask\n")]), "", "");
    assert!(said.contains("URD113") && said.contains("The world has 1 warning."), "{said}");
}

#[test]
fn a_test_takes_what_play_prints_and_says_what_is_in_the_way() {
    let project = pier();
    project.write("a.urd.test", "| Pier\n- Go: aboard\n* Talk: Ugo\n| Ugo: Two coins\n* Haggle\n| Ugo shrugs\n* Pay\n* Go: aboard\n");
    project.write("b.urd.test", "* aboard\n* aboard\n| Pay first\n+ aboard\n");
    project.write("c.urd.test", "* aboard\n");
    project.write("d.urd.test", "* Ugo\n* Haggle\n* Haggle\n");
    expect![[r#"
        $ urd test main.urd.md
        error: 'aboard' cannot be picked here.
         --> b.urd.test:4:1
          |
        4 | + aboard
          | ^^^^^^^^
          |
          = note: 'exit:aboard' needs '@ugo.paid == true'
          = note: @ugo.paid is false
          = note: offered: Ugo (talk:main/fare)
          = note: blocked: aboard (exit:aboard)

        warning: 'aboard' is blocked, so this pick changes nothing. If that is meant, write '- aboard'.
         --> c.urd.test:1:1
          |
        1 | * aboard
          | ^^^^^^^^
          |
          = note: 'exit:aboard' needs '@ugo.paid == true'
          = note: @ugo.paid is false

        error: 'Haggle' is not offered here.
         --> d.urd.test:3:1
          |
        3 | * Haggle
          | ^^^^^^^^
          |
          = note: 'main/fare/haggle' can be picked only once, and has been
          = note: offered: Pay (main/fare/pay)
          = note: offered: Leave (leave)

        Ran 4 tests: 2 passed, 2 failed.
        [1]
    "#]].assert_eq(&project.transcript(&["test main.urd.md"]));
}

#[test]
fn a_file_is_known_by_what_it_holds() {
    let project = pier();
    project.write("notes.txt", "Some notes.\n");
    for args in [
        "build main.urd.md --schema full -o built",
        "snapshot main.urd.md -o shot",
        "play main.urd.md --save saved",
    ] {
        assert_eq!(project.run(args).status, 0);
    }
    assert_eq!(project.run("play built --seed 1").status, 0);
    let calls = [
        "diff built built",
        "explore built",
        "check saved",
        "check shot",
        "diff notes.txt main.urd.md",
        "diff shot main.urd.md --format summary",
    ];
    expect![[r#"
        $ urd diff built built
        error: 'built' is a compiled world, and no source. Name the .urd.md file that it was built from.
        [1]
        $ urd explore built
        error: 'built' is a compiled world, and no source. Name the .urd.md file that it was built from.
        [1]
        $ urd check saved
        error: 'saved' is a save, and no source. To go on from it, use 'urd play --load'.
        [1]
        $ urd check shot
        error: 'shot' is a snapshot, and no source. Only 'urd diff' reads one.
        [1]
        $ urd diff notes.txt main.urd.md
        error: 'notes.txt' is text with no frontmatter, heading or section, and no source. Name the world's first .urd.md file.
        [1]
        $ urd diff shot main.urd.md --format summary
        No changes detected.
        [0]
    "#]].assert_eq(&project.transcript(&calls));
}
