//! `urd lines`.

mod audio;
mod recording;
mod sheet;
mod words;

use std::{
    mem::ManuallyDrop,
    path::{Path, PathBuf},
};

use urd_compiler::{Project, Schema, Workspace, diagnostics::Diagnostic};
use urd_db::Code;
use urd_lines::{Amount, Progress, Update};
use urd_workspace::{LinePlan, LinkedWorld, WorkspaceInside, WorldInside};

use crate::{
    args::LinesArgs,
    failure::{Failure, Outcome},
    output::{cannot_write, start_writing, to_stdout},
    report::{Reporter, Tally, count},
    text::{plain, shown},
    tool_rule::ToolRule,
};

const MERGE_BY_UNION: ToolRule = ToolRule {
    file: ".gitattributes",
    reason: "A row that is there twice does no harm, so a merge can keep both sides.",
    rule: "*.urd.lines merge=union",
};

pub(crate) fn run(args: &LinesArgs) -> Outcome {
    // The workspace is never dropped, since freeing it piece by piece would only delay the exit.
    let mut workspace = ManuallyDrop::new(Workspace::on_disk());
    let reporter = Reporter::for_people(args.color);
    let project = args.sources.project(&workspace)?.with_schema(Schema::Full);
    let language = args.language.resolve(&workspace, &project)?;
    refuse_errors(&workspace, &project, &reporter)?;
    if !args.count.is_empty() {
        return words::print(&workspace, &project, language.as_deref(), &args.count);
    }
    let wanted = recording::Wanted::of(args, &workspace, &project)?;

    let plan = LinePlan::new(workspace.world(&project).linked(), project.languages(), &args.keep);
    let update = &plan.update;
    if let Some(id) = update.unknown.first() {
        return Err(Failure::message(format_args!(
            "no line has the ID {id}, so nothing was written"
        )));
    }
    let changed = plan.changed_paths();
    // Ties and lost IDs show only in the files as they are before the run.
    warn(&workspace, &project, &reporter, &[Code::TiedLine, Code::LostIds])?;
    let had_line_files = has_line_files(&workspace, &project);
    if !args.check {
        let _writing = start_writing();
        plan.carry_out(workspace.sources_mut())?;
    }
    // What is stale or missing gets no warning here, because it is counted below.
    warn(&workspace, &project, &reporter, &[Code::UnusableTranslation, Code::OtherLanguage])?;
    let mut said = say_changes(update, args.check);
    said.extend(update.orphans.iter().map(|path| {
        format!("{} has no source. It keeps the IDs in case those lines come back, and can else be deleted.", shown(path))
    }));
    said.extend(say_progress(&workspace, &project));
    let root = workspace.world(&project).root();
    let is_in_git = root.ancestors().any(|dir| dir.join(".git").exists());
    let is_advice_due = !changed.is_empty() && (is_in_git || !had_line_files);
    said.extend(offer_union(root, args, is_advice_due)?);
    if let Some(wanted) = wanted {
        said.extend(wanted.write(&workspace, &project, language.as_deref())?);
    }
    let printed =
        to_stdout(|out| said.iter().try_for_each(|line| writeln!(out, "{}", plain(line))));
    if args.check && !changed.is_empty() { Err(Failure::Reported) } else { printed }
}

/// The project in each of its languages, or alone if it has none.
fn editions(project: &Project) -> Vec<Project> {
    let translated =
        project.languages().iter().map(|language| project.clone().with_language(language));
    if project.languages().is_empty() { vec![project.clone()] } else { translated.collect() }
}

/// The diagnostics that are wanted, each once.
fn diagnostics(
    workspace: &Workspace,
    project: &Project,
    is_wanted: impl Fn(&Diagnostic) -> bool,
) -> Vec<Diagnostic> {
    let mut all = Vec::new();
    let mut seen = std::collections::HashSet::new();
    for edition in editions(project) {
        let found = workspace.world(&edition).diagnostics().into_iter().filter(&is_wanted);
        all.extend(found.filter(|diagnostic| seen.insert(diagnostic.to_string())));
    }
    all
}

fn refuse_errors(workspace: &Workspace, project: &Project, reporter: &Reporter) -> Outcome {
    if editions(project).iter().all(|edition| !workspace.world(edition).has_errors()) {
        return Ok(());
    }
    let errors = diagnostics(workspace, project, |diagnostic| {
        diagnostic.severity == urd_db::Severity::Error
    });
    reporter.diagnostics(workspace, &workspace.world(project), &errors)?;
    reporter.summary(format_args!(
        "Nothing was written: {}.",
        count(Tally::of(&errors).errors, "error")
    ))?;
    Err(Failure::Reported)
}

/// Prints the diagnostics that have one of `codes`.
fn warn(workspace: &Workspace, project: &Project, reporter: &Reporter, codes: &[Code]) -> Outcome {
    let is_wanted = |diagnostic: &Diagnostic| {
        Code::parse(&diagnostic.code).is_ok_and(|code| codes.contains(&code))
    };
    reporter.diagnostics(
        workspace,
        &workspace.world(project),
        &diagnostics(workspace, project, is_wanted),
    )
}

fn say_changes(update: &Update, is_check: bool) -> Vec<String> {
    let verb = |done: &str, to_do: &str| {
        if is_check { format!("'urd lines' would {to_do}") } else { done.to_owned() }
    };
    let mut said = Vec::new();
    if !update.writes.is_empty() {
        said.push(format!(
            "{} {}.",
            verb("Changed", "change"),
            name_files(&update.written_paths())
        ));
    }
    for (old, new) in &update.renames {
        said.push(format!("{} {} to {}.", verb("Renamed", "rename"), shown(old), shown(new)));
    }
    if !update.removals.is_empty() {
        let files = name_files(&update.removals);
        said.push(format!(
            "{} {files}: those IDs move to where their lines are now.",
            verb("Removed", "remove")
        ));
    }
    if said.is_empty() {
        said.push("All files are up to date.".to_owned());
    }
    said
}

fn name_files(paths: &[PathBuf]) -> String {
    const MAX_NAMED: usize = 6;
    let mut names: Vec<_> = paths.iter().take(MAX_NAMED).map(|path| shown(path)).collect();
    if paths.len() > MAX_NAMED {
        names.push(format!("and {}", count(paths.len() - MAX_NAMED, "other file")));
    }
    names.join(", ")
}

fn say_progress(workspace: &Workspace, project: &Project) -> Vec<String> {
    let LinkedWorld { sources, id } = workspace.world(project).linked();
    let say = |amount: Amount| {
        format!("{} ({})", count(amount.lines, "line"), count(amount.words, "word"))
    };
    if project.languages().is_empty() {
        let all = urd_lines::progress(&sources.db, id, None).missing;
        return vec![format!(
            "The world has {}. To translate it, put languages = [\"fr\"] or the like into urd.toml.",
            say(all)
        )];
    }
    let of_language = |language: &String| {
        let file = sources.translation(project.entry(), language);
        let Progress { done, stale, missing } = urd_lines::progress(&sources.db, id, Some(file));
        format!("{language}: {} done, {} stale, {} missing", say(done), say(stale), say(missing))
    };
    project.languages().iter().map(of_language).collect()
}

/// Adds the rule for git if that is asked for, and else advises it. Returns what to say.
fn offer_union(root: &Path, args: &LinesArgs, is_advice_due: bool) -> Outcome<Option<String>> {
    let path = root.join(MERGE_BY_UNION.file);
    if args.check || root.ancestors().any(|dir| MERGE_BY_UNION.is_in(dir)) {
        return Ok(None);
    }
    if args.gitattributes {
        MERGE_BY_UNION.add_in(root).map_err(|error| cannot_write(&path, &error))?;
        return Ok(Some(format!("Added '{}' to {}.", MERGE_BY_UNION.rule, shown(&path))));
    }
    Ok(is_advice_due.then(|| {
        format!(
            "Commit the line files. So that git merges them with no conflict, 'urd lines --gitattributes' adds '{}' to .gitattributes.",
            MERGE_BY_UNION.rule
        )
    }))
}

fn has_line_files(workspace: &Workspace, project: &Project) -> bool {
    let LinkedWorld { sources, id } = workspace.world(project).linked();
    !urd_lines::find_line_files(&sources.db, id).all.is_empty()
}
