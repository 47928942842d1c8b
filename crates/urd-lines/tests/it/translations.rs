//! What becomes of an entry when its line changes.

use expect_test::expect;

use crate::fixture::{CAST, FRENCH, MAIN, Story};

fn translated() -> Story {
    let mut story = Story::new(&format!("{CAST}== a\n@ada: Two threads.\nThe loom stops.\n"));
    story.translate(&[("Two threads.", "Deux fils.")]);
    story.translate_all();
    story.edit_entries(|entry| {
        if entry.translation == "Deux fils." {
            entry.comments.push("# Not sons.".into());
            entry.notes.push("Asked the writer.".into());
            entry.flags.push("no-wrap");
        }
    });
    assert_eq!((story.update(), story.problems()), (Vec::new(), String::new()));
    story
}

#[test]
fn comments_tell_where_a_line_stands() {
    let story = Story::new(&format!(
        "{CAST}== a
+ Buy \\-> sell
  ? if @ada.coins > 2 and @bo.coins < 9
    @ada (dryly): Rich.
  ? else if @ada.coins == 1 or @bo.coins == 1
    @ada shrugs.
  ? else
    ? one of:
      Poor.
      Broke.
"
    ));
    expect![[r##"
        #. Speaker: @ada (Old Ada)
        #. Manner: dryly
        #. Answers: Buy -> sell
        #. If: @ada.coins > 2 and @bo.coins < 9
        #: main.urd.md
        msgctxt "ID"
        msgid "Rich."
        msgstr ""

        #. Speaker: narrator, after the name of @ada (Old Ada)
        #. Answers: Buy -> sell
        #. Unless: @ada.coins > 2 and @bo.coins < 9
        #. If: @ada.coins == 1 or @bo.coins == 1
        #: main.urd.md
        msgctxt "ID"
        msgid "shrugs."
        msgstr ""

        #. Speaker: narrator
        #. Answers: Buy -> sell
        #. Unless: @ada.coins > 2 and @bo.coins < 9
        #. Unless: @ada.coins == 1 or @bo.coins == 1
        #. If: it is drawn from several at random
        #: main.urd.md
        msgctxt "ID"
        msgid "Poor."
        msgstr ""
    "##]]
    .assert_eq(&["Rich.", "shrugs.", "Poor."].map(|text| story.entry(text)).join("\n"));
}

#[test]
fn an_edit_makes_it_fuzzy_and_keeps_what_was_translated() {
    let mut story = translated();
    let done = story.text(FRENCH);
    for text in ["Three", "Thirty"] {
        story.set(MAIN, &format!("{CAST}== a\n@ada: {text} threads.\nThe loom stops.\n"));
        let before_the_command = story.problems();
        story.update();
        assert_eq!(story.problems(), before_the_command);
    }
    expect![[r##"
        # Not sons.
        #. Speaker: @ada (Old Ada)
        #. Asked the writer.
        #: main.urd.md
        #, fuzzy, no-wrap
        #| msgctxt "ID"
        #| msgid "Two threads."
        msgctxt "ID"
        msgid "Thirty threads."
        msgstr "Deux fils."
        URD704 main.urd.md:11 1 line has a stale translation in locale/fr.po, which is used all the same. The first is 'Thirty threads.'.
    "##]].assert_eq(&(story.entry("Deux") + &story.problems()));

    story.replace(MAIN, "Thirty", "Two");
    story.update();
    assert_eq!(story.text(FRENCH), done);
}

#[test]
fn another_speaker_makes_it_fuzzy_and_a_renamed_one_does_not() {
    let mut story = translated();
    story.replace(MAIN, "@ada: Two", "@bo: Two");
    assert!(story.problems().starts_with("URD704"));
    story.update();
    expect![[r##"
        # Not sons.
        #. Speaker: @bo (Bo)
        #. Speaker when translated: @ada (Old Ada)
        #. Asked the writer.
        #: main.urd.md
        #, fuzzy, no-wrap
        #| msgctxt "ID"
        #| msgid "Two threads."
        msgctxt "ID"
        msgid "Two threads."
        msgstr "Deux fils."
    "##]]
    .assert_eq(&story.entry("Deux"));

    story.replace(MAIN, "@bo: Two", "@ida: Two");
    story.replace(MAIN, "@ada:", "@ida:");
    story.update();
    assert_eq!(story.problems(), "");
}

#[test]
fn keep_says_that_an_edit_changed_no_meaning() {
    for runs_before in [0, 1] {
        let mut story = translated();
        story.replace(MAIN, "@ada: Two threads.", "@bo: Two threads!");
        for _ in 0..runs_before {
            story.update();
        }
        story.update_keeping(&[story.id("Two threads!")]);
        assert_eq!((story.problems(), story.update()), (String::new(), Vec::new()));
        assert!(story.entry("Deux").contains("#, no-wrap\nmsgctxt"));
    }
}

#[test]
fn a_translators_own_doubt_outlasts_edits_and_keep() {
    let mut story = translated();
    story.replace(FRENCH, "no-wrap", "fuzzy");
    let doubted = story.text(FRENCH);
    story.replace(MAIN, "threads.", "threads!");
    story.update();
    story.replace(MAIN, "threads!", "threads.");
    story.update_keeping(&[story.id("Two threads.")]);
    assert_eq!(story.text(FRENCH), doubted);
    assert!(story.problems().starts_with("URD704"));
}

#[test]
fn a_line_that_is_gone_comes_back_whole() {
    let mut story = translated();
    story.replace(MAIN, "Two threads", "Ten threads");
    story.update();
    let before = story.text(FRENCH);
    story.replace(MAIN, "@ada: Ten threads.\n", "");
    story.update();
    expect![[r##"
        # Not sons.
        #. Speaker: @ada (Old Ada)
        #. Asked the writer.
        #: main.urd.md
        #, fuzzy, no-wrap
        #~| msgctxt "ID"
        #~| msgid "Two threads."
        #~ msgctxt "ID"
        #~ msgid "Ten threads."
        #~ msgstr "Deux fils."
    "##]]
    .assert_eq(&story.entry("Deux"));

    story.replace(MAIN, "The loom", "@ada: Ten threads.\nThe loom");
    assert!(
        story
            .translated_world()
            .json(urd_compiler::Schema::V1)
            .unwrap()
            .to_string()
            .contains("Deux fils.")
    );
    story.update();
    assert_eq!(story.text(FRENCH), before);
}

#[test]
fn entries_that_are_there_twice_or_are_not_ours_lose_no_words() {
    let mut story = translated();
    let twin = format!(
        "# Or so.\nmsgctxt \"{}\"\nmsgid \"Two\"\nmsgstr \"Deux brins.\"\n",
        story.id("Two threads.")
    );
    story.set(
        FRENCH,
        &format!(
            "{}\n{twin}\nmsgid \"Quit\"\nmsgstr \"Quitter\"\n# To do: all.\n",
            story.text(FRENCH)
        ),
    );
    story.update();
    expect![[r##"
        # Not sons.
        # Or so.
        # Another translation: Deux brins.
        #. Speaker: @ada (Old Ada)
        #. Asked the writer.
        #: main.urd.md
        #, no-wrap
        msgctxt "ID"
        msgid "Two threads."
        msgstr "Deux fils."
    "##]]
    .assert_eq(&story.entry("Deux"));
    assert!(
        story.text(FRENCH).ends_with("\n#~ msgid \"Quit\"\n#~ msgstr \"Quitter\"\n# To do: all.\n")
    );
    assert_eq!(story.update(), [""; 0]);
}

#[test]
fn what_is_stale_missing_or_unusable_gets_its_warnings() {
    let lines = "One {@ada.coins}.\nTwo {@ada}.\nThree.\nFour.\nFive.\nSix.\nSeven.\nEight.\n";
    let mut story = Story::new(&format!("{CAST}== a\n{lines}"));
    story.translate(&[
        ("One {@ada.coins}.", "Un {@cy.coins}."),
        ("Two {@ada}.", "Deux {@Ada }."),
        ("Seven.", "#-#-#-#-#  a.po  #-#-#-#-#\nSept."),
    ]);
    story.translate_all();
    story.translate(&[("Three.", ""), ("Four.", "")]);
    story.edit_entries(|entry| entry.flags.extend((entry.source == "Seven.").then_some("fuzzy")));
    story.replace(MAIN, "Five.\nSix.", "Five!\nSix!");
    expect![[r#"
        URD706 locale/fr.po:41 This translation has {@cy.coins}, which is no value of its line, so the source is shown.
        URD706 locale/fr.po:47 This translation has {@Ada }, which is no value of its line, so the source is shown.
        URD706 locale/fr.po:78 This translation holds two versions that msgcat has joined, so the source is shown.
        URD704 main.urd.md:15 2 lines have a stale translation in locale/fr.po, which is used all the same. The first is 'Five!'.
        URD705 main.urd.md:13 2 lines have no translation in locale/fr.po, so the source is shown. The first is 'Three.'.
    "#]].assert_eq(&story.problems());
    let output = story.translated_world().json(urd_compiler::Schema::V1).unwrap().to_string();
    assert!(output.contains(r"One {@ada.coins}.\n\nTwo {@ada}.\n\nThree.\n\nFour.\n\n«Five.»\n\n«Six.»\n\nSeven.\n\n«Eight.»"), "{output}");
}
