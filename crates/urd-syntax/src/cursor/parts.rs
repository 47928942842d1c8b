//! The parts of a line that are text to the parser until they are whole.

use urd_schema::Function;

use super::{Expected, PropertyOwner};
use crate::{
    is_space,
    lines::{starts_with_word, strip_comment, trim_start},
    names::is_word_char,
    value::outside_quotes,
};

/// If `typed` ends inside a `{@…}`: what belongs there, and as much of that as is typed.
pub(super) fn in_braces(typed: &str) -> Option<(Expected, &str)> {
    let at = typed.rfind("{@").filter(|&at| !typed[..at].ends_with('\\'))?;
    let inside = &typed[at + "{@".len()..];
    let is_comment = strip_comment(trim_start(typed)).len() < trim_start(typed).len();
    if is_comment || !inside.chars().all(|c| is_word_char(c) || c == '.') {
        return None;
    }
    Some(match inside.split_once('.') {
        None => (Expected::Shown, inside),
        Some(("target", property)) => {
            (Expected::Property(PropertyOwner::Subject("target".into())), property)
        }
        Some((subject, property)) => {
            (Expected::Property(PropertyOwner::Subject(format!("@{subject}"))), property)
        }
    })
}

/// The last operand of an expression that is being typed, or the head of a span.
pub(super) struct LastPart {
    /// The part, written as a condition so that the parser can say what is expected in it.
    pub(super) as_condition: String,
    /// What belongs at its start.
    pub(super) start: Expected,
}

impl LastPart {
    fn new(text: &str, start: Expected) -> Self {
        Self { as_condition: format!("? {}", trim_start(text)), start }
    }
}

pub(super) fn last_part(typed: &str) -> Option<LastPart> {
    let line = trim_start(typed);
    if strip_comment(line).len() < line.trim_end().len() {
        return None;
    }
    let is_effect = starts_with_word(line, ">");
    let is_logic = is_effect || line.starts_with('?') || starts_with_word(line, "where");
    match open_span(line) {
        Some(inside) if !is_logic || is_effect => in_span(inside),
        _ if is_logic => last_operand(line, is_effect || line.starts_with("? if ")),
        _ => None,
    }
}

/// What follows the innermost `{` that `line` leaves open.
fn open_span(line: &str) -> Option<&str> {
    let mut open = Vec::new();
    for (at, brace) in line.match_indices(['{', '}']).filter(|&(at, _)| !line[..at].ends_with('\\'))
    {
        if brace == "{" {
            open.push(at + 1);
        } else {
            open.pop();
        }
    }
    open.pop().map(|at| &line[at..])
}

/// `inside` is all of a span that is typed so far, without its opening brace.
fn in_span(inside: &str) -> Option<LastPart> {
    let inside = trim_start(inside);
    if let Some(cue) = inside.strip_prefix('>') {
        let line = format!("> {}", trim_start(cue));
        return last_operand(&line, true)
            .or(Some(LastPart { as_condition: line, start: Expected::Cue }));
    }
    let colon = outside_quotes(inside).find(|&(_, c)| c == ':').map(|(at, _)| at);
    if let Some((value, first_key)) = inside[..colon.unwrap_or(inside.len())].split_once(" is ") {
        let key = if colon.is_some() { inside.rsplit_once('|')?.1 } else { first_key };
        let comparison = format!("{value} == {}", trim_start(key));
        return (!key.contains(':')).then(|| LastPart::new(&comparison, Expected::Case));
    }
    if colon.is_some() || inside.starts_with('#') {
        return None;
    }
    last_operand(inside, true).or_else(|| match inside.strip_prefix('?') {
        Some(test) => Some(LastPart::new(test, Expected::Condition { keywords: &[] })),
        None => Some(LastPart::new(inside, Expected::Span)),
    })
}

/// What follows the last operator, bracket or comma of an expression, other than a comparison.
fn last_operand(text: &str, may_draw: bool) -> Option<LastPart> {
    let mut last = None;
    // For each open bracket of a question, its name and the index of the value that is being typed.
    let mut brackets: Vec<Option<(&str, usize)>> = Vec::new();
    // A bracket that has been closed is a part of the operand in which it was opened.
    let mut outer_operands = Vec::new();
    for (at, c) in outside_quotes(text) {
        let before = &text[..at];
        let rest = &text[at + c.len_utf8()..];
        let last_word = before.rsplit(|c| !is_word_char(c)).next().unwrap_or_default();
        let follows_sign = before.trim_end_matches('=').ends_with(['+', '-', '*', '/', '%']);
        let is_term = match c {
            '"' => return None,
            ')' => {
                brackets.pop();
                last = outer_operands.pop().flatten();
                continue;
            }
            '(' => {
                let is_function = Function::parse(last_word).is_some();
                let is_question = !is_function && !matches!(last_word, "" | "and" | "or" | "not");
                outer_operands.push(last);
                brackets.push(is_question.then_some((last_word, 0)));
                is_function
            }
            ',' if let Some(innermost) = brackets.last_mut() => {
                *innermost = innermost.map(|(question, index)| (question, index + 1));
                true
            }
            ' ' if follows_sign => true,
            ' ' if matches!(last_word, "and" | "or" | "not") && !starts_with_word(rest, "in") => {
                false
            }
            _ => continue,
        };
        let question = brackets.last().copied().flatten().filter(|_| c != ' ');
        last = Some((rest, is_term, question));
    }
    let (rest, is_term, question) = last?;
    let start = match question {
        Some((cue, index)) => Expected::Argument { cue: cue.to_owned(), index },
        None if is_term => Expected::Term { may_draw },
        None => Expected::Condition { keywords: &[] },
    };
    Some(LastPart::new(rest, start))
}

/// If `typed` is a condition or effect that ends in `file/…`: the file, and that whole word.
pub(super) fn section_of_file(typed: &str) -> Option<(&str, &str)> {
    let line = trim_start(typed);
    let (before, word) = line.rsplit_once(is_space)?;
    let (file, _) = word.split_once('/')?;
    let is_logic = ["?", ">", "where"].iter().any(|start| starts_with_word(line, start));
    let is_name = word.chars().all(|c| is_word_char(c) || matches!(c, '-' | '/'));
    let is_text = before.contains('"') || strip_comment(line).len() < line.len();
    (is_logic && is_name && !is_text && !before.ends_with("->")).then_some((file, word))
}
