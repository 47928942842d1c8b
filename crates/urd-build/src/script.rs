//! Compiles a world from a Cargo build script.

use std::{
    collections::BTreeSet,
    env, fmt, fs,
    path::{Path, PathBuf},
};

use urd_compiler::{Schema, Workspace, diagnostics::Severity};
use urd_runtime::World;

use crate::source::{Language, bindings};

/// Why a world could not be compiled. It is shown as plain text, also when `main` returns it.
pub struct BuildError(String);

/// Compiles the world whose first file is `entry`, with the settings of its `urd.toml`. Call it from `build.rs`.
///
/// It writes `NAME.json` and `NAME.rs` into Cargo's `OUT_DIR`. The second has the [bindings], and the first as the
/// constant `JSON`. Cargo shows the world's warnings, and runs the script again when one of its files changes.
/// Keep the story in a folder of its own: if Cargo's `target` is inside it, the script may run on every build.
pub fn compile(entry: impl AsRef<Path>, name: &str) -> Result<(), BuildError> {
    let out_dir = env::var_os("OUT_DIR")
        .ok_or_else(|| BuildError("OUT_DIR is not set, so this is no build script".to_owned()))?;
    let mut for_cargo = Vec::new();
    let result = compile_into(Path::new(&out_dir), entry.as_ref(), name, &mut for_cargo);
    #[expect(clippy::print_stdout, reason = "this is how a build script speaks to Cargo")]
    for line in for_cargo {
        // A line break would end the instruction, and what follows it would be read as another.
        println!("cargo::{}", line.replace(['\n', '\r'], " "));
    }
    result
}

fn compile_into(
    out_dir: &Path,
    entry: &Path,
    name: &str,
    for_cargo: &mut Vec<String>,
) -> Result<(), BuildError> {
    let workspace = Workspace::on_disk();
    let entry = std::path::absolute(entry).map_err(failed)?;
    let project = workspace.project(&entry).map_err(failed)?.with_schema(Schema::Full);
    let sources = workspace.world(&project);

    for path in paths_to_watch(&sources, out_dir) {
        for_cargo.push(format!("rerun-if-changed={}", path.display()));
    }
    let mut errors = String::new();
    for diagnostic in sources.diagnostics() {
        if diagnostic.severity == Severity::Error {
            errors += &format!("\n{diagnostic}");
        } else {
            for_cargo.push(format!("warning={diagnostic}"));
        }
    }
    let Some(json) = sources.json(Schema::Full).map(|json| json.to_string()) else {
        return Err(BuildError(format!("{} has errors:{errors}", entry.display())));
    };

    let mut code = bindings(&World::from_json(&json).map_err(failed)?, Language::Rust);
    let json_name = format!("{name}.json");
    code += &format!(
        "\n/// The compiled world.\n#[allow(dead_code, unreachable_pub)]\npub const JSON: &str = include_str!({json_name:?});\n"
    );
    write(&out_dir.join(json_name), &json)?;
    write(&out_dir.join(format!("{name}.rs")), &code)
}

/// The paths for Cargo to look at before each build.
///
/// If one is missing, Cargo runs the script on every build. So the folder of a missing file stands in for it. That is
/// no help if the build itself writes below that folder, and the script then does run every time.
fn paths_to_watch(sources: &urd_compiler::World<'_>, out_dir: &Path) -> BTreeSet<PathBuf> {
    let mut paths = BTreeSet::new();
    for input in sources.inputs().into_iter().map(PathBuf::from).chain(sources.input_folders()) {
        if input.exists() {
            paths.insert(input);
        } else if input.starts_with(sources.root()) {
            let folder = input.ancestors().find(|above| above.exists());
            let quiet_folder = folder.filter(|folder| !out_dir.starts_with(folder));
            paths.insert(quiet_folder.unwrap_or(&input).to_owned());
        }
        // What is left is a `urd.toml` that might one day appear above the story. To look for that, Cargo would
        // have to search every folder around the game.
    }
    paths
}

#[expect(
    clippy::disallowed_methods,
    reason = "Cargo uses nothing of a build script that has not finished"
)]
fn write(path: &Path, text: &str) -> Result<(), BuildError> {
    fs::write(path, text)
        .map_err(|error| BuildError(format!("cannot write {}: {error}", path.display())))
}

fn failed(error: impl fmt::Display) -> BuildError {
    BuildError(error.to_string())
}

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl fmt::Debug for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for BuildError {}

#[cfg(test)]
mod tests {
    use super::*;

    /// What Cargo is told, with the folder left out, and how the script ends.
    fn run_in(dir: &Path, files: &[(&str, &str)]) -> (Vec<String>, Result<(), BuildError>) {
        for (name, text) in files {
            write(&dir.join(name), text).unwrap();
        }
        let mut for_cargo = Vec::new();
        let result = compile_into(dir, &dir.join("main.urd.md"), "story", &mut for_cargo);
        let folder = format!("{}{}", dir.display(), std::path::MAIN_SEPARATOR);
        (for_cargo.iter().map(|line| line.replace(&folder, "")).collect(), result)
    }

    #[test]
    fn cargo_learns_of_each_file_and_each_warning() {
        let dir = tempfile::tempdir().unwrap();
        let (for_cargo, result) = run_in(
            dir.path(),
            &[
                ("urd.toml", "entry = \"main.urd.md\"\n"),
                ("main.urd.md", "---\nimport: ./cast.urd.md\n---\n== start\n> gold = 1\n"),
                ("cast.urd.md", "---\nvariables:\n  gold: 5\n---\n"),
            ],
        );
        result.unwrap();
        for file in ["main.urd.md", "cast.urd.md", "urd.toml"] {
            assert!(for_cargo.contains(&format!("rerun-if-changed={file}")), "{for_cargo:?}");
        }
        assert!(
            for_cargo.iter().any(|line| line.starts_with("warning=") && line.contains("URD602")),
            "{for_cargo:?}"
        );
        assert!(dir.path().join("story.rs").is_file() && dir.path().join("story.json").is_file());
    }

    #[test]
    fn the_folder_stands_in_for_line_files_that_do_not_exist_yet() {
        let story = tempfile::tempdir().unwrap();
        let target = tempfile::tempdir().unwrap();
        let entry = story.path().join("main.urd.md");
        write(&entry, "== start\nHello.\n").unwrap();
        let workspace = Workspace::on_disk();
        let sources = workspace.world(&workspace.project(&entry).unwrap());
        let root = sources.root();

        let watched = paths_to_watch(&sources, target.path());
        assert_eq!(watched, [root.to_owned(), root.join("main.urd.md")].into());
        let watched = paths_to_watch(&sources, &root.join("target"));
        assert!(watched.contains(&root.join("main.urd.lines")) && !watched.contains(root));
    }

    #[test]
    fn an_error_in_the_story_fails_the_build_with_its_place() {
        let dir = tempfile::tempdir().unwrap();
        let (_, result) = run_in(dir.path(), &[("main.urd.md", "== start\n-> nowhere\n")]);
        let message = format!("{:?}", result.unwrap_err());
        assert!(message.contains("main.urd.md:2:") && message.contains("nowhere"), "{message}");
        assert!(!dir.path().join("story.rs").exists());
    }
}
