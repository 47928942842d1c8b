//! A graph as Mermaid or DOT. Writers' text appears only in labels, and is escaped there.

use std::fmt::{self, Display, Formatter};

use super::{Edge, Graph, GraphVertex, Look};

impl GraphVertex {
    /// Colour alone would be lost in print, and on some readers.
    fn caption(&self) -> String {
        if self.look == Look::Unreachable {
            format!("{}, unreachable", self.label)
        } else {
            self.label.clone()
        }
    }
}

pub(super) struct Mermaid<'a>(pub(super) &'a Graph);

impl Display for Mermaid<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "flowchart LR")?;
        for (index, node) in self.0.nodes.values().enumerate() {
            let (open, close) = match node.look {
                Look::Plain => ("[", "]"),
                Look::Start => ("[[", "]]:::first"),
                Look::Unreachable => ("[", "]:::unreachable"),
                Look::Outside => ("([", "])"),
            };
            writeln!(f, "  n{index}{open}\"{}\"{close}", escape_mermaid(&node.caption()))?;
        }
        for Edge { from, to, label, guarded } in &self.0.edges {
            let label = if label.is_empty() {
                String::new()
            } else {
                format!("|\"{}\"|", escape_mermaid(label))
            };
            writeln!(f, "  n{from} {}{label} n{to}", if *guarded { "-.->" } else { "-->" })?;
        }
        writeln!(f, "  classDef first stroke-width:3px")?;
        writeln!(f, "  classDef unreachable fill:#fdd,stroke:#c00,color:#600")
    }
}

/// Mermaid reads a label as Markdown and as HTML, so all but the safest marks become entity codes.
fn escape_mermaid(text: &str) -> String {
    let mut escaped = String::new();
    for (at, c) in text.char_indices() {
        let in_word = || {
            text[..at].ends_with(char::is_alphanumeric)
                && text[at + 1..].starts_with(char::is_alphanumeric)
        };
        match c {
            '.' | '-' | '_' if in_word() => escaped.push(c),
            '\n' => escaped += " / ",
            _ if c.is_control() => escaped.push(' '),
            ' ' | ',' | '/' | '?' | '!' | '\'' => escaped.push(c),
            _ if c.is_alphanumeric() || !(c.is_ascii() || c.is_whitespace()) => escaped.push(c),
            _ => escaped += &format!("#{};", u32::from(c)),
        }
    }
    escaped
}

pub(super) struct Dot<'a>(pub(super) &'a Graph);

impl Display for Dot<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let escape = |text: &str| {
            text.replace('\\', "\\\\")
                .replace('"', "\\\"")
                .replace('&', "&amp;")
                .replace('\n', "\\n")
                .replace(char::is_control, " ")
        };
        writeln!(f, "digraph {{\n  rankdir=LR;\n  node [shape=box];")?;
        for (index, node) in self.0.nodes.values().enumerate() {
            let look = match node.look {
                Look::Plain => "",
                Look::Start => ", peripheries=2",
                Look::Unreachable => ", style=filled, fillcolor=\"#ffdddd\", color=\"#cc0000\"",
                Look::Outside => ", shape=ellipse",
            };
            writeln!(f, "  n{index} [label=\"{}\"{look}];", escape(&node.caption()))?;
        }
        for Edge { from, to, label, guarded } in &self.0.edges {
            let look = if *guarded { ", style=dashed" } else { "" };
            writeln!(f, "  n{from} -> n{to} [label=\"{}\"{look}];", escape(label))?;
        }
        writeln!(f, "}}")
    }
}
