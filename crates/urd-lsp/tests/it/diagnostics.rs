//! What is published, and when.

use expect_test::expect;
use serde_json::json;

use crate::client::{CAST, Client, LANE, WORLD, compact, opened};

#[test]
fn opening_and_saving_are_answered_even_if_all_is_well() {
    let mut client = Client::new(&WORLD);
    client.open("main.urd.md");
    assert_eq!(client.settle(), ["main.urd.md"]);
    client.notify("textDocument/didSave", client.document("main.urd.md"));
    assert_eq!(client.settle(), ["main.urd.md"]);
    assert!(client.shown.is_empty());
}

#[test]
fn an_unsaved_edit_is_reported_with_its_version_and_help_and_cleared_when_mended() {
    let mut client = opened();
    client.edit("main.urd.md", "@ada: Hello", "@adda: Hello");
    client.receive();
    expect![[r#"{"diagnostics":[{"code":"URD301","message":"No entity is called '@adda'.\nDid you mean '@ada'?","range":"8:0-8:5","severity":1,"source":"urd"}],"uri":"main.urd.md","version":2}"#]].assert_eq(&compact(&client.received[0]["params"]));
    client.edit("main.urd.md", "@adda", "@ada");
    assert_eq!(client.codes(), [""; 0]);
}

#[test]
fn related_places_may_be_in_other_files() {
    let mut client = opened();
    client.edit("main.urd.md", "== talk", "# Lane\n== talk");
    client.settle();
    expect![[r#"
        {"location":{"range":"3:2-3:6","uri":"acts/lane.urd.md"},"message":"first declared here"}
    "#]]
    .assert_eq(&compact(&client.shown["main.urd.md"][0]["relatedInformation"]));
}

#[test]
fn the_edited_file_comes_first_and_unchanged_files_not_at_all() {
    let mut client = opened();
    client.open("cast.urd.md");
    client.settle();
    client.edit("cast.urd.md", "@bo: Folk", "@bob: Flok");
    assert_eq!(client.settle(), ["cast.urd.md", "acts/lane.urd.md"]);
    client.edit("main.urd.md", "Hello.", "Hello again.");
    assert_eq!(client.settle(), [""; 0]);
    client.edit("cast.urd.md", "Flok", "Folk");
    assert_eq!(client.settle(), ["cast.urd.md"]);
}

#[test]
fn a_burst_of_edits_is_checked_once() {
    // The server cannot start before `initialize`, so all of this is waiting when it does.
    let (server, connection) = lsp_server::Connection::memory();
    let mut client = Client { connection, ..Client::unstarted(&WORLD) };
    client
        .connection
        .sender
        .send(lsp_server::Request::new(0.into(), "initialize".into(), json!({})).into())
        .unwrap();
    client.open("main.urd.md");
    (0..100).for_each(|_| client.edit("main.urd.md", ": Hello", "x: Hello"));
    std::thread::spawn(|| urd_lsp::run_server(server));
    client.receive();
    client.receive();
    assert_eq!(client.received[0]["params"]["version"], 101);
    assert_eq!(client.settle(), ["main.urd.md"]);
}

#[test]
fn a_file_is_cleared_when_it_leaves_the_world() {
    let broken = LANE.replace("@bo", "@zed");
    let mut client = Client::new(&[WORLD[0], WORLD[1], ("acts/lane.urd.md", &broken)]);
    client.open("main.urd.md");
    assert_eq!(client.codes(), ["acts/lane.urd.md:5 URD301"]);
    client.edit("main.urd.md", "import: ./acts/lane.urd.md", "");
    assert_eq!(client.codes(), ["main.urd.md:6 URD312"]);
    client.close("main.urd.md");
    client.open("main.urd.md");
    assert_eq!(client.codes(), ["acts/lane.urd.md:5 URD301"]);

    std::fs::rename(client.path("acts/lane.urd.md"), client.path("acts/road.urd.md")).unwrap();
    let files = json!([{ "oldUri": client.uri("acts/lane.urd.md"), "newUri": client.uri("acts/road.urd.md") }]);
    client.notify("workspace/didRenameFiles", json!({ "files": files }));
    assert_eq!(client.codes(), ["main.urd.md:2 URD201", "main.urd.md:6 URD312"]);
}

#[test]
fn changes_on_the_disk_are_noticed_without_the_clients_help() {
    let mut client = opened();
    client.write("cast.urd.md", &CAST.replace("@bo", "@cy"));
    while client.shown_codes() != ["acts/lane.urd.md:5 URD301"] {
        client.receive();
    }
}

#[test]
fn the_buffer_beats_the_disk_until_it_is_closed() {
    let mut client = opened();
    client.open_as("cast.urd.md", &CAST.replace("@bo", "@cy"));
    client.notify(
        "workspace/didChangeWatchedFiles",
        json!({ "changes": [{ "uri": client.uri("cast.urd.md"), "type": 2 }] }),
    );
    assert_eq!(client.codes(), ["acts/lane.urd.md:5 URD301"]);
    client.close("cast.urd.md");
    assert_eq!(client.codes(), [""; 0]);
}
