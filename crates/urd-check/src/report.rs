//! Gathers all that there is to say about one file, and gives it its positions.

use rustc_hash::FxHashMap;
use urd_db::{Code, CodeSet, Db, Diagnostic, Schema, Severity, SourceFile, WorldId};
use urd_link::{
    Finding, ResolvedPiece, import_graph, linked_file, linked_piece, resolve_piece,
    too_large_to_resolve, world_info,
};
use urd_model::{JumpWarning, PieceSource, lower_piece};

use crate::{
    allow::is_allowed_by_comment,
    analysis::{
        advice_findings, choice_findings, dry_findings, endless_findings, map_findings,
        property_findings, setting, start_findings,
    },
    checked::{check_file, check_piece},
    names::{duplicate_findings, structure_findings, unresolved_in},
    needed_schema::{has_new_forms, needs_full_schema},
    size::{fits, refusal},
    v1::explain,
};

/// Which diagnostics are wanted. Errors always are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Wanted {
    /// The schema that is named, if one is.
    pub schema: Option<Schema>,
    pub allowed: CodeSet,
    pub info: bool,
    /// Even a warning that a comment allows is wanted.
    pub ignores_comments: bool,
}

impl Wanted {
    /// Every warning for this schema, whatever is allowed.
    pub fn all_warnings(schema: Option<Schema>) -> Self {
        Self { schema, ignores_comments: true, ..Self::default() }
    }

    /// Whether a diagnostic of this file is wanted.
    pub fn includes(self, db: &dyn Db, file: SourceFile, diagnostic: &Diagnostic) -> bool {
        if diagnostic.severity == Severity::Error {
            return true;
        }
        !self.allowed.contains(diagnostic.code)
            && (self.ignores_comments || !is_allowed_by_comment(db, file, diagnostic))
    }
}

/// The schema that a world is built in. If none is named, that is v1, unless the world uses a newer form.
pub fn chosen_schema(db: &dyn Db, world: WorldId, named: Option<Schema>) -> Schema {
    named.unwrap_or_else(|| {
        if is_checkable(db, world) && has_new_forms(db, world) { Schema::Full } else { Schema::V1 }
    })
}

#[salsa::tracked]
fn world_findings(db: &dyn Db, world: WorldId, named: Option<Schema>, info: bool) -> WorldFindings {
    let graph = import_graph(db, world);
    let schema = chosen_schema(db, world, named);
    let wrong_schema = if schema == Schema::V1 && is_checkable(db, world) {
        needs_full_schema(db, world)
    } else {
        None
    };
    let mut lists = vec![&graph.findings];
    let too_large = if graph.fatal { None } else { refusal(db, world, schema) };
    if is_checkable(db, world) {
        lists.extend([duplicate_findings(db, world), &world_info(db, world).findings]);
        lists.extend([
            choice_findings(db, world),
            map_findings(db, world),
            property_findings(db, world),
            start_findings(db, world),
        ]);
        if info {
            lists.push(advice_findings(db, world));
        }
    }
    let mut by_file = FxHashMap::<_, Vec<_>>::default();
    for finding in lists.into_iter().flatten().chain(too_large).chain(&wrong_schema) {
        by_file.entry(finding.at.file).or_default().push(finding.clone());
    }
    let depth = if !is_checkable(db, world) {
        Depth::Form
    } else if schema == Schema::V1 && wrong_schema.is_none() && fits(db, world, schema) {
        Depth::Losses
    } else {
        Depth::Meaning
    };
    WorldFindings { depth, by_file }
}

#[derive(Debug, PartialEq, Eq)]
struct WorldFindings {
    depth: Depth,
    by_file: FxHashMap<SourceFile, Vec<Finding>>,
}

/// How far files are checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Depth {
    /// Only the form of each line is checked, since the world cannot be linked.
    Form,
    /// Names, types and the story are checked too.
    Meaning,
    /// This also warns of what the v1 schema leaves out.
    Losses,
}

/// What the whole world has to do with one file's report.
#[derive(Debug, PartialEq, Eq)]
struct FileFindings {
    depth: Depth,
    findings: Vec<Finding>,
}

/// One file's share of the world's findings. While that stays equal, an edit elsewhere does not reach the
/// file's report.
#[salsa::tracked]
fn file_findings(
    db: &dyn Db,
    world: WorldId,
    file: SourceFile,
    schema: Option<Schema>,
    info: bool,
) -> FileFindings {
    let WorldFindings { depth, by_file } = world_findings(db, world, schema, info);
    FileFindings { depth: *depth, findings: by_file.get(&file).cloned().unwrap_or_default() }
}

/// Whether the files are linked, and small enough to be resolved.
#[salsa::tracked(returns(copy))]
pub fn is_checkable(db: &dyn Db, world: WorldId) -> bool {
    !import_graph(db, world).fatal && too_large_to_resolve(db, world).is_none()
}

/// The diagnostics of one file, in order of position, severity and code.
///
/// This is no query, because its caller's is: that turns ranges into lines and columns.
pub fn file_diagnostics(
    db: &dyn Db,
    world: WorldId,
    file: SourceFile,
    wanted: Wanted,
) -> Vec<Diagnostic> {
    let from_world = file_findings(db, world, file, wanted.schema, wanted.info);
    let mut all = own_diagnostics(db, world, file, from_world.depth).clone();
    // Where the frontmatter ends is a guess then, and so is all that follows from it.
    if !all.iter().any(|diagnostic| diagnostic.code == Code::UnclosedFrontmatter) {
        all.extend(from_world.findings.iter().map(|finding| finding.locate(db, world)));
    }
    all.retain(|diagnostic| wanted.includes(db, file, diagnostic));
    all.sort_by_key(|diagnostic| (diagnostic.at.start(), diagnostic.severity, diagnostic.code));
    all
}

/// The diagnostics that need no check of the whole world. Most of these rest on files that no editor has open,
/// and salsa confirms those at once.
#[salsa::tracked(no_eq)]
fn own_diagnostics(db: &dyn Db, world: WorldId, file: SourceFile, depth: Depth) -> Vec<Diagnostic> {
    let mut all = Vec::new();
    for (piece, start) in linked_file(db, world, file).pieces() {
        let lowered = lower_piece(db, piece).positioned(db);
        let of_lines = lowered
            .diagnostics
            .iter()
            .filter(|diagnostic| depth != Depth::Form || diagnostic.code.is_about_form());
        all.extend(of_lines.map(|diagnostic| diagnostic.clone().shifted(start)));
        for JumpWarning { block, jump, warning } in &lowered.jump_warnings {
            if depth != Depth::Form
                && linked_piece(db, world, piece).block(*block).jump(*jump).is_some()
            {
                all.push(warning.clone().shifted(start));
            }
        }
    }
    if file.has_unclosed_frontmatter(db) {
        all.retain(|diagnostic| diagnostic.code == Code::UnclosedFrontmatter);
        return all;
    }
    if depth != Depth::Form {
        let checked = check_file(db, world, file);
        if checked.may_run_dry {
            all.extend(
                dry_findings(db, world, file).iter().map(|finding| finding.locate(db, world)),
            );
        }
        if setting(db, world).is_hosted {
            all.extend(
                endless_findings(db, world, file).iter().map(|finding| finding.locate(db, world)),
            );
        }
        for &piece in &checked.to_report {
            report_piece(db, resolve_piece(db, world, piece), depth, &mut all);
        }
        all.extend(
            structure_findings(db, world, file).iter().map(|finding| finding.locate(db, world)),
        );
    }
    all
}

fn report_piece<'db>(
    db: &'db dyn Db,
    piece: ResolvedPiece<'db>,
    depth: Depth,
    out: &mut Vec<Diagnostic>,
) {
    let report = check_piece(db, piece).report(db);
    let id = piece.piece(db);
    let source = PieceSource::in_file(db, id);
    let file = linked_file(db, piece.world(db), id.file(db));
    let losses = report.losses.iter().filter(|_| depth == Depth::Losses).copied().map(explain);
    for diagnostic in report.faults.diagnostics.iter().cloned().chain(losses) {
        let located = diagnostic.map(|loc| source.range(loc));
        let start = located.at.start();
        // Text that an overlay replaces gets no diagnostics. An exit without a location gets only that one.
        if located.code == Code::NoLocation
            || file.block_at(start).is_none_or(|block| block.keeps_text(start))
        {
            out.push(located);
        }
    }
    let start = id.file(db).text(db).start_of(id);
    out.extend(unresolved_in(db, piece).iter().map(|diagnostic| diagnostic.clone().shifted(start)));
}
