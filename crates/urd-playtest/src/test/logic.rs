//! A test's conditions and effects. The compiler lowers and spells them as it does a source's, and
//! the loader looks their names up in the whole world.

use smol_str::{SmolStr, format_smolstr};
use urd_emit::{Names, spell_effect, spell_gate, spell_path, spell_value};
use urd_engine::{Condition, CueId, Effect, Gate, Kind, LoadError, Loader, Model};
use urd_model::{
    Block, Expr, PropertyType, Receiver, RefId, Requirement, Role, lower_line, normalize, slugify,
};
use urd_schema::{Value, full, last_part};

use urd_explore::capitalised;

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
    let block = lower("== test\n?", text)?;
    let gate: &[Requirement] = &block.body.gate;
    if gate.is_empty() {
        return Err("A test cannot have this kind of condition.".to_owned());
    }
    let spelt = spell_gate(&WorldNames::new(&block, loader)?, gate);
    loader.outside_gate(&spelt).map_err(sentence)
}

pub(super) fn effect(loader: &mut Loader, text: &str) -> Lowered<TestEffect> {
    let block = lower(">", text)?;
    let effect = block.effects.first().ok_or("A test cannot have this kind of effect.")?;
    let spelt = spell_effect(&WorldNames::new(&block, loader)?, &effect.change);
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

/// Looks up the names in a line of a test. A test imports nothing, and sees all the names of the world.
pub(super) struct WorldNames<'a> {
    pub(super) block: &'a Block,
    pub(super) loader: &'a Loader,
}

impl<'a> WorldNames<'a> {
    /// It fails if the name of a section or choice fits none, or several.
    fn new(block: &'a Block, loader: &'a Loader) -> Lowered<Self> {
        let names = Self { block, loader };
        let texts = block.operands().filter_map(|(receiver, operand)| match operand {
            Expr::Ambiguous(formula) if names.reading(receiver, operand).is_written_out() => {
                Some(&formula.references)
            }
            _ => None,
        });
        let texts: Vec<_> = texts.collect();
        for id in RefId::all(block).filter(|id| !texts.iter().any(|text| text.contains(id))) {
            match block[id].role {
                Role::Exhausted => _ = section_id(loader.model(), &block[id].name)?,
                Role::Visits => _ = counted(loader.model(), &block[id].name)?,
                _ => {}
            }
        }
        Ok(names)
    }

    pub(super) fn kind(&self, receiver: Receiver) -> &Kind {
        let model = self.loader.model();
        let kind = match receiver {
            Receiver::Property(access) => {
                model.slot_at(&spell_path(self, access)).map(|slot| model.kind(slot))
            }
            Receiver::Parameter { cue, index } => {
                self.parameter(cue, index).map(|property| &property.kind)
            }
        };
        kind.unwrap_or(&Kind::Loose)
    }

    fn parameter(&self, cue: RefId, index: usize) -> Option<&'a urd_engine::Property> {
        let model = self.loader.model();
        let &id = model.cue_names.get(self.block[cue].name.as_str())?;
        Some(&model[model[id].parameters.get(index)?.property])
    }
}

impl Names for WorldNames<'_> {
    fn block(&self) -> &Block {
        self.block
    }

    fn subject_or_place(&self, id: RefId) -> SmolStr {
        let name = &self.block[id].name;
        let role = self.block[id].role;
        let is_entity = self.loader.model().entity_names.contains_key(name.as_str());
        match role {
            Role::Place | Role::AtPlace if !is_entity => format_smolstr!("#{}", slugify(name)),
            _ => name.clone(),
        }
    }

    fn section_id(&self, id: RefId) -> SmolStr {
        section_id(self.loader.model(), &self.block[id].name).unwrap_or_default()
    }

    fn property_type(&self, _: Receiver) -> Option<&PropertyType> {
        None
    }

    /// Chooses between the two readings of a value such as `player.name`. For a property that takes text, it is
    /// text unless it names another property that holds text.
    fn reading<'o>(&self, receiver: Receiver, operand: &'o Expr) -> &'o Expr {
        let Expr::Ambiguous(ambiguous) = operand else { return operand };
        let formula = &ambiguous.computed;
        let model = self.loader.model();
        let source = formula.property().and_then(|access| model.slot_at(&spell_path(self, access)));
        let is_text = match self.kind(receiver) {
            Kind::Text => {
                source.is_none_or(|slot| !matches!(model.kind(slot), Kind::Text | Kind::Loose))
            }
            Kind::Enum(values) => {
                ambiguous.as_text.literal().is_some_and(|text| values.contains(&text.text))
            }
            Kind::Loose => formula.property().is_some() && source.is_none(),
            _ => false,
        };
        if is_text { &ambiguous.as_text } else { formula }
    }

    fn counted(&self, id: RefId) -> full::Expr {
        counted(self.loader.model(), &self.block[id].name).unwrap_or(full::Expr::VisitsHere)
    }

    fn parameter_name(&self, cue: RefId, index: usize) -> SmolStr {
        self.parameter(cue, index).map(|property| (*property.name).into()).unwrap_or_default()
    }

    fn assigned(&self, receiver: Receiver, literal: &urd_model::Value) -> Value {
        self.kind(receiver).read(&spell_value(None, literal))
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
