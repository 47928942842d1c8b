//! `urd explore`.

use std::{
    io::{self, IsTerminal, Write},
    path::Path as FilePath,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    time::{Duration, Instant},
};

use serde::Serialize;
use urd_compiler::{
    Workspace,
    diagnostics::{Diagnostic, RelatedInfo, Severity},
    span::Span,
};
use urd_engine::Model;
use urd_playtest::{Item, Limits, Path, Report, SourceMap, Verdict};

use super::short_lived_workspace;
use crate::{
    args::{ExploreArgs, ExploreFormat},
    failure::{Failure, Outcome},
    output::{plain, shown, to_stdout, write_text},
    playable,
    report::{Reporter, count},
    signals::on_signal,
    snippet,
};

/// A person is shown no more than this many endings, or things that are unknown.
const MAX_LISTED: usize = 10;

pub(crate) fn run(args: &ExploreArgs) -> Outcome {
    static STOP: AtomicBool = AtomicBool::new(false);
    let (workspace, reporter) = (short_lived_workspace(), Reporter::for_people(args.color));
    let project = playable::project(&args.sources, workspace)?;
    let world = Model::from_json(&playable::compile(workspace, &project, &reporter)?)
        .map_err(playable::refused)?;
    let (sources, started) = (workspace.world(&project), Instant::now());
    // The first Ctrl-C ends the search, and a second the report.
    _ = on_signal(|| {
        if STOP.swap(true, Ordering::Relaxed) {
            std::process::exit(130);
        }
    });

    let shows_progress = args.format == ExploreFormat::Human && io::stderr().is_terminal();
    let report = urd_playtest::explore(
        &world,
        &Limits { time: args.seconds, stop: &STOP, only: None },
        |it| {
            if shows_progress {
                _ = write!(
                    io::stderr(),
                    "\rDecided {} of {}, after {} states. ",
                    it.decided,
                    it.total,
                    it.states
                );
            }
        },
    );
    if shows_progress {
        _ = write!(io::stderr(), "\r{:70}\r", "");
    }
    let elapsed = started.elapsed();
    let shown = Shown { report: &report, model: &world, map: SourceMap::new(&sources, &world) };
    match args.format {
        ExploreFormat::Json => shown.json()?,
        ExploreFormat::Human => shown.human(workspace, sources.root(), &reporter, elapsed)?,
    }
    if let Some(dir) = &args.write_tests {
        write_tests(&world, &report, dir, &reporter)?;
    }
    let passes =
        report.endless.is_empty() && (!args.deny_warnings || report.dead_regions.is_empty());
    if passes { Ok(()) } else { Err(Failure::Reported) }
}

#[expect(clippy::disallowed_methods, reason = "tests are no sources")]
fn write_tests(
    world: &Arc<Model>,
    report: &Report,
    dir: &FilePath,
    reporter: &Reporter,
) -> Outcome {
    const HEADER: &str =
        "// Written by 'urd explore', which will replace it. To keep it, give it another name.\n";
    let (paths, name) =
        (report.cover(world), |number: usize| dir.join(format!("explored-{number}.urd.test")));
    let is_ours = |number: &usize| {
        std::fs::read_to_string(name(*number)).is_ok_and(|text| text.starts_with(HEADER.trim_end()))
    };
    if let Some(taken) = (1..=paths.len()).find(|it| name(*it).exists() && !is_ours(it)) {
        return Err(Failure::message(format_args!(
            "'{}' was not written by 'urd explore'; rename it first",
            shown(&name(taken))
        )));
    }
    for (number, path) in (1..).zip(&paths) {
        let test =
            urd_playtest::record(world, path.seed, &path.ids(world)).map_err(Failure::message)?;
        write_text(&name(number), &format!("{HEADER}{test}"))?;
    }
    for stale in (paths.len() + 1..).take_while(is_ours) {
        std::fs::remove_file(name(stale)).map_err(|error| {
            Failure::message(format_args!("cannot remove '{}': {error}", shown(&name(stale))))
        })?;
    }
    reporter.summary(format_args!("Wrote {} to {}.", count(paths.len(), "test"), shown(dir)))
}

struct Shown<'a> {
    report: &'a Report,
    model: &'a Model,
    map: SourceMap,
}

#[derive(Serialize)]
struct PathJson {
    seed: u64,
    path: Vec<String>,
}

#[derive(Serialize)]
struct ItemJson<'a> {
    kind: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<String>,
    span: Option<&'a Span>,
    verdict: &'static str,
    #[serde(flatten)]
    path: Option<PathJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a str>,
}

#[derive(Serialize)]
struct ReportJson<'a> {
    items: Vec<ItemJson<'a>>,
    endless: Vec<PathJson>,
    endings: Vec<PathJson>,
}

impl Shown<'_> {
    fn json(&self) -> Outcome {
        let path_json = |path: &Path| PathJson { seed: path.seed, path: path.ids(self.model) };
        let items = self.report.items.iter().map(|(item, verdict)| {
            let (verdict, path, reason) = match verdict {
                Verdict::Reached(path) => ("reached", Some(path_json(path)), None),
                Verdict::Never(reason) => ("never", None, Some(reason.as_str())),
                Verdict::Unknown => ("unknown", None, None),
            };
            ItemJson {
                kind: item.noun(),
                id: item.id(self.model),
                span: self.map.span(*item),
                verdict,
                path,
                reason,
            }
        });
        let json = ReportJson {
            items: items.collect(),
            endless: self.report.endless.iter().map(|(path, _)| path_json(path)).collect(),
            endings: self.report.endings.iter().map(path_json).collect(),
        };
        to_stdout(|out| {
            serde_json::to_writer(&mut *out, &json)
                .map_err(io::Error::from)
                .and_then(|()| writeln!(out))
        })
    }

    fn reason(&self, item: Item) -> &str {
        match self
            .report
            .items
            .binary_search_by_key(&item, |(it, _)| *it)
            .map(|at| &self.report.items[at].1)
        {
            Ok(Verdict::Never(reason)) => reason,
            _ => "",
        }
    }

    fn way(&self, path: &Path) -> String {
        match path.ids(self.model).join(", ") {
            picks if picks.is_empty() => format!("at the start, with seed {}", path.seed),
            picks => format!("with seed {}: {picks}", path.seed),
        }
    }

    fn human(
        &self,
        workspace: &Workspace,
        root: &FilePath,
        reporter: &Reporter,
        elapsed: Duration,
    ) -> Outcome {
        let Report { items, dead_regions, endless, endings, states } = self.report;
        let mut regions: Vec<_> =
            dead_regions.iter().filter_map(|it| Some((self.map.span(it.cause)?, it))).collect();
        regions.sort_by_key(|(span, it)| (std::cmp::Reverse(it.size), &span.file, span.start_line));
        for (span, region) in regions {
            let alike = region.alike.iter().filter_map(|&it| {
                Some(RelatedInfo {
                    message: "This needs it too.".to_owned(),
                    span: self.map.span(it)?.clone(),
                })
            });
            let related = region.circle.iter().filter_map(|&it| {
                Some(RelatedInfo {
                    message: plain(self.reason(it)).into(),
                    span: self.map.span(it)?.clone(),
                })
            });
            let diagnostic = Diagnostic {
                severity: Severity::Warning,
                code: String::new(),
                message: plain(&format!(
                    "No player can reach {}.",
                    region.cause.describe(self.model)
                ))
                .into(),
                span: span.clone(),
                suggestion: None,
                related: related.chain(alike).take(MAX_LISTED).collect(),
            };
            let mut notes = vec![self.reason(region.cause).to_owned()];
            notes.extend(
                (!region.circle.is_empty()).then(|| {
                    "Each of these waits for the next, so none can come first.".to_owned()
                }),
            );
            notes.extend((region.size > 1).then(|| {
                format!(
                    "{} can never be reached because of this.",
                    count(region.size - 1, "other thing")
                )
            }));
            reporter.write(&(snippet::render(workspace, root, &diagnostic, &notes) + "\n\n"))?;
        }
        let unknown: Vec<_> = items
            .iter()
            .filter(|(_, it)| matches!(it, Verdict::Unknown))
            .map(|&(item, _)| item)
            .collect();
        let listed = unknown.iter().take(MAX_LISTED).filter_map(|&it| {
            Some(format!("{}: unknown: {}", self.map.span(it)?, it.describe(self.model)))
        });
        let endless_lines = endless
            .iter()
            .map(|(path, error)| format!("error: {error}. It happens {}", self.way(path)));
        let ending_lines =
            endings.iter().take(MAX_LISTED).map(|path| format!("An ending, {}", self.way(path)));
        for line in listed.chain(ending_lines).chain(endless_lines) {
            reporter.summary(format_args!("{}", plain(&line)))?;
        }
        let never: usize = dead_regions.iter().map(|it| it.size).sum();
        reporter.summary(format_args!(
            "{} reached, {never} never, {} unknown; {}, {}. Tried {states} states in {:.1} s.",
            items.len() - never - unknown.len(),
            unknown.len(),
            count(endings.len(), "ending"),
            count(endless.len(), "endless turn"),
            elapsed.as_secs_f64(),
        ))
    }
}
