//! Changes to a file's text. Each compares before it sets, because salsa's setters do not.
//!
//! What the disk holds has a high durability, and what an editor holds a low one. So after a
//! keystroke, salsa confirms a result that rests on the disk alone without a look at its inputs.

use std::{ops::Range, path::Path};

use salsa::{Durability, Setter};
use text_size::{TextRange, TextSize};
use urd_syntax::PieceKind;

use super::{Database, Db, Piece, SourceFile};
use crate::{Contents, FileKind, MAX_FILE_SIZE, fs::ReadError};

impl Database {
    /// Gives `path` this text, or none to make it missing, whatever the file system holds.
    pub fn pin(&mut self, path: &Path, text: Option<String>) {
        let existed = self.files().pinned.insert(path.to_owned(), text.is_some());
        let appeared_or_left = existed != Some(text.is_some());
        let contents = match text {
            Some(text) => Contents::from_text(FileKind::of(path), text),
            None => Contents::failed(ReadError::NotFound),
        };
        match self.files().known(path) {
            Some(file) => {
                if existed.is_none() {
                    self.set_durability(file, Durability::LOW);
                }
                self.store(file, contents, Durability::LOW);
            }
            None => {
                _ = self
                    .files()
                    .add(path, SourceFile::create(self, path, contents, Durability::LOW))
            }
        }
        if appeared_or_left {
            for dir in path.ancestors().skip(1) {
                _ = self.refresh_folder(dir);
            }
        }
    }

    /// A database with the files as this one has them now, in which to try edits out. It remembers no results.
    pub fn fork(&self) -> Self {
        let mut fork = Self::new(self.files().fs.clone());
        for path in self.files().file_paths() {
            let file = self.files().file(self, &path);
            match file.problem(self) {
                None => fork.pin(&path, Some(file.text(self).whole().to_owned())),
                Some(ReadError::NotFound) => fork.pin(&path, None),
                Some(_) => {}
            }
        }
        fork
    }

    /// Lets `path` follow the file system again.
    pub fn unpin(&mut self, path: &Path) {
        if let (Some(_), Some(file)) = (self.files().pinned.remove(path), self.files().known(path))
        {
            self.set_durability(file, Durability::HIGH);
        }
        self.refresh(&[path.to_owned()]);
    }

    /// Replaces a range of whole characters, and pins the file.
    pub fn edit(&mut self, file: SourceFile, range: TextRange, new: &str) {
        if self.edit_piece(file, range, new).is_none() {
            let path = file.path(self).to_owned();
            let mut text = file.text(self).whole().to_owned();
            text.replace_range(Range::<usize>::from(range), new);
            self.pin(&path, Some(text));
        }
    }

    /// Makes an edit that bears on one piece alone. For any other it changes nothing, and returns `None`.
    fn edit_piece(&mut self, file: SourceFile, range: TextRange, new: &str) -> Option<()> {
        let text = file.text(self);
        let stays_readable = file.problem(self).is_none()
            && u64::from(u32::from(text.end() - range.len())) + new.len() as u64 <= MAX_FILE_SIZE
            && !new.contains('\0');
        if !stays_readable
            || !self.files().pinned.contains_key(file.path(self))
            || file.has_unclosed_frontmatter(self)
            || FileKind::of(file.path(self)) != FileKind::Source
        {
            return None;
        }
        let index = text.index_at(range.start());
        let (piece, start) = text.piece_at(range.start());
        let old = piece.text(self);
        let within = range - start;
        let edited = [&old[..within.start().into()], new, old.get(within.end().into()..)?].concat();
        let cuts = urd_syntax::recut(
            piece.kind(self),
            old,
            &edited,
            start + TextSize::of(old) == text.end(),
        )?;
        let parts: Vec<_> = cuts.iter().map(|cut| (cut.kind, &edited[cut.range])).collect();
        self.replace_pieces(file, index..index + 1, &parts, Durability::LOW);
        Some(())
    }

    /// Gives a file new contents, and returns whether anything changed.
    pub(crate) fn store(
        &mut self,
        file: SourceFile,
        Contents { text, problem }: Contents<'_>,
        durability: Durability,
    ) -> bool {
        let parts = match FileKind::of(file.path(self)) {
            FileKind::Source => urd_syntax::pieces(&text)
                .into_iter()
                .map(|cut| (cut.kind, &text[cut.range]))
                .collect(),
            FileKind::Lines | FileKind::Translation => vec![(PieceKind::Body, &*text)],
        };
        let has_new_text =
            self.replace_pieces(file, 0..file.pieces(self).len(), &parts, durability);
        let has_new_problem = *file.problem(self) != problem;
        if has_new_problem {
            file.set_problem(self).with_durability(durability).to(problem);
        }
        has_new_text || has_new_problem
    }

    /// Puts `parts` in place of some of a file's pieces. Returns whether anything changed.
    fn replace_pieces(
        &mut self,
        file: SourceFile,
        at: Range<usize>,
        parts: &[(PieceKind, &str)],
        durability: Durability,
    ) -> bool {
        let mut pieces = file.pieces(self).to_vec();
        // The pieces at both ends that stay the same are left alone.
        let is_same = |&(piece, part): &(&Piece, &(PieceKind, &str))| {
            (piece.kind(self), piece.text(self)) == *part
        };
        let before = pieces[at.clone()].iter().zip(parts).take_while(is_same).count();
        let old = &pieces[at.start + before..at.end];
        let parts = &parts[before..];
        let after = old.iter().rev().zip(parts.iter().rev()).take_while(is_same).count();
        let at = at.start + before..at.end - after;
        let parts = &parts[..parts.len() - after];
        if at.is_empty() && parts.is_empty() {
            return false;
        }

        // An input is never freed, so one that is left over is kept for the file's next new piece.
        let mut spare =
            self.files().spare_pieces.remove(&file).map(|(_, spare)| spare).unwrap_or_default();
        let spare_before = spare.len();
        spare.extend(pieces[at.clone()].iter().rev());
        let mut new = Vec::new();
        for &(kind, text) in parts {
            let piece = spare
                .pop()
                .unwrap_or_else(|| Piece::create(self, kind, text.to_owned(), durability));
            piece.give_to(self, file);
            self.set_piece(piece, kind, text, durability);
            new.push(piece);
        }
        for &piece in spare.iter().skip(spare_before) {
            self.set_piece(piece, PieceKind::Body, "", durability);
        }
        self.files().spare_pieces.insert(file, spare);
        if pieces[at.clone()] != new {
            pieces.splice(at, new);
            file.set_pieces(self).with_durability(durability).to(pieces);
        }
        true
    }

    fn set_piece(&mut self, piece: Piece, kind: PieceKind, text: &str, durability: Durability) {
        if piece.kind(self) != kind {
            piece.set_kind(self).with_durability(durability).to(kind);
        }
        if piece.text(self) != text {
            piece.set_text(self).with_durability(durability).to(text.to_owned());
        }
    }

    /// Salsa runs a result's dependents again when its durability falls. Setting it for all pieces makes that
    /// happen when a file is opened, and not at the first keystroke in each piece.
    fn set_durability(&mut self, file: SourceFile, durability: Durability) {
        let pieces = file.pieces(self).to_vec();
        let problem = file.problem(self).clone();
        for &piece in &pieces {
            let text = piece.text(self).to_owned();
            piece.set_text(self).with_durability(durability).to(text);
        }
        file.set_pieces(self).with_durability(durability).to(pieces);
        file.set_problem(self).with_durability(durability).to(problem);
    }
}
