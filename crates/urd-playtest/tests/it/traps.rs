//! Picks after which no goal can be reached, and what is said of them.

use std::{
    collections::BTreeSet,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
};

use expect_test::{Expect, expect};
use proptest::{prelude::*, sample::Index};
use urd_engine::{Engine, Item, Model, Seeded};
use urd_explore::{
    Goal, Goals, ItemSet, explore,
    prove::{ControlGraph, FixedPoint, Flow, Hosted, Preconditions},
};

use crate::{
    exploring::{explored_for, limits},
    fixture::model,
    generator::worlds,
    truth::{Truth, ways_on},
};

fn item(model: &Model, id: &str) -> Item {
    Item::all(model).find(|item| item.id(model).is_some_and(|own| own == id)).unwrap()
}

fn traps(model: &Arc<Model>, goals: &[&str]) -> String {
    let lines: Vec<_> = goals.iter().map(|id| Goal::Reach(item(model, id))).collect();
    let report = explored_for(
        model,
        if lines.is_empty() { Goals::of_world(model) } else { Goals::Lines(&lines) },
    );
    let shown = report.traps.iter().map(|trap| {
        let marks = [(trap.is_bad_luck, " (bad luck)"), (trap.ends_story, " (ends)")]
            .map(|(has, mark)| if has { mark } else { "" });
        format!("{}{}: {}\n", trap.site.describe(model), marks.concat(), trap.loss)
    });
    shown.chain([format!("complete: {}", report.traps_are_complete)]).collect()
}

#[track_caller]
fn check(source: &str, goals: &[&str], expect: Expect) {
    expect.assert_eq(&traps(&model(source), goals));
}

const FERRY: &str = "---
types:
  Purse:
    coin: bool = true
entities:
  @purse: Purse
---
# Pier
+ Wait
-> inn: Inn
-> ferry: Far Bank
  ? @purse.coin == true
# Inn
* Buy a beer
  > @purse.coin = false
* Sleep for good
  > destroy player
-> out: Pier
# Far Bank
You are across.
";

#[test]
fn the_goals_are_the_endings_unless_others_are_named() {
    check(
        &FERRY.replace("* Sleep for good\n  > destroy player\n", ""),
        &[],
        expect![[r#"
        the choice 'Buy a beer': The exit 'ferry' of 'Pier' needs '@purse.coin == true', and nothing sets it again.
        complete: true"#]],
    );
    check(FERRY, &[], expect!["complete: true"]);
    check(
        FERRY,
        &["far-bank"],
        expect![[r#"
        the choice 'Buy a beer': The exit 'ferry' of 'Pier' needs '@purse.coin == true', and nothing sets it again.
        the choice 'Sleep for good' (ends): No way leads to the exit 'out' of 'Inn' any more.
        complete: true"#]],
    );
}

#[test]
fn any_one_goal_will_do_and_one_that_is_passed_stays_reached() {
    check(
        FERRY,
        &["far-bank", "inn/buy-a-beer"],
        expect![[r#"
        the choice 'Sleep for good' (ends): No way leads to the choice 'Buy a beer' any more.
        complete: true"#]],
    );
    check(
        FERRY,
        &["inn"],
        expect![[r#"
        the exit 'ferry' of 'Pier' (ends): No way leads to the exit 'inn' of 'Pier' any more.
        complete: true"#]],
    );
}

#[test]
fn what_was_left_behind_used_up_or_spent() {
    check(
        "+cast\n# Cliff\n[@saw]\n* Take it\n  > move @saw -> player\n-> jump: Beach\n# Beach\n+ Wait\n-> hut: Hut\n  ? @saw in player\n# Hut\n",
        &[],
        expect![[r#"
            the exit 'jump' of 'Cliff': The exit 'hut' of 'Beach' needs '@saw in player', and that would take the choice 'Take it', which is out of reach.
            complete: true"#]],
    );
    check(
        "# Fork\n-> left: Pit\n-> right: Home\n# Pit\n+ Wait\n# Home\n",
        &[],
        expect![[r#"
        the exit 'left' of 'Fork': No way leads to the exit 'right' of 'Fork' any more.
        complete: true"#]],
    );
    check(
        "+cast\n== market\n+ Wait\n* Sweep\n  > @ada.trust + 1\n* Carry\n  > @ada.trust + 1\n* Boast\n  > @ada.trust - 1\n+ Marry\n  ? @ada.trust == 3\n  ? @saw.worn == true\n  -> end\n\
         * Dance\n  > @saw.worn = true\n",
        &[],
        expect![[r#"
            the choice 'Boast': The choice 'Marry' needs '@ada.trust == 3', and no order of picks brings that about any more.
            complete: true"#]],
    );
}

#[test]
fn dice_and_leaving_a_conversation_can_be_traps() {
    check(
        "+cast\n== table\n+ Wait\n* Throw\n  > @ada.trust = random(1, 3)\n+ Cash in\n  ? @ada.trust == 3\n  -> end\n",
        &[],
        expect![[r#"
            the choice 'Throw' (bad luck): The choice 'Cash in' needs '@ada.trust == 3', and that would take the choice 'Throw', which is used up.
            complete: true"#]],
    );
    check(
        "# Gate\n+ Wait\n== guard\n? guard.visits == 0\n+ Bribe\n  > destroy player\n  -> end\n",
        &[],
        expect![[r#"
            the section 'guard': No way leads to the choice 'Bribe' any more.
            complete: true"#]],
    );
}

#[test]
fn a_hosted_property_that_the_game_can_give_back_is_no_loss() {
    check(
        &FERRY.replace("Purse:", "Purse [hosted]:"),
        &["far-bank"],
        expect![[r#"
        the choice 'Sleep for good' (ends): No way leads to the exit 'out' of 'Inn' any more.
        complete: true"#]],
    );
}

/// Any of 2⁴⁰ states may be the player's, so only the proof that follows a few properties can tell.
#[test]
fn a_world_with_too_many_states_still_shows_its_traps() {
    let each = |line: &dyn Fn(usize) -> String| (0..40).map(line).collect::<String>();
    let flags = each(&|n| format!("+ Raise {n}\n  > player.flag{n} = true\n"));
    let tests = each(&|n| format!("? if player.flag{n} == true\n  Flag {n}.\n"));
    let model = model(&FERRY.replace("+ Wait\n", &format!("{tests}{flags}")));
    let (goals, stop) = ([Goal::Reach(item(&model, "far-bank"))], AtomicBool::new(false));
    let limits = limits(Goals::Lines(&goals), &stop);
    let report = explore(&model, &limits, |progress| {
        stop.store(progress.traps == 2 && progress.decided == progress.total, Relaxed)
    });
    let found: BTreeSet<_> = report.traps.iter().map(|trap| trap.site).collect();
    assert_eq!(found, ["inn/buy-a-beer", "inn/sleep-for-good"].map(|id| item(&model, id)).into());
    assert!(!report.traps_are_complete);
}

#[test]
fn a_hosted_conversation_must_be_able_to_end() {
    check(
        "---\nhosted: true\n---\n== gate\nComing?\n+ Yes\n+ No\n== inn\nWell?\n+ Bye -> end\n+ Stay -> bar\n== bar\n+ Drink\n",
        &[],
        expect![[r#"
            the section 'gate': Whatever the player picks from then on, some menu stays open. One of its choices needs '-> end'.
            the choice 'Stay': Whatever the player picks from then on, some menu stays open. One of its choices needs '-> end'.
            complete: true"#]],
    );
}

#[test]
fn a_way_in_is_no_trap_if_the_game_can_end_the_story_there() {
    check(
        "---\nvariables:\n  is_open [hosted]: true\n---\n# Yard\n-> in: Hall\n-> out: Road\n# Road\n\
         # Hall\n-> on: Pit\n  ? is_open\n# Pit\n+ Wait\n",
        &[],
        expect![[r#"
            the exit 'on' of 'Hall': No order of picks makes up for it.
            complete: true"#]],
    );
}

proptest! {
    #![proptest_config(urd_testing::seeded(60))]

    /// A trap that is found without a whole search rests on this.
    #[test]
    fn all_that_comes_after_a_state_is_ahead_of_it(source in worlds(), seed: u64, picks in prop::collection::vec(any::<Index>(), 0..12)) {
        let model = model(&source);
        let Ok(mut game) = Engine::started(&model, seed) else { return Ok(()) };
        for index in picks {
            let ways = ways_on(&game);
            if !ways.is_empty() {
                _ = index.get(&ways).play(&mut game, seed, &mut Seeded);
            }
        }
        prop_assume!(!game.is_in_turn());
        let (truth, preconditions) = (Truth::after(&game)?, Preconditions::new(&model));
        let known = FixedPoint::find(&preconditions, &Hosted::new(&preconditions, &|| false).unwrap(), &ItemSet::new(&model), &|| false).unwrap();
        let Some(control) = ControlGraph::new(&known, &|| false) else { return Ok(()) };
        let ahead = Flow::of_everything(&known, &control).ahead(Some(game.state()), &|| false).unwrap();
        prop_assert!(Item::all(&model).all(|item| ahead.items.contains(&model, item) || !truth.reaches(item)), "{source}");
        prop_assert!(ahead.may_end || !truth.can_end(), "{source}");
    }
}
