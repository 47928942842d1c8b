//! Names that a world declares twice.

use urd_db::{Code, Db, WorldId};
use urd_link::{Anchor, Finding, Phrase, symbol_table};
use urd_model::Namespace;

#[salsa::tracked]
pub fn duplicate_findings(db: &dyn Db, world: WorldId) -> Vec<Finding> {
    let all = Namespace::ALL.into_iter().flat_map(|it| &symbol_table(db, world, it).duplicates);
    all.map(|(id, first, later)| {
        duplicate(first.namespace, id, Anchor::declared(*first), Anchor::declared(*later))
    })
    .collect()
}

fn duplicate(namespace: Namespace, id: &str, first: Anchor, later: Anchor) -> Finding {
    let by_line = |code, what: &str| {
        Finding::new(
            code,
            later.clone(),
            format!("Duplicate {what} '{}' declared in ", namespace.spell(id)),
        )
        .and(Phrase::Line(first.clone()))
        .and(" and ")
        .and(Phrase::Line(later.clone()))
        .and(".")
    };
    let by_title = |code| {
        let noun = namespace.noun();
        Finding::new(code, later.clone(), format!("Duplicate {noun} ID '{id}' — {noun}s '"))
            .and(Phrase::Quote(first.clone()))
            .and("' and '")
            .and(Phrase::Quote(later.clone()))
            .and(format!("' both slugify to '{id}'."))
    };
    let finding = match namespace {
        Namespace::Type => by_line(Code::DuplicateType, "type name"),
        Namespace::Entity => by_line(Code::DuplicateEntity, "entity ID"),
        Namespace::Rule => by_line(Code::DuplicateEntity, "rule name"),
        Namespace::Location => by_title(Code::DuplicateLocation),
        Namespace::Sequence => by_title(Code::DuplicateSequence),
    };
    finding.related(first, "first declared here").help("Rename one of them.")
}
