//! What a player reads, with its values as parts of their own.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use urd_lines::Part;
use urd_model::{Choice, Fill, FillValue, Loc, TextLine, normalize};
use urd_schema::full::{Text, TextPart};
use urd_syntax::{TextRange, ast};

use super::names;
use crate::{
    logic::{Names, spell_path},
    worded::WordedBlock,
};

pub(super) fn words(block: &WordedBlock<'_>, line: &TextLine) -> Text {
    line.words.map(|words| text(block, words, ast::prose)).unwrap_or_default()
}

pub(super) fn manner(block: &WordedBlock<'_>, line: &TextLine) -> Option<Text> {
    line.manner.map(|manner| text(block, manner, ast::prose))
}

pub(super) fn label(block: &WordedBlock<'_>, choice: &Choice) -> Text {
    text(block, choice.label, ast::label)
}

fn text(block: &WordedBlock<'_>, whole: Loc, unescape: fn(&str) -> Cow<'_, str>) -> Text {
    if let Some(translation) = block.translation(whole) {
        return translated(block, whole, translation);
    }
    let typed = block.source.quote(whole);
    let start = block.range(whole).start();
    let words = |typed: &str| (!typed.is_empty()).then(|| TextPart::Words(unescape(typed).into()));
    let mut parts = Vec::new();
    let mut done = 0.into();
    for fill in block.fills_of(whole).iter().filter(|fill| block.is_filled(fill)) {
        let range = block.range(fill.loc) - start;
        parts.extend(words(&typed[TextRange::new(done, range.start())]));
        parts.push(value(block, fill));
        done = range.end();
    }
    if parts.is_empty() {
        return Text::Plain(unescape(typed).into());
    }
    parts.extend(words(&typed[done.into()..]));
    Text::Parts(parts)
}

/// A value that stays text in the source does so here too.
fn translated(block: &WordedBlock<'_>, whole: Loc, translation: &str) -> Text {
    let fills = block.fills_of(whole).iter().filter(|fill| block.is_filled(fill));
    let fills: FxHashMap<_, _> =
        fills.map(|fill| (normalize(block.source.quote(fill.loc)), fill)).collect();
    let part = |part| match part {
        Part::Words(words) => TextPart::Words(words.into()),
        Part::Value(typed) => match fills.get(&normalize(typed)) {
            Some(fill) => value(block, fill),
            None => TextPart::Words(typed.into()),
        },
    };
    if !fills.is_empty() {
        let parts: Vec<_> = urd_lines::parts(translation).into_iter().map(part).collect();
        if parts.iter().any(|part| !matches!(part, TextPart::Words(_))) {
            return Text::Parts(parts);
        }
    }
    Text::Plain(urd_lines::flat(translation).into())
}

fn value(block: &WordedBlock<'_>, fill: &Fill) -> TextPart {
    match fill.value {
        FillValue::Property(access) => {
            TextPart::Property { property: spell_path(&names(block), access) }
        }
        FillValue::Name(subject) => TextPart::Name { name: names(block).subject_or_place(subject) },
    }
}
