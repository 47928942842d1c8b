//! Does to a world in memory what `urd lines` does.

use std::path::Path;

use urd_compiler::{Project, Schema, Workspace};
use urd_lines::UpdateOptions;
use urd_workspace::{LinkedWorld, WorldInside};

pub const FRENCH: &str = "locale/fr.po";

pub fn project() -> Project {
    Project::new("main.urd.md").with_schema(Schema::Full).with_language("fr")
}

/// Returns how many files it has written.
fn update(workspace: &mut Workspace) -> usize {
    let LinkedWorld { sources, id } = workspace.world(&project()).linked();
    let languages = [("fr".to_owned(), sources.file(Path::new(FRENCH)))];
    let writes =
        urd_lines::update(&sources.db, id, &UpdateOptions { languages: &languages, kept: &[] })
            .writes;
    for (path, text) in &writes {
        workspace.set_file(path, text);
    }
    writes.len()
}

/// If the world has no errors, it can be played, the command does not change how, and a second run writes nothing.
pub fn check_update(workspace: &mut Workspace) {
    let output = |workspace: &Workspace| {
        workspace.world(&project()).json(Schema::Full).map(|json| json.to_string())
    };
    workspace.world(&project()).diagnostics();
    let Some(before) = output(workspace) else { return };
    urd_runtime::World::from_json(&before).unwrap();
    update(workspace);
    assert_eq!(output(workspace), Some(before));
    assert_eq!(update(workspace), 0);
}
