//! Which routine of the flow graph play enters next: after a pick, after a jump, and while a turn settles.
//!
//! Nothing here looks at a property. So the interpreter can ask with the state that it has, and a
//! proof with each state that may be, and both get the same answer.
#![deny(clippy::wildcard_enum_match_arm)]

use crate::{
    expr::Bound,
    flow::{Cursor, Jump},
    ids::{BlockId, ChoiceId, ExitId, ExitName, LocationId, SectionId},
    model::Model,
    offer::Pick,
    state::{Menu, Progress},
};

/// The choices of a menu that is open.
#[derive(Clone, Copy)]
pub struct OpenMenu<'m> {
    pub choices: &'m [ChoiceId],
    /// What `target` stands for in a choice that has none of its own.
    pub bound: Bound,
    /// The routine that runs once none of the choices is available.
    pub when_empty: BlockId,
}

/// A group of things that may be offered as options, if the state allows.
#[derive(Clone, Copy)]
pub enum Candidates<'m> {
    /// Each is offered if it is available, and may be listed as blocked if not.
    Choices(&'m [ChoiceId], Bound),
    /// This is offered whatever the state.
    Always(Pick),
    /// Each is offered if its gate holds. A wandering one also needs its first speaker to be here.
    Talks { at_home: &'m [SectionId], wandering: &'m [SectionId] },
    /// Each is offered if its gate holds, wherever the player is.
    HostedTalks(&'m [SectionId]),
    /// Each is open if its gate holds, and is listed as blocked if not.
    Exits(&'m [(ExitName, ExitId)]),
}

/// What happens when a routine returns inside a call.
#[derive(Clone, Copy)]
pub enum InCall {
    /// The dialogue has run out, so the call is over.
    ComesBack,
    /// The section has no choices, and this routine finishes it. No rule is tried before that.
    Runs(BlockId),
    /// The call stays open, and all goes on as it would outside one.
    Waits,
}

impl Model {
    pub fn in_call(&self, menu: Menu) -> InCall {
        match self.open_menu(menu) {
            None => InCall::ComesBack,
            Some(open) if open.choices.is_empty() => InCall::Runs(open.when_empty),
            Some(_) => InCall::Waits,
        }
    }

    /// Where the turn of a pick begins. The pick must be offered while the sequence is at `progress`.
    #[inline]
    pub fn start_of(&self, pick: Pick, progress: Progress) -> Cursor {
        match (pick, progress) {
            (Pick::Choice(id, bound), _) => Cursor { bound, ..Cursor::at(self[id].body.entry) },
            (Pick::Talk(id), _) => Cursor::at(self[id].body.entry),
            (Pick::Exit(id), _) => Cursor::at(self[id].when_open),
            (Pick::Leave, _) => Cursor::at(self.when_left),
            (Pick::Continue, Progress::In(id)) => Cursor::at(self[id].when_over),
            (Pick::Continue, Progress::None | Progress::Started(_) | Progress::Past(_)) => {
                Cursor::at(BlockId::RETURN)
            }
        }
    }

    /// The routine that a jump enters while the player is at `here`.
    #[inline]
    pub fn landing(
        &self,
        jump: Jump,
        here: impl FnOnce() -> Option<LocationId>,
    ) -> Option<BlockId> {
        match jump {
            Jump::Section(id) => Some(self[id].body.entry),
            Jump::Exit(id) => Some(self[id].entry),
            Jump::ExitHere(name) => Some(self[self[here()?].exit(name)?].entry),
            Jump::Sequence(id) => Some(self[id].body.entry),
            Jump::End | Jump::Back => None,
        }
    }

    /// Each routine that a jump may enter while the player is at one of `places`.
    pub fn landings<Places: IntoIterator<Item = LocationId>>(
        &self,
        jump: Jump,
        places: impl FnOnce() -> Places,
    ) -> Vec<BlockId> {
        if let Some(landing) = self.landing(jump, || None) {
            return vec![landing];
        }
        if matches!(jump, Jump::End | Jump::Back) {
            return Vec::new();
        }
        places().into_iter().filter_map(|place| self.landing(jump, || Some(place))).collect()
    }

    #[inline]
    pub fn open_menu(&self, menu: Menu) -> Option<OpenMenu<'_>> {
        let (body, bound) = match menu {
            Menu::Closed => return None,
            Menu::Section(id) => (&self[id].body, None),
            Menu::Choice(id, bound) => (&self[id].body, bound),
        };
        Some(OpenMenu { choices: &body.choices, bound, when_empty: body.when_empty })
    }

    /// The routine of the phase that is next, if the sequence moves on as soon as no menu is open.
    #[inline]
    pub fn due_phase(&self, progress: Progress) -> Option<BlockId> {
        let next = match progress {
            Progress::Started(sequence) => *self[sequence].phases.first()?,
            Progress::Past(phase) => self.next_phase(phase)?,
            Progress::None | Progress::In(_) => return None,
        };
        Some(self[next].body.entry)
    }

    /// Calls `visit` with all that may be offered when a turn has settled, in the order of the options.
    ///
    /// `here` is where the player can look around. Inside a call that is nowhere, so `leave` is not offered.
    #[inline]
    pub fn each_candidates<'m>(
        &'m self,
        (menu, progress, here): (Menu, Progress, Option<LocationId>),
        mut visit: impl FnMut(Candidates<'m>),
    ) {
        if let Some(open) = self.open_menu(menu) {
            visit(Candidates::Choices(open.choices, open.bound));
            if here.is_some() && matches!(menu, Menu::Section(id) if self[id].is_opening) {
                visit(Candidates::Always(Pick::Leave));
            }
            return;
        }
        if let Progress::In(phase) = progress {
            match &*self[phase].body.choices {
                [] => visit(Candidates::Always(Pick::Continue)),
                choices => visit(Candidates::Choices(choices, None)),
            }
        }
        let location = here.map(|id| &self[id]);
        if let Some(location) = location {
            visit(Candidates::Choices(&location.body.choices, None));
            visit(Candidates::Talks { at_home: &location.talks, wandering: &self.wandering });
        }
        visit(Candidates::HostedTalks(&self.hosted_talks));
        if let Some(location) = location {
            visit(Candidates::Exits(&location.exits));
        }
    }
}
