//! Cues are declared, seen and checked as types are.

use expect_test::expect;
use urd_compiler::Schema::{Full, V1};

use crate::fixture::{check, check_full};

const CUES: &str = "//- cues.urd.md
---
import: ./cast.urd.md
cues:
  sound:
    name: enum(bell, door)
    volume: num(0, 1) = 1
  show:
    who: ref(Folk)
    caption: string = \"\"
  fade:
---
";

fn world(body: &str) -> String {
    format!(
        "//- main.urd.md\n---\nimport: ./cues.urd.md\nimport: ./cast.urd.md\n---\n{body}\n{CUES}"
    )
}

#[test]
fn one_stands_wherever_an_effect_may() {
    check_full(&world("# Shed\n> sound bell\n> show @ada, \"Ada, at last\"\n-> out: Shed\n  > sound door, @ada.age\nrule dusk:\n  > fade\n"))
        .expect(Full, "/cues", expect![[r#"
            sound: {"properties":{"name":{"type":"enum","values":["bell","door"]},"volume":{"type":"number","default":1,"min":0,"max":1}}}
            show: {"properties":{"who":{"type":"ref","ref_type":"Folk"},"caption":{"type":"string","default":""}}}
            fade: {}
        "#]])
        .expect(Full, "/locations/shed", expect![[r#"
            name: "Shed"
            exits: {"out":{"to":"shed","effects":[{"cue":"sound","with":{"name":[{"value":"door"}],"volume":[{"property":"ada.age"}]}}]}}
            body: [{"cue":"sound","with":{"name":[{"value":"bell"}]}},{"cue":"show","with":{"who":[{"value":"ada"}],"caption":[{"value":"Ada, at last"}]}}]
        "#]])
        .expect(Full, "/rules/dusk", expect![[r#"
            trigger: "always"
            effects: [{"cue":"fade"}]
        "#]]);
}

#[test]
fn each_wrong_use_gets_one_message() {
    check_full(&world(
        "== talk
> sound bel <! URD401 bel
> sound <! URD443 sound
> sound bell, 2 <! URD418 2
> sound bell, 1, 1 <! URD443 1
> show @saw <! URD419 @saw
> suond bell <! URD326 suond
> sound(bell) <! URD112 sound
",
    ));
    check_full("---\ncues:\n  move: <! URD111 move\n  fade:\n  fade: <! URD327 fade\n---\n");
}

#[test]
fn a_file_sees_only_those_of_its_imports() {
    let main = "//- main.urd.md\n---\nimport: ./cues.urd.md\nimport: ./act.urd.md\n---\n";
    check_full(&format!("{main}\n//- act.urd.md\n== talk\n> fade <! URD326 fade\n\n{CUES}"));
}

#[test]
fn v1_points_at_each() {
    let json = check(&world("== talk\n+ Ring\n  > sound bell <! URD502 > sound bell\n")).json(V1);
    assert!(!json.to_string().contains("sound"));
}
