//! Copies the lines of a block into an [`Environment`](super::Environment).

mod logic;

use rustc_hash::FxHashMap;
use text_size::TextRange;
use urd_link::{LocatedBlock, Target};
use urd_model::{
    BlockKind, Body, Branch, ConditionId, Decision, Loc, PropertyType, Receiver, RefId,
    Requirement, Step, TextLine, Voice,
};
use urd_schema::DecisionKind;

use self::logic::{number, value};
use super::{Change, Data, Detail, Index, NodeData, NodeKind, Operand, Tree};
use crate::{Spans, facts::WriteOp};

pub(super) struct Lines<'a, 'db> {
    pub(super) tree: &'a mut Tree,
    pub(super) block: LocatedBlock<'db>,
    pub(super) spans: &'a Spans<'db>,
    /// The block's declarations, by the range of their name.
    pub(super) declared: FxHashMap<TextRange, Index>,
    /// The block's references, in source order.
    pub(super) references: Vec<(TextRange, Index)>,
}

impl Lines<'_, '_> {
    pub(super) fn add(&mut self) {
        let block = self.block;
        let model = self.block.linked.block;
        let data = if model.kind == BlockKind::Phase {
            Some(NodeData::Phase { auto: model.head.auto })
        } else if model.head.gather.is_some() {
            Some(NodeData::Gather)
        } else {
            None
        };
        if let Some(head) = self.owner(model.head.title.loc, data) {
            self.body(head, model.body.gate.iter(), &model.body, model.head.title.loc);
            self.detail(head).exhausted = self.steps(head, &model.exhausted);
        }
        let owner_id = block.owner_id();
        for choice in model.owned_choices().map(|id| &model[id]) {
            let data = NodeData::Choice {
                id: choice.id(&owner_id),
                label: block.source.label(choice).into(),
                sticky: choice.sticky,
            };
            let Some(owner) = self.owner(choice.label, Some(data)) else { continue };
            let tag = block
                .source
                .quote(choice.tag)
                .strip_prefix("{#")
                .and_then(|tag| tag.strip_suffix('}'));
            self.detail(owner).tag = tag.map(|name| name.trim().to_owned());
            for rival in model.rivals(choice) {
                let Some(first) = rival.first() else { continue };
                let line = self.line(owner, model[first.first()].loc, NodeData::Unless);
                self.gate(line, rival.iter().copied());
                self.detail(owner).gate.push(line);
            }
            self.body(owner, choice.gate(), &choice.body, choice.label);
            self.blocked(owner, choice.blocked.as_ref());
        }
        for exit in &model.exits {
            let Some(owner) = self.owner(exit.name.loc, None) else { continue };
            self.gate(owner, exit.gate.iter().copied());
            self.blocked(owner, exit.blocked.as_ref());
            self.detail(owner).steps =
                exit.effects.iter().map(|&id| self.effect(owner, id)).collect();
        }
        for rule in &model.rules {
            let Some(owner) =
                self.owner(rule.name.loc, Some(NodeData::Rule { trigger: block.trigger(rule) }))
            else {
                continue;
            };
            self.gate(owner, rule.conditions.iter().copied());
            if let Some(select) = &rule.select
                && let Some(variable) = self.owner(select.variable.loc, None)
            {
                self.gate(variable, select.filters.iter().copied());
            }
            self.detail(owner).steps =
                rule.effects.iter().map(|&id| self.effect(owner, id)).collect();
        }
        self.frontmatter();
    }

    fn frontmatter(&mut self) {
        let model = self.block.linked.block;
        for def in model.type_defs() {
            self.owner(
                def.name.loc,
                Some(NodeData::Type {
                    traits: def.ty.traits.iter().map(|own_trait| own_trait.name()).collect(),
                }),
            );
        }
        for def in model.type_defs().iter().chain(model.variable_defs()).chain(model.cue_defs()) {
            for (property, declared) in def.ty.properties.values().zip(&def.properties) {
                let default =
                    declared.default.as_ref().map(|default| value(Some(&property.ty), default));
                let data = property_data(&property.ty, default, property.visibility.name());
                let Some(owner) = self.owner(declared.name.loc, Some(data)) else { continue };
                self.detail(owner).element = property
                    .ty
                    .element()
                    .map(|element| Box::new(property_data(element, None, None)));
            }
        }
        for def in model.entity_defs() {
            let Some(owner) = self.owner(def.name.loc, None) else { continue };
            for given in &def.overrides {
                let subject = def.name.text.to_string();
                let (_, property) = self.access(given.access);
                let change = Change::Write {
                    subject,
                    property,
                    operator: WriteOp::Set,
                    operand: self.operand(Some(Receiver::Property(given.access)), &given.operand),
                };
                let line = self.line(owner, given.loc, NodeData::Effect(change));
                self.detail(owner).steps.push(line);
            }
        }
    }

    /// The node of a declaration, which gets `data`. Returns `None` if an overlay replaces it.
    fn owner(&mut self, name: Loc, data: Option<NodeData>) -> Option<Index> {
        let index = *self.declared.get(&self.block.range(name))?;
        self.detail(index).data = data;
        Some(index)
    }

    fn detail(&mut self, index: Index) -> &mut Detail {
        self.tree.nodes[index].detail.get_or_insert_default()
    }

    fn line(&mut self, parent: Index, loc: Loc, data: NodeData) -> Index {
        let range = self.block.range(loc);
        let from =
            self.references.partition_point(|(reference, _)| reference.start() < range.start());
        let mentions = self.references[from..]
            .iter()
            .take_while(|(reference, _)| reference.end() <= range.end())
            .map(|&(_, index)| index);
        let detail = Detail { data: Some(data), mentions: mentions.collect(), ..Detail::default() };
        let node = Data::new(
            NodeKind::Line,
            self.block.source.quote(loc),
            self.spans.of(range),
            Some(parent),
        );
        self.tree.nodes.push(Data { detail: Some(Box::new(detail)), ..node });
        self.tree.nodes.len() - 1
    }

    fn body<'r>(
        &mut self,
        owner: Index,
        gate: impl Iterator<Item = &'r Requirement>,
        body: &Body,
        name: Loc,
    ) {
        self.gate(owner, gate.copied());
        if body.alternatives {
            let line = self.line(owner, name, NodeData::AnyBranch);
            self.detail(owner).gate.push(line);
        }
        self.detail(owner).steps = self.steps(owner, &body.steps);
    }

    fn gate(&mut self, owner: Index, gate: impl Iterator<Item = Requirement>) {
        for requirement in gate {
            let line = match requirement {
                Requirement::One(id) if self.is_absorbed(id) => continue,
                Requirement::One(id) => self.condition(owner, id),
                Requirement::Any { first, .. } => {
                    let any = self.line(owner, self.block[first].loc, NodeData::AnyOf);
                    let alternatives = requirement.alternatives(self.block.linked.block);
                    for all in alternatives {
                        let all: Vec<_> = all.filter(|&id| !self.is_absorbed(id)).collect();
                        if !all.is_empty() {
                            let alternative = self.alternative(any, &all);
                            self.detail(any).gate.push(alternative);
                        }
                    }
                    any
                }
            };
            self.detail(owner).gate.push(line);
        }
    }

    fn is_absorbed(&self, id: ConditionId) -> bool {
        self.block[id].test == urd_model::Test::Absorbed
    }

    fn alternative(&mut self, any: Index, all: &[ConditionId]) -> Index {
        if let [only] = *all {
            return self.condition(any, only);
        }
        let line = self.line(any, self.block[all[0]].loc, NodeData::AllOf);
        self.detail(line).gate = all.iter().map(|&id| self.condition(line, id)).collect();
        line
    }

    fn blocked(&mut self, owner: Index, message: Option<&TextLine>) {
        let Some(message) = message else { return };
        let data = NodeData::Blocked(self.block.source.words(message).into());
        let line = self.line(owner, message.loc, data);
        self.detail(owner).gate.push(line);
    }

    fn steps(&mut self, parent: Index, steps: &[Step]) -> Vec<Index> {
        let mut lines = Vec::new();
        for step in steps {
            match step {
                Step::Text(line) => {
                    let index = self.line(parent, line.loc, self.text(line));
                    self.detail(index).manner = self.block.source.manner(line).map(Into::into);
                    lines.push(index);
                }
                Step::Blocked(line) => {
                    let data = NodeData::Blocked(self.block.source.words(line).into());
                    lines.push(self.line(parent, line.loc, data));
                }
                Step::Effect(id) => lines.push(self.effect(parent, *id)),
                // This arrow names the entity that its choice acts on, so it is no jump.
                Step::Jump { name, .. }
                    if matches!(self.block.target(*name), Target::Entity(_)) => {}
                Step::Jump { name, loc } => {
                    lines.push(self.line(parent, *loc, NodeData::Jump(self.name(*name))))
                }
                Step::Call { name, loc } => {
                    lines.push(self.line(parent, *loc, NodeData::Call(self.name(*name))))
                }
                Step::Return(line) => lines.push(self.line(parent, line.loc, NodeData::Return)),
                Step::Decision(decision) => self.decision(parent, decision, &mut lines),
                Step::Damaged => {}
            }
        }
        lines
    }

    fn decision(&mut self, parent: Index, decision: &Decision, lines: &mut Vec<Index>) {
        if decision.is_plain_draw() {
            let line = self.line(parent, decision.loc, NodeData::OneOf);
            self.detail(line).steps =
                decision.arms.iter().flat_map(|arm| self.steps(line, &arm.steps)).collect();
            return lines.push(line);
        }
        if let DecisionKind::Variants(kind) = decision.kind {
            let line = self.line(parent, decision.loc, NodeData::Variants(kind.name()));
            self.detail(line).steps =
                decision.arms.iter().map(|arm| self.branch(line, arm, NodeData::Branch)).collect();
            lines.push(line);
        } else {
            for (index, arm) in decision.arms.iter().enumerate() {
                let is_later = decision.kind == DecisionKind::First && index > 0;
                lines.push(self.branch(
                    parent,
                    arm,
                    if is_later { NodeData::ElseIf } else { NodeData::Branch },
                ));
            }
        }
        if let Some(otherwise) = &decision.otherwise {
            lines.push(self.branch(parent, otherwise, NodeData::Else));
        }
    }

    fn text(&self, line: &TextLine) -> NodeData {
        let text = self.block.source.words(line).into();
        match line.voice {
            Voice::Narrator => NodeData::Prose(text),
            Voice::Speech(speaker) => NodeData::Speech { speaker: self.name(speaker), text },
            Voice::Direction { actor, .. } => NodeData::Direction { actor: self.name(actor), text },
        }
    }

    fn branch(&mut self, parent: Index, branch: &Branch, data: NodeData) -> Index {
        let line = self.line(parent, branch.loc, data);
        self.gate(line, branch.gate.iter().copied());
        self.detail(line).steps = self.steps(line, &branch.steps);
        line
    }

    fn name(&self, id: RefId) -> String {
        self.block.name(id).to_string()
    }
}

fn property_data(
    ty: &PropertyType,
    default: Option<Operand>,
    visibility: Option<&'static str>,
) -> NodeData {
    NodeData::Property {
        type_name: ty.name(),
        values: ty.variants().map(ToString::to_string).collect(),
        range: ty.bounds().map(|bounds| (number(bounds.min), number(bounds.max))),
        default,
        visibility,
    }
}
