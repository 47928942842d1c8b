//! Times this build and another in turns, so that a machine whose speed varies is fair to both.
#![expect(clippy::print_stdout, reason = "this is the benchmark's report")]

use std::{
    path::Path,
    thread,
    time::{Duration, Instant},
};

use crate::{
    probes::{self, Build, Probe},
    worlds::{self, Size},
};

type SetUp = fn(&Build, Size, &Path) -> Probe;

/// Each row has a name, and says how often to time it in one turn.
const ROWS: [(&str, SetUp, usize); 8] = [
    ("cold build", probes::cold, 1),
    ("reload in urd play", probes::reload_in_play, 1),
    ("reload in the panel", probes::reload_in_the_panel, 1),
    ("watch", probes::watch, 1),
    ("watch --compact", probes::watch_compact, 1),
    ("play a compiled world", probes::play_compiled, 1),
    ("keystroke in a condition", probes::keystroke_in_a_condition, 20),
    ("keystroke in an import", probes::keystroke_in_an_import, 20),
];

const TURNS: usize = 21;

/// A program may still be tidying up when it has answered. That must not slow the other down.
const PAUSE: Duration = Duration::from_millis(100);

/// Prints the median times of both builds, for the rows whose names have `filter` in them.
pub(crate) fn report(other: &Path, filter: &str) {
    for size in [Size::Large, Size::Story] {
        println!("{:<28}{:>12}{:>12}", format!("{size:?}"), "this", "other");
        for (name, set_up, count) in ROWS.into_iter().filter(|(name, ..)| name.contains(filter)) {
            let mut probes = Vec::new();
            for (build, folder) in [(Build::own(), "own"), (Build(other.to_owned()), "other")] {
                let dir = worlds::write(&format!("{size:?}-{folder}"), &size.all_files());
                // An older build may not know the story's forms.
                if build.compile(&dir.join("main.urd.md")) == Some(0) {
                    probes.push(set_up(&build, size, &dir));
                }
            }
            let times: String = medians(&mut probes, count)
                .iter()
                .map(|time| format!("{:>9.2} ms", time.as_secs_f64() * 1000.0))
                .collect();
            println!("  {name:<26}{times}");
        }
    }
}

fn medians(probes: &mut [Probe], count: usize) -> Vec<Duration> {
    let mut times = vec![Vec::new(); probes.len()];
    for _ in 0..TURNS {
        for (probe, times) in probes.iter_mut().zip(&mut times) {
            thread::sleep(PAUSE);
            for _ in 0..count {
                let started = Instant::now();
                probe();
                times.push(started.elapsed());
            }
        }
    }
    let median = |mut times: Vec<Duration>| {
        times.sort();
        times[times.len() / 2]
    };
    times.into_iter().map(median).collect()
}
