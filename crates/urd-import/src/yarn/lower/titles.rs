//! Gives each title its section, and lowers what names one: jumps, detours, and counts of visits.

use super::{Lowerer, MAX_EXPANDED, Title};
use crate::{
    originals::{Carried, unsupported},
    story::{Arm, Decision, Expr, NodeId, Operator, Step, StepKind},
    yarn::{
        ast::{self, Condition},
        types::Ty,
    },
};

impl<'s> Lowerer<'s, '_, '_> {
    pub(super) fn add_section(&mut self, node: &'s ast::Node) {
        let title = self.titles.entry(&node.title).or_insert_with(|| Title {
            section: self.story.add_section(&node.title, node.place),
            nodes: Vec::new(),
        });
        self.story[title.section].is_hosted = true;
        let mut own = title.section;
        if node.is_in_group() {
            let name = node.subtitle.clone().unwrap_or_else(|| (title.nodes.len() + 1).to_string());
            own = self.story.add_section(&format!("{}_{name}", node.title), node.place);
        } else if !title.nodes.is_empty() {
            own = self.story.add_section(&node.title, node.place);
            self.story[own].is_hosted = true;
            self.originals.warn(
                node.place,
                "Another node has this title too. A jump leads to the one in its own file, or else to the first.",
            );
        }
        self.story[own].comments.clone_from(&node.comments);
        title.nodes.push((node, own));
    }

    /// Lowers the nodes of the title with this index, and the choice among them if they are a group.
    pub(super) fn title(&mut self, index: usize) {
        let section = self.titles[index].section;
        let mut members = Vec::new();
        for (node, own) in self.titles[index].nodes.clone() {
            self.playing = Some(if node.is_in_group() { section } else { own });
            self.node = own;
            self.place = node.place;
            if node.is_in_group() {
                let complexity = node.when.iter().map(Condition::complexity).sum();
                members.push((complexity, self.way_to_member(node, own)));
            }
            self.statements(&node.body);
            self.finish_node(StepKind::Return);
        }
        if !members.is_empty() && self.story[section].steps.is_empty() {
            self.node = section;
            self.choose_among(members);
            self.finish_node(StepKind::Return);
        }
    }

    fn way_to_member(&mut self, node: &ast::Node, own: NodeId) -> Arm {
        let mut parts = Vec::new();
        for when in &node.when {
            if when.is_once {
                parts.push(Expr::has_visited(own).negated());
            }
            if let Some(test) = &when.test {
                parts.push(self.condition(test));
            }
        }
        let condition = Some(Expr::all(parts)).filter(|all| *all != Expr::Bool(true));
        Arm {
            place: node.place,
            condition,
            steps: vec![Step::new(node.place, StepKind::Jump(own))],
        }
    }

    /// The section of a title, or of `Title.subtitle`.
    fn section_named(&self, name: &str) -> Carried<NodeId> {
        let (title, subtitle) = match name.split_once('.') {
            Some((title, subtitle)) if !self.titles.contains_key(name) => (title, Some(subtitle)),
            _ => (name, None),
        };
        let Some(title) = self.titles.get(title) else {
            return unsupported(format!("No node is called '{name}'."));
        };
        for &(node, own) in &title.nodes {
            let is_meant = match subtitle {
                Some(_) => node.subtitle.as_deref() == subtitle,
                None => !node.is_in_group() && node.place.file == self.place.file,
            };
            if is_meant {
                return Ok(own);
            }
        }
        Ok(title.section)
    }

    /// Lowers a jump or a detour. `step` makes the step that leads to a section.
    pub(super) fn go_to(
        &mut self,
        target: &ast::Expr,
        step: fn(NodeId) -> StepKind,
    ) -> Carried<()> {
        let value = self.expr(target, Ty::Text)?.expr;
        if let Expr::Text(name) = &value {
            self.push(step(self.section_named(name)?));
            return Ok(());
        }
        let ast::Expr::Variable(name) = target else {
            return unsupported(
                "The name of a node is carried only if it is written out, or in a variable.",
            );
        };
        let place = self.place;
        let mut arms = Vec::new();
        for &title in &self.types.variables[name.as_str()].texts {
            let Ok(section) = self.section_named(title) else { continue };
            let names_it =
                Expr::binary(Operator::Equal, value.clone(), Expr::Text(title.to_owned()));
            let steps = vec![Step::new(place, step(section))];
            arms.push(Arm { place, condition: Some(names_it), steps });
        }
        self.push(StepKind::Decide(Decision::If, arms));
        self.warn(
            "This leads only to those nodes whose names the story itself gives the variable.",
        );
        Ok(())
    }

    /// The count of a title's visits, and how many of those Yarn has not counted yet. It counts one when play leaves a node.
    fn visits(&self, title: &str) -> Carried<(Expr, i64)> {
        let section = self.section_named(title)?;
        let nodes = self.titles.get(title).map(|title| &title.nodes);
        if nodes.is_some_and(|nodes| nodes.iter().all(|(node, _)| node.is_untracked)) {
            return Ok((Expr::Int(0), 0));
        }
        let is_playing = self.playing == Some(section) || self.story[self.node].section == section;
        Ok((Expr::Visits(section), is_playing.into()))
    }

    pub(super) fn visited(&self, title: &str) -> Carried<Expr> {
        let (count, unfinished) = self.visits(title)?;
        Ok(Expr::binary(Operator::Greater, count, Expr::Int(unfinished)))
    }

    pub(super) fn visited_count(&self, title: &str) -> Carried<Expr> {
        Ok(match self.visits(title)? {
            (count, 0) => count,
            (count, unfinished) => Expr::binary(Operator::Subtract, count, Expr::Int(unfinished)),
        })
    }

    /// Whether some node with this title could play now.
    pub(super) fn has_any_content(&mut self, title: &str) -> Carried<Expr> {
        let nodes = self.titles.get(title).map(|title| title.nodes.clone()).unwrap_or_default();
        let mut any = Expr::Bool(false);
        for (node, own) in nodes {
            let mut parts = Vec::new();
            for when in &node.when {
                if when.is_once {
                    parts.push(Expr::has_visited(own).negated());
                }
                let Some(test) = &when.test else { continue };
                // A condition may ask this again.
                self.expanded += 1;
                if self.expanded > MAX_EXPANDED {
                    return unsupported(
                        "The conditions of this group are too many, or ask for it again.",
                    );
                }
                parts.push(self.expr(test, Ty::Bool)?.expr);
            }
            any = Expr::binary(Operator::Or, any, Expr::all(parts));
        }
        Ok(any)
    }
}
