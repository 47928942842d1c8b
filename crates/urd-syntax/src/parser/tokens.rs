//! Reads tokens. Unless it says otherwise, each method that reads one also reads the space after it.

use super::Parser;
use crate::{
    NameKind, SyntaxKind,
    error::Parsed,
    kind::Spacing,
    lines::{self, Dialect, is_direction_mark, is_marker_space, is_space},
    names,
};

impl<'t> Parser<'t> {
    /// What is left of the line, before any comment.
    #[inline]
    pub(crate) fn rest(&self) -> &'t str {
        &self.text[self.pos..self.end]
    }

    /// What is left of the line, with what looks like a comment but may be inside quotes.
    pub(crate) fn raw_rest(&self) -> &'t str {
        &self.text[self.pos..self.line.content_end]
    }

    pub(crate) fn word(&self) -> &'t str {
        names::word(self.rest())
    }

    /// Reads the next `len` bytes as a token. The usual cases, with one space after it or none, are handled
    /// here.
    pub(crate) fn bump(&mut self, kind: SyntaxKind, len: usize) {
        let start = self.pos;
        let end = self.pos + len;
        let (spacing, next) = match self.text.as_bytes().get(end..self.end) {
            _ if len == 0 => return self.bump_any(kind, end),
            Some([] | [b'!'..=b'~', ..]) => (Spacing::Bare, end),
            Some([b' ', b'!'..=b'~', ..]) => (Spacing::Spaced, end + 1),
            _ => return self.bump_any(kind, end),
        };
        self.pos = next;
        self.builder.token(kind, spacing, &self.text[start..next]);
    }

    /// Reads the next `len` bytes as a token, and leaves any space after it. If `len` is 0, it does nothing.
    pub(crate) fn bump_alone(&mut self, kind: SyntaxKind, len: usize) {
        self.token(kind, self.pos, self.pos + len);
        self.pos += len;
    }

    /// How far the parser stands from the start of its text.
    pub(crate) fn offset(&self) -> usize {
        self.pos
    }

    pub(crate) fn follows_gap(&self) -> bool {
        self.text[..self.pos].ends_with(lines::is_gap)
    }

    #[inline]
    pub(crate) fn line_has_brace(&mut self) -> bool {
        self.braces.is_in(self.text, &self.line)
    }

    /// Reads a token that ends at `end` and may be empty, whatever comes after it.
    #[inline(never)]
    fn bump_any(&mut self, kind: SyntaxKind, end: usize) {
        if end > self.end {
            self.reach_past(end);
        }
        let after = &self.text[end..self.end];
        let next = self.end - self.skip_gap(kind, after).len();
        self.token(kind, self.pos, end);
        self.token(SyntaxKind::Space, end, next);
        self.pos = next;
    }

    /// What is left of `after` once the gap that follows a token of this kind is read. Direction marks
    /// are a part of that gap, unless they may be the start of a text.
    fn skip_gap(&self, kind: SyntaxKind, after: &'t str) -> &'t str {
        use SyntaxKind::{Arrow, Assign, Equal, Escape, NotEqual};
        let unmarked = after.trim_start_matches(is_direction_mark);
        match kind {
            _ if self.dialect == Dialect::Frontmatter
                && !kind.is_marker()
                && !kind.is_keyword() =>
            {
                lines::trim_start(after)
            }
            Assign | Equal | NotEqual => lines::trim_start(after),
            Escape => after.trim_start_matches(is_marker_space),
            _ if kind == Arrow || kind.is_keyword() => after.trim_start_matches(lines::is_gap),
            _ if kind.is_marker() && self.has_text => unmarked.trim_start_matches(is_marker_space),
            _ if kind.is_marker() => after.trim_start_matches(lines::is_gap),
            _ if self.has_text => lines::trim_start(after),
            _ => after.trim_start_matches(|c| is_space(c) || is_direction_mark(c)),
        }
    }

    /// Extends the line for a quoted value that holds what looked like a comment.
    #[cold]
    fn reach_past(&mut self, end: usize) {
        self.end = end + self.dialect.strip_comment(&self.text[end..self.line.content_end]).len();
    }

    pub(crate) fn bump_rest(&mut self, kind: SyntaxKind) {
        self.bump(kind, self.end - self.pos);
    }

    #[inline]
    pub(crate) fn eat(&mut self, kind: SyntaxKind, text: &str) -> bool {
        let found = self.text.as_bytes()[self.pos..self.end].starts_with(text.as_bytes());
        if found {
            self.bump(kind, text.len());
        }
        found
    }

    #[inline]
    pub(crate) fn eat_punctuation(&mut self, text: &str) -> bool {
        self.eat(SyntaxKind::Punctuation, text)
    }

    /// Reads `word`, if a space or the end of the line follows it.
    #[inline(always)]
    pub(crate) fn eat_word(&mut self, kind: SyntaxKind, word: &str) -> bool {
        lines::starts_with_word(self.rest(), word) && self.eat(kind, word)
    }

    pub(crate) fn expect_punctuation(&mut self, text: &str, help: &str) -> Parsed {
        if self.eat_punctuation(text) {
            return Ok(());
        }
        Err(self.expected(&format!("'{text}'")).help(help))
    }

    /// Reads a name of this kind, and returns it.
    pub(crate) fn name(&mut self, kind: NameKind) -> Parsed<&'t str> {
        let word = self.word();
        self.name_of_len(kind, word.len()).map(|()| word)
    }

    pub(crate) fn name_of_len(&mut self, kind: NameKind, len: usize) -> Parsed {
        let name = &self.rest()[..len];
        if !kind.allows(name) {
            let name = if name.is_empty() { self.next_chunk() } else { name };
            return Err(self.fault(name.len(), kind.complaint(name)));
        }
        let token = match kind {
            NameKind::Type => SyntaxKind::TypeName,
            NameKind::Property => SyntaxKind::PropertyName,
            NameKind::Cue => SyntaxKind::CueName,
            _ => SyntaxKind::Name,
        };
        self.bump(token, len);
        Ok(())
    }

    pub(crate) fn entity(&mut self) -> Parsed {
        let Some(rest) = self.rest().strip_prefix('@') else {
            return Err(self
                .expected("an entity")
                .help("An entity is written with '@', as in '@lamp'."));
        };
        let plain = names::plain_word(rest);
        let name = plain.unwrap_or_else(|| names::word(rest));
        // Only the first letter of a plain word can be wrong.
        let is_valid =
            plain.map_or_else(|| NameKind::Entity.allows(name), names::starts_like_entity);
        if !is_valid {
            return Err(self.fault(1 + name.len(), NameKind::Entity.complaint(name)));
        }
        self.bump(SyntaxKind::Entity, 1 + name.len());
        Ok(())
    }

    /// `@name` as a place, where it may also be the ID of a location, such as `@pier-2`.
    pub(crate) fn entity_or_location(&mut self) -> Parsed {
        let name = &self.rest()[1..];
        let id = name.split(|c| !names::is_word_char(c) && c != '-').next().unwrap_or(name);
        if id.is_empty() || id.starts_with(char::is_uppercase) {
            return self.entity();
        }
        self.bump(SyntaxKind::Entity, 1 + id.len());
        Ok(())
    }

    /// Reads `item, item, …` and `close`. The opening bracket is already read.
    pub(crate) fn list(
        &mut self,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Parsed,
    ) -> Parsed {
        while !self.eat_punctuation(close) {
            if self.rest().is_empty() {
                return Err(self.unclosed(close));
            }
            item(self)?;
            if !self.eat_punctuation(",") && !self.rest().starts_with(close) {
                return Err(self.unclosed(close));
            }
        }
        Ok(())
    }
}
