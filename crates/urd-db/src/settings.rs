//! `urd.toml`.

use std::{ops::Range, path::PathBuf};

use serde::{Deserialize, Deserializer, de::Error as _};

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

#[derive(Deserialize)]
#[serde(try_from = "String")]
struct WrittenPath(PathBuf);

impl TryFrom<String> for WrittenPath {
    type Error = &'static str;

    fn try_from(path: String) -> Result<Self, Self::Error> {
        match path.trim() {
            "" => Err("the path is empty"),
            // The same file must work on every system.
            path => Ok(Self(path.replace('\\', "/").into())),
        }
    }
}

fn one_path<'de, D: Deserializer<'de>>(input: D) -> Result<Option<PathBuf>, D::Error> {
    WrittenPath::deserialize(input).map(|path| Some(path.0))
}

fn paths<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<PathBuf>, D::Error> {
    Ok(Vec::<WrittenPath>::deserialize(input)?.into_iter().map(|path| path.0).collect())
}

fn codes<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<Code>, D::Error> {
    struct Allowed(Code);

    impl<'de> Deserialize<'de> for Allowed {
        fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
            Code::parse_allowed(&String::deserialize(input)?).map(Self).map_err(D::Error::custom)
        }
    }

    Ok(Vec::<Allowed>::deserialize(input)?.into_iter().map(|allowed| allowed.0).collect())
}
