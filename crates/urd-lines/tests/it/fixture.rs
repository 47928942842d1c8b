//! A world whose line files and French translation are kept as `urd lines` keeps them.

use std::{collections::BTreeMap, path::Path};

use urd_compiler::{Project, Schema, Workspace, World};
use urd_lines::{
    StableId, Update, UpdateOptions,
    po::{self, Entry, Reader},
};
use urd_workspace::{LinkedWorld, WorldInside};

pub(crate) const MAIN: &str = "main.urd.md";
pub(crate) const FRENCH: &str = "locale/fr.po";
pub(crate) const CAST: &str = "---
types:
  Folk:
    name: string
    coins: int = 3
entities:
  @ada: Folk { name: \"Old Ada\" }
  @bo: Folk
---
";

pub(crate) struct Story {
    pub(crate) workspace: Workspace,
    pub(crate) entry: &'static str,
    /// It is French, but for the tests of other languages' grammar.
    language: &'static str,
}

impl Story {
    /// After a first run of `urd lines`.
    pub(crate) fn new(main: &str) -> Self {
        Self::of_files(&[(MAIN, main)])
    }

    pub(crate) fn of_files(files: &[(&str, &str)]) -> Self {
        Self::in_language("fr", files)
    }

    /// It has no file yet, and so no line file either.
    pub(crate) fn empty() -> Self {
        Self { workspace: Workspace::in_memory(), entry: MAIN, language: "fr" }
    }

    pub(crate) fn in_language(language: &'static str, files: &[(&str, &str)]) -> Self {
        let mut story = Self { language, ..Self::empty() };
        for (path, text) in files {
            story.set(path, text);
        }
        story.update();
        story
    }

    fn po_path(&self) -> String {
        format!("locale/{}.po", self.language)
    }

    pub(crate) fn set(&mut self, path: &str, text: &str) {
        self.workspace.set_file(path, text);
    }

    pub(crate) fn text(&self, path: &str) -> String {
        self.workspace.source(path).map_or_else(String::new, |source| source.text().to_owned())
    }

    pub(crate) fn copy(&mut self, from: &str, to: &str) {
        self.set(to, &self.text(from));
    }

    pub(crate) fn rename(&mut self, from: &str, to: &str) {
        self.copy(from, to);
        self.workspace.remove_file(from);
    }

    /// What a French player reads for each line with this text, and how far its translation has come.
    pub(crate) fn in_french(&self, text: &str) -> Vec<String> {
        let LinkedWorld { sources, id } = self.translated_world().linked();
        let script =
            urd_lines::script(&sources.db, id, Some(sources.file(Path::new(&self.po_path()))));
        let lines = script.iter().filter(|line| line.line.text == text);
        lines.map(|line| format!("{:?}: {}", line.worded.status, line.text())).collect()
    }

    #[track_caller]
    pub(crate) fn replace(&mut self, path: &str, old: &str, new: &str) {
        assert!(self.text(path).contains(old), "{path} lacks {old:?}");
        self.set(path, &self.text(path).replacen(old, new, 1));
    }

    pub(crate) fn source_world(&self) -> World<'_> {
        self.workspace.world(&Project::new(self.entry).with_schema(Schema::Full))
    }

    pub(crate) fn translated_world(&self) -> World<'_> {
        self.workspace
            .world(&Project::new(self.entry).with_schema(Schema::Full).with_language(self.language))
    }

    /// Returns the files that changed.
    #[track_caller]
    pub(crate) fn update(&mut self) -> Vec<String> {
        self.update_keeping(&[])
    }

    /// What `urd lines` would do.
    #[track_caller]
    pub(crate) fn plan(&self, kept: &[StableId]) -> Update {
        let world = self.translated_world();
        assert!(!world.has_errors(), "{:#?}", world.diagnostics());
        let LinkedWorld { sources, id } = world.linked();
        let languages = [(self.language.to_owned(), sources.file(Path::new(&self.po_path())))];
        urd_lines::update(&sources.db, id, &UpdateOptions { languages: &languages, kept })
    }

    /// A run that is stopped after this many of its writes and removals. Returns whether it had more.
    pub(crate) fn update_partly(&mut self, steps: usize) -> bool {
        let update = self.plan(&[]);
        for (path, text) in update.writes.iter().take(steps) {
            self.workspace.set_file(path, text);
        }
        for path in update.removals.iter().take(steps.saturating_sub(update.writes.len())) {
            self.workspace.remove_file(path);
        }
        steps < update.writes.len() + update.removals.len()
    }

    #[track_caller]
    pub(crate) fn update_keeping(&mut self, kept: &[StableId]) -> Vec<String> {
        let update = self.plan(kept);
        let mut changed: Vec<_> =
            update.written_paths().iter().map(|path| path.display().to_string()).collect();
        for (path, text) in update.writes {
            self.workspace.set_file(path, text);
        }
        for path in update.removals {
            changed.push(format!("-{}", path.display()));
            self.workspace.remove_file(path);
        }
        changed
    }

    /// In story order, as a build has them.
    pub(crate) fn lines(&self) -> Vec<(String, StableId)> {
        let world = self.source_world();
        assert!(!world.has_errors(), "{:#?}", world.diagnostics());
        let LinkedWorld { sources, id } = world.linked();
        let script = urd_lines::script(&sources.db, id, None);
        script.iter().map(|scripted| (scripted.line.text.clone(), scripted.worded.id)).collect()
    }

    pub(crate) fn ids(&self, text: &str) -> Vec<StableId> {
        self.lines().into_iter().filter(|(own, _)| own == text).map(|(_, id)| id).collect()
    }

    #[track_caller]
    pub(crate) fn id(&self, text: &str) -> StableId {
        let [id] = self.ids(text)[..] else { panic!("not one line is {text:?}") };
        id
    }

    /// Does to each entry what a translator's program would.
    pub(crate) fn edit_entries(&mut self, mut edit: impl FnMut(&mut Entry<'_>)) {
        let (old, mut new) = (self.text(&self.po_path()), Vec::new());
        for read in Reader::new(&old) {
            let (mut entry, mut text) = (read.unwrap().entry, String::new());
            if !entry.is_header() {
                edit(&mut entry);
            }
            po::write(&entry, &mut text);
            new.push(text);
        }
        self.set(&self.po_path(), &new.join("\n"));
    }

    pub(crate) fn translate(&mut self, words: &[(&str, &str)]) {
        let words: BTreeMap<_, _> = words.iter().copied().collect();
        self.edit_entries(|entry| {
            if let Some(&translation) = words.get(&*entry.source) {
                entry.translation = translation.to_owned().into();
            }
        });
    }

    /// Puts each text that has no translation between guillemets.
    pub(crate) fn translate_all(&mut self) {
        self.edit_entries(|entry| {
            if entry.translation.is_empty() {
                entry.translation = format!("«{}»", entry.source).into();
            }
        });
    }

    /// The entry of the PO file that has `part`, with `ID` for its ID.
    #[track_caller]
    pub(crate) fn entry(&self, part: &str) -> String {
        let text = self.text(&self.po_path());
        let entry = text.split("\n\n").find(|entry| entry.contains(part)).unwrap();
        let id = entry.split("msgctxt \"").last().unwrap().split('"').next().unwrap();
        entry.trim_end().replace(id, "ID") + "\n"
    }

    /// Those of line files and translations.
    pub(crate) fn problems(&self) -> String {
        let all = self.translated_world().line_diagnostics();
        all.iter()
            .map(|diagnostic| {
                format!(
                    "{} {}:{} {}\n",
                    diagnostic.code,
                    diagnostic.span.file,
                    diagnostic.span.start_line,
                    diagnostic.message
                )
            })
            .collect()
    }

    pub(crate) fn ties(&self) -> usize {
        self.source_world()
            .diagnostics()
            .iter()
            .filter(|diagnostic| diagnostic.code == "URD702")
            .count()
    }
}
