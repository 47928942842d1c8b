//! The manual is true: its examples compile, and its generated page is current.

use std::path::{Path, PathBuf};

use expect_test::expect_file;
use urd_compiler::Code;

use crate::fixture::Fixture;

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// Each fenced block, with the words on its opening line.
fn blocks(markdown: &str) -> Vec<(&str, &str)> {
    markdown
        .split("\n```")
        .skip(1)
        .step_by(2)
        .map(|block| block.split_once('\n').unwrap())
        .collect()
}

fn diagnostics(example: &str) -> Vec<urd_compiler::diagnostics::Diagnostic> {
    let fixture = Fixture::new(example);
    fixture.workspace.world(&fixture.project.clone().with_info(true)).diagnostics()
}

#[test]
fn each_wrong_example_raises_its_code_and_each_right_one_is_free_of_it() {
    let mut messages = String::new();
    for code in Code::all() {
        let [(wrong_kind, wrong), (right_kind, right)] = blocks(code.explanation())[..] else {
            panic!("{code} needs two examples")
        };
        if (wrong_kind, right_kind) == ("text wrong", "text right") {
            continue;
        }
        let raised: Vec<_> =
            diagnostics(wrong).into_iter().filter(|it| it.code == code.to_string()).collect();
        assert!(!raised.is_empty(), "{code} is not raised");
        messages.extend(raised.iter().map(|it| format!("{it}\n")));
        assert_eq!(Fixture::new(right).errors(), [""; 0], "{code}");
        assert!(
            diagnostics(right).iter().all(|it| it.code != code.to_string()),
            "{code} is still raised"
        );
    }
    expect_file!["messages.txt"].assert_eq(&messages);
}

/// A block fenced as `urd` has no errors, and one fenced as `urd URD301` raises that code. A `json`
/// block right after one is its output.
#[test]
fn the_examples_in_the_manual_compile() {
    let pages = std::fs::read_dir(root().join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([root().join("README.md")]);
    let mut count = 0;
    for page in
        pages.filter(|page| page.extension().unwrap() == "md" && !page.ends_with("diagnostics.md"))
    {
        let text = std::fs::read_to_string(&page).unwrap();
        let blocks = blocks(&text);
        for (at, (kind, example)) in
            blocks.iter().enumerate().filter(|(_, (kind, _))| kind.starts_with("urd"))
        {
            let fixture = Fixture::new(example);
            match kind.strip_prefix("urd ") {
                Some(code) => assert!(
                    diagnostics(example).iter().any(|it| it.code == code),
                    "{page:?} lacks {code}:\n{example}"
                ),
                None => assert_eq!(fixture.errors(), [""; 0], "{page:?}:\n{example}"),
            }
            for (kind, json) in
                blocks[at + 1..].iter().take_while(|(kind, _)| kind.starts_with("json"))
            {
                let schema = if kind.ends_with("full") {
                    urd_compiler::Schema::Full
                } else {
                    urd_compiler::Schema::V1
                };
                assert_eq!(
                    fixture.json(schema),
                    serde_json::from_str::<serde_json::Value>(json).unwrap(),
                    "{page:?}"
                );
            }
            count += 1;
        }
    }
    assert!(count > 10, "only {count} examples were found");
}

/// `UPDATE_EXPECT=1 cargo test` writes the page.
#[test]
fn the_diagnostics_page_is_that_of_urd_explain() {
    let mut page = String::from(
        "# Diagnostics\n\n<!-- Generated from crates/urd-db: src/code.rs and explanations/. -->\n\n\
         An error stops the output. A warning does not, and `allow` can silence it. Information is given\n\
         only with `--info`. `urd explain CODE` prints an entry of this page. In an example, `//- name`\n\
         starts another file.\n\n| Code | Severity | Cause |\n|---|---|---|\n",
    );
    page.extend(Code::all().map(|code| {
        format!(
            "| [{code}](#urd{}) | {} | {} |\n",
            &code.to_string()[3..],
            code.severity(),
            code.title().replace('<', "\\<")
        )
    }));
    page.extend(Code::all().map(|code| format!("\n## {code}\n\n{}\n", code.explanation())));
    expect_file![root().join("docs/diagnostics.md")].assert_eq(&page);
}
