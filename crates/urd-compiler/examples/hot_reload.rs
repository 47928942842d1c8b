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

enum Input {
    World(World),
    Pick(usize),
    Quit,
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
    for input in inputs {
        let is_pick = matches!(input, Input::Pick(_));
        match (input, &mut running) {
            (Input::Quit, _) => break,
            (Input::World(world), None) => running = Some(Game::new(&world, 0)?),
            (Input::World(world), Some(game)) => {
                let (reloaded, misfits) = Game::load(&world, &game.save())?;
                misfits.iter().for_each(|misfit| println!("{misfit}"));
                *game = reloaded;
            }
            (Input::Pick(index), Some(game)) => {
                let Some(id) = game.options().nth(index).map(|offer| offer.id().into_owned())
                else {
                    continue;
                };
                game.pick(&id).unwrap_or_else(|error| println!("{error}"));
            }
            (Input::Pick(_), None) => {}
        }
        match &running {
            Some(game) if is_pick => show(game, game.beats()),
            Some(game) => show(game, game.scene_beats()),
            None => {}
        }
    }
    Ok(())
}

fn read_picks(game: &Sender<Input>) {
    let numbers =
        io::stdin().lines().map_while(Result::ok).filter_map(|line| line.trim().parse().ok());
    numbers.map(Input::Pick).chain([Input::Quit]).for_each(|input| _ = game.send(input));
}

/// Ends when the game does.
fn compile_on_every_change(
    mut workspace: Workspace,
    project: &Project,
    game: &Sender<Input>,
) -> Option<()> {
    let (wake, woken) = mpsc::channel();
    let mut watcher = Watcher::new(move || _ = wake.send(()));
    loop {
        let world = workspace.world(project);
        world.diagnostics().iter().for_each(|diagnostic| println!("{diagnostic}"));
        if let Some(json) = world.json(Schema::Full) {
            game.send(Input::World(World::from_json(&json.to_string()).ok()?)).ok()?;
        }
        while watcher.update(&mut workspace).is_empty() {
            woken.recv().ok()?;
            // One save is several events. Let them all come.
            while woken.recv_timeout(Duration::from_millis(16)).is_ok() {}
        }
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
    game.options()
        .enumerate()
        .for_each(|(index, option)| println!("  {index}. {}", option.label()));
}
