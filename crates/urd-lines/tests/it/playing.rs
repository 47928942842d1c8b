//! A world with IDs, and in another language.

use expect_test::expect;
use serde_json::Value;
use urd_compiler::Schema;
use urd_runtime::{Event, Game, World};

use crate::fixture::{MAIN, Story};

const SOURCE: &str = "---
start: Quay
entry: day
types:
  Folk:
    name: string = Stranger
    coins: int = 3
entities:
  @ada: Folk
  @old_bo: Folk { name: \"\" }
---
# Quay
{@player} has {@ada.coins} for {@ada}, \\{@none}.
-> ferry: Quay
  ? @ada.name == Ada
  ! Not yet.
== chat
@ada (softly): Hello.
* Ask her name
  > @ada.name = Ada
  @ada smiles at {@old_bo}.
  @ada: I am {@ada.name}, with {@ada.coins}.
+ Pay
  ? @ada.coins > 9
  ! Too poor.
+ Wait
== old_board
Notices.
## Day
### Dawn
";

const PICKS: [&str; 6] = [
    "exit:ferry",
    "talk:main/chat",
    "main/chat/pay",
    "main/chat/ask-her-name",
    "leave",
    "exit:ferry",
];

pub(crate) fn load(world: urd_compiler::World<'_>) -> World {
    let json = world.json(Schema::Full).unwrap().to_string();
    let schema = serde_json::from_str(include_str!("../../../../docs/full.schema.json")).unwrap();
    jsonschema::validate(&schema, &serde_json::from_str(&json).unwrap()).unwrap();
    World::from_json(&json).unwrap()
}

fn turns(world: &World) -> Vec<Game> {
    let mut turns = vec![Game::new(world, 1).unwrap()];
    for id in PICKS {
        let mut game = turns.last().unwrap().clone();
        game.pick(id).unwrap();
        turns.push(game);
    }
    turns
}

fn shown(game: &Game, event: &Event<'_>) -> Option<String> {
    Some(match *event {
        Event::Text { text } | Event::Blocked { text } => text.to_owned(),
        Event::Speech { speaker, text } => format!("{}: {text}", game.display_name(speaker)),
        Event::Direction { actor, text } => game.stage_direction(actor, text),
        Event::Entered { location } => game.world().location_name(location)?.to_owned(),
        Event::Phase { id } => game.world().phase_name(id)?.to_owned(),
        _ => return None,
    })
}

fn in_french() -> Story {
    let mut story = Story::new(SOURCE);
    story.translate(&[(
        "{@player} has {@ada.coins} for {@ada}, \\{@none}.",
        "\\{@aucun}: {@ada} et {@player}.",
    )]);
    story.translate_all();
    story
}

#[test]
fn all_that_is_shown_is_translated_and_has_its_id() {
    let story = in_french();
    let lines = story.lines();
    let source =
        |id: Option<&str>| &lines.iter().find(|(_, own)| Some(own.as_str()) == id).unwrap().0;
    let mut transcript = String::new();
    for game in turns(&load(story.translated_world())) {
        for beat in game.beats() {
            transcript.extend(
                shown(&game, &beat.event).map(|text| format!("{text}  ← {}\n", source(beat.line))),
            );
        }
        let options: Vec<_> = game
            .options()
            .map(|offer| format!("{} ← {}", offer.label(), source(offer.line())))
            .collect();
        transcript += &format!("  [{}]\n", options.join(" | "));
    }
    expect![[r#"
        «Quay»  ← Quay
        {@aucun}: «Stranger» et «Player».  ← {@player} has {@ada.coins} for {@ada}, \{@none}.
        «Dawn»  ← Dawn
          [«Continue» ← Continue | «Stranger» ← Stranger | «old_board» ← old_board | «ferry» ← ferry]
        «Not yet.»  ← Not yet.
          [«Continue» ← Continue | «Stranger» ← Stranger | «old_board» ← old_board | «ferry» ← ferry]
        «Stranger»: «Hello.»  ← Hello.
          [«Ask her name» ← Ask her name | «Pay» ← Pay | «Wait» ← Wait | «Leave» ← Leave]
        «Too poor.»  ← Too poor.
          [«Ask her name» ← Ask her name | «Pay» ← Pay | «Wait» ← Wait | «Leave» ← Leave]
        «Ada» «smiles at «Old Bo».»  ← smiles at {@old_bo}.
        «Ada»: «I am «Ada», with 3.»  ← I am {@ada.name}, with {@ada.coins}.
          [«Pay» ← Pay | «Wait» ← Wait | «Leave» ← Leave]
          [«Continue» ← Continue | «Ada» ← Ada | «old_board» ← old_board | «ferry» ← ferry]
        «Quay»  ← Quay
        {@aucun}: «Ada» et «Player».  ← {@player} has {@ada.coins} for {@ada}, \{@none}.
          [«Continue» ← Continue | «Ada» ← Ada | «old_board» ← old_board | «ferry» ← ferry]
    "#]].assert_eq(&transcript);
}

/// A game's save without the values that its last lines showed. A translation may show fewer.
fn without_values(game: &Game) -> serde_json::Value {
    let mut save: serde_json::Value = serde_json::from_str(&game.save()).unwrap();
    for line in save.get_mut("scene").and_then(|scene| scene.as_array_mut()).into_iter().flatten() {
        line.as_object_mut().unwrap().remove("values");
    }
    save
}

#[test]
fn a_save_goes_on_in_the_other_language() {
    let story = in_french();
    let (english, french) = (load(story.source_world()), load(story.translated_world()));
    for (from, to) in [(&english, &french), (&french, &english), (&french, &french)] {
        for (theirs, ours) in turns(from).iter().zip(turns(to)) {
            let (loaded, misfits) = Game::load(to, &theirs.save()).unwrap();
            assert_eq!((misfits, without_values(&loaded)), (Vec::new(), without_values(&ours)));
        }
    }
}

#[test]
fn a_scene_in_the_same_language_keeps_the_values_that_it_was_played_with() {
    let story = Story::new(&SOURCE.replace("-> ferry", "> @ada.coins + 1\n-> ferry"));
    let world = load(story.source_world());
    let (loaded, _) = Game::load(&world, &Game::new(&world, 1).unwrap().save()).unwrap();
    assert_eq!(
        loaded.scene().last(),
        Some(Event::Text { text: "Player has 3 for Stranger, {@none}." })
    );
}

#[test]
fn line_files_add_ids_to_the_full_schema_and_nothing_else() {
    fn without_ids(value: &mut Value) {
        match value {
            Value::Object(members) => {
                members.retain(|key, _| !["line", "blocked_line", "shown"].contains(&key.as_str()));
                members.values_mut().for_each(without_ids);
            }
            Value::Array(items) => items.iter_mut().for_each(without_ids),
            _ => {}
        }
    }
    let mut story = in_french();
    let outputs = |story: &Story| {
        [Schema::V1, Schema::Full]
            .map(|schema| story.source_world().json(schema).unwrap().to_string())
    };
    let [v1, full] = outputs(&story);
    story.workspace.remove_file("main.urd.lines");
    let [plain_v1, plain_full] = outputs(&story);
    let mut full: Value = serde_json::from_str(&full).unwrap();
    without_ids(&mut full);
    assert_eq!((v1, full), (plain_v1, serde_json::from_str(&plain_full).unwrap()));
}

#[test]
fn v1_is_translated_too() {
    let mut story = Story::new(
        "# Quay\nFog.\n-> on: Quay\n  ? player.x == 1\n  ! Shut.\n+ Wait\n== a\nRain.\n+ Go\n  Mud.\n## Day\n### Dawn\nBirds.\n",
    );
    story.translate_all();
    let [source, french] = [story.source_world(), story.translated_world()]
        .map(|world| world.json(Schema::V1).unwrap().to_string());
    assert_eq!((french.matches('«').count(), french.replace(['«', '»'], "")), (7, source));
}

#[test]
fn a_conversation_has_a_line_just_where_the_player_is_offered_its_name() {
    let sections = "== first\n-> second\n== second\nText.\n== third\n+ Again -> third\n";
    for (start, expected) in [
        ("---\nhosted: true\n---\n", &["first", "third"][..]),
        ("# Quay\n", &["first", "third"]),
        ("# Quay\n+ Talk -> first\n", &["third"]),
        ("", &[]),
    ] {
        let mut story = Story::new("");
        story.set(MAIN, &format!("{start}{sections}"));
        let game = Game::new(&load(story.source_world()), 0).unwrap();
        let talks = game.options().filter(|offer| offer.id().starts_with("talk:"));
        assert_eq!(
            talks.map(|offer| offer.line().map(|_| offer.label()).unwrap()).collect::<Vec<_>>(),
            expected
        );
        let with_lines =
            ["first", "second", "third"].into_iter().filter(|name| !story.ids(name).is_empty());
        assert_eq!(with_lines.collect::<Vec<_>>(), expected);
    }
}

fn transcript<'a>(beats: impl Iterator<Item = urd_runtime::Beat<'a>>) -> Vec<String> {
    let line = |beat: urd_runtime::Beat<'_>| match beat.event {
        Event::Text { text } => Some(text.to_owned()),
        Event::Speech { text, .. } => Some(format!("{}: {text}", beat.name?)),
        _ => beat.stage_direction(),
    };
    beats.filter_map(line).collect()
}

const CHANGING: &str = "== a
@ada: Guess who.
@ada nods to {@bo}, with {@ada.coins}.
> @ada.name = \"Ada\"
> @bo.name = \"Bo the Bold\"
> @ada.coins - 3
@ada: It is me, with {@ada.coins}.
> @ada.name = \"The Widow\"
> @ada.coins + 9
+ Go on
";

#[test]
fn a_line_is_shown_as_it_played_also_after_a_load_in_another_language() {
    let mut story = Story::new(&format!("{}{CHANGING}", crate::fixture::CAST));
    story.translate_all();
    let (english, french) = (load(story.source_world()), load(story.translated_world()));
    let in_english =
        ["Old Ada: Guess who.", "Old Ada nods to Bo, with 3.", "Ada: It is me, with 0."];
    let in_french = [
        "«Old Ada»: «Guess who.»",
        "«Old Ada» «nods to «Bo», with 3.»",
        "«Ada»: «It is me, with 0.»",
    ];

    let mut game = Game::new(&english, 1).unwrap();
    assert_eq!(transcript(game.beats()), in_english);
    assert_eq!(game.display_name("ada"), "The Widow");
    for (world, expected) in [(&english, in_english), (&french, in_french), (&english, in_english)]
    {
        game = Game::load(world, &game.save()).unwrap().0;
        assert_eq!(transcript(game.scene_beats()), expected);
    }
}

#[test]
fn a_line_keeps_its_language_if_the_other_needs_a_value_that_it_did_not_show() {
    let mut story = Story::new(&format!("{}{CHANGING}", crate::fixture::CAST));
    story.translate(&[("It is me, with {@ada.coins}.", "C'est moi.")]);
    let save = Game::new(&load(story.translated_world()), 1).unwrap().save();
    let (game, _) = Game::load(&load(story.source_world()), &save).unwrap();
    assert_eq!(transcript(game.scene_beats())[2], "Ada: C'est moi.");
}

#[test]
fn a_save_without_values_is_filled_in_with_the_present_ones() {
    let mut story = Story::new(&format!("{}{CHANGING}", crate::fixture::CAST));
    story.translate_all();
    let save = Game::new(&load(story.source_world()), 1).unwrap().save();
    let mut save: serde_json::Value = serde_json::from_str(&save).unwrap();
    for line in save["scene"].as_array_mut().unwrap() {
        line.as_object_mut().unwrap().retain(|key, _| key != "values" && key != "name");
    }
    let (game, misfits) = Game::load(&load(story.translated_world()), &save.to_string()).unwrap();
    assert_eq!(misfits, []);
    assert_eq!(transcript(game.scene_beats())[2], "«The Widow»: «It is me, with 9.»");
}
