//! What is done to a game from outside: a pick by the player, or an answer or a step by the game's code.

use std::borrow::Cow;

use urd_engine::{
    Access, Cell, CueId, Draws, Effect, Engine, EntityId, Expr, Item, Kind, Menu, Model, Offered,
    Pick, Played, Progress, SlotId, Subject, answer_line,
};
use urd_schema::{Number, Value, last_part, quote};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Act {
    /// The first turn of a game.
    Start,
    Pick(Pick),
    /// The game's code gives a hosted slot this value.
    Host(SlotId, Cell),
    /// The game's code gives this answer to this question.
    Answer(CueId, Cell),
}

impl Act {
    /// An option's ID, or a test's `>` or `=` line.
    pub fn spelling(self, model: &Model) -> Cow<'_, str> {
        match self {
            Self::Start => "".into(),
            Self::Pick(pick) => pick.id(model),
            Self::Answer(_, cell) => answer_line(&model.value(cell)).into(),
            Self::Host(slot, cell) => {
                let kind = model.kind(slot);
                let Some(thing) = model.contained_by(slot) else {
                    let value = literal(kind, &model.value(cell));
                    return format!("> {} = {value}", model.name_of_slot(slot)).into();
                };
                format!(
                    "> move {} -> {}",
                    subject(model, Cell::Entity(thing)),
                    subject(model, cell)
                )
                .into()
            }
        }
    }

    /// The item whose line a writer should look at for this pick or answer, if it is the next thing done to `game`.
    pub fn site(self, game: &Engine) -> Option<Item> {
        let state = game.state();
        let pick = match self {
            Self::Pick(pick) => pick,
            Self::Answer(..) => return site_of_question(game),
            Self::Start | Self::Host(..) => return None,
        };
        match (pick, state.position.menu, state.position.progress) {
            (Pick::Choice(id, _), ..) => Some(Item::Choice(id)),
            (Pick::Exit(id), ..) => Some(Item::Exit(id)),
            (Pick::Talk(id), ..) | (Pick::Leave, Menu::Section(id), _) => Some(Item::Section(id)),
            (Pick::Continue, _, Progress::In(id)) => Some(Item::Phase(id)),
            (Pick::Leave | Pick::Continue, ..) => None,
        }
    }

    /// Names it as a player would, whatever the state.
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
            Self::Answer(question, cell) => {
                format!("{} = {}", model[question].name, model.value(cell)).into()
            }
            Self::Start | Self::Host(..) => self.spelling(model),
        }
    }

    /// Plays it. A pick must be offered, and `seed` counts only at the start.
    pub fn play(self, game: &mut Engine, seed: u64, draws: &mut dyn Draws) -> Played {
        let (slot, to) = match self {
            Self::Start => return game.start_with(seed, draws),
            Self::Pick(pick) => return game.pick_with(Offered::open(pick), draws),
            Self::Answer(_, cell) => return game.answer_with(&game.model().value(cell), draws),
            Self::Host(slot, cell) => (slot, Expr::Constant(cell)),
        };
        let effect = match game.model().contained_by(slot) {
            Some(thing) => Effect::Move { thing: Subject::Entity(thing), to },
            None => Effect::Set { property: Access::Fixed(slot), value: to },
        };
        game.stage(&effect, draws)
    }
}

/// The item that has the line which asks, or else the one whose menu does.
fn site_of_question(game: &Engine) -> Option<Item> {
    let of_menu = match game.state().position.menu {
        Menu::Section(id) => Some(Item::Section(id)),
        Menu::Choice(id, _) => Some(Item::Choice(id)),
        Menu::Closed => None,
    };
    game.model()[game.pause()?.block()?].item.or(of_menu)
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
