//! The requests that only read.

use expect_test::expect;
use serde_json::{Value, json};

use crate::client::{Client, WORLD, compact, opened};

const MAIN: &str = "main.urd.md";

#[test]
fn definition() {
    let mut client = opened();
    let answers = ["@a|da:", ".tr|ust", "  -> ta|lk", "out: La|ne", "./ca|st", "Hel|lo"]
        .map(|at| client.ask("definition", MAIN, at));
    expect![[r#"
        {"range":"6:2-6:6","uri":"cast.urd.md"}
        {"range":"3:4-3:9","uri":"cast.urd.md"}
        {"range":"7:3-7:7","uri":"main.urd.md"}
        {"range":"3:2-3:6","uri":"acts/lane.urd.md"}
        {"range":"0:0-0:0","uri":"cast.urd.md"}
        null
    "#]]
    .assert_eq(&compact(&json!(answers)));
}

#[test]
fn references_and_highlights() {
    let mut client = opened();
    let mut references = |with| {
        client
            .ask_with(
                "references",
                MAIN,
                ".tr|ust",
                json!({ "context": { "includeDeclaration": with } }),
            )
            .unwrap()
    };
    expect![[r#"
        {"range":"3:4-3:9","uri":"cast.urd.md"}
        {"range":"10:9-10:14","uri":"main.urd.md"}
        {"range":"11:9-11:14","uri":"main.urd.md"}

        {"range":"10:9-10:14","uri":"main.urd.md"}
        {"range":"11:9-11:14","uri":"main.urd.md"}
    "#]]
    .assert_eq(&format!("{}\n{}", compact(&references(true)), compact(&references(false))));
    expect![[r#"
        {"kind":3,"range":"7:3-7:7"}
        {"kind":2,"range":"12:5-12:9"}
    "#]]
    .assert_eq(&compact(&client.ask("documentHighlight", MAIN, "== ta|lk")));
}

#[test]
fn hover() {
    let mut client = opened();
    let answers =
        ["@a|da:", ".tr|ust", "== ta|lk", "-> o|ut:"].map(|at| client.ask("hover", MAIN, at));
    expect![[r#"
        {"contents":{"kind":"markdown","value":"@ada: Folk  \nContainer: yard  \nProperties: trust (Integer, default: 1, range: 0–10), mood (Enum: calm|cross, default: calm)"},"range":"8:0-8:4"}
        {"contents":{"kind":"markdown","value":"Folk.trust: Integer (default: 1, range: 0–10)  \nRead by: 1 site | Written by: 1 site  \nStatus: balanced ✓"},"range":"10:9-10:14"}
        {"contents":{"kind":"markdown","value":"Section: main/talk  \nIncoming jumps: 1 | Outgoing jumps: 2  \nChoices: 2 (1 sticky, 1 one-shot)"},"range":"7:3-7:7"}
        {"contents":{"kind":"markdown","value":"Exit: out → lane  \nConditional: no"},"range":"6:3-6:6"}
    "#]].assert_eq(&compact(&json!(answers)));
}

#[test]
fn links_symbols_and_folds() {
    let mut client = opened();
    expect![[r#"
        {"range":"1:8-1:21","target":"cast.urd.md"}
        {"range":"2:8-2:26","target":"acts/lane.urd.md"}
    "#]]
    .assert_eq(&compact(&client.ask("documentLink", MAIN, "|")));
    expect![[r#"
        {"kind":3,"location":{"range":"4:0-13:14","uri":"main.urd.md"},"name":"Yard"}
        {"containerName":"Yard","kind":8,"location":{"range":"6:0-6:12","uri":"main.urd.md"},"name":"out"}
        {"containerName":"Yard","kind":12,"location":{"range":"7:0-13:14","uri":"main.urd.md"},"name":"talk"}
        {"containerName":"talk","kind":15,"location":{"range":"9:0-12:9","uri":"main.urd.md"},"name":"Chat"}
        {"containerName":"talk","kind":15,"location":{"range":"13:0-13:14","uri":"main.urd.md"},"name":"Leave"}
    "#]].assert_eq(&compact(&client.ask("documentSymbol", MAIN, "|")));
    expect![[r#"
        {"endLine":3,"startLine":0}
        {"endLine":13,"startLine":4}
        {"endLine":13,"startLine":7}
        {"endLine":12,"startLine":9}
    "#]]
    .assert_eq(&compact(&client.ask("foldingRange", MAIN, "|")));
    expect![[r#"
        {"containerName":"lane","kind":12,"location":{"range":"4:3-4:7","uri":"acts/lane.urd.md"},"name":"talk"}
        {"containerName":"main","kind":12,"location":{"range":"7:3-7:7","uri":"main.urd.md"},"name":"talk"}
    "#]]
        .assert_eq(&compact(&client.request("workspace/symbol", json!({ "query": "tal" })).unwrap()));
}

#[test]
fn semantic_tokens() {
    let mut client = opened();
    client.open_as("note.urd.md", "== é🌊x // hub\n\n== ok\n+ 🌊 Go -> ok\n");
    let data = client.ask("semanticTokens/full", "note.urd.md", "|")["data"].take();
    let legend = &client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let describe = |it: &[Value]| {
        format!(
            "+{} +{} len {} {} {}\n",
            it[0],
            it[1],
            it[2],
            legend[it[3].as_u64().unwrap() as usize],
            it[4]
        )
    };
    expect![[r#"
        +0 +0 len 2 "operator" 0
        +0 +3 len 4 "function" 1
        +0 +5 len 6 "comment" 0
        +2 +0 len 2 "operator" 0
        +0 +3 len 2 "function" 1
        +1 +0 len 1 "operator" 0
        +0 +2 len 5 "string" 1
        +0 +6 len 2 "operator" 0
        +0 +3 len 2 "function" 0
    "#]]
    .assert_eq(&data.as_array().unwrap().chunks(5).map(describe).collect::<String>());
}

#[test]
fn the_clients_capabilities_shape_the_answers() {
    let text = json!({
        "hover": { "contentFormat": ["plaintext"] },
        "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
        "foldingRange": { "rangeLimit": 1 },
        "publishDiagnostics": { "relatedInformation": false },
        "rename": {},
    });
    let mut client = Client::with(&WORLD, json!({ "textDocument": text }));
    client.open(MAIN);
    client.edit(MAIN, "* Leave", "+ Chat\n* Leave");
    assert_eq!(client.ask("hover", MAIN, "@a|da:")["contents"]["kind"], "plaintext");
    assert_eq!(
        client.ask("documentSymbol", MAIN, "|")[0]["children"][1]["children"][0]["name"],
        "Chat"
    );
    assert_eq!(client.ask("foldingRange", MAIN, "|").as_array().unwrap().len(), 1);
    assert_eq!(client.shown[MAIN][0].get("relatedInformation"), None);
    assert_eq!(client.capabilities["renameProvider"], true);
}
