//! When the story asks the game, and what it makes of the answer.

use urd_engine::{Item, Model};
use urd_explore::{Goals, ItemSet, Verdict};
use urd_playtest::Suite;
use urd_runtime::{Game, PlayError, Value};
use urd_schema::full::FullWorld;

use crate::{
    exploring::explored_for,
    fixture::{at, compile, pick, run_on, stepping, told, world},
};

/// Gives these answers in turn. Returns all the steps, with `=` for each answer.
#[track_caller]
fn answered(game: &mut Game, answers: &[Value]) -> String {
    let mut steps = run_on(game);
    for answer in answers {
        game.answer(answer.clone()).unwrap();
        steps += &format!(" = {}", run_on(game));
    }
    steps
}

#[test]
fn a_line_asks_from_left_to_right_and_only_what_it_needs() {
    let mut game = stepping(
        "? if no and wins() or yes or wins()\n  {roll(1)} and {? wins(): {roll(2)} | {roll(3)}}.",
    );
    let steps = answered(&mut game, &[4.into(), false.into(), 6.into()]);
    assert_eq!(steps, "? roll 1 = ? wins = ? roll 3 = 4 and 6. / over");
}

#[test]
fn an_effect_runs_once_however_often_it_asks() {
    let mut game = stepping("> gold + roll(gold) * roll(0)\n> roll 9\n{gold}.");
    assert_eq!(
        answered(&mut game, &[2.into(), 3.into(), 1.into()]),
        "? roll 5 = ? roll 0 = ? roll 9 = 11. / over"
    );
}

#[test]
fn a_line_that_asks_moves_its_variants_on_once() {
    let mut game = stepping("{cycle: a | b | c}{roll(0)}{roll(0)}\n+ Again -> start");
    answered(&mut game, &[1.into(), 2.into()]);
    pick(&mut game, "Again");
    assert_eq!(answered(&mut game, &[3.into(), 4.into()]), "? roll 0 = ? roll 0 = b34 / [Again]");
}

#[test]
fn a_whole_turn_stops_at_a_question() {
    let mut game =
        Game::new(&world("+light\n== start\nOne.\n? if wins()\n  Won.\nTwo.\n+ Stay\n"), 0)
            .unwrap();
    assert_eq!((told(&game), at(&game)), ("One.".to_owned(), "? wins".to_owned()));
    assert!(!game.has_ended() && game.options().len() == 0);
    game.answer(true).unwrap();
    assert_eq!(told(&game), "Won. / Two.");
}

#[test]
fn an_answer_that_does_not_fit_is_refused() {
    let mut game = stepping("{roll(0)}");
    for answer in [Value::from(7), 0.into(), 1.5.into(), "2".into(), true.into(), Value::Unset] {
        assert_eq!(
            game.answer(answer).unwrap_err().to_string(),
            "the answer to 'roll' must be a whole number from 1 to 6"
        );
    }
    assert_eq!(
        [game.advance(), game.aside("main/start")],
        [Err(PlayError::Unanswered), Err(PlayError::Unanswered)]
    );
    game.answer(6).unwrap();
    assert!(matches!(game.answer(6), Err(PlayError::WrongStep(_))));
}

const MENU: &str = "* Duel\n  ? wins()\n  Fought.\n+ Bet\n  ? gold > 3 and roll(gold) > 3\n  ! No luck.\n+ Wait\n== bell\nDong.";

#[test]
fn a_menu_asks_each_time_that_play_comes_back_but_not_for_a_used_choice() {
    let mut game = stepping(MENU);
    assert_eq!(answered(&mut game, &[false.into(), 6.into()]), "? wins = ? roll 5 = [Bet, Wait]");
    pick(&mut game, "Wait");
    assert_eq!(
        answered(&mut game, &[true.into(), 6.into()]),
        "? wins = ? roll 5 = [Duel, Bet, Wait]"
    );
    pick(&mut game, "Duel");
    assert_eq!(answered(&mut game, &[6.into()]), "Fought. / ? roll 5 = [Bet, Wait]");
}

#[test]
fn a_menu_s_answers_outlast_a_blocked_pick_and_a_save_but_not_an_aside() {
    let mut game = stepping(MENU);
    answered(&mut game, &[true.into(), 1.into()]);
    pick(&mut game, "Bet");
    assert_eq!(run_on(&mut game), "No luck. / [Duel, Bet, Wait]");

    game = Game::load_stepping(game.world(), &game.save()).unwrap().0;
    assert_eq!(at(&game), "[Duel, Bet, Wait]");

    game.aside("main/bell").unwrap();
    assert_eq!(run_on(&mut game), "Dong. / ? wins");
}

#[test]
fn a_menu_asks_for_an_answer_that_it_lacks_after_a_value_is_set() {
    let mut game = stepping(&format!("> gold = 0\n{MENU}"));
    assert_eq!(answered(&mut game, &[false.into()]), "? wins = [Bet, Wait]");
    game.set("gold", 4).unwrap();
    assert_eq!(answered(&mut game, &[6.into()]), "? roll 4 = [Bet, Wait]");
}

#[test]
fn a_test_answers_with_a_line_of_its_own() {
    let json = compile("+light\n== start\n? if wins()\n  Rolled {roll(2)}.\n+ Stay\n");
    let run = |test: &str| {
        let suite = Suite::new(&FullWorld::from_json(&json).unwrap(), [test]).unwrap();
        suite.run(0, &mut ItemSet::new(suite.world())).map(drop).map_err(|failure| failure.message)
    };
    assert_eq!(run("= true\n> roll 2\n= 4\n| Rolled 4.\n+ Stay\n"), Ok(()));
    let failures =
        ["= 4\n", "* Stay\n", "= false\n= true\n"].map(|test| run(test).unwrap_err() + "\n");
    expect_test::expect![[r#"
        This cannot be played: the answer to 'wins' must be true or false.
        The story waits for the answer to 'wins'.
        This cannot be played: the story has asked no question.
    "#]]
    .assert_eq(&failures.concat());
}

#[test]
fn exploring_tries_every_answer() {
    let source = "+light\n== start\n> gold = roll(0)\n+ Four\n  ? gold == 4 and not wins()\n+ Seven\n  ? gold == 7\n+ Stay\n";
    let model = Model::from_json(&compile(source)).unwrap();
    let mut verdicts = Vec::new();
    for (item, verdict) in explored_for(&model, Goals::Endings).items {
        match (item, verdict) {
            (Item::Choice(_), Verdict::Reached(path)) => verdicts.push(path.ids(&model).join(", ")),
            (Item::Choice(_), Verdict::Never(_)) => verdicts.push("never".to_owned()),
            _ => {}
        }
    }
    assert_eq!(verdicts[..2], ["= 4, = false, main/start/four", "never"]);
}
