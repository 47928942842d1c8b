//! A whole world in one string.
//!
//! - `//- path` starts a file. The first is the entry, and those in `mods/` are overlays. Text
//!   before any such line is `main.urd.md`.
//! - `+cast` on a line of its own stands for a frontmatter that imports [`CAST`].
//! - `<! URD301 @ade` after a line expects that diagnostic on it, underlining exactly `@ade`.
//! - `$0` is the cursor.

use std::path::Path;

use expect_test::Expect;
use serde_json::Value;
use urd_compiler::{
    Project, Schema, Workspace, World,
    diagnostics::Diagnostic,
    editor::{Document, Edit},
};

pub(crate) const CAST: &str = "---
types:
  Folk [interactable, container]:
    name: string
    trust: int(0, 10) = 1
    mood: enum(calm, cross, glad) = calm
    ~age: num = 40
  Tool [portable]:
    worn: bool = false
  Gate:
    shut: bool = true
    fits: ref(Tool)
entities:
  @ada: Folk
  @bo: Folk
  @saw: Tool
  @awl: Tool
  @gate: Gate
---
";

pub(crate) struct Fixture {
    pub(crate) workspace: Workspace,
    pub(crate) project: Project,
    pub(crate) cursor: (String, usize),
    expected: Vec<String>,
}

impl Fixture {
    pub(crate) fn new(text: &str) -> Self {
        let text = text.strip_prefix('\n').unwrap_or(text);
        let text = if text.starts_with("//- ") {
            format!("\n{text}")
        } else {
            format!("\n//- main.urd.md\n{text}")
        };
        let files: Vec<_> = text
            .split("\n//- ")
            .skip(1)
            .map(|file| file.split_once('\n').unwrap_or((file, "")))
            .collect();
        let overlays = files.iter().map(|(path, _)| *path).filter(|path| path.starts_with("mods/"));
        let project = Project::new(files[0].0).with_overlays(overlays);
        let mut this = Self {
            workspace: Workspace::in_memory(),
            project,
            cursor: Default::default(),
            expected: Vec::new(),
        };
        this.workspace.set_file("cast.urd.md", CAST);
        files.into_iter().for_each(|(path, text)| this.add(path, text));
        this
    }

    fn add(&mut self, path: &str, text: &str) {
        let text = text.replace(
            "+cast\n",
            &format!(
                "---\nimport: ./{}cast.urd.md\n---\n",
                "../".repeat(path.matches('/').count())
            ),
        );
        let mut source = String::new();
        for (number, line) in (1..).zip(text.lines()) {
            let mut parts = line.split(" <! ");
            source += parts.next().unwrap();
            source.push('\n');
            self.expected.extend(parts.map(|expected| format!("{path}:{number} {expected}")));
        }
        if let Some(offset) = source.find("$0") {
            self.cursor = (path.to_owned(), offset);
        }
        self.workspace.set_file(path, source.replace("$0", ""));
    }

    /// A world with the cursor in the first place that has the words of `marked`. In those, `mark` stands for the cursor.
    #[track_caller]
    pub(crate) fn with_cursor(text: &str, marked: &str, mark: char) -> Self {
        let plain = marked.replace(mark, "");
        assert!(text.contains(&plain), "{plain}");
        Self::new(&text.replacen(&plain, &marked.replace(mark, "$0"), 1))
    }

    pub(crate) fn world(&self) -> World<'_> {
        self.workspace.world(&self.project)
    }

    pub(crate) fn document(&self) -> Document<'_> {
        self.world().document(&self.cursor.0).unwrap()
    }

    pub(crate) fn text(&self, path: impl AsRef<Path>) -> &str {
        self.workspace.source(path).unwrap().text()
    }

    pub(crate) fn apply(&mut self, mut edits: Vec<Edit>) {
        edits.sort_by_key(|edit| std::cmp::Reverse(edit.place.range.start));
        edits.into_iter().for_each(|edit| {
            self.workspace.edit_file(edit.place.path, edit.place.range, &edit.text).unwrap()
        });
    }

    pub(crate) fn json(&self, schema: Schema) -> Value {
        let json = self
            .world()
            .json(schema)
            .unwrap_or_else(|| panic!("{:#?}", self.world().diagnostics()));
        serde_json::from_str(&json.to_string()).unwrap()
    }

    pub(crate) fn errors(&self) -> Vec<String> {
        self.world()
            .diagnostics()
            .iter()
            .map(ToString::to_string)
            .filter(|printed| printed.starts_with("[error]"))
            .collect()
    }

    #[track_caller]
    pub(crate) fn assert_diagnostics(&self, wanted: impl Fn(&Diagnostic) -> bool) {
        let describe = |diagnostic: &Diagnostic| {
            let (span, source) =
                (&diagnostic.span, self.workspace.source(&diagnostic.span.file).unwrap());
            let token = &source.text()[source.offset(span.start_line, span.start_col)
                ..source.offset(span.end_line, span.end_col)];
            format!(
                "{}:{} {} {}",
                span.file,
                span.start_line,
                diagnostic.code,
                token.replace('\n', "⏎")
            )
        };
        let mut found: Vec<_> = self
            .world()
            .diagnostics()
            .iter()
            .filter(|diagnostic| wanted(diagnostic))
            .map(describe)
            .collect();
        let mut expected = self.expected.clone();
        found.sort();
        expected.sort();
        assert_eq!(found.join("\n"), expected.join("\n"));
        crate::invariants::check_outputs(&self.world());
    }
}

/// Checks the diagnostics, apart from those of analysis, which any small world is full of.
#[track_caller]
pub(crate) fn check(text: &str) -> Fixture {
    let fixture = Fixture::new(text);
    fixture.assert_diagnostics(|diagnostic| {
        !diagnostic.code.starts_with("URD6") && diagnostic.code != "URD433"
    });
    fixture
}

/// As [`check`], for a project in the full schema.
#[track_caller]
pub(crate) fn check_full(text: &str) -> Fixture {
    let mut fixture = Fixture::new(text);
    fixture.project = fixture.project.with_schema(Schema::Full);
    fixture.assert_diagnostics(|diagnostic| {
        !diagnostic.code.starts_with("URD6") && diagnostic.code != "URD433"
    });
    fixture
}

impl Fixture {
    /// Compares the part of the output at a JSON pointer, with one member or item on each line.
    #[track_caller]
    pub(crate) fn expect(self, schema: Schema, pointer: &str, expect: Expect) -> Self {
        let text = self.world().json(schema).unwrap().to_string();
        let part = pointer.split('/').skip(1).fold(
            serde_json::from_str::<Ordered>(&text).unwrap(),
            |value, step| match value {
                Ordered::Object(mut members) => {
                    members.swap_remove(&step.replace("~1", "/")).unwrap()
                }
                Ordered::Array(mut items) => items.swap_remove(step.parse().unwrap()),
                Ordered::Other(other) => panic!("{other} has no {step}"),
            },
        );
        let line = |value: &Ordered| serde_json::to_string(value).unwrap();
        expect.assert_eq(&match part {
            Ordered::Object(members) => {
                members.iter().map(|(key, value)| format!("{key}: {}\n", line(value))).collect()
            }
            Ordered::Array(items) => items.iter().map(|item| line(item) + "\n").collect(),
            other => line(&other),
        });
        self
    }
}

/// JSON whose objects keep their order.
#[derive(serde::Serialize, serde::Deserialize)]
#[serde(untagged)]
enum Ordered {
    Object(indexmap::IndexMap<String, Ordered>),
    Array(Vec<Ordered>),
    Other(Value),
}

/// The example world, on the disk.
pub(crate) fn example() -> (Workspace, Project) {
    (
        Workspace::on_disk(),
        Project::new(concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/../../test_data/lighthouse/main.urd.md"
        )),
    )
}
