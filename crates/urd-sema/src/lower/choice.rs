//! Choices: their labels, IDs and targets.

use rustc_hash::{FxBuildHasher, FxHashMap};
use urd_db::{Code, Diagnostic, Severity};
use urd_syntax::{SyntaxKind, TextRange, Token};

use super::{Line, Lowering, block::empty_id, offer_escape, shape::Owner};
use crate::{
    ast::{Block, Choice, ChoiceId, RefId, Role, Step},
    slug::slugify,
};

/// A choice below this many others is a warning; one below more is an error.
const DEEP_CHOICE: usize = 3;

impl Lowering<'_> {
    /// `depth` counts the choices around it.
    pub(super) fn choice(&mut self, line: &Line<'_>, depth: usize) -> ChoiceId {
        let id = ChoiceId(self.block.choices.len() as u32);
        self.block.choices.push(Choice::default());
        let (label, tag) = (line.token(SyntaxKind::Text), line.token(SyntaxKind::Tag));
        let label_range = label.map_or(line.range, Token::range);
        let tag_range = tag.map_or(TextRange::empty(label_range.end()), Token::range);
        let marker = line.tokens.first().map_or("*", |marker| marker.text());
        let slug = tag.or(label).map(|it| slugify(it.text())).unwrap_or_default();
        if let Some(token) = tag.or(label).filter(|_| slug.is_empty() && !line.damaged) {
            let error = empty_id("Choice", token.text(), token.range());
            let error = offer_tag(error, tag_range, &format!("choice-{}", id.0 + 1));
            self.report(offer_escape(error, line.range.start(), marker));
        }
        if depth >= DEEP_CHOICE {
            self.report(deep_choice(label_range, depth));
        }

        let (target, jump) = self.choice_tail(line);
        let outer = self.target;
        self.target = target.or(outer);
        let mut items = Vec::with_capacity(8);
        for node in line.node.child_lines() {
            items.extend(self.item(&Line::new(node), depth + 1));
        }
        self.target = outer;

        let (mut body, _) = self.shape(items, Owner::Choice, jump);
        let blocked = body.steps.extract_if(.., |step| matches!(step, Step::Blocked(_))).next();
        self.block.choices[id.0 as usize] = Choice {
            label: label.map(Token::label),
            label_range,
            tag_range,
            slug,
            sticky: marker == "+",
            target,
            blocked: if let Some(Step::Blocked(message)) = blocked { Some(message) } else { None },
            around: Vec::new(),
            body,
            range: line.extent(),
        };
        id
    }

    /// What follows the arrow, as a target and as a jump. A bare name may be either.
    fn choice_tail(&mut self, line: &Line<'_>) -> (Option<RefId>, Option<Step>) {
        let (Some(arrow), Some(&last)) = (line.token(SyntaxKind::Arrow), line.tokens.last()) else {
            return (None, None);
        };
        match last.kind() {
            SyntaxKind::Entity => (Some(self.refer_to(last, Role::Entity)), None),
            SyntaxKind::TypeName => (Some(self.refer_to(last, Role::TargetType)), None),
            _ => {
                let name = self.jump(line, Role::ChoiceTail(self.target));
                let target = name.filter(|&name| self.block[name].role != Role::ExitJump);
                let range = arrow.range().cover(last.range());
                (target, name.map(|name| Step::Jump { name, range }))
            }
        }
    }
}

/// Offers to give a choice the ID `name`. `at` is its [`Choice::tag_range`].
pub(crate) fn offer_tag(diagnostic: Diagnostic, at: TextRange, name: &str) -> Diagnostic {
    let (tag, space) = (format!("{{#{name}}}"), if at.is_empty() { " " } else { "" });
    diagnostic
        .help(format!(
            "To keep the label and give the choice an ID of its own, end the label in '{tag}'."
        ))
        .fix(format!("Give it the ID '{name}'"), at, format!("{space}{tag}"))
}

/// Each choice that has the slug of an earlier one, after that one.
pub(super) fn clashes(block: &Block) -> Vec<[ChoiceId; 2]> {
    let mut firsts = FxHashMap::with_capacity_and_hasher(block.choices.len(), FxBuildHasher);
    let pairs = block.owned_choices().map(|id| [*firsts.entry(&block[id].slug).or_insert(id), id]);
    pairs.filter(|&[first, later]| first != later && !block[later].slug.is_empty()).collect()
}

fn deep_choice(range: TextRange, depth: usize) -> Diagnostic {
    let severity = if depth > DEEP_CHOICE { Severity::Error } else { Severity::Warning };
    let message = format!(
        "This choice is nested {} levels deep; the limit is {}.",
        depth + 1,
        DEEP_CHOICE + 1
    );
    Diagnostic { severity, ..Diagnostic::new(Code::DeepChoice, range, message) }
        .help("Move the inner choices to a section of their own, and jump to it.")
}
