//! A story with the shape of a real game that has come from ink: one variable counts the chapters, each has tags, menus
//! and gathers, and later ones ask about the picks, the dice and the sums of earlier ones. Most games end early.

use std::fmt::Write;

use urd_engine::Random;

const CHAPTERS: usize = 30;
const SCENES: usize = 12;
const CREW: [&str; 3] = ["ada", "bo", "cy"];

/// The name and the text of each file.
pub(crate) fn files() -> Vec<(String, String)> {
    let mut dice = Random(7);
    let mut files =
        vec![("main.urd.md".to_owned(), main_file()), ("cast.urd.md".to_owned(), cast())];
    for number in 1..=CHAPTERS {
        files.push((format!("chapter{number}.urd.md"), chapter(number, &mut dice)));
    }
    files.push((
        "urd.toml".to_owned(),
        "entry = \"main.urd.md\"\nfiles = [\"*.urd.md\"]\nprelude = [\"cast.urd.md\"]\n".to_owned(),
    ));
    files
}

fn cast() -> String {
    let mut text = "---\nentities:\n".to_owned();
    for name in CREW {
        _ = writeln!(text, "  @{name}:");
    }
    text += "variables:\n  day: 0\n  fuel: 60\n";
    for name in CREW {
        _ = writeln!(text, "  trust_of_{name}: 0");
    }
    for number in 1..=CHAPTERS {
        _ = writeln!(text, "  roll{number}: 0");
    }
    text + "cues:\n  face:\n    mood: string\n---\n"
}

fn main_file() -> String {
    let mut text =
        "== next\n> day += 1\n> fuel -= 4\n? if fuel < 0\n  The ship falls.\n  -> end\n".to_owned();
    for number in 1..=CHAPTERS {
        _ = writeln!(text, "? else if day == {number}\n  -> chapter{number}/opening");
    }
    text + "The credits roll.\n-> end\n"
}

fn chapter(number: usize, dice: &mut Random) -> String {
    let mut text = format!("== opening\n> roll{number} = random(1, 6)\n");
    for scene in 0..SCENES {
        let name = CREW[dice.below(CREW.len())];
        for line in 0..4 {
            _ = writeln!(
                text,
                "@{name}: {{> face \"calm\"}}This is line {line} of scene {scene}, with {{fuel}} cans of fuel on board."
            );
        }
        for _ in 0..2 {
            _ = writeln!(
                text,
                "? if {}\n  @{name}: I have not forgotten that.",
                condition(number, dice)
            );
            _ = writeln!(
                text,
                "? else if {}\n  @{name}: It could be worse.\n? else\n  The wind rises.",
                condition(number, dice)
            );
        }
        _ = writeln!(
            text,
            "\n+ Agree\n  > trust_of_{name} += 1\n+ Refuse\n  > trust_of_{name} -= 1"
        );
        match dice.below(SCENES) {
            0 => _ = writeln!(text, "+ Buy fuel\n  > fuel += 9"),
            1 => {
                _ = writeln!(
                    text,
                    "+ Take the risk\n  ? if roll{number} == 1\n    The engine bursts.\n    -> end"
                )
            }
            _ => {}
        }
        if scene == 0 {
            text += "+ Go ashore -> ashore\n";
        }
        _ = writeln!(text, "\n==> scene{scene}");
    }
    text + "-> main/next\n\n== ashore\n> fuel += 3\nYou stretch your legs.\n-> scene0\n"
}

/// Some of these ask about a later chapter, or for more than can be had so early, and so never hold.
fn condition(chapter: usize, dice: &mut Random) -> String {
    let other = (1 + dice.below(chapter + 2)).min(CHAPTERS);
    let name = CREW[dice.below(CREW.len())];
    match dice.below(6) {
        0 => format!("trust_of_{name} >= {}", 1 + dice.below(25)),
        1 => format!("trust_of_{name} <= -{}", 1 + dice.below(25)),
        2 => format!("chapter{other}/ashore.visits > 0"),
        3 => format!("roll{other} == {}", 1 + dice.below(6)),
        4 => format!("fuel < {}", 10 + dice.below(50)),
        _ => format!("roll{other} > 4 and trust_of_{name} > {}", dice.below(10)),
    }
}
