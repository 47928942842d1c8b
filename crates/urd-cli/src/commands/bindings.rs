//! `urd bindings`.

use std::path::Path;

use urd_build::{Language, bindings};
use urd_engine::FromModel;
use urd_runtime::World;

use super::short_lived_workspace;
use crate::{
    args::{BindingsArgs, BindingsLanguage},
    failure::{Failure, Outcome},
    output::{read_text, to_stdout, write_text},
    playable,
    report::Reporter,
    text::shown,
};

pub(crate) fn run(args: &BindingsArgs) -> Outcome {
    let workspace = short_lived_workspace();
    let reporter = Reporter::for_people(clap::ColorChoice::Auto);
    let model =
        playable::load(workspace, &playable::project(&args.sources, workspace)?, &reporter)?;
    let language = match args.lang {
        BindingsLanguage::Rust => Language::Rust,
        BindingsLanguage::Csharp => Language::CSharp,
        BindingsLanguage::Ts => Language::TypeScript,
    };
    let code = bindings(&World::from_model(model), language);
    let Some(path) = args.output.as_deref().filter(|&path| path != Path::new("-")) else {
        return to_stdout(|out| out.write_all(code.as_bytes()));
    };
    if path.is_file() && !may_replace(&read_text(path)?, &code) {
        return Err(Failure::message(format_args!(
            "'{}' is there already, and holds no bindings. Name another file, or remove that one",
            shown(path)
        )));
    }
    write_text(path, &code)?;
    reporter.summary(format_args!("Wrote {}.", shown(path)))
}

/// All bindings start with the same line.
fn may_replace(old: &str, new: &str) -> bool {
    old.trim().is_empty() || old.trim_start_matches('\u{feff}').lines().next() == new.lines().next()
}
