//! Tells what a file is by what it holds. Nearly any text would pass for a source with nothing in it.

use std::{collections::HashMap, path::Path};

use serde::de::IgnoredAny;
use urd_compiler::{Source, Workspace};
use urd_db::{Code, FileKind};
use urd_workspace::WorkspaceInside;

use crate::{
    failure::{Failure, Outcome},
    output::read_text,
    text::shown,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Content {
    Source,
    CompiledWorld,
    Snapshot,
    Save,
    OtherJson,
    Test,
    Settings,
    Lines,
    OtherText,
}

impl Content {
    /// Tells what the file at `path` is. One that cannot be read counts as a source, so that the compiler says
    /// why.
    pub(crate) fn at(workspace: &Workspace, path: &Path) -> Self {
        if FileKind::of(path) != FileKind::Source {
            return Self::Lines;
        }
        match (workspace.sources().problem(path), workspace.source(path)) {
            // To ask for the whole text would copy it.
            (None, Some(source)) if is_named(path, ".md") && starts_like_source(source) => {
                Self::Source
            }
            (None, Some(source)) => Self::of(path, source.text()),
            // It may be too large for a source.
            _ if path.is_file() && !is_named(path, ".md") => {
                read_text(path).map_or(Self::Source, |text| Self::of(path, &text))
            }
            _ => Self::Source,
        }
    }

    pub(crate) fn of(path: &Path, text: &str) -> Self {
        let text = text.trim_start_matches('\u{feff}').trim_start();
        if text.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with(['"', '}'])) {
            match serde_json::from_str(text) {
                Ok(keys) => return Self::of_json(&keys),
                Err(_) if !is_named(path, ".md") => return Self::OtherJson,
                Err(_) => {}
            }
        }
        let has_structure = || {
            text.lines().any(|line| {
                ["---", "#", "==", "rule "].iter().any(|start| line.trim_start().starts_with(start))
            })
        };
        if is_named(path, ".urd.test") {
            Self::Test
        } else if is_named(path, "urd.toml") {
            Self::Settings
        } else if is_named(path, ".md") || text.is_empty() || has_structure() {
            Self::Source
        } else {
            Self::OtherText
        }
    }

    fn of_json(keys: &HashMap<String, IgnoredAny>) -> Self {
        let known = [
            ("urd_save", Self::Save),
            ("urd_snapshot", Self::Snapshot),
            ("world", Self::CompiledWorld),
        ];
        known
            .into_iter()
            .find(|(key, _)| keys.contains_key(*key))
            .map_or(Self::OtherJson, |(_, content)| content)
    }

    /// Refuses all but a source.
    pub(crate) fn expect_source(self, path: &Path) -> Outcome {
        let (what, hint) = match self {
            Self::Source => return Ok(()),
            Self::CompiledWorld => {
                ("a compiled world", "Name the .urd.md file that it was built from.")
            }
            Self::Snapshot => ("a snapshot", "Only 'urd diff' reads one."),
            Self::Save => ("a save", "To go on from it, use 'urd play --load'."),
            Self::Test => ("a test", "To run it, use 'urd test --test'."),
            Self::Settings => ("the file of settings", "Name no file, and its 'entry' counts."),
            Self::Lines => ("a line file or a translation", "Name the world's first .urd.md file."),
            Self::OtherJson => ("JSON", "Name the world's first .urd.md file."),
            Self::OtherText => (
                "text with no frontmatter, heading or section",
                "Name the world's first .urd.md file.",
            ),
        };
        let message = format!("'{}' is {what}, and no source. {hint}", shown(path));
        Err(Failure::unusable(Code::EntryUnreadable, path, message))
    }
}

/// Whether a file starts with a frontmatter, a heading or a section, and so is no JSON.
fn starts_like_source(source: Source<'_>) -> bool {
    matches!(source.get(0..1), Some("-" | "#" | "="))
}

fn is_named(path: &Path, ending: &str) -> bool {
    path.to_string_lossy().to_lowercase().ends_with(ending)
}
