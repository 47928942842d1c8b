//! A directory to run `urd` in.

use std::{fs, path::PathBuf, process::Command};

use tempfile::TempDir;

pub(crate) const YARD: &str = "# Yard\nMud.\n";

/// The entry of the example world. Under Wine the path needs its drive, which `absolute` adds.
pub(crate) fn example() -> PathBuf {
    let entry = concat!(env!("CARGO_MANIFEST_DIR"), "/../../test_data/lighthouse/main.urd.md");
    std::path::absolute(entry).unwrap()
}

pub(crate) struct Project(TempDir);

pub(crate) struct Run {
    pub(crate) status: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Project {
    pub(crate) fn new(files: &[(&str, &str)]) -> Self {
        let project = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| project.write(name, text));
        project
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// The project's directory as messages show it.
    pub(crate) fn shown_path(&self) -> String {
        urd_db::path::for_people(self.0.path())
    }

    pub(crate) fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The names in the top directory.
    pub(crate) fn list(&self) -> Vec<String> {
        let mut names: Vec<_> = fs::read_dir(self.path(""))
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    pub(crate) fn command(&self, args: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_urd"));
        command
            .args(args.split_whitespace())
            .current_dir(self.path(""))
            .env_remove("CLICOLOR_FORCE");
        command
    }

    pub(crate) fn run(&self, args: &str) -> Run {
        Run::of(&mut self.command(args))
    }

    /// Each call with its status and all that it printed.
    pub(crate) fn transcript(&self, calls: &[&str]) -> String {
        let runs = calls.iter().map(|args| (args, self.run(args)));
        runs.map(|(args, run)| {
            format!("$ urd {args}\n{}{}[{}]\n", run.stdout, run.stderr, run.status)
        })
        .collect()
    }
}

impl Run {
    pub(crate) fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code().unwrap(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    /// Each line of standard output, as JSON.
    pub(crate) fn json_lines(&self) -> Vec<serde_json::Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    pub(crate) fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}
