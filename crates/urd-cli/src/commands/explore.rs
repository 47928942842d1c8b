//! `urd explore`.

mod human;
mod json;
mod unknowns;

use std::{
    io::{self, IsTerminal, Write},
    path::Path as FilePath,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    time::Instant,
};

use urd_engine::Model;
use urd_explore::{Goal, Goals, Limits, Report, Trap};
use urd_playtest::SourceMap;
use urd_workspace::{WorldInside, disk::remove_file};

use self::human::HumanReport;
use super::short_lived_workspace;
use crate::{
    args::{ExploreArgs, ExploreFormat},
    failure::{Failure, Outcome},
    output::write_text,
    playable,
    report::{Reporter, count},
    signals::on_signal,
    text::shown,
};

pub(crate) fn run(args: &ExploreArgs) -> Outcome {
    let workspace = short_lived_workspace();
    let reporter = Reporter::for_people(args.color);
    let project = playable::project(&args.sources, workspace)?;
    let model = playable::load(workspace, &project, &reporter)?;
    let sources = workspace.world(&project);
    let map = SourceMap::new(sources.linked(), &model);
    let goals = args.goals.iter().map(|place| playable::goal_at(workspace, &sources, &map, place));
    let goals = goals.collect::<Outcome<Vec<_>>>()?;

    let started = Instant::now();
    let report = explore(&model, &goals, args);
    match args.format {
        ExploreFormat::Json => json::print(&report, &model, &map, args.share_ways)?,
        ExploreFormat::Human => {
            let shown = HumanReport {
                report: &report,
                model: &model,
                map: &map,
                workspace,
                root: sources.root(),
                reporter: &reporter,
                has_own_goals: !goals.is_empty(),
                lists_all: args.all,
            };
            shown.print(started.elapsed())?;
        }
    }
    if let Some(dir) = &args.write_tests {
        write_tests(&model, &report, dir, &reporter)?;
    }
    let has_warnings = !report.dead_regions.is_empty()
        || !report.traps.is_empty()
        || report.endings.iter().any(|(ending, _)| ending.is_suspect());
    let fails = !report.endless.is_empty() || (args.deny_warnings && has_warnings);
    if fails { Err(Failure::Reported) } else { Ok(()) }
}

fn explore(model: &Arc<Model>, goals: &[Goal], args: &ExploreArgs) -> Report {
    static STOP: AtomicBool = AtomicBool::new(false);
    // The first Ctrl-C ends the search, and a second the report.
    _ = on_signal(|| {
        if STOP.swap(true, Ordering::Relaxed) {
            std::process::exit(130);
        }
    });
    let time = args.seconds.unwrap_or(Limits::TIME);
    let has_asked = args.seconds.is_some() || !goals.is_empty();
    let limits = Limits {
        time,
        stop: &STOP,
        only: None,
        goals: if goals.is_empty() { Goals::of_world(model) } else { Goals::Lines(goals) },
        time_for_faults: if has_asked { time } else { Limits::TIME_FOR_FAULTS },
    };
    let shows_progress = io::stderr().is_terminal();
    let started = Instant::now();
    let report = urd_explore::explore(model, &limits, |progress| {
        if shows_progress {
            _ = write!(
                io::stderr(),
                "\rDecided {} of {} and found {}, after {} of at most {:.0} s. ",
                progress.decided,
                progress.total,
                count(progress.traps, "trap"),
                started.elapsed().as_secs(),
                time.as_secs_f64().ceil(),
            );
        }
    });
    if shows_progress {
        _ = write!(io::stderr(), "\r{:78}\r", "");
    }
    report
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
    let paths = report.cover(world);
    let name = |number: usize| dir.join(format!("explored-{number}.urd.test"));
    let is_ours = |number: &usize| {
        std::fs::read_to_string(name(*number)).is_ok_and(|text| text.starts_with(HEADER.trim_end()))
    };
    if let Some(taken) = (1..=paths.len()).find(|number| name(*number).exists() && !is_ours(number))
    {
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
        remove_file(&name(stale))?;
    }
    reporter.summary(format_args!("Wrote {} to {}.", count(paths.len(), "test"), shown(dir)))
}

/// Sorts the traps by their lines, and puts those last at which the story simply ends.
fn traps_in_order<'a>(report: &'a Report, map: &SourceMap) -> Vec<&'a Trap> {
    let mut traps: Vec<_> = report.traps.iter().collect();
    traps.sort_by_key(|trap| {
        (trap.ends_story, map.span(trap.site).map(|span| (&span.file, span.start_line)))
    });
    traps
}
