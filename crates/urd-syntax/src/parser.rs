//! The cursor that both grammars use: it walks lines, builds the tree and recovers from errors.

use rowan::TextRange;

use crate::{
    ErrorKind, NameKind, Parse, SyntaxError, SyntaxKind,
    builder::Builder,
    error::{Fault, Parsed},
    foreign_marks::{self, ConflictMarker},
    kind::Spacing,
    lines::{
        self, ByteFinder, Dialect, LineBounds, is_direction_mark, is_marker_space, is_space, range,
    },
    names,
    text_parts::{FillSpan, TextPart, has_values, text_parts},
};

pub(crate) struct Parser<'t> {
    text: &'t str,
    dialect: Dialect,
    builder: Builder,
    errors: Vec<SyntaxError>,
    line: LineBounds,
    pos: usize,
    /// Where the line's comment or trailing space starts.
    end: usize,
    /// Blank and comment lines, held back until the next line shows which nodes close before them.
    skipped: Vec<LineBounds>,
    tabs: ByteFinder,
    comments: ByteFinder,
    colour_codes: ByteFinder,
    braces: ByteFinder,
    in_conflict: bool,
    /// The current line is of a kind that holds text for the player.
    has_text: bool,
    /// The variable of the last `selects` in the current rule.
    pub(crate) variable: Option<&'t str>,
}

/// Lines and nodes.
impl<'t> Parser<'t> {
    pub(crate) fn new(text: &'t str, dialect: Dialect) -> Self {
        let builder = Builder::new();
        let errors = Vec::new();
        let skipped = Vec::new();
        let tabs = ByteFinder::new(b'\t');
        let comments = ByteFinder::new(dialect.comment_marker().as_bytes()[0]);
        Self {
            text,
            dialect,
            builder,
            errors,
            line: LineBounds::default(),
            pos: 0,
            end: 0,
            skipped,
            tabs,
            comments,
            colour_codes: ByteFinder::new(foreign_marks::ESCAPE),
            braces: ByteFinder::new(b'{'),
            in_conflict: false,
            has_text: false,
            variable: None,
        }
    }

    /// Moves to the next line that is neither blank nor a comment, and returns its indentation.
    pub(crate) fn next_line(&mut self) -> Option<usize> {
        while let Some(line) = LineBounds::at(self.text, self.line.next) {
            self.line = line;
            if line.content == line.content_end || self.skips_conflict_marker() {
                self.skipped.push(line);
                continue;
            }
            if self.tabs.is_in(self.text, &line) {
                self.report_tabs();
            }
            self.pos = line.content;
            self.end = line.content_end;
            if self.comments.is_in(self.text, &line) {
                if self.rest().starts_with(self.dialect.comment_marker()) {
                    self.skipped.push(line);
                    continue;
                }
                self.end = self.pos + self.dialect.strip_comment(self.rest()).len();
            }
            return Some(lines::width(&self.text[line.start..line.content]));
        }
        None
    }

    /// Whether the current line marks a merge conflict. Such a line is skipped, so that those around it keep
    /// their meaning.
    #[inline]
    fn skips_conflict_marker(&mut self) -> bool {
        let LineBounds { content, content_end, end, .. } = self.line;
        match ConflictMarker::of(&self.text[content..end]) {
            None => false,
            Some(ConflictMarker::Divider) => self.in_conflict,
            Some(marker) => {
                self.in_conflict = marker == ConflictMarker::Start;
                self.report(foreign_marks::conflict(range(content, content_end)));
                true
            }
        }
    }

    /// Whether the current line comes directly after the one before, with none skipped.
    pub(crate) fn follows_directly(&self) -> bool {
        self.skipped.is_empty()
    }

    /// The direction marks that touch the start of the current line's text.
    #[inline]
    fn direction_marks(&self) -> usize {
        let indent = &self.text[self.line.start..self.line.content];
        if indent.as_bytes().last().is_none_or(u8::is_ascii) {
            return 0;
        }
        indent.len() - indent.trim_end_matches(is_direction_mark).len()
    }

    /// Makes the direction marks before the current line a part of its text.
    pub(crate) fn keep_direction_marks(&mut self) {
        self.line.content -= self.direction_marks();
        self.pos = self.line.content;
    }

    /// Leaves the direction marks at the end of the current line out of its construct. Editors for
    /// right-to-left scripts put them there unseen.
    ///
    /// A text for the player keeps its marks, unless they close marks that open before the construct.
    #[inline]
    pub(crate) fn drop_direction_marks(&mut self, kind: SyntaxKind) {
        if self.rest().as_bytes().last().is_none_or(u8::is_ascii) {
            return;
        }
        let unmarked = self.rest().trim_end_matches(lines::is_indent);
        let may_end_in_text = match kind {
            SyntaxKind::Choice => !unmarked.contains("-> ") && !unmarked.ends_with('}'),
            // A bare value in a right-to-left script is a text too.
            SyntaxKind::Condition | SyntaxKind::Effect => {
                !unmarked.ends_with(|c: char| c.is_ascii())
            }
            _ => kind.has_text() && !unmarked.ends_with("(auto)"),
        };
        if !may_end_in_text || self.direction_marks() > 0 {
            self.end = self.pos + unmarked.len();
        }
    }

    /// Opens a node and reads the current line into it. The caller closes it, after its children.
    pub(crate) fn open_line(&mut self, kind: SyntaxKind, read: impl FnOnce(&mut Self) -> Parsed) {
        self.has_text = kind.has_text();
        self.flush_skipped();
        self.open(kind);
        self.token(SyntaxKind::Space, self.line.start, self.line.content);
        let mut error = read(self).and_then(|()| self.expect_end()).err();
        if error.is_some() {
            self.builder.token(SyntaxKind::Error, Spacing::Bare, self.rest());
        }
        if self.colour_codes.is_in(self.text, &self.line) {
            error = self.blame_colour_code(error);
        }
        self.errors.extend(error.map(|error| *error));
        self.finish_line(self.line, self.end);
    }

    /// Replaces the line's error by one for its colour code. The writer cannot see that, so any other message
    /// would only puzzle them.
    #[cold]
    fn blame_colour_code(&self, error: Option<Fault>) -> Option<Fault> {
        let line = range(self.line.content, self.end);
        if !self.text[line].contains(char::from(foreign_marks::ESCAPE)) {
            return error;
        }
        let kind = error.map_or(ErrorKind::Lookalike, |error| error.kind);
        Some(foreign_marks::colour_code(kind, &self.text[line], line))
    }

    /// Reads a node inside a line.
    pub(crate) fn node(
        &mut self,
        kind: SyntaxKind,
        read: impl FnOnce(&mut Self) -> Parsed,
    ) -> Parsed {
        self.open(kind);
        let result = read(self);
        self.close();
        result
    }

    /// Reads the next `len` bytes as if the line ended after them, and then the space that follows.
    #[inline]
    pub(crate) fn up_to(&mut self, len: usize, read: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        let end = self.end;
        if self.pos + len == end {
            return read(self);
        }
        self.end = self.pos + len;
        let result = read(self).and_then(|()| self.expect_end());
        self.end = end;
        result?;
        self.skip_gap_ahead();
        Ok(())
    }

    /// Reads the gap ahead, with the wide spaces that a token leaves because they may start a text.
    pub(crate) fn skip_gap_ahead(&mut self) {
        let next = self.end - self.rest().trim_start_matches(lines::is_gap).len();
        self.token(SyntaxKind::Space, self.pos, next);
        self.pos = next;
    }

    pub(crate) fn open(&mut self, kind: SyntaxKind) {
        self.builder.open(kind);
    }

    pub(crate) fn close(&mut self) {
        self.builder.close();
    }

    pub(crate) fn finish(mut self) -> Parse {
        self.flush_skipped();
        Parse { green: self.builder.finish(), errors: self.errors }
    }

    #[inline]
    pub(crate) fn flush_skipped(&mut self) {
        for index in 0..self.skipped.len() {
            self.finish_line(self.skipped[index], self.skipped[index].start);
        }
        self.skipped.clear();
    }

    /// Adds what follows `from` on a line: space, a comment, more space, the ending.
    #[inline]
    fn finish_line(&mut self, line: LineBounds, from: usize) {
        match self.text.as_bytes()[from..line.next] {
            [b'\n'] => self.builder.line_feed(),
            _ => self.finish_any_line(line, from),
        }
    }

    fn finish_any_line(&mut self, line: LineBounds, from: usize) {
        if from < line.end {
            let tail = &self.text[from..line.content_end];
            let comment = from + tail.find(self.dialect.comment_marker()).unwrap_or(tail.len());
            self.token(SyntaxKind::Space, from, comment);
            self.token(SyntaxKind::Comment, comment, line.content_end);
            self.token(SyntaxKind::Space, line.content_end, line.end);
        }
        self.token(SyntaxKind::Newline, line.end, line.next);
    }

    #[inline]
    fn token(&mut self, kind: SyntaxKind, start: usize, end: usize) {
        if start < end {
            self.builder.token(kind, Spacing::Bare, &self.text[start..end]);
        }
    }

    /// Only a tab in the indentation is an error. Anywhere else it is a space, or a part of a text.
    fn report_tabs(&mut self) {
        let LineBounds { start, content, .. } = self.line;
        let indentation = self.indentation();
        let Some(first) = indentation.find('\t').map(|at| start + at) else { return };
        let message = "This line is indented with a tab. Urd uses spaces.";
        let error = SyntaxError::new(ErrorKind::Tab, range(first, first + 1), message)
            .help("Replace each tab with two spaces.")
            .repair(
                "Replace tabs with spaces",
                range(start, content),
                indentation.replace('\t', "  "),
            );
        self.report(error);
    }
}

/// Tokens. Each method that reads one also reads the space after it.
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

    /// Reads `len` bytes that the player will see. They are one token of this kind, unless they have values.
    #[inline]
    pub(crate) fn bump_text(&mut self, kind: SyntaxKind, len: usize) {
        if self.braces.is_in(self.text, &self.line) && has_values(&self.rest()[..len]) {
            return self.template(kind, len);
        }
        self.bump(kind, len);
    }

    #[cold]
    fn template(&mut self, kind: SyntaxKind, len: usize) {
        let start = self.pos;
        self.open(SyntaxKind::Template);
        for part in text_parts(&self.rest()[..len]) {
            match part {
                TextPart::Words(words) => self.token(kind, start + words.start, start + words.end),
                TextPart::Fill(fill) => self.fill(start, fill),
            }
        }
        self.close();
        self.pos = start + len;
        // An empty token adds nothing but the space after it.
        self.bump_any(kind, self.pos);
    }

    /// The ranges of `fill` count from `start`.
    fn fill(&mut self, start: usize, FillSpan { whole, subject, property }: FillSpan) {
        self.open(SyntaxKind::Fill);
        self.token(SyntaxKind::Punctuation, start + whole.start, start + subject.start);
        self.token(SyntaxKind::Entity, start + subject.start, start + subject.end);
        if let Some(property) = property {
            self.token(SyntaxKind::Punctuation, start + subject.end, start + property.start);
            self.token(SyntaxKind::PropertyName, start + property.start, start + property.end);
        }
        self.token(SyntaxKind::Punctuation, start + whole.end - 1, start + whole.end);
        self.close();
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

/// Errors.
impl<'t> Parser<'t> {
    #[expect(clippy::boxed_local, reason = "faults are boxed so that every `Parsed` stays small")]
    pub(crate) fn report(&mut self, error: Fault) {
        self.errors.push(*error);
    }

    pub(crate) fn indentation(&self) -> &'t str {
        &self.text[self.line.start..self.line.content]
    }

    /// The text of the current line, read or not, and its range.
    pub(crate) fn whole_line(&self) -> (&'t str, TextRange) {
        let range = range(self.line.content, self.end);
        (&self.text[range], range)
    }

    /// The range of the next `len` bytes.
    pub(crate) fn ahead(&self, len: usize) -> TextRange {
        range(self.pos, self.pos + len)
    }

    /// An error at the next `len` bytes, or at the last word if the line has ended too early.
    pub(crate) fn fault(&self, len: usize, message: impl Into<String>) -> Fault {
        let kind = match self.dialect {
            Dialect::Frontmatter => ErrorKind::FrontmatterLine,
            Dialect::Body => ErrorKind::BodyLine,
        };
        let before = self.text[self.line.content..self.pos].trim_end_matches(is_space);
        let last_word = before.rsplit(is_space).next().unwrap_or(before);
        let end = self.line.content + before.len();
        let range = if len == 0 { range(end - last_word.len(), end) } else { self.ahead(len) };
        SyntaxError::new(kind, range, message)
    }

    /// An error at all that is left of the line.
    pub(crate) fn fault_rest(&self, message: impl Into<String>) -> Fault {
        self.fault(self.rest().len(), message)
    }

    pub(crate) fn expected(&self, what: &str) -> Fault {
        match self.next_chunk() {
            "" => self.fault(0, format!("The line ends too early: {what} must follow.")),
            found => self.fault(found.len(), format!("Expected {what}, but found '{found}'.")),
        }
    }

    fn unclosed(&self, close: &str) -> Fault {
        match self.rest() {
            "" => self.expected(&format!("'{close}'")).help("Close the bracket on the same line."),
            _ => self.expected(&format!("',' or '{close}'")),
        }
    }

    pub(crate) fn expect_end(&self) -> Parsed {
        if self.pos == self.end {
            return Ok(());
        }
        Err(self.fault_rest(format!("The line should end before '{}'.", self.next_chunk())))
    }

    /// The next word, or else the text up to the next space, cut to a length that suits a message.
    fn next_chunk(&self) -> &'t str {
        let rest = self.rest();
        let sigil = usize::from(rest.starts_with('@'));
        let chunk = match names::word(&rest[sigil..]) {
            "" => rest.split(is_space).next().unwrap_or(rest),
            word => &rest[..sigil + word.len()],
        };
        &chunk[..chunk.floor_char_boundary(60)]
    }
}
