//! Writes JSON that is indented for its place in a larger document.
//!
//! The layout is that of `serde_json::to_string_pretty`, which also writes every number and every
//! text that needs an escape. But it looks at text byte by byte, and that was a third of the cost
//! of the output; here, plain text is recognised in bulk and copied.

use serde::{
    Serialize, Serializer,
    ser::{Error as _, Impossible, SerializeMap, SerializeSeq, SerializeStruct},
};
use serde_json::{Error, Result};

/// Appends `,` and `"key": value` as a member of an object that is `depth` levels deep.
pub(crate) fn member(out: &mut Vec<u8>, depth: usize, key: &str, value: &impl Serialize) {
    let written = (&mut Writer { out, depth, is_first: false }).serialize_entry(key, value);
    written
        .expect("writing to memory cannot fail, and the model has only forms that `Writer` knows");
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
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

struct Writer<'o> {
    out: &'o mut Vec<u8>,
    depth: usize,
    /// Nothing has been written since the last opening bracket.
    is_first: bool,
}

impl Writer<'_> {
    #[inline]
    fn new_line(&mut self) {
        // Copying a fixed length and cutting it back takes no call.
        const LINE: [u8; 32] = *b"\n                               ";
        let end = self.out.len() + 1 + 2 * self.depth;
        self.out.extend_from_slice(&LINE);
        if end <= self.out.len() { self.out.truncate(end) } else { self.out.resize(end, b' ') }
    }

    #[inline(always)]
    fn next_item(&mut self) {
        if !std::mem::take(&mut self.is_first) {
            self.out.push(b',');
        }
        self.new_line();
    }

    #[inline]
    fn open(&mut self, bracket: u8) -> Result<&mut Self> {
        (self.depth, self.is_first) = (self.depth + 1, true);
        self.out.push(bracket);
        Ok(self)
    }

    fn close(&mut self, bracket: u8) -> Result<()> {
        self.depth -= 1;
        if !std::mem::take(&mut self.is_first) {
            self.new_line();
        }
        self.out.push(bracket);
        Ok(())
    }

    #[inline(always)]
    fn plain_text(&mut self, text: &str) {
        self.out.push(b'"');
        self.out.extend_from_slice(text.as_bytes());
        self.out.push(b'"');
    }
}

fn needs_escape(text: &[u8]) -> bool {
    // With no early exit and a fixed length, this becomes a few vector instructions.
    fn any<const N: usize>(bytes: &[u8; N]) -> bool {
        bytes
            .iter()
            .fold(false, |found, &byte| found | (byte < b' ') | (byte == b'"') | (byte == b'\\'))
    }
    match (text.last_chunk::<16>(), text.first_chunk::<8>().zip(text.last_chunk::<8>())) {
        (Some(last), _) => text.as_chunks::<16>().0.iter().any(any) || any(last),
        (_, Some((first, last))) => any(first) || any(last),
        _ => text.iter().any(|&byte| any(&[byte])),
    }
}

macro_rules! by_serde_json {
    ($($method:ident($ty:ty))*) => {$(
        fn $method(self, value: $ty) -> Result<()> {
            serde_json::to_writer(&mut *self.out, &value)
        }
    )*};
}

macro_rules! not_in_the_model {
    ($($method:ident$(<$generic:ident>)?($($ty:ty),*) -> $result:ty;)*) => {$(
        fn $method$(<$generic: ?Sized + Serialize>)?(self, $(_: $ty),*) -> Result<$result> {
            Err(Error::custom(stringify!($method)))
        }
    )*};
}

impl Serializer for &mut Writer<'_> {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Self;
    type SerializeMap = Self;
    type SerializeStruct = Self;
    type SerializeTuple = Impossible<(), Error>;
    type SerializeTupleStruct = Impossible<(), Error>;
    type SerializeTupleVariant = Impossible<(), Error>;
    type SerializeStructVariant = Impossible<(), Error>;

    fn serialize_str(self, text: &str) -> Result<()> {
        if needs_escape(text.as_bytes()) {
            return serde_json::to_writer(&mut *self.out, text);
        }
        self.plain_text(text);
        Ok(())
    }

    fn serialize_unit(self) -> Result<()> {
        serde_json::to_writer(&mut *self.out, &())
    }

    fn serialize_some<T: ?Sized + Serialize>(self, value: &T) -> Result<()> {
        value.serialize(self)
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Self> {
        self.open(b'[')
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Self> {
        self.open(b'{')
    }

    fn serialize_struct(self, _: &'static str, _: usize) -> Result<Self> {
        self.open(b'{')
    }

    by_serde_json! {
        serialize_bool(bool) serialize_char(char) serialize_f32(f32) serialize_f64(f64)
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64)
        serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64)
    }

    not_in_the_model! {
        serialize_bytes(&[u8]) -> ();
        serialize_none() -> ();

        serialize_unit_struct(&'static str) -> ();
        serialize_unit_variant(&'static str, u32, &'static str) -> ();
        serialize_newtype_struct<T>(&'static str, &T) -> ();
        serialize_newtype_variant<T>(&'static str, u32, &'static str, &T) -> ();
        serialize_tuple(usize) -> Self::SerializeTuple;
        serialize_tuple_struct(&'static str, usize) -> Self::SerializeTupleStruct;
        serialize_tuple_variant(&'static str, u32, &'static str, usize) -> Self::SerializeTupleVariant;
        serialize_struct_variant(&'static str, u32, &'static str, usize) -> Self::SerializeStructVariant;
    }
}

impl SerializeSeq for &mut Writer<'_> {
    type Ok = ();
    type Error = Error;

    fn serialize_element<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<()> {
        self.next_item();
        value.serialize(&mut **self)
    }

    fn end(self) -> Result<()> {
        self.close(b']')
    }
}

impl SerializeMap for &mut Writer<'_> {
    type Ok = ();
    type Error = Error;

    fn serialize_key<T: ?Sized + Serialize>(&mut self, key: &T) -> Result<()> {
        self.serialize_element(key)
    }

    fn serialize_value<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<()> {
        self.out.extend_from_slice(b": ");
        value.serialize(&mut **self)
    }

    fn end(self) -> Result<()> {
        self.close(b'}')
    }
}

impl SerializeStruct for &mut Writer<'_> {
    type Ok = ();
    type Error = Error;

    /// `key` is the name of a field, so it needs no escape.
    #[inline(always)]
    fn serialize_field<T: ?Sized + Serialize>(
        &mut self,
        key: &'static str,
        value: &T,
    ) -> Result<()> {
        self.next_item();
        self.plain_text(key);
        self.serialize_value(value)
    }

    fn end(self) -> Result<()> {
        self.close(b'}')
    }
}
