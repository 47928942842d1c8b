//! The three functions that tools written for the Urd project's package call.

use serde::Serialize;
use urd_compiler::{
    Project, Workspace,
    definition_index::DefinitionIndex,
    diagnostics::{Diagnostic, Severity},
    facts::{FactSet, PropertyDependencyIndex},
};
use wasm_bindgen::prelude::*;

use crate::to_json;

const NAME: &str = "playground.urd.md";

/// The JSON of `urd facts`, with `world`: the `v1` output as a string, or null.
#[wasm_bindgen]
pub fn compile_source(text: &str) -> String {
    #[derive(Serialize)]
    struct Compiled<'a> {
        success: bool,
        world: &'a Option<String>,
        diagnostics: &'a [Diagnostic],
        facts: &'a Option<FactSet>,
        property_index: &'a Option<PropertyDependencyIndex>,
        definition_index: &'a Option<DefinitionIndex>,
    }
    let result = urd_compiler::compile_source(NAME, text);
    to_json(&Compiled {
        success: result.success,
        world: &result.world,
        diagnostics: result.diagnostics.all(),
        facts: &result.fact_set,
        property_index: &result.property_index,
        definition_index: &result.definition_index,
    })
}

/// `{success, diagnostics}`, for syntax alone.
#[wasm_bindgen]
pub fn parse_only(text: &str) -> String {
    #[derive(Serialize)]
    struct Parsed {
        success: bool,
        diagnostics: Vec<Diagnostic>,
    }
    let mut workspace = Workspace::in_memory();
    workspace.set_file(NAME, text);
    let mut diagnostics = workspace.world(&Project::new(NAME)).diagnostics();
    // The codes from 100 to 199 are those of form.
    diagnostics.retain(|diagnostic| diagnostic.code.starts_with("URD1"));
    to_json(&Parsed {
        success: diagnostics.iter().all(|diagnostic| diagnostic.severity != Severity::Error),
        diagnostics,
    })
}

/// Such as `0.3.1`.
#[wasm_bindgen]
pub fn compiler_version() -> String {
    env!("CARGO_PKG_VERSION").to_owned()
}
