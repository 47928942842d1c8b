//! Lines of text, and the values in them.

use urd_syntax::{TextRange, TextSize, Token, ast, fills};

use super::Lowering;
use crate::{
    blocks::{Access, Fill, Loc, Role, TextLine, UnmarkedSpeaker, Voice},
    slug::{normalize, speaker_key},
};

impl Lowering<'_> {
    pub(super) fn text_line(&mut self, line: ast::Text<'_, '_>) -> TextLine {
        let words = line.words().map(Token::range);
        let voice = match line.entity() {
            None => {
                if let Some(words) = words.filter(|words| words.start() == line.range().start()) {
                    self.note_unmarked_speaker(words);
                }
                Voice::Narrator
            }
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

    /// Notes the name in `Ann: Hello.` or `**Ann** (softly): Hello.`, if the prose starts so.
    #[inline]
    fn note_unmarked_speaker(&mut self, words: TextRange) {
        /// A name with its manner is no longer than this, in bytes.
        const MAX_LEN: usize = 80;
        const MAX_WORDS: usize = 5;
        let text = &self.source[words];
        let start = &text[..text.floor_char_boundary(MAX_LEN)];
        let colon = if start.is_ascii() { start.find(':') } else { start.find([':', '：']) };
        let Some(colon) = colon else { return };

        let name = start[..colon].split(['(', '（']).next().unwrap_or_default().trim_end();
        let is_name = name.split(' ').count() <= MAX_WORDS && !name.contains([',', '!', '?', '"']);
        let key = speaker_key(name);
        let after_colon = text[colon..].trim_start_matches([':', '：']);
        // A colon that ends the line brings in what follows, as in a list.
        if !is_name || key.is_empty() || after_colon.trim_matches('*').is_empty() {
            return;
        }
        let has_colon =
            name.starts_with("**") && name.len() == colon && after_colon.starts_with("**");
        let len = if has_colon { text.len() - after_colon.len() + 2 } else { name.len() };
        let loc = self.loc(TextRange::at(words.start(), TextSize::new(len as u32)));
        self.block.unmarked_speakers.push(UnmarkedSpeaker { key, loc, has_colon });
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
