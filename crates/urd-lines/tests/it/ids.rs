//! Which lines have IDs, and which edits they keep them through.

use std::collections::HashSet;

use expect_test::expect;

use crate::fixture::{CAST, MAIN, Story};

const LINES: &str = "main.urd.lines";

/// The story is `before` at the first run. Gives each line of `after` with the number of the line that it was.
#[track_caller]
fn origins(before: &str, after: &str) -> String {
    let mut story = Story::new(&format!("{CAST}{before}"));
    let skipped = Story::new(CAST).lines().len();
    let old = story.lines().split_off(skipped);
    story.set(MAIN, &format!("{CAST}{after}"));
    let (in_memory, ties) = (story.lines(), story.ties());
    story.update();
    assert_eq!((story.lines(), story.update()), (in_memory.clone(), Vec::new()));

    let origin = |id| {
        old.iter()
            .position(|(_, own)| *own == id)
            .map_or("new".to_owned(), |at| (at + 1).to_string())
    };
    let all: Vec<_> = in_memory[skipped..].iter().map(|(_, id)| origin(*id)).collect();
    all.join(" ") + &" tie".repeat(ties)
}

#[test]
fn all_that_a_player_reads_has_a_row() {
    let story = Story::new(&format!(
        "{CAST}# Mill Yard
Mud, and \\{{@no}} {{@ada.coins}} \\// coins.
-> up the ladder: Mill Yard
  ? @ada.coins > 5
  ! Too steep.
== stranger
@bo (shy): Hello, {{@player}}.
+ Ask
  ? @bo.coins > 0
  ! He looks away.
  > @bo.name = \"Bo the Bold\"
  @bo's hat falls.
  -> aside
==>
Later.
== aside
Nobody starts this.
== old_well
It has no speaker.
## Day
### First Light
Birds.
"
    ));
    expect![[r#"
        urd-lines 1
        gdctphwlr6  -  option  Leave
        ggdbh9gxsz  -  option  Continue
        jh7x3n7k4v  -  name  Player
        kk6nhbfh14  @ada  name  Old Ada
        lj2n1716s6  @bo  name  Bo
        prtdx4jt3k  #mill-yard  #  Mill Yard
        mq5667lhnn  #mill-yard  -  Mud, and \\{@no} {@ada.coins} // coins.
        ck2755rd3q  #mill-yard  ->  up the ladder
        hvj7s9m9ww  #mill-yard  !  Too steep.
        c97kxhjln1  stranger  @bo:  Hello, {@player}.
        ccchghk817  stranger  +  Ask
        lpgsmfcj8s  stranger  !  He looks away.
        kjm3tnbc6w  stranger  name  Bo the Bold
        bnghm3z917  stranger  @bo  's hat falls.
        d1sjk1r6l6  stranger  -  Later.
        h9kgkmd541  aside  -  Nobody starts this.
        bzlnjfltnq  old_well  ==  old_well
        qkx3386v19  old_well  -  It has no speaker.
        kg32b60g43  ##day/first-light  #  First Light
        cl1t75g6fl  ##day/first-light  -  Birds.
    "#]]
    .assert_eq(&story.text(LINES).replace('\t', "  "));
}

#[test]
fn edits_and_moves_keep_ids() {
    let before = "== a\nThe ferry is late.\n@ada: Two threads.\nRain falls on the quay.\n== b\n+ Wait here\n";
    for (after, expected) in [
        (
            "== a\nThe fery is very late.\n@ada: Three threads.\nRain falls on the quay.\n== b\n+ Wait there\n",
            "1 2 3 4",
        ),
        (
            "== a\nRain falls on the quay.\n== b\n@ada: Two threads.\nThe ferry is late.\n+ Wait here\n",
            "3 2 1 4",
        ),
        (
            "== a\nThe ferry is late.\n@bo: Two threads.\n== c\nRain falls on the quay!\n== d\n+ Wait here\n",
            "1 2 3 4",
        ),
        // Each neighbour of the edited line has moved.
        (
            "== a\n@ada: Two thread.\n== b\nRain falls on the quay.\nThe ferry is late.\n+ Wait here\n",
            "2 3 1 4",
        ),
        (
            "== a\nThe ferry is late.\n@ada: Who knows.\nRain falls on the quay.\n== b\n+ Wait here\n",
            "1 new 3 4",
        ),
        // Like, but between other neighbours.
        (
            "== a\nThe ferry is late.\nRain falls on the quay.\n== b\n+ Wait here\n  @ada: Two thread.\n",
            "1 3 4 new",
        ),
        // A label does not become prose.
        (
            "== a\nThe ferry is late.\n@ada: Two threads.\nRain falls on the quay.\n== b\nWait here\n",
            "1 2 3 new",
        ),
    ] {
        assert_eq!(origins(before, after), expected, "{after}");
    }
}

#[test]
fn letter_case_and_punctuation_are_small_edits() {
    for (before, after) in [
        ("STOP RIGHT THERE!", "Stop right there!"),
        ("Hm", "Hm..."),
        ("No", "“No?!”"),
        ("Oh . . . oh.", "OH, OH"),
        ("СТОЙ!", "Стой…"),
        ("え", "えっ…！？"),
        ("...", "…"),
    ] {
        let story = |line| format!("== a\nThe gate is shut.\n{line}\nNobody moves.\n");
        assert_eq!(origins(&story(before), &story(after)), "1 2 3", "{after}");
    }
    // They still choose among several.
    assert_eq!(origins("== a\nNo.\nNO!\n", "== a\nNO!!\n"), "2");
}

#[test]
fn equal_lines_go_by_their_neighbours() {
    let before = "== a\n+ Beg\n  @ada: No.\n+ Shout\n  @ada: No.\n== b\n@ada: No.\nShe leaves.\n";
    for (after, expected) in [
        (
            "== a\n+ Shout\n  @ada: No.\n+ Beg\n  @ada: No.\n== b\n@ada: No.\nShe leaves.\n",
            "3 4 1 2 5 6",
        ),
        ("== a\n+ Beg\n+ Shout\n  @ada: No.\n== b\n@ada: No.\nShe leaves.\n", "1 3 4 5 6"),
        (
            "== a\n@ada: No.\n+ Beg\n  @ada: No.\n+ Shout\n  @ada: No.\n== b\n@ada: No.\nShe leaves.\n",
            "new 1 2 3 4 5 6",
        ),
        (
            "== y\n@ada: No.\nShe leaves.\n== x\n+ Beg\n  @ada: No.\n+ Shout\n  @ada: No.\n",
            "5 6 1 2 3 4",
        ),
        (
            "== a\n+ Beg\n  @ada: No!\n+ Shout\n  @ada: No.\n== b\n@ada: No.\nShe leaves.\n",
            "1 2 3 4 5 6",
        ),
    ] {
        assert_eq!(origins(before, after), expected, "{after}");
    }
    assert_eq!(origins("== a\nKnock.\nKnock.\n", "== a\nKnock.\nKnock.\nKnock.\n"), "1 2 new");
}

#[test]
fn a_tie_is_reported_and_not_guessed() {
    let twice =
        "== a\nFirst.\n@ada: No.\n== b\nSecond one.\n@ada: No.\n== c\nA third.\nAnd the last.\n";
    let once = "== a\nFirst.\n== b\nSecond one.\n== c\nA third.\nAnd the last.\n@ada: No.\n";
    assert_eq!(origins(twice, once), "1 3 5 6 new tie");
    assert_eq!(origins(once, twice), "1 new 2 new 3 4 tie tie");
    assert_eq!(
        origins("== a\nTake the red key.\nTake the red kay.\n", "== a\nTake the red kuy.\n"),
        "new tie"
    );
    assert_eq!(
        origins("== a\nTake the red kuy.\n", "== a\nTake the red key.\nTake the red kay.\n"),
        "new new tie tie"
    );
}

#[test]
fn a_writer_settles_a_tie_in_the_line_file() {
    let mut story = Story::new("== a\nTake the red key.\nTake the red kay.\n");
    let old = story.id("Take the red kay.");
    story.translate(&[("Take the red kay.", "Prends la clé.")]);
    story.set(MAIN, "== a\nTake the red kuy.\n");
    story.update();
    story.replace(LINES, story.id("Take the red kuy.").as_str(), old.as_str());
    story.update();
    assert_eq!(story.id("Take the red kuy."), old);
    assert!(story.entry("kuy").ends_with("\nmsgstr \"Prends la clé.\"\n"));
}

#[test]
fn lines_that_are_all_alike_and_all_edited_keep_their_ids() {
    let lines = |word: &str, numbers: std::ops::Range<usize>| -> String {
        numbers
            .map(|n| format!("The {word} counts sheep number {} again.\n", 1000 + 37 * n))
            .collect()
    };
    let expected: Vec<_> = (4..=200).map(|n| n.to_string()).collect();
    assert_eq!(
        origins(
            &format!("== a\n{}", lines("guard", 0..200)),
            &format!("== a\n{}", lines("sentry", 3..200))
        ),
        expected.join(" ")
    );
}

#[test]
fn names_keep_their_ids_with_what_they_name() {
    let mut story =
        Story::new(&format!("{CAST}# Quay\nGulls wheel.\n== notice_board\nIt is bare.\n"));
    let ids = |story: &Story| story.lines().into_iter().map(|(_, id)| id).collect::<Vec<_>>();
    let before = ids(&story);
    for (old, new) in [("Old Ada", "The Widow"), ("Quay", "Fish Market"), ("notice_board", "wall")]
    {
        story.replace(MAIN, old, new);
    }
    assert_eq!(ids(&story), before);
}

const CHAPTER: &str = "== one\nHello.\nHello.\nThe door sticks.\n== two\nHello.\n";

fn with_chapter() -> Story {
    Story::of_files(&[
        (MAIN, "---\nimport: old/a.urd.md\n---\n== start\nHello.\n"),
        ("old/a.urd.md", CHAPTER),
    ])
}

#[test]
fn a_renamed_file_takes_its_rows_along() {
    let mut story = with_chapter();
    story.replace("old/a.urd.md", "The door sticks.\n", "");
    story.update();
    let (before, rows) = (story.lines(), story.text("old/a.urd.lines"));
    story.set("b.urd.md", &story.text("old/a.urd.md"));
    story.workspace.remove_file("old/a.urd.md");
    story.replace(MAIN, "old/a", "b");
    assert_eq!(story.lines(), before);
    assert_eq!(story.update(), ["b.urd.lines", "locale/fr.po", "-old/a.urd.lines"]);
    assert_eq!(story.text("b.urd.lines"), rows);
}

#[test]
fn a_section_moves_to_another_file() {
    let mut story = with_chapter();
    let before: HashSet<_> = story.lines().into_iter().collect();
    let last = story.ids("Hello.")[2];
    story.replace("old/a.urd.md", "== two\nHello.\n", "");
    story.replace(MAIN, "== start", "== two\nHello.\n== start");
    story.update();
    assert_eq!(story.lines().into_iter().collect::<HashSet<_>>(), before);
    assert!(
        story.text(LINES).contains(&format!("{last}\ttwo\t"))
            && !story.text("old/a.urd.lines").contains('~')
    );
}

#[test]
fn the_rows_of_a_file_that_is_deleted_or_not_imported_wait_for_it() {
    let mut story = with_chapter();
    let (before, rows) = (story.lines(), story.text("old/a.urd.lines"));
    story.replace(MAIN, "import: old/a.urd.md", "world: w");
    story.update();
    story.workspace.remove_file("old/a.urd.md");
    story.update();
    assert_eq!(story.text("old/a.urd.lines"), rows);
    story.set("c.urd.md", CHAPTER);
    story.replace(MAIN, "world: w", "import: c.urd.md");
    assert_eq!(story.lines(), before);
}

#[test]
fn a_copied_file_gets_ids_of_its_own() {
    let mut story = with_chapter();
    let before = story.lines();
    story.set("copy.urd.md", CHAPTER);
    story.set("copy.urd.lines", &story.text("old/a.urd.lines"));
    story.replace(MAIN, "---\n==", "import: copy.urd.md\n---\n==");
    story.update();
    let after = story.lines();
    // The copy is linked first.
    assert_eq!(after[4..], before);
    assert_eq!(after.iter().map(|(_, id)| id).collect::<HashSet<_>>().len(), before.len() + 4);
}

#[test]
fn an_id_comes_back_with_its_line_and_goes_to_no_other() {
    let mut story = Story::new("== a\nGood morning.\nThe end.\n");
    let id = story.id("Good morning.");
    for text in ["Good morning, all.\n", ""] {
        story.set(MAIN, &format!("== a\n{text}The end.\n"));
        story.update();
    }
    // The ID was made from this place and this text.
    story.set(MAIN, "== a\nGood morning.\nThe end.\n");
    assert_ne!(story.id("Good morning."), id);
    story.set(MAIN, "== a\nThe end.\nGood morning, all.\n");
    assert_eq!(story.id("Good morning, all."), id);
}

#[test]
fn what_a_merge_or_an_editor_does_to_a_line_file_changes_no_id() {
    let mut story = Story::new("== a\nFirst line.\nSecond \\ line.\n");
    let old_row = story.text(LINES).lines().nth(3).unwrap().to_owned();
    story.replace(MAIN, "First line.", "First lines.");
    story.update();
    let (before, clean) = (story.lines(), story.text(LINES));
    for variant in [
        clean.repeat(2),
        format!("{clean}{old_row}\n"),
        format!("<<<<<<< ours\n{clean}=======\n{old_row}\n>>>>>>> theirs\n"),
    ] {
        story.set(LINES, &variant);
        assert_eq!((story.lines(), story.ties()), (before.clone(), 0), "{variant}");
        story.update();
        assert_eq!(story.text(LINES), clean);
    }
    for variant in [
        clean.replace('\n', " \r\n\r\n"),
        format!("\u{feff}{}", clean.trim_end()),
        clean.replace('\n', "\r"),
    ] {
        story.set(LINES, &variant);
        assert_eq!((story.lines(), story.update()), (before.clone(), Vec::new()), "{variant}");
    }
    story.set(LINES, &clean.replace('\t', "    "));
    assert_eq!(story.lines(), before);
}

#[test]
fn a_broken_line_file_stops_what_has_ids() {
    let mut story = Story::new("== a\nHello.\n");
    let mut problems = String::new();
    for text in [
        "Hello\n",
        "urd-lines 3\n",
        "urd-lines 1\nabc a - Hello.\n",
        "urd-lines 1\nb123456789 a\n",
        "urd-lines 1\nb123456789 a ? Hello.\n",
    ] {
        story.set(LINES, text);
        problems += &story.problems();
        assert!(story.source_world().json(urd_compiler::Schema::Full).is_none());
        assert!(story.source_world().json(urd_compiler::Schema::V1).is_some());
    }
    expect![[r#"
        URD701 main.urd.lines:1 A line file starts with 'urd-lines 1'.
        URD701 main.urd.lines:1 This file has version '3', and this Urd reads '1' and '2'.
        URD701 main.urd.lines:2 This row starts with no ID, which is ten small letters and digits.
        URD701 main.urd.lines:2 This row lacks one of its ID, owner, speaker and text.
        URD701 main.urd.lines:2 The third part of this row is no speaker.
    "#]]
    .assert_eq(&problems);
}
