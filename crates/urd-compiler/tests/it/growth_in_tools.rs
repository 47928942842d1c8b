//! What an editor and the other tools make of variables, expressions, spans, variants and calls.

use expect_test::expect;
use urd_compiler::{
    GraphFormat, GraphKind, compile_source,
    diff::{DiffSnapshot, diff},
    environment::Node,
};

use crate::fixture::{Fixture, check_full};

const STALL: &str = "---
entities:
  @mara:
variables:
  gold: 5
  met: false
  mood: enum(wary, warm) = wary
cues:
  pause:
    seconds: num = 1
---
== stall
@mara: {? met: Again}{> pause 2} you have {gold is one: a coin | other: {gold} coins}. <>
? cycle:
  She {mood is wary: frowns | warm: smiles}.
+ Haggle
  ? not (gold < 2)
  -> prices ->
  > gold -= min(gold, 2)
  > met = true
  > mood = warm
LAST
== prices
Rope is {gold * 2}.
->->
";

/// The world with the cursor at the `¦` of `marked`, which is in the world without it.
fn at(marked: &str) -> Fixture {
    Fixture::with_cursor(&STALL.replace("LAST\n", ""), marked, '¦')
}

const NAMES: [&str; 7] = [
    "go¦ld: 5",
    "{go¦ld * 2}",
    "{? m¦et:",
    "wa¦rm: smiles",
    "{> pa¦use",
    "-> pri¦ces ->",
    "@ma¦ra: {",
];

#[test]
fn hover_and_definition() {
    let mut shown = String::new();
    for marked in NAMES {
        let fixture = at(marked);
        let (document, offset) = (fixture.document(), fixture.cursor.1);
        let text = fixture.text("main.urd.md");
        let [place] = &document.definition(offset)[..] else { panic!("{marked}") };
        let line = text[..place.range.start].matches('\n').count() + 1;
        let hover = document.hover(offset).map(|hover| hover.lines.join(" ⏎ ")).unwrap_or_default();
        shown += &format!("{marked} ⇒ line {line} {hover}\n");
    }
    expect![[r#"
        go¦ld: 5 ⇒ line 5 gold: Integer (default: 5) ⏎ Read by: 5 sites | Written by: 1 site ⏎ Status: balanced ✓
        {go¦ld * 2} ⇒ line 5 gold: Integer (default: 5) ⏎ Read by: 5 sites | Written by: 1 site ⏎ Status: balanced ✓
        {? m¦et: ⇒ line 6 met: Boolean (default: false) ⏎ Read by: 1 site | Written by: 1 site ⏎ Status: balanced ✓
        wa¦rm: smiles ⇒ line 7 
        {> pa¦use ⇒ line 9 Cue: pause ⏎ Values: seconds (Number, default: 1)
        -> pri¦ces -> ⇒ line 22 Section: main/prices ⏎ Incoming jumps: 1 | Outgoing jumps: 0 ⏎ Choices: 0 (0 sticky, 0 one-shot)
        @ma¦ra: { ⇒ line 3 @mara: an entity without a type ⏎ Container: none
    "#]].assert_eq(&shown);
}

#[test]
fn a_rename_reaches_into_spans_and_calls() {
    for (marked, name) in
        NAMES.into_iter().zip(["gold", "gold", "met", "warm", "pause", "prices", "mara"])
    {
        let mut fixture = at(marked);
        let expected = fixture.text("main.urd.md").replace(name, "fresh");
        let edits = fixture.document().rename(fixture.cursor.1, "fresh").unwrap();
        fixture.apply(edits);
        assert_eq!(fixture.text("main.urd.md"), expected, "{marked}");
    }
}

#[test]
fn a_variable_cannot_be_renamed_to_a_name_that_would_mean_something_else() {
    let fixture = at("go¦ld: 5");
    for name in ["met", "not", "min", "pause"] {
        assert!(fixture.document().rename(fixture.cursor.1, name).is_err(), "{name}");
    }
}

#[test]
fn completion() {
    let mut shown = String::new();
    for marked in [
        "> ¦",
        "> mood = ¦",
        "> gold = min(¦",
        "? if not ¦",
        "? ¦",
        "It is {g¦",
        "It is {? ¦",
        "It is {> ¦",
        "It is {mood is ¦",
    ] {
        let fixture = Fixture::new(&STALL.replace("LAST", &marked.replace('¦', "$0")));
        let items = fixture.document().completions(fixture.cursor.1).items;
        let labels: Vec<_> = items.into_iter().map(|item| item.label).collect();
        shown += &format!("{marked} ⇒ {}\n", labels.join(", "));
    }
    expect![[r#"
        > ¦ ⇒ move, reveal, destroy, gold, met, mood, pause, player, @mara
        > mood = ¦ ⇒ wary, warm, mood
        > gold = min(¦ ⇒ gold, random(1, 6), player, @mara, here.visits, stall.visits, prices.visits, min, max, abs, floor, ceil, round
        ? if not ¦ ⇒ gold, met, mood, player, @mara, stall.exhausted, prices.exhausted, here.visits, stall.visits, prices.visits, not
        ? ¦ ⇒ if, else if, else, one of:, in order:, cycle:, shuffle:, once:, any:, gold, met, mood, player, @mara, stall.exhausted, prices.exhausted, here.visits, stall.visits, prices.visits, not
        It is {g¦ ⇒ gold, met, mood, @mara, one of:, in order:, cycle:, shuffle:
        It is {? ¦ ⇒ gold, met, mood, player, @mara, stall.exhausted, prices.exhausted, here.visits, stall.visits, prices.visits, not
        It is {> ¦ ⇒ pause
        It is {mood is ¦ ⇒ wary, warm, other
    "#]].assert_eq(&shown);
}

#[test]
fn colours() {
    let fixture = at("== st¦all");
    let text = fixture.text("main.urd.md");
    let mut shown = String::new();
    let mut previous_end = text.find("@mara: {").unwrap();
    for highlight in fixture.document().highlights() {
        if highlight.range.start < previous_end {
            continue;
        }
        let starts_line = text[previous_end..highlight.range.start].contains('\n');
        previous_end = highlight.range.end;
        let kind = format!("{:?}", highlight.kind).replace("Symbol(", "").replace(')', "");
        shown +=
            &format!("{}{kind}‹{}›", if starts_line { "\n" } else { " " }, &text[highlight.range]);
    }
    expect![[r#"
        Entity‹@mara› Operator‹{› Operator‹?› Variable‹met› Operator‹:› Operator‹}› Operator‹{› Operator‹>› Cue‹pause› Number‹2› Operator‹}› Operator‹{› Variable‹gold› Keyword‹is› Value‹one› Operator‹:› Operator‹|› Value‹other› Operator‹:› Operator‹{› Variable‹gold› Operator‹}› Operator‹}› Operator‹<>›
        Operator‹?› Keyword‹cycle›
        Operator‹{› Variable‹mood› Keyword‹is› Value‹wary› Operator‹:› Operator‹|› Value‹warm› Operator‹:› Operator‹}›
        Operator‹+› Choice‹Haggle›
        Operator‹?› Keyword‹not› Variable‹gold› Operator‹<› Number‹2›
        Operator‹->› Section‹prices› Operator‹->›
        Operator‹>› Variable‹gold› Operator‹-› Operator‹=› Keyword‹min› Variable‹gold› Number‹2›
        Operator‹>› Variable‹met› Operator‹=› Keyword‹true›
        Operator‹>› Variable‹mood› Operator‹=› Value‹warm›
        Operator‹==› Section‹prices›
        Operator‹{› Variable‹gold› Operator‹*› Number‹2› Operator‹}›
        Operator‹->->›"#]].assert_eq(shown.trim());
}

#[test]
fn the_graph_and_the_facts() {
    let fixture = check_full(&STALL.replace("LAST\n", ""));
    expect![[r#"
        flowchart LR
          n0["main/stall"]
          n1["main/prices"]
          n0 -.->|"Haggle #40;call#41;"| n1
          classDef first stroke-width:3px
          classDef unreachable fill:#fdd,stroke:#c00,color:#600
    "#]]
    .assert_eq(&fixture.world().graph(GraphKind::Dialogue, GraphFormat::Mermaid));
    let facts = fixture.world().facts().unwrap().to_json();
    let mut shown = String::new();
    for key in ["reads", "writes", "uses", "cues", "jumps"] {
        for mut fact in facts[key].as_array().unwrap().clone() {
            fact.as_object_mut().unwrap().remove("span");
            shown += &format!("{key}: {fact}\n");
        }
    }
    expect![[r#"
        reads: {"entity_type":"variables","operator":">=","property":"gold","site":{"id":"main/stall/haggle","kind":"choice"},"value_kind":"int","value_literal":"2"}
        writes: {"entity_type":"variables","operator":"-","property":"gold","site":{"id":"main/stall/haggle","kind":"choice"},"value_expr":"min(gold, 2)","value_kind":"int"}
        writes: {"entity_type":"variables","operator":"=","property":"met","site":{"id":"main/stall/haggle","kind":"choice"},"value_expr":"true","value_kind":"bool"}
        writes: {"entity_type":"variables","operator":"=","property":"mood","site":{"id":"main/stall/haggle","kind":"choice"},"value_expr":"warm","value_kind":"ident"}
        uses: {"entity_type":"variables","property":"met","site":{"id":"main/stall","kind":"section"}}
        uses: {"entity_type":"variables","property":"gold","site":{"id":"main/stall","kind":"section"}}
        uses: {"entity_type":"variables","property":"gold","site":{"id":"main/stall","kind":"section"}}
        uses: {"entity_type":"variables","property":"mood","site":{"id":"main/stall","kind":"section"}}
        uses: {"entity_type":"variables","property":"gold","site":{"id":"main/stall/haggle","kind":"choice"}}
        uses: {"entity_type":"variables","property":"gold","site":{"id":"main/prices","kind":"section"}}
        cues: {"cue":"pause","site":{"id":"main/stall","kind":"section"},"values":["2"]}
        jumps: {"from_section":"main/stall","target":{"id":"main/prices","kind":"section"}}
    "#]].assert_eq(&shown);
}

#[test]
fn the_environment() {
    fn outline(node: Node<'_>, depth: usize) -> String {
        let children: String = node.children().map(|child| outline(child, depth + 2)).collect();
        format!("{:depth$}{:?} {}\n{children}", "", node.kind(), node.name())
    }
    let environment = at("== st¦all").world().environment();
    expect![[r#"
        World main
          Declaration(Builtin) player
          Declaration(Builtin) here
          Declaration(Builtin) end
          Declaration(Builtin) container
          File main.urd.md
            Declaration(Entity) mara
            Declaration(Variable) gold
            Declaration(Variable) met
            Declaration(Variable) mood
            Declaration(Cue) pause
              Declaration(Parameter) seconds
            Declaration(Section) stall
              Reference mara
              Reference met
              Reference pause
              Reference gold
              Reference gold
              Reference mood
              Declaration(Choice) Haggle
                Reference gold
                Reference prices
                Reference gold
                Reference gold
                Reference met
                Reference mood
            Declaration(Section) prices
              Reference gold
    "#]]
    .assert_eq(&outline(environment.root(), 0));
}

#[test]
fn a_diff_names_what_changed() {
    let before = STALL.replace("LAST\n", "");
    let mut shown = String::new();
    for (old, new) in [
        ("gold: 5", "gold: 6"),
        ("  met: false", "  met: false\n  luck: 1"),
        ("not (gold < 2)", "not (gold < 3)"),
        ("min(gold, 2)", "max(gold, 2)"),
        ("-> prices ->", "-> stall ->"),
        ("? cycle:", "? shuffle:"),
        ("{gold * 2}", "{gold * 3}"),
        ("{> pause 2}", "{> pause 3}"),
        ("->->", "-> end"),
    ] {
        let [before, after] = [&before, &before.replace(old, new)]
            .map(|text| DiffSnapshot::from_compilation(&compile_source("main.urd.md", text)));
        let changes: Vec<_> = diff(&before, &after)
            .changes
            .iter()
            .map(|change| format!("{} {} {}", change.category, change.kind, change.id))
            .collect();
        shown += &format!("{} ⇒ {}\n", new.replace('\n', "⏎"), changes.join(", "));
    }
    expect![[r#"
        gold: 6 ⇒ variable changed gold
          met: false⏎  luck: 1 ⇒ variable added luck
        not (gold < 3) ⇒ choice guard_changed main/stall/haggle
        max(gold, 2) ⇒ choice effect_changed main/stall/haggle
        -> stall -> ⇒ choice target_changed main/stall/haggle
        ? shuffle: ⇒ section changed main/stall
        {gold * 3} ⇒ section text_changed main/prices
        {> pause 3} ⇒ section text_changed main/stall
        -> end ⇒ section jumps_changed main/prices
    "#]]
    .assert_eq(&shown);
}
