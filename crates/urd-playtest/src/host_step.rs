//! Reads and makes a step of the game's code that is written as a test's `>` line.

use urd_engine::{Engine, Kind, Place, PlayError, Played, Surroundings};
use urd_model::slugify;
use urd_schema::Value;

/// Lets a replay make steps of the game's code.
pub struct HostSteps;

impl Surroundings for HostSteps {
    fn host_step(&self, game: &mut Engine, id: &str) -> Option<Played> {
        is_host_step(id).then(|| host_step(game, id))
    }
}

/// Whether `line` is meant for [`host_step`], and is no option's ID.
pub fn is_host_step(line: &str) -> bool {
    line.starts_with("> ")
}

/// Does what the game's code would, for a line as [`Act::spelling`](urd_explore::Act::spelling) gives it.
pub fn host_step(game: &mut Engine, line: &str) -> Played {
    let invalid = |message: String| PlayError::Invalid(message);
    let forms = || {
        invalid(
            "write '> variable = value', '> @entity.property = value' or '> move @entity -> place'"
                .to_owned(),
        )
    };
    let model = game.model().clone();
    let line = line.trim_start_matches('>').trim();
    let name = |text: &str| text.trim().trim_start_matches('@').to_owned();
    let hosted = |entity: &str| match model.entity_names.get(entity) {
        Some(&id) if !model[model[id].ty].is_hosted => Err(invalid(format!(
            "only the story changes '@{entity}', since its type lacks the trait 'hosted'"
        ))),
        _ => Ok(()),
    };

    if let Some((thing, place)) = line.strip_prefix("move ").and_then(|rest| rest.split_once("->"))
    {
        let thing = name(thing);
        let holder = name(place);
        let location = slugify(place.trim());
        hosted(&thing)?;
        let is_entity = place.contains('@') || model.entity_names.contains_key(holder.as_str());
        return game.set_container(
            &thing,
            Some(if is_entity { Place::Entity(&holder) } else { Place::Location(&location) }),
        );
    }
    let (path, text) = line.split_once('=').ok_or_else(forms)?;
    let path = name(path);
    let text = text.trim();
    let slot = model.slot_at(&path);
    match (path.split_once('.'), slot) {
        (Some((entity, _)), _) => hosted(entity)?,
        (None, Some(slot)) if !model.is_hosted_slot(slot) => {
            return Err(invalid(format!(
                "only the story changes '{path}', since it is not declared as '{path} [hosted]'"
            )));
        }
        (None, _) => {}
    }
    game.set(&path, &slot.map_or(Value::Unset, |slot| read(model.kind(slot), text)))
}

/// Reads a value of this kind. A test marks each entity with `@` as a source does, so that mark is taken off
/// first.
fn read(kind: &Kind, text: &str) -> Value {
    match kind {
        Kind::Ref(_) => kind.read(&text.replace('@', "")),
        Kind::List(element) if matches!(**element, Kind::Ref(_)) => {
            kind.read(&text.replace('@', ""))
        }
        _ => kind.read(text),
    }
}
