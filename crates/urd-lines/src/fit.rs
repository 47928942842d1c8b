//! Whether the values and spans of a translation fit its line.
//!
//! A translation may move, drop and add them, and may use any name that its source file sees. But it must play as
//! its line does. So it keeps the line's cues, and its variants, `random`s and questions in their order.

mod lookalikes;

use smol_str::{SmolStr, format_smolstr};
use urd_check::{CaseKey, case_key, is_shown, missing_categories, span_error};
use urd_link::{LinkedExcerpt, LocatedBlock, Target};
use urd_model::{Expr, Fill, FillValue, normalize, wording::shorten};
use urd_syntax::TextRange;

pub(crate) use self::lookalikes::may_have_fills;
use self::lookalikes::{Lookalikes, lookalike_in_name};
use crate::values::{SourceText, shown_fills, walk_shown};

/// Why a translation cannot be shown.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Flaw {
    /// It goes on from "This translation".
    pub(crate) cause: String,
    pub(crate) help: String,
}

impl Flaw {
    pub(crate) fn new(cause: impl Into<String>, help: impl Into<String>) -> Self {
        Self { cause: cause.into(), help: help.into() }
    }

    fn mistyped(typed: &str) -> Self {
        Self::new(
            format!("has {}, which is no value of its line", shorten(typed)),
            "Copy each value from the 'msgid' as it is, and do not translate the names in it. Values may be moved or left out.",
        )
    }
}

/// What a translation that fits has beside words.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Fit {
    /// It has a value or a span that its line lacks.
    pub(crate) has_own_fills: bool,
    /// One of its spans goes by plural categories.
    pub(crate) has_plurals: bool,
    /// Which plural categories one of its spans lacks.
    pub(crate) missing_categories: Option<String>,
}

/// Checks the translation of a name or a heading, which has only words.
pub(crate) fn fit_of_name(name: &str, translation: &str) -> Result<Fit, Flaw> {
    lookalike_in_name(name, translation)
        .map_or(Ok(Fit::default()), |typed| Err(Flaw::mistyped(typed)))
}

pub(crate) fn fit(
    block: &LocatedBlock<'_>,
    text: SourceText<'_>,
    translation: &str,
    language: &str,
) -> Result<Fit, Flaw> {
    let excerpt = LinkedExcerpt::new(block, text.loc, translation, text.role);
    let translated_block = excerpt.block(block);
    let translated_text = SourceText::translation(&translated_block, excerpt.loc(), text.role);
    let source = Side::new(block, text.fills, text.translated_range(block));
    let own = Side::new(
        &translated_block,
        translated_text.fills,
        translated_text.range(&translated_block),
    );

    if let Some(flaw) = own.wrong_span(&source) {
        return Err(flaw);
    }
    if let Some(typed) = Lookalikes::new(&source).find(&own) {
        return Err(Flaw::mistyped(typed));
    }
    if own.draws() != source.draws() {
        return Err(Flaw::new(
            "has other variants or 'random's than its line, or has them in another order",
            "Keep each variant's kind and its number of parts, and keep the order of the variants and the 'random's.",
        ));
    }
    if own.questions() != source.questions() {
        return Err(Flaw::new(
            "asks the game other questions than its line, or asks them in another order",
            "Copy each question, such as 'darts()', from the 'msgid' as it is, and keep their order.",
        ));
    }
    if own.cues() != source.cues() {
        return Err(Flaw::new(
            "has other cues than its line",
            "Copy each '{> …}' from the 'msgid' as it is. It may be moved.",
        ));
    }
    if own.joins().into_iter().zip(source.joins()).any(|(own, source)| own && !source) {
        return Err(Flaw::new(
            "has a '<>' where its line has none",
            "Remove it, or write '\\<>' if the player should see it.",
        ));
    }

    let known: Vec<_> = source.shown.iter().map(|fill| source.typed(fill)).collect();
    let mut fit = Fit {
        has_own_fills: own
            .shown
            .iter()
            .any(|fill| fill.value != FillValue::Escape && !known.contains(&own.typed(fill))),
        ..Fit::default()
    };
    let counts = source.shown.iter().any(|fill| goes_by_plurals(source.block, fill));
    for fill in &own.shown {
        let has_plurals = goes_by_plurals(own.block, fill);
        fit.has_plurals |= has_plurals;
        if has_plurals || counts {
            fit.missing_categories =
                fit.missing_categories.or_else(|| missing_categories(own.block, fill, language));
        }
    }
    Ok(fit)
}

/// Whether a fill is a span with a part for a plural category.
pub fn goes_by_plurals(block: &LocatedBlock<'_>, fill: &Fill) -> bool {
    let FillValue::Select { value, keys, .. } = &fill.value else { return false };
    keys.iter().any(|key| matches!(case_key(block, value, key), CaseKey::Category(_)))
}

/// A line's text or its translation.
struct Side<'a> {
    block: &'a LocatedBlock<'a>,
    fills: &'a [Fill],
    range: TextRange,
    /// The fills in `range` that do what they say, at any depth.
    shown: Vec<&'a Fill>,
}

impl<'a> Side<'a> {
    fn new(block: &'a LocatedBlock<'a>, fills: &'a [Fill], range: TextRange) -> Self {
        let mut shown = Vec::new();
        walk_shown(block, fills, &mut |fill| shown.push(fill));
        shown.retain(|fill| range.contains_range(block.range(fill.loc)));
        Self { block, fills, range, shown }
    }

    fn text(&self) -> &'a str {
        self.block.source.slice(self.range)
    }

    fn typed(&self, fill: &Fill) -> SmolStr {
        normalize(self.block.source.quote(fill.loc))
    }

    /// The stretches that are only words, also inside the parts of spans.
    fn words(&self) -> Vec<&'a str> {
        let mut words = Vec::new();
        self.add_words(self.fills, self.range, &mut words);
        words
    }

    fn add_words(&self, fills: &[Fill], range: TextRange, words: &mut Vec<&'a str>) {
        let mut done = range.start();
        for fill in shown_fills(self.block, fills) {
            let own = self.block.range(fill.loc);
            // An escape stays with its words, which it marks as meant to be text.
            if !range.contains_range(own) || fill.value == FillValue::Escape {
                continue;
            }
            words.push(self.block.source.slice(TextRange::new(done, own.start())));
            done = own.end();
            for part in fill.parts() {
                self.add_words(&part.fills, self.block.range(part.loc), words);
            }
        }
        words.push(self.block.source.slice(TextRange::new(done, range.end())));
    }

    /// The first span that stays text, unless the source has it as text too. A value that does is left to
    /// [`Lookalikes`], since it may be markup.
    fn wrong_span(&self, source: &Self) -> Option<Flaw> {
        let mut first = None;
        for outermost in self.fills {
            outermost.walk(&mut |fill| {
                let typed = self.block.source.quote(fill.loc);
                let is_text_in_source = || source.words().iter().any(|words| words.contains(typed));
                if first.is_none() && !is_shown(self.block, fill) && !is_text_in_source() {
                    first = self.why_text(fill).map(|why| {
                        Flaw::new(format!("has {}, which is wrong", shorten(typed)), why)
                    });
                }
            });
        }
        first
    }

    fn why_text(&self, fill: &Fill) -> Option<String> {
        let Some(unknown) = fill.names().find(|&id| self.block.target(id) == Target::Unresolved)
        else {
            return span_error(self.block, fill).map(|error| error.message);
        };
        let is_value = matches!(
            fill.value,
            FillValue::Name(_) | FillValue::Property(_) | FillValue::Value(_) | FillValue::Escape
        );
        let name = shorten(self.block.source.quote(self.block[unknown].loc));
        (!is_value).then(|| {
            format!(
                "The line's file sees nothing that is called '{name}'. Names are not translated."
            )
        })
    }

    /// Its variants and its `random`s, in order. Each is spelt by what a translation must keep of it.
    fn draws(&self) -> Vec<SmolStr> {
        let mut draws = Vec::new();
        for fill in &self.shown {
            if let FillValue::Variants { kind, parts } = &fill.value {
                draws.push(format_smolstr!("{} {}", kind.name(), parts.len()));
            }
            self.add_spelt(fill, Expr::is_draw, &mut draws);
        }
        draws
    }

    fn questions(&self) -> Vec<SmolStr> {
        let mut questions = Vec::new();
        for fill in &self.shown {
            self.add_spelt(fill, |expr| expr.question().is_some(), &mut questions);
        }
        questions
    }

    /// Adds each wanted expression in the head of a fill, as it is typed but without spaces.
    fn add_spelt(&self, fill: &Fill, is_wanted: fn(&Expr) -> bool, out: &mut Vec<SmolStr>) {
        fill.exprs(&mut |expr| {
            expr.walk_with_tests(&mut |part| {
                if is_wanted(part) {
                    let typed = self.block.source.quote(part.loc().unwrap_or_default());
                    out.push(normalize(&typed.replace(' ', "")));
                }
            });
        });
    }

    fn cues(&self) -> Vec<SmolStr> {
        let mut cues: Vec<_> = self
            .shown
            .iter()
            .filter(|fill| fill.cue().is_some())
            .map(|cue| self.typed(cue))
            .collect();
        cues.sort();
        cues
    }

    /// Whether it is joined to the previous text, and whether to the next.
    fn joins(&self) -> [bool; 2] {
        let mut joins = [false; 2];
        for fill in &self.shown {
            if let FillValue::Join { to_previous, to_next } = fill.value {
                joins = [joins[0] || to_previous, joins[1] || to_next];
            }
        }
        joins
    }
}
