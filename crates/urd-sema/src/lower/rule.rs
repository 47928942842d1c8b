//! Rules.

use urd_db::{Code, Diagnostic};
use urd_syntax::{SyntaxKind, TRIGGERS, TextRange, TextSize, Token, is_space};

use super::{Line, Lowering, name};
use crate::{
    ast::{Name, Role, Rule, RuleId, Select, Trigger},
    slug::normalize,
    spelling::Speller,
    trigger::TriggerKind,
};

impl Lowering<'_> {
    pub(super) fn rule(&mut self, header: &Line<'_>) {
        let id = RuleId(self.block.rules.len() as u32);
        let unnamed = Name { range: header.range, ..Name::default() };
        let name = header.token(SyntaxKind::Name).map_or(unnamed, name);
        let mut rule = Rule { name, range: header.extent(), ..Rule::default() };
        let lines: Vec<_> = header.node.child_lines().map(Line::new).collect();

        // Actor and selection go first, because an effect above them may use the variable.
        let mut selects_at = None;
        for (at, line) in lines.iter().enumerate() {
            if line.node.kind() == SyntaxKind::Actor {
                self.actor(&mut rule, line);
            }
            let select = std::iter::once(line.node)
                .chain(line.inner())
                .find(|node| matches!(node.kind(), SyntaxKind::Select | SyntaxKind::Selection));
            match select.map(Line::new) {
                Some(select) if selects_at.is_some() => {
                    self.report(repeated(&select, "one 'selects'"))
                }
                Some(select) => (selects_at, rule.select) = (Some(at), self.select(&select)),
                None => {}
            }
        }

        // Without its variable's name, each use of that would be one more error.
        let is_readable = selects_at.is_none() || rule.select.is_some();
        let variable = rule.select.as_ref().map(|select| (id, select.variable.text.clone()));
        for (at, line) in lines.iter().enumerate().filter(|_| is_readable) {
            let select = rule.select.as_mut().filter(|_| selects_at < Some(at));
            let is_effect = line.node.kind() == SyntaxKind::Effect;
            self.variable = variable.clone().filter(|_| is_effect || select.is_some());
            if is_effect {
                rule.effects.extend(self.effect(line));
            } else if line.node.kind() == SyntaxKind::Condition {
                select
                    .map_or(&mut rule.conditions, |select| &mut select.filters)
                    .extend(self.condition(line));
            }
        }
        self.variable = None;

        let may_be_effect = |line: &Line<'_>| {
            let stray = line
                .node
                .token(SyntaxKind::Error)
                .filter(|_| line.node.kind() == SyntaxKind::Stray);
            line.node.kind() == SyntaxKind::Effect
                || stray.is_some_and(|it| it.text().starts_with('>'))
        };
        if !header.damaged && !lines.iter().any(may_be_effect) {
            let message = format!("The rule '{}' has no effect.", rule.name.text);
            self.report(
                Diagnostic::new(Code::IdleRule, rule.name.range, message)
                    .help("Indent at least one '>' line below it."),
            );
        }
        self.block.rules.push(rule);
    }

    fn actor(&mut self, rule: &mut Rule, line: &Line<'_>) {
        let mut tokens =
            line.tokens.iter().copied().skip_while(|token| token.kind() != SyntaxKind::Entity);
        let Some(actor) = tokens.next() else { return };
        if rule.actor.is_some() {
            return self.report(repeated(line, "one actor"));
        }
        rule.actor = Some(self.refer_to(actor, Role::Entity));
        rule.trigger = tokens.next().and_then(|kind| self.trigger(kind, tokens.next()));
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
        let speller = Speller::new(TRIGGERS);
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
        let (text, range) = (token.text(), token.range());
        let bare =
            text.strip_prefix('@').filter(|it| !it.is_empty() && kind != TriggerKind::Action);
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

    fn select(&mut self, line: &Line<'_>) -> Option<Select> {
        let variable = name(line.token(SyntaxKind::Name)?);
        Some(Select { variable, from: self.entities(line), filters: Vec::new() })
    }
}

fn repeated(line: &Line<'_>, what: &str) -> Diagnostic {
    Diagnostic::new(Code::BodyLine, line.range, format!("A rule has only {what}."))
        .help("Make a second rule.")
}
