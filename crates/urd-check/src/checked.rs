//! The queries that check a file, piece by piece.

use urd_db::{Db, Piece, SourceFile, Work, WorldId};
use urd_link::{Copies, ResolvedPiece, resolve_file};

use crate::{
    check::{Faults, faults},
    digest::{Grain, UsageDigest},
    flow::may_run_dry,
    forms::{Forms, forms},
    v1::{Loss, exit_copies, losses},
};

/// One memo holds all of this, because salsa verifies each memo of an open file after each keystroke.
#[salsa::tracked]
pub(crate) struct CheckedPiece<'db> {
    // Each query that reads this also reads what it is made from, so comparing it would save nothing.
    #[tracked]
    #[no_eq]
    pub(crate) report: PieceReport,
    /// What the piece does to properties, with all numbers and texts taken as one. Most edits do what another line does
    /// already, and leave this equal.
    #[tracked]
    pub(crate) digest: UsageDigest,
}

pub(crate) struct PieceReport {
    pub(crate) faults: Faults,
    has_unresolved: bool,
    may_run_dry: bool,
    forms: Forms,
    /// What the v1 schema has no place for.
    pub(crate) losses: Vec<Loss>,
    /// How much the v1 schema repeats of exits.
    exit_copies: Copies,
}

#[salsa::tracked(returns(copy))]
pub(crate) fn check_piece<'db>(db: &'db dyn Db, piece: ResolvedPiece<'db>) -> CheckedPiece<'db> {
    db.count(Work::PieceChecked);
    let linked = piece.linked(db);
    let faults = faults(linked);
    let digest = UsageDigest::of(linked, &faults, Grain::Rough);
    let has_unresolved = !linked.resolution.problems.is_empty();
    let report = PieceReport {
        faults,
        has_unresolved,
        may_run_dry: linked.blocks().any(|block| may_run_dry(&block)),
        forms: forms(linked),
        losses: losses(linked),
        exit_copies: exit_copies(linked),
    };
    CheckedPiece::new(db, report, digest)
}

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct CheckedFile {
    /// The pieces that may have diagnostics.
    pub(crate) to_report: Vec<Piece>,
    /// Some section of the piece may run out of choices.
    pub(crate) may_run_dry: bool,
    pub(crate) exit_copies: Copies,
    pub(crate) forms: Forms,
    /// The first piece that has a form which the v1 schema cannot do without.
    pub(crate) first_structural: Option<Piece>,
}

#[salsa::tracked]
pub(crate) fn check_file(db: &dyn Db, world: WorldId, file: SourceFile) -> CheckedFile {
    let mut checked = CheckedFile::default();
    for &piece in resolve_file(db, world, file) {
        let report = check_piece(db, piece).report(db);
        if report.has_unresolved
            || !report.faults.diagnostics.is_empty()
            || !report.losses.is_empty()
        {
            checked.to_report.push(piece.piece(db));
        }
        if report.forms == Forms::Structural {
            checked.first_structural.get_or_insert(piece.piece(db));
        }
        checked.forms = checked.forms.max(report.forms);
        checked.may_run_dry |= report.may_run_dry;
        checked.exit_copies.join(report.exit_copies);
    }
    CheckedFile { exit_copies: checked.exit_copies.roughly(), ..checked }
}
