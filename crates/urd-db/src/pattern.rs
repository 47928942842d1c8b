//! A pattern of `files` in `urd.toml`, such as `story/**/*.urd.md`.

use std::fmt;

use glob::{MatchOptions, Pattern};
use unicode_normalization::UnicodeNormalization;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct FilePattern {
    /// The folders before the first wildcard, each with its `/`.
    fixed_folder: String,
    rest: Pattern,
}

impl FilePattern {
    pub fn parse(text: &str) -> Result<Self, String> {
        let wildcard = text.find(['*', '?', '[']).unwrap_or(text.len());
        let (fixed_folder, rest) =
            text.split_at(text[..wildcard].rfind('/').map_or(0, |slash| slash + 1));
        // A folder stands for all that is in it and below it.
        let rest = match rest {
            "" | "**" => "**/*".to_owned(),
            _ => rest.nfc().collect(),
        };
        match Pattern::new(&rest) {
            Ok(rest) => Ok(Self { fixed_folder: fixed_folder.to_owned(), rest }),
            Err(_) => Err(format!(
                "'{text}' is no pattern; '*' stands for any part of a name, and '**' between two slashes for any folders, as in \"story/**/*.urd.md\""
            )),
        }
    }

    /// The folder that all matches are in or below, counted from `urd.toml`.
    pub fn fixed_folder(&self) -> &str {
        &self.fixed_folder
    }

    /// Whether a match may lie in a folder below the [fixed one](Self::fixed_folder).
    pub fn goes_deeper(&self) -> bool {
        self.rest.as_str().contains('/')
    }

    /// `path` counts from the [fixed folder](Self::fixed_folder), and has forward slashes.
    pub fn matches(&self, path: &str) -> bool {
        let options = MatchOptions {
            require_literal_separator: true,
            require_literal_leading_dot: true,
            ..MatchOptions::new()
        };
        self.rest.matches_with(&path.nfc().collect::<String>(), options)
    }
}

impl fmt::Display for FilePattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.fixed_folder, self.rest)
    }
}
