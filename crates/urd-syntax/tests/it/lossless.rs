//! Any text parses, prints back, and parses alike in pieces and whole.

use proptest::prelude::*;
use urd_syntax::{PieceKind, parse, pieces};

const SCRAPS: &[&str] = &[
    "\n",
    "\n",
    "\n  ",
    "\n    ",
    "\r\n",
    "\r",
    " ",
    "\t",
    "\u{a0}",
    "\u{3000}",
    "\u{feff}",
    "---",
    "# ",
    "### ",
    "(auto)",
    "== ",
    "* ",
    "+ ",
    "? ",
    "> ",
    "! ",
    "-> ",
    "exit:",
    "any",
    ":",
    "@a",
    "@",
    ".",
    "x",
    "é",
    "橋",
    " == ",
    " = ",
    " in ",
    "move ",
    "//",
    " #",
    "\"",
    "'",
    "“",
    "\\",
    "[",
    "]",
    "{",
    "}",
    "(",
    ")",
    ",",
    "-1.5",
    "rule r:",
    "actor: ",
    "selects ",
    "where ",
    "types:",
    "entities:",
    "T",
    "list",
    "~",
    "&",
    "import: ",
    "variables:",
    "{? ",
    "{> ",
    "{cycle: ",
    " is ",
    " | ",
    "<>",
    "->->",
    " ->",
    "once:",
    "not ",
    " and ",
    " * ",
    "min(",
];

fn text() -> impl Strategy<Value = String> {
    let scraps = prop::collection::vec(prop::sample::select(SCRAPS), 0..40)
        .prop_map(|scraps| scraps.concat());
    (scraps.clone(), scraps, any::<bool>())
        .prop_map(|(a, b, fenced)| if fenced { format!("---\n{a}\n---\n{b}") } else { a + &b })
}

fn blocks(text: &str) -> Vec<String> {
    parse(PieceKind::Body, text).root().nodes().map(|block| format!("{block:?}{block}")).collect()
}

proptest! {
    #![proptest_config(urd_testing::seeded(2000))]

    #[test]
    fn a_tree_prints_back_to_its_text(text in text()) {
        let printed: String = pieces(&text).iter().map(|piece| parse(piece.kind, &text[piece.range]).root().to_string()).collect();
        prop_assert_eq!(printed, text);
    }
}

#[test]
fn pieces_parse_as_the_whole_does_and_an_edit_changes_few() {
    let section =
        |n| format!("== part{n}\r\n* Go\n  -> out: Yard\n    ! No.\n\n// {}\n", "long ".repeat(40));
    let text: String = (0..600).map(section).collect();
    let cut = |text: &str| -> Vec<String> {
        pieces(text)[1..].iter().map(|piece| text[piece.range].to_owned()).collect()
    };

    let before = cut(&text);
    assert!(before.len() > 10);
    assert_eq!(before.iter().flat_map(|piece| blocks(piece)).collect::<Vec<_>>(), blocks(&text));

    let after = cut(&text.replacen("== part7\r", "== part7\r\nMore words.\r", 1));
    assert_eq!(after.iter().filter(|piece| !before.contains(piece)).count(), 1);
}

#[test]
fn a_long_frontmatter_is_cut_between_declarations() {
    let types: String = (0..900).map(|n| format!("  Kind{n}:\n    size: int\n")).collect();
    let entities: String = (0..900).map(|n| format!("  @thing{n}: Kind{n}\n")).collect();
    let text = format!("---\ntypes:\n{types}entities:\n{entities}start: Yard\n---\n# Yard\n");
    let lines = |kind, text: &str| -> Vec<String> {
        let dump = format!("{:?}", parse(kind, text).root());
        dump.lines().filter(|line| line.contains('(')).map(str::to_owned).collect()
    };
    let mut front = pieces(&text);
    let body = front.pop().unwrap();
    let mut kinds: Vec<_> = front.iter().map(|piece| piece.kind).collect();
    kinds.dedup();
    assert_eq!(kinds, [PieceKind::Frontmatter, PieceKind::Types, PieceKind::Entities]);
    assert_eq!(
        front.iter().flat_map(|piece| lines(piece.kind, &text[piece.range])).collect::<Vec<_>>(),
        lines(PieceKind::Frontmatter, &text[..body.range.start().into()])
    );
}
