//! Says which values a cue or a question takes, while they are being typed.
//!
//! A line that is half typed seldom parses, so this reads the text before the cursor.

use urd_link::{linked_block, symbol_table};
use urd_model::Namespace;

use crate::Document;

/// What a cue or a question takes.
#[derive(Debug, PartialEq, Eq)]
pub struct CueSignature {
    /// The name of the cue.
    pub name: String,
    /// Each parameter as it is declared, such as `volume: num(0, 1) = 1`.
    pub parameters: Vec<String>,
    /// The index of the value that the cursor is in.
    pub active: usize,
    /// It is written with brackets, as `duel(4)` is.
    pub has_brackets: bool,
}

/// Something whose values have begun before the cursor and not ended: a cue, brackets, a list or a span.
#[derive(Default)]
struct Open<'a> {
    name: Option<&'a str>,
    commas: usize,
    has_brackets: bool,
}

/// The signature of the innermost cue or question whose values `offset` is among.
pub fn cue_signature(document: &Document<'_>, offset: usize) -> Option<CueSignature> {
    let Document { db, world, .. } = *document;
    let at = document.text().line_col(document.offset(offset)?);
    let before = document.text().line(at.line)?.1.get(..at.col as usize)?;
    let cues = symbol_table(db, world, Namespace::Cue);
    let (open, definition) = open_at_end(before).into_iter().rev().find_map(|open| {
        let definition = cues.get(open.name?)?;
        Some((open, definition))
    })?;

    let block = linked_block(db, world, definition.site.block).in_file();
    let declared = &block.cue_defs()[definition.site.ordinal as usize];
    let parameters = declared
        .properties
        .iter()
        .map(|parameter| block.source.quote(parameter.loc).trim().to_owned());
    Some(CueSignature {
        name: definition.id().to_string(),
        parameters: parameters.collect(),
        active: open.commas,
        has_brackets: open.has_brackets,
    })
}

/// What is still open at the end of `line`, from the outermost inward.
fn open_at_end(line: &str) -> Vec<Open<'_>> {
    let line = line.trim_start();
    // In prose, quotes and brackets are only words, until a brace opens.
    let is_code = line.starts_with(['>', '?']);
    let mut stack = vec![Open { name: name_after_marker(line), ..Open::default() }];
    let mut is_quoted = false;
    let mut chars = line.char_indices();
    while let Some((at, c)) = chars.next() {
        match c {
            '\\' => _ = chars.next(),
            '"' if is_code || stack.len() > 1 => is_quoted = !is_quoted,
            _ if is_quoted => {}
            '{' => stack.push(Open { name: name_after_marker(&line[at + 1..]), ..Open::default() }),
            _ if !is_code && stack.len() == 1 => {}
            '(' => {
                let name = line[..at].rsplit(|c| !is_name_char(c)).next();
                stack.push(Open { name, commas: 0, has_brackets: true });
            }
            '[' => stack.push(Open::default()),
            ')' | ']' | '}' if stack.len() > 1 => _ = stack.pop(),
            ',' => {
                if let Some(innermost) = stack.last_mut() {
                    innermost.commas += 1;
                }
            }
            _ => {}
        }
    }
    stack
}

/// The `sound` of `> sound bell`, once a space follows it.
fn name_after_marker(text: &str) -> Option<&str> {
    let (name, _) = text.strip_prefix('>')?.trim_start().split_once(' ')?;
    Some(name)
}

fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}
