//! Which world a file is checked in.

use serde_json::json;

use crate::client::{CAST, Client, LANE, MAIN, WORLD};

fn codes_after_opening(files: &[(&str, &str)], names: &[&str]) -> Vec<String> {
    let mut client = Client::new(files);
    names.iter().for_each(|name| client.open(name));
    client.codes()
}

#[test]
fn any_file_of_a_world_gives_the_diagnostics_of_all() {
    let files = [("main.urd.md", &*MAIN.replace("@ada:", "@zed:")), WORLD[1], WORLD[2]];
    for (name, _) in files {
        assert_eq!(codes_after_opening(&files, &[name]), ["main.urd.md:8 URD301"]);
    }
}

#[test]
fn files_that_import_each_other_are_still_one_world() {
    let files = [
        WORLD[0],
        ("cast.urd.md", &CAST.replace("types:", "import: main.urd.md\ntypes:")),
        WORLD[2],
    ];
    for (name, _) in files {
        assert_eq!(codes_after_opening(&files, &[name]), ["cast.urd.md:1 URD202"]);
    }
}

#[test]
fn settings_name_the_entry_and_its_overlays() {
    let settings = "entry = 'main.urd.md'\nexits = 'world'\noverlays = ['mods/fog.urd.md']\nallow = ['URD602']\n";
    let (lane, fog) = (
        format!("{LANE}-> back: Yard\n"),
        "---\nimport: ../cast.urd.md\n---\n# Yard\n== fog\n+ Sigh\n  > @bo.mood = cross\n",
    );
    let files = [
        WORLD[0],
        WORLD[1],
        ("acts/lane.urd.md", &lane),
        ("mods/fog.urd.md", fog),
        ("urd.toml", settings),
    ];
    assert_eq!(codes_after_opening(&files, &["mods/fog.urd.md"]), ["main.urd.md:13 URD309"]);
}

#[test]
fn a_fault_in_the_settings_is_shown_in_them() {
    let mut client =
        Client::new(&[WORLD[0], WORLD[1], WORLD[2], ("urd.toml", "\nschema = 'v9'\n")]);
    client.open("main.urd.md");
    assert_eq!(client.codes(), ["urd.toml:1 -"]);
    client.write("urd.toml", "schema = 'full'\n");
    client.notify(
        "workspace/didChangeWatchedFiles",
        json!({ "changes": [{ "uri": client.uri("urd.toml"), "type": 2 }] }),
    );
    assert_eq!(client.codes(), [""; 0]);
}

#[test]
fn worlds_in_one_folder_stay_apart_and_share_files_without_repeats() {
    let entry = "---\nimport: cast.urd.md\n---\n# Yard\n[@ada]\n";
    let files =
        [("one.urd.md", entry), ("two.urd.md", entry), ("cast.urd.md", &format!("{CAST}?x\n"))];
    assert_eq!(
        codes_after_opening(&files, &["one.urd.md", "two.urd.md"]),
        ["cast.urd.md:9 URD112"]
    );

    let mut client = Client::new(&files);
    client.open("one.urd.md");
    let changes = client
        .ask_with("rename", "one.urd.md", "@a|da", json!({ "newName": "ida" }))
        .unwrap()["changes"]
        .take();
    let counts: Vec<_> = changes
        .as_object()
        .unwrap()
        .iter()
        .map(|(file, edits)| format!("{file} {}", edits.as_array().unwrap().len()))
        .collect();
    assert_eq!(counts, ["cast.urd.md 1", "one.urd.md 1", "two.urd.md 1"]);
}

#[test]
fn without_a_root_a_file_is_its_own_entry() {
    let mut client = Client::unstarted(&WORLD);
    client.initialize(json!({ "rootUri": null, "capabilities": {} }));
    client.open("main.urd.md");
    assert_eq!(client.ask("definition", "main.urd.md", "@a|da")["uri"], "cast.urd.md");
    client.open_as("untitled:Untitled-1", "== talk\n+ Go -> tak\n+ Stay -> talk\n");
    assert_eq!(client.codes(), ["untitled:Untitled-1:1 URD309"]);
    assert_eq!(
        client.ask("definition", "untitled:Untitled-1", "-> tal|k")["uri"],
        "untitled:Untitled-1"
    );
    client.close("untitled:Untitled-1");
    assert_eq!(client.codes(), [""; 0]);
}

#[test]
fn files_and_prelude_make_one_world_and_a_new_file_joins_it() {
    let settings = "entry = 'main.urd.md'\nfiles = ['story/*.urd.md']\nprelude = ['cast.urd.md']\n";
    let mut client = Client::new(&[
        ("urd.toml", settings),
        ("cast.urd.md", "---\nentities:\n  @mara:\n---\n"),
        ("main.urd.md", "== door\n@mara: In.\n* Stay -> hall/hall\n* Go -> yard/yard\n"),
        ("story/hall.urd.md", "== hall\n@mara: On.\n"),
    ]);
    client.open("story/hall.urd.md");
    assert_eq!(client.codes(), ["main.urd.md:3 URD309"]);

    client.write("story/yard.urd.md", "== yard\n@mara: Out.\n");
    let created = json!({ "changes": [{ "uri": client.uri("story/yard.urd.md"), "type": 1 }] });
    client.notify("workspace/didChangeWatchedFiles", created);
    assert_eq!(client.codes(), [""; 0]);

    std::fs::remove_file(client.path("story/yard.urd.md")).unwrap();
    let deleted = json!({ "changes": [{ "uri": client.uri("story/yard.urd.md"), "type": 3 }] });
    client.notify("workspace/didChangeWatchedFiles", deleted);
    assert_eq!(client.codes(), ["main.urd.md:3 URD309"]);
}
