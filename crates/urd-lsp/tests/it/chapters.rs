//! A file that is being written: nothing imports it yet, or its frontmatter is still open.

use serde_json::{Value, json};

use crate::client::{CAST, Client, WORLD, compact};

const CAVE: (&str, &str) = (
    "acts/cave.urd.md",
    "---\nimport: ../cast.urd.md\nentities:\n  @bat: Folk\n---\n== echo\n@ada: Hello?\n",
);

fn with_cave(more: &[(&str, &str)], has_folder: bool) -> Client {
    let mut client = Client::unstarted(&[&WORLD[..], &[CAVE], more].concat());
    client.initialize(json!({ "rootUri": has_folder.then(|| client.uri("")), "capabilities": {} }));
    client
}

fn fixes(client: &mut Client, name: &str, at: &str) -> Value {
    client.ask_with("codeAction", name, at, json!({ "context": { "diagnostics": [] } })).unwrap()
}

#[test]
fn it_belongs_to_the_world_that_it_imports_from_with_or_without_a_folder() {
    for has_folder in [true, false] {
        let mut client = with_cave(&[], has_folder);
        client.open(CAVE.0);
        assert_eq!(client.codes(), [""; 0]);
        assert!(compact(&client.ask("completion", CAVE.0, "@a|da")).contains(r#""label":"bo""#));
        let edit = client.ask_with("rename", CAVE.0, "@a|da", json!({ "newName": "ida" })).unwrap();
        assert_eq!(
            edit["changes"].as_object().unwrap().keys().collect::<Vec<_>>(),
            [CAVE.0, "cast.urd.md", "main.urd.md"]
        );
    }
}

#[test]
fn a_named_entry_gives_one_hint_with_a_fix_and_unrelated_worlds_none() {
    let others = [
        ("urd.toml", "entry = \"main.urd.md\""),
        ("other.urd.md", "---\nworld: other\n---\n"),
        ("twin.urd.md", "# Yard\n"),
    ];
    let mut client = with_cave(&others, true);
    [CAVE.0, "other.urd.md", "twin.urd.md"].iter().for_each(|name| client.open(name));
    assert_eq!(client.codes(), ["acts/cave.urd.md:0 URD216"]);
    let fix = &fixes(&mut client, CAVE.0, "|---")[0]["edit"]["changes"]["main.urd.md"];
    assert_eq!(
        compact(fix),
        "{\"newText\":\"\\nimport: ./acts/cave.urd.md\",\"range\":\"2:26-2:26\"}\n"
    );
}

#[test]
fn its_names_are_offered_with_their_import_but_are_not_in_the_game() {
    let mut client = with_cave(&[], true);
    client.open("main.urd.md");
    client.edit("main.urd.md", "@ada: Hello", "@bat: Hello");
    assert_eq!(client.codes(), ["main.urd.md:8 URD301"]);
    let offered = compact(&client.ask("completion", "main.urd.md", "@b|at"));
    assert!(
        offered
            .lines()
            .any(|item| item.contains(r#""label":"bat""#)
                && item.contains("import: ./acts/cave.urd.md")),
        "{offered}"
    );
    assert_eq!(fixes(&mut client, "main.urd.md", "@b|at")[0]["title"], "Import ./acts/cave.urd.md");
}

#[test]
fn moving_a_file_mends_a_loose_chapter_and_urd_toml() {
    let mut client = with_cave(&[("urd.toml", "entry = 'main.urd.md' # first\n")], true);
    let moves = [("cast.urd.md", "folk.urd.md"), ("main.urd.md", "story.urd.md")];
    let files =
        moves.map(|(old, new)| json!({ "oldUri": client.uri(old), "newUri": client.uri(new) }));
    let changes =
        client.request("workspace/willRenameFiles", json!({ "files": files })).unwrap()["changes"]
            .take();
    assert_eq!(changes[CAVE.0][0]["newText"], "../folk.urd.md");
    assert_eq!(
        compact(&changes["urd.toml"]),
        "{\"newText\":\"\\\"story.urd.md\\\"\",\"range\":\"0:8-0:21\"}\n"
    );
}

#[test]
fn an_open_frontmatter_declares_its_names_and_has_one_diagnostic() {
    let mut client = Client::new(&WORLD);
    client.open("main.urd.md");
    client.open_as("cast.urd.md", &format!("{}  @cy: Fo", CAST.strip_suffix("---\n").unwrap()));
    assert_eq!(client.codes(), ["cast.urd.md:0 URD101"]);
    assert!(compact(&client.ask("completion", "cast.urd.md", "@cy: Fo|")).contains("Folk"));
}

#[test]
fn each_new_version_of_a_file_with_diagnostics_is_published() {
    let mut client = Client::new(&[("main.urd.md", "# Yard\nRain.\n-> on: Nowhere\n")]);
    client.open("main.urd.md");
    client.settle();
    client.edit("main.urd.md", "Rain", "Heavy rain");
    assert_eq!(client.settle(), ["main.urd.md"]);
}

#[test]
fn a_missing_import_can_be_created_and_a_folder_called_target_is_searched() {
    let files = [
        ("target/main.urd.md", "---\nimport: a/b.urd.md\nimport: gone.urd.md\n---\n"),
        ("target/a/b.urd.md", ""),
    ];
    let mut client = Client::with(
        &files,
        json!({ "workspace": { "workspaceEdit": { "documentChanges": true, "resourceOperations": ["create"] } } }),
    );
    client.open("target/a/b.urd.md");
    assert_eq!(client.codes(), ["target/main.urd.md:2 URD201"]);
    client.open("target/main.urd.md");
    let change =
        &fixes(&mut client, "target/main.urd.md", "go|ne")[0]["edit"]["documentChanges"][0];
    assert_eq!((&change["kind"], &change["uri"]), (&json!("create"), &json!("target/gone.urd.md")));
}

#[test]
fn hover_has_the_first_format_that_the_client_lists() {
    for formats in [["plaintext", "markdown"], ["markdown", "plaintext"]] {
        let mut client = Client::with(
            &WORLD,
            json!({ "textDocument": { "hover": { "contentFormat": formats } } }),
        );
        client.open("main.urd.md");
        assert_eq!(client.ask("hover", "main.urd.md", "@a|da")["contents"]["kind"], formats[0]);
    }
}

#[test]
fn open_files_and_diagnostics_outlast_any_number_of_drafts() {
    let mut client = Client::new(&WORLD);
    client.open_as("main.urd.md", &crate::client::MAIN.replace("[@ada]", "[@eve]"));
    let before = client.codes();
    assert!(before.iter().any(|code| code.ends_with("URD301")));
    for number in 0..12 {
        let name = format!("draft{number}.urd.md");
        client.open_as(&name, "== a\n-> nowhere\n");
        assert!(client.codes().contains(&format!("{name}:1 URD309")));
        client.close(&name);
        assert_eq!(client.codes(), before);
    }
}

#[test]
fn a_file_is_imported_however_the_import_and_the_editor_spell_its_accents() {
    let (composed, decomposed) = ("caf%C3%A9.urd.md", "cafe%CC%81.urd.md");
    for uri in [composed, decomposed] {
        let mut client = Client::new(&[
            ("urd.toml", ""),
            ("main.urd.md", "---\nimport: café.urd.md\n---\n"),
            ("cafe\u{301}.urd.md", "== a\n"),
        ]);
        client.open_as(uri, "== a\n-> nowhere\n");
        assert_eq!(client.codes(), [format!("{uri}:1 URD309")]);
    }
}
