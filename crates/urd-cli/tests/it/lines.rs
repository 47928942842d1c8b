//! `urd lines`, and `--language`.

use std::fs;

use calamine::{Data, Reader, Xlsx};
use expect_test::expect;

use crate::project::Project;

pub(crate) const FRENCH: &str = "locale/fr.po";
const SOURCE: &str = "---
types:
  Folk:
    name: string
entities:
  @ada: Folk { name: \"Old Ada\" }
  @bo: Folk
---
== quay
The ferry is late.
@ada (sourly): =1+1
+ Ask when
  @bo: 007
  @ada: 3/4
";

pub(crate) fn with_french(source: &str) -> Project {
    let project = Project::new(&[
        ("main.urd.md", source),
        ("urd.toml", "schema = \"full\"\nlanguages = [\"fr\"]\n"),
    ]);
    assert_eq!(project.run("lines").status, 0);
    project
}

impl Project {
    #[track_caller]
    pub(crate) fn replace(&self, name: &str, old: &str, new: &str) {
        assert!(self.read(name).contains(old), "{name} lacks {old:?}");
        self.write(name, &self.read(name).replacen(old, new, 1));
    }

    pub(crate) fn translate(&self, source: &str, translation: &str) {
        self.replace(
            FRENCH,
            &format!("{source}\"\nmsgstr \"\""),
            &format!("{source}\"\nmsgstr \"{translation}\""),
        );
    }

    pub(crate) fn line_id(&self, text: &str) -> String {
        self.read("main.urd.lines").lines().find(|row| row.ends_with(text)).unwrap()[..10]
            .to_owned()
    }

    fn sheet(&self, name: &str) -> String {
        let mut workbook: Xlsx<_> = calamine::open_workbook(self.path(name)).unwrap();
        let text = |cell: &Data| match cell {
            Data::String(text) => text.clone(),
            Data::Empty => String::new(),
            other => panic!("{other:?} is no text"),
        };
        let cells = workbook.worksheet_range("Script").unwrap();
        cells
            .rows()
            .map(|row| row.iter().map(text).collect::<Vec<_>>().join(" | ") + "\n")
            .collect()
    }
}

#[test]
fn from_nothing_to_a_translated_build() {
    let project = Project::new(&[("main.urd.md", SOURCE), ("urd.toml", "schema = \"full\"\n")]);
    let mut transcript = project.transcript(&["lines --check", "build --language fr", "lines"]);
    project.write("urd.toml", "schema = \"full\"\nlanguages = [\"fr\", \"pt-BR\"]\n");
    transcript += &project.transcript(&["lines --gitattributes"]);
    project.translate("The ferry is late.", "Le bac est en retard.");
    project.replace("main.urd.md", "is late", "is so late");
    let keep = format!("lines --keep {}", project.line_id("is late."));
    transcript += &project.transcript(&[
        "lines --check",
        "build --language FR --message-format short",
        "check --language de",
        "lines --keep b123456789",
        &keep,
        "lines --check",
    ]);
    expect![[r#"
        $ urd lines --check
        'urd lines' would change main.urd.lines.
        The world has 9 lines (14 words). To translate it, put languages = ["fr"] or the like into urd.toml.
        [1]
        $ urd build --language fr
        error: there is no translation 'locale/fr.po'. Put languages = ["fr"] into urd.toml, and run 'urd lines'.
        [1]
        $ urd lines
        Changed main.urd.lines.
        The world has 9 lines (14 words). To translate it, put languages = ["fr"] or the like into urd.toml.
        Commit the line files. So that git merges them with no conflict, 'urd lines --gitattributes' adds '*.urd.lines merge=union' to .gitattributes.
        [0]
        $ urd lines --gitattributes
        Changed locale/fr.po, locale/pt-BR.po.
        fr: 0 lines (0 words) done, 0 lines (0 words) stale, 9 lines (14 words) missing
        pt-BR: 0 lines (0 words) done, 0 lines (0 words) stale, 9 lines (14 words) missing
        Added '*.urd.lines merge=union' to .gitattributes.
        [0]
        $ urd lines --check
        'urd lines' would change main.urd.lines, locale/fr.po, locale/pt-BR.po.
        fr: 0 lines (0 words) done, 1 line (5 words) stale, 8 lines (10 words) missing
        pt-BR: 0 lines (0 words) done, 0 lines (0 words) stale, 9 lines (15 words) missing
        [1]
        $ urd build --language FR --message-format short
        [warning] main.urd.md:1:1: 8 lines have no translation in locale/fr.po, so the source is shown. The first is 'Leave'. Run 'urd lines', and have the empty entries translated. (URD705)
        [warning] main.urd.md:10:1: 1 line has a stale translation in locale/fr.po, which is used all the same. The first is 'The ferry is so late.'. Run 'urd lines', and have the fuzzy entries checked. (URD704)
        [0]
        $ urd check --language de
        error: there is no translation 'locale/de.po'. The languages in urd.toml are: fr, pt-BR.
        [1]
        $ urd lines --keep b123456789
        error: no line has the ID b123456789, so nothing was written
        [1]
        $ urd lines --keep djlz086w40
        Changed main.urd.lines, locale/fr.po, locale/pt-BR.po.
        fr: 1 line (5 words) done, 0 lines (0 words) stale, 8 lines (10 words) missing
        pt-BR: 0 lines (0 words) done, 0 lines (0 words) stale, 9 lines (15 words) missing
        [0]
        $ urd lines --check
        All files are up to date.
        fr: 1 line (5 words) done, 0 lines (0 words) stale, 8 lines (10 words) missing
        pt-BR: 0 lines (0 words) done, 0 lines (0 words) stale, 9 lines (15 words) missing
        [0]
    "#]].assert_eq(&transcript);
    assert!(project.read("main.fr.urd.json").contains("Le bac est en retard."));
    assert!(project.read(".gitattributes").ends_with("\n*.urd.lines merge=union\n"));
    assert_eq!(
        project.list(),
        [
            ".gitattributes",
            "locale",
            "main.fr.urd.json",
            "main.urd.lines",
            "main.urd.md",
            "urd.toml"
        ]
    );
}

#[test]
fn nothing_is_written_unless_all_can_be() {
    let project = with_french(SOURCE);
    let (rows, entries) = (project.read("main.urd.lines"), project.read(FRENCH));
    let assert_refused = |args: &str, cause: &str| {
        let (before, run) = (project.read(FRENCH), project.run(args));
        assert!(run.status == 1 && run.stderr.contains(cause), "{}", run.stderr);
        assert_eq!((project.read("main.urd.lines"), project.read(FRENCH)), (rows.clone(), before));
        assert_eq!(project.list(), ["locale", "main.urd.lines", "main.urd.md", "urd.toml"]);
    };
    project.write("main.urd.md", &format!("{SOURCE}-> nowhere\n"));
    assert_refused("lines", "URD309");
    project.write("main.urd.md", &format!("{SOURCE}More.\n"));
    assert_refused("build -o locale/fr.po", "only 'urd lines' writes");
    assert_refused("lines --sheet a.xlsx --speaker eve", "Try one of: ada, bo, narrator.");
    assert_refused("lines --audio voice", "'voice' is no folder");
    project.write(FRENCH, &format!("{entries}<<<<<<< ours\n"));
    assert_refused("lines", &format!("locale/fr.po:{}:1", entries.lines().count() + 1));
    assert_refused("build --language fr", "URD703");

    project.write(FRENCH, &entries);
    let mut permissions = fs::metadata(project.path(FRENCH)).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(project.path(FRENCH), permissions).unwrap();
    assert_refused("lines", "cannot write 'locale/fr.po': it is read-only");
}

#[test]
fn the_temporary_files_of_a_killed_run_are_removed_unless_they_are_in_use() {
    let project = with_french(SOURCE);
    for name in [".urd-a1b2c3.tmp", "locale/.urd-d4e5f6.tmp", ".urd-in-use.tmp", "notes.tmp"] {
        project.write(name, "half");
    }
    let in_use = fs::File::open(project.path(".urd-in-use.tmp")).unwrap();
    in_use.lock().unwrap();
    assert_eq!(project.run("lines").status, 0);
    assert_eq!(
        project.list(),
        [".urd-in-use.tmp", "locale", "main.urd.lines", "main.urd.md", "notes.tmp", "urd.toml"]
    );
    assert!(!project.path("locale/.urd-d4e5f6.tmp").exists());
}

#[test]
fn it_says_when_it_moves_a_line_file_or_finds_entries_by_their_texts() {
    let project = with_french("== quay\nThe ferry is late.\n");
    project.write("story/main.urd.md", &project.read("main.urd.md"));
    fs::remove_file(project.path("main.urd.md")).unwrap();
    project.replace("urd.toml", "schema", "entry = \"story/main.urd.md\"\nschema");
    project.write(FRENCH, "msgid \"The ferry is late.\"\nmsgstr \"Le bac est en retard.\"\n");
    expect![[r#"
        $ urd lines
        Changed story/main.urd.lines, locale/fr.po.
        Removed main.urd.lines: those IDs move to where their lines are now.
        fr: 0 lines (0 words) done, 1 line (4 words) stale, 2 lines (2 words) missing
        warning[URD707]: This entry has lost its ID, which was its 'msgctxt'. Matched to a line by text, and so stale: 1.
         --> locale/fr.po:2:1
          |
        2 | msgstr "Le bac est en retard."
          | ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
          |
          = help: A spreadsheet or a converter may have dropped them. 'urd lines' writes the IDs again, and marks the matched entries as fuzzy.

        To learn what a code means, run 'urd explain URD707'.
        [0]
        $ urd lines --check
        All files are up to date.
        fr: 0 lines (0 words) done, 1 line (4 words) stale, 2 lines (2 words) missing
        [0]
    "#]].assert_eq(&project.transcript(&["lines", "lines --check"]));
}

#[test]
fn a_part_of_a_world_leaves_the_translations_of_the_whole_alone() {
    let project = with_french(SOURCE);
    let entries = project.read(FRENCH);
    project.write("side.urd.md", "== side\nA draft.\n");
    assert_eq!(project.run("lines side.urd.md").status, 0);
    assert_eq!((project.read(FRENCH), project.run("lines --check").status), (entries, 0));
}

#[test]
fn a_translation_may_be_larger_than_a_source() {
    let project = with_french(SOURCE);
    project.translate("The ferry is late.", &"long ".repeat(300_000));
    assert!(project.run("main.urd.md --language fr").stdout.len() > 1_500_000);
}

#[test]
fn the_sheet_has_each_spoken_line_as_text() {
    let project = with_french(SOURCE);
    project.translate("007", "1E5");
    for name in [
        format!("bo/{}.take2.wav", project.line_id("007")),
        format!("{}.ogg.meta", project.line_id("3/4")),
        "old.wav".into(),
    ] {
        project.write(&format!("voice/{name}"), "");
    }
    let transcript = project.transcript(&[
        "lines --sheet all.xlsx",
        "lines --sheet fr.xlsx --language fr --audio voice",
        "lines --sheet all.xlsx --speaker narrator",
        "lines --sheet bo.xlsx --speaker @Bo",
    ]);
    let sheets = ["all.xlsx.bak", "fr.xlsx", "all.xlsx", "bo.xlsx"].map(|name| project.sheet(name));
    let said = transcript
        .lines()
        .filter(|line| !line.starts_with("fr: ") && !line.ends_with("up to date."));
    expect![[r#"
        $ urd lines --sheet all.xlsx
        Wrote all.xlsx, with 3 lines.
        [0]
        $ urd lines --sheet fr.xlsx --language fr --audio voice
        Wrote fr.xlsx, with 3 lines.
        Lines with no file in voice: 2 of 3
          jn7p717mqr  main.urd.md:11  =1+1
          h4d545nd1c  main.urd.md:14  3/4
        Files with no line: 1
          old.wav
        [0]
        $ urd lines --sheet all.xlsx --speaker narrator
        Wrote all.xlsx, with 1 line.
        The old one is kept as all.xlsx.bak.
        [0]
        $ urd lines --sheet bo.xlsx --speaker @Bo
        Wrote bo.xlsx, with 1 line.
        [0]

        ID | Speaker | Manner | Text | Line before | Place
        jn7p717mqr | Old Ada | sourly | =1+1 | The ferry is late. | main.urd.md:11 (quay)
        vs3jdstrv7 | Bo |  | 007 | Choice: Ask when | main.urd.md:13 (quay)
        h4d545nd1c | Old Ada |  | 3/4 | Bo: 007 | main.urd.md:14 (quay)

        ID | Speaker | Manner | Text | Source text | Translation | Line before | Place | Audio
        jn7p717mqr | Old Ada | sourly | =1+1 | =1+1 | missing | The ferry is late. | main.urd.md:11 (quay) | missing
        vs3jdstrv7 | Bo |  | 1E5 | 007 | done | Choice: Ask when | main.urd.md:13 (quay) | bo/vs3jdstrv7.take2.wav
        h4d545nd1c | Old Ada |  | 3/4 | 3/4 | missing | Bo: 1E5 | main.urd.md:14 (quay) | missing

        ID | Speaker | Manner | Text | Line before | Place
        djlz086w40 | Narrator |  | The ferry is late. |  | main.urd.md:10 (quay)

        ID | Speaker | Manner | Text | Line before | Place
        vs3jdstrv7 | Bo |  | 007 | Choice: Ask when | main.urd.md:13 (quay)
    "#]]
        .assert_eq(&(said.collect::<Vec<_>>().join("\n") + "\n\n" + &sheets.join("\n")));
}

#[test]
fn the_example_world_is_wholly_translated_and_its_saves_change_language() {
    let project = Project::new(&[]);
    let run = |args: &str| {
        let mut command = project.command(args);
        crate::project::Run::of(command.arg(crate::project::example()))
    };
    assert_eq!(
        [run("lines --check").status, run("check --language fr --deny-warnings").status],
        [0, 0]
    );
    assert!(run("play --random 0 --seed 1 --save game").stdout.contains("Your dinghy knocks"));
    let loaded = run("play --load game --language fr");
    assert!(
        loaded.stdout.contains("Votre canot") && loaded.stderr.is_empty(),
        "{}{}",
        loaded.stdout,
        loaded.stderr
    );
}
