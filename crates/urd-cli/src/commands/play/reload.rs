//! Compiles the world again after each save, on a thread of its own.

use std::{
    collections::HashSet,
    sync::{Arc, mpsc::SyncSender},
    thread,
    time::Duration,
};

use urd_compiler::{Project, Workspace, diagnostics::Diagnostic};
use urd_engine::Model;
use urd_workspace::WorldInside;

use super::input::{Input, Reload};
use crate::{
    args::SourceArgs,
    args::{LanguageArg, PlayArgs},
    failure::Failure,
    follow::Follower,
    playable,
    report::{count, for_people},
    text::shown,
};

/// The game has left its old world by the time that this has passed.
const TIME_TO_SWITCH: Duration = Duration::from_millis(50);

/// Starts to follow a project that has been compiled in `workspace`. Returns once its files are being watched.
pub(super) fn follow(
    workspace: Workspace,
    project: Project,
    args: &PlayArgs,
    game: SyncSender<Input>,
) {
    let sources = args.sources.clone();
    let language = args.language.clone();
    let mut follower = Follower::new(workspace, false);
    follower.follow(&project);
    let mut warned = warnings(&follower.workspace.world(&project).diagnostics());
    let mut changed = follower.changes();
    thread::spawn(move || {
        // To free a large world takes time, and longer on another thread than the one that made it. So this keeps
        // hold of the game's world, and lets go of it only after the next one has been shown.
        let mut in_play = None;
        loop {
            follower.wait(&mut changed);
            let cause = match (changed.first(), changed.len()) {
                (Some(only), 1) => format!("{} changed.", shown(only)),
                (_, many) => format!("{} changed.", count(many, "file")),
            };
            let (messages, world) = match compile(&mut follower, &sources, &language, &mut warned) {
                Ok(compiled) => compiled,
                Err(Failure::Message(message) | Failure::Usage(message)) => {
                    (format!("error: {message}\n"), None)
                }
                Err(_) => return,
            };
            let replaced = world.clone().and_then(|world| in_play.replace(world));
            if game.send(Input::Reload(Reload { cause, messages, world })).is_err() {
                return;
            }
            changed = follower.changes();
            follower.wait_for(&mut changed, TIME_TO_SWITCH);
            drop(replaced);
        }
    });
}

/// A warning is known by its file and its message, so that it is the same one when its line has moved.
type Warning = (String, String);

fn key(diagnostic: &Diagnostic) -> Warning {
    (diagnostic.span.file.clone(), diagnostic.message.clone())
}

fn warnings(diagnostics: &[Diagnostic]) -> HashSet<Warning> {
    diagnostics.iter().map(key).collect()
}

fn compile(
    follower: &mut Follower,
    sources: &SourceArgs,
    language: &LanguageArg,
    warned: &mut HashSet<Warning>,
) -> Result<(String, Option<Arc<Model>>), Failure> {
    let project =
        language.apply(&follower.workspace, playable::project(sources, &follower.workspace)?)?;
    follower.follow(&project);
    let world = follower.workspace.world(&project);
    let document = world.full_document();
    let mut diagnostics = world.diagnostics();
    let now = warnings(&diagnostics);
    diagnostics.retain(|diagnostic| !warned.contains(&key(diagnostic)));
    let messages = for_people(&follower.workspace, &world, &diagnostics);
    let Some(document) = document else { return Ok((messages, None)) };
    *warned = now;
    Ok((messages, Some(Model::new(&document).map_err(playable::refused)?)))
}
