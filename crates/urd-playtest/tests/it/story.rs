//! How chains, gathers, values, counts, cues and hosted worlds play, and are saved.

use expect_test::expect;
use urd_runtime::{Event, Game, Value};

use crate::fixture::{check, played, turn, world};

fn labels(game: &Game) -> String {
    game.options().map(|option| option.label()).collect::<Vec<_>>().join(", ")
}

#[test]
fn an_arm_that_makes_a_later_one_true_still_plays_alone() {
    check(
        "+cast\n== talk\n? if @ada.trust == 1\n  > @ada.trust = 2\n? else if @ada.trust == 2\n  Second.\n? if @ada.trust == 2\n  Own chain.\n",
        &[],
        expect![[r#"
            {set:ada.trust,to:2}{text:Own chain.} ⇒
        "#]],
    );
}

#[test]
fn a_jump_wins_over_a_gather_and_exhaustion_plays_before_it() {
    let source = "== tea\n* Again -> tea\n* Once more -> tea\nNo more.\n==>\nJoined.\n+ Sip\n  + Fast\n  ==>\n  Gulp.\n";
    check(
        source,
        &["main/tea/again", "main/tea/once-more", "main/tea--sip/sip", "main/tea--sip/fast"],
        expect![[r#"
            ⇒ main/tea/again, main/tea/once-more
            main/tea/again: ⇒ main/tea/once-more
            main/tea/once-more: {text:No more.}{text:Joined.} ⇒ main/tea--sip/sip
            main/tea--sip/sip: ⇒ main/tea--sip/fast
            main/tea--sip/fast: {text:Gulp.} ⇒ main/tea--sip/sip
        "#]],
    );
}

#[test]
fn only_the_end_of_a_sum_is_clamped_and_each_value_is_that_of_its_moment() {
    check(
        "+cast\n== talk\n{@ada.trust}\n> @ada.trust - 50 + 51\n{@ada.trust}\n> @ada.age = @ada.trust + 0.25\n> @saw.owner = @old_bo\n\
         > @saw.marks = [a, b]\n> @ada.name = \"{@saw}\"\n{@ada.age}, {@saw.owner}, {@saw.marks}, [{@ada.mood}], {@ada}\n",
        &[],
        expect![[r#"
            {text:1}{set:ada.trust,to:2}{text:2}{set:ada.age,to:2.25}{set:saw.owner,to:old_bo}{set:saw.marks,to:[a,b]}{set:ada.name,to:{@saw}}{text:2.25, Old Bo, a, b, [], {@saw}} ⇒
        "#]],
    );
}

#[test]
fn dice_include_both_ends_and_a_sure_one_draws_nothing() {
    let rolls = |lines: &str| -> Vec<_> {
        let world = world(&format!("+cast\n== talk\n{lines}\n"));
        (0..40)
            .map(|seed| {
                Game::new(&world, seed).unwrap().property("ada", "trust").unwrap().to_string()
            })
            .collect()
    };
    let alone = rolls("> @ada.trust = random(1, 3)");
    assert!(
        ["1", "2", "3"].iter().all(|face| alone.iter().any(|roll| roll == face))
            && !alone.contains(&"0".to_owned())
    );
    assert_eq!(
        rolls("> @old_bo.trust = random(2, 2)\n? one of:\n  Only.\n> @ada.trust = random(1, 3)"),
        alone
    );
    assert_eq!(
        rolls("? one of:\n  > @ada.trust = 1\n  > @ada.trust = 2\n  > @ada.trust = 3"),
        alone
    );
}

const COUNTED: &str = "+cast
# Yard
> @ada.age = here.visits
-> round: Yard
== talk
> @old_bo.age = talk.visits
+ Ask {#ask}
  > @ada.trust = ask.visits
* Wave {#wave}
+ Count
  > @ada.age = wave.visits + here.visits
";

#[test]
fn a_body_sees_its_own_visit_and_a_return_to_the_menu_is_none() {
    check(
        COUNTED,
        &[
            "exit:round",
            "talk:main/talk",
            "main/talk/ask",
            "main/talk/ask",
            "leave",
            "talk:main/talk",
        ],
        expect![[r#"
            {entered:yard}{set:ada.age,to:1.0} ⇒ talk:main/talk, exit:round
            exit:round: {entered:yard}{set:ada.age,to:2.0} ⇒ talk:main/talk, exit:round
            talk:main/talk: {set:old_bo.age,to:1.0} ⇒ main/talk/ask, main/talk/wave, main/talk/count, leave
            main/talk/ask: ⇒ main/talk/ask, main/talk/wave, main/talk/count, leave
            main/talk/ask: {set:ada.trust,to:2} ⇒ main/talk/ask, main/talk/wave, main/talk/count, leave
            leave: ⇒ talk:main/talk, exit:round
            talk:main/talk: {set:old_bo.age,to:2.0} ⇒ main/talk/ask, main/talk/wave, main/talk/count, leave
        "#]],
    );
}

#[test]
fn counts_are_saved_before_anything_tests_them() {
    let untested = world(&COUNTED.replace("  > @ada.trust = ask.visits\n", ""));
    let save = played(&untested, &["talk:main/talk", "main/talk/ask", "main/talk/ask"]).save();
    let (mut game, misfits) = Game::load(&world(COUNTED), &save).unwrap();
    game.pick("main/talk/ask").unwrap();
    assert_eq!((game.property("ada", "trust").unwrap(), misfits), (Value::Integer(3), Vec::new()));
}

#[test]
fn a_save_without_counts_has_one_for_each_used_choice_and_for_its_location() {
    let save = r##"{"urd_save": "1", "world": "main", "random": "0", "containers": {"player": "#yard"},
                    "used": ["main/talk/wave"], "menu": {"section": "main/talk"}}"##;
    let (mut game, misfits) = Game::load(&world(COUNTED), save).unwrap();
    game.pick("main/talk/count").unwrap();
    assert_eq!((game.property("ada", "age").unwrap(), misfits), (Value::Number(2.0), Vec::new()));
}

#[test]
fn a_save_at_an_unnamed_gather_opens_the_same_menu() {
    let source = "== tea\n* Yes\n==>\n* Sugar -> back\n* Honey\n==> last\n== back\n-> tea\n";
    let save = played(&world(source), &["main/tea/yes", "main/tea--sugar/sugar"]).save();

    // The second takes the ID of the saved gather, and the third changes it.
    for (added, offered) in [
        ("* Milk\n==>\n", "Honey"),
        ("* Sugar\n* Milk\n==>\n", "Honey"),
        ("* Milk\n", "Milk, Honey"),
    ] {
        let (game, misfits) =
            Game::load(&world(&source.replace("==>\n", &format!("==>\n{added}"))), &save).unwrap();
        assert_eq!((labels(&game), misfits), (offered.to_owned(), Vec::new()));
    }
}

const SHOW: &str = "---
types:
  Folk:
    trust: int = 4
entities:
  @ada: Folk
cues:
  show:
    who: ref
    size: num(0, 2) = 1
---
== talk
> show @ada
@ada (at {@ada.trust}): Hush.
> show player, @ada.trust
+ Wait
";

#[test]
fn cues_come_in_order_with_the_text() {
    check(
        SHOW,
        &[],
        expect![[r#"
            {cue:show,with:{who:ada,size:1.0}}{speaker:ada,text:Hush.,name:Ada,manner:at 4}{cue:show,with:{who:player,size:2.0}} ⇒ main/talk/wait
        "#]],
    );
    let game = played(&world(SHOW), &[]);
    let Some(Event::Cue { name: "show", with }) = game.events().next() else { panic!() };
    assert_eq!((with.get("who"), with.get("colour")), (Some(&Value::Text("ada".into())), None));
}

#[test]
fn a_loaded_scene_has_the_manner_and_gives_no_cue_again() {
    let world = world(SHOW);
    let (game, _) = Game::load(&world, &played(&world, &[]).save()).unwrap();
    let scene: Vec<_> = game.scene_beats().map(|beat| (beat.event, beat.manner)).collect();
    assert_eq!(scene, [(Event::Speech { speaker: "ada", text: "Hush." }, Some("at 4"))]);
}

#[test]
fn a_hosted_world_offers_each_opening_section_whose_gate_holds() {
    let world = world(
        "---\nhosted: true\ntypes:\n  Clock [hosted]:\n    hour: int\nentities:\n  @clock: Clock\n---\n\
         == forge\nIron?\n+ Yes -> paid\n== paid\nThanks.\n== night\n? @clock.hour > 21\nShut.\n",
    );
    let mut game = Game::new(&world, 0).unwrap();
    assert_eq!(turn(&game), "⇒ talk:main/forge");
    assert!(game.pick("talk:main/night").is_err() && !game.has_ended());
    game.set_property("clock", "hour", &Value::Integer(22)).unwrap();
    assert_eq!(labels(&game), "forge, night");
    game.pick("talk:main/forge").unwrap();
    assert_eq!(labels(&game), "Yes");
}
