//! A line at a time.

use proptest::prelude::*;
use urd_runtime::{Game, PlayError, Step, Value};

use crate::{
    fixture::{any_answer, at, pick, run_on, stepping, told, world},
    generator::worlds,
};

#[test]
fn at_a_beat_nothing_after_it_has_happened() {
    let mut game = stepping("One.\n> gold = 1\n> pause 2\n> gold = 2\nTwo.\n> gold = 3\n+ Stay");
    for (step, gold) in [("One.", 5), ("> pause 2", 1), ("Two.", 2), ("[Stay]", 3)] {
        assert_eq!((at(&game), game.get("gold").unwrap()), (step.to_owned(), Value::Integer(gold)));
        _ = game.advance();
    }
    assert!(matches!(game.advance(), Err(PlayError::WrongStep(_))));
}

#[test]
fn a_look_ahead_for_a_join_never_shows() {
    let source = "One.\n> gold = random(1, 1000)\n? if yes\n  <> And more.\n{cycle: a | b}";
    let mut game = stepping(source);
    assert_eq!(at(&game), "One. And more.");

    game = stepping(&source.replace("if yes", "if no"));
    assert_eq!((at(&game), game.get("gold").unwrap()), ("One.".to_owned(), Value::Integer(5)));
    assert_eq!(run_on(&mut game), "One. / a / over");
    assert_eq!(game.get("gold"), Game::new(game.world(), 0).unwrap().get("gold"));
}

#[test]
fn later_lines_see_a_value_that_is_set_at_a_beat_and_rules_wait_for_the_turn_s_end() {
    let mut game = stepping(
        "One.\n{gold} {title}.\n+ Stay\nrule paid:\n  actor: @ada state_change gold\n  > title = \"payer\"",
    );
    game.set("gold", 9).unwrap();
    assert_eq!(run_on(&mut game), "One. / 9 friend. / [Stay]");
    assert_eq!(game.get("title").unwrap(), "payer".into());
}

#[test]
fn a_step_that_is_refused_changes_nothing() {
    let mut game = stepping("One.\n> gold = 1\n> gold = 1 / zero\nTwo.");
    let before = game.save();
    assert!(matches!(game.advance(), Err(PlayError::DivisionByZero { .. })));
    assert_eq!((at(&game), game.save()), ("One.".to_owned(), before));

    game.set("zero", 1).unwrap();
    assert_eq!(run_on(&mut game), "One. / Two. / over");
}

#[test]
fn the_message_of_a_blocked_choice_is_a_beat() {
    let mut game = stepping("+ Buy\n  ? no\n  ! Too dear.\n+ Stay");
    pick(&mut game, "Buy");
    assert_eq!(run_on(&mut game), "Too dear. / [Buy, Stay]");
}

#[test]
fn a_save_at_a_beat_keeps_the_rules_that_were_raised() {
    let mut game = stepping(
        "> gold = 1\nOne.\n> pause\n+ Stay\nrule paid:\n  actor: @ada state_change gold\n  > zero + 1",
    );
    let (loaded, misfits) = Game::load_stepping(game.world(), &game.save()).unwrap();
    game = loaded;
    assert_eq!((misfits, game.get("zero").unwrap()), (Vec::new(), Value::Integer(0)));

    // A game that plays whole turns finishes this one.
    let (whole, _) = Game::load(game.world(), &game.save()).unwrap();
    assert_eq!(
        (told(&whole), whole.get("zero").unwrap()),
        ("> pause 1".to_owned(), Value::Integer(1))
    );

    assert_eq!(run_on(&mut game), "One. / > pause 1 / [Stay]");
    assert_eq!(game.get("zero").unwrap(), Value::Integer(1));
}

#[test]
fn only_a_save_inside_a_turn_has_the_new_version() {
    let mut game = stepping("One.\n* Stay\n* Go");
    assert!(game.save().contains(r#""urd_save": "2""#), "{}", game.save());
    game.advance().unwrap();
    assert!(game.save().contains(r#""urd_save": "1""#), "{}", game.save());
}

fn events(game: &Game) -> Vec<String> {
    game.beats().map(|beat| serde_json::to_string(&beat).unwrap()).collect()
}

/// Answers or picks, as the die says.
fn respond(game: &mut Game, die: u8) -> Option<Result<(), PlayError>> {
    if let Step::Question(question) = game.step() {
        return Some(game.answer(any_answer(question.name, die)));
    }
    let id =
        game.options().nth(usize::from(die).checked_rem(game.options().len())?)?.id().into_owned();
    Some(game.pick(&id))
}

fn reloaded(game: &Game) -> Game {
    let (loaded, misfits) = Game::load_stepping(game.world(), &game.save()).unwrap();
    assert_eq!(misfits, []);
    assert_eq!(loaded.step(), game.step());
    assert_eq!(loaded.save(), game.save());
    loaded
}

proptest! {
    #![proptest_config(urd_testing::seeded(150))]

    #[test]
    fn the_steps_of_a_turn_are_that_turn(source in worlds(), seed: u64, dice in prop::collection::vec(any::<u8>(), 25)) {
        let world = world(&source);
        let Ok(mut whole) = Game::new(&world, seed) else { return Ok(()) };
        let mut stepped = Game::new_stepping(&world, seed).unwrap();
        for die in dice {
            let mut happened = events(&stepped);
            while let Step::Beat(_) = stepped.step() {
                if die % 4 == 0 {
                    stepped = reloaded(&stepped);
                }
                stepped.advance().unwrap();
                happened.extend(events(&stepped));
            }
            prop_assert_eq!(happened, events(&whole), "{}", source);
            prop_assert_eq!(stepped.step(), whole.step());
            prop_assert_eq!(stepped.save(), whole.save(), "{}", source);

            // A whole turn is refused as one, whereas its steps are refused only when they get to the fault.
            if respond(&mut whole, die) != Some(Ok(())) {
                break;
            }
            prop_assert_eq!(respond(&mut stepped, die), Some(Ok(())));
        }
    }

    #[test]
    fn a_game_goes_on_from_a_save_at_any_step(source in worlds(), seed: u64, dice in prop::collection::vec(any::<(u8, u8)>(), 50)) {
        let Ok(mut game) = Game::new_stepping(&world(&source), seed) else { return Ok(()) };
        let mut resumed = game.clone();
        for (kind, die) in dice {
            resumed = reloaded(&resumed);
            let act = |game: &mut Game| match kind % 12 {
                0 => Some(game.aside(&format!("main/talk{}", die % 3))),
                1 => Some(game.set("ada.trust", i64::from(die % 3))),
                2 if die < 60 => Some(game.open_section("main/talk1")),
                _ if matches!(game.step(), Step::Beat(_)) => Some(game.advance()),
                _ => respond(game, die),
            };
            let before = game.save();
            let result = act(&mut game);
            prop_assert_eq!(&act(&mut resumed), &result);
            prop_assert_eq!(resumed.save(), game.save(), "{}\n{}", source, before);
            if result == Some(Ok(())) {
                prop_assert_eq!(events(&resumed), events(&game), "{}\n{}", source, before);
            } else {
                prop_assert_eq!(game.save(), before);
            }
        }
    }
}
