//! `urd init`.

use std::{
    fs::{self, File},
    io::{self, Write},
    path::Path,
};

use urd_compiler::{Project, Workspace};

use crate::{
    failure::{Failure, Outcome},
    output::to_stdout,
    text::shown,
    tool_rule::KEEP_FORMATTER_AWAY,
};

const ENTRY: &str = "main.urd.md";
const FILES: [(&str, &str); 4] = [
    (ENTRY, include_str!("../../template/main.urd.md")),
    ("lantern.urd.test", include_str!("../../template/lantern.urd.test")),
    ("cast.urd.md", include_str!("../../template/cast.urd.md")),
    ("urd.toml", include_str!("../../template/urd.toml")),
];

pub(crate) fn run(dir: &Path, world_name: Option<&str>) -> Outcome {
    let path = |name: &str| {
        if dir == Path::new(".") { Path::new(name).to_owned() } else { dir.join(name) }
    };
    let failure = |path: &Path, error: io::Error| {
        Failure::message(format_args!("cannot create '{}': {error}", shown(path)))
    };
    if let Some(taken) =
        FILES.iter().map(|(name, _)| path(name)).find(|path| path.symlink_metadata().is_ok())
    {
        return Err(Failure::message(format_args!(
            "'{}' exists already, so nothing was written. Choose another directory.",
            shown(&taken)
        )));
    }
    fs::create_dir_all(dir).map_err(|error| failure(dir, error))?;
    let mut created = Vec::new();
    for (name, text) in FILES {
        let text = match world_name {
            Some(world_name) if name == ENTRY => frontmatter_for(world_name) + text,
            _ => text.to_owned(),
        };
        let file = File::create_new(path(name)).inspect(|_| created.push(path(name)));
        if let Err(error) = file.and_then(|mut file| file.write_all(text.as_bytes())) {
            // Half a project would only stand in the way of the next try.
            for path in created.iter() {
                _ = fs::remove_file(path);
            }
            return Err(failure(&path(name), error));
        }
    }
    KEEP_FORMATTER_AWAY
        .add_in(dir)
        .map_err(|error| failure(&path(KEEP_FORMATTER_AWAY.file), error))?;
    let place =
        if dir == Path::new(".") { "here".to_owned() } else { format!("in {}", shown(dir)) };
    to_stdout(|out| {
        writeln!(
            out,
            "Created main.urd.md, cast.urd.md, a test and urd.toml. Run 'urd play' {place} to play them."
        )
    })
}

/// A title that cannot be the name of a world, such as `1984`, becomes its description.
fn frontmatter_for(title: &str) -> String {
    let on_one_line = title.split_whitespace().collect::<Vec<_>>().join(" ");
    let quoted = on_one_line.replace('\\', "\\\\").replace('"', "\\\"");
    let with_key = |key: &str| format!("---\n{key}: \"{quoted}\"\n---\n\n");
    let mut trial = Workspace::in_memory();
    trial.set_file(ENTRY, with_key("world"));
    with_key(if trial.world(&Project::new(ENTRY)).has_errors() { "description" } else { "world" })
}
