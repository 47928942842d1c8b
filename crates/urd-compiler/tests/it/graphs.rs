//! Pictures of a world.

use expect_test::{Expect, expect};
use urd_compiler::{GraphFormat, GraphKind};

use crate::fixture::Fixture;

const WORLD: &str = r#"---
import: cast.urd.md
start: Lane
---
# Lane
-> "in" | out: Shed <b>[1]</b> & \N
  ? @gate.shut == false
* Knock -> talk
== talk
+ Again -> talk
+ Once more -> talk
+ Leave -> "in" | out
-> end
# Shed <b>[1]</b> & \N
-> back: Lane
-> broken: Moon
# end
"#;

fn check(kind: GraphKind, format: GraphFormat, expect: Expect) {
    expect.assert_eq(&Fixture::new(WORLD).world().graph(kind, format));
}

#[test]
fn the_map_marks_guards_and_unreachable_places_and_escapes_names() {
    check(
        GraphKind::Map,
        GraphFormat::Mermaid,
        expect![[r##"
            flowchart LR
              n0[["Lane"]]:::first
              n1["Shed #60;b#62;#91;1#93;#60;/b#62; #38; #92;N"]
              n2["end, unreachable"]:::unreachable
              n0 -.->|"#34;in#34; #124; out"| n1
              n1 -->|"back"| n0
              classDef first stroke-width:3px
              classDef unreachable fill:#fdd,stroke:#c00,color:#600
        "##]],
    );
    check(
        GraphKind::Map,
        GraphFormat::Dot,
        expect![[r##"
            digraph {
              rankdir=LR;
              node [shape=box];
              n0 [label="Lane", peripheries=2];
              n1 [label="Shed <b>[1]</b> &amp; \\N"];
              n2 [label="end, unreachable", style=filled, fillcolor="#ffdddd", color="#cc0000"];
              n0 -> n1 [label="\"in\" | out", style=dashed];
              n1 -> n0 [label="back"];
            }
        "##]],
    );
}

#[test]
fn dialogue() {
    check(
        GraphKind::Dialogue,
        GraphFormat::Dot,
        expect![[r#"
            digraph {
              rankdir=LR;
              node [shape=box];
              n0 [label="main/talk"];
              n1 [label="location lane", shape=ellipse];
              n2 [label="location shed-b1b-n", shape=ellipse];
              n3 [label="end", shape=ellipse];
              n1 -> n0 [label="Knock"];
              n0 -> n0 [label="Again\nOnce more"];
              n0 -> n2 [label="Leave", style=dashed];
              n0 -> n3 [label="(no choice left)"];
            }
        "#]],
    );
}

#[test]
fn imports() {
    check(
        GraphKind::Imports,
        GraphFormat::Mermaid,
        expect![[r#"
            flowchart LR
              n0["cast.urd.md"]
              n1[["main.urd.md"]]:::first
              n1 --> n0
              classDef first stroke-width:3px
              classDef unreachable fill:#fdd,stroke:#c00,color:#600
        "#]],
    );
}
