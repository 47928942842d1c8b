//! Lists what has stayed unknown, file by file, with the line of each.

use std::cmp::Reverse;

use urd_compiler::span::Span;
use urd_explore::{Report, Verdict};
use urd_playtest::SourceMap;

use crate::report::count;

/// Unless all are asked for, only so many are listed: those that have most behind them.
const MAX_LISTED: usize = 20;

/// At most this many characters of a line are quoted.
const MAX_CHARS: usize = 100;

/// `line_at` gives the first line of a span.
pub(super) fn list(
    report: &Report,
    map: &SourceMap,
    line_at: &dyn Fn(&Span) -> String,
    lists_all: bool,
) -> Vec<String> {
    let is_unknown = |(_, verdict): &&(_, Verdict)| matches!(verdict, Verdict::Unknown);
    let unknown: Vec<_> = report.items.iter().filter(is_unknown).map(|&(item, _)| item).collect();
    // Each of these comes with how many others it stands for.
    let mut listed = Vec::new();
    if lists_all {
        listed.extend(unknown.iter().map(|&item| (item, 0)));
    } else {
        listed.extend(report.unknown_regions.iter().map(|region| (region.first, region.size - 1)));
        listed.sort_by_key(|&(_, behind)| Reverse(behind));
        listed.truncate(MAX_LISTED);
    }
    let mut places: Vec<_> =
        listed.iter().filter_map(|&(item, behind)| Some((map.span(item)?, behind))).collect();
    places.sort_by_key(|(span, _)| (&span.file, span.start_line));

    let mut lines = Vec::new();
    for of_file in places.chunk_by(|(first, _), (second, _)| first.file == second.file) {
        lines.push(format!("Unknown in {}:", of_file[0].0.file));
        for &(span, behind) in of_file {
            let mut line = format!("{:>6} | {}", span.start_line, shortened(line_at(span).trim()));
            if behind > 0 {
                line += &format!("    (and {} behind it)", count(behind, "other thing"));
            }
            lines.push(line);
        }
    }
    if listed.len() < unknown.len() {
        lines.push(format!("'--all' lists all {} that are unknown.", unknown.len()));
    }
    lines
}

pub(super) fn shortened(line: &str) -> String {
    match line.char_indices().nth(MAX_CHARS) {
        Some((cut, _)) => format!("{}…", &line[..cut]),
        None => line.to_owned(),
    }
}
