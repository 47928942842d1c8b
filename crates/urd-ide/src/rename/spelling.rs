//! How each use of a symbol spells its new name.
//!
//! A use may spell a name in several ways: as it is declared, as a slug, or as a full ID. It keeps its way.

use urd_link::{LocatedBlock, Symbol, occurrences};
use urd_model::Namespace;
use urd_syntax::{TextRange, TextSize, is_space};

pub(super) struct NewName<'a> {
    pub(super) old: &'a Symbol,
    pub(super) new: &'a Symbol,
    /// The new name as the writer has typed it, without any `@`.
    pub(super) typed: &'a str,
}

impl NewName<'_> {
    /// What to put in place of the use at `range` of `line`. That range is without any `@`.
    pub(super) fn spelling_of_use(&self, line: &str, range: TextRange) -> String {
        let Self { new, typed, .. } = *self;
        let before = line.get(..range.start().into()).unwrap_or_default();
        let was = line.get(range.start().into()..range.end().into()).unwrap_or_default();
        let after = line.get(range.end().into()..).unwrap_or_default();
        let is_destination = before.trim_start().starts_with("->");
        match new {
            _ if before.trim_end_matches(is_space).ends_with("state_change") => typed.to_owned(),
            // A bare name could come to mean something else. With its `@` it cannot.
            Symbol::Global(Namespace::Entity, _) if !before.ends_with('@') => format!("@{typed}"),
            Symbol::Choice { .. } | Symbol::Section { .. } if was.contains('/') => new.id(),
            Symbol::Choice { .. } if after.starts_with(".visits") => typed.to_owned(),
            Symbol::Choice { name, .. } if was.contains('_') => name.replace('-', "_"),
            Symbol::Choice { name, .. } | Symbol::Phase { name, .. } => name.to_string(),
            Symbol::Global(Namespace::Location | Namespace::Sequence, id) if !is_destination => {
                id.to_string()
            }
            _ => typed.to_owned(),
        }
    }

    /// The changes to a translation, which has been linked as `block`.
    pub(super) fn changes_in(&self, block: &LocatedBlock<'_>) -> Vec<(TextRange, String)> {
        let mut changes = Vec::new();
        for found in
            occurrences(*block).filter(|found| found.symbol == *self.old && found.extent.is_none())
        {
            let was = block.source.slice(found.range);
            let sigil = TextSize::new(was.starts_with('@').into());
            // In braces, a choice is named only to count its visits.
            let spelling = self.spelling_of_use(
                &format!("{was}.visits"),
                TextRange::new(sigil, TextSize::of(was)),
            );
            changes
                .push((TextRange::new(found.range.start() + sigil, found.range.end()), spelling));
        }
        changes
    }
}
