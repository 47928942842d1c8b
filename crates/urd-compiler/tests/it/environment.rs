//! The frozen tree, and symbol keys.

use expect_test::expect;
use urd_compiler::{Environment, SymbolKind, environment::Node};

use crate::fixture::Fixture;

const WORLD: &str = "---
world: mill
import: cast.urd.md
import: gone.urd.md
---
# Yard
== talk
+ Pick -> any Tool
  + Drop it -> out
    > move target -> here
[@ada]
-> out: Yard
## Day
### Noon
rule sort:
  selects it from [@saw, @nobody]
  > it.worn = true
";

fn outline(node: Node<'_>, depth: usize) -> String {
    assert!(node.children().all(|child| child.parent() == Some(node)));
    let target = node.target().map(|target| format!(" → {}", target.span())).unwrap_or_default();
    let problems: String =
        node.problems().iter().map(|problem| format!(" ✗ {}", problem.code)).collect();
    let children: String = node.children().map(|child| outline(child, depth + 2)).collect();
    format!("{:depth$}{:?} {}{target}{problems}\n{children}", "", node.kind(), node.name())
}

#[test]
fn a_world_with_errors_can_be_walked() {
    let environment = Fixture::new(WORLD).world().environment();
    expect![[r#"
        File main.urd.md
          Reference cast.urd.md → cast.urd.md:1:1
          Reference gone.urd.md ✗ URD201
          Declaration(Location) Yard
            Declaration(Section) talk
              Declaration(Choice) Pick
                Reference Tool → cast.urd.md:8:3
                Declaration(Choice) Drop it
                  Reference out → main.urd.md:12:4
                  Reference target → cast.urd.md:8:3
                  Reference here → main.urd.md:1:1
            Reference ada → cast.urd.md:14:3
            Declaration(Exit) out
              Reference Yard → main.urd.md:6:3
          Declaration(Sequence) Day
            Declaration(Phase) Noon
          Declaration(Rule) sort
            Declaration(Variable) it
            Reference saw → cast.urd.md:16:3
            Reference nobody ✗ URD301
            Reference it → main.urd.md:16:11
            Reference worn → cast.urd.md:9:5
    "#]]
    .assert_eq(&outline(environment.root().children().last().unwrap(), 0));
}

#[test]
fn a_scope_has_the_names_that_could_be_used_there() {
    let environment = Fixture::new(WORLD).world().environment();
    let names = |key| {
        environment
            .find(key)
            .unwrap()
            .scope()
            .iter()
            .map(|(name, _)| name)
            .collect::<Vec<_>>()
            .join(" ")
            + "\n"
    };
    expect![[r#"
        target out talk Yard Folk Tool Gate ada bo saw awl gate player here end container
        it out talk Yard Folk Tool Gate ada bo saw awl gate player here end container
        Folk Tool Gate ada bo saw awl gate player here end container
    "#]]
    .assert_eq(
        &["mill::choice::main::talk::drop-it", "mill::rule::sort", "mill::entity::ada"]
            .map(names)
            .concat(),
    );
    let scope = environment.find("mill::choice::main::talk::pick").unwrap().scope();
    assert_eq!(scope.get(SymbolKind::Location, "yard"), environment.find("mill::location::yard"));
    assert_eq!(scope.get(SymbolKind::Type, "target"), environment.find("mill::type::Tool"));
}

#[test]
fn ids_belong_to_the_sources_and_keys_outlive_edits() {
    let mut fixture = Fixture::new(WORLD);
    let (before, twin) = (fixture.world().environment(), Fixture::new(WORLD).world().environment());
    assert!(
        before
            .nodes()
            .all(|node| twin.node(node.id()).is_some_and(|same| same.span() == node.span()))
    );

    fixture.workspace.set_file("main.urd.md", WORLD.replace("# Yard", "# Lane\n# Yard"));
    let after = fixture.world().environment();
    assert!(before.nodes().all(|node| after.node(node.id()).is_none()));
    let line = |environment: &Environment| {
        environment.find("mill::exit::yard::out").unwrap().span().start_line
    };
    assert_eq!(
        std::thread::scope(|scope| scope.spawn(|| (line(&before), line(&after))).join().unwrap()),
        (12, 13)
    );
}
