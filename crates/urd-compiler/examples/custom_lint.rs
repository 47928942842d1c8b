//! A house rule of one's own, checked by walking the environment: no location may be a dead end.
//!
//! `cargo run --example custom_lint -- test_data/lighthouse/main.urd.md`
#![expect(clippy::print_stdout, reason = "this is a program")]

use std::{error::Error, process::ExitCode};

use urd_compiler::{
    Schema, SymbolKind, Workspace,
    environment::{Node, NodeKind},
};

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let entry = std::env::args_os().nth(1).ok_or("name the world's entry file")?;
    let workspace = Workspace::on_disk();
    let world = workspace.world(&workspace.project(entry)?);
    world.diagnostics().iter().for_each(|diagnostic| println!("{diagnostic}"));

    // Whatever its own schema, the world may be shipped to a runtime that reads only v1.
    println!("The v1 schema would leave out {} things.", world.losses(Schema::V1).len());

    // A world with errors can be walked too.
    let environment = world.environment();
    let locations: Vec<_> =
        environment.nodes().filter(|node| is(*node, SymbolKind::Location)).collect();
    let dead_ends: Vec<_> = locations.iter().filter(|location| !has_way_out(**location)).collect();
    for location in &dead_ends {
        println!("{}: no exit leads out of '{}'", location.span(), location.name());
        for exit in location
            .references()
            .filter_map(Node::parent)
            .filter(|parent| is(*parent, SymbolKind::Exit))
        {
            println!("  {}: the player gets in by '{}'", exit.span(), exit.name());
        }
    }
    println!("{} of {} locations are dead ends.", dead_ends.len(), locations.len());
    Ok(if dead_ends.is_empty() && !world.has_errors() {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    })
}

fn is(node: Node<'_>, kind: SymbolKind) -> bool {
    node.kind() == NodeKind::Declaration(kind)
}

/// An exit's first child is the reference to its destination.
fn has_way_out(location: Node<'_>) -> bool {
    let exits = location.children().filter(|child| is(*child, SymbolKind::Exit));
    exits
        .filter_map(|exit| exit.children().next()?.target())
        .any(|destination| destination != location)
}
