//! Renaming symbols and files.

use expect_test::{Expect, expect};

use crate::fixture::Fixture;

const WORLD: &str = "---
import: cast.urd.md
import: acts/lane.urd.md
start: The Yard
entry: day
types:
  Axe [portable]:
    worn: bool
entities:
  @axe: Axe { worn: true }
---
# The Yard
-> out: Lane
-> round: the yard
== talk
+ Greet -> ada
  ? @saw in the-yard
  > move @saw -> ada
+ Leave -> out
+ Run -> exit:out
+ Stay -> talk
  ? talk.exhausted
## Day
### Noon
rule sort:
  actor: @ada enter the-yard
  selects it from [@saw, @axe]
  > it.worn = true
//- acts/lane.urd.md
+cast
# Lane
== talk
+ Stay -> talk
  ? @ada.trust > 1
  ? @saw in lane
";

fn at(at: &str) -> Fixture {
    Fixture::with_cursor(WORLD, at, '|')
}

fn lines(fixture: &Fixture) -> Vec<String> {
    fixture
        .world()
        .files()
        .into_iter()
        .flat_map(|path| fixture.text(path).lines().map(str::to_owned))
        .collect()
}

/// Lists the lines that change. The world must still be free of errors.
fn check(cursor: &str, name: &str, expect: Expect) {
    let mut fixture = at(cursor);
    let before = lines(&fixture);
    fixture.apply(fixture.document().rename(fixture.cursor.1, name).unwrap());
    assert_eq!(fixture.errors(), [""; 0]);
    let changed = lines(&fixture).into_iter().zip(before).filter(|(new, old)| new != old);
    expect.assert_eq(&changed.map(|(new, _)| new.trim().to_owned() + "\n").collect::<String>());
}

#[test]
fn an_entity_gets_its_sigil_everywhere() {
    check(
        "Greet -> a|da",
        "@talk",
        expect![[r#"
        @talk: Folk
        ? @talk.trust > 1
        + Greet -> @talk
        > move @saw -> @talk
        actor: @talk enter the-yard
    "#]],
    );
}

#[test]
fn a_location_mends_exits_places_triggers_and_the_start() {
    check(
        "# The Y|ard",
        "Stable Court",
        expect![[r#"
        start: stable-court
        # Stable Court
        -> round: Stable Court
        ? @saw in stable-court
        actor: @ada enter stable-court
    "#]],
    );
}

#[test]
fn a_section_leaves_its_namesake_alone() {
    check(
        "== t|alk",
        "natter",
        expect![[r#"
        == natter
        + Stay -> natter
        ? natter.exhausted
    "#]],
    );
}

#[test]
fn the_other_kinds() {
    check(
        "@axe: A|xe",
        "Hatchet",
        expect![[r#"
        Hatchet [portable]:
        @axe: Hatchet { worn: true }
    "#]],
    );
    check(
        "@ada.tr|ust",
        "faith",
        expect![[r#"
        faith: int(0, 10) = 1
        ? @ada.faith > 1
    "#]],
    );
    check(
        "exit:o|ut",
        "far side",
        expect![[r#"
        -> far side: Lane
        + Leave -> far side
        + Run -> exit:far side
    "#]],
    );
    check(
        "## D|ay",
        "Long Day",
        expect![[r#"
        entry: long-day
        ## Long Day
    "#]],
    );
    check(
        "rule s|ort",
        "tidy",
        expect![[r#"
        rule tidy:
    "#]],
    );
    check(
        "> i|t.worn",
        "tool",
        expect![[r#"
        selects tool from [@saw, @axe]
        > tool.worn = true
    "#]],
    );
}

#[test]
fn a_refusal_gives_its_reason() {
    let cases = [
        ("@a|xe", "Axe"),
        ("@a|xe", "saw"),
        ("@a|xe", "player"),
        ("@a|xe", "lane"),
        ("@axe: A|xe", "Tool"),
        ("@ada.tr|ust", "mood"),
        ("wo|rn: bool", "blunt"),
        ("# The Y|ard", "LANE"),
        ("# The Y|ard", "!!!"),
        ("# The Y|ard", "A // b"),
        ("# L|ane", "Ada"),
        ("== t|alk", "out"),
        ("== t|alk", "end"),
        ("== t|alk", "two words"),
        ("exit:o|ut", "talk"),
        ("exit:o|ut", "round"),
        ("exit:o|ut", "a:b"),
        ("> i|t.worn", "here"),
        ("+ Gr|eet", "Leave"),
        ("> mo|ve", "x"),
    ];
    let reasons = cases.map(|(cursor, name)| {
        let fixture = at(cursor);
        format!("{name}: {}\n", fixture.document().rename(fixture.cursor.1, name).unwrap_err())
    });
    expect![[r#"
        Axe: 'Axe' is not a valid entity name. It must start with a letter that is no capital, and go on with letters, digits or '_'.
        saw: The name 'saw' is taken by another entity, in cast.urd.md.
        player: 'player' is a word of the language.
        lane: 'lane' cannot be used: in acts/lane.urd.md, a line means the location of that name, and would mean this.
        Tool: The name 'Tool' is taken by another type, in cast.urd.md.
        mood: The name 'mood' is taken by another property, in cast.urd.md.
        blunt: 'blunt' cannot be used: in main.urd.md, a select variable needs this property to have one name on several types.
        LANE: The name 'lane' is taken by another location, in acts/lane.urd.md.
        !!!: '!!!' has no letter or digit to make an ID from.
        A // b: A name is one line, with no tab and no '//' comment.
        Ada: 'ada' cannot be used: in acts/lane.urd.md, a line means this location, and would mean the entity of that name.
        out: 'out' cannot be used: in main.urd.md, a jump to something else of that name would go to this section.
        end: 'end' is a word of the language.
        two words: 'two words' is not a valid section name. It must be one word of letters, digits, '_' and '-'.
        talk: 'talk' cannot be used: in main.urd.md, a jump could mean both this exit and something else of that name.
        round: The name 'round' is taken by another exit, in main.urd.md.
        a:b: 'a:b' is not a valid exit name. It must have some text, without ':' or '/'.
        here: 'here' is not a valid variable name. It must start with a letter that is no capital, go on with letters, digits or '_', and be neither 'player' nor 'here'.
        Leave: The name 'leave' is taken by another choice, in main.urd.md.
        x: There is no name here to rename.
    "#]].assert_eq(&reasons.concat());
}

#[test]
fn prepare_offers_the_declared_name() {
    for (cursor, typed, name) in
        [("actor: @a|da", "ada", "ada"), ("in the-y|ard", "the-yard", "The Yard")]
    {
        let fixture = at(cursor);
        let found = fixture.document().prepare_rename(fixture.cursor.1).unwrap();
        assert_eq!((&fixture.text("main.urd.md")[found.range], found.name.as_str()), (typed, name));
    }
}

#[test]
fn moving_files_mends_imports_to_them_and_in_them() {
    let moved = |from: &str, to: &str| {
        let edits = at("|# Lane").world().move_files(&[(from.into(), to.into())]);
        edits
            .iter()
            .map(|edit| format!("{}: {}", edit.place.path.display(), edit.text))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        moved("cast.urd.md", "acts/all #1.urd.md"),
        ["acts/lane.urd.md: \"./all #1.urd.md\"", "main.urd.md: \"./acts/all #1.urd.md\""]
    );
    assert_eq!(
        moved("acts", "story/acts"),
        ["acts/lane.urd.md: ../../cast.urd.md", "main.urd.md: ./story/acts/lane.urd.md"]
    );
}

#[test]
fn a_trigger_follows_what_it_names() {
    let world = "+cast\n# Yard\n+ Ring the bell\n+ Knock {#rap}\n## Day\n### High Noon\n\
        rule a:\n  actor: @ada action ring_the_bell\n  > @ada.trust + 1\n\
        rule b:\n  actor: @ada action yard/rap\n  > @ada.age + 1\n\
        rule c:\n  actor: @ada phase_is high-noon\n  > @ada.age + 1\n\
        rule d:\n  actor: @ada state_change bo.mood\n  > @ada.age + 1\n\
        rule e:\n  actor: @ada state_change mood\n  > @ada.age + 1\n";
    let cases = [
        ("ring_|the", "Pull the rope"),
        ("yard/r|ap", "tap"),
        ("### Hi|gh", "Late Day"),
        ("b|o.mood", "cy"),
        ("change mo|od", "temper"),
    ];
    let changed = cases.map(|(at, new)| {
        let mut fixture =
            Fixture::new(&world.replacen(&at.replace('|', ""), &at.replace('|', "$0"), 1));
        let before = fixture.text("main.urd.md").to_owned();
        fixture.apply(fixture.document().rename(fixture.cursor.1, new).unwrap());
        fixture.assert_diagnostics(|diagnostic| !diagnostic.code.starts_with("URD6"));
        let lines = fixture.text("main.urd.md").lines().zip(before.lines());
        lines
            .filter(|(new, old)| new != old)
            .map(|(new, _)| new.trim())
            .collect::<Vec<_>>()
            .join(" | ")
            + "\n"
    });
    expect![[r#"
        + Pull the rope | actor: @ada action pull_the_rope
        + Knock {#tap} | actor: @ada action yard/tap
        ### Late Day | actor: @ada phase_is late-day
        actor: @ada state_change cy.mood
        actor: @ada state_change bo.temper | actor: @ada state_change temper
    "#]]
    .assert_eq(&changed.concat());
}
