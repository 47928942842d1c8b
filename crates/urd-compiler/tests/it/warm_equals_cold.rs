//! After any edits, a workspace gives what a new one would.

use std::collections::BTreeMap;

use proptest::{prelude::*, sample::Index};
use urd_compiler::{Project, Workspace};

use crate::{
    fixture::CAST,
    invariants::{check_outputs, everything},
};

const PATHS: [&str; 6] = [
    "main.urd.md",
    "cast.urd.md",
    "acts/lane.urd.md",
    "acts/Lane.urd.md",
    "mods/lane.urd.md",
    "mods/more.urd.md",
];

const LINES: &[&str] = &[
    "",
    "Rain.",
    "// note",
    "---",
    "# Yard",
    "# Lane",
    "# Loft",
    "== talk",
    "== more",
    "## Main",
    "### Talk",
    "-> on: Lane",
    "-> on: Yard",
    "[@saw]",
    "+ Ask",
    "* Ask -> on",
    "+ Back -> talk",
    "  ? @ada.trust > 5",
    "  ? @ada.mood == glad",
    "  > @ada.trust = 2",
    "  > @cy.mood = cross",
    "  @cy: Hm.",
    "  -> more",
    "import: cast.urd.md",
    "import: ../cast.urd.md",
    "import: acts/lane.urd.md",
    "start: Loft",
    "world: other",
    "  @cy: Folk { trust: 9 }",
    "  @ada: Tool",
    "  Tool:",
    "    mood: enum(glad, calm)",
];

#[derive(Clone, Debug)]
enum Edit {
    Insert(&'static str, Index, &'static str),
    Delete(&'static str, Index),
    Swap(&'static str, Index),
    Remove(&'static str),
    Rename(&'static str, &'static str),
    Restore(&'static str),
}

fn edit() -> impl Strategy<Value = Edit> {
    let path = || prop::sample::select(&PATHS[..]);
    prop_oneof![
        6 => (path(), any::<Index>(), prop::sample::select(LINES)).prop_map(|(path, at, line)| Edit::Insert(path, at, line)),
        2 => (path(), any::<Index>()).prop_map(|(path, at)| Edit::Delete(path, at)),
        2 => (path(), any::<Index>()).prop_map(|(path, at)| Edit::Swap(path, at)),
        1 => path().prop_map(Edit::Remove),
        1 => (path(), path()).prop_map(|(from, to)| Edit::Rename(from, to)),
        2 => path().prop_map(Edit::Restore),
    ]
}

fn original(path: &str) -> Vec<String> {
    let text = match path {
        "cast.urd.md" => CAST.to_owned(),
        // Long enough to be parsed in several pieces.
        "main.urd.md" => format!(
            "---\nimport: cast.urd.md\nimport: acts/lane.urd.md\nstart: Yard\n---\n# Yard\n-> on: Lane\n{}",
            (0..6).map(|n| format!("== part{n}\n// {}\n+ Go -> on\n  > @ada.trust + {n}\n", "pad ".repeat(2100))).collect::<String>()
        ),
        "mods/more.urd.md" => "---\nimport: ../cast.urd.md\nentities:\n  @ada: Folk { mood: glad }\n---\n# Yard\n-> on: Yard\n".to_owned(),
        _ => format!("---\nimport: ../cast.urd.md\n---\n# Lane\n{path}\n[@saw]\n== talk\n+ Ask -> talk\n  ? @ada.trust > 3\n"),
    };
    text.lines().map(str::to_owned).collect()
}

fn apply(files: &mut BTreeMap<&'static str, Vec<String>>, edit: Edit) {
    match edit {
        Edit::Insert(path, at, line) => {
            let lines = files.entry(path).or_default();
            lines.insert(at.index(lines.len() + 1), line.to_owned());
        }
        Edit::Delete(path, at) => files
            .get_mut(path)
            .filter(|lines| !lines.is_empty())
            .into_iter()
            .for_each(|lines| _ = lines.remove(at.index(lines.len()))),
        Edit::Swap(path, at) => {
            files.get_mut(path).filter(|lines| lines.len() > 1).into_iter().for_each(|lines| {
                let at = at.index(lines.len() - 1);
                lines.swap(at, at + 1);
            })
        }
        Edit::Remove(path) => _ = files.remove(path),
        Edit::Rename(from, to) => _ = files.remove(from).map(|lines| files.insert(to, lines)),
        Edit::Restore(path) => _ = files.insert(path, original(path)),
    }
}

fn load(workspace: &mut Workspace, files: &BTreeMap<&str, Vec<String>>) {
    for path in PATHS {
        match files.get(path) {
            Some(lines) => workspace.set_file(path, lines.join("\n")),
            None => workspace.remove_file(path),
        }
    }
}

proptest! {
    #![proptest_config(urd_testing::seeded(40))]

    #[test]
    fn with_and_without_overlays(edits in prop::collection::vec(edit(), 1..14)) {
        let base = Project::new(PATHS[0]).with_info(true);
        let projects = [base.clone(), base.with_overlays(&PATHS[4..])];
        let mut files: BTreeMap<_, _> = PATHS.into_iter().map(|path| (path, original(path))).collect();
        let mut warm = Workspace::in_memory();
        load(&mut warm, &files);
        prop_assert!(projects.iter().all(|project| !warm.world(project).has_errors()));

        for edit in edits {
            apply(&mut files, edit);
            let mut cold = Workspace::in_memory();
            load(&mut warm, &files);
            load(&mut cold, &files);
            for project in &projects {
                prop_assert_eq!(everything(&warm.world(project)), everything(&cold.world(project)));
                check_outputs(&warm.world(project));
            }
        }
    }
}
