//! Variants, and what a game remembers of them.

use urd_runtime::{Game, MisfitKind};

use crate::fixture::{pick, played, told, world};

fn looping(lines: &str) -> urd_runtime::World {
    world(&format!(
        "+light\n== start\n{lines}\n+ Again -> start\n+ Flip\n  > no = not no\n  -> start\n"
    ))
}

/// What the lines tell at the start, and after each pick. `A` is "Again" and `F` is "Flip".
fn tales(lines: &str, seed: u64, picks: &str) -> Vec<String> {
    let mut game = Game::new(&looping(lines), seed).unwrap();
    let mut tales = vec![told(&game)];
    for letter in picks.chars() {
        tales.push(pick(&mut game, if letter == 'A' { "Again" } else { "Flip" }));
    }
    tales
}

#[test]
fn each_kind_has_its_order_below_a_line_and_inside_one() {
    for (lines, expected) in [
        ("? in order:\n  a\n  b\n  c", "a b c c c"),
        ("{in order: a | b | c}", "a b c c c"),
        ("? cycle:\n  a\n  b\n  c", "a b c a b"),
        ("{cycle: a | b | c}", "a b c a b"),
        ("? once:\n  a\n  <>!\n? else\n  b", "a! b b b b"),
        ("{cycle: a{cycle: 1 | 2} | b}", "a1 b a2 b a1"),
        ("? cycle:\n  a\n    <>!\n  b", "a! b a! b a!"),
    ] {
        assert_eq!(tales(lines, 0, "AAAA").join(" "), expected, "{lines}");
    }
}

#[test]
fn a_variant_takes_part_only_while_its_condition_holds() {
    assert_eq!(tales("? in order:\n  a\n  ? if no\n    b\n  c", 0, "AAFA").join(" "), "a c c b c");
    assert_eq!(tales("? cycle:\n  a\n  ? if no\n    b\n  c", 0, "AAFAA").join(" "), "a c a b c a");
    assert_eq!(tales("? one of:\n  ? if no\n    a", 0, "F"), ["", "a"]);
}

#[test]
fn a_shuffle_plays_all_in_each_round_and_none_twice_in_a_row() {
    for lines in ["? shuffle:\n  a\n  b\n  c", "{shuffle: a | b | c}"] {
        let mut openings = Vec::new();
        for seed in 0..30 {
            let tales = tales(lines, seed, &"A".repeat(11));
            assert!(tales.windows(2).all(|pair| pair[0] != pair[1]), "{tales:?}");
            assert!(tales.chunks(3).all(|round| round[0] != round[2]), "{tales:?}");
            openings.push(tales[..3].concat());
        }
        openings.sort();
        openings.dedup();
        assert_eq!(openings.len(), 6);
    }
    assert_eq!(tales("? shuffle:\n  a\n  ? if no\n    b", 0, "AA").concat(), "aaa");
}

#[test]
fn a_refused_turn_leaves_no_memory() {
    let mut game = played(
        &world("+light\n== start\n+ Try\n  {cycle: a | b} {gold / zero}\n+ Mend\n  > zero = 1\n"),
        &[],
    );
    game.pick("main/start/try").unwrap_err();
    pick(&mut game, "Mend");
    assert_eq!(pick(&mut game, "Try"), "a 5");
}

#[test]
fn what_has_played_survives_an_edit() {
    let save =
        played(&looping("? in order:\n  One.\n  Two.\n  Three.\nThen {cycle: tick | tock}."), &[])
            .save();
    assert!(save.contains("\"urd_save\": \"2\""));

    let edited =
        looping("New line.\n? in order:\n  Two.\n  One.\n  Three.\nThen {cycle: tick | tock}.");
    let (mut game, misfits) = Game::load(&edited, &save).unwrap();
    assert_eq!(misfits, []);
    assert_eq!(pick(&mut game, "Again"), "New line. / Two. / Then tock.");
    assert_eq!(pick(&mut game, "Again"), "New line. / Three. / Then tick.");

    let (_, misfits) =
        Game::load(&looping("? in order:\n  Two.\n  Three.\nThen {cycle: tick | tock}."), &save)
            .unwrap();
    let lost: Vec<_> = misfits.iter().map(|misfit| (misfit.kind(), misfit.name())).collect();
    assert_eq!(lost, [(MisfitKind::Variant, "main/start/one")]);
}
