//! The requests by which an editor plays and explores a world.

use expect_test::expect;
use serde_json::{Value, json};

use crate::client::Client;

const MAIN: &str = "main.urd.md";
const STORY: &str = "---
world: The Ferry
types:
  Purse [hosted]:
    coins: int(0, 1) = 1
  Boat:
    paid: bool = false
    holed: bool = false
entities:
  @purse: Purse
  @boat: Boat
---
== quay
Fog.
+ Wait
* Hole the boat
  > @boat.holed = true
  @boat (wetly): Glug.
+ Cross
  ? @boat.holed == false
  ! It sinks.
  -> end
+ Bail
  ? @boat.paid == true
+ Spin -> spin
== spin
-> spin
";

fn opened() -> Client {
    let mut client = Client::new(&[(MAIN, STORY)]);
    client.open(MAIN);
    client
}

impl Client {
    /// With paths from the root.
    fn play(&mut self, method: &str, mut params: Value) -> Result<Value, String> {
        params["uri"] = json!(self.uri(MAIN));
        let answer =
            self.request(&format!("urd/{method}"), params).map_err(|error| error.message)?;
        // In JSON, each backslash of a Windows path is doubled.
        let root = self.path("").to_str().unwrap().replace('\\', r"\\");
        Ok(serde_json::from_str(&answer.to_string().replace(&root, "")).unwrap())
    }

    fn perform(&mut self, picks: &[&str]) -> Value {
        self.play("perform", json!({ "playthrough": { "picks": picks } })).unwrap()
    }
}

#[test]
fn a_performance_has_the_lines_with_their_places_and_the_state() {
    let shown =
        opened().perform(&["main/quay/hole-the-boat", "> @purse.coins = 0", "main/quay/cross"]);
    let each = |key: &str| {
        shown[key].as_array().unwrap().iter().map(|item| format!("{item}\n")).collect::<String>()
    };
    assert_eq!(
        (&shown["made"], &shown["title"], &shown["note"]),
        (&json!(2), &json!("The Ferry"), &Value::Null)
    );
    expect![[r#"
        {"lines":[{"kind":"text","place":{"line":14,"path":"main.urd.md"},"text":"Fog."}]}
        {"lines":[{"kind":"text","manner":"wetly","place":{"line":18,"path":"main.urd.md"},"speaker":"Boat","text":"Glug."}],"picked":{"id":"main/quay/hole-the-boat","isBlocked":false,"label":"Hole the boat","place":{"line":16,"path":"main.urd.md"}}}
        {"lines":[],"picked":{"id":"> @purse.coins = 0","isBlocked":false,"label":"@purse.coins = 0"}}
        {"lines":[{"kind":"blocked","place":{"line":21,"path":"main.urd.md"},"text":"It sinks."}],"picked":{"id":"main/quay/cross","isBlocked":true,"label":"Cross","place":{"line":19,"path":"main.urd.md"}}}
        {"name":"@purse.coins","value":"0","was":"1"}
        {"name":"@boat.holed","value":"true","was":"false"}
        {"name":"@boat.paid","value":"false"}
    "#]].assert_eq(&(each("turns") + &each("state")));
}

#[test]
fn it_follows_unsaved_edits_and_outlasts_errors() {
    let mut client = opened();
    client.perform(&[]);
    client.edit(MAIN, "Fog.", "Mist.");
    while json!(client.receive())["method"] != "urd/changed" {}
    assert_eq!(client.perform(&[])["turns"][0]["lines"][0]["text"], "Mist.");

    client.edit(MAIN, "Mist.", "-> nowhere");
    let shown = client.perform(&["main/quay/wait"]);
    assert_eq!(
        (&shown["made"], &shown["note"]["text"]),
        (&json!(1), &json!("This is the game as it was, since the world has errors."))
    );
    assert_eq!(client.play("explore", json!({})), Err("The world has errors.".to_owned()));
}

#[test]
fn a_replay_stops_where_it_must_and_an_endless_turn_has_its_line() {
    let mut client = opened();
    let shown = client.perform(&["main/quay/hole-the-boat", "main/quay/cross", "main/quay/wait"]);
    assert_eq!(
        (&shown["made"], &shown["note"]["text"]),
        (&json!(1), &json!("Pick 2 cannot be made: 'main/quay/cross' is not offered now."))
    );
    assert_eq!(
        client.perform(&["main/quay/spin"])["note"]["place"],
        json!({ "path": MAIN, "line": 26 })
    );
    let long = client.perform(&["main/quay/wait"; 500]);
    assert_eq!((&long["made"], long["turns"].as_array().unwrap().len()), (&json!(500), 60));
}

#[test]
fn the_way_to_a_line_can_be_kept_as_a_test() {
    let mut client = opened();
    let way = client.play("wayTo", json!({ "line": 21 })).unwrap();
    assert_eq!(way["picks"], json!(["main/quay/hole-the-boat", "main/quay/cross"]));
    let test = client.play("record", json!({ "playthrough": way })).unwrap();
    assert!(
        test["text"]
            .as_str()
            .unwrap()
            .ends_with("\n| Fog.\n* Hole the boat\n| Glug.\n* Cross\n| It sinks.\n"),
        "{test}"
    );
    assert!(
        client.play("wayTo", json!({ "line": 23 })).unwrap_err().starts_with("No player can reach")
    );
    assert!(
        client.play("wayTo", json!({ "line": 2 })).unwrap_err().starts_with("This line is in no")
    );
}

#[test]
fn exploring_gives_problems_with_the_ways_into_them() {
    let found = opened().play("explore", json!({ "workDoneToken": "t" })).unwrap();
    let problems = found["problems"].as_array().unwrap().iter();
    let lines = problems.map(|problem| {
        format!(
            "{}: {} {}\n",
            problem["place"]["line"], problem["message"], problem["way"]["picks"]
        )
    });
    expect![[r#"
        "4 reached, 3 never, 0 unknown; 1 ending, 1 trap, 1 endless turn."
        16: "A trap. After the choice 'Hole the boat', the story can never end. The choice 'Cross' needs '@boat.holed == false', and nothing sets it again." ["main/quay/hole-the-boat"]
        25: "After this, this turn never ends: it goes round main/spin." ["main/quay/spin"]
        23: "No player can reach the choice 'Bail'. It needs '@boat.paid == true', and no effect in the whole world brings that about." null
        25: "No player can reach the choice 'Spin'. No order of picks leads here in a turn that can be played to its end. 1 other thing can never be reached because of this." null
    "#]].assert_eq(&format!("{}\n{}", found["summary"], lines.collect::<String>()));
    assert_eq!(
        found["marks"],
        json!({ "section:main/quay": "trap", "section:main/spin": "never" })
    );
}

#[test]
fn the_progress_of_a_search_has_a_begin_and_an_end() {
    let mut client = opened();
    client.play("explore", json!({ "workDoneToken": "t" })).unwrap();
    let progress = client.received.iter().filter(|message| message["method"] == "$/progress");
    let mut kinds: Vec<_> = progress.map(|message| &message["params"]["value"]["kind"]).collect();
    kinds.retain(|kind| *kind != "report");
    assert_eq!(kinds, ["begin", "end"]);
    assert_eq!(client.received.last().unwrap()["params"]["value"]["kind"], "end");
}

#[test]
fn a_file_that_nothing_imports_has_no_way_to_it() {
    let mut client =
        Client::new(&[(MAIN, STORY), ("urd.toml", ""), ("draft.urd.md", "== draft\nHi.\n")]);
    client.open("draft.urd.md");
    let refusal =
        client.request("urd/wayTo", json!({ "uri": client.uri("draft.urd.md"), "line": 2 }));
    assert_eq!(
        refusal.unwrap_err().message,
        "Nothing imports this file, so it is not in the game."
    );
}
