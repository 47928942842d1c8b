//! The interface that existing tools are written against.

use std::cell::RefCell;

use expect_test::expect;
use urd_compiler::{
    compile, compile_source, compile_source_with_reader,
    definition_index::DefinitionKind,
    facts::{FactSite, JumpTarget, PropertyDependencyIndex, PropertyKey},
    import::{FileReadError, FileReader, OsFileReader},
};

use crate::fixture::{CAST, example};

const STORY: &str = "# Shed\n-> out: Shed\n  ? @gate.shut == false\n== talk\n* Ask\n  ? @ada.mood == \"calm\"\n  > @ada.trust + 2\n  -> out\n-> end\nrule r:\n  where @ada.trust > 3\n  > @ada.name = 'Old Ada'\n";

/// Neither `Send` nor `Sync`, as a tool's own reader may well be.
#[derive(Default)]
struct Reader(RefCell<Vec<String>>);

impl FileReader for Reader {
    fn read_file(&self, path: &str) -> Result<String, FileReadError> {
        self.0.borrow_mut().push(path.to_owned());
        match path.to_lowercase().as_str() {
            "./story/lib/cast.urd.md" => Ok(CAST.to_owned()),
            "./story/locked.urd.md" => Err(FileReadError::PermissionDenied),
            "./story/big.urd.md" => Err(FileReadError::TooLarge(2_000_000)),
            "./story/old.urd.md" => Err(FileReadError::InvalidUtf8),
            _ => Err(FileReadError::NotFound),
        }
    }

    fn canonical_filename(&self, dir: &str, name: &str) -> Option<String> {
        (dir == "./story/lib" && name == "Cast.urd.md").then(|| "cast.urd.md".to_owned())
    }
}

#[test]
fn a_file_on_disk_compiles_to_what_a_workspace_gives() {
    let (mut workspace, project) = example();
    let path: String = project.entry().to_str().unwrap().to_owned();
    let result = compile(&path);
    let world = workspace.world(&project);
    let expected = world.json(world.schema()).map(|json| json.to_string());
    assert!(result.success);
    assert_eq!(result.diagnostics.all(), workspace.world(&project).diagnostics());
    assert_eq!(result.world, expected);

    // A reader is asked for sources only, so its world is the one without line files.
    let line_files: Vec<_> =
        world.files().into_iter().map(|source| source.with_extension("lines")).collect();
    for line_file in line_files {
        workspace.remove_file(line_file);
    }
    let expected = workspace.world(&project).json(urd_compiler::Schema::Full).unwrap().to_string();
    let text = OsFileReader.read_file(&path).unwrap();
    assert_eq!(compile_source_with_reader(&path, &text, &OsFileReader).world, Some(expected));
}

#[test]
fn a_reader_supplies_imports_and_their_errors() {
    let (reader, text) = (
        Reader::default(),
        "---\nimport: lib/Cast.urd.md\nimport: locked.urd.md\nimport: big.urd.md\nimport: old.urd.md\nimport: x/../gone.urd.md\n---\n",
    );
    let result = compile_source_with_reader("./story/main.urd.md", text, &reader);
    expect![[r#"
        [warning] main.urd.md:2:9: 'lib/Cast.urd.md' differs in letter case from the file 'lib/cast.urd.md'. It works here, but not on every computer. Did you mean './lib/cast.urd.md'? (URD206)
        [error] main.urd.md:3:9: Cannot read file 'locked.urd.md': permission denied. (URD213)
        [error] main.urd.md:4:9: File 'big.urd.md' is too large: 2000000 bytes, and the limit is 1048576. Split it into several files, and import them. (URD103)
        [error] main.urd.md:5:9: The file 'old.urd.md' is not saved in UTF-8. It seems to be in another encoding. Save it as plain text in UTF-8. (URD212)
        [error] main.urd.md:6:9: Imported file not found: 'x/../gone.urd.md' (imported from main.urd.md:6). (URD201)
    "#]].assert_eq(
        &result.diagnostics.sorted().iter().map(|diagnostic| format!("{diagnostic}\n")).collect::<String>(),
    );
    assert!(reader.0.borrow().contains(&"./story/gone.urd.md".to_owned()));
    assert!(
        !result.success
            && result.world.is_none()
            && result.definition_index.unwrap().get("entity:@ada").is_some()
    );
}

#[test]
fn indices_are_missing_only_if_linking_did_not_run() {
    let lone = compile_source("a.urd.md", "---\nimport: b.urd.md\n---\n");
    assert_eq!(lone.diagnostics.all()[0].code, "URD201");
    assert!(lone.fact_set.is_some() && lone.property_index.is_some());
    let missing = compile("no/such/file.urd.md");
    assert_eq!(missing.diagnostics.all()[0].code, "URD100");
    assert!(
        missing.fact_set.is_none()
            && missing.property_index.is_none()
            && missing.definition_index.is_none()
    );
}

#[test]
fn facts_point_at_each_other() {
    let facts = compile_source("main.urd.md", &format!("{CAST}{STORY}")).fact_set.unwrap();
    let (ask, out) = (
        facts.choice_by_id("main/talk/ask").unwrap(),
        facts.exit_by_location_and_name("shed", "out").unwrap(),
    );
    assert_eq!(facts.reads()[ask.condition_reads[0]].value_literal, "calm");
    assert_eq!(facts.jumps()[ask.jump_indices[0]].target, JumpTarget::Exit(out.exit_id()));
    assert_eq!(facts.read_indices_for_site(&FactSite::Exit(out.exit_id())), out.guard_reads);
    assert_eq!(
        facts.write_indices_for_site(&FactSite::Rule("r".into())),
        facts.rule_by_id("r").unwrap().effect_writes
    );

    let lines = facts
        .to_json()
        .as_object()
        .unwrap()
        .values()
        .flat_map(|list| list.as_array().unwrap().clone())
        .map(|mut fact| {
            let span = fact.as_object_mut().unwrap().remove("span").unwrap();
            format!("{}: {fact}\n", span["start_line"])
        })
        .collect::<String>();
    expect![[r#"
        24: {"choice_id":"main/talk/ask","condition_reads":[1],"effect_writes":[0],"jump_indices":[0],"label":"Ask","section":"main/talk","sticky":false}
        21: {"exit_name":"out","from_location":"shed","guard_reads":[0],"is_conditional":true,"to_location":"shed"}
        27: {"from_section":"main/talk","target":{"id":"shed/out","kind":"exit"}}
        28: {"from_section":"main/talk","target":{"kind":"end"}}
        22: {"entity_type":"Gate","operator":"==","property":"shut","site":{"id":"shed/out","kind":"exit"},"value_kind":"bool","value_literal":"false"}
        25: {"entity_type":"Folk","operator":"==","property":"mood","site":{"id":"main/talk/ask","kind":"choice"},"value_kind":"ident","value_literal":"calm"}
        30: {"entity_type":"Folk","operator":">","property":"trust","site":{"id":"r","kind":"rule"},"value_kind":"int","value_literal":"3"}
        29: {"condition_reads":[2],"effect_writes":[1],"rule_id":"r"}
        26: {"entity_type":"Folk","operator":"+","property":"trust","site":{"id":"main/talk/ask","kind":"choice"},"value_expr":"2","value_kind":"int"}
        31: {"entity_type":"Folk","operator":"=","property":"name","site":{"id":"r","kind":"rule"},"value_expr":"\"Old Ada\"","value_kind":"str"}
    "#]].assert_eq(&lines);

    let index = PropertyDependencyIndex::build(&facts);
    let trust = PropertyKey { entity_type: "Folk".into(), property: "trust".into() };
    assert_eq!((index.reads_of(&trust), index.writes_of(&trust)), (&[2][..], &[0][..]));
    assert_eq!(
        index.read_but_never_written().iter().map(|key| &key.property).collect::<Vec<_>>(),
        ["mood", "shut"]
    );
    expect![[r#"
        {"entity_type":"Folk","orphaned":"written_never_read","property":"name","read_count":0,"read_indices":[],"write_count":1,"write_indices":[1]}
        {"read_never_written":2,"total_properties":4,"total_reads":3,"total_writes":2,"written_never_read":1}"#]].assert_eq(&format!(
        "{}\n{}",
        index.to_json()["properties"][1],
        index.to_json()["summary"]
    ));
}

#[test]
fn definitions() {
    let index = compile_source(
        "main.urd.md",
        &format!("---\ntypes:\n  Cat:\n    lives: int = 9\nentities:\n  @tom: Cat\n---\n{STORY}"),
    )
    .definition_index
    .unwrap();
    assert_eq!(
        index.get("entity:@tom").unwrap().kind,
        DefinitionKind::Entity { type_name: "Cat".into() }
    );
    let json = index.to_json();
    assert_eq!(json["count"], index.len());
    let lines = json["definitions"].as_array().unwrap().iter().map(|entry| {
        format!("{} {} {}\n", entry["key"], entry["span"]["start_line"], entry["definition"])
    });
    expect![[r#"
        "type:Cat" 3 {"kind":"type"}
        "prop:Cat.lives" 4 {"default":"9","default_repr":"9","kind":"property","property_type":"integer","type_name":"Cat"}
        "entity:@tom" 6 {"kind":"entity","type_name":"Cat"}
        "location:shed" 8 {"display_name":"Shed","kind":"location"}
        "exit:shed/out" 9 {"destination":"shed","from_location":"shed","kind":"exit"}
        "section:main/talk" 11 {"file_stem":"main","kind":"section","local_name":"talk"}
        "choice:main/talk/ask" 12 {"kind":"choice","label":"Ask","section_id":"main/talk"}
        "rule:r" 17 {"kind":"rule"}
    "#]].assert_eq(&lines.collect::<String>());
}
