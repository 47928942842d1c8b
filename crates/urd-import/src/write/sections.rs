//! Writes the sources that have the story's lines.

use super::{
    layout::{Layout, Placement},
    names::Taken,
    page::{Page, comment},
    spell::{Speller, variation_name},
};
use crate::story::{Arm, Choice, Decision, Expr, Node, NodeId, Step, StepKind, Text};

pub(super) fn pages(speller: Speller<'_>, layout: &Layout) -> Vec<Page> {
    let mut pages = Vec::new();
    for (file, sections) in layout.sections.iter().enumerate() {
        let page = Page::new(&speller.files.sources[file].path);
        let mut writer = Writer { speller: Speller { file, ..speller }, layout, page };
        if file == 0 && speller.story.is_hosted {
            for line in ["---", "hosted: true", "---"] {
                writer.page.push_own(0, line);
            }
        }
        for &section in sections {
            writer.chain(section, 0, &mut Taken::default());
        }
        pages.push(writer.page);
    }
    pages
}

struct Writer<'s> {
    speller: Speller<'s>,
    layout: &'s Layout,
    page: Page,
}

impl Writer<'_> {
    /// Writes a node and the gathers that follow it. `labels` has the IDs that the choices of its section have taken.
    fn chain(&mut self, first: NodeId, depth: usize, labels: &mut Taken) {
        let story = self.speller.story;
        let mut next = Some(first);
        while let Some(id) = next {
            let node = &story[id];
            let mut own_labels = Taken::default();
            let labels = if self.layout.placements[id.0] == Placement::BelowChoice {
                &mut *labels
            } else {
                &mut own_labels
            };
            self.heading(id, depth);
            self.steps(&node.steps, depth);
            if depth == 0 && !node.steps.is_empty() && !node.choices.is_empty() {
                self.page.blank_line();
            }
            for choice in &node.choices {
                self.choice(choice, depth, labels);
            }
            self.closing_lines(node, depth);
            next = node.gather;
        }
    }

    /// Writes what plays when a menu is empty.
    fn closing_lines(&mut self, node: &Node, depth: usize) {
        if node.otherwise.is_empty() {
            return;
        }
        self.page.blank_line();
        if let [Step { place, kind: StepKind::RunOut }] = node.otherwise[..] {
            self.page.push(depth, "-> end // If no choice is left, the original runs out.", place);
        } else {
            self.page.push_own(depth, "// No choice is left.");
            self.steps(&node.otherwise, depth);
        }
    }

    fn heading(&mut self, id: NodeId, depth: usize) {
        let node = &self.speller.story[id];
        let marker = match self.layout.placements[id.0] {
            Placement::Section => "==",
            Placement::Gather => "==>",
            Placement::BelowChoice | Placement::Nowhere => return,
        };
        if depth == 0 {
            self.page.blank_line();
        }
        self.comments(&node.comments, depth);
        let mut heading = marker.to_owned();
        if let Some(name) = &self.speller.names.of_node[id.0] {
            heading += &format!(" {name}");
        }
        if node.is_hosted {
            heading += " [hosted]";
        }
        self.page.push(depth, heading, node.place);
    }

    fn comments(&mut self, comments: &[String], depth: usize) {
        for words in comments {
            self.page.push_own(depth, comment("//", words));
        }
    }

    fn choice(&mut self, choice: &Choice, depth: usize, labels: &mut Taken) {
        // Cues at the end of a label stand after its tag.
        let mut words = choice.label.clone();
        let cues = Text(words.take_last_cues());
        let mut label = self.speller.label(&words);
        if label.is_empty() {
            label.push('…');
        }
        let mut line = format!("{} {label}", if choice.is_once { '*' } else { '+' });
        if let Some(tag) = self.tag(choice, &label, labels) {
            line += &format!(" {{#{tag}}}");
        }
        if !cues.0.is_empty() {
            line += &format!(" {}", self.speller.text(&cues));
        }
        let only_jump = self.only_jump(choice.body);
        if let Some(to) = &only_jump {
            line += &format!(" -> {to}");
        }

        self.comments(&choice.comments, depth);
        self.page.push(depth, line, choice.place).id.clone_from(&choice.line_id);
        for condition in &choice.gate {
            self.page.push(depth + 1, format!("? {}", self.speller.expr(condition)), choice.place);
        }
        self.steps(&choice.before, depth + 1);
        if only_jump.is_none() {
            self.chain(choice.body, depth + 1, labels);
        }
    }

    /// Where the body of a choice leads, if that is all that has to be written of it.
    fn only_jump(&self, body: NodeId) -> Option<String> {
        if self.layout.placements[body.0] != Placement::BelowChoice {
            return Some(self.speller.node(body));
        }
        let node = &self.speller.story[body];
        match node.steps[..] {
            _ if !node.choices.is_empty() => None,
            [Step { kind: StepKind::Jump(to), .. }] => Some(self.speller.node(to)),
            [Step { kind: StepKind::End, .. }] => Some("end".to_owned()),
            _ => None,
        }
    }

    /// A choice has a tag if the original has named it, if it is counted, or if its label gives no ID of its own.
    fn tag(&self, choice: &Choice, label: &str, labels: &mut Taken) -> Option<String> {
        if self.layout.placements[choice.body.0] == Placement::BelowChoice
            && let Some(name) = &self.speller.names.of_node[choice.body.0]
        {
            labels.insert(name);
            return Some(name.clone());
        }
        // The tags of the original are not known in order, so no label may take the ID of any tag in its file.
        let is_tag = |text: &str| self.speller.names.is_tag(self.speller.file, text);
        if !is_tag(label) && !label.contains("{#") && labels.insert(label) {
            return None;
        }
        let words = choice.label.first_words();
        let mut tag = labels.claim(if words.is_empty() { "go_on" } else { &words }, None);
        while is_tag(&tag) {
            tag = labels.claim(&tag, None);
        }
        Some(tag)
    }

    fn steps(&mut self, steps: &[Step], depth: usize) {
        for step in steps {
            self.step(step, depth);
        }
    }

    fn step(&mut self, step: &Step, depth: usize) {
        let speller = self.speller;
        let text = match &step.kind {
            StepKind::Say(line) => {
                let text = speller.line(line);
                // Without a blank line, Urd would ask whether this is the rest of the line above.
                if text.starts_with(char::is_lowercase)
                    && self.page.lines.last().is_some_and(|last| is_unfinished(&last.text))
                {
                    self.page.blank_line();
                }
                self.page.push(depth, text, step.place).id.clone_from(&line.id);
                return;
            }
            StepKind::Decide(decision, arms) => return self.decision(*decision, arms, depth),
            StepKind::Set(variable, value) => format!("> {}", speller.assignment(*variable, value)),
            StepKind::Cue(call) => format!("> {}", speller.cue(call)),
            StepKind::Jump(to) => format!("-> {}", speller.node(*to)),
            StepKind::Call(to, _) => format!("-> {} ->", speller.node(*to)),
            StepKind::Return => "->->".to_owned(),
            StepKind::End | StepKind::Done => "-> end".to_owned(),
            StepKind::RunOut => "-> end // The original runs out here.".to_owned(),
            StepKind::Glue { has_space } => if *has_space { "<> <>" } else { "<><>" }.to_owned(),
            StepKind::Comment(words) => return self.page.push_own(depth, comment("//", words)),
            StepKind::Todo
            | StepKind::Newline
            | StepKind::Space
            | StepKind::TagAhead
            | StepKind::LineBreak
            | StepKind::Offer(_)
            | StepKind::LeaveTunnel => String::new(),
        };
        self.page.push(depth, text, step.place);
    }

    fn decision(&mut self, decision: Decision, arms: &[Arm], depth: usize) {
        if let (Decision::Variants(variation), Some(first)) = (decision, arms.first()) {
            self.page.push(depth, format!("? {}:", variation_name(variation)), first.place);
            for arm in arms {
                self.variant(arm, depth + 1);
            }
            return;
        }
        for (index, arm) in arms.iter().enumerate() {
            let head = match (&arm.condition, index) {
                (Some(condition), 0) => format!("? if {}", self.speller.expr(condition)),
                (Some(condition), _) => format!("? else if {}", self.speller.expr(condition)),
                (None, 0) => "? once:".to_owned(),
                (None, _) => "? else".to_owned(),
            };
            self.page.push(depth, head, arm.place);
            self.steps(&arm.steps, depth + 1);
        }
    }

    /// A variant is one line, with the rest of its lines indented below that.
    fn variant(&mut self, arm: &Arm, depth: usize) {
        let first = arm.steps.iter().position(|step| !step.is_remark()).unwrap_or(0);
        let starts_with_decision =
            arm.steps.get(first).is_none_or(|step| matches!(step.kind, StepKind::Decide(..)));
        if arm.condition.is_some() || starts_with_decision {
            let condition = self.speller.expr(arm.condition.as_ref().unwrap_or(&Expr::Bool(true)));
            self.page.push(depth, format!("? if {condition}"), arm.place);
            return self.steps(&arm.steps, depth + 1);
        }
        self.steps(&arm.steps[..=first], depth);
        self.steps(&arm.steps[first + 1..], depth + 1);
    }
}

/// Whether a written line is a text or a label that stops in the middle of a sentence.
fn is_unfinished(line: &str) -> bool {
    !line.is_empty()
        && !line.starts_with(['?', '>', '=', '-', '/'])
        && !line.ends_with(['.', '!', '?', '>'])
}
