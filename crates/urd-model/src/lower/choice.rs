//! Choices: their labels, IDs and targets.

use rustc_hash::{FxBuildHasher, FxHashMap};
use smol_str::SmolStr;
use urd_db::{Code, Diagnostic, Severity};
use urd_syntax::{
    SyntaxKind, TextRange, Token,
    ast::{self, BodyLine, Tail},
};

use super::{Lowering, empty_id, offer_escape, opening::BodyOwner};
use crate::{
    blocks::{Block, Choice, ChoiceId, Loc, RefId, Role, Step, Tag, TextRole},
    slug::{normalize, slugify},
};

/// A choice below this many others is a warning; one below more is an error.
const DEEP_CHOICE: usize = 3;

impl Lowering<'_> {
    /// Lowers a choice with all the lines below it. `depth` counts the choices around it.
    pub(super) fn choice(&mut self, line: ast::Choice<'_, '_>, depth: usize) -> ChoiceId {
        let id = ChoiceId(self.block.choices.len() as u32);
        let first_reference = self.next_reference();
        self.block.choices.push(Choice::default());
        let tag = line.tag();
        let sticky = line.is_sticky();
        let label_range = line.label().map_or(line.range(), ast::Words::range);
        let tag_range = tag.map_or(TextRange::empty(label_range.end()), Token::range);
        let (target, jump) = self.choice_tail(line);
        let outer = self.target;
        self.target = target.or(outer);
        let label = match line.label() {
            Some(words) => self.text(words, TextRole::Offer),
            None => self.loc(label_range),
        };
        if let Some(cues) = line.trailing_cues() {
            self.add_fills(cues, label, TextRole::Offer);
        }

        // The ID is made of the tag, or else of the label.
        let named_by = tag.map(Token::range).or(line.label().map(ast::Words::range));
        let slug = named_by.map(|range| self.slug_without_cues(range, label)).unwrap_or_default();
        if let Some(range) = named_by.filter(|_| slug.is_empty() && !line.is_damaged()) {
            let error = empty_id("label", &self.source[range], range);
            let error = offer_tag(error, tag_range, tag.is_some(), &format!("choice-{}", id.0 + 1));
            self.report(offer_escape(error, line.range().start(), if sticky { "+" } else { "*" }));
        }
        if let Some(tag) = tag {
            let name = normalize(tag.text().trim_start_matches("{#").trim_end_matches('}').trim());
            self.block.tags.push(Tag { name, slug: slug.clone() });
        }
        if depth >= DEEP_CHOICE {
            self.report(deep_choice(label_range, depth));
        }

        let mut items = Vec::with_capacity(8);
        let open = self.open_gathers.len();
        let mut gather = None;
        // Whether a gather that came next would have choices to join.
        let mut has_open_choices = false;
        for child in line.children() {
            match child.in_body() {
                BodyLine::Heading(heading) => {
                    if !has_open_choices {
                        self.idle_gather(heading, line.indent());
                    }
                    has_open_choices =
                        child.children().any(|inner| inner.kind() == SyntaxKind::Choice);
                    gather.get_or_insert(self.inner_gather(heading, open, depth + 1));
                }
                view => {
                    has_open_choices |= matches!(view, BodyLine::Choice(_));
                    items.extend(self.item(&child, depth + 1));
                }
            }
        }
        if gather.is_some() {
            for inner in &mut self.block.choices[id.index() + 1..] {
                inner.gather = inner.gather.or(gather);
            }
        }
        self.target = outer;

        let (mut body, _) = self.shape(items, BodyOwner::Choice, jump);
        let blocked = body.steps.extract_if(.., |step| matches!(step, Step::Blocked(_))).next();
        self.block.choices[id.index()] = Choice {
            label,
            tag: self.loc(tag_range),
            slug,
            sticky,
            target,
            blocked: if let Some(Step::Blocked(message)) = blocked { Some(message) } else { None },
            around: Vec::new(),
            unless: Box::default(),
            gather,
            body,
            references: first_reference..self.next_reference(),
            loc: self.loc(line.extent()),
        };
        id
    }

    /// The slug of the text in `range`, without the cues that the label has there.
    fn slug_without_cues(&self, range: TextRange, label: Loc) -> SmolStr {
        let mut kept = String::new();
        let mut done = range.start();
        for outermost in self.block.fills_of(label) {
            outermost.walk(&mut |fill| {
                let cue = self.range(fill.loc);
                if fill.cue().is_some() && range.contains_range(cue) && cue.start() >= done {
                    kept.push_str(&self.source[TextRange::new(done, cue.start())]);
                    done = cue.end();
                }
            });
        }
        let rest = &self.source[TextRange::new(done, range.end())];
        if kept.is_empty() { slugify(rest) } else { slugify(&(kept + rest)) }
    }

    /// What follows the arrow, as a target and as a jump. A bare name may be either.
    fn choice_tail(&mut self, line: ast::Choice<'_, '_>) -> (Option<RefId>, Option<Step>) {
        let (Some(arrow), Some(tail)) = (line.arrow(), line.tail()) else { return (None, None) };
        let name = self.tail(tail, Role::ChoiceTail(self.target));
        let mut jump =
            || Some(Step::Jump { name, loc: self.loc(arrow.range().cover(tail.token().range())) });
        match tail {
            Tail::Entity(_) | Tail::Type(_) => (Some(name), None),
            Tail::Exit(_) => (None, jump()),
            Tail::Name(_) => (Some(name), jump()),
        }
    }
}

/// Offers to give a choice the ID `name`. `at` is its [`Choice::tag`].
pub fn offer_tag<P>(diagnostic: Diagnostic<P>, at: P, has_tag: bool, name: &str) -> Diagnostic<P> {
    let tag = format!("{{#{name}}}");
    let space = if has_tag { "" } else { " " };
    diagnostic
        .help(format!(
            "To keep the label and give the choice an ID of its own, end the label in '{tag}'."
        ))
        .fix(format!("Give it the ID '{name}'"), at, format!("{space}{tag}"))
        .certain()
}

/// Finds the pairs of choices that have the same slug.
pub(super) fn clashes(block: &Block) -> Vec<[ChoiceId; 2]> {
    let mut firsts = FxHashMap::with_capacity_and_hasher(block.choices.len(), FxBuildHasher);
    let mut clashes = Vec::new();
    for id in block.owned_choices() {
        let slug = &block[id].slug;
        let first = *firsts.entry(slug).or_insert(id);
        if first != id && !slug.is_empty() {
            clashes.push([first, id]);
        }
    }
    clashes
}

fn deep_choice(range: TextRange, depth: usize) -> Diagnostic {
    let limit = DEEP_CHOICE + 1;
    let (severity, message) = if depth > DEEP_CHOICE {
        (
            Severity::Error,
            format!("This choice is nested {} levels deep, and the most is {limit}.", depth + 1),
        )
    } else {
        (
            Severity::Warning,
            format!(
                "This choice is nested {limit} levels deep, which is hard to follow. One level more is an error."
            ),
        )
    };
    Diagnostic { severity, ..Diagnostic::new(Code::DeepChoice, range, message) }
        .help("Move the inner choices to a section of their own, and jump to it.")
}
