//! The commands for a world inside a game.

use expect_test::expect;

use crate::{play::typed, project::Project};

const MAIN: &str = "---
hosted: true
seed: 1
import: ./inn.urd.md
---
== start
Hello.
== bark
Woof.
";

const INN: &str = "---
variables:
  hour [hosted]: 8
cues:
  duel -> bool:
    strength: int
  darts -> int(0, 180):
---
== start
It is {hour}.
? if duel(4)
  You threw {darts()}.
* Drink
  Ale.
+ Go -> end
";

fn project() -> Project {
    Project::new(&[("urd.toml", ""), ("main.urd.md", MAIN), ("inn.urd.md", INN)])
}

#[test]
fn a_writer_opens_sections_by_name_and_answers_for_the_game() {
    let input = "start\n> hour = 21\ninn/start\nmaybe\n1\n200\n60\naside:bark\nundo\nundo\nq\n";
    expect![[r#"
        [Type a number and Enter. ? lists the other commands.]

          inn: 1.start
          main: 2.start  3.bark

        > start
        [Several files have a section 'start'. Type its ID, such as inn/start, main/start.]

        > > hour = 21

          inn: 1.start
          main: 2.start  3.bark

        > inn/start
        It is 21.

        [The story asks the game: duel 4. The answer is true or false.]
          1. true
          2. false

        > maybe
        [The answer to 'duel' must be true or false.]

        > 1

        [The story asks the game: darts. The answer is a whole number from 0 to 180.]

        > 200
        [The answer to 'darts' must be a whole number from 0 to 180.]

        > 60
        You threw 60.

          1. Drink
          2. Go

        > aside:bark
        Woof.

          1. Drink
          2. Go

        > undo
        You threw 60.

          1. Drink
          2. Go

        > undo

        [The story asks the game: darts. The answer is a whole number from 0 to 180.]

        > [0]
    "#]]
    .assert_eq(&typed(&project(), "play", input));
}

#[test]
fn a_recording_has_the_answers_and_the_asides() {
    let project = project();
    typed(&project, "play --record duel.urd.test", "inn/start\ntrue\n60\naside:bark\n1\n");
    expect![[r#"
        seed: 1
        * talk:inn/start
        | It is 8.
        = true
        = 60
        | You threw 60.
        * aside:main/bark
        | Woof.
        * Drink
        | Ale.
    "#]]
    .assert_eq(&project.read("duel.urd.test"));
    assert_eq!(project.run("test").status, 0);
}

#[test]
fn random_play_answers_too() {
    let run = project().run("play --random 40");
    assert!(
        run.status == 0 && run.stdout.contains("duel 4 = true") && run.stdout.contains("You threw"),
        "{}{}",
        run.stderr,
        run.stdout
    );
}

#[test]
fn a_program_steps_saves_at_a_beat_and_goes_on() {
    let project = project();
    let first = typed(&project, "play --json --step --save a.save", "talk:inn/start\n> hour = 9\n");
    let second = typed(
        &project,
        "play --json --step --load a.save",
        "\n\n= yes\n= true\n= 60\naside:main/bark\n\n\n",
    );
    expect![[r#"
        {"events":[],"options":[{"id":"talk:inn/start","label":"start"},{"id":"talk:main/start","label":"start"},{"id":"talk:main/bark","label":"bark"}]}
        {"events":[{"text":"It is 8."}],"more":true}
        {"events":[],"more":true,"showing":{"text":"It is 8."}}
        [0]
        {"events":[],"more":true,"showing":{"text":"It is 8."}}
        {"events":[],"question":"duel","with":{"strength":4}}
        {"error":"the story waits for the answer to its question"}
        {"error":"an answer is written in JSON, as in '= true' or '= \"rain\"'"}
        {"events":[],"question":"darts","with":{}}
        {"events":[{"text":"You threw 60."}],"more":true}
        {"events":[{"text":"Woof."}],"more":true}
        {"events":[],"options":[{"id":"inn/start/drink","label":"Drink"},{"id":"inn/start/go","label":"Go"}]}
        {"error":"'' is not offered now"}
        [0]
    "#]].assert_eq(&(first + &second));
}

#[test]
fn a_diff_says_what_a_save_can_lose() {
    let project = project();
    project.write("new/main.urd.md", MAIN);
    project.write(
        "new/inn.urd.md",
        &INN.replace("  Ale.\n", "")
            .replace("Drink", "Drink up")
            .replace("hour [hosted]: 8", "hour [hosted]: int(0, 23) = 8"),
    );
    expect![[r#"
        $ urd diff main.urd.md new/main.urd.md --format human
        Declarations
          The variable hour has changed.
        inn/start
          The choice drink-up is new.
          The choice drink is gone.
        3 changes: 2 choice, 1 variable
        What a player's save can lose
          The used choice 'inn/start/drink' is gone.
          'hour' takes a whole number from 0 to 23 now, so a value such as -9223372036854775808 is dropped.
        [1]
    "#]]
        .assert_eq(&project.transcript(&["diff main.urd.md new/main.urd.md --format human"]));
    assert_eq!(
        project.run("diff main.urd.md new/main.urd.md").json()["saves"][0]["kind"],
        "choice"
    );

    project.write("new/inn.urd.md", &INN.replace("* Drink", "* Eat\n* Drink"));
    assert!(
        project
            .run("diff main.urd.md new/main.urd.md --format human")
            .stdout
            .ends_with("No save loses anything by this.\n")
    );
}

#[test]
fn bindings_replace_only_bindings() {
    let project = project();
    for _ in 0..2 {
        assert_eq!(project.run("bindings --lang csharp -o Story.cs").status, 0);
    }
    assert_eq!(project.read("Story.cs"), project.run("bindings --lang csharp").stdout);
    assert!(
        project
            .read("Story.cs")
            .contains("public static readonly string InnStart = \"inn/start\";")
    );

    project.write("game.ts", "play();\n");
    assert_ne!(project.run("bindings --lang ts -o game.ts").status, 0);
    assert_eq!(project.read("game.ts"), "play();\n");
}
