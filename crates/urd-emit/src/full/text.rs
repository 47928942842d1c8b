//! What a player reads, with its values as parts of their own.

use std::borrow::Cow;

use urd_link::LocatedBlock;
use urd_model::{Choice, Loc, TextLine};
use urd_schema::full::{Text, TextPart};
use urd_syntax::{TextRange, ast};

use super::names;
use crate::logic::{Names, spell_path};

pub(super) fn words(block: &LocatedBlock<'_>, line: &TextLine) -> Text {
    line.words.map(|words| text(block, words, ast::prose)).unwrap_or_default()
}

pub(super) fn manner(block: &LocatedBlock<'_>, line: &TextLine) -> Option<Text> {
    line.manner.map(|manner| text(block, manner, ast::prose))
}

pub(super) fn label(block: &LocatedBlock<'_>, choice: &Choice) -> Text {
    text(block, choice.label, ast::label)
}

fn text(block: &LocatedBlock<'_>, whole: Loc, unescape: fn(&str) -> Cow<'_, str>) -> Text {
    let (typed, start) = (block.source.quote(whole), block.range(whole).start());
    let words = |typed: &str| (!typed.is_empty()).then(|| TextPart::Words(unescape(typed).into()));
    let (mut parts, mut done) = (Vec::new(), 0.into());
    for fill in block.fills_of(whole).iter().filter(|fill| block.is_filled(fill)) {
        let range = block.range(fill.loc) - start;
        parts.extend(words(&typed[TextRange::new(done, range.start())]));
        parts.push(match fill.access {
            Some(access) => TextPart::Property { property: spell_path(&names(block), access) },
            None => TextPart::Name { name: names(block).subject_or_place(fill.subject) },
        });
        done = range.end();
    }
    if parts.is_empty() {
        return Text::Plain(unescape(typed).into());
    }
    parts.extend(words(&typed[done.into()..]));
    Text::Parts(parts)
}
