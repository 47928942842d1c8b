//! Files as writers really save and type them.

use expect_test::expect;
use urd_compiler::{Project, Schema, Workspace};

use crate::fixture::{CAST, check};

const STORY: &str = "# Café Lund\nSteam on the glass.\n[@ada]\n-> vers l'été: Café Lund\n== été\n@ada: Yes?\n+ Pay up\n  ? @ada.trust >= 2\n  > move @saw -> here\n  -> été\n+ Go -> vers l'été\n";

fn compile_bytes(bytes: &[u8]) -> (Option<String>, Vec<String>) {
    let dir = tempfile::tempdir().unwrap();
    std::fs::write(dir.path().join("main.urd.md"), bytes).unwrap();
    let workspace = Workspace::on_disk();
    let world = workspace.world(&Project::new(dir.path().join("main.urd.md")));
    (
        world.json(Schema::V1).map(|json| json.to_string()),
        world.diagnostics().into_iter().map(|diagnostic| diagnostic.code).collect(),
    )
}

#[test]
fn every_way_of_saving_gives_the_same_world() {
    let clean = format!("{CAST}{STORY}");
    let expected = compile_bytes(clean.as_bytes());
    assert!(expected.0.is_some());
    let utf16 = |unit: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{}", clean.replace('\n', "\r\n")).encode_utf16().flat_map(unit).collect()
    };
    let texts = [
        format!("\u{feff}{clean}"),
        format!("\n \n{clean}\u{1a}"),
        clean.replace('\n', "\r"),
        clean.replace('\n', " \u{a0}\r\n"),
        clean.replace("\n  ", "\n\u{a0}\u{a0}"),
        clean.replace("\n  ", "\n     "),
        clean
            .replace("? @ada.trust >= 2", "?\u{a0}@ada.trust\u{202f}>=2")
            .replace("@ada: Yes", "@ada\u{a0}: Yes"),
        clean.replace("\n==", "\n\u{feff}=="),
        clean.replace("-> été", "-> e\u{301}te\u{301}").replace(": Café", ": Cafe\u{301}"),
        clean.trim_end().to_owned(),
    ];
    for bytes in texts
        .map(String::into_bytes)
        .into_iter()
        .chain([utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)])
    {
        assert_eq!(compile_bytes(&bytes), expected, "{:?}", String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn a_legacy_encoding_is_refused_at_its_first_bad_byte() {
    let dir = tempfile::tempdir().unwrap();
    std::fs::write(dir.path().join("main.urd.md"), "---\nimport: old.urd.md\n---\n").unwrap();
    std::fs::write(dir.path().join("old.urd.md"), b"# Mill\nA na\xefve miller.\n").unwrap();
    let report = |entry| {
        let diagnostics = urd_compiler::compile(dir.path().join(entry)).diagnostics;
        diagnostics
            .all()
            .iter()
            .map(|diagnostic| {
                format!(
                    "{diagnostic} {:?}\n",
                    diagnostic
                        .related
                        .iter()
                        .map(|related| related.span.to_string())
                        .collect::<Vec<_>>()
                )
            })
            .collect::<String>()
    };
    expect![[r#"
        [error] old.urd.md:2:5: The file 'old.urd.md' is not saved in UTF-8. It seems to be Windows-1252 (often called ANSI). Save it as plain text in UTF-8. (URD212) []
        [error] main.urd.md:2:9: The file 'old.urd.md' is not saved in UTF-8. It seems to be Windows-1252 (often called ANSI). Save it as plain text in UTF-8. (URD212) ["old.urd.md:2:5"]
    "#]].assert_eq(&(report("old.urd.md") + &report("main.urd.md")));
}

#[test]
fn a_tab_is_one_error_and_counts_as_two_spaces() {
    check("+cast\n== talk\n+ Ask -> @ada\n\t> target.trust\t+ 1 <! URD102 \t\n\t\n");
}

#[test]
fn other_scripts_keep_their_letters_in_ids() {
    check("# Τὸ Λιμάνι\n# 北の 門\n# Cầu Đỏ\n== नमस्ते\n+ Да, конечно!\n")
        .expect(
            Schema::Full,
            "/locations",
            expect![[r#"
            τὸ-λιμάνι: {"name":"Τὸ Λιμάνι"}
            北の-門: {"name":"北の 門"}
            cu: {"name":"Cầu Đỏ"}
        "#]],
        )
        .expect(
            Schema::V1,
            "/actions",
            expect![[r#"
            main/नमस्ते/да-конечно: {"effects":[]}
        "#]],
        );
}

#[test]
fn prose_may_hold_any_marker_later_in_its_line() {
    check("# Mill\nSee http://mill.test/#top, or write to ada@mill. // not this\n*coughs* 2 > 1\nrule of three:\n[softly]\n>_<\n---\n")
        .expect(Schema::Full, "/locations/mill/body", expect![[r#"
            {"text":"See http://mill.test/#top, or write to ada@mill."}
            {"text":"*coughs* 2 > 1"}
            {"text":"rule of three:"}
            {"text":"[softly]"}
            {"text":">_<"}
            {"text":"---"}
        "#]]);
}

#[test]
fn mistyped_markers_stay_prose_with_a_warning() {
    check(
        "+cast
== talk
->talk <! URD113 ->
→talk <! URD113 →
–> talk <! URD113 –>
===next <! URD113 ===
>@ada.trust + 1 <! URD113 >
>move @saw -> here <! URD113 >
+Wave <! URD113 +
*Wave <! URD113 *
\u{3000}> destroy @saw <! URD113 \u{3000}
+ Go ->talk <! URD113 ->
",
    );
}

#[test]
fn a_line_that_starts_like_a_construct_must_be_one() {
    check(
        "+cast
# Mill
#### Deep <! URD112 #### Deep
?x <! URD112 ?
@Ada: Hi. <! URD112 @Ada
@old-ada: Hi. <! URD112 @old-ada
@ada <! URD112 @ada
@ada.trust = 5 <! URD112 .trust = 5
[@ada @bo] <! URD112 @bo
[@ada] waits <! URD112 waits
* <! URD112 *
> sing loudly <! URD112 sing
> @ada.trust ^ 2 <! URD112 ^
> @ada.name = “Ada” <! URD112 “
> @ada.name = \"Ada <! URD112 \"Ada
? @ada.trust = 1 <! URD112 =
? any: <! URD112 ? any:
! <! URD112 !
-> a/b: Mill <! URD112 a/b
-> in: Mill
  Text. <! URD112 Text.
  ! No.
  ! Never. <! URD112 ! Never.
== two words <! URD112 two words
",
    );
}

#[test]
fn a_broken_heading_is_one_error_for_all_that_hangs_on_it() {
    check(
        "---\nstart: mill\n---\n#Mill <! URD112 #\nDust.\n-> out: Yard\n# Yard\n-> in: Mill\n##Day <! URD112 ##\n### Dawn\n",
    );
}
