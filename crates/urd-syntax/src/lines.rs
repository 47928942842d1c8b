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
    pub(crate) has_tab: bool,
}

impl Line {
    /// The line of `text` that starts at `start`.
    pub(crate) fn at(text: &str, start: usize) -> Option<Self> {
        let bytes = text.as_bytes();
        let rest = bytes.get(start..).filter(|rest| !rest.is_empty())?;
        let stop = memchr::memchr3(b'\n', b'\r', b'\t', rest).unwrap_or(rest.len());
        let has_tab = rest.get(stop) == Some(&b'\t');
        let len = match has_tab {
            true => memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()),
            false => stop,
        };
        let end = start + len;
        let ending =
            if bytes[end..].starts_with(b"\r\n") { 2 } else { usize::from(len < rest.len()) };
        let filled = trim_end(&text[start..end]);
        let content_end = start + filled.len();
        let content = content_end - filled.trim_start_matches(is_indent).len();
        Some(Self { start, content, content_end, end, next: end + ending, has_tab })
    }

    pub(crate) fn content(self, text: &str) -> &str {
        &text[self.content..self.content_end]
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

pub(crate) fn trim_start(text: &str) -> &str {
    text.trim_start_matches(is_space)
}

pub(crate) fn trim_end(text: &str) -> &str {
    const DOS_END_OF_FILE: char = '\u{1a}';
    text.trim_end_matches(|c: char| c.is_whitespace() || is_invisible(c) || c == DOS_END_OF_FILE)
}

/// The width of indentation.
pub(crate) fn width(indent: &str) -> usize {
    indent.chars().map(|c| if c == '\t' { 2 } else { usize::from(is_space(c)) }).sum()
}

/// Whether `text` starts with `word` and then a space or nothing.
pub(crate) fn starts_with_word(text: &str, word: &str) -> bool {
    text.strip_prefix(word).is_some_and(|rest| rest.is_empty() || rest.starts_with(is_space))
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
