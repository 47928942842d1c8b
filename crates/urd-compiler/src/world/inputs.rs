//! The files and folders that a world depends on.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use urd_db::{Db, SETTINGS_FILE, Schema, fs::ReadError, line_file_path, path};
use urd_lines::Edition;

use super::World;

impl<'w> World<'w> {
    /// Every file whose change could change the world in either schema, whether or not it exists yet.
    ///
    /// Those are the sources with the imports that are missing, the line files, the PO file of its language, and each
    /// `urd.toml` from the entry's directory up to the one that counts. If that has `files`, see
    /// [`World::input_folders`] too.
    ///
    /// ```
    /// use std::path::Path;
    /// use urd_compiler::{Project, Workspace};
    ///
    /// let mut workspace = Workspace::in_memory();
    /// workspace.set_file("pier.urd.md", "# Pier\n");
    /// let inputs = workspace.world(&Project::new("pier.urd.md")).inputs();
    /// assert_eq!(inputs, ["pier.urd.md", "pier.urd.lines", "urd.toml"].map(Path::new));
    /// ```
    pub fn inputs(&self) -> Vec<&'w Path> {
        let db = self.db;
        let mut inputs = self.sources_and_lines(Schema::Full);
        for source in self.files() {
            inputs.push(db.files().file(db, &line_file_path(source)).path(db));
        }
        for dir in self.root().ancestors() {
            let settings = db.files().file(db, &dir.join(SETTINGS_FILE));
            inputs.push(settings.path(db));
            if *settings.problem(db) != Some(ReadError::NotFound) {
                break;
            }
        }
        let mut seen = FxHashSet::default();
        inputs.retain(|&input| seen.insert(input));
        inputs
    }

    /// The folders at or below which a new source could join the world, since `files` in `urd.toml` would match it.
    ///
    /// ```
    /// use std::path::Path;
    ///
    /// let mut workspace = urd_compiler::Workspace::in_memory();
    /// workspace.set_file("urd.toml", "files = ['acts/*.urd.md']");
    /// workspace.set_file("main.urd.md", "# Pier\n");
    /// let project = workspace.project("main.urd.md")?;
    /// assert_eq!(workspace.world(&project).input_folders(), [Path::new("acts")]);
    /// # Ok::<(), urd_compiler::ProjectError>(())
    /// ```
    pub fn input_folders(&self) -> Vec<PathBuf> {
        let implied = &self.world.settings(self.db).implied;
        let mut folders = Vec::new();
        for pattern in &implied.files {
            folders.push(path::normalize(&implied.dir.join(pattern.fixed_folder())));
        }
        folders.sort();
        folders.dedup();
        folders
    }

    /// The sources with the imports that are missing, and then the line files and the PO file that a build in this
    /// schema reads.
    pub(super) fn sources_and_lines(&self, schema: Schema) -> Vec<&'w Path> {
        let mut paths: Vec<_> =
            self.import_graph().consulted.iter().map(PathBuf::as_path).collect();
        if self.edition(schema) != Edition::Plain {
            let line_files = &urd_lines::find_line_files(self.db, self.world).all;
            paths.extend(line_files.iter().map(|file| file.path(self.db)));
        }
        paths.extend(self.translation.map(|file| file.path(self.db)));
        paths
    }
}
