//! What an editor and the other tools make of a world with gathers, values and cues.

use expect_test::expect;
use urd_compiler::{
    GraphFormat, GraphKind, Schema, compile_source,
    diff::{DiffSnapshot, diff},
};

use crate::fixture::{Fixture, check_full};

const SHOP: &str = "//- main.urd.md
---
import: ./cast.urd.md
import: ./back.urd.md
cues:
  sound:
    name: enum(bell, door)
---
== shop
> sound bell
@ada (to {@bo}): You owe {@bo.trust}.
* Pay {#pay}
  > @bo.trust - @ada.trust
* Run -> back/yard
==> paid
? if pay.visits == 1 and back/yard.visits == 0
  Thanks.
LAST

//- back.urd.md
== yard
* Return -> main/paid
";

/// With the cursor at the `|` of `marked`, which is in the world without it.
fn at(marked: &str) -> Fixture {
    Fixture::with_cursor(&SHOP.replace("LAST\n", ""), marked, '|')
}

const NAMES: [&str; 10] = [
    "> so|und",
    "sound be|ll",
    "(to {@b|o})",
    "{@bo.tr|ust}",
    "- @ada.tr|ust",
    "-> back/ya|rd",
    "==> pa|id",
    "if pa|y.visits",
    "back/ya|rd.visits",
    "-> main/pa|id",
];

#[test]
fn hover_and_definition() {
    let mut shown = String::new();
    for marked in NAMES {
        let fixture = at(marked);
        let (document, offset) = (fixture.document(), fixture.cursor.1);
        let places: Vec<_> = document
            .definition(offset)
            .into_iter()
            .map(|place| {
                format!("{}: {}", place.path.display(), &fixture.text(&place.path)[place.range])
            })
            .collect();
        let hover = document.hover(offset).map(|hover| hover.lines.join(" ⏎ "));
        shown +=
            &format!("{marked} ⇒ {places:?}\n    {}\n", hover.as_deref().unwrap_or("no hover"));
    }
    expect![[r#"
        > so|und ⇒ ["main.urd.md: sound"]
            Cue: sound ⏎ Values: name (Enum: bell|door)
        sound be|ll ⇒ ["main.urd.md: bell"]
            no hover
        (to {@b|o}) ⇒ ["cast.urd.md: @bo"]
            @bo: Folk ⏎ Container: none ⏎ Properties: name (String), trust (Integer, default: 1, range: 0–10), mood (Enum: calm|cross|glad, default: calm), age (Number, default: 40, hidden)
        {@bo.tr|ust} ⇒ ["cast.urd.md: trust"]
            Folk.trust: Integer (default: 1, range: 0–10) ⏎ Read by: 2 sites | Written by: 1 site ⏎ Status: balanced ✓
        - @ada.tr|ust ⇒ ["cast.urd.md: trust"]
            Folk.trust: Integer (default: 1, range: 0–10) ⏎ Read by: 2 sites | Written by: 1 site ⏎ Status: balanced ✓
        -> back/ya|rd ⇒ ["back.urd.md: yard"]
            Section: back/yard ⏎ Incoming jumps: 1 | Outgoing jumps: 1 ⏎ Choices: 1 (0 sticky, 1 one-shot)
        ==> pa|id ⇒ ["main.urd.md: paid"]
            Gather: main/paid ⏎ Incoming jumps: 1 | Outgoing jumps: 0 ⏎ Choices: 0 (0 sticky, 0 one-shot)
        if pa|y.visits ⇒ ["main.urd.md: Pay"]
            Choice: main/shop/pay ⏎ One-shot: it can be picked once.
        back/ya|rd.visits ⇒ ["back.urd.md: yard"]
            Section: back/yard ⏎ Incoming jumps: 1 | Outgoing jumps: 1 ⏎ Choices: 1 (0 sticky, 1 one-shot)
        -> main/pa|id ⇒ ["main.urd.md: paid"]
            Gather: main/paid ⏎ Incoming jumps: 1 | Outgoing jumps: 0 ⏎ Choices: 0 (0 sticky, 0 one-shot)
    "#]].assert_eq(&shown);
}

#[test]
fn a_rename_reaches_every_use_and_leaves_the_world_right() {
    let mut shown = String::new();
    for marked in NAMES {
        let mut fixture = at(marked);
        let edits = fixture.document().rename(fixture.cursor.1, "fresh").unwrap();
        fixture.apply(edits);
        assert_eq!(fixture.errors(), [""; 0], "{marked}");
        let files = ["main.urd.md", "back.urd.md"].map(|path| fixture.text(path));
        let changed: Vec<_> = files
            .iter()
            .flat_map(|text| text.lines())
            .filter(|line| line.contains("fresh"))
            .map(str::trim)
            .collect();
        shown += &format!("{marked} ⇒ {}\n", changed.join(" ⏎ "));
    }
    expect![[r#"
        > so|und ⇒ fresh: ⏎ > fresh bell
        sound be|ll ⇒ name: enum(fresh, door) ⏎ > sound fresh
        (to {@b|o}) ⇒ @ada (to {@fresh}): You owe {@fresh.trust}. ⏎ > @fresh.trust - @ada.trust
        {@bo.tr|ust} ⇒ @ada (to {@bo}): You owe {@bo.fresh}. ⏎ > @bo.fresh - @ada.fresh
        - @ada.tr|ust ⇒ @ada (to {@bo}): You owe {@bo.fresh}. ⏎ > @bo.fresh - @ada.fresh
        -> back/ya|rd ⇒ * Run -> back/fresh ⏎ ? if pay.visits == 1 and back/fresh.visits == 0 ⏎ == fresh
        ==> pa|id ⇒ ==> fresh ⏎ * Return -> main/fresh
        if pa|y.visits ⇒ * Pay {#fresh} ⏎ ? if fresh.visits == 1 and back/yard.visits == 0
        back/ya|rd.visits ⇒ * Run -> back/fresh ⏎ ? if pay.visits == 1 and back/fresh.visits == 0 ⏎ == fresh
        -> main/pa|id ⇒ ==> fresh ⏎ * Return -> main/fresh
    "#]].assert_eq(&shown);
}

#[test]
fn completion() {
    let mut shown = String::new();
    for marked in [
        "> s|",
        "> sound |",
        "It is {@|",
        "It is {@ada.|}",
        "-> b|",
        "-> back/|",
        "? back/|",
        "? if |",
        "? @saw in here and @ada.|",
        "? pay.|",
        "> @ada.trust = @bo.trust + |",
        "> @ada.trust = @bo.|",
    ] {
        let fixture = Fixture::new(&SHOP.replace("LAST", &marked.replace('|', "$0")));
        let labels: Vec<_> = fixture
            .document()
            .completions(fixture.cursor.1)
            .items
            .into_iter()
            .map(|item| item.label)
            .collect();
        shown += &format!("{marked} ⇒ {}\n", labels.join(", "));
    }
    expect![[r#"
        > s| ⇒ move, reveal, destroy, sound, player, @ada, @bo, @saw, @awl, @gate
        > sound | ⇒ bell, door
        It is {@| ⇒ player, ada, bo, saw, awl, gate
        It is {@ada.|} ⇒ name, trust, mood, age, container
        -> b| ⇒ shop, paid, end, back/
        -> back/| ⇒ back/yard
        ? back/| ⇒ back/yard.exhausted, back/yard.visits
        ? if | ⇒ player, @ada, @bo, @saw, @awl, @gate, shop.exhausted, paid.exhausted, here.visits, shop.visits, paid.visits, pay.visits, not
        ? @saw in here and @ada.| ⇒ name, trust, mood, age, container
        ? pay.| ⇒ visits
        > @ada.trust = @bo.trust + | ⇒ random(1, 6), player, @ada, @bo, @saw, @awl, @gate, here.visits, shop.visits, paid.visits, pay.visits, min, max, abs, floor, ceil, round
        > @ada.trust = @bo.| ⇒ name, trust, mood, age, container
    "#]].assert_eq(&shown);
}

#[test]
fn colours() {
    let fixture = at("== sh|op");
    let (text, mut shown) = (fixture.text("main.urd.md"), String::new());
    let body = fixture
        .document()
        .highlights()
        .into_iter()
        .filter(|highlight| highlight.range.start >= text.find("> sound").unwrap());
    for highlight in body {
        let starts_line = text[..highlight.range.start].trim_end_matches(' ').ends_with('\n');
        let kind = format!("{:?}", highlight.kind).replace("Symbol(", "").replace(')', "");
        shown +=
            &format!("{}{kind}‹{}›", if starts_line { "\n" } else { " " }, &text[highlight.range]);
    }
    expect![[r#"
        Operator‹>› Cue‹sound› Value‹bell›
        Entity‹@ada› String‹to › String‹{› Entity‹@bo› String‹}› Entity‹@bo› Property‹trust›
        Operator‹*› Choice‹Pay› Value‹{#pay}›
        Operator‹>› Entity‹@bo› Property‹trust› Operator‹-› Entity‹@ada› Property‹trust›
        Operator‹*› Choice‹Run› Operator‹->› Section‹back/yard›
        Operator‹==>› Section‹paid›
        Operator‹?› Keyword‹if› Choice‹pay› Keyword‹visits› Operator‹==› Number‹1› Keyword‹and› Section‹back/yard› Keyword‹visits› Operator‹==› Number‹0›"#]].assert_eq(shown.trim());
}

#[test]
fn the_graph_and_the_facts() {
    let fixture = check_full(&SHOP.replace("LAST\n", ""));
    expect![[r##"
        flowchart LR
          n0["back/yard"]
          n1["main/shop"]
          n2["main/paid"]
          n0 -->|"Return"| n2
          n1 -->|"Run"| n0
          n1 -->|"#40;goes on#41;"| n2
          classDef first stroke-width:3px
          classDef unreachable fill:#fdd,stroke:#c00,color:#600
    "##]]
    .assert_eq(&fixture.world().graph(GraphKind::Dialogue, GraphFormat::Mermaid));
    let facts = fixture.world().facts().unwrap().to_json();
    let lists = ["uses", "cues", "jumps"].map(|key| facts[key].as_array().unwrap().clone());
    let mut shown = String::new();
    for mut fact in lists.into_iter().flatten() {
        fact.as_object_mut().unwrap().remove("span");
        shown += &format!("{fact}\n");
    }
    expect![[r#"
        {"entity_type":"Folk","property":"trust","site":{"id":"main/shop","kind":"section"}}
        {"entity_type":"Folk","property":"trust","site":{"id":"main/shop/pay","kind":"choice"}}
        {"cue":"sound","site":{"id":"main/shop","kind":"section"},"values":["bell"]}
        {"from_section":"back/yard","target":{"id":"main/paid","kind":"section"}}
        {"from_section":"main/shop","target":{"id":"back/yard","kind":"section"}}
        {"from_section":"main/shop","target":{"id":"main/paid","kind":"section"}}
        {"from_section":"main/shop","target":{"id":"main/paid","kind":"section"}}
    "#]]
    .assert_eq(&shown);
}

#[test]
fn an_overlay_replaces_a_cue_and_a_section_with_its_unnamed_gathers() {
    let json = check_full(
        "//- main.urd.md
---
cues:
  fade:
---
== tea
* Yes
==>
Old.

//- mods/main.urd.md
---
cues:
  fade:
    seconds: num = 2
---
== tea
New.
",
    )
    .json(Schema::Full);
    assert_eq!(json["cues"]["fade"]["properties"]["seconds"]["default"], 2);
    assert_eq!(
        json["dialogue"],
        serde_json::json!({ "main/tea": { "id": "main/tea", "body": [{ "text": "New." }] } })
    );
}

#[test]
fn a_diff_names_what_changed() {
    let before = "---\ncues:\n  fade:\n    seconds: num = 1\n---\n== tea\n* Yes\n  > fade\n  > player.cups + random(1, 2)\n==> after\n{@player.cups}\n";
    let mut shown = String::new();
    for (old, new) in [
        ("num = 1", "num = 2"),
        ("> fade", "> fade 3"),
        ("1, 2", "1, 3"),
        ("==> after", "== after"),
        ("{@player.cups}", "{@player}"),
    ] {
        let [before, after] = [before, &before.replace(old, new)]
            .map(|text| DiffSnapshot::from_compilation(&compile_source("main.urd.md", text)));
        let changes: Vec<_> = diff(&before, &after)
            .changes
            .iter()
            .map(|change| format!("{} {} {}", change.category, change.kind, change.id))
            .collect();
        shown += &format!("{new} ⇒ {}\n", changes.join(", "));
    }
    expect![[r#"
        num = 2 ⇒ cue changed fade
        > fade 3 ⇒ choice effect_changed main/tea/yes
        1, 3 ⇒ choice effect_changed main/tea/yes
        == after ⇒ section changed main/after, section jumps_changed main/tea, choice target_changed main/tea/yes
        {@player} ⇒ section text_changed main/after
    "#]].assert_eq(&shown);
}
