//! Names in any script, names that could be two things, and the words of triggers.

use expect_test::expect;
use urd_compiler::Schema::{Full, V1};

use crate::fixture::{check, check_full};

#[test]
fn a_name_is_one_name_however_its_accents_are_typed() {
    check_full(
        "---
types:
  E\u{301}le\u{300}ve:
    a\u{302}ge: int
    ami: ref(Élève)
  猫:
entities:
  @zoe\u{308}: Élève { âge: 9 }
  @мурка: 猫
---
== talk
@zoëは笑う。
+ Pet -> any 猫
  ? @zoe\u{308}.âge > 1
rule взять:
  selects кто from [@zoë]
  > кто.a\u{302}ge + 1
",
    )
    .expect(Full, "", expect![[r#"
        world: {"name":"main","urd":"1-full"}
        types: {"Élève":{"properties":{"âge":{"type":"integer"},"ami":{"type":"ref","ref_type":"Élève"}}},"猫":{}}
        entities: {"zoë":{"type":"Élève","properties":{"âge":9}},"мурка":{"type":"猫"}}
        rules: {"взять":{"trigger":"always","select":{"from":["zoë"],"as":"кто"},"effects":[{"set":"кто.âge","to":"кто.âge + 1"}]}}
        dialogue: {"main/talk":{"id":"main/talk","body":[{"actor":"zoë","text":"は笑う。"}],"choices":[{"id":"main/talk/pet","label":"Pet","sticky":true,"target_type":"猫","gate":["zoë.âge > 1"]}]}}
    "#]]);
    check_full(
        "---\ntypes:\n  élan: <! URD111 élan\n  Cat:\nentities:\n  @Émile: Cat <! URD111 @Émile\n---\n",
    );
}

#[test]
fn a_tag_gives_the_id() {
    check_full("== talk\n+ Back{#One Way} -> end\n+ Back {#other}\n+ 🙂 {#smile}\n+ A {#b} c <! URD113 {#b}\n")
        .expect(
            Full,
            "/dialogue/main~1talk/choices",
            expect![[r#"
        {"id":"main/talk/one-way","label":"Back","sticky":true,"body":[{"end":true}]}
        {"id":"main/talk/other","label":"Back","sticky":true}
        {"id":"main/talk/smile","label":"🙂","sticky":true}
        {"id":"main/talk/a-b-c","label":"A {#b} c","sticky":true}
    "#]],
        );
    check_full("== talk\n+ Go {#?} <! URD313 {#?}\n+ {#alone} <! URD112 {#alone}\n");
}

#[test]
fn a_place_may_have_an_at_sign() {
    check_full("---\nimport: cast.urd.md\nentities:\n  @cup: Tool { container: @pier-2 }\n  @pen: Tool { container: @player }\n---\n# Pier 2\n? @cup in @pier-2\n  > move @cup -> @player\n")
        .expect(Full, "/locations/pier-2/body", expect![[r#"
            {"if":["cup.container == pier-2"],"then":[{"move":"cup","to":"player"}]}
        "#]])
        .expect(Full, "/entities/cup", expect![[r#"
            type: "Tool"
            properties: {"container":"pier-2"}
        "#]]);
    check_full("+cast\n# Pier\n> move @saw -> @peer <! URD301 @peer\n");
}

#[test]
fn null_unsets_a_ref() {
    check("---\ntypes:\n  Dog:\n    toy: ref = @rex\n    pal: ref = null\n    name: string\nentities:\n  @rex: Dog { toy: null, pal: null, name: null }\n---\n")
        .expect(V1, "", expect![[r#"
            world: {"name":"main","urd":"1"}
            types: {"Dog":{"properties":{"toy":{"type":"ref","default":"rex"},"pal":{"type":"ref"},"name":{"type":"string"}}}}
            entities: {"rex":{"type":"Dog","properties":{"toy":null,"name":"null"}}}
        "#]]);
}

#[test]
fn other_letters_with_the_same_id_are_pointed_at() {
    check_full(
        "---
import: cast.urd.md
start: Côté <! URD321 Côté
---
# Cöté
-> a: cöté
-> b: Ct
> move @saw -> Cäté <! URD321 Cäté
## Day
### Été
rule r:
  actor: @ada phase_is Ôté <! URD321 Ôté
  > move @saw -> CÖTÉ
",
    );
}

#[test]
fn a_trigger_is_looked_up_in_the_whole_world() {
    check_full(
        "//- main.urd.md
---
import: rules.urd.md
types:
  Bell:
    rung: bool
entities:
  @bell: Bell
---
# Bell Tower
+ Pull hard {#pull-it}
  > player.deaf = true
## Day
### High Noon
//- rules.urd.md
+cast
rule a:
  actor: @ada enter Bell-Tower
  > @ada.age + 1
rule b:
  actor: @ada phase_is HIGH-NOON
  > @ada.age + 1
rule c:
  actor: @ada action bell-tower/pull-it
  > @ada.age + 1
rule d:
  actor: @ada state_change @bell.rung
  > @ada.age + 1
rule e:
  actor: @ada state_change deaf
  > @ada.age + 1
rule f:
  actor: @ada state_change bell.container
  > @ada.age + 1
rule g:
  actor: @ada action pull-hard <! URD322 pull-hard
  > @ada.age + 1
rule h:
  actor: @ada state_change bel.rung <! URD322 bel
  > @ada.age + 1
rule i:
  actor: @ada state_change rang <! URD322 rang
  > @ada.age + 1
",
    )
    .expect(Full, "/rules", expect![[r#"
        a: {"actor":"ada","trigger":"enter bell-tower","effects":[{"set":"ada.age","to":"ada.age + 1"}]}
        b: {"actor":"ada","trigger":"phase_is high-noon","effects":[{"set":"ada.age","to":"ada.age + 1"}]}
        c: {"actor":"ada","trigger":"action bell-tower/pull-it","effects":[{"set":"ada.age","to":"ada.age + 1"}]}
        d: {"actor":"ada","trigger":"state_change bell.rung","effects":[{"set":"ada.age","to":"ada.age + 1"}]}
        e: {"actor":"ada","trigger":"state_change deaf","effects":[{"set":"ada.age","to":"ada.age + 1"}]}
        f: {"actor":"ada","trigger":"state_change bell.container","effects":[{"set":"ada.age","to":"ada.age + 1"}]}
        g: {"actor":"ada","trigger":"action pull-hard","effects":[{"set":"ada.age","to":"ada.age + 1"}]}
        h: {"actor":"ada","trigger":"state_change bel.rung","effects":[{"set":"ada.age","to":"ada.age + 1"}]}
        i: {"actor":"ada","trigger":"state_change rang","effects":[{"set":"ada.age","to":"ada.age + 1"}]}
    "#]]);
}

#[test]
fn full_marks_a_name_only_where_it_would_be_misread() {
    check(
        "---
import: cast.urd.md
entities:
  @target: Tool { container: Ada } <! URD504 Ada
  @it: Tool
---
# Ada
? @target.worn == false <! URD504 @target
+ Aim -> any Gate
  > target.fits = @target <! URD504 @target
+ Look
  > move @target -> Player <! URD504 Player
# Player
rule r:
  where @it.worn == true
  selects it from [@saw, @it]
  > move @it -> @ada <! URD504 @it
",
    )
    .expect(Full, "/locations/ada/choices", expect![[r##"
        {"id":"ada/aim","label":"Aim","sticky":true,"target_type":"Gate","gate":["@target.worn == false"],"body":[{"set":"target.fits","to":"@target"}]}
        {"id":"ada/look","label":"Look","sticky":true,"body":[{"move":"target","to":"#player"}]}
    "##]])
    .expect(Full, "/entities/target", expect![[r##"
        type: "Tool"
        properties: {"container":"#ada"}
    "##]])
    .expect(Full, "/rules/r", expect![[r#"
        trigger: "always"
        conditions: ["it.worn == true"]
        select: {"from":["saw","it"],"as":"it"}
        effects: [{"move":"@it","to":"ada"}]
    "#]]);
}

#[test]
fn an_entity_starts_in_one_place() {
    check_full(
        "---
types:
  Box [container]:
entities:
  @a: Box { container: @b } <! URD439 container: @b
  @b: Box { container: @a } <! URD439 container: @a
  @c: Box { container: @a }
  @d: Box { container: @d } <! URD439 container: @d
  @e: Box { container: hall }
  @f: Box { container: @e } <! URD439 container: @e
---
# Hall
[@e, @f]
",
    );
}

#[test]
fn big_whole_numbers_are_told_apart() {
    let world = |limit: &str| {
        format!(
            "---\ntypes:\n  Bank:\n    gold: int = 9007199254740992\nentities:\n  @bank: Bank\n---\n== talk\n+ Add\n  > @bank.gold = 9007199254740993\n+ Spend\n  ? @bank.gold > {limit}\n"
        )
    };
    crate::fixture::Fixture::new(&world("9007199254740992")).assert_diagnostics(|_| true);
    crate::fixture::Fixture::new(&world(
        "9007199254740993 <! URD604 ? @bank.gold > 9007199254740993",
    ))
    .assert_diagnostics(|_| true);
}
