//! `urd check --fix`.

use std::fs;

use expect_test::expect;

use crate::project::Project;

#[test]
fn it_makes_the_fixes_with_one_answer_in_as_many_rounds_as_they_take() {
    let project = Project::new(&[
        (
            "main.urd.md",
            "---\nimport: inn.urd.md\nimport: cast.urd.md\n---\n== start\n-> inn/bar\n",
        ),
        (
            "cast.urd.md",
            "---\ntypes:\n  Host:\n    mood: enum(calm, cross)\nentities:\n  @ugo: Host\n---\n",
        ),
        ("inn.urd.md", "== bar\n> @ugo.mood = crosss\n? if @ugo.mood == cross\n  He frowns.\n"),
    ]);
    expect![[r#"
        $ urd check main.urd.md --schema full --fix
        Fixed inn.urd.md:2: Import ./cast.urd.md (URD301)
        Fixed inn.urd.md:6: Change to 'cross' (URD401)
        Checked 3 files: 0 errors, 0 warnings.
        [0]
        $ urd check main.urd.md --schema full --fix
        Checked 3 files: 0 errors, 0 warnings.
        [0]
    "#]]
    .assert_eq(&project.transcript(&[
        "check main.urd.md --schema full --fix",
        "check main.urd.md --schema full --fix",
    ]));
    expect![[r#"
        ---
        import: ./cast.urd.md
        ---

        == bar
        > @ugo.mood = cross
        ? if @ugo.mood == cross
          He frowns.
    "#]]
    .assert_eq(&project.read("inn.urd.md"));
}

#[test]
fn a_diagnostic_with_several_answers_or_only_a_guess_is_left() {
    // A near name may be meant, or a new one. An empty section would hide that the story is not written yet.
    let text = "== start\n+ Go -> celar\n+ Stay -> nowhere\n+Ask\n== cellar\nDark.\n";
    let project = Project::new(&[("main.urd.md", text)]);
    let run = project.run("check main.urd.md --fix");
    assert_eq!((run.status, project.read("main.urd.md").as_str()), (1, text));
    assert!(!run.stderr.contains("Fixed"), "{}", run.stderr);
}

#[test]
fn a_file_keeps_its_encoding_and_its_line_endings() {
    let encodings: [fn(&str) -> Vec<u8>; 3] = [
        |text| format!("\u{feff}{text}").into_bytes(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for encode in encodings {
        let project = Project::new(&[]);
        let faulty = "---\r\nvariables:\r\n  dice: 0\r\n---\r\n== start\r\nCafé.\r\n> dice = random(6, 1)\r\n";
        fs::write(project.path("main.urd.md"), encode(faulty)).unwrap();
        assert_eq!(project.run("check main.urd.md --fix").status, 0);
        assert_eq!(
            fs::read(project.path("main.urd.md")).unwrap(),
            encode(&faulty.replace("6, 1", "1, 6"))
        );
        assert_eq!(project.list(), ["main.urd.md"]);
    }
}

#[test]
fn no_file_is_changed_unless_all_can_be() {
    let faulty = |name: &str| format!("---\ntypes:\n  {name}:\n    age: int(9, 1)\n---\n");
    let main = faulty("Cat").replace("types:", "import: pets.urd.md\ntypes:");
    let project = Project::new(&[("main.urd.md", &main), ("pets.urd.md", &faulty("Dog"))]);
    let mut permissions = fs::metadata(project.path("pets.urd.md")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(project.path("pets.urd.md"), permissions).unwrap();

    expect![[r#"
        $ urd check main.urd.md --fix
        error: cannot write 'pets.urd.md': it is read-only
        [1]
    "#]]
    .assert_eq(&project.transcript(&["check main.urd.md --fix"]));
    assert_eq!(project.read("main.urd.md"), main);
    assert_eq!(project.list(), ["main.urd.md", "pets.urd.md"]);
}
