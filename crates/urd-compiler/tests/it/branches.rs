//! Where a block ends, who gets a last jump, and `? else`.

use expect_test::expect;
use urd_compiler::Schema::Full;

use crate::fixture::check_full;

const TALK: &str = "/dialogue/main~1talk";
const FIRST: &str = "/dialogue/main~1talk/choices/0";

#[test]
fn an_indented_block_ends_where_the_indentation_does() {
    check_full("+cast\n# Shed\n? @saw in here\n  ? @gate.shut == true\n    Both.\n  Saw.\n  ? @awl in here\n  Flat.\nAlways.\n")
        .expect(Full, "/locations/shed/body", expect![[r#"
            {"if":["saw.container == player.container"],"then":[{"if":["gate.shut == true"],"then":[{"text":"Both."}]},{"text":"Saw."},{"if":["awl.container == player.container"],"then":[{"text":"Flat."}]}]}
            {"text":"Always."}
        "#]]);
}

#[test]
fn an_indented_opening_is_a_gate_only_if_nothing_else_would_play() {
    check_full("+cast\n== talk\n+ Gate\n  ? @saw in here\n    Yes.\n  ! No saw.\n  -> talk\n+ Branch\n  ? @saw in here\n    Yes.\n  Anyway.\n")
        .expect(Full, &format!("{TALK}/choices"), expect![[r#"
            {"id":"main/talk/gate","label":"Gate","sticky":true,"gate":["saw.container == player.container"],"blocked_message":"No saw.","body":[{"text":"Yes."},{"goto":"main/talk"}]}
            {"id":"main/talk/branch","label":"Branch","sticky":true,"body":[{"if":["saw.container == player.container"],"then":[{"text":"Yes."}]},{"text":"Anyway."}]}
        "#]]);
    check_full("+cast\n== talk\n? @saw in here\n  + Cut\n+ Leave\n").expect(Full, TALK, expect![[r#"
        id: "main/talk"
        choices: [{"id":"main/talk/cut","label":"Cut","sticky":true,"gate":["saw.container == player.container"]},{"id":"main/talk/leave","label":"Leave","sticky":true}]
    "#]]);
}

#[test]
fn the_jump_on_a_choices_line_comes_after_every_branch() {
    check_full("+cast\n== talk\n+ Ask -> end\n  Hm.\n  ? @saw in here\n  Sharp.\n").expect(Full, FIRST, expect![[r#"
        id: "main/talk/ask"
        label: "Ask"
        sticky: true
        body: [{"text":"Hm."},{"if":["saw.container == player.container"],"then":[{"text":"Sharp."}]},{"end":true}]
    "#]]);
    check_full("+cast\n== talk\n+ Ask -> end\n  Hm.\n  ? @saw in here\n").expect(
        Full,
        FIRST,
        expect![[r#"
        id: "main/talk/ask"
        label: "Ask"
        sticky: true
        gate: ["saw.container == player.container"]
        body: [{"text":"Hm."},{"end":true}]
    "#]],
    );
}

#[test]
fn a_jump_after_flat_branches_is_shared_only_if_it_leads_back() {
    check_full(
        "+cast
== talk
+ Back
  ? @ada.mood == calm
  Calm.
  ? else
  Cross.
  -> talk
+ Away
  Hm.
  ? @ada.mood == calm
  Calm.
  ? @ada.mood == cross
  Cross.
  -> end <! URD116 -> end
== last
Hm.
? @ada.mood == calm
Calm.
? @ada.mood == cross
Cross.
-> end
",
    )
    .expect(Full, &format!("{TALK}/choices"), expect![[r#"
        {"id":"main/talk/back","label":"Back","sticky":true,"body":[{"if":["ada.mood == calm"],"then":[{"text":"Calm."}]},{"else":[{"text":"Cross."}]},{"goto":"main/talk"}]}
        {"id":"main/talk/away","label":"Away","sticky":true,"body":[{"text":"Hm."},{"if":["ada.mood == calm"],"then":[{"text":"Calm."}]},{"if":["ada.mood == cross"],"then":[{"text":"Cross."},{"end":true}]}]}
    "#]]);
}

#[test]
fn an_else_takes_the_gate_from_the_runs_before_it() {
    check_full("+cast\n== talk\n? @saw in here\n  Saw.\n? @awl in here\n  Awl.\n? else:\n  None.\n").expect(Full, TALK, expect![[r#"
        id: "main/talk"
        body: [{"if":["saw.container == player.container"],"then":[{"text":"Saw."}]},{"if":["awl.container == player.container"],"then":[{"text":"Awl."}]},{"else":[{"text":"None."}]}]
    "#]]);
}

#[test]
fn an_else_stays_with_a_branch_that_holds_a_choice() {
    check_full("+cast\n== talk\nHm.\n? @saw in here\n  + Cut\n? else\n  No saw.\nDone.\n").expect(Full, TALK, expect![[r#"
        id: "main/talk"
        body: [{"text":"Hm."},{"if":["saw.container == player.container"],"then":[]},{"else":[{"text":"No saw."}]}]
        choices: [{"id":"main/talk/cut","label":"Cut","sticky":true,"gate":["saw.container == player.container"]}]
        exhausted: [{"text":"Done."}]
    "#]]);
}

#[test]
fn an_else_needs_a_branch_before_it_and_lines_below_it() {
    check_full(
        "+cast
# Shed
-> out: Shed
  ? else <! URD112 else
? @saw in here
  One.
Two.
? else <! URD112 ? else
  Three.
== deeper
? @saw in here
  One.
  ? else <! URD112 ? else
== twice
? @saw in here
  One.
? else
  Two.
? else <! URD112 ? else
  Three.
== over_a_choice
? @saw in here
  One.
? else <! URD112 ? else
+ Two
== else_if
? @saw in here
  One.
? else <! URD112 ? else
? @awl in here
  Two.
? else if @awl in here <! URD112 ? else if @awl in here
",
    );
}

#[test]
fn lines_that_play_before_the_menu_are_pointed_at_once() {
    check_full(
        "+cast
# Shed
+ Look
? @saw in here <! URD117 ? @saw in here
  Saw.
Dust.
+ Open
  ? @saw in here
  + Lid
  ! Shut.
Plays on arrival.
",
    );
}
