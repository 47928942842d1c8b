//! A tree prints back to its text, and a body parses alike in pieces and whole.
#![no_main]

use urd_syntax::{PieceKind, parse, pieces};

fn blocks(text: &str) -> Vec<String> {
    parse(PieceKind::Body, text).root().nodes().map(|block| format!("{block:?}")).collect()
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    // A long comment makes a short input long enough to be cut.
    let text = text.replacen('\0', &format!("\n// {}\n", "-".repeat(17_000)), 2);
    let pieces = pieces(&text);
    let mut printed = String::new();
    for piece in &pieces {
        let (source, parse) = (&text[piece.range], parse(piece.kind, &text[piece.range]));
        assert!(
            parse
                .errors
                .iter()
                .all(|error| source.get(std::ops::Range::<usize>::from(error.range)).is_some())
        );
        printed += &parse.root().to_string();
    }
    assert_eq!(printed, text);

    let body: Vec<_> = pieces.iter().filter(|piece| piece.kind == PieceKind::Body).collect();
    let in_pieces: Vec<_> = body.iter().flat_map(|piece| blocks(&text[piece.range])).collect();
    assert_eq!(
        in_pieces,
        blocks(&text[body.first().map_or(text.len(), |first| first.range.start().into())..])
    );
});
