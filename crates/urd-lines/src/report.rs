//! What is wrong with line files and translations, and how far a translation has come.

use text_size::TextRange;
use urd_db::{Code, Db, Diagnostic, SourceFile, WorldId};
use urd_link::{ResolvedPiece, linked_files, resolve_file};
use urd_model::{PieceSource, wording::shorten};

use crate::{
    collect::{SourceLine, file_lines, piece_lines, range},
    line_files::{find_line_files, read_rows},
    matching::{Tie, identified_lines, world_matches},
    text_file::Fault,
    translation::{Flaw, Standing, read_translations},
    wording::{Edition, Worded, piece_wording},
};

/// A diagnostic with its file.
pub type Found = (SourceFile, Diagnostic);

/// The errors. They do not depend on the text of any source.
pub fn unreadable(db: &dyn Db, world: WorldId, edition: Edition) -> Vec<Found> {
    let mut found = Vec::new();
    if edition == Edition::Plain {
        return found;
    }
    let mut add = |code, file, fault: Option<&Fault>, help: &str| {
        found.extend(fault.map(|it| (file, Diagnostic::new(code, it.at, &it.message).help(help))));
    };
    for &file in &find_line_files(db, world).all {
        let help = "Mend the row, or take the file from version control again: it holds the IDs.";
        add(Code::BrokenLineFile, file, read_rows(db, file).as_ref().err(), help);
    }
    if let Some(file) = edition.translation() {
        let help = "The file is neither used nor changed until this is mended.";
        add(Code::BrokenTranslation, file, read_translations(db, file).as_ref().err(), help);
    }
    found
}

/// The warnings. The world must have no errors, and nothing may be [unreadable].
pub fn problems(db: &dyn Db, world: WorldId, edition: Edition) -> Vec<Found> {
    if edition == Edition::Plain {
        return Vec::new();
    }
    let mut found = Vec::new();
    for of_file in world_matches(db, world).ties.chunk_by(|a, b| a.file == b.file) {
        ties(db, world, of_file, &mut found);
    }
    if let Some(translation) = edition.translation() {
        translation_problems(db, world, translation, &mut found);
    }
    found
}

fn place(db: &dyn Db, piece: ResolvedPiece<'_>, line: &SourceLine) -> (SourceFile, TextRange) {
    let piece = piece.piece(db);
    (piece.file(db), range(PieceSource::in_file(db, piece), line.spot))
}

/// `ties` are in one file.
fn ties(db: &dyn Db, world: WorldId, ties: &[Tie], out: &mut Vec<Found>) {
    let file = ties[0].file;
    let lines: Vec<_> =
        file_lines(db, world, file).zip(identified_lines(db, world, file)).collect();
    for Tie { index, rows, .. } in ties {
        let ((piece, line), (id, _)) = lines[*index];
        let rows: Vec<_> = rows
            .iter()
            .map(|row| {
                format!("{} ('{}' in '{}')", row.id, shorten(&row.line.text), row.line.owner)
            })
            .collect();
        let doubt = if rows.len() == 1 { ", but so could another line" } else { "" };
        let message = format!(
            "It is a tie: this line could be {}{doubt}. It gets the new ID {id}.",
            rows.join(" or ")
        );
        let help = format!(
            "To give it an old ID, run 'urd lines', put that ID in place of {id} in the line file, and run it again."
        );
        out.push((
            file,
            Diagnostic::new(Code::TiedLine, place(db, piece, line).1, message).help(help),
        ));
    }
}

/// In story order.
pub(crate) fn worded_lines<'db>(
    db: &'db dyn Db,
    world: WorldId,
    translation: Option<SourceFile>,
) -> impl Iterator<Item = (ResolvedPiece<'db>, &'db SourceLine, &'db Worded)> {
    let pieces = linked_files(db, world).flat_map(move |file| resolve_file(db, world, file));
    pieces.flat_map(move |&piece| {
        let both = piece_lines(db, piece).iter().zip(&piece_wording(db, piece, translation).lines);
        both.map(move |(line, worded)| (piece, line, worded))
    })
}

fn translation_problems(
    db: &dyn Db,
    world: WorldId,
    translation: SourceFile,
    out: &mut Vec<Found>,
) {
    let Ok(entries) = read_translations(db, translation) else { return };
    // Each is a count, with the first of those lines.
    let (mut stale, mut missing) = (None, None);
    for (piece, line, worded) in worded_lines(db, world, Some(translation)) {
        match worded.standing {
            Standing::Done => {}
            Standing::Stale => stale.get_or_insert((0, piece, line)).0 += 1,
            Standing::Missing => missing.get_or_insert((0, piece, line)).0 += 1,
            Standing::Unusable => {
                let entry = &entries[&worded.id];
                out.extend(
                    entry.flaw(&line.line).map(|flaw| (translation, unusable(flaw, entry.at))),
                );
            }
        }
    }
    let name = world.path_of(db, translation);
    let lines = |count: usize| {
        if count == 1 { "1 line has".to_owned() } else { format!("{count} lines have") }
    };
    if let Some((count, piece, first)) = stale {
        let message = format!(
            "{} a stale translation in {name}, which is used all the same. The first is '{}'.",
            lines(count),
            shorten(&first.line.text)
        );
        let (file, at) = place(db, piece, first);
        let help = "Run 'urd lines', and have the fuzzy entries checked.";
        out.push((file, Diagnostic::new(Code::StaleTranslations, at, message).help(help)));
    }
    if let Some((count, piece, first)) = missing {
        let message = format!(
            "{} no translation in {name}, so the source is shown. The first is '{}'.",
            lines(count),
            shorten(&first.line.text)
        );
        let (file, at) = place(db, piece, first);
        let help = "Run 'urd lines', and have the empty entries translated.";
        out.push((file, Diagnostic::new(Code::MissingTranslations, at, message).help(help)));
    }
}

fn unusable(flaw: Flaw<'_>, at: TextRange) -> Diagnostic {
    let (cause, help) = match flaw {
        Flaw::ForeignValue(value) => (
            format!("has the value {}, which its line does not", shorten(value)),
            "Copy each value from the 'msgid' as it is. Values may be moved or left out.",
        ),
        Flaw::Disagreement => {
            ("holds two versions that msgcat has joined".to_owned(), "Keep one of them.")
        }
    };
    let message = format!("This translation {cause}, so the source is shown.");
    Diagnostic::new(Code::UnusableTranslation, at, message).help(help)
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Amount {
    pub lines: usize,
    /// Of the source.
    pub words: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Progress {
    pub done: Amount,
    pub stale: Amount,
    /// With those that cannot be used.
    pub missing: Amount,
}

pub fn progress(db: &dyn Db, world: WorldId, translation: Option<SourceFile>) -> Progress {
    let mut progress = Progress::default();
    for (_, line, worded) in worded_lines(db, world, translation) {
        let amount = match worded.standing {
            Standing::Done => &mut progress.done,
            Standing::Stale => &mut progress.stale,
            Standing::Missing | Standing::Unusable => &mut progress.missing,
        };
        amount.lines += 1;
        amount.words += line.line.text.split_ascii_whitespace().count();
    }
    progress
}
