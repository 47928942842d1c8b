//! Ties each rule to what raises its trigger. A word that matches nothing is never raised.

use super::Loaded;
use crate::{
    LoadError,
    ids::{RuleId, TriggerId},
    model::{Model, Names, action_key, last_part},
};

const KINDS: [&str; 4] = ["action", "enter", "phase_is", "state_change"];

pub(super) fn check(trigger: &str) -> Loaded {
    match trigger.split_once(' ') {
        None if trigger == "always" => Ok(()),
        Some((kind, _)) if KINDS.contains(&kind) => Ok(()),
        _ => Err(LoadError::new(format!("'{trigger}' is no trigger"))),
    }
}

pub(super) fn attach(model: &mut Model) {
    let mut words: [Names<TriggerId>; KINDS.len()] = Default::default();
    for rule in RuleId::all(model) {
        let Some((kind, word)) = model[rule].trigger.split_once(' ') else {
            model.always.push(rule);
            continue;
        };
        let word = if kind == "action" {
            action_key(word)
        } else {
            word.trim_start_matches('@').to_owned()
        };
        let Some(kind) = KINDS.iter().position(|it| *it == kind) else { continue };
        let trigger =
            *words[kind].entry(word.into()).or_insert_with(|| TriggerId::push(model, Vec::new()));
        model[trigger].push(rule);
    }
    let [actions, locations, phases, changes] = words;
    for choice in &mut model.choices {
        choice.triggers =
            [&*choice.id, last_part(&choice.id)].map(|word| actions.get(word).copied());
    }
    model.locations.iter_mut().for_each(|it| it.trigger = locations.get(&it.id).copied());
    model.phases.iter_mut().for_each(|it| it.trigger = phases.get(last_part(&it.id)).copied());
    model.properties.iter_mut().for_each(|it| it.trigger = changes.get(&it.name).copied());
    model.slots.iter_mut().for_each(|it| it.trigger = changes.get(&it.path).copied());
    model.actions = actions;
}
