//! Shows diagnostics in the format that is asked for.

pub(crate) mod github;

use std::{
    fmt,
    io::{self, Write},
    path::Path,
};

use anstream::{AutoStream, ColorChoice};
use serde::Serialize;
use urd_compiler::{
    Project, Workspace, World,
    diagnostics::{Diagnostic, Severity},
};
use urd_db::path::for_people as whole_path;
use urd_workspace::{SpannedFix, WorldInside};

use crate::{
    args::{MessageFormat, ReportArgs},
    failure::{Failure, Outcome},
    snippet,
    text::{here, json_line, plain},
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

/// A diagnostic in the JSON format.
#[derive(Serialize)]
pub(crate) struct DiagnosticJson<'a> {
    #[serde(flatten)]
    diagnostic: &'a Diagnostic,
    fixes: Vec<SpannedFix>,
    /// The directory that its paths count from.
    base: String,
}

impl<'a> DiagnosticJson<'a> {
    pub(crate) fn all(world: &World<'_>, diagnostics: &'a [Diagnostic]) -> Vec<Self> {
        let finder = world.fix_finder();
        let base = whole_path(world.root());
        let with_fixes =
            |diagnostic| Self { diagnostic, fixes: finder.spanned(diagnostic), base: base.clone() };
        diagnostics.iter().map(with_fixes).collect()
    }

    /// A diagnostic that says why there is no world.
    pub(crate) fn without_world(diagnostic: &'a Diagnostic) -> Self {
        Self { diagnostic, fixes: Vec::new(), base: whole_path(here()) }
    }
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
            MessageFormat::Json => {
                DiagnosticJson::all(world, diagnostics).iter().map(json_line).collect()
            }
            MessageFormat::Github => diagnostics
                .iter()
                .map(|diagnostic| github::annotation(workspace, world.root(), diagnostic, &[]))
                .collect(),
        };
        self.write(&lines)
    }

    /// In a format for programs, tells why there is no project. The failure goes on to its caller.
    pub(crate) fn tell_if_unusable(
        &self,
        workspace: &Workspace,
        project: Outcome<Project>,
    ) -> Outcome<Project> {
        let Err(Failure::Unusable { diagnostic, .. }) = &project else { return project };
        match self.format {
            MessageFormat::Human | MessageFormat::Short => {}
            MessageFormat::Github => {
                self.write(&github::annotation(workspace, Path::new(""), diagnostic, &[]))?
            }
            MessageFormat::Json => {
                self.write(&json_line(&DiagnosticJson::without_world(diagnostic)))?;
                // Standard error must then hold nothing but JSON.
                if self.stdout_is_taken {
                    return Err(Failure::Reported);
                }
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
            MessageFormat::Json | MessageFormat::Github if !self.stdout_is_taken => {
                io::stdout().write_all(text.as_bytes())
            }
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
