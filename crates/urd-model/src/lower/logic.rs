//! Conditions, effects and values.

use smol_str::SmolStr;
use urd_schema::{Number, WriteOp};
use urd_syntax::{
    SyntaxKind, TextRange, TextSize, Token,
    ast::{self, Line},
    unquote,
};

use super::{Lowering, name_text};
use crate::{
    blocks::{
        Access, Change, Condition, ConditionId, Effect, EffectId, Expr, Gate, PlaceRef, RefId,
        Requirement, Role, Test, Value, ValueKind,
    },
    slug::normalize,
};

/// The conditions of one line, or of a `? any:` block.
#[derive(Clone, Copy)]
pub(super) struct Tested {
    first: ConditionId,
    count: u32,
    needs_all: bool,
}

impl Tested {
    #[inline]
    pub(super) fn add_to(self, gate: &mut Gate) {
        let Self { first, count, needs_all } = self;
        if !needs_all {
            return gate.push(Requirement::Any { first, count });
        }
        for id in first.0..first.0 + count {
            gate.push(Requirement::One(ConditionId(id)));
        }
    }

    pub(super) fn last(self) -> ConditionId {
        ConditionId(self.first.0 + self.count - 1)
    }
}

impl Lowering<'_> {
    /// Adds the conditions of a line to the gate of an exit or a rule, which have no branches.
    pub(super) fn add_test(&mut self, gate: &mut Gate, line: &Line<'_>) {
        if let Some(tested) = self.tested(line) {
            tested.add_to(gate);
        }
    }

    /// Lowers a `?` or `where` line, or a `? any:` block. Returns `None` if it has an error.
    pub(super) fn tested(&mut self, line: &Line<'_>) -> Option<Tested> {
        let first = ConditionId(self.block.conditions.len() as u32);
        let is_block = line.kind() == SyntaxKind::AnyOf;
        if is_block {
            for line in line.children() {
                self.conditions(&line);
            }
        } else {
            self.conditions(line);
        }
        let added = &self.block.conditions[first.index()..];
        self.has_broken_test |= added.is_empty();
        let needs_all = !is_block && added.iter().skip(1).all(|condition| condition.is_conjunct);
        (!added.is_empty()).then_some(Tested { first, count: added.len() as u32, needs_all })
    }

    /// Adds the conditions of one line to the block, unless the line has an error.
    fn conditions(&mut self, line: &Line<'_>) {
        if line.is_damaged() {
            self.note_unparsed(line);
            return;
        }
        let Some(second) = line.clauses().next() else {
            return self.condition(line, line.range(), false);
        };
        self.condition(
            line,
            self.trimmed(TextRange::new(line.range().start(), second.range().start())),
            false,
        );
        for clause in line.clauses() {
            self.condition(&clause, clause.range(), clause.follows_and());
        }
    }

    fn trimmed(&self, range: TextRange) -> TextRange {
        TextRange::at(range.start(), TextSize::of(self.source[range].trim_end()))
    }

    fn condition(&mut self, line: &Line<'_>, range: TextRange, is_conjunct: bool) {
        let first = self.next_reference();
        let Some(test) = self.test(ast::Condition::of(line)) else { return };
        let references = first..self.next_reference();
        let loc = self.loc(range);
        self.block.conditions.push(Condition {
            test,
            is_conjunct,
            references,
            len: range.len().into(),
            loc,
        });
    }

    fn test(&mut self, condition: ast::Condition<'_, '_>) -> Option<Test> {
        let (access, (op, operator), operand) = match condition {
            ast::Condition::Exhausted(exhausted) => {
                return Some(Test::Exhausted(self.refer_to(exhausted.section()?, Role::Exhausted)));
            }
            ast::Condition::Within(within) => {
                let access = Access { subject: self.subject(within.subject()?), property: None };
                (access, within.operator()?, self.place(&within, within.place())?)
            }
            ast::Condition::Compare(compare) => {
                let subject = compare.subject()?;
                let property = compare.property()?;
                if let Some(counted) = self.counted(subject, property) {
                    let (op, operator) = compare.operator()?;
                    let operand = self.operand(&compare, compare.value())?;
                    return Some(Test::Visits {
                        counted,
                        op,
                        op_loc: self.loc(operator.range()),
                        operand,
                    });
                }
                let access = self.access(subject, property);
                let operand = match access.property {
                    None => self.place(&compare, compare.place())?,
                    Some(_) => self.operand(&compare, compare.value())?,
                };
                (access, compare.operator()?, operand)
            }
        };
        Some(Test::Compare { access, op, op_loc: self.loc(operator.range()), operand })
    }

    pub(super) fn effect(&mut self, line: &Line<'_>) -> Option<EffectId> {
        if line.is_damaged() {
            self.note_unparsed(line);
            return None;
        }
        let change = self.change(ast::Effect::of(line))?;
        let loc = self.loc(line.range());
        self.block.effects.push(Effect { change, len: line.range().len().into(), loc });
        Some(EffectId(self.block.effects.len() as u32 - 1))
    }

    fn change(&mut self, effect: ast::Effect<'_, '_>) -> Option<Change> {
        Some(match effect {
            ast::Effect::Move(movement) => Change::Move {
                thing: self.subject(movement.subject()?),
                to: self.place(&movement, movement.place())?,
            },
            ast::Effect::Reveal(reveal) => {
                Change::Reveal(self.access(reveal.subject()?, reveal.property()?))
            }
            ast::Effect::Destroy(destroy) => Change::Destroy(self.subject(destroy.subject()?)),
            ast::Effect::Cue(line) => {
                let cue = self.refer_to(line.name()?, Role::Cue);
                let values =
                    line.arguments().map(|argument| self.operand(&argument, argument.argument()));
                Change::Cue { cue, values: values.collect::<Option<_>>()? }
            }
            ast::Effect::Write(write) => {
                let access = self.access(write.subject()?, write.property()?);
                let (op, operator) = write.operator()?;
                let operand = match (access.property, op) {
                    (None, WriteOp::Set) => self.place(&write, write.place())?,
                    _ => self.operand(&write, write.value())?,
                };
                Change::Write { access, op, op_loc: self.loc(operator.range()), operand }
            }
        })
    }

    /// Keeps the names in a line that has an error, so that no warning calls them unused.
    #[cold]
    fn note_unparsed(&mut self, line: &Line<'_>) {
        self.block.unparsed.extend(line.names().iter().map(|token| token.text().into()));
    }

    pub(super) fn access(&mut self, subject: Token<'_>, property: Token<'_>) -> Access {
        let subject = self.subject(subject);
        Access { subject, property: self.property(subject, property) }
    }

    /// Adds a reference to a property. Returns `None` if the property is `container`.
    pub(super) fn property(&mut self, subject: RefId, token: Token<'_>) -> Option<RefId> {
        self.property_at(subject, name_text(token), token.range())
    }

    #[inline]
    pub(super) fn property_at(
        &mut self,
        subject: RefId,
        name: SmolStr,
        range: TextRange,
    ) -> Option<RefId> {
        if name == "container" {
            self.refer(name, range, Role::Container);
            return None;
        }
        Some(self.refer(name, range, Role::Property(subject)))
    }

    fn subject(&mut self, token: Token<'_>) -> RefId {
        let role = match token.kind() {
            SyntaxKind::Entity => Role::Entity,
            _ => self.bound(&normalize(token.text())).unwrap_or(Role::Unbound),
        };
        self.refer_to(token, role)
    }

    /// What a bare name stands for, if it is `player`, `target` or the current rule's variable.
    pub(super) fn bound(&self, name: &str) -> Option<Role> {
        match (&self.variable, name) {
            (Some((rule, variable)), _) if variable == name => Some(Role::Variable(*rule)),
            (_, "player") => Some(Role::Player),
            (_, "target") => Some(Role::Target(self.target)),
            _ => None,
        }
    }

    /// Lowers what follows an operator. That is `value` if the line has one, and otherwise its formula.
    #[inline]
    fn operand(&mut self, line: &Line<'_>, value: Option<ast::Value<'_>>) -> Option<Expr> {
        match value {
            Some(value) => Some(Expr::Value(self.value(value, Role::Entity))),
            None => self.formula(line.formula()?),
        }
    }

    /// Lowers the place of a line. That is `place` if it is written out, and otherwise a property that holds
    /// one.
    fn place(&mut self, line: &Line<'_>, place: Option<ast::PlaceExpr<'_>>) -> Option<Expr> {
        Some(match place {
            Some(ast::PlaceExpr::Named(token)) => {
                Expr::Place(self.named_place(token, Role::AtPlace))
            }
            Some(ast::PlaceExpr::Container { player, property }) => {
                self.access(player, property);
                Expr::Place(PlaceRef::Here)
            }
            None => {
                let formula = line.formula()?;
                let ast::Amount::Path { subject, property } = formula.terms().next()?.amount else {
                    return None;
                };
                Expr::Property(self.access(subject, property), self.loc(formula.range()))
            }
        })
    }

    /// `entities` is the role that an `@name` gets.
    pub(super) fn named_place(&mut self, token: Token<'_>, entities: Role) -> PlaceRef {
        if token.kind() == SyntaxKind::Entity {
            return PlaceRef::Named(self.refer_to(token, entities));
        }
        let name = normalize(&unquote(token.text()));
        let role = match self.bound(&name) {
            _ if name == "here" => Role::Here,
            // With no choice around it, `target` may well be a location.
            None | Some(Role::Target(None)) => Role::Place,
            Some(role) => role,
        };
        let place = self.refer(name.clone(), token.range(), role);
        self.note_accents(place, &name);
        if role == Role::Here { PlaceRef::Here } else { PlaceRef::Named(place) }
    }

    /// `entities` is the role that an `@name` in it gets.
    pub(super) fn value(&mut self, value: ast::Value<'_>, entities: Role) -> Value {
        let token = match value {
            ast::Value::Scalar(token) => token,
            ast::Value::List(list) => {
                let items = list.items().map(|item| self.value(item, entities)).collect();
                return Value {
                    kind: ValueKind::List(items),
                    text: "".into(),
                    subject: None,
                    loc: self.loc(list.range()),
                };
            }
        };
        let kind = match token.kind() {
            SyntaxKind::Entity => ValueKind::Entity(self.refer_to(token, entities)),
            SyntaxKind::Bool => ValueKind::Bool(token.text() == "true"),
            SyntaxKind::Number => {
                Number::parse(token.text()).map_or(ValueKind::Bare, ValueKind::Number)
            }
            SyntaxKind::Quoted => ValueKind::Quoted,
            _ => ValueKind::Bare,
        };
        let text =
            if kind == ValueKind::Quoted { unquote(token.text()).into() } else { name_text(token) };
        let subject = if kind == ValueKind::Bare { self.bound(&text) } else { None };
        Value { kind, text, subject, loc: self.loc(token.range()) }
    }
}
