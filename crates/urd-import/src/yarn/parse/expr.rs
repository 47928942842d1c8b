//! Parses expressions.

use crate::{
    story::{Operator, is_word_char},
    yarn::ast::Expr,
};

/// The operators from the loosest to the tightest. In Yarn, `and`, `or` and `xor` bind alike. `xor` has no [`Operator`].
const LEVELS: [&[(&str, Option<Operator>)]; 5] = [
    &[
        ("&&", Some(Operator::And)),
        ("and", Some(Operator::And)),
        ("||", Some(Operator::Or)),
        ("or", Some(Operator::Or)),
        ("^", None),
        ("xor", None),
    ],
    &[
        ("==", Some(Operator::Equal)),
        ("is", Some(Operator::Equal)),
        ("eq", Some(Operator::Equal)),
        ("!=", Some(Operator::NotEqual)),
        ("neq", Some(Operator::NotEqual)),
    ],
    &[
        ("<=", Some(Operator::LessOrEqual)),
        ("lte", Some(Operator::LessOrEqual)),
        (">=", Some(Operator::GreaterOrEqual)),
        ("gte", Some(Operator::GreaterOrEqual)),
        ("<", Some(Operator::Less)),
        ("lt", Some(Operator::Less)),
        (">", Some(Operator::Greater)),
        ("gt", Some(Operator::Greater)),
    ],
    &[("+", Some(Operator::Add)), ("-", Some(Operator::Subtract))],
    &[
        ("*", Some(Operator::Multiply)),
        ("/", Some(Operator::Divide)),
        ("%", Some(Operator::Remainder)),
    ],
];

/// An expression is a tree that may be as deep as it has operands, and each later pass goes down that.
const MAX_OPERANDS: usize = 100;

pub(super) fn expr(text: &str) -> Result<Expr, String> {
    let mut parser = Parser { rest: text.trim(), operands: 0 };
    let expr = parser.level(0)?;
    if parser.rest.is_empty() { Ok(expr) } else { Err(parser.unexpected("an operator")) }
}

struct Parser<'t> {
    /// This never starts with a space.
    rest: &'t str,
    operands: usize,
}

impl<'t> Parser<'t> {
    fn eat(&mut self, sign: &str) -> bool {
        let Some(after) = self.rest.strip_prefix(sign) else { return false };
        let is_start_of_word = sign.starts_with(is_word_char) && after.starts_with(is_word_char);
        if !is_start_of_word {
            self.rest = after.trim_start();
        }
        !is_start_of_word
    }

    fn take_while(&mut self, test: fn(char) -> bool) -> &'t str {
        let end = self.rest.find(|character| !test(character)).unwrap_or(self.rest.len());
        let (taken, after) = self.rest.split_at(end);
        self.rest = after.trim_start();
        taken
    }

    fn unexpected(&self, wanted: &str) -> String {
        const MAX_QUOTED: usize = 20;
        match self.rest {
            "" => format!("Yarn expects {wanted} here, but the expression ends."),
            rest => format!(
                "Yarn expects {wanted} here, and not '{}'.",
                rest.chars().take(MAX_QUOTED).collect::<String>()
            ),
        }
    }

    fn level(&mut self, level: usize) -> Result<Expr, String> {
        let Some(operators) = LEVELS.get(level) else { return self.operand() };
        let mut expr = self.level(level + 1)?;
        while let Some(&(_, operator)) = operators.iter().find(|(sign, _)| self.eat(sign)) {
            let left = Box::new(expr);
            let right = Box::new(self.level(level + 1)?);
            expr = if let Some(operator) = operator {
                Expr::Binary(operator, left, right)
            } else {
                Expr::Xor(left, right)
            };
        }
        Ok(expr)
    }

    fn operand(&mut self) -> Result<Expr, String> {
        self.operands += 1;
        if self.operands > MAX_OPERANDS {
            return Err(format!("This expression has more than {MAX_OPERANDS} values."));
        }
        if self.eat("!") || self.eat("not") {
            return Ok(Expr::Not(Box::new(self.operand()?)));
        }
        if self.eat("-") {
            return Ok(Expr::Negate(Box::new(self.operand()?)));
        }
        if self.eat("(") {
            let inner = self.level(0)?;
            return if self.eat(")") { Ok(inner) } else { Err(self.unexpected("')'")) };
        }
        if self.eat("$") {
            return Ok(Expr::Variable(self.take_while(is_word_char).to_owned()));
        }
        if self.rest.starts_with('"') {
            return self.string();
        }
        if self.rest.starts_with(|first: char| first.is_ascii_digit()) {
            return self.number();
        }
        match self.take_while(is_word_char) {
            "true" => Ok(Expr::Bool(true)),
            "false" => Ok(Expr::Bool(false)),
            name if self.eat(".") => {
                let of_enum = (!name.is_empty()).then(|| name.to_owned());
                Ok(Expr::Case(of_enum, self.take_while(is_word_char).to_owned()))
            }
            "" => Err(self.unexpected("a value")),
            name if self.eat("(") => Ok(Expr::Call(name.to_owned(), self.arguments()?)),
            name => Err(format!("'{name}' is no value. A variable starts with '$'.")),
        }
    }

    /// Reads what follows an opening bracket, and the closing one.
    fn arguments(&mut self) -> Result<Vec<Expr>, String> {
        let mut arguments = Vec::new();
        while !self.eat(")") {
            if !arguments.is_empty() && !self.eat(",") {
                return Err(self.unexpected("',' or ')'"));
            }
            arguments.push(self.level(0)?);
        }
        Ok(arguments)
    }

    fn number(&mut self) -> Result<Expr, String> {
        let digits = self.take_while(|character| character.is_ascii_digit() || character == '.');
        match digits.parse::<f64>() {
            Ok(number) if number.is_finite() => Ok(Expr::Number(number)),
            _ => Err(format!("'{digits}' is no number.")),
        }
    }

    fn string(&mut self) -> Result<Expr, String> {
        let mut text = String::new();
        let mut characters = self.rest[1..].chars();
        loop {
            match characters.next().ok_or("This string has no quotation mark at its end.")? {
                '"' => break,
                '\\' => text.extend(characters.next()),
                other => text.push(other),
            }
        }
        self.rest = characters.as_str().trim_start();
        Ok(Expr::Text(text))
    }
}
