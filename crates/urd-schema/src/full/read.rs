//! Reads JSON text into a [`FullWorld`].

use std::fmt;

use serde::de::DeserializeOwned;
use smol_str::SmolStr;

use super::{FullWorld, Header, Version};

/// The compiler writes up to about 700 levels, if everything is nested as deep as it may be. A limit keeps hostile
/// JSON from using up the stack.
const MAX_DEPTH: usize = 768;

#[derive(Debug)]
pub enum ReadError {
    TooDeep,
    NoWorld(serde_json::Error),
    /// The world has another version. This is what [`Header::urd`] holds.
    OtherVersion(SmolStr),
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooDeep => write!(f, "the JSON is nested more than {MAX_DEPTH} levels deep"),
            Self::NoWorld(error) => write!(f, "this is no compiled world: {error}"),
            Self::OtherVersion(version) if version == "1" => f.write_str(
                "this world is in the v1 schema, which lacks lines that are needed to play it; \
                 build it with 'urd build --schema full'",
            ),
            Self::OtherVersion(version) => {
                let [first, second, third] = Version::ALL.map(Version::name);
                write!(
                    f,
                    "this world has version '{version}', and this runtime plays '{first}', '{second}' and '{third}'"
                )
            }
        }
    }
}

impl FullWorld {
    pub fn from_json(json: &str) -> Result<Self, ReadError> {
        #[derive(Default)]
        struct OnlyHeader {
            world: Header,
        }
        crate::object!(OnlyHeader { world; });
        let json = json.strip_prefix('\u{feff}').unwrap_or(json);
        let document = match serde_json::from_str::<Self>(json) {
            Ok(document) => document,
            Err(_) if depth(json) > MAX_DEPTH => return Err(ReadError::TooDeep),
            // It may be of another version, or only deeper than serde_json reads unless asked.
            Err(_) => {
                check_version(&parse_deep::<OnlyHeader>(json)?.world)?;
                parse_deep(json)?
            }
        };
        check_version(&document.world)?;
        Ok(document)
    }
}

fn check_version(header: &Header) -> Result<(), ReadError> {
    let is_known = Version::named(&header.urd).is_some();
    if is_known { Ok(()) } else { Err(ReadError::OtherVersion(header.urd.clone())) }
}

fn parse_deep<T: DeserializeOwned>(json: &str) -> Result<T, ReadError> {
    let mut input = serde_json::Deserializer::from_str(json);
    input.disable_recursion_limit();
    let parsed = T::deserialize(&mut input).map_err(ReadError::NoWorld)?;
    input.end().map_err(ReadError::NoWorld)?;
    Ok(parsed)
}

fn depth(json: &str) -> usize {
    let mut depth = 0usize;
    let mut deepest = 0;
    let mut in_text = false;
    let mut bytes = json.bytes();
    while let Some(byte) = bytes.next() {
        match (byte, in_text) {
            (b'"', _) => in_text = !in_text,
            (b'\\', true) => _ = bytes.next(),
            (b'[' | b'{', false) => depth += 1,
            (b']' | b'}', false) => depth = depth.saturating_sub(1),
            _ => {}
        }
        deepest = deepest.max(depth);
    }
    deepest
}
