//! `.urd.test` files, and files that lose the name of a source.

use expect_test::expect;
use serde_json::{Value, json};

use crate::client::Client;

const MAIN: &str = "main.urd.md";
const TEST: &str = "tests/a.urd.test";

const STORY: &str = "---
types:
  Folk [hosted]:
    mood: enum(calm, cross) = calm
entities:
  @old_ada: Folk
cues:
  bell:
---
# Yard
[@old_ada]
-> out: Lane
== chat
@old_ada: Well?
+ Wait
+ Ask {#ask}
  > bell
  -> more
+ Greet -> any Folk
== more
+ Wait
  -> end
# Lane
";

const PLAYED: &str = "| Yard
* Talk: Old Ada
| Old Ada: Well?
+ main/chat/greet @old_ada
+ Greet (Old Ada)
* Wait // the first
* main/chat/ask
> bell
? any:
  @old_ada.mood == cross
  @old_ada in Yard and ask.visits == 1
- main/chat/wait
* Wait
> @old_ada.mood = cross
? main/more.visits == 1
* out
";

impl Client {
    /// Tests are run after a pause, on another thread.
    fn await_test(&mut self, is_awaited: impl Fn(Option<&Value>) -> bool) {
        while !is_awaited(self.shown.get(TEST)) {
            self.receive();
        }
    }
}

#[test]
fn a_test_gets_diagnostics_from_unsaved_edits_to_itself_and_to_its_world() {
    let mut client = Client::new(&[(MAIN, STORY), (TEST, PLAYED)]);
    client.open(MAIN);
    client.edit(MAIN, "Well?", "Yes?");
    client.await_test(|shown| shown.is_some());
    let failure = &client.shown[TEST][0];
    assert_eq!(failure["range"]["start"]["line"], 2);
    assert_eq!(
        failure["message"],
        "No line since the last pick has 'Old Ada: Well?' in it.\nplayed: Old Ada: Yes?"
    );

    client.open(TEST);
    client.edit(TEST, "Well?", "Yes?");
    client.await_test(|shown| shown.is_none());
    assert!(client.codes().iter().all(|published| !published.contains(TEST)));
    assert_eq!(client.ask("hover", TEST, "@old_a|da.mood"), Value::Null);
}

#[test]
fn a_test_that_is_written_or_deleted_on_the_disk_is_noticed() {
    let mut client = Client::new(&[(MAIN, STORY), ("urd.toml", "")]);
    client.settle();
    client.write(TEST, "* Fly\n");
    client.await_test(|shown| shown.is_some());
    std::fs::remove_file(client.path(TEST)).unwrap();
    client.await_test(|shown| shown.is_none());
}

#[test]
fn a_rename_reaches_just_the_lines_of_a_test_that_mean_the_thing() {
    let mut shown = String::new();
    for (at, new) in [
        ("@old_a|da: Folk", "ida"),
        ("+ Wa|it\n+ Ask", "Linger"),
        ("+ Wa|it\n  -> end", "Go on"),
        ("+ A|sk", "query"),
        ("mo|od:", "temper"),
        ("cro|ss)", "angry"),
        ("== mo|re", "further"),
        ("# Ya|rd", "Mill Court"),
        ("-> ou|t", "away"),
        ("be|ll:", "chime"),
    ] {
        let mut client = Client::new(&[(MAIN, STORY), (TEST, PLAYED)]);
        client.open(MAIN);
        let changes =
            client.ask_with("rename", MAIN, at, json!({ "newName": new })).unwrap()["changes"]
                .take();
        for (name, old) in [(MAIN, STORY), (TEST, PLAYED)] {
            client.open_as(name, &edited(old, &changes[name]));
        }
        let changed: Vec<_> = edited(PLAYED, &changes[TEST])
            .lines()
            .zip(PLAYED.lines())
            .filter(|(new, old)| new != old)
            .map(|(new, _)| new.trim().to_owned())
            .collect();
        shown += &format!("{new}: {}\n", changed.join(" ⏎ "));
        let results = client.request("urd/test", json!({ "uris": [client.uri(TEST)] })).unwrap();
        assert_eq!(results, json!([[]]), "{new}");
    }
    expect![[r#"
        ida: * Talk: Ida ⏎ | Ida: Well? ⏎ + main/chat/greet @ida ⏎ + Greet (Ida) ⏎ @ida.mood == cross ⏎ @ida in Yard and ask.visits == 1 ⏎ > @ida.mood = cross
        Linger: * Linger // the first ⏎ - main/chat/linger
        Go on: * Go on
        query: * main/chat/query ⏎ @old_ada in Yard and query.visits == 1
        temper: @old_ada.temper == cross ⏎ > @old_ada.temper = cross
        angry: @old_ada.mood == angry ⏎ > @old_ada.mood = angry
        further: ? main/further.visits == 1
        Mill Court: | Mill Court ⏎ @old_ada in mill-court and ask.visits == 1
        away: * away
        chime: > chime
    "#]].assert_eq(&shown);
}

#[test]
fn a_renamed_file_gives_its_name_to_the_ids_in_a_test() {
    let story = format!("{STORY}# Main\n+ Wave\n");
    let played = format!("{PLAYED}- talk:main/chat // gone\n- main/wave\n");
    let mut client = Client::new(&[(MAIN, &story), (TEST, &played)]);
    let files = json!([{ "oldUri": client.uri(MAIN), "newUri": client.uri("tale.urd.md") }]);
    let edit = client.request("workspace/willRenameFiles", json!({ "files": files })).unwrap();
    let expected = played.replace("main/chat", "tale/chat").replace("main/more", "tale/more");
    assert_eq!(edited(&played, &edit["changes"][TEST]), expected);
}

#[test]
fn a_renamed_variable_is_renamed_in_a_test() {
    let story =
        "---\nvariables:\n  gold: 5\n---\n== stall\nAll that is gold.\n+ Pay\n  > gold - 1\n";
    let played = "| gold\n* Pay\n? gold * 2 == 8\n> gold = 9\n? not (gold < 9)\n";
    let mut client = Client::new(&[(MAIN, story), (TEST, played)]);
    client.open(MAIN);
    let edit = client.ask_with("rename", MAIN, "go|ld: 5", json!({ "newName": "coins" })).unwrap();
    assert_eq!(
        edited(played, &edit["changes"][TEST]),
        "| gold\n* Pay\n? coins * 2 == 8\n> coins = 9\n? not (coins < 9)\n"
    );
}

fn edited(text: &str, edits: &Value) -> String {
    let mut lines: Vec<_> = text.lines().map(str::to_owned).collect();
    for edit in edits.as_array().unwrap().iter().rev() {
        let number = |end: &str, key: &str| edit["range"][end][key].as_u64().unwrap() as usize;
        let columns = number("start", "character")..number("end", "character");
        lines[number("start", "line")].replace_range(columns, edit["newText"].as_str().unwrap());
    }
    lines.join("\n") + "\n"
}

#[test]
fn an_import_never_gets_a_name_that_is_no_sources() {
    for (written, old, new, expected) in [
        ("cast.urd.md", "cast.urd.md", "people.md", json!("./people.urd.md")),
        ("cast.urd.md", "cast.urd.md", "cast.txt", Value::Null),
        ("people.md", "people.md", "people.urd.md", json!("./people.urd.md")),
    ] {
        let mut client =
            Client::new(&[(MAIN, &format!("---\nimport: {written}\n---\n")), (old, "# Yard\n")]);
        let files = json!([{ "oldUri": client.uri(old), "newUri": client.uri(new) }]);
        let edit = client.request("workspace/willRenameFiles", json!({ "files": files })).unwrap();
        assert_eq!(edit["changes"][MAIN][0]["newText"], expected, "{new}");
    }
}
