//! The report for programs.

use std::io;

use serde::{Serialize, Serializer};
use urd_compiler::span::Span;
use urd_engine::{Item, Model};
use urd_explore::{Ending, Path, Report, Trap, Verdict};
use urd_playtest::SourceMap;

use crate::text::InertJson;
use crate::{failure::Outcome, output::to_stdout};

#[derive(Serialize)]
struct ReportJson<'a> {
    items: Vec<ItemJson<'a>>,
    endless: Vec<PathJson<'a>>,
    endings: Vec<EndingJson<'a>>,
    traps: Vec<TrapJson<'a>>,
    traps_complete: bool,
}

#[derive(Serialize)]
struct SiteJson<'a> {
    kind: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<String>,
    span: Option<&'a Span>,
}

#[derive(Serialize)]
struct ItemJson<'a> {
    #[serde(flatten)]
    site: SiteJson<'a>,
    verdict: &'static str,
    #[serde(flatten)]
    path: Option<PathJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a str>,
}

#[derive(Serialize)]
struct EndingJson<'a> {
    #[serde(flatten)]
    path: PathJson<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    span: Option<&'a Span>,
    #[serde(skip_serializing_if = "Option::is_none")]
    failed_gate: Option<SiteJson<'a>>,
}

#[derive(Serialize)]
struct TrapJson<'a> {
    #[serde(flatten)]
    site: SiteJson<'a>,
    #[serde(flatten)]
    path: PathJson<'a>,
    reason: &'a str,
    ends_story: bool,
}

#[derive(Serialize)]
struct PathJson<'a> {
    seed: u64,
    path: Ids<'a>,
}

/// The picks of a path. They become text only as they are written, since a long story's paths would not fit in
/// memory together.
struct Ids<'a>(&'a Path, &'a Model);

impl Serialize for Ids<'_> {
    fn serialize<S: Serializer>(&self, output: S) -> Result<S::Ok, S::Error> {
        output.collect_seq(self.0.acts().into_iter().map(|act| act.spelling(self.1)))
    }
}

pub(super) fn print(report: &Report, model: &Model, map: &SourceMap) -> Outcome {
    let parts = JsonParts { model, map };
    let json = ReportJson {
        items: report.items.iter().map(|(item, verdict)| parts.item(*item, verdict)).collect(),
        endless: report.endless.iter().map(|(path, _)| parts.path(path)).collect(),
        endings: report.endings.iter().map(|(ending, path)| parts.ending(*ending, path)).collect(),
        traps: super::traps_in_order(report, map)
            .into_iter()
            .map(|trap| parts.trap(trap))
            .collect(),
        traps_complete: report.traps_are_complete,
    };
    to_stdout(|out| {
        serde_json::to_writer(InertJson(&mut *out), &json)
            .map_err(io::Error::from)
            .and_then(|()| writeln!(out))
    })
}

#[derive(Clone, Copy)]
struct JsonParts<'a> {
    model: &'a Model,
    map: &'a SourceMap,
}

impl<'a> JsonParts<'a> {
    fn site(self, item: Item) -> SiteJson<'a> {
        SiteJson { kind: item.noun(), id: item.id(self.model), span: self.map.span(item) }
    }

    fn path(self, path: &'a Path) -> PathJson<'a> {
        PathJson { seed: path.seed, path: Ids(path, self.model) }
    }

    fn item(self, item: Item, verdict: &'a Verdict) -> ItemJson<'a> {
        let (verdict, path, reason) = match verdict {
            Verdict::Reached(path) => ("reached", Some(self.path(path)), None),
            Verdict::Never(reason) => ("never", None, Some(reason.as_str())),
            Verdict::Unknown => ("unknown", None, None),
        };
        ItemJson { site: self.site(item), verdict, path, reason }
    }

    fn ending(self, ending: Ending, path: &'a Path) -> EndingJson<'a> {
        EndingJson {
            path: self.path(path),
            text: ending.last_line.map(|line| self.model[line].text.typed.as_str()),
            span: ending.last_line.and_then(|line| self.map.line_span(line)),
            failed_gate: ending.failed_jump.map(|jump| self.site(jump.to)),
        }
    }

    fn trap(self, trap: &'a Trap) -> TrapJson<'a> {
        TrapJson {
            site: self.site(trap.site),
            path: self.path(&trap.path),
            reason: &trap.loss,
            ends_story: trap.ends_story,
        }
    }
}
