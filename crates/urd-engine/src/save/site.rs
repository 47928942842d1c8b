//! A place in the middle of a routine, as a save has it and as an edited world has it.

use serde::Serialize;

use super::{finder::Comparison, outlines::Outlines};
use crate::{
    flow::Cursor,
    ids::{BlockId, LineId},
    item::{Item, Owner},
    model::Model,
    outline::{Kind, Named, Outline, Point},
    state::Menu,
};

/// Where play goes on. One that has no outline is the end of a routine.
#[derive(Default, Serialize)]
pub(super) struct SavedSite {
    /// The index of its outline among those of the save.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) outline: Option<u32>,
    /// The index of a landmark in that outline. Play goes on after it, or else before it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) after: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) before: Option<u32>,
    /// The landmarks of the routine that play may still come to.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) ahead: Vec<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) target: Option<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(super) arrived: bool,
}

urd_schema::object!(closed SavedSite { ; outline, after, before, ahead, target, arrived });

/// A place between two lines is both after one and before the other. This says which it stays with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    After,
    Before,
}

impl SavedSite {
    pub(super) fn of(cursor: Cursor, side: Side, outlines: &mut Outlines<'_>) -> Self {
        let model = outlines.model;
        let mut site = Self {
            target: cursor.bound.map(|entity| model[entity].name.to_string()),
            arrived: cursor.has_arrived,
            ..Self::default()
        };
        if cursor.block == BlockId::RETURN {
            return site;
        }
        let point = (cursor.block, cursor.statement);
        let (number, survey) = outlines.whole(cursor.block);
        let after = survey.spots.iter().position(|spot| spot.after == Some(point));
        let before = survey.spots.iter().position(|spot| spot.before == Some(point));
        site.outline = Some(number as u32);
        site.after =
            after.filter(|_| side == Side::After || before.is_none()).map(|index| index as u32);
        site.before = before.filter(|_| site.after.is_none()).map(|index| index as u32);
        site.ahead = survey.ahead_of(model, point).into_iter().map(|index| index as u32).collect();
        site
    }

    /// The index of its landmark, unless the save is damaged.
    pub(super) fn landmark(&self, old: &Outline) -> Option<usize> {
        let is_listed = |index: &u32| (*index as usize) < old.0.len();
        self.after
            .or(self.before)
            .filter(is_listed)
            .filter(|_| self.ahead.iter().all(is_listed))
            .map(|index| index as usize)
    }
}

/// What has become of a site.
pub(super) struct FoundSite {
    pub(super) point: Point,
    /// The head of the routine that it is in now, in the new outline.
    head: usize,
    /// Its own landmark is still there. If not, this is the nearest place.
    pub(super) is_exact: bool,
    /// Its landmark may have been taken for another with just the same words.
    pub(super) is_doubtful: bool,
    /// The text that play stands after, if that has other words now.
    pub(super) reworded: Option<LineId>,
    /// The line that play goes on with asks a question, and is the one that it was.
    pub(super) keeps_answers: bool,
    /// An effect has been moved from before the place to after it.
    pub(super) repeats_effect: bool,
    /// An effect has been moved from after the place to before it.
    pub(super) skips_effect: bool,
}

impl FoundSite {
    /// The menu that the routine has set by this point. There is none if it leaves the menu as it finds it.
    pub(super) fn menu(
        &self,
        model: &Model,
        comparison: &Comparison,
        cursor: Cursor,
    ) -> Option<Menu> {
        let new = &comparison.new;
        if cursor.has_arrived || new.spots[self.head].before == Some(self.point) {
            return None;
        }
        match new.spots[self.head].named {
            Named::Owner(Owner::Section(section)) => Some(Menu::Section(section)),
            Named::Owner(Owner::Choice(choice)) => {
                let first_block = &model[model[choice].body.entry];
                model
                    .statements(first_block)
                    .iter()
                    .find_map(|statement| statement.menu(cursor.bound))
            }
            _ => (new.outline.0[self.head].kind == Kind::Closing).then_some(Menu::Closed),
        }
    }
}

impl Comparison {
    /// Finds where play goes on now. `own` is the site's landmark. Returns `None` if its whole routine is gone.
    pub(super) fn find_site(
        &self,
        model: &Model,
        site: &SavedSite,
        own: usize,
    ) -> Option<FoundSite> {
        let ahead: Vec<_> = site.ahead.iter().map(|&index| index as usize).collect();
        let exact = self.followed(own).and_then(|new| {
            let spot = &self.new.spots[new];
            Some((new, if site.after.is_some() { spot.after } else { spot.before }?))
        });
        let (near, point) = exact.or_else(|| self.nearest(model, own, &ahead))?;
        let is_reworded = exact.is_some()
            && site.after.is_some()
            && self.old.0[own].words != self.new.outline.0[near].words;
        let mut found = FoundSite {
            reworded: match self.new.spots[near].named {
                Named::Line(line) if is_reworded => Some(line),
                _ => None,
            },
            point,
            head: self.new.outline.head_of(near),
            is_exact: exact.is_some(),
            is_doubtful: exact.is_some() && self.has_new_twin(own, near),
            keeps_answers: exact.is_some() && site.after.is_none() && self.new.spots[near].asks,
            repeats_effect: false,
            skips_effect: false,
        };
        if point.0 != BlockId::RETURN {
            self.look_for_moved_effects(&mut found, own, &ahead, &self.new.ahead_of(model, point));
        }
        Some(found)
    }

    /// The landmark that an old one has become, unless it has been moved to another choice or section that was there
    /// before. To follow it there would play lines that the player has not chosen.
    fn followed(&self, old: usize) -> Option<usize> {
        let new = self.matching.new_of[old]?;
        let old_body = body_of(&self.old, old);
        let new_body = body_of(&self.new.outline, new);
        let is_same_body = self.matching.new_of[old_body].is_none_or(|matched| matched == new_body);
        (is_same_body || self.matching.old_of[new_body].is_none()).then_some(new)
    }

    /// Whether a line like this one has been added or removed, and neither a line ID nor the lines on both sides of it
    /// tell the two apart.
    fn has_new_twin(&self, old: usize, new: usize) -> bool {
        let twins = |outline: &Outline, index: usize| {
            let own = &outline.0[index];
            outline
                .0
                .iter()
                .filter(|other| {
                    (other.kind, other.words, other.parent) == (own.kind, own.words, own.parent)
                })
                .count()
        };
        let old_twins = twins(&self.old, old);
        let new_twins = twins(&self.new.outline, new);
        let stays_beside = |offset: isize| {
            let neighbour =
                old.checked_add_signed(offset).and_then(|index| self.matching.new_of.get(index));
            neighbour.is_none_or(|&matched| matched == new.checked_add_signed(offset))
        };
        let own = &self.old.0[old];
        matches!(own.kind, Kind::Text | Kind::Effect | Kind::Call)
            && own.line.is_none()
            && old_twins != new_twins
            && !(stays_beside(-1) && stays_beside(1))
    }

    /// For a landmark that is gone: the place before the first one ahead that is left, or else the end of the routine.
    fn nearest(&self, model: &Model, own: usize, ahead: &[usize]) -> Option<(usize, Point)> {
        let spots = &self.new.spots;
        if let Some(mut next) = ahead.iter().find_map(|&old| self.followed(old)) {
            // Lines that have been written in its place play too.
            while next > 0
                && self.matching.old_of[next - 1].is_none()
                && spots[next - 1].after.is_some()
                && spots[next - 1].after == spots[next].before
            {
                next -= 1;
            }
            return Some((next, spots[next].before?));
        }
        let head = self.matching.new_of[self.old.head_of(own)]?;
        let outline = &self.new.outline;
        let last = (head..spots.len()).rfind(|&index| outline.head_of(index) == head)?;
        let is_outside_branches =
            |(block, _): &Point| !matches!(model[*block].item, Some(Item::Branch(_)));
        let last_jump = spots[last]
            .before
            .filter(|_| outline.0[last].kind == Kind::Jump)
            .filter(is_outside_branches);
        Some((head, last_jump.unwrap_or((BlockId::RETURN, 0))))
    }

    fn look_for_moved_effects(
        &self,
        found: &mut FoundSite,
        own: usize,
        old_ahead: &[usize],
        new_ahead: &[usize],
    ) {
        let own_head = self.old.head_of(own);
        for (old, landmark) in self.old.0.iter().enumerate() {
            if !matches!(landmark.kind, Kind::Effect | Kind::Call) {
                continue;
            }
            // One of several equal effects has no match if it has been moved past a line.
            let is_free_twin = |&new: &usize| {
                let other = &self.new.outline.0[new];
                self.matching.old_of[new].is_none()
                    && other.kind == landmark.kind
                    && other.words == landmark.words
            };
            let moved =
                self.matching.new_of[old].or_else(|| (0..self.new.spots.len()).find(is_free_twin));
            let Some(new) = moved else { continue };
            let was_ahead = old_ahead.binary_search(&old).is_ok();
            let is_ahead = new_ahead.binary_search(&new).is_ok();
            let is_later = self.new.spots[new].before >= Some(found.point);
            let is_elsewhere = self.new.outline.head_of(new) != found.head;
            let has_run = old <= own && !was_ahead;
            found.repeats_effect |= has_run
                && (is_ahead || (is_later && is_elsewhere && self.old.head_of(old) == own_head));
            found.skips_effect |= was_ahead && !is_later;
        }
    }
}

/// The head of the choice or the section that a landmark belongs to. The closing lines are a part of their section.
fn body_of(outline: &Outline, index: usize) -> usize {
    let head = outline.head_of(index);
    let landmark = &outline.0[head];
    if landmark.kind == Kind::Closing { landmark.parent.unwrap_or(head) } else { head }
}
