//! Line files and PO files against git and gettext. `.ci/run` installs those, and runs these tests.

use std::process::Command;

use crate::{
    lines::{FRENCH, with_french},
    project::{Project, Run},
};

#[track_caller]
fn tool(project: &Project, call: &str) -> Run {
    let mut words = call.split_whitespace();
    let mut command = Command::new(words.next().unwrap());
    command
        .args(words)
        .current_dir(project.path(""))
        .env("GIT_CONFIG_GLOBAL", "/dev/null")
        .env("LC_ALL", "C.UTF-8");
    let run = Run::of(&mut command);
    assert_eq!(run.status, 0, "{call}\n{}{}", run.stdout, run.stderr);
    run
}

#[track_caller]
fn git(project: &Project, args: &str) {
    tool(project, &format!("git -c user.name=Test -c user.email=test@example.org {args}"));
}

fn commit(project: &Project) {
    assert_eq!(project.run("lines --gitattributes").status, 0);
    git(project, "add --all");
    git(project, "commit --message edit");
}

fn start_repository(project: &Project) {
    git(project, "init --initial-branch main");
    commit(project);
}

const TALE: &str = "== quay
The ferry is late.
A gull lands on the rail.
Nobody speaks.
Rain begins.
== inn
The fire has gone out.
Somebody coughs upstairs.
A door bangs.
Then all is still.
";

#[test]
#[ignore = "needs git"]
fn two_branches_that_edit_one_source_merge() {
    let project = with_french(TALE);
    for line in TALE.lines().filter(|line| !line.starts_with("==")) {
        project.translate(line, &line.to_uppercase());
    }
    let kept = ["is late.", "has gone out."].map(|text| project.line_id(text));
    start_repository(&project);

    git(&project, "switch --create other");
    project.replace(
        "main.urd.md",
        "is late.\nA gull lands on the rail.",
        "is very late.\nWaves slap the hull.",
    );
    commit(&project);
    let new = project.line_id("the hull.");
    git(&project, "switch main");
    project.replace(
        "main.urd.md",
        "== inn\nThe fire has gone out.\nSomebody coughs upstairs.",
        "== tavern\nThe fire has gone out!",
    );
    commit(&project);
    git(&project, "merge other");

    let check = project.run("lines --check");
    assert_eq!((check.status, &*check.stderr), (0, ""), "{}", check.stdout);
    assert_eq!(
        ["very late.", "gone out!", "the hull."].map(|text| project.line_id(text)),
        [&*kept[0], &*kept[1], &*new]
    );
    assert!(
        check.stdout.contains("fr: 4 lines (11 words) done, 2 lines (10 words) stale"),
        "{}",
        check.stdout
    );
    assert_eq!(project.read(FRENCH).matches("#~ msgstr").count(), 2);
    tool(&project, "msgfmt --check --output-file /dev/null locale/fr.po");
}

#[test]
#[ignore = "needs gettext"]
fn gettext_accepts_what_is_written_and_its_own_files_are_read() {
    let long = format!(
        "A \"long\" line, 100% of it, with C:\\dir\\ and {}its end.",
        "back\\slashes, ".repeat(12)
    );
    let project = with_french(&format!("{TALE}{long}\n"));
    project.translate(
        "its end.",
        &format!("Très long, {}\\\"fini\\\".\\tÇa\\nva", "été \\\\ à l'île, ".repeat(12)),
    );
    for line in ["The ferry is late.", "Rain begins.", "Nobody speaks."] {
        project.translate(line, "Déjà vu.");
    }
    project.replace(FRENCH, "#. Speaker", "# À revoir.\n#. Speaker");
    project.replace("main.urd.md", "is late.", "is very late.");
    project.replace("main.urd.md", "Rain begins.\n", "");
    assert_eq!(project.run("lines").status, 0);
    assert_eq!(tool(&project, "msgfmt --check --output-file /dev/null locale/fr.po").stderr, "");

    let (source, ours) = (project.read("main.urd.md"), project.read(FRENCH));
    let (rows, output) =
        (project.read("main.urd.lines"), project.run("main.urd.md --language fr").stdout);
    project.write("ours.po", &ours);
    tool(&project, "msgfilter --input ours.po --keep-header --output-file new.pot sed d");
    for call in [
        "msgcat ours.po",
        "msgcat --width 20 --indent ours.po",
        "msgcat --no-wrap ours.po",
        "msgcat --to-code ISO-8859-15 ours.po",
        "msgcat --to-code CP1252 --escape ours.po",
        "msgcat ours.po ours.po",
        "msgmerge --previous ours.po new.pot",
    ] {
        project.write("main.urd.md", &source);
        project.write("main.urd.lines", &rows);
        tool(&project, &format!("{call} --output-file {FRENCH}"));
        assert_eq!(project.run("main.urd.md --language fr").stdout, output, "{call}");
        assert_eq!(project.run("lines --check").status, 0, "{call}");

        project.replace("main.urd.md", "Nobody speaks.", "Nobody speaks 茶.\nRain begins.");
        assert_eq!(project.run("lines").status, 0, "{call}");
        tool(&project, "msgfmt --check --output-file /dev/null locale/fr.po");
        assert_eq!(project.read(FRENCH).matches("Déjà").count(), 3, "{call}");
    }
}

#[test]
#[ignore = "needs git"]
fn two_branches_that_add_one_text_each_keep_their_translation() {
    let project = with_french(TALE);
    start_repository(&project);
    for (branch, above, translation) in
        [("one", "is late.", "Oui."), ("other", "Rain begins.", "Si.")]
    {
        git(&project, &format!("switch --create {branch} main"));
        project.replace("main.urd.md", above, &format!("{above}\nYes."));
        assert_eq!(project.run("lines").status, 0);
        project.translate("Yes.", translation);
        commit(&project);
    }
    git(&project, "merge one");

    assert!(project.run("lines").stdout.contains("fr: 2 lines (2 words) done"));
    let played = project.run("play --random 0 --language fr").stdout;
    assert!(played.contains("late.\nOui.\n") && played.contains("begins.\nSi.\n"), "{played}");
}

#[test]
#[ignore = "needs gettext"]
fn a_guess_of_msgmerge_is_not_played() {
    for flags in ["--previous", "--quiet"] {
        let project = with_french("== a\nOpen the north gate.\n");
        project.translate("Open the north gate.", "Ouvre la porte nord.");
        project.write("sent.po", &project.read(FRENCH));
        project.replace("main.urd.md", "gate.\n", "gate.\nNever open the north gate.\n");
        assert_eq!(project.run("lines").status, 0);
        tool(
            &project,
            &format!("msgfilter --input {FRENCH} --keep-header --output-file new.pot sed d"),
        );
        tool(&project, &format!("msgmerge {flags} sent.po new.pot --output-file {FRENCH}"));
        assert_eq!(project.read(FRENCH).matches("Ouvre").count(), 2);

        let played = project.run("play --random 0 --language fr").stdout;
        assert!(played.contains("Ouvre la porte nord.\nNever open the north gate.\n"), "{played}");
    }
}

#[test]
#[ignore = "needs gettext"]
fn odd_names_and_labels_come_back_from_msgcat_as_they_were() {
    let project = with_french("== a\n+ Open C:\\\n  Done.\n+ Ring\u{7}\n  Heard.\n");
    project.write("the end of the road.urd.md", "== b\nDust.\n");
    project.replace("main.urd.md", "== a", "---\nimport: the end of the road.urd.md\n---\n== a");
    assert_eq!(project.run("lines").status, 0);
    tool(&project, &format!("msgcat {FRENCH} --output-file {FRENCH}"));
    assert_eq!(project.run("lines --check").status, 0);
}
