//! Conditions, effects and values.

use urd_syntax::{Element, Node, SyntaxKind, Token, unquote};

use super::{Line, Lowering, name};
use crate::{
    ast::{
        Access, Change, CompareOp, Condition, ConditionId, Effect, EffectId, Operand, Place, RefId,
        Requirement, Role, Test, Value, ValueKind, WriteOp,
    },
    slug::normalize,
    types::Number,
};

impl Lowering<'_> {
    /// A `?` line or a `? any:` block. Nothing if it has an error.
    pub(super) fn requirement(&mut self, line: &Line<'_>) -> Option<Requirement> {
        let requirement = match line.node.kind() {
            SyntaxKind::AnyOf => self.any_of(line),
            _ => self.condition(line).map(Requirement::One),
        };
        self.has_broken_test |= requirement.is_none();
        requirement
    }

    fn any_of(&mut self, line: &Line<'_>) -> Option<Requirement> {
        let first = ConditionId(self.block.conditions.len() as u32);
        let count =
            line.node.child_lines().filter_map(|node| self.condition(&Line::new(node))).count()
                as u32;
        (count > 0).then_some(Requirement::Any { first, count })
    }

    pub(super) fn condition(&mut self, line: &Line<'_>) -> Option<ConditionId> {
        let opener =
            matches!(line.tokens.first()?.kind(), SyntaxKind::Marker | SyntaxKind::Keyword);
        let test = match line.tokens[usize::from(opener)..] {
            _ if line.damaged => return self.unparsed(line),
            [section, _exhausted] => Test::Exhausted(self.refer(
                normalize(section.text()),
                section.range(),
                Role::Exhausted,
            )),
            [subject, word, ref rest @ ..] if word.kind() == SyntaxKind::Keyword => {
                let access = Access { subject: self.subject(subject), property: None };
                let (op, place) = if word.text() == "not" {
                    (CompareOp::Ne, rest.get(1..)?)
                } else {
                    (CompareOp::Eq, rest)
                };
                Test::Compare {
                    access,
                    op,
                    op_range: word.range(),
                    operand: Operand::Place(self.any_place(place)?),
                }
            }
            [subject, property, operator, ref rest @ ..] => {
                let access = self.access(subject, property);
                let op = CompareOp::ALL.into_iter().find(|op| op.spelling() == operator.text())?;
                let operand = self.operand(line, rest, access.property.is_none())?;
                Test::Compare { access, op, op_range: operator.range(), operand }
            }
            _ => return None,
        };
        self.block.conditions.push(Condition { test, range: line.range });
        Some(ConditionId(self.block.conditions.len() as u32 - 1))
    }

    pub(super) fn effect(&mut self, line: &Line<'_>) -> Option<EffectId> {
        let verb = line.tokens.get(1).filter(|token| token.kind() == SyntaxKind::Keyword);
        let change = match (verb.map(|token| token.text()), line.tokens.get(1..)?) {
            _ if line.damaged => return self.unparsed(line),
            (Some("move"), &[_, thing, _arrow, ref place @ ..]) => {
                Change::Move { thing: self.subject(thing), to: self.any_place(place)? }
            }
            (Some("reveal"), &[_, subject, property]) => {
                Change::Reveal(self.access(subject, property))
            }
            (Some("destroy"), &[_, thing]) => Change::Destroy(self.subject(thing)),
            (None, &[subject, property, operator, ref rest @ ..]) => {
                let access = self.access(subject, property);
                let op = WriteOp::ALL.into_iter().find(|op| op.spelling() == operator.text())?;
                let operand =
                    self.operand(line, rest, access.property.is_none() && op == WriteOp::Set)?;
                Change::Write { access, op, op_range: operator.range(), operand }
            }
            _ => return None,
        };
        self.block.effects.push(Effect { change, range: line.range });
        Some(EffectId(self.block.effects.len() as u32 - 1))
    }

    #[cold]
    fn unparsed<T>(&mut self, line: &Line<'_>) -> Option<T> {
        let names = line.tokens.iter().filter(|token| token.kind() == SyntaxKind::Name);
        self.block.unparsed.extend(names.map(|token| token.text().into()));
        None
    }

    fn access(&mut self, subject: Token<'_>, property: Token<'_>) -> Access {
        let subject = self.subject(subject);
        Access { subject, property: self.property(subject, property) }
    }

    /// Nothing for the container.
    pub(super) fn property(&mut self, subject: RefId, token: Token<'_>) -> Option<RefId> {
        if token.text() == "container" {
            self.refer_to(token, Role::Container);
            return None;
        }
        Some(self.refer_to(token, Role::Property(subject)))
    }

    fn subject(&mut self, token: Token<'_>) -> RefId {
        let role = match token.kind() {
            SyntaxKind::Entity => Role::Entity,
            _ => self.bound(&normalize(token.text())).unwrap_or(Role::Unbound),
        };
        self.refer_to(token, role)
    }

    fn bound(&self, name: &str) -> Option<Role> {
        match (&self.variable, name) {
            (Some((rule, variable)), _) if variable == name => Some(Role::Variable(*rule)),
            (_, "player") => Some(Role::Player),
            (_, "target") => Some(Role::Target(self.target)),
            _ => None,
        }
    }

    fn operand(
        &mut self,
        line: &Line<'_>,
        tokens: &[Token<'_>],
        is_place: bool,
    ) -> Option<Operand> {
        match is_place {
            true => self.any_place(tokens).map(Operand::Place),
            false => self.last_value(line, Role::Entity).map(Operand::Value),
        }
    }

    fn any_place(&mut self, tokens: &[Token<'_>]) -> Option<Place> {
        match *tokens {
            [token] => Some(self.place(token, Role::AtPlace)),
            [player, container] => {
                self.access(player, container);
                Some(Place::Here)
            }
            _ => None,
        }
    }

    /// `entities` is the role that an `@name` gets.
    pub(super) fn place(&mut self, token: Token<'_>, entities: Role) -> Place {
        if token.kind() == SyntaxKind::Entity {
            return Place::Named(self.refer_to(token, entities));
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
        if role == Role::Here { Place::Here } else { Place::Named(place) }
    }

    /// The value that ends a line. `entities` is the role that an `@name` in it gets.
    pub(super) fn last_value(&mut self, line: &Line<'_>, entities: Role) -> Option<Value> {
        match line.tokens.last().filter(|last| last.range().end() == line.range.end()) {
            Some(&token) => Some(self.scalar(token, entities)),
            None => Some(self.value(line.node.parts().last()?, entities)),
        }
    }

    fn value(&mut self, element: Element<'_>, entities: Role) -> Value {
        match element {
            Element::Token(token) => self.scalar(token, entities),
            Element::Node(list) => self.list(list, entities),
        }
    }

    fn list(&mut self, list: Node<'_>, entities: Role) -> Value {
        let items = list.parts().map(|item| self.value(item, entities)).collect();
        Value { kind: ValueKind::List(items), text: "".into(), range: Line::new(list).range }
    }

    fn scalar(&mut self, token: Token<'_>, entities: Role) -> Value {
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
            if kind == ValueKind::Quoted { unquote(token.text()).into() } else { name(token).text };
        Value { kind, text, range: token.range() }
    }
}
