//! `urd lines`.

mod audio;
mod recording;
mod sheet;

use std::{fs, mem::ManuallyDrop, path::PathBuf};

use urd_compiler::{Project, Schema, Workspace, diagnostics::Diagnostic};
use urd_db::{Code, FileKind};
use urd_lines::{Amount, Progress, Update, Wishes};
use urd_workspace::{LinkedWorld, WorldInside};

use crate::{
    args::LinesArgs,
    failure::{Failure, Outcome},
    output::{cannot_write, plain, shown, to_stdout, write_together},
    report::{Reporter, Tally, count},
    tool_rule::ToolRule,
};

const MERGE_BY_UNION: ToolRule = ToolRule {
    file: ".gitattributes",
    reason: "A row that is there twice does no harm, so a merge can keep both sides.",
    rule: "*.urd.lines merge=union",
};

pub(crate) fn run(args: &LinesArgs) -> Outcome {
    // Freeing it piece by piece would only delay the exit.
    let (mut workspace, reporter) =
        (ManuallyDrop::new(Workspace::on_disk()), Reporter::for_people(args.color));
    let project = args.sources.project(&workspace)?.with_schema(Schema::Full);
    let language = args.language.resolve(&workspace, &project)?;
    refuse_errors(&workspace, &project, &reporter)?;
    let wanted = recording::Wanted::of(args, &workspace, &project)?;

    let update = plan(&workspace, &project, args)?;
    let changed: Vec<_> =
        update.writes.iter().map(|(path, _)| path).chain(&update.removals).cloned().collect();
    if !args.check {
        apply(&mut workspace, &update, &changed)?;
        // The line files are left as they were read, so that the ties are still known.
        workspace
            .refresh(changed.iter().filter(|path| FileKind::of(path) == FileKind::Translation));
    }
    warn(&workspace, &project, &reporter)?;
    let mut said = vec![say_changes(&changed, args.check)];
    said.extend(update.orphans.iter().map(|path| {
        format!("{} has no source. It keeps the IDs in case those lines come back, and can else be deleted.", shown(path))
    }));
    said.extend(say_progress(&workspace, &project));
    said.extend(offer_union(&workspace, &project, args, !changed.is_empty())?);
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

/// Those that are wanted, each once.
fn diagnostics(
    workspace: &Workspace,
    project: &Project,
    is_wanted: fn(&Diagnostic) -> bool,
) -> Vec<Diagnostic> {
    let (mut all, mut seen) = (Vec::new(), std::collections::HashSet::new());
    for edition in editions(project) {
        let found = workspace.world(&edition).diagnostics().into_iter().filter(is_wanted);
        all.extend(found.filter(|it| seen.insert(it.to_string())));
    }
    all
}

fn refuse_errors(workspace: &Workspace, project: &Project, reporter: &Reporter) -> Outcome {
    if editions(project).iter().all(|edition| !workspace.world(edition).has_errors()) {
        return Ok(());
    }
    let errors = diagnostics(workspace, project, |it| it.severity == urd_db::Severity::Error);
    reporter.diagnostics(workspace, &workspace.world(project), &errors)?;
    reporter.summary(format_args!(
        "Nothing was written: {}.",
        count(Tally::of(&errors).errors, "error")
    ))?;
    Err(Failure::Reported)
}

/// What is stale or missing is counted instead.
fn warn(workspace: &Workspace, project: &Project, reporter: &Reporter) -> Outcome {
    let is_wanted = |it: &Diagnostic| {
        matches!(Code::parse(&it.code), Ok(Code::TiedLine | Code::UnusableTranslation))
    };
    reporter.diagnostics(
        workspace,
        &workspace.world(project),
        &diagnostics(workspace, project, is_wanted),
    )
}

fn plan(workspace: &Workspace, project: &Project, args: &LinesArgs) -> Outcome<Update> {
    let LinkedWorld { sources, id } = workspace.world(project).linked();
    let file =
        |language: &String| (language.clone(), sources.translation(project.entry(), language));
    let languages: Vec<_> = project.languages().iter().map(file).collect();
    let update =
        urd_lines::update(&sources.db, id, &Wishes { languages: &languages, kept: &args.keep });
    match update.unknown.first() {
        Some(id) => {
            Err(Failure::message(format_args!("no line has the ID {id}, so nothing was written")))
        }
        None => Ok(update),
    }
}

fn apply(workspace: &mut Workspace, update: &Update, changed: &[PathBuf]) -> Outcome {
    // A translator's program may have saved since the file was read.
    write_together(&update.writes, || {
        match workspace.refresh(changed).iter().find(|path| changed.contains(path)) {
            Some(path) => Err(Failure::message(format_args!(
                "'{}' changed meanwhile, so nothing was written. Run the command again.",
                shown(path)
            ))),
            None => Ok(()),
        }
    })?;
    update
        .removals
        .iter()
        .try_for_each(|path| fs::remove_file(path).map_err(|error| cannot_write(path, &error)))
}

fn say_changes(changed: &[PathBuf], is_check: bool) -> String {
    const MAX_NAMED: usize = 6;
    let mut names: Vec<_> = changed.iter().take(MAX_NAMED).map(|path| shown(path)).collect();
    names.extend(
        (changed.len() > MAX_NAMED)
            .then(|| format!("and {}", count(changed.len() - MAX_NAMED, "other file"))),
    );
    match (changed.is_empty(), is_check) {
        (true, _) => "All files are up to date.".to_owned(),
        (false, true) => format!("'urd lines' would change {}.", names.join(", ")),
        (false, false) => format!("Changed {}.", names.join(", ")),
    }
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

fn offer_union(
    workspace: &Workspace,
    project: &Project,
    args: &LinesArgs,
    has_changes: bool,
) -> Outcome<Option<String>> {
    let root = workspace.world(project).root();
    let path = root.join(MERGE_BY_UNION.file);
    if args.check || root.ancestors().any(|dir| MERGE_BY_UNION.is_in(dir)) {
        return Ok(None);
    }
    if args.gitattributes {
        MERGE_BY_UNION.add_in(root).map_err(|error| cannot_write(&path, &error))?;
        return Ok(Some(format!("Added '{}' to {}.", MERGE_BY_UNION.rule, shown(&path))));
    }
    let is_due = root.ancestors().any(|dir| dir.join(".git").exists())
        || !has_line_files(workspace, project);
    Ok((has_changes && is_due).then(|| {
        format!(
            "Commit the line files. So that git merges them with no conflict, 'urd lines --gitattributes' adds '{}' to .gitattributes.",
            MERGE_BY_UNION.rule
        )
    }))
}

/// Before this run.
fn has_line_files(workspace: &Workspace, project: &Project) -> bool {
    let LinkedWorld { sources, id } = workspace.world(project).linked();
    !urd_lines::find_line_files(&sources.db, id).all.is_empty()
}
