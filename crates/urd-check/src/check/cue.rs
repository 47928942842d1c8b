//! Whether a cue has the values that it is declared with.

use urd_db::{Code, Diagnostic};
use urd_model::{Expr, Loc, RefId, Type, wording};

use super::{Checker, value::ValueUse};

impl Checker<'_, '_> {
    pub(super) fn cue(&mut self, cue: RefId, values: &[Expr]) {
        for value in values.iter().filter_map(Expr::literal) {
            if urd_syntax::has_values(&value.text) {
                self.report(unfilled_value(value.loc));
            }
        }
        let Some(declared) = self.block.types(cue).first() else { return };
        for ((name, parameter), value) in declared.properties.iter().zip(values) {
            self.given(name, Some(&parameter.ty), value, ValueUse::Assigned);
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
}

fn unfilled_value(at: Loc) -> Diagnostic<Loc> {
    let message = "The game gets these braces as they are typed. Nothing is filled in for them.";
    Diagnostic::new(Code::KeptAsText, at, message).help(
        "Only a line of text, a label and a '!' message can show a value. To give a cue a property, write it alone, without quotes or braces: '@ada.name'.",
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
