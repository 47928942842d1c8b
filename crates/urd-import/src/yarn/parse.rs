//! Parses one Yarn file. Yarn has one statement on each line, so this goes a line at a time.

mod expr;
mod line;

use std::mem;

use self::{expr::expr, line::parts};
use super::ast::{Clause, Entry, Expr, Kind, Node, Statement};
use crate::{
    originals::{Fault, Place},
    story::{Operator, is_word_char},
};

/// Options and conditions may stand this deep inside each other.
const MAX_DEPTH: usize = 32;

#[derive(Clone, Copy)]
struct SourceLine<'t> {
    place: Place,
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
    const TAB_WIDTH: usize = 8;
    let mut lines = Vec::new();
    let mut follows_blank = false;
    for (line, whole) in (1..).zip(text.lines()) {
        let indent = whole
            .chars()
            .map_while(|character| {
                [(' ', 1), ('\t', TAB_WIDTH)].into_iter().find(|(own, _)| *own == character)
            })
            .map(|(_, width)| width)
            .sum();
        if !whole.trim().is_empty() {
            lines.push(SourceLine {
                place: Place { file, line },
                indent,
                text: whole.trim(),
                follows_blank,
            });
        }
        follows_blank = whole.trim().is_empty();
    }
    let mut parser = Parser { lines, next: 0, depth: 0 };
    let mut nodes = Vec::new();
    while let Some(node) = parser.node()? {
        nodes.push(node);
    }
    Ok(nodes)
}

fn fault(line: SourceLine<'_>, message: impl Into<String>) -> Fault {
    Fault { place: line.place, message: message.into() }
}

/// The first word of a line that is a command, and what follows that word up to the end of the command.
fn command(text: &str) -> Option<(&str, &str)> {
    let (inside, _) = line::command(text)?;
    let inside = inside.trim();
    let (word, rest) =
        inside.split_at(inside.find(|character| !is_word_char(character)).unwrap_or(inside.len()));
    Some((word, rest.trim()))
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
        let mut node = Node::default();
        let mut last_header = None;
        loop {
            let Some(line) = self.take() else {
                return last_header.map_or(Ok(None), |line| {
                    Err(fault(line, "This node has no line '---' after its headers."))
                });
            };
            if line.text.starts_with("---") {
                if node.title.is_empty() {
                    return Err(fault(line, "This node has no title."));
                }
                break;
            }
            if let Some(words) =
                line.text.strip_prefix("//").or(line.text.starts_with('#').then_some(line.text))
            {
                node.comments.push(words.trim().to_owned());
                continue;
            }
            let (key, value) = line.text.split_once(':').ok_or_else(|| {
                fault(line, "Yarn expects a header here, such as 'title: Start'.")
            })?;
            let value = value.split("//").next().unwrap_or_default().trim();
            last_header = Some(line);
            match key.trim() {
                "title" => (node.title, node.place) = (value.to_owned(), line.place),
                "subtitle" => node.subtitle = Some(value.to_owned()),
                "tracking" => node.is_untracked = value == "never",
                "when" => {
                    node.when.push(line::when(value).map_err(|message| fault(line, message))?)
                }
                // These two say only where an editor draws the node.
                "position" | "colorID" => {}
                _ if value.is_empty() => {}
                _ => node.comments.push(line.text.to_owned()),
            }
        }
        node.body = self.block(None)?;
        match self.take() {
            Some(line) if line.text.starts_with("===") => Ok(Some(node)),
            Some(line) => Err(fault(line, "No '<<if>>' or '<<once>>' is open here.")),
            None => Err(Fault {
                place: node.place,
                message: "This node has no line '===' at its end.".to_owned(),
            }),
        }
    }

    /// Reads statements up to the end of their clause or their node. Those of an option end where they are indented no more than `outer`.
    fn block(&mut self, outer: Option<usize>) -> Result<Vec<Statement>, Fault> {
        let mut statements = Vec::new();
        self.depth += 1;
        while let Some(line) = self.peek() {
            let ends_clause = command(line.text)
                .is_some_and(|(word, _)| matches!(word, "else" | "elseif" | "endif" | "endonce"));
            let is_comment = line.text.starts_with("//");
            // A comment belongs to the line below it.
            let below = self.lines[self.next..]
                .iter()
                .find(|own| !own.text.starts_with("//"))
                .filter(|_| is_comment && outer.is_some());
            let indent = below.map_or(line.indent, |below| below.indent.max(line.indent));
            if line.text.starts_with("===")
                || ends_clause
                || outer.is_some_and(|outer| indent <= outer)
            {
                break;
            }
            if self.depth > MAX_DEPTH {
                return Err(fault(line, format!("This is nested more than {MAX_DEPTH} deep.")));
            }
            self.statement(line, &mut statements)?;
        }
        self.depth -= 1;
        Ok(statements)
    }

    fn statement(
        &mut self,
        line: SourceLine<'t>,
        statements: &mut Vec<Statement>,
    ) -> Result<(), Fault> {
        let place = line.place;
        if let Some(marker) = ["->", "=>"].into_iter().find(|marker| line.text.starts_with(marker))
        {
            let entries = self.entries(marker, line.indent)?;
            statements.push(Statement {
                place,
                kind: if marker == "->" {
                    Kind::Options(entries)
                } else {
                    Kind::LineGroup(entries)
                },
            });
            return Ok(());
        }
        self.next += 1;
        let (mut kind, comment) = if let Some(words) = line.text.strip_prefix("//") {
            (Kind::Comment(words.trim_start_matches('/').trim().to_owned()), None)
        } else if line.text.starts_with("<<") {
            let (_, after) = line::command(line.text)
                .ok_or_else(|| fault(line, "This command has no '>>' at its end."))?;
            (self.command(line)?, after.split_once("//").map(|(_, words)| words.trim().to_owned()))
        } else {
            let (parsed, comment) =
                line::line(line.text).map_err(|message| fault(line, message))?;
            (Kind::Line(parsed), comment)
        };
        statements.extend(comment.map(|words| Statement { place, kind: Kind::Comment(words) }));
        if let Kind::Declare { comments, .. } = &mut kind {
            // The comments directly above a declaration go to the cast with it.
            let mut below = place.line;
            while let Some(Statement { kind: Kind::Comment(words), .. }) =
                statements.pop_if(|last| {
                    matches!(last.kind, Kind::Comment(_))
                        && last.place.line + 1 >= mem::replace(&mut below, last.place.line)
                })
            {
                comments.insert(0, words);
            }
        }
        statements.push(Statement { place, kind });
        Ok(())
    }

    /// Reads the options or the lines of one group. A blank line between two of them starts another group.
    fn entries(&mut self, marker: &str, indent: usize) -> Result<Vec<Entry>, Fault> {
        let mut entries: Vec<Entry> = Vec::new();
        loop {
            let rest = &self.lines[self.next..];
            let comment_count = rest.iter().take_while(|line| line.text.starts_with("//")).count();
            let Some(&line) = rest
                .get(comment_count)
                .filter(|line| line.text.starts_with(marker) && line.indent >= indent)
            else {
                break;
            };
            if rest[0].follows_blank && !entries.is_empty() {
                break;
            }
            let mut comments: Vec<_> = rest[..comment_count]
                .iter()
                .map(|line| line.text.trim_start_matches('/').trim().to_owned())
                .collect();
            self.next += comment_count + 1;
            let (parsed, comment) = line::line(line.text[marker.len()..].trim_start())
                .map_err(|message| fault(line, message))?;
            comments.extend(comment);
            entries.push(Entry {
                place: line.place,
                comments,
                line: parsed,
                body: self.block(Some(line.indent))?,
            });
        }
        Ok(entries)
    }

    fn command(&mut self, line: SourceLine<'t>) -> Result<Kind, Fault> {
        let (word, rest) = command(line.text).unwrap_or_default();
        let at_line = |message: String| fault(line, message);
        let target = || match rest.strip_prefix('{').and_then(|inside| inside.strip_suffix('}')) {
            Some(inside) => expr(inside),
            None => Ok(Expr::Text(rest.to_owned())),
        };
        Ok(match word {
            "if" => Kind::If(self.clauses(line, Some(expr(rest).map_err(at_line)?), "endif")?),
            "once" => Kind::Once(self.clauses(
                line,
                line::when(&format!("once {rest}")).map_err(at_line)?.test,
                "endonce",
            )?),
            "set" => {
                assignment(rest).map(|(name, value)| Kind::Set(name, value)).map_err(at_line)?
            }
            "declare" => {
                let typed =
                    rest.rsplit_once(" as ").filter(|(_, ty)| ty.trim().chars().all(is_word_char));
                let (name, value) =
                    assignment(typed.map_or(rest, |(before, _)| before)).map_err(at_line)?;
                Kind::Declare { name, value, comments: Vec::new() }
            }
            "enum" => Kind::Enum { name: rest.to_owned(), cases: self.cases(line)? },
            "jump" => Kind::Jump(target().map_err(at_line)?),
            "detour" => Kind::Detour(target().map_err(at_line)?),
            "return" if rest.is_empty() => Kind::Return,
            "stop" if rest.is_empty() => Kind::Stop,
            "call" => Kind::Call(expr(rest).map_err(at_line)?),
            _ => {
                let (inside, _) = line::command(line.text).unwrap_or_default();
                Kind::Command(
                    line::words(inside)
                        .into_iter()
                        .map(parts)
                        .collect::<Result<_, _>>()
                        .map_err(at_line)?,
                )
            }
        })
    }

    fn clauses(
        &mut self,
        first: SourceLine<'t>,
        test: Option<Expr>,
        end: &str,
    ) -> Result<Vec<Clause>, Fault> {
        let mut clauses = vec![Clause { place: first.place, test, body: self.block(None)? }];
        loop {
            let unclosed = || fault(first, format!("This has no '<<{end}>>'."));
            let line = self.take().ok_or_else(unclosed)?;
            let test = match command(line.text) {
                Some((word, _)) if word == end => return Ok(clauses),
                Some(("elseif", rest)) if end == "endif" => {
                    Some(expr(rest).map_err(|message| fault(line, message))?)
                }
                Some(("else", "")) => None,
                _ => return Err(unclosed()),
            };
            clauses.push(Clause { place: line.place, test, body: self.block(None)? });
        }
    }

    fn cases(&mut self, first: SourceLine<'t>) -> Result<Vec<(String, Option<Expr>)>, Fault> {
        let mut cases = Vec::new();
        while let Some(line) = self.take() {
            match command(line.text) {
                Some(("endenum", _)) if !cases.is_empty() => return Ok(cases),
                Some(("case", rest)) => {
                    let (name, value) = rest
                        .split_once('=')
                        .map_or((rest, None), |(name, value)| (name, Some(value)));
                    cases.push((
                        name.trim().to_owned(),
                        value.map(expr).transpose().map_err(|message| fault(line, message))?,
                    ));
                }
                _ if line.text.starts_with("//") => {}
                _ => break,
            }
        }
        Err(fault(first, "An enum has one or more cases, and then '<<endenum>>'."))
    }
}

/// Reads `$a = 1`, `$a to 1` or `$a += 1`.
fn assignment(text: &str) -> Result<(String, Expr), String> {
    let named = text.strip_prefix('$').ok_or("Yarn expects a variable here, such as '$gold'.")?;
    let (name, rest) =
        named.split_at(named.find(|character| !is_word_char(character)).unwrap_or(named.len()));
    let signs = [
        ("+=", Some(Operator::Add)),
        ("-=", Some(Operator::Subtract)),
        ("*=", Some(Operator::Multiply)),
        ("/=", Some(Operator::Divide)),
        ("%=", Some(Operator::Remainder)),
        ("=", None),
        ("to", None),
    ];
    let found = signs
        .into_iter()
        .find_map(|(sign, operator)| Some((operator, rest.trim_start().strip_prefix(sign)?)));
    let (operator, value) = found.ok_or("Yarn expects '=' or 'to' after the variable.")?;
    let value = expr(value)?;
    let old = Box::new(Expr::Variable(name.to_owned()));
    Ok((
        name.to_owned(),
        operator.map_or(value.clone(), |operator| Expr::Binary(operator, old, Box::new(value))),
    ))
}
