//! Which lines are to be recorded.

use std::{collections::HashSet, path::Path};

use urd_compiler::{Project, Workspace};
use urd_lines::{ScriptLine, Speaker};
use urd_workspace::{LinkedWorld, WorldInside};

use super::{audio::Recordings, sheet::Sheet};
use crate::{
    args::LinesArgs,
    failure::{Failure, Outcome},
    output::write_with_backup,
    report::count,
    text::shown,
};

enum Voices {
    AllEntities,
    Entities(HashSet<String>),
    Narrator,
}

impl Voices {
    /// Finds a speaker by an entity's own name, or by what it is called.
    fn named(name: &str, script: &[ScriptLine<'_>]) -> Outcome<Self> {
        let wanted = name.trim().trim_start_matches('@').to_lowercase();
        let speakers = || {
            script.iter().filter_map(|scripted| match &scripted.line.speaker {
                Speaker::Entity(entity) => Some((entity.as_str(), scripted.name.as_deref()?)),
                _ => None,
            })
        };
        if speakers().any(|(entity, _)| entity == wanted) {
            return Ok(Self::Entities([wanted].into()));
        }
        let called_so = speakers().filter(|(_, called)| called.to_lowercase() == wanted);
        let entities: HashSet<_> = called_so.map(|(entity, _)| entity.to_owned()).collect();
        if !entities.is_empty() {
            return Ok(Self::Entities(entities));
        }
        if wanted == "narrator" {
            return Ok(Self::Narrator);
        }
        const MAX_NAMED: usize = 20;
        let mut seen = HashSet::new();
        let known = speakers()
            .map(|(entity, _)| entity)
            .filter(|entity| seen.insert(*entity))
            .take(MAX_NAMED);
        let known: Vec<_> = known.chain(["narrator"]).collect();
        Err(Failure::message(format_args!(
            "no line is spoken by '{}'. Try one of: {}.",
            name.escape_debug(),
            known.join(", ")
        )))
    }

    fn includes(&self, speaker: &Speaker) -> bool {
        match (self, speaker) {
            (Self::AllEntities, Speaker::Entity(_))
            | (Self::Narrator, Speaker::Narrator | Speaker::Actor(_) | Speaker::Refusal) => true,
            (Self::Entities(wanted), Speaker::Entity(entity)) => wanted.contains(entity.as_str()),
            _ => false,
        }
    }
}

pub(super) struct Wanted<'a> {
    sheet: Option<&'a Path>,
    voices: Voices,
    recordings: Option<Recordings>,
}

impl<'a> Wanted<'a> {
    /// Reads from the arguments what is to be recorded. A wrong speaker or folder is refused here, before
    /// anything is written.
    pub(super) fn of(
        args: &'a LinesArgs,
        workspace: &Workspace,
        project: &Project,
    ) -> Outcome<Option<Self>> {
        if args.sheet.is_none() && args.audio.is_none() {
            return Ok(None);
        }
        let LinkedWorld { sources, id } = workspace.world(project).linked();
        let voices = match &args.speaker {
            Some(name) => Voices::named(name, &urd_lines::script(&sources.db, id, None))?,
            None => Voices::AllEntities,
        };
        let recordings = args.audio.as_deref().map(Recordings::in_dir).transpose()?;
        Ok(Some(Self { sheet: args.sheet.as_deref(), voices, recordings }))
    }

    /// Writes the sheet and compares the recordings, as far as that was asked for. Returns the lines to print.
    pub(super) fn write(
        &self,
        workspace: &Workspace,
        project: &Project,
        language: Option<&str>,
    ) -> Outcome<Vec<String>> {
        let LinkedWorld { sources, id } = workspace.world(project).linked();
        let translation = language.map(|language| sources.translation(project.entry(), language));
        let script = urd_lines::script(&sources.db, id, translation);
        let lines: Vec<_> =
            script.iter().filter(|scripted| self.voices.includes(&scripted.line.speaker)).collect();

        let mut said = Vec::new();
        if let Some(path) = self.sheet {
            let sheet = Sheet {
                script: &script,
                is_translated: language.is_some(),
                recordings: self.recordings.as_ref(),
            };
            let backup = write_with_backup(path, &sheet.with(&lines)?)?;
            said.push(format!("Wrote {}, with {}.", shown(path), count(lines.len(), "line")));
            said.extend(backup.map(|backup| format!("The old one is kept as {}.", shown(&backup))));
        }
        said.extend(
            self.recordings.iter().flat_map(|recordings| recordings.compare(&lines, &script)),
        );
        Ok(said)
    }
}
