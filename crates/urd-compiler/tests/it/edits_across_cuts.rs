//! A file's pieces are cut where its history has left them. No answer may depend on that.

use proptest::{prelude::*, sample::Index};
use urd_compiler::{Project, Schema, Workspace};

const PATH: &str = "main.urd.md";

const INSERTS: &[&str] = &[
    "",
    "x",
    "é",
    " ",
    "  ",
    "\n",
    "\r",
    "\r\n",
    "#",
    "=",
    "-",
    "@",
    "---\n",
    "<<<<<<< ours\n",
    "=======\n",
    ">>>>>>> theirs\n",
    "types:\n",
    "entities:\n",
    "import: gone.urd.md\n",
    "start: Yard\n",
    "  Folk:\n",
    "    age: int = 0\n",
    "  @ada: Folk\n",
    "# Yard\n",
    "## Day\n",
    "### Dawn\n",
    "== talk\n",
    "-> on: Yard\n",
    "-> talk\n",
    "[@ada]\n",
    "+ Ask -> on\n",
    "  ? @ada.age > 1\n",
    "rule r:\n  actor: @ada action ask\n  > @ada.age + 1\n",
];

/// A comment that is long enough to end a piece.
fn pad(marker: &str) -> String {
    format!("{marker} {}\n", "-".repeat(6200))
}

fn original() -> String {
    let (front, body) = (pad("#"), pad("//"));
    let entities: String = (0..6).map(|n| format!("  @e{n}: Folk {{ age: {n} }}\n")).collect();
    let sections: String = (0..3).map(|n| format!("{body}== s{n}\n+ Go -> on\n  > @e{n}.age + 1\n== t{n}\n-> s0\n# L{n}\n-> on: Yard\n")).collect();
    format!(
        "---\nstart: Yard\ntypes:\n  Folk:\n    age: int = 0\nentities:\n{front}{entities}---\n# Yard\n-> on: L0\n{sections}"
    )
}

#[derive(Clone, Debug)]
struct Edit {
    line: Index,
    /// From the start of that line, which is where cuts are decided.
    skip: usize,
    delete: usize,
    insert: String,
}

fn edit() -> impl Strategy<Value = Edit> {
    let insert = prop_oneof![12 => prop::sample::select(INSERTS).prop_map(str::to_owned), 1 => Just(pad("#")), 1 => Just(pad("//"))];
    let skip = prop_oneof![4 => Just(0), 1 => 0..20usize];
    let delete = prop_oneof![8 => Just(0), 4 => 1..12usize, 1 => 0..9000usize];
    (any::<Index>(), skip, delete, insert).prop_map(|(line, skip, delete, insert)| Edit {
        line,
        skip,
        delete,
        insert,
    })
}

fn answers(workspace: &Workspace) -> impl PartialEq + std::fmt::Debug + use<> {
    let world = workspace.world(&Project::new(PATH));
    let document = world.document(PATH).unwrap();
    let json = world.json(Schema::Full).map(|json| json.to_string());
    (world.diagnostics(), json, document.outline(), document.folds(), document.highlights())
}

proptest! {
    #![proptest_config(urd_testing::seeded(30))]

    #[test]
    fn warm_equals_cold(edits in prop::collection::vec(edit(), 10)) {
        let (mut text, mut warm) = (original(), Workspace::in_memory());
        warm.set_file(PATH, &text);
        prop_assert!(!warm.world(&Project::new(PATH)).has_errors());
        for Edit { line, skip, delete, insert } in edits {
            let starts: Vec<_> = std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
            let start = text.floor_char_boundary(line.get(&starts) + skip);
            let range = start..text.floor_char_boundary(start + delete);
            warm.edit_file(PATH, range.clone(), &insert).unwrap();
            text.replace_range(range, &insert);
            let mut cold = Workspace::in_memory();
            cold.set_file(PATH, &text);
            prop_assert_eq!(warm.source(PATH).unwrap().text(), &text);
            prop_assert_eq!(answers(&warm), answers(&cold));
        }
    }
}
