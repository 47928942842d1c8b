//! Which endings are dead ends.

use expect_test::{Expect, expect};
use urd_explore::Goals;

use crate::{exploring::explored_for, fixture::model};

const CAST: &str = "---\nvariables:\n  gold: 0\n  is_open [hosted]: false\n---\n";

#[track_caller]
fn check(story: &str, expect: Expect) {
    let world = model(&format!("{CAST}{story}"));
    let report = explored_for(&world, Goals::Endings);
    let mut found = String::new();
    for (dead_end, path) in report.dead_ends() {
        found += &format!("{} {:?}\n", dead_end.headline(&world), path.ids(&world));
    }
    let totals = report.totals();
    expect.assert_eq(&(found + totals.split_once("; ").unwrap().1));
}

#[test]
fn a_menu_whose_gates_all_fail() {
    check(
        "== gate\nHalt.\n* Work\n  > gold + 1\n+ Pay\n  ? gold > 5\n",
        expect![[r#"
        A dead end. The story stops in the section 'gate', because the gate of each option that is left fails. ["main/gate/work"]
        0 endings, 1 dead end, 0 traps, 0 endless turns."#]],
    );
    check(
        "# Cell\n* Shout\n-> out: Yard\n  ? gold > 5\n# Yard\n",
        expect![[r#"
        A dead end. The story stops in the location 'Cell', because the gate of each option that is left fails. ["cell/shout"]
        0 endings, 1 dead end, 0 traps, 0 endless turns."#]],
    );
}

#[test]
fn a_section_that_runs_out_while_others_end() {
    check(
        "== fork\n* Left -> end\n* Right -> marsh\n== marsh\nIt is wet.\n",
        expect![[r#"
        A dead end. The story runs out in the section 'marsh', although other ways end with '-> end'. ["main/fork/right"]
        1 ending, 1 dead end, 0 traps, 0 endless turns."#]],
    );
}

#[test]
fn a_story_that_never_says_where_it_ends_may_run_out() {
    check("== chat\nHello.\n* Weather\n* Crops\n", expect!["1 ending, 0 traps, 0 endless turns."]);
    check(
        "== gate\n+ Pay\n  ? gold > 5\n\nYou go home.\n",
        expect!["1 ending, 0 traps, 0 endless turns."],
    );
    check(
        "# Yard\n-> out: Road\n# Road\nYou are free.\n",
        expect!["1 ending, 0 traps, 0 endless turns."],
    );
}

#[test]
fn a_gate_that_the_game_may_open_is_no_dead_end() {
    check(
        "# Cell\n-> out: Yard\n  ? is_open\n# Yard\n",
        expect!["2 endings, 0 traps, 0 endless turns."],
    );
}
