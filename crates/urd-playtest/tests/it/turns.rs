//! The rules of `docs/runtime.md`, one by one.

use expect_test::expect;

use crate::fixture::check;

#[test]
fn a_section_runs_out_and_an_inner_menu_gives_way() {
    check(
        "== talk\nHi.\n* Ask\n  * More\n    Yes.\n* Last\n  ? talk.exhausted\n  ! Not yet.\nBye.\n",
        &["main/talk/last", "main/talk/ask", "main/talk/more", "main/talk/last"],
        expect![[r#"
            {text:Hi.} ⇒ main/talk/ask, !main/talk/last
            main/talk/last: {blocked:Not yet.} ⇒ main/talk/ask, !main/talk/last
            main/talk/ask: ⇒ main/talk/more
            main/talk/more: {text:Yes.} ⇒ main/talk/last
            main/talk/last: {text:Bye.} ⇒
        "#]],
    );
}

#[test]
fn an_else_runs_if_no_branch_directly_before_it_did() {
    check(
        "+cast\n== talk\n+ Go\n  Go.\n  ? @ada.trust == 1\n    > @ada.trust = 2\n  ? @ada.trust == 0\n    Zero.\n  ? else\n    Neither.\n    ? @ada.trust == 2\n      -> end\n    ? else\n      Unseen.\n  After.\n",
        &["main/talk/go", "main/talk/go"],
        expect![[r#"
            ⇒ main/talk/go
            main/talk/go: {text:Go.}{set:ada.trust,to:2}{text:After.} ⇒ main/talk/go
            main/talk/go: {text:Go.}{text:Neither.} ⇒
        "#]],
    );
}

#[test]
fn values_are_read_by_their_property() {
    check(
        "+cast
== talk
+ Set
  > @ada.trust + 9
  > @ada.age - 0.5
  > @ada.name = \"a, \\\"b\\\"\"
  > @saw.marks = [\"1\", \"x, y\"]
  > @saw.owner = @ada
  > player.gold - 2
  > player.idle = false
  ? @ada.name == \"a, \\\"b\\\"\"
  ? @saw.marks == [\"1\", \"x, y\"]
  ? @saw.owner == @ada
  ? @awl.owner != @ada
  ? @ada.mood != calm
  ? player.gold < 0
  ? player.word == \"\"
    All hold.
",
        &["main/talk/set"],
        expect![[r#"
            ⇒ main/talk/set
            main/talk/set: {set:ada.trust,to:3}{set:ada.age,to:39.5}{set:ada.name,to:a, \b\}{set:saw.marks,to:[1,x, y]}{set:saw.owner,to:ada}{set:player.gold,to:-2}{text:All hold.} ⇒ main/talk/set
        "#]],
    );
}

#[test]
fn a_choice_is_listed_for_each_entity_at_hand_and_keeps_it_inside() {
    check(
        "+cast\n# Shed\n[@saw, @awl]\n+ Use -> any Tool\n  + Break\n    > destroy target\n  + Give\n    > move target -> @ada\n",
        &["shed/use @awl", "shed/break", "shed/use @saw", "shed/give"],
        expect![[r#"
            {entered:shed} ⇒ shed/use @saw, shed/use @awl
            shed/use @awl: ⇒ shed/break, shed/give
            shed/break: {destroy:awl} ⇒ shed/use @saw
            shed/use @saw: ⇒ shed/break, shed/give
            shed/give: {move:saw,to:ada} ⇒
        "#]],
    );
}

#[test]
fn a_move_arrives_at_once_also_inside_something() {
    check(
        "+cast
# Yard
[@ada]
+ Ride
  > move player -> @ada
  > move @ada -> player
  > move @ada -> lane
  After.
# Lane
Mud.
-> round: Lane
rule sees:
  actor: @old_bo enter lane
  > @old_bo.trust + 1
",
        &["yard/ride", "exit:round", "exit:round"],
        expect![[r#"
            {entered:yard} ⇒ yard/ride
            yard/ride: {move:player,to:ada}{move:ada,to:lane}{entered:lane}{text:Mud.}{text:After.}{rule:sees}{set:old_bo.trust,to:2} ⇒ exit:round
            exit:round: {move:player,to:lane}{entered:lane}{text:Mud.}{rule:sees}{set:old_bo.trust,to:3} ⇒ exit:round
            exit:round: {entered:lane}{text:Mud.}{rule:sees} ⇒ exit:round
        "#]],
    );
}

#[test]
fn a_section_without_a_location_follows_its_speaker() {
    check(
        "+cast\n== chat\n@ada: Hm.\n+ Go away\n  > move @ada -> lane\n  -> aside\n== aside\n@ada: Fine.\n# Yard\n[@ada]\n-> on: Lane\n# Lane\n",
        &["talk:main/chat", "main/chat/go-away", "exit:on", "talk:main/chat", "leave"],
        expect![[r#"
            {entered:yard} ⇒ talk:main/chat, exit:on
            talk:main/chat: {speaker:ada,text:Hm.,name:Ada} ⇒ main/chat/go-away, leave
            main/chat/go-away: {move:ada,to:lane}{speaker:ada,text:Fine.,name:Ada} ⇒ exit:on
            exit:on: {move:player,to:lane}{entered:lane} ⇒ talk:main/chat
            talk:main/chat: {speaker:ada,text:Hm.,name:Ada} ⇒ main/chat/go-away, leave
            leave: ⇒ talk:main/chat
        "#]],
    );
}

#[test]
fn each_rule_is_tried_once_a_turn_and_a_shut_phase_is_skipped() {
    check(
        "---
entry: Day
types:
  Clock:
    hour: int
entities:
  @clock: Clock
---
rule ticks:
  > @clock.hour + 1
rule echoes:
  actor: @clock state_change hour
  > @clock.hour + 10
## Day
### Dawn
### Noon
? @clock.hour > 100
### Dusk (auto)
rule chimes:
  > @clock.hour = 50
",
        &["continue"],
        expect![[r#"
            {phase:day/dawn} ⇒ continue
            continue: {phase:day/dusk}{rule:chimes}{set:clock.hour,to:50}{rule:echoes}{set:clock.hour,to:60}{rule:ticks}{set:clock.hour,to:61} ⇒
        "#]],
    );
}

#[test]
fn an_endless_turn_is_named_and_changes_nothing() {
    check(
        "+cast\n# Yard\n* Spin\n  > @ada.trust + 1\n  -> way_in\n* Fall -> down\n-> down: Pit\n== way_in\n-> ping\n== ping\n-> pong\n== pong\n-> ping\n# Pit\n-> deeper: Pit\n-> deeper\n",
        &["yard/spin", "yard/fall", "yard/spin"],
        expect![[r#"
            {entered:yard} ⇒ yard/spin, yard/fall, exit:down
            yard/spin: this turn never ends: it goes round main/ping, main/pong
            yard/fall: this turn never ends: it goes round pit
            yard/spin: this turn never ends: it goes round main/ping, main/pong
        "#]],
    );
}

#[test]
fn sections_that_test_each_other_without_end_are_an_error() {
    let chain: String =
        (0..300).map(|n| format!("== s{n}\n+ Go\n  ? s{}.exhausted\n", (n + 1) % 300)).collect();
    let error = urd_runtime::Game::new(&crate::fixture::world(&chain), 0).unwrap_err();
    assert!(
        matches!(error, urd_runtime::PlayError::Endless(ids) if ids.contains(&"main/s1".to_owned()))
    );
}

#[test]
fn an_else_does_not_look_past_an_exit_a_list_or_a_choice() {
    for between in ["-> on: Yard", "[@ada]", "+ Wait"] {
        let source = format!(
            "+cast\n# Yard\n? @ada.trust < 9\n  Frost.\n{between}\n? @ada.trust > 9\n  Rain.\n? else\n  Dry.\n"
        );
        let game = crate::fixture::played(&crate::fixture::world(&source), &[]);
        assert!(crate::fixture::turn(&game).contains("{text:Frost.}{text:Dry.}"), "{between}");
    }
}

#[test]
fn a_ref_takes_the_player_and_the_target_and_a_text_takes_the_words() {
    check(
        "---\ntypes:\n  Pet:\n    likes: ref\n    word: string\nentities:\n  @cat: Pet { likes: player }\n---\n\
         == talk\n+ Groom -> @cat\n  ? @cat.likes == player\n  > @cat.likes = target\n  > @cat.word = target\n\
         + Call -> @cat\n  ? @cat.likes == target\n  > @cat.likes = player\n",
        &["main/talk/groom", "main/talk/call"],
        expect![[r#"
            ⇒ main/talk/groom
            main/talk/groom: {set:cat.likes,to:cat}{set:cat.word,to:target} ⇒ main/talk/call
            main/talk/call: {set:cat.likes,to:player} ⇒ main/talk/groom
        "#]],
    );
}

#[test]
fn jumps_and_tests_of_exhaustion_share_one_budget() {
    let gate: String = (0..8).map(|n| format!("    s{n}.exhausted\n")).collect();
    let sections: String =
        (0..8).map(|n| format!("== s{n}\n+ Go\n  ? any:\n{gate}-> s{}\n", (n + 1) % 8)).collect();
    let world = crate::fixture::world(&sections);
    assert!(matches!(urd_runtime::Game::new(&world, 0), Err(urd_runtime::PlayError::Endless(_))));
}
