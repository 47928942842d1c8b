//! The table of tools.

mod diagnostics;
mod explore;
mod names;
mod outline;
mod play;
mod test;

use std::sync::{Arc, atomic::AtomicBool};

use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use crate::session::{Answer, Call, Session};

type Arguments = Map<String, Value>;
type Run = dyn Fn(&mut Session, Arguments, &AtomicBool) -> Answer + Send + Sync;

pub(crate) struct Tool {
    pub(crate) name: &'static str,
    pub(crate) description: &'static str,
    /// The JSON Schema of its arguments.
    pub(crate) schema: Arc<Arguments>,
    run: Box<Run>,
}

pub(crate) fn all() -> Vec<Tool> {
    vec![
        Tool::of_world(
            "diagnostics",
            "Lists the world's errors and then its warnings, each with the edits of its fixes. Call it after each edit.",
            diagnostics::list,
        ),
        Tool::new(
            "explain",
            "Says what a diagnostic code means, with a wrong and a right example. With no code, it lists them all.",
            |_, args, _| diagnostics::explain(args),
        ),
        Tool::of_world(
            "outline",
            "Lists the world's files. Given a file, it lists what that declares: types, entities, variables, locations, sections, choices and the rest, with their lines.",
            outline::outline,
        ),
        Tool::of_world(
            "symbol",
            "Says where a name is declared, and where it is written, read, jumped to or mentioned.",
            names::symbol,
        ),
        Tool::of_world(
            "play",
            "Plays the story from its start with these picks, and gives the last turn's text, the options and the state. It keeps no game: to go on, call it again with one more pick.",
            play::play,
        ),
        Tool::of_world(
            "way_to",
            "Finds a seed and picks that lead to a line, to give to 'play', or else says why no player can get there.",
            play::way_to,
        ),
        Tool::of_world(
            "test",
            "Runs the world's .urd.test files, and lists those that fail first.",
            test::test,
        ),
        Tool::of_world(
            "explore",
            "Finds what no player can reach, and the traps, dead ends and endless turns, each with picks that lead there. It takes up to 10 seconds.",
            explore::explore,
        ),
        Tool::of_world(
            "rename",
            "Gives the edits that rename something in all sources and tests. It makes none of them.",
            names::rename,
        ),
    ]
}

impl Tool {
    fn new<Args: DeserializeOwned + JsonSchema + 'static>(
        name: &'static str,
        description: &'static str,
        run: impl Fn(&mut Session, Args, &AtomicBool) -> Answer + Send + Sync + 'static,
    ) -> Self {
        let mut schema = schemars::schema_for!(Args).as_object().cloned().unwrap_or_default();
        // The name and the comment of the Rust type mean nothing to a client.
        schema.remove("title");
        schema.remove("description");
        let run = move |session: &mut Session, arguments: Arguments, stop: &AtomicBool| {
            let args = serde_json::from_value(arguments.into());
            run(session, args.map_err(|error| format!("The arguments do not fit: {error}."))?, stop)
        };
        Self { name, description, schema: Arc::new(schema), run: Box::new(run) }
    }

    /// A tool that answers from the world's files.
    fn of_world<Args: DeserializeOwned + JsonSchema + 'static>(
        name: &'static str,
        description: &'static str,
        run: fn(&mut Call<'_>, Args) -> Answer,
    ) -> Self {
        Self::new(name, description, move |session, args, stop| {
            session.call(stop, |call| run(call, args))
        })
    }

    pub(crate) fn run(
        &self,
        session: &mut Session,
        arguments: Arguments,
        stop: &AtomicBool,
    ) -> Answer {
        // If a misspelt argument were passed over, the answer would be to another question.
        let known: Vec<_> = self.schema["properties"]
            .as_object()
            .into_iter()
            .flat_map(Map::keys)
            .map(String::as_str)
            .collect();
        if let Some(unknown) = arguments.keys().find(|name| !known.contains(&name.as_str())) {
            return Err(format!(
                "'{}' has no argument '{unknown}'. It takes: {}.",
                self.name,
                known.join(", ")
            ));
        }
        (self.run)(session, arguments, stop)
    }
}
