//! Brings line files and PO files up to date.

use std::{io, path::PathBuf};

use urd_workspace::{LinePlan, WorldInside};

use crate::{Project, Schema, Workspace, WorldError};

impl Workspace {
    /// Gives each line of a world an ID, and brings the PO file of each of its [languages](Project::languages) up to
    /// date, as `urd lines` does. Returns the files that were written, renamed or removed.
    ///
    /// A workspace [on the disk](Workspace::on_disk) changes the files there, and can be stopped at any moment without
    /// loss. Any other changes its own.
    ///
    /// ```
    /// use std::path::Path;
    /// use urd_compiler::{Project, Schema, Workspace};
    ///
    /// let mut workspace = Workspace::in_memory();
    /// workspace.set_file("pier.urd.md", "== start\nGulls.\n");
    /// let project = Project::new("pier.urd.md");
    ///
    /// assert_eq!(workspace.update_lines(&project)?, [Path::new("pier.urd.lines")]);
    /// assert!(workspace.world(&project).json(Schema::Full).unwrap().to_string().contains(r#""line": "#));
    /// # Ok::<(), urd_compiler::WorldError>(())
    /// ```
    pub fn update_lines(&mut self, project: &Project) -> Result<Vec<PathBuf>, WorldError> {
        let project = project.clone().with_schema(Schema::Full);
        let translated =
            project.languages().iter().map(|language| project.clone().with_language(language));
        for edition in std::iter::once(project.clone()).chain(translated) {
            let world = self.world(&edition);
            if world.has_errors() {
                return Err(world.errors_of_full_schema());
            }
        }
        let plan = LinePlan::new(self.world(&project).linked(), project.languages(), &[]);
        plan.carry_out(&mut self.sources)
            .map_err(|error| WorldError::Io(io::Error::other(error)))?;
        Ok(plan.changed_paths())
    }
}
