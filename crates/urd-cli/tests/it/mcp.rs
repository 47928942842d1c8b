//! `urd mcp`, through the client of the official SDK.

use expect_test::{Expect, expect};
use rmcp::{
    RoleClient, ServiceExt,
    model::{CallToolRequestParams, CallToolResult},
    service::RunningService,
    transport::TokioChildProcess,
};
use serde_json::{Value, json};
use tokio::runtime::Runtime;

use crate::project::Project;

const INN: &str = "---
types:
  Host:
    trust: int(0, 9) = 0
entities:
  @ugo: Host { trust: 1 }
  @ada: Host
variables:
  gold: 5
---
== bar
@ugo: You have {gold} coins.
+ Tip
  ? gold > 0
  > gold -= 5
  > @ugo.trust += 1
  > @ada.trust += 1
  -> bar
+ Ask for a room
  ? @ugo.trust > 1
  ! He shakes his head.
  -> room
+ Buy the inn
  ? gold > 100
  -> end

== room
You sleep.
-> end
";

struct Client {
    // The fields are dropped in this order: the server ends before its directory goes.
    service: RunningService<RoleClient, ()>,
    runtime: Runtime,
    project: Project,
}

impl Client {
    fn start() -> Self {
        let project = Project::new(&[
            ("urd.toml", ""),
            ("main.urd.md", INN),
            ("night.urd.test", "* Tip\n? gold == 0\n* Ask for a room\n| You sleep\n"),
        ]);
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
        let service = runtime.block_on(async {
            let server =
                TokioChildProcess::new(tokio::process::Command::from(project.command("mcp")));
            ().serve(server.unwrap()).await.unwrap()
        });
        Self { service, runtime, project }
    }

    fn result(&self, tool: &'static str, arguments: Value) -> CallToolResult {
        let request =
            CallToolRequestParams::new(tool).with_arguments(arguments.as_object().unwrap().clone());
        self.runtime.block_on(self.service.call_tool(request)).unwrap()
    }

    #[track_caller]
    fn ask(&self, tool: &'static str, arguments: Value) -> Value {
        let result = self.result(tool, arguments);
        assert_ne!(result.is_error, Some(true), "{result:?}");
        result.structured_content.unwrap()
    }

    #[track_caller]
    fn refusal(&self, tool: &'static str, arguments: Value) -> String {
        let result = self.result(tool, arguments);
        assert_eq!(result.is_error, Some(true), "{result:?}");
        result.content[0].as_text().unwrap().text.clone()
    }

    /// Makes edits to ASCII files as a client would, the last one first.
    fn apply(&self, edits: &Value) {
        let mut edits: Vec<_> = edits.as_array().unwrap().iter().collect();
        let number = |edit: &Value, key: &str| edit["span"][key].as_u64().unwrap() as usize;
        edits.sort_by_key(|edit| (number(edit, "start_line"), number(edit, "start_col")));
        for edit in edits.into_iter().rev() {
            let file = edit["span"]["file"].as_str().unwrap();
            let mut text = self.project.read(file);
            let offset = |line: &str, column: &str| {
                let above: usize =
                    text.split_inclusive('\n').take(number(edit, line) - 1).map(str::len).sum();
                above + number(edit, column) - 1
            };
            let range = offset("start_line", "start_col")..offset("end_line", "end_col");
            text.replace_range(range, edit["text"].as_str().unwrap());
            self.project.write(file, &text);
        }
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.runtime.block_on(self.service.close());
    }
}

/// Compares the items of a page, one on each line.
#[track_caller]
fn check_items(page: &Value, expect: Expect) {
    let lines: String =
        page["items"].as_array().unwrap().iter().map(|item| format!("{item}\n")).collect();
    expect.assert_eq(&lines);
}

#[test]
fn it_has_nine_tools_that_only_read() {
    let client = Client::start();
    let tools = client.runtime.block_on(client.service.list_all_tools()).unwrap();
    let names: Vec<_> = tools.iter().map(|tool| &*tool.name).collect();
    assert_eq!(
        names,
        [
            "diagnostics",
            "explain",
            "outline",
            "symbol",
            "play",
            "way_to",
            "test",
            "explore",
            "rename"
        ]
    );
    for tool in &tools {
        assert_eq!(tool.annotations.as_ref().unwrap().read_only_hint, Some(true));
        assert_eq!(tool.input_schema["type"], "object");
    }
    assert!(
        client.ask("explain", json!({ "code": "301" }))["explanation"]
            .as_str()
            .unwrap()
            .contains("```")
    );
}

#[test]
fn each_answer_is_for_the_files_as_they_are_now() {
    let client = Client::start();
    assert_eq!(client.ask("diagnostics", json!({}))["errors"], 0);
    // Each of these saves has the same length as the one before, and comes at once.
    for _ in 0..20 {
        client.project.write("main.urd.md", &INN.replace("-> room", "-> rooz"));
        assert_eq!(client.ask("diagnostics", json!({}))["errors"], 1);
        client.project.write("main.urd.md", INN);
        assert_eq!(client.ask("diagnostics", json!({}))["errors"], 0);
    }

    client.project.write("urd.toml", "files = ['acts/*.urd.md']\n");
    assert_eq!(client.ask("outline", json!({}))["files"]["total"], 1);
    client.project.write("acts/two.urd.md", "== dawn\nBirds.\n");
    check_items(
        &client.ask("outline", json!({}))["files"],
        expect![[r#"
        {"file":"acts/two.urd.md","lines":2}
        {"file":"main.urd.md","lines":29}
    "#]],
    );

    client.project.write("urd.toml", "files = 3\n");
    assert!(client.refusal("outline", json!({})).contains("urd.toml:1"));
}

#[test]
fn the_edits_of_a_fix_mend_its_diagnostic() {
    let client = Client::start();
    client.project.write("main.urd.md", &INN.replace("-> room", "-> rooom"));
    assert!(client.refusal("play", json!({})).contains("the world has errors"));
    let found = client.ask("diagnostics", json!({ "file": "main.urd.md" }));
    assert_eq!(found["base"], client.project.shown_path());
    client.apply(&found["diagnostics"]["items"][0]["fixes"][0]["edits"]);
    assert_eq!(client.project.read("main.urd.md"), INN);
}

#[test]
fn an_outline_comes_in_pages() {
    let client = Client::start();
    let page = |offset| {
        client.ask("outline", json!({ "file": "main.urd.md", "offset": offset, "limit": 4 }))["declarations"].take()
    };
    assert_eq!(
        (&page(0)["total"], &page(0)["next_offset"], &page(8)["next_offset"]),
        (&json!(10), &json!(4), &Value::Null)
    );
    check_items(
        &page(4),
        expect![[r#"
        {"depth":0,"kind":"variable","last_line":9,"line":9,"name":"gold"}
        {"depth":0,"kind":"section","last_line":25,"line":11,"name":"bar"}
        {"depth":1,"kind":"choice","last_line":18,"line":13,"name":"Tip"}
        {"depth":1,"kind":"choice","last_line":22,"line":19,"name":"Ask for a room"}
    "#]],
    );
}

#[test]
fn a_symbol_says_where_it_is_written_and_read() {
    let client = Client::start();
    let uses = |arguments| client.ask("symbol", arguments)["uses"].take();
    check_items(
        &uses(json!({ "name": "gold" })),
        expect![[r#"
        {"column":17,"file":"main.urd.md","line":12,"text":"@ugo: You have {gold} coins.","use":"read"}
        {"column":5,"file":"main.urd.md","line":14,"text":"? gold > 0","use":"read"}
        {"column":5,"file":"main.urd.md","line":15,"text":"> gold -= 5","use":"written"}
        {"column":5,"file":"main.urd.md","line":24,"text":"? gold > 100","use":"read"}
    "#]],
    );
    check_items(
        &uses(json!({ "name": "@ugo.trust" })),
        expect![[r#"
        {"column":16,"file":"main.urd.md","line":6,"text":"@ugo: Host { trust: 1 }","use":"first_value"}
        {"column":10,"file":"main.urd.md","line":16,"text":"> @ugo.trust += 1","use":"written"}
        {"column":10,"file":"main.urd.md","line":20,"text":"? @ugo.trust > 1","use":"read"}
    "#]],
    );
    check_items(
        &uses(json!({ "name": "trust", "use": "written" })),
        expect![[r#"
        {"column":10,"file":"main.urd.md","line":16,"text":"> @ugo.trust += 1","use":"written"}
        {"column":10,"file":"main.urd.md","line":17,"text":"> @ada.trust += 1","use":"written"}
    "#]],
    );
    check_items(
        &uses(json!({ "name": "main/room" })),
        expect![[r#"
        {"column":6,"file":"main.urd.md","line":22,"text":"-> room","use":"jump"}
    "#]],
    );

    client.project.write("main.urd.md", &format!("{INN}== gold\nIt shines.\n"));
    check_items(
        &client.ask("symbol", json!({ "name": "gold" }))["candidates"],
        expect![[r#"
        {"declared":{"end_col":7,"end_line":9,"file":"main.urd.md","start_col":3,"start_line":9},"key":"main::variable::gold","kind":"variable"}
        {"declared":{"end_col":8,"end_line":30,"file":"main.urd.md","start_col":4,"start_line":30},"key":"main::section::main::gold","kind":"section"}
    "#]],
    );
    assert_eq!(
        client.ask("symbol", json!({ "name": "main::variable::gold" }))["counts"]["written"],
        1
    );
}

#[test]
fn the_way_to_a_line_plays_that_line() {
    let client = Client::start();
    let way = client.ask("way_to", json!({ "file": "main.urd.md", "line": 28 }));
    let played = client.ask("play", json!({ "seed": way["seed"], "picks": way["picks"]["items"] }));
    assert_eq!(played["has_ended"], true);
    check_items(
        &played["text"],
        expect![[r#"
        {"at":"main.urd.md:28","kind":"text","text":"You sleep.","turn":2}
    "#]],
    );
    check_items(
        &played["state"],
        expect![[r#"
        {"name":"gold","value":"0","was":"5"}
        {"name":"@ugo.trust","value":"2","was":"1"}
        {"name":"@ada.trust","value":"1","was":"0"}
    "#]],
    );

    let no_way = client.ask("way_to", json!({ "file": "main.urd.md", "line": 23 }));
    assert_eq!((&no_way["found"], &no_way["never"]), (&json!(false), &json!(true)));
}

#[test]
fn play_stops_before_a_pick_that_cannot_be_made() {
    let client = Client::start();
    let played = client.ask(
        "play",
        json!({ "picks": ["main/bar/ask-for-a-room", "main/bar/sing"], "all_turns": true }),
    );
    assert!(played["refused"].as_str().unwrap().starts_with("Pick 2 cannot be made"));
    check_items(
        &played["text"],
        expect![[r#"
        {"at":"main.urd.md:12","kind":"text","speaker":"Ugo","text":"You have 5 coins.","turn":0}
        {"at":"main.urd.md:21","kind":"blocked","text":"He shakes his head.","turn":1}
    "#]],
    );
    check_items(
        &played["options"],
        expect![[r#"
        {"blocked":false,"id":"main/bar/tip","label":"Tip"}
        {"blocked":true,"id":"main/bar/ask-for-a-room","label":"Ask for a room"}
    "#]],
    );
}

#[test]
fn exploring_finds_what_no_player_can_reach() {
    let client = Client::start();
    check_items(
        &client.ask("explore", json!({}))["findings"],
        expect![[r#"
        {"kind":"unreachable","message":"No player can reach the choice 'Buy the inn'. It needs 'gold > 100', and no effect in the whole world raises 'gold'.","span":{"end_col":14,"end_line":23,"file":"main.urd.md","start_col":3,"start_line":23}}
    "#]],
    );
}

#[test]
fn a_rename_keeps_the_tests_passing_and_writes_nothing_itself() {
    let client = Client::start();
    let renamed = client.ask("rename", json!({ "name": "gold", "new_name": "purse" }));
    assert_eq!(client.project.read("main.urd.md"), INN);
    assert_eq!(client.project.list(), ["main.urd.md", "night.urd.test", "urd.toml"]);

    client.apply(&renamed["edits"]["items"]);
    assert_eq!(client.project.read("main.urd.md"), INN.replace("gold", "purse"));
    assert!(client.project.read("night.urd.test").contains("? purse == 0"));
    assert_eq!(client.ask("test", json!({}))["passed"], 1);

    client.project.write("rude.urd.test", "+ Ask for a room\n");
    let tested = client.ask("test", json!({}));
    assert_eq!(
        (&tested["failed"], &tested["tests"]["items"][0]["file"]),
        (&json!(1), &json!("rude.urd.test"))
    );
}

#[test]
fn a_wrong_call_is_told_what_is_wrong() {
    let client = Client::start();
    let calls = [
        ("symbol", json!({ "name": "gld" })),
        ("symbol", json!({})),
        ("diagnostics", json!({ "path": "main.urd.md" })),
        ("diagnostics", json!({ "file": "mian.urd.md" })),
        ("outline", json!({ "file": "urd.toml" })),
        ("way_to", json!({ "file": "main.urd.md", "line": 0 })),
        ("way_to", json!({ "file": "main.urd.md", "line": 2 })),
        ("explore", json!({ "seconds": -1 })),
        ("explain", json!({ "code": "E1" })),
        ("test", json!({ "file": "main.urd.md" })),
        ("rename", json!({ "name": "room", "new_name": "bar" })),
    ];
    let refusals: String =
        calls.into_iter().map(|(tool, arguments)| client.refusal(tool, arguments) + "\n").collect();
    expect![[r#"
        Nothing is called 'gld'. These are like it: gold.
        The arguments do not fit: missing field `name`.
        'diagnostics' has no argument 'path'. It takes: code, file, limit, offset.
        'mian.urd.md' is no source of this world. The tool 'outline' lists them all.
        'urd.toml' is no source of this world. The tool 'outline' lists them all.
        'main.urd.md' has no line 0.
        main.urd.md:2: this line is in no location, exit, section, choice, sequence, phase or rule.
        'seconds' must be from 0 to 300.
        'E1' is not a diagnostic code; one looks like URD602.
        'main.urd.md' is no .urd.test file.
        The name 'bar' is taken by another section, in main.urd.md.
    "#]]
    .assert_eq(&refusals);
}
