//! The shape of trees.

use expect_test::{Expect, expect};
use urd_syntax::{parse, pieces};

fn check(text: &str, expect: Expect) {
    let mut dump = String::new();
    for piece in pieces(text).into_iter().filter(|piece| !piece.range.is_empty()) {
        let parse = parse(piece.kind, &text[piece.range]);
        dump += &format!("{:?}", parse.root());
        for error in &parse.errors {
            dump += &format!("{:?} at {:?}\n", error.kind, &text[piece.range][error.range]);
        }
    }
    expect.assert_eq(&dump);
}

#[test]
fn frontmatter_nests_by_indentation() {
    check(
        "---\nworld: mill # here\ntypes:\n Sack [portable]:\n     ~grain: list(enum(rye, oat)) = [rye]\nentities:\n  @sack: Sack { grain: ['oat'] }\n---\n",
        expect![[r##"
            Root
              Stray Marker("---")
              World Key("world") Text("mill") Comment("# here")
              Types Key("types")
                TypeDef TypeName("Sack") Keyword("portable")
                  Property HiddenMarker("~") PropertyName("grain") Assign("=")
                    TypeExpr Keyword("list")
                      TypeExpr Keyword("enum") Text("rye") Text("oat")
                    List Text("rye")
              Entities Key("entities")
                EntityDef Entity("@sack") TypeName("Sack")
                  Override PropertyName("grain")
                    List Quoted("'oat'")
              Stray Marker("---")
        "##]],
    );
}

#[test]
fn body_lines_are_children_of_choices_exits_and_rules() {
    check(
        "# Yard\n-> in: Mill\n  ? any:\n    @key in here\n== talk\n* Ask -> any Sack\n  @ada's eyes narrow.\n  + More // deeper\n    > target.weight - 2\nrule spin:\n  @ada selects it from [@sack]\n\n  where it.full == true\n",
        expect![[r##"
            Root
              Block
                Location Marker("#") Text("Yard")
                Exit Arrow("->") Name("in") Text("Mill")
                  AnyOf Marker("?") Keyword("any")
                    Condition Entity("@key") InKw("in") Text("here")
              Block
                Section Marker("==") Name("talk")
                Choice Marker("*") Text("Ask") Arrow("->") Keyword("any") TypeName("Sack")
                  Direction Entity("@ada") Text("'s eyes narrow.")
                  Choice StickyMarker("+") Text("More") Comment("// deeper")
                    Effect Marker(">") Name("target") PropertyName("weight") Minus("-") Number("2")
                Rule Keyword("rule") Name("spin")
                  Actor Entity("@ada")
                    Selection Keyword("selects") Name("it") Keyword("from") Entity("@sack")
                  Condition Keyword("where") Name("it") PropertyName("full") Equal("==") Bool("true")
        "##]],
    );
}

#[test]
fn a_broken_line_keeps_its_kind_and_spoils_no_other() {
    check(
        "== talk\n* \n  ? @ada.trust = 3\n  @ada: Still here.\n",
        expect![[r#"
            Root
              Block
                Section Marker("==") Name("talk")
                Choice Marker("*") Error("")
                  Condition Marker("?") Error("= 3")
                    Formula
                      PathExpr Entity("@ada") PropertyName("trust")
                  Speech Entity("@ada") Text("Still here.")
            BodyLine at "*"
            BodyLine at "="
        "#]],
    );
}

#[test]
fn a_comment_marker_inside_quotes_is_text() {
    check(
        "> @sign.text = 'a // b' // c\n",
        expect![[r#"
            Root
              Block
                Effect Marker(">") Entity("@sign") PropertyName("text") Assign("=") Quoted("'a // b'") Comment("// c")
        "#]],
    );
}

#[test]
fn a_repeated_line_with_an_error_is_reported_each_time() {
    check(
        "> Jump\n> Jump\n",
        expect![[r#"
            Root
              Block
                Effect Marker(">") Error("Jump")
                Effect Marker(">") Error("Jump")
            BodyLine at "Jump"
            BodyLine at "Jump"
        "#]],
    );
}
