//! A story as a tree, in which everything has a number that no edit changes.

use std::{collections::BTreeMap, vec};

use urd_engine::Random;

/// The rolls that a case is made from. When they run out, each is 0.
pub(super) struct Dice(pub(super) vec::IntoIter<u8>);

impl Dice {
    pub(super) fn roll(&mut self, sides: usize) -> usize {
        usize::from(self.0.next().unwrap_or(0)) % sides
    }
}

pub(super) type Id = usize;

/// The game opens the first of the two sections. That calls the second, which is also played as an aside.
pub(super) const OPENING: usize = 0;
pub(super) const CALLED: usize = 1;

#[derive(Clone, Debug)]
pub(super) struct Tale {
    pub(super) sections: [Section; 2],
    pub(super) last_id: Id,
    /// The lines and the choices whose words have been changed.
    pub(super) reworded: Vec<Id>,
}

#[derive(Clone, Debug)]
pub(super) struct Section {
    pub(super) file: &'static str,
    pub(super) name: &'static str,
    /// Each part but the first is an unnamed gather.
    pub(super) parts: Vec<Part>,
}

#[derive(Clone, Debug)]
pub(super) struct Part {
    pub(super) id: Id,
    pub(super) lines: Vec<Line>,
    pub(super) choices: Vec<Choice>,
}

#[derive(Clone, Debug)]
pub(super) struct Choice {
    pub(super) id: Id,
    pub(super) kind: ChoiceKind,
    pub(super) lines: Vec<Line>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum ChoiceKind {
    Once,
    /// Every part but the last has one of these, and they all have the same label.
    Next,
    /// The last part has this, which starts its section again.
    Again,
    /// The last part has this too.
    Leave,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    pub(super) id: Id,
    pub(super) kind: LineKind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum LineKind {
    Text,
    /// It adds its own number to the variable `tally`.
    Effect,
    Call,
    /// A text that has been removed. It stays in the tree, to mark where it was.
    Gone,
}

impl Tale {
    pub(super) fn new(dice: &mut Dice) -> Self {
        let section = |file, name| Section { file, name, parts: Vec::new() };
        let sections =
            [section("town", "square"), section(["town", "inn"][dice.roll(2)], "gossip")];
        let mut tale = Self { sections, last_id: 0, reworded: Vec::new() };
        for index in [OPENING, CALLED] {
            for _ in 0..dice.roll(4) {
                let part = tale.new_part(dice, index, &[ChoiceKind::Next]);
                tale.sections[index].parts.push(part);
            }
            let last = tale.new_part(dice, index, &[ChoiceKind::Again, ChoiceKind::Leave]);
            tale.sections[index].parts.push(last);
        }
        tale
    }

    pub(super) fn new_id(&mut self) -> Id {
        self.last_id += 1;
        self.last_id
    }

    pub(super) fn new_part(
        &mut self,
        dice: &mut Dice,
        section: usize,
        sticky: &[ChoiceKind],
    ) -> Part {
        let mut kinds = sticky.to_vec();
        for _ in 0..dice.roll(3) {
            kinds.insert(dice.roll(kinds.len() + 1), ChoiceKind::Once);
        }
        let lines = self.new_lines(dice, section);
        let choices = kinds.into_iter().map(|kind| self.new_choice(dice, section, kind)).collect();
        Part { id: self.new_id(), lines, choices }
    }

    pub(super) fn new_choice(
        &mut self,
        dice: &mut Dice,
        section: usize,
        kind: ChoiceKind,
    ) -> Choice {
        let is_bare = kind != ChoiceKind::Once && dice.roll(2) == 0;
        let lines = if is_bare { Vec::new() } else { self.new_lines(dice, section) };
        Choice { id: self.new_id(), kind, lines }
    }

    /// At least one of them is a text.
    fn new_lines(&mut self, dice: &mut Dice, section: usize) -> Vec<Line> {
        let rare = if section == OPENING { LineKind::Call } else { LineKind::Effect };
        let mut lines = vec![Line { id: self.new_id(), kind: LineKind::Text }];
        for _ in 0..dice.roll(4) {
            let kind = [LineKind::Text, LineKind::Text, LineKind::Effect, LineKind::Effect, rare]
                [dice.roll(5)];
            lines.insert(dice.roll(lines.len() + 1), Line { id: self.new_id(), kind });
        }
        lines
    }

    pub(super) fn section_id(&self, index: usize) -> String {
        format!("{}/{}", self.sections[index].file, self.sections[index].name)
    }

    /// No two texts are alike, so that `urd lines` takes none of them for a rewording of another.
    pub(super) fn text(&self, id: Id) -> String {
        let mut random = Random(2 * id as u64 + u64::from(self.reworded.contains(&id)));
        let mut word =
            || (0..6).map(|_| char::from(b'a' + random.below(26) as u8)).collect::<String>();
        format!("{id} {} {} {}", word(), word(), word())
    }

    pub(super) fn label(&self, choice: &Choice) -> String {
        if choice.kind == ChoiceKind::Once || self.reworded.contains(&choice.id) {
            self.text(choice.id)
        } else {
            format!("{:?}", choice.kind)
        }
    }

    /// The text of each source, by its path.
    pub(super) fn files(&self) -> BTreeMap<String, String> {
        let mut files = BTreeMap::new();
        for (index, section) in self.sections.iter().enumerate() {
            let text: &mut String = files
                .entry(format!("{}.urd.md", section.file))
                .or_insert_with(|| "---\nimport: ./cast.urd.md\n---\n".to_owned());
            for (place, part) in section.parts.iter().enumerate() {
                *text += &if place == 0 {
                    format!("== {} [hosted]\n", section.name)
                } else {
                    "==>\n".to_owned()
                };
                *text += &self.spell_lines(&part.lines, "");
                for choice in &part.choices {
                    *text += &self.spell_choice(choice, index);
                }
            }
        }
        let imports: String = files.keys().map(|path| format!("import: ./{path}\n")).collect();
        files.insert("main.urd.md".to_owned(), format!("---\nhosted: true\n{imports}---\n"));
        files.insert(
            "cast.urd.md".to_owned(),
            "---\nvariables:\n  tally [hosted]: 0\n---\n".to_owned(),
        );
        files
    }

    fn spell_choice(&self, choice: &Choice, section: usize) -> String {
        let marker = if choice.kind == ChoiceKind::Once { '*' } else { '+' };
        let jump = match choice.kind {
            ChoiceKind::Again => format!("  -> {}\n", self.sections[section].name),
            ChoiceKind::Leave => "  ->->\n".to_owned(),
            ChoiceKind::Once | ChoiceKind::Next => String::new(),
        };
        format!("{marker} {}\n{}{jump}", self.label(choice), self.spell_lines(&choice.lines, "  "))
    }

    fn spell_lines(&self, lines: &[Line], indent: &str) -> String {
        let mut text = String::new();
        for line in lines {
            text += &match line.kind {
                LineKind::Text => format!("{indent}{}\n", self.text(line.id)),
                LineKind::Effect => format!("{indent}> tally + {}\n", line.id),
                LineKind::Call => format!("{indent}-> {} ->\n", self.section_id(CALLED)),
                LineKind::Gone => String::new(),
            };
        }
        text
    }
}
