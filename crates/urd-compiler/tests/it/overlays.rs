//! Layers that change a world without touching its files.

use expect_test::expect;
use urd_compiler::Schema::V1;

use crate::fixture::{Fixture, check};

#[test]
fn a_replacement_keeps_its_place_and_its_key() {
    let fixture = check(
        "---
world: pond
import: cast.urd.md
---
# Pond
Ducks.
[@saw]
-> east: Wood
* Swim
== talk
+ Leave -> east
# Wood
## Year
### Spring
* Sow
rule grow:
  > @ada.trust + 1
//- mods/winter.urd.md
---
world: cold pond
import: ../cast.urd.md
entities:
  @ada: Folk { mood: cross }
  @yeti: Folk
---
# Cave
## Year
### Frost
* Shiver
# Pond
Ice.
-> east: Cave
* Skate
rule grow:
  > @ada.trust - 1
",
    );
    let keys =
        fixture.world().symbols().into_iter().filter(|symbol| symbol.span.file.starts_with("mods"));
    expect![[r#"
        pond::entity::ada
        pond::location::pond
        pond::exit::pond::east
        pond::sequence::year
        pond::rule::grow
        winter::entity::yeti
        winter::location::cave
        winter::phase::year::frost
        winter::choice::year::frost::shiver
        winter::choice::pond::skate
    "#]]
    .assert_eq(&keys.map(|symbol| format!("{}\n", symbol.key)).collect::<String>());
    fixture.expect(V1, "", expect![[r#"
        world: {"name":"cold-pond","urd":"1"}
        types: {"Folk":{"traits":["interactable","container"],"properties":{"name":{"type":"string"},"trust":{"type":"integer","default":1,"min":0,"max":10},"mood":{"type":"enum","default":"calm","values":["calm","cross","glad"]},"age":{"type":"number","default":40,"visibility":"hidden"}}},"Tool":{"traits":["portable"],"properties":{"worn":{"type":"boolean","default":false}}},"Gate":{"properties":{"shut":{"type":"boolean","default":true},"fits":{"type":"ref","ref_type":"Tool"}}}}
        entities: {"ada":{"type":"Folk","properties":{"mood":"cross"}},"bo":{"type":"Folk"},"saw":{"type":"Tool"},"awl":{"type":"Tool"},"gate":{"type":"Gate"},"yeti":{"type":"Folk"}}
        locations: {"pond":{"description":"Ice.","exits":{"east":{"to":"cave"}}},"wood":{},"cave":{}}
        rules: {"grow":{"trigger":"always","effects":[{"set":"ada.trust","to":"ada.trust - 1"}]}}
        actions: {"pond/skate":{"description":"Skate","conditions":["player.container == pond"],"effects":[]},"main/talk/leave":{"effects":[{"move":"player","to":"cave"}]},"year/frost/shiver":{"description":"Shiver","effects":[]}}
        sequences: {"year":{"phases":[{"id":"frost","actions":["year/frost/shiver"],"advance":"on_action"}]}}
        dialogue: {"main/talk":{"id":"main/talk","choices":[{"id":"main/talk/leave","label":"Leave","sticky":true,"effects":[{"move":"player","to":"cave"}]}]}}
    "#]]);
}

#[test]
fn base_files_see_a_replacement_and_are_checked_against_it() {
    check(
        "---
import: cast.urd.md
entities:
  @file: Tool { worn: true } <! URD308 worn
  @rasp: Tool { worn: true }
---
# Shed
-> out: Shed
  ? @saw.worn == true
== talk
+ Use
  ? @saw.worn == true <! URD308 worn
  > @saw.sharp = false
  -> out <! URD309 out
//- mods/tools.urd.md
---
types:
  Tool:
    sharp: bool
entities:
  @rasp: Tool
---
# Shed
",
    );
}

#[test]
fn files_with_one_stem_share_their_sections() {
    let fixture = check(
        "== first\nOld.\n+ On -> added\n== second\n+ Stay\n//- mods/main.urd.md\n== added\n+ On -> second\n== first\nNew.\n+ On -> added\n",
    );
    fixture.expect(V1, "/dialogue", expect![[r#"
        main/first: {"id":"main/first","description":"New.","choices":[{"id":"main/first/on","label":"On","sticky":true,"goto":"main/added"}]}
        main/second: {"id":"main/second","choices":[{"id":"main/second/stay","label":"Stay","sticky":true}]}
        main/added: {"id":"main/added","choices":[{"id":"main/added/on","label":"On","sticky":true,"goto":"main/second"}]}
    "#]]);
}

#[test]
fn later_overlays_win_and_one_layer_still_has_no_duplicates() {
    let mut fixture = Fixture::new(
        "# Pond\n//- mods/a.urd.md\n# Pond <! URD360 Pond\nA.\n//- mods/b.urd.md\n# Pond <! URD360 Pond\nB.\n",
    );
    fixture.project = fixture.project.with_info(true);
    fixture.assert_diagnostics(|_| true);
    assert_eq!(fixture.json(V1)["locations"]["pond"]["description"], "B.");
    check("# Pond\n//- mods/a.urd.md\n# Pond\n# pond <! URD304 pond\n");
}

#[test]
fn an_overlay_must_exist_and_may_lie_anywhere() {
    let mut fixture = Fixture::new("//- base/main.urd.md\n# Pond\n//- mods/far.urd.md\n# Pond\n");
    fixture.project = fixture.project.with_overlays(["mods/far.urd.md", "base/gone.urd.md"]);
    expect!["[error] gone.urd.md:1:1: Cannot read 'gone.urd.md': there is no such file. (URD100)"]
        .assert_eq(&fixture.errors().join("\n"));
}
