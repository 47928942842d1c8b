//! Finds what a translator has meant as a value, but has typed so that the player would see it as it stands.

use urd_model::FillValue;

use super::Side;

const OPENING_BRACES: [char; 3] = ['{', '｛', '﹛'];
const CLOSING_BRACES: [char; 3] = ['}', '｝', '﹜'];

/// Whether a text may have more than words, or something that is meant to be more.
pub(crate) fn may_have_fills(text: &str) -> bool {
    text.contains(OPENING_BRACES) || text.contains("<>")
}

pub(super) fn lookalike_in_name<'t>(name: &str, translation: &'t str) -> Option<&'t str> {
    Lookalikes { source_words: vec![name], names: Vec::new(), has_spans: false }.among(translation)
}

/// What is known of a source line.
pub(super) struct Lookalikes<'a> {
    /// What the source has as plain text is plain text in the translation too.
    source_words: Vec<&'a str>,
    /// Its `{@…}` values, without their braces and `@`.
    names: Vec<&'a str>,
    /// It has other values or spans. Any braces of the translation's own are then taken for a slip in one of them.
    has_spans: bool,
}

impl<'a> Lookalikes<'a> {
    pub(super) fn new(source: &Side<'a>) -> Self {
        let mut names = Vec::new();
        let mut has_spans = false;
        for fill in &source.shown {
            match fill.value {
                FillValue::Name(_) | FillValue::Property(_) => {
                    names.push(source.block.source.quote(fill.loc).trim_matches(['{', '@', '}']));
                }
                FillValue::Escape | FillValue::Join { .. } => {}
                _ => has_spans = true,
            }
        }
        // `ada.coins` is looked for before `ada`, so that a message quotes all of it.
        names.sort_by_key(|name| std::cmp::Reverse(name.len()));
        let mut source_words = source.words();
        if source.text().contains("{{") {
            source_words.push("{{");
        }
        Self { source_words, names, has_spans }
    }

    pub(super) fn find<'t>(&self, translation: &Side<'t>) -> Option<&'t str> {
        let text = translation.text();
        for fill in translation.shown.iter().filter(|_| !self.is_plain_in_source("{{")) {
            let range = std::ops::Range::<usize>::from(translation.block.range(fill.loc));
            if text[..range.start].ends_with('{') && text[range.end..].starts_with('}') {
                return Some(&text[range.start - 1..range.end + 1]);
            }
        }
        translation.words().into_iter().find_map(|words| self.among(words))
    }

    fn is_plain_in_source(&self, text: &str) -> bool {
        self.source_words.iter().any(|words| words.contains(text))
    }

    /// What looks like a value among `words`, which hold no real one.
    fn among<'t>(&self, words: &'t str) -> Option<&'t str> {
        for (start, _) in words.match_indices(OPENING_BRACES) {
            let group = braced_group(&words[start..]);
            let is_escaped = words[..start].ends_with('\\');
            if !is_escaped
                && (self.has_spans || self.holds_name(group))
                && !self.is_plain_in_source(group)
            {
                return Some(group);
            }
        }
        // The braces may be missing, or be other brackets.
        for name in &self.names {
            let spelling = if name.contains('.') { (*name).to_owned() } else { format!("@{name}") };
            let Some(start) = words.find(&spelling) else { continue };
            let is_escaped = words[..start].ends_with("\\{") || words[..start].ends_with("\\{@");
            if !is_escaped && !self.is_plain_in_source(&spelling) {
                let start_with_mark = words[..start].trim_end_matches('@').len();
                return Some(&words[start_with_mark..start + spelling.len()]);
            }
        }
        None
    }

    /// Whether a group in braces starts with `@`, or holds `a.b` or one of the names. Other groups, such as `{b}`,
    /// may be markup for the game's code.
    fn holds_name(&self, group: &str) -> bool {
        let inside =
            group.trim_start_matches(OPENING_BRACES).trim_end_matches(CLOSING_BRACES).trim();
        let is_word = |text: &str| {
            text.starts_with(char::is_alphabetic)
                && text.chars().all(|c| c.is_alphanumeric() || c == '_')
        };
        let is_path = inside
            .split_once('.')
            .is_some_and(|(subject, property)| is_word(subject.trim()) && is_word(property.trim()));
        let lower_case = inside.to_lowercase();
        inside.starts_with(['@', '＠'])
            || is_path
            || self.names.iter().any(|name| name.to_lowercase() == lower_case)
    }
}

/// `text` starts with a brace. This is its start up to the closing brace, or else its first word.
fn braced_group(text: &str) -> &str {
    const MAX_LEN: usize = 200;
    let near = &text[..text.floor_char_boundary(MAX_LEN)];
    match near.match_indices(CLOSING_BRACES).next() {
        Some((at, brace)) => &near[..at + brace.len()],
        None => near.split_whitespace().next().unwrap_or(near),
    }
}
