//! `urd import`, in real folders.

use expect_test::expect;

use crate::{play::typed, project::Project};

#[test]
fn an_imported_story_plays() {
    let project = Project::new(&[("pier.ink", "Gulls.\n* [Wave] They fly off.\n")]);
    expect![[r#"
        $ urd import pier.ink -o world
        Wrote world: 2 lines carried, and none was left out. Run 'urd play' there.
        [0]
    "#]]
    .assert_eq(&project.transcript(&["import pier.ink -o world"]));
    expect![[r#"
        [Type a number and Enter. ? lists the other commands.]
        Gulls.

          1. Wave

        > 1
        They fly off.

        [The end. Type undo, restart or quit.]

        > 
        [0]
    "#]]
    .assert_eq(&typed(&project, "play world/pier.urd.md --seed 1", "1\n"));
}

#[test]
fn a_warning_fails_the_command_only_if_asked() {
    let project = Project::new(&[("pier.ink", "~ SEED_RANDOM(4)\nGulls.\n")]);
    expect![[r#"
        $ urd import pier.ink -o one
        warning: A story cannot set its own seed. The game gives one, or 'seed' in the frontmatter.
          --> pier.ink:1
           | ~ SEED_RANDOM(4)

        Wrote one: 1 line carried, and 1 not, or not exactly. Each of those has a TODO comment. Run 'urd play' there.
        [0]
        $ urd import pier.ink -o two --deny-warnings
        warning: A story cannot set its own seed. The game gives one, or 'seed' in the frontmatter.
          --> pier.ink:1
           | ~ SEED_RANDOM(4)

        Wrote two: 1 line carried, and 1 not, or not exactly. Each of those has a TODO comment. Run 'urd play' there.
        [1]
    "#]].assert_eq(
        &project.transcript(&["import pier.ink -o one", "import pier.ink -o two --deny-warnings"]),
    );
}

#[test]
fn nothing_is_written_into_a_folder_with_work_or_for_a_broken_story() {
    let project = Project::new(&[
        ("pier.ink", "Gulls.\n"),
        ("broken.ink", "{\n"),
        ("world/pier.urd.md", "Mine.\n"),
    ]);
    let before = project.list();
    expect![[r#"
        $ urd import pier.ink -o world
        error: 'world' is not empty, so nothing was written. Name a new folder.
        [1]
        $ urd import broken.ink -o new
        error: ink expects '}' here, but the line ends.
          --> broken.ink:1
           | {

        Nothing was written.
        [1]
    "#]]
    .assert_eq(&project.transcript(&["import pier.ink -o world", "import broken.ink -o new"]));
    assert_eq!(project.list(), before);
    assert_eq!(project.read("world/pier.urd.md"), "Mine.\n");
}
