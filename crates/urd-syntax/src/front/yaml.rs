//! Refuses the parts of YAML that the frontmatter looks as if it had.

use crate::{
    ErrorKind, SyntaxError, error::Parsed, lines::starts_with_word, names::word, parser::Parser,
};

pub(super) fn refuse_line(p: &Parser<'_>) -> Parsed {
    if p.rest().starts_with("<<") {
        return refuse(p, ErrorKind::YamlMergeKey, 2, "merge keys", "Write the values out.");
    }
    if starts_with_word(p.rest(), "-") {
        let help = "Write a list as '[a, b]', and one 'import:' line for each file.";
        return refuse(p, ErrorKind::YamlList, 1, "'- item' lists", help);
    }
    refuse_value(p, &[':'])
}

/// The value runs up to the first of `stops`.
pub(super) fn refuse_value(p: &Parser<'_>, stops: &[char]) -> Parsed {
    const HELP: &str = "Write the value out. If it is meant as text, put it in quotes.";
    let rest = p.rest();
    let name = rest.trim_start_matches(['&', '*', '!']);
    let marks = &rest[..rest.len() - name.len()];
    if marks.is_empty() || !name.starts_with(char::is_alphanumeric) {
        return Ok(());
    }
    let len = marks.len() + word(name).len();
    let after = rest[len..].trim_start();
    match marks {
        "&" => refuse(p, ErrorKind::YamlAnchor, len, "anchors", HELP),
        "*" if after.is_empty() || after.starts_with(stops) => {
            refuse(p, ErrorKind::YamlAlias, len, "aliases", HELP)
        }
        "!" | "!!" => refuse(p, ErrorKind::YamlTag, len, "tags", HELP),
        _ => Ok(()),
    }
}

fn refuse(p: &Parser<'_>, kind: ErrorKind, len: usize, what: &str, help: &str) -> Parsed {
    let message = format!("The frontmatter looks like YAML, but has no {what}.");
    Err(SyntaxError::new(kind, p.ahead(len), message).help(help))
}
