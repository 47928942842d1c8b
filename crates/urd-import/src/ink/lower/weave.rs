//! Lowers a weave: choices and gathers at any depth.
//!
//! Play passes each choice of a weave, and stops after the last one. The lines of a choice lead on to the next gather of the
//! same depth, or of any lesser one.

use std::mem;

use super::{Cursor, Lowerer, Typed, Use};
use crate::{
    ink::{
        ast::{self, Item, ItemKind},
        passing::Offer,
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

/// Splits off the comments at the end of some items.
fn split_last_comments(items: &[Item]) -> (&[Item], &[Item]) {
    let last_other = items.iter().rposition(|item| item.comment().is_none());
    items.split_at(last_other.map_or(0, |last| last + 1))
}

/// Cuts a weave into what stands before its first choice or gather, and its stretches. The comments above each of those
/// belong to it.
fn stretches(items: &[Item]) -> (&[Item], Vec<Stretch<'_>>) {
    let Some(depth) = items.iter().find_map(Item::depth) else { return (items, Vec::new()) };
    let is_head = |item: &Item| item.depth().is_some_and(|own| own <= depth);
    let mut stretches = Vec::new();
    let mut rest = items;
    while let Some(head) = rest.iter().rposition(is_head) {
        let inside = &rest[head + 1..];
        let lines = match inside.iter().position(|item| item.depth().is_some()) {
            Some(first_deeper) => split_last_comments(&inside[..first_deeper]).0,
            None => inside,
        };
        let (earlier, above) = split_last_comments(&rest[..head]);
        let comments = above.iter().filter_map(Item::comment).cloned().collect();
        stretches.push(Stretch {
            head: &rest[head],
            comments,
            lines,
            deeper: &inside[lines.len()..],
        });
        rest = earlier;
    }
    stretches.reverse();
    (rest, stretches)
}

/// For each stretch, the first gather after it, or else `outer`.
fn next_gathers(gathers: &[Option<NodeId>], outer: Option<NodeId>) -> Vec<Option<NodeId>> {
    let mut next = vec![outer; gathers.len()];
    for index in (1..gathers.len()).rev() {
        next[index - 1] = gathers[index].or(next[index]);
    }
    next
}

impl<'s> Lowerer<'s, '_, '_> {
    /// Lowers a weave where the cursor is, and leaves that where play leaves the weave. `outer` is the gather that its
    /// loose ends lead to.
    pub(super) fn weave(&mut self, items: &'s [Item], outer: Option<NodeId>) {
        let (first_lines, stretches) = stretches(items);
        self.items(first_lines);
        let gathers = self.gather_nodes(&stretches);
        let next_gathers = next_gathers(&gathers, outer);
        // Play leaves the weave from the lines that have its first choices. Later gathers are reached only by a jump.
        let mut way_out = None;
        let mut has_passed_choice = false;
        for (index, stretch) in stretches.iter().enumerate() {
            self.place = stretch.head.place;
            if let ItemKind::Choice(choice) = &stretch.head.kind {
                self.choice(choice, stretch, next_gathers[index]);
                has_passed_choice = true;
                continue;
            }
            if let Some(gather) = gathers[index] {
                self.story[gather].comments.clone_from(&stretch.comments);
                self.begin_gather(gather, has_passed_choice, &mut way_out);
            } else {
                self.flush();
                self.cursor.steps.extend(Step::comments(self.place, &stretch.comments));
            }
            has_passed_choice = false;
            self.items(stretch.lines);
            self.weave(stretch.deeper, next_gathers[index]);
        }

        let is_loose =
            !has_passed_choice && stretches.last().is_some_and(|last| last.deeper.is_empty());
        let loose_end = outer.filter(|_| is_loose).map(StepKind::Jump);
        if let Some(way_out) = way_out {
            self.finish_node(loose_end.unwrap_or(StepKind::RunOut));
            self.cursor = way_out;
        } else if let Some(jump) = loose_end
            && !ends_play(&self.cursor.steps)
        {
            self.push(jump);
        }
    }

    /// Moves the cursor to a gather. The lines before it lead there, unless they have choices. The first lines that do
    /// are left unfinished, as the `way_out`.
    fn begin_gather(&mut self, gather: NodeId, follows_choice: bool, way_out: &mut Option<Cursor>) {
        let before = self.last_of_chain(self.cursor.node);
        self.story[before].gather = Some(gather);
        if follows_choice && way_out.is_none() {
            self.flush();
            *way_out = Some(mem::replace(&mut self.cursor, Cursor::new(gather)));
            return;
        }
        self.finish_node(if follows_choice { StepKind::RunOut } else { StepKind::Jump(gather) });
        self.cursor = Cursor::new(gather);
    }

    /// The node of each stretch that is a gather. One that nothing can jump to needs none.
    fn gather_nodes(&mut self, stretches: &[Stretch<'_>]) -> Vec<Option<NodeId>> {
        let mut nodes = Vec::new();
        let mut follows_loose_end = false;
        for stretch in stretches {
            nodes.push(match &stretch.head.kind {
                ItemKind::Gather { label: Some(label), .. } => {
                    Some(self.labelled_node(label, Role::Gather, stretch.head))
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

    /// A node can have only one set of lines, so only the first label of a name gets the one that diverts lead to.
    fn labelled_node(&mut self, label: &str, role: Role, item: &Item) -> NodeId {
        match self.symbols.label(self.scope.flow, label) {
            Some(node) if self.used_labels.insert(node) => node,
            _ => {
                self.originals.warn(
                    item.place,
                    "Another label has this name too. Each divert and each count is for that one.",
                );
                self.add_node(role, item)
            }
        }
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
        let body = match &choice.label {
            Some(label) => self.labelled_node(label, Role::Body, stretch.head),
            None => self.add_node(Role::Body, stretch.head),
        };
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
                self.push_text(text);
            }
            None => self.items(&choice.start),
        }
        self.items(&choice.afterwards);
        self.items(stretch.lines);
        self.weave(stretch.deeper, next_gather);
        self.finish_node(match next_gather {
            Some(gather) if stretch.deeper.is_empty() => StepKind::Jump(gather),
            _ => StepKind::RunOut,
        });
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
