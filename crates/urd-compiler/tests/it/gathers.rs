//! `==>`: where it leads, what it is called, and where it cannot stand.

use expect_test::expect;
use urd_compiler::Schema::{Full, V1};

use crate::fixture::{check, check_full};

const TEA: &str = "== tea
* Tea
  * Milk
  * Lemon
  ==>
  She pours.
* Coffee
==> seated
She sits.
* Talk
==>
It is late.
";

#[test]
fn each_is_a_section_that_the_one_above_goes_on_at() {
    check_full(TEA).expect(Full, "/dialogue", expect![[r#"
        main/tea: {"id":"main/tea","choices":[{"id":"main/tea/tea","label":"Tea","sticky":false,"choices":[{"id":"main/tea/milk","label":"Milk","sticky":false,"next":"main/tea---1"},{"id":"main/tea/lemon","label":"Lemon","sticky":false,"next":"main/tea---1"}],"next":"main/tea---1"},{"id":"main/tea/coffee","label":"Coffee","sticky":false}],"next":"main/seated"}
        main/tea---1: {"id":"main/tea---1","gather_of":"main/tea","unnamed":true,"body":[{"text":"She pours."}],"next":"main/seated"}
        main/seated: {"id":"main/seated","gather_of":"main/tea","body":[{"text":"She sits."}],"choices":[{"id":"main/seated/talk","label":"Talk","sticky":false}],"next":"main/seated---1"}
        main/seated---1: {"id":"main/seated---1","gather_of":"main/tea","unnamed":true,"body":[{"text":"It is late."}]}
    "#]]);
}

#[test]
fn v1_has_them_as_jumps() {
    check("== tea\n* Tea\n* Coffee -> end\n==> seated\nShe sits.\n").expect(
        V1,
        "/dialogue",
        expect![[r#"
            main/tea: {"id":"main/tea","choices":[{"id":"main/tea/tea","label":"Tea","sticky":false,"goto":"main/seated"},{"id":"main/tea/coffee","label":"Coffee","sticky":false}]}
            main/seated: {"id":"main/seated","description":"She sits."}
        "#]],
    );
}

#[test]
fn a_new_one_above_changes_no_id_of_one_that_has_choices() {
    let ids = |source: &str| -> Vec<String> {
        check_full(source).json(Full)["dialogue"].as_object().unwrap().keys().cloned().collect()
    };
    let before = ids("== tea\n* Yes\n==>\n* Sugar\n==>\n* Cake\n");
    let after = ids("== tea\n* Yes\n==>\n* Milk\n==>\n* Sugar\n==>\n* Cake\n");
    assert!(before.iter().all(|id| after.contains(id)), "{before:?} {after:?}");
}

#[test]
fn each_wrong_use_gets_one_message() {
    check_full(
        "+cast
# Yard
+ Wait
==> <! URD323 ==>
== tea
+ Cut -> @saw
  + Slowly
  ==>
  > target.worn = true <! URD317 target
+ Ask
  ? if @saw in here
    + This
    ==> <! URD112 ==>
==> tea <! URD305 tea
==> and so to bed <! URD113 ==>
",
    );
}
