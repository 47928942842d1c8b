//! Finds the fixes of many diagnostics, at a cost that grows with their number and no faster.

use rustc_hash::FxHashMap;
use serde::Serialize;
use urd_check::{Wanted, file_diagnostics};
use urd_db::{Action, Db, SourceFile, WorldId};
use urd_link::import_graph;
use urd_syntax::{TextRange, TextSize};

use super::QuickFix;
use crate::{Diagnostic, Document, Edit, Span, Spans};

/// A fix as a script gets it.
#[derive(Debug, Serialize)]
pub struct SpannedFix {
    title: String,
    edits: Vec<SpannedEdit>,
    /// The file of the edit does not exist, and has to be made first.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    creates_file: bool,
}

/// An edit as a script gets it: by line and column, like the diagnostic beside it.
#[derive(Debug, Serialize)]
pub struct SpannedEdit {
    span: Span,
    text: String,
}

impl SpannedEdit {
    /// The span's path counts from the root of `world`.
    pub fn new(db: &dyn Db, world: WorldId, edit: Edit) -> Self {
        let file = db.files().file(db, &edit.place.path);
        let offset = |offset: usize| TextSize::new(offset as u32);
        let range = TextRange::new(offset(edit.place.range.start), offset(edit.place.range.end));
        Self { span: Spans::new(db, world, file).of(range), text: edit.text }
    }
}

/// Looks up the fixes of a world's diagnostics.
pub struct FixFinder<'db> {
    /// Any document of the world.
    entry: Document<'db>,
    /// The world's sources, by their paths as a span has them.
    files: FxHashMap<&'db str, SourceFile>,
}

impl<'db> FixFinder<'db> {
    /// `entry` is any document of the world.
    pub fn new(entry: Document<'db>) -> Self {
        let nodes = import_graph(entry.db, entry.world).files.iter();
        Self { entry, files: nodes.map(|(&file, node)| (node.path.as_str(), file)).collect() }
    }

    /// The fixes that would mend a diagnostic, the likeliest first.
    pub fn spanned(&self, diagnostic: &Diagnostic) -> Vec<SpannedFix> {
        let Some((document, found)) = self.find(diagnostic) else { return Vec::new() };
        let mut fixes = Vec::new();
        for fix in found.fixes.iter().filter_map(|fix| document.quick_fix(found, fix)) {
            let edits = vec![SpannedEdit::new(document.db, document.world, fix.edit)];
            fixes.push(SpannedFix { title: fix.title, edits, creates_file: fix.creates_file });
        }
        fixes
    }

    /// The fix that can be made without asking the writer: it is the only one, and no guess.
    pub fn only_answer(&self, diagnostic: &Diagnostic) -> Option<QuickFix> {
        let (document, found) = self.find(diagnostic)?;
        match &found.fixes[..] {
            [only] if only.is_certain => document.quick_fix(found, only),
            _ => None,
        }
    }

    fn find(&self, diagnostic: &Diagnostic) -> Option<(Document<'db>, &'db urd_db::Diagnostic)> {
        let document =
            Document { file: *self.files.get(diagnostic.span.file.as_str())?, ..self.entry };
        let fixable =
            fixable_diagnostics(document.db, document.world, document.file, document.wanted);
        let at_span = fixable.get(&diagnostic.span)?;
        Some((document, at_span.iter().find(|found| found.message == diagnostic.message)?))
    }
}

/// The diagnostics of a file that have a fix, by their spans.
#[salsa::tracked(no_eq)]
fn fixable_diagnostics(
    db: &dyn Db,
    world: WorldId,
    file: SourceFile,
    wanted: Wanted,
) -> FxHashMap<Span, Vec<urd_db::Diagnostic>> {
    let spans = Spans::new(db, world, file);
    let mut fixable = FxHashMap::<_, Vec<_>>::default();
    for mut diagnostic in file_diagnostics(db, world, file, wanted) {
        // This one only saves an editor's user some clicks. It would repeat every name with each diagnostic.
        diagnostic.fixes.retain(|fix| fix.action != Action::DeclareAll);
        if !diagnostic.fixes.is_empty() {
            fixable.entry(spans.of(diagnostic.at)).or_default().push(diagnostic);
        }
    }
    fixable
}
