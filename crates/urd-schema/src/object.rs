//! Reads a struct from a JSON object, member by member into its default.
//!
//! `#[derive(Deserialize)]` has code of its own for each field, and also takes an array of the fields,
//! which nobody writes. Together they would be a sixth of the runtime's download.

use std::{fmt, marker::PhantomData};

use serde::{
    Deserialize, Deserializer,
    de::{DeserializeSeed, Error, IgnoredAny, MapAccess, Visitor},
};

/// [`object!`](crate::object) implements this.
pub trait Object: Default {
    /// The key of each field. There may be at most 64.
    const KEYS: &[&str];
    /// How many of the first keys must be there.
    const NEEDED: usize;
    /// Whether another key is an error.
    const IS_CLOSED: bool;

    fn read_member<'de, A: MapAccess<'de>>(
        &mut self,
        key: usize,
        members: &mut A,
    ) -> Result<(), A::Error>;
}

/// Implements `Deserialize` for a struct that has a default. All of its fields are named: before the `;`
/// those that an object must have. `closed` refuses any other key.
#[macro_export]
macro_rules! object {
    ($name:ident { $($fields:tt)* }) => { $crate::object!(@ false, $name { $($fields)* }); };
    (closed $name:ident { $($fields:tt)* }) => { $crate::object!(@ true, $name { $($fields)* }); };
    (@ $is_closed:literal, $name:ident { $($needed:ident),* ; $($other:ident),* $(,)? }) => {
        $crate::object!(@ $is_closed, $name, <[&str]>::len(&[$(stringify!($needed)),*]), $($needed)* $($other)*);
    };
    (@ $is_closed:literal, $name:ident, $needed:expr, $($field:ident)*) => {
        impl $crate::object::Object for $name {
            const KEYS: &[&str] = &[$($crate::object::key(stringify!($field))),*];
            const NEEDED: usize = $needed;
            const IS_CLOSED: bool = $is_closed;

            fn read_member<'de, A: serde::de::MapAccess<'de>>(&mut self, key: usize, members: &mut A) -> Result<(), A::Error> {
                let Self { $($field),* } = self;
                let mut keys = 0..;
                $(if keys.next() == Some(key) {
                    return $crate::object::read_into($field, members);
                })*
                Ok(())
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
                input.deserialize_map($crate::object::ObjectVisitor::default())
            }
        }
    };
}

/// A field's name without `r#`.
pub const fn key(field: &str) -> &str {
    if let [b'r', b'#', ..] = field.as_bytes() { field.split_at(2).1 } else { field }
}

/// All fields of one type share this code.
#[inline(never)]
pub fn read_into<'de, T: Deserialize<'de>, A: MapAccess<'de>>(
    field: &mut T,
    members: &mut A,
) -> Result<(), A::Error> {
    *field = members.next_value()?;
    Ok(())
}

#[derive(Default)]
pub struct ObjectVisitor<T>(PhantomData<T>);

impl<'de, T: Object> Visitor<'de> for ObjectVisitor<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<T, A::Error> {
        let mut object = T::default();
        let mut keys = Keys { all: T::KEYS, needed: T::NEEDED, is_closed: T::IS_CLOSED, seen: 0 };
        while let Some(key) = keys.next(&mut members)? {
            object.read_member(key, &mut members)?;
        }
        Ok(object)
    }
}

/// The keys of one object, as it is being read.
struct Keys {
    all: &'static [&'static str],
    needed: usize,
    is_closed: bool,
    /// The bit with a key's index is set once that key has been read.
    seen: u64,
}

impl Keys {
    /// Reads on to the next key that the struct has, and returns its index.
    #[inline(never)]
    fn next<'de, A: MapAccess<'de>>(&mut self, members: &mut A) -> Result<Option<usize>, A::Error> {
        while let Some(key) = members.next_key_seed(&*self)? {
            match key {
                Some(key) if self.has_seen(key) => {
                    return Err(Error::duplicate_field(self.all[key]));
                }
                Some(key) => {
                    self.seen |= 1 << key;
                    return Ok(Some(key));
                }
                None => _ = members.next_value::<IgnoredAny>()?,
            }
        }
        match (0..self.needed).find(|&key| !self.has_seen(key)) {
            Some(missing) => Err(Error::missing_field(self.all[missing])),
            None => Ok(None),
        }
    }

    fn has_seen(&self, key: usize) -> bool {
        self.seen & (1 << key) != 0
    }
}

impl<'de> DeserializeSeed<'de> for &Keys {
    type Value = Option<usize>;

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<Self::Value, D::Error> {
        input.deserialize_identifier(self)
    }
}

impl Visitor<'_> for &Keys {
    type Value = Option<usize>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a key")
    }

    fn visit_str<E: Error>(self, key: &str) -> Result<Self::Value, E> {
        match self.all.iter().position(|known| *known == key) {
            None if self.is_closed => Err(E::unknown_field(key, self.all)),
            found => Ok(found),
        }
    }
}
