//! The options of a turn, as the player sees them.

use std::borrow::Cow;

use serde::{Serialize, Serializer};
use urd_schema::{CONTINUE_LABEL, LEAVE_LABEL, full::Shown, last_part, readable};

use super::Engine;
use crate::{
    cue::{LineCue, TextUnit, count_places},
    error::PlayError,
    expr::Bound,
    ids::{ChoiceId, SectionId},
    offer::{Offered, Pick},
    query::{Filler, Query},
    state::Menu,
};

/// One of an engine's offers, with the state that gives it its words.
#[derive(Clone, Copy)]
pub struct Listing<'e> {
    engine: &'e Engine,
    pub offered: Offered,
    /// What the places of its cues are counted in.
    pub unit: TextUnit,
}

impl Engine {
    pub fn options(&self) -> impl ExactSizeIterator<Item = Listing<'_>> {
        self.offers().iter().map(|&offered| self.listing(offered))
    }

    pub fn listing(&self, offered: Offered) -> Listing<'_> {
        Listing { engine: self, offered, unit: TextUnit::Character }
    }

    /// The option with this [ID](Pick::id).
    pub fn find_offer(&self, id: &str) -> Result<Offered, PlayError> {
        self.refuse_if_asking()?;
        let listed = self.last.offers.iter().find(|offered| offered.pick.id(self.model()) == id);
        let found = listed.copied().or_else(|| self.find_hosted_talk(id));
        found.ok_or_else(|| PlayError::NotOffered(id.to_owned()))
    }

    fn find_hosted_talk(&self, id: &str) -> Option<Offered> {
        let section = *self.model.section_ids.get(id.strip_prefix("talk:")?)?;
        let candidates = self.hosted_talks().binary_search(&section).ok().map(|_| section);
        self.open_talks(candidates.into_iter()).next()
    }

    /// The conversations that a hosted world could offer now. There may be thousands, so no turn tests their
    /// gates. That waits until the host asks for the options.
    fn hosted_talks(&self) -> &[SectionId] {
        let is_free = self.state.position.menu == Menu::Closed && !self.is_in_turn();
        if is_free { &self.model.hosted_talks } else { &[] }
    }

    /// Offers those of the sections whose gate holds. A gate whose test would never end counts as failing.
    fn open_talks(
        &self,
        sections: impl Iterator<Item = SectionId>,
    ) -> impl Iterator<Item = Offered> {
        let mut query = Query::new(&self.model, &self.state);
        let open = sections.filter(move |&id| query.holds_afresh(&self.model[id].body.gate));
        open.map(|section| Offered::open(Pick::Talk(section)))
    }

    #[inline]
    pub fn offers(&self) -> &[Offered] {
        let listed = &self.last.offers;
        if self.hosted_talks().is_empty() {
            return listed;
        }
        self.last.with_hosted_talks.get_or_init(|| {
            let exits = listed.partition_point(|offered| !matches!(offered.pick, Pick::Exit(_)));
            let mut all = listed[..exits].to_vec();
            all.extend(self.open_talks(self.hosted_talks().iter().copied()));
            all.extend_from_slice(&listed[exits..]);
            all
        })
    }

    pub fn has_ended(&self) -> bool {
        !self.is_in_turn()
            && self.last.offers.iter().all(|offered| offered.is_blocked)
            && self.open_talks(self.hosted_talks().iter().copied()).next().is_none()
    }

    /// What a player knows an entity as.
    pub fn display_name(&self, entity: &str) -> Cow<'_, str> {
        match self.model.entity_names.get(entity) {
            Some(&id) => self.state.shown_name(&self.model, id),
            None => readable(entity).into(),
        }
    }
}

impl<'e> Listing<'e> {
    pub fn id(&self) -> Cow<'e, str> {
        self.offered.pick.id(self.engine.model())
    }

    pub fn label(&self) -> Cow<'e, str> {
        let engine = self.engine;
        let model = self.engine.model();
        match (self.offered.pick, self.target()) {
            (Pick::Choice(choice, bound), target) => {
                let (label, _) = self.filled(choice, bound);
                match target {
                    Some(target) => format!("{label} ({})", engine.display_name(target)).into(),
                    None => label,
                }
            }
            (Pick::Talk(section), _) => match model[section].first_speaker {
                Some(speaker) => engine.display_name(&model[speaker].name),
                None => translated(&model[section].shown, last_part(&model[section].id)),
            },
            (Pick::Exit(exit), _) => translated(&model[exit].shown, &model[exit].name),
            (Pick::Leave, _) => translated(&model.leave, LEAVE_LABEL),
            (Pick::Continue, _) => translated(&model.r#continue, CONTINUE_LABEL),
        }
    }

    /// The cues in its label.
    pub fn cues(&self) -> Vec<LineCue> {
        match self.offered.pick {
            Pick::Choice(choice, bound) => self.filled(choice, bound).1,
            Pick::Talk(_) | Pick::Exit(_) | Pick::Leave | Pick::Continue => Vec::new(),
        }
    }

    #[inline]
    fn filled(&self, choice: ChoiceId, bound: Bound) -> (Cow<'e, str>, Vec<LineCue>) {
        let Engine { model, state, .. } = self.engine;
        let label = &model[choice].label;
        if label.has_values()
            && let Ok(mut wording) = Filler::new(&mut Query::new(model, state), bound).text(label)
        {
            count_places(&wording.text, &mut wording.cues, self.unit);
            return (wording.text.into(), wording.cues);
        }
        // The label of a choice that is not offered may divide by zero in this state.
        (Cow::Borrowed(&label.typed), Vec::new())
    }

    /// The line ID of its label.
    pub fn line(&self) -> Option<&'e str> {
        let model = self.engine.model();
        match self.offered.pick {
            Pick::Choice(choice, _) => model[choice].line.as_deref(),
            Pick::Talk(section) => match model[section].first_speaker {
                Some(speaker) => self.engine.state.name_line(model, speaker),
                None => model[section].shown.line.as_deref(),
            },
            Pick::Exit(exit) => model[exit].shown.line.as_deref(),
            Pick::Leave => model.leave.line.as_deref(),
            Pick::Continue => model.r#continue.line.as_deref(),
        }
    }

    /// The label as `urd play` lists it, with `Talk:` or `Go:` before it where that fits.
    pub fn caption(&self) -> Cow<'e, str> {
        match self.offered.pick {
            Pick::Choice(..) | Pick::Leave | Pick::Continue => self.label(),
            Pick::Talk(_) => format!("Talk: {}", self.label()).into(),
            Pick::Exit(_) => format!("Go: {}", self.label()).into(),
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

fn translated<'m>(shown: &'m Shown, source: &'m str) -> Cow<'m, str> {
    shown.text.as_deref().unwrap_or(source).into()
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
            #[serde(skip_serializing_if = "Option::is_none")]
            line: Option<&'a str>,
            #[serde(skip_serializing_if = "Vec::is_empty")]
            cues: Vec<LineCue>,
        }
        Json {
            id: self.id(),
            label: self.label(),
            target: self.target(),
            blocked: self.is_blocked(),
            line: self.line(),
            cues: self.cues(),
        }
        .serialize(serializer)
    }
}
