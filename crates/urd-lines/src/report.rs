//! What is wrong with line files and translations, and how far a translation has come.

use rustc_hash::FxHashSet;
use text_size::TextRange;
use urd_db::{Code, Db, Diagnostic, Schema, SourceFile, WorldId};
use urd_link::{ResolvedPiece, linked_files, resolve_file};
use urd_model::{PieceSource, wording::shorten};

use crate::{
    collect::{SourceLine, file_lines, piece_lines, range},
    fit::{Fit, Flaw},
    line_files::{find_line_files, read_rows},
    matching::{Tie, identified_lines, world_matches},
    strays::{Adoptions, adopted_strays},
    text_file::Fault,
    translation::{TranslationStatus, Translations, read_translations},
    wording::{Catalog, Edition, Worded, piece_wording},
};

/// A diagnostic with its file.
pub type Found = (SourceFile, Diagnostic);

/// An error for each line file or PO file that cannot be read. These do not depend on the text of any source.
pub fn unreadable(db: &dyn Db, world: WorldId, edition: Edition) -> Vec<Found> {
    let mut found = Vec::new();
    if edition == Edition::Plain {
        return found;
    }
    for &file in &find_line_files(db, world).all {
        if let Err(fault) = read_rows(db, file) {
            let help =
                "Mend the row, or take the file from version control again: it holds the IDs.";
            found.push((file, error(Code::BrokenLineFile, fault).help(help)));
        }
    }
    if let Some(file) = edition.translation()
        && let Err(fault) = read_translations(db, file)
    {
        let help = "The file is neither used nor changed until this is mended.";
        found.push((file, error(Code::BrokenTranslation, fault).help(help)));
    }
    found
}

fn error(code: Code, fault: &Fault) -> Diagnostic {
    Diagnostic::new(code, fault.at, &fault.message)
}

/// The warnings about IDs and translations. The world must have no errors, and nothing may be [unreadable].
pub fn problems(db: &dyn Db, world: WorldId, schema: Schema, edition: Edition) -> Vec<Found> {
    if edition == Edition::Plain {
        return Vec::new();
    }
    let mut found = Vec::new();
    for of_file in world_matches(db, world).ties.chunk_by(|a, b| a.file == b.file) {
        report_ties(db, world, of_file, &mut found);
    }
    if let Some(translation) = edition.translation() {
        translation_problems(db, world, schema, translation, &mut found);
    }
    found
}

fn place(db: &dyn Db, piece: ResolvedPiece<'_>, line: &SourceLine) -> (SourceFile, TextRange) {
    let piece = piece.piece(db);
    (piece.file(db), range(PieceSource::in_file(db, piece), line.spot))
}

/// Warns of each line that could be several rows. All of `ties` are in one file.
fn report_ties(db: &dyn Db, world: WorldId, ties: &[Tie], out: &mut Vec<Found>) {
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

/// The lines of the world, in story order.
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
    schema: Schema,
    translation: SourceFile,
    out: &mut Vec<Found>,
) {
    let Some(catalog) = Catalog::of(db, world, translation) else { return };
    if let Ok(translations) = read_translations(db, translation) {
        let adopted = adopted_strays(db, world, translation);
        if let Some(warning) = lost_ids(translations, adopted) {
            out.push((translation, warning));
        }
        let language = urd_db::path::stem(translation.path(db));
        if let Some(warning) = other_language(translations, &language) {
            out.push((translation, warning));
        }
    }
    let mut stale = Vec::new();
    let mut missing = Vec::new();
    for (piece, line, worded) in worded_lines(db, world, Some(translation)) {
        match worded.status {
            TranslationStatus::Done | TranslationStatus::Unusable => {}
            TranslationStatus::Stale => stale.push((piece, line)),
            TranslationStatus::Missing => missing.push((piece, line)),
        }
        if let Some(fit) =
            worded.fit.as_deref().filter(|_| worded.status != TranslationStatus::Missing)
            && let Some(entry) = catalog.entry(worded.id)
        {
            out.extend(about_fit(fit, schema, entry.at).map(|warning| (translation, warning)));
        }
    }
    let name = world.path_of(db, translation);
    let lines = |count: usize| {
        if count == 1 { "1 line has".to_owned() } else { format!("{count} lines have") }
    };
    if let Some(&(piece, first)) = stale.first() {
        let message = format!(
            "{} a stale translation in {name}, which is used all the same. The first is '{}'.",
            lines(stale.len()),
            shorten(&first.line.text)
        );
        let (file, at) = place(db, piece, first);
        let help = "Run 'urd lines', and have the fuzzy entries checked.";
        out.push((file, Diagnostic::new(Code::StaleTranslations, at, message).help(help)));
    }
    if let Some(&(piece, first)) = missing.first() {
        let message = format!(
            "{} no translation in {name}, so the source is shown. The first is '{}'.",
            lines(missing.len()),
            shorten(&first.line.text)
        );
        let (file, at) = place(db, piece, first);
        let help = "Run 'urd lines', and have the empty entries translated.";
        out.push((file, Diagnostic::new(Code::MissingTranslations, at, message).help(help)));
    }
}

/// The warning for the entries that have no ID in their `msgctxt`, if there are any.
fn lost_ids(translations: &Translations, adopted: &Adoptions) -> Option<Diagnostic> {
    let lost = translations.with_lost_ids();
    let (_, first) = lost.first()?;
    let adopted: FxHashSet<_> = adopted.values().map(|adoption| adoption.offset).collect();
    let matched = lost.iter().filter(|(offset, _)| adopted.contains(offset)).count();

    let mut message = match lost.len() {
        1 => "This entry has lost its ID, which was its 'msgctxt'.".to_owned(),
        count => format!(
            "This entry and {} more have lost their IDs, which were their 'msgctxt'.",
            count - 1
        ),
    };
    if matched > 0 {
        message += &format!(" Matched to a line by text, and so stale: {matched}.");
    }
    if matched < lost.len() {
        let rest = lost.len() - matched;
        message += &format!(" Kept but not used, since no untranslated line has the text: {rest}.");
    }
    let help = "A spreadsheet or a converter may have dropped them. 'urd lines' writes the IDs again, and marks the matched entries as fuzzy.";
    Some(Diagnostic::new(Code::LostIds, first.at, message).help(help))
}

/// The warning for a header that names another language than the file's name does.
fn other_language(translations: &Translations, expected: &str) -> Option<Diagnostic> {
    let (declared, at) = translations.language.as_ref()?;
    if declared.is_empty() || may_be_same_language(declared, expected) {
        return None;
    }
    let message = format!(
        "This file is named for the language '{expected}', but its header says '{}'.",
        shorten(declared)
    );
    let help = format!(
        "If it is the wrong file, put the right one in its place. If not, write 'Language: {}'.",
        expected.replace('-', "_")
    );
    Some(Diagnostic::new(Code::OtherLanguage, *at, message).help(help))
}

/// `fr` may be `fr_FR`, and `zh-Hans` may be `zh_CN`. But `pt-BR` is not `pt_PT`.
fn may_be_same_language(one: &str, other: &str) -> bool {
    fn language_and_region(code: &str) -> (String, Option<String>) {
        let mut parts = code.split(['-', '_', '@', '.']).map(str::to_ascii_lowercase);
        let language = parts.next().unwrap_or_default();
        (language, parts.find(|part| part.len() == 2))
    }
    let (language, region) = language_and_region(one);
    let (other_language, other_region) = language_and_region(other);
    language == other_language
        && (region.is_none() || other_region.is_none() || region == other_region)
}

/// The warning for the values and spans of the translation at `at`, if they need one.
fn about_fit(fit: &Result<Fit, Flaw>, schema: Schema, at: TextRange) -> Option<Diagnostic> {
    match fit {
        Err(Flaw { cause, help }) => {
            let message = format!("This translation {cause}, so the source is shown.");
            Some(Diagnostic::new(Code::UnusableTranslation, at, message).help(help))
        }
        Ok(fit) if fit.has_own_fills && schema == Schema::V1 => {
            let message = "The player will see the braces of this translation as they are typed: the v1 schema has no values or spans. With schema = \"full\" they are kept.";
            Some(Diagnostic::new(Code::LostStep, at, message))
        }
        Ok(fit) => {
            let warning =
                Diagnostic::new(Code::PluralCategories, at, fit.missing_categories.as_ref()?);
            Some(warning.help(
                "Add a part for each, as in '| few: …'. The note above the entry lists them all.",
            ))
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Amount {
    pub lines: usize,
    pub words: usize,
}

impl Amount {
    /// Counts one more line. A word is what stands between spaces.
    pub fn add(&mut self, text: &str) {
        self.lines += 1;
        self.words += text.split_ascii_whitespace().count();
    }
}

/// The words are those of the source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Progress {
    pub done: Amount,
    pub stale: Amount,
    /// The lines that have no translation, or one that cannot be used.
    pub missing: Amount,
}

pub fn progress(db: &dyn Db, world: WorldId, translation: Option<SourceFile>) -> Progress {
    let mut progress = Progress::default();
    for (_, line, worded) in worded_lines(db, world, translation) {
        let amount = match worded.status {
            TranslationStatus::Done => &mut progress.done,
            TranslationStatus::Stale => &mut progress.stale,
            TranslationStatus::Missing | TranslationStatus::Unusable => &mut progress.missing,
        };
        amount.add(&line.line.text);
    }
    progress
}
