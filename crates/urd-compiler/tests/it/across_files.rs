//! Sections that are named by their ID.

use expect_test::expect;
use urd_compiler::Schema::{Full, V1};

use crate::fixture::{check, check_full};

const BOTH_WAYS: &str = "//- main.urd.md
---
import: ./acts/two.urd.md
---
== one
+ On -> two/first
+ Rest
  ? two/first.exhausted

//- acts/two.urd.md
== first
* Back -> main/one
";

#[test]
fn two_files_jump_to_each_other_in_both_schemas() {
    check(BOTH_WAYS).expect(Full, "/dialogue", expect![[r#"
        two/first: {"id":"two/first","choices":[{"id":"two/first/back","label":"Back","sticky":false,"body":[{"goto":"main/one","across":true}]}]}
        main/one: {"id":"main/one","choices":[{"id":"main/one/on","label":"On","sticky":true,"body":[{"goto":"two/first","across":true}]},{"id":"main/one/rest","label":"Rest","sticky":true,"gate":["two/first.exhausted"]}]}
    "#]]).expect(
        V1,
        "/dialogue/two~1first/choices",
        expect![[r#"
            {"id":"two/first/back","label":"Back","sticky":false,"goto":"main/one"}
        "#]],
    );
}

#[test]
fn a_wrong_name_gets_a_fix() {
    let fixture = check_full(
        "//- main.urd.md
---
import: ./two.urd.md
---
== one
+ Plain -> first <! URD309 first
+ Section -> two/frist <! URD309 two/frist
+ File -> twoo/first <! URD309 twoo/first
+ Count
  ? first.visits > 1 <! URD309 first

//- two.urd.md
== first
",
    );
    let text = fixture.text("main.urd.md");
    let fixes = fixture.world().document("main.urd.md").unwrap().quick_fixes(0..text.len());
    let shown: String = fixes
        .iter()
        .map(|fix| format!("{} ⇒ {:?}\n", &text[fix.edit.place.range.clone()], fix.edit.text))
        .collect();
    expect![[r#"
        first ⇒ "two/first"
         ⇒ "\n== first\n"
        two/frist ⇒ "two/first"
        twoo/first ⇒ "two/first"
        first ⇒ "two/first"
         ⇒ "\n== first\n"
    "#]]
    .assert_eq(&shown);
}

#[test]
fn in_a_hosted_world_any_conversation_leads_through_the_exits_of_its_location() {
    check_full(
        "
---
hosted: true
start: Yard
---
# Yard
# Shed <! URD430 Shed
-> up: Loft
== ladder
+ Climb -> up
# Loft
",
    );
}
