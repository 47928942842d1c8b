//! Values, traits and the shape of the story.

use crate::fixture::{CAST, Fixture, check};

#[test]
fn types() {
    check(
        "---
types:
  Urn [heavy, mobile, mobile]: <! URD438 heavy <! URD438 mobile
    a: bool = 1 <! URD413 1
    b: enum(x, y) = z <! URD413 z
    c: ref(Vase) = @urn <! URD415 Vase
    d: num(2, 1.5) = 9 <! URD416 2, 1.5
    e: bool(0, 1) <! URD417 0, 1
    f: int(0, 3) = 4 <! URD418 4
    g: list(int(0, 3)) = [1, 4, x] <! URD418 4 <! URD413 x
    h: float = warm <! URD429 float
    h: int <! URD318 h
    container: int <! URD318 container
    i: int = 1.0 <! URD413 1.0
entities:
  @urn: Urn
---
",
    );
}

#[test]
fn overrides() {
    check(
        "---
import: cast.urd.md
entities:
  @a: Folk { name: 7, mood: sour, trust: -1 } <! URD401 7 <! URD402 sour <! URD418 -1
  @b: Folk { age: 3, age: 4.5 } <! URD318 age
  @c: Gate { fits: @ada } <! URD419 @ada
  @d: Gate { fits: saw, open: true } <! URD401 saw <! URD308 open
  @e: Tool { container: @gate } <! URD422 @gate
  @f: Tool { container: here } <! URD401 container: here
  @player: Folk <! URD412 @player
---
",
    );
}

#[test]
fn world_fields() {
    check(
        "---\nworld: Мост <! URD435 Мост\nseed: 1.5 <! URD435 1.5\nstart: Moon <! URD404 Moon\nentry: Day <! URD405 Day\n---\n# Day\n",
    );
}

#[test]
fn conditions_and_effects() {
    check(
        "+cast
== talk
+ Try <! URD432 Try
  ? @ada.mood == sour <! URD401 sour
  ? @ada.mood >= calm <! URD420 >=
  ? @saw.container < here <! URD420 <
  ? @ada.trust > 99
  ? @ada.trust > 1.5 <! URD401 1.5
  ? @saw not in @awl <! URD422 @awl
  ? @saw in attic <! URD301 attic
  > @ada.name - 1 <! URD424 -
  > @ada.trust + 99
  > @ada.trust = 99 <! URD418 99
  > @gate.fits = @bo <! URD419 @bo
  > move @ada -> here <! URD425 @ada
  > move player -> @ada
  > reveal @ada.name <! URD426 name
+ Either way
  ? any:
    @ada.mood == sour <! URD401 sour
    @ada.mood == calm
",
    );
}

#[test]
fn rules() {
    check(
        "+cast
rule a:
  actor: @ada when hungry <! URD436 when
  actor: @bo always <! URD112 actor: @bo always
  > @ada.trust + 1
rule b:
  actor: @zed enter the yard <! URD301 @zed <! URD436 the yard
  ? @ada.trust > 1 <! URD112 ? @ada.trust > 1
  > @ada.trust + 1
rule c: <! URD437 c
rule d:
  > dance <! URD112 dance
rule Big: <! URD112 Big
",
    );
}

#[test]
fn sequences() {
    check("## Empty <! URD428 Empty\n## Day\n### Rush (auto) <! URD427 Rush\n* Wait\n");
}

#[test]
fn the_fourth_level_of_choices_warns_and_the_fifth_fails() {
    let text = "== talk\n+ A\n + B\n  + C\n   + D <! URD410 D\n";
    assert!(!check(text).world().has_errors());
    assert!(check(&format!("{text}    + E <! URD410 E\n")).world().has_errors());
}

#[test]
fn a_section_that_runs_dry() {
    let fixture = Fixture::new(
        "== dry <! URD433 dry\n* A\n  * B\n== sticky\n+ A\n  * B\n== spoken\n* A\nDone.\n== jumps\n* A\n-> end\n== plain\nHello.\n",
    );
    fixture.assert_diagnostics(|_| true);
}

#[test]
fn an_entity_starts_in_one_place() {
    check("+cast\n# Shed\n[@saw, @saw]\n# Lane\n== talk\n[@awl, @saw, @saw] <! URD439 @saw\n");
}

#[test]
fn a_wrong_value_gets_the_hint_that_fits_it() {
    for (value, hint) in [
        ("1.5", "fractions"),
        ("99999999999999999999", "too long"),
        ("1 and 2", "must be true or false"),
    ] {
        let text = format!("{CAST}== talk\n+ Ask\n  ? @ada.trust > {value}\n");
        let diagnostics = urd_compiler::compile_source("main.urd.md", &text).diagnostics;
        assert!(
            diagnostics.all().iter().any(|found| found.to_string().contains(hint)),
            "{diagnostics:?}"
        );
    }
}
