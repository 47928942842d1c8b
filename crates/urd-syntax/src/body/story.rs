//! The lines that tell the story: headings, text, exits, jumps and choices.

use super::{after_marker, habits, is_escaped, marker};
use crate::{
    NameKind,
    SyntaxKind::{self, *},
    error::Parsed,
    lines::{is_direction_mark, is_indent, is_marker_space, is_space, starts_with_word, trim_end},
    names::{starts_like_type, word},
    parser::Parser,
};

/// What may follow a speaker. Chinese and Japanese keyboards type the second.
const COLONS: [char; 2] = [':', '：'];
const BRACKETS: [(char, char); 2] = [('(', ')'), ('（', '）')];

pub(super) fn heading(p: &mut Parser<'_>, kind: SyntaxKind) -> Parsed {
    marker(p, p.rest().bytes().take_while(|&byte| byte == b'#').count())?;
    let title =
        p.rest().strip_suffix("(auto)").filter(|_| kind == Phase).map_or(p.rest(), trim_end);
    p.bump(Text, title.len());
    if !p.rest().is_empty() {
        p.bump(Space, p.rest().len() - "(auto)".len());
        p.bump_rest(AutoKw);
    }
    Ok(())
}

pub(super) fn section(p: &mut Parser<'_>) -> Parsed {
    p.bump(Marker, 2);
    p.name_of_len(NameKind::Section, p.rest().len())
}

/// Whether this may follow `==>`. With any other words after it, that line is prose.
pub(super) fn is_gather_name(name: &str) -> bool {
    let name = name.trim_end_matches(is_indent);
    name.is_empty() || NameKind::Section.allows(name)
}

pub(super) fn gather(p: &mut Parser<'_>) -> Parsed {
    p.bump(Marker, 3);
    if p.rest().is_empty() { Ok(()) } else { p.name_of_len(NameKind::Section, p.rest().len()) }
}

/// How many bytes stand between a speaker's name and the colon, if a colon follows.
#[inline]
fn colon_gap(after_name: &str) -> Option<usize> {
    if after_name.starts_with(':') {
        return Some(0);
    }
    let rest = after_name.trim_start_matches(is_indent);
    rest.starts_with(COLONS).then_some(after_name.len() - rest.len())
}

#[inline]
pub(super) fn is_speech(after_name: &str) -> bool {
    colon_gap(after_name).is_some() || manner(after_name).is_some()
}

/// The brackets after a speaker's name and what they hold, if the colon follows them.
#[inline]
fn manner(after_name: &str) -> Option<(char, &str, char)> {
    if after_name.starts_with(':') {
        return None;
    }
    let rest = after_name.trim_start_matches(is_indent);
    let (open, close) = BRACKETS.into_iter().find(|&(open, _)| rest.starts_with(open))?;
    let mut depth = 0;
    let end = rest.find(|c| {
        depth += i32::from(c == open) - i32::from(c == close);
        depth == 0
    })?;
    let inside = &rest[open.len_utf8()..end];
    colon_gap(&rest[end + close.len_utf8()..]).filter(|_| !inside.trim().is_empty())?;
    Some((open, inside, close))
}

pub(super) fn speech(p: &mut Parser<'_>) -> Parsed {
    p.entity()?;
    if let Some((open, inside, close)) = manner(p.rest()) {
        p.bump(Space, p.rest().len() - p.rest().trim_start_matches(is_indent).len());
        p.bump(Punctuation, open.len_utf8());
        p.bump_text(Manner, inside.trim_matches(is_space).len());
        p.bump(Punctuation, close.len_utf8());
    }
    if let Some(gap @ 1..) = colon_gap(p.rest()) {
        p.bump(Space, gap);
    }
    p.bump(Punctuation, p.rest().chars().next().map_or(0, char::len_utf8));
    p.bump_text(Text, p.rest().len());
    Ok(())
}

pub(super) fn direction(p: &mut Parser<'_>) -> Parsed {
    let after_name = &p.rest()[1 + word(&p.rest()[1..]).len()..];
    p.entity()?;
    if after_name.is_empty() {
        let help =
            "Write '@name: words' for speech, or '@name does something.' for a stage direction.";
        return Err(p.expected("some text").help(help));
    }
    if after_name
        .strip_prefix('.')
        .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_alphabetic()))
    {
        let error = p.fault_rest("A line cannot start with a property.");
        return Err(
            error.help("Start it with '> ' to change the property, or with '? ' to test it.")
        );
    }
    p.bump_text(Text, p.rest().len());
    Ok(())
}

pub(super) fn blocked(p: &mut Parser<'_>) -> Parsed {
    p.bump(Marker, 1);
    if p.rest().is_empty() {
        return Err(p.expected("a message"));
    }
    p.bump_text(Text, p.rest().len());
    Ok(())
}

/// `[@a, @b]`
pub(super) fn entity_list(p: &mut Parser<'_>) -> Parsed {
    p.expect_punctuation("[", "List entities as '[@one, @two]'.")?;
    if p.rest().starts_with(']') {
        return Err(p.expected("an entity"));
    }
    p.list("]", Parser::entity)
}

pub(super) fn exit(p: &mut Parser<'_>) -> Parsed {
    p.bump(Arrow, 2);
    let name = p.rest().split(':').next().map_or("", trim_end);
    p.name_of_len(NameKind::Exit, name.len())?;
    p.expect_punctuation(":", "Write an exit as '-> name: Location'.")?;
    rest_of_line(p, Text, "the location that the exit leads to")
}

/// `exit:name` is a jump, while `exit: Street` declares an exit that is named `exit`.
pub(super) fn is_exit_jump(target: &str) -> bool {
    target.strip_prefix("exit:").is_some_and(|name| !name.starts_with(is_space))
}

pub(super) fn jump(p: &mut Parser<'_>) -> Parsed {
    p.bump(Arrow, 2);
    jump_target(p)
}

fn jump_target(p: &mut Parser<'_>) -> Parsed {
    if p.eat(ExitKw, "exit:") {
        return rest_of_line(p, Name, "the name of an exit");
    }
    if p.rest().contains(':') {
        let error = p.fault_rest("A choice cannot declare an exit.");
        return Err(
            error.help("Declare the exit on a line of its own, and end the choice in '-> name'.")
        );
    }
    rest_of_line(p, Name, "a section, an exit or 'end'")
}

pub(super) fn choice(p: &mut Parser<'_>) -> Parsed {
    p.bump(if p.rest().starts_with('+') { StickyMarker } else { Marker }, 1);
    let rest = p.rest();
    let arrow = memchr::memrchr_iter(b'-', rest.as_bytes())
        .find(|&at| rest[at..].starts_with("->") && starts_word(&rest[..at]));
    let Some(arrow) = arrow.filter(|&at| starts_with_word(&rest[at..], "->")) else {
        if let Some(at) = arrow {
            let range = p.ahead(2) + p.ahead(at).len();
            p.report(habits::mistyped_marker(range, "->", "a jump"));
        }
        return label(p, rest);
    };
    label(p, trim_end(rest[..arrow].trim_end_matches(is_direction_mark)))?;
    p.bump(Space, p.rest().len() - (rest.len() - arrow));
    p.bump(Arrow, 2);
    if p.rest().starts_with('@') {
        return p.entity();
    }
    let names_type = |rest: &str| rest.is_empty() || starts_like_type(after_marker(rest));
    if p.rest().strip_prefix("any").is_some_and(names_type) && p.eat_word(Keyword, "any") {
        return p.name(NameKind::Type).map(drop);
    }
    jump_target(p)
}

/// Whether a new word starts after `before`.
fn starts_word(before: &str) -> bool {
    before.chars().rfind(|&c| !is_direction_mark(c)).is_none_or(is_marker_space)
}

/// Reads `text`, which is a label and perhaps a tag.
fn label(p: &mut Parser<'_>, text: &str) -> Parsed {
    let after = p.rest().len() - text.len();
    let tag = text.strip_suffix('}').and_then(|open| {
        let at = open.rfind("{#")?;
        (!open[at + 1..].contains(['{', '}'])).then(|| &text[at..])
    });
    let label = tag.map_or(text, |tag| trim_end(&text[..text.len() - tag.len()]));
    if label.is_empty() {
        return Err(p.expected("a label"));
    }
    if let Some(warning) = habits::in_label(p, label) {
        p.report(warning);
    }
    p.bump_text(Text, label.len());
    if let Some(tag) = tag {
        p.bump(Space, p.rest().len() - after - tag.len());
        p.bump(Tag, tag.len());
    }
    Ok(())
}

pub(super) fn prose(p: &mut Parser<'_>) -> Parsed {
    if is_escaped(p.rest()) {
        p.bump(Escape, 1);
    }
    p.bump_text(Text, p.rest().len());
    Ok(())
}

fn rest_of_line(p: &mut Parser<'_>, kind: SyntaxKind, what: &str) -> Parsed {
    if p.rest().is_empty() {
        return Err(p.expected(what));
    }
    p.bump_rest(kind);
    Ok(())
}
