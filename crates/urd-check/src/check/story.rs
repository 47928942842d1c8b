//! Sections, sequences and choices that would not play as they read.

use rustc_hash::{FxHashMap, FxHashSet};
use urd_db::{Code, Diagnostic};
use urd_model::{
    BlockKind, Body, Choice, ConditionId, PropertyType, Read, RefId, UnmarkedSpeaker, Value,
    ValueKind, offer_tag, with_accents, wording::shorten,
};
use urd_schema::CompareOp;

use super::Checker;
use crate::{
    cast::speakers,
    flow::certain_jump,
    names::{ACCENTS_DROPPED, no_location},
};

impl Checker<'_, '_> {
    pub(super) fn story(&mut self) {
        let block = self.block;
        let title = &block.head.title.text;
        let at = block.head.title.loc;
        let has_choices = !block.body.choices.is_empty();
        if block.kind == BlockKind::Phase && block.head.auto && has_choices && !block.head.damaged {
            let message = format!(
                "The phase '{title}' moves on by itself, so the player may never get its choices."
            );
            self.report(
                Diagnostic::new(Code::AutoChoices, at, message)
                    .help("Remove '(auto)', or move the choices to another phase."),
            );
        }
        // An inner gather can go back to the menu, past any jump.
        if block.kind == BlockKind::Section
            && block.choices.iter().all(|choice| choice.gather.is_none())
        {
            self.unoffered(&block.block.body);
        }
        for choice in &block.block.choices {
            self.unoffered(&choice.body);
        }
        if block.placed.location.is_none() {
            let strays = block
                .exits
                .iter()
                .map(|exit| exit.name.loc)
                .chain(block.contents.iter().map(|list| list.loc));
            self.out.diagnostics.extend(strays.map(no_location));
        }
        for speaker in &block.block.unmarked_speakers {
            self.unmarked_speech(speaker);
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

    fn unmarked_speech(&mut self, speaker: &UnmarkedSpeaker) {
        let piece = self.block.piece;
        let Some(entity) = speakers(piece.db, piece.world).get(&speaker.key) else { return };
        let entity = shorten(entity);
        let message = format!(
            "This looks like a speech of '@{entity}', but it plays as narration, with the name as a part of its text."
        );
        let colon = if speaker.has_colon { ":" } else { "" };
        self.report(
            Diagnostic::new(Code::UnmarkedSpeech, speaker.loc, message)
                .help(format!("A speech starts with its speaker's own name: '@{entity}: Hello.'"))
                .fix(
                    format!("Make it a speech of '@{entity}'"),
                    speaker.loc,
                    format!("@{entity}{colon}"),
                )
                .certain(),
        );
    }

    /// Warns if a body always jumps before it shows its menu.
    #[inline]
    fn unoffered(&mut self, body: &Body) {
        let Some(&first) = body.choices.first() else { return };
        let Some(jump) = certain_jump(&self.block, &body.steps) else { return };
        let these = if body.choices.len() == 1 {
            "This choice is"
        } else {
            "This choice and those beside it are"
        };
        let message = format!("{these} never offered, because a jump is always taken first.");
        self.report(
            Diagnostic::new(Code::UnofferedChoice, self.block[first].label, message)
                .related(jump, "play goes on elsewhere from here")
                .help("Move the jump into the choices that should take it, or move the choices to where it leads."),
        );
    }

    /// Reports the choices that have the same ID, and offers a free tag for each.
    #[cold]
    fn clashes(&mut self) {
        let block = self.block.with_text();
        let owner = self.block.owner_id();
        let owner = shorten(&owner);
        let label = |choice| shorten(&block.source.label(choice)).into_owned();
        let taken: FxHashSet<_> = block.choices.iter().map(|choice| choice.slug.as_str()).collect();
        let mut counts = FxHashMap::default();
        for &[first, later] in &block.clashes {
            let count = counts.entry(first).or_insert(1);
            let first = &block[first];
            let later = &block[later];
            let free = loop {
                *count += 1;
                let name = format!("{}-{count}", later.slug);
                if !taken.contains(name.as_str()) {
                    break name;
                }
            };
            let message = format!(
                "The choices '{}' and '{}' of this {} would have the same ID, '{owner}/{}'.",
                label(first),
                label(later),
                block.kind.noun(),
                later.slug,
            );
            let has_tag = !block.range(later.tag).is_empty();
            let error = Diagnostic::new(Code::DuplicateChoice, later.label, message)
                .related(first.label, "the first choice with this ID")
                .help(if has_tag || with_accents(&label(first)) == with_accents(&label(later)) {
                    "Letter case and punctuation do not count, nor does nesting."
                } else {
                    ACCENTS_DROPPED
                });
            self.report(offer_tag(error, later.tag, has_tag, &free));
        }
    }

    /// Warns of a choice that is offered only if an enum has a value that it lacks.
    fn impossible(&mut self, choice: &Choice) {
        let Some(never) = choice.gate().find(|requirement| {
            requirement
                .alternatives(&self.block)
                .all(|mut all| all.any(|id| self.needs_unknown_variant(id)))
        }) else {
            return;
        };
        let message =
            "This choice can never be offered: it needs a value that its enum does not have.";
        let diagnostic = Diagnostic::new(Code::ImpossibleChoice, choice.label, message);
        self.report(diagnostic.related(self.block[never.first()].loc, "this is never true"));
    }

    fn needs_unknown_variant(&self, id: ConditionId) -> bool {
        let mut needs = false;
        if self.block[id].test.sides().is_none() {
            return false;
        }
        self.block[id].test.reads(&mut |read| match read {
            Read::Compared { property, op, value: Some(value), .. } => {
                needs |= op == CompareOp::Eq && self.is_unknown_variant(property, value);
            }
            Read::Compared { value: None, .. }
            | Read::Taken(_)
            | Read::Container(_)
            | Read::Here
            | Read::Exhaustion(_)
            | Read::Visits(_) => {}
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
