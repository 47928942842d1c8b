//! What ink's forms become, and that they play as they do in ink.

use expect_test::{Expect, expect};

use crate::{
    fixture::{build, file, try_import, warnings},
    play::{play_ink, play_urd},
};

const GAMES: [&[usize]; 4] = [&[0; 8], &[1; 8], &[0, 1, 2, 0, 1, 2], &[2, 1, 0, 1, 0]];

/// Holds the story's warnings and source to `expected`, and some games of it to ink's own.
#[track_caller]
fn check(source: &str, expected: Expect) {
    let imported = try_import(&[("story.ink", source)]).unwrap();
    expected.assert_eq(&(warnings(&imported) + file(&imported, "story.urd.md")));
    let world = build(&imported);
    for picks in GAMES {
        assert_eq!(play_urd(&world, picks), play_ink(source, picks), "with the picks {picks:?}");
    }
}

#[test]
fn a_weave_keeps_its_labels_comments_and_counts() {
    check(
        "-> ferry
=== ferry ===
// The first thing that the player sees.
The ferry is late.
- (quay)
* (asked) Ask[] the porter.
  He shrugs.
* [Sit down] You sit.
* -> board
- {asked: Nobody knows when it comes.|You wait.}
-> quay
= board
It has come.
-> END
",
        expect![[r#"
            == start
            -> ferry

            == ferry
            // The first thing that the player sees.
            The ferry is late.

            ==> quay
            * Ask {#asked}
              Ask the porter.
              He shrugs.
            * Sit down
              You sit.

            // No choice is left.
            ? once:
              -> board
            -> end // The original runs out here.

            ==>
            {? asked.visits > 0: Nobody knows when it comes. | You wait.}
            -> quay

            == board
            It has come.
            -> end
        "#]],
    );
}

#[test]
fn glue_that_builds_one_sentence_becomes_a_span() {
    check(
        "VAR wet = true
You come in <>
{ wet:
  dripping.
- else:
  dry.
}
You walk -> stairs
== stairs
up the stairs.
-> END
",
        expect![[r#"
            == start
            You come in {? wet: dripping. | dry.}
            You walk <>
            -> stairs

            == stairs
            up the stairs.
            -> end
        "#]],
    );
}

#[test]
fn functions_and_tunnels_become_expressions_and_calls() {
    check(
        "VAR coins = 3
-> stall
== stall
+ {can_pay(2)} [Buy]
  ~ spend(coins, 2)
  -> count -> stall
+ [Leave] -> END
== count
You have {coins}.
->->
== function can_pay(price)
~ return coins >= price
== function spend(ref purse, price)
~ purse -= price
",
        expect![[r#"
            == start
            -> stall

            == stall
            + Buy
              ? coins >= 2
              > coins -= 2
              -> count ->
              -> stall
            + Leave -> end

            == count
            You have {coins}.
            ->->
        "#]],
    );
}

#[test]
fn a_menu_is_fixed_when_play_passes_its_choices() {
    check(
        "VAR lit = true
-> cellar
== cellar
{ lit:
  + [Read] -> END
}
~ lit = false
+ [Wait] -> cellar
",
        expect![[r#"
            == start
            -> cellar

            == cellar
            ? if lit
              > offers_read = true
            > lit = false

            + Read -> end
              ? offers_read
              > offers_read = false
            + Wait -> cellar
              > offers_read = false
        "#]],
    );
}

#[test]
fn a_choice_that_counts_turns_is_decided_before_its_turn_ends() {
    check(
        "+ [Knock] -> door
== door
{ TURNS_SINCE(-> door) == 0:
  + [Knock again] -> door
- else:
  + [Shout] -> door
}
",
        expect![[r#"
            == start
            + Knock
              > turn = max(turn, 1)
              > turn_of_door = turn
              -> door

            == door
            ? if max(-1, turn - turn_of_door) == 0
              > offers_knock_again = true
            ? else
              > offers_shout = true

            + Knock again -> door
              ? offers_knock_again
              > offers_knock_again = false
              > offers_shout = false
            + Shout -> door
              ? offers_shout
              > offers_knock_again = false
              > offers_shout = false
        "#]],
    );
}

/// These are the lines that inkjs gives. The runtime of the other tests does not hold the glue.
#[test]
fn a_tag_after_glue_joins_the_rest_of_the_turn() {
    let source = "VAR loud = true
-> hall
== hall
She says <>
{ loud:
  # voice: loud
  go.
- else:
  stay.
}
The door shuts.
+ [Again]
  ~ loud = not loud
  -> hall
";
    let imported = try_import(&[("story.ink", source)]).unwrap();
    expect![[r#"
        story.ink:5: From here, a tag comes between glue and its words. ink then joins all lines up to the next menu. That is kept, though it may not be meant.
        == start
        -> hall

        == hall
        She says <>
        // TODO From here, a tag comes between glue and its words. ink then joins all lines up to the next menu. That is kept, though it may not be meant.
        //   { loud:
        ? if loud
          > lines_run_on = true
          {> voice "loud"}go.
        ? else
          stay.
        The door shuts.

        + Again
          > lines_run_on = false
          > loud = not loud
          -> hall
    "#]].assert_eq(&(warnings(&imported) + file(&imported, "story.urd.md")));
    assert_eq!(
        play_urd(&build(&imported), &[0]),
        ["She says go.The door shuts.", "* Again", "She says stay.", "The door shuts.", "* Again"]
    );
}

/// The results here and in the test above are those of inkjs. The runtime of the other tests treats a tag otherwise.
#[test]
fn glue_is_held_after_a_block_in_which_nothing_plays_and_never_reaches_back_past_a_tag() {
    let source = "VAR wet = false
It is <>
{ wet:
  raining.
}
# mood: calm
Late. {wet: Dark.}
...and cold.
+ [Go]
  You go.
  # mood: glad
  <> Nobody follows.
  -> END
";
    let imported = try_import(&[("story.ink", source)]).unwrap();
    assert_eq!(
        play_urd(&build(&imported), &[0]),
        ["It is Late. ...and cold.", "* Go", "You go.", "Nobody follows."]
    );
}

#[test]
fn a_menu_that_is_never_empty_gets_no_closing_line() {
    check(
        "- (think)
* [Worry] -> think
* [Wait]
- (again)
* [Knock] -> again
* [Call] -> again
+ {again > 2} [Leave]
- Gone.
-> END
",
        expect![[r#"
            == start

            ==> think
            * Worry -> think
            * Wait

            ==> again
            * Knock -> again
            * Call -> again
            + Leave
              ? again.visits > 2

            -> end // If no choice is left, the original runs out.

            ==>
            Gone.
            -> end
        "#]],
    );
}

#[test]
fn a_name_that_starts_several_lines_is_a_speaker() {
    check(
        "Mo: One.\nMo: Two.\nMo: Three.\nNote: only once.\n",
        expect![[r#"
        == start
        @mo: One.
        @mo: Two.
        @mo: Three.
        Note: only once.
        -> end
    "#]],
    );
}

#[test]
fn what_ink_lets_pass_is_read_as_ink_reads_it() {
    let source = "VAR seen = true\n-> pier.\n== pier\n{seen == \"true\": Seen.}\n{- pier: Counted.}\n-> END\n";
    let imported = try_import(&[("story.ink", source)]).unwrap();
    assert_eq!(warnings(&imported), "");
    assert_eq!(play_urd(&build(&imported), &[]), ["Seen.", "Counted."]);
}

#[test]
fn what_is_not_carried_has_a_warning_and_a_comment() {
    let source = "Before.\n{fall(3)}\nAfter.\n== function fall(n)\n{n > 0: {n} {fall(n - 1)}}\n";
    let imported = try_import(&[("story.ink", source)]).unwrap();
    expect![[r#"
        story.ink:2: A function that calls itself is not carried.
        story.ink:4: A function that calls itself is not carried.
        == start
        Before.
        // TODO A function that calls itself is not carried.
        //   {fall(3)}
        After.
        -> end

        // TODO A function that calls itself is not carried.
        //   == function fall(n)
    "#]]
    .assert_eq(&(warnings(&imported) + file(&imported, "story.urd.md")));
    assert_eq!(play_urd(&build(&imported), &[]), ["Before.", "After."]);
}

#[test]
fn each_included_file_has_a_source_of_its_own() {
    let imported = try_import(&[
        ("game/story.ink", "INCLUDE parts/pier.ink\n-> pier\n"),
        ("game/parts/pier.ink", "== pier\nGulls.\n-> END\n"),
    ])
    .unwrap();
    assert!(file(&imported, "parts/pier.urd.md").contains("Gulls."));
    assert_eq!(play_urd(&build(&imported), &[]), ["Gulls."]);
}

#[test]
fn a_file_from_windows_gives_the_same_world() {
    let source = "Hello.\n* [Go]\n\tGone. // far\n- Bye.\n";
    let saved = format!("\u{feff}{}", source.trim_end().replace('\n', "\r\n"));
    let files = |text| try_import(&[("story.ink", text)]).unwrap().files;
    assert_eq!(files(&saved), files(source));
}
