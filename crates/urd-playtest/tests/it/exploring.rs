//! Verdicts, held against plain exhaustive search, and the reasons that come with them.

use std::{
    collections::BTreeSet,
    sync::{Arc, atomic::AtomicBool},
    time::Duration,
};

use expect_test::{Expect, expect};
use proptest::{prelude::*, sample::Index};
use urd_engine::{Engine, Item, Model};
use urd_explore::{
    Goal, Goals, ItemSet, Limits, Path, Report, Verdict, explore,
    prove::{Hosted, Preconditions},
};
use urd_playtest::{HostSteps, Suite, is_host_step, record};
use urd_schema::full::FullWorld;

use crate::{
    fixture::{compile, model},
    generator::worlds,
    stories::stories,
    truth::Truth,
};

/// Every test ends when all is decided. The limit only keeps a fault from hanging.
pub(crate) fn limits<'a>(goals: Goals<'a>, stop: &'a AtomicBool) -> Limits<'a> {
    let time = Duration::from_secs(120);
    Limits { time, stop, only: None, goals, time_for_faults: time }
}

pub(crate) fn explored_for(world: &Arc<Model>, goals: Goals<'_>) -> Report {
    explore(world, &limits(goals, &AtomicBool::new(false)), drop)
}

/// It waits for no traps.
fn explored(world: &Arc<Model>) -> Report {
    explore(
        world,
        &Limits {
            time_for_faults: Duration::ZERO,
            ..limits(Goals::Endings, &AtomicBool::new(false))
        },
        drop,
    )
}

/// By the IDs and lines that a report shows.
fn replayed(world: &Arc<Model>, path: &Path) -> Engine {
    let mut game = Engine::started(world, path.seed).unwrap();
    for id in path.ids(world) {
        game.replay_step(&id, &HostSteps).unwrap();
    }
    game
}

proptest! {
    #![proptest_config(urd_testing::seeded(80))]

    #[test]
    fn no_verdict_is_wrong_or_unknown(source in prop_oneof![3 => worlds(), 1 => stories()], goal: Option<Index>) {
        let json = compile(&source);
        let model = Model::from_json(&json).unwrap();
        let truth = Truth::of(&model)?;
        // A game might get to such a branch by setting a value between two beats, so its verdict may stay unknown.
        let preconditions = Preconditions::new(&model);
        prop_assume!(!truth.never_reached().into_iter().any(|item| Hosted::may_steer_within_turn(&preconditions, item)));
        let items = Vec::from_iter(goal.map(|index| *index.get(&Item::all(&model).collect::<Vec<_>>())));
        let lines: Vec<_> = items.iter().copied().map(Goal::Reach).collect();
        let goals = if lines.is_empty() { Goals::of_world(&model) } else { Goals::Lines(&lines) };
        let report = explored_for(&model, goals);
        let true_traps = if matches!(goals, Goals::EndsOfConversations) { truth.traps_of_conversations() } else { truth.traps(&items) };

        for (item, verdict) in &report.items {
            match verdict {
                Verdict::Reached(path) => {
                    let mut last_turn = ItemSet::new(&model);
                    last_turn.add_turn(&model, replayed(&model, path).trace());
                    prop_assert!(last_turn.contains(&model, *item) && truth.reaches(*item));
                }
                Verdict::Never(reason) => prop_assert!(!truth.reaches(*item) && reason.ends_with('.'), "{item:?} {reason}\n{source}"),
                Verdict::Unknown => prop_assert!(false, "{item:?}\n{source}"),
            }
        }
        prop_assert!(report.traps_are_complete, "{source}");
        prop_assert_eq!(report.traps.iter().map(|trap| trap.site).collect::<BTreeSet<_>>(), true_traps, "{}", source);
        for trap in &report.traps {
            prop_assert_eq!(replayed(&model, &trap.path).has_ended(), trap.ends_story);
        }

        let tests: Vec<_> = report.cover(&model).iter().map(|path| record(&model, path.seed, &path.ids(&model)).unwrap()).collect();
        let (suite, mut covered) = (Suite::new(&FullWorld::from_json(&json).unwrap(), tests.iter().map(String::as_str)).unwrap(), ItemSet::new(&model));
        prop_assert!((0..tests.len()).all(|index| suite.run(index, &mut covered).is_ok()));
        prop_assert!(Item::all(&model).all(|item| covered.contains(&model, item) == truth.reaches(item)));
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
        .map(|region| format!("{} because of {}\n", region.size, region.cause.describe(model)));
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
            the section 'a': It lies behind the choice 'Spin', which is never reached. No order of picks leads here in a turn that can be played to its end.
            the section 'b': It lies behind the choice 'Spin', which is never reached. No order of picks leads here in a turn that can be played to its end.
            the choice 'Spin': No order of picks leads here in a turn that can be played to its end.
            the phase 'Dusk': The sequence 'night' is not the world's entry, so only a host can start it.
            the rule 'wave': Nothing in the story raises its trigger, 'action wave'. Only a host can.
            3 because of the choice 'Spin'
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
    let world = model(&source);
    let report = explored(&world);
    let Some((Item::Choice(_), Verdict::Reached(path))) = report.items.last() else {
        panic!("it stays shut")
    };

    // Which path is found first depends on the threads. But each of its picks is needed.
    let picks = path.ids(&world);
    let opens_without = |left_out: Option<usize>| {
        let mut game = Engine::started(&world, path.seed).unwrap();
        let mut kept = picks.iter().enumerate().filter(|&(index, _)| Some(index) != left_out);
        kept.all(|(_, id)| game.find_offer(id).and_then(|offered| game.pick(offered)).is_ok())
    };
    assert!(opens_without(None));
    for index in 0..picks.len() - 1 {
        assert!(!opens_without(Some(index)), "pick {index} of {picks:?} is wasted");
    }
}

#[test]
fn a_search_that_is_stopped_claims_nothing() {
    let stopped = AtomicBool::new(true);
    let limits = limits(Goals::Endings, &stopped);
    let report = explore(&model("# Yard\n# Attic\n"), &limits, drop);
    assert!(report.items.iter().all(|(_, verdict)| matches!(verdict, Verdict::Unknown)));
}

#[test]
fn unknown_things_lie_behind_the_first_of_them() {
    let model = model("+cast\n# Yard\n-> in: Shed\n# Shed\n* Take it\n  > move @saw -> player\n");
    let stopped = AtomicBool::new(true);
    let limits = limits(Goals::Endings, &stopped);
    let regions = explore(&model, &limits, drop).unknown_regions;
    assert_eq!(
        regions
            .iter()
            .map(|region| (region.first.describe(&model), region.size))
            .collect::<Vec<_>>(),
        [("the location 'Yard'".to_owned(), 4)]
    );
}

#[test]
fn the_game_s_code_may_give_a_hosted_property_any_value() {
    let json = compile(
        "---\nhosted: true\ntypes:\n  Clock [hosted, portable]:\n    hour: int\n    dial: num\n    name: string\n    sky: enum(sun, rain, snow) = sun\n    tags: list(string)\n    \
         owner: ref\n    rung: bool\n  Bell:\n    heard: bool\nentities:\n  @clock: Clock\n  @bell: Bell\n---\n== talk\n\
         + Hour\n  ? @clock.hour == 1234\n+ Dial\n  ? @clock.dial > 0.1 and @clock.dial < 0.2\n+ Name\n  ? @clock.name != \"\"\n\
         + Sky\n  ? @clock.sky != sun and @clock.sky != rain\n+ Tags\n  ? @clock.tags == [\"a, b\"]\n+ Owner\n  ? @clock.owner == @bell\n\
         + Held\n  ? @clock in player\n+ Heard\n  ? @bell.heard == true\n+ Wait\n\
         rule rings:\n  actor: @bell state_change clock.rung\n  > @bell.heard = true\n",
    );
    let model = Model::from_json(&json).unwrap();
    let mut shown = String::new();
    for (item, verdict) in
        explored(&model).items.iter().filter(|(item, _)| matches!(item, Item::Choice(_)))
    {
        let Verdict::Reached(path) = verdict else {
            shown += &format!("{}: {verdict:?}\n", item.describe(&model));
            continue;
        };
        let test = record(&model, path.seed, &path.ids(&model)).unwrap();
        let (suite, mut reached) = (
            Suite::new(&FullWorld::from_json(&json).unwrap(), [test.as_str()]).unwrap(),
            ItemSet::new(&model),
        );
        assert!(suite.run(0, &mut reached).is_ok() && reached.contains(&model, *item), "{test}");
        let steps: Vec<_> = path.ids(&model).into_iter().filter(|id| is_host_step(id)).collect();
        // Several values would do for a text, so only the others are shown.
        shown += &format!(
            "{}: {:?}\n",
            item.describe(&model),
            steps.iter().filter(|step| !step.contains(".name")).collect::<Vec<_>>()
        );
    }
    expect![[r#"
        the choice 'Hour': ["> @clock.hour = 1234"]
        the choice 'Dial': ["> @clock.dial = 0.15000000000000002"]
        the choice 'Name': []
        the choice 'Sky': ["> @clock.sky = snow"]
        the choice 'Tags': ["> @clock.tags = [\"a, b\"]"]
        the choice 'Owner': ["> @clock.owner = @bell"]
        the choice 'Held': ["> move @clock -> player"]
        the choice 'Heard': ["> @clock.rung = true"]
        the choice 'Wait': []
    "#]]
    .assert_eq(&shown);
}

#[test]
fn the_game_s_code_cannot_give_a_whole_number_a_fraction() {
    let report = explored(&model(
        "---\nhosted: true\nvariables:\n  hour [hosted]: 0\n---\n== talk\n+ Wait\n+ Between\n  ? hour > 5 and hour < 6\n",
    ));
    let never = report.items.iter().filter(|(_, verdict)| matches!(verdict, Verdict::Never(_)));
    assert_eq!(never.count(), 1);
}

#[test]
fn three_nested_choices_over_many_things_are_not_multiplied_out() {
    let things: String =
        (0..250).map(|n| format!("  @t{n}: Thing {{ container: player }}\n")).collect();
    let report = explored(&model(&format!(
        "---\ntypes:\n  Thing [portable]:\n    n: int\nentities:\n{things}---\n== bench\n+ One -> any Thing\n  > target.n + 1\n  + Two -> any Thing\n    > target.n + 1\n    + Three -> any Thing\n      ? target.n > 1\n"
    )));
    assert!(report.items.iter().all(|(_, verdict)| matches!(verdict, Verdict::Reached(_))));
}

#[test]
fn closing_lines_get_a_verdict() {
    check(
        "---\nvariables:\n  met: false\n---\n== door\n* Knock\n  > met = true\n+ Greet -> hall\n  ? met\n\nNobody comes.\n\
         == hall\n* Sit\n\nYou doze off.\n-> end\n",
        expect![[r#"
            the closing lines of the section 'door': It needs 'met' to fail, and no order of picks brings that about in time.
            1 because of the closing lines of the section 'door'
        "#]],
    );
}

#[test]
fn one_count_is_held_against_another() {
    let story = "== yard\n+ Go -> shed\n+ Stay -> yard\n== shed\n? if shed.visits > yard.visits\n  Odd.\n+ Back -> yard\n";
    check(
        story,
        expect![[r#"
        the branch for 'shed.visits > yard.visits' in the section 'shed': It needs 'shed.visits > yard.visits', and no order of picks brings that about in time.
        1 because of the branch for 'shed.visits > yard.visits' in the section 'shed'
    "#]],
    );
    check(&format!("{story}+ Linger -> shed\n"), expect![""]);
}

#[test]
fn a_number_that_only_falls_is_said_never_to_rise() {
    check(
        "---\nvariables:\n  gold: 0\n---\n== stall\n? if gold >= 10\n  > gold - 10\n+ Leave -> end\n",
        expect![[r#"
            the branch for 'gold >= 10' in the section 'stall': It needs 'gold >= 10', and no effect in the whole world raises 'gold'.
            1 because of the branch for 'gold >= 10' in the section 'stall'
        "#]],
    );
}

#[test]
fn an_endless_turn_is_found_although_all_is_decided_before() {
    let world = model("# Hall\n-> stay: Hall\n== chat\nHi.\n* One\n* Two\n\nAgain.\n-> chat\n");
    for _ in 0..20 {
        assert_eq!(explored_for(&world, Goals::Endings).endless.len(), 1);
    }
}
