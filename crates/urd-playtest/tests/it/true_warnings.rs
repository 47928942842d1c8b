//! Nothing that a warning calls impossible is ever reached.

use proptest::prelude::*;
use urd_playtest::Item;
use urd_workspace::{ItemKey, WorldInside, item_spans};

use crate::{
    fixture::{model, seeded, workspace},
    generator::worlds,
    truth::Truth,
};

/// The innermost item that a line is in, if the line is its head or a part of its gate.
fn item_of(source: &str, spans: &[urd_workspace::ItemSpan], line: u32) -> Option<ItemKey> {
    let lines: Vec<_> = source.lines().collect();
    let around =
        spans.iter().filter(|item| (item.span.start_line..=item.last_line).contains(&line));
    let item = around.max_by_key(|item| item.span.start_line)?;
    let below_head = &lines[item.span.start_line as usize..line as usize];
    let is_gate = below_head
        .iter()
        .all(|line| ["? @", "where @"].iter().any(|start| line.trim_start().starts_with(start)));
    is_gate.then(|| item.key.clone())
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn nothing_that_a_warning_calls_impossible_is_reached(source in worlds()) {
        // With a start and without one of the defaults, more can be warned of.
        let source = source.replacen("world: Sample", "start: Room 0", 1).replacen("int(0, 2) = 1", "int(0, 2)", 1);
        let (model, (workspace, project)) = (model(&source), workspace(&source));
        let truth = Truth::of(&model)?;
        let world = workspace.world(&project);
        let spans = item_spans(world.linked());
        for warning in world.diagnostics() {
            let lines = match warning.code.as_str() {
                "URD430" | "URD441" | "URD604" => vec![warning.span.start_line],
                "URD605" => warning.related.iter().map(|guard| guard.span.start_line).collect(),
                _ => continue,
            };
            for key in lines.into_iter().filter_map(|line| item_of(&source, &spans, line)) {
                let (ItemKey::Location(id) | ItemKey::Choice(id) | ItemKey::Exit(id) | ItemKey::Rule(id)) = &key else { continue };
                let item = Item::all(&model).find(|item| item.id(&model).as_ref() == Some(id)).unwrap();
                prop_assert!(!truth.reaches(item), "{}: {key:?}\n{source}", warning.code);
            }
        }
    }
}
