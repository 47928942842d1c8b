//! Remembers how each line of a world looks, because `--random` shows the same lines millions of times.

use std::io::{self, Write};

use urd_engine::{Engine, Model, Pick, Trace};

use super::scene::Scene;

type Rendering = Option<Box<[u8]>>;

/// A cache for one world and one scene. It keeps only what looks the same each time.
pub(super) struct Rendered {
    lines: Vec<Rendering>,
    /// How each choice is shown when it is picked.
    picks: Vec<Rendering>,
}

impl Rendered {
    pub(super) fn new(world: &Model) -> Self {
        Self { lines: vec![None; world.lines.len()], picks: vec![None; world.choices.len()] }
    }

    /// Shows what [`Scene::events`] does.
    pub(super) fn events(&mut self, scene: &mut Scene, game: &Engine) -> io::Result<()> {
        for &trace in game.trace() {
            if let Trace::Line(line) = trace {
                let known = &mut self.lines[line.index()];
                show_once(known, scene, |scene| scene.story(game, game.beat_of(trace)))?;
            } else if trace.is_in_transcript() {
                scene.story(game, game.beat_of(trace))?;
            }
        }
        Ok(())
    }

    /// Shows what [`Scene::echo`] does.
    pub(super) fn echo(
        &mut self,
        scene: &mut Scene,
        game: &Engine,
        index: usize,
    ) -> io::Result<()> {
        match game.offers()[index].pick {
            Pick::Choice(id, None) if !game.model()[id].label.has_values() => {
                show_once(&mut self.picks[id.index()], scene, |scene| scene.echo(game, index))
            }
            _ => scene.echo(game, index),
        }
    }
}

/// Writes what is known, after `show` has made it if need be.
#[inline]
fn show_once(
    known: &mut Rendering,
    scene: &mut Scene,
    show: impl FnOnce(&mut Scene<Vec<u8>>) -> io::Result<()>,
) -> io::Result<()> {
    let bytes = match known {
        Some(bytes) => bytes,
        None => known.insert(scene.render(show)?),
    };
    scene.out().write_all(bytes)
}
