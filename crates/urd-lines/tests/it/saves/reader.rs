//! Plays a tale by its tree. It knows its place by number, so no edit can mislead it.

use super::tale::{CALLED, Choice, ChoiceKind, Id, Line, LineKind, OPENING, Part, Tale};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum At {
    /// Play goes on after this line.
    Line(Id),
    /// The menu of this part is open.
    Menu(Id),
    Over,
}

#[derive(Clone, Debug)]
pub(super) struct Reader {
    pub(super) at: At,
    /// Where each open call or aside comes back to.
    pub(super) returns: Vec<At>,
    pub(super) used: Vec<Id>,
    pub(super) tally: i64,
}

/// A list of lines, and what it stands in.
#[derive(Clone, Copy)]
pub(super) struct Body<'t> {
    pub(super) section: usize,
    pub(super) part: &'t Part,
    pub(super) choice: Option<&'t Choice>,
}

impl<'t> Body<'t> {
    pub(super) fn lines(self) -> &'t [Line] {
        self.choice.map_or(&self.part.lines, |choice| &choice.lines)
    }

    pub(super) fn all(tale: &'t Tale) -> Vec<Self> {
        let mut all = Vec::new();
        for section in [OPENING, CALLED] {
            for part in &tale.sections[section].parts {
                all.push(Self { section, part, choice: None });
                all.extend(part.choices.iter().map(|choice| Self {
                    section,
                    part,
                    choice: Some(choice),
                }));
            }
        }
        all
    }

    /// The body that has this line, or that is this part or this choice.
    pub(super) fn of(tale: &'t Tale, id: Id) -> Self {
        let is_it = |body: &Self| {
            body.choice.map_or(body.part.id, |choice| choice.id) == id
                || body.lines().iter().any(|line| line.id == id)
        };
        Self::all(tale).into_iter().find(is_it).unwrap()
    }
}

impl Reader {
    pub(super) fn start(tale: &Tale) -> Self {
        let mut reader = Self { at: At::Over, returns: Vec::new(), used: Vec::new(), tally: 0 };
        reader.enter(tale, OPENING, 0);
        reader
    }

    pub(super) fn offered<'t>(&self, tale: &'t Tale) -> Vec<&'t Choice> {
        let At::Menu(part) = self.at else { return Vec::new() };
        Body::of(tale, part)
            .part
            .choices
            .iter()
            .filter(|choice| !self.used.contains(&choice.id))
            .collect()
    }

    pub(super) fn pick(&mut self, tale: &Tale, choice: &Choice) {
        if choice.kind == ChoiceKind::Once {
            self.used.push(choice.id);
        }
        self.run(tale, Body::of(tale, choice.id), 0);
    }

    pub(super) fn aside(&mut self, tale: &Tale) {
        self.returns.push(self.at);
        self.enter(tale, CALLED, 0);
    }

    pub(super) fn go_on(&mut self, tale: &Tale) {
        if let At::Line(id) = self.at {
            let body = Body::of(tale, id);
            self.run(tale, body, body.lines().iter().position(|line| line.id == id).unwrap() + 1);
        }
    }

    fn enter(&mut self, tale: &Tale, section: usize, part: usize) {
        self.run(
            tale,
            Body { section, part: &tale.sections[section].parts[part], choice: None },
            0,
        );
    }

    fn run(&mut self, tale: &Tale, body: Body<'_>, from: usize) {
        for line in &body.lines()[from..] {
            self.at = At::Line(line.id);
            match line.kind {
                LineKind::Text => return,
                LineKind::Call => return self.aside(tale),
                LineKind::Effect => self.tally += line.id as i64,
                LineKind::Gone => {}
            }
        }
        let parts = &tale.sections[body.section].parts;
        let next_part = parts.iter().position(|part| part.id == body.part.id).unwrap() + 1;
        match body.choice.map(|choice| choice.kind) {
            Some(ChoiceKind::Again) => self.enter(tale, body.section, 0),
            Some(ChoiceKind::Leave) => {
                self.at = self.returns.pop().unwrap_or(At::Over);
                self.go_on(tale);
            }
            Some(_) if next_part < parts.len() => self.enter(tale, body.section, next_part),
            _ => self.at = At::Menu(body.part.id),
        }
    }
}
