//! A rename reaches the names that translations show in braces.

use crate::fixture::{FRENCH, MAIN, Story};

const STORY: &str = "---
types:
  Folk:
    coins: int = 3
    mood: enum(wary, warm) = wary
entities:
  @ada: Folk
variables:
  late: true
---
== bar
{@ada}
You are late.
She has {@ada.coins} coins.
+ Wait -> bar
";

/// Renames the name that `at` starts with, and gives the translations of the three lines.
#[track_caller]
fn translations_after(at: &str, new: &str) -> Vec<String> {
    let mut story = Story::of_files(&[(MAIN, STORY), ("urd.toml", "languages = ['fr']\n")]);
    story.translate(&[
        ("{@ada}", "{@ada} !"),
        ("You are late.", "{? late: Tard | Tôt}, ada. {bar.visits}"),
        ("She has {@ada.coins} coins.", "{@ada.coins} {@ada.mood is wary: sous | warm: écus}."),
    ]);
    story.set(FRENCH, &story.text(FRENCH).replace('\n', "\r\n"));
    // An entity without a `name` is shown by what it is declared as, so that line is really another afterwards.
    let mut ids_before = story.lines();
    ids_before.retain(|(text, _)| text != "Ada");

    let offset = story.text(MAIN).find(at).unwrap();
    let edits = story.source_world().document(MAIN).unwrap().rename(offset, new).unwrap();
    story.workspace.apply(&edits).unwrap();

    let (texts, ids): (Vec<_>, Vec<_>) = story.lines().into_iter().unzip();
    assert!(ids_before.iter().all(|(_, id)| ids.contains(id)));
    assert!(!story.text(FRENCH).replace("\r\n", "").contains('\n'));
    let translated = texts.iter().flat_map(|text| story.in_french(text));
    translated.filter(|line| !line.starts_with("Missing")).collect()
}

#[test]
fn an_entity_is_renamed_in_each_translation_which_stays_done() {
    assert_eq!(
        translations_after("ada: Folk", "evangeline"),
        [
            "Done: {@evangeline} !",
            "Done: {? late: Tard | Tôt}, ada. {bar.visits}",
            "Done: {@evangeline.coins} {@evangeline.mood is wary: sous | warm: écus}.",
        ]
    );
}

#[test]
fn so_is_a_name_that_only_a_translation_shows() {
    assert_eq!(
        translations_after("late: true", "tardy")[1],
        "Done: {? tardy: Tard | Tôt}, ada. {bar.visits}"
    );
    assert_eq!(
        translations_after("bar\n", "inn")[1],
        "Done: {? late: Tard | Tôt}, ada. {inn.visits}"
    );
    assert_eq!(
        translations_after("warm)", "kind")[2],
        "Done: {@ada.coins} {@ada.mood is wary: sous | kind: écus}."
    );
}

#[test]
fn a_rename_is_refused_if_an_editor_would_damage_the_translation() {
    let mut story = Story::of_files(&[(MAIN, STORY), ("urd.toml", "languages = ['fr']\n")]);
    story.replace(FRENCH, "charset=UTF-8", "charset=ISO-8859-1");
    let rename = |at: &str| {
        story.source_world().document(MAIN).unwrap().rename(STORY.find(at).unwrap(), "other")
    };
    assert!(
        rename("ada: Folk").unwrap_err().to_string().starts_with("locale/fr.po shows this name")
    );
    assert!(rename("late: true").is_ok());
}
