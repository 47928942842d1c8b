//! Comments that silence a warning on the next line:
//!
//! ```text
//! // allow URD602: the game reads this.
//! > fame += 1
//! ```
//!
//! They change nothing in the story, so the model does not hold them. The text is looked at only where a warning is.

use urd_db::{Code, Db, Diagnostic, SourceFile};
use urd_syntax::{PieceKind, TextSize, is_indent};

const WORD: &str = "allow";

/// Whether one of the comments directly above a diagnostic's line allows it.
pub(crate) fn is_allowed_by_comment(
    db: &dyn Db,
    file: SourceFile,
    diagnostic: &Diagnostic,
) -> bool {
    let text = file.text(db);
    for line in (0..text.line_col(diagnostic.at.start()).line).rev() {
        let Some((start, words)) = text.line(line) else { break };
        let mark = comment_mark(db, file, start);
        let Some(comment) = words.trim_start_matches(is_indent).strip_prefix(mark) else { break };
        if allows(comment, diagnostic.code) {
            return true;
        }
    }
    false
}

/// The comment that allows a code on the line at `offset`, without indentation.
pub fn allow_comment(db: &dyn Db, file: SourceFile, offset: TextSize, code: Code) -> String {
    format!("{} {WORD} {code}", comment_mark(db, file, offset))
}

fn comment_mark(db: &dyn Db, file: SourceFile, offset: TextSize) -> &'static str {
    let (piece, _) = file.text(db).piece_at(offset);
    if piece.kind(db) == PieceKind::Body { "//" } else { "#" }
}

/// Whether `code` is among the codes after `allow`. The first other word ends them, and starts the writer's reason.
fn allows(comment: &str, code: Code) -> bool {
    let is_separator = |c: char| c.is_whitespace() || matches!(c, ',' | ':' | ';' | '.');
    let mut words = comment.split(is_separator).filter(|word| !word.is_empty());
    words.next().is_some_and(|first| first.eq_ignore_ascii_case(WORD))
        && words.map_while(|word| Code::parse(word).ok()).any(|named| named == code)
}
