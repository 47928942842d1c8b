//! A world whose result is a product of its parts is refused before it is multiplied out.

use urd_compiler::Schema;

use crate::fixture::Fixture;

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|n| line(n) + "\n").collect()
}

fn conditions(indent: &str, count: usize) -> String {
    lines(count, |n| format!("{indent}? player.n > {n}"))
}

/// Every question must still be answered, with next to nothing.
#[track_caller]
fn assert_refused(text: &str, cause: &str) {
    let fixture = Fixture::new(text);
    let errors = fixture.errors();
    assert!(
        matches!(&errors[..], [only] if only.contains("URD215") && only.contains(cause)),
        "{errors:?}"
    );
    crate::invariants::everything(&fixture.world());
    fixture.world().document("main.urd.md").unwrap().highlights();
}

#[test]
fn conditions_over_choices() {
    let world = |n| format!("# Hall\n{}{}", conditions("", n), lines(n, |n| format!("  + Go {n}")));
    assert_refused(&world(2000), "conditions above it");
    assert_eq!(Fixture::new(&world(100)).errors(), [""; 0]);
}

#[test]
fn many_blocks_count_together() {
    let block = conditions("", 500) + &lines(500, |n| format!("  + Go {n}"));
    assert_refused(&lines(8, |n| format!("# Hall {n}\n{block}")), "conditions above it");
}

#[test]
fn a_long_name_over_choices() {
    assert_refused(
        &format!("== {}\n{}", "a".repeat(100_000), lines(1000, |n| format!("+ Go {n}"))),
        "very long",
    );
}

#[test]
fn a_select_over_many_types() {
    let (types, entities) = (
        lines(1000, |n| format!("  T{n}:\n    n: int")),
        lines(1000, |n| format!("  @e{n}: T{n}")),
    );
    let from = lines(1000, |n| format!("@e{n},")).replace('\n', " ");
    let filters = lines(1000, |n| format!("  where it.n > {n}"));
    let rule = format!("rule r:\n  selects it from [{from}]\n{filters}  > it.n = 0\n");
    assert_refused(&format!("---\ntypes:\n{types}entities:\n{entities}---\n{rule}"), "every type");
}

#[test]
fn an_exit_is_copied_only_for_v1() {
    let text = format!(
        "# Hall\n-> out: Hall\n{}{}",
        conditions("  ", 2000),
        lines(2000, |n| format!("+ Go {n} -> out"))
    );
    assert_refused(&text, "copy of the exit");
    let mut fixture = Fixture::new(&text);
    fixture.project = fixture.project.with_schema(Schema::Full);
    assert!(fixture.world().json(Schema::Full).is_some());
    assert!(fixture.world().json(Schema::V1).is_none());
}

#[test]
fn the_deepest_world_is_written_and_loaded() {
    let choices = lines(4, |n| format!("{:n$}+ Level {n}\n{:n$} Text.", "", ""));
    let branches = lines(64, |n| format!("{:w$}? player.n > {n}\n{:w$} Text.", "", "", w = n + 4));
    let fixture = Fixture::new(&format!(
        "== talk\n{choices}{branches}{:68}> player.bag = [[[[[[[1]]]]]]]\n",
        ""
    ));
    assert_eq!(fixture.errors(), [""; 0]);
    assert!(fixture.world().json(Schema::Full).unwrap().to_string().contains(&" ".repeat(2 * 140)));
    crate::invariants::check_outputs(&fixture.world());
}
