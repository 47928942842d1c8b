//! Lowers a weave: choices and gathers at any depth.
//!
//! Play passes each choice of a weave, and stops after the last one. The lines of a choice lead on to the next gather of the
//! same depth, or of any lesser one.

use std::mem;

use super::{Cursor, Lowerer, Typed, Use};
use crate::{
    ink::{
        ast::{self, Item, ItemKind},
        menus::Offer,
        types::Ty,
    },
    story::{
        CallKind, Choice, Decision, Expr, NodeId, Role, Step, StepKind, Text, ends_play, walk,
    },
};

/// The items from one choice or gather of a weave's own depth to the next.
struct Stretch<'i> {
    head: &'i Item,
    comments: Vec<String>,
    /// Its lines, up to any deeper weave.
    lines: &'i [Item],
    deeper: &'i [Item],
}

fn comments_at_end(items: &[Item]) -> usize {
    items.iter().rev().take_while(|item| matches!(item.kind, ItemKind::Comment(_))).count()
}

/// Cuts a weave into what stands before its first choice or gather, and its stretches. The comments above each of those
/// belong to it.
fn stretches(items: &[Item]) -> (&[Item], Vec<Stretch<'_>>) {
    let Some(depth) = items.iter().find_map(Item::depth) else { return (items, Vec::new()) };
    let heads: Vec<_> = (0..items.len())
        .filter(|&index| items[index].depth().is_some_and(|own| own <= depth))
        .collect();
    let start_of = |head: usize| head - comments_at_end(&items[..head]);
    let mut stretches = Vec::new();
    for (number, &head) in heads.iter().enumerate() {
        let inside =
            &items[head + 1..heads.get(number + 1).map_or(items.len(), |&next| start_of(next))];
        let first_deeper = inside.iter().position(|item| item.depth().is_some());
        let (lines, deeper) = inside.split_at(
            first_deeper.map_or(inside.len(), |first| first - comments_at_end(&inside[..first])),
        );
        let comments = items[start_of(head)..head].iter().filter_map(|item| {
            if let ItemKind::Comment(words) = &item.kind { Some(words.clone()) } else { None }
        });
        stretches.push(Stretch { head: &items[head], comments: comments.collect(), lines, deeper });
    }
    (&items[..start_of(heads[0])], stretches)
}

impl<'s> Lowerer<'s, '_, '_> {
    /// Lowers a weave where the cursor is, and leaves that where play leaves the weave. `outer` is the gather that its
    /// loose ends lead to.
    pub(super) fn weave(&mut self, items: &'s [Item], outer: Option<NodeId>) {
        let (first_lines, stretches) = stretches(items);
        self.items(first_lines);
        let gathers = self.gather_nodes(&stretches);
        // Play leaves the weave from the lines that have its first choices. Later gathers are reached only by a jump.
        let mut way_out = None;
        let mut has_passed_choice = false;
        for (index, stretch) in stretches.iter().enumerate() {
            self.place = stretch.head.place;
            let next_gather = gathers[index + 1..].iter().find_map(|&gather| gather).or(outer);
            if let ItemKind::Choice(choice) = &stretch.head.kind {
                self.choice(choice, stretch, next_gather);
                has_passed_choice = true;
                continue;
            }
            if let Some(gather) = gathers[index] {
                self.story[gather].comments.clone_from(&stretch.comments);
                let before = self.last_of_chain(self.cursor.node);
                self.story[before].gather = Some(gather);
                if has_passed_choice && way_out.is_none() {
                    self.flush();
                    way_out = Some(mem::replace(&mut self.cursor, Cursor::new(gather)));
                } else {
                    self.finish_node(if has_passed_choice {
                        StepKind::RunOut
                    } else {
                        StepKind::Jump(gather)
                    });
                    self.cursor = Cursor::new(gather);
                }
            } else {
                stretch
                    .comments
                    .iter()
                    .for_each(|words| self.push(StepKind::Comment(words.clone())));
            }
            has_passed_choice = false;
            self.items(stretch.lines);
            self.weave(stretch.deeper, next_gather);
        }

        let is_loose =
            !has_passed_choice && stretches.last().is_some_and(|last| last.deeper.is_empty());
        let loose_end = outer.filter(|_| is_loose).map(StepKind::Jump);
        if let Some(way_out) = way_out {
            self.finish_node(loose_end.unwrap_or(StepKind::RunOut));
            self.cursor = way_out;
        } else if let Some(jump) = loose_end.filter(|_| !ends_play(&self.cursor.steps)) {
            self.push(jump);
        }
    }

    /// The node of each stretch that is a gather. One that nothing can jump to needs none.
    fn gather_nodes(&mut self, stretches: &[Stretch<'_>]) -> Vec<Option<NodeId>> {
        let mut nodes = Vec::new();
        let mut follows_loose_end = false;
        for stretch in stretches {
            nodes.push(match &stretch.head.kind {
                ItemKind::Gather { label: Some(label), .. } => {
                    self.symbols.label(self.scope.flow, label)
                }
                ItemKind::Gather { .. } if follows_loose_end => {
                    Some(self.add_node(Role::Gather, stretch.head))
                }
                _ => None,
            });
            follows_loose_end =
                matches!(stretch.head.kind, ItemKind::Choice(_)) || !stretch.deeper.is_empty();
        }
        nodes
    }

    fn add_node(&mut self, role: Role, item: &Item) -> NodeId {
        self.story.add_node(role, self.story[self.cursor.node].section, item.place)
    }

    fn choice(
        &mut self,
        choice: &'s ast::Choice,
        stretch: &Stretch<'s>,
        next_gather: Option<NodeId>,
    ) {
        let place = self.place;
        let labelled =
            choice.label.as_ref().and_then(|label| self.symbols.label(self.scope.flow, label));
        let body = labelled.unwrap_or_else(|| self.add_node(Role::Body, stretch.head));
        let (mut label, shared_start) = self.label_start(&choice.start, stretch.head);
        label.append(self.span(&choice.menu_only, Use::Label));
        let mut gate = Vec::new();
        for condition in &choice.conditions {
            let condition = self.condition(condition);
            // Urd tests a gate when it lists the menu, and perhaps more than once.
            if condition != Expr::Bool(true) {
                gate.push(self.steady("is_offered", Typed::new(condition, Ty::Bool)).expr);
            }
        }
        let offered = Choice {
            comments: stretch.comments.clone(),
            gate,
            is_once: choice.is_once,
            ..Choice::new(place, label, body)
        };
        self.lowered.offers.push(Offer { choice: offered, is_fallback: choice.is_fallback });
        self.push(StepKind::Offer(self.lowered.offers.len() - 1));

        let outer = mem::replace(&mut self.cursor, Cursor::new(body));
        match shared_start {
            Some((chooser, text)) => {
                self.push(StepKind::Call(chooser, CallKind::Silent));
                text.0.into_iter().for_each(|piece| self.push_piece(piece));
            }
            None => self.items(&choice.start),
        }
        self.items(&choice.afterwards);
        self.items(stretch.lines);
        self.weave(stretch.deeper, next_gather);
        self.finish_node(
            next_gather
                .filter(|_| stretch.deeper.is_empty())
                .map_or(StepKind::RunOut, StepKind::Jump),
        );
        self.cursor = outer;
    }

    /// The start of a label plays again when its choice is picked, and a sequence in it then goes on from where the label
    /// left it. So the steps that move such a sequence on become a node, which this returns too.
    fn label_start(&mut self, items: &'s [Item], head: &Item) -> (Text, Option<(NodeId, Text)>) {
        let (mut steps, text) = self.capture(|this| this.span(items, Use::Label));
        let mut has_sequence = false;
        walk(&steps, &mut |step| {
            has_sequence |=
                matches!(step.kind, StepKind::Decide(decision, _) if decision != Decision::If)
        });
        if !has_sequence {
            self.flush();
            self.cursor.steps.append(&mut steps);
            return (text, None);
        }
        let chooser = self.add_node(Role::Body, head);
        steps.push(Step::new(self.place, StepKind::Return));
        self.story[chooser].steps = steps;
        self.story[chooser].name = Some("choose_words".to_owned());
        self.push(StepKind::Call(chooser, CallKind::Silent));
        (text.clone(), Some((chooser, text)))
    }
}
