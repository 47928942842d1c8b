//! What a build script, an editor of a studio's own and a game that reloads need of the library.

use std::{fs, path::Path, time::Duration};

use urd_compiler::{EditError, Project, Schema, Watcher, Workspace, WorldError};
use urd_runtime::{Event, Game};

const BAR: &str =
    "---\nvariables:\n  gold: 5\n---\n== bar\nYou have {gold}.\n+ Pay\n  > gold -= 1\n";

fn in_memory(files: &[(&str, &str)]) -> (Workspace, Project) {
    let mut workspace = Workspace::in_memory();
    for (path, text) in files {
        workspace.set_file(path, *text);
    }
    let project = workspace.project("main.urd.md").unwrap();
    (workspace, project)
}

fn first_text(workspace: &Workspace, project: &Project) -> String {
    let game = Game::new(&workspace.world(project).playable().unwrap(), 0).unwrap();
    let Some(Event::Text { text }) = game.events().next() else { panic!("no text has played") };
    text.to_owned()
}

#[test]
fn a_playable_world_follows_edits_and_translations() {
    let (mut workspace, project) =
        in_memory(&[("main.urd.md", BAR), ("urd.toml", "languages = ['fr']")]);
    assert_eq!(first_text(&workspace, &project), "You have 5.");
    workspace.set_file("main.urd.md", BAR.replace("gold: 5", "gold: 7"));
    assert_eq!(first_text(&workspace, &project), "You have 7.");

    workspace.update_lines(&project).unwrap();
    let empty = workspace.source("locale/fr.po").unwrap().text();
    let translated = empty.replace("{gold}.\"\nmsgstr \"\"", "{gold}.\"\nmsgstr \"Tu as {gold}.\"");
    workspace.set_file("locale/fr.po", translated);
    assert_eq!(first_text(&workspace, &project.with_language("fr")), "Tu as 7.");
}

#[test]
fn a_world_is_playable_whichever_schema_its_project_names() {
    let (workspace, project) = in_memory(&[("main.urd.md", BAR)]);
    assert_eq!(first_text(&workspace, &project.with_schema(Schema::V1)), "You have 5.");
}

#[test]
fn a_world_with_errors_gives_them_in_place_of_a_result() {
    let (mut workspace, project) = in_memory(&[("main.urd.md", "== bar\n-> nowhere\n+Ask\n")]);
    let world = workspace.world(&project);
    let failures = [
        world.playable().err(),
        world.run_tests().err(),
        world.explore(Duration::from_secs(1)).err(),
        workspace.update_lines(&project).err(),
    ];
    for failure in failures {
        let Some(WorldError::Errors(errors)) = failure else { panic!("{failure:?}") };
        assert_eq!(errors.iter().map(|error| &*error.code).collect::<Vec<_>>(), ["URD309"]);
    }
    assert!(workspace.source("main.urd.lines").is_none());
}

#[test]
fn a_rename_edits_the_tests_and_they_still_pass() {
    let (mut workspace, project) =
        in_memory(&[("main.urd.md", BAR), ("tests/pay.urd.test", "* Pay\n? gold == 4\n")]);
    let document = workspace.world(&project).document("main.urd.md").unwrap();
    let edits = document.rename(BAR.find("gold").unwrap(), "purse").unwrap();
    assert_eq!(
        workspace.apply(&edits).unwrap(),
        ["main.urd.md", "tests/pay.urd.test"].map(Path::new)
    );
    assert_eq!(workspace.source("tests/pay.urd.test").unwrap().text(), "* Pay\n? purse == 4\n");
    assert!(workspace.world(&project).run_tests().unwrap()[0].passed);
}

#[test]
fn edits_that_overlap_or_do_not_fit_change_nothing() {
    let (mut workspace, project) = in_memory(&[("main.urd.md", BAR)]);
    let document = workspace.world(&project).document("main.urd.md").unwrap();
    let rename = |name| document.rename(BAR.find("gold").unwrap(), name).unwrap();
    let purse = rename("purse");
    let both = [purse.clone(), rename("coins")].concat();
    assert!(matches!(workspace.apply(&both), Err(EditError::Overlap(_))));
    assert_eq!(workspace.source("main.urd.md").unwrap().text(), BAR);

    workspace.set_file("main.urd.md", &BAR[..30]);
    assert!(matches!(workspace.apply(&purse), Err(EditError::BadRange(_))));
    assert_eq!(workspace.source("main.urd.md").unwrap().text(), &BAR[..30]);
}

#[test]
fn each_file_that_giving_ids_makes_was_among_the_inputs_before() {
    let dir = tempfile::tempdir().unwrap();
    fs::create_dir(dir.path().join("story")).unwrap();
    fs::write(dir.path().join("story/main.urd.md"), BAR).unwrap();
    fs::write(dir.path().join("urd.toml"), "").unwrap();
    let mut workspace = Workspace::on_disk();
    let project = workspace.project(dir.path().join("story/main.urd.md")).unwrap();
    let world = workspace.world(&project);
    let inputs: Vec<_> = world.inputs().into_iter().map(Path::to_owned).collect();
    let top = world.root().parent().unwrap().to_owned();
    let expected = ["story/main.urd.md", "story/main.urd.lines", "story/urd.toml", "urd.toml"];
    assert_eq!(inputs, expected.map(|name| top.join(name)));

    assert_eq!(workspace.update_lines(&project).unwrap(), [inputs[1].clone()]);
    assert!(fs::read_to_string(&inputs[1]).unwrap().contains("You have {gold}."));
    assert!(workspace.world(&project).json(Schema::Full).unwrap().to_string().contains("\"line\""));
    assert_eq!(workspace.update_lines(&project).unwrap(), [""; 0].map(Path::new));
}

#[test]
fn the_watcher_holds_back_a_file_that_has_just_been_emptied() {
    let dir = tempfile::tempdir().unwrap();
    let path = dir.path().join("main.urd.md");
    fs::write(&path, BAR).unwrap();
    let mut workspace = Workspace::on_disk();
    let project = workspace.project(&path).unwrap();
    assert_eq!(first_text(&workspace, &project), "You have 5.");

    // A watcher's first update reads all files again, so this does not depend on when an event comes.
    fs::write(&path, "").unwrap();
    let mut watcher = Watcher::new(|| {});
    assert!(watcher.update(&mut workspace).is_empty());
    assert_eq!(first_text(&workspace, &project), "You have 5.");

    // A file that stays empty is taken in after all, though no further event comes.
    assert_eq!(watcher.wait(&mut workspace, Duration::from_secs(60)), [project.entry()]);
    assert_eq!(workspace.source(&path).unwrap().text(), "");
}

#[test]
fn compact_json_is_the_same_json_after_an_edit_too() {
    let (mut workspace, project) = in_memory(&[("main.urd.md", "")]);
    for words in ["Gulls.", "\"Two  spaces\", a \\ and a \": {"] {
        workspace.set_file("main.urd.md", format!("# Pier\n{words}\n+ Wait\n"));
        let world = workspace.world(&project);
        for schema in [Schema::V1, Schema::Full] {
            let compact = world.compact_json(schema).unwrap().to_string();
            let parse = |json: &str| serde_json::from_str::<serde_json::Value>(json).unwrap();
            assert_eq!(parse(&compact), parse(&world.json(schema).unwrap().to_string()));
            assert_eq!(compact.len(), parse(&compact).to_string().len() + "\n".len());
        }
    }
}
