//! Lowers the items that become the words of one line or one label.

use super::{
    Lowerer, Typed, Use,
    content::{is_number, numbers},
};
use crate::{
    ink::{
        ast::{self, Conditional, Ending, Item, ItemKind, Sequence},
        types::Ty,
    },
    originals::{Carried, unsupported},
    story::{Arm, CueCall, Decision, Expr, Operator, Piece, Step, StepKind, Text, Type},
};

impl<'s> Lowerer<'s, '_, '_> {
    /// The steps that the words need are added where the cursor is.
    pub(super) fn span(&mut self, items: &'s [Item], usage: Use) -> Text {
        let mut text = Text::default();
        for item in items {
            let lowered = match &item.kind {
                ItemKind::Text(words) => Ok(Text::of(words)),
                ItemKind::Glue if usage == Use::Label => continue,
                ItemKind::Tag(inside) => self.tag(inside, usage),
                ItemKind::Print(value) => self.print(value, usage),
                ItemKind::Conditional(conditional) => self.span_conditional(conditional, usage),
                ItemKind::Sequence(sequence) => Ok(self.span_sequence(sequence, usage)),
                _ => unsupported(
                    "A label or a string can hold only words, values, conditions and sequences.",
                ),
            };
            text.append(self.carried(lowered).unwrap_or_default());
        }
        text
    }

    fn tag(&mut self, inside: &'s [Item], usage: Use) -> Carried<Text> {
        let mut text = self.span(inside, usage);
        let mut cue = None;
        if let Some(Piece::Words(words)) = text.0.first().cloned() {
            let is_whole = text.0.len() == 1;
            let words = if is_whole { words.trim() } else { words.trim_start() };
            if is_whole || words.contains(':') {
                let (named, value) = self.story.declared.tag(words);
                cue = Some(named);
                text.0[0] = Piece::Words(value.to_owned());
            }
        }
        let cue = cue.unwrap_or_else(|| self.story.declared.tag("").0);
        let value = self.joined(text)?;
        Ok(Text(vec![Piece::Cue(CueCall::of_tag(cue, value))]))
    }

    /// A text as the value of a string. Urd joins only strings.
    pub(super) fn joined(&mut self, text: Text) -> Carried<Expr> {
        let mut joined = None;
        for piece in text.0 {
            let part = match piece {
                Piece::Words(words) => Expr::Text(words),
                Piece::Value(value) if self.story.declared.type_of(&value) == Type::String => value,
                Piece::If(condition, parts) => self.chosen_string(condition, parts)?,
                _ => return unsupported("Urd cannot make a string of a number or a sequence."),
            };
            joined = Some(match joined {
                Some(before) => Expr::binary(Operator::Add, before, part),
                None => part,
            });
        }
        Ok(joined.unwrap_or(Expr::Text(String::new())))
    }

    /// An expression has no conditions in it, so a branch puts one of the two parts into a variable.
    fn chosen_string(&mut self, condition: Expr, parts: Vec<Text>) -> Carried<Expr> {
        let place = self.place;
        let variable = self.helper("words", Ty::Text);
        let mut condition = Some(condition);
        let mut arms = Vec::new();
        for part in parts {
            let (mut steps, value) = self.capture(|this| this.joined(part));
            steps.push(Step::new(place, StepKind::Set(variable, value?)));
            arms.push(Arm { place, condition: condition.take(), steps });
        }
        self.cursor.steps.push(Step::new(place, StepKind::Decide(Decision::If, arms)));
        Ok(Expr::Variable(variable))
    }

    fn print(&mut self, value: &'s ast::Expr, usage: Use) -> Carried<Text> {
        match value {
            ast::Expr::Text(inside) => Ok(self.span(inside, usage)),
            ast::Expr::Call(name, arguments)
                if let Some(text) = self.printed_call(name, arguments, usage)? =>
            {
                Ok(text)
            }
            _ => {
                let value = self.expr(value)?;
                self.shown(value, usage)
            }
        }
    }

    pub(super) fn shown(&mut self, value: Typed, usage: Use) -> Carried<Text> {
        if value.narrowest == Ty::Bool && value.ty != Ty::Bool {
            self.warn("This holds a number, or else true or false. Urd shows those as 1 and 0.");
        }
        let has_name = value.expr.any(&|part| matches!(part, Expr::Variable(_) | Expr::Visits(_)));
        if !has_name && !value.expr.is_literal() && !value.expr.has_effect() {
            return unsupported("This value cannot be worked out.");
        }
        let value = if usage == Use::Label { self.steady("shown", value) } else { value };
        let mut text = Text::default();
        text.push(Piece::Value(value.expr));
        Ok(text)
    }

    fn span_conditional(&mut self, conditional: &'s Conditional, usage: Use) -> Carried<Text> {
        let (None, [first, other @ ..]) = (&conditional.subject, &conditional.branches[..]) else {
            return unsupported("A label or a string cannot hold a block of several lines.");
        };
        let mut condition =
            first.test.as_ref().map_or(Expr::Bool(true), |test| self.condition(test));
        let (steps, text) = self.capture(|this| this.span(&first.items, usage));
        let (other_steps, other_text) =
            self.capture(|this| other.first().map(|other| this.span(&other.items, usage)));
        let has_steps = !steps.is_empty() || !other_steps.is_empty();
        if usage == Use::Label || has_steps {
            condition = self.steady("holds", Typed::new(condition, Ty::Bool)).expr;
        }
        if has_steps {
            self.cursor.steps.push(Step::branch(self.place, condition.clone(), steps, other_steps));
        }
        Ok(Text::choosing(condition, text, other_text.unwrap_or_default()))
    }

    fn span_sequence(&mut self, sequence: &'s Sequence, usage: Use) -> Text {
        let mut steps = Vec::new();
        let mut parts = Vec::new();
        for element in &sequence.elements {
            let (needed, part) = self.capture(|this| this.span(element, usage));
            steps.push(needed);
            parts.push(part);
        }
        if usage == Use::Line && sequence.has_variation() && steps.iter().all(Vec::is_empty) {
            if sequence.ending == Ending::GivesNothing {
                parts.push(Text::default());
            }
            return if parts.len() == 1 {
                parts.swap_remove(0)
            } else {
                Text(vec![Piece::Variants(sequence.variation(), parts)])
            };
        }
        // Steps choose the element, and the words go by its number.
        let chosen = self.helper("variant", Ty::Int);
        if sequence.ending == Ending::GivesNothing {
            self.push(StepKind::Set(chosen, Expr::Int(0)));
        }
        let mut elements = numbers(self.place, chosen, parts.len());
        for (element, needed) in elements.iter_mut().zip(steps) {
            element.extend(needed);
        }
        self.sequence(sequence, elements);
        let mut text = Text::default();
        for (number, part) in (1..).zip(parts) {
            text.append(Text::choosing(is_number(chosen, number), part, Text::default()));
        }
        text
    }
}
