//! Goes from the sources to a world that can be played, with no JSON between them.

use urd_db::{Schema, Use};
use urd_engine::{FromModel, Model};
use urd_schema::full::FullWorld;
use urd_workspace::WorldInside;

use super::World;
use crate::{WorldError, diagnostics::Severity, testing::TestResult};

impl World<'_> {
    /// The world for [`urd_runtime`] to play. It is the same as one that is read from [`World::json`] in the full
    /// schema, but comes several times as fast, since the workspace remembers what an edit has not touched.
    ///
    /// ```
    /// use urd_compiler::{Project, Workspace};
    /// use urd_runtime::{Event, Game};
    ///
    /// let mut workspace = Workspace::in_memory();
    /// workspace.set_file("pier.urd.md", "== start\nGulls.\n");
    /// let world = workspace.world(&Project::new("pier.urd.md")).playable()?;
    ///
    /// let game = Game::new(&world, 0)?;
    /// assert_eq!(game.events().next(), Some(Event::Text { text: "Gulls." }));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn playable(&self) -> Result<urd_runtime::World, WorldError> {
        Ok(urd_runtime::World::from_model(Model::new(&self.document_to_play()?)?))
    }

    /// Runs each `.urd.test` file at or below the entry's directory, as `urd test` does.
    ///
    /// ```
    /// use urd_compiler::{Project, Workspace};
    ///
    /// let mut workspace = Workspace::in_memory();
    /// workspace.set_file("pier.urd.md", "== start\nGulls.\n");
    /// workspace.set_file("birds.urd.test", "| Gulls.\n| Crows.\n");
    /// let results = workspace.world(&Project::new("pier.urd.md")).run_tests()?;
    ///
    /// assert!(!results[0].passed);
    /// assert_eq!(results[0].messages[0].span.to_string(), "birds.urd.test:2:1");
    /// # Ok::<(), urd_compiler::WorldError>(())
    /// ```
    pub fn run_tests(&self) -> Result<Vec<TestResult>, WorldError> {
        let world = Self::untranslated(self.workspace, self.world);
        let tests = self.workspace.sources.tests_below(self.root());
        Ok(urd_playtest::run_tests(world.linked(), &world.document_to_play()?, &tests)?.results)
    }

    fn document_to_play(&self) -> Result<FullWorld, WorldError> {
        self.in_full_schema().full_world().ok_or_else(|| self.errors_of_full_schema())
    }

    pub(super) fn full_world(&self) -> Option<FullWorld> {
        let edition = self.edition_to_build(Schema::Full)?;
        if self.db.is_first_use(self.world, Use::Play(self.translation)) {
            urd_check::for_each_piece(self.db, self.world, |db, piece| {
                _ = urd_emit::convert_piece(db, piece, edition)
            });
        }
        Some(urd_emit::full_world(self.db, self.world, edition))
    }

    /// The errors that keep the world from being built in the full schema, whichever its project names.
    pub(crate) fn errors_of_full_schema(&self) -> WorldError {
        let mut errors = self.in_full_schema().diagnostics();
        errors.retain(|diagnostic| diagnostic.severity == Severity::Error);
        WorldError::Errors(errors)
    }

    pub(super) fn in_full_schema(&self) -> Self {
        let mut world = *self;
        world.wanted.schema = Some(Schema::Full);
        world
    }
}
