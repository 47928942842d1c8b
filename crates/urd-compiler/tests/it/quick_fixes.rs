//! Each fix mends what it is offered for.

use expect_test::{Expect, expect};

use crate::fixture::Fixture;

/// Applies the fix whose title starts with `title`, which must leave nothing to report.
#[track_caller]
fn check(text: &str, title: &str, expect: Expect) {
    let mut fixture = Fixture::new(text);
    let fixes = fixture.document().quick_fixes(fixture.cursor.1..fixture.cursor.1);
    let fix = fixes
        .iter()
        .find(|fix| fix.title.starts_with(title))
        .unwrap_or_else(|| panic!("{fixes:?}"));
    fixture.apply(vec![fix.edit.clone()]);
    // The fixture builds in v1, which warns of each cue.
    let is_of_cue = |code: &str| title.ends_with("cue") && code.starts_with("URD5");
    fixture.assert_diagnostics(|diagnostic| {
        !diagnostic.code.starts_with("URD6") && !is_of_cue(&diagnostic.code)
    });
    expect.assert_eq(
        &fixture
            .text(&fixture.cursor.0)
            .replace("---\nimport: ./cast.urd.md\n---\n==", "==")
            .replace('\n', "⏎"),
    );
}

#[test]
fn did_you_mean() {
    check("+cast\n== talk\n@adda: Hi.$0", "Change to '@ada'", expect!["== talk⏎@ada: Hi.⏎"]);
    check("# Old Lane\n-> on: Old Lan$0", "Change", expect!["# Old Lane⏎-> on: Old Lane⏎"]);
    check("---\nimport: Csat.urd.md$0\n---", "Change", expect!["---⏎import: ./cast.urd.md⏎---⏎"]);
    check(
        "+cast\n== talk\n+ Go\n  > @ada.age = 1,5$0",
        "Change",
        expect!["== talk⏎+ Go⏎  > @ada.age = 1.5⏎"],
    );
}

#[test]
fn a_cue_is_declared_with_what_all_its_uses_give_it() {
    check("== a\n> fade$0", "Declare the cue", expect!["---⏎cues:⏎  fade:⏎---⏎⏎== a⏎> fade⏎"]);
    check(
        "== a\n> sound$0 bell, 1\n> sound door, 0.5",
        "Declare the cue",
        expect![
            "---⏎cues:⏎  sound:⏎    value_1: string⏎    value_2: num⏎---⏎⏎== a⏎> sound bell, 1⏎> sound door, 0.5⏎"
        ],
    );
    check(
        "== a\n> sound$0 bell\nHi.{> sound \"far off\", 2, true}",
        "Declare the cue",
        expect![[
            r#"---⏎cues:⏎  sound:⏎    value_1: string⏎    value_2: int = 0⏎    value_3: bool = false⏎---⏎⏎== a⏎> sound bell⏎Hi.{> sound "far off", 2, true}⏎"#
        ]],
    );
    check(
        "+cast\n== a\n> look$0 @ada, @ada.age, @ada.age + 1",
        "Declare the cue",
        expect![
            "---⏎import: ./cast.urd.md⏎cues:⏎  look:⏎    value_1: ref⏎    value_2: num⏎    value_3: num⏎---⏎== a⏎> look @ada, @ada.age, @ada.age + 1⏎"
        ],
    );
}

#[test]
fn add_the_import() {
    check(
        "---\nimport: mid.urd.md # first\nauthor: Me\n---\n== talk\n@ada$0: Hi.\n//- mid.urd.md\n+cast\n",
        "Import",
        expect![
            "---⏎import: mid.urd.md # first⏎import: ./cast.urd.md⏎author: Me⏎---⏎== talk⏎@ada: Hi.⏎"
        ],
    );
}

#[test]
fn create_the_section() {
    check("== talk\n+ Go -> cellar$0", "Create", expect!["== talk⏎+ Go -> cellar⏎⏎== cellar⏎"]);
}

#[test]
fn tabs_quotes_and_spaces() {
    check(
        "== talk\n+ Go\n\tWell,\tthen.$0",
        "Replace tabs",
        expect!["== talk⏎+ Go⏎  Well,	then.⏎"],
    );
    check(
        "---\nauthor: “Ines \"Q\" Lund”$0\n---",
        "Use straight",
        expect![[r#"---⏎author: "Ines \"Q\" Lund"⏎---⏎"#]],
    );
    check("== talk\n+Go$0", "Write the marker", expect!["== talk⏎+ Go⏎"]);
    check("== talk\n+ Go\n  →talk$0", "Write the marker", expect!["== talk⏎+ Go⏎  -> talk⏎"]);
    check("#Yard$0", "Add the space", expect!["# Yard⏎"]);
    check(
        "+cast\n== talk\n? @ada.trust = 1$0",
        "Write Urd's operator",
        expect!["== talk⏎? @ada.trust == 1⏎"],
    );
}

#[test]
fn a_fix_uses_the_line_endings_of_its_file() {
    let mut fixture = Fixture::new("$0");
    fixture.workspace.set_file("main.urd.md", "== talk\r\n+ Go -> cellar");
    assert_eq!(fixture.document().quick_fixes(10..10)[0].edit.text, "\r\n\r\n== cellar\r\n");
}

#[test]
fn make_the_line_prose() {
    let lines = [
        "* * *",
        "> Dear Ann,",
        "#1 fan",
        "???",
        "@everyone, look",
        "-> this way",
        "+ve",
        "* sighs *",
    ];
    let mended = lines.map(|line| {
        let mut fixture = Fixture::new(&format!("# Wall\n{line}$0\n"));
        let fixes = fixture.document().quick_fixes(fixture.cursor.1..fixture.cursor.1);
        let fix = fixes.into_iter().find(|fix| fix.title == "Make the line prose").expect(line);
        fixture.apply(vec![fix.edit]);
        fixture.assert_diagnostics(|_| true);
        fixture.json(urd_compiler::Schema::V1)["locations"]["wall"]["description"].take()
    });
    assert_eq!(mended, lines);
}

#[test]
fn indent_a_reply() {
    check(
        "== talk\n+ Tea\nHot.$0\n\nSweet.\n+ Milk",
        "Indent",
        expect!["== talk⏎+ Tea⏎  Hot.⏎⏎  Sweet.⏎+ Milk⏎"],
    );
}

#[test]
fn give_a_choice_a_tag() {
    check(
        "== talk\n+ Yes\n+ Yes 2\n+ Yes!$0 -> end",
        "Give",
        expect!["== talk⏎+ Yes⏎+ Yes 2⏎+ Yes! {#yes-3} -> end⏎"],
    );
    check("== talk\n+ Yes\n+ No {#yes}$0", "Give", expect!["== talk⏎+ Yes⏎+ No {#yes-2}⏎"]);
    check("== talk\n+ …$0", "Give", expect!["== talk⏎+ … {#choice-1}⏎"]);
}

#[test]
fn undo_a_habit() {
    check(
        "== talk\n- Ask$0\n  Yes.",
        "Make it a choice that stays",
        expect!["== talk⏎+ Ask⏎  Yes.⏎"],
    );
    check(
        "---\ndescription: Our #1 inn$0\n---",
        "Put the value",
        expect![[r#"---⏎description: "Our #1 inn"⏎---⏎"#]],
    );
    check("== talk\n\u{1b}[1;31m+ Ask\u{1b}[0m$0", "Remove the colour", expect!["== talk⏎+ Ask⏎"]);
}

/// The same under the full schema, which has branches.
#[track_caller]
fn check_both_readings(text: &str, expect: Expect) {
    let mut readings = String::new();
    for index in 0..2 {
        let mut fixture = Fixture::new(text);
        fixture.project = fixture.project.with_schema(urd_compiler::Schema::Full);
        let fix = fixture.document().quick_fixes(fixture.cursor.1..fixture.cursor.1).remove(index);
        fixture.apply(vec![fix.edit]);
        fixture.assert_diagnostics(|diagnostic| !diagnostic.code.starts_with("URD6"));
        let talk = &fixture.json(urd_compiler::Schema::Full)["dialogue"]["main/talk"];
        let owner = talk["choices"].get(0).unwrap_or(talk);
        let (_, body) = fixture.text(&fixture.cursor.0).split_once("== talk\n").unwrap();
        readings +=
            &format!("{}, gate {}: {}\n", fix.title, owner["gate"], body.replace('\n', "⏎"));
    }
    expect.assert_eq(&readings);
}

#[test]
fn a_doubtful_run_can_be_made_either_thing() {
    check_both_readings(
        "+cast\n== talk\n+ Shout\n  ? @ada.age > 1$0\n\n  ? @ada.age < 9\n    Young.\n  Loud.\n",
        expect![[r#"
            Keep them as one branch, gate null: + Shout⏎  ? @ada.age > 1⏎  ? @ada.age < 9⏎    Young.⏎  Loud.⏎
            Make the first a gate, gate ["ada.age > 1"]: + Shout⏎  ? @ada.age > 1⏎⏎    ? @ada.age < 9⏎      Young.⏎    Loud.⏎
        "#]],
    );
    check_both_readings(
        "+cast\n== talk\n? @ada.age > 1$0\n  Old.\n-> lane\n== lane\nMud.\n",
        expect![[r#"
            Keep it as a gate, gate ["ada.age > 1"]: ? @ada.age > 1⏎  Old.⏎  -> lane⏎== lane⏎Mud.⏎
            Make it a branch, gate null: ? if @ada.age > 1⏎  Old.⏎-> lane⏎== lane⏎Mud.⏎
        "#]],
    );
    check_both_readings(
        "+cast\n== talk\n+ Run -> lane // fast\n  ? @ada.age > 1$0\n    Slowly.\n== lane\nMud.\n",
        expect![[r#"
            Keep it as a gate, gate ["ada.age > 1"]: + Run // fast⏎  ? @ada.age > 1⏎    Slowly.⏎    -> lane⏎== lane⏎Mud.⏎
            Make it a branch, gate null: + Run -> lane // fast⏎  ? if @ada.age > 1⏎    Slowly.⏎== lane⏎Mud.⏎
        "#]],
    );
}
