//! `bindgen MODULE node|web NAME DIR` writes a module's JavaScript and TypeScript.

use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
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
    Ok(bindgen.generate(dir)?)
}
