//! Plays the script that every binding plays. `test_data/harbour/README.md` describes it.

use urd_runtime::{CueValues, Event, Game, PlayError, Step, Value, World};

use crate::fixture::world;

const SCRIPT: &str = include_str!("../../../../test_data/harbour/script.txt");

fn read(word: &str) -> Value {
    serde_json::from_str(word).unwrap_or_else(|_| word.into())
}

fn spell(value: &Value) -> String {
    value.to_string().replace('"', "")
}

fn spell_call(kind: &str, name: &str, with: CueValues<'_>) -> String {
    let values: String =
        with.iter().map(|(name, value)| format!(", {name}: {}", spell(value))).collect();
    format!("{kind} {name}{values}")
}

fn spell_step(game: &Game) -> String {
    let step = match game.step() {
        Step::Beat(beat) => {
            let cues: String = beat.cues.iter().map(|cue| format!(" +{}", cue.name())).collect();
            match beat.event {
                Event::Cue { name, with } => spell_call("cue", name, with),
                Event::Speech { text, .. } => format!("line {}: {text}{cues}", beat.name.unwrap()),
                Event::Text { text } => format!("line {text}{cues}"),
                other => panic!("{other:?}"),
            }
        }
        Step::Question(question) => spell_call("question", question.name, question.with),
        Step::Menu => {
            game.options().fold("menu".to_owned(), |line, offer| format!("{line} {}", offer.id()))
        }
        Step::Over => "over".to_owned(),
    };
    format!("{}{step}", if game.is_in_aside() { "aside " } else { "" })
}

fn list(world: &World) -> String {
    let interface = world.interface();
    let mut lines: Vec<_> = interface.sections.iter().map(|id| format!("section {id}")).collect();
    for call in interface.cues.iter().chain(&interface.questions) {
        let head = match &call.result {
            Some(result) => format!("question {}: {result}", call.name),
            None => format!("cue {}", call.name),
        };
        lines.push(
            call.parameters
                .iter()
                .fold(head, |line, typed| format!("{line}, {}: {}", typed.name, typed.ty)),
        );
    }
    lines.extend(
        interface.hosted.iter().map(|typed| format!("hosted {}: {}", typed.name, typed.ty)),
    );
    for entity in &interface.entities {
        lines.push(format!(
            "entity {}{}",
            entity.name,
            entity.ty.as_ref().map_or(String::new(), |ty| format!(": {ty}"))
        ));
    }
    lines.join("\n  ")
}

fn run(game: &mut Game, command: &str) -> Result<String, PlayError> {
    match command.split(' ').collect::<Vec<_>>()[..] {
        ["list"] => return Ok(list(game.world())),
        ["get", name] => return Ok(spell(&game.get(name)?)),
        ["set", name, value] => game.set(name, read(value))?,
        ["open", id] => game.open_section(id)?,
        ["aside", id] => game.aside(id)?,
        ["pick", id] => game.pick(id)?,
        ["answer", value] => game.answer(read(value))?,
        ["next"] => game.advance()?,
        ["reload"] => *game = Game::load_stepping(game.world(), &game.save()).unwrap().0,
        _ => panic!("{command}"),
    }
    Ok(spell_step(game))
}

#[test]
fn rust_plays_the_script() {
    let mut game =
        Game::new_stepping(&world(include_str!("../../../../test_data/harbour/main.urd.md")), 1)
            .unwrap();
    let mut played = String::new();
    for command in SCRIPT.lines().filter(|line| !line.starts_with(' ')) {
        let given = run(&mut game, command).unwrap_or_else(|error| {
            let kind = match error {
                PlayError::UnknownName(_) => "unknown name",
                PlayError::WrongValue(_) => "wrong value",
                PlayError::WrongStep(_) | PlayError::Unanswered => "wrong step",
                PlayError::NotOffered(_) => "not offered",
                other => panic!("{other}"),
            };
            format!("refused: {kind}")
        });
        played += &format!("{command}\n  {given}\n");
    }
    assert_eq!(played.lines().collect::<Vec<_>>(), SCRIPT.lines().collect::<Vec<_>>());
}

#[test]
fn the_world_of_the_runtime_s_examples_is_up_to_date() {
    let mut workspace = urd_compiler::Workspace::in_memory();
    workspace.set_file("inn.urd.md", include_str!("../../../urd-runtime/doc/inn.urd.md"));
    let json = workspace
        .world(&urd_compiler::Project::new("inn.urd.md"))
        .json(urd_compiler::Schema::Full)
        .unwrap()
        .to_string();
    expect_test::expect_file!["../../../urd-runtime/doc/inn.json"].assert_eq(&json);
}
