//! Nothing that a warning calls impossible is ever reached.

use std::{cell::RefCell, collections::BTreeMap};

use proptest::{prelude::*, test_runner::TestRunner};
use urd_engine::Item;
use urd_workspace::{FileItems, ItemKey, WorldInside, item_spans};

use crate::{
    fixture::{model, workspace},
    generator::worlds,
    truth::Truth,
};

/// The innermost item that a line is in, if the line is its head or a part of its gate.
fn item_of(source: &str, file: &FileItems, line: u32) -> Option<ItemKey> {
    let lines: Vec<_> = source.lines().collect();
    let around = file
        .spans
        .iter()
        .filter(|(_, item)| (item.span.start_line..=item.last_line).contains(&line));
    let (key, item) = around.max_by_key(|(_, item)| item.span.start_line)?;
    let below_head = &lines[item.span.start_line as usize..line as usize];
    let is_gate = below_head
        .iter()
        .all(|line| ["? @", "where @"].iter().any(|start| line.trim_start().starts_with(start)));
    is_gate.then(|| key.clone())
}

/// Holds each warning of a world against an exhaustive search, and counts it by its code.
fn check(source: &str, checked: &mut BTreeMap<String, usize>) -> Result<(), TestCaseError> {
    // With a start and without one of the defaults, more can be warned of.
    let source = source.replacen("world: Sample", "start: Room 0", 1).replacen(
        "int(0, 2) = 1",
        "int(0, 2)",
        1,
    );
    let model = model(&source);
    let (workspace, project) = workspace(&source);
    let truth = Truth::of(&model)?;
    let world = workspace.world(&project);
    let files = item_spans(world.linked());
    for warning in world.diagnostics() {
        let lines = match warning.code.as_str() {
            "URD430" | "URD441" | "URD604" => vec![warning.span.start_line],
            "URD605" => warning.related.iter().map(|guard| guard.span.start_line).collect(),
            _ => continue,
        };
        for key in lines.into_iter().filter_map(|line| item_of(&source, &files[0], line)) {
            let (ItemKey::Location(id)
            | ItemKey::Choice(id)
            | ItemKey::Exit(id)
            | ItemKey::Rule(id)) = &key
            else {
                continue;
            };
            let item =
                Item::all(&model).find(|item| item.id(&model).as_deref() == Some(id)).unwrap();
            prop_assert!(!truth.reaches(item), "{}: {key:?}\n{source}", warning.code);
            *checked.entry(warning.code.clone()).or_default() += 1;
        }
    }
    Ok(())
}

/// The generator seldom writes a world that earns the last two of the warnings.
const WARNED_OF: &str = "---
world: Sample
types:
  Lock:
    turns: int(0, 9) = 1
    open: bool = false
entities:
  @lock: Lock
---
# Room 0
+ Turn it
  > @lock.turns = 2
+ Force it
  ? @lock.turns > 5
+ Open it
  ? @lock.open == true
  > @lock.open = false
== aside
-> end
+ Unheard
# Room 1
";

#[test]
fn nothing_that_a_warning_calls_impossible_is_reached() {
    let checked = RefCell::new(BTreeMap::new());
    let mut runner = TestRunner::new(urd_testing::seeded(100));
    runner.run(&worlds(), |source| check(&source, &mut checked.borrow_mut())).unwrap();
    let mut checked = checked.into_inner();
    assert!(
        checked.values().sum::<usize>() >= 10,
        "the generated worlds get too few warnings: {checked:?}"
    );

    check(WARNED_OF, &mut checked).unwrap();
    assert!(checked.keys().eq(["URD430", "URD441", "URD604", "URD605"]), "{checked:?}");
}
