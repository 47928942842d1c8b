//! Names that find a heading only because slugs drop accented letters.

use urd_db::{Code, Diagnostic};
use urd_link::{Symbol, Target, referred_to, symbol_table};
use urd_model::{Namespace, RefId, file_ast, with_accents, wording::shorten};

use super::Checker;

impl<'db> Checker<'_, 'db> {
    pub(super) fn accents(&mut self) {
        for (id, letters) in &self.block.block.accented {
            let titles = self.titles(*id);
            let is_meant = |title: &&str| with_accents(title).as_ref() == Some(letters);
            let Some(title) = titles.first().filter(|_| !titles.iter().any(is_meant)) else {
                continue;
            };
            let title = shorten(title);
            let slug = self.block[*id].location_id();
            let message = format!(
                "This finds '{title}', whose letters differ. An ID has no accented letters, so both are '{slug}'."
            );
            self.report(Diagnostic::new(Code::AccentsDiffer, self.block[*id].loc, message).help(format!(
                "If '{title}' is meant, spell it so. If another heading is meant, give that one a name that differs in a letter without an accent."
            )));
        }
    }

    /// The headings that a reference stands for.
    fn titles(&self, id: RefId) -> Vec<&'db str> {
        let db = self.block.piece.db;
        let world = self.block.piece.world;
        if !matches!(self.block.target(id), Target::Location | Target::Sequence | Target::Cause) {
            return Vec::new();
        }
        let title = |symbol: Symbol| match symbol {
            Symbol::Global(namespace, id) => {
                Some(symbol_table(db, world, namespace).get(&id)?.title().as_str())
            }
            Symbol::Phase { sequence, name } => {
                let site = symbol_table(db, world, Namespace::Sequence).get(&sequence)?.site;
                Some(
                    file_ast(db, site.file)
                        .phases(site.block)
                        .find(|phase| phase.name == name)?
                        .title
                        .as_str(),
                )
            }
            _ => None,
        };
        referred_to(&self.block, id).into_iter().filter_map(title).collect()
    }
}
