//! A line is translated whole, so a translation can follow the grammar of its own language.

use expect_test::expect;
use urd_runtime::{Event, Game, Value, World};

use crate::{
    fixture::{MAIN, Story},
    playing::load,
};

const FRONT: &str = "---
types:
  Folk:
    gender: enum(he, she)
entities:
  @ada: Folk { gender: she }
variables:
  coins: 0
  weight: 0.5
cues:
  pause:
  journal:
    entry: text
---
== stall
+ Ask
";

const COINS: &str = "{coins is 0: No coins | one: A coin | other: {coins} coins}.";

/// A story in which the choice `Ask` plays `lines`, with translations of some of them.
fn story(language: &'static str, lines: &[&str], translations: &[(&str, &str)]) -> Story {
    let source = format!("{FRONT}  {}\n", lines.join("\n  "));
    let mut story = Story::in_language(language, &[(MAIN, &source)]);
    story.translate(translations);
    story.translate_all();
    story
}

fn texts(game: &Game) -> String {
    let mut texts = Vec::new();
    for event in game.events() {
        if let Event::Text { text } = event {
            texts.push(text);
        }
    }
    texts.join(" / ")
}

/// What `Ask` shows for each of these values of a variable.
fn for_each_value(world: &World, variable: &str, values: &[Value]) -> String {
    let mut shown = Vec::new();
    for value in values {
        let mut game = Game::new(world, 1).unwrap();
        game.set(variable, value.clone()).unwrap();
        game.pick("main/stall/ask").unwrap();
        shown.push(texts(&game));
    }
    shown.join(" ")
}

#[track_caller]
fn coins_in(language: &'static str, translation: &str, counts: &[i64]) -> String {
    let story = story(language, &[COINS], &[(COINS, translation)]);
    assert_eq!(story.problems(), "");
    let counts: Vec<_> = counts.iter().map(|&count| Value::Integer(count)).collect();
    for_each_value(&load(story.translated_world()), "coins", &counts)
}

#[test]
fn russian_adds_few_and_many() {
    let russian = "{coins} {coins is one: монета | few: монеты | many: монет | other: монеты}.";
    assert_eq!(
        coins_in("ru", russian, &[0, 1, 2, 5, 11, 12, 21, 22, 111, -1]),
        "0 монет. 1 монета. 2 монеты. 5 монет. 11 монет. 12 монет. 21 монета. 22 монеты. 111 монет. -1 монета."
    );
}

#[test]
fn arabic_has_all_six_categories() {
    let arabic =
        "{coins is zero: صفر | one: واحد | two: اثنان | few: قليل | many: كثير | other: آخر}";
    let shown = coins_in("ar", arabic, &[0, 1, 2, 3, 10, 11, 99, 100, 102, 103]);
    assert_eq!(
        shown.split(' ').collect::<Vec<_>>(),
        ["صفر", "واحد", "اثنان", "قليل", "قليل", "كثير", "كثير", "آخر", "آخر", "قليل"]
    );
}

#[test]
fn french_counts_zero_as_one_and_has_a_category_for_millions() {
    let french = "{coins} {coins is one: sou | many: de sous | other: sous}.";
    assert_eq!(
        coins_in("fr", french, &[0, 1, 2, 1_000_000]),
        "0 sou. 1 sou. 2 sous. 1000000 de sous."
    );
}

#[test]
fn japanese_may_drop_the_span() {
    assert_eq!(coins_in("ja", "{coins}枚。", &[0, 1, 2]), "0枚。 1枚。 2枚。");
    assert_eq!(coins_in("ja", "{coins is 0: なし | other: {coins}枚}。", &[0, 1]), "なし。 1枚。");
}

#[test]
fn a_region_has_the_rules_of_its_language_unless_it_has_its_own() {
    let portuguese = "{coins is one: um | other: outro}";
    assert_eq!(coins_in("pt-BR", portuguese, &[0, 1, 2]), "um um outro");
    assert_eq!(coins_in("pt_PT", portuguese, &[0, 1, 2]), "outro um outro");
}

#[test]
fn a_fraction_has_the_category_of_its_language() {
    let line = "{weight is one: one | other: other}";
    let story = story("fr", &[line], &[(line, "{weight is one: un | other: autre}")]);
    let weights = [0.5, 1.0, 1.5, 2.0].map(Value::Number);
    let shown = |world| for_each_value(&load(world), "weight", &weights);
    assert_eq!(shown(story.source_world()), "other one other other");
    assert_eq!(shown(story.translated_world()), "un un un autre");
}

#[test]
fn a_line_without_a_translation_keeps_the_rules_of_the_source() {
    let line = "{coins is one: one | other: other}";
    let story = Story::in_language("ru", &[(MAIN, &format!("{FRONT}  {line}\n"))]);
    let counts = [1, 21].map(Value::Integer);
    assert_eq!(for_each_value(&load(story.translated_world()), "coins", &counts), "one other");
}

#[test]
fn french_asks_for_a_gender_that_the_source_does_not() {
    let french = "Elle est {@ada.gender is he: prêt | she: prête}.";
    let story = story("fr", &["Ready."], &[("Ready.", french)]);
    assert_eq!(story.problems(), "");
    let world = load(story.translated_world());
    assert_eq!(for_each_value(&world, "coins", &[Value::Integer(0)]), "Elle est prête.");
}

#[test]
fn the_po_file_has_the_categories_and_the_notes() {
    let story = story("ru", &["/// She counts them aloud.", COINS], &[]);
    expect![[r##"
        #. Speaker: narrator
        #. Writer's note: She counts them aloud.
        #. Answers: Ask
        #. Plurals: one (1, 21, 31, 41); few (2, 3, 4, 22); many (0, 5, 6, 7); other (0.5, 1.5, 2.5, 0.1)
        #: main.urd.md
        msgctxt "ID"
        msgid "{coins is 0: No coins | one: A coin | other: {coins} coins}."
        msgstr "«{coins is 0: No coins | one: A coin | other: {coins} coins}.»"
    "##]].assert_eq(&story.entry("No coins"));
}

#[test]
fn a_translation_that_does_not_fit_is_named() {
    let mut problems = String::new();
    for (line, translation) in [
        (COINS, "{coins is one: монета | other: монеты}"),
        (COINS, "{coins is one: монета | few: монеты | many: монет}"),
        (COINS, "{coyns is other: монет}"),
        ("{cycle: a | b}", "{cycle: а | б | в}"),
        ("{cycle: a | b}", "{shuffle: а | б}"),
        ("{cycle: a | b}", "а"),
        ("{cycle: a | b} {random(1, 6)}", "{random(1, 6)} {cycle: а | б}"),
        ("Wait{> pause} for it.", "Жди."),
    ] {
        problems += &format!(
            "{translation}\n  {}",
            story("ru", &[line], &[(line, translation)]).problems()
        );
    }
    expect![[r#"
        {coins is one: монета | other: монеты}
          URD445 locale/ru.po:42 In the language 'ru', this span lacks a part for 'many' (as for 0) and 'few' (as for 2). 'other' is shown instead.
        {coins is one: монета | few: монеты | many: монет}
          URD706 locale/ru.po:42 This translation has {coins is one: монета | few: монеты | many: монет}, which is wrong, so the source is shown.
        {coyns is other: монет}
          URD706 locale/ru.po:42 This translation has {coyns is other: монет}, which is wrong, so the source is shown.
        {cycle: а | б | в}
          URD706 locale/ru.po:41 This translation has other variants or 'random's than its line, or has them in another order, so the source is shown.
        {shuffle: а | б}
          URD706 locale/ru.po:41 This translation has other variants or 'random's than its line, or has them in another order, so the source is shown.
        а
          URD706 locale/ru.po:41 This translation has other variants or 'random's than its line, or has them in another order, so the source is shown.
        {random(1, 6)} {cycle: а | б}
          URD706 locale/ru.po:42 This translation has other variants or 'random's than its line, or has them in another order, so the source is shown.
        Жди.
          URD706 locale/ru.po:41 This translation has other cues than its line, so the source is shown.
        "#]].assert_eq(&problems);
}

#[test]
fn a_translator_moves_a_cue_in_the_middle_and_never_sees_those_at_the_ends() {
    let story = story(
        "fr",
        &["{> pause}Wait{> pause} for it. {> pause}"],
        &[("Wait{> pause} for it.", "Ça va{> pause} venir.")],
    );
    assert_eq!(story.problems(), "");
    let mut game = Game::new(&load(story.translated_world()), 1).unwrap();
    game.pick("main/stall/ask").unwrap();
    assert_eq!(texts(&game), "Ça va venir.");
    let beat = serde_json::to_value(game.beats().next().unwrap()).unwrap();
    let places: Vec<_> = beat["cues"].as_array().unwrap().iter().map(|cue| &cue["at"]).collect();
    assert_eq!(places, [0, 5, 12]);
}

#[test]
fn the_text_of_a_cue_has_an_id_and_is_translated() {
    let story =
        story("fr", &["> journal \"You met {@ada}.\""], &[("You met {@ada}.", "{@ada} est là.")]);
    let mut game = Game::new(&load(story.translated_world()), 1).unwrap();
    game.pick("main/stall/ask").unwrap();
    let beat = serde_json::to_value(game.beats().next().unwrap()).unwrap();
    assert_eq!(beat["with"]["entry"], "«Ada» est là.");
    assert_eq!(beat["line"], story.id("You met {@ada}.").as_str());
}

#[test]
fn a_translation_says_whether_a_space_stands_at_a_join() {
    let story =
        story("ja", &["We ran <>", "home."], &[("We ran <>", "走って<>"), ("home.", "帰った。")]);
    let world = load(story.translated_world());
    assert_eq!(for_each_value(&world, "coins", &[Value::Integer(0)]), "走って帰った。");
}

#[test]
fn a_translation_that_leaves_the_join_out_is_still_joined() {
    let story = story(
        "fr",
        &["We ran <>", "home."],
        &[("We ran <>", "On a couru"), ("home.", "chez nous.")],
    );
    let world = load(story.translated_world());
    assert_eq!(for_each_value(&world, "coins", &[Value::Integer(0)]), "On a couru chez nous.");
}

#[test]
fn a_variant_goes_on_from_where_it_was_in_the_other_language() {
    let line = "{in order: first | second | third}";
    let story = story("fr", &[line], &[(line, "{in order: un | deux | trois}")]);
    let mut english = Game::new(&load(story.source_world()), 1).unwrap();
    english.pick("main/stall/ask").unwrap();
    let (mut french, misfits) =
        Game::load(&load(story.translated_world()), &english.save()).unwrap();
    assert_eq!(misfits, []);
    french.pick("main/stall/ask").unwrap();
    assert_eq!(texts(&french), "deux");
}
