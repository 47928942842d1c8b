//! `urd watch` against what editors and git do. Tests wait for its rounds, never for a time.

use std::{
    fs,
    io::{BufRead, BufReader, Write},
    process::{Child, Command, Stdio},
    sync::mpsc::{self, Receiver},
    thread,
    time::Duration,
};

use serde_json::{Value, json};

use crate::project::Project;

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);
const MAIN: &str = "---\nimport: acts/lane.urd.md\n---\n# Yard\n";
const LANE: &str = "story/acts/lane.urd.md";
const OUTPUT: &str = "story/main.urd.json";

struct Watch {
    project: Project,
    child: Child,
    rounds: Receiver<Value>,
}

impl Watch {
    fn start(flags: &str) -> Self {
        let project = Project::new(&[("story/main.urd.md", MAIN), (LANE, "# Lane\nfirst\n")]);
        let command =
            project.command(&format!("watch story/main.urd.md --message-format json {flags}"));
        Self::run(project, command)
    }

    fn run(project: Project, mut command: Command) -> Self {
        let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
        let (lines, (sender, rounds)) =
            (BufReader::new(child.stdout.take().unwrap()).lines(), mpsc::channel());
        let values =
            lines.map_while(Result::ok).map(|line| serde_json::from_str::<Value>(&line).unwrap());
        thread::spawn(move || {
            values
                .filter(|value| value["event"] == "built")
                .try_for_each(|round| sender.send(round))
        });
        let watch = Self { project, child, rounds };
        watch.until_built("first");
        watch
    }

    fn round(&self) -> Value {
        self.rounds.recv_timeout(PATIENCE).unwrap()
    }

    fn until(&self, wanted: impl Fn(&Value) -> bool) -> Value {
        std::iter::repeat_with(|| self.round()).find(wanted).unwrap()
    }

    fn until_built(&self, word: &str) -> Value {
        self.until(|round| round["success"] == true && self.project.read(OUTPUT).contains(word))
    }

    fn until_failed(&self) -> Value {
        self.until(|round| round["success"] == false)
    }

    /// As most editors do: in one step, by renaming a new file over the old.
    fn save(&self, name: &str, text: &str) {
        let draft = format!("{name}.draft");
        self.project.write(&draft, text);
        fs::rename(self.project.path(&draft), self.project.path(name)).unwrap();
    }

    fn save_lane(&self, word: &str) {
        self.save(LANE, &format!("# Lane\n{word}\n"));
    }

    #[cfg(unix)]
    fn signal(&self, name: &str) {
        let script = format!("kill -{name} {}", self.child.id());
        assert!(Command::new("sh").args(["-c", &script]).status().unwrap().success());
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

#[test]
fn saving_by_rename_again_and_again_checks_one_file_each_time() {
    let watch = Watch::start("");
    for word in (0..10).map(|n| format!("take{n}")) {
        watch.save_lane(&word);
        let round = watch.round();
        assert!(watch.project.read(OUTPUT).contains(&word));
        assert_eq!((&round["files_checked"], &round["written"]), (&json!(1), &json!(true)));
    }
}

#[test]
fn a_file_that_matches_the_settings_joins_and_leaves_the_world() {
    let project = Project::new(&[
        ("story/urd.toml", "entry = 'main.urd.md'\nfiles = ['acts/**/*.urd.md']\n"),
        ("story/main.urd.md", "# Yard\nfirst\n"),
    ]);
    let command = project.command("watch story/main.urd.md --message-format json");
    let watch = Watch::run(project, command);
    watch.save(LANE, "# Lane\nsecond\n");
    watch.until_built("second");
    watch.save("story/acts/one/mill.urd.md", "# Mill\nthird\n");
    watch.until_built("third");
    fs::remove_file(watch.project.path(LANE)).unwrap();
    watch.until(|round| round["success"] == true && !watch.project.read(OUTPUT).contains("second"));
}

#[test]
fn a_round_names_its_output_and_its_inputs_and_where_their_paths_count_from() {
    let watch = Watch::start("");
    watch.save_lane("second");
    let round = watch.until_built("second");
    assert_eq!(
        (&round["base"], &round["output"]),
        (&json!(watch.project.shown_path()), &json!(OUTPUT))
    );
    for input in [LANE, "story/main.urd.md", "story/main.urd.lines", "story/urd.toml"] {
        assert!(round["inputs"].as_array().unwrap().contains(&json!(input)), "{round}");
    }
}

#[test]
fn truncate_then_write() {
    let watch = Watch::start("");
    let mut file = fs::File::create(watch.project.path(LANE)).unwrap();
    ["# Lane\n", "written ", "in parts\n"]
        .iter()
        .for_each(|part| file.write_all(part.as_bytes()).unwrap());
    watch.until_built("written in parts");
}

#[test]
fn a_file_a_directory_or_the_whole_story_deleted_and_put_back() {
    let watch = Watch::start("");
    fs::remove_file(watch.project.path(LANE)).unwrap();
    watch.until_failed();
    assert!(watch.project.read(OUTPUT).contains("first"));
    watch.save_lane("second");
    watch.until_built("second");

    for (dir, word) in [("story/acts", "third"), ("story", "fourth")] {
        fs::remove_dir_all(watch.project.path(dir)).unwrap();
        watch.until_failed();
        watch.save_lane(word);
        watch.save("story/main.urd.md", MAIN);
        watch.until_built(word);
        watch.save_lane("later");
        watch.until_built("later");
    }
}

#[test]
fn a_directory_swapped_for_another() {
    let watch = Watch::start("");
    watch.project.write("other/lane.urd.md", "# Lane\nswapped\n");
    fs::rename(watch.project.path("story/acts"), watch.project.path("old")).unwrap();
    fs::rename(watch.project.path("other"), watch.project.path("story/acts")).unwrap();
    watch.until_built("swapped");
    watch.save_lane("later");
    watch.until_built("later");
}

fn a_new_import_appears(flags: &str) {
    let watch = Watch::start(flags);
    watch.save(
        "story/main.urd.md",
        &MAIN.replace("import:", "import: not/yet/loft.urd.md\nimport:"),
    );
    watch.until_failed();
    for word in ["created", "edited"] {
        watch.save("story/not/yet/loft.urd.md", &format!("# Loft\n{word}\n"));
        watch.until_built(word);
    }
}

#[test]
fn an_import_that_does_not_exist_yet_in_a_directory_that_does_not_either() {
    a_new_import_appears("");
}

#[test]
fn a_folder_that_is_made_some_time_before_the_file_in_it() {
    let watch = Watch::start("");
    watch.save(
        "story/main.urd.md",
        &MAIN.replace("import:", "import: not/yet/loft.urd.md\nimport:"),
    );
    watch.until_failed();
    fs::create_dir_all(watch.project.path("story/not/yet")).unwrap();
    // Nothing tells when the new folders have been seen, since they start no round.
    thread::sleep(Duration::from_millis(200));
    watch.save("story/not/yet/loft.urd.md", "# Loft\ncreated\n");
    watch.until_built("created");
}

#[test]
fn a_file_whose_name_is_stored_in_another_unicode_form() {
    let watch = Watch::start("");
    watch.save("story/main.urd.md", &MAIN.replace("import:", "import: café.urd.md\nimport:"));
    watch.until_failed();
    for word in ["created", "edited"] {
        watch.save("story/cafe\u{301}.urd.md", &format!("# Cafe\n{word}\n"));
        watch.until_built(word);
    }
}

#[test]
fn polling_sees_the_same() {
    a_new_import_appears("--poll");
}

#[test]
fn settings_that_appear_break_and_change() {
    let watch = Watch::start("");
    watch.save("story/urd.toml", "schema = 'full'\n");
    watch.until_built("1-full");
    watch.save("story/urd.toml", "schema = \n");
    assert!(watch.until_failed()["failure"].as_str().unwrap().contains("urd.toml:1"));
    watch.project.write("story/fog.urd.md", "# Lane\nfoggy\n");
    watch.save("story/urd.toml", "entry = 'main.urd.md'\noverlays = ['fog.urd.md']\n");
    watch.until_built("foggy");
    watch.save("story/fog.urd.md", "# Lane\nclear\n");
    watch.until_built("clear");
}

#[test]
fn a_branch_switch_that_touches_every_file() {
    let watch = Watch::start("");
    for branch in ["north", "south"] {
        let paths: Vec<_> = (0..100).map(|n| format!("acts/part{n}.urd.md")).collect();
        watch.project.write(
            "story/main.urd.md",
            &format!("---\nimport: {}\n---\n", paths.join("\nimport: ")),
        );
        for (n, path) in paths.iter().enumerate() {
            _ = fs::remove_file(watch.project.path(&format!("story/{path}")));
            watch.project.write(&format!("story/{path}"), &format!("# Part {n}\n{branch}\n"));
        }
        watch.until(|round| {
            round["success"] == true && watch.project.read(OUTPUT).matches(branch).count() == 100
        });
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_change_whose_event_is_lost_in_an_overflow() {
    let watch = Watch::start("");
    let queue: usize = fs::read_to_string("/proc/sys/fs/inotify/max_queued_events")
        .unwrap()
        .trim()
        .parse()
        .unwrap();
    watch.signal("STOP");
    // Two files take turns, because the kernel merges equal events in a row.
    let mut noise =
        ["story/a", "story/b"].map(|name| fs::File::create(watch.project.path(name)).unwrap());
    (0..queue + 5000).for_each(|n| noise[n % 2].write_all(b"x").unwrap());
    watch.save_lane("unheard");
    watch.signal("CONT");
    watch.until_built("unheard");
}

#[test]
#[cfg(unix)]
fn the_file_behind_a_link() {
    let watch = Watch::start("");
    watch.project.write("far/away/lane.txt", "# Lane\nlinked\n");
    fs::remove_file(watch.project.path(LANE)).unwrap();
    std::os::unix::fs::symlink(watch.project.path("far/away/lane.txt"), watch.project.path(LANE))
        .unwrap();
    watch.until_built("linked");
    watch.save("far/away/lane.txt", "# Lane\nbehind\n");
    watch.until_built("behind");
}

#[test]
fn only_a_real_change_to_a_source_starts_a_round_and_only_new_output_is_written() {
    let watch = Watch::start("");
    let modified = || fs::metadata(watch.project.path(OUTPUT)).unwrap().modified().unwrap();
    let before = modified();
    watch.save(LANE, &watch.project.read(LANE));
    watch.project.write("story/notes.txt", &watch.project.read(OUTPUT));
    watch.project.write("story/unused.urd.md", "# Unused\n");
    watch.save("story/main.urd.md", &format!("{MAIN}// a comment\n"));

    let round = watch.round();
    assert!(
        round["changed"].as_array().unwrap().len() == 1
            && round["changed"][0].as_str().unwrap().ends_with("main.urd.md")
    );
    assert_eq!(
        (&round["success"], &round["written"], modified()),
        (&json!(true), &json!(false), before)
    );
}

#[test]
fn a_reader_never_sees_half_a_file() {
    let watch = Watch::start("");
    for word in (0..10).map(|n| format!("take{n}")) {
        watch.save_lane(&format!("{word} {}", "mud ".repeat(100_000)));
        while !serde_json::from_str::<Value>(&watch.project.read(OUTPUT))
            .unwrap()
            .to_string()
            .contains(&word)
        {
            assert_ne!(watch.rounds.try_recv(), Err(mpsc::TryRecvError::Disconnected));
        }
    }
}

#[test]
#[cfg(unix)]
fn a_signal_leaves_no_temporary_file() {
    for signal in ["INT", "TERM"] {
        let mut watch = Watch::start("");
        watch.save_lane(&"mud ".repeat(200_000));
        let is_writing = || fs::read_dir(watch.project.path("story")).unwrap().count() > 3;
        while !is_writing() && watch.rounds.try_recv() == Err(mpsc::TryRecvError::Empty) {}
        watch.signal(signal);
        assert!(watch.child.wait().unwrap().success());
        assert_eq!(fs::read_dir(watch.project.path("story")).unwrap().count(), 3);
    }
}

#[test]
fn the_status_line_says_what_a_round_did() {
    let project = Project::new(&[("a.urd.md", "Stray.\n")]);
    let mut child = project
        .command("watch a.urd.md --message-format short")
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut statuses = BufReader::new(child.stderr.take().unwrap())
        .lines()
        .map(Result::unwrap)
        .filter(|line| line.ends_with(" ms."));
    let first = statuses.next().unwrap();
    project.write("a.urd.md", "?x\n");
    let second = statuses.find(|line| line.contains("1 error")).unwrap();
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(
        first.starts_with("Watching. Wrote a.urd.json: 0 errors, 1 warning. Checked 1 file in "),
        "{first}"
    );
    assert!(
        second.starts_with(
            "a.urd.md changed. Nothing was written: 1 error, 0 warnings. Checked 1 file in "
        ),
        "{second}"
    );
}

#[test]
#[cfg_attr(windows, ignore = "Windows lets nobody delete a program's working folder")]
fn its_own_working_folder_deleted_and_made_again() {
    let project = Project::new(&[("story/main.urd.md", MAIN), (LANE, "# Lane\nfirst\n")]);
    let mut command = project.command("watch main.urd.md -o main.urd.json --message-format json");
    command.current_dir(project.path("story"));
    let watch = Watch::run(project, command);
    fs::remove_dir_all(watch.project.path("story")).unwrap();
    watch.until_failed();
    watch.save_lane("second");
    watch.save("story/main.urd.md", MAIN);
    watch.until_built("second");
}

#[test]
fn the_output_is_mended_when_it_is_deleted_and_when_it_can_be_written_again() {
    let watch = Watch::start("");
    let output = watch.project.path(OUTPUT);
    fs::remove_file(&output).unwrap();
    watch.until_built("first");

    fs::remove_file(&output).unwrap();
    while fs::create_dir(&output).is_err() {
        _ = fs::remove_file(&output);
    }
    watch.save_lane("second");
    watch.until_failed();
    fs::remove_dir(&output).unwrap();
    watch.until_built("second");
}

#[cfg(unix)]
#[test]
fn what_a_link_leads_to_is_deleted_and_written_again() {
    for (link, real, lane) in [
        (LANE, "store/lane.md", "store/lane.md"),
        ("story/acts", "store/acts", "store/acts/lane.urd.md"),
    ] {
        let project = Project::new(&[("story/main.urd.md", MAIN), (lane, "# Lane\nfirst\n")]);
        fs::create_dir_all(project.path(link).parent().unwrap()).unwrap();
        std::os::unix::fs::symlink(project.path(real), project.path(link)).unwrap();
        // An output that is a link to nothing yet is written through.
        std::os::unix::fs::symlink("../game/world.json", project.path(OUTPUT)).unwrap();
        let command = project.command("watch story/main.urd.md --message-format json");
        let watch = Watch::run(project, command);
        for word in ["second", "third"] {
            let real = watch.project.path(real);
            fs::remove_file(&real).or_else(|_| fs::remove_dir_all(&real)).unwrap();
            watch.until_failed();
            watch.project.write(lane, &format!("# Lane\n{word}\n"));
            watch.until_built(word);
        }
        assert!(watch.project.read("game/world.json").contains("third"));
    }
}

#[cfg(unix)]
#[test]
fn under_nohup_it_outlives_a_hang_up() {
    let project = Project::new(&[("story/main.urd.md", MAIN), (LANE, "# Lane\nfirst\n")]);
    let mut command = Command::new("nohup");
    command
        .args([env!("CARGO_BIN_EXE_urd"), "watch", "story/main.urd.md", "--message-format=json"])
        .current_dir(project.path(""));
    let watch = Watch::run(project, command);
    watch.signal("HUP");
    watch.save_lane("second");
    watch.until_built("second");
}

#[test]
fn line_files_and_translations_are_followed() {
    let settings = "output = \"main.urd.json\"\nlanguages = [\"fr\"]\n";
    let project =
        Project::new(&[("story/main.urd.md", "# Yard\nfirst\n"), ("story/urd.toml", settings)]);
    let command = project.command(&format!(
        "watch story/main.urd.md --message-format json --schema full --language fr -o {OUTPUT}"
    ));
    let watch = Watch::run(project, command);
    assert_eq!(watch.project.run("lines story/main.urd.md").status, 0);
    watch.project.replace("story/locale/fr.po", "first\"\nmsgstr \"", "first\"\nmsgstr \"premier");
    watch.until_built("premier");

    let rows = watch.project.read("story/main.urd.lines");
    let id = &rows.lines().last().unwrap()[..10];
    watch.save("story/main.urd.lines", &rows.replace(id, "b123456789"));
    watch.until_built("b123456789");
}

#[test]
fn the_first_line_file_gives_the_output_its_ids() {
    let watch = Watch::start("--schema full");
    assert_eq!(watch.project.run("lines story/main.urd.md").status, 0);
    watch.until_built("\"line\"");
}
