//! The explanations of the codes are true, and the page made from them is current.

use std::path::{Path, PathBuf};

use expect_test::expect_file;
use urd_compiler::{Code, Schema, diagnostics::Severity};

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
        let raised: Vec<_> = diagnostics(wrong)
            .into_iter()
            .filter(|diagnostic| diagnostic.code == code.to_string())
            .collect();
        assert!(!raised.is_empty(), "{code} is not raised");
        messages.extend(raised.iter().map(|diagnostic| format!("{diagnostic}\n")));
        assert_eq!(Fixture::new(right).errors(), [""; 0], "{code}");
        assert!(
            diagnostics(right).iter().all(|diagnostic| diagnostic.code != code.to_string()),
            "{code} is still raised"
        );
    }
    expect_file!["messages.txt"].assert_eq(&messages);
}

#[test]
fn the_comment_that_allows_a_warning_silences_it_and_leaves_the_story_alone() {
    let mut silenced = 0;
    for code in Code::all().filter(|code| code.severity() == Severity::Warning) {
        let (kind, wrong) = blocks(code.explanation())[0];
        if kind == "text wrong" {
            continue;
        }
        let mut fixture = Fixture::new(wrong);
        let story =
            |fixture: &Fixture| fixture.world().json(Schema::Full).map(|json| json.to_string());
        let before = story(&fixture);
        let warnings = |fixture: &Fixture| {
            let mut all = fixture.world().diagnostics();
            all.retain(|diagnostic| diagnostic.code == code.to_string());
            all
        };
        let raised = warnings(&fixture);
        let span = &raised[0].span;
        let offset = fixture.workspace.source(&span.file).unwrap().offset(span.start_line, 1);
        let fixes = fixture.world().document(&span.file).unwrap().quick_fixes(offset..offset);
        let title = format!("Allow {code} on this line");
        let fix =
            fixes.into_iter().find(|fix| fix.title == title).unwrap_or_else(|| panic!("{code}"));

        fixture.workspace.apply(&[fix.edit]).unwrap();
        let on_other_lines = raised.iter().filter(|other| other.span.start_line != span.start_line);
        assert_eq!(warnings(&fixture).len(), on_other_lines.count(), "{code}");
        assert_eq!(story(&fixture), before, "{code}");
        silenced += 1;
    }
    assert!(silenced > 30);
}

/// `UPDATE_EXPECT=1 cargo test` writes the page.
#[test]
fn the_diagnostics_page_is_that_of_urd_explain() {
    let mut page = String::from(
        "# Diagnostics\n\n<!-- Generated from crates/urd-db/src/code.rs and crates/urd-ide/explanations/. -->\n\n\
         An error stops the output. A warning does not, and [`allow`](commands.md#silencing-a-warning) can silence it. Information is given\n\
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
