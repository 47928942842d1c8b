//! Verdicts, held against plain exhaustive search, and the reasons that come with them.

use std::{
    sync::{Arc, atomic::AtomicBool},
    time::Duration,
};

use expect_test::{Expect, expect};
use proptest::prelude::*;
use urd_engine::{Engine, Model};
use urd_playtest::{Item, ItemSet, Limits, Report, Suite, Verdict, explore, record};

use crate::{
    fixture::{compile, model, seeded},
    generator::worlds,
    truth::all_that_can_be_reached,
};

/// Every test here ends when all is decided. The limit only keeps a fault from hanging.
fn explored(world: &Arc<Model>) -> Report {
    explore(
        world,
        &Limits { time: Duration::from_secs(120), stop: &AtomicBool::new(false), only: None },
        drop,
    )
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn no_verdict_is_wrong_or_unknown(source in worlds()) {
        let json = compile(&source);
        let world = Model::from_json(&json).unwrap();
        let Some(truth) = all_that_can_be_reached(&world) else { return Err(TestCaseError::reject("too large")) };
        let (model, report) = (&*world, explored(&world));
        for (item, verdict) in &report.items {
            match verdict {
                Verdict::Reached(path) => {
                    let mut game = Engine::started(&world, path.seed).unwrap();
                    path.ids(model).iter().for_each(|id| game.pick(game.find_offer(id).unwrap()).unwrap());
                    let mut last_turn = ItemSet::new(model);
                    last_turn.add_turn(model, game.trace());
                    prop_assert!(last_turn.contains(model, *item) && truth.contains(model, *item));
                }
                Verdict::Never(reason) => prop_assert!(!truth.contains(model, *item) && reason.ends_with('.'), "{item:?} {reason}\n{source}"),
                Verdict::Unknown => prop_assert!(false, "{item:?}\n{source}"),
            }
        }

        let tests: Vec<_> = report.cover(&world).iter().map(|it| record(&world, it.seed, &it.ids(model)).unwrap()).collect();
        let (suite, mut covered) = (Suite::new(&json, tests.iter().map(String::as_str)).unwrap(), ItemSet::new(model));
        prop_assert!((0..tests.len()).all(|index| suite.run(index, &mut covered).is_ok()));
        prop_assert_eq!(covered, truth);
    }
}

#[track_caller]
fn check(source: &str, expect: Expect) {
    let world = model(source);
    let (model, report) = (&*world, explored(&world));
    let nevers = report.items.iter().filter_map(|(item, verdict)| match verdict {
        Verdict::Never(reason) => Some(format!("{}: {reason}\n", item.describe(model))),
        _ => None,
    });
    let regions = report
        .dead_regions
        .iter()
        .map(|it| format!("{} because of {}\n", it.size, it.cause.describe(model)));
    let endless =
        report.endless.iter().map(|(path, error)| format!("{:?}: {error}\n", path.ids(model)));
    expect.assert_eq(&nevers.chain(regions).chain(endless).collect::<String>());
}

#[test]
fn a_key_behind_its_own_door_is_one_cause() {
    check(
        "+cast\n# Yard\n-> in: Shed\n  ? @saw in player\n# Shed\n* Take it\n  > move @saw -> player\n",
        expect![[r#"
            the location 'Shed': It lies behind the exit 'in' of 'Yard', which is never reached. That needs '@saw in player'. That would take the choice 'Take it', which is never reached.
            the exit 'in' of 'Yard': It needs '@saw in player'. That would take the choice 'Take it', which is never reached.
            the choice 'Take it': It lies behind the exit 'in' of 'Yard', which is never reached. That needs '@saw in player'. That would take the choice 'Take it', which is never reached.
            3 because of the exit 'in' of 'Yard'
        "#]],
    );
}

#[test]
fn one_shot_choices_that_do_not_add_up_and_properties_that_change_together() {
    check(
        "+cast\n# Yard\n* Smile\n  > @ada.trust + 1\n+ Confide\n  ? @ada.trust == 3\n+ Borrow\n  > move @saw -> player\n  > @saw.worn = true\n\
         + Sell as new\n  ? @saw in player\n  ? @saw.worn == false\n+ Count\n  > @ada.age + 1\n+ Mourn\n  ? @ada.age > 45\n",
        expect![[r#"
            the choice 'Confide': It needs '@ada.trust == 3', and no order of picks brings that about in time.
            the choice 'Sell as new': It needs '@saw in player' and '@saw.worn == false' at once, and no order of picks brings that about in time.
            1 because of the choice 'Confide'
            1 because of the choice 'Sell as new'
        "#]],
    );
}

#[test]
fn what_only_a_host_raises_and_an_endless_turn() {
    check(
        "+cast\n# Yard\n+ Spin -> a\n== a\n-> b\n== b\n-> a\nrule wave:\n  actor: @ada action wave\n  > @ada.trust + 1\n## Night\n### Dusk\n",
        expect![[r#"
            the section 'a': No order of picks leads here in a turn that ends.
            the section 'b': No order of picks leads here in a turn that ends.
            the choice 'Spin': No order of picks leads here in a turn that ends.
            the phase 'Dusk': The sequence 'night' is not the world's entry, so only a host can start it.
            the rule 'wave': Nothing in the story raises its trigger, 'action wave'. Only a host can.
            1 because of the section 'a'
            1 because of the section 'b'
            1 because of the choice 'Spin'
            1 because of the phase 'Dusk'
            1 because of the rule 'wave'
            ["yard/spin"]: this turn never ends: it goes round main/a, main/b
        "#]],
    );
}

#[test]
fn a_lock_of_twelve_dials_is_opened_without_a_wasted_pick() {
    let each = |line: &dyn Fn(usize) -> String| (0..12).map(line).collect::<String>();
    let source = format!(
        "---\ntypes:\n  Dial:\n    at: int(0, 9)\nentities:\n{}---\n# Vault\n{}* Open\n{}",
        each(&|n| format!("  @d{n}: Dial\n")),
        each(&|n| format!("+ Up {n}\n  > @d{n}.at + 1\n+ Down {n}\n  > @d{n}.at - 1\n")),
        each(&|n| format!("  ? @d{n}.at == {}\n", n * 7 % 10)),
    );
    let report = explored(&model(&source));
    let Some((Item::Choice(_), Verdict::Reached(path))) = report.items.last() else {
        panic!("it stays shut")
    };
    assert_eq!(path.picks.len(), 1 + (0..12).map(|n| n * 7 % 10).sum::<usize>());
}

#[test]
fn a_search_that_is_stopped_claims_nothing() {
    let limits = Limits { time: Duration::MAX, stop: &AtomicBool::new(true), only: None };
    let report = explore(&model("# Yard\n# Attic\n"), &limits, drop);
    assert!(report.items.iter().all(|(_, verdict)| matches!(verdict, Verdict::Unknown)));
}
