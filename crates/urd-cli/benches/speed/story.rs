//! A story as writers have them now: chapters with a cast and no rooms, whose lines use variables, spans, cues, variants,
//! calls and gathers.

use std::fmt::Write;

use crate::worlds::{Files, TYPES, Words};

const SCENES: usize = 12;

pub(crate) const CHAPTERS: usize = 250;

pub(crate) fn chapter_path(number: usize) -> String {
    format!("chapters/chapter{number}.urd.md")
}

pub(crate) fn files(chapters: usize) -> Files {
    let mut words = Words(1);
    let mut files = Files::new();
    for number in 0..chapters {
        files.push((chapter_path(number), chapter(number, chapters, &mut words)));
    }
    let cast = format!(
        "---\n{TYPES}variables:\n  gold: 20\n  met: false\n  mood: enum(wary, warm) = wary\ncues:\n  face:\n    look: string\n---\n"
    );
    files.push(("cast.urd.md".into(), cast));
    files.push((
        "main.urd.md".into(),
        "== start\nThe road begins.\n+ Set out -> chapter0/scene0\n".into(),
    ));
    files.push(("urd.toml".into(), "files = [\"chapters/*.urd.md\"]\n".into()));
    files
}

fn chapter(number: usize, chapters: usize, words: &mut Words) -> String {
    let hand = format!("@hand{number}");
    let tool = format!("@tool{number}");
    let mut text =
        format!("---\nimport: ../cast.urd.md\nentities:\n  {hand}: Hand\n  {tool}:\n---\n");
    for scene in 0..SCENES {
        _ = writeln!(text, "== scene{scene}\n\n{}\n", words.sentence(40));
        for _ in 0..4 {
            _ = writeln!(text, "{hand}: {{> face \"calm\"}}{}", words.sentence(15));
            _ = writeln!(
                text,
                "{tool} (quietly): {}\n{}\n",
                words.sentence(15),
                words.sentence(25)
            );
        }
        _ = writeln!(
            text,
            "{hand}: {{? met: Hello again | Hello}}. You have {{gold is one: a coin | other: {{gold}} coins}}."
        );
        _ = writeln!(
            text,
            "? if mood == warm and gold > {}\n  {}",
            words.roll(30),
            words.sentence(20)
        );
        _ = writeln!(text, "? else\n  {}\n", words.sentence(20));
        _ = writeln!(
            text,
            "? cycle:\n  {}\n  {}\n\n-> weather ->\n",
            words.sentence(12),
            words.sentence(12)
        );
        _ = writeln!(
            text,
            "+ Haggle\n  ? {hand}.wage > {}\n  ! {}",
            words.roll(5),
            words.sentence(6)
        );
        _ = writeln!(
            text,
            "  {hand}: {}\n  > gold += {hand}.wage * 2\n  > {hand}.wage -= 1",
            words.sentence(15)
        );
        _ = writeln!(
            text,
            "+ Pay\n  You count it out <>\n  <> {}\n  > gold -= 1\n  > mood = warm",
            words.sentence(15)
        );
        _ = writeln!(text, "+ Say nothing\n  {}\n  > met = true\n", words.sentence(15));
        let next = if scene + 1 < SCENES {
            format!("scene{}", scene + 1)
        } else if number + 1 < chapters {
            format!("chapter{}/scene0", number + 1)
        } else {
            "end".to_owned()
        };
        _ = writeln!(text, "==>\n{}\n-> {next}\n", words.sentence(25));
    }
    text + "== weather\nIt {shuffle: rains | snows | is still}.\n"
}
