//! What is expected at the `|`.

use expect_test::expect;
use urd_syntax::{expected_at, pieces};

#[test]
fn expectations() {
    let cases = [
        "@ad|a: Hi",
        "Mail me @|",
        "@ada: Meet @|",
        "// ? @|",
        "[@a, @|",
        "? @ada.tr|",
        "? @ada.mood != |",
        "> move @key -> |",
        "? @key.container == pl|",
        "> |",
        "->|",
        "-> exit:|",
        "-> in:|",
        "* Pick -> any D|",
        "* Go -> ce|",
        "* A sto|ry",
        "-> in: Kee|per's Cottage // home",
        "-> a|-b",
        "? a|-b.exhausted",
        "? @key in old|-well",
        "---\nimport: \"./my| cast.urd.md\" # all\n---\n",
        "---\nstart: Old| Well\n---\n",
        "? any:\n  target.|",
        "rule r:\n  actor: @ada |",
        "rule r:\n  where it.|",
        "---\nimport: ./act|s/one.urd.md\n---\n",
        "---\nsta|\n---\n",
        "---\nworld:\n  start: |\n---\n",
        "---\ntypes:\n  T [mobile, |\n---\n",
        "---\ntypes:\n  T:\n    a: list(|",
        "---\ntypes:\n  T:\n    a: enum(x, y) = |",
        "---\nentities:\n  @|\n---\n",
        "---\nentities:\n  @a: Do|\n---\n",
        "---\nentities:\n  @a: T { b: 1, |}\n---\n",
        "---\nentities:\n  @a: T { b: | }\n---\n",
        "---\nentities:\n  @a: T { b: [@|\n---\n",
    ];
    let answer = |case: &str| {
        let (text, offset) = (case.replace('|', ""), case.find('|').unwrap());
        let piece = pieces(&text)
            .into_iter()
            .rfind(|piece| usize::from(piece.range.start()) <= offset)
            .unwrap();
        let (text, offset) = (&text[piece.range], offset - usize::from(piece.range.start()));
        let answer = expected_at(piece.kind, text, offset)
            .map(|cursor| format!("{:?} over {:?}", cursor.expected, &text[cursor.range]));
        format!("{case:?}: {}\n", answer.as_deref().unwrap_or("nothing"))
    };
    expect![[r#"
        "@ad|a: Hi": Entity { anywhere: false } over "ada"
        "Mail me @|": nothing
        "@ada: Meet @|": nothing
        "// ? @|": nothing
        "[@a, @|": Entity { anywhere: false } over ""
        "? @ada.tr|": Property(Subject("@ada")) over "tr"
        "? @ada.mood != |": Value(Subject("@ada"), "mood") over ""
        "> move @key -> |": Place over ""
        "? @key.container == pl|": Place over "pl"
        "> |": Effect over ""
        "->|": Jump { in_choice: false } over ""
        "-> exit:|": Exit over ""
        "-> in:|": Destination over ""
        "* Pick -> any D|": Type { anywhere: false } over "D"
        "* Go -> ce|": Jump { in_choice: true } over "ce"
        "* A sto|ry": nothing
        "-> in: Kee|per's Cottage // home": Destination over "Keeper's Cottage"
        "-> a|-b": Jump { in_choice: false } over "a-b"
        "? a|-b.exhausted": Condition { keywords: ["if", "else if", "else", "one of:", "in order:", "cycle:", "shuffle:", "once:", "any:"] } over "a-b.exhausted"
        "? @key in old|-well": Place over "old-well"
        "---\nimport: \"./my| cast.urd.md\" # all\n---\n": ImportPath over "./my cast.urd.md"
        "---\nstart: Old| Well\n---\n": LocationId over "Old Well"
        "? any:\n  target.|": Property(Subject("target")) over ""
        "rule r:\n  actor: @ada |": OneOf(["always", "action", "enter", "phase_is", "state_change"]) over ""
        "rule r:\n  where it.|": Property(Subject("it")) over ""
        "---\nimport: ./act|s/one.urd.md\n---\n": ImportPath over "./acts/one.urd.md"
        "---\nsta|\n---\n": OneOf(["import", "world", "types", "entities", "variables", "cues", "start", "entry", "version", "description", "author", "seed", "hosted"]) over "sta"
        "---\nworld:\n  start: |\n---\n": LocationId over ""
        "---\ntypes:\n  T [mobile, |\n---\n": Trait over ""
        "---\ntypes:\n  T:\n    a: list(|": PropertyType over ""
        "---\ntypes:\n  T:\n    a: enum(x, y) = |": OneOf(["x", "y"]) over ""
        "---\nentities:\n  @|\n---\n": nothing
        "---\nentities:\n  @a: Do|\n---\n": Type { anywhere: false } over "Do"
        "---\nentities:\n  @a: T { b: 1, |}\n---\n": Property(Type("T")) over ""
        "---\nentities:\n  @a: T { b: | }\n---\n": Value(Type("T"), "b") over ""
        "---\nentities:\n  @a: T { b: [@|\n---\n": Entity { anywhere: true } over ""
    "#]].assert_eq(&cases.map(answer).concat());
}
