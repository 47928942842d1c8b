//! Whether a cue has the values that it is declared with.

use urd_db::{Code, Diagnostic};
use urd_link::LinkedBlock;
use urd_model::{Expr, Loc, PropertyType, RefId, Type, wording};
use urd_syntax::{
    Joins,
    ast::{SpanKind, Words},
};

use super::{Checker, value::ValueUse};

impl Checker<'_, '_> {
    pub(super) fn cue(&mut self, cue: RefId, values: &[Expr]) {
        for value in values.iter().filter_map(Expr::literal) {
            if has_fill(&value.text) {
                self.report(unfilled_value(value.loc));
            }
        }
        let Some(declared) = self.block.types(cue).first() else { return };
        for ((name, parameter), value) in declared.properties.iter().zip(values) {
            let suits = self.given(name, Some(&parameter.ty), value, ValueUse::Assigned);
            let is_quoted = matches!(value, Expr::Line(line) if line.is_quoted);
            if let Some(at) =
                value.loc().filter(|_| suits && parameter.ty == PropertyType::Text && !is_quoted)
            {
                self.report(self.unquoted_line(name, at, matches!(value, Expr::Line(_))));
            }
        }
        let name = wording::shorten(&declared.name);
        let count = declared.properties.len();
        let mut left_off = declared.properties.iter().skip(values.len());
        if let Some(extra) = values.get(count).and_then(Expr::loc) {
            let message = format!("The cue '{name}' has no place for this value.");
            let help = format!("{} Text with a comma in it goes in quotes.", signature(declared));
            self.report(Diagnostic::new(Code::CueValues, extra, message).help(help));
        } else if let Some((lacking, _)) = left_off.find(|(_, parameter)| !parameter.has_default) {
            let message = format!("The cue '{name}' needs a value for '{lacking}'.");
            self.report(
                Diagnostic::new(Code::CueValues, self.block[cue].loc, message)
                    .help(signature(declared)),
            );
        }
    }

    /// The warning for a value of the type `text` that has no quotes. It is bare text, or else an expression.
    fn unquoted_line(&self, parameter: &str, at: Loc, is_bare_text: bool) -> Diagnostic<Loc> {
        let typed = self.block.with_text().source.quote(at);
        let (risk, quoted) = if is_bare_text {
            ("A comma in it would end it.", urd_schema::quote(typed))
        } else {
            ("Only a text in quotes is translated.", format!("\"{{{}}}\"", typed.replace('"', "'")))
        };
        Diagnostic::new(
            Code::UnquotedText,
            at,
            format!("'{parameter}' is a line for the player, so it belongs in quotes."),
        )
        .help(risk)
        .fix("Put it in quotes", at, quoted)
        .certain()
    }
}

pub(super) fn is_question(block: &LinkedBlock<'_>, cue: RefId) -> bool {
    block.types(cue).first().is_some_and(|declared| declared.result.is_some())
}

/// Whether a text has braces that are surely meant to be filled in.
fn has_fill(text: &str) -> bool {
    let parse = text.contains('{').then(|| urd_syntax::parse_text(text, Joins::Nowhere));
    parse.is_some_and(|parse| {
        Words::of(&parse, 0.into()).spans().any(|span| {
            matches!(
                span.kind,
                SpanKind::Fill { .. } | SpanKind::If { .. } | SpanKind::Select { .. }
            )
        })
    })
}

fn unfilled_value(at: Loc) -> Diagnostic<Loc> {
    let message = "The game gets these braces as they are typed. Nothing is filled in for them.";
    Diagnostic::new(Code::KeptAsText, at, message).help(
        "For words that the player reads, give this value of the cue the type 'text'. To give a cue a property, write it alone, without quotes or braces: '@ada.name'.",
    )
}

fn signature(cue: &Type) -> String {
    match cue.properties.len() {
        0 => "It takes none.".to_owned(),
        1 => format!("It takes one value: {}.", wording::list(cue.properties.keys(), ", ")),
        _ => format!(
            "It takes these, with commas between them: {}.",
            wording::list(cue.properties.keys(), ", ")
        ),
    }
}
