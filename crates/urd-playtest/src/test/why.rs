//! Says why a condition fails, or an option is not to be had.

use std::slice;

use urd_engine::{
    Cell, Condition, Engine, Expr, Kind, Menu, Note, Owner, Pick, Progress, Query, SlotId, Trace,
};

use crate::whereabouts;

/// Says why none of `picks` can be made. If some are in the present menu or location, only those are explained.
pub(super) fn not_open(game: &Engine, picks: &[Pick]) -> Vec<String> {
    let at_hand: Vec<_> = picks.iter().filter(|&&pick| is_at_hand(game, pick)).collect();
    if at_hand.is_empty() {
        return picks.iter().take(3).map(|&pick| elsewhere(game, pick)).collect();
    }
    at_hand.into_iter().flat_map(|&pick| hindrance(game, pick)).collect()
}

/// Whether an option belongs to the present menu or location, whether or not its conditions hold.
pub(super) fn is_at_hand(game: &Engine, pick: Pick) -> bool {
    let model = game.model();
    let state = game.state();
    let here = state.location_of(model, model.player());
    match (pick, state.position.menu) {
        (Pick::Choice(id, _), Menu::Section(open)) => model[id].parent == Owner::Section(open),
        (Pick::Choice(id, _), Menu::Choice(open, _)) => model[id].parent == Owner::Choice(open),
        (Pick::Choice(id, _), Menu::Closed) => match model[id].parent {
            Owner::Location(location) => here == Some(location),
            Owner::Phase(phase) => state.position.progress == Progress::In(phase),
            // Its menu may have closed just because nothing in it was left.
            Owner::Section(section) => {
                game.trace().contains(&Trace::Note(Note::Exhausted(section)))
            }
            Owner::Choice(_) | Owner::Sequence(_) => false,
        },
        (Pick::Talk(_), Menu::Closed) if model.is_hosted => true,
        (Pick::Talk(id), Menu::Closed) => {
            let speakers_place = || state.location_of(model, model[id].first_speaker?);
            here.is_some() && model[id].location.or_else(speakers_place) == here
        }
        (Pick::Exit(id), Menu::Closed) => here == Some(model[id].from),
        _ => false,
    }
}

fn elsewhere(game: &Engine, pick: Pick) -> String {
    let model = game.model();
    let id = pick.id(game.model());
    match (pick, game.state().position.menu) {
        (Pick::Choice(choice, _), _) => format!(
            "'{id}' belongs to '{}', and play is not there",
            model.id_of(model[choice].parent)
        ),
        (_, Menu::Closed) => format!("'{id}' belongs to another location"),
        _ => format!("'{id}' is not offered while a menu is open"),
    }
}

fn hindrance(game: &Engine, pick: Pick) -> Vec<String> {
    let model = game.model();
    let state = game.state();
    let id = pick.id(game.model());
    let (gate, bound) = match pick {
        Pick::Choice(choice, _) if state.used.has(choice.index()) && !model[choice].is_sticky => {
            return vec![format!("'{id}' can be picked only once, and has been")];
        }
        Pick::Choice(choice, bound) => {
            let outer = if let Menu::Choice(_, outer) = state.position.menu { outer } else { None };
            (&model[choice].body.gate, bound.or(outer))
        }
        Pick::Talk(section) => (&model[section].body.gate, None),
        Pick::Exit(exit) => (&model[exit].gate, None),
        Pick::Leave | Pick::Continue => return Vec::new(),
    };
    let fails = |condition: &&Condition| {
        Query::new(model, state).holds(slice::from_ref(condition), bound) == Ok(false)
    };
    match gate.iter().find(fails) {
        Some(failed) => {
            [vec![format!("'{id}' needs {}", failed.quoted(model))], facts(game, failed)].concat()
        }
        None => vec![format!("'{id}' acts on something that is destroyed or not at hand")],
    }
}

/// Says what values the things have that a condition tests, one line for each.
pub(super) fn facts(game: &Engine, condition: &Condition) -> Vec<String> {
    let model = game.model();
    let state = game.state();
    let mut facts = Vec::new();
    condition.each_leaf(&mut |leaf| match leaf {
        Condition::Compare { left: Expr::Property(access), right, .. }
            if right.as_written(model, &Kind::Loose).is_some() =>
        {
            facts.extend(access.slot(model, None).map(|slot| fact_of_slot(game, slot)));
        }
        Condition::Compare { left, op: _, right } => {
            for side in [left, right] {
                let Some(value) = Query::new(model, state).side(side, None) else { continue };
                let typed = side.to_source(model);
                if typed != value.to_string() {
                    facts.push(format!("{typed} is {value}"));
                }
            }
        }
        Condition::Exhausted(section) => {
            facts.push(format!("'{}' still has a choice to offer", model[*section].id));
        }
        Condition::Any(_) | Condition::Not(_) => {}
    });
    facts
}

fn fact_of_slot(game: &Engine, slot: SlotId) -> String {
    let model = game.model();
    let state = game.state();
    let Some(thing) = model.contained_by(slot).map(|entity| &model[entity].name) else {
        return match state.get(slot) {
            Cell::Unset => format!("{} has no value", model.marked_path(slot)),
            _ => format!("{} is {}", model.marked_path(slot), state.value(model, slot)),
        };
    };
    format!("@{thing} is {}", whereabouts(model, state.get(slot)))
}
