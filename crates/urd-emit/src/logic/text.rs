//! What a player reads, with its values, spans and joins as parts of their own.

use std::borrow::Cow;

use smol_str::{SmolStr, format_smolstr};
use urd_check::{CaseKey, case_key};
use urd_lines::{SourceText, shown_fills, walk_shown};
use urd_link::{LinkedExcerpt, LocatedBlock};
use urd_model::{
    Choice, CueLine, Expr, Fill, FillValue, Part, TextLine, TextRole, Value, normalize,
};
use urd_schema::{
    VariantKind,
    full::{self, Case, JoinSide, Text, TextPart},
};
use urd_syntax::{TextRange, ast};

use super::{LinkedNames, Names, spell_arguments, spell_expr, spell_path, spell_test_as_gate};
use crate::{variant_ids::variant_id, worded::WordedBlock};

pub(crate) fn words(block: &WordedBlock<'_>, line: &TextLine) -> Text {
    line.words
        .map(|words| text(block, SourceText::prose(block, words, TextRole::Line)))
        .unwrap_or_default()
}

pub(crate) fn message(block: &WordedBlock<'_>, line: &TextLine) -> Text {
    line.words
        .map(|words| text(block, SourceText::prose(block, words, TextRole::Offer)))
        .unwrap_or_default()
}

pub(crate) fn manner(block: &WordedBlock<'_>, line: &TextLine) -> Option<Text> {
    line.manner.map(|manner| text(block, SourceText::prose(block, manner, TextRole::Detail)))
}

pub(crate) fn label(block: &WordedBlock<'_>, choice: &Choice) -> Text {
    text(block, SourceText::label(block, choice.label))
}

pub(super) fn cue_line(block: &WordedBlock<'_>, line: &CueLine) -> full::CueLine {
    // A translation that fits has no more variants than its line, so it does not matter here where the cue stands.
    full::CueLine {
        text: text(block, SourceText::of_cue(line, TextRole::Line)),
        line: block.line_id(line.part.loc),
    }
}

#[inline]
fn text(block: &WordedBlock<'_>, source: SourceText<'_>) -> Text {
    let translation = block.translation(source.loc);
    if translation.is_none() && source.fills.is_empty() {
        return Text::Plain((source.unescape)(block.source.slice(source.range(block))).into());
    }
    let language = block.piece.world.settings(block.piece.db).source_language();
    let mut writer = TextWriter {
        home: block,
        source,
        block,
        unescape: source.unescape,
        language,
        variants: 0,
        is_in_span: false,
    };
    let parts = match translation {
        Some(translation) => writer.translated(translation),
        None => writer.parts(source.fills, source.range(block)),
    };
    joined(parts)
}

/// Makes a text of parts. Words that follow each other become one part.
fn joined(parts: Vec<TextPart>) -> Text {
    let mut all = Vec::with_capacity(parts.len());
    for part in parts {
        match (all.last_mut(), part) {
            (Some(TextPart::Words(earlier)), TextPart::Words(words)) => {
                *earlier = format_smolstr!("{earlier}{words}")
            }
            (_, part) => all.push(part),
        }
    }
    match &all[..] {
        [] => Text::default(),
        [TextPart::Words(words)] => Text::Plain(words.clone()),
        _ => Text::Parts(all),
    }
}

struct TextWriter<'a, 'db> {
    /// The block that the line stands in, and its text there.
    home: &'a WordedBlock<'db>,
    source: SourceText<'a>,
    /// The block of the text that is being written. That is `home`, or else the block of a translation.
    block: &'a LocatedBlock<'a>,
    unescape: fn(&str) -> Cow<'_, str>,
    language: &'a str,
    /// How many spans of variants have been written.
    variants: usize,
    is_in_span: bool,
}

impl TextWriter<'_, '_> {
    /// The parts of a translation, between the cues and the joins that stay at the ends of its line.
    fn translated(&mut self, translation: &str) -> Vec<TextPart> {
        let Self { home, source, .. } = *self;
        if source.fills.is_empty() && !translation.contains('{') {
            return vec![TextPart::Words(urd_lines::flat(translation).into())];
        }
        let excerpt = LinkedExcerpt::new(home, source.loc, translation, source.role);
        let block = excerpt.block(home);
        let own = SourceText::translation(&block, excerpt.loc(), source.role);
        let language = home.language();
        let mut writer =
            TextWriter { block: &block, unescape: own.unescape, language: &language, ..*self };
        let middle = writer.parts(own.fills, own.range(&block));
        let lacks = |side| {
            !middle.iter().any(|part| matches!(part, TextPart::Join { join } if *join == side))
        };

        let translated = source.translated_range(home);
        let typed = home.source.slice(translated);
        let space = |is_there: bool| is_there.then(|| TextPart::Words(" ".into()));
        let mut before = Vec::new();
        let mut after = Vec::new();
        for fill in shown_fills(home, source.fills) {
            let range = home.range(fill.loc);
            if let FillValue::Join { to_previous, to_next } = fill.value {
                if to_previous && lacks(JoinSide::Previous) {
                    before.push(TextPart::Join { join: JoinSide::Previous });
                    before.extend(space(typed.starts_with("<> ")));
                }
                if to_next && lacks(JoinSide::Next) {
                    after.extend(space(typed.ends_with(" <>")));
                    after.push(TextPart::Join { join: JoinSide::Next });
                }
            } else if range.end() <= translated.start() {
                self.fill(fill, &mut before);
            } else if range.start() >= translated.end() {
                self.fill(fill, &mut after);
            }
        }
        before.into_iter().chain(middle).chain(after).collect()
    }

    fn parts(&mut self, fills: &[Fill], range: TextRange) -> Vec<TextPart> {
        let mut parts = Vec::new();
        let mut done = range.start();
        for fill in shown_fills(self.block, fills) {
            // The cues after the tag of a label lie beyond its words.
            let own = self.block.range(fill.loc);
            parts.extend(self.words(TextRange::new(done, own.start().min(range.end()))));
            done = own.end().min(range.end());
            self.fill(fill, &mut parts);
        }
        parts.extend(self.words(TextRange::new(done, range.end())));
        parts
    }

    fn words(&self, range: TextRange) -> Option<TextPart> {
        let words = (self.unescape)(self.block.source.slice(range));
        let words = if self.is_in_span { ast::span_words(&words).into() } else { words.into() };
        (!range.is_empty()).then_some(TextPart::Words(words))
    }

    fn part(&mut self, part: &Part) -> Text {
        let was_in_span = std::mem::replace(&mut self.is_in_span, true);
        let parts = self.parts(&part.fills, self.block.range(part.loc));
        self.is_in_span = was_in_span;
        joined(parts)
    }

    #[deny(clippy::wildcard_enum_match_arm)]
    fn fill(&mut self, fill: &Fill, out: &mut Vec<TextPart>) {
        let names = LinkedNames::full(self.block, self.home.edition);
        match &fill.value {
            FillValue::Name(subject) => {
                out.push(TextPart::Name { name: names.subject_or_place(*subject) })
            }
            FillValue::Property(access) => {
                out.push(TextPart::Property { property: spell_path(&names, *access) })
            }
            FillValue::Value(value) => out.push(match value.property() {
                Some(access) => TextPart::Property { property: spell_path(&names, access) },
                None => TextPart::Value { value: spell_expr(&names, value) },
            }),
            FillValue::If { test, parts } => {
                let mut texts = parts.iter().map(|part| self.part(part));
                let then = texts.next().unwrap_or_default();
                let r#else = texts.next().unwrap_or_default();
                out.push(TextPart::If { r#if: spell_test_as_gate(&names, test), then, r#else });
            }
            FillValue::Select { value, keys, parts } => out.push(self.select(value, keys, parts)),
            FillValue::Variants { kind, parts } => out.push(self.variants(*kind, parts)),
            FillValue::Cue(_) => out.extend(self.cue(fill)),
            FillValue::Join { to_previous, to_next } => {
                for (is_joined, join) in
                    [(to_previous, JoinSide::Previous), (to_next, JoinSide::Next)]
                {
                    if *is_joined {
                        out.push(TextPart::Join { join });
                    }
                }
            }
            FillValue::Escape | FillValue::Malformed(_) => {}
        }
    }

    fn select(&mut self, value: &Expr, keys: &[Value], parts: &[Part]) -> TextPart {
        let names = LinkedNames::full(self.block, self.home.edition);
        let mut cases = Vec::new();
        let mut other = Text::default();
        let mut language = None;
        for (key, part) in keys.iter().zip(parts) {
            let text = self.part(part);
            let is = match case_key(self.block, value, key) {
                CaseKey::Other => {
                    other = text;
                    continue;
                }
                CaseKey::Category(category) => {
                    language = Some(self.language.into());
                    cases.push(Case { is: None, category: Some(category.into()), text });
                    continue;
                }
                CaseKey::Variant(variant) => {
                    full::Expr::Value(urd_schema::Value::Text(variant.into()))
                }
                CaseKey::Entity(subject) => full::Expr::Entity(subject),
                CaseKey::Number(_) | CaseKey::Typed(_) => {
                    spell_expr(&names, &Expr::Value(key.clone()))
                }
            };
            cases.push(Case { is: Some(is), category: None, text });
        }
        TextPart::Select { select: spell_expr(&names, value), language, cases, other }
    }

    /// A span of variants is known by its line and by its number in that, which a translation keeps.
    fn variants(&mut self, kind: VariantKind, parts: &[Part]) -> TextPart {
        self.variants += 1;
        let id = if kind.remembers() {
            format_smolstr!("{}#{}", variant_id(self.home, self.source.loc), self.variants)
        } else {
            SmolStr::default()
        };
        TextPart::Variants {
            variants: kind,
            id,
            of: parts.iter().map(|part| self.part(part)).collect(),
        }
    }

    /// A translation has a copy of each cue. The source's own is written, since its lines have IDs.
    fn cue(&self, copy: &Fill) -> Option<TextPart> {
        let home = self.home;
        let mut original = None;
        if std::ptr::eq(self.block.block, home.block) {
            original = copy.cue();
        } else {
            let typed = normalize(self.block.source.quote(copy.loc));
            walk_shown(home, self.source.fills, &mut |fill| {
                if normalize(home.source.quote(fill.loc)) == typed {
                    original = original.or(fill.cue());
                }
            });
        }
        let (cue, with) = spell_arguments(&LinkedNames::full(home, home.edition), original?)?;
        Some(TextPart::Cue { cue, with })
    }
}
