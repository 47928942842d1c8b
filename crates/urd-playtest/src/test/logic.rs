//! A test's conditions and effects. The compiler lowers and spells them as it does a source's, and
//! the loader looks their names up in the whole world.

use smol_str::{SmolStr, format_smolstr};
use urd_emit::{Names, spell_effect, spell_path, spell_test, spell_value};
use urd_engine::{Condition, Effect, LoadError, Loader, Model};
use urd_model::{Access, Block, PropertyType, RefId, Role, lower_line, normalize, slugify};
use urd_schema::{SpeltTest, Value, last_part};

/// An error is a sentence.
type Lowered<T> = Result<T, String>;

pub(super) fn condition(loader: &mut Loader, text: &str) -> Lowered<Condition> {
    let test = match text.strip_suffix(".exhausted").filter(|name| !name.contains(['=', '<', '>']))
    {
        Some(section) => SpeltTest::Exhausted(section_id(loader.model(), section)?.into()),
        None => {
            let block = lower("?", text)?;
            let condition =
                block.conditions.first().ok_or("A test cannot have this kind of condition.")?;
            spell_test(&WorldNames { block: &block, loader }, &condition.test)
        }
    };
    let gate = loader
        .outside_gate(&[urd_schema::full::GateItem::One(test.to_text())])
        .map_err(sentence)?;
    Ok(Condition::Any(Box::new([gate])))
}

pub(super) fn effect(loader: &mut Loader, text: &str) -> Lowered<Effect> {
    let block = lower(">", text)?;
    let effect = block.effects.first().ok_or("A test cannot have this kind of effect.")?;
    let spelt = spell_effect(&WorldNames { block: &block, loader }, &effect.change);
    loader.outside_effect(&spelt).map_err(sentence)
}

fn lower(marker: &str, text: &str) -> Lowered<Block> {
    lower_line(&format!("{marker} {}", text.replace('\t', " ")))
}

/// A test imports nothing, and sees all names.
struct WorldNames<'a> {
    block: &'a Block,
    loader: &'a Loader,
}

impl Names for WorldNames<'_> {
    fn block(&self) -> &Block {
        self.block
    }

    fn subject_or_place(&self, id: RefId) -> SmolStr {
        let (name, role) = (&self.block[id].name, self.block[id].role);
        let is_entity = self.loader.model().entity_names.contains_key(name.as_str());
        match role {
            Role::Place | Role::AtPlace if !is_entity => format_smolstr!("#{}", slugify(name)),
            _ => name.clone(),
        }
    }

    fn section_id(&self, id: RefId) -> SmolStr {
        let name = &self.block[id].name;
        section_id(self.loader.model(), name).map_or_else(|_| name.clone(), Into::into)
    }

    fn property_type(&self, _: Access) -> Option<&PropertyType> {
        None
    }

    fn assigned(&self, access: Access, literal: &urd_model::Value) -> Value {
        self.loader.outside_value(&spell_path(self, access), &spell_value(None, literal))
    }
}

/// A section goes by its ID, or by its name if no other file has one so called.
fn section_id(model: &Model, name: &str) -> Lowered<String> {
    let name = normalize(name);
    let ids =
        model.sections.iter().map(|it| &*it.id).filter(|&id| id == name || last_part(id) == name);
    match ids.collect::<Vec<_>>()[..] {
        [] => Err(format!("The world has no section '{name}'.")),
        [id] => Ok(id.to_owned()),
        ref several => Err(format!(
            "Several sections are called '{name}'. Write one of {}.",
            several.join(", ")
        )),
    }
}

fn sentence(error: LoadError) -> String {
    let text = error.to_string();
    let (first, rest) = text.split_at(text.ceil_char_boundary(1));
    format!("{}{rest}.", first.to_uppercase())
}
