//! The comments that start with `///`. Each is the writer's note on the line below it.

use urd_db::Db;
use urd_link::LocatedBlock;
use urd_model::Loc;
use urd_syntax::is_indent;

const MARK: &str = "///";

/// The note above the line that `loc` is in. A note of several lines comes as one.
pub(crate) fn remark(db: &dyn Db, block: &LocatedBlock<'_>, loc: Loc) -> Option<String> {
    /// A line is looked for no further back than this, since one line may hold any number of texts.
    const MAX_LINE_LEN: usize = 4096;
    let before = block.source.before(loc);
    let near = &before[before.ceil_char_boundary(before.len().saturating_sub(MAX_LINE_LEN))..];
    let above = match near.rfind(['\n', '\r']) {
        Some(ending) => &before[..before.len() - near.len() + ending + 1],
        None if near.len() < before.len() => return None,
        // A piece starts at a heading, so the note on that is the end of the piece before it.
        None => {
            let piece = block.piece.id;
            let pieces = piece.file(db).readable_pieces(db);
            pieces[pieces.iter().position(|&other| other == piece)?.checked_sub(1)?].text(db)
        }
    };
    let mut lines = Vec::new();
    let mut rest = above;
    while let Some(unended) = rest.strip_suffix("\r\n").or_else(|| rest.strip_suffix(['\n', '\r']))
    {
        let start = unended.rfind(['\n', '\r']).map_or(0, |ending| ending + 1);
        let line = unended[start..].trim_start_matches(is_indent);
        match line.strip_prefix(MARK) {
            // A row of slashes only sets parts of a file apart.
            Some(note) if !note.starts_with('/') => lines.push(note.trim()),
            _ if line.starts_with("//") => {}
            _ => break,
        }
        rest = &unended[..start];
    }
    lines.reverse();
    Some(lines.join(" ").trim().to_owned()).filter(|note| !note.is_empty())
}
