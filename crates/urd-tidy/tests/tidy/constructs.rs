//! A new kind of token or line must reach the tests, the colours and the manual.

#[path = "../../../urd-compiler/tests/it/generator.rs"]
mod compiled_worlds;
#[path = "../../../urd-playtest/tests/it/generator.rs"]
mod played_worlds;

use std::{collections::BTreeSet, fs, ops::Range};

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

/// These have the colour of plain text, or are only what holds the lines.
const WITHOUT_COLOUR: [SyntaxKind; 2] = [SyntaxKind::Space, SyntaxKind::Newline];

/// A test of the grammar without its assertions, and the ranges of it that they give a colour.
///
/// An assertion is a line that starts with `%`. It marks columns of the line above with `^^^`, or
/// its first columns with `<---`. Then come the scopes that those must have, and after `-` those
/// that they must not.
fn coloured_ranges(test: &str) -> (String, Vec<Range<usize>>) {
    let mut source = String::new();
    let mut ranges = Vec::new();
    let mut line_start = 0;
    for line in test.split_inclusive('\n') {
        let Some(assertion) = line.strip_prefix('%') else {
            line_start = source.len();
            source += line;
            continue;
        };
        let mut words = assertion.split_whitespace();
        let marks = words.next().unwrap();
        let columns = match marks.strip_prefix('<') {
            Some(dashes) => 0..dashes.len(),
            None if marks.starts_with('^') => line.find('^').unwrap()..line.rfind('^').unwrap() + 1,
            None => continue,
        };
        let mut required = words.take_while(|word| *word != "-");
        // A `meta` scope says where a token is, and gives it no colour.
        if required.any(|scope| !scope.starts_with("meta.") && scope != "source.urd") {
            let offset = |column| {
                let mut characters = source[line_start..].char_indices();
                characters.nth(column).map_or(source.len(), |(at, _)| line_start + at)
            };
            ranges.push(offset(columns.start)..offset(columns.end));
        }
    }
    (source, ranges)
}

/// Notes the kind of each token that one of `ranges` touches, and of each node that holds such a
/// token. Returns whether there is any. `start` is where the node's piece starts.
fn note_coloured(
    node: Node<'_>,
    start: usize,
    ranges: &[Range<usize>],
    seen: &mut BTreeSet<SyntaxKind>,
) -> bool {
    let mut has_colour = false;
    for element in node.elements() {
        match element {
            urd_syntax::Element::Node(inner) => {
                has_colour |= note_coloured(inner, start, ranges, seen)
            }
            urd_syntax::Element::Token(token) => {
                let own = start + usize::from(token.range().start())
                    ..start + usize::from(token.range().end());
                if ranges.iter().any(|range| range.start < own.end && own.start < range.end) {
                    seen.insert(token.kind());
                    has_colour = true;
                }
            }
        }
    }
    if has_colour {
        seen.insert(node.kind());
    }
    has_colour
}

/// The kinds that none of the tests asserts a colour for.
fn missing_colours(tests: &[String]) -> Vec<SyntaxKind> {
    let mut seen: BTreeSet<_> = MISTAKES.into_iter().chain(WITHOUT_COLOUR).collect();
    for test in tests {
        let (source, ranges) = coloured_ranges(test);
        for cut in pieces(&source) {
            let tree = parse(cut.kind, &source[cut.range]);
            note_coloured(tree.root(), cut.range.start().into(), &ranges, &mut seen);
        }
    }
    SyntaxKind::all().filter(|kind| !seen.contains(kind)).collect()
}

#[test]
fn the_tests_of_the_textmate_grammar_assert_a_colour_for_every_kind() {
    let dir = crates_dir().join("urd-lsp/editors/vscode/test");
    let tests = ["body.urd.md", "frontmatter.urd.md"]
        .map(|name| fs::read_to_string(dir.join(name)).unwrap());
    assert_eq!(missing_colours(&tests), []);
}

#[test]
fn a_form_that_is_only_written_in_those_tests_does_not_count_as_coloured() {
    let lacks_tag = |assertion: &str| {
        missing_colours(&[format!("== a\n+ Go {{#go}}\n{assertion}\n")]).contains(&SyntaxKind::Tag)
    };
    assert!(lacks_tag(""));
    assert!(lacks_tag("% ^^ string.unquoted.label.urd"));
    assert!(lacks_tag("%    ^^^^^ - string.unquoted.label.urd"));
    assert!(!lacks_tag("%    ^^^^^ entity.name.tag.urd"));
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
