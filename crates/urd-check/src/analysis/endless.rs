//! Conversations of a hosted world that the player can never get out of.
//!
//! ```urd
//! == invite
//! Coming?
//! + Yes
//! + No
//! ```
//!
//! After either choice, play goes back to the menu. A game that waits for the conversation to end
//! would wait for ever. Every way that may be open counts as a way out, so no warning is false.

use petgraph::{algo::kosaraju_scc, graphmap::DiGraphMap};
use rustc_hash::{FxHashMap, FxHashSet};
use urd_db::{Code, Db, SourceFile, WorldId};
use urd_link::{Finding, Spot};

use super::ways::{Node, Ways};

#[salsa::tracked]
pub(crate) fn endless_findings(db: &dyn Db, world: WorldId, file: SourceFile) -> Vec<Finding> {
    let ways = Ways::of(db, world, file);
    let mut graph = DiGraphMap::<Node<'_>, ()>::new();
    let mut menus = FxHashMap::default();
    for (index, section) in ways.sections.iter().enumerate() {
        let menu = Node::Menu(section.own_name());
        if !section.body.choices.is_empty() && !section.head.damaged {
            menus.insert(menu, index);
        }
        for way in ways.out_of(Node::Start(section.own_name())).iter().chain(ways.out_of(menu)) {
            graph.add_edge(way.from, way.to, ());
        }
    }

    // Play that comes into a circle with no way out of it stays there. Its first menu stands for all.
    let mut reported = Vec::new();
    for circle in kosaraju_scc(&graph) {
        let members: FxHashSet<_> = circle.iter().copied().collect();
        let mut ways_on = circle.iter().flat_map(|&node| ways.out_of(node));
        if ways_on.all(|way| members.contains(&way.to)) {
            reported.extend(circle.iter().filter_map(|node| menus.get(node).copied()).min());
        }
    }
    reported.sort_unstable();

    let mut findings = Vec::new();
    for index in reported {
        let at = Spot::Head(ways.sections[index].id()).in_file(file);
        let message = "This conversation can never end: each of its choices leads back to a menu.";
        findings.push(Finding::new(Code::EndlessConversation, at, message).help(
            "After a choice, play goes back to its menu. To end the conversation, end the choice in '-> end'. To go on after every choice, put a gather, '==>', below them.",
        ));
    }
    findings
}
