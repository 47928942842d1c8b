//! Spells expressions and texts as Urd has them.

use super::{files::Files, names::Names};
use crate::story::{
    CueCall, Expr, Line, NodeId, Operator, Piece, Story, Text, Type, VariableId, Variation,
    is_word_char,
};

/// Braces that start with one of these are never text.
const HEADS_OF_SPANS: [&str; 7] = ["@", "? ", "> ", "one of:", "in order:", "cycle:", "shuffle:"];

#[derive(Clone, Copy)]
pub(super) struct Speller<'s> {
    pub(super) story: &'s Story,
    pub(super) names: &'s Names,
    pub(super) files: &'s Files,
    /// The index of the source that is being written.
    pub(super) file: usize,
}

/// How tightly an expression holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Negative,
    Atom,
}

fn sign_and_level(operator: Operator) -> (&'static str, Level) {
    match operator {
        Operator::Or => ("or", Level::Or),
        Operator::And => ("and", Level::And),
        Operator::Equal => ("==", Level::Comparison),
        Operator::NotEqual => ("!=", Level::Comparison),
        Operator::Less => ("<", Level::Comparison),
        Operator::LessOrEqual => ("<=", Level::Comparison),
        Operator::Greater => (">", Level::Comparison),
        Operator::GreaterOrEqual => (">=", Level::Comparison),
        Operator::Add => ("+", Level::Sum),
        Operator::Subtract => ("-", Level::Sum),
        Operator::Multiply => ("*", Level::Product),
        Operator::Divide => ("/", Level::Product),
        Operator::Remainder => ("%", Level::Product),
    }
}

fn level(expr: &Expr) -> Level {
    match *expr {
        Expr::Binary(operator, ..) => sign_and_level(operator).1,
        Expr::Not(_) => Level::Not,
        Expr::Negate(_) => Level::Negative,
        _ if expr.number().is_some_and(f64::is_sign_negative) => Level::Negative,
        _ => Level::Atom,
    }
}

pub(super) fn quoted(text: &str) -> String {
    format!(
        "\"{}\"",
        text.replace('\\', "\\\\").replace('"', "\\\"").replace(char::is_control, " ")
    )
}

pub(super) fn variation_name(variation: Variation) -> &'static str {
    match variation {
        Variation::InOrder => "in order",
        Variation::Cycle => "cycle",
        Variation::Shuffle => "shuffle",
    }
}

impl Speller<'_> {
    /// The name of a node, as it is written in this file.
    pub(super) fn node(&self, id: NodeId) -> String {
        let name = self.names.of_node[id.0].as_deref().unwrap_or_default();
        let file = self.files.of(id);
        if file == self.file {
            name.to_owned()
        } else {
            format!("{}/{name}", self.files.sources[file].stem)
        }
    }

    fn variable(&self, id: VariableId) -> &str {
        &self.story.declared.variables[id.0].name
    }

    pub(super) fn expr(&self, expr: &Expr) -> String {
        match expr {
            Expr::Bool(truth) => truth.to_string(),
            Expr::Int(number) => number.to_string(),
            Expr::Num(number) if number.fract() == 0.0 => format!("{number:.1}"),
            Expr::Num(number) => number.to_string(),
            Expr::Text(text) => quoted(text),
            Expr::Word(word) => word.clone(),
            Expr::Variable(id) => self.variable(*id).to_owned(),
            Expr::Visits(id) => format!("{}.visits", self.node(*id)),
            Expr::Not(inner) => {
                format!("not {}", self.operand(inner, |level| level <= Level::Comparison))
            }
            // A minus directly before the name of a file would be read as a part of that name.
            Expr::Negate(inner) if matches!(**inner, Expr::Visits(_)) => {
                format!("-{}", self.operand(inner, |_| true))
            }
            Expr::Negate(inner) => format!("-{}", self.operand(inner, |level| level < Level::Atom)),
            Expr::Binary(operator, left, right) => self.binary(*operator, left, right),
            Expr::Function(name, values) => format!("{name}({})", self.values(values)),
            Expr::Ask(call) => format!("{}({})", self.cue_name(call), self.values(&call.values)),
        }
    }

    fn binary(&self, operator: Operator, left: &Expr, right: &Expr) -> String {
        let (sign, own) = sign_and_level(operator);
        // An `and` inside an `or` needs no brackets, but is easier to read with them.
        let is_looser = |level| level < own || (own == Level::Or && level == Level::And);
        let left = self
            .operand(left, |level| is_looser(level) || (level == own && operator.is_comparison()));
        let right = self
            .operand(right, |level| is_looser(level) || (level == own && !operator.is_logical()));
        format!("{left} {sign} {right}")
    }

    fn cue_name(&self, call: &CueCall) -> &str {
        &self.story.declared.cues[call.cue.0].name
    }

    fn operand(&self, expr: &Expr, needs_brackets: impl Fn(Level) -> bool) -> String {
        if needs_brackets(level(expr)) { format!("({})", self.expr(expr)) } else { self.expr(expr) }
    }

    fn values(&self, values: &[Expr]) -> String {
        values.iter().map(|value| self.expr(value)).collect::<Vec<_>>().join(", ")
    }

    pub(super) fn cue(&self, call: &CueCall) -> String {
        format!("{} {}", self.cue_name(call), self.values(&call.values)).trim_end().to_owned()
    }

    pub(super) fn assignment(&self, variable: VariableId, value: &Expr) -> String {
        let name = self.variable(variable);
        let is_number = self.story.declared.variables[variable.0].ty != Type::String;
        match value {
            Expr::Binary(operator @ (Operator::Add | Operator::Subtract), left, right)
                if is_number && **left == Expr::Variable(variable) =>
            {
                format!(
                    "{name} {}= {}",
                    sign_and_level(*operator).0,
                    self.operand(right, |level| level <= Level::Sum)
                )
            }
            _ => format!("{name} = {}", self.expr(value)),
        }
    }

    pub(super) fn line(&self, line: &Line) -> String {
        let mut words = self.text(&line.text);
        if line.joins_previous {
            words.insert_str(0, "<>");
        }
        if line.joins_next {
            words += "<>";
        } else if let Some(before) = words.strip_suffix("<>").filter(|before| !before.is_empty()) {
            words = format!("{before}\\<>");
        }
        let words = words.trim();
        let Some(speaker) = line.speaker else { return as_narration(words, line.joins_previous) };
        let manner = line.manner.as_ref().map(|manner| format!(" ({manner})")).unwrap_or_default();
        format!("@{}{manner}: {words}", self.story.declared.entities[speaker.0].name)
    }

    pub(super) fn label(&self, label: &Text) -> String {
        self.text(label).trim().replace("->", "\\->")
    }

    pub(super) fn text(&self, text: &Text) -> String {
        let mut out = String::new();
        self.push_text(text, false, &mut out);
        out
    }

    fn push_text(&self, text: &Text, is_in_span: bool, out: &mut String) {
        for piece in &text.0 {
            match piece {
                Piece::Words(words) => self.push_words(words, is_in_span, out),
                other => *out += &format!("{{{}}}", self.between_braces(other)),
            }
        }
    }

    fn between_braces(&self, piece: &Piece) -> String {
        match piece {
            Piece::Words(words) => words.clone(),
            Piece::Value(value) => self.expr(value),
            Piece::Cue(call) => format!("> {}", self.cue(call)),
            Piece::If(condition, parts) if parts[0].0.is_empty() => {
                format!("? {}: {}", self.expr(&condition.clone().negated()), self.part(&parts[1]))
            }
            Piece::If(condition, parts) => {
                let shown = if parts[1].0.is_empty() { &parts[..1] } else { parts };
                format!("? {}: {}", self.expr(condition), self.parts(shown))
            }
            Piece::Variants(variation, parts) => {
                format!("{}: {}", variation_name(*variation), self.parts(parts))
            }
            Piece::Select(value, keys, parts) => {
                let mut cases = Vec::new();
                for (key, part) in keys.iter().zip(parts) {
                    cases.push(format!("{key}: {}", self.part(part)));
                }
                format!("{} is {}", self.expr(value), cases.join(" | "))
            }
        }
    }

    fn parts(&self, parts: &[Text]) -> String {
        let mut out = String::new();
        for (index, part) in parts.iter().enumerate() {
            if index > 0 {
                out += if out.is_empty() { "|" } else { " |" };
            }
            let part = self.part(part);
            if index > 0 && !part.is_empty() {
                out.push(' ');
            }
            out += &part;
        }
        out
    }

    /// Urd drops the spaces at the ends of a part, unless they are escaped.
    fn part(&self, part: &Text) -> String {
        let mut out = String::new();
        self.push_text(part, true, &mut out);
        if out.ends_with(' ') {
            out.insert(out.len() - 1, '\\');
        }
        if out.starts_with(' ') {
            out.insert(0, '\\');
        }
        out
    }

    fn push_words(&self, words: &str, is_in_span: bool, out: &mut String) {
        for (at, character) in words.char_indices() {
            let rest = &words[at + character.len_utf8()..];
            let is_escaped = match character {
                '{' => is_in_span || self.would_be_span(rest),
                '}' | '|' => is_in_span,
                '/' => {
                    rest.starts_with('/') && (out.is_empty() || out.ends_with(char::is_whitespace))
                }
                _ => false,
            };
            if is_escaped {
                out.push('\\');
            }
            out.push(if character.is_control() { ' ' } else { character });
        }
    }

    /// Whether Urd would read braces that start with this as a value or a span. Before any others, a `\` would be shown.
    fn would_be_span(&self, inside: &str) -> bool {
        let Some((inside, _)) = inside.split_once('}') else { return inside.starts_with('@') };
        if HEADS_OF_SPANS.iter().any(|head| inside.starts_with(head)) {
            return true;
        }
        let variables = &self.story.declared.variables;
        let is_known = |word: &&str| variables.iter().any(|variable| variable.name == *word);
        let words = inside.split(|character| !is_word_char(character));
        let names: Vec<_> = words.filter(|word| word.starts_with(char::is_alphabetic)).collect();
        !names.is_empty() && names.iter().all(is_known)
    }
}

/// Keeps Urd from reading some words as another kind of line.
fn as_narration(words: &str, joins_previous: bool) -> String {
    let has_marker = words.starts_with(['*', '+', '>', '?', '!', '#', '=', '-', '[', '@'])
        || (words.starts_with("<>") && !joins_previous);
    if has_marker && !is_plain_start(words) {
        return format!("\\{words}");
    }
    match words.strip_prefix("rule ") {
        // No escape keeps this from being a rule, but a span that always shows does.
        Some(rest) if rest.ends_with(':') => format!("{{? true: rule}} {rest}"),
        _ => words.to_owned(),
    }
}

/// Whether a line that starts with a marker is prose all the same, and gets no warning. Markup such as `[b]` is.
fn is_plain_start(words: &str) -> bool {
    words.starts_with('[') && words[1..].starts_with(char::is_alphabetic) && !words.ends_with(']')
}
