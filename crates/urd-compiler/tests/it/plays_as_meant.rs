//! Each line plays where its writer meant it to, or has a warning.
//!
//! The writer here decides what a line is to mean, and then types it in one of the ways that people
//! do, slips included. The `full` output is read back into the same terms, and the two must agree.

use std::collections::BTreeMap;

use proptest::prelude::*;
use serde_json::Value;
use urd_compiler::Schema;

use crate::fixture::Fixture;

/// What plays, and all that must hold for it to.
#[derive(Clone, Debug, PartialEq)]
struct Play {
    what: String,
    under: Vec<String>,
}

/// For each list of steps or choices, its lines in the order in which they play.
type Script = BTreeMap<String, Vec<Play>>;

struct Writer {
    dice: std::vec::IntoIter<u8>,
    lines: Vec<String>,
    meant: Script,
    /// Each slip: its line, the warning that must stand there, and the section that it spoils.
    slips: Vec<(usize, &'static str, String)>,
    section: String,
}

/// Where the next line goes.
#[derive(Clone)]
struct Spot {
    list: String,
    indent: usize,
    under: Vec<String>,
}

impl Spot {
    fn deeper(&self, by: usize, more: &[String]) -> Self {
        Self { indent: self.indent + by, under: [&self.under, more].concat(), ..self.clone() }
    }
}

fn none_of(runs: &[Vec<String>]) -> String {
    format!("none of {runs:?}")
}

impl Writer {
    fn roll(&mut self, sides: usize) -> usize {
        usize::from(self.dice.next().unwrap_or(0)) % sides
    }

    /// The number of the line that is typed next.
    fn next(&self) -> usize {
        self.lines.len() + 1
    }

    fn type_(&mut self, indent: usize, line: &str) {
        self.lines.push(format!("{:indent$}{line}", ""));
    }

    fn mean(&mut self, at: &Spot, what: String) {
        self.meant.entry(at.list.clone()).or_default().push(Play { what, under: at.under.clone() });
    }

    fn slip(&mut self, code: &'static str) {
        self.slips.push((self.next(), code, self.section.clone()));
    }

    fn step(&mut self, at: &Spot) {
        let n = self.next();
        let (line, what) = match self.roll(3) {
            0 => (format!("Line {n}."), format!("Line {n}.")),
            1 => (format!("\\* Line {n}. // aside"), format!("* Line {n}.")),
            _ => (format!("> player.p{n} = 1"), format!("player.p{n}")),
        };
        self.type_(at.indent, &line);
        self.mean(at, what);
        if self.roll(6) == 1 {
            self.type_(0, "");
        }
    }

    fn jump(&mut self, at: &Spot, to: &str) {
        self.type_(at.indent, &format!("-> {to}"));
        self.mean(at, format!("main/{to}"));
    }

    /// Each tests a property of its own, so that no two runs are alternatives by accident.
    fn run(&mut self, indent: usize) -> Vec<String> {
        let count = 1 + self.roll(4) / 3;
        let tests = (0..count).map(|_| {
            let test = format!("player.p{} > 0", self.next());
            self.type_(indent, &format!("? {test}"));
            test
        });
        tests.collect()
    }

    /// At least one step, and then indented branches and steps in any order.
    fn steps(&mut self, at: &Spot) {
        self.step(at);
        for _ in 0..self.roll(3) {
            self.indented_branches(at);
            self.step(at);
        }
    }

    fn indented_branches(&mut self, at: &Spot) {
        if at.indent > 10 {
            return;
        }
        let (mut runs, by) = (Vec::new(), 1 + self.roll(4));
        for _ in 0..=self.roll(3) {
            runs.push(self.run(at.indent));
            let inside = at.deeper(by, &runs[runs.len() - 1]);
            match self.roll(5) {
                1 => self.jump(&inside, "far"),
                2 => {
                    self.indented_branches(&inside);
                    self.step(&inside);
                }
                3 => {
                    self.step(&inside);
                    self.flat_branches(&inside, 1);
                }
                _ => self.steps(&inside),
            }
        }
        if self.roll(3) == 1 {
            self.type_(at.indent, "? else");
            self.steps(&at.deeper(by, &[none_of(&runs)]));
        }
    }

    fn flat_branches(&mut self, at: &Spot, count: usize) {
        for _ in 0..count {
            let run = self.run(at.indent);
            self.step(&at.deeper(0, &run));
        }
    }

    fn choices(&mut self, owner: &Spot, depth: usize) {
        let count = 1 + self.roll(3);
        for index in 0..count {
            let mut at = Spot { list: format!("{} choices", owner.list), ..owner.clone() };
            // Above the first choice of a section, a run is the section's gate.
            match (self.roll(8), index, depth) {
                (1, 0, 0) => {
                    self.slip("URD118");
                    at = at.deeper(0, &self.run(at.indent));
                }
                (1 | 2, 1.., _) => at = at.deeper(0, &self.run(at.indent)),
                (3, ..) => at = at.deeper(2, &self.run(at.indent)),
                _ => {}
            }
            self.choice(&at, depth, index + 1 < count && at.indent == owner.indent);
        }
    }

    fn choice(&mut self, at: &Spot, depth: usize, may_slip: bool) {
        let (label, tail) = (format!("Pick {}", self.next()), self.roll(4) == 1);
        self.type_(at.indent, &format!("+ {label}{}", if tail { " -> far" } else { "" }));
        let gate = if self.roll(3) == 1 { self.run(at.indent + 2) } else { Vec::new() };
        let offered = at.deeper(0, &gate);
        self.mean(&offered, label.clone());
        let inside = Spot { list: format!("{} {label}", self.section), ..offered.deeper(2, &[]) };
        if gate.is_empty() && self.roll(4) == 1 {
            self.indented_branches(&inside);
        }

        self.steps(&inside);
        match self.roll(8) {
            1 if depth < 2 => self.choices(&inside, depth + 1),
            2 => self.flat_branches(&inside, 2),
            3 if !tail => {
                self.flat_branches(&inside, 2);
                self.jump(&inside, &self.section.clone());
            }
            4 if !tail => {
                self.flat_branches(&inside, 2);
                self.slip("URD116");
                self.jump(&inside, "far");
            }
            5 if may_slip => {
                self.slip("URD117");
                self.step(&Spot { indent: at.indent, ..inside.clone() });
            }
            _ => {}
        }
        if tail {
            self.mean(&inside, "main/far".to_owned());
        }
    }

    fn world(&mut self) {
        for n in 0..3 {
            self.section = format!("part{n}");
            self.type_(0, &format!("== {}", self.section));
            let gate = if self.roll(4) == 1 { self.run(0) } else { Vec::new() };
            let at = Spot { list: self.section.clone(), indent: 0, under: gate };
            self.steps(&at);
            if self.roll(4) != 1 {
                self.choices(&at, 0);
                self.steps(&Spot { list: format!("{} exhausted", at.list), ..at });
            }
        }
        self.type_(0, "== far");
    }
}

fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

fn conditions(gate: &Value) -> Vec<String> {
    items(gate).iter().map(|item| item.as_str().map_or(item.to_string(), str::to_owned)).collect()
}

fn read_steps(steps: &Value, list: &str, under: &[String], out: &mut Script) {
    let mut runs = Vec::new();
    for step in items(steps) {
        if step["if"].is_array() {
            runs.push(conditions(&step["if"]));
            read_steps(&step["then"], list, &[under, &runs[runs.len() - 1]].concat(), out);
            continue;
        }
        match ["text", "set", "goto"].iter().find_map(|key| step[key].as_str()) {
            Some(what) => out
                .entry(list.to_owned())
                .or_default()
                .push(Play { what: what.to_owned(), under: under.to_vec() }),
            None => read_steps(&step["else"], list, &[under, &[none_of(&runs)]].concat(), out),
        }
        runs.clear();
    }
}

fn read_owner(owner: &Value, section: &str, list: &str, under: &[String], out: &mut Script) {
    read_steps(&owner["body"], list, under, out);
    read_steps(&owner["exhausted"], &format!("{list} exhausted"), under, out);
    for choice in items(&owner["choices"]) {
        let (label, under) =
            (choice["label"].as_str().unwrap(), [under, &conditions(&choice["gate"])].concat());
        out.entry(format!("{list} choices"))
            .or_default()
            .push(Play { what: label.to_owned(), under: under.clone() });
        read_owner(choice, section, &format!("{section} {label}"), &under, out);
    }
}

proptest! {
    #![proptest_config(urd_testing::seeded(1000))]

    #[test]
    fn each_line_plays_as_meant_or_has_a_warning(dice in prop::collection::vec(any::<u8>(), 0..300)) {
        let mut writer = Writer { dice: dice.into_iter(), lines: Vec::new(), meant: Script::new(), slips: Vec::new(), section: String::new() };
        writer.world();
        let text = writer.lines.join("\n");
        let mut fixture = Fixture::new(&text);
        fixture.project = fixture.project.with_schema(Schema::Full);

        // The writer puts choices below jumps, jumps beside gates and lines below lasting choices, and means each as it reads.
        let diagnostics = fixture.world().diagnostics().into_iter().filter(|diagnostic| !["URD441", "URD120", "URD606"].contains(&diagnostic.code.as_str()));
        let warned: Vec<_> = diagnostics.map(|diagnostic| (diagnostic.span.start_line as usize, diagnostic.code)).collect();
        let slips: Vec<_> = writer.slips.iter().map(|(line, code, _)| (*line, code.to_string())).collect();
        prop_assert_eq!(warned, slips, "\n{}", text);

        let mut found = Script::new();
        for (id, section) in fixture.json(Schema::Full)["dialogue"].as_object().unwrap() {
            let name = &id["main/".len()..];
            read_owner(section, name, name, &conditions(&section["gate"]), &mut found);
        }
        for script in [&mut found, &mut writer.meant] {
            script.retain(|list, _| !writer.slips.iter().any(|(.., section)| list.starts_with(section)));
        }
        prop_assert_eq!(found, writer.meant, "\n{}", text);
    }
}
