//! Gathers all that there is to say about one file.

use rustc_hash::FxHashMap;
use urd_db::{Code, CodeSet, Db, Diagnostic, Schema, Severity, SourceFile, World};

use crate::{
    analysis::{advice_findings, choice_findings, map_findings, property_findings, start_findings},
    check::check_file,
    finding::Finding,
    import::import_graph,
    link::{symbol_table, world_info},
    size::{Copies, fits, refusal, too_large},
    source::file_ast,
    v1::v1_losses,
};

/// Which diagnostics are wanted. Errors always are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Wanted {
    pub schema: Schema,
    pub allowed: CodeSet,
    pub info: bool,
}

#[salsa::tracked]
fn world_findings(
    db: &dyn Db,
    world: World,
    schema: Schema,
    info: bool,
) -> FxHashMap<SourceFile, Vec<Finding>> {
    let graph = import_graph(db, world);
    let mut lists = vec![&graph.findings];
    let too_large = (!graph.fatal).then(|| refusal(db, world, schema)).flatten();
    if is_checkable(db, world) {
        lists.extend([&symbol_table(db, world).findings, &world_info(db, world).findings]);
        lists.extend([
            choice_findings(db, world),
            map_findings(db, world),
            property_findings(db, world),
            start_findings(db, world),
        ]);
        lists.extend(info.then(|| advice_findings(db, world)));
    }
    let mut by_file = FxHashMap::<_, Vec<_>>::default();
    for finding in lists.into_iter().flatten().chain(too_large) {
        by_file.entry(finding.at.file).or_default().push(finding.clone());
    }
    by_file
}

/// Stands between a file's report and the findings in all other files.
#[salsa::tracked]
fn findings_in(
    db: &dyn Db,
    world: World,
    file: SourceFile,
    schema: Schema,
    info: bool,
) -> Vec<Finding> {
    world_findings(db, world, schema, info).get(&file).cloned().unwrap_or_default()
}

/// Whether the files are linked, and small enough to be resolved.
pub fn is_checkable(db: &dyn Db, world: World) -> bool {
    !import_graph(db, world).fatal && too_large(db, world, Copies::Model).is_none()
}

/// Stands between a file's report and the rest of the import graph.
#[salsa::tracked(returns(copy))]
fn is_checked(db: &dyn Db, world: World, file: SourceFile) -> bool {
    is_checkable(db, world) && import_graph(db, world).files.contains_key(&file)
}

/// In order of position, severity and code. `file` must be [reported](crate::ImportGraph::reported).
///
/// This is no query, because its caller's is: that turns ranges into lines and columns.
pub fn file_diagnostics(
    db: &dyn Db,
    world: World,
    file: SourceFile,
    wanted: Wanted,
) -> Vec<Diagnostic> {
    let mut all = file_ast(db, file).diagnostics.clone();
    if is_checked(db, world, file) {
        all.extend_from_slice(&check_file(db, world, file).diagnostics);
        if wanted.schema == Schema::V1 && fits(db, world, Schema::V1) {
            all.extend_from_slice(v1_losses(db, world, file));
        }
    } else {
        all.retain(|diagnostic| diagnostic.code < Code::ImportNotFound);
    }
    all.extend(
        findings_in(db, world, file, wanted.schema, wanted.info)
            .iter()
            .map(|finding| finding.locate(db, world)),
    );
    all.retain(|diagnostic| {
        diagnostic.severity == Severity::Error || !wanted.allowed.contains(diagnostic.code)
    });
    all.sort_by_key(|diagnostic| (diagnostic.range.start(), diagnostic.severity, diagnostic.code));
    all
}
