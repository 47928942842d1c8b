//! Stories that cannot be imported, and what is said about them.

use expect_test::expect;

use urd_runtime::Game;

use crate::fixture::{build, lines, try_import, warnings, with_place};

fn refusal(files: &[(&str, &str)]) -> String {
    with_place(&try_import(files).unwrap_err()) + "\n"
}

#[test]
fn a_missing_include_and_a_circle_have_their_places() {
    let missing = refusal(&[("a.ink", "Hello.\nINCLUDE gone.ink\n")]);
    let circle = refusal(&[("a.ink", "INCLUDE b.ink\n"), ("b.ink", "\nINCLUDE a.ink\n")]);
    expect![[r#"
        a.ink:2: cannot read 'gone.ink': there is no such file
        b.ink:2: 'a.ink' includes this file in turn, so the includes form a circle.
    "#]]
    .assert_eq(&(missing + &circle));
}

#[test]
fn a_syntax_error_has_its_place() {
    let refusals = [
        refusal(&[("a.ink", "Fine.\n{open\n")]),
        refusal(&[("a.ink", "Fine.\n-> nowhere\n")]),
        refusal(&[("a.yarn", "title: A\n---\n<<if true>>\nOpen.\n===\n")]),
        refusal(&[("a.yarn", "title: A\n---\nIt is {1 +}.\n===\n")]),
    ];
    expect![[r#"
        a.ink:2: ink expects a value, a condition or a sequence between these braces.
        a.ink:2: No knot, stitch or label is called 'nowhere'.
        a.yarn:3: This has no '<<endif>>'.
        a.yarn:3: Yarn expects a value here, but the expression ends.
    "#]]
    .assert_eq(&refusals.concat());
}

#[test]
fn deep_nesting_is_refused() {
    let depth = 10_000;
    let node = |body: String| format!("title: A\n---\n{body}\n===\n");
    let refusals = [
        refusal(&[("a.ink", &"{true: ".repeat(depth))]),
        refusal(&[("a.ink", &format!("~ x = {}", "(".repeat(depth)))]),
        refusal(&[("a.ink", &format!("~ x = 1{}", " + 1".repeat(depth)))]),
        refusal(&[("a.ink", &"* ".repeat(depth))]),
        refusal(&[("a.yarn", &node("<<if true>>\n".repeat(depth)))]),
        refusal(&[("a.yarn", &node(format!("<<set $x = {}>>", "(".repeat(depth))))]),
    ];
    expect![[r#"
        a.ink:1: This is nested more than 32 deep.
        a.ink:1: This is nested more than 32 deep.
        a.ink:1: This expression has more than 200 parts.
        a.ink:1: This is nested more than 32 deep.
        a.yarn:35: This is nested more than 32 deep.
        a.yarn:3: This expression has more than 100 values.
    "#]]
    .assert_eq(&refusals.concat());
}

#[test]
fn a_label_that_stands_twice_gets_a_warning() {
    let imported = try_import(&[("story.ink", "- (pier)\nFog.\n- (pier)\nRain.\n")]).unwrap();
    assert_eq!(
        warnings(&imported),
        "story.ink:3: Another label has this name too. Each divert and each count is for that one.\n"
    );
    assert_eq!(lines(&Game::new(&build(&imported), 0).unwrap()), ["Fog.", "Rain."]);
}
