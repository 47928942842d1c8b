//! Lowers lines and labels, with their speakers, tags, IDs and translations.

use super::{
    Lowerer,
    markup::{self, Shown},
};
use crate::{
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

impl<'s> Lowerer<'s, '_, '_> {
    pub(super) fn line(&mut self, line: &'s ast::Line) -> Line {
        let (template, values) = self.template(line);
        let speech = split_speaker(&template);
        let id = self.translate(line, &values, speech.map(|(name, _)| name));
        let text = self.words(speech.map_or(&template, |(_, rest)| rest), &values, line);
        Line {
            speaker: speech.map(|(name, _)| self.story.declared.speaker(name)),
            text,
            id,
            ..Line::default()
        }
    }

    /// Returns its line ID too.
    pub(super) fn label(&mut self, line: &'s ast::Line) -> (Text, Option<String>) {
        let (template, values) = self.template(line);
        (self.words(&template, &values, line), self.translate(line, &values, None))
    }

    /// A line as a string table has it, with `{0}` for its first value, and those values.
    fn template(&mut self, line: &'s ast::Line) -> (String, Vec<Shown>) {
        let mut template = String::new();
        let mut values = Vec::new();
        for part in &line.parts {
            match part {
                Part::Words(words) => template += words,
                Part::Value(value) => {
                    template += &format!("{{{}}}", values.len());
                    let lowered = self.expr(value, Ty::Unknown);
                    let (expr, ty) =
                        self.carried(lowered).unwrap_or((Expr::Text(String::new()), Ty::Text));
                    if matches!(ty, Ty::Enum(_)) {
                        self.originals.warn(
                            self.place,
                            "Yarn shows the value that this case stands for, and Urd its name.",
                        );
                    }
                    values.push(Shown { expr, ty });
                }
            }
        }
        (template, values)
    }

    fn words(&mut self, template: &str, values: &[Shown], line: &ast::Line) -> Text {
        let language = self.story.language.clone().unwrap_or_default();
        let spans = markup::text(template, values, &language);
        let mut text = self.carried(spans).unwrap_or_else(|| markup::plain_text(template, values));
        for tag in
            line.tags.iter().filter(|tag| !tag.starts_with("line:") && !tag.starts_with("shadow:"))
        {
            let (cue, value) = self.story.declared.tag(tag);
            let values =
                if value.is_empty() { Vec::new() } else { vec![Expr::Text(value.to_owned())] };
            text.push_words(" ");
            text.push(Piece::Cue(CueCall { cue, values }));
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
            if let Some((own, (name, rest))) = speaker.zip(split_speaker(template)) {
                self.story.translations[index]
                    .names
                    .entry(own.to_owned())
                    .or_insert_with(|| name.to_owned());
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
