//! The frontmatter: which kind each line is, given the keys above it.

mod declarations;
mod yaml;

use crate::{
    ErrorKind, Parse, SyntaxError,
    SyntaxKind::{self, *},
    error::Parsed,
    lines::{Dialect, is_fence, trim_end},
    names::is_word_char,
    parser::Parser,
    value::{self, MAX_DEPTH},
};

pub const TOP_KEYS: [&str; 13] = [
    "import",
    "world",
    "types",
    "entities",
    "variables",
    "cues",
    "start",
    "entry",
    "version",
    "description",
    "author",
    "seed",
    "hosted",
];
pub const WORLD_KEYS: [&str; 9] =
    ["name", "version", "description", "author", "start", "entry", "seed", "hosted", "urd"];

/// Parses a piece of the frontmatter. `within` is the unindented key that the piece starts inside, if any.
pub(crate) fn parse(text: &str, within: Option<SyntaxKind>) -> Parse {
    let mut p = Parser::new(text, Dialect::Frontmatter);
    let mut open = Vec::from_iter(within.map(|kind| (0, kind)));
    if let Some(kind) = within {
        p.open(kind);
    }
    while let Some(indent) = p.next_line() {
        let fence = is_fence(p.rest());
        while open.pop_if(|(above, _)| fence || *above >= indent).is_some() {
            p.close();
        }
        if fence || open.len() > MAX_DEPTH {
            p.open_line(Stray, |p| skip(p, if fence { Marker } else { Text }));
            p.close();
            continue;
        }
        let parent = open.last().map(|&(_, kind)| kind);
        let kind = classify(parent, p.rest());
        p.open_line(kind, |p| match open.len() {
            MAX_DEPTH => Err(too_deep(p)),
            _ => line(p, parent, kind),
        });
        open.push((indent, kind));
    }
    for _ in &open {
        p.close();
    }
    p.finish()
}

/// Where the frontmatter was meant to end is a guess, so its only error is at the opening line.
pub(crate) fn parse_unclosed(text: &str) -> Parse {
    let parse = parse(text, None);
    let fence = crate::ast::Line::all_in(parse.root()).next().map(|line| line.range());
    let message = "The frontmatter opens here and never closes.";
    let error =
        SyntaxError::new(ErrorKind::UnclosedFrontmatter, fence.unwrap_or_default(), message)
            .help("Put a line with only '---' after the last declaration.");
    Parse { errors: vec![*error], ..parse }
}

fn skip(p: &mut Parser<'_>, kind: SyntaxKind) -> Parsed {
    p.bump_rest(kind);
    Ok(())
}

fn too_deep(p: &Parser<'_>) -> Box<SyntaxError> {
    let message = format!("The frontmatter is nested more than {MAX_DEPTH} levels deep.");
    SyntaxError::new(ErrorKind::TooDeep, p.ahead(p.rest().len()), message)
}

/// The key of a `key: value` line.
pub(crate) fn key(line: &str) -> Option<&str> {
    let key = trim_end(line.split_once(':')?.0);
    let is_key =
        key.starts_with(is_word_char) && key.chars().all(|c| is_word_char(c) || "-. ".contains(c));
    is_key.then_some(key)
}

fn classify(parent: Option<SyntaxKind>, line: &str) -> SyntaxKind {
    match parent {
        None => match key(line) {
            Some("import") => Import,
            Some("world") => World,
            Some("types") => Types,
            Some("entities") => Entities,
            Some("variables") => Variables,
            Some("cues") => Cues,
            // An entity that lost its indent. Those below it are still entities.
            None if line.starts_with('@') => Entities,
            Some(key) if TOP_KEYS.contains(&key) => Field,
            Some(_) => Unknown,
            None => Stray,
        },
        Some(World) => match key(line) {
            Some(key) if WORLD_KEYS.contains(&key) => Field,
            Some(_) => Unknown,
            None => Stray,
        },
        Some(Types) => TypeDef,
        Some(Cues) => CueDef,
        Some(TypeDef | CueDef) => Property,
        Some(Entities) => EntityDef,
        Some(Variables) => VariableDef,
        Some(Unknown | Stray) => Unknown,
        Some(_) => Stray,
    }
}

fn line(p: &mut Parser<'_>, parent: Option<SyntaxKind>, kind: SyntaxKind) -> Parsed {
    if matches!(parent, Some(Unknown | Stray)) {
        return skip(p, Text);
    }
    yaml::refuse_line(p)?;
    if p.rest().starts_with("//") {
        let error = p.fault(2, "In the frontmatter, a comment starts with '#'.");
        return Err(error.repair("Start the comment with '#'", p.ahead(2), "#"));
    }
    match kind {
        TypeDef => declarations::type_def(p),
        CueDef => declarations::cue_def(p),
        Property => declarations::property(p),
        VariableDef => declarations::variable(p),
        EntityDef => declarations::entity_def(p),
        Stray => Err(stray(p, parent)),
        Entities if p.rest().starts_with('@') => {
            let error = stray(p, parent);
            _ = p.entity();
            Err(error)
        }
        _ => keyed(p, kind),
    }
}

fn keyed(p: &mut Parser<'_>, kind: SyntaxKind) -> Parsed {
    p.bump(Key, key(p.rest()).map_or(0, str::len));
    p.expect_punctuation(":", "Write 'key: value'.")?;
    yaml::refuse_value(p, &[])?;
    match kind {
        Unknown => skip(p, Text),
        Types | Entities | Variables | Cues if !p.rest().is_empty() => Err(p
            .fault_rest("Nothing may follow this key on its line.")
            .help("Indent each declaration below it.")),
        _ => value::text(p),
    }
}

fn stray(p: &Parser<'_>, parent: Option<SyntaxKind>) -> Box<SyntaxError> {
    let (message, help) = match parent {
        Some(EntityDef) => (
            "An entity is declared on one line.",
            "Put its values in braces: '@lamp: Item { lit: true }'. If this is the next entity, line it up with the one above.",
        ),
        Some(Property) => {
            ("A property has no lines below it.", "Line this up with the property above.")
        }
        Some(VariableDef) => {
            ("A variable has no lines below it.", "Line this up with the variable above.")
        }
        Some(Import | Field) => (
            "A value must fit on the line of its key.",
            "Join this to the line above, or indent it less.",
        ),
        _ if p.rest().starts_with('@') => {
            ("This entity is not inside 'entities:'.", "Indent it below a line 'entities:'.")
        }
        _ => (
            "This frontmatter line is not of the form 'key: value'.",
            "Story text goes below the closing '---'.",
        ),
    };
    p.fault_rest(message).help(help)
}
