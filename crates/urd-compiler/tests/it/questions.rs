//! Questions to the game, and `[hosted]`, in the checks and in an editor.

use expect_test::expect;
use urd_compiler::Schema;

use crate::fixture::{Fixture, check_full};

const FRONT: &str = "---
hosted: true
entities:
  @ada:
variables:
  hour [hosted]: int(0, 23) = 8
cues:
  bell:
  duel -> bool:
    strength: int
  weather -> enum(rain, sun):
  darts -> int:
---
";

#[track_caller]
fn check(body: &str) -> Fixture {
    check_full(&format!("{FRONT}{body}"))
}

#[test]
fn a_question_stands_wherever_the_story_can_wait() {
    check(
        "== yard [hosted]
? if duel(hour) or weather() == rain
  {darts()} points{? duel(1): !}
> hour = darts() + 1
> duel 2
? if hour > 9 and duel(3)
  + Rest
+ Fight
  ? duel(4)
  + Again
    ? duel(5)
",
    );
}

#[test]
fn a_question_anywhere_else_is_an_error() {
    check(
        "# Yard
-> out: Yard
  ? duel(1) <! URD448 duel(1)
+ Dig
  ? duel(2) <! URD448 duel(2)
== talk
? duel(3) <! URD448 duel(3)
Hello.
+ Throw {darts()} <! URD448 darts()
* Fight
  ? duel(4)
== later
? if talk.exhausted <! URD448 talk
  Done.
rule ticks:
  > hour = darts() <! URD448 darts()
",
    );
}

#[test]
fn the_values_and_the_answer_are_checked() {
    let errors = Fixture::new(&format!(
        "{FRONT}== talk\n? if duel()\n  A.\n? if duel(true)\n  B.\n? if weather() == snow\n  C.\n> hour = duel(1)\n> hour = bell()\n> hour = dart()\n"
    ))
    .errors();
    expect![[r#"
        [error] main.urd.md:15:6: The cue 'duel' needs a value for 'strength'. It takes one value: strength. (URD443)
        [error] main.urd.md:17:11: 'strength' takes a whole number, but this is the truth value true. (URD401)
        [error] main.urd.md:19:19: 'snow' is not a value of 'weather'. Its values are rain, sun. (URD401)
        [error] main.urd.md:21:10: 'hour' takes a whole number, but this is true or false. (URD401)
        [error] main.urd.md:22:10: The cue 'bell' has no answer. To make it a question, declare it as 'bell -> bool:', or with another type. (URD449)
        [error] main.urd.md:23:10: There is no function or question called 'dart'. The functions are min, max, abs, floor, ceil, round, random. A question to the game is declared under 'cues:', as 'dart -> bool:'. Did you mean 'darts'? (URD326)"#]].assert_eq(&errors.join("\n"));
}

#[test]
fn a_mistyped_question_in_a_text_gets_a_warning_and_markup_gets_none() {
    check(
        "== talk\nYou threw {dartz()}. <! URD325 dartz\nIt is {sqrt(hour)}. <! URD325 sqrt\n{shake(3)} Boo!\n",
    );
}

#[test]
fn the_output_has_results_questions_and_marks() {
    let json = check("== yard [hosted]\n+ Fight\n  ? duel(hour)\n").json(Schema::Full);
    let parts = ["/world/urd", "/variables/hour/hosted", "/cues/weather", "/dialogue/main~1yard"]
        .map(|pointer| format!("{}\n", json.pointer(pointer).unwrap()));
    expect![[r#"
        "3-full"
        true
        {"result":{"type":"enum","values":["rain","sun"]}}
        {"choices":[{"gate":[{"compare":{"ask":"duel","for_menu":true,"with":{"strength":[{"property":"hour"}]}},"op":"==","with":[{"value":true}]}],"id":"main/yard/fight","label":"Fight","sticky":true}],"hosted":true,"id":"main/yard"}
    "#]].assert_eq(&parts.concat());
}

#[test]
fn an_editor_knows_a_question() {
    let at = |line: &str| Fixture::new(&format!("{FRONT}== talk\n{line}\n  Won.\n"));
    let completed = |line| {
        let fixture = at(line);
        let items = fixture.document().completions(fixture.cursor.1).items;
        items.into_iter().map(|item| item.label).collect::<Vec<_>>()
    };
    let in_condition = completed("? if $0");
    assert!(
        in_condition.iter().any(|label| label.starts_with("duel"))
            && !in_condition.iter().any(|label| label.starts_with("bell")),
        "{in_condition:?}"
    );
    assert_eq!(completed("? if weather() == $0"), ["rain", "sun"]);

    let mut fixture = at("? if du$0el(4)");
    expect![[r#"
        Question: duel
        Values: strength (Integer)
        Answer: Boolean"#]]
    .assert_eq(&fixture.document().hover(fixture.cursor.1).unwrap().lines.join("\n"));
    let edits = fixture.document().rename(fixture.cursor.1, "fight").unwrap();
    fixture.apply(edits);
    assert!(
        fixture.text("main.urd.md").contains("fight -> bool:")
            && fixture.text("main.urd.md").contains("fight(4)")
    );
}
