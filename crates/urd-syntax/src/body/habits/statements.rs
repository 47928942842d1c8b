//! Whole lines that are commands in ink, Yarn, Dialogue Manager, Twine or Ren'Py.

use super::{
    code::{is_condition, is_statement},
    foreign_statement, warning,
};
use crate::{NameKind, error::Fault, parser::Parser};

/// A line of prose that starts with another language's keyword. The parser stands at it.
#[inline]
pub(super) fn starting_with_word(p: &Parser<'_>) -> Option<Fault> {
    let line = p.rest();
    // Each keyword is all in small letters or all in capitals, and a sentence's first word is seldom so.
    if let [b'A'..=b'Z', b'a'..=b'z' | b' ', ..] = line.as_bytes() {
        return None;
    }
    let (word, rest) = line.split_once(' ')?;
    let range = p.ahead(word.len());
    match word {
        "do" | "do!" | "set" | "VAR" | "CONST" | "LIST" | "EXTERNAL" | "default" | "define"
            if is_statement(rest) && !rest.ends_with(['.', '!', '?']) =>
        {
            Some(foreign_statement(range))
        }
        "set" if rest.starts_with('$') => Some(foreign_statement(range)),
        "INCLUDE" if rest.ends_with(".ink") => Some(foreign_import(p)),
        "import" if rest.starts_with("\"res://") => Some(foreign_import(p)),
        "if" | "elif" | "elseif" | "while" | "match" if is_condition(rest) || is_name_and_colon(rest) => Some(
            warning(range, "This looks like another language's branch, but the player will see it as text.")
                .help("Write '? if gold > 3', with its lines indented below it. '? else if' and '? else' may follow."),
        ),
        "TODO:" | "FIXME:" => Some(
            warning(range, "This looks like a note for the writer, but the player will see it as text.")
                .help("A comment starts with '//'.")
                .repair("Make it a comment", p.ahead(0), "// "),
        ),
        "title:" if NameKind::Section.allows(rest) => Some(foreign_title(p, rest)),
        "label" if is_name_and_colon(rest) => Some(foreign_title(p, rest.trim_end_matches(':'))),
        _ => None,
    }
}

fn is_name_and_colon(text: &str) -> bool {
    text.strip_suffix(':').is_some_and(|name| NameKind::Property.allows(name))
}

/// A line that starts a scene with `~ name`, `:: name` or `= name`. The parser stands at it.
pub(super) fn title(p: &Parser<'_>) -> Option<Fault> {
    let (marker, name) = p.rest().split_once(' ')?;
    // A capital makes `~ Anonymous` a signature, and a digit makes `= 42` a result.
    let is_title = match marker {
        "~" | "=" => name.starts_with(char::is_lowercase) && NameKind::Section.allows(name),
        "::" => NameKind::Section.allows(name),
        _ => false,
    };
    is_title.then(|| foreign_title(p, name))
}

fn foreign_title(p: &Parser<'_>, name: &str) -> Fault {
    let line = p.ahead(p.rest().len());
    warning(line, "This looks like another language's way to start a scene, but the player will see it as text.")
        .help(format!("Write '== {name}'."))
        .repair("Start a section", line, format!("== {name}"))
}

fn foreign_import(p: &Parser<'_>) -> Fault {
    warning(
        p.ahead(p.rest().len()),
        "This looks like another language's way to include a file, but the player will see it as text.",
    )
    .help("Write 'import: ./chapter.urd.md' in the frontmatter, between the two '---' lines.")
}
