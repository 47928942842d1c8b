//! The text of a line as a translator gets it, with its values and spans as they are typed.

use std::borrow::Cow;

use urd_check::is_shown;
use urd_link::LocatedBlock;
use urd_model::{CueLine, Fill, Loc, TextRole};
use urd_syntax::{TextRange, TextSize, ast};

const OPENING: &str = "{@";
const ESCAPED: &str = "\\{@";

/// One text of a source: the words of a line, a manner, a label, or what a cue is given.
#[derive(Clone, Copy)]
pub struct SourceText<'a> {
    pub loc: Loc,
    /// Its outermost fills. Those of a label include the cues after its tag.
    pub fills: &'a [Fill],
    pub role: TextRole,
    /// Takes the escapes out of its words.
    pub unescape: fn(&str) -> Cow<'_, str>,
    is_quoted: bool,
}

impl<'a> SourceText<'a> {
    /// The words of a line, a manner, or a `!` message.
    pub fn prose(block: &LocatedBlock<'a>, loc: Loc, role: TextRole) -> Self {
        Self { loc, fills: block.block.fills_of(loc), role, unescape: ast::prose, is_quoted: false }
    }

    pub fn label(block: &LocatedBlock<'a>, loc: Loc) -> Self {
        Self { unescape: ast::label, ..Self::prose(block, loc, TextRole::Offer) }
    }

    /// `role` is that of the text which the cue stands in. An effect counts as a line.
    pub fn of_cue(line: &'a CueLine, role: TextRole) -> Self {
        let unescape = if line.is_quoted { ast::quoted_words } else { ast::prose };
        Self {
            loc: line.part.loc,
            fills: &line.part.fills,
            role: role.of_cue_value(),
            unescape,
            is_quoted: line.is_quoted,
        }
    }

    /// A translation, which has been linked as `block`.
    pub fn translation(block: &LocatedBlock<'a>, loc: Loc, role: TextRole) -> Self {
        Self { unescape: flat, ..Self::prose(block, loc, role) }
    }

    /// Its range, without any quotes.
    pub fn range(&self, block: &LocatedBlock<'_>) -> TextRange {
        let range = block.range(self.loc);
        let quote = TextSize::new(self.is_quoted.into());
        TextRange::new(range.start() + quote, range.end() - quote)
    }

    /// The range that is translated. The cues at the start and the end of a text are no part of it.
    pub fn translated_range(&self, block: &LocatedBlock<'_>) -> TextRange {
        if self.fills.iter().all(|fill| fill.cue().is_none()) || self.is_quoted {
            return self.range(block);
        }
        let cues = self.fills.iter().filter(|fill| fill.cue().is_some() && is_shown(block, fill));
        block.source.without_outer_cues(self.loc, cues.map(|cue| cue.loc))
    }

    /// What a translator gets. Its escapes are taken out, except those that tell text from a value or a span.
    pub(crate) fn for_translator<'db>(&self, block: &LocatedBlock<'db>) -> Cow<'db, str> {
        let typed = block.source.slice(self.translated_range(block));
        match (self.unescape)(typed) {
            Cow::Borrowed(plain) => plain.into(),
            Cow::Owned(_) => {
                typed.split(ESCAPED).map(self.unescape).collect::<Vec<_>>().join(ESCAPED).into()
            }
        }
    }
}

/// What a player reads of a line's text or of its translation, if values and spans stay as they are typed.
pub fn flat(text: &str) -> Cow<'_, str> {
    if text.contains('\\') { text.replace(ESCAPED, OPENING).into() } else { text.into() }
}

/// The outermost of these fills that do what they say. One that is only text may have such fills inside it.
pub fn shown_fills<'a>(block: &LocatedBlock<'_>, fills: &'a [Fill]) -> Vec<&'a Fill> {
    let mut shown = Vec::new();
    for fill in fills {
        if is_shown(block, fill) {
            shown.push(fill);
            continue;
        }
        for part in fill.parts() {
            shown.append(&mut shown_fills(block, &part.fills));
        }
    }
    shown
}

/// Calls `visit` with each fill that does what it says, also inside the parts of spans, in order.
pub fn walk_shown<'a>(
    block: &LocatedBlock<'_>,
    fills: &'a [Fill],
    visit: &mut impl FnMut(&'a Fill),
) {
    for fill in fills {
        if is_shown(block, fill) {
            visit(fill);
        }
        for part in fill.parts() {
            walk_shown(block, &part.fills, visit);
        }
    }
}
