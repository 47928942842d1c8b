//! Writes a [`Story`] as the files of a world.

mod cast;
mod files;
mod layout;
mod line_files;
mod names;
mod never_empty;
mod page;
mod repair;
mod sections;
mod simplify;
mod spell;
mod uses;

use urd_compiler::Workspace;

use self::{files::Files, layout::Layout, names::Names, spell::Speller};
use crate::{
    originals::{Message, Originals},
    story::Story,
};

/// The text of each file, by its path.
pub(crate) fn world(
    mut story: Story,
    originals: &mut Originals<'_>,
) -> Result<Vec<(String, String)>, Message> {
    simplify::simplify(&mut story);
    let files = Files::new(&story, originals);
    let layout = Layout::new(&mut story, &files);
    let names = Names::new(&mut story, &layout, &files);
    let speller = Speller { story: &story, names: &names, files: &files, file: 0 };

    let mut pages = sections::pages(speller, &layout);
    pages.push(cast::page(speller));
    let mut workspace = Workspace::in_memory();
    let settings = cast::settings(&story, &files);
    workspace.set_file("urd.toml", &settings);
    line_files::drop_unfit_ids(&mut pages, originals);
    repair::make_it_build(&mut pages, &files, originals, &mut workspace)?;

    let mut written = vec![("urd.toml".to_owned(), settings)];
    written.extend(pages.iter().map(|page| (page.path.clone(), page.text())));
    written.extend(line_files::write(speller, &pages, &mut workspace)?);
    Ok(written)
}
