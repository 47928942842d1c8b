//! Shows diagnostics in one of the three formats.

use std::{
    fmt,
    io::{self, Write},
};

use anstream::{AutoStream, ColorChoice};
use serde::Serialize;
use urd_compiler::{
    Project, Workspace, World,
    diagnostics::{Diagnostic, Severity},
};

use crate::{
    args::{MessageFormat, ReportArgs},
    failure::{Failure, Outcome},
    snippet,
    text::{json_line, plain},
};

/// Nobody reads further than this, and the first errors often cause the rest.
const MAX_SHOWN: usize = 200;

#[derive(Clone, Copy, Default, Serialize)]
pub(crate) struct Tally {
    pub(crate) errors: usize,
    pub(crate) warnings: usize,
}

impl Tally {
    pub(crate) fn of(diagnostics: &[Diagnostic]) -> Self {
        let count = |severity| {
            diagnostics.iter().filter(|diagnostic| diagnostic.severity == severity).count()
        };
        Self { errors: count(Severity::Error), warnings: count(Severity::Warning) }
    }

    pub(crate) fn passes(self, deny_warnings: bool) -> bool {
        self.errors == 0 && !(deny_warnings && self.warnings > 0)
    }

    pub(crate) fn verdict(self, deny_warnings: bool) -> Outcome {
        if self.passes(deny_warnings) { Ok(()) } else { Err(Failure::Reported) }
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, {}", count(self.errors, "error"), count(self.warnings, "warning"))
    }
}

pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub(crate) struct Reporter {
    pub(crate) format: MessageFormat,
    color: clap::ColorChoice,
    /// Standard output is kept for what the command makes.
    stdout_is_taken: bool,
}

impl Reporter {
    pub(crate) fn new(args: &ReportArgs, stdout_is_taken: bool) -> Self {
        Self {
            format: args.message_format.unwrap_or(MessageFormat::Human),
            color: args.color,
            stdout_is_taken,
        }
    }

    pub(crate) fn for_people(color: clap::ColorChoice) -> Self {
        Self { format: MessageFormat::Human, color, stdout_is_taken: true }
    }

    pub(crate) fn diagnostics(
        &self,
        workspace: &Workspace,
        world: &World<'_>,
        diagnostics: &[Diagnostic],
    ) -> Outcome {
        let lines: String = match self.format {
            MessageFormat::Human => for_people(workspace, world, diagnostics),
            // A control character in a writer's text must not reach a terminal, or break the line.
            MessageFormat::Short => diagnostics
                .iter()
                .map(|diagnostic| format!("{}\n", plain(&diagnostic.to_string())))
                .collect(),
            MessageFormat::Json => diagnostics.iter().map(json_line).collect(),
        };
        self.write(&lines)
    }

    /// In the JSON format, tells a program why there is no project. The failure goes on to its caller.
    pub(crate) fn tell_if_unusable(&self, project: Outcome<Project>) -> Outcome<Project> {
        if let (MessageFormat::Json, Err(Failure::Unusable { diagnostic, .. })) =
            (self.format, &project)
        {
            self.write(&json_line(diagnostic))?;
            // Standard error must then hold nothing but JSON.
            if self.stdout_is_taken {
                return Err(Failure::Reported);
            }
        }
        project
    }

    /// A line that only the human format has.
    pub(crate) fn summary(&self, text: impl fmt::Display) -> Outcome {
        if self.format == MessageFormat::Human {
            self.write(&format!("{}\n", plain(&text.to_string())))
        } else {
            Ok(())
        }
    }

    /// Writes where this format's messages go. A reader that has left does not change the verdict.
    pub(crate) fn write(&self, text: &str) -> Outcome {
        match self.try_write(text) {
            Err(Failure::ClosedPipe) => Ok(()),
            other => other,
        }
    }

    pub(crate) fn try_write(&self, text: &str) -> Outcome {
        Ok(match self.format {
            MessageFormat::Human => AutoStream::new(io::stderr().lock(), stream_color(self.color))
                .write_all(text.as_bytes()),
            MessageFormat::Json if !self.stdout_is_taken => io::stdout().write_all(text.as_bytes()),
            _ => io::stderr().write_all(text.as_bytes()),
        }?)
    }
}

pub(crate) fn stream_color(color: clap::ColorChoice) -> ColorChoice {
    match color {
        clap::ColorChoice::Auto => ColorChoice::Auto,
        clap::ColorChoice::Always => ColorChoice::Always,
        clap::ColorChoice::Never => ColorChoice::Never,
    }
}

/// The `human` format, with colour codes.
pub(crate) fn for_people(
    workspace: &Workspace,
    world: &World<'_>,
    diagnostics: &[Diagnostic],
) -> String {
    let mut shown: Vec<_> = diagnostics.iter().collect();
    if shown.len() > MAX_SHOWN {
        shown.sort_by_key(|diagnostic| diagnostic.severity);
    }
    let mut text: String = shown
        .iter()
        .take(MAX_SHOWN)
        .map(|diagnostic| snippet::render(workspace, world.root(), diagnostic, &[]) + "\n\n")
        .collect();
    if let Some(more @ 1..) = shown.len().checked_sub(MAX_SHOWN) {
        text += &format!("{more} more not shown. '--message-format short' lists them all.\n");
    }
    if let Some(first) = shown.iter().min_by_key(|diagnostic| diagnostic.severity) {
        text += &format!("To learn what a code means, run 'urd explain {}'.\n", first.code);
    }
    text
}
