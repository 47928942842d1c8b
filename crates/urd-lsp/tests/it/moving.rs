//! What goes along when a source is moved or renamed.

use expect_test::expect;
use serde_json::{Value, json};

use crate::client::{Client, compact};

fn client(files: &[(&str, &str)]) -> Client {
    let edits = json!({ "documentChanges": true, "resourceOperations": ["rename"] });
    Client::with(files, json!({ "workspace": { "workspaceEdit": edits } }))
}

fn will_rename(client: &mut Client, from: &str, to: &str) -> String {
    let files = json!([{ "oldUri": client.uri(from), "newUri": client.uri(to) }]);
    let edit: Value =
        client.request("workspace/willRenameFiles", json!({ "files": files })).unwrap();
    compact(&edit["documentChanges"]).replace(&client.uri(""), "")
}

#[test]
fn a_line_file_follows_its_source_and_replaces_no_other() {
    let mut client = client(&[
        ("inn.urd.md", "== bar\nHi.\n"),
        ("inn.urd.lines", "urd-lines 1\n"),
        ("taken.urd.lines", "urd-lines 1\n"),
    ]);
    expect![[r#"
        {"kind":"rename","newUri":"town/tavern.urd.lines","oldUri":"inn.urd.lines"}
    "#]]
    .assert_eq(&will_rename(&mut client, "inn.urd.md", "town/tavern.urd.md"));
    assert_eq!(will_rename(&mut client, "inn.urd.md", "taken.urd.md"), "null");
}

#[test]
fn settings_without_an_entry_get_one_when_the_main_file_moves() {
    let mut client =
        client(&[("main.urd.md", "== bar\nHi.\n"), ("urd.toml", "schema = 'full'\r\n")]);
    expect![[r#"
        {"edits":[{"newText":"entry = \"tale.urd.md\"\r\n","range":"0:0-0:0"}],"textDocument":{"uri":"urd.toml","version":null}}
    "#]].assert_eq(&will_rename(&mut client, "main.urd.md", "tale.urd.md"));
}

#[test]
fn the_unsaved_text_of_the_settings_counts_and_is_no_source() {
    let mut client =
        client(&[("tale.urd.md", "== bar\nHi.\n"), ("urd.toml", "entry = 'main.urd.md'\n")]);
    client.open("urd.toml");
    client.edit("urd.toml", "entry = 'main", "# Ours.\nentry = 'tale");
    assert_eq!(client.codes(), [""; 0]);
    assert_eq!(client.ask("documentSymbol", "urd.toml", "|# Ours"), Value::Null);
    expect![[r#"
        {"edits":[{"newText":"\"saga.urd.md\"","range":"1:8-1:21"}],"textDocument":{"uri":"urd.toml","version":2}}
    "#]].assert_eq(&will_rename(&mut client, "tale.urd.md", "saga.urd.md"));
}
