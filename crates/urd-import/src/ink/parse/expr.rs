//! Parses expressions.

use super::{Parser, scanner::Parsed};
use crate::{
    ink::ast::{Expr, Infix},
    story::Operator,
};

/// Each operator with how tightly it binds. In ink, `and` and `or` bind alike, and no two arithmetic operators do.
/// A sign comes before any other that it starts with.
const OPERATORS: [(&str, Infix, u8); 21] = [
    ("&&", Infix::Plain(Operator::And), 1),
    ("||", Infix::Plain(Operator::Or), 1),
    ("and", Infix::Plain(Operator::And), 1),
    ("or", Infix::Plain(Operator::Or), 1),
    ("==", Infix::Plain(Operator::Equal), 2),
    (">=", Infix::Plain(Operator::GreaterOrEqual), 2),
    ("<=", Infix::Plain(Operator::LessOrEqual), 2),
    ("<", Infix::Plain(Operator::Less), 2),
    (">", Infix::Plain(Operator::Greater), 2),
    ("!=", Infix::Plain(Operator::NotEqual), 2),
    ("?", Infix::Has, 3),
    ("has", Infix::Has, 3),
    ("!?", Infix::HasNot, 3),
    ("hasnt", Infix::HasNot, 3),
    ("^", Infix::Intersect, 3),
    ("+", Infix::Plain(Operator::Add), 4),
    ("-", Infix::Plain(Operator::Subtract), 5),
    ("*", Infix::Plain(Operator::Multiply), 6),
    ("/", Infix::Plain(Operator::Divide), 7),
    ("%", Infix::Plain(Operator::Remainder), 8),
    ("mod", Infix::Plain(Operator::Remainder), 8),
];

/// An expression is a tree that is as deep as it has operators, and each later pass goes down that.
const MAX_PARTS: usize = 200;

/// What stands in braces is parsed up to twice, so each string inside another doubles the work.
const MAX_OPEN_STRINGS: usize = 4;

impl Parser<'_> {
    pub(super) fn expect_expr(&mut self) -> Parsed<Expr> {
        self.expr()?.ok_or_else(|| self.scanner.unexpected("a value"))
    }

    pub(super) fn expr(&mut self) -> Parsed<Option<Expr>> {
        self.binding_more_than(0)
    }

    fn binding_more_than(&mut self, least: u8) -> Parsed<Option<Expr>> {
        let Some(mut expr) = self.unary()? else { return Ok(None) };
        loop {
            let start = self.scanner.position();
            let found = OPERATORS.into_iter().find(|(sign, ..)| {
                if sign.starts_with(char::is_alphabetic) {
                    self.scanner.eat_word(sign)
                } else {
                    self.scanner.eat_spaced(sign)
                }
            });
            let Some((_, operator, binding)) = found.filter(|&(.., binding)| binding > least)
            else {
                self.scanner.rewind(start);
                return Ok(Some(expr));
            };
            let right = self
                .binding_more_than(binding)?
                .ok_or_else(|| self.scanner.unexpected("a value"))?;
            expr = Expr::Binary(operator, Box::new(expr), Box::new(right));
            let mut parts = 0;
            expr.walk(&mut |_| parts += 1);
            if parts > MAX_PARTS {
                return Err(self
                    .scanner
                    .fault(format!("This expression has more than {MAX_PARTS} parts.")));
            }
        }
    }

    fn unary(&mut self) -> Parsed<Option<Expr>> {
        let outer = self.context.depth;
        self.context.depth = self.checked_depth(outer + 1)?;
        let expr = if self.scanner.eat_spaced("->") {
            self.path().map(Expr::Target)
        } else if self.scanner.eat_spaced("-") {
            self.unary()?.map(|inner| Expr::Negate(Box::new(inner)))
        } else if self.scanner.eat_spaced("!") || self.scanner.eat_word("not") {
            self.unary()?.map(|inner| Expr::Not(Box::new(inner)))
        } else {
            self.primary()?
        };
        self.context.depth = outer;
        Ok(expr)
    }

    fn primary(&mut self) -> Parsed<Option<Expr>> {
        if self.scanner.eat_spaced("(") {
            return self.brackets().map(Some);
        }
        if self.scanner.eat_spaced("\"") {
            return self.string().map(Some);
        }
        let Some(mut path) = self.path() else { return Ok(self.number()) };
        if path.len() == 1 && self.scanner.eat_spaced("(") {
            return Ok(Some(Expr::Call(path.swap_remove(0), self.arguments()?)));
        }
        Ok(Some(match path[0].as_str() {
            "true" => Expr::Bool(true),
            "false" => Expr::Bool(false),
            _ => Expr::Path(path),
        }))
    }

    pub(super) fn path(&mut self) -> Option<Vec<String>> {
        let mut path = vec![self.scanner.name()?];
        // ink takes a full stop at the end for a part of the path, so `-> home.` is a divert.
        while self.scanner.eat_spaced(".") {
            let Some(name) = self.scanner.name() else { break };
            path.push(name);
        }
        Some(path)
    }

    /// Reads what follows an opening bracket, and the closing one.
    pub(super) fn arguments(&mut self) -> Parsed<Vec<Expr>> {
        let mut arguments = Vec::new();
        while !self.scanner.eat_spaced(")") {
            if !arguments.is_empty() {
                self.scanner.expect(",")?;
            }
            arguments.push(self.expect_expr()?);
        }
        Ok(arguments)
    }

    fn brackets(&mut self) -> Parsed<Expr> {
        let mut inside = self.arguments()?;
        if inside.len() == 1 {
            return Ok(inside.swap_remove(0));
        }
        let mut items = Vec::new();
        for expr in inside {
            let Expr::Path(path) = expr else {
                return Err(self.scanner.fault("A list has only the names of items in it."));
            };
            items.push(path);
        }
        Ok(Expr::List(items))
    }

    fn string(&mut self) -> Parsed<Expr> {
        let outer = self.context;
        if outer.strings == MAX_OPEN_STRINGS {
            return Err(self
                .scanner
                .fault(format!("Strings are nested more than {MAX_OPEN_STRINGS} deep.")));
        }
        self.context.is_in_string = true;
        self.context.strings += 1;
        let items = self.content()?;
        self.context = outer;
        self.scanner.expect("\"")?;
        Ok(Expr::Text(items.into()))
    }

    fn number(&mut self) -> Option<Expr> {
        self.scanner.skip_spaces();
        let start = self.scanner.position();
        let whole: i64 =
            self.scanner.take_while(|character| character.is_ascii_digit()).parse().ok()?;
        if !self.scanner.eat(".") {
            return Some(Expr::Int(whole));
        }
        self.scanner.take_while(|character| character.is_ascii_digit());
        self.scanner.since(start).parse().ok().map(Expr::Float)
    }
}
