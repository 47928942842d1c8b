//! Names that find a heading only because slugs drop accented letters.

use urd_db::{Code, Diagnostic};

use super::Checker;
use crate::{
    Namespace,
    ast::RefId,
    link::{Target, symbol_table, titles},
    slug::with_accents,
    source::file_ast,
    symbol::{Symbol, referred_to},
    wording::shorten,
};

impl<'db> Checker<'db> {
    pub(super) fn accents(&mut self) {
        for (id, letters) in &self.block.block.accented {
            let titles = self.titles(*id);
            let is_meant = |title: &&str| with_accents(title).as_ref() == Some(letters);
            let Some(title) = titles.first().filter(|_| !titles.iter().any(is_meant)) else {
                continue;
            };
            let (title, slug) = (shorten(title), self.block[*id].location_id());
            let message = format!(
                "This finds '{title}', whose letters differ. An ID has no accented letters, so both are '{slug}'."
            );
            self.report(Diagnostic::new(Code::AccentsDiffer, self.block[*id].range, message).help(format!(
                "If '{title}' is meant, spell it so. If another heading is meant, give that one a name that differs in a letter without an accent."
            )));
        }
    }

    /// The headings that a reference stands for.
    fn titles(&self, id: RefId) -> Vec<&'db str> {
        let (db, world) = (self.block.file.db, self.block.file.world);
        if !matches!(self.block.target(id), Target::Location | Target::Sequence | Target::Cause) {
            return Vec::new();
        }
        let title = |symbol: Symbol| match symbol {
            Symbol::Global(namespace, id) => {
                let site = symbol_table(db, world).names[namespace].get(&id)?.site;
                Some(titles(db, site.file, namespace)[site.ordinal as usize].as_str())
            }
            Symbol::Phase { sequence, name } => {
                let site = symbol_table(db, world).names[Namespace::Sequence].get(&sequence)?.site;
                let ast = file_ast(db, site.file);
                let head = ast.declared[Namespace::Sequence][site.ordinal as usize].block;
                Some(ast.phases(head).find(|phase| phase.head.id == name)?.head.title.text.as_str())
            }
            _ => None,
        };
        referred_to(&self.block, id).into_iter().filter_map(title).collect()
    }
}
