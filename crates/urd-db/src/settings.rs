//! `urd.toml`.

use std::{fmt, ops::Range, path::PathBuf};

use serde::{
    Deserialize, Deserializer,
    de::{self, Visitor},
};

use crate::Code;

pub const SETTINGS_FILE: &str = "urd.toml";

/// The form of the compiled world.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Schema {
    /// What existing runtimes read. Each line that it cannot hold gets a warning.
    #[default]
    V1,
    /// Holds every line.
    Full,
}

/// Which locations an exit may lead to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ExitScope {
    /// Those of its own file and of the files that it imports.
    #[default]
    Imports,
    /// All of them.
    World,
}

/// Paths are as written, relative to the file.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    #[serde(deserialize_with = "one_path")]
    pub entry: Option<PathBuf>,
    #[serde(deserialize_with = "one_path")]
    pub output: Option<PathBuf>,
    pub schema: Schema,
    pub exits: ExitScope,
    #[serde(deserialize_with = "paths")]
    pub overlays: Vec<PathBuf>,
    #[serde(deserialize_with = "codes")]
    pub allow: Vec<Code>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SettingsError {
    pub range: Range<usize>,
    pub message: String,
}

impl Settings {
    pub fn parse(text: &str) -> Result<Self, SettingsError> {
        toml::from_str(text).map_err(|error| SettingsError {
            range: error.span().unwrap_or_default(),
            message: error
                .message()
                .trim()
                .replace("unknown field", "unknown key")
                .replace("unknown variant", "unknown value"),
        })
    }
}

/// Reads a text and converts it. An error raised in here has the line of that text, even in a list.
struct Checked<T>(fn(&str) -> Result<T, String>);

impl<T> Visitor<'_> for Checked<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("text in quotes")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
        self.0(text).map_err(E::custom)
    }
}

#[derive(Deserialize)]
#[serde(transparent)]
struct WrittenPath(#[serde(deserialize_with = "path")] PathBuf);

#[derive(Deserialize)]
#[serde(transparent)]
struct Allowed(#[serde(deserialize_with = "allowed")] Code);

fn path<'de, D: Deserializer<'de>>(input: D) -> Result<PathBuf, D::Error> {
    input.deserialize_str(Checked(|path| match path.trim() {
        "" => Err("the path is empty".to_owned()),
        // The same file must work on every system.
        path => Ok(path.replace('\\', "/").into()),
    }))
}

fn allowed<'de, D: Deserializer<'de>>(input: D) -> Result<Code, D::Error> {
    input.deserialize_str(Checked(Code::parse_allowed))
}

fn one_path<'de, D: Deserializer<'de>>(input: D) -> Result<Option<PathBuf>, D::Error> {
    path(input).map(Some)
}

fn paths<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<PathBuf>, D::Error> {
    Ok(Vec::<WrittenPath>::deserialize(input)?.into_iter().map(|path| path.0).collect())
}

fn codes<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<Code>, D::Error> {
    Ok(Vec::<Allowed>::deserialize(input)?.into_iter().map(|allowed| allowed.0).collect())
}
