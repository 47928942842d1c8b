//! One world of a workspace: all that can be asked of it.

use std::{
    fmt,
    path::{Path, PathBuf},
    sync::Arc,
};

use urd_db::{Database, SourceFile};
use urd_sema::{ImportGraph, Wanted, import_graph};

use crate::{
    Environment, GraphFormat, GraphKind, Json, Project, Schema, Symbol, Workspace,
    definition_index::DefinitionIndex,
    diagnostics::{Diagnostic, file_report, has_errors},
    editor::{Document, Edit, SymbolMatch},
    facts::FactSet,
};

/// A project's world, as the files of its [`Workspace`] are now.
///
/// Each answer is worked out on demand and remembered by the workspace, so a `World` costs nothing
/// to make again after an edit.
#[derive(Clone, Copy)]
pub struct World<'w> {
    workspace: &'w Workspace,
    pub(crate) db: &'w Database,
    pub(crate) world: urd_db::World,
    pub(crate) wanted: Wanted,
}

impl<'w> World<'w> {
    pub(crate) fn new(workspace: &'w Workspace, project: &Project) -> Self {
        let overlays: Vec<_> = project.overlays().iter().map(|path| workspace.key(path)).collect();
        let world = workspace.db.world(&workspace.key(project.entry()), &overlays, project.exits);
        Self { workspace, db: &workspace.db, world, wanted: project.wanted }
    }

    pub(crate) fn import_graph(&self) -> &'w ImportGraph {
        import_graph(self.db, self.world)
    }

    /// The entry file's directory, from which the path in a [`Span`](crate::span::Span) counts.
    pub fn root(&self) -> &'w Path {
        self.world.root(self.db)
    }

    /// The world's files in link order, then any that are left out for an error of their own.
    pub fn files(&self) -> Vec<&'w Path> {
        self.import_graph().reported().map(|file| file.path(self.db)).collect()
    }

    /// Every source whose change could change the world, the imports that are missing included.
    pub fn inputs(&self) -> Vec<&'w Path> {
        self.import_graph().consulted.iter().map(|file| file.path(self.db)).collect()
    }

    /// Checks the world's files, on all cores if there is much to do.
    ///
    /// Calling this is never needed. It is for a program that must stay responsive: `interrupt` is
    /// asked between files, and if it says to stop, this returns `false`. No work is lost.
    pub fn prepare(&self, interrupt: impl Fn() -> bool) -> bool {
        urd_sema::warm_up(self.db, self.world, self.wanted, &interrupt, |_, _| {}).is_ok()
    }

    /// All diagnostics, by file, line, column, severity and code.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut reports: Vec<_> = self.reports().filter(|report| !report.is_empty()).collect();
        reports.sort_by_key(|report| &report[0].span.file);
        reports.into_iter().flat_map(|report| report.iter().cloned()).collect()
    }

    /// The diagnostics of each of [`World::files`].
    ///
    /// A file keeps the same `Arc` until something changes that its diagnostics depend on, so
    /// [`Arc::ptr_eq`] is a quick way to skip it.
    pub fn diagnostics_by_file(&self) -> Vec<(&'w Path, Arc<[Diagnostic]>)> {
        self.files().into_iter().zip(self.reports().cloned()).collect()
    }

    /// Whether any diagnostic is an error.
    pub fn has_errors(&self) -> bool {
        self.reports().any(|report| has_errors(report))
    }

    fn reports(&self) -> impl Iterator<Item = &'w Arc<[Diagnostic]>> + use<'w> {
        self.prepare(|| false);
        let this = *self;
        self.import_graph().reported().map(move |file| this.report(file))
    }

    pub(crate) fn report(&self, file: SourceFile) -> &'w Arc<[Diagnostic]> {
        file_report(self.db, self.world, file, self.wanted)
    }

    /// The compiled world. Nothing if it has errors, or repeats too much for this schema (URD215).
    pub fn json(&self, schema: Schema) -> Option<Json<'w>> {
        let world = self.world;
        if schema != self.wanted.schema && !urd_sema::fits(self.db, world, schema) {
            return None;
        }
        urd_sema::warm_up(self.db, world, self.wanted, &|| false, |db, file| {
            _ = urd_emit::emit_file(db, world, file, schema)
        })
        .ok()?;
        (!self.has_errors()).then(|| Json(urd_emit::world_json(self.db, world, schema)))
    }

    /// Whether the files could be linked at all, as facts and definitions need.
    fn is_linked(&self) -> bool {
        self.prepare(|| false)
            && urd_sema::is_checkable(self.db, self.world)
            && self.world.entry(self.db).problem(self.db).is_none()
    }

    /// What the world reads, writes and jumps to. Errors are no bar, unless they stop the linking.
    pub fn facts(&self) -> Option<FactSet> {
        self.is_linked().then(|| FactSet::new(self))
    }

    /// Where each name is declared. Errors are no bar, unless they stop the linking.
    pub fn definitions(&self) -> Option<DefinitionIndex> {
        self.is_linked().then(|| DefinitionIndex::new(self))
    }

    /// Every symbol with its key and uses, in link order.
    pub fn symbols(&self) -> Vec<Symbol> {
        self.prepare(|| false);
        crate::symbols::list(self)
    }

    /// The linked world as a tree that owns its data, and so outlives any edit.
    pub fn environment(&self) -> Environment {
        Environment::new(self)
    }

    /// A picture of the world, as text for a program that draws it.
    pub fn graph(&self, kind: GraphKind, format: GraphFormat) -> String {
        urd_emit::graph(self.db, self.world, kind, format)
    }

    /// One of [`World::files`], to ask an editor's questions of.
    pub fn document(&self, path: impl AsRef<Path>) -> Option<Document<'w>> {
        let (file, graph) = (self.workspace.file(path.as_ref()), self.import_graph());
        let is_member = graph.files.contains_key(&file) || graph.rejected.contains(&file);
        is_member.then(|| urd_ide::document(self.db, self.world, file, self.wanted))
    }

    /// The declarations whose name has the letters of `query` in order. The best few hundred come.
    pub fn search(&self, query: &str) -> Vec<SymbolMatch> {
        urd_ide::search_symbols(self.db, self.world, query)
    }

    /// The edits that keep imports right, to make before each file or directory moves from its
    /// first path to its second.
    pub fn move_files(&self, moves: &[(PathBuf, PathBuf)]) -> Vec<Edit> {
        let moves: Vec<_> = moves
            .iter()
            .map(|(from, to)| (self.workspace.key(from), self.workspace.key(to)))
            .collect();
        urd_ide::move_files(self.db, self.world, &moves)
    }
}

impl fmt::Debug for World<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("World").field(&self.world.entry(self.db).path(self.db)).finish()
    }
}
