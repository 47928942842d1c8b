//! The report for programs.

use std::{collections::HashMap, io};

use serde::{Serialize, Serializer};
use urd_compiler::span::Span;
use urd_engine::{Item, Model};
use urd_explore::{Act, Ending, Path, Report, Trap, Verdict};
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
    #[serde(skip_serializing_if = "Option::is_none")]
    steps: Option<Vec<StepJson>>,
}

/// One move of some ways that are the same up to it.
#[derive(Serialize)]
struct StepJson {
    /// The index of the step before it, unless it is the first.
    after: Option<usize>,
    id: String,
}

/// The moves of all ways, with those at the start that several share listed once.
#[derive(Default)]
struct Steps {
    all: Vec<StepJson>,
    indices: HashMap<(Option<usize>, Act), usize>,
}

impl Steps {
    /// Returns the index of the path's last step, if it has any.
    fn add(&mut self, path: &Path, model: &Model) -> Option<usize> {
        let mut after = None;
        for act in path.acts() {
            after = Some(*self.indices.entry((after, act)).or_insert_with(|| {
                self.all.push(StepJson { after, id: act.spelling(model).into_owned() });
                self.all.len() - 1
            }));
        }
        after
    }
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
    #[serde(skip_serializing_if = "Option::is_none")]
    dead_end: Option<SiteJson<'a>>,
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
#[serde(untagged)]
enum PathJson<'a> {
    Whole { seed: u64, path: Ids<'a> },
    Shared { seed: u64, last_step: Option<usize> },
}

/// The picks of a path. They become text only as they are written, since a long story's paths would not fit in
/// memory together.
struct Ids<'a>(&'a Path, &'a Model);

impl Serialize for Ids<'_> {
    fn serialize<S: Serializer>(&self, output: S) -> Result<S::Ok, S::Error> {
        output.collect_seq(self.0.acts().into_iter().map(|act| act.spelling(self.1)))
    }
}

pub(super) fn print(report: &Report, model: &Model, map: &SourceMap, shares_ways: bool) -> Outcome {
    let mut parts = JsonParts { model, map, steps: shares_ways.then(Steps::default) };
    let json = ReportJson {
        items: report.items.iter().map(|(item, verdict)| parts.item(*item, verdict)).collect(),
        endless: report.endless.iter().map(|(path, _)| parts.path(path)).collect(),
        endings: report.endings.iter().map(|(ending, path)| parts.ending(*ending, path)).collect(),
        traps: super::traps_in_order(report, map)
            .into_iter()
            .map(|trap| parts.trap(trap))
            .collect(),
        traps_complete: report.traps_are_complete,
        steps: parts.steps.map(|steps| steps.all),
    };
    to_stdout(|out| {
        serde_json::to_writer(InertJson(&mut *out), &json)
            .map_err(io::Error::from)
            .and_then(|()| writeln!(out))
    })
}

struct JsonParts<'a> {
    model: &'a Model,
    map: &'a SourceMap,
    /// This is there if the ways are to share their starts.
    steps: Option<Steps>,
}

impl<'a> JsonParts<'a> {
    fn site(&self, item: Item) -> SiteJson<'a> {
        SiteJson { kind: item.noun(), id: item.id(self.model), span: self.map.span(item) }
    }

    fn path(&mut self, path: &'a Path) -> PathJson<'a> {
        match &mut self.steps {
            Some(steps) => {
                PathJson::Shared { seed: path.seed, last_step: steps.add(path, self.model) }
            }
            None => PathJson::Whole { seed: path.seed, path: Ids(path, self.model) },
        }
    }

    fn item(&mut self, item: Item, verdict: &'a Verdict) -> ItemJson<'a> {
        let (verdict, path, reason) = match verdict {
            Verdict::Reached(path) => ("reached", Some(self.path(path)), None),
            Verdict::Never(reason) => ("never", None, Some(reason.as_str())),
            Verdict::Unknown => ("unknown", None, None),
        };
        ItemJson { site: self.site(item), verdict, path, reason }
    }

    fn ending(&mut self, ending: Ending, path: &'a Path) -> EndingJson<'a> {
        EndingJson {
            path: self.path(path),
            text: ending.last_line.map(|line| self.model[line].text.typed.as_str()),
            span: ending.last_line.and_then(|line| self.map.line_span(line)),
            failed_gate: ending.failed_jump.map(|jump| self.site(jump.to)),
            dead_end: ending.dead_end.map(|dead_end| self.site(dead_end.site())),
        }
    }

    fn trap(&mut self, trap: &'a Trap) -> TrapJson<'a> {
        TrapJson {
            site: self.site(trap.site),
            path: self.path(&trap.path),
            reason: &trap.loss,
            ends_story: trap.ends_story,
        }
    }
}
