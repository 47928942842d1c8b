//! Lowers effects, and the cues that stand in a text.

use urd_schema::{ArithmeticOp, WriteOp};
use urd_syntax::{
    TextRange, TextSize,
    ast::{self, Line, Operand},
};

use super::{Lowering, formula::multiplied};
use crate::blocks::{
    Access, Ambiguous, Change, CueLine, Effect, EffectId, Expr, RefId, Role, TextRole, Value,
};

impl Lowering<'_> {
    pub(super) fn effect(&mut self, line: &Line<'_>) -> Option<EffectId> {
        if line.is_damaged() {
            self.note_unparsed(line);
            return None;
        }
        let first = self.next_reference();
        let view = ast::Effect::of(line);
        let change = self.change(&view)?;
        let as_cue =
            if let ast::Effect::Write(write) = view { self.write_as_cue(write) } else { None };
        let references = first..self.next_reference();
        let loc = self.loc(line.range());
        self.block.effects.push(Effect {
            change,
            as_cue,
            references,
            len: line.range().len().into(),
            loc,
        });
        Some(EffectId(self.block.effects.len() as u32 - 1))
    }

    fn change(&mut self, effect: &ast::Effect<'_, '_>) -> Option<Change> {
        Some(match *effect {
            ast::Effect::Move(movement) => Change::Move {
                thing: self.subject(movement.subject()?),
                to: self.place(movement.place()?)?,
            },
            ast::Effect::Reveal(reveal) => Change::Reveal(self.changed(&reveal)?),
            ast::Effect::Destroy(destroy) => Change::Destroy(self.subject(destroy.subject()?)),
            ast::Effect::Cue(line) => self.cue(line)?.0,
            ast::Effect::Write(write) => self.write(write)?,
        })
    }

    /// The property or the variable that an effect starts with.
    #[inline]
    fn changed(&mut self, line: &Line<'_>) -> Option<Access> {
        let subject = line.subject()?;
        Some(match line.property() {
            Some(property) => self.access(subject, property),
            None => self.variable(subject),
        })
    }

    fn write(&mut self, write: ast::Write<'_, '_>) -> Option<Change> {
        let access = self.changed(&write)?;
        let operator = write.operator()?;
        let given = write.operand()?;
        let (op, operand) = match operator.op {
            None if access.property.is_none() => (WriteOp::Set, self.place(given)?),
            None => (WriteOp::Set, self.operand(given)?),
            Some(ArithmeticOp::Add) => (WriteOp::Add, self.amount(given, operator.is_compound)?),
            Some(ArithmeticOp::Subtract) => {
                (WriteOp::Sub, self.amount(given, operator.is_compound)?)
            }
            Some(op) => {
                let name = TextRange::new(write.subject()?.range().start(), operator.range.start());
                let own = Expr::Property(access, self.loc(self.trimmed(name)));
                let mut factor = self.computed_operand(given)?;
                if operator.is_compound {
                    factor = Expr::Brackets(Box::new(factor), self.loc(given.range()));
                }
                (WriteOp::Set, multiplied(own, op, factor, self.loc(name.cover(given.range()))))
            }
        };
        let op_loc = self.loc(operator.range);
        if operator.is_compound {
            self.note_new_form(op_loc);
        }
        Some(Change::Write { access, op, op_loc, operand })
    }

    /// What is added or taken away. `> gold - 2 + 3` is read from left to right, but `-=` takes all that follows it.
    fn amount(&mut self, given: Operand<'_>, is_compound: bool) -> Option<Expr> {
        let formula = match given {
            Operand::Value(value) => return Some(Expr::Value(self.value_or_variable(value))),
            Operand::Formula(formula) => formula,
        };
        let amount = self.expr(formula.expr()?)?;
        Some(if is_compound {
            Expr::Brackets(Box::new(amount), self.loc(given.range()))
        } else {
            amount
        })
    }

    /// `> caption * sighs` gives bare text to a cue, if there is a cue of that name. This is that reading.
    fn write_as_cue(&mut self, write: ast::Write<'_, '_>) -> Option<Box<Change>> {
        if write.property().is_some() {
            return None;
        }
        let operator = write.operator()?;
        if !operator.is_compound && operator.op.is_none_or(ArithmeticOp::is_additive) {
            return None;
        }
        let cue = self.refer_to(write.subject()?, Role::Cue);
        let range = TextRange::new(operator.range.start(), write.range().end());
        let text = Value::bare(&self.source[range], self.loc(range));
        Some(Box::new(Change::Cue { cue, values: Box::new([Expr::Value(text)]) }))
    }

    /// Lowers a cue. With it comes the end of its own references, which those in its lines follow.
    pub(super) fn cue(&mut self, line: ast::Cue<'_, '_>) -> Option<(Change, RefId)> {
        let cue = self.refer_to(line.name()?, Role::Cue);
        let mut values = Vec::new();
        for argument in line.arguments() {
            values.push(self.operand(argument.argument()?)?);
        }
        let end = self.next_reference();
        self.read_braces(&mut values, self.text_role.unwrap_or_default().of_cue_value());
        Some((Change::Cue { cue, values: values.into() }, end))
    }

    /// Gives each text among these values that has braces its second reading, as a line with this role.
    pub(super) fn read_braces(&mut self, values: &mut [Expr], role: TextRole) {
        for value in values {
            if let Some(as_text) =
                value.literal().filter(|text| text.items().is_none() && text.text.contains('{'))
            {
                *value = self.line_or_text(as_text.clone(), role);
            }
        }
    }

    /// Lowers a cue's value that has braces. They are spans only if the type of its parameter is `text`.
    fn line_or_text(&mut self, as_text: Value, role: TextRole) -> Expr {
        let first = self.next_reference();
        let mut line = CueLine::of_words(&as_text);
        let quotes = TextSize::new(line.is_quoted.into());
        let range = self.range(as_text.loc);
        let inside = TextRange::new(range.start() + quotes, range.end() - quotes);
        line.part.fills = self.fills_apart(inside, as_text.loc, role);
        let references = first..self.next_reference();
        Expr::Ambiguous(Box::new(Ambiguous {
            computed: Expr::Line(Box::new(line)),
            as_text,
            references,
        }))
    }
}
