//! The lines of a block, each to its owner.

use std::mem::take;

use rustc_hash::{FxBuildHasher, FxHashMap};
use urd_db::{Code, Diagnostic, Severity};
use urd_syntax::{Node, SyntaxKind, TextRange, Token};

use super::{
    Line, Lowering, name,
    shape::{Item, ItemKind, Owner},
};
use crate::{
    ast::{
        Block, BlockKind, Choice, ChoiceId, EntityList, Exit, Head, Name, RefId, Role, Step,
        TextLine, Voice,
    },
    slug::{normalize, slugify},
};

/// A choice below this many others is a warning; one below more is an error.
const DEEP_CHOICE: usize = 3;

impl Lowering {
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
            BlockKind::Phase => Owner::Other,
            _ => Owner::Location,
        };
        (self.block.body, self.block.exhausted) = self.shape(items, owner);
        self.finish_block()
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
            self.report(empty_id("Heading", &title.text, title.range));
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
    fn item(&mut self, line: &Line<'_>, depth: usize) -> Option<Item> {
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
            SyntaxKind::Condition | SyntaxKind::AnyOf => {
                ItemKind::Test(self.requirement(line), line.range)
            }
            SyntaxKind::Choice => ItemKind::Choice(self.choice(line, depth)),
            SyntaxKind::Effect => {
                ItemKind::Step(self.effect(line).map_or(Step::Damaged, Step::Effect))
            }
            _ => ItemKind::Step(self.step(line).unwrap_or(Step::Damaged)),
        };
        Some(Item { indent: line.node.indent(), kind })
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
    fn jump(&mut self, line: &Line<'_>, role: Role) -> Option<RefId> {
        let name = line.token(SyntaxKind::Name)?;
        let role = if line.token(SyntaxKind::Keyword).is_some() { Role::ExitJump } else { role };
        Some(self.refer(normalize(name.text()), name.range(), role))
    }

    fn choice(&mut self, line: &Line<'_>, depth: usize) -> ChoiceId {
        let id = ChoiceId(self.block.choices.len() as u32);
        self.block.choices.push(Choice::default());
        let label = line.token(SyntaxKind::Text);
        let label_range = label.map_or(line.range, Token::range);
        let slug = label.map(|label| slugify(label.text())).unwrap_or_default();
        if let Some(label) = label.filter(|_| slug.is_empty() && !line.damaged) {
            self.report(empty_id("Choice", label.text(), label_range));
        }
        if depth >= DEEP_CHOICE {
            self.report(deep_choice(label_range, depth));
        }

        let (target, jump) = self.choice_tail(line);
        let outer = self.target;
        self.target = target.or(outer);
        let mut items = Vec::with_capacity(8);
        for node in line.node.child_lines() {
            items.extend(self.item(&Line::new(node), depth + 1));
        }
        self.target = outer;
        items.extend(jump.map(|step| Item { indent: 0, kind: ItemKind::Step(step) }));

        let (mut body, _) = self.shape(items, Owner::Other);
        let blocked = body.steps.extract_if(.., |step| matches!(step, Step::Blocked(_))).next();
        self.block.choices[id.0 as usize] = Choice {
            label: label.map(Token::share),
            label_range,
            slug,
            sticky: line.tokens.first().is_some_and(|marker| marker.text() == "+"),
            target,
            blocked: if let Some(Step::Blocked(message)) = blocked { Some(message) } else { None },
            body,
            range: line.extent(),
        };
        id
    }

    /// What follows the arrow, as a target and as a jump. A bare name may be either.
    fn choice_tail(&mut self, line: &Line<'_>) -> (Option<RefId>, Option<Step>) {
        let (Some(arrow), Some(&last)) = (line.token(SyntaxKind::Arrow), line.tokens.last()) else {
            return (None, None);
        };
        match last.kind() {
            SyntaxKind::Entity => (Some(self.refer_to(last, Role::Entity)), None),
            SyntaxKind::TypeName => (Some(self.refer_to(last, Role::TargetType)), None),
            _ => {
                let name = self.jump(line, Role::ChoiceTail(self.target));
                let target = name.filter(|&name| self.block[name].role != Role::ExitJump);
                (
                    target,
                    name.map(|name| Step::Jump { name, range: arrow.range().cover(last.range()) }),
                )
            }
        }
    }

    fn exit(&mut self, line: &Line<'_>) {
        let name = line.token(SyntaxKind::Name);
        let name = name.map(|name| Name { text: normalize(name.text()), range: name.range() });
        let destination = line.token(SyntaxKind::Text);
        let destination =
            destination.map(|to| self.refer(slugify(to.text()), to.range(), Role::Destination));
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

fn clashes(block: &Block) -> Vec<[ChoiceId; 2]> {
    let mut firsts = FxHashMap::with_capacity_and_hasher(block.choices.len(), FxBuildHasher);
    let pairs = block.owned_choices().map(|id| [*firsts.entry(&block[id].slug).or_insert(id), id]);
    pairs.filter(|&[first, later]| first != later && !block[later].slug.is_empty()).collect()
}

fn text_line(line: &Line<'_>, voice: Voice) -> TextLine {
    TextLine { voice, text: line.token(SyntaxKind::Text).map(Token::share), range: line.range }
}

fn empty_id(what: &str, text: &str, range: TextRange) -> Diagnostic {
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

fn deep_choice(range: TextRange, depth: usize) -> Diagnostic {
    let severity = if depth > DEEP_CHOICE { Severity::Error } else { Severity::Warning };
    let message = format!(
        "This choice is nested {} levels deep; the limit is {}.",
        depth + 1,
        DEEP_CHOICE + 1
    );
    Diagnostic { severity, ..Diagnostic::new(Code::DeepChoice, range, message) }
        .help("Move the inner choices to a section of their own, and jump to it.")
}
