//! Lines of text, and the values in them.

use urd_syntax::{TextRange, TextSize, Token, ast, fills};

use super::Lowering;
use crate::{
    blocks::{Access, Fill, Loc, Role, TextLine, Voice},
    slug::normalize,
};

impl Lowering<'_> {
    pub(super) fn text_line(&mut self, line: ast::Text<'_, '_>) -> TextLine {
        let words = line.words().map(Token::range);
        let voice = match line.entity() {
            None => Voice::Narrator,
            Some(speaker) if line.is_speech() => {
                Voice::Speech(self.refer_to(speaker, Role::Entity))
            }
            Some(actor) => Voice::Direction {
                actor: self.refer_to(actor, Role::Entity),
                spaced: words.is_some_and(|words| words.start() > actor.range().end()),
            },
        };
        let manner = line.manner().map(|manner| self.text(manner.range()));
        TextLine {
            voice,
            manner,
            words: words.map(|words| self.text(words)),
            loc: self.loc(line.range()),
        }
    }

    /// The place of something that a player reads. Its values are added to the block.
    #[inline]
    pub(super) fn text(&mut self, range: TextRange) -> Loc {
        let text = self.loc(range);
        if self.has_fills {
            self.fills(text, range);
        }
        text
    }

    fn fills(&mut self, text: Loc, whole: TextRange) {
        let source = self.source;
        let place = |part: std::ops::Range<usize>| {
            TextRange::new(TextSize::new(part.start as u32), TextSize::new(part.end as u32))
                + whole.start()
        };
        for span in fills(&source[whole]) {
            let at = place(span.subject);
            let name = normalize(&source[at][1..]);
            let role = match name.as_str() {
                "player" => Role::Player,
                "target" if self.target.is_some() => Role::Target(self.target),
                _ => Role::Entity,
            };
            let subject = self.refer(name, at, role);
            let access = span.property.map(place).map(|at| Access {
                subject,
                property: self.property_at(subject, normalize(&source[at]), at),
            });
            let loc = self.loc(place(span.whole));
            self.block.fills.push(Fill { text, subject, access, loc });
        }
    }
}
