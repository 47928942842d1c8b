//! Formulas, and the values in a text.

use urd_schema::{
    CompareOp, Number, Value,
    full::{self, TermSource},
};

use super::{
    Loaded, Loader, find,
    logic::{Binding, split_path},
};
use crate::{
    cell::Kind,
    error::LoadError,
    formula::{Access, Amount, Counted, Formula, Relation, Term},
    ids::{EntityId, PropertyId},
    logic::Effect,
    model::Owner,
    text::{Text, TextPart},
};

impl Loader {
    pub(super) fn relation(
        &mut self,
        left: &full::Term,
        op: &str,
        right: &[full::Term],
        scope: &Binding<'_>,
    ) -> Loaded<Relation> {
        if right.iter().chain([left]).any(|term| matches!(term.source, TermSource::Random(_))) {
            return Err(LoadError::new("a condition cannot draw a random number"));
        }
        Ok(Relation {
            left: self.formula(std::slice::from_ref(left), scope)?,
            op: CompareOp::parse(op)
                .ok_or_else(|| LoadError::new(format!("'{op}' is no comparison")))?,
            right: self.formula(right, scope)?,
        })
    }

    pub(super) fn compute(
        &mut self,
        path: &str,
        terms: &[full::Term],
        scope: &Binding<'_>,
    ) -> Loaded<Effect> {
        let formula = self.formula(terms, scope)?;
        let access = self.access(split_path(path)?, scope, |loader, property| {
            loader.admit(property, &formula)
        })?;
        Ok(Effect::Compute(access, formula))
    }

    /// It may also be one value of the property's own type.
    pub(super) fn formula_for(
        &mut self,
        property: PropertyId,
        terms: &[full::Term],
        scope: &Binding<'_>,
    ) -> Loaded<Formula> {
        if let [full::Term { source: TermSource::Value(value), minus: false }] = terms {
            return self.operand(property, value, scope).map(Formula::Operand);
        }
        let formula = self.formula(terms, scope)?;
        self.admit(property, &formula)?;
        Ok(formula)
    }

    /// Checks what a turn does not: that a sum goes to a number, and only a place to a container.
    fn admit(&mut self, property: PropertyId, formula: &Formula) -> Loaded {
        let sources =
            if let Formula::Property(access) = formula { self.kinds(access) } else { Vec::new() };
        let is_place = |kind: &&Kind| matches!(kind, Kind::Container | Kind::Ref(_));
        let kind = &self.model[property].kind;
        let is_taken = match (formula, kind) {
            (Formula::Property(_), Kind::Container) => sources.iter().all(is_place),
            (Formula::Property(_), _) => !sources.contains(&&Kind::Container),
            _ => kind.may_be_number(),
        };
        if !is_taken {
            return Err(LoadError::new(format!(
                "'{}' takes {}",
                self.model[property].name,
                kind.describe()
            )));
        }
        if *kind == Kind::Loose && sources.iter().any(is_place) {
            self.intern_entity_names(property)?;
        }
        Ok(())
    }

    fn kinds(&self, access: &Access<()>) -> Vec<&Kind> {
        let model = &self.model;
        match access {
            Access::Fixed(slot, ()) => vec![model.kind(*slot)],
            Access::Bound(by_type) => by_type
                .iter()
                .map(|it| &model[model[it.ty].properties[it.offset as usize]].kind)
                .collect(),
        }
    }

    /// An undeclared player holds an entity by its name, and all text that play can bring about is a constant.
    fn intern_entity_names(&mut self, loose: PropertyId) -> Loaded {
        if std::mem::replace(&mut self.has_entity_names, true) {
            return Ok(());
        }
        for entity in EntityId::all(&self.model) {
            self.constant(loose, &Value::Text(self.model[entity].name.to_string()))?;
        }
        Ok(())
    }

    fn formula(&mut self, terms: &[full::Term], scope: &Binding<'_>) -> Loaded<Formula> {
        if let [full::Term { source: TermSource::Property(path), minus: false }] = terms {
            return self.property(path, scope).map(Formula::Property);
        }
        let mut sum = Vec::with_capacity(terms.len());
        for term in terms {
            sum.push(Term { is_minus: term.minus, amount: self.amount(&term.source, scope)? });
        }
        Ok(Formula::Sum(sum.into()))
    }

    fn amount(&mut self, source: &TermSource, scope: &Binding<'_>) -> Loaded<Amount> {
        let counted = match source {
            TermSource::Value(value) => {
                let number = Number::of(value)
                    .ok_or_else(|| LoadError::new(format!("{value} is no number")));
                return number.map(Amount::Fixed);
            }
            TermSource::Property(path) => return self.property(path, scope).map(Amount::Property),
            &TermSource::Random([low, high]) => {
                let count = high.abs_diff(low).checked_add(1).filter(|_| low <= high);
                let count = count.ok_or_else(|| {
                    LoadError::new(format!("no number can be drawn from {low} to {high}"))
                })?;
                return Ok(Amount::Random { low, count });
            }
            TermSource::VisitsHere(_) => None,
            TermSource::SectionVisits(id) => {
                self.model.counter(Owner::Section(find(&self.model.section_ids, "section", id)?))
            }
            TermSource::ChoiceVisits(id) => {
                self.model.counter(Owner::Choice(find(&self.model.choice_ids, "choice", id)?))
            }
        };
        Ok(Amount::Visits(counted.map_or(Counted::Here, Counted::One)))
    }

    fn property(&mut self, path: &str, scope: &Binding<'_>) -> Loaded<Access<()>> {
        self.access(split_path(path)?, scope, |_, _| Ok(()))
    }

    pub(super) fn text(&mut self, text: &full::Text, scope: &Binding<'_>) -> Loaded<Text> {
        let written = match text {
            full::Text::Plain(words) => {
                return Ok(Text { typed: words.clone(), parts: Box::default() });
            }
            full::Text::Parts(parts) => parts,
        };
        let (mut typed, mut parts) = (String::new(), Vec::with_capacity(written.len()));
        for part in written {
            let (part, name) = match part {
                full::TextPart::Words(words) => {
                    typed.push_str(words);
                    parts.push(TextPart::Words(words.clone()));
                    continue;
                }
                full::TextPart::Property { property } => {
                    (TextPart::Property(self.property(property, scope)?), property)
                }
                full::TextPart::Name { name } => (TextPart::Name(self.subject(name, scope)?), name),
            };
            typed.extend(["{@", name.trim_start_matches('@'), "}"]);
            parts.push(part);
        }
        Ok(Text { typed: typed.into(), parts: parts.into() })
    }
}
