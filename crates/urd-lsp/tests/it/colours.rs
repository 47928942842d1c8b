//! Semantic tokens by range and by delta, and when the client is told to ask again.

use serde_json::{Value, json};

use crate::client::{Client, WORLD, opened};

fn ask(client: &mut Client, method: &str, mut params: Value) -> Value {
    params["textDocument"] = json!({ "uri": client.uri("main.urd.md") });
    client.request(&format!("textDocument/semanticTokens/{method}"), params).unwrap()
}

#[test]
fn a_delta_turns_the_last_tokens_into_the_new_ones() {
    let mut client = opened();
    let old = ask(&mut client, "full", json!({}));
    client.edit("main.urd.md", "+ Chat", "@bo: Héllo 🐈. // aside\r\n+ Chat");
    let edit =
        ask(&mut client, "full/delta", json!({ "previousResultId": old["resultId"] }))["edits"][0]
            .take();
    let (mut data, start) =
        (old["data"].as_array().unwrap().clone(), edit["start"].as_u64().unwrap() as usize);
    data.splice(
        start..start + edit["deleteCount"].as_u64().unwrap() as usize,
        edit["data"].as_array().unwrap().clone(),
    );
    let stale = ask(&mut client, "full/delta", json!({ "previousResultId": old["resultId"] }));
    assert_eq!(json!(data), stale["data"]);
    assert!(
        data.chunks(5).any(|token| token[1] == 15 && token[2] == 8),
        "the comment is not after the cat"
    );
}

#[test]
fn a_range_has_its_own_tokens_counted_from_the_start_of_the_file() {
    let range = json!({ "range": { "start": { "line": 8, "character": 0 }, "end": { "line": 9, "character": 0 } } });
    assert_eq!(ask(&mut opened(), "range", range)["data"], json!([8, 0, 4, 2, 0]));
}

#[test]
fn only_an_edit_that_changes_another_open_file_asks_for_a_refresh() {
    let mut client = Client::with(
        &WORLD,
        json!({ "workspace": { "semanticTokens": { "refreshSupport": true } } }),
    );
    ["main.urd.md", "cast.urd.md"].iter().for_each(|name| client.open(name));
    for (from, to, is_asked) in [("= 1", "= 2", false), ("trust", "faith", true)] {
        client.settle();
        client.edit("cast.urd.md", from, to);
        client.request("test/nothing", Value::Null).unwrap_err();
        assert_eq!(
            client
                .received
                .iter()
                .any(|message| message["method"] == "workspace/semanticTokens/refresh"),
            is_asked
        );
    }
}
