//! Lowers lines and labels, with their speakers, tags, IDs and translations.

use super::{
    Lowerer, Typed,
    markup::{self, Shown},
};
use crate::{
    originals::Carried,
    story::{CueCall, Expr, Line, Piece, Text},
    yarn::{
        ast::{self, Part},
        types::Ty,
    },
};

/// Splits `Name: text` at its colon. The text still has its markup and its escapes.
fn split_speaker(text: &str) -> Option<(&str, &str)> {
    let (name, rest) = text.split_once([':', '：'])?;
    let is_name = !name.trim().is_empty() && !name.contains(['{', '[', '<', '\\']);
    (is_name && !rest.trim().is_empty()).then(|| (name.trim(), rest.trim_start()))
}

impl Lowerer<'_, '_, '_> {
    pub(super) fn line(&mut self, line: &ast::Line) -> Line {
        let (template, values) = self.template(line);
        let (name, words) = match split_speaker(&template) {
            Some((name, words)) => (Some(name), words),
            None => (None, template.as_str()),
        };
        Line {
            id: self.translate(line, &values, name),
            text: self.words(words, &values, line),
            speaker: name.map(|name| self.story.declared.speaker(name)),
            ..Line::default()
        }
    }

    /// Returns its line ID too.
    pub(super) fn label(&mut self, line: &ast::Line) -> (Text, Option<String>) {
        let (template, values) = self.template(line);
        (self.words(&template, &values, line), self.translate(line, &values, None))
    }

    /// A line as a string table has it, with `{0}` for its first value, and those values.
    fn template(&mut self, line: &ast::Line) -> (String, Vec<Shown>) {
        let mut template = String::new();
        let mut values = Vec::new();
        for part in &line.parts {
            match part {
                Part::Words(words) => template += words,
                Part::Value(value) => {
                    template += &format!("{{{}}}", values.len());
                    let shown = self.shown(value);
                    values.push(self.carried(shown).unwrap_or(Shown {
                        expr: Expr::Text(String::new()),
                        ty: Ty::Text,
                        piece: Piece::Words(String::new()),
                    }));
                }
            }
        }
        (template, values)
    }

    fn shown(&mut self, value: &ast::Expr) -> Carried<Shown> {
        let Typed { expr, ty } = self.expr(value, Ty::Unknown)?;
        let piece = match ty {
            Ty::Bool => Piece::If(expr.clone(), vec![Text::of("True"), Text::of("False")]),
            Ty::Enum(index) => self.shown_case(&expr, index)?,
            _ => Piece::Value(expr.clone()),
        };
        Ok(Shown { expr, ty, piece })
    }

    /// Yarn shows the value that a case stands for, and Urd would show its name.
    fn shown_case(&mut self, value: &Expr, of_enum: usize) -> Carried<Piece> {
        let mut names = Vec::new();
        let mut shown = Vec::new();
        for (position, case) in self.types.enums[of_enum].cases.iter().enumerate() {
            let words = self.raw_value(of_enum, position)?.expr.as_shown().unwrap_or_default();
            if *value == Expr::Word(case.name.clone()) {
                return Ok(Piece::Words(words));
            }
            names.push(case.name.clone());
            shown.push(words);
        }
        if names == shown {
            return Ok(Piece::Value(value.clone()));
        }
        Ok(Piece::Select(value.clone(), names, shown.iter().map(|words| Text::of(words)).collect()))
    }

    fn words(&mut self, template: &str, values: &[Shown], line: &ast::Line) -> Text {
        let spans =
            markup::text(template, values, self.story.language.as_deref().unwrap_or_default());
        let mut text = self.carried(spans).unwrap_or_else(|| markup::plain_text(template, values));
        for tag in &line.tags {
            if tag.starts_with("line:") || tag.starts_with("shadow:") {
                continue;
            }
            let (cue, value) = self.story.declared.tag(tag);
            text.push_words(" ");
            text.push(Piece::Cue(CueCall::of_tag(cue, Expr::Text(value.to_owned()))));
        }
        text
    }

    /// Notes the translations of a line, and returns its ID.
    fn translate(
        &mut self,
        line: &ast::Line,
        values: &[Shown],
        speaker: Option<&str>,
    ) -> Option<String> {
        let id = line.tags.iter().find_map(|tag| tag.strip_prefix("line:"))?;
        for (index, table) in self.tables.iter().enumerate() {
            let Some(mut template) = table.texts.get(id).map(String::as_str) else { continue };
            if let Some(speaker) = speaker
                && let Some((translated, rest)) = split_speaker(template)
            {
                let names = &mut self.story.translations[index].names;
                names.entry(speaker.to_owned()).or_insert_with(|| translated.to_owned());
                template = rest;
            }
            let spans = markup::text(template, values, &table.language);
            if let Some(text) = self.carried(spans) {
                self.story.translations[index].lines.insert(id.to_owned(), text);
            }
        }
        Some(id.to_owned())
    }
}
