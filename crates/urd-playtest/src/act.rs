//! What is done to a game from outside: a pick by the player, or a step by the game's code.

use std::borrow::Cow;

use urd_engine::{
    Access, Cell, Change, Draws, Effect, Engine, EntityId, Kind, Menu, Model, Offered, Operand,
    Pick, Place, PlayError, Played, Progress, SlotId, State, Subject,
};
use urd_model::slugify;
use urd_schema::{Number, Value, last_part, quote};

use crate::items::Item;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Act {
    /// The first turn of a game.
    Start,
    Pick(Pick),
    /// The game's code gives a hosted slot this value.
    Host(SlotId, Cell),
}

impl Act {
    /// An option's ID, or a test's `>` line.
    pub fn spelling(self, model: &Model) -> Cow<'_, str> {
        match self {
            Self::Start => "".into(),
            Self::Pick(pick) => pick.id(model),
            Self::Host(slot, cell) => {
                let (kind, entity) =
                    (model.kind(slot), subject(model, Cell::Entity(model[slot].entity)));
                let line = match kind {
                    Kind::Container => format!("> move {entity} -> {}", subject(model, cell)),
                    _ => format!(
                        "> {entity}.{} = {}",
                        model[model[slot].property].name,
                        literal(kind, &model.value(cell))
                    ),
                };
                line.into()
            }
        }
    }

    /// Of a pick that is made in this state: what has the line that it stands at.
    pub fn site(self, state: &State) -> Option<Item> {
        let Self::Pick(pick) = self else { return None };
        match (pick, state.position.menu, state.position.progress) {
            (Pick::Choice(id, _), ..) => Some(Item::Choice(id)),
            (Pick::Exit(id), ..) => Some(Item::Exit(id)),
            (Pick::Talk(id), ..) | (Pick::Leave, Menu::Section(id), _) => Some(Item::Section(id)),
            (Pick::Continue, _, Progress::In(id)) => Some(Item::Phase(id)),
            (Pick::Leave | Pick::Continue, ..) => None,
        }
    }

    /// As a player would name it, whatever the state.
    pub fn caption(self, model: &Model) -> Cow<'_, str> {
        let name = |entity: EntityId| &*model[entity].readable;
        match self {
            Self::Pick(pick @ Pick::Choice(id, _)) => match pick.listed_for(model) {
                Some(entity) => format!("{} ({})", model[id].label.typed, name(entity)).into(),
                None => model[id].label.typed.as_str().into(),
            },
            Self::Pick(Pick::Talk(id)) => {
                format!("Talk: {}", model[id].first_speaker.map_or(last_part(&model[id].id), name))
                    .into()
            }
            Self::Pick(Pick::Exit(id)) => format!("Go: {}", model[id].name).into(),
            Self::Pick(Pick::Leave) => "Leave".into(),
            Self::Pick(Pick::Continue) => "Continue".into(),
            Self::Start | Self::Host(..) => self.spelling(model),
        }
    }

    /// A pick must be offered. `seed` counts only at the start.
    pub fn play(self, game: &mut Engine, seed: u64, draws: &mut dyn Draws) -> Played {
        let (slot, to) = match self {
            Self::Start => return game.start_with(seed, draws),
            Self::Pick(pick) => return game.pick_with(Offered::open(pick), draws),
            Self::Host(slot, cell) => (slot, Operand::Fixed(cell)),
        };
        let effect = match game.model().kind(slot) {
            Kind::Container => {
                Effect::Move { thing: Subject::Entity(game.model()[slot].entity), to }
            }
            _ => Effect::Write(Access::Fixed(slot, Change::Set(to))),
        };
        game.stage(&effect, draws)
    }
}

fn subject(model: &Model, cell: Cell) -> String {
    match cell {
        Cell::Entity(id) if id == model.player() => "player".to_owned(),
        Cell::Entity(id) => format!("@{}", model[id].name),
        // An entity would win over a location of its name.
        Cell::Location(id) if model.entity_names.contains_key(&model[id].id) => {
            model[id].name.to_string()
        }
        Cell::Location(id) => model[id].id.to_string(),
        _ => String::new(),
    }
}

fn literal(kind: &Kind, value: &Value) -> String {
    let is_word = |text: &str| {
        text.starts_with(char::is_alphabetic)
            && text.chars().all(|c| c.is_alphanumeric() || c == '_')
    };
    match (kind, value) {
        (Kind::Ref(_), Value::Text(name)) => format!("@{name}"),
        (Kind::Enum(_), Value::Text(text)) if is_word(text) => text.clone(),
        (_, Value::Text(text)) => quote(text),
        (_, Value::List(items)) => {
            let element = if let Kind::List(element) = kind { element } else { kind };
            format!(
                "[{}]",
                items.iter().map(|item| literal(element, item)).collect::<Vec<_>>().join(", ")
            )
        }
        _ => Number::of(value).map_or_else(|| value.to_string(), |number| number.to_string()),
    }
}

/// Whether `line` is meant for [`host_step`], and is no option's ID.
pub fn is_host_step(line: &str) -> bool {
    line.starts_with("> ")
}

/// Does what the game's code would, for a line as [`Act::spelling`] gives it.
pub fn host_step(game: &mut Engine, line: &str) -> Played {
    let invalid = |message: String| PlayError::Invalid(message);
    let forms =
        || invalid("write '> @entity.property = value' or '> move @entity -> place'".to_owned());
    let (model, line) = (game.model().clone(), line.trim_start_matches('>').trim());
    let name = |text: &str| text.trim().trim_start_matches('@').to_owned();
    let hosted = |entity: &str| match model.entity_names.get(entity) {
        Some(&id) if !model[model[id].ty].is_hosted => Err(invalid(format!(
            "only the story changes '@{entity}', since its type lacks the trait 'hosted'"
        ))),
        _ => Ok(()),
    };

    if let Some((thing, place)) = line.strip_prefix("move ").and_then(|rest| rest.split_once("->"))
    {
        let (thing, holder, location) = (name(thing), name(place), slugify(place.trim()));
        hosted(&thing)?;
        let is_entity = place.contains('@') || model.entity_names.contains_key(holder.as_str());
        return game.set_container(
            &thing,
            Some(if is_entity { Place::Entity(&holder) } else { Place::Location(&location) }),
        );
    }
    let (path, text) = line.split_once('=').ok_or_else(forms)?;
    let (path, text) = (name(path), text.trim());
    let (entity, property) = path.split_once('.').ok_or_else(forms)?;
    hosted(entity)?;
    let value = model.slot_at(&path).map_or(Value::Unset, |slot| read(model.kind(slot), text));
    game.set_property(entity, property, &value)
}

/// A source marks each entity with `@`, and a value does not.
fn read(kind: &Kind, text: &str) -> Value {
    match kind {
        Kind::Ref(_) => kind.read(&text.replace('@', "")),
        Kind::List(element) if matches!(**element, Kind::Ref(_)) => {
            kind.read(&text.replace('@', ""))
        }
        _ => kind.read(text),
    }
}
