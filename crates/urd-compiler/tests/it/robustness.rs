//! No input panics, overflows the stack, or breaks a schema.

use proptest::{prelude::*, sample::Index};
use urd_compiler::{Project, Workspace};

use crate::{
    fixture::{Fixture, example},
    generator::worlds,
    invariants::{ask_at, ask_of_file, check_outputs, everything},
};

fn ask_everywhere(workspace: &Workspace, project: &Project) {
    let world = workspace.world(project);
    for path in world.files() {
        let (document, text) =
            (world.document(path).unwrap(), workspace.source(path).unwrap().text());
        ask_of_file(&document, text);
        (0..text.len() + 2).for_each(|offset| ask_at(&document, path, text, offset));
    }
}

#[test]
fn every_question_at_every_offset_of_the_example() {
    let (workspace, project) = example();
    ask_everywhere(&workspace, &project);
}

#[test]
fn every_question_at_every_offset_of_every_truncation() {
    let text = "\u{feff}---\r\ntypes:\n T [mobile]:\n  ~p: enum(a) = a\nentities:\n @e: T { p: 'a' }\n---\r# É🌊\n-> n: É\n== s\n* L -> any T\n ? any:\n  target.p == a\n -> exit:n\nrule r:\n @e selects v from [@e]\n > v.p = a\n";
    let (mut workspace, project) = (Workspace::in_memory(), Project::new("a.urd.md"));
    for (end, _) in text.char_indices() {
        workspace.set_file("a.urd.md", &text[..end]);
        ask_everywhere(&workspace, &project);
    }
}

#[test]
fn nesting_without_end_is_refused() {
    let stairs = |line: &dyn Fn(usize) -> String| {
        (0..600)
            .map(|depth| line(depth).replace('\n', &format!("\n{:depth$}", "")))
            .collect::<String>()
    };
    for (text, code) in [
        (format!("== talk{}", stairs(&|n| format!("\n+ Step {n}"))), "URD410"),
        (format!("== talk\nHi.{}", stairs(&|_| "\n? player.x == 1\nText.".to_owned())), "URD112"),
        (format!("---{}\n---\n", stairs(&|_| "\nkey:".to_owned())), "URD104"),
        (format!("== talk\n+ Go\n  > player.x = {}", "[".repeat(10_000)), "URD104"),
        (format!("---\ntypes:\n T:\n  a: {}\n---\n", "list(".repeat(10_000)), "URD104"),
        (format!("== talk\n? if {}@a.b\n  Text.", "(".repeat(10_000)), "nested more than 32"),
        (format!("== talk\n? if {}@a.b\n  Text.", "not ".repeat(10_000)), "nested more than 32"),
        (format!("== talk\n> @a.b = {}@a.b", "abs(".repeat(10_000)), "nested more than 32"),
    ] {
        let fixture = Fixture::new(&text);
        assert!(fixture.errors().iter().any(|error| error.contains(code)), "{code}");
        everything(&fixture.world());
    }
}

#[test]
fn spans_that_nest_without_end_stay_text_with_a_warning() {
    for line in ["{cycle: ".repeat(10_000), "{cycle: a | ".repeat(5_000) + &"}".repeat(5_000)] {
        let fixture = Fixture::new(&format!("== talk\n{line}\n"));
        assert_eq!(fixture.errors(), [""; 0]);
        assert!(!fixture.world().diagnostics().is_empty());
        everything(&fixture.world());
    }
}

proptest! {
    #![proptest_config(urd_testing::seeded(150))]

    #[test]
    fn a_mangled_world_answers_everything(text in worlds(), cuts in prop::collection::vec(any::<[Index; 3]>(), 1..6)) {
        let mut fixture = Fixture::new(&text);
        for [from, len, to] in cuts {
            let (start, to) = (from.index(text.len()), to.index(fixture.text("main.urd.md").len()));
            let scrap = &text[start..text.len().min(start + len.index(12))];
            fixture.workspace.edit_file("main.urd.md", to..to + 1, scrap).unwrap();
            let (world, text) = (fixture.world(), fixture.text("main.urd.md"));
            everything(&world);
            check_outputs(&world);
            ask_of_file(&world.document("main.urd.md").unwrap(), text);
            ask_at(&world.document("main.urd.md").unwrap(), "main.urd.md".as_ref(), text, to);
        }
    }
}
