//! Writes JSON as it goes, indented for its place in a larger document.
//!
//! The layout is that of `serde_json::to_string_pretty`, and serde_json writes every decimal and
//! every text that needs an escape. But it looks at text byte by byte, which would be a third of
//! the cost of the output; here, plain text is recognised in bulk and copied.

use std::io;

use serde::Serialize;
use serde_json::ser::{Formatter, PrettyFormatter};

#[derive(Default)]
pub(crate) struct JsonWriter {
    pub(crate) bytes: Vec<u8>,
    depth: usize,
    /// Nothing has been written since the last opening bracket.
    is_first: bool,
}

impl JsonWriter {
    /// A writer for the members of an object that is `depth` levels deep. Each gets a comma before it.
    pub(crate) fn inside(depth: usize) -> Self {
        Self { depth, ..Self::default() }
    }

    #[inline]
    fn new_line(&mut self) {
        // Copying a fixed number of bytes and cutting them back is faster than a call to `memcpy`.
        const LINE: [u8; 32] = *b"\n                               ";
        let end = self.bytes.len() + 1 + 2 * self.depth;
        self.bytes.extend_from_slice(&LINE);
        if end <= self.bytes.len() {
            self.bytes.truncate(end)
        } else {
            self.bytes.resize(end, b' ')
        }
    }

    /// Starts an item of an array.
    #[inline]
    pub(crate) fn item(&mut self) -> &mut Self {
        if !std::mem::take(&mut self.is_first) {
            self.bytes.push(b',');
        }
        self.new_line();
        self
    }

    /// Starts a member whose key is a word of the schema, and so needs no escape.
    #[inline(always)]
    pub(crate) fn field(&mut self, key: &'static str) -> &mut Self {
        self.item().bytes.push(b'"');
        self.bytes.extend_from_slice(key.as_bytes());
        self.bytes.extend_from_slice(b"\": ");
        self
    }

    /// Starts a member whose key comes from a source.
    pub(crate) fn key(&mut self, key: &str) -> &mut Self {
        self.item().text(key);
        self.bytes.extend_from_slice(b": ");
        self
    }

    pub(crate) fn text(&mut self, text: &str) {
        self.text_of(|bytes| bytes.extend_from_slice(text.as_bytes()));
    }

    /// Writes the name of an entity, a property or a type, or a path or a slug. None of these can hold anything
    /// that needs an escape.
    #[inline]
    pub(crate) fn name(&mut self, name: &str) {
        debug_assert!(
            !name.contains(|c: char| c.is_control() || c == '"' || c == '\\'),
            "{name:?}"
        );
        push(&mut self.bytes, ["\"", name, "\""]);
    }

    /// Writes one string, which `write` puts together directly in the output. It is escaped afterwards if it
    /// needs that.
    #[inline]
    pub(crate) fn text_of(&mut self, write: impl FnOnce(&mut Vec<u8>)) {
        let start = self.bytes.len();
        self.bytes.push(b'"');
        write(&mut self.bytes);
        // The text is checked in chunks of a fixed length, so it is padded until whole chunks cover it.
        let end = self.bytes.len();
        self.bytes.extend_from_slice(&[b' '; CHUNK - 1]);
        let mut is_plain = true;
        for chunk in self.bytes[start + 1..].as_chunks().0 {
            is_plain &= !needs_escape(chunk);
        }
        self.bytes.truncate(end);
        if !is_plain {
            let text = self.bytes.split_off(start + 1);
            self.bytes.pop();
            return self.scalar(str::from_utf8(&text).unwrap_or_default());
        }
        self.bytes.push(b'"');
    }

    pub(crate) fn scalar(&mut self, value: impl Serialize) {
        serde_json::to_writer(&mut self.bytes, &value).expect("writing to memory cannot fail");
    }

    /// Writes any value, indented for its place.
    pub(crate) fn value(&mut self, value: &impl Serialize) {
        // A formatter cannot be told its depth, but counts the brackets that it has opened.
        let mut formatter = PrettyFormatter::new();
        for _ in 0..self.depth {
            _ = formatter.begin_object(&mut io::sink());
        }
        let mut output = serde_json::Serializer::with_formatter(&mut self.bytes, formatter);
        value.serialize(&mut output).expect("writing to memory cannot fail");
    }

    #[inline]
    fn nested(&mut self, [open, close]: [u8; 2], inside: impl FnOnce(&mut Self)) {
        self.depth += 1;
        self.is_first = true;
        self.bytes.push(open);
        inside(self);
        self.depth -= 1;
        if !std::mem::take(&mut self.is_first) {
            self.new_line();
        }
        self.bytes.push(close);
    }

    pub(crate) fn object(&mut self, members: impl FnOnce(&mut Self)) {
        self.nested(*b"{}", members);
    }

    pub(crate) fn array(&mut self, items: impl FnOnce(&mut Self)) {
        self.nested(*b"[]", items);
    }

    pub(crate) fn array_of<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T),
    ) {
        self.array(|json| {
            for item in items {
                write(json.item(), item);
            }
        });
    }

    /// Writes a member, unless there is no text.
    pub(crate) fn optional(&mut self, key: &'static str, text: Option<impl AsRef<str>>) {
        if let Some(text) = text {
            self.field(key).text(text.as_ref());
        }
    }

    /// Writes a member that is an array, unless there are no items.
    pub(crate) fn list<T>(
        &mut self,
        key: &'static str,
        items: impl IntoIterator<Item = T>,
        write: impl FnMut(&mut Self, T),
    ) {
        let mut items = items.into_iter().peekable();
        if items.peek().is_some() {
            self.field(key).array_of(items, write);
        }
    }

    /// Writes an object with a member for each item. `write` starts each member.
    pub(crate) fn map<T>(
        &mut self,
        key: &'static str,
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T),
    ) {
        let mut items = items.into_iter().peekable();
        if items.peek().is_some() {
            self.field(key).object(|json| {
                for item in items {
                    write(json, item);
                }
            });
        }
    }
}

const CHUNK: usize = 16;

/// With no early exit and a fixed length, this becomes a few vector instructions.
#[inline]
fn needs_escape(chunk: &[u8; CHUNK]) -> bool {
    chunk
        .iter()
        .fold(false, |found, &byte| found | (byte < b' ') | (byte == b'"') | (byte == b'\\'))
}

#[inline(always)]
pub(crate) fn push<const N: usize>(out: &mut Vec<u8>, texts: [&str; N]) {
    for text in texts {
        out.extend_from_slice(text.as_bytes());
    }
}
