//! Sections whose choices can be used up, with nothing to say afterwards.
//!
//! ```urd
//! == hub
//! * Ask about the flood -> flood    // open once
//! + Wait
//! == flood
//! * How deep? -> hub
//! * How long? -> hub
//! ```
//!
//! `flood` has only once-only choices, and play can come back to `hub`. But it never runs dry: to
//! use up two choices and find the menu empty takes three visits, and the way there is open once.
//! So a section is reported only if this finds a way to it, and then a way back after each of its
//! choices, and no two of those ways need the same once-only choice or the same condition.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};
use urd_db::{Code, Db, SourceFile, WorldId};
use urd_link::{Finding, LinkedBlock, Spot};

use super::ways::{Limit, Node, Supply, Way, Ways};
use crate::{flow::may_run_dry, openings::is_in_call};

/// A search gives up after this many ways, so that the time stays linear in the size of the file.
const MAX_WAYS_TRIED: usize = 500;

#[salsa::tracked]
pub(crate) fn dry_findings(db: &dyn Db, world: WorldId, file: SourceFile) -> Vec<Finding> {
    let ways = Ways::of(db, world, file);
    let mut findings = Vec::new();
    for section in ways.sections.iter().filter(|section| may_run_dry(section)) {
        // Inside a call, a section that has run out simply gives play back to its caller.
        if !can_be_used_up(&ways, section) || is_in_call(section) {
            continue;
        }
        let noun = match section.head.title.text.as_str() {
            "" => "this gather".to_owned(),
            name => format!("the section '{name}'"),
        };
        let message = format!("Once its choices are used up, {noun} has nothing to say.");
        let finding = Finding::new(Code::DeadEnd, Spot::Head(section.id()).in_file(file), message);
        findings.push(
            finding.help(
                "Add text or a jump after the last choice, or make a choice sticky with '+'.",
            ),
        );
    }
    findings
}

fn can_be_used_up<'db>(ways: &Ways<'db>, section: &LinkedBlock<'db>) -> bool {
    let menu = Node::Menu(section.own_name());
    let mut search = Search { ways, menu, spent: FxHashSet::default() };

    // The first visit may spend a way too. If none is found, another file leads here.
    let first_section = ways.sections.first().map(|first| Node::Start(first.own_name()));
    search.spend_way_from(|node| {
        node == Node::Roaming || Some(node) == first_section || ways.leading_to(node).is_empty()
    });

    let mut after_choice = FxHashMap::<Limit, Vec<Node<'db>>>::default();
    for way in ways.out_of(menu) {
        if let Supply::Once(limit) = way.supply {
            after_choice.entry(limit).or_default().push(way.to);
        }
    }
    section.body.choices.iter().all(|&choice| {
        let ends = after_choice.get(&(section.id(), section[choice].loc));
        ends.is_some_and(|ends| search.spend_way_from(|node| ends.contains(&node)))
    })
}

/// Looks for ways to one menu, backwards from it.
struct Search<'a, 'db> {
    ways: &'a Ways<'db>,
    menu: Node<'db>,
    /// What earlier ways have used.
    spent: FxHashSet<Limit>,
}

impl<'db> Search<'_, 'db> {
    /// Finds a way to the menu from a node that `is_start` holds for, and spends what it uses.
    /// Returns whether there is one. Ways that spend nothing are tried first.
    fn spend_way_from(&mut self, is_start: impl Fn(Node<'db>) -> bool) -> bool {
        // For each node that leads to the menu, the first way that it takes.
        let mut onward = FxHashMap::<Node<'db>, Option<Way<'db>>>::default();
        let mut queue = VecDeque::from([(self.menu, None)]);
        let mut tried = 0;
        while let Some((node, way)) = queue.pop_front() {
            if onward.contains_key(&node) {
                continue;
            }
            onward.insert(node, way);
            if is_start(node) {
                self.spend(node, &onward);
                return true;
            }
            for &way in self.ways.leading_to(node).iter().take(MAX_WAYS_TRIED - tried) {
                tried += 1;
                match way.supply {
                    Supply::Always => queue.push_front((way.from, Some(way))),
                    Supply::Once(limit) if !self.spent.contains(&limit) => {
                        queue.push_back((way.from, Some(way)))
                    }
                    Supply::Once(_) | Supply::Perhaps => {}
                }
            }
        }
        false
    }

    fn spend(&mut self, start: Node<'db>, onward: &FxHashMap<Node<'db>, Option<Way<'db>>>) {
        let mut node = start;
        while let Some(way) = onward[&node] {
            if let Supply::Once(limit) = way.supply {
                self.spent.insert(limit);
            }
            node = way.to;
        }
    }
}
