//! Writes the declarations of a world, and its `urd.toml`.

use super::{
    files::Files,
    page::{Page, comment},
    spell::{Speller, quoted},
};
use crate::story::{Cue, Expr, Parameter, Story, Type, Variable};

/// A world may have this many files, unless its settings say more.
const DEFAULT_MAX_FILES: usize = 256;

pub(super) fn settings(story: &Story, files: &Files) -> String {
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
        push_variable(&mut page, speller, variable);
    }
    if !declared.cues.is_empty() {
        page.push_own(0, "cues:");
    }
    for cue in &declared.cues {
        push_cue(&mut page, speller, cue);
    }
    page.push_own(0, "---");
    push_rules(&mut page, speller.story);
    page
}

fn push_comments(page: &mut Page, comments: &[String]) {
    for words in comments {
        page.push_own(1, comment("#", words));
    }
}

fn push_variable(page: &mut Page, speller: Speller<'_>, variable: &Variable) {
    let mark = match variable {
        Variable { is_hosted: true, .. } => " [hosted]",
        Variable { joins_lines: true, .. } => " [joins]",
        _ => "",
    };
    let value = match (&variable.ty, &variable.initial) {
        (Type::Enum(_), Some(word)) => {
            format!("{} = {}", spell_type(&variable.ty), speller.expr(word))
        }
        (Type::Num, Some(Expr::Int(number))) => format!("{number}.0"),
        (_, Some(literal)) => speller.expr(literal),
        (ty, None) => spell_type(ty),
    };
    push_comments(page, &variable.comments);
    page.push(1, format!("{}{mark}: {value}", variable.name), variable.place);
}

fn push_cue(page: &mut Page, speller: Speller<'_>, cue: &Cue) {
    let heading = match &cue.result {
        Some(result) => format!("{} -> {}:", cue.name, spell_type(result)),
        None => format!("{}:", cue.name),
    };
    push_comments(page, &cue.comments);
    page.push(1, heading, cue.place);
    for Parameter { name, ty, is_optional } in &cue.parameters {
        let mut line = format!("{name}: {}", spell_type(ty));
        if *is_optional && let Some(default) = ty.zero() {
            line += &format!(" = {}", speller.expr(&default));
        }
        page.push_own(2, line);
    }
}

fn push_rules(page: &mut Page, story: &Story) {
    let variables = &story.declared.variables;
    let mut push_rule = |reason: &str, name: &str, effect: String| {
        page.blank_line();
        page.push_own(
            0,
            format!("// {reason} This rule plays at the end of each turn but the first."),
        );
        page.push_own(0, format!("rule {name}:"));
        page.push_own(1, effect);
    };
    if let Some(counter) = story.turn_counter {
        let effect = format!("> {} += 1", variables[counter.0].name);
        push_rule("The story asks how many turns have passed.", "count_turns", effect);
    }
    if let Some(flag) = variables.iter().find(|variable| variable.joins_lines) {
        let effect = format!("> {} = false", flag.name);
        push_rule("Lines run on only up to the next menu.", "end_run_on", effect);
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
