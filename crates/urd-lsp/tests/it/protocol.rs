//! Starting, stopping, and bad requests.

use lsp_server::{Connection, ErrorCode, Message, Notification, Request};
use serde_json::{Value, json};

use crate::client::{Client, WORLD, opened, position};

const AT_A_POSITION: [&str; 8] = [
    "definition",
    "references",
    "documentHighlight",
    "hover",
    "completion",
    "prepareRename",
    "rename",
    "codeAction",
];
const OF_A_FILE: [&str; 4] =
    ["documentSymbol", "documentLink", "foldingRange", "semanticTokens/full"];

/// Parameters that suit every request.
fn params(client: &Client, name: &str, position: &Value) -> Value {
    let (range, context) = (
        json!({ "start": position, "end": position }),
        json!({ "includeDeclaration": true, "diagnostics": [], "triggerKind": 1 }),
    );
    json!({ "textDocument": { "uri": client.uri(name) }, "position": position, "range": range, "context": context, "newName": "fresh" })
}

#[test]
fn the_server_offers_each_capability() {
    let client = Client::new(&[]);
    for feature in [
        "definition",
        "references",
        "documentHighlight",
        "hover",
        "completion",
        "rename",
        "codeAction",
        "documentSymbol",
        "workspaceSymbol",
        "documentLink",
        "foldingRange",
        "semanticTokens",
    ] {
        assert!(!client.capabilities[format!("{feature}Provider")].is_null(), "{feature}");
    }
    assert_eq!(client.capabilities["textDocumentSync"]["change"], 2);
    assert_eq!(
        client.capabilities["completionProvider"]["triggerCharacters"],
        json!(["@", ".", ">", ":", "/"])
    );
}

#[test]
fn files_are_watched_through_a_client_that_can() {
    let mut client = Client::with(
        &[],
        json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } }),
    );
    client.receive();
    assert_eq!(client.received[0]["method"], "client/registerCapability");
}

#[test]
fn bad_requests_get_errors_and_the_server_lives_on() {
    let mut client = opened();
    client.notify("textDocument/didChange", json!({ "nonsense": 1 }));
    assert_eq!(
        client.request("textDocument/dance", json!({})).unwrap_err().code,
        ErrorCode::MethodNotFound as i32
    );
    assert_eq!(
        client.request("textDocument/hover", json!([1])).unwrap_err().code,
        ErrorCode::InvalidParams as i32
    );
    for (name, line) in [("main.urd.md", 999), ("main.urd.md", u32::MAX), ("gone.urd.md", 0)] {
        for method in AT_A_POSITION {
            let answer = client.request(
                &format!("textDocument/{method}"),
                params(&client, name, &json!({ "line": line, "character": u32::MAX })),
            );
            assert!([json!(null), json!([])].contains(&answer.unwrap()), "{method}");
        }
    }
    assert!(client.ask("hover", "main.urd.md", "@a|da").is_object());
}

#[test]
fn every_request_at_every_position_of_a_file_and_of_its_truncations() {
    let (mut client, text) = (Client::new(&WORLD), WORLD[0].1);
    for offset in 0..=text.len() {
        for shown in [text, &text[..offset]] {
            client.open_as("main.urd.md", shown);
            for method in AT_A_POSITION.into_iter().chain(OF_A_FILE) {
                let answer = client.request(
                    &format!("textDocument/{method}"),
                    params(&client, "main.urd.md", &position(text, offset)),
                );
                assert!(
                    answer
                        .as_ref()
                        .err()
                        .is_none_or(|error| error.code == ErrorCode::RequestFailed as i32),
                    "{method} at {offset}: {answer:?}"
                );
            }
        }
    }
    assert!(client.received.iter().all(|message| message["method"] != "window/logMessage"));
}

#[test]
fn a_cancelled_request_is_not_started() {
    let (server, client) = Connection::memory();
    let messages: [Message; 3] = [
        Request::new(1.into(), "initialize".into(), json!({})).into(),
        Request::new(2.into(), "workspace/symbol".into(), json!({ "query": "" })).into(),
        Notification::new("$/cancelRequest".into(), json!({ "id": 2 })).into(),
    ];
    messages.into_iter().for_each(|message| client.sender.send(message).unwrap());
    drop(client.sender);
    // It returns because the client is gone.
    urd_lsp::run_server(server);
    assert_eq!(
        json!(client.receiver.iter().last())["error"]["code"],
        ErrorCode::RequestCanceled as i32
    );
}

#[test]
fn after_shutdown_only_exit_is_heard() {
    let mut client = opened();
    assert_eq!(client.request("shutdown", Value::Null).unwrap(), Value::Null);
    assert_eq!(
        client.request("workspace/symbol", json!({ "query": "" })).unwrap_err().code,
        ErrorCode::InvalidRequest as i32
    );
    client.notify("exit", Value::Null);
    client.server.join().unwrap();
}
