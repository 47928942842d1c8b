//! The lines of a `.urd.test` file.

use expect_test::expect;
use proptest::prelude::*;
use urd_engine::Model;
use urd_explore::ItemSet;
use urd_playtest::{Suite, record};
use urd_runtime::{Game, Step};
use urd_schema::full::FullWorld;

use crate::{
    fixture::{any_answer, compile},
    generator::worlds,
};

const WORLD: &str = "+cast
# Old Yard
Mud and straw.
Rain.
[@ada, @saw, @awl]
+ Take -> any Tool
  > move target -> player
-> gate: Lane
  ? @ada.trust > 2
  ! Shut.
== chat
@ada: Hm.
* Café
# Lane
Puddles.
rule counts:
  actor: @ada state_change trust
  > @ada.age = 0
";

/// The first failure, with the line that it stands at.
fn run(json: &str, test: &str) -> Result<(), String> {
    let suite = Suite::new(&FullWorld::from_json(json).unwrap(), [test]).unwrap();
    let failure = suite.run(0, &mut ItemSet::new(suite.world()));
    failure.map(drop).map_err(|failed| {
        format!("{} ⇒ {} {:?}\n", &test[failed.range], failed.message, failed.notes)
    })
}

#[test]
fn every_kind_of_line_passes_however_it_is_saved() {
    let test = "\u{feff}// A comment
seed: -7
| Mud
|   and\u{a0}straw  // aside
| Rain
- gate
* gate
| Shut.
+ Take
  * Take (Saw)
? @saw in player
? @awl not in @player
? @awl.container == here
? player in Old Yard
? any:
\t@ada.trust == 0
\t@ada.mood != \"calm\"
* Ada
*Cafe\u{301}
? chat.exhausted
> @ada.trust + 2
> @saw.marks = [a, \"b c\"]
> @saw.owner = @ada
> destroy @awl
? @ada.age == 40
? @saw.marks == [\"a\", b c]
- old-yard/take @awl
+ exit:gate
> move player -> @lane
- Take
";
    for ending in ["\n", "\r\n", "\r"] {
        assert_eq!(run(&compile(WORLD), &test.replace('\n', ending)), Ok(()));
    }
}

#[test]
fn a_failure_says_what_was_wanted_and_what_there_was() {
    let tests = [
        "| Snow",
        "| Rain\n| Mud",
        "* Café",
        "* Take",
        "- Tak",
        "+ gate",
        "- Take",
        "? @ada.trust > 1",
        "? @saw in lane",
        "? @eve.trust > 1",
        "? @ada.mood == glad",
        "? @ada.mood > calm",
        "? @ada.trust = 1",
        "> move @saw -> moon",
        "? gone.exhausted",
        "* gate\nseed: 1",
        "Take",
        "*",
    ];
    let json = compile(WORLD);
    expect![[r#"
        | Snow ⇒ No line since the last pick has 'Snow' in it. ["played: Old Yard", "played: Mud and straw.", "played: Rain."]
        | Mud ⇒ 'Mud' played, but not after what the lines above ask for. ["played: Old Yard", "played: Mud and straw.", "played: Rain."]
        * Café ⇒ 'Café' is not offered here. ["'main/chat/caf' belongs to 'main/chat', and play is not there", "offered: Take (Saw) (old-yard/take @saw)", "offered: Take (Awl) (old-yard/take @awl)", "offered: Ada (talk:main/chat)", "blocked: gate (exit:gate)"]
        * Take ⇒ 'Take' fits several options. Pick one by its ID. ["ID: old-yard/take @saw", "ID: old-yard/take @awl"]
        - Tak ⇒ The world has no option 'Tak' anywhere. ["offered: Take (Saw) (old-yard/take @saw)", "offered: Take (Awl) (old-yard/take @awl)", "offered: Ada (talk:main/chat)", "blocked: gate (exit:gate)"]
        + gate ⇒ 'gate' cannot be picked here. ["'exit:gate' needs '@ada.trust > 2'", "@ada.trust is 1", "offered: Take (Saw) (old-yard/take @saw)", "offered: Take (Awl) (old-yard/take @awl)", "offered: Ada (talk:main/chat)", "blocked: gate (exit:gate)"]
        - Take ⇒ 'Take' can be picked here, and should not be. ["offered: Take (Saw) (old-yard/take @saw)", "offered: Take (Awl) (old-yard/take @awl)", "offered: Ada (talk:main/chat)", "blocked: gate (exit:gate)"]
        ? @ada.trust > 1 ⇒ This condition does not hold. ["@ada.trust is 1"]
        ? @saw in lane ⇒ This condition does not hold. ["@saw is in Old Yard"]
        ? @eve.trust > 1 ⇒ The world has no entity 'eve'. []
        ? @ada.mood == glad ⇒ 'mood' takes one of calm, cross, not "glad". []
        ? @ada.mood > calm ⇒ '>' compares numbers, and 'ada.mood' is none. []
        ? @ada.trust = 1 ⇒ Urd writes '==' here, and not '='. []
        > move @saw -> moon ⇒ The world has no location 'moon'. []
        ? gone.exhausted ⇒ The world has no section 'gone'. []
        seed: 1 ⇒ The seed is given once, before all other lines. []
        Take ⇒ This line fits no form. A line of a test starts with '*' to pick, '|' for text that has played, '?' for a condition, '+' or '-' for an option that is or is not offered, '>' for an effect or a cue, or '=' for the answer to a question. []
        * ⇒ Something must follow '*'. []
    "#]].assert_eq(&tests.map(|test| run(&json, test).unwrap_err()).concat());
}

proptest! {
    #![proptest_config(urd_testing::seeded(60))]

    #[test]
    fn a_recorded_game_passes(source in worlds(), seed: u64, dice in prop::collection::vec(any::<usize>(), 20)) {
        let json = compile(&source);
        let world = urd_runtime::World::from_json(&json).unwrap();
        let Ok(mut game) = Game::new(&world, seed) else { return Ok(()) };
        let picks: Vec<_> = dice.iter().filter_map(|die| {
            if let Step::Question(question) = game.step() {
                let answer = any_answer(question.name, *die as u8);
                return game.answer(answer.clone()).ok().map(|()| format!("= {answer}"));
            }
            let id = game.options().nth(die % game.options().len().max(1))?.id().into_owned();
            game.pick(&id).ok().map(|()| id)
        }).collect();
        prop_assert_eq!(run(&json, &record(&Model::from_json(&json).unwrap(), seed, &picks).unwrap()), Ok(()));
    }
}

#[test]
fn a_test_can_expect_a_cue_and_use_the_forms_of_a_source() {
    let json = compile(
        "---\ncues:\n  sound:\n    name: enum(bell, door)\n    volume: num = 1\n---\n== shop\n> sound bell\nHello.\n> sound door, 0.5\n+ Wait {#wait}\n",
    );
    let test = "> sound bell, 1\n| Hello\n> sound door\n* Wait\n> player.gold = wait.visits + 2\n? player.gold == 3 and shop.visits == 1 or player.gold < 0\n";
    assert_eq!(run(&json, test), Ok(()));
    let wrong = [
        "| Hello\n> sound bell",
        "> sound door, 1",
        "* Wait\n> sound bell",
        "> sound gong",
        "> suond",
        "? shop.visits > 1",
    ];
    expect![[r#"
        > sound bell ⇒ This cue was given, but not after what the lines above ask for. ["given: sound bell, 1", "given: sound door, 0.5"]
        > sound door, 1 ⇒ No such cue has been given since the last pick. ["given: sound bell, 1", "given: sound door, 0.5"]
        > sound bell ⇒ No such cue has been given since the last pick. ["no cue was given"]
        > sound gong ⇒ 'name' takes one of bell, door, not "gong". []
        > suond ⇒ The world has no cue 'suond'. []
        ? shop.visits > 1 ⇒ This condition does not hold. ["shop.visits is 1"]
    "#]].assert_eq(&wrong.map(|test| run(&json, test).unwrap_err()).concat());
}

#[test]
fn a_test_reads_and_sets_variables() {
    let json =
        compile("+light\n== start\n+ Pay\n  > gold - 2\n  > mood = cross\n  Left: <>\n  {gold}.\n");
    let test = "* Pay\n| Left: 3.\n? gold * 2 == 6 and mood == cross\n? yes\n? not no\n> gold = 10\n> title = \"foe\"\n* Pay\n? gold == 8\n? title == \"foe\"\n";
    assert_eq!(run(&json, test), Ok(()));
    let mut failures = String::new();
    for test in ["? gold > 5 or no", "? glod == 5", "? gold / zero == 1", "> gold = true", "? gold"]
    {
        failures += &run(&json, test).unwrap_err();
    }
    expect![[r#"
        ? gold > 5 or no ⇒ This condition does not hold. ["gold is 5", "no is false"]
        ? glod == 5 ⇒ The world has no variable 'glod'. []
        ? gold / zero == 1 ⇒ This cannot be played: 'gold / zero' divides by zero. []
        > gold = true ⇒ 'gold' takes a whole number, not true. []
        ? gold ⇒ 'gold' is not true or false. Compare it with a value. []
    "#]]
    .assert_eq(&failures);
}
