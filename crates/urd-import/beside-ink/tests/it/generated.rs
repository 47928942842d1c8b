//! Random ink stories play as they do in a real ink runtime.

use std::fmt::Write;

use proptest::{collection::vec, option, prelude::*};

use crate::{
    fixture::{build, file, try_import, warnings},
    play::{play_ink, play_urd},
};

const KNOTS: usize = 3;

#[derive(Clone, Debug)]
struct Choice {
    is_sticky: bool,
    condition: Option<String>,
    label: &'static str,
    lines: Vec<String>,
    /// Without a knot to go to, play goes on at the gather.
    knot: Option<usize>,
}

#[derive(Clone, Debug)]
struct Knot {
    lines: Vec<String>,
    choices: Vec<Choice>,
    gather: Vec<String>,
    next: usize,
}

fn condition() -> impl Strategy<Value = String> {
    prop_oneof![
        Just("lit".to_owned()),
        Just("not lit".to_owned()),
        (0..4).prop_map(|limit| format!("coins > {limit}")),
        (0..4).prop_map(|limit| format!("lit && coins <= {limit}")),
        (0..KNOTS).prop_map(|knot| format!("knot{knot}")),
        (0..KNOTS).prop_map(|knot| format!("knot{knot} > 1")),
    ]
}

fn plain_line() -> impl Strategy<Value = String> {
    let fixed = [
        "Rain falls.",
        "You have {coins}.",
        "It is {near|far|gone}.",
        "A {&red|blue} flag.",
        "Hush{!, now}.",
        "And then <>",
        "~ coins += 1",
        "~ coins = (coins * 2) % 5",
        "~ lit = not lit",
        "-> bell ->",
    ];
    prop_oneof![
        3 => proptest::sample::select(fixed.to_vec()).prop_map(str::to_owned),
        1 => condition().prop_map(|test| format!("The sky is {{{test}: clear|dark}} today.")),
    ]
}

fn lines() -> impl Strategy<Value = Vec<String>> {
    let block = (condition(), plain_line(), plain_line())
        .prop_map(|(test, first, other)| format!("{{ {test}:\n{first}\n- else:\n{other}\n}}"));
    vec(prop_oneof![4 => plain_line(), 1 => block], 0..3)
}

fn knot() -> impl Strategy<Value = Knot> {
    let label = proptest::sample::select(&["Ask", "[Wait]", "Go[.] on.", "[Look] You look."]);
    let choice = (any::<bool>(), option::of(condition()), label, lines(), option::of(0..KNOTS))
        .prop_map(|(is_sticky, condition, label, lines, knot)| Choice {
            is_sticky,
            condition,
            label,
            lines,
            knot,
        });
    (lines(), vec(choice, 0..3), lines(), 0..KNOTS)
        .prop_map(|(lines, choices, gather, next)| Knot { lines, choices, gather, next })
}

/// Each menu has one choice that is always there, so that ink never runs out.
fn story(knots: &[Knot]) -> String {
    let mut text = "VAR coins = 0\nVAR lit = false\n-> knot0\n".to_owned();
    for (index, knot) in knots.iter().enumerate() {
        _ = writeln!(text, "== knot{index}\n{}", knot.lines.join("\n"));
        for choice in &knot.choices {
            let mark = if choice.is_sticky { '+' } else { '*' };
            let test = choice.condition.as_ref().map(|test| format!("{{{test}}} "));
            let divert = choice.knot.map(|knot| format!("-> knot{knot}"));
            _ = writeln!(text, "{mark} {}{}", test.unwrap_or_default(), choice.label);
            // The test's ink compiler, unlike inkle's, joins a choice's own text to what a divert on the next line leads to.
            _ = writeln!(
                text,
                "Well.\n{}\n{}",
                choice.lines.join("\n"),
                divert.unwrap_or_default()
            );
        }
        _ = writeln!(text, "+ [Pass]\n- So.\n{}\n-> knot{}", knot.gather.join("\n"), knot.next);
    }
    text + "== bell\nA bell rings.\n->->\n"
}

proptest! {
    #![proptest_config(urd_testing::seeded(40))]

    #[test]
    fn a_random_story_plays_as_in_ink(knots in vec(knot(), KNOTS), picks in vec(0..4_usize, 12)) {
        let source = story(&knots);
        let imported = try_import(&[("story.ink", &source)]).unwrap();
        prop_assert_eq!(warnings(&imported), "", "{}", source);
        let written = file(&imported, "story.urd.md");
        prop_assert_eq!(play_urd(&build(&imported), &picks), play_ink(&source, &picks), "{}\n{}", source, written);
    }
}
