//! An open menu in a save.

use serde::Serialize;

use crate::{model::Model, state::Menu};

#[derive(Default, Serialize)]
pub(super) struct SavedMenu {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) section: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) choice: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) target: Option<String>,
}

urd_schema::object!(closed SavedMenu { ; section, choice, target });

impl SavedMenu {
    pub(super) fn of(model: &Model, menu: Menu) -> Option<Self> {
        match menu {
            Menu::Closed => None,
            Menu::Section(id) => {
                Some(Self { section: Some(model[id].id.to_string()), ..Self::default() })
            }
            Menu::Choice(id, target) => Some(Self {
                section: model[id].section.map(|section| model[section].id.to_string()),
                choice: Some(model[id].id.to_string()),
                target: target.map(|entity| model[entity].name.to_string()),
            }),
        }
    }
}
