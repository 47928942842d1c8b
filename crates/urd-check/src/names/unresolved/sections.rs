//! Names of sections that stand for nothing.

use urd_db::{Action, Code, Diagnostic};
use urd_link::{files_named, import_graph, section_homes, section_speller};
use urd_model::{Role, join_id, wording};
use urd_syntax::NameKind;

use super::{NameExplainer, NameGroup, Use};

const JUMP_FORMS: &str = "A jump goes to a section of this file, to 'file/section', through an exit of this location, or to 'end'. \
     To reach another location, make an exit: '-> name: Location'.";

/// At most this many files are offered, since nobody would read more fixes.
const MAX_HOMES: usize = 4;

impl<'db> NameExplainer<'db> {
    pub(super) fn unknown_section(&mut self, usage: &Use<'db>) -> Diagnostic {
        let name = usage.name;
        let message = match usage.role {
            Role::Visits => format!(
                "This file has no section '{name}', and no choice with the tag '{{#{name}}}'."
            ),
            _ => format!("This file has no section called '{name}'."),
        };
        let error = usage.error(Code::UnknownJump, message);
        if usage.role == Role::Call
            && (name == "end" || self.nearest_exit(usage).as_deref() == Some(name))
        {
            return error
                .help("Only a section can be called. To go there, leave the last '->' out.");
        }
        let error = self.elsewhere(usage, error).unwrap_or_else(|error| {
            match section_speller(self.db, self.file).nearest(name) {
                None if usage.role == Role::Visits => error.help(format!(
                    "To count how often a choice is picked, end its label in '{{#{name}}}'."
                )),
                nearest => error.did_you_mean(nearest),
            }
        });
        offer_section(error, name)
    }

    pub(super) fn unknown_jump(&mut self, usage: &Use<'db>) -> Diagnostic {
        let name = usage.name;
        let message = format!("There is no section or exit called '{name}' here.");
        let error = self.elsewhere(usage, usage.error(Code::UnknownJump, message)).unwrap_or_else(
            |error| {
                let section = section_speller(self.db, self.file).nearest(name).map(str::to_owned);
                let end = || name.eq_ignore_ascii_case("end").then(|| "end".to_owned());
                match section.or_else(|| self.nearest_exit(usage)).or_else(end) {
                    None if name.contains(' ') => usage.offer_escape(error.help(JUMP_FORMS), "->"),
                    None => error.help(JUMP_FORMS),
                    nearest => error.did_you_mean(nearest),
                }
            },
        );
        offer_section(error, name)
    }

    /// Offers the sections with this name in other files. If there are none, `error` comes back unchanged, as
    /// `Err`.
    fn elsewhere(&self, usage: &Use<'db>, error: Diagnostic) -> Result<Diagnostic, Diagnostic> {
        let name = usage.block.section_path(usage.name).1;
        let Some(homes) = section_homes(self.db, self.world).get(name) else { return Err(error) };
        let ids: Vec<_> = homes.iter().take(MAX_HOMES).map(|stem| join_id(stem, name)).collect();
        let quoted = wording::list(ids.iter().map(|id| format!("'{id}'")), " or ");
        let mut error =
            error.help(format!("Another file has a section with this name. Write {quoted}."));
        for id in ids {
            error = error.fix(format!("Change to '{id}'"), usage.range, id);
        }
        Ok(error)
    }

    pub(super) fn unknown_file(&mut self, usage: &Use<'db>) -> Diagnostic {
        let (stem, name) = usage.block.section_path(usage.name);
        let error =
            usage.error(Code::UnknownJump, format!("The world has no file called '{stem}'."));
        self.elsewhere(usage, error).unwrap_or_else(|error| {
            let graph = import_graph(self.db, self.world);
            let stems = || graph.files.values().map(|node| node.stem.as_str()).collect();
            match self.among(NameGroup::Files, stem, stems) {
                Some(nearest) => error.did_you_mean(Some(join_id(&nearest, name))),
                None => error.help("Write the file's name without its folder and '.urd.md'. Some file of the world must import it."),
            }
        })
    }

    pub(super) fn unknown_foreign_section(&mut self, usage: &Use<'db>) -> Diagnostic {
        let (stem, name) = usage.block.section_path(usage.name);
        let error =
            usage.error(Code::UnknownJump, format!("The file '{stem}' has no section '{name}'."));
        let files = files_named(self.db, self.world, stem);
        match files.iter().find_map(|&file| section_speller(self.db, file).nearest(name)) {
            Some(nearest) => error.did_you_mean(Some(join_id(stem, nearest))),
            None => self.elsewhere(usage, error).unwrap_or_else(|error| match usage.role {
                Role::Visits => {
                    error.help("The picks of a choice can be counted only in its own file.")
                }
                _ => error,
            }),
        }
    }
}

pub(super) fn ambiguous_visits(usage: &Use<'_>) -> Diagnostic {
    let name = usage.name;
    let ast = usage.block.ast();
    let what = if ast.sections.contains_key(name) {
        "a section and a choice's tag"
    } else {
        "the tag of several choices"
    };
    usage
        .error(
            Code::AmbiguousVisits,
            format!("'{name}' is the name of {what}, so it is not clear whose visits to count."),
        )
        .help("Give the one that is meant a name that nothing else in this file has.")
}

fn offer_section(diagnostic: Diagnostic, name: &str) -> Diagnostic {
    if !NameKind::Section.allows(name) {
        return diagnostic;
    }
    diagnostic.offer(format!("Create the section '{name}'"), Action::Append(format!("== {name}\n")))
}
