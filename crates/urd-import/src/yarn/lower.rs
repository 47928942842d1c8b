//! Turns the nodes of a Yarn story into those of a [`Story`].

mod detours;
mod expr;
mod markup;
mod text;

use std::{cmp::Reverse, mem};

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::{
    ast::{self, Clause, Condition, Entry, Kind, Statement},
    strings::StringTable,
    types::{Callable, Ty, Types},
};
use crate::{
    originals::{Carried, Originals, Place, Unsupported, unsupported},
    story::{
        Arm, CallKind, Choice, Cue, CueId, Decision, Expr, NodeId, Operator, Parameter, Role, Step,
        StepKind, Story, Translation, Type, VariableId, Variation, ends_play,
    },
};

/// All the nodes that have one title.
struct Title<'s> {
    /// The section that a jump to the title leads to. For a group, that chooses one of its nodes.
    section: NodeId,
    nodes: Vec<(&'s ast::Node, NodeId)>,
}

struct Lowerer<'s, 'o, 'fs> {
    types: &'s Types<'s>,
    tables: &'s [StringTable],
    story: &'o mut Story,
    originals: &'o mut Originals<'fs>,
    titles: IndexMap<&'s str, Title<'s>>,
    variables: FxHashMap<&'s str, VariableId>,
    functions: FxHashMap<&'s str, CueId>,
    commands: FxHashMap<&'s str, CueId>,
    /// A variable that is never true. It stands for each condition that was not carried.
    never: Option<VariableId>,
    /// How many parts the smart variables in the present statement have added to it.
    expanded: usize,
    /// The section of the title that is being played. Yarn has not counted this visit of it yet.
    playing: Option<NodeId>,
    /// The node that is being made, and its steps so far.
    node: NodeId,
    steps: Vec<Step>,
    place: Place,
}

pub(super) fn lower(
    nodes: &[ast::Node],
    tables: &[StringTable],
    story: &mut Story,
    originals: &mut Originals<'_>,
) {
    let types = Types::infer(nodes);
    for table in tables {
        story.translations.push(Translation {
            language: table.language.clone(),
            lines: FxHashMap::default(),
            names: FxHashMap::default(),
        });
    }
    let mut lowerer = Lowerer {
        types: &types,
        tables,
        story,
        originals,
        titles: IndexMap::new(),
        variables: FxHashMap::default(),
        functions: FxHashMap::default(),
        commands: FxHashMap::default(),
        never: None,
        expanded: 0,
        playing: None,
        node: NodeId(0),
        steps: Vec::new(),
        place: Place::default(),
    };
    nodes.iter().for_each(|node| lowerer.add_section(node));
    lowerer.declare_all();
    for index in 0..lowerer.titles.len() {
        lowerer.title(index);
    }
    detours::settle(story, originals);
}

impl<'s> Lowerer<'s, '_, '_> {
    fn add_section(&mut self, node: &'s ast::Node) {
        let is_in_group = !node.when.is_empty();
        if !is_in_group && self.titles.contains_key(node.title.as_str()) {
            self.originals.warn(node.place, format!("Another node is called '{}' too. A jump leads to the one in its own file, or else to the first.", node.title));
        }
        let title = self.titles.entry(&node.title).or_insert_with(|| Title {
            section: self.story.add_section(&node.title, node.place),
            nodes: Vec::new(),
        });
        self.story[title.section].is_hosted = true;
        let mut own = title.section;
        if is_in_group {
            let name = node.subtitle.clone().unwrap_or_else(|| (title.nodes.len() + 1).to_string());
            own = self.story.add_section(&format!("{}_{name}", node.title), node.place);
        } else if !title.nodes.is_empty() {
            own = self.story.add_section(&node.title, node.place);
            self.story[own].is_hosted = true;
        }
        self.story[own].comments.clone_from(&node.comments);
        title.nodes.push((node, own));
    }

    fn urd_type(&self, ty: Ty) -> Type {
        match ty {
            Ty::Bool => Type::Bool,
            Ty::Int => Type::Int,
            Ty::Num => Type::Num,
            Ty::Enum(index) => Type::Enum(
                self.types.enums[index].cases.iter().map(|(name, _)| name.clone()).collect(),
            ),
            Ty::Unknown | Ty::Text => Type::String,
        }
    }

    fn declare_all(&mut self) {
        let types = self.types;
        for (&name, variable) in &types.variables {
            // A smart variable is worked out wherever it is read.
            if variable.declared.is_some_and(|(value, _)| !value.is_constant()) {
                continue;
            }
            self.place = variable.place;
            let initial = variable
                .declared
                .and_then(|(value, _)| self.expr(value, variable.ty).ok())
                .map(|(value, _)| value);
            let ty = self.urd_type(variable.ty);
            let first_case =
                if let Type::Enum(cases) = &ty { Some(Expr::Word(cases[0].clone())) } else { None };
            let id = self.story.declared.add_variable(name, ty, variable.place);
            let declared = &mut self.story.declared.variables[id.0];
            declared.initial = initial.or(first_case).or(declared.initial.take());
            declared.is_hosted = true;
            declared.comments =
                variable.declared.map(|(_, comments)| comments.to_vec()).unwrap_or_default();
            self.variables.insert(name, id);
        }
        for (&name, command) in &types.commands {
            let cue = self.declare_cue(name, command);
            self.commands.insert(name, cue);
        }
        for (&name, function) in &types.functions {
            let cue = self.declare_cue(name, function);
            self.functions.insert(name, cue);
        }
    }

    fn declare_cue(&mut self, name: &str, callable: &Callable) -> CueId {
        let mut parameters = Vec::new();
        for (index, &ty) in callable.parameters.iter().enumerate() {
            let name = if callable.parameters.len() == 1 {
                "value".to_owned()
            } else {
                format!("value{}", index + 1)
            };
            parameters.push(Parameter {
                name,
                ty: self.urd_type(ty),
                is_optional: index >= callable.required,
            });
        }
        let result = callable.result.map(|ty| self.urd_type(ty));
        self.story.declared.add_cue(Cue {
            name: name.to_owned(),
            parameters,
            result,
            place: callable.place,
            ..Cue::default()
        })
    }

    fn title(&mut self, index: usize) {
        let section = self.titles[index].section;
        let nodes = self.titles[index].nodes.clone();
        let mut members = Vec::new();
        for &(node, own) in &nodes {
            self.playing = Some(if node.when.is_empty() { own } else { section });
            self.node = own;
            self.place = node.place;
            if !node.when.is_empty() {
                let condition = self.condition_of_member(node, own);
                let complexity: usize = node.when.iter().map(Condition::complexity).sum();
                let steps = vec![Step::new(node.place, StepKind::Jump(own))];
                members.push((
                    complexity,
                    Arm {
                        place: node.place,
                        condition: Some(condition)
                            .filter(|condition| *condition != Expr::Bool(true)),
                        steps,
                    },
                ));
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

    fn condition_of_member(&mut self, node: &'s ast::Node, own: NodeId) -> Expr {
        let mut parts = Vec::new();
        for when in &node.when {
            parts.extend(when.is_once.then(|| Expr::has_visited(own).negated()));
            parts.extend(when.test.as_ref().map(|test| self.condition(test)));
        }
        Expr::all(parts)
    }

    /// Yarn prefers what has been seen least, and then the longer condition. So does a cycle that has those first.
    fn choose_among(&mut self, mut arms: Vec<(usize, Arm)>) {
        arms.sort_by_key(|&(complexity, _)| Reverse(complexity));
        let decision =
            if arms.len() == 1 { Decision::If } else { Decision::Variants(Variation::Cycle) };
        self.push(StepKind::Decide(decision, arms.into_iter().map(|(_, arm)| arm).collect()));
    }

    fn push(&mut self, kind: StepKind) {
        self.steps.push(Step::new(self.place, kind));
    }

    fn finish_node(&mut self, end: StepKind) {
        if !ends_play(&self.steps) {
            self.push(end);
        }
        self.story[self.node].steps = mem::take(&mut self.steps);
    }

    fn add_node(&mut self, role: Role, place: Place) -> NodeId {
        self.story.add_node(role, self.story[self.node].section, place)
    }

    fn carried<T>(&mut self, result: Carried<T>) -> Option<T> {
        result
            .map_err(|Unsupported(reason)| {
                self.originals.warn(self.place, reason);
                self.push(StepKind::Todo);
            })
            .ok()
    }

    /// A condition that is not carried never holds, so that the lines below it are kept.
    fn condition(&mut self, test: &'s ast::Expr) -> Expr {
        self.expanded = 0;
        let lowered = self.expr(test, Ty::Bool).map(|(expr, _)| expr);
        self.carried(lowered).unwrap_or_else(|| {
            let never = self.never.unwrap_or_else(|| {
                self.story.declared.add_variable("not_carried", Type::Bool, self.place)
            });
            self.never = Some(never);
            Expr::Variable(never)
        })
    }

    fn statements(&mut self, statements: &'s [Statement]) {
        for statement in statements {
            self.place = statement.place;
            self.expanded = 0;
            // The ways through a statement that has options join at a gather after it.
            let after =
                statement.has_options().then(|| self.add_node(Role::Gather, statement.place));
            let lowered = self.statement(statement, after);
            self.carried(lowered);
            if let Some(after) = after {
                self.story[self.node].gather = Some(after);
                if self.story[self.node].choices.is_empty() {
                    self.finish_node(StepKind::Jump(after));
                } else {
                    self.story[self.node].steps = mem::take(&mut self.steps);
                }
                self.node = after;
            }
        }
    }

    fn statement(&mut self, statement: &'s Statement, after: Option<NodeId>) -> Carried<()> {
        match &statement.kind {
            Kind::Line(line) => {
                let test = line.condition.test.as_ref().map(|test| self.condition(test));
                let mut steps = vec![Step::new(self.place, StepKind::Say(self.line(line)))];
                if line.condition.is_once {
                    steps = vec![self.once(steps)];
                }
                self.steps.push(Step::branch(
                    self.place,
                    test.unwrap_or(Expr::Bool(true)),
                    steps,
                    Vec::new(),
                ));
            }
            Kind::Options(entries) => self.options(entries, after.unwrap_or(self.node)),
            Kind::LineGroup(entries) => self.line_group(entries, after),
            Kind::If(clauses) => {
                let arms = self.arms(clauses, after);
                self.push(StepKind::Decide(Decision::If, arms));
            }
            Kind::Once(clauses) => {
                let arms = self.arms(clauses, after);
                self.once_block(arms);
            }
            Kind::Set(name, value) => {
                let Some(&variable) = self.variables.get(name.as_str()) else {
                    return unsupported("A smart variable cannot be set.");
                };
                let (value, _) = self.expr(value, self.types.variables[name.as_str()].ty)?;
                self.push(StepKind::Set(variable, value));
            }
            Kind::Jump(target) => {
                let jumped = self.go_to(target, StepKind::Jump);
                if self.carried(jumped).is_none() {
                    self.push(StepKind::End);
                }
            }
            Kind::Detour(target) => {
                self.go_to(target, |to| StepKind::Call(to, CallKind::Tunnel))?
            }
            Kind::Return => self.push(StepKind::Return),
            Kind::Stop => self.push(StepKind::End),
            Kind::Call(call) => self.call_statement(call)?,
            Kind::Command(words) => self.command(words)?,
            Kind::Comment(words) => self.push(StepKind::Comment(words.clone())),
            Kind::Declare { .. } | Kind::Enum { .. } => {}
        }
        Ok(())
    }

    /// The steps of a branch. One that has options leads to a node of its own, and from there to `after`.
    fn branch(&mut self, body: &'s [Statement], after: Option<NodeId>) -> Vec<Step> {
        let outer = mem::take(&mut self.steps);
        let (plain, rest) =
            body.split_at(body.iter().position(Statement::has_options).unwrap_or(body.len()));
        self.statements(plain);
        if let (Some(first), Some(after)) = (rest.first(), after) {
            let node = self.own_node(rest, first.place, after);
            self.push(StepKind::Jump(node));
        }
        mem::replace(&mut self.steps, outer)
    }

    fn own_node(&mut self, body: &'s [Statement], place: Place, after: NodeId) -> NodeId {
        let node = self.add_node(Role::Body, place);
        let outer_node = mem::replace(&mut self.node, node);
        let outer_steps = mem::take(&mut self.steps);
        self.statements(body);
        self.finish_node(StepKind::Jump(after));
        self.node = outer_node;
        self.steps = outer_steps;
        node
    }

    fn arms(&mut self, clauses: &'s [Clause], after: Option<NodeId>) -> Vec<Arm> {
        let mut arms = Vec::new();
        for clause in clauses {
            self.place = clause.place;
            let condition = clause.test.as_ref().map(|test| self.condition(test));
            arms.push(Arm {
                place: clause.place,
                condition,
                steps: self.branch(&clause.body, after),
            });
        }
        arms
    }

    fn once(&self, steps: Vec<Step>) -> Step {
        Step::new(
            self.place,
            StepKind::Decide(
                Decision::Once,
                vec![Arm { place: self.place, condition: None, steps }],
            ),
        )
    }

    fn once_block(&mut self, mut arms: Vec<Arm>) {
        arms.truncate(2);
        let is_empty = arms[0].steps.iter().all(Step::is_remark);
        match arms[0].condition.take() {
            None if !is_empty => self.push(StepKind::Decide(Decision::Once, arms)),
            Some(test) if !is_empty && arms.len() == 1 => {
                let once = self.once(arms.swap_remove(0).steps);
                self.steps.push(Step::branch(self.place, test, vec![once], Vec::new()));
            }
            test => {
                arms[0].condition = test;
                self.let_play_once(&mut arms[0]);
                self.push(StepKind::Decide(Decision::If, arms));
            }
        }
    }

    /// Gives an arm a variable that keeps it from playing again.
    fn let_play_once(&mut self, arm: &mut Arm) {
        let first_line = arm.steps.iter().find_map(|step| {
            if let StepKind::Say(line) = &step.kind { Some(line.text.first_words()) } else { None }
        });
        let flag = self.story.declared.add_variable(
            &format!("seen_{}", first_line.unwrap_or_default()),
            Type::Bool,
            arm.place,
        );
        arm.condition = Some(Expr::all(
            [Expr::Variable(flag).negated()].into_iter().chain(arm.condition.take()),
        ));
        arm.steps.insert(0, Step::new(arm.place, StepKind::Set(flag, Expr::Bool(true))));
    }

    fn line_group(&mut self, entries: &'s [Entry], after: Option<NodeId>) {
        let mut arms = Vec::new();
        for entry in entries {
            self.place = entry.place;
            let condition = entry.line.condition.test.as_ref().map(|test| self.condition(test));
            let mut steps: Vec<_> = entry
                .comments
                .iter()
                .map(|words| Step::new(entry.place, StepKind::Comment(words.clone())))
                .collect();
            steps.push(Step::new(entry.place, StepKind::Say(self.line(&entry.line))));
            steps.extend(self.branch(&entry.body, after));
            let mut arm = Arm { place: entry.place, condition, steps };
            if entry.line.condition.is_once {
                self.let_play_once(&mut arm);
            }
            arms.push((entry.line.condition.complexity(), arm));
        }
        self.choose_among(arms);
    }

    fn options(&mut self, entries: &'s [Entry], after: NodeId) {
        for entry in entries {
            self.place = entry.place;
            let mut gate: Vec<_> =
                entry.line.condition.test.iter().map(|test| self.condition(test)).collect();
            let (mut label, line_id) = self.label(&entry.line);
            gate.retain(|test| *test != Expr::Bool(true));
            gate.iter_mut().for_each(|test| self.work_out_now(test, Ty::Bool));
            label.exprs_mut(&mut |value| self.work_out_now(value, Ty::Unknown));
            let body = self.own_node(&entry.body, entry.place, after);
            let choice = Choice {
                comments: entry.comments.clone(),
                gate,
                is_once: entry.line.condition.is_once,
                line_id,
                ..Choice::new(entry.place, label, body)
            };
            self.story[self.node].choices.push(choice);
        }
        self.story[self.node].otherwise = vec![Step::new(self.place, StepKind::Jump(after))];
    }

    /// A menu may be listed many times, so what it draws or asks goes into a variable before it.
    fn work_out_now(&mut self, expr: &mut Expr, ty: Ty) {
        if !expr.has_effect()
            || (ty == Ty::Bool && !expr.any(&|part| matches!(part, Expr::Function("random", _))))
        {
            return;
        }
        let ty = match &*expr {
            Expr::Ask(call) => {
                self.story.declared.cues[call.cue.0].result.clone().unwrap_or(Type::Num)
            }
            Expr::Binary(operator, ..) if operator.is_comparison() || operator.is_logical() => {
                Type::Bool
            }
            Expr::Not(_) => Type::Bool,
            _ => Type::Num,
        };
        let variable = self.story.declared.add_variable("for_menu", ty, self.place);
        let value = mem::replace(expr, Expr::Variable(variable));
        self.push(StepKind::Set(variable, value));
    }

    /// The section of a title, or of `Title.subtitle`.
    fn section_named(&self, name: &str) -> Carried<NodeId> {
        let (title, subtitle) = name
            .split_once('.')
            .filter(|_| !self.titles.contains_key(name))
            .map_or((name, None), |(title, subtitle)| (title, Some(subtitle)));
        let Some(title) = self.titles.get(title) else {
            return unsupported(format!("No node is called '{name}'."));
        };
        let is_meant = |node: &ast::Node| {
            if subtitle.is_some() {
                node.subtitle.as_deref() == subtitle
            } else {
                node.when.is_empty() && node.place.file == self.place.file
            }
        };
        Ok(title
            .nodes
            .iter()
            .find(|(node, _)| is_meant(node))
            .map_or(title.section, |&(_, own)| own))
    }

    fn go_to(&mut self, target: &'s ast::Expr, step: fn(NodeId) -> StepKind) -> Carried<()> {
        let (value, _) = self.expr(target, Ty::Text)?;
        if let Expr::Text(name) = &value {
            self.push(step(self.section_named(name)?));
            return Ok(());
        }
        let ast::Expr::Variable(name) = target else {
            return unsupported(
                "The name of a node is carried only if it is written out, or in a variable.",
            );
        };
        let mut arms = Vec::new();
        for text in &self.types.variables[name.as_str()].texts {
            if let Ok(to) = self.section_named(text) {
                let condition =
                    Expr::binary(Operator::Equal, value.clone(), Expr::Text((*text).to_owned()));
                arms.push(Arm {
                    place: self.place,
                    condition: Some(condition),
                    steps: vec![Step::new(self.place, step(to))],
                });
            }
        }
        self.push(StepKind::Decide(Decision::If, arms));
        self.originals.warn(
            self.place,
            "This leads only to those nodes whose names the story itself gives the variable.",
        );
        Ok(())
    }
}
