//! Fills in the values of a text, decides its spans, and works out what a cue is given.
#![deny(clippy::wildcard_enum_match_arm)]

use urd_schema::{CompareOp, Value, full::JoinSide, plural_category};

use super::Query;
use crate::{
    cue::GivenCue,
    error::Played,
    expr::{Argument, Bound, CueCall, Line, Selection, Text, TextPart},
    variants::PickedVariant,
    wording::{FilledLine, PlayedLine, Seam, Wording},
};

/// Works out words in one state, which it does not change.
pub(crate) struct Filler<'q, 'a> {
    query: &'q mut Query<'a>,
    bound: Bound,
    /// The variants that have been shown. It is for the caller to have the state remember them.
    pub(crate) picked: Vec<PickedVariant>,
}

impl<'q, 'a> Filler<'q, 'a> {
    pub(crate) fn new(query: &'q mut Query<'a>, bound: Bound) -> Self {
        Self { query, bound, picked: Vec::new() }
    }

    /// A line with the values and the names of this moment.
    pub(crate) fn line(&mut self, line: &Line) -> Played<FilledLine> {
        self.line_from(line, Wording::default())
    }

    /// The same line, with the next one to be joined to it. A space before a cue at its end stays.
    pub(crate) fn line_that_runs_on(&mut self, line: &Line) -> Played<FilledLine> {
        let mut wording = Wording::default();
        wording.to_next = Some(Seam::default());
        let mut filled = self.line_from(line, wording)?;
        filled.to_next = filled.to_next.map(|seam| Seam { has_gap: false, ..seam });
        Ok(filled)
    }

    fn line_from(&mut self, line: &Line, mut wording: Wording) -> Played<FilledLine> {
        let Query { model, state, .. } = *self.query;
        let manner = line.manner.as_deref().map(|manner| self.text(manner)).transpose()?;
        self.write(&line.text, &mut wording)?;
        wording.finish();
        let mut values = Vec::new();
        // Only a line with an ID can be shown again in another language.
        if line.id.is_some() {
            for slot in state.slots_shown(model, line, self.bound) {
                let value = state.value(model, slot);
                self.query.budget.spend_on_value(&value);
                values.push((slot, value));
            }
        }
        let name = line.voice.entity().map(|entity| state.shown_name(model, entity));
        self.query
            .budget
            .spend_on_bytes(size_of::<PlayedLine>() + name.as_ref().map_or(0, |name| name.len()));
        Ok(FilledLine {
            is_empty: wording.has_come_out_empty(),
            to_previous: wording.to_previous,
            to_next: wording.to_next,
            line: PlayedLine {
                voice: line.voice,
                name: name.map(Into::into),
                manner: manner
                    .filter(|manner| !manner.has_come_out_empty())
                    .map(|manner| manner.text),
                text: wording.text,
                cues: wording.cues,
                id: line.id.clone(),
                target: self.bound,
                values: Some(values),
                is_joined: false,
            },
        })
    }

    pub(crate) fn text(&mut self, text: &Text) -> Played<Wording> {
        let mut out = Wording::default();
        self.write(text, &mut out)?;
        out.finish();
        Ok(out)
    }

    fn write(&mut self, text: &Text, out: &mut Wording) -> Played {
        if !text.has_values() {
            self.write_words(&text.typed, out);
        }
        for part in &text.parts {
            self.query.spend()?;
            self.write_part(part, out)?;
        }
        Ok(())
    }

    fn write_words(&mut self, words: &str, out: &mut Wording) {
        self.query.budget.spend_on_bytes(words.len());
        out.push(words);
    }

    fn write_part(&mut self, part: &TextPart, out: &mut Wording) -> Played {
        let Query { model, state, .. } = *self.query;
        let bound = self.bound;
        match part {
            TextPart::Words(words) => self.write_words(words, out),
            TextPart::Name(subject) => {
                if let Some(entity) = subject.entity(bound) {
                    self.write_words(&state.shown_name(model, entity), out);
                }
            }
            TextPart::Property(access) => {
                if let Some(slot) = access.slot(model, bound) {
                    self.write_words(&state.shown_slot(model, slot), out);
                }
            }
            TextPart::Value(value) => {
                if let Some(evaluated) = self.query.evaluate(value, bound)? {
                    self.write_words(
                        &state.shown_value(model, evaluated.cell, &evaluated.value(model)),
                        out,
                    );
                }
            }
            TextPart::If(gate, texts) => {
                let holds = self.query.holds(gate, bound)?;
                self.write_span(&texts[usize::from(!holds)], out)?;
            }
            TextPart::Select(selection) => {
                let text = self.select(selection)?;
                self.write_span(text, out)?;
            }
            TextPart::Variants(set, texts) => {
                let all: Vec<_> = (0..texts.len()).collect();
                let Some(picked) = self.query.pick_variant(*set, &all) else {
                    out.leave_gap();
                    return Ok(());
                };
                self.picked.push(picked);
                self.write_span(&texts[picked.index], out)?;
            }
            TextPart::Cue(call) => out.push_cue(self.cue(call)?),
            TextPart::Join(JoinSide::Previous) => out.to_previous = Some(Seam::default()),
            TextPart::Join(JoinSide::Next) => out.to_next = Some(Seam::default()),
        }
        Ok(())
    }

    fn write_span(&mut self, text: &Text, out: &mut Wording) -> Played {
        let pieces_before = out.pieces;
        self.write(text, out)?;
        if out.pieces == pieces_before {
            out.leave_gap();
        }
        Ok(())
    }

    /// The text for the value itself, or else that for its plural category.
    fn select<'t>(&mut self, selection: &'t Selection) -> Played<&'t Text> {
        let Some(value) = self.query.evaluate(&selection.value, self.bound)? else {
            return Ok(&selection.other);
        };
        for (case, text) in &selection.by_value {
            self.query.spend()?;
            let case = self.query.evaluate(case, self.bound)?;
            if case.is_some_and(|case| value.compares(self.query.model, CompareOp::Eq, &case)) {
                return Ok(text);
            }
        }
        let category = plural_category(&selection.plurals, value.cell.amount());
        let found = selection.by_category.iter().find(|(own, _)| own == category);
        Ok(found.map_or(&selection.other, |(_, text)| text))
    }

    pub(crate) fn cue(&mut self, call: &CueCall) -> Played<GivenCue> {
        let model = self.query.model;
        let cue = &model[call.cue];
        let mut values = Vec::with_capacity(call.arguments.len());
        let mut line = None;
        for (parameter, argument) in cue.parameters.iter().zip(&call.arguments) {
            let value = match argument {
                Argument::Value(expr) => {
                    let evaluated = self.query.evaluate(expr, self.bound)?;
                    let carried = evaluated
                        .and_then(|given| given.carried(model, &model[parameter.property].kind));
                    carried.map_or(Value::Unset, |carried| carried.value(model))
                }
                Argument::Line(text, id) => {
                    line = line.or(id.clone());
                    Value::Text(self.text(text)?.text)
                }
            };
            self.query.budget.spend_on_value(&value);
            values.push(value);
        }
        self.query.budget.spend_on_bytes(size_of::<GivenCue>());
        Ok(GivenCue {
            name: cue.name.clone(),
            parameters: cue.parameter_names.clone(),
            values,
            line,
        })
    }
}
