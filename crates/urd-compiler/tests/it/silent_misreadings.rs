//! Lines that compile, but would not play as their writer meant. Each gets a warning, and its
//! harmless neighbours get none.

use crate::fixture::{Fixture, check_full};

const CAST: &str = "---
types:
  Folk:
    name: string
    trust: int = 0
    wet: bool
  Ware [portable]:
entities:
  @ada: Folk { name: \"Old Mrs. Pike\" }
  @tall_bo: Folk
  @rope: Ware
cues:
  give:
    note: string
---
";

fn in_full(text: &str) -> Fixture {
    let mut fixture = Fixture::new(text);
    fixture.project = fixture.project.with_schema(urd_compiler::Schema::Full);
    fixture
}

/// The lines that have a diagnostic with this code.
fn lines_with(code: &str, text: &str) -> Vec<String> {
    let fixture = in_full(text);
    assert_eq!(fixture.errors(), [""; 0], "{text}");
    let found = fixture.world().diagnostics().into_iter().filter(|found| found.code == code);
    found
        .map(|found| {
            text.lines().nth(found.span.start_line as usize - 1).unwrap().trim().to_owned()
        })
        .collect()
}

/// `body` after the first fix of its one diagnostic with this code.
#[track_caller]
fn fixed(code: &str, body: &str) -> String {
    let mut fixture = in_full(&format!("{CAST}{body}"));
    let world = fixture.world();
    let found: Vec<_> =
        world.diagnostics().into_iter().filter(|found| found.code == code).collect();
    assert_eq!(found.len(), 1, "{body}");
    let edit =
        world.fixes(&found[0]).first().unwrap_or_else(|| panic!("no fix for {body}")).edit.clone();
    fixture.apply(vec![edit]);
    assert!(fixture.world().diagnostics().iter().all(|found| found.code != code));
    fixture.text("main.urd.md")[CAST.len()..].trim_end().to_owned()
}

#[test]
fn a_name_and_a_colon_is_offered_as_speech() {
    for (typed, meant) in [
        ("Ada: Hello.", "@ada: Hello."),
        ("ADA (softly): Hello.", "@ada (softly): Hello."),
        ("Old Mrs. Pike: Hello.", "@ada: Hello."),
        ("Tall Bo : Bonjour.", "@tall_bo : Bonjour."),
        ("tall_bo：やあ", "@tall_bo：やあ"),
        ("**Ada:** Hello.", "@ada: Hello."),
        ("**Ada**: Hello.", "@ada: Hello."),
    ] {
        assert_eq!(fixed("URD328", &format!("== a\n{typed}")), format!("== a\n{meant}"));
    }
    check_full(&format!(
        "{CAST}== a\nWarning: thin ice.\nRope: 4 coins.\nThe note is from Ada: go home.\nAda:\nAt 10:30, Ada left.\n"
    ));
}

#[test]
fn a_comment_or_a_tag_is_not_taken_for_a_location_in_silence() {
    for note in [
        "TODO: shorten this",
        "todo fix",
        "FIXME",
        "Note: too long",
        "mood: sad",
        "AUDIO: bell.ogg",
        "this needs more work",
        "We may cut this scene.",
    ] {
        assert_eq!(
            fixed("URD113", &format!("== a\nHello.\n# {note}")),
            format!("== a\nHello.\n// {note}")
        );
    }
    for place in [
        "Chapter 1: The Docks",
        "old cellar",
        "the end of the road",
        "Note Room",
        "NOTE ROOM",
        "MUSIC HALL",
        "St. Anne",
        "Todo el Mundo",
    ] {
        check_full(&format!("# {place}\n"));
    }
}

#[test]
fn the_habits_of_other_tools_get_their_fixes() {
    for (typed, meant) in [
        ("[[Go on|a]]", "+ Go on -> a"),
        ("[[Go on->a]]", "+ Go on -> a"),
        ("[[a<-Go on]]", "+ Go on -> a"),
        ("~ other", "== other"),
        (":: Other", "== Other"),
        ("title: Start", "== Start"),
        ("TODO: more here", "// TODO: more here"),
        ("@ada: Go. [#mood=angry]", "@ada: Go. // [#mood=angry]"),
        ("@ada: Go. # mood: sad", "@ada: Go. // # mood: sad"),
        ("You have [ada.trust] friends.", "You have {@ada.trust} friends."),
        ("You have @ada.trust friends.", "You have {@ada.trust} friends."),
        ("+ Leave => END", "+ Leave -> end"),
        ("+ Tip ? @ada.trust > 5", "+ Tip\n  ? @ada.trust > 5"),
        ("+ Tip if @ada.trust > 5", "+ Tip\n  ? @ada.trust > 5"),
        ("+ Tip [if @ada.trust > 5]", "+ Tip\n  ? @ada.trust > 5"),
        ("+ Pay > @ada.trust + 1", "+ Pay\n  > @ada.trust + 1"),
        ("+ Coffee {#a} {#b}", "+ Coffee {#b}"),
    ] {
        assert_eq!(fixed("URD113", &format!("== a\n{typed}")), format!("== a\n{meant}"));
    }
}

#[test]
fn the_habits_that_have_no_clear_fix_get_a_warning() {
    for line in [
        "do wait(2)",
        "set met = true",
        "set gold += 1",
        "$> ring_bell()",
        "$ gold = 4",
        "VAR gold = 4",
        "INCLUDE inn.ink",
        "if gold > 5",
        "elif has_key:",
        "if not $met",
        "You have $gold coins.",
        "@ada: [[Hi|Hello]], you.",
        "@ada: Wait.[do shake()] Now.",
        "@ada: Hi[if met] again[/if].",
        "Goodbye. => END",
        "+ Bribe [if gold > 5]",
        "Hello. {#greeting}",
    ] {
        assert_eq!(lines_with("URD113", &format!("{CAST}== a\n{line}\n")), [line]);
    }
}

#[test]
fn prose_that_only_resembles_them_stays_quiet() {
    for line in [
        "It cost $5 [sic], or US$ 7, said Ke$ha.",
        "Let $x + y$ be small.",
        "do come in",
        "set sail = freedom, he wrote.",
        "if only she knew",
        "if rain > snow, stay home.",
        "~ Anonymous",
        "~ fin ~",
        "= 42",
        "Press # to go on, or see room # 4.",
        "See [example.com], [i.e.] and [notes.txt], or [the map](map.png).",
        "[b]Bold[/b] and [color=red]red[/color] [if any].",
        "Write to ada@mill.example, or follow @mill.com today.",
        "She wrote [[sic]] in the margin.",
        "So a => b",
        "+ [Lie] I was at home",
        "+ What if? Ask @ada",
    ] {
        check_full(&format!("{CAST}== a\n{line}\n"));
    }
}

#[test]
fn a_value_inside_the_text_of_a_cue_is_not_filled_in() {
    for line in ["> give \"A key for {@ada}\"", "> give '{@ada.trust} keys'"] {
        assert_eq!(lines_with("URD325", &format!("{CAST}== a\n{line}\n")), [line]);
    }
    check_full(&format!("{CAST}== a\n> give \"A {{key}} for {{@ada\"\n{{@ada}} nods.\n"));
}

#[test]
fn lines_below_a_choice_that_is_always_offered_never_play() {
    assert_eq!(
        fixed("URD606", "== a\n+ Tea -> end\n* Coffee\nBlack, then."),
        "== a\n+ Tea -> end\n* Coffee\n  Black, then."
    );
    for may_run_out in [
        "* Tea",
        "+ Tea\n  ? @ada.wet == true",
        "+ Cut it -> rope\n  > destroy target",
        "? if @ada.wet == true\n  + Dry off",
    ] {
        assert_eq!(
            lines_with("URD606", &format!("{CAST}== a\n{may_run_out}\nThat is all.\n")),
            [""; 0]
        );
    }
}

#[test]
fn a_hosted_conversation_needs_a_way_out() {
    let endless = |body: &str| lines_with("URD607", &format!("---\nhosted: true\n---\n{body}\n"));
    assert_eq!(endless("== a\n+ Yes\n* No"), ["== a"]);
    assert_eq!(
        endless("== a\n* In -> b\n* Out -> end\n== b\n+ On -> c\n== c\n+ Back -> b"),
        ["== b"]
    );
    assert_eq!(endless("== a\n+ Ask\n  * Why?\n  * When?\n== b\nHi."), ["== a"]);
    for has_way_out in [
        "== a\n* Yes\n* No",
        "== a\n+ Yes\n+ No\n==>\nGood.",
        "== a\n+ Ask\n  + Why? -> end\n+ Wait",
        "== a\n+ Yes -> b\n== b\nGood.",
        "== a\n+ Ask\n  ? a.visits < 3\n  -> a",
        "# Inn\n== a\n+ Yes\n+ No",
    ] {
        assert_eq!(endless(has_way_out), [""; 0], "{has_way_out}");
    }
    assert_eq!(lines_with("URD607", "== a\n+ Yes\n+ No\n"), [""; 0]);
}

#[test]
fn an_indented_gather_needs_choices_to_join() {
    assert_eq!(
        fixed(
            "URD121",
            "== a\n* Tea\n  * Milk\n  * Lemon\n    ==> poured\n    She pours.\n* Coffee"
        ),
        "== a\n* Tea\n  * Milk\n  * Lemon\n  ==> poured\n  She pours.\n* Coffee"
    );
    for joins_or_is_a_label in [
        "== a\nHello.\n==>\nAgain.",
        "== a\n* Tea\n  * Milk\n  ==>\n  * Sugar\n  ==>\n  She pours.",
        "== a\n* Tea\n  ==> again\n  + More -> again\n  + Enough -> end",
    ] {
        check_full(joins_or_is_a_label);
    }
}

#[test]
fn a_branch_that_may_take_its_own_choices_away_gets_a_warning() {
    let defeats = |test: &str, effect: &str| {
        let own = format!("{CAST}== a\n? if {test}\n  > {effect}\n  + Sip\n");
        let of_else = format!("{CAST}== a\n? if {test}\n  Hm.\n? else\n  > {effect}\n  + Sip\n");
        [own, of_else].map(|text| !lines_with("URD444", &text).is_empty())
    };
    assert_eq!(defeats("@ada.trust == 0", "@ada.trust + 1"), [true, true]);
    assert_eq!(defeats("@ada.trust > 0", "@ada.trust + 1"), [false, true]);
    assert_eq!(defeats("@ada.trust > 0", "@ada.trust = 0"), [true, false]);
    assert_eq!(defeats("@ada.wet == false", "@ada.wet = true"), [true, false]);
    assert_eq!(defeats("@rope in player", "destroy @rope"), [true, false]);
    assert_eq!(defeats("@ada.trust == 0", "@tall_bo.trust + 1"), [false, false]);
    check_full(&format!(
        "{CAST}== a\n? if @ada.wet == false\n  > @ada.wet = true\n  Rain.\n+ Wait\n"
    ));
}

#[test]
fn an_else_tests_the_other_values_of_an_enum() {
    let world = |test: &str| {
        format!(
            "---\ntypes:\n  Fork:\n    side: enum(left, right) = left\nentities:\n  @fork: Fork\n---\n== a\n{test}\n+ Turn\n  > @fork.side = right\n"
        )
    };
    assert_eq!(lines_with("URD603", &world("? if @fork.side == left\n  Left.")).len(), 1);
    for inside in ["Here.", "+ Stop {#N}"] {
        let chain = format!(
            "? if @fork.side == left\n  {}\n? else\n  {}",
            inside.replace('N', "l"),
            inside.replace('N', "r")
        );
        assert_eq!(lines_with("URD603", &world(&chain)), [""; 0]);
    }
}

#[test]
fn a_direction_mark_after_a_construct_changes_nothing() {
    let body = "# Yard\n[@ada]\n-> out: Yard\n== a\n? if @ada.wet == true\n  > @ada.trust = 3\n? else\n  > give \"key\"\n\
                + Yes -> b\n+ No {#no}\n  ? b.exhausted\n  -> out\n==> שער\n== b\n-> שער\n";
    let json = |text: &str| {
        let fixture = in_full(&format!("{CAST}{text}"));
        assert_eq!(fixture.errors(), [""; 0]);
        fixture.json(urd_compiler::Schema::Full)
    };
    let marked = body.replace('\n', "\u{200f}\n").replacen('\u{200f}', "", 1);
    assert_eq!(json(&marked), json(body));
    assert!(json("== a\nשלום.\u{200f}\n").to_string().contains('\u{200f}'));
}

#[test]
fn a_tab_is_an_error_only_in_the_indentation() {
    let fixture = check_full(&format!(
        "{CAST}== a\t// A\ttab.\n@ada:\tOne\ttwo.\t\n+\tGo\n  >\t@ada.wet\t=\ttrue\n"
    ));
    assert!(fixture.json(urd_compiler::Schema::Full).to_string().contains(r#""text":"One\ttwo.""#));
}
