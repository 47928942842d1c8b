//! Looks up the names in the values and the spans of a text.
#![deny(clippy::wildcard_enum_match_arm)]

use std::sync::Arc;

use smol_str::SmolStr;
use urd_schema::{VariantKind, full};

use super::{Loaded, Loader, binding::Binding, declare};
use crate::{
    error::LoadError,
    expr::{Expr, Selection, Text, TextPart, Worded},
    ids::VariantId,
    variants::VariantSet,
};

impl Loader {
    pub(super) fn text(&mut self, text: &full::Text, scope: &Binding<'_>) -> Loaded<Text> {
        let written = match text {
            full::Text::Plain(words) => {
                return Ok(Text { typed: words.clone(), parts: Box::default() });
            }
            full::Text::Parts(parts) => parts,
        };
        let mut typed = String::new();
        let mut parts = Vec::with_capacity(written.len());
        for part in written {
            add_typed(part, &mut typed);
            parts.push(self.text_part(part, scope)?);
        }
        Ok(Text { typed: typed.trim_matches(' ').into(), parts: parts.into() })
    }

    /// Reads a label or a `!` message. Either may be shown any number of times, so it must always come out the same.
    pub(super) fn steady_text(&mut self, text: &full::Text, scope: &Binding<'_>) -> Loaded<Text> {
        let text = self.text(text, scope)?;
        if text.has_chance_or_variants() || text.asks() {
            return Err(LoadError::new(
                "this text can have no variants, no random number and no question",
            ));
        }
        Ok(text)
    }

    fn text_part(&mut self, part: &full::TextPart, scope: &Binding<'_>) -> Loaded<TextPart> {
        Ok(match part {
            full::TextPart::Words(words) => TextPart::Words(words.clone()),
            full::TextPart::Property { property } => {
                TextPart::Property(self.access(property, scope)?)
            }
            full::TextPart::Name { name } => TextPart::Name(self.subject(name, scope)?),
            full::TextPart::Value { value } => TextPart::Value(self.expr(value, scope)?),
            full::TextPart::If { r#if, then, r#else } => {
                let gate = self.gate_with_chance("if", r#if, scope)?;
                TextPart::If(gate, Box::new([self.text(then, scope)?, self.text(r#else, scope)?]))
            }
            full::TextPart::Select { select, language, cases, other } => {
                let value = self.expr(select, scope)?;
                let mut selection = self.selection(value, language.as_deref(), cases, scope)?;
                selection.other = self.text(other, scope)?;
                TextPart::Select(Box::new(selection))
            }
            full::TextPart::Variants { variants, id, of } => {
                let mut ids = (1..=of.len()).map(|number| format!("{id}/{number}").into());
                let set = self.variant_set(*variants, &mut ids)?;
                let mut texts = Vec::with_capacity(of.len());
                for text in of {
                    texts.push(self.text(text, scope)?);
                }
                TextPart::Variants(set, texts.into())
            }
            full::TextPart::Cue { cue, with } => TextPart::Cue(self.cue(cue, with, scope)?),
            full::TextPart::Join { join } => TextPart::Join(*join),
        })
    }

    fn selection(
        &mut self,
        value: Expr,
        language: Option<&str>,
        cases: &[full::Case],
        scope: &Binding<'_>,
    ) -> Loaded<Selection> {
        let mut by_value = Vec::new();
        let mut by_category = Vec::new();
        for case in cases {
            let text = self.text(&case.text, scope)?;
            match (&case.is, &case.category) {
                (Some(is), _) => by_value.push((self.compared_with(&value, is, scope)?, text)),
                (None, Some(category)) => by_category.push((category.clone(), text)),
                (None, None) => {
                    return Err(LoadError::new("a case has neither 'is' nor 'category'"));
                }
            }
        }
        let plurals = match language {
            None => Arc::default(),
            Some(language) => {
                let rules = self.plurals.iter().find(|(own, _)| own == language);
                let missing =
                    || LoadError::new(format!("the world has no plurals for '{language}'"));
                rules.ok_or_else(missing)?.1.clone()
            }
        };
        Ok(Selection { value, by_value, by_category, plurals, other: Text::default() })
    }

    /// Declares some variants by the IDs under which they are saved.
    pub(super) fn variant_set(
        &mut self,
        kind: VariantKind,
        ids: &mut dyn Iterator<Item = SmolStr>,
    ) -> Loaded<VariantSet> {
        let mut set =
            VariantSet { kind, first: VariantId(self.model.variants.len() as u32), len: 0 };
        for id in ids {
            set.len += 1;
            if kind.remembers() {
                self.count_name(&id)?;
                let variant = VariantId::push(&mut self.model, id.clone());
                declare(&mut self.model.variant_ids, &id, variant)?;
            }
        }
        Ok(set)
    }
}

/// Adds what stands for a part in [`Text::typed`].
fn add_typed(part: &full::TextPart, typed: &mut String) {
    match part {
        full::TextPart::Words(words) => typed.push_str(words),
        full::TextPart::Property { property: variable } if !variable.contains('.') => {
            typed.extend(["{", variable, "}"])
        }
        full::TextPart::Property { property: name } | full::TextPart::Name { name } => {
            typed.extend(["{@", name.trim_start_matches('@'), "}"])
        }
        full::TextPart::Value { .. }
        | full::TextPart::If { .. }
        | full::TextPart::Select { .. }
        | full::TextPart::Variants { .. } => typed.push_str("{…}"),
        full::TextPart::Cue { .. } | full::TextPart::Join { .. } => {}
    }
}
