//! `urd play`.

mod files;
mod input;
mod json;
mod random;
mod reload;
mod rendered;
mod scene;
mod session;
mod terminal;
mod to;

use std::{
    hash::{BuildHasher, RandomState},
    path::Path,
    sync::Arc,
};

use urd_compiler::{Project, Workspace};
use urd_engine::{Model, Pace};
use urd_schema::full::Version;

use self::{
    files::OwnFiles,
    input::Inputs,
    json::Names,
    session::{Origin, Session, say_picks},
};
use crate::{
    args::PlayArgs,
    content::Content,
    failure::{Failure, Outcome},
    output::read_text,
    playable,
    report::Reporter,
    text::{plain, shown},
};

pub(crate) fn run(args: &PlayArgs) -> Outcome {
    let workspace = Workspace::on_disk();
    let reporter = Reporter::for_people(args.color);
    let (world, project) = load(args, &workspace, &reporter)?;
    let path = match (&args.to, &project) {
        (Some(place), Some(project)) => {
            Some(to::path_to(&workspace, &workspace.world(project), &world, place, args.seed)?)
        }
        (Some(_), None) => {
            return Err(Failure::Usage(
                "'--to' needs the sources, not a compiled world".to_owned(),
            ));
        }
        (None, _) => None,
    };
    let mut files = OwnFiles::default();
    let origin =
        match (&args.load, path.as_ref().map(|(seed, _)| *seed).or(args.seed).or(world.seed)) {
            (Some(path), _) => Origin::Save(files.load(path)?),
            (None, Some(seed)) => Origin::Seed(seed),
            (None, None) => {
                // The seed is kept short, so that a writer can type it again.
                let seed = RandomState::new().hash_one(0) % 1_000_000;
                reporter.summary(format_args!("The seed is {seed}."))?;
                Origin::Seed(seed)
            }
        };
    let (mut session, misfits) = Session::new(
        if args.step { Pace::Beats } else { Pace::Turns },
        &world,
        origin,
    )
    .map_err(|error| match &args.load {
        Some(path) => {
            Failure::message(format_args!("cannot load '{}': {}", shown(path), plain(&error)))
        }
        None => Failure::message(plain(&error)),
    })?;
    for misfit in &misfits {
        reporter.summary(format_args!("warning: {}", plain(misfit)))?;
    }

    if let Some((seed, acts)) = &path {
        let ids: Vec<_> = acts.iter().map(|act| act.spelling(&world).into_owned()).collect();
        // The last pick may be a blocked option, which is picked to show its message.
        if let Some(stop) = session.replay(&ids)
            && let Ok(blocked) = session.game().find_offer(&ids[stop.number - 1])
        {
            _ = session.pick(blocked);
        }

        reporter.summary(format_args!("The seed is {seed}. {}", plain(&say_picks(&ids))))?;
    }

    let is_compiled = project.is_none();
    let names =
        if is_compiled && world.version == Version::First { Names::OfRenamed } else { Names::All };
    let inputs = Inputs::new();
    if args.save.is_some() || args.record.is_some() {
        inputs.stop_on_signal();
    }
    let played = match (args.random, args.json) {
        (Some(picks), _) => random::play(&mut session, picks, args, names, &inputs),
        (None, true) => json::play(&mut session, names, &inputs),
        (None, false) => {
            if let Some(project) = project {
                reload::follow(workspace, project, args, inputs.sender());
            }
            terminal::play(&mut session, &mut files, args, &inputs)
        }
    };
    let mut write = |path: &Path, text: &str| {
        files.write(path, text)?.map_or(Ok(()), |kept| reporter.summary(kept))
    };
    // The save and the recording are written even if play has failed, for instance on a closed pipe.
    let saved = args.save.as_ref().map_or(Ok(()), |path| write(path, &session.game().save()));
    let recorded = args
        .record
        .as_ref()
        .map_or(Ok(()), |path| write(path, &session.as_test().map_err(Failure::Message)?));
    saved.and(recorded).and(played)
}

/// Loads the world, and also returns its project unless it comes compiled.
fn load(
    args: &PlayArgs,
    workspace: &Workspace,
    reporter: &Reporter,
) -> Outcome<(Arc<Model>, Option<Project>)> {
    let is_compiled = |path: &&Path| match Content::at(workspace, path) {
        Content::CompiledWorld | Content::OtherJson => true,
        Content::Source => {
            path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json"))
        }
        _ => false,
    };
    if let Some(path) = args.sources.entry.as_deref().filter(is_compiled) {
        if args.language.language.is_some() {
            return Err(Failure::Usage(
                "'--language' needs the sources; a compiled world has one language".to_owned(),
            ));
        }
        let world = Model::from_json(&read_text(path)?);
        let refused = |error: urd_engine::LoadError| {
            Failure::message(format_args!(
                "cannot play '{}': {}",
                shown(path),
                plain(&error.to_string())
            ))
        };
        return Ok((world.map_err(refused)?, None));
    }
    let project = args.language.apply(workspace, playable::project(&args.sources, workspace)?)?;
    let world = playable::load(workspace, &project, reporter)?;
    playable::show_warnings(workspace, &project, reporter)?;
    Ok((world, Some(project)))
}
