//! What must hold of any input at all. The fuzzer uses this file too.

use std::{path::Path, sync::LazyLock};

use jsonschema::Validator;
use serde_json::Value;
use urd_compiler::{
    GraphFormat, GraphKind, Schema, World, editor::Document, environment::NodeKind,
};

fn validator(schema: &str) -> Validator {
    jsonschema::validator_for(&serde_json::from_str(schema).unwrap()).unwrap()
}

static V1: LazyLock<Validator> =
    LazyLock::new(|| validator(include_str!("../../../../docs/v1.schema.json")));
static FULL: LazyLock<Validator> =
    LazyLock::new(|| validator(include_str!("../../../../docs/full.schema.json")));

/// There is output exactly if there is no error and the schema can hold the world. It fits its schema, and the runtime loads it.
pub(crate) fn check_outputs(world: &World<'_>) {
    for (schema, validator) in [(Schema::V1, &V1), (Schema::Full, &FULL)] {
        let json = world.json(schema);
        let may_not_fit = schema == Schema::V1 && world.schema() == Schema::Full;
        assert!(json.is_none() == world.has_errors() || (json.is_none() && may_not_fit));
        let Some(text) = json.map(|json| json.to_string()) else { continue };
        if schema == Schema::Full {
            urd_runtime::World::from_json(&text).unwrap();
        }
        // Branches can nest deeper than `serde_json` reads unless it is asked to.
        let mut input = serde_json::Deserializer::from_str(&text);
        input.disable_recursion_limit();
        let value: Value = input.into_iter().next().unwrap().unwrap();
        if let Err(error) = validator.validate(&value) {
            panic!("{schema:?} output breaks its schema at {}: {error}", error.instance_path());
        }
    }
}

/// All that a world gives, as text to compare.
pub(crate) fn everything(world: &World<'_>) -> String {
    let environment = world.environment();
    for node in environment.nodes().filter(|node| node.kind() == NodeKind::Reference) {
        assert_eq!(node.target().is_none(), !node.problems().is_empty(), "{node:?}");
    }
    let json =
        [Schema::V1, Schema::Full].map(|schema| world.json(schema).map(|json| json.to_string()));
    let graphs = [GraphKind::Map, GraphKind::Dialogue, GraphKind::Imports]
        .map(|kind| world.graph(kind, GraphFormat::Dot));
    let indices = (world.facts().map(|facts| facts.to_json()), world.definitions());
    format!(
        "{:#?}",
        (world.diagnostics(), json, graphs, indices, world.symbols(), environment.root().id())
    )
}

/// Asks each question of a position. Every range in an answer must be one of the text.
pub(crate) fn ask_at(document: &Document<'_>, path: &Path, text: &str, offset: usize) {
    let completions = document.completions(offset);
    let hover = document.hover(offset).map(|hover| hover.range);
    let uses =
        document.references_in_file(offset).into_iter().map(|occurrence| occurrence.place.range);
    // A fix may declare something in another file.
    let fixes = document
        .quick_fixes(offset..offset)
        .into_iter()
        .map(|fix| fix.edit.place)
        .filter(|place| place.path == path)
        .map(|place| place.range);
    let renamed = document.prepare_rename(offset).map(|renameable| renameable.range);
    for range in uses.chain(fixes).chain(hover).chain(renamed).chain([completions.range]) {
        assert!(text.get(range.clone()).is_some(), "{range:?} at {offset}");
    }
    document.definition(offset);
    _ = document.rename(offset, "fresh");
}

/// Asks each question of a whole file.
pub(crate) fn ask_of_file(document: &Document<'_>, text: &str) {
    let highlights = document.highlights();
    assert!(highlights.is_sorted_by(|a, b| a.range.end <= b.range.start));
    assert!(
        highlights.iter().all(|highlight| !text[highlight.range.clone()].contains(['\n', '\r']))
    );
    assert!(
        document
            .folds()
            .into_iter()
            .chain(document.links().into_iter().map(|link| link.range))
            .all(|range| text.get(range).is_some())
    );
    let mut items = document.outline();
    while let Some(item) = items.pop() {
        assert!(
            !item.name.is_empty()
                && item.range.start <= item.name_range.start
                && item.name_range.end <= item.range.end
        );
        items.extend(item.children);
    }
}
