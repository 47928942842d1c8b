//! Conditions, places and values.

use smol_str::SmolStr;
use urd_schema::{CompareOp, Number};
use urd_syntax::{
    SyntaxKind, TextRange, TextSize, Token,
    ast::{self, ExprKind, Line, Operand},
    unquote,
};

use super::{Lowering, name_text};
use crate::{
    blocks::{
        Access, Condition, ConditionId, Expr, Gate, PlaceRef, RefId, Requirement, Rereading, Role,
        Test, Value, ValueKind,
    },
    settle::has_mark,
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
        let view = ast::Condition::of(line);
        if let ast::Condition::Formula(formula) = view {
            return self.split_formula(line.range(), formula);
        }
        let first = self.block.conditions.len();
        match line.clauses().next() {
            None => self.plain_condition(view, line.range(), false),
            Some(second) => {
                let range = TextRange::new(line.range().start(), second.range().start());
                self.plain_condition(view, self.trimmed(range), false);
                for clause in line.clauses() {
                    self.plain_condition(
                        ast::Condition::of(&clause),
                        clause.range(),
                        clause.follows_and(),
                    );
                }
            }
        }
        if self.block.conditions[first..]
            .iter()
            .any(|condition| self.joined_text(condition).is_some())
        {
            self.reread(line, first);
        }
    }

    pub(super) fn trimmed(&self, range: TextRange) -> TextRange {
        TextRange::at(range.start(), TextSize::of(self.source[range].trim_end()))
    }

    #[inline]
    fn plain_condition(
        &mut self,
        view: ast::Condition<'_, '_>,
        range: TextRange,
        is_conjunct: bool,
    ) {
        let first = self.next_reference();
        if let Some(test) = self.test(view) {
            self.add_condition(test, first, range, is_conjunct);
        }
    }

    /// `first` is the first reference of the test.
    #[inline]
    fn add_condition(&mut self, test: Test, first: RefId, range: TextRange, is_conjunct: bool) {
        let references = first..self.next_reference();
        let loc = self.loc(range);
        let len = range.len().into();
        self.block.conditions.push(Condition {
            test,
            rereading: None,
            is_conjunct,
            references,
            len,
            loc,
        });
    }

    /// Adds a condition for each part of a line that its outermost `or`s and `and`s divide it into.
    fn split_formula(&mut self, line: TextRange, formula: ast::Formula<'_>) {
        let Some(whole) = formula.expr() else { return };
        let loc = self.loc(formula.range());
        self.note_new_form(loc);
        let before = self.block.conditions.len();
        let mut start = line.start();
        let alternatives =
            if let Some(ExprKind::Or(parts)) = whole.kind() { parts } else { vec![whole] };
        for alternative in alternatives {
            let parts = if let Some(ExprKind::And(parts)) = alternative.kind() {
                parts
            } else {
                vec![alternative]
            };
            for (index, part) in parts.into_iter().enumerate() {
                let first = self.next_reference();
                let Some(test) = self.test_of(part) else {
                    return self.block.conditions.truncate(before);
                };
                // As a plain condition does, it starts with the word that joins it to the one before.
                let end = part.range().end();
                let typed = self.source[TextRange::new(start, end)].trim_start();
                self.add_condition(
                    test,
                    first,
                    TextRange::new(end - TextSize::of(typed), end),
                    index > 0,
                );
                start = end;
            }
        }
    }

    /// The bare value or place of a plain condition, if it has a word that could join two conditions.
    #[inline]
    fn joined_text<'a>(&'a self, condition: &'a Condition) -> Option<&'a str> {
        let text = match &condition.test {
            Test::Compare { operand, .. } | Test::Visits { operand, .. } => match operand {
                Expr::Value(value) if value.kind == ValueKind::Bare && value.variable.is_none() => {
                    &value.text
                }
                Expr::Place(PlaceRef::Named(place)) => &self.block[*place].name,
                _ => return None,
            },
            _ => return None,
        };
        if text.bytes().all(|byte| byte.is_ascii_graphic()) {
            return None;
        }
        let mut words = text.split(|c: char| c.is_whitespace() || c == '(');
        words.any(|word| matches!(word, "and" | "or")).then_some(text)
    }

    /// Reads a line once more, as one expression. Its plain conditions are those from `first` on.
    #[cold]
    fn reread(&mut self, line: &Line<'_>, first: usize) {
        let Some(subject) = line.subject() else { return };
        let range = TextRange::new(subject.range().start(), line.range().end());
        let selected = self.selected.as_ref().map(|(_, name)| name.as_str());
        let Ok(parse) = urd_syntax::parse_formula(&self.source[range], selected) else { return };
        let start = self.next_reference();
        let whole = ast::Formula::of(&parse, range.start()).and_then(ast::Formula::expr);
        let Some(test) = whole.and_then(|whole| self.test_of(whole)) else { return };
        let plain = &self.block.conditions[first..];
        let rereading = Rereading {
            test,
            count: plain.len() as u32,
            is_marked: plain
                .iter()
                .filter_map(|condition| self.joined_text(condition))
                .any(has_mark),
            references: start..self.next_reference(),
            len: line.range().len().into(),
            loc: self.loc(line.range()),
        };
        self.block.conditions[first].rereading = Some(Box::new(rereading));
    }

    fn test(&mut self, condition: ast::Condition<'_, '_>) -> Option<Test> {
        match condition {
            ast::Condition::Exhausted(exhausted) => {
                Some(Test::Exhausted(self.refer_to(exhausted.section()?, Role::Exhausted)))
            }
            ast::Condition::Within(within) => {
                let access = Access { subject: self.subject(within.subject()?), property: None };
                self.compare(access, within.operator()?, within.place()?)
            }
            ast::Condition::Compare(compare) => self.path_comparison(
                compare.subject()?,
                compare.property()?,
                compare.operator()?,
                compare.operand()?,
            ),
            ast::Condition::Formula(formula) => self.test_of(formula.expr()?),
        }
    }

    /// Lowers `subject.property OP right`.
    #[inline]
    pub(super) fn path_comparison(
        &mut self,
        subject: Token<'_>,
        property: Token<'_>,
        (op, operator): (CompareOp, Token<'_>),
        right: Operand<'_>,
    ) -> Option<Test> {
        let Some(counted) = self.counted(subject, property) else {
            let access = self.access(subject, property);
            return self.compare(access, (op, operator), right);
        };
        let operand = self.operand(right)?;
        Some(Test::Visits { counted, op, op_loc: self.loc(operator.range()), operand })
    }

    #[inline]
    pub(super) fn compare(
        &mut self,
        access: Access,
        (op, operator): (CompareOp, Token<'_>),
        right: Operand<'_>,
    ) -> Option<Test> {
        let operand =
            if access.property.is_some() { self.operand(right)? } else { self.place(right)? };
        Some(Test::Compare { access, op, op_loc: self.loc(operator.range()), operand })
    }

    /// Keeps the names in a line that has an error, so that no warning calls them unused.
    #[cold]
    pub(super) fn note_unparsed(&mut self, line: &Line<'_>) {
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

    pub(super) fn subject(&mut self, token: Token<'_>) -> RefId {
        let role = match token.kind() {
            // In a text, these two are written with '@' as any entity is.
            SyntaxKind::Entity if self.text_role.is_some() => match token.text() {
                "@player" => Role::Player,
                "@target" if self.target.is_some() => Role::Target(self.target),
                _ => Role::Entity,
            },
            SyntaxKind::Entity => Role::Entity,
            _ => self.bound(&normalize(token.text())).unwrap_or(Role::Unbound),
        };
        self.refer_to(token, role)
    }

    /// What a bare name stands for, if it is `player`, `target` or the current rule's variable.
    pub(super) fn bound(&self, name: &str) -> Option<Role> {
        match (&self.selected, name) {
            (Some((rule, variable)), _) if variable == name => Some(Role::Selected(*rule)),
            (_, "player") => Some(Role::Player),
            (_, "target") => Some(Role::Target(self.target)),
            _ => None,
        }
    }

    /// Lowers a place that is written out, or a property that holds one.
    pub(super) fn place(&mut self, place: Operand<'_>) -> Option<Expr> {
        let formula = match place {
            Operand::Value(ast::Value::Scalar(token)) => {
                return Some(Expr::Place(self.named_place(token, Role::AtPlace)));
            }
            Operand::Value(ast::Value::List(_)) => return None,
            Operand::Formula(formula) => formula,
        };
        let ExprKind::Path { subject, property } = formula.expr()?.kind()? else { return None };
        let access = self.access(subject, property);
        let is_here = access.property.is_none() && matches!(subject.text(), "player" | "@player");
        Some(if is_here {
            Expr::Place(PlaceRef::Here)
        } else {
            Expr::Property(access, self.loc(formula.range()))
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
                    ..Value::bare("", self.loc(list.range()))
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
        Value { kind, text, subject, variable: None, loc: self.loc(token.range()) }
    }
}
