//! `urd play` and `urd test`.

use std::{
    io::{BufRead, BufReader, Write},
    process::Stdio,
};

use expect_test::expect;

use crate::project::{Project, Run};

const INN: &str = "---
seed: 1
types:
  Host:
    name: string = \"Mrs\u{7}Pike\"
    cheer: int
entities:
  @pike: Host
---
# Inn
[@pike]
-> up: Inn
  ? @pike.cheer > 5
  ! No room.
== bar
@pike: Well?
* Order {#order}
  @pike's tap coughs.
  > @pike.cheer + 1
  ? @pike.cheer > 9
    Free.
+ Wait
";

pub(crate) fn typed(project: &Project, args: &str, input: &str) -> String {
    project.write("input", input);
    let run =
        Run::of(project.command(args).stdin(std::fs::File::open(project.path("input")).unwrap()));
    format!("{}{}[{}]\n", run.stderr, run.stdout, run.status)
}

#[test]
fn a_writer_picks_undoes_saves_and_loads() {
    let project = Project::new(&[("main.urd.md", INN)]);
    let input =
        "2\n1\n1\nstate\nsave a.save\nundo\n9\nwhat\nrestart\nload a.save\nload b.save\nq\n";
    expect![[r#"
        [Type a number and Enter. ? lists the other commands.]

        Inn

          1. Talk: Mrs Pike
          2. Go: up (blocked)

        > 2
        No room.

          1. Talk: Mrs Pike
          2. Go: up (blocked)

        > 1
        Mrs Pike: Well?

          1. Order
          2. Wait
          3. Leave

        > 1
        Mrs Pike's tap coughs.

          1. Wait
          2. Leave

        > state
        You are in Inn.
        Here: @pike
        @pike.cheer = 1 (was 0)

        > save a.save
        [Saved to a.save.]

        > undo
        Mrs Pike: Well?

          1. Order
          2. Wait
          3. Leave

        > 9
        [There is no option 9.]

        > what
        [Type the number of an option, or ? for the other commands.]

        > restart

        Inn

          1. Talk: Mrs Pike
          2. Go: up (blocked)

        > load a.save

        Inn
        Mrs Pike's tap coughs.

          1. Wait
          2. Leave

        > load b.save
        [Cannot read 'b.save': there is no such file.]

        > [0]
    "#]]
    .assert_eq(&typed(&project, "play main.urd.md", input));
}

#[test]
fn a_program_plays_by_json_and_goes_on_from_a_save() {
    let project = Project::new(&[("main.urd.md", INN)]);
    let first = typed(
        &project,
        "play main.urd.md --json --save s.json --record a.urd.test",
        "talk:main/bar\r\nnope\nmain/bar/order\n",
    );
    project.write("main.urd.md", &INN.replace("cheer", "joy"));
    let second = typed(&project, "play main.urd.md --json --load s.json", "");
    expect![[r#"
        {"events":[{"entered":"inn"}],"options":[{"id":"talk:main/bar","label":"Mrs\u0007Pike"},{"id":"exit:up","label":"up","blocked":true}]}
        {"events":[{"speaker":"pike","text":"Well?","name":"Mrs\u0007Pike"}],"options":[{"id":"main/bar/order","label":"Order"},{"id":"main/bar/wait","label":"Wait"},{"id":"leave","label":"Leave"}]}
        {"error":"'nope' is not offered now"}
        {"events":[{"actor":"pike","text":"'s tap coughs.","name":"Mrs\u0007Pike"},{"set":"pike.cheer","to":1}],"options":[{"id":"main/bar/wait","label":"Wait"},{"id":"leave","label":"Leave"}]}
        [0]
        warning: The property 'pike.cheer' is gone, so its value 1 is dropped.
        {"events":[],"options":[{"id":"main/bar/wait","label":"Wait"},{"id":"leave","label":"Leave"}]}
        [0]
        seed: 1
        * talk:main/bar
        | Well?
        * Order
        | 's tap coughs.
        $ urd test main.urd.md --coverage
        main.urd.md:20:3: not reached: the branch for '@pike.joy > 9' in the choice 'Order'
        main.urd.md:22:3: not reached: the choice 'Wait'
        The tests reach 1 of 3 choices, branches and rules.
        Ran 1 test: 1 passed, 0 failed.
        [0]
    "#]].assert_eq(&[first, second, project.read("a.urd.test"), project.transcript(&["test main.urd.md --coverage"])].concat());
}

#[test]
fn what_cannot_be_played_is_refused() {
    let project = Project::new(&[
        ("main.urd.md", INN),
        ("bad.urd.md", "== a\n-> b\n"),
        ("loop.urd.md", "---\nseed: 1\n---\n== a\n-> a\n"),
    ]);
    project.run("build main.urd.md");
    let calls = [
        "play main.urd.json",
        "play bad.urd.md",
        "play loop.urd.md",
        "play main.urd.md --load bad.urd.md",
        "play main.urd.md --random 0 --save main.urd.md",
        "test main.urd.md",
    ];
    expect![[r#"
        $ urd play main.urd.json
        error: cannot play 'main.urd.json': this world is in the v1 schema, which lacks lines that are needed to play it; build it with 'urd build --schema full' (at /world/urd)
        [1]
        $ urd play bad.urd.md
        error[URD309]: There is no section or exit called 'b' here.
         --> bad.urd.md:2:4
          |
        2 | -> b
          |    ^
          |
          = help: Did you mean 'a'?

        To learn what a code means, run 'urd explain URD309'.
        The world cannot be played: 1 error, 0 warnings.
        [1]
        $ urd play loop.urd.md
        error: the game cannot start: this turn never ends: it goes round loop/a
        [1]
        $ urd play main.urd.md --load bad.urd.md
        error: cannot load 'bad.urd.md': the save is damaged: expected value at line 1 column 1
        [1]
        $ urd play main.urd.md --random 0 --save main.urd.md

        Inn
        error: cannot write 'main.urd.md': it is a source file, and the output would overwrite it
        [1]
        $ urd test main.urd.md
        error: there is no .urd.test file in or below '.'.
        To make one, play with 'urd play --record first.urd.test'.
        [1]
    "#]].assert_eq(&project.transcript(&calls).replace(project.shown_path().as_str(), "."));
}

#[test]
fn random_play_starts_again_after_an_ending_and_repeats_with_its_seed() {
    let project =
        Project::new(&[("main.urd.md", "== coin\nToss.\n* Heads -> end\n* Tails -> end\n")]);
    expect![[r#"
        $ urd play main.urd.md --random 3 --seed 4
        Toss.
        > Heads
        [The end. Starting again.]
        Toss.
        > Tails
        [The end. Starting again.]
        Toss.
        > Heads
        [0]
    "#]]
    .assert_eq(&project.transcript(&["play main.urd.md --random 3 --seed 4"]));
}

#[test]
fn a_failure_is_shown_at_its_line() {
    let project = Project::new(&[
        ("main.urd.md", INN),
        ("t/a.urd.test", "* pike\n| Welcome\n"),
        ("b.urd.test", "- up\n"),
    ]);
    expect![[r#"
        $ urd test main.urd.md
        error: No line since the last pick has 'Welcome' in it.
         --> t/a.urd.test:2:1
          |
        2 | | Welcome
          | ^^^^^^^^^
          |
          = note: played: Mrs Pike: Well?

        Ran 2 tests: 1 passed, 1 failed.
        [1]
        $ urd test main.urd.md --test b.urd.test
        Ran 1 test: 1 passed, 0 failed.
        [0]
        $ urd test main.urd.md --test c.urd.test
        error: cannot read 'c.urd.test': there is no such file
        [1]
    "#]]
    .assert_eq(&project.transcript(&[
        "test main.urd.md",
        "test main.urd.md --test b.urd.test",
        "test main.urd.md --test c.urd.test",
    ]));
}

#[test]
fn the_example_can_be_won_and_lost() {
    let entry = crate::project::example();
    let run = Run::of(Project::new(&[]).command("test").arg(entry));
    assert_eq!(run.stderr, "Ran 2 tests: 2 passed, 0 failed.\n");
}

#[test]
fn play_follows_the_sources() {
    let project = Project::new(&[("main.urd.md", INN)]);
    let mut child = project
        .command("play main.urd.md")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let (mut input, output) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
    let mut lines = output.lines().map(Result::unwrap);
    let mut await_line = |text: &str| assert!(lines.any(|line| line.contains(text)), "{text}");

    input.write_all(b"1\n1\n").unwrap();
    await_line("tap coughs");
    project.write("main.urd.md", &INN.replace("coughs", "sings").replace("* Order", "* Drink"));
    await_line("tap sings");
    project.write("main.urd.md", &INN.replace("@pike's", "@pyke's"));
    await_line("goes on as it was");
    project.write("main.urd.md", &INN.replace("{#order}", "{#other}"));
    await_line("stops before pick 2");
    project.write("main.urd.md", INN);
    await_line("tap coughs");
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_speech_has_the_name_that_its_speaker_had_then() {
    let source = "---\ntypes:\n  Folk:\n    name: string\nentities:\n  @ada: Folk { name: Stranger }\n  @bo: Folk\n---\n\
                  == a\n@ada: Guess who.\n> @ada.name = Ada\n@ada smiles.\n@bo: Oh.\n";
    let project = Project::new(&[("main.urd.md", source), ("urd.toml", "schema = \"full\"\n")]);
    assert!(
        project
            .run("play --random 0")
            .stdout
            .ends_with("Stranger: Guess who.\nAda smiles.\nBo: Oh.\n")
    );
    assert_eq!(project.run("build").status, 0);
    for (entry, last) in [("main.urd.md", Some("Bo")), ("main.urd.json", None)] {
        let turn = project.run(&format!("play {entry} --json")).json();
        let events = turn["events"].as_array().unwrap();
        let names: Vec<_> = events.iter().map(|event| event["name"].as_str()).collect();
        assert_eq!(names, [Some("Stranger"), None, Some("Ada"), last]);
    }
}
