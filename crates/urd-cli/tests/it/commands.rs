//! What each command does when all goes well.

use expect_test::expect;

use crate::project::{Project, Run, YARD};

#[test]
fn a_new_world_checks_clean_builds_and_is_never_overwritten() {
    let project = Project::new(&[]);
    expect![[r#"
        $ urd build
        error: no entry file was given, and no urd.toml here or above names one.
        Name the file, as in 'urd check main.urd.md', or start a world with 'urd init'.
        [2]
        $ urd init
        Created main.urd.md, cast.urd.md, a test and urd.toml. Run 'urd play' here to play them.
        [0]
        $ urd check --deny-warnings
        Checked 2 files: 0 errors, 0 warnings.
        [0]
        $ urd test
        Ran 1 test: 1 passed, 0 failed.
        [0]
        $ urd build
        Wrote main.urd.json: 0 errors, 0 warnings.
        [0]
        $ urd build
        main.urd.json is up to date: 0 errors, 0 warnings.
        [0]
        $ urd init
        error: 'main.urd.md' exists already, so nothing was written. Choose another directory.
        [1]
    "#]]
    .assert_eq(&project.transcript(&[
        "build",
        "init",
        "check --deny-warnings",
        "test",
        "build",
        "build",
        "init",
    ]));
    assert_eq!(
        project.list(),
        [
            ".prettierignore",
            "cast.urd.md",
            "lantern.urd.test",
            "main.urd.json",
            "main.urd.md",
            "urd.toml"
        ]
    );
    assert!(project.read("main.urd.json").contains("3-full"));
}

#[test]
fn init_names_the_world_or_else_describes_it() {
    for (name, first_line) in [("Mill#2", "world: \"Mill#2\""), ("1984", "description: \"1984\"")] {
        let project = Project::new(&[]);
        assert_eq!(project.run(&format!("init --name {name}")).status, 0);
        assert_eq!(project.read("main.urd.md").lines().nth(1), Some(first_line));
        assert_eq!(project.run("test").status, 0);
    }
}

#[test]
fn init_adds_to_a_formatters_list() {
    let project = Project::new(&[(".prettierignore", "dist")]);
    assert_eq!(project.run("init").status, 0);
    let text = project.read(".prettierignore");
    let rules: Vec<_> = text.lines().filter(|line| !line.starts_with('#')).collect();
    assert_eq!(rules, ["dist", "*.urd.md"]);
}

#[test]
fn settings_without_an_entry_take_the_main_file_or_say_so() {
    let project =
        Project::new(&[("urd.toml", "output = 'out.json'\n"), ("story.urd.md", "# Yard\n")]);
    let before = project.transcript(&["build"]);
    project.write("main.urd.md", "# Yard\n");
    expect![[r#"
        $ urd build
        error: urd.toml has no 'entry', and there is no main.urd.md beside it.
        Add a line that names the world's first file, as in entry = "story.urd.md".
        [2]
        $ urd build
        Wrote out.json: 0 errors, 0 warnings.
        [0]
    "#]]
    .assert_eq(&(before + &project.transcript(&["build"])));
}

#[test]
fn a_bare_file_goes_to_stdout_with_one_line_diagnostics() {
    let project = Project::new(&[
        ("acts/mill.urd.md", "Stray.\n# Yard\n"),
        ("bad.urd.md", "== é\n+ é Go -> nowhere\n"),
    ]);
    expect![[r#"
        $ urd acts/mill.urd.md
        {
          "world": {
            "name": "mill",
            "urd": "1"
          },
          "locations": {
            "yard": {}
          }
        }
        [warning] mill.urd.md:1:1: This comes before the first heading or section, so it is left out. Put a '# Location' or an '== section' above it, or start each line with '//'. Frontmatter must be the first thing in its file. (URD115)
        [0]
        $ urd bad.urd.md
        [error] bad.urd.md:2:12: There is no section or exit called 'nowhere' here. A jump goes to a section of this file, to 'file/section', through an exit of this location, or to 'end'. To reach another location, make an exit: '-> name: Location'. (URD309)
        [1]
    "#]].assert_eq(&project.transcript(&["acts/mill.urd.md", "bad.urd.md"]));
    assert_eq!(project.run("--schema full acts/mill.urd.md").json()["world"]["urd"], "1-full");
    assert_eq!(project.list(), ["acts", "bad.urd.md"]);
}

#[test]
fn settings_are_found_upward_and_flags_beat_them() {
    let settings = "entry = 'src/main.urd.md'\noutput = 'out/new/world.json'\nschema = 'full'\noverlays = ['src/fog.urd.md']\n";
    let project = Project::new(&[
        ("urd.toml", settings),
        ("src/main.urd.md", YARD),
        ("src/fog.urd.md", "# Yard\nFog.\n"),
        ("src/sun.urd.md", "# Yard\nSun.\n"),
    ]);
    assert_eq!(Run::of(project.command("build").current_dir(project.path("src"))).status, 0);
    assert!(project.read("out/new/world.json").contains("\"text\": \"Fog.\""));
    assert_eq!(
        project.run("build -o - --schema v1 --overlay src/sun.urd.md").json()["locations"]["yard"]
            ["description"],
        "Sun."
    );
    project.run("build src/sun.urd.md");
    assert!(project.read("src/sun.urd.json").contains("\"text\": \"Sun.\""));
}

#[test]
fn warnings_can_be_denied_or_allowed() {
    let project = Project::new(&[("a.urd.md", "Stray.\n")]);
    assert_eq!(project.run("build a.urd.md --deny-warnings").status, 1);
    assert_eq!(project.list(), ["a.urd.md"]);
    assert_eq!(project.run("build a.urd.md --deny-warnings --allow URD115").status, 0);
}

#[test]
fn symbols_facts_and_graphs_come_even_with_errors() {
    let project = Project::new(&[(
        "a.urd.md",
        "# Yard\n-> on: Yard\n== talk\n+ Go -> on\n+ Stop -> end\n?x\n",
    )]);
    expect![[r#"
        $ urd symbols a.urd.md --message-format short
        a::location::yard  a.urd.md:1:3  1 use
            a.urd.md:2:8
        a::exit::yard::on  a.urd.md:2:4  1 use
            a.urd.md:4:9
        a::section::a::talk  a.urd.md:3:4  0 uses
        a::choice::a::talk::go  a.urd.md:4:3  0 uses
        a::choice::a::talk::stop  a.urd.md:5:3  0 uses
        urd::end  a.urd.md:5:11  1 use
            a.urd.md:5:11
        [error] a.urd.md:6:1: A space must follow '?'. If the line is meant as prose, start it with '\?'. (URD112)
        [1]
        $ urd graph map a.urd.md --format dot --message-format short
        digraph {
          rankdir=LR;
          node [shape=box];
          n0 [label="Yard"];
          n0 -> n0 [label="on"];
        }
        [error] a.urd.md:6:1: A space must follow '?'. If the line is meant as prose, start it with '\?'. (URD112)
        [1]
    "#]]
    .assert_eq(&project.transcript(&[
        "symbols a.urd.md --message-format short",
        "graph map a.urd.md --format dot --message-format short",
    ]));
    expect![[r#"{"kind":"exit","qualifiedName":"exit:yard/on","references":[{"end_col":11,"end_line":4,"file":"a.urd.md","start_col":9,"start_line":4}],"span":{"end_col":6,"end_line":2,"file":"a.urd.md","start_col":4,"start_line":2},"symbolKey":"a::exit::yard::on"}"#]]
        .assert_eq(&project.run("symbols a.urd.md --format json").json()["symbols"][1].to_string());
    let facts = project.run("facts a.urd.md");
    assert_eq!(
        (facts.status, &facts.json()["success"], &facts.json()["diagnostics"][0]["code"]),
        (1, &false.into(), &"URD112".into())
    );
    assert_eq!(facts.json()["facts"]["jumps"][0]["target"]["id"], "yard/on");
    assert_eq!(
        (
            &facts.json()["definition_index"]["count"],
            &facts.json()["property_index"]["summary"]["total_reads"]
        ),
        (&5.into(), &0.into())
    );
}

#[test]
fn explain_and_completions() {
    let project = Project::new(&[]);
    expect![[r#"
        $ urd explain 315
        URD315 (error): A phase has no sequence

        Three `#` open a phase, which is a step of a sequence. Two `#` open the
        sequence.

        Wrong:

            ### Dawn

        Right:

            ## The Day

            ### Dawn
        [0]
    "#]]
    .assert_eq(&project.transcript(&["explain 315"]));
    assert!(project.run("explain").stdout.lines().count() > 70);
    assert!(project.run("completions bash").stdout.contains("--deny-warnings"));
}

#[test]
fn max_files_raises_the_limit_on_files() {
    let imports: String = (0..300).map(|n| format!("import: r{n}.urd.md\n")).collect();
    let project = Project::new(&[("main.urd.md", &format!("---\n{imports}---\n"))]);
    for n in 0..300 {
        project.write(&format!("r{n}.urd.md"), &format!("== talk\nLine {n}.\n"));
    }
    let mut said = String::new();
    for settings in
        ["", "max_files = 300", "max_files = 301", "max_files = 10001", "max_files = '9'"]
    {
        project.write("urd.toml", settings);
        said += &project.transcript(&["check --message-format short"]);
    }
    expect![[r#"
        $ urd check --message-format short
        [error] main.urd.md:257:9: The world has more than 256 files. This file and those after it were not read. To allow more, set 'max_files' in urd.toml, up to 10000. (URD205)
        [1]
        $ urd check --message-format short
        [error] main.urd.md:301:9: The world has more than 300 files. This file and those after it were not read. To allow more, set 'max_files' in urd.toml, up to 10000. (URD205)
        [1]
        $ urd check --message-format short
        [0]
        $ urd check --message-format short
        error: urd.toml:1: max_files must be from 1 to 10000
        [1]
        $ urd check --message-format short
        error: urd.toml:1: invalid type: string "9", expected a whole number
        [1]
    "#]].assert_eq(&said);
}

#[test]
fn a_compact_build_drops_the_layout_and_no_space_in_a_text() {
    let project = Project::new(&[("main.urd.md", "# Yard\nShe said \"no\": \\\n+ A  \"b\\\" c\n")]);
    for schema in ["v1", "full"] {
        assert_eq!(
            project.run(&format!("build main.urd.md --compact --schema {schema}")).status,
            0
        );
        let (compact, indented) = (
            project.read("main.urd.json"),
            project.run(&format!("main.urd.md --schema {schema}")).json(),
        );
        assert_eq!(serde_json::from_str::<serde_json::Value>(&compact).unwrap(), indented);
        assert_eq!(compact.len(), indented.to_string().len() + "\n".len());
    }
}
