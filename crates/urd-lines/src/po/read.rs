//! Reads the entries of a PO file, one at a time.

use std::{borrow::Cow, iter::Peekable};

use urd_db::Charset;

use super::{Entry, Plural, ReadEntry, strings::Joined};
use crate::text_file::{Fault, FileLine, FileLines};

/// The kind of a line of a PO file, which its first characters say.
#[derive(Clone, Copy)]
enum Form<'t> {
    Comment(&'t str),
    Note(&'t str),
    Place(&'t str),
    Flags(&'t str),
    /// A keyword with strings, or strings alone.
    Code {
        text: &'t str,
        marks: Marks,
    },
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Marks {
    /// The line starts with `#~`.
    is_obsolete: bool,
    /// The line starts with `#|` or `#~|`.
    is_previous: bool,
}

impl<'t> Form<'t> {
    #[inline]
    fn of(mut text: &'t str) -> Self {
        let mut marks = Marks::default();
        while let [b'#', b'~', ..] = text.as_bytes() {
            text = text[2..].trim_start();
            marks.is_obsolete = true;
        }
        let previous = |text: &'t str| Self::Code {
            text: text.trim_start(),
            marks: Marks { is_previous: true, ..marks },
        };
        match text.as_bytes() {
            [b'|', ..] if marks.is_obsolete => previous(&text[1..]),
            [b'#', b'|', ..] => previous(&text[2..]),
            [b'#', b'.', ..] => Self::Note(text[2..].trim_ascii_start()),
            [b'#', b':', ..] => Self::Place(text[2..].trim_ascii_start()),
            [b'#', b',', ..] => Self::Flags(&text[2..]),
            [b'#', ..] => Self::Comment(text),
            _ => Self::Code { text, marks },
        }
    }
}

/// An iterator over the entries of a PO file. It ends after the first fault.
pub struct Reader<'t> {
    lines: Peekable<FileLines<'t>>,
    /// The charset of numeric escapes, if that is not UTF-8.
    charset: Option<Charset>,
    /// The end of the last line that has been read.
    end: usize,
    /// The end of the last whole entry.
    entries_end: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Keyword {
    /// `msgctxt`
    Context,
    /// `msgid`
    Source,
    /// `msgid_plural`
    PluralSource,
    /// `msgstr`
    Translation,
    /// `msgstr[0]` and the like
    PluralTranslation,
}

impl Keyword {
    /// The keyword that `text` starts with, and its length in bytes.
    fn starting(text: &str) -> Option<(Self, usize)> {
        let len =
            text.bytes().take_while(|&byte| byte.is_ascii_lowercase() || byte == b'_').count();
        let (word, rest) = text.split_at(len);
        match word {
            "msgctxt" => Some((Self::Context, len)),
            "msgid" => Some((Self::Source, len)),
            "msgid_plural" => Some((Self::PluralSource, len)),
            "msgstr" if rest.starts_with('[') => {
                Some((Self::PluralTranslation, len + rest.find(']')? + 1))
            }
            "msgstr" => Some((Self::Translation, len)),
            _ => None,
        }
    }
}

/// A keyword with all of its strings.
struct Field<'t> {
    keyword: Keyword,
    value: Cow<'t, str>,
}

impl<'t> Reader<'t> {
    pub fn new(text: &'t str) -> Self {
        Self { lines: FileLines::new(text).peekable(), charset: None, end: 0, entries_end: 0 }
    }

    /// Once all is read, only comments stand after this offset.
    pub fn entries_end(&self) -> usize {
        self.entries_end
    }

    fn entry(&mut self) -> Result<Option<ReadEntry<'t>>, Fault> {
        let Some(start) = self.lines.peek().map(|line| line.start) else { return Ok(None) };
        let mut entry = Entry::default();
        // The line of the last keyword, once the entry has one.
        let mut opened: Option<FileLine<'t>> = None;
        let mut has_source = false;
        while let Some(line) = self.lines.next() {
            let (text, marks) = match Form::of(line.text) {
                Form::Code { text: "", .. } => continue,
                Form::Code { text, marks } => (text, marks),
                comment => {
                    add_comment(&mut entry, comment);
                    continue;
                }
            };
            let Field { keyword, value } = self.field(line, text, marks, &mut entry)?;
            if marks.is_previous {
                match keyword {
                    Keyword::Context => entry.previous_context = Some(value),
                    Keyword::Source => entry.previous_source = Some(value),
                    Keyword::PluralSource => entry.previous_plural = Some(value),
                    _ => return Err(line.fault("Only 'msgctxt' and 'msgid' may follow '#|'.")),
                }
                continue;
            }
            if opened.is_some() && entry.is_obsolete != marks.is_obsolete {
                return Err(line.fault("Only some lines of this entry start with '#~'."));
            }
            entry.is_obsolete = marks.is_obsolete;
            let is_complete = match (keyword, &mut entry.plural) {
                (Keyword::PluralSource | Keyword::PluralTranslation, _) if !marks.is_obsolete => {
                    return Err(line.fault(
                        "This entry has plural forms, which Urd lacks: each form needs a branch in the source.",
                    ));
                }
                (Keyword::Context, None) if opened.is_none() => {
                    entry.context = Some(value);
                    false
                }
                (Keyword::Source, None) if !has_source => {
                    entry.source = value;
                    has_source = true;
                    false
                }
                (Keyword::PluralSource, None) if has_source => {
                    entry.plural = Some(Plural { source: value, translations: Vec::new() });
                    false
                }
                (Keyword::Translation, None) if has_source => {
                    entry.translation = value;
                    true
                }
                (Keyword::PluralTranslation, Some(plural)) => {
                    plural.translations.push(value);
                    !self.is_at_plural_translation()
                }
                _ => return Err(out_of_order(line, keyword, opened)),
            };
            if is_complete {
                self.entries_end = self.end;
                let range = start..self.end;
                return Ok(Some(ReadEntry { entry, range, translation_at: line.range() }));
            }
            opened = Some(line);
        }
        opened.map_or(Ok(None), |opened| Err(unfinished(opened)))
    }

    /// Whether the next line starts with `msgstr[`.
    fn is_at_plural_translation(&mut self) -> bool {
        match self.lines.peek().map(|line| Form::of(line.text)) {
            Some(Form::Code { text, .. }) => text.starts_with("msgstr["),
            _ => false,
        }
    }

    /// `text` is what follows the marks of `first`. Lines that go on with strings are read too.
    fn field(
        &mut self,
        first: FileLine<'t>,
        text: &'t str,
        marks: Marks,
        entry: &mut Entry<'t>,
    ) -> Result<Field<'t>, Fault> {
        let Some((keyword, len)) = Keyword::starting(text) else {
            return Err(no_keyword(first, text));
        };
        let (word, rest) = text.split_at(len);
        let mut joined = Joined::default();
        let mut has_string = false;
        let mut line = first;
        let mut rest = rest.trim_start();
        loop {
            while let Some(inside) = rest.strip_prefix('"') {
                rest =
                    joined.read(inside, self.charset).map_err(|why| line.fault(why))?.trim_start();
                has_string = true;
            }
            if let Some(comment) = rest.strip_prefix('#') {
                entry
                    .comments
                    .push(format!("# {}", comment.trim_start()).trim_end().to_owned().into());
            } else if !rest.is_empty() {
                return Err(line.fault(
                    "A text stands between straight quotes, and a quote inside it is written \\\".",
                ));
            }
            self.end = line.range().end;
            let Some(more) = self.lines.peek().and_then(|next| continuation(next.text, marks))
            else {
                break;
            };
            line = self.lines.next().unwrap_or(line);
            rest = more;
        }
        if !has_string {
            return Err(first.fault(format!("This '{word}' has no text in quotes.")));
        }
        Ok(Field { keyword, value: joined.finish(self.charset).map_err(|why| line.fault(why))? })
    }
}

/// The strings of `line`, if it continues the text of a line that has these marks.
#[inline]
fn continuation(line: &str, marks: Marks) -> Option<&str> {
    if marks == Marks::default() {
        return line.starts_with('"').then_some(line);
    }
    match Form::of(line) {
        Form::Code { text, marks: own } if own == marks && text.starts_with('"') => Some(text),
        _ => None,
    }
}

fn add_comment<'t>(entry: &mut Entry<'t>, form: Form<'t>) {
    match form {
        Form::Comment(text) => entry.comments.push(text.into()),
        Form::Note(text) => entry.notes.push(text.into()),
        Form::Place(text) => entry.places.push(text.into()),
        Form::Flags(text) => {
            entry.flags.extend(text.split(',').map(str::trim).filter(|flag| !flag.is_empty()))
        }
        Form::Code { .. } => {}
    }
}

/// The fault of a keyword that cannot come next. `before` is the line of the entry's last keyword.
fn out_of_order(line: FileLine<'_>, keyword: Keyword, before: Option<FileLine<'_>>) -> Fault {
    match (keyword, before) {
        (Keyword::Context | Keyword::Source, Some(before)) => unfinished(before),
        (Keyword::PluralSource | Keyword::PluralTranslation, _) => {
            line.fault("These plural forms do not follow a 'msgid' and a 'msgid_plural'.")
        }
        _ => line.fault("This 'msgstr' has no 'msgid' above it."),
    }
}

fn unfinished(line: FileLine<'_>) -> Fault {
    line.fault("This entry stops before its 'msgstr'.")
}

fn no_keyword(line: FileLine<'_>, text: &str) -> Fault {
    line.fault(if line.is_conflict_marker() {
        "This is a marker of a merge conflict."
    } else if text.starts_with('"') {
        "This text has no 'msgid' or 'msgstr' before it."
    } else {
        "This line starts with none of '#', 'msgctxt', 'msgid', 'msgstr' and a quote."
    })
}

/// The charset that a header declares, unless that is UTF-8.
pub(crate) fn legacy_charset(header: &str) -> Option<Charset> {
    Charset::legacy(&header[Charset::name_in(header.as_bytes())?])
}

impl<'t> Iterator for Reader<'t> {
    type Item = Result<ReadEntry<'t>, Fault>;

    fn next(&mut self) -> Option<Self::Item> {
        let read = self.entry();
        match &read {
            Ok(Some(ReadEntry { entry, .. })) if entry.is_header() => {
                self.charset = legacy_charset(&entry.translation)
            }
            Ok(_) => {}
            Err(_) => self.lines = FileLines::new("").peekable(),
        }
        read.transpose()
    }
}
