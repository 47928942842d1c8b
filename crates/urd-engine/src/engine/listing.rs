//! An option as the player sees it.

use std::borrow::Cow;

use serde::{Serialize, Serializer};
use urd_schema::{Value, last_part};

use super::Engine;
use crate::{
    cell::Cell,
    error::PlayError,
    offer::{Offered, Pick},
};

/// One of an engine's offers, with the state that gives it its words.
#[derive(Clone, Copy)]
pub struct Listing<'e> {
    engine: &'e Engine,
    pub offered: Offered,
}

impl Engine {
    pub fn options(&self) -> impl ExactSizeIterator<Item = Listing<'_>> {
        self.offers().iter().map(|&offered| self.listing(offered))
    }

    pub fn listing(&self, offered: Offered) -> Listing<'_> {
        Listing { engine: self, offered }
    }

    /// The option with this [ID](Pick::id).
    pub fn find_offer(&self, id: &str) -> Result<Offered, PlayError> {
        let found = self.offers().iter().find(|offered| offered.pick.id(self.model()) == id);
        found.copied().ok_or_else(|| PlayError::NotOffered(id.to_owned()))
    }

    /// The entity's `name` property if that is text and not empty, and else its own name made readable.
    pub fn display_name(&self, entity: &str) -> Cow<'_, str> {
        self.given_name(entity).unwrap_or_else(|| readable(entity).into())
    }

    fn given_name(&self, entity: &str) -> Option<Cow<'_, str>> {
        let (model, state) = (self.model(), self.state());
        let slot = model.slot(*model.entity_names.get(entity)?, "name")?;
        // Nearly every name is the world's own, and is borrowed from there.
        if let Cell::Constant(id) = state.get(slot) {
            let Value::Text(name) = &model[id] else { return None };
            return (!name.is_empty()).then(|| name.into());
        }
        match (state.get(slot), state.value(model, slot)) {
            (Cell::Own, Value::Text(name)) => Some(name.into()),
            _ => None,
        }
    }
}

impl<'e> Listing<'e> {
    pub fn id(&self) -> Cow<'e, str> {
        self.offered.pick.id(self.engine.model())
    }

    pub fn label(&self) -> Cow<'e, str> {
        let (engine, model) = (self.engine, self.engine.model());
        match (self.offered.pick, self.target()) {
            (Pick::Choice(choice, _), Some(target)) => {
                format!("{} ({})", model[choice].label, engine.display_name(target)).into()
            }
            (Pick::Choice(choice, _), None) => Cow::Borrowed(&model[choice].label),
            (Pick::Talk(section), _) => match model[section].first_speaker {
                Some(speaker) => engine.display_name(&model[speaker].name),
                None => last_part(&model[section].id).into(),
            },
            (Pick::Exit(exit), _) => Cow::Borrowed(&model[exit].name),
            (Pick::Leave | Pick::Continue, _) => self.id(),
        }
    }

    /// As `urd play` lists it.
    pub fn caption(&self) -> Cow<'e, str> {
        match self.offered.pick {
            Pick::Choice(..) => self.label(),
            Pick::Talk(_) => format!("Talk: {}", self.label()).into(),
            Pick::Exit(_) => format!("Go: {}", self.label()).into(),
            Pick::Leave => "Leave".into(),
            Pick::Continue => "Continue".into(),
        }
    }

    pub fn target(&self) -> Option<&'e str> {
        let model = self.engine.model();
        self.offered.pick.listed_for(model).map(|entity| &*model[entity].name)
    }

    pub fn is_blocked(&self) -> bool {
        self.offered.is_blocked
    }
}

impl Serialize for Listing<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Json<'a> {
            id: Cow<'a, str>,
            label: Cow<'a, str>,
            #[serde(skip_serializing_if = "Option::is_none")]
            target: Option<&'a str>,
            #[serde(skip_serializing_if = "std::ops::Not::not")]
            blocked: bool,
        }
        Json {
            id: self.id(),
            label: self.label(),
            target: self.target(),
            blocked: self.is_blocked(),
        }
        .serialize(serializer)
    }
}

/// `old_key` as `Old Key`.
pub fn readable(name: &str) -> String {
    let capital = |word: &str| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>()
    };
    name.split('_').filter(|word| !word.is_empty()).map(capital).collect::<Vec<_>>().join(" ")
}
