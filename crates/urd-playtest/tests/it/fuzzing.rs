//! Stories that have too many states to try, and whose last lines depend on many earlier picks.

use std::{
    fmt::Write,
    sync::atomic::{AtomicBool, Ordering},
    time::Duration,
};

use urd_engine::Item;
use urd_explore::{Goal, Goals, Limits, Verdict, explore};

use crate::{exploring::limits, fixture::model};

/// Each day has dice, and three picks that the last day asks about. One day has a pick that is fatal two turns later.
fn long_story() -> String {
    const DAYS: usize = 30;
    let mut text = "---\nvariables:\n  trust: 0\n  gold: 0\n  luck: 0\n---\n".to_owned();
    for day in 0..DAYS {
        let next = format!("-> day{}", day + 1);
        _ = writeln!(text, "== day{day}\n> luck = (luck * 7 + random(1, 6)) % 1000");
        _ = writeln!(
            text,
            "+ Help {next}\n  > trust + 1\n+ Trade {next}\n  > gold + 1\n+ Rest {next}"
        );
        if day == DAYS / 2 {
            text += "+ Swim -> river\n";
        }
    }
    _ = writeln!(
        text,
        "== day{DAYS}\n? if trust >= 27\n  A friend.\n? if gold == 25 and trust == 4\n  A merchant."
    );
    text += "? if luck < 100\n  A fool.\n-> credits\n== credits\nThanks.\n-> end\n";
    text + "== river\n+ Kick -> falls\n+ Float -> falls\n== falls\n+ Shout -> end\n+ Pray -> end\n"
}

fn all_reached(source: &str) -> bool {
    let stop = AtomicBool::new(false);
    let limits = Limits { time_for_faults: Duration::ZERO, ..limits(Goals::Endings, &stop) };
    let report = explore(&model(source), &limits, drop);
    report.items.iter().all(|(_, verdict)| matches!(verdict, Verdict::Reached(_)))
}

#[test]
fn what_needs_nearly_every_pick_to_be_right_is_reached() {
    assert!(all_reached(&long_story()));
}

#[test]
fn five_hosted_flags_are_all_set_among_many_others() {
    const OTHERS: usize = 225;
    let mut text = "---\nhosted: true\nvariables:\n".to_owned();
    for number in 0..OTHERS + 5 {
        _ = writeln!(text, "  flag{number} [hosted]: false");
    }
    text += "---\n== door\n+ Leave -> end\n+ Open -> end\n  ? flag0 and flag1 and flag2 and flag3 and flag4\n";
    for number in 5..OTHERS + 5 {
        _ = writeln!(text, "== talk{number}\n* Ask\n  ? flag{number}\n* Nod");
    }
    assert!(all_reached(&text));
}

/// The traps that are known once there is any.
fn first_traps(source: &str) -> Vec<String> {
    let world = model(source);
    let credits =
        Item::all(&world).find(|item| item.id(&world).is_some_and(|id| id == "main/credits"));
    let goals = [Goal::Reach(credits.unwrap())];
    let stop = AtomicBool::new(false);
    let report = explore(&world, &limits(Goals::Lines(&goals), &stop), |progress| {
        stop.store(progress.traps > 0, Ordering::Relaxed);
    });
    report.traps.iter().map(|trap| trap.site.describe(&world)).collect()
}

#[test]
fn the_trap_of_a_lost_game_is_its_first_hopeless_pick() {
    assert_eq!(first_traps(&long_story()), ["the choice 'Swim'"]);
}

#[test]
fn a_trap_is_found_before_a_loop_that_has_no_last_state() {
    let story = long_story().replace("== falls\n", "== falls\n+ Count -> falls\n  > gold + 1\n");
    assert_eq!(first_traps(&story), ["the choice 'Swim'"]);
}
