//! Cuts text into lines, and finds their indentation and comments.

use rowan::{TextRange, TextSize};

/// Where the parts of one line are. These are offsets into the text, in rising order.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LineBounds {
    pub(crate) start: usize,
    /// Where the line's text starts, after the indentation.
    pub(crate) content: usize,
    /// Where the line's text ends, before the trailing space.
    pub(crate) content_end: usize,
    /// Where the line ends, before its line ending.
    pub(crate) end: usize,
    pub(crate) next: usize,
}

impl LineBounds {
    /// The line of `text` that starts at `start`.
    #[inline]
    pub(crate) fn at(text: &str, start: usize) -> Option<Self> {
        let bytes = text.as_bytes();
        let mut line = Self { start, content: start, content_end: start, end: start, next: start };
        if *bytes.get(start)? != b'\n' {
            line.end +=
                memchr::memchr2(b'\n', b'\r', &bytes[start..]).unwrap_or(bytes.len() - start);
            line.content_end = match bytes[start..line.end] {
                [.., b'!'..=b'~'] => line.end,
                _ => start + trim_end(&text[start..line.end]).len(),
            };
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

/// Tells which lines have a rare byte, with one search for each time that it occurs and not one for each line.
pub(crate) struct ByteFinder {
    byte: u8,
    /// No such byte is between the last line asked about and here.
    next: usize,
}

impl ByteFinder {
    pub(crate) fn new(byte: u8) -> Self {
        Self { byte, next: 0 }
    }

    /// Whether the line has the byte. Lines must be asked about in order.
    #[inline]
    pub(crate) fn is_in(&mut self, text: &str, line: &LineBounds) -> bool {
        if self.next <= line.start {
            self.next = memchr::memchr(self.byte, &text.as_bytes()[line.start..])
                .map_or(usize::MAX, |at| line.start + at);
        }
        self.next < line.end
    }
}

pub(crate) fn lines(text: &str, start: usize) -> impl Iterator<Item = LineBounds> {
    std::iter::successors(LineBounds::at(text, start), |line| LineBounds::at(text, line.next))
}

/// What separates the parts of a construct. Word processors put in the no-break spaces.
pub fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\u{a0}' | '\u{202f}')
}

/// Byte-order marks and zero-width spaces, which pasting and joining files leave behind.
fn is_invisible(c: char) -> bool {
    matches!(c, '\u{feff}' | '\u{200b}')
}

/// What editors for right-to-left scripts put around a line. Prose keeps its own.
pub(crate) fn is_direction_mark(c: char) -> bool {
    matches!(c, '\u{200e}' | '\u{200f}' | '\u{61c}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

pub fn is_indent(c: char) -> bool {
    is_space(c) || is_invisible(c) || is_direction_mark(c)
}

/// What may follow a marker. Chinese and Japanese keyboards type the wide space, which is text
/// anywhere else.
pub fn is_marker_space(c: char) -> bool {
    is_space(c) || c == '\u{3000}'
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

/// Whether `text` starts with `word`, and then comes [the end of a word](ends_word).
#[inline]
pub(crate) fn starts_with_word(text: &str, word: &str) -> bool {
    text.strip_prefix(word).is_some_and(ends_word)
}

/// Whether `rest` is empty or starts with a [space](is_marker_space), direction marks aside.
#[inline]
pub(crate) fn ends_word(rest: &str) -> bool {
    match rest.as_bytes().first() {
        None | Some(b' ') => true,
        Some(_) => rest.chars().find(|&c| !is_direction_mark(c)).is_none_or(is_marker_space),
    }
}

/// What may stand between the parts of a construct, where no text for the player can begin.
pub(crate) fn is_gap(c: char) -> bool {
    is_marker_space(c) || is_direction_mark(c)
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
        let start = match self {
            Self::Body => slashes_outside_quotes(text),
            Self::Frontmatter => {
                hashes_outside_quotes(text).find(|&at| text[..at].ends_with(is_space))
            }
        };
        start.map_or(text, |at| trim_end(&text[..at]))
    }
}

/// A line of a body without its comment and its trailing space.
pub fn strip_comment(line: &str) -> &str {
    if line.starts_with("//") { "" } else { trim_end(Dialect::Body.strip_comment(line)) }
}

/// The first `//` after a space that is not between two straight or two curly double quotes.
fn slashes_outside_quotes(text: &str) -> Option<usize> {
    let mut candidates = memchr::memchr_iter(b'/', text.as_bytes())
        .filter(|&at| text[at..].starts_with("//") && text[..at].ends_with(is_space))
        .peekable();
    candidates.peek()?;
    let quotes = |marks: &[char]| -> Vec<usize> {
        text.match_indices(marks).map(|(at, _)| at).filter(|&at| !is_escaped(text, at)).collect()
    };
    let kinds = [quotes(&['"']), quotes(&['“', '”', '„', '‟'])];
    let is_between = |quotes: &[usize], at: usize| {
        let before = quotes.partition_point(|&quote| quote < at);
        before % 2 == 1 && before < quotes.len()
    };
    candidates.find(|&at| !kinds.iter().any(|quotes| is_between(quotes, at)))
}

fn hashes_outside_quotes(text: &str) -> impl Iterator<Item = usize> {
    let bytes = text.as_bytes();
    let last_quote = memchr::memrchr(b'"', bytes);
    let mut quoted = false;
    memchr::memchr2_iter(b'#', b'"', bytes).filter(move |&at| {
        if bytes[at] == b'"' && !is_escaped(text, at) {
            quoted = !quoted && Some(at) != last_quote;
        }
        bytes[at] == b'#' && !quoted
    })
}

fn is_escaped(text: &str, at: usize) -> bool {
    text.as_bytes()[..at].iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1
}

pub(crate) fn range(start: usize, end: usize) -> TextRange {
    // Callers refuse sources long before they reach 4 GiB.
    TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32))
}

pub(crate) fn is_fence(content: &str) -> bool {
    content.starts_with("---") && Dialect::Frontmatter.strip_comment(content) == "---"
}
