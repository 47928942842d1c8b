//! The examples in the README and the manual are true.
//!
//! | Fence | Holds |
//! |---|---|
//! | `urd` | A world with no diagnostic. `//- path` starts a file, and those in `mods/` are overlays. |
//! | `urd URD301` | A world with that diagnostic alone |
//! | `urd full` | The same in the `full` schema |
//! | `urd continued` | More lines for the last world |
//! | `urd-test` | A test that the last world passes |
//! | `json`, `json full` | The last world's output |
//! | `console` | A call on the last world, and all that it prints |

use std::{collections::BTreeSet, fs, path::Path};

use serde_json::Value;

use crate::project::Project;

struct Example {
    project: Project,
    args: String,
}

impl Example {
    fn new(text: &str) -> Self {
        let text = format!("\n//- main.urd.md\n{text}");
        let files: Vec<_> = text
            .split("\n//- ")
            .skip(1)
            .map(|block| block.split_once('\n').unwrap_or((block, "")))
            .collect();
        let overlays = files.iter().filter(|(path, _)| path.starts_with("mods/"));
        let flags: String = overlays.map(|(path, _)| format!(" --overlay {path}")).collect();
        Self { project: Project::new(&files), args: format!("main.urd.md{flags}") }
    }

    fn codes(&self, schema: &str) -> BTreeSet<String> {
        let run = self
            .project
            .run(&format!("check {} --schema {schema} --message-format json", self.args));
        let code = |line| serde_json::from_str::<Value>(line).unwrap()["code"].take();
        run.stdout.lines().map(|line| code(line).as_str().unwrap().to_owned()).collect()
    }
}

/// Returns how many worlds the page has.
fn check_page(path: &Path) -> usize {
    let page = fs::read_to_string(path).unwrap();
    let (mut source, mut count) = (String::new(), 0);
    for block in page.split("\n```").skip(1).step_by(2) {
        let (fence, text) = block.split_once('\n').unwrap();
        let (place, text) = (format!("in {path:?}:\n{text}"), format!("{text}\n"));
        match fence.split_whitespace().collect::<Vec<_>>()[..] {
            ["urd", ref words @ ..] => {
                source = if words.contains(&"continued") { source + &text } else { text };
                let codes =
                    words.iter().filter(|word| word.starts_with("URD")).map(|&word| word.into());
                let schema = if words.contains(&"full") { "full" } else { "v1" };
                assert_eq!(Example::new(&source).codes(schema), codes.collect(), "{place}");
                count += 1;
            }
            ["json", ref schema @ ..] => {
                let (example, schema) = (Example::new(&source), schema.first().unwrap_or(&"v1"));
                let run = example.project.run(&format!("{} --schema {schema}", example.args));
                assert_eq!(run.json(), serde_json::from_str::<Value>(&text).unwrap(), "{place}");
            }
            ["urd-test"] => {
                let example = Example::new(&source);
                example.project.write("page.urd.test", &text);
                let run = example.project.run(&format!("test {}", example.args));
                assert_eq!(run.status, 0, "{place}\n{}", run.stderr);
            }
            ["console"] => {
                let (call, printed) = text.split_once('\n').unwrap();
                let run = Example::new(&source).project.run(call.strip_prefix("$ urd ").unwrap());
                assert_eq!(run.stdout + &run.stderr, printed, "{place}");
            }
            _ => {}
        }
    }
    count
}

#[test]
fn each_example_gives_what_its_page_says() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let pages = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = pages.filter(|page| page.extension().is_some_and(|extension| extension == "md"));
    // The library's tests check the examples of the diagnostics, at their source.
    let pages = pages.filter(|page| !page.ends_with("diagnostics.md"));
    let count: usize = pages.chain([root.join("README.md")]).map(|page| check_page(&page)).sum();
    assert!(count > 10, "only {count} examples were found");
}
