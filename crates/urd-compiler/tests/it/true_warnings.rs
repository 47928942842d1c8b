//! Warnings that are given only where they are true.

use crate::fixture::Fixture;

/// How many diagnostics with this code a world has.
fn count(code: &str, text: &str) -> usize {
    let fixture = Fixture::new(text);
    assert_eq!(fixture.errors(), [""; 0], "{text}");
    fixture.world().diagnostics().iter().filter(|diagnostic| diagnostic.code == code).count()
}

#[track_caller]
fn check(code: &str, warned: &[&str], silent: &[&str]) {
    for (texts, expected) in [(warned, 1), (silent, 0)] {
        for text in texts {
            assert_eq!(count(code, &format!("{FRONT}{text}")), expected, "{text}");
        }
    }
}

const FRONT: &str = "---\ntypes:\n  Boat [portable, container]:\n    leaks: int\n    oars: int(2, 4)\n    wet: bool\n    name: string\n    \
                     owner: ref\n  Raft:\n    leaks: int = 9\nentities:\n  @boat: Boat\n  @raft: Raft\n---\n";

#[test]
fn a_gate_is_doubted_only_over_a_jump_that_leads_away() {
    check(
        "URD120",
        &[
            "== a\n+ Go\n  ? @boat.wet == true\n    Wet.\n  -> end",
            "# A\n-> on: A\n+ Go -> on\n  ? @boat.wet == true\n    Wet.",
        ],
        &[
            "== a\n+ Go -> a\n  ? @boat.wet == true\n    Wet.",
            "== a\n+ Go -> boat\n  ? @boat.wet == true\n    Wet.",
            "== a\n+ Go -> end\n  ? @boat.wet == true\n    Wet.\n  ! Dry.",
            "== a\n+ Go -> end\n  ? @boat.wet == true\n\n  ? @boat.leaks > 1\n  Wet.",
        ],
    );
}

#[test]
fn choices_are_lost_only_below_a_jump_that_is_always_taken() {
    check(
        "URD441",
        &[
            "== a\n+ Go -> end\n  + Stay",
            "== a\nHi.\n-> end\n+ Stay",
            "== a\n+ Go\n  ? @boat.wet == true\n    -> a\n  ? else\n    -> end\n  + Stay",
        ],
        &[
            "== a\n+ Go -> boat\n  + Stay",
            "== a\n+ Go\n  Hm.\n  ? @boat.wet == true\n    -> end\n  + Stay",
            "== a\n+ Go\n-> end",
        ],
    );
}

#[test]
fn a_property_without_a_default_has_its_first_value() {
    check(
        "URD604",
        &["== a\n+ Go\n  ? @boat.leaks > 0", "== a\n+ Go\n  ? @boat.oars < 2"],
        &[
            "== a\n+ Go\n  ? @boat.leaks < 1",
            "== a\n+ Go\n  ? @boat.oars >= 2",
            "rule r:\n  selects it from [@boat, @raft]\n    where it.leaks > 5\n  > @boat.wet = true",
        ],
    );
    check(
        "URD605",
        &["== a\n+ Go\n  ? @boat.wet == true\n  > @boat.wet = false"],
        &[
            "== a\n+ Go\n  ? @boat.wet == false\n  > @boat.wet = true",
            "== a\n+ Go\n  ? @boat.name == \"\"\n  > @boat.name = Tern",
            "== a\n+ Go -> any Boat\n  ? @boat.owner != target\n  > @boat.owner = target",
        ],
    );
}

#[test]
fn a_section_runs_dry_only_if_play_can_come_back_to_it() {
    check(
        "URD433",
        &[
            "== a\n* Ask",
            "== a\n* Ask -> b\n== b\n+ Back -> a",
            "# Pier\n== a\n* Ask -> end",
            "# Pier\n+ Talk -> b\n== a\nHi.\n== b\n* Ask -> end",
            "== a\n+ Ask -> b\n== b\n* How? -> a\n* Why?\n  + Oh -> c\n== c\n-> a",
        ],
        &[
            "== a\n* Ask -> b\n* Go\n  * On -> end\n== b\nBye.",
            "== a\n+ Loop -> a\n+ Out -> b\n== b\n* Ask -> end",
            // One choice ends the game, so it is never used up with the others.
            "== a\n* Ask\n* Leave -> end",
            // The only way there is open once, or as often as the menu has choices.
            "== a\n* Ask -> b\n+ Wait\n== b\n* How? -> a\n* Why? -> a",
            "== a\n* Ask -> b\n* Ask again -> b\n+ Wait\n== b\n* How? -> a\n* Why? -> a",
            "# Pier\n== a\n* Ask -> b\n+ Wait\n== b\n* On -> c\n== c\n* On -> end",
            // Two ways lead there, but a game takes only one of them.
            "== a\n+ Left -> b\n+ Right -> c\n== b\n-> d\n== c\n-> d\n== d\n* On -> end",
        ],
    );
}

#[test]
fn a_move_leads_to_a_location() {
    for (lines, unreached) in [
        ("+ Go\n  > move player -> isle\n# Isle\n-> on: Cave\n# Cave", 0),
        ("+ Go\n  > player.container = isle\n# Isle", 0),
        ("+ Go\n  > move player -> @boat\n  > move @boat -> isle\n# Isle", 0),
        ("+ Go\n  > move player -> @boat\n# Isle\n[@boat]", 0),
        ("+ Push\n  > move @boat -> isle\n# Isle", 1),
        ("# Isle\n+ Go\n  > move player -> cave\n# Cave", 2),
    ] {
        let front = FRONT.replacen("types:", "start: Pier\ntypes:", 1);
        assert_eq!(count("URD430", &format!("{front}# Pier\n{lines}")), unreached, "{lines}");
    }
}

#[test]
fn a_clash_names_the_accents_if_they_are_its_cause() {
    for (text, blames_accents) in
        [("== a\n+ Có\n+ Cá", true), ("== a\n+ Có\n+ có!", false), ("# Có\n# Cá", true)]
    {
        let help = Fixture::new(text).world().diagnostics().remove(0).suggestion.unwrap();
        assert_eq!(help.contains("accented"), blames_accents, "{help}");
    }
}

#[test]
fn a_ref_refuses_a_subject_of_another_type() {
    let front = FRONT.replace("owner: ref", "owner: ref(Raft)");
    for (line, code) in [
        ("+ Go\n  > @boat.owner = player", "URD419"),
        ("+ Go -> any Boat\n  > @boat.owner = target", "URD419"),
        ("+ Go\n  > @boat.owner = target", "URD317"),
        ("+ Go -> a\n  > @boat.owner = target", "URD317"),
    ] {
        let errors = Fixture::new(&format!("{front}== a\n{line}")).errors();
        assert!(errors.len() == 1 && errors[0].contains(code), "{line}: {errors:?}");
    }
    assert_eq!(
        count("URD419", &format!("{front}== a\n+ Go -> any Raft\n  > @boat.owner = target")),
        0
    );
}
