//! Which options the words of a test stand for.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use urd_engine::{Engine, Model, Offered, Pick, SectionId, Target, readable};
use urd_schema::last_part;

use super::tidy;

/// The options that `words` is the ID of, or else the label of.
pub(super) fn matching(game: &Engine, words: &str) -> Vec<Offered> {
    let model = game.model();
    let offers = || game.options().zip(game.offers());
    let by_id: Vec<_> =
        offers().filter(|(it, _)| tidy(&it.id()) == words).map(|(_, &it)| it).collect();
    if !by_id.is_empty() {
        return by_id;
    }
    let fits = offers().filter(|(it, offered)| {
        tidy(&it.label()) == words
            || short_name(model, offered.pick).iter().any(|it| tidy(it) == words)
    });
    fits.map(|(_, &it)| it).collect()
}

/// What an option also goes by: a choice without the entity that it is listed for, and a section by
/// its first speaker's own name.
fn short_name(model: &Model, pick: Pick) -> Vec<&str> {
    match pick {
        Pick::Choice(choice, _) => vec![&model[choice].label, &model[choice].id],
        Pick::Talk(section) => {
            Vec::from_iter(model[section].first_speaker.map(|it| &*model[it].name))
        }
        _ => Vec::new(),
    }
}

/// All that an option of the world could go by.
pub(super) struct KnownOptions(FxHashSet<String>);

impl KnownOptions {
    pub(super) fn new(world: &Arc<Model>) -> Self {
        let model = world;
        let mut words: Vec<String> = vec!["leave".into(), "continue".into()];
        words.extend(
            model.exits.iter().flat_map(|it| [it.name.to_string(), format!("exit:{}", it.name)]),
        );
        words.extend(model.choices.iter().flat_map(|it| [it.id.to_string(), it.label.to_string()]));
        for id in SectionId::all(model) {
            words.extend([
                Pick::Talk(id).id(model).into_owned(),
                last_part(&model[id].id).to_owned(),
            ]);
            let speaker = model[id].first_speaker.map(|it| &*model[it].name);
            words.extend(speaker.into_iter().flat_map(|name| [name.to_owned(), readable(name)]));
        }
        Self(words.iter().map(|it| tidy(it)).collect())
    }

    pub(super) fn has(&self, game: &Engine, words: &str) -> bool {
        let model = game.model();
        let names_speaker = || {
            let mut speakers = model.sections.iter().filter_map(|it| it.first_speaker);
            speakers.any(|it| tidy(&game.display_name(&model[it].name)) == words)
        };
        let names_listing = || {
            model.choices.iter().any(|choice| {
                let Some(Target::Type(ty)) = choice.target else { return false };
                model[ty].entities.iter().map(|&it| &*model[it].name).any(|name| {
                    words == format!("{} @{name}", choice.id)
                        || words == tidy(&format!("{} ({})", choice.label, game.display_name(name)))
                })
            })
        };
        self.0.contains(words) || names_speaker() || names_listing()
    }
}
