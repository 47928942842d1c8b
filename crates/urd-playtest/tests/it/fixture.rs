//! Worlds from source, and games as text.

use std::sync::Arc;

use expect_test::Expect;
use urd_compiler::{Project, Schema, Workspace};
use urd_engine::Model;
use urd_runtime::{Beat, Event, Game, Step, Value, World};

/// What `+cast` at the start of a source stands for.
const CAST: &str = "---
types:
  Folk [container, portable]:
    name: string
    trust: int(0, 3) = 1
    mood: enum(calm, cross)
    ~age: num = 40
  Tool [portable]:
    worn: bool
    owner: ref
    marks: list(string)
entities:
  @ada: Folk
  @old_bo: Folk
  @saw: Tool
  @awl: Tool
---
";

/// What `+light` at the start of a source stands for.
const LIGHT: &str = "---
entities:
  @ada:
  @bo: { name: \"Old Bo\" }
variables:
  gold: 5
  zero: 0
  part: 0.5
  yes: true
  no: false
  title: \"friend\"
  mood: enum(calm, cross) = calm
cues:
  pause:
    seconds: num = 1
  journal:
    entry: text
  wins -> bool:
  roll -> int(1, 6):
    bonus: int
---
";

pub(crate) fn workspace(source: &str) -> (Workspace, Project) {
    let mut workspace = Workspace::in_memory();
    workspace.set_file(
        "main.urd.md",
        source.replacen("+cast\n", CAST, 1).replacen("+light\n", LIGHT, 1),
    );
    (workspace, Project::new("main.urd.md").with_schema(Schema::Full))
}

#[track_caller]
pub(crate) fn compile(source: &str) -> String {
    let (workspace, project) = workspace(source);
    let world = workspace.world(&project);
    world
        .json(Schema::Full)
        .unwrap_or_else(|| panic!("{source}\n{:#?}", world.diagnostics()))
        .to_string()
}

#[track_caller]
pub(crate) fn world(source: &str) -> World {
    World::from_json(&compile(source)).unwrap()
}

/// The events of the last turn, and after `⇒` the options, with `!` before a blocked one.
pub(crate) fn turn(game: &Game) -> String {
    let events = game.beats().map(|beat| serde_json::to_string(&beat).unwrap().replace('"', ""));
    let options = game
        .options()
        .map(|offer| format!("{}{}", if offer.is_blocked() { "!" } else { "" }, offer.id()));
    format!("{} ⇒ {}", events.collect::<String>(), options.collect::<Vec<_>>().join(", "))
        .trim()
        .to_owned()
}

#[track_caller]
pub(crate) fn played(world: &World, picks: &[&str]) -> Game {
    let mut game = Game::new(world, 0).unwrap();
    picks.iter().for_each(|id| game.pick(id).unwrap());
    game
}

/// Compares the start and the turn of each pick.
#[track_caller]
pub(crate) fn check(source: &str, picks: &[&str], expect: Expect) {
    let mut game = Game::new(&world(source), 0).unwrap();
    let mut transcript = turn(&game) + "\n";
    for id in picks {
        let result = game.pick(id).map_or_else(|error| error.to_string(), |()| turn(&game));
        transcript += &format!("{id}: {result}\n");
    }
    expect.assert_eq(&transcript);
}

#[track_caller]
pub(crate) fn model(source: &str) -> Arc<Model> {
    Model::from_json(&compile(source)).unwrap()
}

/// The lines and cues of the last turn, with ` / ` between them. A cue in a line stands at its place, as `‹name›`.
pub(crate) fn told(game: &Game) -> String {
    game.beats().filter_map(|beat| spell_beat(&beat)).collect::<Vec<_>>().join(" / ")
}

fn spell_beat(beat: &Beat<'_>) -> Option<String> {
    let (lead, text) = match beat.event {
        Event::Text { text } | Event::Blocked { text } => (String::new(), text),
        Event::Speech { speaker: entity, text } | Event::Direction { actor: entity, text } => {
            (format!("{entity}: "), text)
        }
        Event::Cue { name, with } => (format!("> {}", urd_engine::cue_line(name, with)), ""),
        _ => return None,
    };
    let mut text = text.to_owned();
    for cue in beat.cues.iter().rev() {
        text.insert_str(cue.at(), &format!("‹{}›", cue.name()));
    }
    Some(lead + &text)
}

/// What these lines tell as the first section of a world with a few variables.
#[track_caller]
pub(crate) fn tell(lines: &str) -> String {
    told(&played(&world(&format!("+light\n== start\n{lines}\n")), &[]))
}

pub(crate) fn labels(game: &Game) -> Vec<String> {
    game.options().map(|offer| offer.label().into_owned()).collect()
}

/// Picks the option with this label, and gives what that tells.
#[track_caller]
pub(crate) fn pick(game: &mut Game, label: &str) -> String {
    let id =
        game.options().find(|offer| offer.label() == label).map(|offer| offer.id().into_owned());
    game.pick(&id.unwrap_or_else(|| panic!("no '{label}' among {:?}", labels(game)))).unwrap();
    told(game)
}

/// An answer that fits a question of a generated world.
pub(crate) fn any_answer(question: &str, die: u8) -> Value {
    if question == "wins" { (die % 2 == 1).into() } else { i64::from(die % 3).into() }
}

/// A game that plays a line at a time, in a world with a few variables and questions.
#[track_caller]
pub(crate) fn stepping(lines: &str) -> Game {
    Game::new_stepping(&world(&format!("+light\n== start\n{lines}\n")), 0).unwrap()
}

/// What a game stands at: the text of a beat, `> cue`, `? question`, the labels of a menu in brackets, or `over`.
pub(crate) fn at(game: &Game) -> String {
    match game.step() {
        Step::Beat(beat) => spell_beat(&beat).unwrap(),
        Step::Question(question) => {
            format!("? {}", urd_engine::cue_line(question.name, question.with))
        }
        Step::Menu => format!("[{}]", labels(game).join(", ")),
        Step::Over => "over".to_owned(),
    }
}

/// Goes on through all beats. Gives each step that the game has stood at, with ` / ` between them.
#[track_caller]
pub(crate) fn run_on(game: &mut Game) -> String {
    let mut steps = vec![at(game)];
    while let Step::Beat(_) = game.step() {
        game.advance().unwrap();
        steps.push(at(game));
    }
    steps.join(" / ")
}
