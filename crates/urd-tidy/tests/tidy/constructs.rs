//! A new kind of token or line must reach the tests, the colours and the manual.

#[path = "../../../urd-compiler/tests/it/generator.rs"]
mod compiled_worlds;
#[path = "../../../urd-playtest/tests/it/generator.rs"]
mod played_worlds;

use std::{collections::BTreeSet, fs};

use proptest::{
    strategy::{Strategy, ValueTree},
    test_runner::TestRunner,
};
use urd_syntax::{Node, SyntaxKind, parse, pieces};

use crate::crates_dir;

/// No right source has these.
const MISTAKES: [SyntaxKind; 3] = [SyntaxKind::Error, SyntaxKind::Stray, SyntaxKind::Unknown];

/// A generated world is one file.
const BETWEEN_FILES: [SyntaxKind; 1] = [SyntaxKind::Import];

fn note_kinds(node: Node<'_>, seen: &mut BTreeSet<SyntaxKind>) {
    seen.insert(node.kind());
    for element in node.elements() {
        match element {
            urd_syntax::Element::Node(inner) => note_kinds(inner, seen),
            urd_syntax::Element::Token(token) => _ = seen.insert(token.kind()),
        }
    }
}

/// The kinds that none of the sources has.
fn missing(sources: impl IntoIterator<Item = String>) -> Vec<SyntaxKind> {
    let mut seen = BTreeSet::from(MISTAKES);
    for source in sources {
        for cut in pieces(&source) {
            note_kinds(parse(cut.kind, &source[cut.range]).root(), &mut seen);
        }
    }
    SyntaxKind::all().filter(|kind| !seen.contains(kind)).collect()
}

fn samples(worlds: impl Strategy<Value = String>) -> Vec<String> {
    let mut runner = TestRunner::deterministic();
    (0..200).map(|_| worlds.new_tree(&mut runner).unwrap().current()).collect()
}

#[test]
fn the_compiler_s_property_tests_write_every_kind() {
    assert_eq!(missing(samples(compiled_worlds::worlds())), BETWEEN_FILES);
}

#[test]
fn the_engine_s_and_the_explorer_s_property_tests_write_every_kind() {
    assert_eq!(missing(samples(played_worlds::worlds())), BETWEEN_FILES);
}

#[test]
fn the_tests_of_the_textmate_grammar_have_every_kind() {
    let dir = crates_dir().join("urd-lsp/editors/vscode/test");
    let without_assertions = |name| {
        let text = fs::read_to_string(dir.join(name)).unwrap();
        text.split_inclusive('\n').filter(|line| !line.starts_with('%')).collect()
    };
    assert_eq!(missing(["body.urd.md", "frontmatter.urd.md"].map(without_assertions)), []);
}

#[test]
fn the_language_page_shows_every_kind() {
    let page = fs::read_to_string(crates_dir().join("../docs/language.md")).unwrap();
    let fenced = page.split("\n```").filter_map(|part| part.strip_prefix("urd")?.split_once('\n'));
    // `//- path` starts another file.
    let files = fenced.flat_map(|(_, example)| example.split("//- "));
    let texts = files.map(|file| {
        file.split_once(".urd.md\n")
            .filter(|(path, _)| !path.contains('\n'))
            .map_or(file, |(_, text)| text)
    });
    assert_eq!(missing(texts.map(str::to_owned)), []);
}
