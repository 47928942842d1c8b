//! Whatever a writer types reaches the output in both schemas, or is pointed at.

use proptest::prelude::*;
use serde_json::Value;
use urd_compiler::{Schema, diagnostics::Diagnostic};

use crate::{
    fixture::Fixture,
    generator::{mark, worlds},
};

/// The line that a text of the output comes from.
fn line_of(text: &str) -> Option<u32> {
    let digits = text.split(|c: char| !c.is_ascii_digit()).rfind(|digits| digits.len() == 7)?;
    digits[1..].parse().ok()
}

fn lines_in(value: &Value) -> Vec<u32> {
    match value {
        Value::Array(items) => items.iter().flat_map(lines_in).collect(),
        Value::Object(members) => members.values().flat_map(lines_in).collect(),
        scalar => Vec::from_iter(line_of(&scalar.to_string())),
    }
}

/// Collects the lines that lie under a v1 warning, going by where the full output has them.
fn excused(value: &Value, warned: &dyn Fn(&str, u32) -> bool, out: &mut Vec<u32>) {
    // A `? any:` block starts a line before its first condition.
    let opens_lost_branch = |line: &u32| {
        warned("URD501", *line) || (value["if"][0].is_object() && warned("URD501", line - 1))
    };
    let starts_below_warning =
        |key| lines_in(&value[key]).first().is_some_and(|line| warned("URD501", line - 1));
    if ["if", "else_if"]
        .iter()
        .any(|key| lines_in(&value[key]).first().is_some_and(opens_lost_branch))
        || ["else", "one_of"].into_iter().any(starts_below_warning)
        || lines_in(&value["label"]).iter().any(|&line| warned("URD502", line))
    {
        out.extend(lines_in(value));
    }
    // One warning stands for the rest of the gate that it is in.
    let first_branch = value["body"]
        .as_array()
        .into_iter()
        .flatten()
        .map(|step| &step["if"])
        .find(|gate| !gate.is_null());
    let gate = [lines_in(&value["gate"]), first_branch.map(lines_in).unwrap_or_default()].concat();
    if gate.iter().any(|&line| warned("URD503", line)) {
        out.extend(gate);
    }
    let children = value
        .as_array()
        .into_iter()
        .flatten()
        .chain(value.as_object().into_iter().flat_map(|object| object.values()));
    children.for_each(|child| excused(child, warned, out));
}

fn assert_ids_resolve(value: &Value, world: &Value) {
    let exists = |group: &str, id: &Value| {
        assert!(id.as_str().is_none_or(|id| !world[group][id].is_null()), "{id} is not in {group}")
    };
    let each = |key: &str| value[key].as_array().into_iter().flatten();
    for key in ["goto", "call", "next", "back", "gather_of", "section_visits"] {
        exists("dialogue", &value[key]);
    }
    exists("cues", &value["cue"]);
    exists("rules", &value["rule"]);
    exists("types", &value["target_type"]);
    ["start", "location"].iter().for_each(|key| exists("locations", &value[key]));
    ["speaker", "actor", "target", "destroy"]
        .iter()
        .for_each(|key| exists("entities", &value[key]));
    each("contains").chain(each("from")).for_each(|id| exists("entities", id));
    each("actions").for_each(|id| exists("actions", id));
    value["exits"]
        .as_object()
        .into_iter()
        .flatten()
        .for_each(|(_, exit)| exists("locations", &exit["to"]));
    if value["move"].is_string() {
        exists(if value["move"] == "player" { "locations" } else { "entities" }, &value["to"]);
    }
    if let Some(exit) = value["exit"].as_str() {
        assert!(
            world["locations"]
                .as_object()
                .unwrap()
                .values()
                .any(|location| location["exits"][exit].is_object())
        );
    }
    let children = value
        .as_array()
        .into_iter()
        .flatten()
        .chain(value.as_object().into_iter().flat_map(|object| object.values()));
    children.for_each(|child| assert_ids_resolve(child, world));
}

proptest! {
    #![proptest_config(urd_testing::seeded(300))]

    #[test]
    fn every_line_reaches_the_output_or_is_pointed_at(text in worlds()) {
        let fixture = Fixture::new(&text);
        // A world with new forms has no v1 output, so there the full one has to pass both tests.
        let [own, full] = [fixture.world().schema(), Schema::Full].map(|schema| fixture.json(schema));
        let (v1, diagnostics) = (own, fixture.world().diagnostics());
        let spans = |diagnostic: &Diagnostic, line| (diagnostic.span.start_line..=diagnostic.span.end_line).contains(&line);
        let warned = |code: &str, line| diagnostics.iter().any(|diagnostic| diagnostic.code == code && spans(diagnostic, line));
        let mut under_warning = Vec::new();
        excused(&full, &warned, &mut under_warning);

        let (v1_text, full_text) = (v1.to_string(), full.to_string());
        for (line, source) in (1..).zip(text.lines()).filter(|&(line, source)| source.contains(&mark(line)) && !warned("URD115", line)) {
            prop_assert!(full_text.contains(&mark(line)), "full lost line {line}: {source}");
            let is_pointed_at = warned("URD502", line) || warned("URD503", line) || under_warning.contains(&line);
            prop_assert!(v1_text.contains(&mark(line)) || is_pointed_at, "v1 lost line {line} in silence: {source}");
        }
        assert_ids_resolve(&v1, &v1);
        assert_ids_resolve(&full, &full);
        crate::invariants::check_outputs(&fixture.world());
    }
}
