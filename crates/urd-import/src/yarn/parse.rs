//! Parses one Yarn file. Yarn has one statement on each line, so this goes a line at a time.

mod commands;
mod expr;
mod line;

use self::line::keyword;
use super::ast::{Entry, Kind, Node, Statement};
use crate::originals::{Fault, Place};

/// Options and conditions may stand this deep inside each other.
const MAX_DEPTH: usize = 32;

const TAB_WIDTH: usize = 8;

#[derive(Clone, Copy)]
struct SourceLine<'t> {
    place: Place,
    /// A comment belongs to the line below it, so it counts as indented at least as far as that.
    indent: usize,
    /// It has no spaces at its ends, and is never empty.
    text: &'t str,
    follows_blank: bool,
}

struct Parser<'t> {
    lines: Vec<SourceLine<'t>>,
    next: usize,
    depth: usize,
}

pub(super) fn parse(text: &str, file: usize) -> Result<Vec<Node>, Fault> {
    let mut parser = Parser { lines: source_lines(text, file), next: 0, depth: 0 };
    let mut nodes = Vec::new();
    while let Some(node) = parser.node()? {
        nodes.push(node);
    }
    Ok(nodes)
}

fn source_lines(text: &str, file: usize) -> Vec<SourceLine<'_>> {
    let mut lines = Vec::new();
    let mut follows_blank = false;
    for (line, whole) in (1..).zip(text.lines()) {
        let text = whole.trim();
        if !text.is_empty() {
            let place = Place { file, line };
            lines.push(SourceLine { place, indent: indent_of(whole), text, follows_blank });
        }
        follows_blank = text.is_empty();
    }
    let mut indent_below = 0;
    for line in lines.iter_mut().rev() {
        match line.comment() {
            Some(_) => line.indent = line.indent.max(indent_below),
            None => indent_below = line.indent,
        }
    }
    lines
}

fn indent_of(line: &str) -> usize {
    let mut indent = 0;
    for character in line.chars() {
        match character {
            ' ' => indent += 1,
            '\t' => indent += TAB_WIDTH,
            _ => break,
        }
    }
    indent
}

impl SourceLine<'_> {
    /// Its words, if it is no more than a comment.
    fn comment(self) -> Option<String> {
        Some(self.text.strip_prefix("//")?.trim_start_matches('/').trim().to_owned())
    }

    fn ends_clause(self) -> bool {
        matches!(keyword(self.text), Some(("else" | "elseif" | "endif" | "endonce", _)))
    }

    fn fault(self, message: impl Into<String>) -> Fault {
        Fault { place: self.place, message: message.into() }
    }
}

impl<'t> Parser<'t> {
    fn peek(&self) -> Option<SourceLine<'t>> {
        self.lines.get(self.next).copied()
    }

    fn take(&mut self) -> Option<SourceLine<'t>> {
        self.next += 1;
        self.lines.get(self.next - 1).copied()
    }

    fn node(&mut self) -> Result<Option<Node>, Fault> {
        let Some(mut node) = self.headers()? else { return Ok(None) };
        node.body = self.block(None)?;
        match self.take() {
            Some(line) if line.text.starts_with("===") => Ok(Some(node)),
            Some(line) => Err(line.fault("No '<<if>>' or '<<once>>' is open here.")),
            None => {
                let message = "This node has no line '===' at its end.".to_owned();
                Err(Fault { place: node.place, message })
            }
        }
    }

    /// Reads the lines of a node up to its `---`. Returns `None` at the end of the file.
    fn headers(&mut self) -> Result<Option<Node>, Fault> {
        let mut node = Node::default();
        let mut last_header: Option<SourceLine<'_>> = None;
        while let Some(line) = self.take() {
            if line.text.starts_with("---") {
                if node.title.is_empty() {
                    return Err(line.fault("This node has no title."));
                }
                return Ok(Some(node));
            }
            if let Some(words) = line.comment() {
                node.comments.push(words);
            } else if line.text.starts_with('#') {
                // This is a tag of the whole file.
                node.comments.push(line.text.to_owned());
            } else {
                add_header(line, &mut node)?;
                last_header = Some(line);
            }
        }
        match last_header {
            Some(line) => Err(line.fault("This node has no line '---' after its headers.")),
            None => Ok(None),
        }
    }

    /// Reads statements up to the end of their clause or their node. Those of an option end where they are indented no more
    /// than `outer`.
    fn block(&mut self, outer: Option<usize>) -> Result<Vec<Statement>, Fault> {
        let mut statements = Vec::new();
        self.depth += 1;
        while let Some(line) = self.peek() {
            let is_outside = outer.is_some_and(|outer| line.indent <= outer);
            if is_outside || line.ends_clause() || line.text.starts_with("===") {
                break;
            }
            if self.depth > MAX_DEPTH {
                return Err(line.fault(format!("This is nested more than {MAX_DEPTH} deep.")));
            }
            let kind = self.statement(line, &mut statements)?;
            statements.push(Statement { place: line.place, kind });
        }
        self.depth -= 1;
        Ok(statements)
    }

    /// A comment at the end of its line is added to `earlier`.
    fn statement(
        &mut self,
        line: SourceLine<'t>,
        earlier: &mut Vec<Statement>,
    ) -> Result<Kind, Fault> {
        if line.text.starts_with("->") {
            return Ok(Kind::Options(self.entries("->", line.indent)?));
        }
        if line.text.starts_with("=>") {
            return Ok(Kind::LineGroup(self.entries("=>", line.indent)?));
        }
        self.next += 1;
        if let Some(words) = line.comment() {
            return Ok(Kind::Comment(words));
        }
        let (mut kind, comment) = if line.text.starts_with("<<") {
            self.command(line)?
        } else {
            let (parsed, comment) = line::line(line.text).map_err(|message| line.fault(message))?;
            (Kind::Line(parsed), comment)
        };
        if let Some(words) = comment {
            earlier.push(Statement { place: line.place, kind: Kind::Comment(words) });
        }
        // The comments of a declaration go to the cast with it.
        if let Kind::Declare { comments, .. } = &mut kind {
            *comments = take_comments_above(line.place, earlier);
        }
        Ok(kind)
    }

    /// Reads the options or the lines of one group. A blank line between two of them starts another group.
    fn entries(&mut self, marker: &str, indent: usize) -> Result<Vec<Entry>, Fault> {
        let mut entries = Vec::new();
        loop {
            let rest = &self.lines[self.next..];
            let mut comments: Vec<_> = rest.iter().map_while(|line| line.comment()).collect();
            let Some(&line) = rest.get(comments.len()) else { return Ok(entries) };
            let Some(text) = line.text.strip_prefix(marker) else { return Ok(entries) };
            if line.indent < indent || (rest[0].follows_blank && !entries.is_empty()) {
                return Ok(entries);
            }
            self.next += comments.len() + 1;
            let (parsed, comment) =
                line::line(text.trim_start()).map_err(|message| line.fault(message))?;
            comments.extend(comment);
            let body = self.block(Some(line.indent))?;
            entries.push(Entry { place: line.place, comments, line: parsed, body });
        }
    }
}

fn add_header(line: SourceLine<'_>, node: &mut Node) -> Result<(), Fault> {
    let Some((key, rest)) = line.text.split_once(':') else {
        return Err(line.fault("Yarn expects a header here, such as 'title: Start'."));
    };
    let value = rest.split("//").next().unwrap_or_default().trim();
    match key.trim() {
        "title" => {
            node.title = value.to_owned();
            node.place = line.place;
        }
        "subtitle" => node.subtitle = Some(value.to_owned()),
        "tracking" => node.is_untracked = value == "never",
        "when" => node.when.push(line::when(value).map_err(|message| line.fault(message))?),
        // These two say only where an editor draws the node.
        "position" | "colorID" => {}
        _ if value.is_empty() => {}
        _ => node.comments.push(line.text.to_owned()),
    }
    Ok(())
}

/// Takes the comments off the end of `statements` that no blank line parts from this place.
fn take_comments_above(mut place: Place, statements: &mut Vec<Statement>) -> Vec<String> {
    let mut comments = Vec::new();
    while let Some(Statement { place: own, kind: Kind::Comment(words) }) = statements.last()
        && own.line + 1 >= place.line
    {
        comments.push(words.clone());
        place = *own;
        statements.pop();
    }
    comments.reverse();
    comments
}
