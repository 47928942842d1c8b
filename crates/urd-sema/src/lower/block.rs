//! The lines of a block, each to its owner.

use std::mem::take;

use urd_db::{Code, Diagnostic};
use urd_syntax::{Node, SyntaxKind, TextRange, Token};

use super::{
    Line, Lowering,
    choice::clashes,
    name, offer_escape,
    runs::{Item, ItemKind},
    shape::Owner,
};
use crate::{
    ast::{Block, BlockKind, EntityList, Exit, Head, Name, RefId, Role, Step, TextLine, Voice},
    slug::{normalize, slugify},
};

impl Lowering<'_> {
    pub(super) fn block(&mut self, node: Node<'_>) -> Block {
        let mut lines = node.nodes().map(Line::new).peekable();
        let head = lines.next_if(|line| line.node.kind().opens_block());
        let kind = match head.as_ref().map(|head| head.node.kind()) {
            None => BlockKind::Preamble,
            Some(SyntaxKind::Location) => BlockKind::Location,
            Some(SyntaxKind::Sequence) => BlockKind::Sequence,
            Some(SyntaxKind::Phase) => BlockKind::Phase,
            Some(_) => BlockKind::Section,
        };
        let range = head.as_ref().or(lines.peek()).map_or(node.range(), |first| first.range);
        let range = range.cover_offset(node.content_end());
        let head = head.map(|line| self.head(&line, kind)).unwrap_or_default();
        (self.block.kind, self.block.head, self.block.range) = (kind, head, range);

        let mut items = Vec::with_capacity(8);
        let mut stretch: Option<TextRange> = None;
        for line in lines {
            let item = self.item(&line, 0);
            let is_text = matches!(item, Some(Item { kind: ItemKind::Step(Step::Text(_)), .. }));
            let is_ownerless =
                kind == BlockKind::Preamble || (kind == BlockKind::Sequence && !is_text);
            if item.is_none() || !is_ownerless {
                self.ownerless(stretch.take());
                items.extend(item);
            } else if !line.damaged {
                stretch = Some(stretch.unwrap_or(line.range).cover(line.extent()));
            }
        }
        self.ownerless(stretch);

        let owner = match kind {
            BlockKind::Section => Owner::Section,
            BlockKind::Phase => Owner::Phase,
            _ => Owner::Location,
        };
        (self.block.body, self.block.exhausted) = self.shape(items, owner, None);
        if !take(&mut self.has_broken_test) {
            self.unseen_messages();
        }
        self.finish_block()
    }

    /// A choice's gate is known only once its owner has its shape.
    fn unseen_messages(&mut self) {
        let exits = self.block.exits.iter().filter(|exit| exit.gate.is_empty());
        let choices = self.block.choices.iter().filter(|it| it.blocked.is_some());
        let choices = choices.filter(|it| it.gate().next().is_none() && !it.body.alternatives);
        let messages =
            exits.map(|it| (&it.blocked, "exit")).chain(choices.map(|it| (&it.blocked, "choice")));
        self.diagnostics.extend(messages.filter_map(|(line, noun)| {
            let message = format!("The player will never see this message, because its {noun} has no condition.");
            Some(Diagnostic::new(Code::UnseenMessage, line.as_ref()?.range, message).help(format!(
                "A '!' line plays only when a condition fails. Put a '?' line first below the {noun}, or remove the message."
            )))
        }));
    }

    /// The long lists are copied out at their exact size, and their room is kept for the next block.
    fn finish_block(&mut self) -> Block {
        fn exact<T>(list: &mut Vec<T>) -> Vec<T> {
            let mut exact = Vec::with_capacity(list.len());
            exact.append(list);
            exact
        }
        let block = &mut self.block;
        Block {
            unparsed: take(&mut block.unparsed),
            accented: take(&mut block.accented),
            clashes: clashes(block),
            kind: block.kind,
            head: take(&mut block.head),
            range: block.range,
            body: take(&mut block.body),
            exhausted: take(&mut block.exhausted),
            exits: exact(&mut block.exits),
            contents: exact(&mut block.contents),
            rules: exact(&mut block.rules),
            references: exact(&mut block.references),
            conditions: exact(&mut block.conditions),
            effects: exact(&mut block.effects),
            choices: exact(&mut block.choices),
        }
    }

    fn head(&mut self, line: &Line<'_>, kind: BlockKind) -> Head {
        let token = line.tokens.get(1).copied().filter(|token| token.kind() != SyntaxKind::Keyword);
        let token = token.or_else(|| line.node.token(SyntaxKind::Error));
        let title = token.map_or(Name { range: line.range, ..Name::default() }, name);
        let id =
            if kind == BlockKind::Section { normalize(&title.text) } else { slugify(&title.text) };
        if id.is_empty() && !line.damaged {
            let error = empty_id("Heading", &title.text, title.range);
            self.report(offer_escape(error, line.range.start(), "#"));
        }
        Head {
            auto: line.token(SyntaxKind::Keyword).is_some(),
            damaged: line.damaged || id.is_empty(),
            title,
            id,
        }
    }

    fn ownerless(&mut self, stretch: Option<TextRange>) {
        let Some(range) = stretch.filter(|_| !self.block.head.damaged) else { return };
        let (message, help) = match self.block.kind {
            BlockKind::Sequence => (
                "A sequence holds only text, so this is left out.",
                "Move it below a '### Phase' heading.",
            ),
            _ => (
                "This comes before the first heading or section, so it is left out.",
                "Put a '# Location' or an '== section' above it, or start each line with '//'. \
                 Frontmatter must be the first thing in its file.",
            ),
        };
        self.report(Diagnostic::new(Code::Ownerless, range, message).help(help));
    }

    /// Nothing for a line that is no part of a body. `depth` counts the choices around the line.
    pub(super) fn item(&mut self, line: &Line<'_>, depth: usize) -> Option<Item> {
        let kind = match line.node.kind() {
            kind @ (SyntaxKind::Exit | SyntaxKind::Contents | SyntaxKind::Rule) => {
                match kind {
                    _ if depth > 0 && line.damaged => {}
                    _ if depth > 0 => self.report(inside_choice(line)),
                    SyntaxKind::Exit => self.exit(line),
                    SyntaxKind::Rule => self.rule(line),
                    _ => self.contents(line),
                }
                return None;
            }
            SyntaxKind::Condition | SyntaxKind::AnyOf => ItemKind::Test(self.requirement(line)),
            SyntaxKind::Else if line.damaged => ItemKind::Test(None),
            SyntaxKind::Else => ItemKind::Else,
            SyntaxKind::Choice => ItemKind::Choice(self.choice(line, depth)),
            SyntaxKind::Effect => {
                ItemKind::Step(self.effect(line).map_or(Step::Damaged, Step::Effect))
            }
            _ => ItemKind::Step(self.step(line).unwrap_or(Step::Damaged)),
        };
        Some(Item { indent: line.node.indent(), range: line.range, kind })
    }

    fn step(&mut self, line: &Line<'_>) -> Option<Step> {
        let first = *line.tokens.first().filter(|_| !line.damaged)?;
        let voice = match line.node.kind() {
            SyntaxKind::Jump => {
                return Some(Step::Jump { name: self.jump(line, Role::Jump)?, range: line.range });
            }
            SyntaxKind::Blocked => return Some(Step::Blocked(text_line(line, Voice::Narrator))),
            SyntaxKind::Speech => Voice::Speech(self.refer_to(first, Role::Entity)),
            SyntaxKind::Direction => {
                let spaced = line.tokens.last()?.range().start() > first.range().end();
                Voice::Direction { actor: self.refer_to(first, Role::Entity), spaced }
            }
            _ => Voice::Narrator,
        };
        Some(Step::Text(text_line(line, voice)))
    }

    /// The name that ends `line`, in `role` unless `exit:` comes before it.
    pub(super) fn jump(&mut self, line: &Line<'_>, role: Role) -> Option<RefId> {
        let name = line.token(SyntaxKind::Name)?;
        let role = if line.token(SyntaxKind::Keyword).is_some() { Role::ExitJump } else { role };
        Some(self.refer(normalize(name.text()), name.range(), role))
    }

    fn exit(&mut self, line: &Line<'_>) {
        let name = line.token(SyntaxKind::Name);
        let name = name.map(|name| Name { text: normalize(name.text()), range: name.range() });
        let destination = line.token(SyntaxKind::Text);
        let destination =
            destination.map(|to| self.refer_by_slug(to.text(), to.range(), Role::Destination));
        let mut exit = Exit { destination, range: line.extent(), ..Exit::default() };
        for line in line.node.child_lines().map(Line::new) {
            match line.node.kind() {
                SyntaxKind::Condition | SyntaxKind::AnyOf => {
                    exit.gate.extend(self.requirement(&line))
                }
                SyntaxKind::Effect => exit.effects.extend(self.effect(&line)),
                _ if line.damaged => {}
                _ if exit.blocked.is_none() => {
                    exit.blocked = Some(text_line(&line, Voice::Narrator))
                }
                _ => self.report(
                    Diagnostic::new(
                        Code::BodyLine,
                        line.range,
                        "An exit has only one '!' message.",
                    )
                    .help("Join the messages into one line."),
                ),
            }
        }
        self.block.exits.extend(name.map(|name| Exit { name, ..exit }));
    }

    fn contents(&mut self, line: &Line<'_>) {
        if !line.damaged {
            let entities = self.entities(line);
            self.block.contents.push(EntityList { entities, range: line.range });
        }
    }

    pub(super) fn entities(&mut self, line: &Line<'_>) -> Vec<RefId> {
        let entities = line.tokens.iter().filter(|token| token.kind() == SyntaxKind::Entity);
        entities.map(|&token| self.refer_to(token, Role::Entity)).collect()
    }
}

fn text_line(line: &Line<'_>, voice: Voice) -> TextLine {
    TextLine { voice, text: line.token(SyntaxKind::Text).map(Token::prose), range: line.range }
}

pub(super) fn empty_id(what: &str, text: &str, range: TextRange) -> Diagnostic {
    Diagnostic::new(
        Code::EmptyId,
        range,
        format!("{what} '{text}' produces an empty ID after slugification."),
    )
    .help("The ID is made from its letters and digits, so add a word.")
}

fn inside_choice(line: &Line<'_>) -> Diagnostic {
    let (what, help) = match line.node.kind() {
        SyntaxKind::Exit => (
            "An exit",
            "Declare it outside the choice. To take an exit from a choice, write '-> name' or '-> exit:name'.",
        ),
        SyntaxKind::Rule => ("A rule", "Indent it no deeper than the choice."),
        _ => (
            "A list of entities",
            "Move it out of the choice. To bring an entity in, write '> move @name -> here'.",
        ),
    };
    Diagnostic::new(Code::InsideChoice, line.range, format!("{what} cannot stand inside a choice."))
        .help(help)
}
