//! Which options the words of a test stand for.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use urd_engine::{
    ChoiceId, Engine, ExitId, Model, Offered, Pick, SectionId, Target, Text, TextPart,
};
use urd_schema::{last_part, readable};

use super::tidy;

/// Finds the options on offer that `words` names. It tries their IDs first, then their labels, and then the
/// captions that `urd play` shows.
pub(super) fn matching(game: &Engine, words: &str) -> Vec<Offered> {
    let model = game.model();
    let offers = || game.options().zip(game.offers());
    let by_id: Vec<_> = offers()
        .filter(|(listing, _)| tidy(&listing.id()) == words)
        .map(|(_, &offered)| offered)
        .collect();
    if !by_id.is_empty() {
        return by_id;
    }
    let fits = offers().filter(|(listing, offered)| {
        tidy(&listing.label()) == words
            || short_name(model, offered.pick).iter().any(|name| tidy(name) == words)
    });
    let by_label: Vec<_> = fits.map(|(_, &offered)| offered).collect();
    if !by_label.is_empty() {
        return by_label;
    }
    let caption = without_remark(words);
    game.options()
        .filter(|listing| tidy(&listing.caption()) == caption)
        .map(|listing| listing.offered)
        .collect()
}

/// Takes off what `urd play` puts after an option.
pub(super) fn without_remark(words: &str) -> &str {
    words.strip_suffix(" (blocked)").unwrap_or(words)
}

/// What is left of a caption without what `urd play` puts around a label.
fn label_in(caption: &str) -> &str {
    let caption = without_remark(caption);
    caption.strip_prefix("Talk: ").or(caption.strip_prefix("Go: ")).unwrap_or(caption)
}

/// The options of the whole world that `words` may stand for, whether offered or not.
pub(super) fn meant(game: &Engine, words: &str) -> Vec<Pick> {
    let model = game.model();
    let mut all = Vec::new();
    for id in ChoiceId::all(model) {
        match model[id].target {
            Some(Target::Entity(entity)) => all.push(Pick::Choice(id, Some(entity))),
            Some(Target::Type(ty)) => {
                all.extend(model[ty].entities.iter().map(|&entity| Pick::Choice(id, Some(entity))))
            }
            None => all.push(Pick::Choice(id, None)),
        }
    }
    all.extend(SectionId::all(model).filter(|&id| model[id].is_opening).map(Pick::Talk));
    all.extend(ExitId::all(model).map(Pick::Exit));
    all.retain(|&pick| {
        let listing = game.listing(Offered::open(pick));
        let names = [listing.id(), listing.label(), listing.caption()];
        names
            .iter()
            .map(|name| &**name)
            .chain(short_name(model, pick))
            .any(|name| tidy(name) == without_remark(words))
    });
    all
}

/// The other names of an option: a choice's label and ID without the entity that it is listed for, and the name
/// of a section's first speaker.
pub(super) fn short_name(model: &Model, pick: Pick) -> Vec<&str> {
    match pick {
        Pick::Choice(choice, _) => vec![&model[choice].label.typed, &model[choice].id],
        Pick::Talk(section) => {
            Vec::from_iter(model[section].first_speaker.map(|speaker| &*model[speaker].name))
        }
        _ => Vec::new(),
    }
}

/// Every name that an option of the world could have. It tells a mistyped option from one that is just not
/// offered.
pub(super) struct KnownOptions(FxHashSet<String>);

impl KnownOptions {
    pub(super) fn new(model: &Arc<Model>) -> Self {
        let mut words: Vec<String> =
            vec!["leave".into(), "continue".into(), "Leave".into(), "Continue".into()];
        words.extend(
            model
                .exits
                .iter()
                .flat_map(|exit| [exit.name.to_string(), format!("exit:{}", exit.name)]),
        );
        words.extend(
            model
                .choices
                .iter()
                .flat_map(|choice| [choice.id.to_string(), choice.label.typed.to_string()]),
        );
        for id in SectionId::all(model) {
            words.extend([
                Pick::Talk(id).id(model).into_owned(),
                last_part(&model[id].id).to_owned(),
            ]);
            let speaker = model[id].first_speaker.map(|speaker| &*model[speaker].name);
            words.extend(speaker.into_iter().flat_map(|name| [name.to_owned(), readable(name)]));
        }
        Self(words.iter().map(|word| tidy(word)).collect())
    }

    pub(super) fn has(&self, game: &Engine, words: &str) -> bool {
        self.has_label(game, words) || self.has_label(game, label_in(words))
    }

    fn has_label(&self, game: &Engine, words: &str) -> bool {
        let model = game.model();
        let names_speaker = || {
            let mut speakers = model.sections.iter().filter_map(|section| section.first_speaker);
            speakers.any(|speaker| tidy(&game.display_name(&model[speaker].name)) == words)
        };
        let names_listing = || {
            model.choices.iter().any(|choice| {
                let Some(Target::Type(ty)) = choice.target else { return false };
                model[ty].entities.iter().map(|&entity| &*model[entity].name).any(|name| {
                    words == format!("{} @{name}", choice.id)
                        || words
                            == tidy(&format!(
                                "{} ({})",
                                choice.label.typed,
                                game.display_name(name)
                            ))
                })
            })
        };
        let fills_label =
            || model.choices.iter().any(|choice| may_be_filled_as(&choice.label, words));
        self.0.contains(words) || names_speaker() || names_listing() || fills_label()
    }
}

/// Whether `words` could be this label with its values filled in, which is so if it has all the fixed parts in
/// order.
fn may_be_filled_as(label: &Text, words: &str) -> bool {
    if !label.has_values() {
        return false;
    }
    let mut rest = words;
    for part in label.parts.iter() {
        if let TextPart::Words(fixed) = part {
            let Some((_, after)) = rest.split_once(&tidy(fixed)) else { return false };
            rest = after;
        }
    }
    true
}
