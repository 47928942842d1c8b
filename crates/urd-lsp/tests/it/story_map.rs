//! The map of a file, the lenses above its sections, and the signatures of cues.

use expect_test::expect;
use serde_json::{Value, json};

use crate::client::Client;

const MAIN: &str = "main.urd.md";
const STORY: &str = "---
import: ./inn.urd.md
cues:
  sound:
    name: string
    volume: num(0, 1) = 1
  duel -> bool:
    strength: int
---
# Yard
-> in: Hall
== gate
+ Knock -> gate
+ Enter -> in
==> after
? if cellar.visits > 0
  -> inn/toast ->
+ Drink -> inn/bar
+ Sing -> inn/bar
== cellar
> move player -> Hall
";
const INN: &str = "# Hall\n== bar\nBeer.\n== toast\nCheers.\n->->\n== attic\n-> toast ->\n";

fn opened() -> Client {
    let mut client = Client::new(&[(MAIN, STORY), ("inn.urd.md", INN)]);
    client.open(MAIN);
    client
}

fn map(client: &mut Client, line: usize) -> Value {
    client.request("urd/map", json!({ "uri": client.uri(MAIN), "line": line })).unwrap()
}

fn each(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().unwrap().iter()
}

#[test]
fn the_map_has_the_nodes_of_a_file_and_what_leads_in_and_out() {
    let map = map(&mut opened(), 1);
    let mut text = String::new();
    for node in each(&map["nodes"]) {
        let flags = ["isEntrance", "isElsewhere"].into_iter().filter(|flag| node[flag] == true);
        text += &format!(
            "{} at {} {:?}\n",
            node["id"],
            node["place"]["line"],
            flags.collect::<Vec<_>>()
        );
    }
    for link in each(&map["links"]) {
        text += &format!(
            "{} {} {}\n",
            link["from"],
            if link["isCall"] == true { "calls" } else { "->" },
            link["to"]
        );
    }
    expect![[r#"
        "location:hall" at 1 ["isEntrance", "isElsewhere"]
        "section:inn/bar" at 2 ["isElsewhere"]
        "section:inn/toast" at 4 ["isElsewhere"]
        "location:yard" at 10 []
        "section:main/gate" at 12 []
        "section:main/cellar" at 20 []
        "location:yard" -> "location:hall"
        "section:main/gate" -> "location:hall"
        "location:yard" -> "section:main/gate"
        "section:main/gate" calls "section:inn/toast"
        "section:main/gate" -> "section:inn/bar"
        "section:main/cellar" -> "location:hall"
        "location:yard" -> "section:main/cellar"
    "#]]
    .assert_eq(&text);
}

#[test]
fn the_map_of_a_long_file_has_the_part_around_the_cursor() {
    let story: String =
        (0..300).map(|index| format!("== s{index}\n+ On -> s{}\n", (index + 1) % 300)).collect();
    let mut client = Client::new(&[(MAIN, &story)]);
    client.open(MAIN);
    for index in [0, 24, 137, 299] {
        let map = map(&mut client, 2 * index + 2);
        assert!(each(&map["nodes"]).any(|node| node["name"] == format!("s{index}")));
        assert_eq!((each(&map["nodes"]).count(), &map["leftOut"]), (52, &json!(248)));
    }
}

#[test]
fn each_section_has_a_lens_that_plays_it_and_one_that_counts_its_ways_in() {
    let mut client = opened();
    client.open("inn.urd.md");
    let lenses = |client: &mut Client| {
        let lenses = client.ask("codeLens", "inn.urd.md", "|# Hall");
        let titles = each(&lenses).map(|lens| &lens["command"]).map(|command| {
            let section = command["arguments"][1].as_str().map(|id| format!(" ({id})"));
            format!("{}{}", command["title"].as_str().unwrap(), section.unwrap_or_default())
        });
        titles.collect::<Vec<_>>().join("; ")
    };
    expect!["Play from here (inn/bar); 3 ways in; Play from here (inn/toast); 2 ways in; Play from here (inn/attic); 1 way in"].assert_eq(&lenses(&mut client));
    client.edit(MAIN, "Sing -> inn/bar", "Sing -> inn/toast");
    expect!["Play from here (inn/bar); 2 ways in; Play from here (inn/toast); 3 ways in; Play from here (inn/attic); 1 way in"].assert_eq(&lenses(&mut client));
}

#[test]
fn a_half_typed_cue_shows_which_value_comes() {
    let active = |typed: &str| {
        let mut client = opened();
        client.edit(MAIN, "== cellar\n", &format!("== cellar\n{typed}\n"));
        let help = client.ask("signatureHelp", MAIN, &format!("cellar\n{typed}|\n"));
        let signature = &help["signatures"][0];
        let parameter =
            &signature["parameters"][help["activeParameter"].as_u64()? as usize]["label"];
        Some(format!("{} / {}", signature["label"].as_str()?, parameter.as_str()?))
    };
    const SOUND: &str = "sound name: string, volume: num(0, 1) = 1";
    assert_eq!(active("> sound "), Some(format!("{SOUND} / name: string")));
    assert_eq!(active("> sound \"far, off"), Some(format!("{SOUND} / name: string")));
    assert_eq!(
        active("Well, \"he{> sound bell, min(1, "),
        Some(format!("{SOUND} / volume: num(0, 1) = 1"))
    );
    assert_eq!(active("? if duel("), Some("duel(strength: int) / strength: int".to_owned()));
    for typed in ["> sou", "? if duel(4) ", "The duel(", "Hi.{> sound bell} and "] {
        assert_eq!(active(typed), None, "{typed}");
    }
}
