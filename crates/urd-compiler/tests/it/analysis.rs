//! Whole-world warnings and advice.

use expect_test::expect;

use crate::fixture::Fixture;

#[track_caller]
fn check(text: &str) {
    Fixture::new(text).assert_diagnostics(|_| true);
}

#[test]
fn reads_and_writes_meet_across_files_and_subjects() {
    check(
        "---
import: cast.urd.md
import: other.urd.md
---
== talk
+ A -> any Tool
  ? target.worn == true
  ? @ada.name == Ada <! URD601 ? @ada.name == Ada
  ? @bo.name == Bo
  ? @saw in here
  > @gate.shut = false
//- other.urd.md
+cast
rule wear:
  selects it from [@saw]
  > it.worn = true
  > @gate.shut = true <! URD602 > @gate.shut = true
",
    );
}

#[test]
fn a_line_with_an_error_counts_as_a_use_and_raises_nothing_more() {
    check(
        "+cast\n== talk\n+ A\n  ? @ada.mood != clam <! URD401 clam\n  ? @ada.trust > 5\n  > @ada.mood = glad\n  > @ada.trust = 50 <! URD418 50\n  > @saw.worn = 1 <! URD401 1\n",
    );
}

#[test]
fn an_enum_value_that_nothing_tests() {
    let text = "+cast\n== talk\n+ A\n  ? @ada.mood == glad\n+ B\n  > @ada.mood = glad\n  > @bo.mood = cross";
    check(&format!("{text} <! URD603 > @bo.mood = cross\n"));
    check(&format!("{text}\n+ C\n  ? @ada.mood != calm\n"));
}

#[test]
fn a_threshold_that_no_value_passes() {
    let text = "---\nimport: cast.urd.md\nentities:\n  @cy: Folk { trust: 6 }\n---\n== talk\n+ A\n  > @ada.trust = 3\n+ B\n  ? @ada.trust >= 6\n  ? @ada.trust <= 1\n  ? @ada.trust > 6";
    check(&format!("{text} <! URD604 ? @ada.trust > 6\n"));
    check(&format!("{text}\n+ C\n  > @bo.trust - 1\n"));
}

#[test]
fn a_write_that_needs_itself() {
    let locked_in = "+cast\n== talk\n+ A\n  ? @gate.shut == false\n  + B\n    > @gate.shut = true";
    check(&format!("{locked_in} <! URD605 > @gate.shut = true\n"));
    check(&format!("{locked_in}\n+ Force it\n  > @gate.shut = false\n"));
    check("+cast\n== talk\n+ Open\n  ? @gate.shut == true\n  > @gate.shut = false\n");
    check(
        "+cast\n== talk\n+ Either\n  ? any:\n    @gate.shut == false\n    @saw in player\n  > @gate.shut = false\n",
    );
    check("+cast\n== talk\n+ Unset\n  ? @gate.fits != @saw\n  > @gate.fits = @saw\n");
}

#[test]
fn a_broken_line_may_be_the_missing_read_or_write() {
    let (read, write) = ("? @ada.trust > 5", "> @ada.trust + 1");
    for (read, write) in [
        (read, "> @ada.trust ^ 2 <! URD112 ^"),
        (read, "> @ada.trsut + 1 <! URD308 trsut"),
        (read, "> ada.trust + 1 <! URD317 ada"),
        ("? @ada.trust = 5 <! URD112 =", write),
    ] {
        check(&format!(
            "+cast\n== talk\n+ Try\n  {read}\n  > @saw.worn = true <! URD602 > @saw.worn = true\n+ Help\n  {write}\n"
        ));
    }
}

#[test]
fn unreachable_locations_need_a_start() {
    let map = "# Lane\n-> in: Shed\n# Shed\n# Attic";
    check(&format!("---\nstart: Lane\n---\n{map} <! URD430 Attic\n-> down: Shed\n"));
    check(map);
}

#[test]
fn a_misspelt_exit_does_not_also_cut_off_the_place_that_it_meant() {
    check(
        "---\nstart: Lane\n---\n# Lane\n-> in: Shde <! URD312 Shde\n# Shed\n-> up: Loft\n# Loft\n# Cellar <! URD430 Cellar",
    );
}

#[test]
fn hundreds_of_related_places_are_counted() {
    let choices: String = (0..300).map(|n| format!("+ Ask {n}\n  ? @saw.worn == true\n")).collect();
    let diagnostics = Fixture::new(&format!("+cast\n== talk\n{choices}")).world().diagnostics();
    expect![[r#"
        main.urd.md:8:3 also tested here
        main.urd.md:10:3 also tested here
        main.urd.md:12:3 also tested here
        main.urd.md:14:3 also tested here
        main.urd.md:16:3 also tested here, and in 294 more places
    "#]]
    .assert_eq(
        &diagnostics[0]
            .related
            .iter()
            .map(|diagnostic| format!("{} {}\n", diagnostic.span, diagnostic.message))
            .collect::<String>(),
    );
}

#[test]
fn advice_comes_on_request_and_warnings_can_be_allowed() {
    let mut fixture = Fixture::new(
        "---\ntypes:\n  Cat:\n    fed: bool\nentities:\n  @tom: Cat\n  @tib: Cat <! URD350 @tib\n---\n== first <! URD351 first\n+ Feed -> second\n  > @tom.fed = true\n== second\n",
    );
    assert_eq!(
        fixture.world().diagnostics().iter().map(|diagnostic| &diagnostic.code).collect::<Vec<_>>(),
        ["URD602"]
    );
    fixture.project = fixture.project.with_info(true).allowing("URD602".parse().unwrap());
    fixture.assert_diagnostics(|_| true);
}
