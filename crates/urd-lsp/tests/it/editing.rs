//! The requests that change text.

use expect_test::expect;
use serde_json::json;

use crate::client::{Client, WORLD, compact, opened};

const MAIN: &str = "main.urd.md";

#[test]
fn completion_on_half_typed_lines() {
    let mut client = opened();
    let mut labels = |typed: &str| {
        client.edit(MAIN, "* Leave", &format!("{typed}\n* Leave"));
        let items = client.ask("completion", MAIN, &format!("{typed}|\n* Leave"));
        items
            .as_array()
            .unwrap()
            .iter()
            .map(|item| item["label"].as_str().unwrap().to_owned())
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(labels("@"), "ada bo");
    assert_eq!(labels("? @ada."), "trust mood container");
    assert_eq!(labels("-> "), "talk out end lane/");
    assert_eq!(labels("That is all."), "");
}

#[test]
fn a_completion_can_bring_its_import() {
    let mut client = opened();
    client.open("acts/lane.urd.md");
    client.edit("acts/lane.urd.md", "import: ../cast.urd.md\n", "");
    expect![[r#"{"additionalTextEdits":[{"newText":"\nimport: ../cast.urd.md","range":"0:3-0:3"}],"detail":"Folk (imports cast.urd.md)","kind":6,"label":"bo","sortText":"001","textEdit":{"newText":"bo","range":"4:1-4:3"}}"#]].assert_eq(&compact(&client.ask("completion", "acts/lane.urd.md", "@b|o")[1]));
}

#[test]
fn rename_across_files() {
    let mut client = Client::with(
        &WORLD,
        json!({ "workspace": { "workspaceEdit": { "documentChanges": true } } }),
    );
    client.open(MAIN);
    expect![[r#"{"placeholder":"Lane","range":"6:8-6:12"}"#]].assert_eq(&compact(&client.ask(
        "prepareRename",
        MAIN,
        "out: La|ne",
    )));
    assert_eq!(client.ask("prepareRename", MAIN, "Hel|lo"), json!(null));
    let mut rename =
        |name| client.ask_with("rename", MAIN, "out: La|ne", json!({ "newName": name }));
    expect![[r#"
        {"edits":[{"newText":"Road","range":"3:2-3:6"}],"textDocument":{"uri":"acts/lane.urd.md","version":null}}
        {"edits":[{"newText":"Road","range":"6:8-6:12"}],"textDocument":{"uri":"main.urd.md","version":1}}
    "#]].assert_eq(&compact(&rename("Road").unwrap()["documentChanges"]));
    expect!["The name 'yard' is taken by another location, in main.urd.md."]
        .assert_eq(&rename("Yard").unwrap_err().message);
}

#[test]
fn renaming_a_file_mends_imports() {
    let mut client = Client::new(&WORLD);
    let files =
        json!([{ "oldUri": client.uri("cast.urd.md"), "newUri": client.uri("acts/folk.urd.md") }]);
    expect![[r#"{"changes":{"acts/lane.urd.md":[{"newText":"./folk.urd.md","range":"1:8-1:22"}],"main.urd.md":[{"newText":"./acts/folk.urd.md","range":"1:8-1:21"}]}}"#]].assert_eq(&compact(
        &client.request("workspace/willRenameFiles", json!({ "files": files })).unwrap(),
    ));
}

#[test]
fn quick_fixes_name_the_diagnostic_that_they_mend() {
    let mut client = opened();
    client.edit(MAIN, "  -> talk", "  -> tak");
    client.settle();
    let mut ask = |only| {
        let context = json!({ "diagnostics": client.shown[MAIN], "only": [only] });
        client.ask_with("codeAction", MAIN, "-> t|ak", json!({ "context": context })).unwrap()
    };
    assert_eq!(ask("refactor"), json!(null));
    let actions = ask("quickfix");
    assert_eq!(actions[0]["diagnostics"][0]["code"], "URD309");
    expect![[r#"
        ["Change to 'talk'",{"changes":{"main.urd.md":[{"newText":"talk","range":"12:5-12:8"}]}}]
        ["Create the section 'tak'",{"changes":{"main.urd.md":[{"newText":"\n== tak\n","range":"14:0-14:0"}]}}]
    "#]].assert_eq(&compact(
        &actions.as_array().unwrap().iter().map(|action| json!([action["title"], action["edit"]])).collect(),
    ));
}

#[test]
fn a_client_without_action_literals_gets_commands() {
    let mut client = Client::with(&WORLD, json!({ "textDocument": { "codeAction": {} } }));
    client.open_as(MAIN, "#Yard\n");
    let command = client
        .ask_with("codeAction", MAIN, "|#", json!({ "context": { "diagnostics": [] } }))
        .unwrap()[0]
        .take();
    client.request("workspace/executeCommand", command).unwrap();
    expect![[r##"{"id":"urd-1","method":"workspace/applyEdit","params":{"edit":{"changes":{"main.urd.md":[{"newText":"# ","range":"0:0-0:1"}]}}}}"##]].assert_eq(&compact(client.received.last().unwrap()));
}
