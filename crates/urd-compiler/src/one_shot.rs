//! Compiles once: a workspace that lives for one call.

use std::{path::Path, sync::Arc};

use crate::{
    Project, Schema, Workspace, WorldError,
    definition_index::DefinitionIndex,
    diagnostics::DiagnosticCollector,
    facts::{FactSet, PropertyDependencyIndex},
    import::{FileReader, read_world},
};

/// All that one compilation gives.
#[derive(Clone, Debug)]
pub struct CompilationResult {
    /// Whether there are no errors.
    pub success: bool,
    /// The world as JSON, if there are no errors. It is in the v1 schema, unless it uses a form that only the full
    /// schema has.
    pub world: Option<String>,
    /// Errors and warnings.
    pub diagnostics: DiagnosticCollector,
    /// Present whenever linking ran, errors or not.
    pub fact_set: Option<FactSet>,
    /// Present whenever linking ran.
    pub property_index: Option<PropertyDependencyIndex>,
    /// Present whenever linking ran.
    pub definition_index: Option<DefinitionIndex>,
}

/// Compiles the world whose entry file is at `path` on the disk. No `urd.toml` is read.
pub fn compile(path: impl AsRef<Path>) -> CompilationResult {
    run(&Workspace::on_disk(), path.as_ref())
}

/// Compiles the world whose entry file is at `path`, with the settings of its `urd.toml`, for [`urd_runtime`] to play.
///
/// ```
/// # std::env::set_current_dir("../../test_data")?;
/// let world = urd_compiler::load("lighthouse/main.urd.md")?;
/// let game = urd_runtime::Game::new(&world, 0)?;
/// assert!(game.options().len() > 0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn load(path: impl AsRef<Path>) -> Result<urd_runtime::World, WorldError> {
    let workspace = Workspace::on_disk();
    let project = workspace.project(path)?.with_schema(Schema::Full);
    workspace.world(&project).playable()
}

/// Compiles a world of one file. Any import in it is not found.
pub fn compile_source(name: &str, text: &str) -> CompilationResult {
    let mut workspace = Workspace::in_memory();
    let (_, name) = split_name(name);
    workspace.set_file(name, text);
    run(&workspace, Path::new(name))
}

/// Compiles a world whose entry file has this text. `reader` is asked for each import, by the
/// directory of `name` joined with the import's path from there. It is asked for no line files, so the world
/// has no line IDs.
pub fn compile_source_with_reader(
    name: &str,
    text: &str,
    reader: &dyn FileReader,
) -> CompilationResult {
    let (dir, name) = split_name(name);
    run(&read_world(reader, dir, name, text), Path::new(name))
}

/// Splits a path into the directory, with its last slash, and the file name.
fn split_name(name: &str) -> (&str, &str) {
    name.split_at(name.rfind(['/', '\\']).map_or(0, |slash| slash + 1))
}

fn run(workspace: &Workspace, entry: &Path) -> CompilationResult {
    let world = workspace.world(&Project::new(entry));
    let json = world.json(world.schema());
    let mut fact_set = world.facts();
    if let Some(facts) = &mut fact_set {
        facts.compiled = world.typed().map(Arc::new);
    }
    CompilationResult {
        success: json.is_some(),
        world: json.map(|json| json.to_string()),
        diagnostics: DiagnosticCollector(world.diagnostics()),
        property_index: fact_set.as_ref().map(PropertyDependencyIndex::build),
        fact_set,
        definition_index: world.definitions(),
    }
}
