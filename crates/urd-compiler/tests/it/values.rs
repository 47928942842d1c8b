//! Values from properties, sums, dice and counts, and values in text.

use expect_test::expect;
use urd_compiler::Schema::{Full, V1};

use crate::fixture::{check, check_full};

#[test]
fn full_holds_each_as_structure() {
    check_full(
        "+cast
# Shed
== talk
> @ada.trust = @bo.trust
> @ada.trust - @bo.trust + random(1, 3)
> @ada.age = here.visits + talk.visits - 0.5
> @ada.name = \"@bo.name\"
> move @saw -> @awl.container
? if cut.visits >= @ada.trust + 1
  @ada (to {@bo}): You owe {@bo.trust}, \\{@bo} {x}.
+ Cut {@target} {#cut} -> any Tool
  ? @gate.fits == target
  ! Not {@target.worn}.
",
    )
    .expect(Full, "/dialogue/main~1talk/body", expect![[r#"
        {"set":"ada.trust","from":[{"property":"bo.trust"}]}
        {"set":"ada.trust","from":[{"property":"ada.trust"},{"property":"bo.trust","minus":true},{"random":[1,3]}]}
        {"set":"ada.age","from":[{"visits_here":true},{"section_visits":"main/talk"},{"value":0.5,"minus":true}]}
        {"set":"ada.name","to":"@bo.name"}
        {"set":"saw.container","from":[{"property":"awl.container"}]}
        {"if":[{"compare":{"choice_visits":"main/talk/cut"},"op":">=","with":[{"property":"ada.trust"},{"value":1}]}],"then":[{"speaker":"ada","manner":["to ",{"name":"bo"}],"text":["You owe ",{"property":"bo.trust"},", {@bo} {x}."]}]}
    "#]])
    .expect(Full, "/dialogue/main~1talk/choices", expect![[r#"
        {"id":"main/talk/cut","label":["Cut ",{"name":"target"}],"sticky":true,"target_type":"Tool","gate":["gate.fits == target"],"blocked_message":["Not ",{"property":"target.worn"},"."]}
    "#]]);
}

#[test]
fn types_must_agree() {
    check_full(
        "---
types:
  Folk:
    whole: int
    part: num
    two: enum(calm, cross)
    three: enum(calm, cross, glad)
    friend: ref(Folk)
    thing: ref
    name: string
entities:
  @a: Folk
---
== talk
> @a.part = @a.whole
> @a.three = @a.two
> @a.thing = @a.friend
> @a.whole = @a.part <! URD401 @a.part
> @a.whole = @a.whole + 0.5 <! URD401 0.5
> @a.two = @a.three <! URD401 @a.three
> @a.friend = @a.thing <! URD419 @a.thing
> @a.name = @a.whole <! URD401 @a.whole
> @a.whole = @a.name + 1 <! URD401 @a.name
> @a.whole = @a.hole <! URD308 hole
> @a.whole = random(6, 1) <! URD442 random(6, 1)
> @a.whole = random(0.5, 1) <! URD442 random(0.5, 1)
> @a.whole = @a.whole * 0.5 <! URD401 0.5
> @a.whole = @a.whole+1 <! URD112 +
> @a.whole = target.whole <! URD317 target
+ Try your luck
  ? @a.whole > random(1, 6) <! URD442 random(1, 6)
",
    );
}

#[test]
fn bare_text_that_built_before_keeps_its_meaning() {
    check_full("+cast\n== talk\n> @ada.name = mill.example\n> @ada.name = 1 + 1\n> @ada.name = random(1, 6)\n")
        .expect(Full, "/dialogue/main~1talk/body", expect![[r#"
            {"set":"ada.name","to":"mill.example"}
            {"set":"ada.name","to":"1 + 1"}
            {"set":"ada.name","to":"random(1, 6)"}
        "#]]);
}

#[test]
fn a_name_in_text_that_stands_for_nothing_stays_as_typed() {
    check_full("+cast\n== talk\n{@ada.trsut} <! URD325 trsut\n{@eve} <! URD325 @eve\n{@target} <! URD325 @target\n")
        .expect(Full, "/dialogue/main~1talk/body", expect![[r#"
            {"text":"{@ada.trsut}"}
            {"text":"{@eve}"}
            {"text":"{@target}"}
        "#]]);
}

#[test]
fn v1_points_at_each_and_keeps_a_manner_in_the_text() {
    check(
        "+cast
== talk
+ Pay
  ? talk.visits > 1 <! URD503 ? talk.visits > 1
  > @ada.trust + @bo.trust <! URD502 > @ada.trust + @bo.trust
  @ada (softly): You owe {@bo.trust}. <! URD502 {@bo.trust}
",
    )
    .expect(V1, "/dialogue/main~1talk/choices", expect![[r#"
        {"id":"main/talk/pay","label":"Pay","sticky":true,"response":{"speaker":"ada","text":"(softly) You owe {@bo.trust}."}}
    "#]]);
}

fn analysed(source: &str) -> String {
    let fixture = check_full(source);
    let codes = fixture.world().diagnostics().into_iter().map(|found| found.code);
    codes.filter(|code| code != "URD433").collect::<Vec<_>>().join(" ")
}

#[test]
fn to_show_or_use_a_value_is_to_read_it_and_a_computed_one_may_be_anything() {
    assert_eq!(analysed("+cast\n== talk\n> @ada.trust + 1\n"), "URD602");
    assert_eq!(analysed("+cast\n== talk\n> @ada.trust + 1\n{@ada.trust}\n"), "");
    assert_eq!(
        analysed("+cast\n== talk\n> @ada.trust + 1\n> @ada.age = @bo.trust\n{@ada.age}\n"),
        ""
    );
    assert_eq!(analysed("+cast\n== talk\n> @ada.trust = 2\n+ Ask\n  ? @ada.trust > 5\n"), "URD604");
    assert_eq!(
        analysed("+cast\n== talk\n> @ada.trust = random(1, 6)\n+ Ask\n  ? @ada.trust > 5\n"),
        ""
    );
}

#[test]
fn the_checks_leave_a_hosted_type_alone_and_v1_leaves_the_marks_out() {
    let source = "---\nhosted: true\ntypes:\n  Clock [hosted]:\n    hour: int\n    rung: bool\nentities:\n  @clock: Clock\n---\n\
                  == night\n+ Ring\n  ? @clock.hour > 21\n  > @clock.rung = true\n";
    assert_eq!(analysed(source), "");
    assert_eq!(analysed(&source.replace(" [hosted]", "")), "URD601 URD604 URD602");
    assert!(!check(source).json(V1).to_string().contains("hosted"));
}

#[test]
fn a_section_of_another_location_can_lead_through_that_one_s_exit() {
    let source = "---\nstart: Yard\n---\n# Yard\n+ Dream -> dream\n# Moon\n-> down: Sea\n== dream\n-> down\n# Sea\n";
    let fixture = crate::fixture::Fixture::new(source);
    let unreachable =
        fixture.world().diagnostics().into_iter().filter(|found| found.code == "URD430");
    assert_eq!(unreachable.map(|found| found.span.start_line).collect::<Vec<_>>(), [6]);
}
