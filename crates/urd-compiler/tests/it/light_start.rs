//! Entities without a type, variables, the imports that nobody types, and the schema that such a world gets.

use expect_test::{Expect, expect};
use serde_json::Value;
use urd_compiler::{Schema, Workspace};

use crate::fixture::Fixture;

/// Applies the fix at the cursor whose title starts with `title`, which must leave no error.
#[track_caller]
fn check_fix(text: &str, title: &str, expect: Expect) {
    let mut fixture = Fixture::new(text);
    let fixes = fixture.document().quick_fixes(fixture.cursor.1..fixture.cursor.1);
    let fix = fixes.iter().find(|fix| fix.title.starts_with(title));
    fixture.apply(vec![fix.unwrap_or_else(|| panic!("{fixes:#?}")).edit.clone()]);
    assert_eq!(fixture.errors(), [""; 0]);
    expect.assert_eq(&fixture.text("main.urd.md").replace('\n', "⏎"));
}

#[test]
fn a_fix_declares_a_speaker_or_a_variable() {
    check_fix(
        "== door\n@ma$0ra: Hello.",
        "Declare '@mara'",
        expect!["---⏎entities:⏎  @mara:⏎---⏎⏎== door⏎@mara: Hello.⏎"],
    );
    check_fix(
        "== door\n> go$0ld + 2",
        "Declare the variable",
        expect!["---⏎variables:⏎  gold: 0⏎---⏎⏎== door⏎> gold + 2⏎"],
    );
    check_fix(
        "== door\n? if me$0t\n  Again.",
        "Declare the variable",
        expect!["---⏎variables:⏎  met: false⏎---⏎⏎== door⏎? if met⏎  Again.⏎"],
    );
    check_fix(
        "---\nvariables:\n  gold: 1\n---\n== door\n> na$0me = \"Al\"",
        "Declare the variable",
        expect![[r#"---⏎variables:⏎  gold: 1⏎  name: ""⏎---⏎== door⏎> name = "Al"⏎"#]],
    );
}

#[test]
fn a_fix_mends_a_sum_in_a_text() {
    check_fix(
        "---\nvariables:\n  gold: 1\n---\n== door\nÉ { go$0ld+1 }.",
        "Add the spaces",
        expect!["---⏎variables:⏎  gold: 1⏎---⏎== door⏎É { gold + 1 }.⏎"],
    );
}

#[test]
fn one_fix_declares_all_the_names_of_a_first_scene() {
    check_fix(
        "== door\n@ma$0ra: Hello.\n@finn: Hm.\n* Pay\n  ? gold > 1 and not met\n  > gold - 2\n  > met = true\n  > luck = 0.5\n  @mara: Thanks.",
        "Declare all",
        expect![
            "---⏎entities:⏎  @mara:⏎  @finn:⏎variables:⏎  gold: 0⏎  met: false⏎  luck: 0.0⏎---⏎⏎== door⏎@mara: Hello.⏎@finn: Hm.⏎* Pay⏎  ? gold > 1 and not met⏎  > gold - 2⏎  > met = true⏎  > luck = 0.5⏎  @mara: Thanks.⏎"
        ],
    );
}

#[test]
fn a_property_of_an_entity_without_a_type_has_a_fix_that_gives_it_one() {
    check_fix(
        "---\ntypes:\n  Folk:\n    trust: int\nentities:\n  @mara:\n---\n== door\n> @mara.tr$0ust + 1",
        "Give",
        expect![
            "---⏎types:⏎  Folk:⏎    trust: int⏎entities:⏎  @mara: Folk⏎---⏎== door⏎> @mara.trust + 1⏎"
        ],
    );
}

#[test]
fn a_bare_word_that_names_a_variable_out_of_sight_is_pointed_at() {
    crate::fixture::check_full(
        "//- main.urd.md
---
import: scene.urd.md
variables:
  gold: 5
  calm: true
---
//- scene.urd.md
+cast
== talk
> @ada.trust = gold <! URD301 gold
> @ada.name = gold <! URD325 gold
> @ada.mood = calm
",
    );
}

fn version(source: &str, named: Option<Schema>) -> String {
    let mut fixture = Fixture::new(source);
    if let Some(schema) = named {
        fixture.project = fixture.project.with_schema(schema);
    }
    let world = fixture.world();
    let mut codes: Vec<_> = world.diagnostics().iter().map(|found| found.code.clone()).collect();
    codes.retain(|code| code.starts_with("URD5"));
    let json = world.json(world.schema()).map(|json| json.to_string());
    let json: Value = serde_json::from_str(json.as_deref().unwrap_or("null")).unwrap();
    format!("{} {codes:?}", json["world"]["urd"])
}

#[test]
fn a_new_form_picks_the_schema_unless_one_is_named() {
    let mut shown = String::new();
    for (name, source) in [
        ("none", "== a\n/// A note.\nHello."),
        ("entity", "---\nentities:\n  @mara:\n---\n== a\n@mara: Hello."),
        ("variable", "---\nvariables:\n  gold: 1\n---\n== a\n> gold + 1\n> gold * 2"),
        ("expression", "+cast\n== a\n> @ada.trust = @bo.trust * 2"),
        ("variants", "== a\n? cycle:\n  One.\n  Two."),
        ("call", "== a\n-> b ->\nBack.\n== b\nAway."),
        ("span", "== a\nIt is {cycle: day | night}."),
        ("join", "== a\nOne <>\ntwo."),
        ("return", "== a\nOne.\n->->"),
    ] {
        let versions =
            [None, Some(Schema::Full), Some(Schema::V1)].map(|named| version(source, named));
        shown += &format!("{name}: {}\n", versions.join(", "));
    }
    expect![[r#"
        none: "1" [], "1-full" [], "1" []
        entity: "3-full" [], "3-full" [], null ["URD505"]
        variable: "3-full" [], "3-full" [], null ["URD505"]
        expression: "3-full" [], "3-full" [], null ["URD505"]
        variants: "3-full" [], "3-full" [], null ["URD505"]
        call: "3-full" [], "3-full" [], null ["URD505"]
        span: "3-full" [], "3-full" [], "1" ["URD502"]
        join: "3-full" [], "3-full" [], "1" ["URD502"]
        return: "3-full" [], "3-full" [], "1" ["URD502"]
    "#]]
    .assert_eq(&shown);
}

/// Builds the world of `urd.toml` and these files. Returns the output, or else the errors.
fn build(settings: &str, files: &[(&str, &str)]) -> Result<Value, Vec<String>> {
    let mut workspace = Workspace::in_memory();
    workspace.set_file("urd.toml", format!("entry = 'main.urd.md'\nschema = 'full'\n{settings}"));
    for (path, text) in files {
        workspace.set_file(path, *text);
    }
    let project = workspace.find_project("").unwrap().unwrap();
    let world = workspace.world(&project);
    match world.json(Schema::Full) {
        Some(json) => Ok(serde_json::from_str(&json.to_string()).unwrap()),
        None => Err(world.diagnostics().iter().map(ToString::to_string).collect()),
    }
}

const CAST: &str = "---\nentities:\n  @mara:\n---\n";

#[test]
fn files_and_prelude_give_the_world_that_typed_imports_give() {
    let implied = build(
        "files = ['story/**/*.urd.md']\nprelude = ['cast.urd.md']\n",
        &[
            ("main.urd.md", "# Yard\n== door\n@mara: In.\n-> b/hall\n"),
            ("cast.urd.md", CAST),
            ("story/b.urd.md", "== hall\n@mara: On.\n"),
            ("story/deep/a.urd.md", "== attic\n@mara: Up.\n"),
            ("drafts/c.urd.md", "?broken\n"),
        ],
    );
    let typed = build(
        "",
        &[
            (
                "main.urd.md",
                "---\nimport: cast.urd.md\nimport: story/b.urd.md\nimport: story/deep/a.urd.md\n---\n# Yard\n== door\n@mara: In.\n-> b/hall\n",
            ),
            ("cast.urd.md", CAST),
            ("story/b.urd.md", "---\nimport: ../cast.urd.md\n---\n== hall\n@mara: On.\n"),
            ("story/deep/a.urd.md", "---\nimport: ../../cast.urd.md\n---\n== attic\n@mara: Up.\n"),
        ],
    );
    assert_eq!(implied.unwrap(), typed.unwrap());
}

#[test]
fn a_file_that_only_the_settings_lead_to_does_not_supply_the_start() {
    let first_line = |main: &str| {
        let files = [("main.urd.md", main), ("a.urd.md", "# Cellar\nDamp.\n== rats\nSqueak.\n")];
        let json = build("files = ['*.urd.md']\n", &files).unwrap().to_string();
        let game =
            urd_runtime::Game::new(&urd_runtime::World::from_json(&json).unwrap(), 1).unwrap();
        format!("{:?}", game.events().next().unwrap())
    };
    assert_eq!(first_line("== door\nKnock.\n"), r#"Text { text: "Knock." }"#);
    assert_eq!(first_line("// Nothing here.\n"), r#"Entered { location: "cellar" }"#);
}

#[test]
fn the_files_that_the_prelude_leads_to_do_not_import_it() {
    let built = build(
        "prelude = ['cast.urd.md']\n",
        &[
            ("main.urd.md", "== door\n@mara: In.\n"),
            ("cast.urd.md", "---\nimport: types.urd.md\nentities:\n  @mara: Folk\n---\n"),
            ("types.urd.md", "---\ntypes:\n  Folk:\n    trust: int\n---\n"),
        ],
    );
    assert_eq!(built.unwrap()["entities"]["mara"]["type"], "Folk");
}

#[test]
fn the_entry_sees_the_variables_of_the_files_that_match() {
    let files = [
        ("main.urd.md", "---\nvariables:\n  mine: 0\n---\n== door\n> mine = theirs\n"),
        ("a.urd.md", "---\nvariables:\n  theirs: 3\n---\n"),
    ];
    let world = build("files = ['*.urd.md']\n", &files).unwrap();
    assert_eq!(world["dialogue"]["main/door"]["body"][0]["from"][0]["property"], "theirs");
}

#[test]
fn a_prelude_that_is_missing_is_named() {
    let errors = build(
        "prelude = ['cats.urd.md']\n",
        &[("main.urd.md", "== door\nIn.\n"), ("cast.urd.md", CAST)],
    );
    expect!["[error] main.urd.md:1:1: 'prelude' in urd.toml names 'cats.urd.md', but there is no such file. It takes whole paths, counted from urd.toml. (URD201)"].assert_eq(&errors.unwrap_err().join("\n"));
}

#[test]
fn a_variable_that_joins_lines_is_true_or_false_and_needs_no_test() {
    let fixture = Fixture::new(
        "---\nvariables:\n  run_on [joins]: false\n---\n== door\n> run_on = true\nKnock.",
    );
    assert_eq!(fixture.world().diagnostics(), []);
    crate::fixture::check_full(
        "---\nvariables:\n  run_on [joins]: 1 <! URD111 1\n---\n== door\nKnock.",
    );
}
