//! `urd import`.

use std::{
    collections::BTreeSet,
    fs::{self, File},
    io::{self, Write},
    path::Path,
};

use urd_db::fs::{FileSystem, OsFileSystem};
use urd_import::{Imported, Message, import};
use urd_workspace::disk::rename_file;

use crate::{
    args::ImportArgs,
    failure::{Failure, Outcome},
    output::cannot_write,
    report::{Reporter, count},
    text::{here, plain, shown},
    tool_rule::KEEP_FORMATTER_AWAY,
};

pub(crate) fn run(args: &ImportArgs) -> Outcome {
    let reporter = Reporter::for_people(clap::ColorChoice::Auto);
    let folder = &args.output;
    // A file manager or git may have put hidden files into a folder that has just been made.
    let is_taken = folder.is_file()
        || OsFileSystem.list(folder).iter().any(|entry| !entry.name.starts_with('.'));
    if is_taken {
        return Err(Failure::message(format_args!(
            "'{}' is not empty, so nothing was written. Name a new folder.",
            shown(folder)
        )));
    }
    if let Err(error) = fs::metadata(&args.story) {
        return Err(Failure::message(format_args!(
            "cannot read '{}': {error}",
            shown(&args.story)
        )));
    }
    let imported = match import(&here().join(&args.story), &OsFileSystem) {
        Ok(imported) => imported,
        Err(refusal) => {
            reporter.write(&render("error", &refusal))?;
            reporter.summary("Nothing was written.")?;
            return Err(Failure::Reported);
        }
    };
    write_world(folder, &imported).map_err(|error| cannot_write(folder, &error))?;
    for warning in &imported.warnings {
        reporter.write(&render("warning", warning))?;
    }

    let origins = imported.warnings.iter().flat_map(|warning| &warning.origin);
    let lost: BTreeSet<_> = origins.map(|origin| (&origin.path, origin.line)).collect();
    let carried = count(imported.line_count.saturating_sub(lost.len()), "line");
    let rest = match lost.len() {
        0 => "none was left out".to_owned(),
        number => format!("{number} not, or not exactly. Each of those has a TODO comment"),
    };
    reporter.summary(format_args!(
        "Wrote {}: {carried} carried, and {rest}. Run 'urd play' there.",
        shown(folder)
    ))?;
    if args.deny_warnings && !lost.is_empty() { Err(Failure::Reported) } else { Ok(()) }
}

fn render(level: &str, message: &Message) -> String {
    const MAX_QUOTED: usize = 200;
    let mut text = format!("{level}: {}\n", plain(&message.text));
    if let Some(origin) = &message.origin {
        let quoted: String = origin.text.chars().take(MAX_QUOTED).collect();
        text +=
            &format!("  --> {}:{}\n   | {}\n", shown(&origin.path), origin.line, plain(&quoted));
    }
    text + "\n"
}

/// All is written into a hidden folder first, so that a full disk leaves no half of a world. `urd.toml` comes out of it last.
fn write_world(folder: &Path, imported: &Imported) -> io::Result<()> {
    let draft = folder.join(format!(".urd-import-{}", std::process::id()));
    let written = write_files(&draft, imported).and_then(|()| move_files(&draft, folder));
    _ = fs::remove_dir_all(&draft);
    written.and_then(|()| KEEP_FORMATTER_AWAY.add_in(folder))
}

fn move_files(draft: &Path, folder: &Path) -> io::Result<()> {
    let mut entries = OsFileSystem.list(draft);
    entries.sort_by_key(|entry| entry.name == "urd.toml");
    for entry in entries {
        rename_file(&draft.join(&entry.name), &folder.join(&entry.name))?;
    }
    Ok(())
}

fn write_files(folder: &Path, imported: &Imported) -> io::Result<()> {
    for (name, text) in &imported.files {
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap_or(folder))?;
        File::create_new(path)?.write_all(text.as_bytes())?;
    }
    Ok(())
}
