//! Lines, sources and line files that are moved or copied, and runs that are stopped halfway.

use crate::fixture::{FRENCH, MAIN, Story};

const INN: &str = "inn.urd.md";

/// A translated world whose lines have all been edited, so that no ID can be made again from its text.
fn edited_world() -> Story {
    let mut story = Story::of_files(&[
        ("urd.toml", "languages = [\"fr\"]\n"),
        (
            MAIN,
            "---\nimport: inn.urd.md\n---\n== quay\nThe ferry is late.\nA gull lands on the rail.\n",
        ),
        (
            INN,
            "== hearth\nThe fire has gone out.\nSomebody coughs upstairs.\nA door bangs in the yard.\n",
        ),
    ]);
    for path in [MAIN, INN] {
        story.set(path, &story.text(path).replace(".\n", "!\n"));
    }
    story.update();
    story.translate_all();
    story
}

fn sorted_lines(story: &Story) -> Vec<(String, String)> {
    let mut lines: Vec<_> =
        story.lines().into_iter().map(|(text, id)| (text, id.to_string())).collect();
    lines.sort();
    lines
}

/// Makes `edit`, stops `urd lines` after each of its steps in turn, and runs it again.
#[track_caller]
fn assert_no_stop_loses_anything(edit: impl Fn(&mut Story)) {
    for steps in 0.. {
        let mut story = edited_world();
        let before = sorted_lines(&story);
        edit(&mut story);
        let was_stopped = story.update_partly(steps);
        assert_eq!(sorted_lines(&story), before, "after {steps} steps");
        story.update();
        assert_eq!(sorted_lines(&story), before, "after {steps} steps and a whole run");
        assert_eq!(story.problems(), "");
        assert!(!story.text(FRENCH).contains("#~"));
        assert_eq!(story.update(), [""; 0]);
        if !was_stopped {
            assert!(steps >= 2, "this edit has no step to stop at");
            return;
        }
    }
}

#[test]
fn a_stopped_run_loses_no_line_that_has_moved_to_another_file() {
    let to_main = |story: &mut Story| {
        story.replace(INN, "Somebody coughs upstairs!\n", "");
        story.replace(MAIN, "A gull", "Somebody coughs upstairs!\nA gull");
    };
    let to_inn = |story: &mut Story| {
        story.replace(MAIN, "The ferry is late!\n", "");
        story.replace(INN, "A door", "The ferry is late!\nA door");
    };
    assert_no_stop_loses_anything(to_main);
    assert_no_stop_loses_anything(to_inn);
    assert_no_stop_loses_anything(|story| {
        to_main(story);
        to_inn(story);
    });
}

#[test]
fn a_stopped_run_loses_nothing_of_a_renamed_or_moved_file() {
    for new in ["tavern.urd.md", "places/inn.urd.md"] {
        assert_no_stop_loses_anything(|story| {
            story.rename(INN, new);
            story.replace(MAIN, INN, new);
        });
    }
}

#[test]
fn line_files_that_are_left_anywhere_below_the_settings_follow_their_sources() {
    let mut story = edited_world();
    let before = story.lines();
    let mut folder = "";
    for (entry, new_folder) in
        [("story/main.urd.md", "story/"), ("other/deep/main.urd.md", "other/deep/")]
    {
        for name in [MAIN, INN] {
            story.rename(&format!("{folder}{name}"), &format!("{new_folder}{name}"));
        }
        story.entry = entry;
        assert_eq!(story.lines(), before);
        let expected = [
            format!("{new_folder}inn.urd.lines"),
            format!("{new_folder}main.urd.lines"),
            format!("-{folder}inn.urd.lines"),
            format!("-{folder}main.urd.lines"),
        ];
        assert_eq!(story.update(), expected);
        assert_eq!((story.lines(), story.problems()), (before.clone(), String::new()));
        folder = new_folder;
    }
}

#[test]
fn the_line_files_of_a_project_inside_this_one_are_left_alone() {
    let mut story = edited_world();
    story.set("demo/urd.toml", "");
    story.copy("inn.urd.lines", "demo/inn.urd.lines");
    assert_eq!(story.update(), [""; 0]);
}

/// Copies the inn, and checks that it keeps each of its IDs after `edit`.
#[track_caller]
fn assert_original_keeps_its_ids(mut story: Story, copy: &str, edit: impl Fn(&mut Story)) {
    let ids = |story: &Story, path: &str| -> Vec<_> {
        story.text(path).lines().skip(1).map(|row| row[..10].to_owned()).collect()
    };
    let before = ids(&story, "inn.urd.lines");
    story.copy(INN, &format!("{copy}.urd.md"));
    story.copy("inn.urd.lines", &format!("{copy}.urd.lines"));
    story.replace(MAIN, "import:", &format!("import: {copy}.urd.md\nimport:"));
    edit(&mut story);
    story.update();
    assert_eq!(ids(&story, "inn.urd.lines"), before);
    assert!(ids(&story, &format!("{copy}.urd.lines")).iter().all(|id| !before.contains(id)));
}

#[test]
fn a_copy_takes_no_id_from_its_original() {
    for copy in ["cafe", "pub"] {
        assert_original_keeps_its_ids(edited_world(), copy, |_| {});
        assert_original_keeps_its_ids(edited_world(), copy, |story| {
            story.replace(INN, "has gone out", "has just gone out");
            story.replace(INN, "hearth", "fireside");
        });

        // Without a PO file, the IDs themselves show which file they were made for.
        let mut story = Story::of_files(&[
            (MAIN, "---\nimport: inn.urd.md\n---\n"),
            (INN, "== hearth\nThe fire has gone out.\nA door bangs.\nAll is still.\n"),
        ]);
        story.replace(INN, "All is still.\n", "");
        story.update();
        assert_original_keeps_its_ids(story, copy, |_| {});
    }
}

#[test]
fn a_file_that_is_split_by_copying_it_keeps_all_its_ids() {
    let mut story = edited_world();
    let before = sorted_lines(&story);
    story.copy("inn.urd.lines", "cafe.urd.lines");
    story.set("cafe.urd.md", "== hearth\nA door bangs in the yard!\n");
    story.replace(INN, "A door bangs in the yard!\n", "");
    story.replace(MAIN, "import:", "import: cafe.urd.md\nimport:");
    story.update();
    assert_eq!(sorted_lines(&story), before);
}

const FORK: &str = "== fork
Which way does the road go?
+ Left
+ Right
== inn
Is this the way to the inn?
+ Wrong
";

fn translated_fork() -> Story {
    let mut story = Story::new(FORK);
    story.translate(&[("Right", "À droite")]);
    story.translate_all();
    story
}

#[test]
fn a_short_line_in_a_new_context_is_stale_until_it_is_checked() {
    let without = FORK.replace("+ Right\n", "");
    for elsewhere in [
        format!("{without}+ Right\n"),
        without.replace("== inn", "== gate\nIs your name Bo?\n+ Right\n== inn"),
    ] {
        for has_run_between in [true, false] {
            let mut story = translated_fork();
            if has_run_between {
                story.set(MAIN, &without);
                story.update();
            }
            story.set(MAIN, &elsewhere);
            assert_eq!(story.in_french("Right"), ["Stale: À droite"]);
            story.update();
            assert_eq!(story.update(), [""; 0]);
            assert_eq!(story.in_french("Right"), ["Stale: À droite"]);
            assert!(
                story
                    .entry("droite")
                    .contains("#. To check: this was translated for another place, in fork\n")
            );

            story.update_keeping(&[story.id("Right")]);
            assert_eq!(story.in_french("Right"), ["Done: À droite"]);
            assert!(!story.entry("droite").contains("To check"));
        }
    }
}

#[test]
fn a_short_reply_that_comes_back_below_another_choice_is_stale() {
    let mut story = Story::new("== a\n+ Tea?\n  Yes.\n+ Wine?\n+ Never been here?\n");
    story.translate_all();
    story.replace(MAIN, "  Yes.\n", "");
    story.update();
    story.replace(MAIN, "here?\n", "here?\n  Yes.\n");
    assert_eq!(story.in_french("Yes."), ["Stale: «Yes.»"]);
}

#[test]
fn a_short_line_that_keeps_its_context_stays_done() {
    let (fork, inn) = FORK.split_at(FORK.find("== inn").unwrap());
    for same_context in [
        FORK.replace("== fork", "== crossing"),
        format!("{inn}{}", fork.replace("== fork", "== crossing")),
        FORK.replace("+ Left", "==> ways\n+ Left"),
        FORK.replace("+ Left\n+ Right", "+ Right\n+ Left"),
    ] {
        let mut story = translated_fork();
        story.set(MAIN, &same_context);
        assert_eq!(story.in_french("Right"), ["Done: À droite"], "{same_context}");
    }

    let mut story = translated_fork();
    story.replace(MAIN, "+ Right\n", "");
    story.update();
    story.set(MAIN, FORK);
    assert_eq!(story.in_french("Right"), ["Done: À droite"]);

    let mut story = Story::new("== a\nHello.\n+ Yes\n== b\nA line that stays where it is.\n");
    story.translate_all();
    story.set(MAIN, "== b\nA line that stays where it is.\n== c\nHello.\n+ Yes\n");
    assert_eq!(story.problems(), "");
}
