//! Whatever has happened, the client shows what a new server would show it.

use proptest::{prelude::*, sample::select};
use serde_json::json;

use crate::client::{Client, WORLD};

const SWAPS: [(&str, &str); 8] = [
    ("@ada", "@ida"),
    ("Folk", "Kin"),
    ("# Lane", "# Yard"),
    ("---\n", "---\n\n"),
    ("import:", "#import:"),
    ("== talk", "🌊\n== chat"),
    ("trust + 1", "mood = cross"),
    ("---\n#", "#"),
];

#[derive(Clone, Debug)]
enum Action {
    Open,
    Close,
    Edit((&'static str, &'static str)),
    Undo((&'static str, &'static str)),
    Save,
    Delete,
    Settle,
}

fn action() -> impl Strategy<Value = (&'static str, Action)> {
    let action = prop_oneof![
        4 => select(&SWAPS[..]).prop_map(Action::Edit),
        2 => select(&SWAPS[..]).prop_map(Action::Undo),
        6 => select(vec![Action::Open, Action::Close, Action::Save, Action::Delete, Action::Settle, Action::Settle]),
    ];
    (select(WORLD.map(|(name, _)| name).to_vec()), action)
}

fn act(client: &mut Client, name: &str, action: Action) {
    let text = client.open.get(name).map(|(text, _)| text.clone());
    match (action, text) {
        (Action::Settle, _) => _ = client.settle(),
        (Action::Delete, _) => {
            _ = std::fs::remove_file(client.path(name));
            client.notify(
                "workspace/didChangeWatchedFiles",
                json!({ "changes": [{ "uri": client.uri(name), "type": 3 }] }),
            );
        }
        (Action::Close, Some(_)) => client.close(name),
        (Action::Edit((from, to)) | Action::Undo((to, from)), Some(text))
            if text.contains(from) =>
        {
            client.edit(name, from, to)
        }
        (Action::Save, Some(text)) => {
            client.write(name, &text);
            client.notify("textDocument/didSave", client.document(name));
        }
        (_, None) if client.path(name).exists() => client.open(name),
        _ => {}
    }
}

proptest! {
    #![proptest_config(urd_testing::seeded(60))]

    #[test]
    fn after_edits_opens_closes_and_deletions(actions in prop::collection::vec(action(), 1..30)) {
        let mut warm = Client::new(&WORLD);
        actions.into_iter().for_each(|(name, action)| act(&mut warm, name, action));
        warm.settle();

        let saved: Vec<_> = WORLD.iter().filter_map(|(name, _)| Some((*name, std::fs::read_to_string(warm.path(name)).ok()?))).collect();
        let mut cold = Client::new(&saved.iter().map(|(name, text)| (*name, text.as_str())).collect::<Vec<_>>());
        warm.open.iter().for_each(|(name, (text, _))| cold.open_as(name, text));
        cold.settle();
        prop_assert_eq!(warm.shown, cold.shown);
    }
}
