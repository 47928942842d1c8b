//! Writes a world without errors, with every construct, from a list of random numbers.
//!
//! Each text line, label, condition and effect carries a *mark* that no other has: `9` and the
//! number of its line in six digits.

use proptest::prelude::*;

/// Half of these have forms that only the third version of the full schema holds.
pub(crate) fn worlds() -> impl Strategy<Value = String> {
    (prop::collection::vec(any::<u8>(), 0..400), any::<bool>()).prop_map(|(dice, has_new_forms)| {
        Generator { dice: dice.into_iter(), text: String::new(), line: 1, has_new_forms }.world()
    })
}

pub(crate) fn mark(line: u32) -> String {
    format!("9{line:06}")
}

/// A line that starts with `+` is only in a world with new forms.
const FRONTMATTER: &str = "---
world:
  start: Place 0
types:
  Folk [container]:
    trust: int = 0
    luck: int = 0
    ~name: string
    ~~debts: list(int) = [1, 2]
  Tool [portable]:
    wear: int = 0
    sharp: bool
entities:
  @ada: Folk
  @bo: Folk
  @saw: Tool { sharp: true }
+  @cy:
+variables:
+  gold: 5
+  met [hosted]: false
+  run_on [joins]: false
+  mood: enum(wary, warm) = wary
cues:
  chime:
    times: int
    who: ref = @ada
+  note:
+    words: text
+  wins -> bool:
+    odds: int
---";

/// In these, `§` stands for the operator `%`.
const NEW_LINES: [&str; 15] = [
    "> met = wins(%)",
    "Word % {? wins(gold): won | lost}.",
    "@cy: {? met and gold > 1: Word % | Other}.",
    "{gold is 0: None | one: One | other: {gold * 2}} word %.",
    "{mood is wary: Word % | warm: {cycle: a | b}}",
    "Word % {> chime gold} \\{? as typed} \\{gold}",
    "Word % <>",
    "<> word %.",
    "> gold += -(% § 7) / 2",
    "> gold * %",
    "> met = not met or max(gold, %) > 2",
    "> note \"Word % {gold}\"",
    "? not (gold > % or met)",
    "? met and mood == warm and gold < %",
    "/// A note.",
];

struct Generator {
    dice: std::vec::IntoIter<u8>,
    text: String,
    line: u32,
    has_new_forms: bool,
}

/// What the lines of a body may use.
#[derive(Clone, Copy)]
struct Place {
    indent: usize,
    choices_around: usize,
    has_exit: bool,
    has_target: bool,
    /// It is in a section, and in no branch.
    may_gather: bool,
    /// There, a plain `?` needs a block.
    in_chain: bool,
}

impl Generator {
    fn roll(&mut self, sides: usize) -> usize {
        usize::from(self.dice.next().unwrap_or(0)) % sides
    }

    /// Adds one of `lines`, with its mark in place of `%`.
    fn one_of(&mut self, indent: usize, lines: &[&str]) {
        let line = lines[self.roll(lines.len())].replace('%', &mark(self.line)).replace('§', "%");
        self.text += &format!("{:indent$}{line}\n", "");
        self.line += 1;
    }

    fn world(mut self) -> String {
        for line in FRONTMATTER.lines() {
            if self.has_new_forms || !line.starts_with('+') {
                self.one_of(0, &[line.trim_start_matches('+')]);
            }
        }
        let top = Place {
            indent: 0,
            choices_around: 0,
            has_exit: false,
            has_target: false,
            may_gather: false,
            in_chain: false,
        };
        if self.roll(4) == 1 {
            self.body(top);
        }
        for n in 0..2 {
            self.one_of(0, &[&format!("# Place {n}")]);
            self.body(Place { has_exit: true, ..top });
            self.exit();
            self.one_of(0, &["", "[@ada, @saw]"]);
            self.one_of(0, &[&format!("== part{n}")]);
            let section = Place { has_exit: true, may_gather: true, ..top };
            self.body(section);
            for _ in 0..self.roll(6).saturating_sub(3) {
                self.one_of(0, &["==>", "==> join%"]);
                self.body(section);
            }
        }
        self.one_of(0, &["## Day"]);
        self.body(top);
        for n in 0..=self.roll(2) {
            self.one_of(0, &[&format!("### Hour {n}"), &format!("### Hour {n} (auto)")]);
            self.body(Place { has_exit: true, ..top });
            self.rule();
        }
        self.text
    }

    fn body(&mut self, place: Place) {
        for _ in 0..self.roll(7) {
            match self.roll(if self.has_new_forms { 21 } else { 14 }) {
                0 | 1 => self.one_of(
                    place.indent,
                    &[
                        "Word %.",
                        "@ada: Word %.",
                        "@bo: Word %. // aside",
                        "@ada nods %.",
                        "@bo's % hat",
                        "@ada (to {@bo}): Word %.",
                        "{@ada.luck} words %.",
                    ],
                ),
                2 | 3 => self.effect(place),
                4 | 5 => self.requirement(place),
                6 if place.indent < 12 => {
                    self.one_of(place.indent, &["? @ada.trust < %"]);
                    self.body(Place { indent: place.indent + 2, may_gather: false, ..place });
                }
                11 if place.indent < 12 && self.roll(2) == 1 => {
                    self.one_of(place.indent, &["? @bo.trust < %"]);
                    self.one_of(place.indent + 1, &["Word %."]);
                    self.one_of(place.indent, &["? else"]);
                    self.one_of(place.indent + 1, &["\\> Word %."]);
                }
                7 | 8 if place.choices_around < 3 => self.choice(place),
                9 if place.has_exit => self.one_of(
                    place.indent,
                    &["-> part0", "-> part1", "-> end", "-> on", "-> exit:on"],
                ),
                12 if place.indent < 12 => self.chain(place),
                13 => self.chance(place),
                14..=17 => self.one_of(place.indent, &NEW_LINES),
                18 => self.variants(place),
                19 if place.may_gather => {
                    self.one_of(place.indent, &["-> part0 ->", "-> part1 ->", "->->"])
                }
                20 if place.choices_around < 3 => self.one_of(
                    place.indent,
                    &["* Ask % {? met: again}", "+ Pay % {#tag-%} {> chime 1}"],
                ),
                10 => self.one_of(place.indent, &["! Word %."]),
                _ => self.one_of(place.indent, &["", "// nothing"]),
            }
            if place.in_chain {
                self.one_of(place.indent, &["Word %."]);
            }
        }
    }

    /// A plain `?` without a block cannot stand before one, so a line of text does.
    fn chain(&mut self, place: Place) {
        self.one_of(place.indent, &["Word %."]);
        let inside = Place { indent: place.indent + 2, may_gather: false, in_chain: true, ..place };
        let more = self.roll(3);
        for n in 0..=more {
            let heads: &[&str] = match n {
                0 => {
                    &["? if @ada.trust < %", "? if @bo.luck > % or @ada.luck >= 1 and @saw in here"]
                }
                _ if n == more => &["? else if @bo.trust < %", "? else"],
                _ => &["? else if @bo.trust < %"],
            };
            self.one_of(place.indent, heads);
            self.one_of(inside.indent, &["Word %."]);
            self.body(inside);
        }
    }

    fn chance(&mut self, place: Place) {
        self.one_of(place.indent, &["? one of:"]);
        for _ in 0..=self.roll(3) {
            self.one_of(
                place.indent + 30,
                &["Word %.", "@bo: Word %.", "> @ada.luck + %", "> chime %"],
            );
        }
    }

    fn variants(&mut self, place: Place) {
        self.one_of(place.indent, &["Word %."]);
        self.one_of(
            place.indent,
            &["? one of:", "? in order:", "? cycle:", "? shuffle:", "? once:"],
        );
        self.one_of(place.indent + 30, &["? if gold < %"]);
        self.one_of(place.indent + 32, &["Word %."]);
        self.one_of(place.indent + 30, &["@cy: Word %.", "> gold + %"]);
    }

    fn requirement(&mut self, place: Place) {
        const TESTS: [&str; 9] = [
            "@bo.luck > % and @saw in here",
            "@bo.luck < % or @saw.sharp == true",
            "@ada.luck == @bo.luck - %",
            "part0.visits < %",
            "@ada.trust > %",
            "@ada.luck >= %",
            "@bo.trust <= %",
            "@bo.luck != %",
            "@ada.name == \"n%\"",
        ];
        if self.roll(4) != 1 {
            return self.one_of(
                place.indent,
                &TESTS.map(|test| format!("? {test}")).each_ref().map(String::as_str),
            );
        }
        self.one_of(place.indent, &["? any:"]);
        for _ in 0..=self.roll(3) {
            self.one_of(place.indent + 30, &TESTS);
        }
    }

    fn effect(&mut self, place: Place) {
        let last = if place.has_target { "> target.wear - %" } else { "> player.score = %" };
        self.one_of(
            place.indent,
            &[
                "> @ada.trust + %",
                "> @bo.name = n%",
                "> @saw.wear = %",
                "> @ada.luck = random(1, 6) + @bo.luck - %",
                "> chime %",
                "> chime here.visits + %, @bo",
                last,
            ],
        );
        if self.roll(4) == 1 {
            self.one_of(
                place.indent,
                &[
                    "> move @saw -> @ada",
                    "> move player -> place-1",
                    "> reveal @bo.name",
                    "> destroy @saw",
                ],
            );
        }
    }

    fn choice(&mut self, place: Place) {
        let has_target = self.roll(4) == 1;
        match (has_target, place.has_exit) {
            (true, _) => self.one_of(
                place.indent,
                &["* Use % -> @saw", "+ Pick % -> any Tool", "* Take % -> saw"],
            ),
            (_, true) => self.one_of(
                place.indent,
                &[
                    "* Ask %",
                    "+ Ask % {#tag-%}",
                    "+ Go % -> on",
                    "* Turn % -> part1",
                    "+ Stop % -> end",
                ],
            ),
            _ => self.one_of(place.indent, &["* Ask %"]),
        }
        self.body(Place {
            indent: place.indent + 2,
            choices_around: place.choices_around + 1,
            has_target,
            ..place
        });
        if place.may_gather && place.choices_around < 2 && self.roll(6) == 1 {
            let indent = place.indent + 2;
            self.one_of(indent, &["* Ask %"]);
            self.one_of(indent, &["==>", "==> join%"]);
            let choices_around = place.choices_around + 1;
            self.body(Place { indent, choices_around, has_target: false, ..place });
        }
    }

    fn exit(&mut self) {
        self.one_of(0, &["-> on: Place 0", "-> on: Place 1"]);
        let below = Place {
            indent: 2,
            choices_around: 0,
            has_exit: false,
            has_target: false,
            may_gather: false,
            in_chain: false,
        };
        for _ in 0..self.roll(3) {
            self.requirement(below);
        }
        self.one_of(2, &["", "! Word %."]);
        for _ in 0..self.roll(2) {
            self.effect(below);
        }
    }

    fn rule(&mut self) {
        self.one_of(0, &["rule r%:"]);
        if self.roll(4) == 1 {
            self.one_of(2, &["@ada selects it from [@ada, @bo]"]);
        } else {
            self.one_of(2, &["", "@ada", "actor: @bo action wave"]);
            self.one_of(
                2,
                &[
                    "",
                    "where @ada.luck < %",
                    "where @saw not in @ada",
                    "where part0.exhausted",
                    "where @ada.luck < % or @bo.luck > 1",
                ],
            );
            self.one_of(2, &["selects it from [@ada, @bo]"]);
        }
        self.one_of(4, &["", "where it.trust == %"]);
        self.one_of(2, &["> it.luck + %"]);
    }
}
