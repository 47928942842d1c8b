//! Lowers one heading or section with its lines.

use std::mem::take;

use urd_db::{Code, Diagnostic};
use urd_syntax::{
    Node, SyntaxKind, TextRange, Token,
    ast::{self, BodyLine, Branching, Line, Tail},
};

use super::{
    Lowering,
    choice::clashes,
    empty_id, offer_escape,
    opening::BodyOwner,
    runs::{BodyItem, BodyItemKind},
};
use crate::{
    blocks::{
        Block, BlockKind, EntityList, Exit, Gather, Head, Name, RefId, Role, Step, TextLine, Voice,
    },
    slug::{normalize, slugify},
};

impl Lowering<'_> {
    pub(super) fn block(&mut self, node: Node<'_>) {
        self.begin_block();
        self.open_gathers.clear();
        let mut lines = Line::all_in(node).peekable();
        let range = lines.peek().map_or(node.range(), Line::range).cover_offset(node.content_end());
        self.block.loc = self.loc(range);
        self.outer_block = range;
        let first = lines.next_if(|line| line.kind().opens_block());
        (self.block.kind, self.block.head) = match first.as_ref().map(Line::in_body) {
            Some(BodyLine::Heading(heading)) => self.head(heading),
            _ => (BlockKind::Preamble, Head::default()),
        };

        let kind = self.block.kind;
        let mut items = Vec::with_capacity(8);
        // The lines in a row that belong to nothing. They get one warning together.
        let mut stretch: Option<TextRange> = None;
        let mut declaration_indent = None;
        for line in lines {
            let mut item = self.item(&line, 0);
            match &mut item {
                Some(item) => {
                    item.is_set_apart =
                        declaration_indent.take().is_some_and(|indent| indent <= item.indent)
                }
                None => declaration_indent = Some(line.indent()),
            }
            let is_text =
                matches!(item, Some(BodyItem { kind: BodyItemKind::Step(Step::Text(_)), .. }));
            let is_ownerless =
                kind == BlockKind::Preamble || (kind == BlockKind::Sequence && !is_text);
            if item.is_none() || !is_ownerless {
                self.report_ownerless(stretch.take());
                items.extend(item);
            } else if !line.is_damaged() {
                stretch = Some(stretch.unwrap_or(line.range()).cover(line.extent()));
            }
        }
        self.report_ownerless(stretch);

        let owner = match kind {
            BlockKind::Section => BodyOwner::Section,
            BlockKind::Phase => BodyOwner::Phase,
            _ => BodyOwner::Location,
        };
        self.end_block(items, owner);
    }

    pub(super) fn end_block(&mut self, items: Vec<BodyItem>, owner: BodyOwner) {
        (self.block.body, self.block.exhausted) = self.shape(items, owner, None);
        if !take(&mut self.has_broken_test) {
            self.report_unseen_messages();
        }
        self.finish_block();
    }

    pub(super) fn begin_block(&mut self) {
        self.index = self.blocks.len();
        self.blocks.push(Block::default());
    }

    /// Warns of each `!` message whose exit or choice can never be blocked. This comes last, because a
    /// choice's gate is known only once the whole block has its shape.
    fn report_unseen_messages(&mut self) {
        let mut unseen = Vec::new();
        for exit in &self.block.exits {
            if let Some(line) = &exit.blocked
                && exit.gate.is_empty()
            {
                unseen.push((line.loc, "exit"));
            }
        }
        for choice in &self.block.choices {
            if let Some(line) = &choice.blocked
                && !choice.is_gated()
            {
                unseen.push((line.loc, "choice"));
            }
        }
        for (loc, noun) in unseen {
            let message = format!(
                "The player will never see this message, because its {noun} has no condition."
            );
            let help = format!(
                "A '!' line plays only when a condition fails. Put a '?' line first below the {noun}, or remove the message."
            );
            self.report(Diagnostic::new(Code::UnseenMessage, self.range(loc), message).help(help));
        }
    }

    /// Moves the current block into `blocks`. Its long lists are copied at their exact size, so that their
    /// memory can be used again for the next block.
    pub(super) fn finish_block(&mut self) {
        fn exact<T>(list: &mut Vec<T>) -> Vec<T> {
            let mut exact = Vec::with_capacity(list.len());
            exact.append(list);
            exact
        }
        let block = &mut self.block;
        self.blocks[self.index] = Block {
            unparsed: take(&mut block.unparsed),
            accented: take(&mut block.accented),
            chains: take(&mut block.chains),
            fills: take(&mut block.fills),
            tags: take(&mut block.tags),
            unmarked_speakers: take(&mut block.unmarked_speakers),
            has_cue_lines: false,
            may_ask: take(&mut block.may_ask),
            returns: take(&mut block.returns),
            kept_as_text: Vec::new(),
            new_forms: take(&mut block.new_forms),
            clashes: clashes(block),
            kind: block.kind,
            head: take(&mut block.head),
            loc: block.loc,
            front: block.front.take(),
            body: take(&mut block.body),
            exhausted: take(&mut block.exhausted),
            exits: exact(&mut block.exits),
            contents: exact(&mut block.contents),
            rules: exact(&mut block.rules),
            references: exact(&mut block.references),
            conditions: exact(&mut block.conditions),
            effects: exact(&mut block.effects),
            choices: exact(&mut block.choices),
        };
    }

    pub(super) fn head(&mut self, line: ast::Heading<'_, '_>) -> (BlockKind, Head) {
        let kind = match line.kind() {
            SyntaxKind::Location => BlockKind::Location,
            SyntaxKind::Sequence => BlockKind::Sequence,
            SyntaxKind::Phase => BlockKind::Phase,
            _ => BlockKind::Section,
        };
        let title = self.name_or_line(line.title().or(line.unread()), &line);
        let id =
            if kind == BlockKind::Section { normalize(&title.text) } else { slugify(&title.text) };
        let gather = (line.kind() == SyntaxKind::Gather).then_some(Gather::Outer);
        let lacks_id = id.is_empty() && gather.is_none();
        if lacks_id && !line.is_damaged() {
            let error = empty_id("heading", &title.text, self.range(title.loc));
            self.report(offer_escape(error, line.range().start(), "#"));
        }
        (
            kind,
            Head {
                auto: line.is_auto(),
                is_hosted: line.is_hosted(),
                gather,
                damaged: line.is_damaged() || lacks_id,
                title,
                id,
            },
        )
    }

    /// The name that a token spells. Without a token, the name is empty and has the place of the whole line.
    pub(super) fn name_or_line(&mut self, token: Option<Token<'_>>, line: &Line<'_>) -> Name {
        match token {
            Some(token) => self.name(token),
            None => Name { loc: self.loc(line.range()), ..Name::default() },
        }
    }

    fn report_ownerless(&mut self, stretch: Option<TextRange>) {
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

    /// Lowers one line of a body. Returns `None` for an exit, a list of entities or a rule, which are no part
    /// of the body. `depth` counts the choices around the line.
    #[deny(clippy::wildcard_enum_match_arm)]
    pub(super) fn item(&mut self, line: &Line<'_>, depth: usize) -> Option<BodyItem> {
        let kind = match line.in_body() {
            view @ (BodyLine::Exit(_) | BodyLine::Contents(_) | BodyLine::Rule(_)) => {
                self.declaration(line, view, depth);
                return None;
            }
            BodyLine::Condition | BodyLine::AnyOf => match line.branching() {
                None => BodyItemKind::Test(self.tested(line)),
                Some(branching) => BodyItemKind::Arm(branching, self.tested(line)),
            },
            BodyLine::Variants(kind) => BodyItemKind::Step(self.variants(line, kind, depth)),
            BodyLine::Once => BodyItemKind::Arm(Branching::Once, None),
            BodyLine::Else if line.is_damaged() => BodyItemKind::Test(None),
            BodyLine::Else => BodyItemKind::Else,
            BodyLine::Choice(choice) => BodyItemKind::Choice(self.choice(choice, depth)),
            BodyLine::Effect => {
                BodyItemKind::Step(self.effect(line).map_or(Step::Damaged, Step::Effect))
            }
            BodyLine::Text(_) | BodyLine::Blocked(_) | BodyLine::Jump(_) | BodyLine::Call(_)
                if line.is_damaged() =>
            {
                BodyItemKind::Step(Step::Damaged)
            }
            BodyLine::Text(text) => BodyItemKind::Step(Step::Text(self.text_line(text))),
            BodyLine::Blocked(text) => BodyItemKind::Step(Step::Blocked(self.text_line(text))),
            BodyLine::Jump(jump) => BodyItemKind::Step(jump.tail().map_or(Step::Damaged, |tail| {
                Step::Jump { name: self.tail(tail, Role::Jump), loc: self.loc(line.range()) }
            })),
            BodyLine::Call(call) => BodyItemKind::Step(self.call(call)),
            BodyLine::Return => {
                let loc = self.loc(line.range());
                self.block.returns.push(loc);
                BodyItemKind::Step(Step::Return(TextLine {
                    voice: Voice::Narrator,
                    words: Some(loc),
                    manner: None,
                    loc,
                }))
            }
            BodyLine::Heading(_) | BodyLine::Actor(_) | BodyLine::Select(_) | BodyLine::Stray => {
                BodyItemKind::Step(Step::Damaged)
            }
        };
        Some(BodyItem { indent: line.indent(), range: line.range(), is_set_apart: false, kind })
    }

    fn call(&mut self, line: ast::Call<'_, '_>) -> Step {
        let Some(name) = line.name() else { return Step::Damaged };
        if !matches!(self.block.kind, BlockKind::Section | BlockKind::Preamble) {
            let message = format!(
                "A call can stand only in a section, and this is a {}.",
                self.block.kind.noun()
            );
            let last_arrow = TextRange::new(name.range().end(), line.range().end());
            self.report(
                Diagnostic::new(Code::MisplacedCall, line.range(), message)
                    .help("Move these lines to a section of their own, and jump to that.")
                    .fix("Make it a jump", last_arrow, ""),
            );
        }
        let loc = self.loc(line.range());
        self.note_new_form(loc);
        Step::Call { name: self.refer_to(name, Role::Call), loc }
    }

    /// Lowers an exit, a list of entities or a rule.
    fn declaration(&mut self, line: &Line<'_>, view: BodyLine<'_, '_>, depth: usize) {
        match view {
            _ if depth > 0 && line.is_damaged() => {}
            _ if depth > 0 => self.report(inside_choice(line)),
            BodyLine::Exit(exit) => self.exit(exit),
            BodyLine::Rule(rule) => self.rule(rule),
            BodyLine::Contents(list) if !line.is_damaged() => {
                let entities =
                    list.entities().map(|token| self.refer_to(token, Role::Entity)).collect();
                let loc = self.loc(line.range());
                self.block.contents.push(EntityList { entities, loc });
            }
            _ => {}
        }
    }

    /// Adds a reference for what follows an arrow. `bare` is the role of a name with nothing before it.
    pub(super) fn tail(&mut self, tail: Tail<'_>, bare: Role) -> RefId {
        let role = match tail {
            Tail::Name(_) => bare,
            Tail::Exit(_) => Role::ExitJump,
            Tail::Entity(_) => Role::Entity,
            Tail::Type(_) => Role::TargetType,
        };
        self.refer_to(tail.token(), role)
    }

    fn exit(&mut self, line: ast::Exit<'_, '_>) {
        let name = line.name().map(|name| self.name(name));
        let destination = line
            .destination()
            .map(|to| self.refer_by_slug(to.text(), to.range(), Role::Destination));
        let mut exit = Exit { destination, loc: self.loc(line.extent()), ..Exit::default() };
        for line in line.children() {
            match line.in_body() {
                BodyLine::Condition | BodyLine::AnyOf => self.add_test(&mut exit.gate, &line),
                BodyLine::Effect => exit.effects.extend(self.effect(&line)),
                _ if line.is_damaged() => {}
                BodyLine::Blocked(text) if exit.blocked.is_none() => {
                    exit.blocked = Some(self.text_line(text))
                }
                _ => self.report(
                    Diagnostic::new(
                        Code::BodyLine,
                        line.range(),
                        "An exit has only one '!' message.",
                    )
                    .help("Join the messages into one line."),
                ),
            }
        }
        if let Some(name) = name {
            self.block.exits.push(Exit { name, ..exit });
        }
    }
}

fn inside_choice(line: &Line<'_>) -> Diagnostic {
    let (what, help) = match line.in_body() {
        BodyLine::Exit(_) => (
            "An exit",
            "Declare it outside the choice. To take an exit from a choice, write '-> name' or '-> exit:name'.",
        ),
        BodyLine::Rule(_) => ("A rule", "Indent it no deeper than the choice."),
        _ => (
            "A list of entities",
            "Move it out of the choice. To bring an entity in, write '> move @name -> here'.",
        ),
    };
    Diagnostic::new(
        Code::InsideChoice,
        line.range(),
        format!("{what} cannot stand inside a choice."),
    )
    .help(help)
}
