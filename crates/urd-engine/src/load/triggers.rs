//! Ties each rule to what raises its trigger. A word that matches nothing is never raised.

use smol_str::SmolStr;
use urd_schema::{TriggerKind, action_words, last_part};

use super::Loaded;
use crate::{
    error::LoadError,
    ids::{RuleId, TriggerId},
    model::{Model, Names},
};

pub(super) fn check(trigger: &str) -> Loaded {
    match parse(trigger) {
        Some(_) => Ok(()),
        None => Err(LoadError::new(format!("'{trigger}' is no trigger"))),
    }
}

/// Gives a trigger's kind, and the key of its word.
fn parse(trigger: &str) -> Option<(TriggerKind, SmolStr)> {
    let (name, word) = trigger.split_once(' ').unwrap_or((trigger, ""));
    let kind = TriggerKind::parse(name)?;
    let has_word = name.len() < trigger.len();
    (has_word != (kind == TriggerKind::Always)).then(|| (kind, kind.key(word)))
}

pub(super) fn attach(model: &mut Model) {
    let [mut actions, mut entries, mut phases, mut changes] = <[Names<TriggerId>; 4]>::default();
    for rule in RuleId::all(model) {
        let Some((kind, key)) = parse(&model[rule].trigger) else { continue };
        let known = match kind {
            TriggerKind::Always => {
                model.always.push(rule);
                continue;
            }
            TriggerKind::Action => &mut actions,
            TriggerKind::Enter => &mut entries,
            TriggerKind::PhaseIs => &mut phases,
            TriggerKind::StateChange => &mut changes,
        };
        let trigger =
            *known.entry((*key).into()).or_insert_with(|| TriggerId::push(model, Vec::new()));
        model[trigger].push(rule);
    }
    if !actions.is_empty() {
        for choice in &mut model.choices {
            choice.triggers = action_words(&choice.id).map(|word| actions.get(word).copied());
        }
    }
    for location in &mut model.locations {
        location.trigger = entries.get(&location.id).copied();
    }
    for phase in &mut model.phases {
        phase.trigger = phases.get(last_part(&phase.id)).copied();
    }
    for property in &mut model.properties {
        property.trigger = changes.get(&property.name).copied();
    }
    for slot in &mut model.slots {
        slot.trigger = changes.get(&slot.path).copied();
    }
    model.actions = actions;
}
