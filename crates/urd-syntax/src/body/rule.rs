//! The lines of a rule.

use super::story;
use crate::{
    NameKind,
    SyntaxKind::{self, *},
    error::Parsed,
    lines::{is_space, starts_with_word, trim_end, trim_start},
    names::word,
    parser::Parser,
};

/// The one word between `rule` and a final colon.
pub(super) fn header_name(after_keyword: &str) -> Option<&str> {
    let name = trim_end(after_keyword.strip_suffix(':')?);
    (!name.is_empty() && !name.contains(is_space)).then_some(name)
}

pub(super) fn header(p: &mut Parser<'_>) -> Parsed {
    p.eat_word(Keyword, "rule");
    p.selected = None;
    p.name_of_len(NameKind::Rule, header_name(p.rest()).map_or(0, str::len))?;
    p.expect_punctuation(":", "Write 'rule name:'.")
}

pub(super) fn classify(line: &str) -> SyntaxKind {
    let is_actor = match line.strip_prefix('@') {
        Some(rest) => {
            let after = trim_start(&rest[word(rest).len()..]);
            after.is_empty() || starts_with_word(after, "selects")
        }
        None => line.strip_prefix("actor").is_some_and(|rest| trim_start(rest).starts_with(':')),
    };
    match word(line) {
        _ if is_actor => Actor,
        "selects" if starts_with_word(line, "selects") => Select,
        "where" if starts_with_word(line, "where") => Condition,
        _ if starts_with_word(line, ">") => Effect,
        _ => Stray,
    }
}

/// `actor: @id trigger`, `@id` or `@id selects …`
pub(super) fn actor(p: &mut Parser<'_>) -> Parsed {
    if p.eat(Keyword, "actor") {
        p.eat_punctuation(":");
    }
    p.entity()?;
    if starts_with_word(p.rest(), "selects") {
        return p.node(Selection, select);
    }
    // Lowering judges the trigger, which has a code of its own.
    p.bump(Keyword, p.rest().split(is_space).next().map_or(0, str::len));
    p.bump_rest(Text);
    Ok(())
}

/// `selects name from [@a, @b]`
pub(super) fn select(p: &mut Parser<'_>) -> Parsed {
    p.eat_word(Keyword, "selects");
    p.selected = Some(p.name(NameKind::Selected)?);
    if p.word() != "from" {
        return Err(p.expected("'from'").help("Write 'selects coin from [@penny, @crown]'."));
    }
    p.eat(Keyword, "from");
    story::entity_list(p)
}
