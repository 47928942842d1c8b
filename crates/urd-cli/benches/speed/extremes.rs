//! Worlds that would show anything quadratic, each at its limit and at a tenth of that.

use std::{fmt, path::PathBuf};

use crate::worlds::{self, Files, Size, TYPES, Words};

pub(crate) struct Case {
    name: &'static str,
    size: usize,
    files: fn(usize) -> Files,
}

impl Case {
    pub(crate) fn write(&self) -> PathBuf {
        worlds::write(&self.to_string(), &(self.files)(self.size))
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}-{}", self.name, self.size)
    }
}

pub(crate) fn all() -> Vec<Case> {
    let both = |name, size, files: fn(usize) -> Files| {
        [Case { name, size: size / 10, files }, Case { name, size, files }]
    };
    let cases = [
        both("prose", 250, worlds::novel),
        both("small-files", 2_500, worlds::small_files),
        both("choices", 20_000, |n| {
            alone(format!(
                "== talk\n{}",
                repeat(n, |i| format!("+ Ask {i}\n  Answer {i}.\n  -> talk\n"))
            ))
        }),
        both("entities", 20_000, |n| {
            alone(format!(
                "---\n{TYPES}entities:\n{}---\n",
                repeat(n, |i| format!("  @hand{i}: Hand {{ wage: 1 }}\n"))
            ))
        }),
        both("nested-runs", 32_000, |n| {
            alone(format!(
                "== s\n{}  One.\n  ? s.exhausted\n  Two.\n",
                "? s.exhausted\n  ? s.exhausted\n".repeat(n)
            ))
        }),
        both("gated-choices", 10_000, |n| {
            alone(format!(
                "# Hall\n{}{}",
                conditions("", n),
                repeat(n, |i| format!("  + Go {i}\n"))
            ))
        }),
        both("taken-exit", 10_000, |n| {
            let choices = repeat(n, |i| format!("+ Go {i} -> out\n"));
            alone(format!("# Hall\n-> out: Hall\n{}{choices}", conditions("  ", n)))
        }),
        both("long-name", 10_000, |n| {
            alone(format!("== {}\n{}", "a".repeat(20 * n), repeat(n, |i| format!("+ Go {i}\n"))))
        }),
        both("wide-select", 10_000, wide_select),
        both("misspelt", 10_000, misspelt),
        both("renamed-type", 250, renamed_type),
        both("dense-imports", 255, dense_imports),
        both("imports", 10_000, imports),
        both("long-line", 1_000_000, |n| alone(format!("# Yard\n{}\n", "é//x".repeat(n / 5)))),
        both("long-line-of-errors", 100_000, |n| {
            alone(format!("# Yard\n[{}]\n", repeat(n, |i| format!("@e{i}, "))))
        }),
        both("brackets", 10_000, |n| {
            alone(format!("== talk\n+ Go\n  > player.bag = {}{}\n", "[".repeat(n), "]".repeat(n)))
        }),
        // Each level takes one more space, so no file within the size limit nests deeper than this.
        both("nested-choices", 1_400, |n| {
            alone(format!("== talk\n{}", repeat(n, |i| format!("{:i$}+ Step {i}\n", ""))))
        }),
    ];
    cases.into_iter().flatten().collect()
}

fn alone(text: String) -> Files {
    vec![("main.urd.md".into(), text)]
}

fn repeat(count: usize, each: impl FnMut(usize) -> String) -> String {
    (0..count).map(each).collect()
}

fn importing(names: impl Iterator<Item = usize>) -> String {
    names.map(|i| format!("import: part{i}.urd.md\n")).collect()
}

fn conditions(indent: &str, count: usize) -> String {
    repeat(count, |i| format!("{indent}? player.n > {i}\n"))
}

fn wide_select(count: usize) -> Files {
    let types = repeat(count, |i| format!("  T{i}:\n    n: int\n"));
    let entities = repeat(count, |i| format!("  @e{i}: T{i}\n"));
    let (from, filters) =
        (repeat(count, |i| format!("@e{i}, ")), repeat(count, |i| format!("  where it.n > {i}\n")));
    alone(format!(
        "---\ntypes:\n{types}entities:\n{entities}---\nrule r:\n  selects it from [{from}]\n{filters}  > it.n = 0\n"
    ))
}

/// Random names, each used with two letters wrong, which is the longest search for a suggestion.
fn misspelt(count: usize) -> Files {
    let mut dice = Words(1);
    let names: Vec<_> =
        (0..count).map(|_| repeat(9, |_| char::from(b'a' + dice.roll(26) as u8).into())).collect();
    let (entities, uses) = (
        repeat(count, |i| format!("  @{}: Tool\n", names[i])),
        repeat(count, |i| format!("@{}00: Hi.\n", &names[i][..7])),
    );
    alone(format!("---\n{TYPES}entities:\n{entities}---\n== talk\n{uses}"))
}

fn renamed_type(districts: usize) -> Files {
    let mut files = Size::Large.files(districts);
    files
        .iter_mut()
        .filter(|(path, _)| path == "types.urd.md")
        .for_each(|(_, text)| *text = text.replace("Hand", "Hind"));
    files
}

/// Every file imports all before it, and uses an entity of each.
fn dense_imports(count: usize) -> Files {
    let part = |n| {
        let (entities, uses) = (
            repeat(40, |i| format!("  @thing{n}_{i}: Kind{n}\n")),
            repeat(n, |other| format!("@thing{other}_0: Here.\n")),
        );
        (
            format!("part{n}.urd.md"),
            format!(
                "---\n{}types:\n  Kind{n}:\nentities:\n{entities}---\n== talk\n{uses}",
                importing(0..n)
            ),
        )
    };
    (0..count).map(part).chain(alone(format!("---\n{}---\n", importing(0..count)))).collect()
}

fn imports(count: usize) -> Files {
    (0..count)
        .map(|n| (format!("part{n}.urd.md"), format!("# Room {n}\n")))
        .chain(alone(format!("---\n{}---\n", importing(0..count))))
        .collect()
}
