//! Encodings, line endings and spellings of URIs.

use serde_json::json;

use crate::client::{CAST, Client, compact};

const TEXT: &str = "\u{feff}# 🌊é\r\n-> 🌊: Nowhere\r\n";

fn range_of_first_diagnostic(client: &mut Client, name: &str) -> String {
    client.settle();
    compact(&client.shown[name][0]["range"])
}

#[test]
fn utf16_counts_an_emoji_twice_and_a_mark_once() {
    let mut client = Client::new(&[]);
    client.open_as("a.urd.md", TEXT);
    assert_eq!(range_of_first_diagnostic(&mut client, "a.urd.md"), "\"0:3-0:6\"");
    client.edit("a.urd.md", "é", " Sea");
    assert_eq!(range_of_first_diagnostic(&mut client, "a.urd.md"), "\"1:7-1:14\"");
    client.edit("a.urd.md", "Nowhere", "Sea");
    assert_eq!(compact(&client.ask("definition", "a.urd.md", ": S|ea")["range"]), "\"0:3-0:9\"");
}

#[test]
fn utf8_is_used_if_offered() {
    let mut client =
        Client::with(&[], json!({ "general": { "positionEncodings": ["utf-16", "utf-8"] } }));
    assert_eq!(client.capabilities["positionEncoding"], "utf-8");
    client.open_as("a.urd.md", TEXT);
    assert_eq!(range_of_first_diagnostic(&mut client, "a.urd.md"), "\"0:5-0:11\"");
}

#[test]
fn a_lone_cr_ends_a_line_and_a_mark_on_the_disk_has_no_column() {
    let mut client = Client::new(&[("b.urd.md", "\u{feff}# ??\r")]);
    client.open_as("a.urd.md", "---\rimport: b.urd.md\r---\r?x");
    assert_eq!(client.codes(), ["a.urd.md:3 URD112", "b.urd.md:0 URD313"]);
    assert_eq!(range_of_first_diagnostic(&mut client, "b.urd.md"), "\"0:2-0:4\"");
}

#[test]
#[cfg_attr(windows, ignore = "a directory cannot be named c: there")]
fn odd_paths_are_answered_in_the_clients_spelling() {
    let mut client = Client::new(&[("c:/été 100%/the cast.urd.md", CAST)]);
    let main = "c%3A/%c3%a9t%c3%a9%20100%25/[1].urd.md";
    client.open_as(main, "---\nimport: the cast.urd.md\n---\n== talk\n@ada: Hi.\n");
    assert_eq!(client.codes(), [""; 0]);
    assert_eq!(
        client.ask("definition", main, "@a|da")["uri"],
        "c%3A/%c3%a9t%c3%a9%20100%25/the%20cast.urd.md"
    );
}
