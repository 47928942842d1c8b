//! `bindgen MODULE node|web NAME DIR` writes a module's JavaScript and TypeScript.

use std::{error::Error, fs, path::Path};

use wasm_bindgen_cli_support::Bindgen;

type Outcome = Result<(), Box<dyn Error>>;

/// Every string goes into the module through this function. As it is generated, it takes any other
/// value for an empty string, or crashes.
const PASS_STRING: &str = "function passStringToWasm0(arg, malloc, realloc) {";
const CHECK_STRING: &str = r#"
    if (typeof arg !== "string" && !(arg instanceof String)) {
        const isObject = typeof arg === "object" && arg !== null;
        const advice = isObject ? " Give a world, a save or a source as its text, and not parsed or as bytes." : "";
        throw new TypeError(`Urd expects a string here, and was given ${isObject ? "an object" : String(arg)}.${advice}`);
    }"#;

/// The classes have `Symbol.dispose`, which a project that compiles for es2022 does not know.
const DISPOSABLE_TYPES: &str = "/// <reference lib=\"esnext.disposable\" />\n";

fn main() -> Outcome {
    let [module, target, name, dir] = &std::env::args().skip(1).collect::<Vec<_>>()[..] else {
        return Err("usage: bindgen MODULE node|web NAME DIR".into());
    };
    let mut bindgen = Bindgen::new();
    bindgen.input_path(module).out_name(name).typescript(true).omit_default_module_path(false);
    bindgen.remove_name_section(true).remove_producers_section(true);
    if target == "node" {
        bindgen.nodejs(true)?
    } else {
        bindgen.web(true)?
    };
    bindgen.generate(dir)?;
    amend(&Path::new(dir).join(name))
}

/// Adds what wasm-bindgen has no option for, to the files whose path begins with `stem`.
#[expect(clippy::disallowed_methods, reason = "these files are no sources of a world")]
fn amend(stem: &Path) -> Outcome {
    let script_path = stem.with_extension("js");
    let types_path = stem.with_extension("d.ts");
    let script = fs::read_to_string(&script_path)?;
    if !script.contains(PASS_STRING) {
        return Err("wasm-bindgen passes strings in a new way, so PASS_STRING must change".into());
    }
    fs::write(script_path, script.replace(PASS_STRING, &format!("{PASS_STRING}{CHECK_STRING}")))?;

    let types = fs::read_to_string(&types_path)?;
    Ok(fs::write(types_path, format!("{DISPOSABLE_TYPES}{types}"))?)
}
