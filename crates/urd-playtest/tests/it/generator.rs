//! Writes a small world from a list of random numbers. It has few states, and every kind of line.

use proptest::prelude::*;

pub(crate) fn worlds() -> impl Strategy<Value = String> {
    prop::collection::vec(any::<u8>(), 100..300).prop_map(|dice| {
        Generator { dice: dice.into_iter(), text: String::new(), names: 0, has_new_forms: false }
            .world()
    })
}

const FRONTMATTER: &str = "world: Sample
types:
  Folk [container, portable]:
    trust: int(0, 2) = 1
    ~mood: enum(calm, cross)
    ~~names: list(string) = [\"A\"]
  Tool [portable]:
    worn: bool
    owner: ref
    edge: num(0, 0.3) = 0.1
  Sky HOSTED:
    hour: int(0, 2)
    wet: bool
entities:
  @sky: Sky
  @ada: Folk
  @bo: Folk
  @saw: Tool
  @awl: Tool { container: @ada }
NEW_DECLARATIONScues:
  nod:
    who: ref(Folk)
    times: int = 1
NEW_CUES---
";

const TESTS: [&str; 33] = [
    "talk0.visits > 4",
    "here.visits == 5",
    "talk2.visits >= @ada.trust + 4",
    "@sky.hour > 1",
    "@sky.wet == true and @sky.hour < @ada.trust",
    "player.gold >= 1",
    "@ada.trust < @bo.trust",
    "@ada.trust >= @bo.trust + 1",
    "@ada.mood == @bo.mood",
    "@ada.trust > 1 and @saw in here",
    "@saw.worn == true or @ada.trust < 1 and @bo.trust < 1",
    "talk1.visits == 2",
    "here.visits > 1",
    "@saw.edge == 0.3",
    "@ada.names == [\"B\"]",
    "@ada.names != @bo.names",
    "@ada.trust > 1",
    "@ada.trust < 1",
    "@bo.trust == 2",
    "@bo.trust >= 2",
    "@ada.trust <= 0",
    "@ada.mood == cross",
    "@ada.mood != calm",
    "@saw.worn == true",
    "@saw.owner == @bo",
    "@saw.owner == player",
    "@saw in player",
    "@awl in here",
    "@saw not in here",
    "player in room-1",
    "player.seen == true",
    "talk0.exhausted",
    "talk2.exhausted",
];

const EFFECTS: [&str; 31] = [
    "@bo.trust = talk0.visits - 4",
    "@sky.wet = false",
    "player.gold = @ada.trust",
    "@saw.edge - 0.2",
    "@ada.trust = @bo.trust",
    "@bo.trust = random(0, 1) + @ada.trust",
    "@bo.trust - @ada.trust + 1",
    "@ada.trust = talk1.visits - 1",
    "@bo.mood = @ada.mood",
    "@saw.edge + 0.1",
    "@ada.names = [\"B\"]",
    "move @saw -> @awl.container",
    "nod @bo, random(1, 2)",
    "@ada.trust + 1",
    "@ada.trust - 2",
    "@bo.trust + 1",
    "@ada.mood = cross",
    "@ada.mood = calm",
    "@saw.worn = true",
    "@saw.owner = @bo",
    "@saw.owner = player",
    "move @saw -> player",
    "move @awl -> here",
    "move @ada -> room-2",
    "move player -> room-1",
    "move player -> @bo",
    "move @bo -> room-0",
    "player.seen = true",
    "reveal @ada.mood",
    "destroy @saw",
    "destroy @ada",
];

/// Half of the worlds also have the forms of the third version of the schema. `§` stands for the operator `%`.
const NEW_DECLARATIONS: &str = "  @cy:
variables:
  met MARK: false
  coins: int(0, 2) = 1
  tone: enum(low, high) = low
  title: \"friend\"
";

const NEW_TESTS: [&str; 10] = [
    "met",
    "not met",
    "coins * 2 > @ada.trust",
    "not (met or coins == 0) and tone == low",
    "2 / coins == 1",
    "coins != 0 and 2 § coins == 0",
    "max(coins, @bo.trust) == 2",
    "-coins < -1",
    "tone == high",
    "aside1.visits > 1",
];

const NEW_CUES: &str = "  note:
    words: text
  wins -> bool:
  roll -> int(0, 2):
    bonus: int
";

/// These may stand only in a branch that has no choice, and over the choices of a section that no line calls exhausted.
const ASKING_TESTS: [&str; 5] =
    ["wins()", "not wins() and coins > 0", "met or wins()", "roll(coins) == 2", "roll(1) > coins"];

/// This many of the new effects come first and ask a question, which a rule may not do.
const ASKING_EFFECTS: usize = 3;

const NEW_EFFECTS: [&str; 14] = [
    "met = wins()",
    "coins = roll(coins)",
    "roll 2",
    "met = true",
    "met = coins > 1 or not met",
    "coins += 1",
    "coins -= 1",
    "coins * 2",
    "coins = random(0, coins)",
    "@bo.trust = abs(coins - 2) / 1",
    "tone = high",
    "title = \"old \" + \"friend\"",
    "nod @ada, 2 / coins",
    "note \"{coins} for {@cy}.\"",
];

const NEW_LINES: [&str; 13] = [
    "{? wins(): Won | Lost} %.",
    "{cycle: Odd | Even} {roll(0)} and {random(0, 1) + roll(1)}.",
    "@cy: {? met: Again | Hello}, {title} %.",
    "{coins is 0: No | one: One | other: {coins * 1}} coin %. \\{coins}",
    "{tone is low: Hum | high: Trill} {> nod @bo}",
    "{cycle: Tick | Tock} %",
    "{one of: Heads | Tails {random(1, 2)}}",
    "{2 / coins} each.",
    "{in order: Even | {2 § coins}}",
    "Line % <>",
    "<> line %.",
    "{? met: Line %.}",
    "{> nod @ada}",
];

struct Generator {
    dice: std::vec::IntoIter<u8>,
    text: String,
    names: u32,
    has_new_forms: bool,
}

#[derive(Clone, Copy)]
struct Place {
    indent: usize,
    has_target: bool,
    in_section: bool,
    /// The gate of a choice may ask a question here.
    may_ask: bool,
    /// The sections that may be called here.
    callable: &'static [&'static str],
}

impl Generator {
    fn roll(&mut self, sides: usize) -> usize {
        usize::from(self.dice.next().unwrap_or(0)) % sides
    }

    fn line(&mut self, indent: usize, marker: &str, lines: &[&str]) {
        self.names += 1;
        let line =
            lines[self.roll(lines.len())].replace('%', &self.names.to_string()).replace('§', "%");
        self.text += &format!("{:indent$}{marker}{line}\n", "");
    }

    /// Adds one of the `old` lines, or in a world with new forms, as often one of the `new`.
    fn old_or_new(&mut self, indent: usize, marker: &str, old: &[&str], new: &[&str]) {
        let is_new = self.has_new_forms && self.roll(2) == 1;
        self.line(indent, marker, if is_new { new } else { old });
    }

    fn condition(&mut self, indent: usize, marker: &str) {
        self.old_or_new(indent, marker, &TESTS, &NEW_TESTS);
    }

    fn effect(&mut self, indent: usize) {
        self.old_or_new(indent, "> ", &EFFECTS, &NEW_EFFECTS);
    }

    fn world(mut self) -> String {
        self.has_new_forms = self.roll(2) == 1;
        let fields = ["", "entry: Day\n", "", "entry: Day\n", "hosted: true\n"][self.roll(5)];
        let [declarations, cues] =
            if self.has_new_forms { [NEW_DECLARATIONS, NEW_CUES] } else { ["", ""] };
        let hosted = ["", "", " [hosted]"][self.roll(3)];
        let frontmatter = FRONTMATTER
            .replace("NEW_DECLARATIONS", declarations)
            .replace("NEW_CUES", cues)
            .replace(" HOSTED", hosted)
            .replace(" MARK", if self.roll(4) == 0 { " [joins]" } else { hosted });
        self.text = format!("---\n{fields}{frontmatter}");
        let top = Place {
            indent: 0,
            has_target: false,
            in_section: false,
            may_ask: false,
            callable: &[],
        };
        for n in 0..3 {
            self.line(0, &format!("# Room {n}\n"), &["[@ada, @saw]", "[@bo]", ""]);
            self.steps(top, false);
            self.line(0, "-> on: Room ", &["1", "2", "0"]);
            if self.roll(2) == 1 {
                self.test(Place { indent: 2, ..top });
            }
            if self.roll(4) == 1 {
                self.effect(2);
            }
            self.choices(top, 1);
            self.old_or_new(0, &format!("== talk{n}"), &[""], &["", "", " [hosted]"]);
            self.section(Place {
                may_ask: self.has_new_forms && n == 1,
                callable: if self.has_new_forms { &["aside0", "aside1"] } else { &[] },
                ..top
            });
        }
        if self.has_new_forms {
            self.line(0, "== aside0", &[""]);
            self.section(Place { callable: &["aside1"], may_ask: true, ..top });
            self.line(0, "== aside1", &[""]);
            self.section(top);
        }
        self.line(0, "## Day", &[""]);
        for _ in 0..2 {
            self.line(0, "### Hour ", &["%", "% (auto)"]);
            self.maybe_gate(top);
            self.steps(top, true);
            self.choices(top, 1);
            self.rule();
        }
        self.text
    }

    fn section(&mut self, top: Place) {
        self.maybe_gate(top);
        self.steps(top, true);
        let section = Place { in_section: true, ..top };
        self.choices(section, 2);
        self.steps(top, true);
        if self.roll(4) == 1 {
            self.gather(section);
        }
    }

    fn test(&mut self, place: Place) {
        match self.roll(8) {
            1 if place.has_target => self.line(
                place.indent,
                "? ",
                &["target.worn == false", "target in player", "@awl.owner == target"],
            ),
            2 => {
                self.line(place.indent, "? any:", &[""]);
                for _ in 0..2 {
                    self.condition(place.indent + 20, "");
                }
            }
            _ => self.condition(place.indent, "? "),
        }
    }

    fn maybe_gate(&mut self, place: Place) -> bool {
        let has_gate = self.roll(3) == 1;
        if has_gate {
            self.test(place);
        }
        has_gate
    }

    fn steps(&mut self, place: Place, may_jump: bool) {
        self.old_or_new(
            place.indent,
            "",
            &[
                "Line %.",
                "@ada: Line %.",
                "@bo nods %. // aside",
                "\\> Line %.",
                "@ada (to {@bo}): Line {@ada.trust}.",
            ],
            &NEW_LINES,
        );
        if !place.callable.is_empty() && self.roll(3) == 1 {
            let calls: Vec<_> = place.callable.iter().map(|name| format!("{name} ->")).collect();
            self.line(place.indent, "-> ", &calls.iter().map(String::as_str).collect::<Vec<_>>());
        }
        match self.roll(10) {
            1 | 2 => self.effect(place.indent),
            6 if place.indent < 6 => self.chain(place, |this, inside| this.steps(inside, true)),
            7 => {
                self.line(place.indent, "? one of:", &[""]);
                self.effect(place.indent + 2);
                self.line(place.indent + 2, "", &["Line %.", "-> end", "> @saw.worn = true"]);
            }
            3 if place.has_target => self.line(
                place.indent,
                "> ",
                &["target.worn = true", "move target -> player", "@awl.owner = target"],
            ),
            4 if place.indent < 6 => {
                let inside = Place { indent: place.indent + 2, ..place };
                self.condition(place.indent, "? ");
                self.steps(inside, true);
                if self.roll(2) == 1 {
                    self.line(place.indent, "? else", &[""]);
                    self.steps(inside, true);
                }
            }
            5 if may_jump => {
                let jumps = ["-> talk0", "-> talk1", "-> talk2", "-> end", "-> on", "-> exit:on"];
                self.old_or_new(place.indent, "", &jumps, &["->->", "-> end"])
            }
            8 if self.has_new_forms && place.indent < 6 => self.variants(place),
            9 if self.has_new_forms && self.roll(2) == 1 => {
                let drawing = ["random(1, 2) == 1", "met and random(0, coins) == 1"];
                self.old_or_new(place.indent, "? if ", &drawing, &ASKING_TESTS);
                self.effect(place.indent + 2);
            }
            _ => {}
        }
    }

    fn variants(&mut self, place: Place) {
        let inside = Place { indent: place.indent + 2, ..place };
        if self.roll(3) == 1 {
            self.line(place.indent, "? once:", &[""]);
            self.steps(inside, true);
            self.line(place.indent, "? else", &[""]);
            return self.effect(inside.indent);
        }
        self.line(place.indent, "? ", &["one of:", "in order:", "cycle:", "shuffle:"]);
        self.condition(inside.indent, "? if ");
        self.steps(Place { indent: place.indent + 6, ..place }, true);
        if self.roll(3) > 0 {
            self.effect(inside.indent);
        }
    }

    fn chain(&mut self, place: Place, block: impl Fn(&mut Self, Place)) {
        let inside = Place { indent: place.indent + 2, ..place };
        self.condition(place.indent, "? if ");
        block(self, inside);
        if self.roll(2) == 1 {
            self.condition(place.indent, "? else if ");
            block(self, inside);
        }
        if self.roll(2) == 1 {
            self.line(place.indent, "? else", &[""]);
            block(self, inside);
        }
    }

    fn gather(&mut self, place: Place) {
        let place = Place { has_target: false, ..place };
        self.line(place.indent, "==>", &["", " join%"]);
        self.steps(place, true);
        self.choices(place, 1);
    }

    fn choices(&mut self, place: Place, most: usize) {
        if most > 1 && self.roll(8) == 1 {
            self.chain(place, |this, inside| {
                this.line(inside.indent, "", &["+ Pick %", "* Pick %"])
            });
        }
        for _ in 0..self.roll(most + 2).min(most) {
            let tail = ["", "", "", " -> any Tool", " -> @saw"][self.roll(5)];
            self.old_or_new(
                place.indent,
                "",
                &[&format!("+ Pick %{tail}"), &format!("* Pick {{#tag-%}}{tail}")],
                &[
                    &format!("+ Pick % {{? met: again}}{tail}"),
                    &format!("* Share {{2 / coins}} {{#tag-%}} {{> nod @bo}}{tail}"),
                ],
            );
            let inside = Place {
                indent: place.indent + 2,
                has_target: place.has_target || !tail.is_empty(),
                ..place
            };
            if place.may_ask && self.roll(3) == 1 {
                self.line(inside.indent, "? ", &ASKING_TESTS);
                self.line(inside.indent, "", &["", "! Not now."]);
            } else if self.maybe_gate(inside) {
                self.line(inside.indent, "", &["", "! Not now."]);
            }
            self.steps(inside, true);
            if place.indent == 0 && self.roll(4) == 1 {
                self.choices(inside, 2);
                if place.in_section && self.roll(2) == 1 {
                    self.line(inside.indent, "+ Pick ", &["%"]);
                    self.gather(inside);
                }
            }
        }
    }

    fn rule(&mut self) {
        self.line(0, "", &["rule r%:"]);
        if self.roll(8) == 1 {
            return self.line(2, "@ada selects it from [@ada, @bo]\n  > ", &["it.trust + 1"]);
        }
        let triggers = [
            "",
            "actor: @ada always",
            "actor: @ada enter room-2",
            "actor: @bo state_change trust",
            "actor: @bo action wave",
            "actor: @bo state_change sky.wet",
        ];
        self.line(2, "", &triggers);
        if self.roll(2) == 1 {
            self.condition(2, "where ");
        }
        if self.roll(2) == 1 {
            self.line(2, "selects it from [@ada, @bo]\n  ", &["", "where it.trust < 2"]);
            return self.line(
                2,
                "> ",
                &["it.trust + 1", "move @saw -> it", "it.mood = cross", "@saw.owner = it"],
            );
        }
        self.old_or_new(2, "> ", &EFFECTS, &NEW_EFFECTS[ASKING_EFFECTS..]);
    }
}
