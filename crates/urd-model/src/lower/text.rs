//! Lines of text.

use urd_syntax::{SyntaxKind, TextRange, TextSize, ast};

use super::Lowering;
use crate::{
    blocks::{Role, TextLine, TextRole, UnmarkedSpeaker, Voice},
    slug::speaker_key,
};

impl Lowering<'_> {
    pub(super) fn text_line(&mut self, line: ast::Text<'_, '_>) -> TextLine {
        let words = line.words();
        let voice = match line.entity() {
            None => {
                if let Some(words) = words
                    .map(ast::Words::range)
                    .filter(|words| words.start() == line.range().start())
                {
                    self.note_unmarked_speaker(words);
                }
                Voice::Narrator
            }
            Some(speaker) if line.is_speech() => {
                Voice::Speech(self.refer_to(speaker, Role::Entity))
            }
            Some(actor) => Voice::Direction {
                actor: self.refer_to(actor, Role::Entity),
                spaced: words.is_some_and(|words| words.range().start() > actor.range().end()),
            },
        };
        let role =
            if line.kind() == SyntaxKind::Blocked { TextRole::Offer } else { TextRole::Line };
        let manner = line.manner().map(|manner| self.text(manner, TextRole::Detail));
        TextLine {
            voice,
            manner,
            words: words.map(|words| self.text(words, role)),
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
        let wide_colon = "：".as_bytes()[0];
        let mut candidates = memchr::memchr2_iter(b':', wide_colon, start.as_bytes());
        let colon = candidates.find(|&at| start[at..].starts_with([':', '：']));
        let Some(colon) = colon else { return };

        let name = start[..colon].split(['(', '（']).next().unwrap_or_default().trim_end();
        let is_name =
            name.split(' ').count() <= MAX_WORDS && !name.contains([',', '!', '?', '"', '{']);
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
}
