//! The tool `explore`.

use std::time::Duration;

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::json;
use urd_explore::{Goal, Limits};
use urd_playtest::Rehearsal;

use super::play::goal_at;
use crate::{
    page::Paging,
    session::{Answer, Call, Explored},
};

const MAX_SECONDS: f64 = 300.0;

/// A finding comes with its picks only if they are no more than this, unless it alone is asked for.
const MAX_PICKS: usize = 40;

#[derive(Deserialize, JsonSchema)]
pub(super) struct Args {
    /// How long to search at most: 10 unless this is set, and at most 300.
    seconds: Option<f64>,
    /// Lines such as 'main.urd.md:12' that the player should always be able to get to, in place of the endings.
    #[serde(default)]
    goals: Vec<String>,
    #[serde(flatten)]
    paging: Paging,
}

pub(super) fn explore(call: &mut Call<'_>, args: Args) -> Answer {
    let rehearsal = call.rehearsal()?;
    let model = rehearsal.model();
    // A search depends on the clock, so only the first page starts one.
    let is_for_last_run = !args.paging.is_first() || args.paging.is_single();
    let explored = match call
        .memory
        .explored
        .take()
        .filter(|last| is_for_last_run && last.goals == args.goals)
    {
        Some(last) => last,
        None => search(call, &rehearsal, &args)?,
    };
    let report = &explored.report;
    let findings = args.paging.page(report.findings(model, !args.goals.is_empty()), |finding| {
        let span = rehearsal.map().span(finding.site);
        let mut item = json!({ "kind": finding.kind, "message": finding.message, "span": span });
        if let Some(path) = finding.path {
            item["seed"] = path.seed.to_string().into();
            if path.count() <= MAX_PICKS || args.paging.is_single() {
                item["picks"] = path.ids(model).into();
            } else {
                item["note"] = format!("It takes {} picks. To get them, ask for this finding alone, with a limit of 1.", path.count()).into();
            }
        }
        item
    });
    let answer = json!({
        "summary": report.totals(),
        "may_have_more_traps": report.can_win && !report.traps_are_complete,
        "findings": findings,
    });
    call.memory.explored = Some(explored);
    Ok(answer)
}

fn search(call: &Call<'_>, rehearsal: &Rehearsal, args: &Args) -> Answer<Explored> {
    let time = match args.seconds {
        None => Limits::TIME,
        Some(seconds) if (0.0..=MAX_SECONDS).contains(&seconds) => Duration::from_secs_f64(seconds),
        Some(_) => return Err(format!("'seconds' must be from 0 to {MAX_SECONDS}.")),
    };
    let mut goals = Vec::<Goal>::new();
    for place in &args.goals {
        let parsed =
            place.rsplit_once(':').and_then(|(file, line)| Some((file, line.parse().ok()?)));
        let (file, line) =
            parsed.ok_or("Write a goal as a file and a line, as in 'main.urd.md:12'.")?;
        goals.push(goal_at(call, rehearsal, file, line)?);
    }
    Ok(Explored {
        goals: args.goals.clone(),
        report: rehearsal.report(time, &goals, call.stop, drop),
    })
}
