//! A story with gathers and chains plays as the same story without them.

use proptest::prelude::*;
use urd_runtime::Game;

use crate::fixture::world;

/// Each with its opposite.
const TESTS: [[&str; 2]; 4] = [
    ["@ada.trust > 1", "@ada.trust <= 1"],
    ["@saw.worn == true", "@saw.worn != true"],
    ["@old_bo.trust == 1", "@old_bo.trust != 1"],
    ["@awl.worn == false", "@awl.worn != false"],
];

const EFFECTS: [&str; 6] = [
    "> @ada.trust + 1",
    "> @ada.trust - 1",
    "> @old_bo.trust = random(0, 2)",
    "> @saw.worn = true",
    "> @saw.worn = false",
    "> @awl.worn = @saw.worn",
];

const SECTIONS: usize = 3;

#[derive(Debug)]
enum Step {
    Line(String),
    /// Its arms, and what plays if none does.
    Chain(Vec<Arm>, Vec<Step>),
}

#[derive(Debug)]
struct Arm {
    /// All tests of one of these must hold.
    alternatives: Vec<Vec<&'static str>>,
    steps: Vec<Step>,
}

/// The opening of a section or a choice, or a gather below that.
#[derive(Debug)]
struct Passage {
    name: String,
    steps: Vec<Step>,
    /// Each under one arm of a chain, with that arm's test. The last arm is the `? else`.
    chained: Vec<([&'static str; 2], Choice)>,
    choices: Vec<Choice>,
    exhausted: Vec<Step>,
}

#[derive(Debug)]
struct Choice {
    line: String,
    gate: Option<&'static str>,
    passages: Vec<Passage>,
}

struct Dice {
    rolls: std::vec::IntoIter<u8>,
    names: usize,
}

impl Dice {
    fn roll(&mut self, sides: usize) -> usize {
        usize::from(self.rolls.next().unwrap_or(0)) % sides
    }

    fn name(&mut self) -> usize {
        self.names += 1;
        self.names
    }

    fn several<T>(&mut self, count: usize, mut one: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..count).map(|_| one(self)).collect()
    }

    fn test(&mut self) -> [&'static str; 2] {
        TESTS[self.roll(TESTS.len())]
    }

    /// They start with text, so that no plain branch opens its owner.
    fn steps(&mut self, depth: usize) -> Vec<Step> {
        let mut steps = vec![Step::Line(format!("Line {}.", self.name()))];
        if self.roll(2) == 1 {
            steps.push(Step::Line(EFFECTS[self.roll(EFFECTS.len())].to_owned()));
        }
        if depth < 2 && self.roll(4) == 1 {
            let count = 1 + self.roll(3);
            let arms = self.several(count, |dice| dice.arm(depth + 1));
            steps.push(Step::Chain(arms, self.steps(depth + 1)));
            steps.push(Step::Line(format!("Line {}.", self.name())));
        }
        if self.roll(8) == 1 {
            steps.push(Step::Line(format!("-> s{}", self.roll(SECTIONS))));
        }
        steps
    }

    fn arm(&mut self, depth: usize) -> Arm {
        let count = 1 + self.roll(2);
        let alternatives = self.several(count, |dice| {
            let count = 1 + dice.roll(2);
            dice.several(count, |dice| dice.test()[0])
        });
        Arm { alternatives, steps: self.steps(depth) }
    }

    fn passages(&mut self, depth: usize) -> Vec<Passage> {
        let mut passages = vec![self.passage(depth)];
        // An inner gather needs inner choices above it.
        if depth == 0 || !passages[0].choices.is_empty() {
            let count = self.roll(3);
            passages.extend(self.several(count, |dice| dice.passage(depth)));
        }
        passages
    }

    fn passage(&mut self, depth: usize) -> Passage {
        let (name, steps) = (format!("p{}", self.name()), self.steps(0));
        let count = if depth < 3 { self.roll(4 - depth) } else { 0 };
        let choices = self.several(count, |dice| dice.choice(depth + 1));
        let count = if !choices.is_empty() && self.roll(4) == 1 { 3 } else { 0 };
        let chained = self.several(count, |dice| (dice.test(), dice.choice(3)));
        let is_exhaustible = depth == 0 && !choices.is_empty() && self.roll(2) == 1;
        let exhausted = if is_exhaustible { self.steps(0) } else { Vec::new() };
        Passage { name, steps, chained, choices, exhausted }
    }

    fn choice(&mut self, depth: usize) -> Choice {
        Choice {
            line: format!("{} Pick {}", ["*", "+"][self.roll(2)], self.name()),
            gate: (self.roll(3) == 1).then(|| self.test()[0]),
            passages: self.passages(depth),
        }
    }
}

#[derive(Default)]
struct Page(String);

impl Page {
    fn line(&mut self, depth: usize, line: &str) {
        self.0 += &format!("{}{line}\n", "  ".repeat(depth));
    }

    fn woven_steps(&mut self, depth: usize, steps: &[Step]) {
        for step in steps {
            match step {
                Step::Line(line) => self.line(depth, line),
                Step::Chain(arms, otherwise) => {
                    for (index, arm) in arms.iter().enumerate() {
                        let all: Vec<_> =
                            arm.alternatives.iter().map(|tests| tests.join(" and ")).collect();
                        let word = if index == 0 { "if" } else { "else if" };
                        self.line(depth, &format!("? {word} {}", all.join(" or ")));
                        self.woven_steps(depth + 1, &arm.steps);
                    }
                    self.line(depth, "? else");
                    self.woven_steps(depth + 1, otherwise);
                }
            }
        }
    }

    fn woven(&mut self, depth: usize, passages: &[Passage]) {
        for (index, passage) in passages.iter().enumerate() {
            match index {
                0 => {}
                1 => self.line(depth, "==>"),
                _ => self.line(depth, &format!("==> {}", passage.name)),
            }
            self.woven_steps(depth, &passage.steps);
            for (index, ([test, _], choice)) in passage.chained.iter().enumerate() {
                self.line(
                    depth,
                    &[format!("? if {test}"), format!("? else if {test}"), "? else".to_owned()]
                        [index],
                );
                self.woven_choice(depth + 1, choice);
            }
            for choice in &passage.choices {
                self.woven_choice(depth, choice);
            }
            self.woven_steps(depth, &passage.exhausted);
        }
    }

    fn woven_choice(&mut self, depth: usize, choice: &Choice) {
        self.line(depth, &choice.line);
        if let Some(test) = choice.gate {
            self.line(depth + 1, &format!("? {test}"));
        }
        self.woven(depth + 1, &choice.passages);
    }

    fn plain_steps(&mut self, depth: usize, steps: &[Step]) {
        for step in steps {
            match step {
                Step::Line(line) => self.line(depth, line),
                Step::Chain(arms, otherwise) => self.nested_branches(depth, arms, otherwise),
            }
        }
    }

    fn nested_branches(&mut self, mut depth: usize, arms: &[Arm], otherwise: &[Step]) {
        for arm in arms {
            for tests in &arm.alternatives {
                for test in tests {
                    self.line(depth, &format!("? {test}"));
                }
                self.plain_steps(depth + 1, &arm.steps);
                self.line(depth, "? else");
                depth += 1;
            }
        }
        self.plain_steps(depth, otherwise);
    }

    /// Each passage becomes a section for its steps, and one for its menu. `after` is where the
    /// last one leads. A section's last has none: it leads back to its own menu.
    fn plain(&mut self, passages: &[Passage], after: Option<&str>) {
        for (index, passage) in passages.iter().enumerate() {
            let menu = format!("{}-menu", passage.name);
            let next = passages.get(index + 1).map(|next| next.name.as_str()).or(after);
            self.line(0, &format!("== {}", passage.name));
            self.plain_steps(0, &passage.steps);
            self.line(0, &format!("-> {menu}\n== {menu}"));

            let (mut failed, mut choices) = (Vec::new(), Vec::new());
            for (index, ([test, opposite], choice)) in passage.chained.iter().enumerate() {
                choices.push((
                    failed.iter().copied().chain((index < 2).then_some(*test)).collect(),
                    choice,
                ));
                failed.push(*opposite);
            }
            choices.extend(passage.choices.iter().map(|choice| (Vec::new(), choice)));
            for (tests, choice) in &choices {
                self.line(0, &choice.line);
                for test in tests.iter().chain(&choice.gate) {
                    self.line(1, &format!("? {test}"));
                }
                self.line(1, &format!("-> {}", choice.passages[0].name));
            }
            self.plain_steps(0, &passage.exhausted);
            self.line(0, &format!("-> {}", next.unwrap_or("end")));
            for (_, choice) in choices {
                self.plain(&choice.passages, Some(next.unwrap_or(&menu)));
            }
        }
    }
}

fn transcript(source: &str, seed: u64, picks: &[u8]) -> Vec<String> {
    let Ok(mut game) = Game::new(&world(source), seed) else { return Vec::new() };
    let mut lines = Vec::new();
    for &pick in picks {
        lines.extend(game.events().map(|event| format!("{event:?}")));
        lines.extend(game.options().map(|option| option.label().into_owned()));
        let Some(index) = usize::from(pick).checked_rem(game.options().len()) else { break };
        let id = game.options().nth(index).unwrap().id().into_owned();
        if game.pick(&id).is_err() {
            lines.push("endless".to_owned());
            break;
        }
    }
    lines
}

proptest! {
    #![proptest_config(urd_testing::seeded(150))]

    #[test]
    fn gathers_and_chains_play_as_sections_jumps_and_nested_branches(
        rolls in prop::collection::vec(any::<u8>(), 50..600),
        seed: u64,
        picks in prop::collection::vec(any::<u8>(), 30),
    ) {
        let mut dice = Dice { rolls: rolls.into_iter(), names: 0 };
        let (mut woven, mut plain) = (Page("+cast\n".into()), Page("+cast\n".into()));
        for n in 0..SECTIONS {
            let passages = dice.passages(0);
            woven.line(0, &format!("== s{n}"));
            woven.woven(0, &passages);
            plain.line(0, &format!("== s{n}\n-> {}", passages[0].name));
            plain.plain(&passages, None);
        }
        prop_assert_eq!(transcript(&woven.0, seed, &picks), transcript(&plain.0, seed, &picks), "{}", woven.0);
    }
}
