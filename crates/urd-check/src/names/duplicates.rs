//! Names that a world declares twice.

use urd_db::{Code, Db, WorldId};
use urd_link::{Anchor, Finding, Phrase, symbol_table};
use urd_model::{Namespace, Site, with_accents};

use super::ACCENTS_DROPPED;

#[salsa::tracked]
pub fn duplicate_findings(db: &dyn Db, world: WorldId) -> Vec<Finding> {
    let all = Namespace::ALL
        .into_iter()
        .flat_map(|namespace| &symbol_table(db, world, namespace).duplicates);
    let twice = all.map(|(id, first, later)| {
        let finding =
            duplicate(first.namespace, id, Anchor::declared(*first), Anchor::declared(*later));
        let letters = |site: &Site| with_accents(&site.block.model(db).head.title.text);
        let is_heading = matches!(first.namespace, Namespace::Location | Namespace::Sequence);
        if is_heading && letters(first) != letters(later) {
            finding.help(ACCENTS_DROPPED)
        } else {
            finding
        }
    });
    twice.chain(variables_named_like_cues(db, world)).collect()
}

/// In `> bell * 2`, nothing else would tell a variable from a cue.
fn variables_named_like_cues(db: &dyn Db, world: WorldId) -> impl Iterator<Item = Finding> {
    symbol_table(db, world, Namespace::Variable).iter().filter_map(move |variable| {
        let cue = symbol_table(db, world, Namespace::Cue).get(variable.id())?;
        let message = format!("A variable and a cue are both called '{}'.", variable.id());
        let finding =
            Finding::new(Code::DuplicateVariable, Anchor::declared(variable.site), message);
        Some(
            finding
                .related(Anchor::declared(cue.site), "the cue is declared here")
                .help("Rename one of them."),
        )
    })
}

fn duplicate(namespace: Namespace, id: &str, first: Anchor, later: Anchor) -> Finding {
    let by_line = |code| {
        Finding::new(
            code,
            later.clone(),
            format!("The {} '{}' is declared twice, in ", namespace.noun(), namespace.spell(id)),
        )
        .and(Phrase::Line(first.clone()))
        .and(" and ")
        .and(Phrase::Line(later.clone()))
        .and(".")
    };
    let by_title = |code| {
        let noun = namespace.noun();
        Finding::new(code, later.clone(), format!("The {noun}s '"))
            .and(Phrase::Quote(first.clone()))
            .and("' and '")
            .and(Phrase::Quote(later.clone()))
            .and(format!("' would have the same ID, '{id}'."))
    };
    let finding = match namespace {
        Namespace::Type => by_line(Code::DuplicateType),
        Namespace::Entity => by_line(Code::DuplicateEntity),
        Namespace::Cue => by_line(Code::DuplicateCue),
        Namespace::Variable => by_line(Code::DuplicateVariable),
        Namespace::Rule => by_line(Code::DuplicateEntity),
        Namespace::Location => by_title(Code::DuplicateLocation),
        Namespace::Sequence => by_title(Code::DuplicateSequence),
    };
    finding.related(first, "first declared here").help("Rename one of them.")
}
