//! Text that looks like something else, and what writers bring from other tools.

use expect_test::expect;
use urd_compiler::Schema::Full;

use crate::fixture::check_full;

#[test]
fn ordinary_prose_raises_nothing() {
    check_full(
        "+cast
# Café
- Encore un ? demande-t-elle.
- Non.
It went north, then south -> and then home again.
Else, she said.
A {brace} and an address, ada@mill.example, and 2 * 3.

and a poem may start low,

or go on so.
The line ends here.
iPhones ring.
＊note
\u{3000}字下げの段落。
+ Order the #2
+ *Whisper*
+ 5 * 3
",
    );
}

#[test]
fn each_habit_is_named_once() {
    check_full(
        "+cast
== talk
- Ask <! URD113 -
  // why

  Yes.
<!-- later --> <! URD113 <!--
/* later <! URD113 /*
@ada: So,
else: <! URD113 else:
？\u{3000}@saw in here <! URD113 ？
@ada: Go. -> exit:out <! URD113 -> exit:out
! Only {$trust} left. <! URD113 {$trust}
@ada looks at the
door. <! URD113 door
* * Deeper <! URD113 *
* nods * <! URD113 *
* Pay {$trust} <! URD113 {$trust}
* Leave  # for good <! URD113 #
",
    );
}

#[test]
fn a_backslash_makes_prose_and_is_otherwise_kept() {
    check_full("== talk\n\\== {$x} -> y\n\\// a \\// b\n\\n and a \\-> b\n\"6\\\" // c\" // d\n„a // b“ 6\" // e\n+ a \\-> b \\// c \\d -> end\n")
        .expect(Full, "/dialogue/main~1talk", expect![[r#"
            id: "main/talk"
            body: [{"text":"== {$x} -> y"},{"text":"// a // b"},{"text":"\\n and a \\-> b"},{"text":"\"6\\\" // c\""},{"text":"„a // b“ 6\""}]
            choices: [{"id":"main/talk/a-b-c-d","label":"a -> b // c \\d","sticky":true,"body":[{"end":true}]}]
        "#]]);
}

#[test]
fn direction_marks_stay_in_prose_alone() {
    let json = check_full("+cast\n\u{200f}== talk\n\u{200f}שלום\u{200f}\n\u{202b}+\u{3000}כן\u{3000}->\u{3000}end\u{202c}\n  \u{61c}?\u{3000}@saw in here\n\u{200f}  \u{2067}טוב\n").json(Full);
    let talk = &json["dialogue"]["main/talk"];
    assert_eq!(talk["body"][0]["text"], "\u{200f}שלום\u{200f}");
    let wanted = serde_json::json!([{ "id": "main/talk/כן", "label": "כן", "sticky": true,
        "gate": ["saw.container == player.container"], "body": [{ "text": "\u{2067}טוב" }, { "end": true }] }]);
    assert_eq!(talk["choices"], wanted);
}

#[test]
fn a_conflict_gets_two_errors_wherever_it_stands() {
    let (start, end) = ("<".repeat(7) + " a", ">".repeat(7) + " b");
    let conflict = |ours: &str, theirs: &str| {
        format!(
            "{start} <! URD119 {start}\n{ours}{}\n{theirs}{end} <! URD119 {end}\n",
            "=".repeat(7)
        )
    };
    let rooms: String =
        (0..2000).map(|n| format!("# Room {n}\nDust lies on all of it.\n")).collect();
    let entities = conflict("  @a: Mule\n", "  @b: Mule\n");
    check_full(&format!(
        "---\ntypes:\n  Mule:\nentities:\n{entities}---\n# Hall\n[@a, @b]\n{}",
        conflict(&rooms, "")
    ));
}

#[test]
fn a_colour_code_is_named() {
    let fixture = check_full(
        "+cast\n== talk\nRed \u{1b}[31mletters. <! URD113 \u{1b}[31m\n> @ada\u{1b}[0m.trust + 1 <! URD112 \u{1b}[0m\n",
    );
    assert!(
        fixture
            .world()
            .diagnostics()
            .iter()
            .all(|diagnostic| diagnostic.message.contains("colour code"))
    );
}

#[test]
fn a_line_holds_one_thing() {
    check_full(
        "+cast
== talk
+ Ask
  ? @ada.name == Jo && @bo.name == Jo <! URD112 &&
  > @ada.name = Jo;@bo.trust + 1 <! URD112 ;@bo.trust + 1
  > @ada.trust + 1 and @bo.trust + 1 <! URD401 1 and @bo.trust + 1
  > @ada.name = \"see @bo.name\"
  > @ada.name = jo@mill.example
",
    );
}

/// What URD113 underlines in a section of these lines.
fn lookalikes(lines: &str) -> Vec<String> {
    let fixture = crate::fixture::Fixture::new(&format!("+cast\n== talk\n{lines}\n"));
    let found =
        fixture.world().diagnostics().into_iter().filter(|diagnostic| diagnostic.code == "URD113");
    let underlined = found.map(|diagnostic| {
        let line = fixture
            .text("main.urd.md")
            .lines()
            .nth(diagnostic.span.start_line as usize - 1)
            .unwrap();
        line[diagnostic.span.start_col as usize - 1..diagnostic.span.end_col as usize - 1]
            .to_owned()
    });
    underlined.collect()
}

#[test]
fn braces_with_an_unknown_name_get_a_warning_if_they_look_like_code() {
    check_full(
        "== talk
Take {mo.gold} now. <! URD325 mo
Take {gold_left} now. <! URD325 gold_left
Pay ${gold} now. <! URD325 gold
Be {b}bold{/b}, {name}.
+ {gold > 5} Bribe <! URD325 gold
",
    );
}

#[test]
fn an_expression_with_a_slip_gets_a_warning_and_markup_gets_none() {
    for slip in
        ["{gold+1}", "{gold -1}", "{gold-1}", "{gold * }", "{(gold + 1}", "{!met}", "{gold ^ 2}"]
    {
        assert_eq!(lookalikes(&format!("You have {slip}.")), [slip]);
    }
    let markup =
        "{size=+10}Loud{/size}, {x+1}, {well-known}, {his/her}, {laughs (softly)} and {sigh!}.";
    assert_eq!(lookalikes(markup), [""; 0]);
}

#[test]
fn other_tools_forms_are_found_in_each_kind_of_text() {
    for form in [
        "{$gold}",
        "{a|b}",
        "{~red | green}",
        "{gold > 3: rich}",
        "<<set $x to 1>>",
        "<<wait 2>>",
        "<!-- soon -->",
        "/* soon */",
    ] {
        for start in ["", "@ada: ", "@ada ", "+ ", "+ Go\n  ? @ada.age > 1\n  ! "] {
            assert_eq!(lookalikes(&format!("{start}Take {form} now.")), [form], "{start}");
        }
    }
    for (line, underlined) in [
        ("Pay {{gold}} now.", "{{gold}"),
        ("~ gold = 4", "~"),
        ("~ ring_bell()", "~"),
        ("=> END", "=>"),
        ("<<fade_out 2>>", "<<fade_out 2>>"),
        ("@ada: Out. #angry", "#angry"),
        ("+ Leave #line:0a1", "#line:0a1"),
        ("+ Ask the keeper about the lamp that\n  burned all night", "burned"),
    ] {
        assert_eq!(lookalikes(line), [underlined], "{line}");
    }
}

#[test]
fn a_list_is_taken_for_choices_only_where_a_menu_would_stand() {
    for menu in
        ["Well?\n- Ask\n- Who are you?", "- Ask\n- Leave\n-> end", "+ Stay\n- Ask\n- Leave\nBye."]
    {
        assert_eq!(lookalikes(menu), ["-", "-"], "{menu}");
    }
    for prose in [
        "The note says:\n- Eggs\n- Milk",
        "- Oui.\n- Non !",
        "Love,\n- Mum",
        "- Rope\n- Lamp\nShe packs them.",
    ] {
        assert_eq!(lookalikes(prose), [""; 0], "{prose}");
    }
}

#[test]
fn prose_with_those_signs_raises_nothing() {
    for prose in [
        "The sets {1, 2} and {x | x > 0} are {sic} small.",
        "Our #1 cook paints it #ff0000",
        "She wrote #blessed.",
        "So a <> b, and x < y.",
        "Il dit <<Bonjour>> et << merci >>.",
        "~ Evening ~",
        "=> That follows, surely.",
        "Yes/*no* is all.",
        "+ Go\n  nothing stirs.",
        "+ Ask the keeper about the lamp again\n  He shrugs.",
    ] {
        assert_eq!(lookalikes(prose), [""; 0], "{prose}");
    }
}

#[test]
fn direction_marks_beside_a_marker_change_nothing() {
    let marked = "+cast\n#| Yard\n->| |out: Yard\n[|@ada]\n==| |talk\n@ada|: Hi.\n@ada |: Ho.\n*| Go |->| |talk\n  ?| |@ada.age |> |1\n  \
                  !| No.\n  >| |@ada.age| + |1\n+ Stay\n  ?| |any:\n    @ada.age > 1\n  ->| |end\n";
    let plain = check_full(&marked.replace('|', "")).json(Full);
    for mark in ["\u{200f}", "\u{200e}", "\u{61c}\u{2067}"] {
        assert_eq!(check_full(&marked.replace('|', mark)).json(Full), plain, "{mark:?}");
    }
}
