//! A game that takes in the writer's changes while it runs. Save a file of the world to see it.
//!
//! `cargo run --example hot_reload -- test_data/lighthouse/main.urd.md`
#![expect(clippy::print_stdout, reason = "this is a program")]

use std::{
    error::Error,
    sync::mpsc::{self, Sender, TryRecvError},
    thread,
    time::Duration,
};

use serde_json::Value;
use urd_compiler::{Project, Watcher, Workspace};

const FRAME: Duration = Duration::from_millis(16);

fn main() -> Result<(), Box<dyn Error>> {
    let entry = std::env::args_os().nth(1).ok_or("name the world's entry file")?;
    let workspace = Workspace::on_disk();
    let project = workspace.project(entry)?;
    let (sender, worlds) = mpsc::channel();
    thread::spawn(move || compile_on_every_change(workspace, &project, &sender));

    loop {
        // The frame never waits for the compiler, and keeps the last world while there are errors.
        match worlds.try_recv() {
            Ok(world) => show(&world),
            Err(TryRecvError::Empty) => thread::sleep(FRAME),
            Err(TryRecvError::Disconnected) => return Err("the compiler has stopped".into()),
        }
    }
}

/// Ends when the game does.
fn compile_on_every_change(
    mut workspace: Workspace,
    project: &Project,
    game: &Sender<Value>,
) -> Option<()> {
    let (wake, woken) = mpsc::channel();
    let mut watcher = Watcher::new(move || _ = wake.send(()));
    loop {
        let world = workspace.world(project);
        world.diagnostics().iter().for_each(|diagnostic| println!("{diagnostic}"));
        if let Some(json) = world.json(project.schema()) {
            game.send(serde_json::from_str(&json.to_string()).ok()?).ok()?;
        }
        while watcher.update(&mut workspace).is_empty() {
            woken.recv().ok()?;
            // One save is several events. Let them all come.
            while woken.recv_timeout(FRAME).is_ok() {}
        }
    }
}

fn show(world: &Value) {
    let start = world["world"]["start"].as_str().unwrap_or_default();
    println!("Loaded {}. At the start: {}", world["world"]["name"], world["locations"][start]);
}
