//! PO files as they come back from translators and from their programs.

use expect_test::expect;

use crate::fixture::{CAST, FRENCH, MAIN, Story};

/// Breaks each long `#.` line between its words, as polib does.
fn wrap_notes(text: &str, width: usize) -> String {
    let mut wrapped = String::new();
    for line in text.lines() {
        let mut rest = line.to_owned();
        while rest.starts_with("#. ") && rest.len() > width {
            let at = rest[..=width].rfind(' ').unwrap();
            wrapped += &format!("{}\n", &rest[..at]);
            rest = format!("#.{}", &rest[at..]);
        }
        wrapped += &format!("{rest}\n");
    }
    wrapped
}

const LONG_LABEL: &str = "Ask her whether the last ferry of the evening has ever been on time, and If: not, why it has not";

#[test]
fn a_wrapped_note_is_the_same_note() {
    for width in [78, 40, 74] {
        let mut story = Story::new(&format!("== a\n+ {LONG_LABEL}\n  Never.\n"));
        story.translate_all();
        story.set(FRENCH, &wrap_notes(&story.text(FRENCH), width));
        assert_eq!(story.update(), [""; 0]);
    }
}

#[test]
fn the_rest_of_a_wrapped_note_goes_with_its_start() {
    let mut story = Story::new(&format!("== a\n+ {LONG_LABEL}\n  Never.\n"));
    story.translate_all();
    story.replace(FRENCH, "why it has not\n#:", "why it has not\n#. Keep it curt.\n#:");
    story.set(FRENCH, &wrap_notes(&story.text(FRENCH), 78));
    story.replace(MAIN, LONG_LABEL, "Ask");
    story.update();
    expect![[r#"
        #. Speaker: narrator
        #. Answers: Ask
        #. Keep it curt.
        #: main.urd.md
        msgctxt "ID"
        msgid "Never."
        msgstr "«Never.»"
    "#]]
    .assert_eq(&story.entry("Never"));
}

#[test]
fn rests_that_have_piled_up_below_a_note_are_dropped() {
    let mut story = Story::new(&format!("== a\n+ {LONG_LABEL}\n  Never.\n"));
    let clean = story.text(FRENCH);
    story.replace(FRENCH, "has not\n#:", "has not\n#. why it has not\n#. why it has not\n#:");
    story.update();
    assert_eq!(story.text(FRENCH), clean);
}

#[test]
fn no_note_ends_in_a_backslash_or_a_control_character() {
    let mut story = Story::new("== a\n+ Open C:\\\n  Done.\n+ Ring\u{7}\n  Heard.\n");
    assert!(story.entry("Done.").contains("#. Answers: Open C:[backslash]\n"));
    assert!(story.entry("Heard.").contains("#. Answers: Ring\n"));
    assert_eq!(story.update(), [""; 0]);
}

#[test]
fn a_file_name_is_the_same_however_gettext_spells_it() {
    let name = "the end of the road.urd.md";
    let mut story =
        Story::of_files(&[(MAIN, &format!("---\nimport: {name}\n---\n")), (name, "== a\nDust.\n")]);
    let clean = story.text(FRENCH);
    for spelling in [
        "the end of road.urd.md",
        "the end\n#: of road.urd.md",
        "\u{2068}the end of the road.urd.md\u{2069}",
    ] {
        story.set(FRENCH, &clean.replace(name, spelling));
        assert_eq!(story.update(), [""; 0], "{spelling}");
    }
}

#[test]
fn an_obsolete_entry_with_plural_forms_is_kept() {
    let mut story = Story::new("== a\nTea.\n");
    story.translate_all();
    let plural = "#~ msgid \"a cup\"\n#~ msgid_plural \"cups\"\n#~ msgstr[0] \"une tasse\"\n#~ msgstr[1] \"tasses\"\n";
    story.set(FRENCH, &format!("{}\n{plural}", story.text(FRENCH)));
    assert_eq!((story.problems(), story.update()), (String::new(), Vec::new()));

    // A file in another charset is written anew, entry by entry.
    story.replace(FRENCH, "UTF-8", "ISO-8859-1");
    story.replace(MAIN, "Tea.", "Tea.\nMilk.");
    story.update();
    assert!(story.text(FRENCH).contains(plural));
}

#[test]
fn entries_that_have_lost_their_ids_are_found_by_their_texts() {
    let mut story = Story::new("== a\n+ Tea?\n  Yes.\n+ No tea?\n  Yes.\n+ Wine?\n  Yes.\n");
    story.set(
        FRENCH,
        "# Polite.\nmsgid \"Yes.\"\nmsgstr \"Oui.\"\n\n\
         msgctxt \"main.urd.md\"\nmsgid \"Yes.\"\nmsgstr \"Si.\"\n\n\
         msgid \"Beer?\"\nmsgstr \"Une bière ?\"\n",
    );
    let found = ["Stale: Oui.", "Stale: Si.", "Stale: Si."];
    assert_eq!(story.in_french("Yes."), found);
    expect!["URD707 locale/fr.po:3 This entry and 2 more have lost their IDs, which were their 'msgctxt'. Matched to a line by text, and so stale: 2. Kept but not used, since no untranslated line has the text: 1."].assert_eq(story.problems().lines().next().unwrap());

    story.update();
    assert_eq!(
        (story.in_french("Yes."), story.update()),
        (found.map(String::from).into(), Vec::new())
    );
    assert!(!story.problems().contains("URD707"));
    expect![[r##"
        # Polite.
        #. Speaker: narrator
        #. Answers: Tea?
        #. To check: this had lost its ID, and was found by its text
        #: main.urd.md
        #, fuzzy
        #| msgctxt "ID"
        #| msgid "Yes."
        msgctxt "ID"
        msgid "Yes."
        msgstr "Oui."
    "##]]
    .assert_eq(&story.entry("Oui."));
    assert_eq!(story.text(FRENCH).matches("#~ msgstr").count(), 1);
}

#[test]
fn two_entries_that_a_merge_has_left_with_one_id_each_find_their_line() {
    for (first, second, expected) in
        [("Oui.", "Si.", ["Done: Oui.", "Done: Si."]), ("", "Si.", ["Missing: Yes.", "Done: Si."])]
    {
        let mut story = Story::new("== a\n+ Tea?\n  Yes.\n+ No tea?\n");
        story.translate(&[("Yes.", first)]);
        let id = story.id("Yes.");
        let twin = format!("\nmsgctxt \"{id}\"\nmsgid \"Yes.\"\nmsgstr \"{second}\"\n");
        story.set(FRENCH, &(story.text(FRENCH) + &twin));
        story.replace(MAIN, "No tea?\n", "No tea?\n  Yes.\n");
        assert_eq!(story.in_french("Yes."), expected);
        story.update();
        assert_eq!(story.in_french("Yes."), expected);
        assert_eq!(story.update(), [""; 0]);
        assert!(!story.text(FRENCH).contains("Another translation"));
    }
}

#[test]
fn a_guess_that_msgmerge_has_borrowed_is_not_shown() {
    const NEW: &str = "Never open the south gate.";
    for names_its_source in [true, false] {
        let mut story = Story::new("== a\nOpen the north gate.\n");
        story.translate(&[("Open the north gate.", "Ouvre la porte nord.")]);
        let lender = story.id("Open the north gate.").to_string();
        story.replace(MAIN, "gate.\n", &format!("gate.\n{NEW}\n"));
        story.update();
        story.edit_entries(|entry| {
            if entry.source == NEW {
                entry.translation = "Ouvre la porte nord.".into();
                entry.flags.push("fuzzy");
                if names_its_source {
                    entry.previous_context = Some(lender.clone().into());
                    entry.previous_source = Some("Open the north gate.".into());
                }
            }
        });
        assert_eq!(story.in_french(NEW), [format!("Missing: {NEW}")]);
        assert_eq!(story.update_keeping(&[story.id(NEW)]), [""; 0]);

        story.replace(MAIN, "south gate.", "south gate!");
        story.update();
        assert_eq!(
            story.in_french("Never open the south gate!"),
            ["Missing: Never open the south gate!"]
        );

        story.replace(FRENCH, "#, fuzzy\n", "");
        assert_eq!(story.in_french("Never open the south gate!"), ["Done: Ouvre la porte nord."]);
    }
}

/// The message for a translation, or nothing if it can be shown.
fn complaint(source: &str, translation: &str) -> Option<String> {
    let mut story = Story::new(&format!("{CAST}== a\n{source}\n"));
    story.translate(&[(source, translation)]);
    let problems = story.problems();
    let message = problems.lines().find(|line| line.starts_with("URD706"))?;
    Some(message.split_once("has ")?.1.split_once(", which")?.0.to_owned())
}

#[test]
fn a_mistyped_value_makes_a_translation_unusable() {
    for mistyped in [
        "{@ada. coins}",
        "{ada.coins}",
        "{Ada.Coins}",
        "｛@ada.coins｝",
        "{＠ada.coins}",
        "{@ada.coins｝",
        "{{@ada.coins}}",
        "{@ada.coins",
        "@ada.coins",
        "{ada}",
    ] {
        let found = complaint("{@ada} has {@ada.coins}.", &format!("{{@ada}} a {mistyped} sous."));
        assert_eq!(found.as_deref(), Some(mistyped));
    }
    assert_eq!(
        complaint("She has {@ada.coins}.", "Elle a [@ada.coins].").as_deref(),
        Some("@ada.coins")
    );
    assert_eq!(
        complaint("She has three.", "Elle a { @ada coins }.").as_deref(),
        Some("{ @ada coins }")
    );
}

#[test]
fn other_braces_in_a_translation_are_text() {
    for (source, translation) in [
        ("{@ada} has {@ada.coins}.", "{b}{@ada.coins}{/b} {漢字|かんじ}"),
        ("{@ada} has {@ada.coins}.", "Elle en a \\{@ada.coins}."),
        ("Type {a.b} here.", "Tape {a.b} ici."),
        ("Write to @ada, {@ada}.", "Écris à @ada, {@ada}."),
    ] {
        assert_eq!(complaint(source, translation), None, "{translation}");
    }
}

#[test]
fn a_header_that_names_another_language_gets_a_warning() {
    let mut story = Story::new("== a\nTea.\n");
    story.translate_all();
    let clean = story.text(FRENCH);
    for same in ["fr_CA", "FR", "fr-FR", ""] {
        story.set(FRENCH, &clean.replace("Language: fr", &format!("Language: {same}")));
        assert_eq!(story.problems(), "");
    }
    story.set(FRENCH, &clean.replace("Language: fr", "Language: de"));
    expect![[r#"
        URD708 locale/fr.po:7 This file is named for the language 'fr', but its header says 'de'.
    "#]]
    .assert_eq(&story.problems());
}
