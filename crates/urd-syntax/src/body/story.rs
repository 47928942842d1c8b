//! The lines that tell the story: headings, text, exits, jumps and choices.

use std::ops::Range;

use rowan::{TextRange, TextSize};

use super::{after_marker, habits, is_escaped, marker};
use crate::{
    NameKind,
    SyntaxKind::{self, *},
    body::text::{Joins, Mask, has_only_cues, masked, text},
    error::{Fault, Parsed},
    lines::{
        is_direction_mark, is_gap, is_indent, is_marker_space, is_space, starts_with_word, trim_end,
    },
    names::{HOSTED_MARK, starts_like_type, word},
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
    let name = p.rest().strip_suffix(HOSTED_MARK).map_or(p.rest(), trim_end);
    p.name_of_len(NameKind::Section, name.len())?;
    p.eat(HostedKw, HOSTED_MARK);
    Ok(())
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
        text(p, Manner, inside.trim_matches(is_space).len(), Joins::Nowhere);
        p.bump(Punctuation, close.len_utf8());
    }
    if let Some(gap @ 1..) = colon_gap(p.rest()) {
        p.bump(Space, gap);
    }
    p.bump(Punctuation, p.rest().chars().next().map_or(0, char::len_utf8));
    text(p, Text, p.rest().len(), Joins::AtBothEnds);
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
    text(p, Text, p.rest().len(), Joins::AtBothEnds);
    Ok(())
}

pub(super) fn blocked(p: &mut Parser<'_>) -> Parsed {
    p.bump(Marker, 1);
    if p.rest().is_empty() {
        return Err(p.expected("a message"));
    }
    text(p, Text, p.rest().len(), Joins::Nowhere);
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

/// The name in `-> name ->`, given what follows the first arrow.
#[inline]
pub(super) fn called_name(after_arrow: &str) -> Option<&str> {
    let name = after_arrow.trim_end_matches(is_indent).strip_suffix("->")?;
    name.ends_with(is_marker_space).then(|| name.trim_end_matches(is_gap))
}

pub(super) fn call(p: &mut Parser<'_>) -> Parsed {
    p.bump(Arrow, 2);
    let name = called_name(p.rest()).unwrap_or_default();
    if let Some(at) = name.find(" -> ") {
        let error =
            p.fault_rest("A line holds only one call.").help("Give each call a line of its own.");
        let lines = format!("{} ->\n{}->", &name[..at], p.indentation());
        return Err(error.repair(
            "Put the next call on its own line",
            p.ahead(at + " ->".len()),
            lines,
        ));
    }
    p.bump(Name, name.len());
    p.skip_gap_ahead();
    p.bump_rest(Arrow);
    Ok(())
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
    // Inside a span, an arrow and a tag are text.
    let rest =
        if p.line_has_brace() { masked(p.rest(), Mask::WholeSpans) } else { p.rest().into() };
    let rest = &*rest;
    let arrow = memchr::memrchr_iter(b'-', rest.as_bytes())
        .find(|&at| rest[at..].starts_with("->") && starts_word(&rest[..at]));
    let Some(arrow) = arrow.filter(|&at| starts_with_word(&rest[at..], "->")) else {
        if let Some(at) = arrow {
            let range = p.ahead(2) + p.ahead(at).len();
            p.report(habits::mistyped_marker(range, "->", "a jump"));
        }
        return label(p, rest);
    };
    if arrow + "->".len() == rest.len()
        && let Some(first) = rest[..arrow].rfind(" -> ")
    {
        return Err(call_after_label(p, first));
    }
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

/// The error for `Label -> name ->`. The label has `label_len` bytes.
fn call_after_label(p: &mut Parser<'_>, label_len: usize) -> Fault {
    text(p, Text, label_len, Joins::Nowhere);
    let below = format!("\n{}  ", p.indentation());
    let gap = TextRange::new(p.ahead(0).start() - TextSize::of(' '), p.ahead(0).start());
    p.fault_rest("A call cannot stand on the line of a choice.")
        .help("Put it on a line of its own, indented below the label.")
        .repair("Put it below the label", gap, below)
}

/// The range of a label's tag, after which only cues may follow. `masked` is the label with its spans masked.
fn find_tag(typed: &str, masked: &str) -> Option<Range<usize>> {
    let start = masked.rfind("{#")?;
    let brace = start + 1 + masked[start + 1..].find(['{', '}'])?;
    let is_tag = masked[brace..].starts_with('}') && has_only_cues(&typed[brace + 1..]);
    is_tag.then_some(start..brace + 1)
}

/// Reads a label, and perhaps a tag and the cues after that. `without_spans` is all of it, with its spans masked.
fn label(p: &mut Parser<'_>, without_spans: &str) -> Parsed {
    let typed = &p.rest()[..without_spans.len()];
    let start = p.offset();
    let has_brace = p.line_has_brace();
    let tag = if has_brace { find_tag(typed, without_spans) } else { None };
    let label = tag.as_ref().map_or(typed, |tag| trim_end(&typed[..tag.start]));
    if label.is_empty() {
        return Err(p.expected("a label"));
    }
    let words = if has_brace { masked(label, Mask::AllButWords) } else { label.into() };
    if let Some(warning) = habits::in_label(p, &words) {
        p.report(warning);
    }
    text(p, Text, label.len(), Joins::Nowhere);
    let Some(tag) = tag else { return Ok(()) };
    p.bump(Space, start + tag.start - p.offset());
    p.bump(Tag, tag.len());
    if let Some(len @ 1..) = (start + typed.len()).checked_sub(p.offset()) {
        p.node(TrailingCues, |p| {
            text(p, Text, len, Joins::Nowhere);
            Ok(())
        })?;
    }
    Ok(())
}

pub(super) fn prose(p: &mut Parser<'_>) -> Parsed {
    let mut joins = Joins::AtBothEnds;
    if is_escaped(p.rest()) {
        p.bump(Escape, 1);
        joins = if p.rest() == "<>" { Joins::Nowhere } else { Joins::AtEnd };
    }
    text(p, Text, p.rest().len(), joins);
    Ok(())
}

fn rest_of_line(p: &mut Parser<'_>, kind: SyntaxKind, what: &str) -> Parsed {
    if p.rest().is_empty() {
        return Err(p.expected(what));
    }
    p.bump_rest(kind);
    Ok(())
}
