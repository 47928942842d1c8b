//! Writes bindings in Rust. `rust/support.rs` has the part that is the same for every world.

use std::fmt::{self, Write};

use urd_runtime::{Interface, Signature, Type};

use crate::{
    enums::{Enums, Site},
    identifiers::{Case, identifiers},
};

/// The keywords of every edition, and the types that the written code names without a path.
const RESERVED: &[&str] = &[
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "crate",
    "do", "dyn", "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl",
    "in", "let", "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref",
    "return", "self", "static", "struct", "super", "trait", "true", "try", "type", "typeof",
    "unsafe", "unsized", "use", "virtual", "where", "while", "yield", "Self", "None", "Option",
    "Some", "String", "Vec",
];

/// No game uses all of its story's names, and a name that has a hash or is in a script without capitals has no usual case.
const ALLOW: &str = "#[allow(dead_code, nonstandard_style, unreachable_pub, unused_variables, clippy::all, clippy::pedantic)]";

pub(crate) fn write(out: &mut String, interface: &Interface) -> fmt::Result {
    let enums = Enums::new(interface, RESERVED);
    write_constants(out, "sections", "The IDs of the opening sections.", &interface.sections)?;
    let entities: Vec<_> = interface.entities.iter().map(|entity| entity.name.clone()).collect();
    write_constants(out, "entities", "The names of the entities.", &entities)?;
    write_hosted(out, interface, &enums)?;
    write_enums(out, &enums)?;
    write_calls(out, ("Cue", "cues"), &interface.cues, &enums)?;
    write_calls(out, ("Question", "questions"), &interface.questions, &enums)?;
    writeln!(
        out,
        "\n/// What the bindings of every story have in common.\n{ALLOW}\npub mod support {{"
    )?;
    let support = include_str!("rust/support.rs")
        .lines()
        .skip_while(|line| line.starts_with("//!") || line.is_empty());
    for line in support {
        writeln!(out, "{}", format!("    {line}").trim_end())?;
    }
    writeln!(out, "}}")
}

fn write_constants(out: &mut String, module: &str, comment: &str, names: &[String]) -> fmt::Result {
    writeln!(out, "\n/// {comment}\n{ALLOW}\npub mod {module} {{")?;
    for (name, identifier) in names.iter().zip(identifiers(names, Case::Constant, RESERVED)) {
        writeln!(out, "    pub const {identifier}: &str = {name:?};")?;
    }
    writeln!(out, "}}")
}

fn write_hosted(out: &mut String, interface: &Interface, enums: &Enums<'_>) -> fmt::Result {
    writeln!(out, "\n/// The values that the game's code may set.\n{ALLOW}\npub mod hosted {{")?;
    let names =
        identifiers(interface.hosted.iter().map(|hosted| &hosted.name), Case::Constant, RESERVED);
    for (hosted, identifier) in interface.hosted.iter().zip(names) {
        let ty = spell_type(&hosted.ty, Site::Hosted(&hosted.name), enums);
        writeln!(
            out,
            "    pub const {identifier}: super::support::Hosted<{ty}> = super::support::Hosted::new({:?});",
            hosted.name
        )?;
    }
    writeln!(out, "}}")
}

fn write_enums(out: &mut String, enums: &Enums<'_>) -> fmt::Result {
    writeln!(
        out,
        "\n/// The enums of the hosted values, the cues and the questions.\n{ALLOW}\npub mod enums {{"
    )?;
    for named in enums.all() {
        let variants = identifiers(named.words, Case::Pascal, RESERVED);
        writeln!(out, "    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]")?;
        writeln!(out, "    pub enum {} {{ {} }}", named.identifier, variants.join(", "))?;
        writeln!(out, "    impl super::support::Words for {} {{", named.identifier)?;
        writeln!(out, "        const WORDS: &'static [(Self, &'static str)] = &[")?;
        for (word, variant) in named.words.iter().zip(variants) {
            writeln!(out, "            (Self::{variant}, {word:?}),")?;
        }
        writeln!(out, "        ];\n    }}")?;
    }
    writeln!(out, "}}")
}

/// Writes the cues or the questions: a struct for each of them in `module`, and the enum `kind` of them all.
fn write_calls<'i>(
    out: &mut String,
    (kind, module): (&str, &str),
    calls: &'i [Signature],
    enums: &Enums<'i>,
) -> fmt::Result {
    let structs = identifiers(calls.iter().map(|call| &call.name), Case::Pascal, RESERVED);
    let fields_of = |call: &Signature| {
        identifiers(call.parameters.iter().map(|parameter| &parameter.name), Case::Snake, RESERVED)
    };

    writeln!(out, "\n/// The values of each of the {module}.\n{ALLOW}\npub mod {module} {{")?;
    for (call, identifier) in calls.iter().zip(&structs) {
        writeln!(out, "    #[derive(Clone, Debug, PartialEq)]\n    pub struct {identifier} {{")?;
        for (parameter, field) in call.parameters.iter().zip(fields_of(call)) {
            let site = Site::Parameter { cue: &call.name, name: &parameter.name };
            writeln!(out, "        pub {field}: {},", spell_type(&parameter.ty, site, enums))?;
        }
        writeln!(out, "    }}")?;
        if let Some(result) = &call.result {
            let ty = spell_type(result, Site::Answer(&call.name), enums);
            writeln!(out, "    impl {identifier} {{\n        /// What to give to `Game::answer`.")?;
            writeln!(out, "        pub fn reply(&self, answer: {ty}) -> ::urd_runtime::Value {{")?;
            writeln!(
                out,
                "            super::support::StoryValue::into_value(answer)\n        }}\n    }}"
            )?;
        }
    }
    writeln!(out, "}}")?;

    writeln!(
        out,
        "\n/// One of the {module}, with its values.\n{ALLOW}\n#[derive(Clone, Debug, PartialEq)]\npub enum {kind} {{"
    )?;
    for identifier in &structs {
        writeln!(out, "    {identifier}({module}::{identifier}),")?;
    }
    writeln!(out, "}}\n\n{ALLOW}\nimpl {kind} {{")?;
    writeln!(
        out,
        "    /// Reads one by its name and its values. It fails for a world that does not fit these bindings."
    )?;
    writeln!(
        out,
        "    pub fn read<'v>(name: &str, with: impl Iterator<Item = support::Given<'v>>) -> Result<Self, ::urd_runtime::PlayError> {{"
    )?;
    writeln!(out, "        let with: Vec<_> = with.collect();\n        match name {{")?;
    for (call, identifier) in calls.iter().zip(&structs) {
        writeln!(
            out,
            "            {:?} => Ok(Self::{identifier}({module}::{identifier} {{",
            call.name
        )?;
        for (parameter, field) in call.parameters.iter().zip(fields_of(call)) {
            writeln!(
                out,
                "                {field}: support::parameter(&with, {:?})?,",
                parameter.name
            )?;
        }
        writeln!(out, "            }})),")?;
    }
    writeln!(out, "            _ => Err(support::unknown(name)),\n        }}\n    }}\n}}")
}

/// The type as it is spelt inside one of the written modules.
fn spell_type<'i>(ty: &Type, site: Site<'i>, enums: &Enums<'i>) -> String {
    match ty {
        Type::Bool => "bool".to_owned(),
        Type::Int(_) => "i64".to_owned(),
        Type::Num(_) => "f64".to_owned(),
        Type::String => "String".to_owned(),
        Type::Enum(_) => format!("super::enums::{}", enums.at(site)),
        Type::Ref(_) => "Option<String>".to_owned(),
        Type::List(Some(element)) => format!("Vec<{}>", spell_type(element, site, enums)),
        Type::List(None) => "Vec<::urd_runtime::Value>".to_owned(),
        _ => "::urd_runtime::Value".to_owned(),
    }
}
