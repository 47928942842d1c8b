//! Writes JSON that is indented for its place in a larger document.

use std::io::{self, Write};

use serde::{Serialize, Serializer};
use serde_json::ser::Formatter;

/// Appends `,` and `"key": value` as a member of an object that is `depth` levels deep.
pub(crate) fn member(out: &mut Vec<u8>, depth: usize, key: &str, value: &impl Serialize) {
    let write = |out: &mut Vec<u8>| {
        let mut format = Indented { depth, is_empty: false };
        format.separate(out, false).map_err(serde_json::Error::io)?;
        serde_json::to_writer(&mut *out, key)?;
        out.extend_from_slice(b": ");
        value.serialize(&mut serde_json::Serializer::with_formatter(out, format))
    };
    write(out).expect("writing to memory cannot fail, and all keys are text");
}

/// An object whose members keep their order.
pub(crate) struct Members<'a, V>(pub(crate) Vec<(&'a str, V)>);

impl<V> Members<'_, V> {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl<'a, V> FromIterator<(&'a str, V)> for Members<'a, V> {
    fn from_iter<I: IntoIterator<Item = (&'a str, V)>>(members: I) -> Self {
        Self(members.into_iter().collect())
    }
}

impl<V: Serialize> Serialize for Members<'_, V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

/// The layout of `serde_json::to_string_pretty`, but starting at any depth.
struct Indented {
    depth: usize,
    is_empty: bool,
}

impl Indented {
    /// Ends a line, after a comma unless `bare`, and indents the next.
    #[inline]
    fn separate<W: ?Sized + Write>(&mut self, out: &mut W, bare: bool) -> io::Result<()> {
        const BREAK: &[u8] = b",\n                                ";
        const MOST: usize = (BREAK.len() - 2) / 2;
        out.write_all(&BREAK[usize::from(bare)..2 + 2 * self.depth.min(MOST)])?;
        (MOST..self.depth).try_for_each(|_| out.write_all(b"  "))
    }

    #[inline]
    fn open<W: ?Sized + Write>(&mut self, out: &mut W, bracket: &[u8]) -> io::Result<()> {
        (self.depth, self.is_empty) = (self.depth + 1, true);
        out.write_all(bracket)
    }

    #[inline]
    fn close<W: ?Sized + Write>(&mut self, out: &mut W, bracket: &[u8]) -> io::Result<()> {
        self.depth -= 1;
        if !std::mem::take(&mut self.is_empty) {
            self.separate(out, true)?;
        }
        out.write_all(bracket)
    }
}

impl Formatter for Indented {
    fn begin_array<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b"[")
    }

    fn end_array<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"]")
    }

    fn begin_array_value<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.is_empty = false;
        self.separate(out, first)
    }

    fn begin_object<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b"{")
    }

    fn end_object<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"}")
    }

    fn begin_object_key<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.begin_array_value(out, first)
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }
}
