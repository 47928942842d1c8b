//! The names in a test's conditions and effects.

use urd_engine::{Kind, Loader, Model};
use urd_model::{Block, Loc, Receiver, RefId, Role, lower_line, settle, slugify};
use urd_schema::{full, last_part};

use super::TestEdit;
use crate::test::{
    logic::counted,
    meanings::{WorldMeanings, property},
    parse::lines,
};

/// The edits that make a test follow a rename, in order.
pub(super) fn edits(old: &Loader, new: &Loader, test: &str) -> Vec<TestEdit> {
    respell(test, |block| {
        let settled = settle(block, &WorldMeanings::new(block, old.model()));
        let block = &*settled.block;
        let mut changes: Vec<_> = RefId::all(block)
            .filter(|id| !settled.unread.contains(id))
            .filter_map(|id| Some((block[id].loc, name(old.model(), new.model(), block, id)?)))
            .collect();
        changes.extend(variants(old, new, block));
        changes
    })
}

/// The edits that reword a test's lines, in order. `changes` gives the new words for parts of a condition or an effect.
pub(super) fn respell(test: &str, changes: impl Fn(&Block) -> Vec<(Loc, String)>) -> Vec<TestEdit> {
    let mut edits = Vec::new();
    for line in lines(test) {
        // A line with no marker may be one below `? any:`.
        let lead = match line.text.chars().next() {
            Some('*' | '+' | '-' | '|') => continue,
            Some('>') => "",
            Some('?') => "== test\n",
            _ => "== test\n? ",
        };
        let Ok((block, ranges)) = lower_line(&format!("{lead}{}", line.text.replace('\t', " ")))
        else {
            continue;
        };
        for (loc, text) in changes(&block) {
            let range = std::ops::Range::<usize>::from(ranges[loc.0 as usize]);
            let [start, end] =
                [range.start, range.end].map(|at| line.range.start + at - lead.len());
            edits.push(TestEdit {
                range: start + usize::from(test[start..].starts_with('@'))..end,
                text,
            });
        }
    }
    edits.sort_by_key(|edit| edit.range.start);
    edits.dedup();
    edits
}

/// The new spelling of a name in a test. Returns `None` if it stays the same.
fn name(old: &Model, new: &Model, block: &Block, id: RefId) -> Option<String> {
    let typed = block[id].name.as_str();
    let changed = |before: &str, after: &str| (before != after).then(|| after.to_owned());
    let entity = old.entity_names.get(typed).copied();
    match block[id].role {
        Role::Entity | Role::EntityValue => changed(typed, &new[entity?].name),
        Role::Place | Role::AtPlace => match entity {
            Some(entity) => changed(typed, &new[entity].name),
            None if let Some(&variable) = old.variables.get(typed) => {
                changed(typed, &new[variable].path)
            }
            None => {
                let location = *old.location_ids.get(slugify(typed).as_str())?;
                changed(&old[location].id, &new[location].id)
            }
        },
        Role::Property(subject) => {
            let slot = old.slot(*old.entity_names.get(block[subject].name.as_str())?, typed)?;
            changed(typed, &new[new[slot].property].name)
        }
        Role::Variable | Role::Word => changed(typed, &new[*old.variables.get(typed)?].path),
        Role::Cue | Role::Question => changed(typed, &new[*old.cue_names.get(typed)?].name),
        Role::Exhausted | Role::Visits => {
            let (before, after) = match counted(old, typed).ok()? {
                full::Expr::SectionVisits(id) => {
                    (id.clone(), &new[*old.section_ids.get(id.as_str())?].id)
                }
                full::Expr::ChoiceVisits(id) => {
                    (id.clone(), &new[*old.choice_ids.get(id.as_str())?].id)
                }
                _ => return None,
            };
            let file = &typed[..typed.len() - last_part(typed).len()];
            changed(last_part(&before), last_part(after)).map(|name| format!("{file}{name}"))
        }
        _ => None,
    }
}

/// Finds the values of enums that have a new name, and gives the place and the new name of each.
fn variants(old: &Loader, new: &Loader, block: &Block) -> Vec<(Loc, String)> {
    fn values(kind: &Kind) -> &[smol_str::SmolStr] {
        match kind {
            Kind::Enum(values) => values,
            Kind::List(element) => values(element),
            _ => &[],
        }
    }
    let mut operands = block.arguments();
    block.sides(&mut |access, operand| operands.push((Receiver::Property(access), operand)));
    let mut changes = Vec::new();
    for (receiver, operand) in operands {
        let [before, after] = [old.model(), new.model()].map(|model| {
            property(model, block, receiver).map_or(&[][..], |id| values(&model[id].kind))
        });
        let Some(literal) = operand.literal() else { continue };
        for value in literal.items().unwrap_or(std::slice::from_ref(literal)) {
            let renamed = before
                .iter()
                .zip(after)
                .find(|(before, after)| **before == value.text && before != after);
            changes.extend(renamed.map(|(_, after)| (value.loc, after.to_string())));
        }
    }
    changes
}
