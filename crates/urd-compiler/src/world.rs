//! One world of a workspace: all that can be asked of it.

mod inputs;
mod lines;
mod play;
mod test_edits;

use std::{
    fmt,
    path::{Path, PathBuf},
    sync::Arc,
};

use urd_check::Wanted;
use urd_db::{Database, SourceFile, Use};
use urd_emit::{Form, Layout, TypedWorld};
use urd_lines::Edition;
use urd_link::{ImportGraph, import_graph};
use urd_schema::full::FullWorld;
use urd_workspace::{FixFinder, LinkedWorld, Look, WorkspaceInside, WorldInside};

use crate::{
    Environment, GraphFormat, GraphKind, Json, Project, Schema, Source, Symbol, Workspace,
    definition_index::DefinitionIndex,
    diagnostics::{Diagnostic, Severity, has_errors},
    editor::{Document, Edit, QuickFix, SymbolMatch},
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
    pub(crate) world: urd_db::WorldId,
    pub(crate) wanted: Wanted,
    /// The PO file of its language.
    translation: Option<SourceFile>,
}

impl Workspace {
    /// The world of a project, as the files are now. Nothing is compiled until it is asked.
    pub fn world(&self, project: &Project) -> World<'_> {
        World::new(self, project)
    }
}

impl<'w> World<'w> {
    pub(crate) fn new(workspace: &'w Workspace, project: &Project) -> Self {
        let keys = |paths: &[PathBuf]| {
            paths.iter().map(|path| workspace.sources.key(path)).collect::<Vec<_>>()
        };
        let overlays = keys(project.overlays());
        let loose = keys(&project.loose);
        let world = workspace.sources.db.world(
            &workspace.sources.key(project.entry()),
            &overlays,
            &loose,
            project.link.clone(),
        );
        let translation = project
            .language
            .as_ref()
            .map(|language| workspace.sources.translation(project.entry(), language));
        Self { workspace, db: &workspace.sources.db, world, wanted: project.wanted, translation }
    }

    /// A world in the full schema, as its sources have it. Tests quote those, whatever language a project shows.
    fn untranslated(workspace: &'w Workspace, world: urd_db::WorldId) -> Self {
        let wanted = Wanted { schema: Some(Schema::Full), ..Wanted::default() };
        Self { workspace, db: &workspace.sources.db, world, wanted, translation: None }
    }

    pub(crate) fn import_graph(&self) -> &'w ImportGraph {
        import_graph(self.db, self.world)
    }

    /// The entry file's directory, from which the path in a [`Span`](crate::span::Span) counts.
    pub fn root(&self) -> &'w Path {
        self.world.root(self.db)
    }

    /// The schema to build it in: the one that its project names. If that names none, it is v1, unless the world
    /// or its translation uses a form that only the full schema has.
    pub fn schema(&self) -> Schema {
        self.named_schema().unwrap_or_else(|| {
            self.prepare(|| false);
            urd_check::chosen_schema(self.db, self.world, None)
        })
    }

    /// The schema that the project names, or that the translation asks for.
    fn named_schema(&self) -> Option<Schema> {
        let needs_full = |&file: &SourceFile| {
            urd_check::is_checkable(self.db, self.world)
                && urd_lines::translation_needs(self.db, self.world, file).full_schema
        };
        self.wanted.schema.or_else(|| self.translation.filter(needs_full).map(|_| Schema::Full))
    }

    /// The world's files in link order.
    pub fn files(&self) -> Vec<&'w Path> {
        self.import_graph().linked().map(|file| file.path(self.db)).collect()
    }

    /// Checks the world's files, on all cores if there is much to do.
    ///
    /// Calling this is never needed. It is for a program that must stay responsive: `interrupt` is
    /// asked between files, and if it says to stop, this returns `false`. No work is lost.
    pub fn prepare(&self, interrupt: impl Fn() -> bool) -> bool {
        urd_check::warm_up(self.db, self.world, &interrupt).is_ok()
    }

    /// All diagnostics, by file, line, column, severity and code.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut all = self.source_diagnostics();
        let of_lines = self.lines_report();
        if !of_lines.is_empty() {
            all.extend(of_lines);
            all.sort_by_cached_key(|diagnostic| {
                (
                    diagnostic.span.file.clone(),
                    diagnostic.span.start_line,
                    diagnostic.span.start_col,
                )
            });
        }
        all
    }

    fn source_diagnostics(&self) -> Vec<Diagnostic> {
        let mut reports: Vec<_> = self.reports().filter(|report| !report.is_empty()).collect();
        reports.sort_by_key(|report| &report[0].span.file);
        reports.into_iter().flat_map(|report| report.iter().cloned()).collect()
    }

    /// The diagnostics of each of [`World::files`], without those about line IDs and translations.
    ///
    /// A file keeps the same `Arc` until something changes that its diagnostics depend on, so
    /// [`Arc::ptr_eq`] is a quick way to skip it.
    pub fn diagnostics_by_file(&self) -> Vec<(&'w Path, Arc<[Diagnostic]>)> {
        self.files().into_iter().zip(self.reports().cloned()).collect()
    }

    /// Whether any diagnostic is an error.
    pub fn has_errors(&self) -> bool {
        self.has_source_errors() || self.has_line_errors(self.edition(self.schema()))
    }

    fn has_source_errors(&self) -> bool {
        self.reports().any(|report| has_errors(report))
    }

    fn reports(&self) -> impl Iterator<Item = &'w Arc<[Diagnostic]>> + use<'w> {
        self.prepare(|| false);
        let this = *self;
        self.import_graph().linked().map(move |file| this.report(file))
    }

    pub(crate) fn report(&self, file: SourceFile) -> &'w Arc<[Diagnostic]> {
        urd_ide::diagnostics(self.db, self.world, file, self.wanted_in_reports())
    }

    fn wanted_in_reports(&self) -> Wanted {
        Wanted { schema: self.named_schema(), ..self.wanted }
    }

    /// One of this world's diagnostics as `urd check` shows it: with its source lines, and the token underlined.
    ///
    /// ```
    /// use urd_compiler::{Project, Workspace};
    ///
    /// let mut workspace = Workspace::in_memory();
    /// workspace.set_file("pier.urd.md", "# Pier\n-> dive: Reef\n");
    /// let world = workspace.world(&Project::new("pier.urd.md"));
    /// let shown = world.render(&world.diagnostics()[0]);
    /// assert!(shown.contains("2 | -> dive: Reef\n  |          ^^^^"));
    /// ```
    pub fn render(&self, diagnostic: &Diagnostic) -> String {
        self.snippet(diagnostic, false)
    }

    /// The same as [`World::render`], with the colour codes of a terminal.
    pub fn render_in_color(&self, diagnostic: &Diagnostic) -> String {
        self.snippet(diagnostic, true)
    }

    fn snippet(&self, diagnostic: &Diagnostic, has_color: bool) -> String {
        let show_path = &|path: &Path| urd_db::path::relative(self.root(), path);
        self.workspace.snippet(self.root(), diagnostic, &[], Look { has_color, show_path })
    }

    /// The edits that would mend one of this world's diagnostics, the likeliest first.
    pub fn fixes(&self, diagnostic: &Diagnostic) -> Vec<QuickFix> {
        let span = &diagnostic.span;
        let graph = self.import_graph();
        let Some((&file, _)) = graph.files.iter().find(|(_, node)| node.path == span.file) else {
            return Vec::new();
        };
        let source = Source { db: self.db, file };
        let range = source.offset(span.start_line, span.start_col)
            ..source.offset(span.end_line, span.end_col);
        let document = urd_ide::document(self.db, self.world, file, self.wanted, self.workspace);
        let mut fixes = urd_ide::mending_fixes(&document, range.clone());
        fixes.retain(|fix| fix.code == diagnostic.code && fix.range.end == range.end);
        fixes
    }

    pub(crate) fn allowing_nothing(&self) -> Self {
        Self { wanted: Wanted::all_warnings(self.wanted.schema), ..*self }
    }

    /// The world's name, as in its output.
    pub fn name(&self) -> &'w str {
        &urd_link::world_info(self.db, self.world).name
    }

    /// What the output in `schema` would leave out, whatever the project's own schema is and
    /// whatever it allows. [`World::diagnostics`] has these only for [its own schema](World::schema).
    pub fn losses(&self, schema: Schema) -> Vec<Diagnostic> {
        let mut found =
            Self { wanted: Wanted::all_warnings(Some(schema)), ..*self }.source_diagnostics();
        found.retain(|diagnostic| {
            urd_db::Code::parse(&diagnostic.code).is_ok_and(urd_db::Code::is_loss)
        });
        found
    }

    /// The compiled world. Returns `None` if it has errors, or if this schema cannot hold it (URD215, URD505).
    ///
    /// If `schema` is not [the world's own](World::schema), ask for its [`losses`](World::losses) too.
    pub fn json(&self, schema: Schema) -> Option<Json<'w>> {
        self.json_in(schema, Layout::Indented)
    }

    /// The same as [`World::json`], with no indentation. This is for the file that a game ships.
    ///
    /// ```
    /// use urd_compiler::{Project, Schema, Workspace};
    ///
    /// let mut workspace = Workspace::in_memory();
    /// workspace.set_file("pier.urd.md", "== start\nGulls.\n");
    /// let json = workspace.world(&Project::new("pier.urd.md")).compact_json(Schema::Full);
    /// assert!(json.unwrap().to_string().contains(r#""body":[{"text":"Gulls."}]"#));
    /// ```
    pub fn compact_json(&self, schema: Schema) -> Option<Json<'w>> {
        self.json_in(schema, Layout::Compact)
    }

    fn json_in(&self, schema: Schema, layout: Layout) -> Option<Json<'w>> {
        let form = Form { schema, edition: self.edition_to_build(schema)?, layout };
        if self.db.is_first_use(self.world, Use::Output(schema, self.translation)) {
            urd_check::for_each_piece(self.db, self.world, |db, piece| {
                _ = urd_emit::emit_piece(db, piece, form)
            });
        }
        Some(Json(urd_emit::world_json(self.db, self.world, form)))
    }

    /// Returns `None` if the world has errors, or if this schema cannot hold it.
    fn edition_to_build(&self, schema: Schema) -> Option<Edition> {
        if self.has_source_errors() || !urd_check::fits(self.db, self.world, schema) {
            return None;
        }
        if schema == Schema::V1 && urd_check::has_structural_forms(self.db, self.world) {
            return None;
        }
        let edition = self.edition(schema);
        (!self.has_line_errors(edition)).then_some(edition)
    }

    /// Returns `None` if the world has errors.
    pub(crate) fn typed(&self) -> Option<TypedWorld> {
        (!self.has_source_errors()).then(|| urd_emit::typed_world(self.db, self.world))
    }

    /// Whether the files could be linked at all, as facts and definitions need.
    fn is_linked(&self) -> bool {
        self.prepare(|| false)
            && urd_check::is_checkable(self.db, self.world)
            && self.world.entry(self.db).problem(self.db).is_none()
    }

    /// What the world reads, writes and jumps to. Errors do not prevent it, unless they stop the linking.
    pub fn facts(&self) -> Option<FactSet> {
        self.is_linked().then(|| FactSet::new(self.db, self.world))
    }

    /// An index of where each name is declared. Errors do not prevent it, unless they stop the linking.
    pub fn definitions(&self) -> Option<DefinitionIndex> {
        self.is_linked().then(|| DefinitionIndex::new(self.db, self.world))
    }

    /// Every symbol with its key and uses, in link order.
    pub fn symbols(&self) -> Vec<Symbol> {
        self.prepare(|| false);
        crate::symbols::list(self.db, self.world)
    }

    /// The symbol with this [`SymbolKey`](crate::SymbolKey). The first call after an edit indexes the
    /// world; each later one takes constant time, beside copying the symbol's uses.
    pub fn symbol(&self, key: &str) -> Option<Symbol> {
        crate::symbols::find(self.db, self.world, key)
    }

    /// The linked world as a tree that owns its data, and so outlives any edit.
    pub fn environment(&self) -> Environment {
        let mut errors = self.source_diagnostics();
        errors.retain(|diagnostic| diagnostic.severity == Severity::Error);
        Environment::new(self.db, self.world, errors)
    }

    /// A picture of the world, as text for a program that draws it.
    pub fn graph(&self, kind: GraphKind, format: GraphFormat) -> String {
        urd_emit::graph(self.db, self.world, kind, format)
    }

    /// One of [`World::files`], to ask an editor's questions of.
    pub fn document(&self, path: impl AsRef<Path>) -> Option<Document<'w>> {
        let file = self.workspace.sources.file(path.as_ref());
        let graph = self.import_graph();
        let is_member = graph.files.contains_key(&file);
        is_member.then(|| urd_ide::document(self.db, self.world, file, self.wanted, self.workspace))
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
            .map(|(from, to)| (self.workspace.sources.key(from), self.workspace.sources.key(to)))
            .collect();
        urd_ide::move_files(self.db, self.world, &moves)
    }
}

impl<'w> WorldInside<'w> for World<'w> {
    fn linked(&self) -> LinkedWorld<'w> {
        LinkedWorld { sources: &self.workspace.sources, id: self.world }
    }

    fn full_document(&self) -> Option<FullWorld> {
        self.in_full_schema().full_world()
    }

    fn files_in_use(&self) -> Vec<&'w Path> {
        self.sources_and_lines(self.schema())
    }

    fn fix_finder(&self) -> FixFinder<'w> {
        let entry = self.world.entry(self.db);
        FixFinder::new(urd_ide::document(
            self.db,
            self.world,
            entry,
            self.wanted_in_reports(),
            self.workspace,
        ))
    }

    fn line_diagnostics(&self) -> Vec<Diagnostic> {
        self.lines_report()
    }

    fn tests_after_rename(&self, rename: &[Edit], tests: &[PathBuf]) -> Option<Vec<Edit>> {
        self.follow_rename(rename, tests)
    }

    fn tests_after_move(&self, from: &Path, to: &Path, tests: &[PathBuf]) -> Option<Vec<Edit>> {
        self.follow_move(from, to, tests)
    }
}

impl fmt::Debug for World<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("World").field(&self.world.entry(self.db).path(self.db)).finish()
    }
}
