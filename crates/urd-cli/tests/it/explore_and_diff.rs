//! `urd explore`, `urd play --to`, `urd diff` and `urd snapshot`.

use expect_test::expect;
use serde_json::json;

use crate::project::Project;

const SHED: &str = "---\ntypes:\n  Key [portable]:\nentities:\n  @key: Key\n---\n# Yard\n-> in: Shed\n  ? @key in player\n-> up: Loft\n\
                    # Shed\n* Take the key\n  > move @key -> player\n# Loft\nDust.\n";

#[test]
fn the_example_has_nothing_that_cannot_be_reached() {
    let entry = concat!(env!("CARGO_MANIFEST_DIR"), "/../../test_data/lighthouse/main.urd.md");
    let run = crate::project::Run::of(
        Project::new(&[]).command("explore --deny-warnings --seconds 120 --format json").arg(entry),
    );
    assert_eq!(run.status, 0);
    assert!(run.json()["items"].as_array().unwrap().iter().all(|it| it["verdict"] == "reached"));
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

        An ending, with seed 0: exit:up
        3 reached, 3 never, 0 unknown; 1 ending, 0 endless turns."#]].assert_eq(run.stderr.split(" Tried").next().unwrap());
    assert_eq!((run.status, project.run("explore main.urd.md --deny-warnings").status), (0, 1));
    assert_eq!(project.run("test main.urd.md").status, 0);

    project.write("tests/explored-1.urd.test", "// Mine.\n");
    assert_eq!(project.run("explore main.urd.md --write-tests tests").status, 1);
    assert_eq!(project.read("tests/explored-1.urd.test"), "// Mine.\n");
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
        error: main.urd.md:2 is in no location, exit, section, choice, phase or rule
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
