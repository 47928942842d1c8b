//! Writes bindings in TypeScript, where a name needs no identifier: it is a type as it is.
//!
//! `typescript/support.ts` has the part that is the same for every world.

use std::fmt::{self, Write};

use urd_runtime::{Interface, Type, Typed, Value};

pub(crate) fn write(out: &mut String, interface: &Interface) -> fmt::Result {
    write_constants(out, "sections", "The IDs of the opening sections.", &interface.sections)?;
    write_constants(
        out,
        "entities",
        "The names of the entities.",
        interface.entities.iter().map(|entity| &entity.name),
    )?;

    writeln!(out, "\n/** The values that the game's code may set. */\nexport type Hosted = {{")?;
    for hosted in &interface.hosted {
        writeln!(out, "  {};", spell_field(hosted))?;
    }
    writeln!(out, "}};\n\n/** The values of each cue. */\nexport type Cues = {{")?;
    for cue in &interface.cues {
        writeln!(out, "  {}: {};", literal(&cue.name), spell_fields(&cue.parameters))?;
    }
    writeln!(
        out,
        "}};\n\n/** The values of each question, and what its answer is. */\nexport type Questions = {{"
    )?;
    for question in &interface.questions {
        let answer = question.result.as_ref().map(spell_type).unwrap_or_default();
        writeln!(
            out,
            "  {}: {{ with: {}; answer: {answer} }};",
            literal(&question.name),
            spell_fields(&question.parameters)
        )?;
    }
    writeln!(out, "}};\n")?;
    for line in include_str!("typescript/support.ts").lines() {
        writeln!(out, "{line}")?;
    }
    Ok(())
}

fn write_constants<'n>(
    out: &mut String,
    object: &str,
    comment: &str,
    names: impl IntoIterator<Item = &'n String>,
) -> fmt::Result {
    writeln!(out, "\n/** {comment} */\nexport const {object} = {{")?;
    for name in names {
        let text = literal(name);
        // Without the brackets, this one key would set the object's prototype.
        let key = if name == "__proto__" { format!("[{text}]") } else { text.clone() };
        writeln!(out, "  {key}: {text},")?;
    }
    writeln!(out, "}} as const;")
}

fn spell_fields(fields: &[Typed]) -> String {
    if fields.is_empty() {
        return "Record<string, never>".to_owned();
    }
    format!("{{ {} }}", fields.iter().map(spell_field).collect::<Vec<_>>().join("; "))
}

fn spell_field(field: &Typed) -> String {
    format!("{}: {}", literal(&field.name), spell_type(&field.ty))
}

fn spell_type(ty: &Type) -> String {
    match ty {
        Type::Bool => "boolean".to_owned(),
        Type::Int(_) | Type::Num(_) => "number".to_owned(),
        Type::String => "string".to_owned(),
        Type::Enum(words) => words.iter().map(|word| literal(word)).collect::<Vec<_>>().join(" | "),
        Type::Ref(_) => "Entity | null".to_owned(),
        Type::List(Some(element)) => format!("({})[]", spell_type(element)),
        Type::List(None) => "Value[]".to_owned(),
        _ => "Value".to_owned(),
    }
}

fn literal(text: &str) -> String {
    Value::from(text).to_string()
}
