//! What the names of an ink story stand for.

use rustc_hash::FxHashMap;

use super::ast::{ItemKind, Parameter, Source, walk_items};
use crate::{
    originals::{Fault, Place},
    story::{NodeId, Role, Story},
};

/// Anything that holds a value: a global, a parameter, a `temp`, or what a function returns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Slot(pub(super) usize);

pub(super) struct SlotInfo {
    pub(super) name: String,
    /// The flow that it belongs to, if it is no global.
    pub(super) flow: Option<usize>,
    pub(super) place: Place,
}

/// The values of a function of the story or of the game, or of a knot.
#[derive(Clone)]
pub(super) struct Signature {
    pub(super) parameters: Vec<Slot>,
    pub(super) result: Slot,
}

pub(super) enum Meaning {
    Slot(Slot),
    /// An item of the list that is the global with this index.
    Item(usize, String),
    /// How often this has been visited.
    Count(NodeId),
}

/// The node of the flow with index `n` is `NodeId(n)`, and the global with index `n` is `Slot(n)`.
pub(super) struct Symbols<'s> {
    source: &'s Source,
    pub(super) slots: Vec<SlotInfo>,
    pub(super) flow_signatures: Vec<Signature>,
    pub(super) external_signatures: Vec<Signature>,
    pub(super) externals: FxHashMap<&'s str, usize>,
    /// The key has the flow, which is `None` for a global.
    variables: FxHashMap<(Option<usize>, &'s str), Slot>,
    /// The key has the knot, which is `None` for a knot itself.
    flows: FxHashMap<(Option<usize>, &'s str), usize>,
    labels: FxHashMap<(usize, &'s str), NodeId>,
    /// The first label of each name in any stitch of a knot.
    labels_in_stitches: FxHashMap<(usize, &'s str), NodeId>,
    list_items: FxHashMap<&'s str, usize>,
}

impl<'s> Symbols<'s> {
    /// Adds a node to the story for each flow and each label.
    pub(super) fn new(source: &'s Source, story: &mut Story) -> Result<Self, Fault> {
        let mut symbols = Self {
            source,
            slots: Vec::new(),
            flow_signatures: Vec::new(),
            external_signatures: Vec::new(),
            externals: FxHashMap::default(),
            variables: FxHashMap::default(),
            flows: FxHashMap::default(),
            labels: FxHashMap::default(),
            labels_in_stitches: FxHashMap::default(),
            list_items: FxHashMap::default(),
        };
        for (index, global) in source.globals.iter().enumerate() {
            let slot = symbols.add_slot(&global.name, None, global.place);
            symbols.variables.entry((None, &global.name)).or_insert(slot);
            symbols.list_items.extend(global.list_items.iter().map(|item| (item.as_str(), index)));
        }
        for (index, external) in source.externals.iter().enumerate() {
            let mut parameters = Vec::new();
            for parameter in &external.parameters {
                parameters.push(symbols.add_slot(&parameter.name, None, external.place));
            }
            let result = symbols.add_slot(&external.name, None, external.place);
            symbols.external_signatures.push(Signature { parameters, result });
            symbols.externals.insert(&external.name, index);
        }
        for (index, flow) in source.flows.iter().enumerate() {
            let node = story.add_section(if index == 0 { "start" } else { &flow.name }, flow.place);
            story[node].qualifier = if index == 0 {
                Some("story".to_owned())
            } else {
                flow.knot.map(|knot| source.flows[knot].name.clone())
            };
            story[node].comments.clone_from(&flow.comments);
            if index > 0 && symbols.flows.insert((flow.knot, &flow.name), index).is_some() {
                return Err(Fault {
                    place: flow.place,
                    message: format!("Another knot or stitch is called '{}' too.", flow.name),
                });
            }
        }
        for index in 0..source.flows.len() {
            symbols.add_locals(index, story);
        }
        Ok(symbols)
    }

    fn add_slot(&mut self, name: &str, flow: Option<usize>, place: Place) -> Slot {
        self.slots.push(SlotInfo { name: name.to_owned(), flow, place });
        Slot(self.slots.len() - 1)
    }

    fn add_local(&mut self, flow: usize, name: &'s str, place: Place) -> Slot {
        if let Some(&slot) = self.variables.get(&(Some(flow), name)) {
            return slot;
        }
        let slot = self.add_slot(name, Some(flow), place);
        self.variables.insert((Some(flow), name), slot);
        slot
    }

    fn add_locals(&mut self, index: usize, story: &mut Story) {
        let flow = &self.source.flows[index];
        let mut parameters = Vec::new();
        for parameter in &flow.parameters {
            parameters.push(self.add_local(index, &parameter.name, flow.place));
        }
        let result = self.add_slot(&format!("{}_result", flow.name), Some(index), flow.place);
        self.flow_signatures.push(Signature { parameters, result });
        walk_items(&flow.items, &mut |item| {
            let (label, role) = match &item.kind {
                ItemKind::Assign { name, is_temp: true, .. } => {
                    self.add_local(index, name, item.place);
                    return;
                }
                ItemKind::Gather { label: Some(label), .. } => (label, Role::Gather),
                ItemKind::Choice(choice) if let Some(label) = &choice.label => (label, Role::Body),
                _ => return,
            };
            if self.labels.contains_key(&(index, label)) {
                return;
            }
            let node = story.add_node(role, NodeId(index), item.place);
            story[node].name = Some(label.clone());
            story[node].qualifier = story[NodeId(index)].name.clone();
            self.labels.insert((index, label), node);
            if let Some(knot) = flow.knot {
                self.labels_in_stitches.entry((knot, label)).or_insert(node);
            }
        });
    }

    pub(super) fn variable(&self, flow: usize, name: &str) -> Option<Slot> {
        // A knot's parameters last while play goes on in its stitches.
        let owners = [Some(flow), None, self.source.flows[flow].knot];
        owners.into_iter().find_map(|owner| self.variables.get(&(owner, name)).copied())
    }

    /// Each parameter of a flow, with its slot.
    pub(super) fn parameters(&self, flow: usize) -> impl Iterator<Item = (&Parameter, Slot)> {
        let slots = self.flow_signatures[flow].parameters.iter().copied();
        self.source.flows[flow].parameters.iter().zip(slots)
    }

    pub(super) fn label(&self, flow: usize, name: &str) -> Option<NodeId> {
        self.labels.get(&(flow, name)).copied()
    }

    pub(super) fn function(&self, name: &str) -> Option<usize> {
        self.flows.get(&(None, name)).copied()
    }

    /// The label or the stitch of this name in a flow.
    fn inside(&self, flow: usize, name: &str) -> Option<NodeId> {
        let stitch = || self.flows.get(&(Some(flow), name)).map(|&stitch| NodeId(stitch));
        self.label(flow, name)
            .or_else(stitch)
            .or_else(|| self.labels_in_stitches.get(&(flow, name)).copied())
    }

    /// The knot, the stitch or the label that a path names, seen from a flow.
    pub(super) fn target(&self, flow: usize, path: &[String]) -> Option<NodeId> {
        let first = path.first()?.as_str();
        let mut around = [Some(flow), self.source.flows[flow].knot, Some(0)].into_iter().flatten();
        let mut found = around
            .find_map(|flow| self.inside(flow, first))
            .or_else(|| self.function(first).map(NodeId))?;
        for name in &path[1..] {
            found = self.inside(self.as_flow(found)?, name)?;
        }
        Some(found)
    }

    pub(super) fn as_flow(&self, node: NodeId) -> Option<usize> {
        (node.0 < self.source.flows.len()).then_some(node.0)
    }

    /// Whether the flow `inner` is the flow `outer`, or a stitch of it.
    pub(super) fn is_within(&self, inner: NodeId, outer: NodeId) -> bool {
        inner == outer
            || self.as_flow(inner).is_some_and(|flow| self.source.flows[flow].knot == Some(outer.0))
    }

    pub(super) fn knot_of(&self, flow: NodeId) -> Option<NodeId> {
        self.source.flows[self.as_flow(flow)?].knot.map(NodeId)
    }

    /// What a path stands for in an expression.
    pub(super) fn meaning(&self, flow: usize, path: &[String]) -> Option<Meaning> {
        let list = match path {
            [name] if let Some(slot) = self.variable(flow, name) => {
                return Some(Meaning::Slot(slot));
            }
            [item] => self.list_items.get(item.as_str()).copied(),
            [list, item] => {
                let global = self.variables.get(&(None, list.as_str())).map(|slot| slot.0);
                global.filter(|&list| self.source.globals[list].list_items.contains(item))
            }
            _ => None,
        };
        match list {
            Some(list) => Some(Meaning::Item(list, path.last()?.clone())),
            None => self.target(flow, path).map(Meaning::Count),
        }
    }
}
