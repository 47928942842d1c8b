//! The JSON itself.

use expect_test::expect;
use urd_compiler::{
    Project,
    Schema::{Full, V1},
    Workspace,
};

use crate::fixture::{check, example};

#[test]
fn conditions_and_effects() {
    check(
        r#"+cast
# Old Shed
== talk
+ All of them -> @ada
  ? @ada.age<=40.5
  ? target.mood != 'cross'
  ? @ada.name == 'Ada "Q"'
  ? @ada.name != Bo Lund
  ? @gate.fits == @saw
  ? @saw not in here
  ? @saw.container == player.container
  ? player in Old Shed
  ? talk.exhausted
  > @ada.name = "a \\ b"
  > @ada.mood = "glad"
  > @ada.age - 0.5
  > @saw.container = @ada
  > player.bag = [1, two]
  > move @awl -> target
  > reveal target.age
  > destroy @saw
"#,
    )
    .expect(
        V1,
        "/actions/main~1talk~1all-of-them/conditions",
        expect![[r#"
        "ada.age <= 40.5"
        "target.mood != cross"
        "ada.name == \"Ada \\\"Q\\\"\""
        "ada.name != Bo Lund"
        "gate.fits == saw"
        "saw.container != player.container"
        "saw.container == player.container"
        "player.container == old-shed"
        "main/talk.exhausted"
    "#]],
    )
    .expect(
        V1,
        "/actions/main~1talk~1all-of-them/effects",
        expect![[r#"
        {"set":"ada.name","to":"a \\ b"}
        {"set":"ada.mood","to":"glad"}
        {"set":"ada.age","to":"ada.age - 0.5"}
        {"set":"saw.container","to":"ada"}
        {"set":"player.bag","to":[1,"two"]}
        {"move":"awl","to":"target"}
        {"reveal":"target.age"}
        {"destroy":"saw"}
    "#]],
    );
}

#[test]
fn text_is_joined_into_passages() {
    check("+cast\n== talk\nWind.\n@bo's hat blows off.\n@ada: Well?\n@bo: Well.\n+ One voice\n  @ada: A.\n  @ada:\n  @ada: B.\n+ Two\n  @ada: A.\n  @bo, late, nods.\n@ada: Bye.\n-> talk\n")
        .expect(V1, "/dialogue/main~1talk", expect![[r#"
            id: "main/talk"
            prompt: {"speaker":"ada","text":"Well?"}
            description: "Wind.\n\nbo's hat blows off.\n\nbo: Well."
            choices: [{"id":"main/talk/one-voice","label":"One voice","sticky":true,"response":{"speaker":"ada","text":"A.\n\nB."}},{"id":"main/talk/two","label":"Two","sticky":true,"response":{"text":"ada: A.\n\nbo, late, nods."}}]
            on_exhausted: {"speaker":"ada","text":"Bye.","goto":"main/talk"}
        "#]]);
}

#[test]
fn a_choice_that_takes_an_exit_gets_its_conditions_and_effects() {
    check("+cast\n# Shed\n* Leave -> out\n  ? @gate.shut == false\n  > destroy @saw\n== talk\n-> out: Lane\n  ? @gate.shut == false\n  > @gate.shut = true\n# Lane\n")
        .expect(V1, "/actions/shed~1leave", expect![[r#"
            description: "Leave"
            conditions: ["player.container == shed","gate.shut == false"]
            effects: [{"destroy":"saw"},{"set":"gate.shut","to":true},{"move":"player","to":"lane"}]
        "#]]);
}

#[test]
fn rules_take_their_trigger_from_their_phase() {
    check("+cast\n## Day\n### Noon\nrule own:\n  actor: @ada  action  nap <! URD322 nap\n  > @ada.trust + 1\n== lunch\nrule chime:\n  @bo\n  where @bo.trust > 1\n  selects t from [@saw]\n  where t.worn == true\n  > destroy t\n# Shed\nrule drip:\n  > @saw.worn = true\n")
        .expect(V1, "/rules", expect![[r#"
            own: {"actor":"ada","trigger":"action nap","effects":[{"set":"ada.trust","to":"ada.trust + 1"}]}
            chime: {"actor":"bo","trigger":"phase_is noon","conditions":["bo.trust > 1"],"select":{"from":["saw"],"as":"t","where":["t.worn == true"]},"effects":[{"destroy":"t"}]}
            drip: {"trigger":"always","effects":[{"set":"saw.worn","to":true}]}
        "#]])
        .expect(V1, "/sequences/day/phases", expect![[r#"
            {"id":"noon","rule":"chime","advance":"manual"}
        "#]]);
}

#[test]
fn the_layout_is_that_of_serde_json_whatever_the_text() {
    let odd = "\"quoted\" \\ \u{1} \u{7f} é 🌊 and on past sixteen bytes\"";
    let fixture = check(&format!("# Shed\n== talk\n+ {odd}\n  {odd}\n+ a\"\n+ Eight by\\\n"));
    for schema in [V1, Full] {
        let text = fixture.world().json(schema).unwrap().to_string();
        let sorted = |text: &str| {
            let mut lines: Vec<_> =
                text.split('\n').map(|line| line.trim_end_matches(',').to_owned()).collect();
            lines.sort();
            lines
        };
        assert_eq!(
            sorted(&text),
            sorted(&(serde_json::to_string_pretty(&fixture.json(schema)).unwrap() + "\n"))
        );
        assert_eq!(fixture.json(schema)["dialogue"]["main/talk"]["choices"][0]["label"], odd);
    }
}

#[test]
fn the_bytes_depend_on_neither_the_directory_nor_the_order_of_imports() {
    let (disk, project) = example();
    let world = disk.world(&project);
    let mut moved = Workspace::in_memory();
    for path in disk.world(&project.clone().with_schema(Full)).inputs() {
        let Some(source) = disk.source(path).filter(|_| path.starts_with(world.root())) else {
            continue;
        };
        let mut lines: Vec<_> = source.text().lines().collect();
        let imports: Vec<_> =
            (0..lines.len()).filter(|&at| lines[at].starts_with("import:")).collect();
        if let [first, second] = imports[..] {
            lines.swap(first, second);
        }
        moved.set_file(
            std::path::Path::new("far away").join(path.strip_prefix(world.root()).unwrap()),
            lines.join("\n"),
        );
    }
    let elsewhere = moved.world(&Project::new("far away/main.urd.md")).json(Full);
    assert_eq!(elsewhere.unwrap().to_string(), world.json(Full).unwrap().to_string());
    crate::invariants::check_outputs(&world);
}
