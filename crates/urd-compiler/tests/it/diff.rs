//! Two worlds have changes just if their `full` outputs differ.

use expect_test::expect;
use proptest::{prelude::*, sample::Index};
use serde_json::Value;
use urd_compiler::{
    Project, Schema, Workspace, compile_source,
    diff::{DiffSnapshot, diff},
};

use crate::{
    fixture::{CAST, seeded},
    generator::worlds,
};

/// Nothing if it has errors. The snapshot has been through its file.
fn compiled(source: &str) -> Option<(Value, DiffSnapshot)> {
    let mut workspace = Workspace::in_memory();
    workspace.set_file("cast.urd.md", CAST);
    workspace.set_file(
        "main.urd.md",
        source.replacen("+cast\n", "---\nimport: ./cast.urd.md\n---\n", 1),
    );
    let world = workspace.world(&Project::new("main.urd.md"));
    let snapshot = DiffSnapshot::from_json(&DiffSnapshot::of(&world)?.to_text("main")).unwrap();
    Some((serde_json::from_str(&world.json(Schema::Full)?.to_string()).unwrap(), snapshot))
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
    #![proptest_config(seeded(60))]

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
        .map(|it| DiffSnapshot::from_compilation(&compile_source("main.urd.md", it)));
    let changes = diff(&before, &after)
        .changes
        .into_iter()
        .map(|it| format!("{} {} {}\n", it.category, it.kind, it.id));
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
