//! Reads an ink story.
//!
//! ink has no menus and no lines of its own. It collects choices as play passes them, and text until a newline comes that no
//! glue removes. `lower/` keeps to that, and the passes after it work out what Urd has to be told beforehand.

mod ahead;
mod ast;
mod counts;
mod functions;
mod glue_and_tags;
mod includes;
mod joins;
mod lower;
mod menus;
mod parse;
mod passing;
mod polish;
mod reach;
mod spacing;
mod speech;
mod symbols;
mod threads;
mod types;

use std::path::Path;

use self::symbols::Symbols;
use crate::{
    originals::{Message, Originals},
    story::Story,
};

pub(crate) fn read(path: &Path, originals: &mut Originals<'_>) -> Result<Story, Message> {
    let source = includes::read(path, originals)?;
    let mut story = Story::for_originals(originals, urd_db::path::parent(&originals.files[0].path));
    let symbols = Symbols::new(&source, &mut story).map_err(|fault| originals.refusal(fault))?;
    let mut lowered = lower::lower(&source, &symbols, &mut story, originals)
        .map_err(|fault| originals.refusal(fault))?;

    counts::count_flows(&mut story, &symbols, &mut lowered);
    let is_in_thread = threads::turn_into_calls(&mut story, originals);
    menus::build(&mut story, lowered.offers, &is_in_thread, originals);
    counts::count_first_turn(&mut story);
    let run_on_flag = glue_and_tags::settle(&mut story, originals);
    joins::decide(&mut story, originals);
    if let Some(flag) = run_on_flag {
        glue_and_tags::drop_needless_glue(flag, &mut story);
    }
    polish::polish(&mut story);
    Ok(story)
}
