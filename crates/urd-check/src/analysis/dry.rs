//! Sections whose choices can be used up, with nothing to say afterwards.
//!
//! That takes a way back to the section's menu. So this draws the file's jumps as a graph, with one
//! more node for the player's roaming between conversations, and looks for circles.

use petgraph::{algo::kosaraju_scc, graphmap::DiGraphMap};
use rustc_hash::FxHashSet;
use urd_db::{Code, Db, SourceFile, WorldId};
use urd_link::{Finding, JumpTo, LinkedBlock, Spot, linked_blocks, symbol_table, world_info};
use urd_model::{BlockKind, Namespace, Onward, Step, TextLine, Voice, walk_steps};

use crate::flow::{certain_jump, may_run_dry};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Whereabouts<'db> {
    /// No section's menu is open.
    Roaming,
    Section(&'db str),
}

type Flow<'db> = DiGraphMap<Whereabouts<'db>, ()>;

#[salsa::tracked]
pub(crate) fn dry_findings(db: &dyn Db, world: WorldId, file: SourceFile) -> Vec<Finding> {
    let blocks: Vec<_> = linked_blocks(db, world, file).filter(LinkedBlock::is_live).collect();
    let mut flow = Flow::new();
    for block in &blocks {
        add_ways_out(&mut flow, block);
    }
    if let Some(talks) = talks(db, world) {
        add_talks(&mut flow, &blocks, talks);
    }
    let circles = kosaraju_scc(&flow).into_iter().filter(|circle| circle.len() > 1);
    let in_circles: FxHashSet<_> = circles.flatten().collect();

    let mut findings = Vec::new();
    for block in blocks.iter().filter(|block| may_run_dry(block)) {
        let section = whereabouts(block);
        if flow.contains_edge(section, section) || in_circles.contains(&section) {
            let noun = match block.head.title.text.as_str() {
                "" => "this gather".to_owned(),
                name => format!("the section '{name}'"),
            };
            let message = format!("Once its choices are used up, {noun} has nothing to say.");
            let finding =
                Finding::new(Code::DeadEnd, Spot::Head(block.id()).in_file(file), message);
            findings.push(finding.help(
                "Add text or a jump after the last choice, or make a choice sticky with '+'.",
            ));
        }
    }
    findings
}

/// Where a roaming player is offered conversations.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Talks {
    AtHome,
    Everywhere,
}

#[salsa::tracked(returns(copy))]
fn talks(db: &dyn Db, world: WorldId) -> Option<Talks> {
    if world_info(db, world).is_hosted {
        return Some(Talks::Everywhere);
    }
    symbol_table(db, world, Namespace::Location).iter().next().map(|_| Talks::AtHome)
}

fn whereabouts<'db>(block: &LinkedBlock<'db>) -> Whereabouts<'db> {
    match block.kind {
        BlockKind::Section => Whereabouts::Section(block.own_name()),
        _ => Whereabouts::Roaming,
    }
}

fn add_ways_out<'db>(flow: &mut Flow<'db>, block: &LinkedBlock<'db>) {
    let (from, model) = (whereabouts(block), block.block);
    let bodies = model.choices.iter().map(|choice| &choice.body.steps);
    for steps in bodies.chain([&model.body.steps, &model.exhausted]) {
        walk_steps(steps, &mut |step| {
            let Step::Jump { name, .. } = *step else { return };
            match block.jump(name) {
                Some(JumpTo::Section) => {
                    let (stem, name) = block
                        .name(name)
                        .rsplit_once('/')
                        .unwrap_or((block.piece.stem(), block.name(name)));
                    // What another file does with the player is not known here.
                    flow.add_edge(
                        from,
                        if stem == block.piece.stem() {
                            Whereabouts::Section(name)
                        } else {
                            Whereabouts::Roaming
                        },
                        (),
                    );
                }
                Some(JumpTo::Exit(_) | JumpTo::End) => {
                    _ = flow.add_edge(from, Whereabouts::Roaming, ())
                }
                None => {}
            }
        });
    }
    let onward = block.onward().map(|(Onward::Gather(name) | Onward::Menu(name))| name);
    let runs_out = |steps| certain_jump(block, steps).is_none();
    let mut reopens_menu = false;
    for choice in
        model.choices.iter().filter(|it| it.body.choices.is_empty() && runs_out(&it.body.steps))
    {
        match block.inner_gather_after(choice).or(onward) {
            Some(name) => _ = flow.add_edge(from, Whereabouts::Section(name), ()),
            None => reopens_menu = true,
        }
    }
    if reopens_menu {
        flow.add_edge(from, from, ());
    }
    let menu_closes = (reopens_menu || model.choices.is_empty()) && runs_out(&model.exhausted);
    if menu_closes && runs_out(&model.body.steps) {
        flow.add_edge(
            from,
            onward.map_or(Whereabouts::Roaming, |name| Whereabouts::Section(name)),
            (),
        );
    }
    if !model.body.gate.is_empty() {
        flow.add_edge(from, Whereabouts::Roaming, ());
    }
}

/// The sections that a roaming player may be offered, and may leave.
fn add_talks<'db>(flow: &mut Flow<'db>, blocks: &[LinkedBlock<'db>], talks: Talks) {
    let mut homes = FxHashSet::default();
    for block in
        blocks.iter().filter(|it| it.kind == BlockKind::Section && it.head.gather.is_none())
    {
        let section = whereabouts(block);
        let is_first = homes.insert(block.location_id());
        let mut sources = flow.neighbors_directed(section, petgraph::Incoming);
        let is_opening = is_first || sources.all(|source| source == section);
        let has_home = || block.location_id().is_some() || has_speaker(&block.body.steps);
        if is_opening && (talks == Talks::Everywhere || has_home()) {
            flow.add_edge(Whereabouts::Roaming, section, ());
            flow.add_edge(section, Whereabouts::Roaming, ());
        }
    }
}

fn has_speaker(steps: &[Step]) -> bool {
    let mut found = false;
    walk_steps(steps, &mut |step| {
        found |= matches!(step, Step::Text(TextLine { voice: Voice::Speech(_), .. }))
    });
    found
}
