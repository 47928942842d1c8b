//! Writes the declarations of a world, and its `urd.toml`.

use super::{
    files::Files,
    page::{Page, comment},
    spell::{Speller, quoted},
};
use crate::story::{Cue, Expr, Story, Type};

pub(super) fn settings(story: &Story, files: &Files) -> String {
    /// A world may have this many files, unless its settings say more.
    const DEFAULT_MAX_FILES: usize = 256;
    let mut text = format!("entry = {}\nschema = \"full\"\n", quoted(&files.sources[0].path));
    if files.sources.len() > 1 {
        text += "files = [\"**/*.urd.md\"]\n";
    }
    text += &format!("prelude = [{}]\n", quoted(&files.cast));
    if files.sources.len() >= DEFAULT_MAX_FILES {
        text += "max_files = 10000\n";
    }
    if let Some(language) = story.language.as_deref().filter(|&language| language != "en") {
        text += &format!("language = {}\n", quoted(language));
    }
    if !story.translations.is_empty() {
        let languages: Vec<_> =
            story.translations.iter().map(|translation| quoted(&translation.language)).collect();
        text += &format!("languages = [{}]\n", languages.join(", "));
    }
    text
}

pub(super) fn page(speller: Speller<'_>) -> Page {
    let declared = &speller.story.declared;
    let mut page = Page::new(&speller.files.cast);
    page.push_own(0, "---");
    if !declared.entities.is_empty() {
        page.push_own(0, "entities:");
    }
    for entity in &declared.entities {
        page.push_own(1, format!("@{}: {{ name: {} }}", entity.name, quoted(&entity.shown)));
    }
    if !declared.variables.is_empty() {
        page.push_own(0, "variables:");
    }
    for variable in &declared.variables {
        push_comments(&mut page, &variable.comments);
        let value = match (&variable.ty, &variable.initial) {
            (Type::Enum(_), Some(word)) => {
                format!("{} = {}", spell_type(&variable.ty), speller.expr(word))
            }
            (Type::Num, Some(Expr::Int(number))) => format!("{number}.0"),
            (_, Some(literal)) => speller.expr(literal),
            (ty, None) => spell_type(ty),
        };
        page.push(
            1,
            format!(
                "{}{}: {value}",
                variable.name,
                if variable.is_hosted { " [hosted]" } else { "" }
            ),
            variable.place,
        );
    }
    if !declared.cues.is_empty() {
        page.push_own(0, "cues:");
    }
    for cue in &declared.cues {
        push_cue(&mut page, speller, cue);
    }
    page.push_own(0, "---");
    if let Some(counter) = speller.story.turn_counter {
        page.blank_line();
        page.push_own(0, "// The story asks how many turns have passed. This rule plays at the end of each one but the first.");
        page.push_own(0, "rule count_turns:");
        page.push_own(1, format!("> {} += 1", declared.variables[counter.0].name));
    }
    page
}

fn push_comments(page: &mut Page, comments: &[String]) {
    for words in comments {
        page.push_own(1, comment("#", words));
    }
}

fn push_cue(page: &mut Page, speller: Speller<'_>, cue: &Cue) {
    push_comments(page, &cue.comments);
    let result =
        cue.result.as_ref().map(|result| format!(" -> {}", spell_type(result))).unwrap_or_default();
    page.push(1, format!("{}{result}:", cue.name), cue.place);
    for parameter in &cue.parameters {
        let default = parameter
            .ty
            .zero()
            .filter(|_| parameter.is_optional)
            .map(|zero| format!(" = {}", speller.expr(&zero)));
        page.push_own(
            2,
            format!(
                "{}: {}{}",
                parameter.name,
                spell_type(&parameter.ty),
                default.unwrap_or_default()
            ),
        );
    }
}

fn spell_type(ty: &Type) -> String {
    match ty {
        Type::Bool => "bool".to_owned(),
        Type::Int => "int".to_owned(),
        Type::Num => "num".to_owned(),
        Type::String => "string".to_owned(),
        Type::Enum(words) => format!("enum({})", words.join(", ")),
    }
}
