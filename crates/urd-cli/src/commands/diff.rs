//! `urd diff` and `urd snapshot`.

use std::{collections::BTreeMap, io, path::Path, sync::Arc};

use serde::Serialize;
use serde_json::Value;
use urd_compiler::{
    Project, Schema, Workspace,
    diff::{ChangeEntry, DiffReport, DiffSnapshot},
};
use urd_engine::{Misfit, Model, save_costs};

use super::short_lived_workspace;
use crate::{
    args::{DiffArgs, DiffFormat, SnapshotArgs, SourceArgs},
    content::Content,
    failure::{Failure, Outcome},
    output::{read_text, to_stdout, write_text},
    playable,
    report::{Reporter, Tally, count},
    text::{InertJson, plain, shown},
};

const EXTENSION: &str = ".urd.snapshot.json";

pub(crate) fn snapshot(args: &SnapshotArgs) -> Outcome {
    let workspace = short_lived_workspace();
    let reporter = Reporter::for_people(clap::ColorChoice::Auto);
    let project = args.sources.project(workspace)?;
    let text = take(workspace, &project, &reporter)?.to_text(workspace.world(&project).name());
    let path = match &args.output {
        Some(path) if path == Path::new("-") => {
            return to_stdout(|out| out.write_all(text.as_bytes()));
        }
        Some(path) => path.clone(),
        None => Project::new(project.entry()).output().with_extension("snapshot.json"),
    };
    write_text(&path, &text)?;
    reporter.summary(format_args!("Wrote {}.", shown(&path)))
}

pub(crate) fn diff(args: &DiffArgs) -> Outcome {
    let workspace = short_lived_workspace();
    let reporter = Reporter::for_people(clap::ColorChoice::Auto);
    let (before, after) =
        match [&args.before, &args.after].map(|path| side(workspace, path, &reporter)) {
            [Ok(before), Ok(after)] => (before, after),
            [Err(Failure::Reported), Err(failure)] | [Err(failure), _] | [_, Err(failure)] => {
                return Err(failure);
            }
        };
    if before.snapshot.digests.is_empty() || after.snapshot.digests.is_empty() {
        reporter.summary("note: a snapshot has no digests, so changes to text, conditions and effects are left out. A new one from 'urd snapshot' would show more.")?;
    }
    let report = urd_compiler::diff::diff(&before.snapshot, &after.snapshot);
    let costs = match (&before.playable, &after.playable) {
        (Some(old), Some(new)) => save_costs(old, new),
        _ => Vec::new(),
    };
    let are_saves_checked = before.playable.is_some() && after.playable.is_some();
    let comparison = Comparison { report: &report, saves: &costs };
    to_stdout(|out| match args.format {
        DiffFormat::Json => serde_json::to_writer_pretty(InertJson(&mut *out), &comparison)
            .map_err(io::Error::from)
            .and_then(|()| writeln!(out)),
        DiffFormat::Summary if costs.is_empty() => writeln!(out, "{}", report.summary()),
        DiffFormat::Summary => {
            writeln!(out, "{}; {} to saves", report.summary(), count(costs.len(), "cost"))
        }
        DiffFormat::Human => {
            in_words(out, &report)?;
            if report.changes.is_empty() && costs.is_empty() {
                Ok(())
            } else {
                costs_in_words(out, &costs, are_saves_checked)
            }
        }
    })?;
    if report.changes.is_empty() && costs.is_empty() { Ok(()) } else { Err(Failure::Reported) }
}

/// One of the two things that are compared.
struct Side {
    snapshot: DiffSnapshot,
    /// The world itself, unless only its snapshot was given.
    playable: Option<Arc<Model>>,
}

/// What `--format json` prints.
#[derive(Serialize)]
struct Comparison<'a> {
    #[serde(flatten)]
    report: &'a DiffReport,
    /// What the changes would cost a player's save.
    #[serde(skip_serializing_if = "<[Misfit]>::is_empty")]
    saves: &'a [Misfit],
}

fn side(workspace: &Workspace, path: &Path, reporter: &Reporter) -> Outcome<Side> {
    if !path.to_string_lossy().ends_with(EXTENSION)
        && Content::at(workspace, path) != Content::Snapshot
    {
        let project = playable::project(&SourceArgs::of(path), workspace)?;
        let snapshot = take(workspace, &project, reporter)?;
        let document = playable::compile(workspace, &project, reporter)?;
        return Ok(Side { snapshot, playable: Model::new(&document).ok() });
    }
    let snapshot = DiffSnapshot::from_json(&read_text(path)?).map_err(|error| {
        Failure::message(format_args!("cannot read '{}': {error}", shown(path)))
    })?;
    Ok(Side { snapshot, playable: None })
}

fn take(workspace: &Workspace, project: &Project, reporter: &Reporter) -> Outcome<DiffSnapshot> {
    let world = workspace.world(&project.clone().with_schema(Schema::Full));
    if let Some(snapshot) = DiffSnapshot::of(&world) {
        return Ok(snapshot);
    }
    let diagnostics = world.diagnostics();
    reporter.diagnostics(workspace, &world, &diagnostics)?;
    reporter.summary(format_args!(
        "{} cannot be compared: {}.",
        shown(project.entry()),
        Tally::of(&diagnostics)
    ))?;
    Err(Failure::Reported)
}

fn in_words(out: &mut dyn io::Write, report: &DiffReport) -> io::Result<()> {
    let mut groups = BTreeMap::<&str, Vec<String>>::new();
    for change in &report.changes {
        let (place, name) = match (change.category.as_str(), change.id.rsplit_once('/')) {
            ("exit" | "choice" | "sequence", Some((owner, name))) => (owner, name),
            ("location" | "section" | "sequence" | "reachability", _) => {
                (change.id.as_str(), change.id.as_str())
            }
            ("rule", _) => ("Rules", change.id.as_str()),
            _ => ("Declarations", change.id.as_str()),
        };
        groups.entry(place).or_default().push(sentence(change, name));
    }
    for (place, sentences) in groups {
        writeln!(out, "{}", plain(place))?;
        for sentence in sentences {
            writeln!(out, "  {}", plain(&sentence))?;
        }
    }
    writeln!(out, "{}", report.summary())
}

fn costs_in_words(
    out: &mut dyn io::Write,
    costs: &[Misfit],
    are_saves_checked: bool,
) -> io::Result<()> {
    if !are_saves_checked {
        return writeln!(
            out,
            "To learn what this costs a player's save, compare the sources of both versions."
        );
    }
    if costs.is_empty() {
        return writeln!(out, "No save loses anything by this.");
    }
    writeln!(out, "What a player's save can lose")?;
    for cost in costs {
        writeln!(out, "  {}", plain(&cost.to_string()))?;
    }
    Ok(())
}

fn sentence(ChangeEntry { category, kind, id, detail }: &ChangeEntry, name: &str) -> String {
    let thing = match category.as_str() {
        "world" => "The world's header".to_owned(),
        "property_dependency" => format!("The property {name}"),
        "reachability" => {
            format!("The {} {name}", detail["element_type"].as_str().unwrap_or_default())
        }
        "sequence" if id.contains('/') => format!("The phase {name}"),
        _ => format!("The {category} {name}"),
    };
    let spell = |value: &Value| match value {
        Value::Null => "none".to_owned(),
        Value::String(text) => format!("'{text}'"),
        _ => value.to_string(),
    };
    let from_to = format!("from {} to {}", spell(&detail["before"]), spell(&detail["after"]));
    let what = match (category.as_str(), kind.as_str()) {
        ("property_dependency", "added") => "is now in use".to_owned(),
        ("property_dependency", "removed") => "is no longer in use".to_owned(),
        (_, "added") => "is new".to_owned(),
        (_, "removed") => "is gone".to_owned(),
        (_, "order_changed") => format!("stands elsewhere among those beside it: {from_to}"),
        (_, "text_changed") => "has other text".to_owned(),
        (_, "guard_changed" | "condition_changed") => "has other conditions".to_owned(),
        (_, "trigger_changed") => "has another trigger or other conditions".to_owned(),
        (_, "effect_changed") => "has other effects".to_owned(),
        (_, "sticky_changed") => format!(
            "can now be picked {}",
            if detail["after"] == true { "again and again" } else { "only once" }
        ),
        (_, "target_changed") if detail["before"] == detail["after"] => {
            "acts on something else".to_owned()
        }
        (_, "target_changed" | "jumps_changed") => format!("leads elsewhere: {from_to}"),
        (_, "type_changed") => format!("changed its type {from_to}"),
        (_, "label_changed") => format!("changed its label {from_to}"),
        (_, "default_changed") => format!("changed its first values {from_to}"),
        (_, "container_changed") => format!("changed where it starts {from_to}"),
        (_, "contents_changed") => "lists other entities".to_owned(),
        (_, "reader_added") => "is tested in more places".to_owned(),
        (_, "reader_removed") => "is tested in fewer places".to_owned(),
        (_, "writer_added") => "is changed in more places".to_owned(),
        (_, "writer_removed") => "is changed in fewer places".to_owned(),
        (_, "orphan_status_changed") => match detail["after"].as_str() {
            Some("read_never_written") => "is now tested but never changed".to_owned(),
            Some(_) => "is now changed but never tested".to_owned(),
            None => "is now both tested and changed".to_owned(),
        },
        (_, "became_unreachable") => "can no longer be reached".to_owned(),
        (_, "became_reachable") => "is no longer out of reach".to_owned(),
        (_, "choice_became_impossible") => "now has a choice that can never be offered".to_owned(),
        (_, "choice_became_possible") => {
            "no longer has a choice that can never be offered".to_owned()
        }
        _ => "has changed".to_owned(),
    };
    format!("{thing} {what}.")
}
