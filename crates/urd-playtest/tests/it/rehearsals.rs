//! A writer's game follows the edits to its world.

use std::{path::Path, sync::atomic::AtomicBool};

use serde_json::{Value, json};
use urd_compiler::{Project, Schema, Workspace};
use urd_playtest::{LatestRehearsal, Rehearsal};

const STORY: &str = "== quay
+ Wait
  Fog.
+ Wave
  A gull.
+ Leave -> end
==>
+ Board
  Gulls wheel.
  -> deck
+ Stay -> end
== deck
+ Row
  Splash.
";

/// A stage, which keeps the playthrough that each performance gives it.
struct Panel {
    latest: LatestRehearsal,
    playthrough: Value,
}

impl Panel {
    /// Picks the options with these labels.
    fn after(story: &str, labels: &[&str]) -> Self {
        let mut panel =
            Self { latest: LatestRehearsal::default(), playthrough: json!({ "picks": [] }) };
        let mut shown = panel.show("main.urd.md", story);
        for label in labels {
            let option = shown["options"]
                .as_array()
                .unwrap()
                .iter()
                .find(|option| option["label"] == *label);
            panel.playthrough["picks"].as_array_mut().unwrap().push(option.unwrap()["id"].clone());
            shown = panel.show("main.urd.md", story);
        }
        panel
    }

    fn show(&mut self, path: &str, story: &str) -> Value {
        let mut workspace = Workspace::in_memory();
        workspace.set_file(path, story);
        let world = workspace.world(&Project::new(path).with_schema(Schema::Full));
        let played = serde_json::from_value(self.playthrough.clone()).unwrap();
        self.latest.mark_stale();
        let shown = json!(self.latest.perform(&world, Path::new(path), &played));
        self.playthrough = shown["playthrough"].clone();
        shown
    }

    fn picked(&mut self, path: &str, story: &str) -> String {
        let shown = self.show(path, story);
        let labels = shown["turns"]
            .as_array()
            .unwrap()
            .iter()
            .filter_map(|turn| turn["picked"]["label"].as_str());
        labels.collect::<Vec<_>>().join(", ")
    }

    /// Each played line with the number of its source line.
    fn lines(&mut self, story: &str) -> Vec<String> {
        let shown = self.show("main.urd.md", story);
        let lines = shown["turns"]
            .as_array()
            .unwrap()
            .iter()
            .flat_map(|turn| turn["lines"].as_array().unwrap());
        lines
            .map(|line| format!("{} {}", line["place"]["line"], line["text"].as_str().unwrap()))
            .collect()
    }
}

#[track_caller]
fn check(edits: &[(&str, &str)], expected: &str) {
    let mut panel = Panel::after(STORY, &["Wave", "Board", "Row"]);
    let edited = edits.iter().fold(STORY.to_owned(), |story, (old, new)| story.replace(old, new));
    assert_eq!(panel.picked("main.urd.md", &edited), expected);
}

#[test]
fn picks_follow_a_rewording_and_a_rename() {
    check(&[("Wave", "Salute")], "Salute, Board, Row");
    check(
        &[("Wave", "Salute"), ("Board", "Climb in"), ("Row", "Paddle")],
        "Salute, Climb in, Paddle",
    );
    check(&[("quay", "pier"), ("deck", "boat")], "Wave, Board, Row");
    check(&[("+ Wait", "+ Sit\n+ Wait"), ("Wave", "Salute")], "Salute, Board, Row");
    assert_eq!(
        Panel::after(STORY, &["Wave", "Board", "Row"]).picked("tale.urd.md", STORY),
        "Wave, Board, Row"
    );
}

#[test]
fn an_exit_and_a_conversation_are_followed_too() {
    let story = "# Quay\n-> aboard: Deck\n# Deck\n-> back: Quay\n== chat\n+ Hum\n";
    let mut panel = Panel::after(story, &["aboard", "chat", "Hum"]);
    let edited = story.replace("aboard", "up").replace("chat", "song");
    assert_eq!(panel.picked("main.urd.md", &edited), "up, song, Hum");
}

#[test]
fn a_pick_is_not_taken_for_another_if_it_is_gone_or_the_story_goes_elsewhere() {
    check(&[("+ Wave\n  A gull.\n", "")], "");
    check(&[("+ Wave", "+ Sit\n+ Salute")], "");
    check(&[("  -> deck", "  -> hold"), ("== deck", "== hold\n+ Sleep\n== deck")], "Wave, Board");
    check(&[("deck", "hold"), ("Row", "Sleep")], "Wave, Board");
}

#[test]
fn a_pick_that_was_cut_off_comes_back_and_follows_one_edit_after_another() {
    let mut panel = Panel::after(STORY, &["Wave", "Board", "Row"]);
    assert_eq!(panel.picked("main.urd.md", &STORY.replace("+ Wave\n  A gull.\n", "")), "");
    let story = STORY.replace("Wave", "Salute").replace("deck", "hold");
    assert_eq!(panel.picked("main.urd.md", &story), "Salute, Board, Row");
    assert_eq!(panel.picked("main.urd.md", &story.replace("Row", "Sleep")), "Salute, Board, Sleep");
}

#[test]
fn while_the_world_has_errors_a_line_leads_to_where_it_stands_now() {
    let mut panel = Panel::after(STORY, &["Wave", "Board", "Row"]);
    let broken = STORY
        .replace("+ Wait", "One.\nTwo.\n+ Wait")
        .replace("+ Stay -> end\n", "")
        .replace("wheel", "cry")
        + "-> nowhere\n";
    assert_eq!(panel.lines(&broken), ["7 A gull.", "11 Gulls wheel.", "15 Splash."]);
}

#[test]
fn a_cue_leads_to_its_own_line() {
    let story = "---
cues:
  bell:
  ready -> bool:
---
# Yard
? if here.visits > 5
  > bell
  > ready
> bell
+ Ring
  > bell
-> out: Lane
  > bell
# Lane
";
    let cues = Panel::after(story, &["Ring", "out"]).lines(story);
    assert_eq!(cues, ["6 Yard", "10 bell", "12 bell", "14 bell", "15 Lane"]);
}

#[test]
fn a_game_may_begin_at_a_section_whose_conditions_hold() {
    let story = format!("{STORY}== hold\n? deck.visits > 0\nDark.\n");
    let mut panel = Panel::after(&story, &[]);
    panel.playthrough = json!({ "start": "main/deck", "picks": ["main/deck/row"] });
    assert_eq!(panel.lines(&story), ["14 Splash."]);
    panel.playthrough = json!({ "start": "main/hold" });
    assert!(
        panel.show("main.urd.md", &story)["note"]["text"].as_str().unwrap().contains("do not hold")
    );
}

#[test]
fn the_lines_of_the_first_sequence_have_a_way_to_them() {
    let story = "---\nentry: Dawn\n---\n## Dawn\nLight.\n### Wake\n+ Rise\n## Dusk\nDark.\n### Sleep\nZzz.\n";
    let (workspace, project) = crate::fixture::workspace(story);
    let rehearsal = Rehearsal::new(&workspace.world(&project)).unwrap().unwrap();
    let way_to =
        |line| rehearsal.way_to(Path::new("main.urd.md"), line, "", &AtomicBool::new(false));
    assert_eq!(json!(way_to(5).unwrap())["picks"], json!([]));
    assert!(way_to(9).unwrap_err().contains("not the world's 'entry'"));
}

#[test]
fn a_test_of_a_lock_without_a_message_says_that_it_is_shut() {
    let story = "# Hall\n-> out: Yard\n  ? here.visits > 1\n# Yard\n";
    let (workspace, project) = crate::fixture::workspace(story);
    let rehearsal = Rehearsal::new(&workspace.world(&project)).unwrap().unwrap();
    let played = serde_json::from_value(json!({ "picks": ["exit:out"] })).unwrap();
    assert_eq!(rehearsal.as_test(&played).unwrap(), "seed: 0\n- out\n");
}
