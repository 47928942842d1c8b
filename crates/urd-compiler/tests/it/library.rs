//! What a tool can ask of a world: losses, symbols by key, fixes, lines, and overlays from afar.

use expect_test::expect;
use urd_compiler::{Schema, environment::Node};

use crate::fixture::Fixture;

#[test]
fn losses_are_those_of_the_schema_that_is_asked_for() {
    let mut fixture = Fixture::new("# Yard\n+ Wait\n  Time passes.\n");
    fixture.project = fixture.project.with_schema(Schema::Full).allowing("URD502".parse().unwrap());
    let codes = |schema| {
        fixture
            .world()
            .losses(schema)
            .into_iter()
            .map(|diagnostic| diagnostic.code)
            .collect::<Vec<_>>()
    };
    assert_eq!((codes(Schema::V1), codes(Schema::Full)), (vec!["URD502".to_owned()], vec![]));
    assert_eq!(fixture.world().diagnostics(), []);
}

#[test]
fn each_symbol_and_definition_is_found_by_its_key() {
    let fixture = Fixture::new("+cast\n# Yard\n[@ada]\n== talk\n+ Go -> end\n");
    let (world, definitions) = (fixture.world(), fixture.world().definitions().unwrap());
    assert!(
        world.symbols().into_iter().all(|symbol| world.symbol(symbol.key.as_str()) == Some(symbol))
    );
    assert_eq!(world.symbol("main::entity::ada").unwrap().references.len(), 1);
    assert_eq!(world.symbol("main::entity::nobody"), None);
    assert_eq!(definitions.symbol_key("entity:@ada").unwrap().as_str(), "main::entity::ada");
    assert_eq!(definitions.to_json()["definitions"][0]["symbolKey"], "main::type::Folk");
}

#[test]
fn the_last_fix_of_each_diagnostic_declares_what_is_missing() {
    let mut fixture =
        Fixture::new("# Yard\n-> on: Old Mill\n@miller: Hello.\n+ Pay\n  > @miller.purse + 2\n");
    while let Some(error) =
        fixture.world().diagnostics().iter().find(|diagnostic| diagnostic.code.starts_with("URD3"))
    {
        let fixes = fixture.world().fixes(error);
        let fix = fixes
            .iter()
            .rfind(|fix| !fix.title.contains("prose") && fix.edit.text != "\\")
            .unwrap();
        fixture.apply(vec![fix.edit.clone()]);
    }
    expect![[r#"
        ---
        entities:
          @miller: Thing
        types:
          Thing:
            purse: int = 0
        ---

        # Yard
        -> on: Old Mill
        @miller: Hello.
        + Pay
          > @miller.purse + 2

        # Old Mill
    "#]]
    .assert_eq(fixture.text("main.urd.md"));
}

#[test]
fn an_overlay_imports_from_its_own_folder_and_from_the_base() {
    let mut fixture = Fixture::new("# Unused\n");
    let files = [
        ("game/main.urd.md", "---\nimport: cast.urd.md\n---\n# Yard\n"),
        ("game/cast.urd.md", crate::fixture::CAST),
        ("mods/snow/snow.urd.md", "---\nimport: parts/yard.urd.md\nimport: ../other.urd.md\n---\n"),
        (
            "mods/snow/parts/yard.urd.md",
            "---\nimport: ../../../game/cast.urd.md\n---\n# Yard\n@ada: Cold.\n",
        ),
        ("mods/other.urd.md", ""),
    ];
    files.iter().for_each(|(path, text)| fixture.workspace.set_file(path, *text));
    fixture.project =
        urd_compiler::Project::new("game/main.urd.md").with_overlays(["mods/snow/snow.urd.md"]);
    let errors = fixture.errors();
    assert!(
        errors.len() == 1
            && errors[0].contains("../mods/snow/snow.urd.md:3:9")
            && errors[0].contains("URD208"),
        "{errors:?}"
    );
    fixture.workspace.set_file(files[2].0, "---\nimport: parts/yard.urd.md\n---\n");
    assert_eq!(fixture.json(Schema::V1)["locations"]["yard"]["description"], "ada: Cold.");
}

fn describe(node: Node<'_>, depth: usize, out: &mut String) {
    for (role, lines) in [
        ("gate", node.gate().collect::<Vec<_>>()),
        ("step", node.steps().collect()),
        ("last", node.exhausted_steps().collect()),
    ] {
        for line in lines {
            assert_eq!(
                (line.parent(), line.environment().node(line.id())),
                (Some(node), Some(line))
            );
            let targets: Vec<_> =
                line.mentions().map(|mention| mention.target().unwrap().name()).collect();
            *out += &format!("{:depth$}{role} {:?} {targets:?}\n", "", line.data().unwrap());
            describe(line, depth + 2, out);
        }
    }
}

#[test]
fn the_environment_has_each_line_with_its_data_and_no_new_children() {
    let fixture = Fixture::new(
        "+cast\n# Yard\n== talk\n@ada: Hi.\n* Ask\n  ? @saw in here\n  ! No.\n  @ada nods.\n  ? @ada.mood == glad\n    > @ada.trust + 1\n  ? else\n    > move @saw -> yard\nDone.\n-> end\n",
    );
    let (environment, mut out) = (fixture.world().environment(), String::new());
    ["main::section::main::talk", "main::choice::main::talk::ask"]
        .iter()
        .for_each(|key| describe(environment.find(key).unwrap(), 0, &mut out));
    expect![[r#"
        step Speech { speaker: "ada", text: "Hi." } ["ada"]
        last Prose("Done.") []
        last Jump("end") ["end"]
        gate Condition(Compare { subject: "saw", property: "container", operator: Eq, operand: Here }) ["saw", "here"]
        gate Blocked("No.") []
        step Direction { actor: "ada", text: "nods." } ["ada"]
        step Branch ["ada", "mood"]
          gate Condition(Compare { subject: "ada", property: "mood", operator: Eq, operand: Text("glad") }) ["ada", "mood"]
          step Effect(Write { subject: "ada", property: "trust", operator: Add, operand: Integer(1) }) ["ada", "trust"]
        step Else []
          step Effect(Move { subject: "saw", to: Location("yard") }) ["saw", "Yard"]
    "#]].assert_eq(&out);
    assert_eq!(environment.lines().count(), out.lines().count());
    assert_eq!(
        environment.nodes().map(|node| node.children().count()).sum::<usize>() + 1,
        environment.nodes().count()
    );
}

#[test]
fn an_enum_value_is_renamed_wherever_its_own_property_has_it() {
    let front = "---\ntypes:\n  Cat:\n    mood: enum(calm, wild) = calm\n    sea: enum(calm)\n    past: list(enum(calm))\nentities:\n  @tom: Cat { mood: calm, sea: calm }\n---\n";
    let mut fixture = Fixture::new(&format!(
        "{front}# Yard\n+ Pet\n  ? @tom.mood != \"calm\"\n  > @tom.mood = ca$0lm\n"
    ));
    let (document, at) = (fixture.document(), fixture.cursor.1);
    assert!(document.rename(at, "wild").is_err() && document.rename(at, "true").is_err());
    fixture.apply(document.rename(at, "tame").unwrap());
    let text = fixture.text("main.urd.md");
    assert_eq!(
        (text.matches("tame").count(), text.matches("calm").count(), fixture.errors().len()),
        (5, 3, 0)
    );
}

#[test]
fn a_condition_offers_sections_to_test_for_being_exhausted() {
    let fixture = Fixture::new("== talk\n+ Go\n  ? ta$0\n");
    assert!(
        fixture
            .document()
            .completions(fixture.cursor.1)
            .items
            .iter()
            .any(|item| item.text == "talk.exhausted")
    );
}
