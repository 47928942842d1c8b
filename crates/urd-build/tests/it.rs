//! The bindings of a world whose names are keywords, or in other scripts.
//!
//! They are kept in `awkward/`, where the compilers of all three languages can get at them. `Use.cs` and `use.ts` there do
//! what the tests here do.
#![expect(clippy::unwrap_used, reason = "tests fail by panicking")]

use expect_test::expect_file;
use urd_build::{Language, bindings};
use urd_compiler::{Project, Schema, Workspace};
use urd_runtime::{Event, Game, PlayError, Step, Value, World};

mod story {
    include!("awkward/story.rs");
}

use story::{Cue, Question, cues, entities, enums, hosted, sections};

fn compile(source: &str) -> String {
    let mut workspace = Workspace::in_memory();
    workspace.set_file("main.urd.md", source);
    let world = workspace.world(&Project::new("main.urd.md").with_schema(Schema::Full));
    world.json(Schema::Full).unwrap_or_else(|| panic!("{:#?}", world.diagnostics())).to_string()
}

const SOURCE: &str = include_str!("awkward/main.urd.md");

fn game_of(source: &str) -> Game {
    Game::new_stepping(&World::from_json(&compile(source)).unwrap(), 0).unwrap()
}

#[test]
fn the_kept_bindings_are_up_to_date() {
    let json = compile(SOURCE);
    let world = World::from_json(&json).unwrap();
    expect_file!["awkward/story.json"].assert_eq(&json);
    expect_file!["awkward/story.rs"].assert_eq(&bindings(&world, Language::Rust));
    expect_file!["awkward/Story.cs"].assert_eq(&bindings(&world, Language::CSharp));
    expect_file!["awkward/story.ts"].assert_eq(&bindings(&world, Language::TypeScript));
}

#[test]
fn hosted_values_keep_their_types() {
    let mut game = game_of(SOURCE);
    hosted::SELF_OMENS.set(&mut game, vec![enums::Omens::Comet]).unwrap();
    hosted::SELF_WATCHER.set(&mut game, Some(entities::ЗВЁЗДЫ.to_owned())).unwrap();
    hosted::SELF_WEATHER.set(&mut game, enums::Weather::None_).unwrap();

    assert_eq!(game.get("self.omens"), Ok(vec!["comet"].into()));
    assert_eq!(game.get("self.weather"), Ok(Value::from("None")));
    assert_eq!(hosted::SELF_OMENS.get(&game), Ok(vec![enums::Omens::Comet]));
    assert_eq!(hosted::SELF_WATCHER.get(&game), Ok(Some("звёзды".to_owned())));
    assert_eq!(hosted::ЗВЁЗДЫ_WATCHER.get(&game), Ok(None));
    assert_eq!(hosted::TO_STRING.get(&game), Ok(0.5));
}

fn cue_of(game: &Game) -> Result<Cue, PlayError> {
    match game.step() {
        Step::Beat(beat) if let Event::Cue { name, with } = beat.event => {
            Cue::read(name, with.iter())
        }
        other => panic!("{other:?}"),
    }
}

#[test]
fn cues_and_questions_keep_their_types() {
    let mut game = game_of(SOURCE);
    hosted::TYPE.set(&mut game, 4).unwrap();
    hosted::ЗВЁЗДЫ_WEATHER.set(&mut game, enums::Weather::Rain).unwrap();
    game.open_section(sections::MAIN_始め).unwrap();

    let tea = cues::String_ { string: "tea".to_owned(), match_: enums::StringMatch::赤 };
    assert_eq!(cue_of(&game), Ok(Cue::String_(tea)));
    game.advance().unwrap();
    assert!(matches!(cue_of(&game), Ok(Cue::नमस्ते(_))));
    game.advance().unwrap();

    while let Step::Question(question) = game.step() {
        let reply = match Question::read(question.name, question.with.iter()).unwrap() {
            Question::Class(class) => class.reply(enums::ClassAnswer::Namespace),
            Question::Duel(duel) => duel.reply(duel.strength == 4),
        };
        game.answer(reply).unwrap();
    }
    assert_eq!(game.events().last(), Some(Event::Text { text: "Won, under a sky that is rain." }));
}

#[test]
fn a_world_that_has_moved_on_gets_an_error() {
    let at_first_cue = |source: String| {
        let mut game = game_of(&source);
        game.open_section(sections::MAIN_始め).unwrap();
        cue_of(&game)
    };
    let renamed = SOURCE.replace("\n  string:", "\n  thread:").replace("> string", "> thread");
    assert!(matches!(at_first_cue(renamed), Err(PlayError::UnknownName(_))));
    assert!(matches!(at_first_cue(SOURCE.replace('赤', "青")), Err(PlayError::WrongValue(_))));
}
