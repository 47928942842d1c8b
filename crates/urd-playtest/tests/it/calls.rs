//! Calls of sections, and the ways back from them.

use urd_runtime::{Game, MisfitKind, PlayError};

use crate::fixture::{labels, pick, played, tell, told, world};

#[test]
fn play_comes_back_wherever_the_dialogue_would_run_out() {
    for (called, expected) in [
        ("b", "a / b / z"),
        ("b\n->->\nnever", "a / b / z"),
        ("? no\nnever", "a / z"),
        ("b\n-> more\n== more\nc", "a / b / c / z"),
        ("b\n-> shut\n== shut\n? no\nnever", "a / b / z"),
        ("-> more ->\nc\n== more\nb", "a / b / c / z"),
        ("* Gone\n  ? no\nb\n==>\nc", "a / b / c / z"),
        ("-> more ->\nnever\n== more\nb\n-> end", "a / b"),
        ("{called.visits}", "a / 1 / z"),
    ] {
        assert_eq!(tell(&format!("a\n-> called ->\nz\n== called\n{called}")), expected, "{called}");
    }
    assert_eq!(tell("a\n->->\nnever"), "a");
}

#[test]
fn the_caller_gets_its_menu_and_its_target_back() {
    let source = "+cast\n# Shed\n[@ada, @saw]\n== talk\n@ada: Hi.\n+ Lend -> any Tool\n  -> haggle ->\n  Lent {@target}.\n\
                  == haggle\n* Plead\n* Insist\n  ->->\n";
    let mut game = played(&world(source), &["talk:main/talk"]);
    pick(&mut game, "Lend (Saw)");
    assert_eq!(labels(&game), ["Plead", "Insist"]);
    assert_eq!(pick(&mut game, "Insist"), "Lent Saw.");
    assert_eq!(labels(&game), ["Lend (Saw)", "Leave"]);
    pick(&mut game, "Lend (Saw)");
    assert_eq!(pick(&mut game, "Plead"), "Lent Saw.");
}

#[test]
fn a_call_does_not_keep_a_choice_from_its_gather() {
    let mut game = played(
        &world("+light\n== start\n* Ask\n  -> aside ->\n* Other\n==>\nOn.\n== aside\nAside.\n"),
        &[],
    );
    assert_eq!(pick(&mut game, "Ask"), "Aside. / On.");
}

#[test]
fn no_rule_fires_between_a_call_and_its_caller() {
    let lines = "-> pay ->\n{mood}\n== pay\n> gold - 1\nrule sulk:\n  actor: @ada state_change gold\n  > mood = cross";
    assert_eq!(tell(lines), "calm");
}

#[test]
fn an_arrival_or_an_exit_ends_all_calls() {
    let story = |called: &str| {
        let source = format!(
            "+cast\n# Shed\n-> out: Yard\n-> up: Yard\n  ? @saw.worn\n  ! Shut.\n+ Start -> first\n\
             == first\n-> second ->\nNever.\n== second\n{called}\n# Yard\nMud.\n"
        );
        told(&played(&world(&source), &["shed/start"]))
    };
    assert_eq!(story("> move player -> yard\nAfter."), "Mud. / After.");
    assert_eq!(story("-> out"), "Mud.");
    assert_eq!(story("-> up"), "Shut.");
}

#[test]
fn a_jump_after_an_arrival_drops_the_call_that_the_arrival_was_waiting_in() {
    let source = "+cast\n# Shed\n+ Start -> first\n== first\n> move player -> yard\n-> last\n== last\nLast.\n\
                  # Yard\n-> greet\n== greet\n-> ask ->\nNever.\n== ask\n* Answer\n";
    let game = played(&world(source), &["shed/start"]);
    assert_eq!((told(&game), game.save().contains("calls")), ("Last.".to_owned(), false));
}

#[test]
fn calls_nest_64_deep_and_no_deeper() {
    let descent = |depth| {
        world(&format!(
            "+light\n== start\n-> down ->\nUp.\n== down\n? if down.visits < {depth}\n  -> down ->\n"
        ))
    };
    assert_eq!(told(&played(&descent(64), &[])), "Up.");
    assert_eq!(
        Game::new(&descent(65), 0).unwrap_err(),
        PlayError::Endless(vec!["main/down".to_owned()])
    );
}

#[test]
fn the_game_s_code_ends_the_calls_that_it_breaks_into() {
    let mut game = played(
        &world("+light\n== start\n-> ask ->\nNever.\n== ask\n* Answer\n== other\nOther.\n"),
        &[],
    );
    game.open_section("main/other").unwrap();
    assert_eq!(told(&game), "Other.");
}

#[test]
fn a_save_inside_a_call_comes_back_to_its_line_after_an_edit() {
    let story = |start: &str, ask: &str| {
        world(&format!("+light\n== start\n{start}\n+ Stay\n== ask\n{ask}\n== other\nOther.\n"))
    };
    let save = played(&story("-> ask ->\nAfter.", "* Answer"), &[]).save();
    let load = |start, ask| Game::load(&story(start, ask), &save).unwrap();

    let (mut game, misfits) = load("New.\n-> other ->\n? if yes\n  -> ask ->\nLater.", "* Answer");
    assert_eq!((pick(&mut game, "Answer"), misfits), ("Later.".to_owned(), Vec::new()));

    // The menu that the call waited at has no choice any more.
    assert_eq!(told(&load("-> ask ->\nAfter.", "Nothing.").0), "After.");

    // The call is gone, so play goes on with what followed it.
    let (game, misfits) = load("After.\n+ Ask -> ask", "* Answer");
    assert_eq!(misfits.iter().map(|misfit| misfit.kind()).collect::<Vec<_>>(), [MisfitKind::Call]);
    let mut game = Game::load(game.world(), &game.save()).unwrap().0;
    assert_eq!(pick(&mut game, "Answer"), "After.");

    // Either of these calls could be the new one.
    let (_, misfits) = load("-> ask ->\nFirst.\n-> ask ->\nAfter.", "* Answer");
    assert_eq!(misfits.iter().map(|misfit| misfit.kind()).collect::<Vec<_>>(), [MisfitKind::Call]);

    let (mut game, misfits) = load("-> ask ->\nAfter.\n-> ask ->", "* Answer");
    assert_eq!(
        (pick(&mut game, "Answer").split(" / ").next(), misfits),
        (Some("After."), Vec::new())
    );
}
