//! `urd lines`, and a translated build.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Stdio,
};

use divan::Bencher;

use crate::{
    urd,
    worlds::{self, Files, Size},
};

#[derive(Clone, Copy, Debug)]
enum Tale {
    Large,
    /// 100,000 lines that differ in a number, in sections of 5,000.
    Alike,
}

impl Tale {
    const ALL: [Self; 2] = [Self::Large, Self::Alike];

    fn files(self) -> Files {
        let mut files = match self {
            Self::Large => Size::Large.all_files(),
            Self::Alike => alike(),
        };
        files.push(("urd.toml".into(), "languages = [\"fr\"]\n".into()));
        files
    }

    /// With no line files.
    fn write(self) -> PathBuf {
        let name = format!("{self:?}-lines");
        fs::remove_dir_all(worlds::write(&name, &self.files())).unwrap();
        worlds::write(&name, &self.files())
    }

    /// After `urd lines`, with each entry filled in.
    fn write_translated(self) -> PathBuf {
        let dir = self.write();
        run(&dir, &["lines"]);
        let (mut translated, mut source) = (String::new(), "\"\"");
        let entries = fs::read_to_string(dir.join("locale/fr.po")).unwrap();
        for line in entries.lines() {
            source = line.strip_prefix("msgid ").unwrap_or(source);
            if line == "msgstr \"\"" && source != "\"\"" {
                translated += &format!("msgstr \"Déjà {}\n", &source[1..])
            } else {
                translated.extend([line, "\n"])
            }
        }
        fs::write(dir.join("locale/fr.po"), translated).unwrap();
        dir
    }
}

fn alike() -> Files {
    let chapter = |chapter: usize| {
        let lines =
            (0..5000).map(|n| format!("The guard counts sheep number {chapter}-{n}, and yawns.\n"));
        (format!("night{chapter}.urd.md"), format!("== watch\n{}", lines.collect::<String>()))
    };
    let mut files: Files = (0..20).map(chapter).collect();
    let imports: String = files.iter().map(|(path, _)| format!("import: {path}\n")).collect();
    files.push(("main.urd.md".into(), format!("---\n{imports}---\n")));
    files
}

/// Of each `step` lines of text, one changes: by turns it is edited, or swaps with the next that would be.
fn revised(source: &str, step: usize) -> String {
    let mut lines: Vec<_> = source.lines().map(str::to_owned).collect();
    let is_text = |line: &str| line.ends_with('.') && !line.contains("description");
    let chosen: Vec<_> = (0..lines.len()).filter(|&at| is_text(&lines[at])).step_by(step).collect();
    for four in chosen.chunks(4) {
        for &at in four.iter().step_by(2) {
            let end = lines[at].len() - 1;
            lines[at].insert_str(end, " again");
        }
        // The last words change places, so each line keeps its indentation and its speaker.
        if let [_, first, _, second] = *four {
            let words = |line: &mut String| {
                line.split_off(
                    line.find(": ")
                        .map_or(line.len() - line.trim_start_matches([' ', '!']).len(), |at| {
                            at + 2
                        }),
                )
            };
            let (one, other) = (words(&mut lines[first]), words(&mut lines[second]));
            lines[first] += &other;
            lines[second] += &one;
        }
    }
    lines.join("\n") + "\n"
}

fn run(dir: &Path, args: &[&str]) {
    assert!(
        urd()
            .args(args)
            .current_dir(dir)
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .status()
            .unwrap()
            .success()
    );
}

#[divan::bench(args = Tale::ALL, sample_count = 5, sample_size = 1)]
fn first_run(bencher: Bencher<'_, '_>, tale: Tale) {
    bencher.with_inputs(|| tale.write()).bench_local_values(|dir| run(&dir, &["lines"]));
}

fn after_changes(bencher: Bencher<'_, '_>, tale: Tale, step: usize) {
    let changed = || {
        let dir = tale.write_translated();
        for (path, text) in tale.files().iter().filter(|(path, _)| path.ends_with(".md")) {
            fs::write(dir.join(path), revised(text, step)).unwrap();
        }
        dir
    };
    bencher.with_inputs(changed).bench_local_values(|dir| run(&dir, &["lines"]));
}

#[divan::bench(args = Tale::ALL, sample_count = 5, sample_size = 1)]
fn after_a_tenth_changed(bencher: Bencher<'_, '_>, tale: Tale) {
    after_changes(bencher, tale, 10);
}

#[divan::bench(args = Tale::ALL, sample_count = 3, sample_size = 1)]
fn after_all_changed(bencher: Bencher<'_, '_>, tale: Tale) {
    after_changes(bencher, tale, 1);
}

const SCHEMAS: [&str; 2] = ["v1", "full"];

#[divan::bench(args = SCHEMAS, sample_count = 15, sample_size = 1)]
fn build_without_line_files(bencher: Bencher<'_, '_>, schema: &str) {
    let dir = Tale::Large.write();
    bencher.bench_local(|| run(&dir, &["main.urd.md", "--schema", schema]));
}

#[divan::bench(sample_count = 15, sample_size = 1)]
fn build_with_ids(bencher: Bencher<'_, '_>) {
    let dir = Tale::Large.write_translated();
    bencher.bench_local(|| run(&dir, &["main.urd.md", "--schema", "full"]));
}

#[divan::bench(args = SCHEMAS, sample_count = 15, sample_size = 1)]
fn build_translated(bencher: Bencher<'_, '_>, schema: &str) {
    let dir = Tale::Large.write_translated();
    bencher.bench_local(|| run(&dir, &["main.urd.md", "--schema", schema, "--language", "fr"]));
}
