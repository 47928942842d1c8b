//! What is declared, under which ID, and what each name resolves to.

use expect_test::{Expect, expect};
use urd_compiler::{ExitScope, Schema, environment::NodeKind};

use crate::fixture::{Fixture, check, example};

/// Checks the diagnostics, and lists the symbols other than the cast's.
#[track_caller]
fn check_declared(text: &str, expect: Expect) -> Fixture {
    let fixture = check(text);
    let symbols =
        fixture.world().symbols().into_iter().filter(|symbol| symbol.span.file != "cast.urd.md");
    expect.assert_eq(
        &symbols.map(|symbol| format!("{} {}\n", symbol.key, symbol.span)).collect::<String>(),
    );
    fixture
}

/// Checks the diagnostics, and lists each reference in the entry file with its target.
#[track_caller]
fn check_resolved(text: &str, expect: Expect) -> Fixture {
    let fixture = check(text);
    let environment = fixture.world().environment();
    let references = environment
        .nodes()
        .filter(|node| node.kind() == NodeKind::Reference && node.span().file == "main.urd.md");
    let lines =
        references.filter(|reference| !reference.name().ends_with(".urd.md")).map(|reference| {
            match reference.target() {
                Some(target) => format!(
                    "{} → {} {}\n",
                    reference.name(),
                    target.key().map_or("", |key| key.as_str()),
                    target.span()
                ),
                None => format!("{} ✗ {}\n", reference.name(), reference.problems()[0].code),
            }
        });
    expect.assert_eq(&lines.collect::<String>());
    fixture
}

#[test]
fn each_kind_of_declaration_is_collected_in_link_order() {
    check_declared(
        "---
import: kinds.urd.md
entities:
  @rex: Dog { tricks: 2 }
---
# The Old Kennel
-> out: The Old Kennel
* Sweep up
== walkies
+ Throw the red ball
+ Go home
## Long Day
### Early Morning
* Wake
rule bark:
  > @rex.tricks + 1
//- kinds.urd.md
---
types:
  Dog [mobile]:
    tricks: int
---
",
        expect![[r#"
            main::type::Dog kinds.urd.md:3:3
            main::property::Dog::tricks kinds.urd.md:4:5
            main::entity::rex main.urd.md:4:3
            main::location::the-old-kennel main.urd.md:6:3
            main::exit::the-old-kennel::out main.urd.md:7:4
            main::choice::the-old-kennel::sweep-up main.urd.md:8:3
            main::section::main::walkies main.urd.md:9:4
            main::choice::main::walkies::throw-the-red-ball main.urd.md:10:3
            main::choice::main::walkies::go-home main.urd.md:11:3
            main::sequence::long-day main.urd.md:12:4
            main::phase::long-day::early-morning main.urd.md:13:5
            main::choice::long-day::early-morning::wake main.urd.md:14:3
            main::rule::bark main.urd.md:15:6
        "#]],
    );
}

#[test]
fn slugs() {
    check_declared(
        "# Crêpes & Tea!!!\n# -- far -- away --\n# A_b 2\n# ??? <! URD313 ???\n# <! URD313 #\n== talk\n+ … <! URD313 …\n",
        expect![[r#"
            main::location::crpes-tea main.urd.md:1:3
            main::location::far-away main.urd.md:2:3
            main::location::ab-2 main.urd.md:3:3
            main::section::main::talk main.urd.md:6:4
        "#]],
    );
}

#[test]
fn the_first_of_two_declarations_wins() {
    check_resolved(
        "---
import: cast.urd.md
types:
  Tool: <! URD303 Tool
entities:
  @ada: Tool <! URD302 @ada
---
# Shed
-> in: shed
-> in: Shed <! URD319 in
# SHED <! URD304 SHED
== talk
+ Why not
  ? @ada.trust > 1
  -> talk
  + Why NOT? <! URD306 Why NOT? <! URD441 Why NOT?
== talk <! URD305 talk
## Day
### Noon
### noon <! URD320 noon
## DAY <! URD320 DAY
### Noon
rule tick:
  > player.time + 1
rule tick: <! URD302 tick
  > player.time + 2
",
        expect![[r#"
            Tool → main::type::Tool cast.urd.md:8:3
            shed → main::location::shed main.urd.md:8:3
            Shed → main::location::shed main.urd.md:8:3
            ada → main::entity::ada cast.urd.md:14:3
            trust → main::property::Folk::trust cast.urd.md:5:5
            talk → main::section::main::talk main.urd.md:12:4
            player → urd::player main.urd.md:1:1
            time → urd::player main.urd.md:1:1
            player → urd::player main.urd.md:1:1
            time → urd::player main.urd.md:1:1
        "#]],
    );
}

#[test]
fn a_phase_and_a_section_can_give_one_choice_id() {
    check(
        "---\nimport: day.urd.md\n---\n## Day\n### Noon\n* Eat <! URD306 Eat\n* Nap\n//- day.urd.md\n== noon\n+ Eat\n",
    );
}

#[test]
fn every_choice_of_a_section_is_an_action_with_its_id_and_target() {
    check("+cast\n== talk\n+ Chat\n  + About rain\n+ Oil it -> @gate\n+ Pick -> any Tool\n+ Greet -> ada\n").expect(Schema::V1, "/actions", expect![[r#"
        main/talk/chat: {"effects":[]}
        main/talk/about-rain: {"effects":[]}
        main/talk/oil-it: {"target":"gate","effects":[]}
        main/talk/pick: {"target_type":"Tool","effects":[]}
        main/talk/greet: {"target":"ada","effects":[]}
    "#]]);
}

#[test]
fn entities_types_and_properties_resolve_forwards_and_across_files() {
    check_resolved(
        "---
import: cast.urd.md
entities:
  @hatch: Gate { fits: @file }
  @file: Tool
---
# Shed
[@saw, @hatch]
== talk
@ada: Mind the @nobody.
+ Ask
  ? @ada.mood == calm
  ? talk.exhausted
  ? @saw in shed
  > move @saw -> ada
",
        expect![[r#"
            Gate → main::type::Gate cast.urd.md:10:3
            fits → main::property::Gate::fits cast.urd.md:12:5
            file → main::entity::file main.urd.md:5:3
            Tool → main::type::Tool cast.urd.md:8:3
            saw → main::entity::saw cast.urd.md:16:3
            hatch → main::entity::hatch main.urd.md:4:3
            ada → main::entity::ada cast.urd.md:14:3
            ada → main::entity::ada cast.urd.md:14:3
            mood → main::property::Folk::mood cast.urd.md:6:5
            talk → main::section::main::talk main.urd.md:9:4
            saw → main::entity::saw cast.urd.md:16:3
            shed → main::location::shed main.urd.md:7:3
            saw → main::entity::saw cast.urd.md:16:3
            ada → main::entity::ada cast.urd.md:14:3
        "#]],
    )
    .expect(
        Schema::V1,
        "/locations/shed/contains",
        expect![[r#"
        "saw"
        "hatch"
    "#]],
    );
}

#[test]
fn a_jump_tries_the_end_then_a_section_then_an_exit() {
    check_resolved(
        "# Shed
-> talk: Lane
-> north: Lane
== talk <! URD434 talk
+ A
  -> talk <! URD310 talk
+ B
  -> exit:talk
+ C
  -> north
+ D
  -> North <! URD309 North
+ E
  -> end <! URD431 end
== end
# Lane
-> south: Moon <! URD312 Moon
== later
+ F -> north <! URD309 north
+ G -> exit:north <! URD311 north
",
        expect![[r#"
            Lane → main::location::lane main.urd.md:16:3
            Lane → main::location::lane main.urd.md:16:3
            talk → main::section::main::talk main.urd.md:4:4
            talk → main::exit::shed::talk main.urd.md:2:4
            north → main::exit::shed::north main.urd.md:3:4
            North ✗ URD309
            end → urd::end main.urd.md:1:1
            Moon ✗ URD312
            north ✗ URD309
            north ✗ URD311
        "#]],
    );
}

#[test]
fn one_cause_gives_one_diagnostic() {
    check_resolved(
        "---
import: cast.urd.md
entities:
  @cy: Folk
  @di: Flok { trust: 99 } <! URD307 Flok
  @ed: Folk
---
== talk
+ Ask -> @adda <! URD301 @adda
  ? @di.trust > 1
  > @di.mood = odd
  > reveal @di.age
  > target.trust + 1
  > @zed.trust + 1 <! URD301 @zed
",
        expect![[r#"
            Folk → main::type::Folk cast.urd.md:3:3
            Flok ✗ URD307
            trust ✗ URD307
            Folk → main::type::Folk cast.urd.md:3:3
            adda ✗ URD301
            di → main::entity::di main.urd.md:5:3
            trust ✗ URD307
            di → main::entity::di main.urd.md:5:3
            mood ✗ URD307
            di → main::entity::di main.urd.md:5:3
            age ✗ URD307
            target ✗ URD301
            trust ✗ URD301
            zed ✗ URD301
            trust ✗ URD301
        "#]],
    );
}

#[test]
fn a_broken_line_hides_nothing_around_it() {
    check_declared(
        "== one\n+ On -> two\n? @@ <! URD112 @\n== two\n+ Back -> one\n",
        expect![[r#"
        main::section::main::one main.urd.md:1:4
        main::choice::main::one::on main.urd.md:2:3
        main::section::main::two main.urd.md:4:4
        main::choice::main::two::back main.urd.md:5:3
    "#]],
    );
}

#[test]
fn a_file_sees_only_its_own_imports_except_in_values() {
    check(
        "---
import: middle.urd.md
types:
  Rack:
    holds: ref(Tool) = @saw
entities:
  @rack: Rack { holds: @awl }
  @cy: Folk <! URD301 Folk
---
# Lane
-> in: Shed <! URD312 Shed
== talk
@ada: Hello. <! URD301 @ada
+ Ask
  ? @eli.trust > 1
  ? player in shed <! URD301 shed
  -> theirs <! URD309 theirs
//- middle.urd.md
---
import: cast.urd.md
import: shed.urd.md
entities:
  @eli: Folk
---
== theirs
//- shed.urd.md
# Shed
",
    );
}

#[test]
fn exits_can_be_let_to_see_the_whole_world() {
    let mut fixture = check(
        "---\nimport: shed.urd.md\n---\n# Lane\n-> in: Shed\n//- shed.urd.md\n# Shed\n-> out: Lane <! URD312 Lane\n",
    );
    assert!(fixture.errors()[0].contains("exits = \"world\""));
    fixture.project = fixture.project.with_exits(ExitScope::World);
    assert_eq!(fixture.json(Schema::V1)["locations"]["shed"]["exits"]["out"]["to"], "lane");
}

#[test]
fn suggestions_take_the_nearest_and_then_the_first() {
    let fixture = Fixture::new(
        "+cast\n# Old Lane\n-> up: Old Lame\n== talk\n@aw: Hm.\n@bob: Hm.\n+ Ask -> any Tol\n  ? ada.trust > 1\n  > @ada.moood = calm\n  > @ada.mood = clam\n  -> upp\n",
    );
    expect![[r#"
        [error] main.urd.md:5:8: This exit leads to 'Old Lame', but no location has that name. Did you mean 'Old Lane'? (URD312)
        [error] main.urd.md:7:1: No entity is called '@aw'. Did you mean '@saw'? (URD301)
        [error] main.urd.md:8:1: No entity is called '@bob'. Did you mean '@bo'? (URD301)
        [error] main.urd.md:9:14: Unknown type 'Tol' for this choice's target. Did you mean 'Tool'? (URD307)
        [error] main.urd.md:10:5: 'ada' stands for no entity. Did you mean '@ada'? An entity is written with '@'. Without it, only 'player', 'target' and the variable of a rule's 'selects' can stand here. (URD317)
        [error] main.urd.md:11:10: Property 'moood' does not exist on type 'Folk'. Did you mean 'mood'? (URD308)
        [error] main.urd.md:12:17: 'clam' is not a value of 'mood'. Did you mean 'calm'? Its values are calm, cross, glad. (URD401)
        [error] main.urd.md:13:6: There is no section or exit called 'upp' here. Did you mean 'up'? (URD309)"#]].assert_eq(&fixture.errors().join("\n"));
}

#[test]
fn target_player_and_variables_have_types() {
    check(
        "+cast
== talk
+ Pick -> any Gate
  + Again -> talk
    > target.shut = 1 <! URD401 1
  + Other -> ada
    > target.shut = true <! URD308 shut
+ Loose
  > target.shut = true <! URD317 target
  > player.anything = 3
  > player.anything + lots <! URD401 lots
rule sort:
  where it.worn == true <! URD317 it
  > move it -> here <! URD425 it
  selects it from [@saw, @gate]
  where it.worn == true <! URD308 worn
",
    );
    check(
        "---\nimport: hero.urd.md\n---\n== talk\n+ Rest\n  > player.hp = full <! URD401 full\n//- hero.urd.md\n---\ntypes:\n  Hero [mobile, container]:\n    hp: int\nentities:\n  @player: Hero\n---\n",
    );
}

#[test]
fn lines_need_an_owner() {
    check(
        "+cast
Stray. <! URD115 Stray.⏎⏎> @zed.trust + 1

> @zed.trust + 1 <! URD301 @zed
-> up: Nowhere <! URD314 up
[@nobody] <! URD314 [@nobody]
More. <! URD115 More.
### Early <! URD315 Early
== talk
+ Go -> exit:up <! URD314 up
  [@ada] <! URD316 [@ada]
  rule r: <! URD316 rule r:
## Day
Text is fine.
* A choice is not <! URD115 * A choice is not
### Noon
",
    );
}

#[test]
fn the_example_world_links_without_a_word() {
    let (workspace, project) = example();
    let world = workspace.world(&project.with_info(true).with_schema(urd_compiler::Schema::Full));
    assert_eq!(world.diagnostics(), []);
    let names: Vec<_> = world.files().iter().map(|path| path.file_name().unwrap()).collect();
    assert_eq!(names, ["cast.urd.md", "tower.urd.md", "island.urd.md", "main.urd.md"]);
}

#[test]
fn each_of_many_slips_gets_the_earliest_of_its_nearest_names() {
    let lines = |line: fn(usize) -> String| (100..200).map(line).collect::<String>();
    let entities = lines(|n| format!("  @crate{n}_b: Box\n  @crate{n}_a: Box\n"));
    let uses = lines(|n| format!("@crate{n}_x: Hello.\n"));
    let text = format!("---\ntypes:\n  Box:\nentities:\n{entities}---\n# Yard\n{uses}");
    let errors = Fixture::new(&text).errors();
    assert_eq!(errors.len(), 100);
    for (n, error) in (100..).zip(errors) {
        assert!(error.contains(&format!("Did you mean '@crate{n}_b'?")), "{error}");
    }
}
