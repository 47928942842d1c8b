//! A game that takes in the writer's changes while it runs. Type an option's number to pick it, and
//! save a file of the world to see the game go on in the new one.
//!
//! `cargo run --example hot_reload -- test_data/lighthouse/main.urd.md`
#![expect(clippy::print_stdout, reason = "this is a program")]

use std::{
    error::Error,
    io,
    sync::mpsc::{self, Sender},
    thread,
    time::Duration,
};

use urd_compiler::{Project, Schema, Watcher, Workspace};
use urd_runtime::{Beat, Event, Game, World};

const SEED: u64 = 0;

enum Input {
    World(World),
    Pick(usize),
    Quit,
}

/// How the turn that is on the screen came about.
struct LastTurn {
    save_before: String,
    pick: String,
}

fn main() -> Result<(), Box<dyn Error>> {
    let entry = std::env::args_os().nth(1).ok_or("name the world's entry file")?;
    let workspace = Workspace::on_disk();
    let project = workspace.project(entry)?.with_schema(Schema::Full);
    let (sender, inputs) = mpsc::channel();
    let keys = sender.clone();
    thread::spawn(move || compile_on_every_change(workspace, &project, &sender));
    thread::spawn(move || read_picks(&keys));

    // The game never waits for the compiler, and keeps the last world while there are errors.
    let mut running: Option<Game> = None;
    let mut last_turn: Option<LastTurn> = None;
    for input in inputs {
        match (input, &mut running) {
            (Input::Quit, _) => break,
            (Input::World(world), _) => match play_again(&world, last_turn.as_ref()) {
                Ok(game) => {
                    show(&game, game.beats());
                    running = Some(game);
                }
                Err(error) => {
                    println!("The last turn cannot be played again: {error}");
                    if let Some(game) = &mut running {
                        *game = load(&world, &game.save())?;
                        show(game, game.scene_beats());
                    }
                }
            },
            (Input::Pick(index), Some(game)) => {
                let Some(offer) = game.options().nth(index) else { continue };
                let is_blocked = offer.is_blocked();
                let turn = LastTurn { save_before: game.save(), pick: offer.id().into_owned() };
                match game.pick(&turn.pick) {
                    // A blocked option only shows its message.
                    Ok(()) if is_blocked => {}
                    Ok(()) => last_turn = Some(turn),
                    Err(error) => println!("{error}"),
                }
                show(game, game.beats());
            }
            (Input::Pick(_), None) => {}
        }
    }
    Ok(())
}

/// Plays the turn that is on the screen in the edited world. A save from after it would show the old words.
fn play_again(world: &World, last_turn: Option<&LastTurn>) -> Result<Game, Box<dyn Error>> {
    let Some(turn) = last_turn else { return Ok(Game::new(world, SEED)?) };
    let mut game = load(world, &turn.save_before)?;
    game.pick(&turn.pick)?;
    Ok(game)
}

fn load(world: &World, save: &str) -> Result<Game, Box<dyn Error>> {
    let (game, misfits) = Game::load(world, save)?;
    for misfit in misfits {
        println!("{misfit}");
    }
    Ok(game)
}

fn read_picks(game: &Sender<Input>) {
    for line in io::stdin().lines().map_while(Result::ok) {
        if let Ok(number) = line.trim().parse() {
            _ = game.send(Input::Pick(number));
        }
    }
    _ = game.send(Input::Quit);
}

/// Ends when the game does.
fn compile_on_every_change(mut workspace: Workspace, project: &Project, game: &Sender<Input>) {
    let mut watcher = Watcher::new(|| {});
    loop {
        let sources = workspace.world(project);
        for diagnostic in sources.diagnostics() {
            println!("{diagnostic}");
        }
        if let Ok(world) = sources.playable()
            && game.send(Input::World(world)).is_err()
        {
            return;
        }
        watcher.wait(&mut workspace, Duration::MAX);
    }
}

fn show<'a>(game: &Game, beats: impl Iterator<Item = Beat<'a>>) {
    for beat in beats {
        match beat.event {
            Event::Text { text } | Event::Blocked { text } => println!("{text}"),
            Event::Speech { text, .. } => println!("{}: {text}", beat.name.unwrap_or_default()),
            Event::Direction { .. } => println!("{}", beat.stage_direction().unwrap_or_default()),
            _ => {}
        }
    }
    for (index, option) in game.options().enumerate() {
        println!("  {index}. {}", option.label());
    }
}
