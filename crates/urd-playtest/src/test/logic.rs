//! A test's conditions and effects. The compiler lowers and spells them as it does a source's, and
//! the loader looks their names up in the whole world.

use smol_str::{SmolStr, format_smolstr};
use urd_emit::{Names, spell_effect, spell_gate, spell_value};
use urd_engine::{Condition, CueId, Effect, Gate, Kind, LoadError, Loader, Model};
use urd_explore::capitalised;
use urd_model::{
    Block, CueLine, PropertyType, Receiver, RefId, Requirement, Role, Settled, Test, lower_line,
    normalize, settle, slugify,
};
use urd_schema::{Value, full, last_part};

use super::meanings::{WorldMeanings, parameter, property};

/// The error is a whole sentence for the writer.
type Lowered<T> = Result<T, String>;

/// A `>` line.
pub(super) enum TestEffect {
    Stage(Effect),
    /// A cue that is expected, with the first of its values.
    Cue(CueId, Vec<Value>),
}

pub(super) fn gate(loader: &mut Loader, text: &str) -> Lowered<Gate> {
    // A file's name may hold what a source could not write here.
    let whole_id = text
        .strip_suffix(".exhausted")
        .and_then(|id| loader.model().section_ids.get(&*normalize(id)));
    if let Some(&section) = whole_id {
        return Ok(Box::new([Condition::Exhausted(section)]));
    }
    let lowered = lower("== test\n?", text)?;
    let block = settled(&lowered, loader.model())?.block;
    let gate: &[Requirement] = &block.body.gate;
    if gate.is_empty() {
        return Err("A test cannot have this kind of condition.".to_owned());
    }
    check_flags(&block, loader.model())?;
    let spelt = spell_gate(&WorldNames { block: &block, model: loader.model() }, gate);
    loader.outside_gate(&spelt).map_err(sentence)
}

/// Refuses a number or a text that stands as a condition. It would never hold, and so its `not` always would.
fn check_flags(block: &Block, model: &Model) -> Lowered<()> {
    let mut outcome = Ok(());
    for condition in &block.conditions {
        condition.test.leaves(&mut |test| {
            if let Test::Flag(flag) = test
                && let Some(access) = flag.property()
                && let Some(id) = property(model, block, Receiver::Property(access))
                && !matches!(model[id].kind, Kind::Bool | Kind::Loose)
            {
                let name = &model[id].name;
                outcome = Err(format!("'{name}' is not true or false. Compare it with a value."));
            }
        });
    }
    outcome
}

pub(super) fn effect(loader: &mut Loader, text: &str) -> Lowered<TestEffect> {
    let lowered = lower(">", text)?;
    let block = settled(&lowered, loader.model())?.block;
    let effect = block.effects.first().ok_or("A test cannot have this kind of effect.")?;
    let spelt = spell_effect(&WorldNames { block: &block, model: loader.model() }, &effect.change);
    match spelt {
        full::Effect::Cue { cue, with } => {
            loader.outside_cue(&cue, &with).map(|(id, values)| TestEffect::Cue(id, values))
        }
        _ => loader.outside_effect(&spelt).map(TestEffect::Stage),
    }
    .map_err(sentence)
}

fn lower(marker: &str, text: &str) -> Lowered<Block> {
    lower_line(&format!("{marker} {}", text.replace('\t', " "))).map(|(block, _)| block)
}

/// Decides between the readings of a line. It fails if the name of a section or a choice fits none, or several.
fn settled<'b>(block: &'b Block, model: &Model) -> Lowered<Settled<'b>> {
    let settled = settle(block, &WorldMeanings::new(block, model));
    for id in RefId::all(block).filter(|id| !settled.unread.contains(id)) {
        match block[id].role {
            Role::Exhausted => _ = section_id(model, &block[id].name)?,
            Role::Visits => _ = counted(model, &block[id].name)?,
            _ => {}
        }
    }
    Ok(settled)
}

/// Looks up the names in a line of a test. A test imports nothing, and sees all the names of the world.
struct WorldNames<'a> {
    block: &'a Block,
    model: &'a Model,
}

impl Names for WorldNames<'_> {
    fn block(&self) -> &Block {
        self.block
    }

    fn subject_or_place(&self, id: RefId) -> SmolStr {
        let name = &self.block[id].name;
        let role = self.block[id].role;
        let is_entity = self.model.entity_names.contains_key(name.as_str());
        match role {
            Role::Place | Role::AtPlace if !is_entity => format_smolstr!("#{}", slugify(name)),
            _ => name.clone(),
        }
    }

    fn section_id(&self, id: RefId) -> SmolStr {
        section_id(self.model, &self.block[id].name).unwrap_or_default()
    }

    fn property_type(&self, _: Receiver) -> Option<&PropertyType> {
        None
    }

    /// A test has the words that it expects as they are shown, so each value of a cue counts as a plain string.
    fn line(&self, _: &CueLine) -> full::Expr {
        unreachable!("no parameter is said to take a line")
    }

    fn counted(&self, id: RefId) -> full::Expr {
        counted(self.model, &self.block[id].name).unwrap_or(full::Expr::VisitsHere)
    }

    fn parameter_name(&self, cue: RefId, index: usize) -> SmolStr {
        parameter(self.model, &self.block[cue].name, index)
            .map(|id| (*self.model[id].name).into())
            .unwrap_or_default()
    }

    fn assigned(&self, receiver: Receiver, literal: &urd_model::Value) -> Value {
        let kind = property(self.model, self.block, receiver)
            .map_or(&Kind::Loose, |id| &self.model[id].kind);
        kind.read(&spell_value(None, literal))
    }
}

/// Finds the section that a test names by its ID, or by its name if no other file has one so called.
fn section_id(model: &Model, name: &str) -> Lowered<SmolStr> {
    let name = normalize(name);
    match sections_called(model, &name)[..] {
        [] => Err(format!("The world has no section '{name}'.")),
        [id] => Ok(id.into()),
        ref several => Err(format!(
            "Several sections are called '{name}'. Write one of {}.",
            several.join(", ")
        )),
    }
}

fn sections_called<'m>(model: &'m Model, name: &str) -> Vec<&'m str> {
    model
        .sections
        .iter()
        .map(|section| &*section.id)
        .filter(|&id| id == name || last_part(id) == name)
        .collect()
}

/// Finds the section or the choice whose visits a test counts. A choice is named by its tag, or by `file/tag`
/// if another file has the same tag.
pub(super) fn counted(model: &Model, name: &str) -> Lowered<full::Expr> {
    if !sections_called(model, name).is_empty() {
        return section_id(model, name).map(full::Expr::SectionVisits);
    }
    let (file, tag) = name.rsplit_once('/').map_or((None, name), |(file, tag)| (Some(file), tag));
    let slug = slugify(tag);
    let fits = |id: &&str| {
        last_part(id) == slug && file.is_none_or(|file| id.split('/').next() == Some(file))
    };
    match model.choices.iter().map(|choice| &*choice.id).filter(fits).collect::<Vec<_>>()[..] {
        [] => Err(format!("The world has no section '{name}', and no choice with that tag.")),
        [id] => Ok(full::Expr::ChoiceVisits(id.into())),
        ref several => Err(format!(
            "Several choices are called '{name}': {}. Write 'file/{tag}', or give one another tag.",
            several.join(", ")
        )),
    }
}

fn sentence(error: LoadError) -> String {
    capitalised(&error.to_string()) + "."
}
