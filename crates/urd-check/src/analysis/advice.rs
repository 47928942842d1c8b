//! The hints that are given only on request: unused declarations, and what overlays replace.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;
use urd_db::{Code, Db, SourceFile, WorldId};
use urd_link::{
    Anchor, Finding, Spot, Target, files_in_order, import_graph, linked_blocks, namesakes,
    replaced, symbol_table, world_info,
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
    let mut findings = Vec::new();
    report_unused_entities(db, world, &mut findings);
    report_replaced_names(db, world, &mut findings);
    report_sections(db, world, &mut findings);
    findings
}

fn report_unused_entities(db: &dyn Db, world: WorldId, out: &mut Vec<Finding>) {
    // The game itself uses the player.
    let mut used = FxHashSet::from_iter(["player"]);
    for file in files_in_order(db, world) {
        used.extend(names_in_use(db, world, file).entities.iter().map(SmolStr::as_str));
    }
    for entity in symbol_table(db, world, Namespace::Entity).iter() {
        if !used.contains(entity.id().as_str()) {
            let message =
                format!("The entity '@{}' is declared, but nothing mentions it.", entity.id());
            out.push(Finding::new(Code::UnusedEntity, Anchor::declared(entity.site), message));
        }
    }
}

fn report_replaced_names(db: &dyn Db, world: WorldId, out: &mut Vec<Finding>) {
    let graph = import_graph(db, world);
    for namespace in Namespace::ALL {
        for definition in symbol_table(db, world, namespace).iter() {
            for (old, new) in definition.sites().zip(definition.sites().skip(1)) {
                let what = format!("{} '{}'", namespace.noun(), namespace.spell(definition.id()));
                let path = &graph.files[&old.file].path;
                out.push(replacement(&what, path, Anchor::declared(old), Anchor::declared(new)));
            }
        }
    }
}

/// Reports each section that no jump leads to, and each that replaces one of an earlier layer.
fn report_sections(db: &dyn Db, world: WorldId, out: &mut Vec<Finding>) {
    let graph = import_graph(db, world);
    let jumped_to = graph.linked().flat_map(|file| &names_in_use(db, world, file).jumped_to);
    let jumped_to: FxHashSet<_> = jumped_to.map(SmolStr::as_str).collect();
    for file in graph.linked() {
        let ast = file_ast(db, file);
        let earlier_files: Vec<_> =
            namesakes(graph, file).take_while(|&other| other != file).collect();
        for block in &ast.blocks {
            let name = &block.own.name;
            if ast.sections.get(name) != Some(&block.own.id) {
                continue;
            }
            let at = Spot::Head(block.own.id).in_file(file);
            let is_target = world_info(db, world).is_hosted
                || block.own.gather.is_some()
                || jumped_to.contains(block.owner_id(&ast.stem).as_str());
            if !is_target && replaced(db, world, file).keeps_body(block) {
                let message = format!("No jump leads to the section '{name}'.");
                out.push(Finding::new(Code::UnusedSection, at.clone(), message));
            }
            for &earlier in earlier_files.iter().rev() {
                if let Some(&old) = file_ast(db, earlier).sections.get(name) {
                    let old = Spot::Head(old).in_file(earlier);
                    let path = &graph.files[&earlier].path;
                    out.push(replacement(&format!("section '{name}'"), path, old, at));
                    break;
                }
            }
        }
    }
}

fn replacement(what: &str, path: &str, old: Anchor, new: Anchor) -> Finding {
    Finding::new(Code::Replaced, new, format!("This replaces the {what} of {path}."))
        .related(old, "the one that is replaced")
}
