//! The rules that say whether a bare value is text.
//!
//! A property that takes text takes it bare, whatever is in it. So `1 + 2` and `not yet` are text there. It is an
//! expression only if it has a variable or a question, or if it works as one and has a mark that no prose has.

use std::ops::Range;

use urd_schema::ArithmeticOp;

use super::{Meanings, Settler, Typing};
use crate::{
    blocks::{
        Access, Ambiguous, Condition, CueLine, Expr, PlaceRef, Receiver, RefId, Rereading, Role,
        Test, Value, ValueKind,
    },
    types::PropertyType,
};

impl Typing<'_> {
    fn takes_text(self) -> bool {
        matches!(self, Self::Loose | Self::As(PropertyType::String | PropertyType::Text))
    }

    pub(super) fn has_variant(self, text: &str) -> bool {
        matches!(self, Self::As(ty) if ty.variant(text).is_some())
    }
}

impl<M: Meanings> Settler<'_, '_, M> {
    /// Settles what is given to `receiver`, or compared with it. A count and a move have none.
    pub(super) fn operand(&mut self, receiver: Option<Receiver>, operand: &mut Expr) {
        let meanings = self.meanings;
        let typing = receiver.map_or(Typing::Unknown, |receiver| meanings.typing(receiver));
        let takes_line = matches!(typing, Typing::As(PropertyType::Text));
        match operand {
            Expr::Place(PlaceRef::Named(place)) if self.is_variable(*place) => {
                *operand = Expr::Property(Access::of_variable(*place), self.block[*place].loc);
            }
            Expr::Value(value)
                if let Some(word) =
                    value.variable.filter(|&word| self.may_be_variable(word, typing)) =>
            {
                let is_out_of_sight = !meanings.resolves(word);
                let is_hidden_text = typing.takes_text() && is_out_of_sight;
                if typing.has_variant(&value.text) || is_hidden_text {
                    self.out.unread.push(word);
                    self.doubt(receiver.filter(|_| is_hidden_text), value);
                } else {
                    self.out.out_of_sight.extend(is_out_of_sight.then_some(word));
                    *operand = Expr::Property(Access::of_variable(word), value.loc);
                }
            }
            Expr::Ambiguous(ambiguous) => {
                let is_line = matches!(ambiguous.computed, Expr::Line(_));
                let is_computed = if is_line {
                    takes_line
                } else {
                    self.is_computed(ambiguous, receiver, typing)
                };
                if is_computed {
                    *operand = ambiguous.computed.clone();
                } else {
                    self.unread(ambiguous.references.clone());
                    let is_doubted = !is_line
                        && typing.takes_text()
                        && self.names_property(&ambiguous.references);
                    self.doubt(receiver.filter(|_| is_doubted), &ambiguous.as_text);
                    *operand = Expr::Value(ambiguous.as_text.clone());
                }
            }
            _ => {}
        }
        if let Some(text) = operand.literal().filter(|value| takes_line && value.is_text()) {
            *operand = Expr::Line(Box::new(CueLine::of_words(text)));
        }
        self.inside(operand);
    }

    /// Notes that a value stays text though it seems to be meant as more, if there is a receiver to say that of.
    fn doubt(&mut self, receiver: Option<Receiver>, value: &Value) {
        if let Some(receiver) = receiver {
            self.out.block.to_mut().kept_as_text.push((receiver, value.clone()));
        }
    }

    fn is_computed(
        &self,
        ambiguous: &Ambiguous,
        receiver: Option<Receiver>,
        typing: Typing<'_>,
    ) -> bool {
        let Ambiguous { computed, as_text, references } = ambiguous;
        if typing.has_variant(&as_text.text) {
            return false;
        }
        if self.has_variable_or_question(references) {
            return true;
        }
        let all_resolve = self.count_unresolved(references) == 0;
        let is_marked = has_mark(&as_text.text)
            || RefId::each(references).any(|id| matches!(self.block[id].role, Role::Selected(_)));
        let has_unknown_word = RefId::each(references)
            .any(|id| matches!(self.block[id].role, Role::Variable | Role::Question));
        let is_for_variable =
            matches!(receiver, Some(Receiver::Property(access)) if access.is_variable());
        match typing {
            Typing::As(PropertyType::String) if is_for_variable => is_marked || !has_unknown_word,
            Typing::As(PropertyType::String | PropertyType::Text) => {
                all_resolve && is_marked && self.gives_text(computed)
            }
            Typing::Loose => {
                let has_container =
                    RefId::each(references).any(|id| self.block[id].role == Role::Container);
                all_resolve && !has_container && (is_marked || computed.is_plain_sum())
            }
            Typing::As(
                PropertyType::Boolean | PropertyType::Integer(_) | PropertyType::Number(_),
            ) => true,
            // Both readings are wrong if a word is unknown, and the message for the text says more.
            Typing::As(_) | Typing::Unknown => !has_unknown_word,
        }
    }

    fn gives_text(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Value(value) => value.kind == ValueKind::Quoted,
            Expr::Property(access, _) => {
                self.meanings.typing(Receiver::Property(*access)).takes_text()
            }
            Expr::Brackets(inner, _) => self.gives_text(inner),
            Expr::Arithmetic(sum, _) => {
                sum.rest.iter().all(|(op, _)| *op == ArithmeticOp::Add)
                    && sum.operands().all(|operand| self.gives_text(operand))
            }
            _ => false,
        }
    }

    /// Whether a line of plain conditions is to be read as one expression instead.
    pub(super) fn is_one_expression(&self, plain: &[Condition], line: &Rereading) -> bool {
        let unresolved = self.count_unresolved(&line.references);
        if plain.iter().all(|condition| self.works_as_it_stands(&condition.test)) {
            return self.has_variable_or_question(&line.references)
                || (line.is_marked && unresolved == 0);
        }
        // The plain reading has an error. The other is taken unless it has more.
        unresolved <= 1 || line.is_marked || self.has_variable_or_question(&line.references)
    }

    fn works_as_it_stands(&self, test: &Test) -> bool {
        match test {
            Test::Compare { operand: Expr::Place(PlaceRef::Named(place)), .. } => {
                self.meanings.resolves(*place)
            }
            Test::Compare { access, op, operand: Expr::Value(value), .. }
                if value.kind == ValueKind::Bare =>
            {
                let typing = self.meanings.typing(Receiver::Property(*access));
                let is_subject = value.subject.is_some();
                is_subject
                    || typing.has_variant(&value.text)
                    || (typing.takes_text() && !op.is_ordering())
            }
            Test::Visits { operand: Expr::Value(value), .. } => value.kind != ValueKind::Bare,
            _ => true,
        }
    }

    /// Turns `warm == mood` into `mood == warm`, if the word on the left is a value of the enum on the right.
    pub(super) fn put_enum_value_last(&mut self, access: &mut Access, operand: &mut Expr) {
        let right = match &*operand {
            Expr::Value(value) => value.variable.map(Access::of_variable),
            Expr::Ambiguous(ambiguous) => ambiguous.computed.property(),
            other => other.property(),
        };
        let Some(right) = right.filter(|_| access.is_variable()) else { return };
        let word = &self.block[access.subject];
        let is_own_value = operand.literal().is_some_and(|value| {
            self.meanings.typing(Receiver::Property(*access)).has_variant(&value.text)
        });
        if !is_own_value && self.meanings.typing(Receiver::Property(right)).has_variant(&word.name)
        {
            self.out.unread.push(access.subject);
            *operand = Expr::Value(Value::bare(&word.name, word.loc));
            *access = right;
        }
    }

    fn has_variable_or_question(&self, references: &Range<RefId>) -> bool {
        RefId::each(references).any(|id| {
            matches!(self.block[id].role, Role::Variable | Role::Word | Role::Question)
                && self.meanings.resolves(id)
        })
    }

    /// A word that may be bare text does not count.
    fn count_unresolved(&self, references: &Range<RefId>) -> usize {
        RefId::each(references)
            .filter(|&id| self.block[id].role != Role::Word && !self.meanings.resolves(id))
            .count()
    }

    /// Whether the references have a property or a count, and no subject that only prose would have.
    fn names_property(&self, references: &Range<RefId>) -> bool {
        let mut roles = RefId::each(references).map(|id| self.block[id].role);
        !roles.clone().any(|role| matches!(role, Role::Unbound | Role::Question))
            && roles.any(|role| {
                matches!(role, Role::Property(_) | Role::Container | Role::Visits | Role::Here)
            })
    }
}

/// Whether bare text has quotes, an `@`, or a property of `player` or `target`.
pub(crate) fn has_mark(text: &str) -> bool {
    text.contains(['"', '\'', '@']) || text.contains("player.") || text.contains("target.")
}
