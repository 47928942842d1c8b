//! Locations, sequences, sections, choices and rules.

use std::collections::BinaryHeap;

use urd_schema::full::{self, FullWorld};

use super::{
    Loaded, Loader, binding::Binding, declare, each, each_member, find, openings::first_speaker,
    routines::Onward, steps::StepSite,
};
use crate::{
    effect::Effect,
    error::LoadError,
    expr::Worded,
    ids::{BlockId, ChoiceId, ExitId, LocationId, PhaseId, RuleId, SectionId, SequenceId},
    item::Owner,
    model::{Body, Choice, Exit, Location, Names, Phase, Rule, Section, Select, Sequence, Target},
    state::Progress,
};

impl Loader {
    /// Gives an ID to all that a line may name before it has been read.
    pub(super) fn name_places(&mut self, document: &FullWorld) -> Loaded {
        let model = &mut self.model;
        model.sections.reserve(document.dialogue.0.len());
        model.section_ids.reserve(document.dialogue.0.len());
        each_member("locations", &document.locations, |_, id, source| {
            let location = Location {
                id: id.clone(),
                name: source.name.clone(),
                line: source.line.clone(),
                ..Location::default()
            };
            let location = LocationId::push(model, location);
            declare(&mut model.location_ids, id, location)
        })?;
        each_member("sequences", &document.sequences, |_, id, _| {
            let sequence =
                SequenceId::push(model, Sequence { id: id.clone(), ..Sequence::default() });
            declare(&mut model.sequence_ids, id, sequence)
        })?;
        each_member("dialogue", &document.dialogue, |_, id, _| {
            let section = SectionId::push(model, Section { id: id.clone(), ..Section::default() });
            declare(&mut model.section_ids, id, section)
        })?;
        self.name_choices(document)?;
        // A list that grows is copied again and again, so the long ones get their room at once. Most bodies have a
        // block or two, and a line or two.
        let model = &mut self.model;
        let bodies = model.sections.len() + model.choice_ids.len();
        model.choices.reserve(model.choice_ids.len());
        model.blocks.reserve(2 * bodies);
        model.lines.reserve(2 * bodies);
        model.statements.reserve(6 * bodies);
        Ok(())
    }

    /// Numbers the choices, in the order in which they will be read.
    fn name_choices(&mut self, document: &FullWorld) -> Loaded {
        fn name_all(choices: &[full::Choice], names: &mut Names<ChoiceId>) -> Loaded {
            for (index, choice) in choices.iter().enumerate() {
                let named = declare(names, &choice.id, ChoiceId(names.len() as u32));
                named
                    .and_then(|()| name_all(&choice.choices, names))
                    .map_err(|error| error.within(index).within("choices"))?;
            }
            Ok(())
        }

        let names = &mut self.model.choice_ids;
        // Most choices stand directly in a section.
        names.reserve(document.dialogue.iter().map(|(_, section)| section.choices.len()).sum());
        each_member("locations", &document.locations, |_, _, location| {
            name_all(&location.choices, names)
        })?;
        each_member("sequences", &document.sequences, |_, _, sequence| {
            each("phases", &sequence.phases, |phase| name_all(&phase.choices, names)).map(drop)
        })?;
        each_member("dialogue", &document.dialogue, |_, _, section| {
            name_all(&section.choices, names)
        })
    }

    pub(super) fn story(&mut self, document: &FullWorld) -> Loaded {
        if let Some(shared) = &document.shown {
            self.model.leave = shared.leave.clone();
            self.model.r#continue = shared.r#continue.clone();
            for (name, shown) in shared.names.iter() {
                self.model.given_names.insert(name.as_str().into(), shown.clone());
            }
        }
        if let Some(id) = &document.world.entry {
            let entry = find(&self.model.sequence_ids, "sequence", id)
                .map_err(|error| error.within("entry").within("world"))?;
            self.model.entry = Some(entry);
            self.model.initial.position.progress = Progress::Started(entry);
        }
        // Locations come first, so that a jump to an exit finds it.
        each_member("locations", &document.locations, |index, _, location| {
            self.location(LocationId(index), location)
        })?;
        each_member("rules", &document.rules, |_, name, rule| self.rule(name, rule))?;
        each_member("sequences", &document.sequences, |index, _, sequence| {
            self.sequence(SequenceId(index), sequence)
        })?;
        each_member("dialogue", &document.dialogue, |index, _, section| {
            self.section(SectionId(index), section)
        })
    }

    fn location(&mut self, id: LocationId, source: &full::Location) -> Loaded {
        let mut exits = Vec::new();
        each_member("exits", &source.exits, |_, name, exit| {
            exits.push((self.exit_name(name), self.exit(id, name, exit)?));
            Ok(())
        })?;
        self.model[id].exits = exits.into();
        let mut site = StepSite::new(Owner::Location(id), Some(id));
        self.lower_location(id, &source.body, &mut site)?;
        self.model[id].body.choices = self.choices(&source.choices, &site)?;
        Ok(())
    }

    fn exit(&mut self, from: LocationId, name: &str, source: &full::Exit) -> Loaded<ExitId> {
        let scope = Binding::default();
        let to = find(&self.model.location_ids, "location", &source.to);
        let exit = Exit {
            name: name.into(),
            shown: source.shown.clone(),
            from,
            to: to.map_err(|error| error.within("to"))?,
            gate: self.gate("gate", &source.gate, &scope)?,
            blocked: self.message(source.blocked_message.as_ref(), &source.blocked_line, &scope)?,
            entry: BlockId::RETURN,
            when_open: BlockId::RETURN,
        };
        let effects = self.effects(&source.effects, &scope)?;
        let id = ExitId::push(&mut self.model, exit);
        self.lower_exit(id, effects);
        Ok(id)
    }

    fn sequence(&mut self, id: SequenceId, source: &full::Sequence) -> Loaded {
        self.lower_sequence(id, &source.body, &mut StepSite::new(Owner::Sequence(id), None))?;
        self.model[id].phases =
            each("phases", &source.phases, |phase| self.phase(id, phase))?.into();
        Ok(())
    }

    fn phase(&mut self, sequence: SequenceId, source: &full::Phase) -> Loaded<PhaseId> {
        let whole_id = format!("{}/{}", self.model[sequence].id, source.id);
        self.count_name(&whole_id)?;
        let gate = self.gate("gate", &source.gate, &Binding::default())?;
        let phase = Phase {
            id: whole_id.into(),
            name: source.name.clone(),
            line: source.line.clone(),
            sequence,
            is_auto: source.auto,
            body: Body { gate, ..Body::default() },
            when_over: BlockId::RETURN,
            trigger: None,
        };
        let id = PhaseId::push(&mut self.model, phase);
        let mut site = StepSite::new(Owner::Phase(id), None);
        self.lower_phase(id, &source.body, &mut site)?;
        self.model[id].body.choices = self.choices(&source.choices, &site)?;
        Ok(id)
    }

    fn section(&mut self, id: SectionId, source: &full::Section) -> Loaded {
        if let Some(location) = &source.location {
            let location = find(&self.model.location_ids, "location", location);
            self.model[id].location = Some(location.map_err(|error| error.within("location"))?);
        }
        self.model[id].shown = source.shown.clone();
        self.model[id].gather_of = self.section_at("gather_of", source.gather_of.as_deref())?;
        self.model[id].is_countable = !source.unnamed;
        self.onward[id.index()] = match self.section_at("next", source.next.as_deref())? {
            Some(gather) => Some(Onward::Gather(gather)),
            None => self.section_at("back", source.back.as_deref())?.map(Onward::Menu),
        };
        self.model[id].body.gate = self.gate("gate", &source.gate, &Binding::default())?;

        let mut site = StepSite::new(Owner::Section(id), self.model[id].location);
        let first_line = self.model.lines.len();
        self.lower_section(id, &source.body, &mut site)?;
        self.model[id].first_speaker = first_speaker(&self.model.lines[first_line..]);
        self.model[id].body.choices = self.choices(&source.choices, &site)?;
        self.lower_exhaustion(id, &source.exhausted, &mut site)
    }

    fn section_at(&self, key: &str, id: Option<&str>) -> Loaded<Option<SectionId>> {
        let section = id.map(|id| find(&self.model.section_ids, "section", id));
        section.transpose().map_err(|error| error.within(key))
    }

    fn choices(
        &mut self,
        choices: &[full::Choice],
        site: &StepSite<'_>,
    ) -> Loaded<Box<[ChoiceId]>> {
        each("choices", choices, |choice| self.choice(choice, site))
    }

    fn target(&self, source: &full::Choice) -> Loaded<Option<Target>> {
        if let Some(name) = &source.target {
            let entity = self.entity(name).map_err(|error| error.within("target"))?;
            return Ok(Some(Target::Entity(entity)));
        }
        let Some(name) = &source.target_type else { return Ok(None) };
        let ty =
            find(&self.type_names, "type", name).map_err(|error| error.within("target_type"))?;
        Ok(Some(Target::Type(ty)))
    }

    fn choice(&mut self, source: &full::Choice, outer: &StepSite<'_>) -> Loaded<ChoiceId> {
        let target = self.target(source)?;
        let scope = match target {
            Some(Target::Entity(entity)) => {
                Binding { variable: Some("target"), types: vec![self.model[entity].ty] }
            }
            Some(Target::Type(ty)) => Binding { variable: Some("target"), types: vec![ty] },
            None => outer.scope.clone(),
        };
        let label =
            self.steady_text(&source.label, &scope).map_err(|error| error.within("label"))?;
        self.model.has_fallible_labels |= label.may_interrupt();
        let choice = Choice {
            id: source.id.clone(),
            label,
            line: source.line.clone(),
            is_sticky: source.sticky,
            target,
            blocked: self.message(source.blocked_message.as_ref(), &source.blocked_line, &scope)?,
            body: Body::default(),
            parent: outer.owner,
            section: outer.section,
            triggers: [None; 2],
        };
        let onward = match self.section_at("next", source.next.as_deref())? {
            Some(gather) => Some(Onward::Gather(gather)),
            None => outer.section.and_then(|section| self.onward[section.index()]),
        };
        let id = ChoiceId::push(&mut self.model, choice);
        self.model[id].body.gate = match outer.section {
            Some(_) => self.gate_in_menu(&source.gate, &scope)?,
            None => self.gate("gate", &source.gate, &scope)?,
        };
        let mut site = StepSite { owner: Owner::Choice(id), scope, branches: 0, ..*outer };
        self.lower_choice(id, source, onward, &mut site)?;
        self.model[id].body.choices = self.choices(&source.choices, &site)?;
        Ok(id)
    }

    fn rule(&mut self, name: &str, source: &full::Rule) -> Loaded {
        super::triggers::check(&source.trigger).map_err(|error| error.within("trigger"))?;
        let actor = source.actor.as_ref().map(|actor| self.entity(actor));
        let mut rule = Rule {
            name: name.into(),
            actor: actor.transpose().map_err(|error| error.within("actor"))?,
            trigger: source.trigger.clone(),
            conditions: self.gate("conditions", &source.conditions, &Binding::default())?,
            select: None,
            entry: BlockId::RETURN,
        };
        let mut scope = Binding::default();
        if let Some(select) = &source.select {
            let select = self.select(select, &mut scope).map_err(|error| error.within("select"))?;
            rule.select = Some(select);
        }
        let effects = self.effects(&source.effects, &scope)?;
        if effects.iter().any(Effect::asks) {
            return Err(LoadError::new("a rule cannot ask a question").within("effects"));
        }
        let id = RuleId::push(&mut self.model, rule);
        self.lower_rule(id, effects);
        Ok(())
    }

    /// Binds the select variable in `scope`.
    fn select<'a>(&mut self, source: &'a full::Select, scope: &mut Binding<'a>) -> Loaded<Select> {
        let from = each("from", &source.from, |name| self.entity(name))?;
        // A heap sorts with far less code than a slice does, and a game carries that code.
        let types: BinaryHeap<_> = from.iter().map(|&entity| self.model[entity].ty).collect();
        *scope = Binding { variable: Some(&source.r#as), types: types.into_sorted_vec() };
        scope.types.dedup();
        let filters = self.gate("where", &source.r#where, scope)?;
        Ok(Select { variable: source.r#as.clone(), from, filters })
    }
}
