//! What is only said on request: unused declarations, and what overlays replace.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;
use urd_db::{Code, Db, SourceFile, World};

use crate::{
    Namespace,
    ast::{RefId, Role},
    finding::{Finding, Spot},
    import::import_graph,
    link::{Target, linked_file, namesakes, symbol_table},
};

#[derive(Debug, Default, PartialEq, Eq)]
struct NamesInUse {
    entities: FxHashSet<SmolStr>,
    jumped_to: FxHashSet<SmolStr>,
    /// The file's sections, sorted, and whether each is live.
    sections: Vec<(SmolStr, bool)>,
}

#[salsa::tracked]
fn names_in_use(db: &dyn Db, world: World, file: SourceFile) -> NamesInUse {
    let linked = linked_file(db, world, file);
    let mut names = NamesInUse::default();
    for block in linked.blocks() {
        for id in RefId::all(&block) {
            let set = match (block.target(id), block[id].role) {
                (Target::Entity(_), _) | (_, Role::Entity) => &mut names.entities,
                (Target::Section, Role::Jump | Role::ChoiceTail(_)) => &mut names.jumped_to,
                _ => continue,
            };
            set.insert(block.name(id).clone());
        }
    }
    names.sections = linked
        .ast
        .sections
        .iter()
        .map(|(name, &block)| (name.clone(), linked.block(block).is_live()))
        .collect();
    names.sections.sort();
    names
}

#[salsa::tracked]
pub(crate) fn advice_findings(db: &dyn Db, world: World) -> Vec<Finding> {
    let (graph, table) = (import_graph(db, world), symbol_table(db, world));
    let mut findings = Vec::new();

    // The game itself uses the player.
    let used = graph
        .linked()
        .flat_map(|file| &names_in_use(db, world, file).entities)
        .map(SmolStr::as_str);
    let used: FxHashSet<_> = used.chain(["player"]).collect();
    for (name, entity) in
        table.names[Namespace::Entity].iter().filter(|(name, _)| !used.contains(name.as_str()))
    {
        let message = format!("Entity '@{name}' is declared but never referenced.");
        findings.push(Finding::new(
            Code::UnusedEntity,
            entity.site.anchor(Namespace::Entity),
            message,
        ));
    }

    for namespace in Namespace::ALL {
        for (name, definition) in table.names[namespace].iter() {
            for (old, new) in definition.sites().zip(definition.sites().skip(1)) {
                let what = format!("{} '{}'", namespace.noun(), namespace.spell(name));
                findings.push(replacement(
                    &what,
                    &graph.files[&old.file].path,
                    old.anchor(namespace),
                    new.anchor(namespace),
                ));
            }
        }
    }

    for file in graph.linked() {
        let namesakes: Vec<_> =
            namesakes(graph, file).map(|other| (other, names_in_use(db, world, other))).collect();
        let earlier =
            &namesakes[..namesakes.iter().take_while(|&&(other, _)| other != file).count()];
        for (name, is_live) in &names_in_use(db, world, file).sections {
            let at = |file| Spot::Section(name.clone()).in_file(file);
            if *is_live && !namesakes.iter().any(|(_, names)| names.jumped_to.contains(name)) {
                let message = format!("Section '{name}' is declared but never targeted by a jump.");
                findings.push(Finding::new(Code::UnusedSection, at(file), message));
            }
            let declares = |names: &NamesInUse| {
                names.sections.binary_search_by(|(other, _)| other.cmp(name)).is_ok()
            };
            if let Some(&(old, _)) = earlier.iter().rfind(|(_, names)| declares(names)) {
                findings.push(replacement(
                    &format!("section '{name}'"),
                    &graph.files[&old].path,
                    at(old),
                    at(file),
                ));
            }
        }
    }
    findings
}

fn replacement(
    what: &str,
    path: &str,
    old: crate::finding::Anchor,
    new: crate::finding::Anchor,
) -> Finding {
    Finding::new(Code::Replaced, new, format!("This replaces the {what} of {path}."))
        .related(old, "the one that is replaced")
}
