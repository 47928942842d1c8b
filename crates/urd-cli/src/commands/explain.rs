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
    let lines = markdown.lines().filter_map(|line| {
        if line.starts_with("```") {
            in_example = !in_example;
            return None;
        }
        Some(if in_example && !line.is_empty() {
            format!("    {line}\n")
        } else {
            format!("{line}\n")
        })
    });
    lines.collect()
}
