//! Parses the lines between `<<` and `>>`, with the blocks that some of them open.

use super::{
    Parser, SourceLine,
    expr::expr,
    line::{self, keyword, split_first_word},
};
use crate::{
    originals::Fault,
    story::{Operator, is_word_char},
    yarn::ast::{Case, Clause, Expr, Kind},
};

/// The signs that may follow the variable of a `set`, each with what it does to the old value.
const ASSIGNMENTS: [(&str, Option<Operator>); 7] = [
    ("+=", Some(Operator::Add)),
    ("-=", Some(Operator::Subtract)),
    ("*=", Some(Operator::Multiply)),
    ("/=", Some(Operator::Divide)),
    ("%=", Some(Operator::Remainder)),
    ("=", None),
    ("to", None),
];

impl<'t> Parser<'t> {
    /// Returns the comment at the end of its line too.
    pub(super) fn command(
        &mut self,
        line: SourceLine<'t>,
    ) -> Result<(Kind, Option<String>), Fault> {
        let Some((inside, after)) = line::command(line.text) else {
            return Err(line.fault("This command has no '>>' at its end."));
        };
        let at_line = |message: String| line.fault(message);
        let kind = match split_first_word(inside) {
            ("if", test) => {
                let test = expr(test).map_err(at_line)?;
                Kind::If(self.clauses(line, Some(test), "endif")?)
            }
            ("once", _) => {
                let condition = line::when(inside).map_err(at_line)?;
                Kind::Once(self.clauses(line, condition.test, "endonce")?)
            }
            ("enum", name) => Kind::Enum { name: name.to_owned(), cases: self.cases(line)? },
            _ => one_line_command(inside).map_err(at_line)?,
        };
        Ok((kind, after.split_once("//").map(|(_, words)| words.trim().to_owned())))
    }

    /// Reads the clauses of a block, up to the command `end`. `test` is that of the first.
    fn clauses(
        &mut self,
        first: SourceLine<'t>,
        test: Option<Expr>,
        end: &str,
    ) -> Result<Vec<Clause>, Fault> {
        let mut clauses = vec![Clause { place: first.place, test, body: self.block(None)? }];
        let mut has_else = false;
        while let Some(line) = self.take() {
            let test = match keyword(line.text) {
                Some((word, _)) if word == end => return Ok(clauses),
                Some(("else" | "elseif", _)) if has_else => {
                    return Err(
                        line.fault("Nothing but the end of its block can follow an '<<else>>'.")
                    );
                }
                Some(("elseif", test)) if end == "endif" => {
                    Some(expr(test).map_err(|message| line.fault(message))?)
                }
                Some(("else", "")) => None,
                _ => break,
            };
            has_else = test.is_none();
            clauses.push(Clause { place: line.place, test, body: self.block(None)? });
        }
        Err(first.fault(format!("This has no '<<{end}>>'.")))
    }

    fn cases(&mut self, first: SourceLine<'t>) -> Result<Vec<Case>, Fault> {
        let mut cases = Vec::new();
        while let Some(line) = self.take() {
            match keyword(line.text) {
                Some(("endenum", _)) if !cases.is_empty() => return Ok(cases),
                Some(("case", rest)) => {
                    cases.push(case(rest).map_err(|message| line.fault(message))?)
                }
                _ if line.comment().is_some() => {}
                _ => break,
            }
        }
        Err(first.fault("An enum has one or more cases, and then '<<endenum>>'."))
    }
}

fn one_line_command(inside: &str) -> Result<Kind, String> {
    Ok(match split_first_word(inside) {
        ("set", rest) => {
            let (name, value) = assignment(rest)?;
            Kind::Set(name, value)
        }
        ("declare", rest) => {
            let (name, value) = assignment(without_type(rest))?;
            Kind::Declare { name, value, comments: Vec::new() }
        }
        ("jump", rest) => Kind::Jump(target(rest)?),
        ("detour", rest) => Kind::Detour(target(rest)?),
        ("return", "") => Kind::Return,
        ("stop", "") => Kind::Stop,
        ("call", rest) => Kind::Call(expr(rest)?),
        _ => {
            let mut words = Vec::new();
            for word in line::words(inside) {
                words.push(line::parts(word)?);
            }
            Kind::Command(words)
        }
    })
}

/// Takes `as number` off the end of a declaration. Its value gives the type anyway.
fn without_type(declaration: &str) -> &str {
    match declaration.rsplit_once(" as ") {
        Some((before, ty)) if ty.trim().chars().all(is_word_char) => before,
        _ => declaration,
    }
}

/// Reads `Title` or `{$title}`.
fn target(text: &str) -> Result<Expr, String> {
    match text.strip_prefix('{').and_then(|inside| inside.strip_suffix('}')) {
        Some(inside) => expr(inside),
        None => Ok(Expr::Text(text.to_owned())),
    }
}

/// Reads `Apple` or `Apple = 1`.
fn case(text: &str) -> Result<Case, String> {
    Ok(match text.split_once('=') {
        Some((name, value)) => Case { name: name.trim().to_owned(), value: Some(expr(value)?) },
        None => Case { name: text.to_owned(), value: None },
    })
}

/// Reads `$a = 1`, `$a to 1` or `$a += 1`.
fn assignment(text: &str) -> Result<(String, Expr), String> {
    let named = text.strip_prefix('$').ok_or("Yarn expects a variable here, such as '$gold'.")?;
    let (name, rest) = split_first_word(named);
    for (sign, operator) in ASSIGNMENTS {
        let Some(value) = rest.strip_prefix(sign) else { continue };
        let mut value = expr(value)?;
        if let Some(operator) = operator {
            let old = Expr::Variable(name.to_owned());
            value = Expr::Binary(operator, Box::new(old), Box::new(value));
        }
        return Ok((name.to_owned(), value));
    }
    Err("Yarn expects '=' or 'to' after the variable.".to_owned())
}
