//! World fields, types and entities.

use expect_test::expect;
use urd_compiler::Schema;

use crate::fixture::check;

#[test]
fn fields_are_text_as_typed() {
    check("---\nworld: Old Mill # a comment\nversion: 2.10\nauthor: 'Ines \\'Q\\''\ndescription: Mill!! R&D, \"lot #4\" *new*\nseed: -3\nstart: The Yard\n---\n# The Yard\n")
        .expect(Schema::V1, "/world", expect![[r#"
            name: "old-mill"
            urd: "1"
            version: "2.10"
            description: "Mill!! R&D, \"lot #4\" *new*"
            author: "Ines 'Q'"
            start: "the-yard"
            seed: -3
        "#]]);
}

#[test]
fn the_last_file_wins_each_field() {
    check("---\nimport: a.urd.md\nauthor: Late\n---\n//- a.urd.md\n---\nworld:\n  name: first\n  author: Early\n---\n")
        .expect(Schema::V1, "/world", expect![[r#"
            name: "first"
            urd: "1"
            author: "Late"
        "#]]);
}

#[test]
fn without_a_name_the_stem_serves_if_it_can() {
    check("//- Old Mill.urd.md\n").expect(Schema::V1, "/world/name", expect![[r#""old-mill""#]]);
    check("//- 2nd.urd.md\n").expect(Schema::V1, "/world/name", expect![[r#""world""#]]);
}

#[test]
fn every_property_type() {
    check(
        "---
types:
  Crate [container, portable]:
    a: boolean = false
    b: integer(-5, 5) = -5
    c: number(0, 0.5)
    d: str = it's here
    ~e: enum(1, two words, true) = 1
    ~~f: ref = @crate
    g: list(list(int(0, 1))) = [[0], []]
entities:
  @crate: Crate { d: \"a, b\", e: true, c: 0.25, container: yard, }
---
# Yard
",
    )
    .expect(Schema::Full, "/types/Crate/properties", expect![[r#"
        a: {"type":"boolean","default":false}
        b: {"type":"integer","default":-5,"min":-5,"max":5}
        c: {"type":"number","min":0,"max":0.5}
        d: {"type":"string","default":"it's here"}
        e: {"type":"enum","default":"1","visibility":"hidden","values":["1","two words","true"]}
        f: {"type":"ref","default":"crate","visibility":"owner"}
        g: {"type":"list","default":[[0],[]],"element":{"type":"list","element":{"type":"integer","min":0,"max":1}}}
    "#]])
    .expect(Schema::V1, "/types/Crate/properties/g", expect![[r#"
        type: "list"
        default: [[0],[]]
    "#]])
    .expect(Schema::V1, "/entities", expect![[r#"
        crate: {"type":"Crate","properties":{"d":"a, b","e":"true","c":0.25,"container":"yard"}}
    "#]]);
}

#[test]
fn yaml_is_refused_by_name() {
    check(
        "---
shared: &all <! URD105 &all
  author: Ines
author: *all <! URD106 *all
world:
  <<: *all <! URD107 <<
version: !!str 1 <! URD108 !!str
entities:
  - @a: T <! URD109 -
---
",
    );
}

#[test]
fn an_unknown_key_is_skipped_with_its_block_but_not_nested_without_end() {
    let deep: String = (1..8).map(|level| format!("{}k:\n", " ".repeat(level))).collect();
    check(&format!(
        "---\nnotes: <! URD114 notes\n  - any thing\nname: x <! URD114 name\nmore: <! URD114 more\n{deep}        ninth: <! URD104 ninth:\n         tenth:\n---\n"
    ));
}

#[test]
fn a_field_that_is_set_twice_is_pointed_at() {
    check("---\nauthor: Ines <! URD115 Ines\nworld:\n  author: Jon\n  urd: 1 <! URD411 urd\n---\n")
        .expect(Schema::V1, "/world/author", expect![[r#""Jon""#]]);
}

#[test]
fn broken_declarations_raise_nothing_where_they_are_used() {
    check(
        "---
types:
  Sack [portable <! URD111 [portable
    full bool <! URD111 bool
    kind: enum() <! URD414 enum()
    size: int(1) <! URD111 1
    count: int(0.5, 2) <! URD111 0.5, 2
  sack: <! URD111 sack
    fine: bool
entities:
  @sack: Sack { size: 0,5 } <! URD111 5
  bag: Sack <! URD111 bag
  @box: Sack
    full: true <! URD111 full: true
// note <! URD111 //
---
== talk
+ Lift
  ? @sack.full == true
  > @sack.kind = rye
  > move @bag -> @box
",
    );
}

#[test]
fn an_unclosed_frontmatter_is_the_only_error_of_its_file() {
    check("--- <! URD101 ---\nworld: 9\n\t?x\n");
}

#[test]
fn an_entity_that_lost_its_indent_is_still_declared_and_so_are_those_below() {
    check(
        "---\ntypes:\n  Cat:\nentities:\n@tom: Cat <! URD111 @tom: Cat\n  @tab: Cat\n---\n# Sill\n[@tom, @tab]\n",
    );
}
