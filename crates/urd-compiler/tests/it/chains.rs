//! `? if`, `and`, `or` and `? one of:`.

use expect_test::expect;
use urd_compiler::Schema::{Full, V1};

use crate::fixture::{check, check_full};

#[test]
fn a_gate_stays_one_above_a_chain_and_an_else_looks_at_its_own() {
    check_full(
        "+cast
== talk
+ Shout
  ? @saw in here
  ? if @ada.trust > 5
  ? @bo.trust > 5
    One.
  ? if @ada.trust > 1 and @saw.worn == true or @awl in player
    Two.
  ? else if @ada.name == salt and pepper
    Three.
  ? else
    Four.
",
    )
    .expect(Full, "/dialogue/main~1talk/choices/0/gate", expect![[r#"
        "saw.container == player.container"
    "#]])
    .expect(Full, "/dialogue/main~1talk/choices/0/body", expect![[r#"
        {"if":["ada.trust > 5","bo.trust > 5"],"then":[{"text":"One."}]}
        {"else":[]}
        {"if":[{"any":[["ada.trust > 1","saw.worn == true"],["awl.container == player"]]}],"then":[{"text":"Two."}]}
        {"else_if":["ada.name == salt and pepper"],"then":[{"text":"Three."}]}
        {"else":[{"text":"Four."}]}
    "#]]);
}

#[test]
fn choices_under_a_chain_need_the_earlier_arms_to_fail() {
    check_full("+cast\n== talk\n? if @saw in here\n  + Saw\n? else if @awl in here\n  + Bore\n? else\n  + Wait\n")
        .expect(Full, "/dialogue/main~1talk/choices", expect![[r#"
            {"id":"main/talk/saw","label":"Saw","sticky":true,"gate":["saw.container == player.container"]}
            {"id":"main/talk/bore","label":"Bore","sticky":true,"gate":[{"not":["saw.container == player.container"]},"awl.container == player.container"]}
            {"id":"main/talk/wait","label":"Wait","sticky":true,"gate":[{"not":["saw.container == player.container"]},{"not":["awl.container == player.container"]}]}
        "#]]);
}

#[test]
fn each_wrong_use_gets_one_message() {
    check_full(
        "+cast
# Shed
-> out: Shed
  ? if @saw in here <! URD112 if
== flat
? if @saw in here <! URD112 ? if @saw in here
Rain.
== spelt
? if @saw in here
  One.
? elif @awl in here <! URD112 elif
  Two.
== late
? if @saw in here
  One.
? else
  Two.
? else if @awl in here <! URD112 ? else if @awl in here
  Three.
== brackets
? if (@saw in here or @awl in here) and @gate.shut == true
  One.
== dice
? one of: <! URD112 ? one of:
== deep
? one of:
  One.
  ? else <! URD112 ? else
    Two.
",
    );
}

#[test]
fn v1_keeps_and_and_or_and_points_at_the_rest() {
    check(
        "+cast
== talk
+ Both
  ? @saw in here and @awl in here
+ Either
  ? @saw in here or @awl in here
+ Mixed
  ? @saw in here and @awl in here or @gate.shut == true <! URD503 or @gate.shut == true
+ Branch
  ? if @saw in here <! URD501 ? if @saw in here
    Lost.
  ? one of: <! URD501 ? one of:
    Kept.
    Lost.
",
    )
    .expect(V1, "/dialogue/main~1talk/choices", expect![[r#"
        {"id":"main/talk/both","label":"Both","sticky":true,"conditions":["saw.container == player.container","awl.container == player.container"]}
        {"id":"main/talk/either","label":"Either","sticky":true,"conditions":{"any":["saw.container == player.container","awl.container == player.container"]}}
        {"id":"main/talk/mixed","label":"Mixed","sticky":true,"conditions":["saw.container == player.container","awl.container == player.container"]}
        {"id":"main/talk/branch","label":"Branch","sticky":true,"response":{"text":"Kept."}}
    "#]]);
}

#[test]
fn only_what_the_first_runtime_would_play_differently_needs_the_second_version() {
    let version = |body: &str| {
        check_full(&format!("+cast\n== talk\n{body}\n")).json(Full)["world"]["urd"].clone()
    };
    for body in
        ["? if @saw in here or @awl in here\n  One.\n? else\n  Two.", "\\{@ada} and {braces}"]
    {
        assert_eq!(version(body), "1-full", "{body}");
    }
    for body in [
        "? if @saw in here\n  One.\n? else if @awl in here\n  Two.",
        "? one of:\n  One.",
        "* One\n==>\nTwo.",
        "> @ada.trust = @bo.trust",
        "+ One\n  ? talk.visits > 1",
        "{@ada}",
        "@ada (softly): One.",
    ] {
        assert_eq!(version(body), "2-full", "{body}");
    }
}
