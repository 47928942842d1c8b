//! The cursor that both grammars use: it walks lines, builds the tree and recovers from errors.

mod faults;
mod tokens;

use crate::{
    ErrorKind, Parse, SyntaxError, SyntaxKind,
    builder::Builder,
    error::{Fault, Parsed},
    foreign_marks::{self, ConflictMarker},
    kind::Spacing,
    lines::{self, ByteFinder, Dialect, LineBounds, is_direction_mark, range},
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
    pub(crate) selected: Option<&'t str>,
    /// How deep the parser stands in the current expression.
    pub(crate) brackets: usize,
}

/// A place in a line that the parser can come back to.
#[derive(Clone, Copy)]
pub(crate) struct Checkpoint {
    elements: usize,
    pos: usize,
    end: usize,
    errors: usize,
}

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
            selected: None,
            brackets: 0,
        }
    }

    /// A parser that stands at the start of a part of a line, which is all of `text` and has no comment.
    pub(crate) fn of_fragment(text: &'t str) -> Self {
        let end = text.len();
        let line = LineBounds { start: 0, content: 0, content_end: end, end, next: end };
        Self { line, end, has_text: true, ..Self::new(text, Dialect::Body) }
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

    /// Reads the next `len` bytes, of which `read` gets all but the spaces at the ends. It sees nothing beyond them.
    pub(crate) fn between_spaces(
        &mut self,
        len: usize,
        read: impl FnOnce(&mut Self) -> Parsed,
    ) -> Parsed {
        let after = self.pos + len;
        let inside = self.rest()[..len].trim_start_matches(lines::is_gap);
        self.bump_alone(SyntaxKind::Space, len - inside.len());
        let outer = (self.end, self.line.content_end);
        self.end = self.pos + inside.trim_end_matches(lines::is_gap).len();
        self.line.content_end = self.end;
        let result = read(self).and_then(|()| self.expect_end());
        (self.end, self.line.content_end) = outer;
        result?;
        self.bump_alone(SyntaxKind::Space, after - self.pos);
        Ok(())
    }

    #[inline]
    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            elements: self.builder.len(),
            pos: self.pos,
            end: self.end,
            errors: self.errors.len(),
        }
    }

    /// Forgets all that has been read since `start`. The nodes that were opened since then must be closed.
    pub(crate) fn rewind(&mut self, start: Checkpoint) {
        self.builder.truncate(start.elements);
        self.errors.truncate(start.errors);
        self.pos = start.pos;
        self.end = start.end;
    }

    /// Makes a node of all that has been read since `start`.
    pub(crate) fn wrap(&mut self, start: Checkpoint, kind: SyntaxKind) {
        self.builder.wrap(start.elements, kind);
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
            // Only space stands before the comment, so the first of these signs is its marker.
            let comment = from + tail.find(['/', '#']).unwrap_or(tail.len());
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
