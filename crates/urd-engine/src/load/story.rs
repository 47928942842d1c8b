//! Locations, sequences, sections, choices and rules.

use std::collections::BinaryHeap;

use urd_schema::full::{self, FullWorld};

use super::{
    Loaded, Loader, declare, each, each_member, find, logic::Binding, repeated, steps::StepSite,
};
use crate::{
    error::LoadError,
    ids::{ChoiceId, ExitId, LocationId, PhaseId, RuleId, SectionId, SequenceId},
    model::{
        Body, Choice, Exit, Location, Names, Onward, Owner, Phase, Rule, Section, Select, Sequence,
        Target,
    },
    state::Progress,
};

impl Loader {
    /// These can be named before they are read.
    pub(super) fn name_places(&mut self, document: &FullWorld) -> Loaded {
        let model = &mut self.model;
        each_member("locations", &document.locations, |_, id, it| {
            let location = LocationId::push(
                model,
                Location {
                    id: id.into(),
                    name: (*it.name).into(),
                    line: it.line.clone(),
                    ..Location::default()
                },
            );
            declare(&mut model.location_ids, id, location)
        })?;
        each_member("sequences", &document.sequences, |_, id, _| {
            let sequence =
                SequenceId::push(model, Sequence { id: id.into(), ..Sequence::default() });
            declare(&mut model.sequence_ids, id, sequence)
        })?;
        each_member("dialogue", &document.dialogue, |_, id, _| {
            let section = SectionId::push(model, Section { id: id.into(), ..Section::default() });
            declare(&mut model.section_ids, id, section)
        })?;
        self.name_choices(document);
        Ok(())
    }

    /// Numbers them in the order in which they will be read.
    fn name_choices(&mut self, document: &FullWorld) {
        fn name_all(choices: &[full::Choice], names: &mut Names<ChoiceId>) {
            for choice in choices {
                let next = ChoiceId(names.len() as u32);
                names.entry((*choice.id).into()).or_insert(next);
                name_all(&choice.choices, names);
            }
        }

        let names = &mut self.model.choice_ids;
        for (_, location) in document.locations.iter() {
            name_all(&location.choices, names);
        }
        for phase in document.sequences.iter().flat_map(|(_, sequence)| &sequence.phases) {
            name_all(&phase.choices, names);
        }
        for (_, section) in document.dialogue.iter() {
            name_all(&section.choices, names);
        }
    }

    pub(super) fn story(&mut self, document: &FullWorld) -> Loaded {
        if let Some(shared) = &document.shown {
            (self.model.leave, self.model.r#continue) =
                (shared.leave.clone(), shared.r#continue.clone());
            for (name, shown) in shared.names.iter() {
                self.model.given_names.insert(name.as_str().into(), shown.clone());
            }
        }
        if let Some(id) = &document.world.entry {
            let entry = find(&self.model.sequence_ids, "sequence", id)
                .map_err(|it| it.within("entry").within("world"))?;
            self.model.entry = Some(entry);
            self.model.initial.position.progress = Progress::Started(entry);
        }
        each_member("locations", &document.locations, |index, _, it| {
            self.location(LocationId(index), it)
        })?;
        each_member("rules", &document.rules, |_, name, it| self.rule(name, it))?;
        each_member("sequences", &document.sequences, |index, _, it| {
            self.sequence(SequenceId(index), it)
        })?;
        each_member("dialogue", &document.dialogue, |index, _, it| {
            self.section(SectionId(index), it)
        })
    }

    fn location(&mut self, id: LocationId, source: &full::Location) -> Loaded {
        let mut exits = Vec::new();
        each_member("exits", &source.exits, |_, name, exit| {
            let exit = Exit {
                name: name.into(),
                shown: exit.shown.clone(),
                from: id,
                to: find(&self.model.location_ids, "location", &exit.to)
                    .map_err(|it| it.within("to"))?,
                gate: self.gate("gate", &exit.gate, &Binding::default())?,
                blocked: self.message(
                    exit.blocked_message.as_ref(),
                    &exit.blocked_line,
                    &Binding::default(),
                )?,
                effects: self.effects(&exit.effects, &Binding::default())?,
            };
            exits.push((self.exit_name(name), ExitId::push(&mut self.model, exit)));
            Ok(())
        })?;
        self.model[id].exits = exits.into();
        self.model[id].body = self.body(
            &[],
            &source.body,
            &source.choices,
            &mut StepSite::new(Owner::Location(id), Some(id)),
        )?;
        Ok(())
    }

    fn sequence(&mut self, id: SequenceId, source: &full::Sequence) -> Loaded {
        self.model[id].body =
            self.body(&[], &source.body, &[], &mut StepSite::new(Owner::Sequence(id), None))?;
        let phases = each("phases", &source.phases, |source| {
            let whole_id = format!("{}/{}", self.model[id].id, source.id);
            self.count_name(&whole_id)?;
            let phase = Phase {
                id: whole_id.into(),
                name: (*source.name).into(),
                line: source.line.clone(),
                sequence: id,
                is_auto: source.auto,
                body: Body::default(),
                trigger: None,
            };
            let phase = PhaseId::push(&mut self.model, phase);
            self.model[phase].body = self.body(
                &source.gate,
                &source.body,
                &source.choices,
                &mut StepSite::new(Owner::Phase(phase), None),
            )?;
            Ok(phase)
        })?;
        self.model[id].phases = phases.into();
        Ok(())
    }

    fn section(&mut self, id: SectionId, source: &full::Section) -> Loaded {
        let location =
            source.location.as_ref().map(|it| find(&self.model.location_ids, "location", it));
        let location = location.transpose().map_err(|it| it.within("location"))?;
        let mut site = StepSite::new(Owner::Section(id), location);
        self.model[id].location = location;
        self.model[id].shown = source.shown.clone();
        let gather_of = self.section_at("gather_of", source.gather_of.as_deref())?;
        self.model[id].gather_of = gather_of;
        self.model[id].is_countable = !source.unnamed;
        self.model[id].onward = match self.section_at("next", source.next.as_deref())? {
            Some(gather) => Some(Onward::Gather(gather)),
            None => self.section_at("back", source.back.as_deref())?.map(Onward::Menu),
        };
        self.model[id].body = self.body(&source.gate, &source.body, &source.choices, &mut site)?;
        self.model[id].exhausted = self.steps("exhausted", &source.exhausted, &mut site)?;
        Ok(())
    }

    fn section_at(&self, key: &str, id: Option<&str>) -> Loaded<Option<SectionId>> {
        let section = id.map(|id| find(&self.model.section_ids, "section", id));
        section.transpose().map_err(|error| error.within(key))
    }

    fn body(
        &mut self,
        gate: &[full::GateItem],
        steps: &[full::Step],
        choices: &[full::Choice],
        site: &mut StepSite<'_>,
    ) -> Loaded<Body> {
        Ok(Body {
            gate: self.gate("gate", gate, &site.scope)?,
            steps: self.steps("body", steps, site)?,
            choices: each("choices", choices, |choice| self.choice(choice, site))?,
        })
    }

    fn choice(&mut self, source: &full::Choice, outer: &StepSite<'_>) -> Loaded<ChoiceId> {
        let target = match (&source.target, &source.target_type) {
            (Some(name), _) => {
                Some(Target::Entity(self.entity(name).map_err(|it| it.within("target"))?))
            }
            (_, Some(name)) => Some(Target::Type(
                find(&self.type_names, "type", name).map_err(|it| it.within("target_type"))?,
            )),
            _ => None,
        };
        let scope = match target {
            Some(Target::Entity(entity)) => {
                Binding { variable: Some("target"), types: vec![self.model[entity].ty] }
            }
            Some(Target::Type(ty)) => Binding { variable: Some("target"), types: vec![ty] },
            None => outer.scope.clone(),
        };
        let choice = Choice {
            id: (*source.id).into(),
            label: self.text(&source.label, &scope).map_err(|it| it.within("label"))?,
            line: source.line.clone(),
            is_sticky: source.sticky,
            target,
            blocked: self.message(source.blocked_message.as_ref(), &source.blocked_line, &scope)?,
            body: Body::default(),
            parent: outer.owner,
            section: outer.section,
            triggers: [None; 2],
            onward: match self.section_at("next", source.next.as_deref())? {
                Some(gather) => Some(Onward::Gather(gather)),
                None => outer.section.and_then(|section| self.model[section].onward),
            },
        };
        let id = ChoiceId::push(&mut self.model, choice);
        if self.model.choice_ids.get(&*source.id) != Some(&id) {
            return Err(repeated(&source.id));
        }
        let mut site = StepSite { owner: Owner::Choice(id), scope, branches: 0, ..*outer };
        self.model[id].body = self.body(&source.gate, &source.body, &source.choices, &mut site)?;
        Ok(id)
    }

    fn rule(&mut self, name: &str, source: &full::Rule) -> Loaded {
        super::triggers::check(&source.trigger).map_err(|it| it.within("trigger"))?;
        let mut scope = Binding::default();
        let select = source.select.as_ref().map(|select| {
            let from = each("from", &select.from, |name| self.entity(name))?;
            scope = Binding {
                variable: Some(&select.r#as),
                types: from.iter().map(|&it| self.model[it].ty).collect(),
            };
            scope.types = BinaryHeap::from(std::mem::take(&mut scope.types)).into_sorted_vec();
            scope.types.dedup();
            Ok(Select {
                variable: (*select.r#as).into(),
                from,
                filters: self.gate("where", &select.r#where, &scope)?,
            })
        });
        let rule = Rule {
            name: name.into(),
            actor: source
                .actor
                .as_ref()
                .map(|it| self.entity(it))
                .transpose()
                .map_err(|it| it.within("actor"))?,
            trigger: (*source.trigger).into(),
            conditions: self.gate("conditions", &source.conditions, &Binding::default())?,
            select: select.transpose().map_err(|it: LoadError| it.within("select"))?,
            effects: self.effects(&source.effects, &scope)?,
        };
        RuleId::push(&mut self.model, rule);
        Ok(())
    }
}
