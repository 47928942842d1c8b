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

fn load(world: urd_compiler::World<'_>) -> World {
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
    for game in turns(&load(story.french())) {
        for beat in game.beats() {
            transcript.extend(
                shown(&game, &beat.event).map(|text| format!("{text}  ← {}\n", source(beat.line))),
            );
        }
        let options: Vec<_> =
            game.options().map(|it| format!("{} ← {}", it.label(), source(it.line()))).collect();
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

#[test]
fn a_save_goes_on_in_the_other_language() {
    let story = in_french();
    let (english, french) = (load(story.source_world()), load(story.french()));
    for (from, to) in [(&english, &french), (&french, &english), (&french, &french)] {
        for (theirs, ours) in turns(from).iter().zip(turns(to)) {
            let (loaded, misfits) = Game::load(to, &theirs.save()).unwrap();
            assert_eq!((misfits, loaded.save()), (Vec::new(), ours.save()));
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
        [Schema::V1, Schema::Full].map(|it| story.source_world().json(it).unwrap().to_string())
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
    let [source, french] =
        [story.source_world(), story.french()].map(|it| it.json(Schema::V1).unwrap().to_string());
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
        let talks = game.options().filter(|it| it.id().starts_with("talk:"));
        assert_eq!(
            talks.map(|it| it.line().map(|_| it.label()).unwrap()).collect::<Vec<_>>(),
            expected
        );
        let with_lines =
            ["first", "second", "third"].into_iter().filter(|name| !story.ids(name).is_empty());
        assert_eq!(with_lines.collect::<Vec<_>>(), expected);
    }
}
