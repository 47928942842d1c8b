//! Reads `urd.toml`.

use std::{fmt, ops::Range, path::PathBuf};

use serde::{
    Deserialize, Deserializer,
    de::{self, Visitor},
};

use text_size::TextRange;
use toml::Spanned;

use crate::{Code, FilePattern};

pub const SETTINGS_FILE: &str = "urd.toml";

/// The entry of a `urd.toml` that names none, if there is such a file beside it.
pub const DEFAULT_ENTRY: &str = "main.urd.md";

const BACKSLASH: &str = "between double quotes, '\\' and the letter after it are one special character; write the path with '/'";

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
    /// An exit may lead to the locations of its own file, and of the files that it imports.
    #[default]
    Imports,
    /// An exit may lead to any location of the world.
    World,
}

/// How many files a world may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(try_from = "i64")]
pub struct MaxFiles(usize);

impl MaxFiles {
    pub const HIGHEST: Self = Self(10_000);

    /// The nearest limit that is allowed.
    pub fn new(count: usize) -> Self {
        Self(count.clamp(1, Self::HIGHEST.0))
    }

    pub fn get(self) -> usize {
        self.0
    }
}

impl Default for MaxFiles {
    fn default() -> Self {
        Self(256)
    }
}

impl TryFrom<i64> for MaxFiles {
    type Error = String;

    fn try_from(count: i64) -> Result<Self, String> {
        match usize::try_from(count) {
            Ok(count) if Self::new(count).0 == count => Ok(Self(count)),
            _ => Err(format!("max_files must be from 1 to {}", Self::HIGHEST.0)),
        }
    }
}

/// The settings that decide which files make a world, what they see, and how they are read.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct LinkSettings {
    pub exits: ExitScope,
    pub max_files: MaxFiles,
    pub implied: ImpliedImports,
    /// The language that the sources are written in, if one is named.
    pub language: Option<String>,
}

impl LinkSettings {
    pub fn source_language(&self) -> &str {
        self.language.as_deref().unwrap_or("en")
    }
}

/// The imports that nobody has to type.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct ImpliedImports {
    /// The directory that the patterns count from.
    pub dir: PathBuf,
    /// The entry imports each file that matches one of these.
    pub files: Vec<FilePattern>,
    /// Each file imports these.
    pub prelude: Vec<PathBuf>,
}

impl ImpliedImports {
    pub fn is_empty(&self) -> bool {
        self.files.is_empty() && self.prelude.is_empty()
    }
}

/// What `urd.toml` says. Its paths are as they are written there, and so relative to that file.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    #[serde(deserialize_with = "one_path")]
    pub entry: Option<PathBuf>,
    #[serde(deserialize_with = "one_path")]
    pub output: Option<PathBuf>,
    pub schema: Option<Schema>,
    pub exits: ExitScope,
    pub max_files: MaxFiles,
    #[serde(deserialize_with = "paths")]
    pub overlays: Vec<PathBuf>,
    #[serde(deserialize_with = "patterns")]
    pub files: Vec<FilePattern>,
    #[serde(deserialize_with = "paths")]
    pub prelude: Vec<PathBuf>,
    #[serde(deserialize_with = "one_language")]
    pub language: Option<String>,
    #[serde(deserialize_with = "codes")]
    pub allow: Vec<Code>,
    #[serde(deserialize_with = "languages")]
    pub languages: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SettingsError {
    pub range: Range<usize>,
    pub message: String,
}

impl Settings {
    /// The entry, the overlays and the prelude that `text` names, each with the range of its quoted path.
    pub fn sources(text: &str) -> Vec<(TextRange, PathBuf)> {
        #[derive(Default, Deserialize)]
        #[serde(default)]
        struct Sources {
            entry: Option<Spanned<WrittenPath>>,
            overlays: Vec<Spanned<WrittenPath>>,
            prelude: Vec<Spanned<WrittenPath>>,
        }
        let Sources { entry, overlays, prelude } = toml::from_str(&tidy(text)).unwrap_or_default();
        let range = |bytes: Range<usize>| {
            TextRange::new((bytes.start as u32).into(), (bytes.end as u32).into())
        };
        entry
            .into_iter()
            .chain(overlays)
            .chain(prelude)
            .map(|spanned| (range(spanned.span()), spanned.into_inner().0))
            .collect()
    }

    /// The range of the value of `schema` in `text`, with its quotes.
    pub fn schema_range(text: &str) -> Option<Range<usize>> {
        #[derive(Deserialize)]
        struct OnlySchema {
            schema: Spanned<Schema>,
        }
        toml::from_str(&tidy(text)).ok().map(|OnlySchema { schema }| schema.span())
    }

    pub fn parse(text: &str) -> Result<Self, SettingsError> {
        let text = tidy(text);
        toml::from_str(&text).map_err(|error| {
            let range = error.span().unwrap_or_default();
            let line_start =
                text.get(..range.start).and_then(|before| before.rfind('\n')).unwrap_or(0);
            let line = text[line_start..].trim_start().lines().next().unwrap_or_default();
            let message = match line.split('#').next().unwrap_or(line) {
                line if line.contains(['“', '”', '„', '‘', '’']) => {
                    "this line has a curly quote; put the value in straight quotes (\")".to_owned()
                }
                line if line.contains('\u{1b}') => {
                    "this line holds a terminal colour code; delete it".to_owned()
                }
                line if line.contains('\\')
                    && ["escape", "unicode"].iter().any(|word| error.message().contains(word)) =>
                {
                    BACKSLASH.to_owned()
                }
                _ => error
                    .message()
                    .trim()
                    .replace("unknown field", "unknown key")
                    .replace("unknown variant", "unknown value")
                    .replace("expected i64", "expected a whole number"),
            };
            SettingsError { range, message }
        })
    }
}

/// Blanks what comes along when settings are copied from a web page: the fence of a Markdown code
/// block, and unusual spaces outside quotes. Every byte keeps its offset.
fn tidy(text: &str) -> String {
    let is_blank = |c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}');
    let mut tidy = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let content = line.trim_start_matches(is_blank);
        let is_fence = content.starts_with("```") || content.starts_with("~~~");
        let mut quote = None;
        for c in line.chars() {
            quote = match (quote, c) {
                (None, '"' | '\'') => Some(c),
                (Some(open), _) if open == c => None,
                _ => quote,
            };
            let is_odd_space = quote.is_none() && !c.is_ascii() && is_blank(c);
            if is_odd_space || (is_fence && !matches!(c, '\n' | '\r')) {
                tidy.extend(std::iter::repeat_n(' ', c.len_utf8()))
            } else {
                tidy.push(c)
            }
        }
    }
    tidy
}

/// Reads a text and converts it. An error raised in here has the line of that text, even in a list.
struct CheckedText<T>(fn(&str) -> Result<T, String>);

impl<T> Visitor<'_> for CheckedText<T> {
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
    input.deserialize_str(CheckedText(|path| with_slashes(path).map(PathBuf::from)))
}

fn with_slashes(path: &str) -> Result<String, String> {
    match path.trim_matches(|c: char| c.is_whitespace() && !c.is_control()) {
        "" => Err("the path is empty".to_owned()),
        path if path.contains(char::is_control) => Err(BACKSLASH.to_owned()),
        // The same file must work on every system.
        path => Ok(path.replace('\\', "/")),
    }
}

fn pattern<'de, D: Deserializer<'de>>(input: D) -> Result<FilePattern, D::Error> {
    input.deserialize_str(CheckedText(|pattern| FilePattern::parse(&with_slashes(pattern)?)))
}

fn patterns<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<FilePattern>, D::Error> {
    #[derive(Deserialize)]
    #[serde(transparent)]
    struct Written(#[serde(deserialize_with = "pattern")] FilePattern);

    Ok(Vec::<Written>::deserialize(input)?.into_iter().map(|written| written.0).collect())
}

fn allowed<'de, D: Deserializer<'de>>(input: D) -> Result<Code, D::Error> {
    input.deserialize_str(CheckedText(Code::parse_allowed))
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

/// Checks the code of a language, which must also be fit for the name of a file.
pub fn check_language(name: &str) -> Result<String, String> {
    let name = name.trim();
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || "-_@".contains(c);
    if name.starts_with(|c: char| c.is_ascii_alphabetic()) && name.chars().all(is_allowed) {
        return Ok(name.to_owned());
    }
    Err(format!("'{}' is no code of a language; one looks like fr or pt-BR", name.escape_debug()))
}

fn language<'de, D: Deserializer<'de>>(input: D) -> Result<String, D::Error> {
    input.deserialize_str(CheckedText(check_language))
}

fn one_language<'de, D: Deserializer<'de>>(input: D) -> Result<Option<String>, D::Error> {
    language(input).map(Some)
}

fn languages<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<String>, D::Error> {
    #[derive(Deserialize)]
    #[serde(transparent)]
    struct Language(#[serde(deserialize_with = "language")] String);

    let mut all: Vec<String> = Vec::new();
    for Language(name) in Vec::deserialize(input)? {
        // On some systems the two would be one file.
        if all.iter().any(|earlier| earlier.eq_ignore_ascii_case(&name)) {
            return Err(de::Error::custom(format!("the language '{name}' is there twice")));
        }
        all.push(name);
    }
    Ok(all)
}
