//! Variables, and the one grammar of expressions.

use urd_runtime::{Game, PlayError, Value};

use crate::fixture::{labels, pick, played, tell, told, turn, world};

#[test]
fn each_operator_and_function_gives_what_the_manual_says() {
    for (expression, value) in [
        ("gold + 2 * 3", "11"),
        ("(gold + 2) * 3", "21"),
        ("gold - 1 - 1", "3"),
        ("gold * 4 / 2 / 5", "2"),
        ("-gold / 2", "-2"),
        ("gold / 2.0", "2.5"),
        ("-gold % 3", "-2"),
        ("gold % -3", "2"),
        ("part / 3", "0.166666667"),
        ("(part + part) / 2", "0.5"),
        ("max(gold, part) / 2", "2.5"),
        ("min(gold, 9) / 2", "2"),
        ("abs(zero - gold)", "5"),
        ("floor(-part)", "-1"),
        ("ceil(part) / 2", "0"),
        ("round(gold * part)", "3"),
        ("round(-gold * part)", "-3"),
        ("random(gold, gold)", "5"),
        ("not no and gold > 4", "true"),
        ("yes or yes and no", "true"),
        ("(yes or yes) and no", "false"),
        ("not gold == 5", "false"),
        ("calm == mood", "true"),
        ("title + \" of \" + @bo.name", "friend of Old Bo"),
        ("title + \"s\" == \"friends\"", "true"),
        ("title + \"!\" == title + \"?\"", "false"),
        ("start.visits + 1", "2"),
    ] {
        assert_eq!(tell(&format!("{{{expression}}}")), value, "{expression}");
    }
}

#[test]
fn each_short_form_of_an_effect_changes_its_own_variable() {
    for (effect, shown) in [
        ("gold += 2 * 2", "9"),
        ("gold -= 2 + 1", "2"),
        ("gold - 2 + 1", "4"),
        ("gold * 3", "15"),
        ("gold / 2", "2"),
        ("gold % 3", "2"),
        ("gold = -gold", "-5"),
    ] {
        assert_eq!(tell(&format!("> {effect}\n{{gold}}")), shown, "{effect}");
    }
    assert_eq!(
        tell("> no = gold > 3\n> title += \"ly\"\n> @ada.name = title + \" Ada\"\n{no} {@ada}"),
        "true friendly Ada"
    );
}

#[test]
fn and_and_or_stop_before_a_division_that_is_not_needed() {
    assert_eq!(
        tell(
            "? if zero != 0 and gold / zero > 1\n  Much.\n? else if zero == 0 or gold / zero > 1\n  None."
        ),
        "None."
    );
}

#[test]
fn a_division_by_zero_refuses_the_turn_wherever_it_stands() {
    for (lines, place) in [
        ("  > gold = gold / zero", "main/start/go"),
        ("  Each gets {gold / zero}.", "main/start/go"),
        ("  > pause gold / zero", "main/start/go"),
        ("  ? if gold / zero > 1\n    Much.", "main/start/go"),
        ("  + Inner\n    ? gold / zero > 1", "main/start/inner"),
        ("  + Take {gold / zero} {#inner}", "main/start/inner"),
    ] {
        let mut game =
            played(&world(&format!("+light\n== start\n+ Go\n  > yes = false\n{lines}\n")), &[]);
        let before = game.save();
        let error = game.pick("main/start/go").unwrap_err();
        assert_eq!(
            error.to_string(),
            format!("'gold / zero' divides by zero, in {place}"),
            "{lines}"
        );
        assert_eq!(game.save(), before);
    }
}

#[test]
fn a_text_that_keeps_doubling_is_stopped() {
    let mut game = played(&world("+light\n== start\n+ Double\n  > title = title + title\n"), &[]);
    let error = (0..30).find_map(|_| game.pick("main/start/double").err());
    assert!(matches!(error, Some(PlayError::Invalid(message)) if message.contains("1 MiB")));
}

#[test]
fn random_takes_its_ends_in_either_order_and_gives_both() {
    let world = world("+light\n== start\n{random(gold - 3, zero)}\n");
    let mut seen: Vec<_> = (0..40).map(|seed| told(&Game::new(&world, seed).unwrap())).collect();
    seen.sort();
    seen.dedup();
    assert_eq!(seen, ["0", "1", "2"]);
}

#[test]
fn a_variable_has_events_triggers_a_place_in_a_save_and_a_host() {
    let source = "+light\n== start\n+ Pay\n  > gold - 2\n+ Sulk\n  ? mood == cross\n\
                  rule annoy:\n  actor: @ada state_change gold\n  > mood = cross\n";
    let world = world(source);
    let mut game = played(&world, &["main/start/pay"]);
    assert_eq!(
        turn(&game),
        "{set:gold,to:3}{rule:annoy}{set:mood,to:cross} ⇒ main/start/pay, main/start/sulk"
    );
    assert!(game.save().contains("\"urd_save\": \"1\""));
    let (loaded, misfits) = Game::load(&world, &game.save()).unwrap();
    assert_eq!((loaded.get("gold"), misfits), (Ok(Value::Integer(3)), Vec::new()));

    game = played(&world, &[]);
    game.set("gold", Value::Integer(9)).unwrap();
    assert_eq!(labels(&game), ["Pay", "Sulk"]);
    pick(&mut game, "Pay");
    assert_eq!(game.get("gold"), Ok(Value::Integer(7)));
    assert_eq!(
        game.set("gold", Value::Bool(true)).unwrap_err().to_string(),
        "'gold' takes a whole number"
    );
    assert_eq!(world.entities().collect::<Vec<_>>(), ["ada", "bo", "player"]);
}

#[test]
fn bare_text_for_a_string_stays_text() {
    assert_eq!(
        tell("> @ada.name = rock + roll\n> @bo.name = not yet\n{@ada}, {@bo}"),
        "rock + roll, not yet"
    );
    assert_eq!(tell("> @ada.name = title\n{@ada}"), "friend");
}

#[test]
fn the_deepest_nesting_that_compiles_also_plays() {
    let brackets = format!("{}gold{}", "1 * (0 + ".repeat(30), ")".repeat(30));
    let spans =
        format!("{}{{{brackets}}}{}", format!("{{? {brackets} == 5: ").repeat(15), "}".repeat(15));
    let mut lines = String::new();
    for depth in 0..8 {
        lines += &format!("{:indent$}? cycle:\n", "", indent = 2 * depth);
    }
    assert_eq!(tell(&format!("{lines}{:16}{spans}", "")), "5");
}
