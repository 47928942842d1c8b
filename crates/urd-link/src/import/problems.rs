//! What to tell the writer when a file cannot join the world.

use std::path::Path;

use urd_db::{
    Action, Code, MAX_FILE_SIZE, MaxFiles, SourceFile, fs::ReadError, path::SOURCE_EXTENSION,
};

use super::{implied::Matches, path::BadPath};
use crate::finding::{Anchor, Finding, Phrase, Spot};

pub(super) fn bad_path(problem: BadPath, at: Anchor, written: &str) -> Finding {
    match problem {
        BadPath::Empty => Finding::new(Code::EmptyImport, at, "This import names no file.")
            .help("Name a file, as in 'import: ./cast.urd.md'."),
        BadPath::Absolute => Finding::new(
            Code::AbsoluteImport,
            at,
            format!("'{written}' is a full path, which would be wrong on another computer."),
        )
        .help("Give the way from this file, as in './cast.urd.md' or '../cast.urd.md'."),
        BadPath::Extension => {
            let message = format!("'{written}' cannot be imported, because its name does not end in '.urd.md'.");
            let stem = written.trim_end_matches(".md").trim_end_matches(".urd");
            let is_plain = !stem.contains(['#', ',', '['])
                && !stem.ends_with(['/', '.'])
                && !stem.contains(".urd");
            Finding::new(Code::ImportExtension, at, message)
                .did_you_mean(is_plain.then(|| format!("{stem}{SOURCE_EXTENSION}")))
        }
        BadPath::OutsideRoot => Finding::new(
            Code::OutsideRoot,
            at,
            format!("'{written}' lies outside the world's folder."),
        )
        .help("Every file must be in the entry file's folder or below it. An overlay may also import from its own."),
    }
}

pub(super) fn too_many_files(at: Anchor, limit: MaxFiles) -> Finding {
    let message = format!(
        "The world has more than {} files. This file and those after it were not read.",
        limit.get()
    );
    let help = match limit {
        MaxFiles::HIGHEST => "Join some files; each may hold 1 MiB.".to_owned(),
        _ => format!(
            "To allow more, set 'max_files' in urd.toml, up to {}.",
            MaxFiles::HIGHEST.get()
        ),
    };
    Finding::new(Code::TooManyFiles, at, message).help(help)
}

pub(super) fn not_found(at: Anchor, written: &str) -> Finding {
    let message = format!("Imported file not found: '{written}' (imported from ");
    Finding::new(Code::ImportNotFound, at.clone(), message).and(Phrase::Line(at)).and(").")
}

/// `key` is the key of `urd.toml` that leads to the file.
pub(super) fn implied_outside(at: Anchor, key: &str, path: &str) -> Finding {
    let message =
        format!("'{key}' in urd.toml leads to '{path}', which lies outside the world's folder.");
    Finding::new(Code::OutsideRoot, at, message)
        .help("Every file must be in the entry file's folder or below it.")
}

pub(super) fn prelude_not_found(at: Anchor, written: &str, path: &Path) -> Finding {
    let message = format!("'prelude' in urd.toml names '{written}', but there is no such file.");
    let finding = Finding::new(Code::ImportNotFound, at, message)
        .help("It takes whole paths, counted from urd.toml.");
    if written.ends_with(SOURCE_EXTENSION) && !written.contains('*') {
        return finding.offer(format!("Create {written}"), Action::CreateFile(path.to_owned()));
    }
    finding
}

pub(super) fn entry_in_prelude(at: Anchor, written: &str) -> Finding {
    let message = format!(
        "'prelude' in urd.toml names the entry file, '{written}', which no other file can import."
    );
    Finding::new(Code::IdlePattern, at, message).help(
        "Move what all files need into a file of its own, such as 'cast.urd.md', and name that.",
    )
}

pub(super) fn idle_pattern(at: Anchor, matches: &Matches) -> Finding {
    let pattern = &matches.pattern;
    if matches.gave_up {
        let message = format!(
            "'{pattern}' in urd.toml reaches too many folders, so some files may be missed."
        );
        return Finding::new(Code::IdlePattern, at, message)
            .help("Start it with the folder that holds the story.");
    }
    Finding::new(Code::IdlePattern, at, format!("'{pattern}' in urd.toml matches no .urd.md file."))
        .help("A pattern counts from urd.toml, and letter case matters. \"story/**/*.urd.md\" matches all files in and below the folder 'story'.")
}

/// `import` is the line that names the file; an entry file has none.
pub(super) fn unreadable(
    file: SourceFile,
    path: &str,
    problem: &ReadError,
    import: Option<Anchor>,
) -> Finding {
    let own = Spot::Problem.in_file(file);
    let is_entry = import.is_none();
    let at = import.unwrap_or(own.clone());
    match problem {
        ReadError::TooLarge(size) => {
            let message = format!(
                "File '{path}' is too large: {size} bytes, and the limit is {MAX_FILE_SIZE}."
            );
            Finding::new(Code::FileTooLarge, at, message)
                .help("Split it into several files, and import them.")
        }
        ReadError::Encoding { likely, .. } => {
            let finding = Finding::new(
                Code::Encoding,
                at,
                format!("The file '{path}' is not saved in UTF-8."),
            )
            .help(format!("It seems to be {likely}. Save it as plain text in UTF-8."));
            if is_entry { finding } else { finding.related(own, "the first bad byte is here") }
        }
        _ if is_entry => {
            let finding = Finding::new(
                Code::EntryUnreadable,
                at,
                format!("Cannot read '{path}': {problem}."),
            );
            if path.ends_with(SOURCE_EXTENSION) {
                finding
            } else {
                finding.help("Give the whole name of a source file, such as 'main.urd.md'.")
            }
        }
        ReadError::PermissionDenied => Finding::new(
            Code::PermissionDenied,
            at,
            format!("Cannot read file '{path}': {problem}."),
        ),
        _ => Finding::new(Code::ImportIo, at, format!("Cannot read file '{path}': {problem}.")),
    }
}
