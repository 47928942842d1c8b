//! Conversations that the game opens, and those that it puts into another.

use urd_runtime::{Game, PlayError, Step, Value};

use crate::fixture::{at, pick, run_on, stepping, told, world};

const PHONE: &str = "== phone\nRing.\n* Answer\n  Hello?\n  -> end\n* Let it ring\n== bark\nWoof.";

#[test]
fn after_an_aside_at_a_beat_play_goes_on_with_the_next() {
    let mut game =
        stepping(&format!("-> inner ->\nThree.\n== inner\nOne.\n> gold = 1\nTwo.\n{PHONE}"));
    game.aside("main/phone").unwrap();
    assert_eq!(run_on(&mut game), "Ring. / [Answer, Let it ring]");
    assert_eq!((game.is_in_aside(), game.get("gold").unwrap()), (true, Value::Integer(5)));
    pick(&mut game, "Answer");
    assert_eq!(run_on(&mut game), "Hello? / Two. / Three. / over");
    assert!(!game.is_in_aside());
}

#[test]
fn asides_nest_and_a_save_keeps_them() {
    let mut game = stepping(&format!("+ Stay\n{PHONE}"));
    game.aside("main/phone").unwrap();
    game.aside("main/bark").unwrap();
    game = Game::load_stepping(game.world(), &game.save()).unwrap().0;
    assert_eq!(run_on(&mut game), "Woof. / [Answer, Let it ring]");
    pick(&mut game, "Answer");
    assert_eq!(run_on(&mut game), "Hello? / [Stay]");
}

#[test]
fn a_game_of_whole_turns_has_asides_too() {
    let mut game =
        Game::new(&world(&format!("+light\n== start\nOne.\n+ Stay\n{PHONE}\n")), 0).unwrap();
    game.aside("main/bark").unwrap();
    assert_eq!((told(&game), at(&game)), ("Woof.".to_owned(), "[Stay]".to_owned()));
    assert!(matches!(game.aside("main/moo"), Err(PlayError::UnknownName(_))));
}

#[test]
fn an_aside_whose_gate_fails_leaves_the_beat_showing() {
    let mut game = stepping("One.\nTwo.\n== bark\n? no\nWoof.");
    game.aside("main/bark").unwrap();
    assert_eq!(run_on(&mut game), "One. / Two. / over");
}

#[test]
fn an_aside_tries_only_the_rules_that_it_sets_off() {
    let rules = "rule paid:\n  actor: @ada state_change gold\n  > pause 1\nrule named:\n  actor: @ada state_change title\n  > pause 2";
    let mut game =
        stepping(&format!("> gold = 1\nOne.\nTwo.\n== bark\n> title = \"dog\"\n{rules}"));
    game.aside("main/bark").unwrap();
    assert_eq!(run_on(&mut game), "> pause 2 / Two. / > pause 1 / over");
}

#[test]
fn an_exit_in_an_aside_drops_what_it_has_interrupted() {
    let source =
        "+light\n# Hall\nOne.\nTwo.\n-> out: Yard\n== alarm\nFire!\n-> out\n# Yard\nAir.\n";
    let mut game = Game::new_stepping(&world(source), 0).unwrap();
    game.aside("main/alarm").unwrap();
    assert_eq!(run_on(&mut game), "Fire! / Air. / over");
    assert!(!game.is_in_aside());
}

#[test]
fn a_hosted_section_opens_even_if_a_jump_leads_to_it() {
    let world = world(
        "---\nhosted: true\n---\n== first\n-> second\n== second\n-> third\n== third [hosted]\nThird.\n",
    );
    assert_eq!(world.interface().sections, ["main/first", "main/third"]);

    let mut game = Game::new_stepping(&world, 0).unwrap();
    assert_eq!(game.step(), Step::Over);
    game.pick("talk:main/third").unwrap();
    assert_eq!(run_on(&mut game), "Third. / over");
}
