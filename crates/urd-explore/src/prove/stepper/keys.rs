//! Keeps a hash of all that tells a state from others, and updates it turn by turn.
//!
//! The hash is the exclusive or of one *share* for each part and its value, as in Zobrist hashing. So a turn
//! takes out the old shares of what it has changed, puts in the new ones, and looks at nothing else.

use std::hash::{DefaultHasher, Hash, Hasher};

use urd_engine::{Cell, Engine, Journal, Model, Position, SlotId, State};

use crate::{
    goal::Goals,
    prove::{Live, Relevant, live::Row, relevant::StatePart},
};

/// What a search looks for, and what it tells states apart by.
#[derive(Clone, Copy)]
pub struct Keys<'a> {
    pub goals: Goals<'a>,
    pub relevant: &'a Relevant,
    /// Without this, every relevant part counts in every state.
    pub live: Option<&'a Live<'a, 'a>>,
}

#[derive(Clone, Copy)]
pub(super) struct Key {
    /// A hash of each part that counts, and is not as it was before the start.
    hash: u128,
    row: Option<Row>,
}

impl Key {
    pub(super) fn of(self, engine: &Engine) -> [u64; 2] {
        let state = engine.state();
        let Position { menu, progress, random: _, is_in_aside: _ } = state.position;
        let hash = self.hash
            ^ wide_hash(&(menu, progress, &state.calls, &state.menu_answers, engine.pause()));
        [(hash >> 64) as u64, hash as u64]
    }
}

impl Keys<'_> {
    fn has(self, row: Option<Row>, part: StatePart) -> bool {
        self.relevant.has(part) && self.live.zip(row).is_none_or(|(live, row)| live.has(row, part))
    }

    pub(super) fn has_slot(self, key: Key, slot: SlotId) -> bool {
        self.has(key.row, StatePart::Slot(slot))
    }

    /// The key after the engine's last turn.
    pub(super) fn after(self, before: Option<Key>, journal: &Journal, engine: &Engine) -> Key {
        let model = &**engine.model();
        let state = engine.state();
        let row = match self.live {
            // At a question, all that could be read when the turn began still counts.
            Some(live) if engine.is_in_turn() => before.map_or(live.row_of_start(), |key| key.row),
            Some(live) => live.row_of(model, state),
            None => None,
        };
        debug_assert_eq!(row.is_some(), self.live.is_some(), "the control graph lacks a state");
        // No part has a share before the start, so any row will do there.
        let Key { mut hash, row: old_row } = before.unwrap_or(Key { hash: 0, row });

        for (part, old) in
            self.changes(journal, state).into_iter().filter(|&(part, _)| self.has(old_row, part))
        {
            hash ^= self.share(model, part, old) ^ self.share(model, part, self.value(state, part));
        }
        if let (Some(live), Some(old_row), Some(row)) = (self.live, old_row, row)
            && old_row != row
        {
            live.each_difference([old_row, row], |part| {
                hash ^= self.share(model, part, self.value(state, part))
            });
        }
        Key { hash, row }
    }

    /// Each part that the turn has changed, once, with its value before.
    fn changes(self, journal: &Journal, state: &State) -> Vec<(StatePart, Cell)> {
        let mut written: Vec<_> =
            journal.cells().filter(|&(slot, _)| self.relevant.has(StatePart::Slot(slot))).collect();
        // The first write to a slot has what it held before the turn.
        written.sort_by_key(|&(slot, _)| slot);
        written.dedup_by_key(|&mut (slot, _)| slot);
        let mut changes: Vec<_> =
            written.into_iter().map(|(slot, old)| (StatePart::Slot(slot), old)).collect();
        changes.extend(journal.used().map(|choice| (StatePart::Used(choice), Cell::Bool(false))));

        let mut varied: Vec<_> = journal.variants().collect();
        varied.sort_by_key(|&(variant, _)| variant);
        varied.dedup_by_key(|&mut (variant, _)| variant);
        for (variant, old) in varied {
            changes.push((StatePart::Variant(variant), Cell::Integer(old as i64)));
        }

        let mut visited: Vec<_> = journal
            .visits()
            .filter(|&counter| self.relevant.has(StatePart::Count(counter)))
            .collect();
        visited.sort_unstable();
        for visits in visited.chunk_by(|a, b| a == b) {
            let old = self
                .relevant
                .visits(visits[0], state.visits[visits[0].index()] - visits.len() as u32);
            changes.push((StatePart::Count(visits[0]), Cell::Integer(old.into())));
        }
        changes
    }

    fn value(self, state: &State, part: StatePart) -> Cell {
        match part {
            StatePart::Slot(slot) => state.get(slot),
            StatePart::Used(choice) => Cell::Bool(state.used.has(choice.index())),
            StatePart::Variant(variant) => Cell::Integer(state.variants[variant.index()] as i64),
            StatePart::Count(counter) => {
                Cell::Integer(self.relevant.visits(counter, state.visits[counter.index()]).into())
            }
        }
    }

    /// What a part with this value adds to the hash.
    fn share(self, model: &Model, part: StatePart, value: Cell) -> u128 {
        if value == self.value(&model.initial, part) { 0 } else { wide_hash(&(part, value)) }
    }
}

/// A hash of 128 bits. The size of the type goes into it, to keep values of different types apart.
fn wide_hash<T: Hash>(value: &T) -> u128 {
    let mut hasher = DefaultHasher::new();
    (size_of::<T>(), value).hash(&mut hasher);
    let low = hasher.finish();
    hasher.write_u8(1);
    u128::from(hasher.finish()) << 64 | u128::from(low)
}
