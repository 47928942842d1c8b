//! Text that varies inside a line, joined lines, and cues in a line.

use urd_runtime::Game;

use crate::fixture::{labels, pick, played, tell, told, turn, world};

#[track_caller]
fn check_each(cases: &[(&str, &str)]) {
    for (lines, told) in cases {
        assert_eq!(tell(lines), *told, "{lines}");
    }
}

#[test]
fn a_span_picks_its_text() {
    check_each(&[
        ("{? yes: a | b}{? no: c | d}", "ad"),
        ("{mood is cross: x | calm: y}{mood is cross: x | other: z}", "yz"),
        ("{gold is 5: five | one: one | other: more}", "five"),
        ("{gold - 4 is one: a coin | other: coins}", "a coin"),
        ("{gold - 4 is one: a coin | 1: the coin | other: coins}", "the coin"),
        ("{part is one: a mile | other: {part} miles}", "0.5 miles"),
        ("{title is \"friend\": Hi | other: Halt}", "Hi"),
        ("{? yes: a {? no: b | c {gold}} d}", "a c 5 d"),
        (r"{? yes: a \| b \} -> {#c}}", "a | b } -> {#c}"),
        (r"a{? yes: \ b}", "a b"),
        (r"\{gold} \{? yes: a} {b} {1 + 2}", "{gold} {? yes: a} {b} {1 + 2}"),
    ]);
}

#[test]
fn a_span_that_gives_nothing_takes_a_space_with_it() {
    check_each(&[
        ("Well {? no: , now}.", "Well."),
        ("A {? no: very} good day", "A good day"),
        ("So {? no: un}lucky", "So lucky"),
        ("A {? no: b} {? no: c}!", "A!"),
        ("The end {? no: at last}", "The end"),
        ("{? no: Well,} hello", "hello"),
        ("A {? yes: {? no: b}, c}", "A, c"),
        ("One.\n{? no: Two.}\n@ada: {? no: Three.} {? no: Four.}\nFive.", "One. / Five."),
        ("> title = \"\"\nA {title} b\n{title}", "A  b / "),
    ]);
}

#[test]
fn lines_join_across_all_that_is_no_menu() {
    check_each(&[
        ("@ada: We went <>\n@bo: home", "ada: We went home"),
        ("We went\n<> home", "We went home"),
        ("a <>\n<> b", "a b"),
        ("un<>\ndone", "undone"),
        ("a <>\n<>.", "a ."),
        ("a\n<>\nb", "ab"),
        ("a <>\n> gold + 1\n? if yes\n  {gold} <>\n-> on\n== on\nb", "a 6 b"),
        ("a\n-> on ->\n<> c\n== on\n<> b", "a b c"),
        ("a <>\n{? no: b}\nc", "a c"),
        ("a\n<> {? no: b}\nc", "a / c"),
        ("a {? no: very}<>\ngood", "a good"),
        ("a {? no: very}<>\n.", "a."),
        ("<> a\nb <>", "a / b"),
        (r"a \<>", "a <>"),
        ("a <>\n* Gone\n  ? no\nb", "a b"),
        ("a\n* Gone\n  ? no\n<> b", "a / b"),
    ]);
}

const RUN_ON: &str = "---
variables:
  run_on [joins]: false
cues:
  bell:
  is_late -> bool:
---
== start
One.
> run_on = true
Two.
Three. {> bell}
...four.
? if is_late()
  Five.
> run_on = false
Six.
Seven.
";

#[test]
fn a_variable_joins_each_line_to_the_next_while_it_is_true() {
    let mut game = played(&world(RUN_ON), &[]);
    assert_eq!(told(&game), "One.");

    // The line waits for the answer, also in a save.
    game = Game::load(&world(RUN_ON), &game.save()).unwrap().0;
    game.answer(true).unwrap();
    assert_eq!(told(&game), "Two.Three.‹bell› ...four.Five.Six. / Seven.");
}

#[test]
fn no_line_is_joined_across_a_pick() {
    let mut game = played(&world("+light\n== start\nAsk <>\n+ Go <>\n  <> on\n"), &[]);
    assert_eq!(labels(&game), ["Go <>"]);
    assert_eq!(pick(&mut game, "Go <>"), "on");
}

#[test]
fn a_joined_line_is_one_event_and_one_line_of_the_scene() {
    let world = world("+light\n== start\n@ada (low): One <>\n> gold + 1\ntwo.\n+ Stay\n");
    let game = played(&world, &[]);
    assert_eq!(
        turn(&game),
        "{speaker:ada,text:One two.,name:Ada,manner:low}{set:gold,to:6} ⇒ main/start/stay"
    );
    let (loaded, _) = Game::load(&world, &game.save()).unwrap();
    assert!(loaded.scene_beats().eq(game.beats().take(1)));
}

#[test]
fn a_cue_keeps_its_place_in_its_line() {
    check_each(&[
        ("Wait{> pause} for it.", "Wait‹pause› for it."),
        ("Go. {> pause} {> pause}", "Go.‹pause›‹pause›"),
        ("{> pause} Go.", "‹pause›Go."),
        ("a {> pause}b {> pause} c", "a ‹pause›b‹pause› c"),
        ("{? yes: Né{> pause}e | x{> pause}}", "Né‹pause›e"),
        ("a <>\n> pause\nb", "a ‹pause›b"),
        ("a\n> pause\n<> b{> pause}", "a‹pause› b‹pause›"),
        ("a <>\n> pause 2", "a / > pause 2"),
        ("{? no: a} {> pause gold}", "> pause 5"),
        (
            "> journal \"{@bo} has {gold is one: one | other: {gold}}.\"",
            "> journal \"Old Bo has 5.\"",
        ),
    ]);
}

#[test]
fn in_json_the_place_of_a_cue_counts_characters() {
    let game = played(
        &world("+light\n== start\nÉté 🌊 <>\nvague{> pause}.\n+ Née{> pause gold} Smith\n"),
        &[],
    );
    assert_eq!(
        turn(&game),
        "{text:Été 🌊 vague.,cues:[{cue:pause,with:{seconds:1.0},at:11}]} ⇒ main/start/ne-smith"
    );
    assert_eq!(
        serde_json::to_string(&game.options().next()).unwrap(),
        r#"{"id":"main/start/ne-smith","label":"Née Smith","cues":[{"cue":"pause","with":{"seconds":5.0},"at":3}]}"#
    );
}

#[test]
fn labels_and_messages_follow_the_state() {
    let source = "+light\n== start\n+ Pay {gold is 3: the rest | other: some} {#pay}\n  ? gold > 1\n  \
                  ! Only {gold is one: a coin | other: coins} left.\n  > gold - 2\n+ Wait\n";
    let mut game = played(&world(source), &[]);
    pick(&mut game, "Pay some");
    pick(&mut game, "Pay the rest");
    assert_eq!(pick(&mut game, "Pay some"), "Only a coin left.");
}
