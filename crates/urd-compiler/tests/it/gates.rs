//! Which `?` lines are gates and which are branches, and what v1 makes of them.

use expect_test::expect;
use urd_compiler::Schema::{Full, V1};

use crate::fixture::check;

const TALK: &str = "/dialogue/main~1talk";
const FIRST: &str = "/dialogue/main~1talk/choices/0";

#[test]
fn a_run_with_no_block_gates_the_next_choice_or_its_owner() {
    check("+cast\n== talk\nHi.\n? @ada.trust > 1 <! URD118 ? @ada.trust > 1\n+ A\n? @ada.trust > 2\n\n// both\n? @ada.trust > 3\n+ B\n  Hm.\n  ? @ada.trust > 4\n? @ada.trust > 5\n")
        .expect(Full, TALK, expect![[r#"
            id: "main/talk"
            gate: ["ada.trust > 1","ada.trust > 5"]
            body: [{"text":"Hi."}]
            choices: [{"id":"main/talk/a","label":"A","sticky":true},{"id":"main/talk/b","label":"B","sticky":true,"gate":["ada.trust > 2","ada.trust > 3","ada.trust > 4"],"body":[{"text":"Hm."}]}]
        "#]]);
}

#[test]
fn an_opening_run_is_the_gate_unless_another_tests_the_same_thing() {
    check("+cast\n== talk\n+ Gate\n  ? @saw in here\n  One.\n  ? @awl in here <! URD501 ? @awl in here\n  Two.\n+ Either\n  ? @saw in here\n  One.\n  ? @saw.container != here <! URD501 ? @saw.container != here\n  Two.\n")
        .expect(Full, &format!("{TALK}/choices"), expect![[r#"
            {"id":"main/talk/gate","label":"Gate","sticky":true,"gate":["saw.container == player.container"],"body":[{"text":"One."},{"if":["awl.container == player.container"],"then":[{"text":"Two."}]}]}
            {"id":"main/talk/either","label":"Either","sticky":true,"gate":[{"any":[["saw.container == player.container"],["saw.container != player.container"]]}],"body":[{"if":["saw.container == player.container"],"then":[{"text":"One."}]},{"if":["saw.container != player.container"],"then":[{"text":"Two."}]}]}
        "#]])
        .expect(V1, &format!("{TALK}/choices"), expect![[r#"
            {"id":"main/talk/gate","label":"Gate","sticky":true,"conditions":["saw.container == player.container","awl.container == player.container"],"response":{"text":"One.\n\nTwo."}}
            {"id":"main/talk/either","label":"Either","sticky":true,"conditions":["saw.container == player.container"],"response":{"text":"One."}}
        "#]]);
}

#[test]
fn a_jump_also_makes_alternatives_and_ends_its_block() {
    check("+cast\n== talk\n+ Ask\n  ? @saw in here\n  -> talk\n  ? @gate.shut == true <! URD501 ? @gate.shut == true\n  -> end\n  Else. <! URD502 Else.\n")
        .expect(Full, FIRST, expect![[r#"
            id: "main/talk/ask"
            label: "Ask"
            sticky: true
            gate: [{"any":[["saw.container == player.container"],["gate.shut == true"]]}]
            body: [{"if":["saw.container == player.container"],"then":[{"goto":"main/talk"}]},{"if":["gate.shut == true"],"then":[{"end":true}]},{"text":"Else."}]
        "#]]);
}

#[test]
fn deeper_runs_nest() {
    check("+cast\n# Shed\n? @saw in here <! URD501 ? @saw in here\n  ? @ada.trust > 1\n    One.\n  ? @ada.trust > 2\n    Two.\n? @awl in here <! URD501 ? @awl in here\n  ? @bo.trust > 3\n    Three.\n")
        .expect(Full, "/locations/shed/body", expect![[r#"
            {"if":["saw.container == player.container"],"then":[{"if":["ada.trust > 1"],"then":[{"text":"One."}]},{"if":["ada.trust > 2"],"then":[{"text":"Two."}]}]}
            {"if":["awl.container == player.container","bo.trust > 3"],"then":[{"text":"Three."}]}
        "#]]);
}

#[test]
fn choices_indented_below_a_run_are_gated_by_it() {
    check("+cast\n== talk\n? @gate.shut == true\n  + Knock\n  + Shout\n? @gate.shut == false\n  + Enter\n").expect(V1, TALK, expect![[r#"
        id: "main/talk"
        choices: [{"id":"main/talk/knock","label":"Knock","sticky":true,"conditions":["gate.shut == true"]},{"id":"main/talk/shout","label":"Shout","sticky":true,"conditions":["gate.shut == true"]},{"id":"main/talk/enter","label":"Enter","sticky":true,"conditions":["gate.shut == false"]}]
    "#]]);
}

#[test]
fn a_location_has_no_gate() {
    check("+cast\n# Shed\n? @saw in here\n* Take it\n? @awl in here <! URD501 ? @awl in here\n")
        .expect(Full, "/locations/shed", expect![[r#"
            name: "Shed"
            body: [{"if":["awl.container == player.container"],"then":[]}]
            choices: [{"id":"shed/take-it","label":"Take it","sticky":false,"gate":["saw.container == player.container"]}]
        "#]]);
}

#[test]
fn the_first_alternative_of_a_section_or_phase_is_kept() {
    check("+cast\n== talk\n? @ada.mood == calm\n@ada: Hello.\n? @ada.mood == cross <! URD501 ? @ada.mood == cross\n@ada: Go away.\n## Day\n### Noon\n? @ada.trust > 1\nWarm.\n? @ada.trust < 1 <! URD501 ? @ada.trust < 1\nCold.\n")
        .expect(V1, TALK, expect![[r#"
            id: "main/talk"
            prompt: {"speaker":"ada","text":"Hello."}
            conditions: ["ada.mood == calm"]
        "#]])
        .expect(V1, "/sequences/day/phases", expect![[r#"
            {"id":"noon","prompt":"Warm.","advance":"manual","condition":"ada.trust > 1"}
        "#]]);
}

#[test]
fn v1_says_which_steps_it_loses() {
    check(
        "+cast
# Shed
-> out: Shed
! Mind your head. <! URD502 ! Mind your head.
* Look
  Dust. <! URD502 Dust.
  * Closer <! URD502 Closer <! URD441 Closer
    Still dust.
  -> talk <! URD502 -> talk <! URD117 -> talk
-> talk <! URD502 -> talk
== talk
> destroy @saw <! URD502 > destroy @saw
+ Ask -> end
  ! Not now. <! URD502 ! Not now. <! URD440 ! Not now.
  -> talk
  > destroy @awl <! URD502 > destroy @awl
-> talk <! URD502 -> talk
== leave
+ Stay
Goodbye.
-> out <! URD502 -> out
",
    )
    .expect(Full, TALK, expect![[r#"
        id: "main/talk"
        location: "shed"
        body: [{"destroy":"saw"}]
        choices: [{"id":"main/talk/ask","label":"Ask","sticky":true,"blocked_message":"Not now.","body":[{"goto":"main/talk"},{"destroy":"awl"},{"end":true}]}]
        exhausted: [{"goto":"main/talk"}]
    "#]]);
}

#[test]
fn v1_says_which_conditions_it_loses() {
    check(
        "+cast
# Shed
-> out: Shed
  ? any:
    @saw in here
    @awl in here <! URD503 @awl in here
* Hum
  ? any:
    @ada.trust > 1
    @ada.trust > 2 <! URD503 @ada.trust > 2
== talk
+ Alone
  ? any:
    @bo.trust > 1
    @bo.trust > 2
+ Leave -> out
  ? @saw in here
## Day
### Noon
? @bo.trust > 3 <! URD503 ? @bo.trust > 3
? @bo.trust > 4
",
    )
    .expect(V1, "/actions", expect![[r#"
        shed/hum: {"description":"Hum","conditions":["player.container == shed","ada.trust > 1"],"effects":[]}
        main/talk/alone: {"conditions":{"any":["bo.trust > 1","bo.trust > 2"]},"effects":[]}
        main/talk/leave: {"conditions":["saw.container == player.container"],"effects":[{"move":"player","to":"shed"}]}
    "#]]);
}

#[test]
fn v1_has_no_list_in_a_list_on_an_entity() {
    check("---\ntypes:\n  Map:\n    grid: list\nentities:\n  @map: Map { grid: [[1], [2]] } <! URD502 grid: [[1], [2]]\n---\n")
        .expect(V1, "/entities", expect![[r#"
            map: {"type":"Map"}
        "#]])
        .expect(Full, "/entities", expect![[r#"
            map: {"type":"Map","properties":{"grid":[[1],[2]]}}
        "#]]);
}

#[test]
fn the_full_schema_loses_nothing_and_says_nothing() {
    let mut fixture = check("== talk\n> player.seen = true <! URD502 > player.seen = true\n");
    fixture.project = fixture.project.with_schema(Full);
    assert_eq!(fixture.world().diagnostics(), []);
}
