//! `urd explain`.

use urd_compiler::Code;

use crate::{failure::Outcome, output::to_stdout};

pub(crate) fn run(code: Option<Code>) -> Outcome {
    to_stdout(|out| match code {
        Some(code) => write!(
            out,
            "{code} ({}): {}\n\n{}",
            code.severity(),
            code.title(),
            as_text(code.explanation())
        ),
        None => Code::all().try_for_each(|code| {
            writeln!(out, "{code}  {:<7}  {}", code.severity().to_string(), code.title())
        }),
    })
}

/// Shows fenced examples by indenting them.
fn as_text(markdown: &str) -> String {
    let mut in_example = false;
    let mut text = String::new();
    for line in markdown.lines() {
        if line.starts_with("```") {
            in_example = !in_example;
            continue;
        }
        if in_example && !line.is_empty() {
            text.push_str("    ");
        }
        text.push_str(line);
        text.push('\n');
    }
    text
}
