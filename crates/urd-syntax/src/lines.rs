//! Cuts text into lines, and finds their indentation and comments.

/// Offsets into the text, in this order.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Line {
    pub(crate) start: usize,
    /// After the indentation.
    pub(crate) content: usize,
    /// Before the trailing space.
    pub(crate) content_end: usize,
    /// Before the line ending.
    pub(crate) end: usize,
    pub(crate) next: usize,
}

impl Line {
    /// The line of `text` that starts at `start`.
    #[inline]
    pub(crate) fn at(text: &str, start: usize) -> Option<Self> {
        let bytes = text.as_bytes();
        let mut line = Self { start, content: start, content_end: start, end: start, next: start };
        if *bytes.get(start)? != b'\n' {
            line.end +=
                memchr::memchr2(b'\n', b'\r', &bytes[start..]).unwrap_or(bytes.len() - start);
            line.content_end = start + trim_end(&text[start..line.end]).len();
            line.content = start + spaces(&bytes[start..line.content_end]);
            if bytes.get(line.content).is_some_and(|byte| !byte.is_ascii()) {
                line.content =
                    line.content_end - line.content(text).trim_start_matches(is_indent).len();
            }
        }
        line.next =
            bytes.len().min(line.end + 1 + usize::from(bytes[line.end..].starts_with(b"\r\n")));
        Some(line)
    }

    pub(crate) fn content(self, text: &str) -> &str {
        &text[self.content..self.content_end]
    }
}

/// Tells which lines have a byte that most lack, without a search in each.
pub(crate) struct Lookout {
    byte: u8,
    /// No such byte is between the last line asked about and here.
    next: usize,
}

impl Lookout {
    pub(crate) fn new(byte: u8) -> Self {
        Self { byte, next: 0 }
    }

    /// Lines must be asked about in order.
    #[inline]
    pub(crate) fn is_in(&mut self, text: &str, line: &Line) -> bool {
        if self.next <= line.start {
            self.next = memchr::memchr(self.byte, &text.as_bytes()[line.start..])
                .map_or(usize::MAX, |at| line.start + at);
        }
        self.next < line.end
    }
}

pub(crate) fn lines(text: &str, start: usize) -> impl Iterator<Item = Line> {
    std::iter::successors(Line::at(text, start), |line| Line::at(text, line.next))
}

/// What separates the parts of a construct. Word processors put in the no-break spaces.
pub fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\u{a0}' | '\u{202f}')
}

/// Byte-order marks and zero-width spaces, which pasting and joining files leave behind.
fn is_invisible(c: char) -> bool {
    matches!(c, '\u{feff}' | '\u{200b}')
}

fn is_indent(c: char) -> bool {
    is_space(c) || is_invisible(c)
}

/// How many bytes at the start of `text` are [spaces](is_space).
#[inline]
pub(crate) fn spaces(text: &[u8]) -> usize {
    let mut rest = text;
    while let [b' ' | b'\t', after @ ..]
    | [0xc2, 0xa0, after @ ..]
    | [0xe2, 0x80, 0xaf, after @ ..] = rest
    {
        rest = after;
    }
    text.len() - rest.len()
}

pub(crate) fn trim_start(text: &str) -> &str {
    &text[spaces(text.as_bytes())..]
}

#[inline]
pub(crate) fn trim_end(text: &str) -> &str {
    const DOS_END_OF_FILE: char = '\u{1a}';
    if text.as_bytes().last().is_some_and(u8::is_ascii_graphic) {
        return text;
    }
    text.trim_end_matches(|c: char| c.is_whitespace() || is_invisible(c) || c == DOS_END_OF_FILE)
}

/// The width of indentation.
#[inline]
pub(crate) fn width(indent: &str) -> usize {
    if indent.bytes().all(|byte| byte == b' ') {
        return indent.len();
    }
    indent.chars().map(|c| if c == '\t' { 2 } else { usize::from(is_space(c)) }).sum()
}

/// Whether `text` starts with `word` and then a space or nothing.
#[inline]
pub(crate) fn starts_with_word(text: &str, word: &str) -> bool {
    text.as_bytes()
        .strip_prefix(word.as_bytes())
        .is_some_and(|rest| rest.is_empty() || spaces(rest) > 0)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    Frontmatter,
    Body,
}

impl Dialect {
    pub(crate) fn comment_marker(self) -> &'static str {
        match self {
            Self::Frontmatter => "#",
            Self::Body => "//",
        }
    }

    /// `text` without its comment and the space before that. `text` must not start with one.
    pub(crate) fn strip_comment(self, text: &str) -> &str {
        let after_space = |at: usize| text[..at].ends_with(is_space);
        let start = match self {
            Self::Body => memchr::memchr_iter(b'/', text.as_bytes())
                .find(|&at| text[at..].starts_with("//") && after_space(at)),
            Self::Frontmatter => hashes_outside_quotes(text).find(|&at| after_space(at)),
        };
        start.map_or(text, |at| trim_end(&text[..at]))
    }
}

fn hashes_outside_quotes(text: &str) -> impl Iterator<Item = usize> {
    let bytes = text.as_bytes();
    let last_quote = memchr::memrchr(b'"', bytes);
    let mut quoted = false;
    memchr::memchr2_iter(b'#', b'"', bytes).filter(move |&at| {
        let escaped =
            || bytes[..at].iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1;
        if bytes[at] == b'"' && !escaped() {
            quoted = !quoted && Some(at) != last_quote;
        }
        bytes[at] == b'#' && !quoted
    })
}
