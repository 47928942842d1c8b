//! What is only said on request: unused declarations, and what overlays replace.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;
use urd_db::{Code, Db, SourceFile, WorldId};
use urd_link::{
    Anchor, Finding, Spot, Target, import_graph, linked_blocks, namesakes, replaced, symbol_table,
    world_info,
};
use urd_model::{Namespace, RefId, Role, file_ast};

#[derive(Debug, Default, PartialEq, Eq)]
struct NamesInUse {
    entities: FxHashSet<SmolStr>,
    /// The IDs of the sections that a jump leads to.
    jumped_to: FxHashSet<SmolStr>,
}

#[salsa::tracked]
fn names_in_use(db: &dyn Db, world: WorldId, file: SourceFile) -> NamesInUse {
    let mut names = NamesInUse::default();
    for block in linked_blocks(db, world, file) {
        for id in RefId::all(&block) {
            let (set, name) = match (block.target(id), block[id].role) {
                (Target::Entity(_), _) | (_, Role::Entity) => {
                    (&mut names.entities, block.name(id).clone())
                }
                (Target::Section, Role::Jump | Role::ChoiceTail(_)) => {
                    (&mut names.jumped_to, block.section_id(block.name(id)).into())
                }
                _ => continue,
            };
            set.insert(name);
        }
    }
    names
}

#[salsa::tracked]
pub fn advice_findings(db: &dyn Db, world: WorldId) -> Vec<Finding> {
    let graph = import_graph(db, world);
    let mut findings = Vec::new();

    // The game itself uses the player.
    let used = graph
        .linked()
        .flat_map(|file| &names_in_use(db, world, file).entities)
        .map(SmolStr::as_str);
    let used: FxHashSet<_> = used.chain(["player"]).collect();
    for entity in symbol_table(db, world, Namespace::Entity)
        .iter()
        .filter(|entity| !used.contains(entity.id().as_str()))
    {
        let message =
            format!("The entity '@{}' is declared, but nothing mentions it.", entity.id());
        findings.push(Finding::new(Code::UnusedEntity, Anchor::declared(entity.site), message));
    }
    for namespace in Namespace::ALL {
        for definition in symbol_table(db, world, namespace).iter() {
            for (old, new) in definition.sites().zip(definition.sites().skip(1)) {
                let what = format!("{} '{}'", namespace.noun(), namespace.spell(definition.id()));
                findings.push(replacement(
                    &what,
                    &graph.files[&old.file].path,
                    Anchor::declared(old),
                    Anchor::declared(new),
                ));
            }
        }
    }
    let jumped_to = graph.linked().flat_map(|file| &names_in_use(db, world, file).jumped_to);
    let jumped_to: FxHashSet<_> = jumped_to.map(SmolStr::as_str).collect();
    for file in graph.linked() {
        let ast = file_ast(db, file);
        let namesakes = namesakes(graph, file).collect::<Vec<_>>();
        for block in ast
            .blocks
            .iter()
            .filter(|outline| ast.sections.get(&outline.own.name) == Some(&outline.own.id))
        {
            let name = &block.own.name;
            let at = Spot::Head(block.own.id).in_file(file);
            let is_target = world_info(db, world).is_hosted
                || block.own.gather.is_some()
                || jumped_to.contains(block.owner_id(&ast.stem).as_str());
            if !is_target && replaced(db, world, file).keeps_body(block) {
                let message = format!("No jump leads to the section '{name}'.");
                findings.push(Finding::new(Code::UnusedSection, at.clone(), message));
            }
            let earlier = namesakes.iter().take_while(|&&other| other != file);
            if let Some((old, block)) = earlier
                .filter_map(|&earlier_file| {
                    Some((earlier_file, *file_ast(db, earlier_file).sections.get(name)?))
                })
                .last()
            {
                findings.push(replacement(
                    &format!("section '{name}'"),
                    &graph.files[&old].path,
                    Spot::Head(block).in_file(old),
                    at,
                ));
            }
        }
    }
    findings
}

fn replacement(what: &str, path: &str, old: Anchor, new: Anchor) -> Finding {
    Finding::new(Code::Replaced, new, format!("This replaces the {what} of {path}."))
        .related(old, "the one that is replaced")
}
