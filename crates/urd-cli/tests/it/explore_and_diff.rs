//! `urd explore`, `urd play --to`, `urd diff` and `urd snapshot`.

use expect_test::expect;
use serde_json::json;

use crate::{play::typed, project::Project};

const SHED: &str = "---\ntypes:\n  Key [portable]:\nentities:\n  @key: Key\n---\n# Yard\n-> in: Shed\n  ? @key in player\n-> up: Loft\n\
                    # Shed\n* Take the key\n  > move @key -> player\n# Loft\nDust.\n";

#[test]
fn the_example_has_nothing_that_cannot_be_reached() {
    let entry = crate::project::example();
    let run = crate::project::Run::of(
        Project::new(&[]).command("explore --deny-warnings --seconds 120 --format json").arg(entry),
    );
    assert_eq!(run.status, 0);
    assert!(
        run.json()["items"].as_array().unwrap().iter().all(|item| item["verdict"] == "reached")
    );
}

#[test]
fn a_dead_region_is_shown_once_and_the_written_tests_pass() {
    let project = Project::new(&[("main.urd.md", SHED)]);
    let run = project.run("explore main.urd.md --write-tests tests");
    expect![[r#"
        warning: No player can reach the exit 'in' of 'Yard'.
         --> main.urd.md:8:4
          |
        8 | -> in: Shed
          |    ^^
          |
          = note: It needs '@key in player'. That would take the choice 'Take the key', which is never reached.
          = note: 2 other things can never be reached because of this.

        main.urd.md:15:1: an ending in 'Loft': Dust.
        3 reached, 3 never, 0 unknown; 1 ending, 0 traps, 0 endless turns."#]].assert_eq(run.stderr.split(" Tried").next().unwrap());
    assert_eq!((run.status, project.run("explore main.urd.md --deny-warnings").status), (0, 1));
    assert_eq!(project.run("test main.urd.md").status, 0);

    project.write("tests/explored-1.urd.test", "// Mine.\n");
    assert_eq!(project.run("explore main.urd.md --write-tests tests").status, 1);
    assert_eq!(project.read("tests/explored-1.urd.test"), "// Mine.\n");
}

#[test]
fn a_dead_end_is_told_from_an_ending_and_fails_a_strict_run() {
    let story = "== fork\n* Left\n  Home.\n  -> end\n* Right -> marsh\n== marsh\nIt is wet.\n";
    let project = Project::new(&[("main.urd.md", story)]);
    let run = project.run("explore main.urd.md --deny-warnings");
    expect![[r#"
        warning: A dead end. The story runs out in the section 'marsh', although other ways end with '-> end'.
         --> main.urd.md:6:4
          |
        6 | == marsh
          |    ^^^^^
          |
          = note: The last line before that is: It is wet.
          = note: A way there, with seed 0: 'Right'.
          = note: Add a jump to what comes next, or '-> end' if the story is meant to end here.

        main.urd.md:3:3: an ending: Home.
        4 reached, 0 never, 0 unknown; 1 ending, 1 dead end, 0 traps, 0 endless turns."#]].assert_eq(run.stderr.split(" Tried").next().unwrap());
    assert_eq!(run.status, 1);
    let endings = &project.run("explore main.urd.md --format json").json()["endings"];
    let sites: Vec<_> =
        endings.as_array().unwrap().iter().map(|ending| &ending["dead_end"]["id"]).collect();
    assert_eq!(sites, [&json!(null), &json!("main/marsh")]);
}

#[test]
fn unknowns_are_quoted_by_file_and_can_all_be_listed() {
    // Only a value that the game sets between two lines could open these branches.
    let cast = "---\nimport: inn.urd.md\nvariables:\n  is_late [hosted]: false\n---\n";
    let scene = "> is_late = false\nWait.\n? if is_late\n  ? if is_late\n    Too late.\n";
    let project = Project::new(&[
        ("main.urd.md", &format!("{cast}== door\n{scene}-> inn/bar\n")),
        (
            "inn.urd.md",
            &format!(
                "---\nvariables:\n  is_dry [hosted]: false\n---\n== bar\n{}",
                scene.replace("is_late", "is_dry")
            ),
        ),
    ]);
    let unknowns = |flags: &str| {
        let stderr = project.run(&format!("explore main.urd.md --seconds 1 {flags}")).stderr;
        stderr
            .lines()
            .take_while(|line| !line.contains("an ending"))
            .map(|line| format!("{line}\n"))
            .collect::<String>()
    };
    expect![[r#"
        Unknown in inn.urd.md:
             8 | ? if is_dry    (and 1 other thing behind it)
        Unknown in main.urd.md:
             9 | ? if is_late    (and 1 other thing behind it)
        '--all' lists all 4 that are unknown.
        Unknown in inn.urd.md:
             8 | ? if is_dry
             9 | ? if is_dry
        Unknown in main.urd.md:
             9 | ? if is_late
            10 | ? if is_late
    "#]]
    .assert_eq(&(unknowns("") + &unknowns("--all")));
}

#[test]
fn shared_ways_spell_out_the_same_picks() {
    let project =
        Project::new(&[("main.urd.md", "== a\n+ On -> b\n== b\n+ Left -> end\n+ Right -> end\n")]);
    let report = project.run("explore main.urd.md --format json --share-ways").json();
    expect![[r#"[{"after":null,"id":"main/a/on"},{"after":0,"id":"main/b/left"},{"after":0,"id":"main/b/right"}]"#]].assert_eq(&report["steps"].to_string());
    let last_steps: Vec<_> =
        report["items"].as_array().unwrap().iter().map(|item| item["last_step"].clone()).collect();
    assert_eq!(json!(last_steps), json!([null, 0, 0, 1, 2]));
}

#[test]
fn an_endless_turn_fails_with_its_picks() {
    let project = Project::new(&[("main.urd.md", "# Yard\n+ Spin -> a\n== a\n-> a\n")]);
    let run = project.run("explore main.urd.md --format json");
    assert_eq!(
        (run.status, &run.json()["endless"]),
        (1, &json!([{ "seed": 0, "path": ["yard/spin"] }]))
    );
}

#[test]
fn play_starts_at_a_line_or_says_why_it_cannot() {
    let project = Project::new(&[("main.urd.md", SHED)]);
    let calls =
        ["15", "13", "2"].map(|line| format!("play main.urd.md --json --to main.urd.md:{line}"));
    expect![[r#"
        $ urd play main.urd.md --json --to main.urd.md:15
        {"events":[{"move":"player","to":"loft"},{"entered":"loft"},{"text":"Dust."}],"options":[]}
        The seed is 0. The picks that lead here: exit:up.
        [0]
        $ urd play main.urd.md --json --to main.urd.md:13
        error: no player can reach the choice 'Take the key', at main.urd.md:13. It lies behind the exit 'in' of 'Yard', which is never reached. That needs '@key in player'. That would take the choice 'Take the key', which is never reached.
        [1]
        $ urd play main.urd.md --json --to main.urd.md:2
        error: main.urd.md:2 is in no location, exit, section, choice, sequence, phase or rule
        [1]
    "#]].assert_eq(&project.transcript(&calls.each_ref().map(String::as_str)));
}

#[test]
fn a_snapshot_stands_for_its_source() {
    let edited = SHED
        .replace("Dust", "Hay")
        .replace("in player", "not in player")
        .replace("* Take", "+ Take");
    let old = r#"{"urd_snapshot": "1", "entities": 5, "locations": {"yard": {}, "shed": {}, "loft": {}}}"#;
    let project = Project::new(&[
        ("main.urd.md", SHED),
        ("b/main.urd.md", &edited),
        ("bad.urd.md", "---"),
        ("old.urd.snapshot.json", old),
        ("new.urd.snapshot.json", "{}"),
    ]);
    expect![[r#"
        $ urd snapshot main.urd.md
        Wrote main.urd.snapshot.json.
        [0]
        $ urd diff main.urd.snapshot.json main.urd.md --format summary
        No changes detected.
        [0]
        $ urd diff main.urd.snapshot.json b/main.urd.md --format human
        loft
          The location loft has other text.
        shed
          The choice take-the-key can now be picked again and again.
        yard
          The exit in has other conditions.
        3 changes: 1 location, 1 exit, 1 choice
        To learn what this costs a player's save, compare the sources of both versions.
        [1]
        $ urd diff old.urd.snapshot.json main.urd.md --format summary
        4 changes: 1 entity, 2 exit, 1 choice
        note: a snapshot has no digests, so changes to text, conditions and effects are left out. A new one from 'urd snapshot' would show more.
        [1]
        $ urd diff new.urd.snapshot.json main.urd.md
        error: cannot read 'new.urd.snapshot.json': Unsupported snapshot version: its 'urd_snapshot' must be "1". Make it again with 'urd snapshot'
        [1]
    "#]].assert_eq(&project.transcript(&[
        "snapshot main.urd.md",
        "diff main.urd.snapshot.json main.urd.md --format summary",
        "diff main.urd.snapshot.json b/main.urd.md --format human",
        "diff old.urd.snapshot.json main.urd.md --format summary",
        "diff new.urd.snapshot.json main.urd.md",
    ]));
    let broken = project.run("diff main.urd.md bad.urd.md");
    assert!(broken.status == 1 && broken.stdout.is_empty() && broken.stderr.contains("URD101"));
}

const FERRY: &str = "---
types:
  Purse:
    coin: bool = true
  Tide [hosted]:
    high: bool
entities:
  @purse: Purse
  @tide: Tide
---
# Pier
+ Wait
* Buy a beer
  > @purse.coin = false
* Swim
  > destroy player
  The current has you.
-> ferry: Far Bank
  ? @purse.coin == true and @tide.high == true
# Far Bank
@purse (empty): You are across.
";

#[test]
fn traps_are_shown_at_their_lines_and_those_that_end_the_story_last() {
    let project = Project::new(&[("main.urd.md", FERRY)]);
    let run = project.run("explore main.urd.md --goal main.urd.md:21");
    expect![[r#"
        warning: A trap. After the choice 'Buy a beer', no goal can be reached.
          --> main.urd.md:13:3
           |
        13 | * Buy a beer
           |   ^^^^^^^^^^
           |
           = note: The exit 'ferry' of 'Pier' needs '@purse.coin == true', and nothing sets it again.
           = note: A way there, with seed 0: 'Buy a beer'.

        warning: A trap. After the choice 'Swim', the story simply ends.
          --> main.urd.md:15:3
           |
        15 | * Swim
           |   ^^^^
           |
           = note: A way there, with seed 0: 'Swim'.

        main.urd.md:17:3: an ending: The current has you.
        main.urd.md:21:1: an ending in 'Far Bank': Purse: You are across.
        6 reached, 0 never, 0 unknown; 2 endings, 2 traps, 0 endless turns."#]].assert_eq(run.stderr.split(" Tried").next().unwrap());
    assert_eq!(
        (
            run.status,
            project.run("explore main.urd.md --goal main.urd.md:21 --deny-warnings").status
        ),
        (0, 1)
    );
    // With the endings as goals, to swim is always left.
    assert_eq!(project.run("explore main.urd.md --deny-warnings").status, 0);

    let json = project.run("explore main.urd.md --goal main.urd.md:21 --format json").json();
    let traps = json["traps"].as_array().unwrap().iter().map(|trap| {
        json!([trap["seed"], trap["path"], trap["ends_story"], trap["span"]["start_line"]])
    });
    assert_eq!(
        traps.collect::<Vec<_>>(),
        [json!([0, ["pier/buy-a-beer"], false, 13]), json!([0, ["pier/swim"], true, 15])]
    );
    assert_eq!(json["traps_complete"], true);

    let run = project.run("explore main.urd.md --goal main.urd.md:3");
    assert!(
        run.status == 1 && run.stderr.contains("main.urd.md:3 is in no location"),
        "{}",
        run.stderr
    );
}

#[test]
fn a_path_has_the_steps_of_the_game_s_code_and_play_takes_them() {
    let project = Project::new(&[("main.urd.md", FERRY)]);
    let json = project.run("explore main.urd.md --format json --write-tests tests").json();
    let across = json["endings"]
        .as_array()
        .unwrap()
        .iter()
        .find(|ending| ending["text"] == "You are across.")
        .unwrap();
    assert_eq!(across["path"], json!(["> @tide.high = true", "exit:ferry"]));
    assert_eq!(project.run("test main.urd.md").status, 0);
    assert!(project.run("play main.urd.md --to main.urd.md:21").stdout.contains("You are across."));

    let shown = typed(
        &project,
        "play main.urd.md --seed 0",
        "> @purse.coin = false\n> @tide.high = 3\n> @tide.high = true\nundo\n",
    );
    expect![[r#"
        [Type a number and Enter. ? lists the other commands.]
          4. Go: ferry (blocked)
        [Only the story changes '@purse', since its type lacks the trait 'hosted'.]
        ['tide.high' takes true or false.]
          4. Go: ferry
          4. Go: ferry (blocked)
        [0]"#]]
    .assert_eq(
        &shown
            .lines()
            .filter(|line| line.starts_with('[') || line.contains("ferry"))
            .collect::<Vec<_>>()
            .join("\n"),
    );
}

#[test]
fn an_ending_at_a_failing_gate_is_a_warning() {
    let project = Project::new(&[(
        "main.urd.md",
        "== quay\nThe boat waits.\n+ Board -> deck\n+ Pay\n  > player.paid = true\n== deck\n? player.paid == true\nOff you go.\n",
    )]);
    let run = project.run("explore main.urd.md --deny-warnings");
    expect![[r#"
        warning: The story ends because a jump to the section 'deck' meets its gate, which fails.
         --> main.urd.md:6:4
          |
        6 | == deck
          |    ^^^^
          |
         ::: main.urd.md:3:3
          |
        3 | + Board -> deck
          |   ----- The jump comes from here.
          |
          = note: A way there, with seed 0: 'Board'.
          = note: If the gate is meant as a branch, write it with '? if'. If not, test it before the jump.

        main.urd.md:2:1: an ending: The boat waits.
        main.urd.md:8:1: an ending: Off you go.
        4 reached, 0 never, 0 unknown; 2 endings, 0 traps, 0 endless turns."#]].assert_eq(run.stderr.split(" Tried").next().unwrap());
    assert_eq!(run.status, 1);
}

#[test]
fn a_division_by_zero_is_an_error_with_its_way() {
    let project = Project::new(&[(
        "main.urd.md",
        "---\nvariables:\n  crew: 1\n---\n== quay\n* Dismiss one\n  > crew - 1\n+ Share\n  Each gets {10 / crew}.\n",
    )]);
    let run = project.run("explore main.urd.md");
    expect![[r#"
        error: '10 / crew' divides by zero, in main/quay/share. It happens with seed 0: main/quay/dismiss-one, main/quay/share
        3 reached, 0 never, 0 unknown; 0 endings, 0 traps, 0 endless turns, 1 division by zero."#]].assert_eq(run.stderr.split(" Tried").next().unwrap());
    assert_eq!(run.status, 1);
}
