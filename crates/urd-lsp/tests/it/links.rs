//! One file is one file, by whatever path the editor names it.

use std::{fs, os::unix::fs::symlink};

use serde_json::json;

use crate::client::{Client, LANE, WORLD};

#[test]
fn a_file_in_a_linked_folder_is_known_by_its_real_path() {
    for has_folder in [true, false] {
        let mut client = Client::unstarted(&WORLD);
        let real = client.dir.path().join("elsewhere");
        fs::rename(client.path("acts"), &real).unwrap();
        symlink(&real, client.path("acts")).unwrap();
        client.initialize(
            json!({ "rootUri": has_folder.then(|| client.uri("")), "capabilities": {} }),
        );
        let uri = url::Url::from_file_path(real.join("lane.urd.md")).unwrap().to_string();
        let text = format!("{LANE}@bo: Unsaved.\n");
        client.notify("textDocument/didOpen", json!({ "textDocument": { "uri": uri, "languageId": "urd", "version": 1, "text": text } }));
        client.settle();
        client.open("main.urd.md");
        assert_eq!(client.codes(), [""; 0]);

        let params = json!({ "textDocument": { "uri": uri }, "position": { "line": 5, "character": 2 }, "newName": "cy" });
        let changes = client.request("textDocument/rename", params).unwrap()["changes"].take();
        assert_eq!(changes.as_object().unwrap().keys().collect::<Vec<_>>(), ["cast.urd.md", &uri]);
        assert_eq!(changes[&uri].as_array().unwrap().len(), 2);
    }
}

#[test]
fn with_a_linked_root_a_diagnostic_has_one_uri() {
    let mut client =
        Client::unstarted(&[("urd.toml", ""), ("main.urd.md", "# Yard\n-> on: Nowhere\n")]);
    let link = client.dir.path().join("link");
    symlink(client.path(""), &link).unwrap();
    client.initialize(
        json!({ "rootUri": url::Url::from_file_path(link).unwrap().as_str(), "capabilities": {} }),
    );
    client.settle();
    client.open("main.urd.md");
    assert_eq!(client.codes(), ["main.urd.md:1 URD312"]);
}
