//! Random stories without places, whose chapters one variable counts. Some are hosted.

use std::fmt::Write;

use proptest::{collection::vec, option, prelude::*, sample::select};

const CHAPTERS: usize = 3;

const CONDITIONS: [&str; 9] = [
    "gold > 1",
    "gold == 0",
    "met",
    "not met and gold < 2",
    "day == 2",
    "day > 1 or met",
    "chapter1.visits > 1",
    "chapter2.visits == 0",
    "chapter3.visits > 0",
];

const EFFECTS: [&str; 5] = ["gold += 1", "gold -= 1", "met = true", "met = not met", "day -= 1"];

/// A choice with the empty one stays in its menu.
const JUMPS: [&str; 6] = ["-> next", "-> next", "-> next", "-> end", "-> chapter1", ""];

#[derive(Clone, Debug)]
struct Choice {
    is_sticky: bool,
    gate: Option<&'static str>,
    effect: Option<&'static str>,
    jump: &'static str,
}

#[derive(Clone, Debug)]
struct Chapter {
    branch: Option<&'static str>,
    choices: Vec<Choice>,
    closing_jump: Option<&'static str>,
}

fn chapter() -> impl Strategy<Value = Chapter> {
    let condition = || option::of(select(&CONDITIONS));
    let choice = (any::<bool>(), condition(), option::of(select(&EFFECTS)), select(&JUMPS))
        .prop_map(|(is_sticky, gate, effect, jump)| Choice { is_sticky, gate, effect, jump });
    (condition(), vec(choice, 1..3), option::of(select(&["-> next", "-> end", ""])))
        .prop_map(|(branch, choices, closing_jump)| Chapter { branch, choices, closing_jump })
}

pub(crate) fn stories() -> impl Strategy<Value = String> {
    (any::<bool>(), vec(chapter(), CHAPTERS)).prop_map(|(is_hosted, chapters)| {
        let mut text = format!("---\nhosted: {is_hosted}\n");
        text += "variables:\n  day: int(0, 4)\n  gold: int(0, 2)\n  met: false\n---\n== start\n-> next\n== next\n> day += 1\n";
        for day in 1..=CHAPTERS {
            _ = writeln!(text, "? if day == {day}\n  -> chapter{day}");
        }
        for (day, chapter) in (1..).zip(&chapters) {
            write_chapter(day, chapter, &mut text);
        }
        text
    })
}

fn write_chapter(day: usize, chapter: &Chapter, text: &mut String) {
    _ = writeln!(text, "== chapter{day}\nDay {day}.");
    if let Some(condition) = chapter.branch {
        _ = writeln!(text, "? if {condition}\n  It rains.");
    }
    for (number, choice) in chapter.choices.iter().enumerate() {
        _ = writeln!(text, "{} Pick {number}", if choice.is_sticky { '+' } else { '*' });
        if let Some(gate) = choice.gate {
            _ = writeln!(text, "  ? {gate}");
        }
        if let Some(effect) = choice.effect {
            _ = writeln!(text, "  > {effect}");
        }
        _ = writeln!(text, "  {}", choice.jump);
    }
    if let Some(jump) = chapter.closing_jump {
        _ = writeln!(text, "\nNight falls.\n{jump}");
    }
}
