//! Two worlds have changes just if their `full` outputs differ.

use expect_test::expect;
use proptest::{prelude::*, sample::Index};
use serde_json::Value;
use urd_compiler::{
    Project, Schema, Workspace, compile_source,
    diff::{DiffSnapshot, diff},
};

use crate::{
    fixture::{CAST, Fixture},
    generator::worlds,
};

/// What a world's output says. The order of keys counts only among the values of a cue, which lines give by position.
#[derive(PartialEq)]
struct Output {
    json: Value,
    cues_in_order: Option<String>,
}

impl Output {
    fn of(text: &str) -> Self {
        let cues =
            text.split_once("\n  \"cues\": {").and_then(|(_, rest)| rest.split_once("\n  }"));
        Self {
            json: serde_json::from_str(text).unwrap(),
            cues_in_order: cues.map(|(cues, _)| cues.to_owned()),
        }
    }
}

/// Nothing if it has errors. The snapshot has been through its file.
fn compiled(source: &str) -> Option<(Output, DiffSnapshot)> {
    let mut workspace = Workspace::in_memory();
    workspace.set_file("cast.urd.md", CAST);
    workspace.set_file(
        "main.urd.md",
        source.replacen("+cast\n", "---\nimport: ./cast.urd.md\n---\n", 1),
    );
    let world = workspace.world(&Project::new("main.urd.md"));
    let snapshot = DiffSnapshot::from_json(&DiffSnapshot::of(&world)?.to_text("main")).unwrap();
    Some((Output::of(&world.json(Schema::Full)?.to_string()), snapshot))
}

fn edited(source: &str, at: Index, how: u8) -> String {
    let mut lines: Vec<_> = source.lines().map(str::to_owned).collect();
    let at = at.index(lines.len() - 1);
    match how {
        0 => _ = lines.remove(at),
        1 => lines.swap(at, at + 1),
        2 => lines[at].push('1'),
        3 => lines[at].insert_str(0, "  "),
        4 => {
            lines[at] =
                lines[at].replacen("* ", "+ ", 1).replacen("==", "!=", 1).replacen("@ada", "@bo", 1)
        }
        _ => lines.insert(at, lines[at].clone()),
    }
    lines.join("\n")
}

proptest! {
    #![proptest_config(urd_testing::seeded(60))]

    #[test]
    fn an_edit_shows_just_if_it_changes_the_output(source in worlds(), edits in prop::collection::vec((any::<Index>(), 0..6u8), 8)) {
        let (output, before) = compiled(&source).unwrap();
        let (_, moved) = compiled(&source.replace("\n# ", "\n\n// A note.\n# ").replace("\n== ", "\n\n== ")).unwrap();
        prop_assert_eq!(diff(&before, &moved).changes, []);
        for (at, how) in edits {
            let text = edited(&source, at, how);
            if let Some((new_output, after)) = compiled(&text) {
                prop_assert_eq!(diff(&before, &after).changes.is_empty(), new_output == output, "{}\n{}", source, text);
            }
        }
    }
}

#[test]
fn a_second_listing_of_an_entity_shows() {
    let once = "---\nentities:\n  @tom:\n---\n# Yard\n-> in: Barn\n# Barn\n[@tom]\n";
    let [before, after] = [once, &once.replace("# Yard\n", "# Yard\n[@tom]\n")]
        .map(|source| compiled(source).unwrap().1);
    let changes = diff(&before, &after).changes;
    let kinds: Vec<_> =
        changes.iter().map(|change| format!("{} {}", change.kind, change.id)).collect();
    assert_eq!(kinds, ["contents_changed yard"]);
}

#[test]
fn equal_counts_still_give_the_fitting_kind() {
    let before = "---\nauthor: A\ntypes:\n  Cat:\n    age: int\nentities:\n  @tom: Cat\n---\n# Yard\n+ Feed\n  ? @tom.age < 9\n  Purr.\n  > @tom.age + 1\n## Day\n### Dawn\nLight.\n";
    let after = before
        .replace(": A", ": B")
        .replace("int", "num")
        .replace('9', "8")
        .replace("Purr", "Mew")
        .replace("+ 1", "- 1")
        .replace("Light", "Sun");
    let [before, after] = [before, &after]
        .map(|source| DiffSnapshot::from_compilation(&compile_source("main.urd.md", source)));
    let changes = diff(&before, &after)
        .changes
        .into_iter()
        .map(|change| format!("{} {} {}\n", change.category, change.kind, change.id));
    expect![[r#"
        choice guard_changed yard/feed
        choice effect_changed yard/feed
        choice text_changed yard/feed
        type changed Cat
        sequence text_changed day/dawn
        world changed world
    "#]]
    .assert_eq(&changes.collect::<String>());
}

/// The changes of order between two sources, which must be the same if the first is a snapshot of version 0.2.0.
fn reordered(before: &str, after: &str) -> Vec<String> {
    let [before, after] =
        [before, after].map(|text| DiffSnapshot::of(&Fixture::new(text).world()).unwrap());
    let changes = |before: &DiffSnapshot| -> Vec<_> {
        diff(before, &after)
            .changes
            .iter()
            .map(|change| format!("{} {} {}", change.kind, change.category, change.id))
            .collect()
    };
    assert_eq!(changes(&as_released(&before)), changes(&before));
    changes(&before)
}

fn as_released(snapshot: &DiffSnapshot) -> DiffSnapshot {
    let mut json: serde_json::Value = serde_json::from_str(&snapshot.to_text("main")).unwrap();
    json.as_object_mut().unwrap().remove("ranked");
    let mut older = DiffSnapshot::from_json(&json.to_string()).unwrap();
    // A `Value` may sort its keys.
    (older.entities, older.locations, older.exits) =
        (snapshot.entities.clone(), snapshot.locations.clone(), snapshot.exits.clone());
    (older.sections, older.rules) = (snapshot.sections.clone(), snapshot.rules.clone());
    older
}

#[test]
fn an_order_shows_if_it_changes_play() {
    let swapped = |head: &str, a: &str, b: &str| {
        reordered(&format!("{head}{a}{b}"), &format!("{head}{b}{a}"))
    };
    let rule = |name: &str| format!("rule {name}:\n  > player.n = {}\n", name.len());
    assert_eq!(swapped("", "# A\n", "# B\n"), ["order_changed location b"]);
    assert_eq!(swapped("", "== a\nA.\n", "== b\nB.\n"), ["order_changed section main/b"]);
    assert_eq!(
        swapped("# A\n== x\nX.\n", "== a\nA.\n", "== b\nB.\n"),
        ["order_changed section main/b"]
    );
    assert_eq!(swapped("# A\n", "-> up: A\n", "-> down: A\n"), ["order_changed exit a/down"]);
    assert_eq!(swapped("", &rule("a"), &rule("bb")), ["order_changed rule bb"]);

    assert_eq!(
        swapped("---\nstart: A\n---\n", "# A\n-> on: B\n== a\nA.\n", "# B\n== b\nB.\n"),
        [""; 0]
    );
    assert_eq!(swapped("== x\n+ A -> a\n+ B -> b\n", "== a\nA.\n", "== b\nB.\n"), [""; 0]);
}

#[test]
fn parting_two_decisions_shows_but_not_against_an_older_snapshot() {
    let [first, second] =
        ["Mud.\n? player.a == 1\n  A.\n", "? player.b == 1\n  B.\n? else\n  C.\n"];
    let texts =
        [format!("# Y\n-> on: Y\n{first}{second}"), format!("# Y\n{first}-> on: Y\n{second}")];
    let [joined, parted] =
        texts.map(|text| DiffSnapshot::of(&Fixture::new(&text).world()).unwrap());
    assert_eq!(diff(&joined, &parted).changes.len(), 1);
    assert_eq!(diff(&as_released(&joined), &parted).changes.len(), 0);
}
