//! Things to time, in the programs of any build. Each function sets one up, and each call of the result does it once.

use std::{
    fs,
    io::{BufRead, BufReader},
    path::{Path, PathBuf},
    process::{Child, Command, Stdio},
};

use crate::{editor::Editor, worlds::Size};

pub(crate) type Probe = Box<dyn FnMut()>;

/// A directory with `urd` and `urd-lsp` in it.
pub(crate) struct Build(pub(crate) PathBuf);

impl Build {
    pub(crate) fn own() -> Self {
        Self(Path::new(env!("CARGO_BIN_EXE_urd")).parent().unwrap().to_owned())
    }

    pub(crate) fn command(&self, program: &str) -> Command {
        Command::new(self.0.join(program))
    }

    /// Builds a world to the null device, and returns the exit status.
    pub(crate) fn compile(&self, entry: &Path) -> Option<i32> {
        self.command("urd")
            .arg(entry)
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .status()
            .unwrap()
            .code()
    }
}

/// A program that is ended when this is dropped.
struct Running(Child);

impl Running {
    fn start(command: &mut Command) -> Self {
        Self(
            command
                .stdin(Stdio::piped())
                .stdout(Stdio::piped())
                .stderr(Stdio::null())
                .spawn()
                .unwrap(),
        )
    }

    /// The lines that it prints. It runs for as long as the iterator lives.
    fn lines(mut self) -> impl Iterator<Item = String> {
        let mut lines = BufReader::new(self.0.stdout.take().unwrap()).lines();
        std::iter::from_fn(move || {
            let _running = &self;
            lines.next().map(Result::unwrap)
        })
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

/// The entry file, with a line in the first scene that is new in each edit.
pub(crate) struct FirstScene {
    pub(crate) path: PathBuf,
    text: String,
    edits: usize,
}

impl FirstScene {
    pub(crate) fn of(dir: &Path) -> Self {
        let path = dir.join("main.urd.md");
        Self { text: fs::read_to_string(&path).unwrap(), path, edits: 0 }
    }

    /// Returns the new line, and the text of the file with it.
    pub(crate) fn edit(&mut self) -> (String, String) {
        self.edits += 1;
        let line = format!("Day {}.", self.edits);
        let heading = if self.text.contains("# Square\n") { "# Square\n" } else { "== start\n" };
        let text = self.text.replacen(heading, &format!("{heading}{line}\n"), 1);
        (line, text)
    }
}

pub(crate) fn cold(build: &Build, _: Size, dir: &Path) -> Probe {
    let build = Build(build.0.clone());
    let entry = dir.join("main.urd.md");
    Box::new(move || assert_eq!(build.compile(&entry), Some(0)))
}

pub(crate) fn keystroke_in_a_condition(build: &Build, size: Size, dir: &Path) -> Probe {
    let mut editor = Editor::start_in(build, size, dir, "? @hand");
    Box::new(move || editor.break_or_mend())
}

/// Each path is a new one, of a file that does not exist.
pub(crate) fn keystroke_in_an_import(build: &Build, size: Size, dir: &Path) -> Probe {
    let mut editor = Editor::start_in(build, size, dir, "import: ../");
    Box::new(move || editor.type_and_wait())
}

/// From saving a chapter with one more line to the end of the round that writes the new output.
pub(crate) fn watch(build: &Build, size: Size, dir: &Path) -> Probe {
    watch_with(build, size, dir, &[])
}

pub(crate) fn watch_compact(build: &Build, size: Size, dir: &Path) -> Probe {
    watch_with(build, size, dir, &["--compact"])
}

fn watch_with(build: &Build, size: Size, dir: &Path, flags: &[&str]) -> Probe {
    let mut command = build.command("urd");
    command.args(["watch", "main.urd.md", "--message-format=json"]).args(flags).current_dir(dir);
    let mut rounds =
        Running::start(&mut command).lines().filter(|line| line.contains(r#""event":"built""#));
    rounds.next();
    let path = dir.join(size.middle_file());
    let mut text = fs::read_to_string(&path).unwrap();
    Box::new(move || {
        text += "One more line.\n";
        fs::write(&path, &text).unwrap();
        assert!(rounds.next().unwrap().contains(r#""written":true"#));
    })
}

/// From saving a changed line to reading it in the scene.
pub(crate) fn reload_in_play(build: &Build, _: Size, dir: &Path) -> Probe {
    let mut scene = FirstScene::of(dir);
    let mut lines =
        Running::start(build.command("urd").args(["play", "--seed=1"]).arg(&scene.path)).lines();
    lines.next();
    Box::new(move || {
        let (line, text) = scene.edit();
        fs::write(&scene.path, text).unwrap();
        assert!(lines.any(|printed| printed == line));
    })
}

/// From sending a changed line to the server to reading it in the game of the editor's panel.
pub(crate) fn reload_in_the_panel(build: &Build, _: Size, dir: &Path) -> Probe {
    let mut scene = FirstScene::of(dir);
    let mut editor = Editor::open(build, dir, &scene.path, (0, 0));
    editor.perform();
    Box::new(move || {
        let (line, text) = scene.edit();
        editor.replace_text(&text);
        assert!(editor.perform().contains(&line));
    })
}

/// A process that reads a compiled world, loads it and plays its first turn.
pub(crate) fn play_compiled(build: &Build, _: Size, dir: &Path) -> Probe {
    let mut command = build.command("urd");
    command.args(["build", "main.urd.md", "--schema=full", "-o", "full.json"]).current_dir(dir);
    assert!(command.output().unwrap().status.success());
    let mut command = build.command("urd");
    command.args(["play", "--json", "--seed=1", "full.json"]).current_dir(dir);
    Box::new(move || assert!(command.output().unwrap().status.success()))
}
