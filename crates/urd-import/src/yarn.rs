//! Reads a Yarn story, of version 2 or 3.

mod ast;
mod lower;
mod parse;
mod project;
mod strings;
mod types;

use std::path::Path;

use crate::{
    originals::{Message, Originals},
    story::Story,
};

pub(crate) fn read(path: &Path, originals: &mut Originals<'_>) -> Result<Story, Message> {
    let project = project::find(path, originals.disk)?;
    let mut nodes = Vec::new();
    for source in &project.sources {
        let file = originals.load(source)?;
        let parsed = parse::parse(&originals.files[file].text, file);
        nodes.extend(parsed.map_err(|fault| originals.refusal(fault))?);
    }
    let mut story = Story::for_originals(originals, &project.folder);
    story.is_hosted = true;
    story.language = project.language;
    let mut tables = Vec::new();
    for (language, path) in project.string_tables {
        tables.push(strings::read(language, &path, originals.disk)?);
    }
    lower::lower(&nodes, &tables, &mut story, originals);
    Ok(story)
}
