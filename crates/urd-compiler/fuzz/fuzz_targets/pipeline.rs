//! Nothing panics, any output fits its schema, and an edited workspace equals a fresh one.
#![no_main]

#[path = "../../tests/it/invariants.rs"]
mod invariants;

use urd_compiler::{Project, Workspace};

/// The input is their texts, with a form feed between two.
const PATHS: [&str; 3] = ["main.urd.md", "cast.urd.md", "mods/main.urd.md"];

fn load(workspace: &mut Workspace, input: &str) {
    let mut texts = input.split('\u{c}');
    for path in PATHS {
        // A long comment makes a short file long enough to be parsed in pieces.
        workspace.set_file(
            path,
            texts.next().unwrap_or_default().replacen(
                '\0',
                &format!("\n// {}\n", "-".repeat(17_000)),
                1,
            ),
        );
    }
}

libfuzzer_sys::fuzz_target!(|input: &str| {
    let project = Project::new(PATHS[0]).with_overlays(&PATHS[2..]).with_info(true);
    let hash =
        input.bytes().fold(0usize, |hash, byte| hash.wrapping_mul(31).wrapping_add(byte.into()));
    let [start, end] =
        [0, 1 + hash % 23].map(|len| input.floor_char_boundary(hash % (input.len() + 1) + len));

    let (mut warm, mut cold) = (Workspace::in_memory(), Workspace::in_memory());
    load(&mut warm, &[&input[..start], &input[end..]].concat());
    invariants::everything(&warm.world(&project));
    load(&mut warm, input);
    load(&mut cold, input);
    let world = warm.world(&project);
    assert_eq!(invariants::everything(&world), invariants::everything(&cold.world(&project)));
    invariants::check_outputs(&world);

    for path in world.files() {
        let (Some(document), Some(source)) = (world.document(path), warm.source(path)) else {
            continue;
        };
        invariants::ask_of_file(&document, source.text());
        invariants::ask_at(&document, path, source.text(), hash % (source.text().len() + 1));
    }
});
