//! Restores where play stands: the menu, the calls, the rest of a turn, and what asides have interrupted.

use super::{Restorer, damaged};
use crate::{
    error::LoadError,
    flow::Cursor,
    ids::{BlockId, LineId, RuleId},
    pause::{Interrupted, Pause, RaisedRules, Unfinished, Words},
    record::{HeldLine, Showing, Waiting},
    save::{
        MisfitKind, Save,
        cues::SavedCue,
        menu::SavedMenu,
        pause::{SavedAnswer, SavedCall, SavedTurn},
        scene::LineRestorer,
        site::SavedSite,
    },
    scene::SceneLine,
    state::{Answer, Asked, MAX_CALL_DEPTH, Menu},
    wording::Seam,
};

/// Where play goes on, as the edited world has it.
struct Resumed {
    cursor: Cursor,
    /// The menu that the routine has set by then, if that does not depend on how play got there.
    menu: Option<Menu>,
    keeps_answers: bool,
    reworded: Option<LineId>,
}

impl Restorer<'_> {
    pub(super) fn place(&mut self, save: &Save) -> Result<Option<Box<Pause>>, LoadError> {
        check_depth("interrupted", &save.interrupted)?;
        let mut interrupted = Vec::new();
        for saved in &save.interrupted {
            interrupted.push(self.conversation(
                saved.menu.as_ref(),
                &saved.calls,
                saved.turn.as_ref(),
            )?);
        }
        let Interrupted { menu, calls, turn } =
            self.conversation(save.menu.as_ref(), &save.calls, save.turn.as_ref())?;
        self.state.position.menu = menu;
        self.state.position.is_in_aside = !interrupted.is_empty();
        self.state.calls = calls;
        self.state.menu_answers = self.answers(&save.answers);
        Ok((turn.is_some() || !interrupted.is_empty())
            .then(|| Box::new(Pause { turn, interrupted })))
    }

    fn conversation(
        &mut self,
        menu: Option<&SavedMenu>,
        saved_calls: &[SavedCall],
        saved_turn: Option<&SavedTurn>,
    ) -> Result<Interrupted, LoadError> {
        check_depth("calls", saved_calls)?;
        let mut calls = Vec::new();
        for saved in saved_calls {
            let resumed = self.site(&saved.next, MisfitKind::Call)?;
            calls.push(
                resumed
                    .cursor
                    .frame(resumed.menu.unwrap_or_else(|| self.menu(saved.menu.as_ref()))),
            );
        }
        let Some(saved_turn) = saved_turn else {
            return Ok(Interrupted { menu: self.menu(menu), calls, turn: None });
        };
        let resumed = self.site(&saved_turn.next, MisfitKind::Line)?;
        let menu = resumed.menu.unwrap_or_else(|| self.menu(menu));
        Ok(Interrupted { menu, calls, turn: Some(self.turn(saved_turn, &resumed)?) })
    }

    /// `kind` is that of the misfit if the site's own line is gone.
    fn site(&mut self, saved: &SavedSite, kind: MisfitKind) -> Result<Resumed, LoadError> {
        let bound = saved.target.as_deref().and_then(|name| self.entity(name));
        let end = Cursor { bound, has_arrived: saved.arrived, ..Cursor::at(BlockId::RETURN) };
        let mut resumed = Resumed { cursor: end, menu: None, keeps_answers: false, reworded: None };
        let Some(number) = saved.outline else { return Ok(resumed) };
        let comparison = self.finder.comparisons.get(number as usize);
        let own = comparison.and_then(|comparison| saved.landmark(&comparison.old));
        let (comparison, own) =
            comparison.zip(own).ok_or_else(|| damaged("a place is in none of its outlines"))?;

        let found = comparison.find_site(self.model, saved, own);
        if let Some(found) = &found {
            let (block, statement) = found.point;
            resumed.cursor = Cursor { block, statement, ..end };
            resumed.menu = found.menu(self.model, comparison, end);
            resumed.keeps_answers = found.keeps_answers;
            resumed.reworded = found.reworded;
        }

        let id = comparison.id.clone();
        let section = comparison.old.0[..=own]
            .iter()
            .rfind(|landmark| landmark.parent.is_none())
            .map(|head| head.name.clone());
        self.report_doubt(&section.unwrap_or_default());
        let what = if kind == MisfitKind::Call {
            "call that play was inside"
        } else {
            "line that play stood at"
        };
        let Some(found) = found else {
            self.misfit(
                kind,
                &id,
                format!("The {what}, in '{id}', is gone with all the lines around it."),
            );
            return Ok(resumed);
        };
        if !found.is_exact {
            self.misfit(
                kind,
                &id,
                format!("The {what}, in '{id}', is gone. Play goes on with what followed it."),
            );
        }
        if found.is_doubtful {
            let message = format!(
                "In '{id}', a line just like the {what} has been added or removed. Play may go on after another of them."
            );
            self.misfit(kind, &id, message);
        }
        for (is_so, outcome) in
            [(found.repeats_effect, "may run again"), (found.skips_effect, "does not run")]
        {
            if is_so {
                let message = format!(
                    "In '{id}', an effect has been moved past the {what}, so it {outcome}."
                );
                self.misfit(MisfitKind::Effect, &id, message);
            }
        }
        Ok(resumed)
    }

    fn turn(&mut self, saved: &SavedTurn, resumed: &Resumed) -> Result<Unfinished, LoadError> {
        check_depth("arrivals", &saved.arrivals)?;
        let mut arrivals = Vec::new();
        for site in &saved.arrivals {
            arrivals.push(self.site(site, MisfitKind::Line)?.cursor);
        }
        Ok(Unfinished {
            next: resumed.cursor,
            arrivals,
            rules: self.rules(saved),
            next_always: saved.always.as_deref().map(|tried| self.always_rule_after(tried)),
            answers: if resumed.keeps_answers { self.answers(&saved.answers) } else { Vec::new() },
            question: None,
            jumps: saved.jumps,
            words: self.words(saved, resumed),
        })
    }

    fn rules(&mut self, saved: &SavedTurn) -> RaisedRules {
        let model = self.model;
        for name in saved.raised.iter().filter(|name| model.rule_named(name).is_none()) {
            self.misfit(
                MisfitKind::Rule,
                name,
                format!("The rule '{name}' was about to be tried, and is gone."),
            );
        }
        let among = |names: &[String]| {
            RuleId::all(model)
                .filter(|&rule| names.iter().any(|name| **name == *model[rule].name))
                .collect()
        };
        RaisedRules { untried: among(&saved.raised), tried: among(&saved.tried) }
    }

    /// The index of the first `always` rule that comes after all that have been tried.
    fn always_rule_after(&self, tried: &[String]) -> usize {
        let model = self.model;
        let is_tried = |&rule: &RuleId| tried.iter().any(|name| **name == *model[rule].name);
        model.always.iter().rposition(is_tried).map_or(0, |last| last + 1)
    }

    /// An answer that no longer fits its question is left out, and the game is asked again.
    fn answers(&self, saved: &[SavedAnswer]) -> Vec<Answer> {
        let model = self.model;
        let restored = |saved: &SavedAnswer| {
            let cue = *model.cue_names.get(saved.question.as_str())?;
            model[cue].result?;
            model.accept_answer(Asked { cue, of_menu: saved.with.clone() }, saved.answer.as_ref()?)
        };
        saved.iter().map_while(restored).collect()
    }

    fn words(&self, saved: &SavedTurn, resumed: &Resumed) -> Words {
        let mut lines = LineRestorer::new(self.model, &self.state, &self.memory.written);
        let line = saved.line.as_ref().map(|line| {
            let own = resumed.reworded.filter(|_| !line.joined && saved.held.is_none());
            let reworded = own.and_then(|own| lines.reworded_beat(own, resumed.cursor.bound));
            Showing::Line(SceneLine::Played(Box::new(reworded.unwrap_or_else(|| lines.line(line)))))
        });
        let held = saved.held.as_ref().map(|held| {
            let seam = Seam { has_space: held.has_space, has_gap: held.has_gap };
            Box::new(HeldLine { line: lines.line(&held.line), seam })
        });
        Words {
            showing: line.or_else(|| Some(Showing::Cue(saved.cue.as_ref()?.given()))),
            waiting: Waiting {
                line: held,
                cues: saved.waiting.iter().map(SavedCue::given).collect(),
            },
            had_menu: saved.had_menu,
            has_begun_scene: saved.has_begun_scene,
        }
    }
}

fn check_depth<T>(key: &str, nested: &[T]) -> Result<(), LoadError> {
    if nested.len() <= MAX_CALL_DEPTH {
        Ok(())
    } else {
        Err(damaged("these cannot nest so deep").within(key))
    }
}
