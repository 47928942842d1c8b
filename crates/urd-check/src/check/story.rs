//! Sections, sequences and choices that would not play as they read.

use rustc_hash::{FxHashMap, FxHashSet};
use urd_db::{Code, Diagnostic};
use urd_model::{
    BlockKind, Choice, ConditionId, PropertyType, Read, RefId, Step, Value, ValueKind, offer_tag,
    walk_steps, wording::shorten,
};
use urd_schema::CompareOp;

use super::Checker;
use crate::names::no_location;

impl Checker<'_, '_> {
    pub(super) fn story(&mut self) {
        let block = self.block;
        let (title, at) = (&block.head.title.text, block.head.title.loc);
        let has_choices = !block.body.choices.is_empty();
        match block.kind {
            _ if block.head.damaged => {}
            BlockKind::Phase if block.head.auto && has_choices => self.report(
                Diagnostic::new(Code::AutoChoices, at, format!("The phase '{title}' moves on by itself, so the player may never get its choices."))
                    .help("Remove '(auto)', or move the choices to another phase."),
            ),
            BlockKind::Section if has_choices && block.choices.iter().all(|choice| !choice.sticky) && !says_something(&block.exhausted) => {
                let message = format!("Once its choices are used up, the section '{title}' has nothing to say.");
                self.report(Diagnostic::new(Code::DeadEnd, at, message).help("Add text or a jump after the last choice, or make a choice sticky with '+'."));
            }
            _ => {}
        }
        if block.placed.location.is_none() {
            let strays = block
                .exits
                .iter()
                .map(|exit| exit.name.loc)
                .chain(block.contents.iter().map(|list| list.loc));
            self.out.diagnostics.extend(strays.map(no_location));
        }
        if !block.clashes.is_empty() {
            self.clashes();
        }
        // Such a choice has an error in its gate, so a piece without any needs no search.
        if !self.out.diagnostics.is_empty() {
            for choice in &block.choices {
                self.impossible(choice);
            }
        }
    }

    #[cold]
    fn clashes(&mut self) {
        let (block, owner) = (self.block.with_text(), self.block.owner_id());
        let (owner, label) =
            (shorten(&owner), |choice| shorten(&block.source.label(choice)).into_owned());
        let taken: FxHashSet<_> = block.choices.iter().map(|choice| choice.slug.as_str()).collect();
        let mut counts = FxHashMap::default();
        for &[first, later] in &block.clashes {
            let (count, first, later) =
                (counts.entry(first).or_insert(1), &block[first], &block[later]);
            let free = loop {
                *count += 1;
                let name = format!("{}-{count}", later.slug);
                if !taken.contains(name.as_str()) {
                    break name;
                }
            };
            let message = format!(
                "Duplicate choice ID '{owner}/{}' in {} '{owner}'. Choices '{}' and '{}' produce the same slugified ID.",
                later.slug,
                block.kind.noun(),
                label(first),
                label(later),
            );
            let error = Diagnostic::new(Code::DuplicateChoice, later.label, message)
                .related(first.label, "the first choice with this ID")
                .help("Letter case and punctuation do not count, nor does nesting.");
            self.report(offer_tag(error, later.tag, !block.range(later.tag).is_empty(), &free));
        }
    }

    fn impossible(&mut self, choice: &Choice) {
        let Some(never) =
            choice.gate().find(|it| it.conditions().all(|id| self.needs_unknown_variant(id)))
        else {
            return;
        };
        let message =
            "This choice can never be offered: it needs a value that its enum does not have.";
        let diagnostic = Diagnostic::new(Code::ImpossibleChoice, choice.label, message);
        self.report(diagnostic.related(self.block[never.first()].loc, "this is never true"));
    }

    fn needs_unknown_variant(&self, id: ConditionId) -> bool {
        let mut needs = false;
        self.block[id].test.reads(&mut |read| match read {
            Read::Compared { property, op, value, .. } => {
                needs |= op == CompareOp::Eq && self.is_unknown_variant(property, value);
            }
            Read::Container(_) | Read::Here | Read::Exhaustion(_) => {}
        });
        needs
    }

    fn is_unknown_variant(&self, property: RefId, value: &Value) -> bool {
        let lacks = |ty: &PropertyType| {
            matches!(ty, PropertyType::Enum(_)) && ty.variant(&value.text).is_none()
        };
        !matches!(value.kind, ValueKind::Entity(_) | ValueKind::List(_))
            && self.block.properties(property).any(|(_, property)| lacks(&property.ty))
    }
}

fn says_something(steps: &[Step]) -> bool {
    let mut says = false;
    walk_steps(steps, &mut |step| match step {
        Step::Text(_) | Step::Jump { .. } | Step::Damaged => says = true,
        Step::Decision(_) | Step::Effect(_) | Step::Blocked(_) => {}
    });
    says
}
