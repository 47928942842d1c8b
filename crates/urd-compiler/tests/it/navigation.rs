//! Definition, references, hover, and the outline.

use expect_test::{Expect, expect};
use urd_compiler::editor::{OutlineItem, Place};

use crate::fixture::Fixture;

const WORLD: &str = "---
import: cast.urd.md
import: other.urd.md
start: the-yard
entry: Day
entities:
  @cy: Folk { name: '<b>*Cy*</b> [x](y) `z` _u_ a_b', trust: 4 }
---
# The Yard
[@cy]
-> out: Lane
  ? @gate.shut == false
== talk
+ Ask -> @cy
  ? target.trust > 2
  > @ada.trust + 1
  -> talk
* Leave -> out
## Day
### Noon
rule sort:
  selects it from [@saw, @awl]
  > move it -> player
//- other.urd.md
+cast
# Lane
== talk
+ Again -> talk
  ? @bo.trust > 1
";

/// [`WORLD`] with the cursor at the `|` of the first `at`.
fn at(at: &str) -> Fixture {
    Fixture::with_cursor(WORLD, at, '|')
}

fn check(cursors: &[&str], answer: fn(&Fixture) -> String, expect: Expect) {
    expect.assert_eq(
        &cursors
            .iter()
            .map(|cursor| format!("{cursor}  ⇒  {}\n", answer(&at(cursor))))
            .collect::<String>(),
    );
}

fn places(fixture: &Fixture, places: impl IntoIterator<Item = Place>) -> String {
    let describe = |Place { path, range, .. }| {
        let source = fixture.workspace.source(&path).unwrap();
        format!("{}:{} {}", path.display(), source.line_at(range.start), &source.text()[range])
    };
    places.into_iter().map(describe).collect::<Vec<_>>().join(", ")
}

#[test]
fn definition() {
    check(
        &[
            "@cy: Fo|lk",
            "tr|ust: 4",
            "[@cy|]",
            "out: La|ne",
            "start: the|-yard",
            "entry: |Day",
            "? tar|get",
            "target.|trust",
            "  -> |talk",
            "Again -> t|alk",
            "Leave -> o|ut",
            "move i|t",
            "import: ot|her",
            "+ As|k",
            "> mo|ve",
        ],
        |fixture| places(fixture, fixture.document().definition(fixture.cursor.1)),
        expect![[r#"
            @cy: Fo|lk  ⇒  cast.urd.md:3 Folk
            tr|ust: 4  ⇒  cast.urd.md:5 trust
            [@cy|]  ⇒  main.urd.md:7 @cy
            out: La|ne  ⇒  other.urd.md:4 Lane
            start: the|-yard  ⇒  main.urd.md:9 The Yard
            entry: |Day  ⇒  main.urd.md:19 Day
            ? tar|get  ⇒  main.urd.md:7 @cy
            target.|trust  ⇒  cast.urd.md:5 trust
              -> |talk  ⇒  main.urd.md:13 talk
            Again -> t|alk  ⇒  other.urd.md:5 talk
            Leave -> o|ut  ⇒  main.urd.md:11 out
            move i|t  ⇒  main.urd.md:22 it
            import: ot|her  ⇒  other.urd.md:1 
            + As|k  ⇒  main.urd.md:14 Ask
            > mo|ve  ⇒  
        "#]],
    );
}

#[test]
fn references_go_by_symbol_not_by_spelling() {
    check(
        &["@ada.tru|st", "== t|alk", "# The |Yard", "-> |out:", "selects |it"],
        |fixture| {
            places(
                fixture,
                fixture
                    .document()
                    .references(fixture.cursor.1)
                    .into_iter()
                    .map(|occurrence| occurrence.place),
            )
        },
        expect![[r#"
            @ada.tru|st  ⇒  cast.urd.md:5 trust, other.urd.md:7 trust, main.urd.md:7 trust, main.urd.md:15 trust, main.urd.md:16 trust
            == t|alk  ⇒  main.urd.md:13 talk, main.urd.md:17 talk
            # The |Yard  ⇒  main.urd.md:4 the-yard, main.urd.md:9 The Yard
            -> |out:  ⇒  main.urd.md:11 out, main.urd.md:18 out
            selects |it  ⇒  main.urd.md:22 it, main.urd.md:23 it
        "#]],
    );
}

#[test]
fn hover() {
    check(
        &[
            "[@|cy",
            "@ada.tru|st",
            "@gate.sh|ut",
            "@cy: Fo|lk",
            "== t|alk",
            "Leave -> o|ut",
            "# The |Yard",
            "## D|ay",
            "### N|oon",
            "rule s|ort",
            "move i|t",
            "? tar|get",
            "-> pl|ayer",
            "+ As|k",
        ],
        |fixture| {
            fixture
                .document()
                .hover(fixture.cursor.1)
                .unwrap()
                .to_markdown()
                .replace("  \n", "\n    ")
        },
        expect![[r#"
            [@|cy  ⇒  @cy: Folk
                Container: the-yard
                Properties: name (String), trust (Integer, default: 1, range: 0–10), mood (Enum: calm|cross|glad, default: calm), age (Number, default: 40, hidden)
                Starts with: name: '\<b\>\*Cy\*\</b\> \[x\](y) \`z\` \_u\_ a_b', trust: 4
            @ada.tru|st  ⇒  Folk.trust: Integer (default: 1, range: 0–10)
                Read by: 2 sites | Written by: 1 site
                Status: balanced ✓
            @gate.sh|ut  ⇒  Gate.shut: Boolean (default: true)
                Read by: 1 site | Written by: 0 sites
                Status: read but never written
            @cy: Fo|lk  ⇒  Type: Folk
                Traits: interactable, container
                Properties: name (String), trust (Integer, default: 1, range: 0–10), mood (Enum: calm|cross|glad, default: calm), age (Number, default: 40, hidden)
            == t|alk  ⇒  Section: main/talk
                Incoming jumps: 1 | Outgoing jumps: 2
                Choices: 2 (1 sticky, 1 one-shot)
            Leave -> o|ut  ⇒  Exit: out → lane
                Conditional: yes (1 guard)
            # The |Yard  ⇒  Location: The Yard (the-yard)
                Exits: out → lane
                Contains: @cy
            ## D|ay  ⇒  Sequence: Day (day)
                Phases: Noon
            ### N|oon  ⇒  Phase: Noon (day/noon)
                Choices: 0
            rule s|ort  ⇒  Rule: sort
                Trigger: phase_is noon
            move i|t  ⇒  Variable: it, in rule sort
                Selects from: @saw, @awl
            ? tar|get  ⇒  target: Folk
                What the choice around this line acts on.
            -> pl|ayer  ⇒  player: the one who plays. Declare '@player' to have its properties checked.
            + As|k  ⇒  Choice: main/talk/ask
                Sticky: it can be picked again.
        "#]],
    );
}

#[test]
fn outline_and_folds() {
    fn describe(item: &OutlineItem) -> String {
        let children: Vec<_> = item.children.iter().map(describe).collect();
        if children.is_empty() {
            item.name.clone()
        } else {
            format!("{} ({})", item.name, children.join(", "))
        }
    }
    let fixture = at("|# The Yard");
    let (document, source) = (fixture.document(), fixture.workspace.source("main.urd.md").unwrap());
    let folds: Vec<_> = document
        .folds()
        .into_iter()
        .map(|fold| source.line_at(fold.start)..=source.line_at(fold.end))
        .collect();
    expect![[r#"
        @cy
        The Yard (out, talk (Ask, Leave))
        Day (Noon (sort (it)))
        [1..=8, 9..=18, 11..=12, 13..=18, 14..=17, 19..=23, 20..=23, 21..=23]"#]]
    .assert_eq(&format!(
        "{}\n{folds:?}",
        document.outline().iter().map(describe).collect::<Vec<_>>().join("\n")
    ));
}

#[test]
fn search_ranks_whole_names_first() {
    let fixture = at("|# The Yard");
    expect!["cast.urd.md:14 @ada, main.urd.md:9 The Yard"].assert_eq(&places(
        &fixture,
        fixture
            .world()
            .search("ADA")
            .into_iter()
            .chain(fixture.world().search("ya"))
            .map(|occurrence| occurrence.place),
    ));
}

#[test]
fn highlights_leave_prose_alone() {
    let fixture = Fixture::new(
        "+cast\n$0== talk // hub\n@ada: Hello there.\n+ Ask\n  ? @ada.mood == calm\n  > move @saw -> here\n",
    );
    let text = fixture.text("main.urd.md");
    expect![[r#"
        --- Operator
        import Keyword
        ./cast.urd.md String
        --- Operator
        == Operator
        talk Symbol(Section)
        // hub Comment
        @ada Symbol(Entity)
        + Operator
        Ask Symbol(Choice)
        ? Operator
        @ada Symbol(Entity)
        mood Symbol(Property)
        == Operator
        calm Value
        > Operator
        move Keyword
        @saw Symbol(Entity)
        -> Operator
        here Symbol(Builtin)
    "#]]
    .assert_eq(
        &fixture
            .document()
            .highlights()
            .into_iter()
            .map(|highlight| format!("{} {:?}\n", &text[highlight.range], highlight.kind))
            .collect::<String>(),
    );
}
