//! Imports files from memory, and builds the world that they become.

use std::path::{Path, PathBuf};

use urd_compiler::{Schema, Workspace};
use urd_db::fs::MemoryFileSystem;
use urd_import::{Imported, Message, import};
use urd_runtime::{Event, Game, World};

/// The first file is the one that the command is given.
pub(crate) fn try_import(files: &[(&str, &str)]) -> Result<Imported, Message> {
    let mut disk = MemoryFileSystem::default();
    for (path, text) in files {
        disk.files.insert(PathBuf::from(path), Ok(text.as_bytes().to_vec()));
    }
    import(Path::new(files[0].0), &disk)
}

pub(crate) fn file<'i>(imported: &'i Imported, name: &str) -> &'i str {
    let found = imported.files.iter().find(|(path, _)| path == name);
    let names: Vec<_> = imported.files.iter().map(|(path, _)| path).collect();
    &found.unwrap_or_else(|| panic!("no {name} among {names:?}")).1
}

/// Each warning, after the number of its line.
pub(crate) fn warnings(imported: &Imported) -> String {
    imported.warnings.iter().map(|warning| format!("{}\n", with_place(warning))).collect()
}

pub(crate) fn with_place(message: &Message) -> String {
    match &message.origin {
        Some(origin) => format!("{}:{}: {}", origin.path.display(), origin.line, message.text),
        None => message.text.clone(),
    }
}

pub(crate) fn build(imported: &Imported) -> World {
    let mut workspace = Workspace::in_memory();
    for (path, text) in &imported.files {
        workspace.set_file(path, text);
    }
    let project = workspace.find_project("").unwrap().unwrap();
    let world = workspace.world(&project);
    let json = world.json(Schema::Full).unwrap_or_else(|| panic!("{:?}", world.diagnostics()));
    World::from_json(&json.to_string()).unwrap()
}

/// ink shows each run of spaces as one.
pub(crate) fn tidy(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The lines of the last turn, as a player would read them.
pub(crate) fn lines(game: &Game) -> Vec<String> {
    let shown = |event| match event {
        Event::Text { text } => Some(tidy(text)),
        Event::Speech { speaker, text } => {
            Some(tidy(&format!("{}: {text}", game.display_name(speaker))))
        }
        _ => None,
    };
    game.events().filter_map(shown).collect()
}
