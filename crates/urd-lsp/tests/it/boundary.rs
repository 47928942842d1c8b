//! The server sees no phase of the compiler.

#[test]
fn the_server_depends_on_no_phase_of_the_compiler() {
    let manifest: std::collections::BTreeMap<String, serde_json::Value> =
        toml::from_str(include_str!("../../Cargo.toml")).unwrap();
    let names = manifest["dependencies"].as_object().unwrap().keys();
    let inner: Vec<_> = names
        .filter(|name| name.starts_with("urd") || ["salsa", "rowan"].contains(&name.as_str()))
        .collect();
    assert_eq!(inner, ["urd-compiler", "urd-explore", "urd-playtest", "urd-workspace"]);
}
