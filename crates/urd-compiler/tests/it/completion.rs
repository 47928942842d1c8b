//! What is offered, on half-typed lines.

use expect_test::{Expect, expect};

use crate::fixture::Fixture;

fn labels(fixture: &Fixture) -> String {
    let items = fixture.document().completions(fixture.cursor.1).items.into_iter();
    items
        .map(|item| item.label + if item.import.is_some() { "+" } else { "" })
        .collect::<Vec<_>>()
        .join(" ")
}

/// Each line in turn takes the place of `…` in `world`. A `+` marks an item that brings an import.
fn check(world: &str, lines: &[&str], expect: Expect) {
    let answer = |line: &&str| {
        format!(
            "{line}  ⇒  {}\n",
            labels(&Fixture::new(&world.replace('…', &line.replace('|', "$0"))))
        )
    };
    expect.assert_eq(&lines.iter().map(answer).collect::<String>());
}

#[test]
fn in_a_choice_of_a_world_with_errors() {
    check(
        "+cast\n# Yard\n-> out: Moon\n?oops\n== talk\n+ Pick -> any Gate\n  …\n== later\n# Old Lane\n",
        &[
            "@|",
            "? @ada.|",
            "? target.|",
            "? player.|",
            "? talk.|",
            "? @ada.mood == |",
            "> target.shut = t|",
            "> target.fits = |",
            "? @saw in |",
            "> |",
            "-> |",
            "-> exit:|",
            "-> up: |",
            "+ On -> any |",
            "She looks at @|",
            "Prose.|",
            "@ada: Well|",
            "? @ada.trust > |",
        ],
        expect![[r#"
            @|  ⇒  ada bo saw awl gate
            ? @ada.|  ⇒  name trust mood age container
            ? target.|  ⇒  shut fits container
            ? player.|  ⇒  container
            ? talk.|  ⇒  exhausted visits
            ? @ada.mood == |  ⇒  calm cross glad
            > target.shut = t|  ⇒  true false
            > target.fits = |  ⇒  @saw @awl
            ? @saw in |  ⇒  player here @ada @bo yard old-lane
            > |  ⇒  move reveal destroy target player @ada @bo @saw @awl @gate
            -> |  ⇒  talk later out end
            -> exit:|  ⇒  out
            -> up: |  ⇒  Yard Old Lane
            + On -> any |  ⇒  Folk Tool Gate
            She looks at @|  ⇒  
            Prose.|  ⇒  
            @ada: Well|  ⇒  
            ? @ada.trust > |  ⇒  
        "#]],
    );
}

#[test]
fn in_a_rule() {
    check(
        "+cast\nrule r:\n  selects it from [@saw, @awl]\n  …\n",
        &["where it.|", "> it.worn = |", "> destroy |", "actor: @ada |"],
        expect![[r#"
            where it.|  ⇒  worn container
            > it.worn = |  ⇒  true false
            > destroy |  ⇒  it player @ada @bo @saw @awl @gate
            actor: @ada |  ⇒  always action enter phase_is state_change
        "#]],
    );
}

#[test]
fn in_the_frontmatter() {
    check(
        "---\nimport: cast.urd.md\n…\n---\n# Yard\n//- acts/one.urd.md\n",
        &[
            "import: |",
            "start: |",
            "types:\n  Urn [|",
            "types:\n  Urn:\n    a: ref(|",
            "entities:\n  @cy: |",
            "entities:\n  @cy: Folk { |",
            "entities:\n  @cy: Folk { trust: 1, mood: |",
        ],
        expect![[r#"
            import: |  ⇒  ./acts/one.urd.md
            start: |  ⇒  yard
            types:
              Urn [|  ⇒  container portable mobile interactable hosted
            types:
              Urn:
                a: ref(|  ⇒  Folk Tool Gate Urn
            entities:
              @cy: |  ⇒  Folk Tool Gate
            entities:
              @cy: Folk { |  ⇒  name trust mood age
            entities:
              @cy: Folk { trust: 1, mood: |  ⇒  calm cross glad
        "#]],
    );
    check(
        "---\n…\n",
        &["import: ./c|"],
        expect![[r#"
        import: ./c|  ⇒  ./cast.urd.md
    "#]],
    );
}

#[test]
fn an_entity_that_is_not_imported_brings_its_import_unless_that_closes_a_cycle() {
    let mut fixture = Fixture::new(
        "---\nimport: cast.urd.md\nimport: acts/one.urd.md\nentities:\n  @boss: Folk\n---\n//- acts/one.urd.md\n== talk\n@b$0: Hello.\n",
    );
    assert_eq!(labels(&fixture), "ada+ bo+ saw+ awl+ gate+");
    let mut found = fixture.document().completions(fixture.cursor.1);
    let bo = found.items.swap_remove(1);
    fixture.workspace.edit_file("acts/one.urd.md", found.range, &bo.text).unwrap();
    fixture.apply(Vec::from_iter(bo.import));
    assert_eq!(
        fixture.text("acts/one.urd.md"),
        "---\nimport: ../cast.urd.md\n---\n\n== talk\n@bo: Hello.\n"
    );
}

#[test]
fn a_long_list_is_cut_to_what_fits_the_word() {
    let crowd: String = (0..500).map(|n| format!("  @extra{n}: Folk\n")).collect();
    let fixture = Fixture::new(&format!(
        "---\nimport: cast.urd.md\nentities:\n{crowd}---\n== talk\n@extra49$0\n"
    ));
    assert!(fixture.document().completions(fixture.cursor.1).is_incomplete);
    assert!(labels(&fixture).starts_with("extra49 extra490 extra491 "));
}

#[test]
fn an_item_after_a_bare_arrow_brings_its_space() {
    let fixture = Fixture::new("== talk\n->$0\n");
    assert_eq!(fixture.document().completions(fixture.cursor.1).items[0].text, " talk");
}

#[test]
fn in_a_trigger_and_after_a_question_mark() {
    check(
        "+cast\n# Yard\n+ Ring the bell\n## Day\n### Noon\n…\n",
        &[
            "rule r:\n  actor: @ada action |",
            "rule r:\n  actor: @ada phase_is |",
            "rule r:\n  actor: @ada state_change |",
            "rule r:\n  actor: @ada state_change gate.|",
            "? el|",
        ],
        expect![[r#"
            rule r:
              actor: @ada action |  ⇒  ring-the-bell
            rule r:
              actor: @ada phase_is |  ⇒  noon
            rule r:
              actor: @ada state_change |  ⇒  name trust mood age worn shut fits container ada bo saw awl gate
            rule r:
              actor: @ada state_change gate.|  ⇒  shut fits container
            ? el|  ⇒  if else if else one of: in order: cycle: shuffle: once: any: player @ada @bo @saw @awl @gate here.visits not
        "#]],
    );
}
