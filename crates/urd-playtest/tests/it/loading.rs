//! Worlds that the runtime refuses.

use expect_test::expect;
use proptest::prelude::*;
use urd_runtime::{Game, World};

use crate::{fixture::compile, generator::worlds};

#[test]
fn a_refusal_says_what_and_where() {
    let json = compile(
        "+cast\n# Yard\n[@saw]\n-> on: Yard\n== chat\n+ Ask\n  ? @ada.mood == calm\n  @ada: Hm.\n  -> chat\n",
    );
    let edits = [
        ("\"1-full\"", "\"1\""),
        ("\"1-full\"", "\"2\""),
        ("\"speaker\": \"ada\"", "\"speaker\": \"eve\""),
        ("\"goto\": \"main/chat\"", "\"goto\": \"main/gone\""),
        ("\"to\": \"yard\"", "\"to\": \"moon\""),
        ("== calm", "== glad"),
        ("ada.mood ==", "ada.size =="),
        ("\"goto\"", "\"leap\""),
        ("\"sticky\": true", "\"sticky\": 1"),
        ("\"awl\"", "\"saw\""),
    ];
    let texts = edits
        .iter()
        .map(|(old, new)| json.replace(old, new))
        .chain([json[..90].to_owned(), "[".repeat(100_000)]);
    let errors: String =
        texts.map(|text| World::from_json(&text).unwrap_err().to_string() + "\n").collect();
    expect![[r#"
        this world is in the v1 schema, which lacks lines that are needed to play it; build it with 'urd build --schema full' (at /world/urd)
        this world has version '2', and this runtime plays '1-full', '2-full' and '3-full' (at /world/urd)
        the world has no entity 'eve' (at /dialogue/main~1chat/choices/0/body/0)
        the world has no section 'main/gone' (at /dialogue/main~1chat/choices/0/body/1)
        the world has no location 'moon' (at /locations/yard/exits/on/to)
        'mood' takes one of calm, cross, not "glad" (at /dialogue/main~1chat/choices/0/gate/0)
        'ada' has no property 'size' (at /dialogue/main~1chat/choices/0/gate/0)
        this is no compiled world: a step of no known form at line 103 column 11
        this is no compiled world: invalid type: integer `1`, expected a boolean at line 91 column 21
        'saw' is there twice (at /entities/saw)
        this is no compiled world: EOF while parsing an object at line 8 column 3
        the JSON is nested more than 768 levels deep
    "#]].assert_eq(&errors);
}

proptest! {
    #![proptest_config(urd_testing::seeded(40))]

    /// Any text in the JSON takes the place of any other, which keeps it JSON and spoils the rest.
    #[test]
    fn a_spoilt_world_is_refused_or_plays(source in worlds(), swaps in prop::collection::vec(any::<(usize, usize)>(), 50)) {
        let json = compile(&source);
        let parts: Vec<_> = json.split('"').collect();
        let mut refused = 0;
        for (to, from) in swaps {
            let mut spoilt = parts.clone();
            spoilt[to % (parts.len() / 2) * 2 + 1] = parts[from % (parts.len() / 2) * 2 + 1];
            let Ok(world) = World::from_json(&spoilt.join("\"")) else {
                refused += 1;
                continue;
            };
            let Ok(mut game) = Game::new(&world, 0) else { continue };
            for turn in 0..20 {
                let Some(id) = game.options().nth(turn % game.options().len().max(1)).map(|offer| offer.id().into_owned()) else { break };
                _ = game.pick(&id);
            }
            prop_assert!(Game::load(&world, &game.save()).is_ok());
        }
        prop_assert!(refused > 0);
    }
}

fn with_sections(sections: impl Iterator<Item = (usize, serde_json::Value)>) -> String {
    let dialogue: serde_json::Map<_, _> = sections
        .map(|(n, gate)| {
            let choice = serde_json::json!({ "id": format!("m/s{n}/go"), "label": "Go", "sticky": true, "gate": gate });
            (format!("m/s{n}"), serde_json::json!({ "id": format!("m/s{n}"), "choices": [choice] }))
        })
        .collect();
    serde_json::json!({ "world": { "name": "m", "urd": "1-full" }, "dialogue": dialogue })
        .to_string()
}

#[test]
fn nested_tests_of_exhaustion_cannot_use_up_a_small_stack() {
    let gate = |n: usize| {
        let test = serde_json::json!([format!("m/s{}.exhausted", (n + 1) % 199)]);
        (n, (0..80).fold(test, |inner, _| serde_json::json!([{ "any": [inner] }])))
    };
    let world = urd_runtime::World::from_json(&with_sections((0..199).map(gate))).unwrap();
    let play = move || urd_runtime::Game::new(&world, 0).is_err();
    assert!(std::thread::Builder::new().stack_size(2 << 20).spawn(play).unwrap().join().unwrap());
}

#[test]
fn a_long_name_with_many_properties_is_refused() {
    let properties: serde_json::Map<_, _> =
        (0..10_000).map(|n| (format!("p{n}"), serde_json::json!({ "type": "boolean" }))).collect();
    let json = serde_json::json!({
        "world": { "name": "m", "urd": "1-full" },
        "types": { "T": { "properties": properties } },
        "entities": { "e".repeat(400_000): { "type": "T" } },
    });
    let error = urd_runtime::World::from_json(&json.to_string()).unwrap_err().to_string();
    assert!(error.contains("more than 128 MiB") && error.len() < 500);
}
