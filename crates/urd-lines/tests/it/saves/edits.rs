//! The edits that a writer makes between a save and its load.

use super::{
    reader::{At, Body, Reader},
    tale::{Choice, ChoiceKind, Dice, Id, Line, LineKind, Tale},
};

/// The line or the menu of each place that the reader is at or will come back to, and the choice and the part around it.
fn held_by(reader: &Reader, tale: &Tale) -> Vec<Id> {
    let mut held = Vec::new();
    for at in reader.returns.iter().chain([&reader.at]) {
        if let At::Line(id) | At::Menu(id) = *at {
            let body = Body::of(tale, id);
            held.extend([id, body.part.id]);
            held.extend(body.choice.map(|choice| choice.id));
        }
    }
    held
}

/// Adds or removes a line, a choice or a gather, anywhere. What the reader stands at stays.
pub(super) fn add_or_remove(tale: &mut Tale, reader: &Reader, dice: &mut Dice) {
    let held = held_by(reader, tale);
    let section = dice.roll(2);
    let mut parts = tale.sections[section].parts.clone();
    let place = dice.roll(parts.len());
    let part = &mut parts[place];
    match dice.roll(6) {
        kind @ (0 | 1) => {
            let choice = dice.roll(part.choices.len() + 2);
            let lines =
                part.choices.get_mut(choice).map_or(&mut part.lines, |choice| &mut choice.lines);
            if kind == 0 {
                lines.insert(
                    dice.roll(lines.len() + 1),
                    Line { id: tale.new_id(), kind: LineKind::Text },
                );
            } else {
                remove_text(lines, &held, dice);
            }
        }
        2 => {
            let choice = tale.new_choice(dice, section, ChoiceKind::Once);
            part.choices.insert(dice.roll(part.choices.len() + 1), choice);
        }
        3 => {
            let may_go =
                |choice: &Choice| choice.kind == ChoiceKind::Once && !held.contains(&choice.id);
            let doomed = part.choices[dice.roll(part.choices.len())].id;
            part.choices.retain(|choice| choice.id != doomed || !may_go(choice));
        }
        // The section's own part stays its first, and its last one has the way out.
        4 if place > 0 => parts.insert(place, tale.new_part(dice, section, &[ChoiceKind::Next])),
        5 if place > 0 && !held.contains(&part.id) && place + 1 < parts.len() => {
            _ = parts.remove(place)
        }
        _ => {}
    }
    tale.sections[section].parts = parts;
}

/// The oldest text of a body stays. A body with all new words could as well be another one.
fn remove_text(lines: &mut [Line], held: &[Id], dice: &mut Dice) {
    let oldest = lines.iter().map(|line| line.id).min();
    if let Some(line) = lines.get_mut(dice.roll(lines.len().max(1)))
        && line.kind == LineKind::Text
        && Some(line.id) != oldest
        && !held.contains(&line.id)
    {
        line.kind = LineKind::Gone;
    }
}

/// Rewords a line or a label, and half of the time one that the save is about.
pub(super) fn reword(tale: &mut Tale, reader: &Reader, dice: &mut Dice) {
    let mut near = held_by(reader, tale);
    near.extend(reader.offered(tale).iter().map(|choice| choice.id));
    near.push(1);
    let anywhere = dice.roll(tale.last_id) + 1;
    tale.reworded.push(if dice.roll(2) == 0 { near[dice.roll(near.len())] } else { anywhere });
}

/// Renames a section or a file, or moves a section to another file.
pub(super) fn rename(tale: &mut Tale, dice: &mut Dice) {
    let index = dice.roll(2);
    let old_file = tale.sections[index].file;
    match dice.roll(3) {
        0 => tale.sections[index].name = ["market", "rumours"][index],
        1 => tale.sections[index].file = ["town", "inn", "road"][dice.roll(3)],
        _ => {
            for section in tale.sections.iter_mut().filter(|section| section.file == old_file) {
                section.file = "city";
            }
        }
    }
}

/// Removes the line that is showing.
pub(super) fn remove_showing(tale: &mut Tale, reader: &Reader) {
    let At::Line(id) = reader.at else { return };
    for part in tale.sections.iter_mut().flat_map(|section| &mut section.parts) {
        let of_choices = part.choices.iter_mut().flat_map(|choice| &mut choice.lines);
        for line in part.lines.iter_mut().chain(of_choices).filter(|line| line.id == id) {
            line.kind = LineKind::Gone;
        }
    }
}
