//! Finds a saved menu in a world that may have been edited since.

use super::Restorer;
use crate::{
    ids::ChoiceId,
    item::Owner,
    model::Target,
    save::{MisfitKind, menu::SavedMenu},
    state::Menu,
};

impl Restorer<'_> {
    /// A menu is where its choices are. Only if none of those is left does it go by its section or its choice.
    pub(super) fn menu(&mut self, saved: Option<&SavedMenu>) -> Menu {
        let Some(saved) = saved else { return Menu::Closed };
        if let Some(id) = &saved.choice {
            let holder = self.finder.holder_of_menu(MisfitKind::Choice, id);
            let found = match holder.or_else(|| self.finder.choice(id).map(Owner::Choice)) {
                Some(Owner::Choice(choice)) => self.inner_menu(choice, saved.target.as_deref()),
                Some(Owner::Section(section)) => Some(Menu::Section(section)),
                _ => None,
            };
            match found {
                Some(menu) => return menu,
                None => self.misfit(
                    MisfitKind::Choice,
                    id,
                    format!("The open menu, that of the choice '{id}', is gone."),
                ),
            }
        }
        saved.section.as_ref().map_or(Menu::Closed, |id| self.menu_of_section(id))
    }

    fn menu_of_section(&mut self, id: &str) -> Menu {
        self.report_doubt(id);
        if let Some(Owner::Section(holder)) = self.finder.holder_of_menu(MisfitKind::Section, id) {
            return Menu::Section(holder);
        }
        if let Some(section) = self.finder.section(id) {
            return Menu::Section(section);
        }
        let mut message = format!("The open menu, that of the section '{id}', is gone.");
        let earlier = self.finder.section_before(id);
        match earlier {
            Some(earlier) => message
                .push_str(&format!(" Play goes on from that of '{}'.", self.model[earlier].id)),
            None => self.is_place_lost = true,
        }
        self.misfit(MisfitKind::Section, id, message);
        earlier.map_or(Menu::Closed, Menu::Section)
    }

    pub(super) fn report_doubt(&mut self, section: &str) {
        if self.finder.is_doubtful(section) {
            let message = format!(
                "Several gathers have just the same words as '{section}', and one has been added or removed. Play may go on in another of them."
            );
            self.misfit(MisfitKind::Section, section, message);
        }
    }

    /// Returns `None` if the choice has no inner menu, or no longer acts on `target`.
    fn inner_menu(&self, choice: ChoiceId, target: Option<&str>) -> Option<Menu> {
        let model = self.model;
        let parent = |&id: &ChoiceId| {
            if let Owner::Choice(parent) = model[id].parent { Some(parent) } else { None }
        };
        let wanted = std::iter::successors(Some(choice), parent).find_map(|id| model[id].target);
        let entity = target.and_then(|name| model.entity_names.get(name).copied());
        let fits = match wanted {
            None => target.is_none(),
            Some(Target::Entity(wanted)) => entity == Some(wanted),
            Some(Target::Type(ty)) => entity.is_some_and(|entity| model[entity].ty == ty),
        };
        (fits && !model[choice].body.choices.is_empty()).then_some(Menu::Choice(choice, entity))
    }
}
