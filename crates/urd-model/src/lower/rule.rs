//! Lowers a rule, with its actor, trigger and selection.

use urd_db::{Code, Diagnostic};
use urd_schema::TriggerKind;
use urd_syntax::{
    SyntaxKind, TextRange, TextSize, Token,
    ast::{self, BodyLine, Line},
    is_space,
};

use super::Lowering;
use crate::{
    blocks::{Role, Rule, RuleId, Select, Trigger},
    slug::normalize,
    spelling::Speller,
};

impl Lowering<'_> {
    pub(super) fn rule(&mut self, header: ast::Rule<'_, '_>) {
        let id = RuleId(self.block.rules.len() as u32);
        let first_reference = self.next_reference();
        let name = self.name_or_line(header.name(), &header);
        let mut rule = Rule { name, loc: self.loc(header.extent()), ..Rule::default() };
        let lines: Vec<_> = header.children().collect();

        // Actor and selection go first, because an effect above them may use the variable.
        let mut selects_at = None;
        for (at, line) in lines.iter().enumerate() {
            let mut selection = None;
            if let BodyLine::Actor(actor) = line.in_body() {
                self.actor(&mut rule, actor);
                selection = actor.selection();
            }
            let BodyLine::Select(select) = selection.as_ref().unwrap_or(line).in_body() else {
                continue;
            };
            match selects_at {
                Some(_) => self.report(repeated(&select, "one 'selects'")),
                None => {
                    selects_at = Some(at);
                    rule.select = self.select(select);
                }
            }
        }

        // If an error hides the variable's name, each use of it would be one more error. So the other lines are skipped.
        let is_readable = selects_at.is_none() || rule.select.is_some();
        let variable = rule.select.as_ref().map(|select| (id, select.variable.text.clone()));
        for (at, line) in lines.iter().enumerate().filter(|_| is_readable) {
            let select =
                rule.select.as_mut().filter(|_| selects_at.is_some_and(|selects| selects < at));
            let is_effect = line.kind() == SyntaxKind::Effect;
            self.selected = variable.clone().filter(|_| is_effect || select.is_some());
            if is_effect {
                rule.effects.extend(self.effect(line));
            } else if line.kind() == SyntaxKind::Condition {
                self.add_test(
                    select.map_or(&mut rule.conditions, |select| &mut select.filters),
                    line,
                );
            }
        }
        self.selected = None;

        let may_be_effect = |line: &Line<'_>| match line.in_body() {
            BodyLine::Effect => true,
            BodyLine::Stray => line.unread().is_some_and(|unread| unread.text().starts_with('>')),
            _ => false,
        };
        if !header.is_damaged() && !lines.iter().any(may_be_effect) {
            let message = format!("The rule '{}' has no effect.", rule.name.text);
            let error = Diagnostic::new(Code::IdleRule, self.range(rule.name.loc), message);
            self.report(error.help("Indent at least one '>' line below it."));
        }
        self.block.rules.push(Rule { references: first_reference..self.next_reference(), ..rule });
    }

    fn actor(&mut self, rule: &mut Rule, line: ast::Actor<'_, '_>) {
        let Some(actor) = line.entity() else { return };
        if rule.actor.is_some() {
            return self.report(repeated(&line, "one actor"));
        }
        rule.actor = Some(self.refer_to(actor, Role::Entity));
        rule.trigger = line.trigger().and_then(|kind| self.trigger(kind, line.word()));
    }

    fn trigger(&mut self, kind: Token<'_>, word: Option<Token<'_>>) -> Option<Trigger> {
        let is_word = |token: Token<'_>| {
            !token.text().contains(|c: char| is_space(c) || c.is_whitespace() || c == '\u{feff}')
        };
        match (TriggerKind::parse(kind.text()), word) {
            (Some(kind @ TriggerKind::Always), None) => {
                return Some(Trigger { kind, word: "".into(), reference: None });
            }
            (Some(kind), Some(word)) if kind != TriggerKind::Always && is_word(word) => {
                return Some(self.trigger_word(kind, word));
            }
            _ => {}
        }
        let speller = Speller::new(TriggerKind::ALL.map(TriggerKind::name));
        let error = match speller.nearest(kind.text()) {
            Some(known) if known == kind.text() => {
                let takes = if known == "always" { "no word" } else { "exactly one word" };
                let range = word.map_or(kind.range(), Token::range);
                Diagnostic::new(
                    Code::UnknownTrigger,
                    range,
                    format!("The trigger '{known}' takes {takes}."),
                )
            }
            nearest => Diagnostic::new(
                Code::UnknownTrigger,
                kind.range(),
                format!("Unknown trigger '{}'.", kind.text()),
            )
            .did_you_mean(nearest),
        };
        self.report(error.help("A trigger is 'always', or 'action', 'enter', 'phase_is' or 'state_change' and one word."));
        None
    }

    fn trigger_word(&mut self, kind: TriggerKind, token: Token<'_>) -> Trigger {
        let text = token.text();
        let range = token.range();
        let bare =
            text.strip_prefix('@').filter(|bare| !bare.is_empty() && kind != TriggerKind::Action);
        let word = normalize(bare.unwrap_or(text));
        let reference = match (kind, text.split_once('.')) {
            (TriggerKind::Enter | TriggerKind::PhaseIs, _) => {
                self.refer_by_slug(text, range, Role::Trigger(kind))
            }
            (TriggerKind::StateChange, Some((entity, property))) => {
                let name = normalize(entity.trim_start_matches('@'));
                let at = TextRange::at(range.start(), TextSize::of(entity));
                let entity = self.refer(name, at, Role::TriggerEntity);
                let at = TextRange::new(range.end() - TextSize::of(property), range.end());
                self.refer(normalize(property), at, Role::TriggerProperty(entity))
            }
            _ => self.refer(word.clone(), range, Role::Trigger(kind)),
        };
        Trigger { kind, word, reference: Some(reference) }
    }

    fn select(&mut self, line: ast::Select<'_, '_>) -> Option<Select> {
        let variable = self.name(line.variable()?);
        let from = line.entities().map(|token| self.refer_to(token, Role::Entity)).collect();
        Some(Select { variable, from, filters: Vec::new() })
    }
}

fn repeated(line: &Line<'_>, what: &str) -> Diagnostic {
    Diagnostic::new(Code::BodyLine, line.range(), format!("A rule has only {what}."))
        .help("Make a second rule.")
}
