//! Saves, in the same world and in an edited one.

use expect_test::expect;
use urd_runtime::Game;

use crate::fixture::{compile, played, turn, world};

const WORLD: &str = "+cast
# Yard
[@saw]
== chat
* First
  > @ada.trust = 3
  > @ada.mood = cross
  > reveal @ada.age
  > move @saw -> lane
  > destroy @awl
* Second -> @ada
  + Inner
* Third
# Lane
## Day
### Dawn
+ Rise
### Noon
### Dusk
";

fn saved() -> String {
    let mut game = played(&world(WORLD), &[]);
    game.start_sequence("day").unwrap();
    for id in ["day/dawn/rise", "talk:main/chat", "main/chat/first", "main/chat/second"] {
        game.pick(id).unwrap();
    }
    game.save()
}

#[test]
fn a_save_names_what_differs_from_the_start() {
    expect![[r##"
        {
          "urd_save": "1",
          "world": "main",
          "random": "0",
          "properties": {
            "ada.trust": 3,
            "ada.mood": "cross"
          },
          "containers": {
            "saw": "#lane",
            "player": "#yard"
          },
          "destroyed": [
            "awl"
          ],
          "revealed": [
            "ada.age"
          ],
          "used": [
            "main/chat/first",
            "main/chat/second"
          ],
          "visits": {
            "locations": {
              "yard": 1
            },
            "sections": {
              "main/chat": 1
            },
            "choices": {
              "day/dawn/rise": 1,
              "main/chat/inner": 0
            }
          },
          "menu": {
            "section": "main/chat",
            "choice": "main/chat/second",
            "target": "ada"
          },
          "sequence": {
            "id": "day",
            "past": [
              "dawn"
            ],
            "current": "noon"
          }
        }
    "##]]
    .assert_eq(&saved());
}

/// As version 0.2.0 wrote it. Every later release must read this text.
const SAVE_WITHOUT_VISITS: &str = r##"{
  "urd_save": "1", "world": "main", "random": "0",
  "properties": { "ada.trust": 3, "ada.mood": "cross" },
  "containers": { "saw": "#lane", "player": "#yard" },
  "destroyed": ["awl"], "revealed": ["ada.age"],
  "used": ["main/chat/first", "main/chat/second"],
  "menu": { "section": "main/chat", "choice": "main/chat/second", "target": "ada" },
  "sequence": { "id": "day", "past": ["dawn"], "current": "noon" }
}"##;

#[test]
fn a_save_without_visits_opens_whole() {
    let (game, misfits) = Game::load(&world(WORLD), SAVE_WITHOUT_VISITS).unwrap();
    assert_eq!(misfits, []);
    let parse = |save: &str| serde_json::from_str::<serde_json::Value>(save).unwrap();
    let mut expected = parse(SAVE_WITHOUT_VISITS);
    expected["visits"] =
        serde_json::json!({ "locations": { "yard": 1 }, "choices": { "main/chat/inner": 0 } });
    assert_eq!(parse(&game.save()), expected);
}

#[test]
fn an_inserted_choice_and_phase_disturb_nothing() {
    let edited = world(
        &WORLD.replace("* First", "* New\n* First").replace("### Dawn", "### Night\n### Dawn"),
    );
    let (mut game, misfits) = Game::load(&edited, &saved()).unwrap();
    assert_eq!(misfits, []);
    let turns = ["main/chat/inner", "leave", "continue"]
        .map(|id| game.pick(id).map(|()| turn(&game) + "\n").unwrap());
    expect![[r#"
        ⇒ main/chat/new, main/chat/third, leave
        ⇒ continue, talk:main/chat
        {phase:day/dusk} ⇒ continue, talk:main/chat
    "#]]
    .assert_eq(&turns.concat());
}

#[test]
fn what_no_longer_fits_is_reported_and_the_rest_is_kept() {
    let edits = [
        ("/first", "/start"),
        ("/second", "/other"),
        ("\"lane\"", "\"road\""),
        ("\"noon\"", "\"midday\""),
        ("awl", "pick"),
        ("age", "years"),
        ("cross", "angry"),
        ("\"max\": 3", "\"max\": 2"),
    ];
    let json = edits.iter().fold(compile(WORLD), |json, (old, new)| json.replace(old, new));
    let (game, misfits) =
        Game::load(&urd_runtime::World::from_json(&json).unwrap(), &saved()).unwrap();
    let report: String = misfits.iter().map(|misfit| format!("{misfit}\n")).collect();
    expect![[r#"
        'ada.trust' takes a whole number from 0 to 2 now, so its value 3 is dropped.
        'ada.mood' takes one of calm, angry now, so its value "cross" is dropped.
        '@saw' was in 'lane', which is gone, so it is where it starts.
        The entity '@awl' is gone.
        The revealed property 'ada.age' is gone.
        The used choice 'main/chat/first' is gone.
        The phase 'day/noon' is gone, so the story goes on after the one before it.
        ⇒ main/chat/inner"#]]
    .assert_eq(&(report + &turn(&game)));
}

#[test]
fn a_damaged_save_is_refused() {
    let (world, save) = (world(WORLD), saved());
    let damaged = [
        save[..save.len() / 2].to_owned(),
        "{}".to_owned(),
        save.replace("\"1\"", "\"9\""),
        save.replace("\"used\"", "\"usde\""),
        save.replace("\"0\"", "\"x\""),
        save.replace("#lane", "é"),
    ];
    let errors = damaged.map(|save| Game::load(&world, &save).unwrap_err().to_string() + "\n");
    expect![[r#"
        the save is damaged: EOF while parsing an object at line 24 column 15
        this is no save: it lacks the key 'urd_save'
        the save has version '9', and this runtime reads '1' and '2'
        the save is damaged: unknown field `usde`, expected one of `urd_save`, `world`, `random`, `properties`, `containers`, `destroyed`, `revealed`, `used`, `played`, `played_last`, `visits`, `menu`, `calls`, `answers`, `turn`, `interrupted`, `sequence`, `scene`, `outlines` at line 19 column 8
        the save is damaged: this is no whole number (at /random)
        the save is damaged: a place starts with '@' or '#' (at /containers/saw)
    "#]].assert_eq(&errors.concat());
}

const DOOR: &str =
    "---\ntypes:\n  Door:\n    locked: bool\n    rust: int\nentities:\n  @door: Door\n---\n";
const HALL: &str =
    "# Hall\nCold.\n== porter\n@door: Who knocks?\n+ Unlock\n  > @door.locked = false\n";

#[test]
fn what_play_wrote_outlives_a_new_start_and_a_new_default() {
    let old = crate::fixture::world(&format!("{DOOR}{HALL}"));
    let save = crate::fixture::played(&old, &["talk:main/porter", "main/porter/unlock"]).save();
    let front =
        DOOR.replace("locked: bool", "locked: bool = true").replace("rust: int", "rust: int = 3");
    let new = crate::fixture::world(&format!("{front}# Prologue\n-> in: Hall\n{HALL}"));
    // A save of a loaded game keeps all that too.
    let save = Game::load(&old, &save).unwrap().0.save();
    let (game, misfits) = Game::load(&new, &save).unwrap();
    assert_eq!((game.location(), misfits), (Some("hall"), vec![]));
    assert_eq!(game.property("door", "locked"), Ok(urd_runtime::Value::Bool(false)));
    assert_eq!(game.property("door", "rust"), Ok(urd_runtime::Value::Integer(3)));
    assert_eq!(game.events().count(), 0);
    expect![[r#"[{"entered":"hall"},{"speaker":"door","text":"Who knocks?"}]"#]]
        .assert_eq(&serde_json::to_string(&game.scene().collect::<Vec<_>>()).unwrap());
}

#[test]
fn a_save_without_a_place_or_a_scene_loads_and_names_its_misfits() {
    let save = r#"{"urd_save": "1", "world": "main", "random": "0", "properties": {"door.gone": 1}, "used": ["main/porter/bow"]}"#;
    let (game, misfits) =
        Game::load(&crate::fixture::world(&format!("{DOOR}{HALL}")), save).unwrap();
    let named: Vec<_> = misfits.iter().map(|misfit| (misfit.kind(), misfit.name())).collect();
    use urd_runtime::MisfitKind::{Choice, Property};
    assert_eq!(named, [(Property, "door.gone"), (Choice, "main/porter/bow")]);
    assert_eq!(game.location(), Some("hall"));
}
