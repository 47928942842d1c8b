//! Parses text, with the logic, the glue, the tags and the diverts in it.

use super::{Level, Parser, scanner::Parsed};
use crate::ink::ast::{
    Branch, Conditional, Divert, DivertKind, Ending, Expr, Item, ItemKind, Sequence,
};

/// Takes the spaces off the end of a line's text.
pub(super) fn trim_end(items: &mut Vec<Item>) {
    while let Some(Item { kind: ItemKind::Text(text), .. }) = items.last_mut() {
        text.truncate(text.trim_end_matches([' ', '\t']).len());
        if !text.is_empty() {
            return;
        }
        items.pop();
    }
}

impl Parser<'_> {
    /// Reads up to the end of the line, or of the part of it that is being read.
    pub(super) fn content(&mut self) -> Parsed<Vec<Item>> {
        let mut items = self.text_and_logic()?;
        while self.scanner.eat("#") {
            let place = self.scanner.place();
            items.push(Item { place, kind: ItemKind::Tag(self.text_and_logic()?) });
        }
        // A choice reads its own diverts, after its brackets.
        if !self.context.is_in_choice {
            let mut diverts = Vec::new();
            self.diverts(&mut diverts)?;
            if !diverts.is_empty()
                && matches!(items.last(), Some(Item { kind: ItemKind::Text(_), .. }))
            {
                trim_end(&mut items);
                items.push(self.item(ItemKind::Text(" ".to_owned())));
            }
            items.append(&mut diverts);
        }
        Ok(items)
    }

    fn text_and_logic(&mut self) -> Parsed<Vec<Item>> {
        let mut items = Vec::new();
        loop {
            let place = self.scanner.place();
            let text = self.text();
            let kind = if !text.is_empty() {
                ItemKind::Text(text)
            } else if self.scanner.eat("<>") {
                ItemKind::Glue
            } else if self.scanner.eat("{") {
                self.logic()?
            } else {
                return Ok(items);
            };
            items.push(Item { place, kind });
        }
    }

    fn text(&mut self) -> String {
        let mut text = String::new();
        loop {
            let rest = self.scanner.rest();
            let ends = match rest.chars().next() {
                None | Some('{' | '}' | '|' | '\n' | '#') => true,
                Some('"') => self.context.is_in_string,
                Some('[' | ']') => self.context.is_in_choice && !self.context.is_in_string,
                Some('-' | '<') => ["->", "<-", "<>"].iter().any(|mark| rest.starts_with(mark)),
                Some(_) => false,
            };
            if ends {
                return text;
            }
            if !self.scanner.starts_with("\\\n") {
                self.scanner.eat("\\");
            }
            text.extend(self.scanner.next_char());
        }
    }

    /// Reads `-> a`, `-> a -> b ->`, `->->` or `<- a`, if one comes next.
    pub(super) fn diverts(&mut self, items: &mut Vec<Item>) -> Parsed<()> {
        let place = self.scanner.place();
        let mut push = |kind| items.push(Item { place, kind });
        if self.scanner.eat_spaced("<-") {
            let thread =
                self.divert()?.ok_or_else(|| self.scanner.unexpected("the knot of a thread"))?;
            push(ItemKind::Divert(DivertKind::Thread, thread));
            return Ok(());
        }
        let mut is_first = true;
        loop {
            if self.scanner.eat_spaced("->->") {
                push(ItemKind::TunnelReturn(self.divert()?));
                return Ok(());
            }
            if !self.scanner.eat_spaced("->") {
                return Ok(());
            }
            let Some(divert) = self.divert()? else {
                let may_stand_alone = !is_first || self.context.is_in_choice;
                return if may_stand_alone {
                    Ok(())
                } else {
                    Err(self.scanner.unexpected("a place to go to"))
                };
            };
            self.scanner.skip_spaces();
            let kind =
                if self.scanner.starts_with("->") { DivertKind::Tunnel } else { DivertKind::Jump };
            push(ItemKind::Divert(kind, divert));
            is_first = false;
        }
    }

    fn divert(&mut self) -> Parsed<Option<Divert>> {
        let Some(path) = self.path() else { return Ok(None) };
        let arguments = if self.scanner.eat_spaced("(") { self.arguments()? } else { Vec::new() };
        self.scanner.skip_spaces();
        Ok(Some(Divert { path, arguments }))
    }

    /// Reads what stands between braces, and the closing one.
    fn logic(&mut self) -> Parsed<ItemKind> {
        let outer = self.context;
        self.context.depth = self.checked_depth(outer.depth + 1)?;
        let kind = self.inner_logic()?;
        self.scanner.skip_spaces();
        self.scanner.expect("}")?;
        self.context = outer;
        Ok(kind)
    }

    fn inner_logic(&mut self) -> Parsed<ItemKind> {
        self.scanner.skip_spaces();
        if let Some((is_shuffled, ending)) = self.sequence_mark() {
            return Ok(ItemKind::Sequence(Sequence {
                is_shuffled,
                ending,
                elements: self.elements()?,
            }));
        }
        let start = self.scanner.position();
        let has_line_break = self.scanner.skip_lines();
        if has_line_break {
            return Ok(ItemKind::Conditional(Conditional {
                subject: None,
                branches: self.branches()?,
            }));
        }
        let outer = self.context;
        let expr = self.expr().ok().flatten();
        self.context = outer;
        self.scanner.skip_spaces();
        match expr {
            Some(test) if self.scanner.eat(":") => {
                return Ok(ItemKind::Conditional(self.conditional(test)?));
            }
            // To ink, `{a || b}` is a sequence of three elements.
            Some(value)
                if self.scanner.starts_with("}") && !self.scanner.since(start).contains('|') =>
            {
                return Ok(ItemKind::Print(value));
            }
            _ => self.scanner.rewind(start),
        }
        let elements = self.elements()?;
        if elements.len() < 2 {
            return Err(self
                .scanner
                .fault("ink expects a value, a condition or a sequence between these braces."));
        }
        Ok(ItemKind::Sequence(Sequence { is_shuffled: false, ending: Ending::Stops, elements }))
    }

    /// Reads a mark such as `~` or `shuffle once:`, if one comes next.
    fn sequence_mark(&mut self) -> Option<(bool, Ending)> {
        let start = self.scanner.position();
        let mut marks = self.scanner.take_while(|character| "!&~$".contains(character)).to_owned();
        if marks.is_empty() {
            let words = [("once", '!'), ("cycle", '&'), ("shuffle", '~'), ("stopping", '$')];
            while let Some(&(_, mark)) = words.iter().find(|(word, _)| self.scanner.eat_word(word))
            {
                marks.push(mark);
            }
            if marks.is_empty() || !self.scanner.eat(":") {
                self.scanner.rewind(start);
                return None;
            }
        }
        let ending = match marks.replace('~', "").as_str() {
            "!" => Ending::GivesNothing,
            "$" => Ending::Stops,
            _ => Ending::Cycles,
        };
        Some((marks.contains('~'), ending))
    }

    /// Goes to the next line if nothing more is on this one, and says whether it has.
    fn eat_line_break(&mut self) -> bool {
        let start = self.scanner.position();
        let has_break = self.scanner.skip_lines();
        if !has_break {
            self.scanner.rewind(start);
        }
        has_break
    }

    fn elements(&mut self) -> Parsed<Vec<Vec<Item>>> {
        if !self.eat_line_break() {
            let mut elements = vec![self.content()?];
            while self.scanner.eat("|") {
                elements.push(self.content()?);
            }
            return Ok(elements);
        }
        let mut elements = Vec::new();
        while elements.is_empty() || self.scanner.is_at_dash() {
            self.scanner.expect("-")?;
            let items = self.block()?;
            elements.push(if items.len() == 1 { Vec::new() } else { items });
        }
        Ok(elements)
    }

    /// The lines of a branch or an element. ink starts a new line of text before them.
    fn block(&mut self) -> Parsed<Vec<Item>> {
        let outer = self.context;
        self.context.is_in_choice = false;
        self.context.is_in_string = false;
        let mut items = vec![self.item(ItemKind::Newline)];
        items.extend(self.statements(Level::Block)?);
        self.context = outer;
        Ok(items)
    }

    /// Reads what follows `{test:`.
    fn conditional(&mut self, test: Expr) -> Parsed<Conditional> {
        let place = self.scanner.place();
        if !self.eat_line_break() {
            let mut branches = vec![Branch { place, test: Some(test), items: self.content()? }];
            if self.scanner.eat("|") {
                branches.push(Branch { place, test: None, items: self.content()? });
            }
            return Ok(Conditional { subject: None, branches });
        }
        if !self.scanner.is_at_dash() {
            let mut branches = vec![Branch { place, test: Some(test), items: self.block()? }];
            for branch in self.branches()? {
                branches.push(Branch { test: None, ..branch });
            }
            return Ok(Conditional { subject: None, branches });
        }
        let after_dash = self.scanner.rest()[1..].trim_start();
        let starts_with_else =
            after_dash.strip_prefix("else").is_some_and(|rest| rest.trim_start().starts_with(':'));
        let mut branches = self.branches()?;
        if branches.iter().any(|branch| branch.test.is_some()) {
            return Ok(Conditional { subject: Some(test), branches });
        }
        // No branch has a test of its own, so the first is for the case that `test` holds.
        if starts_with_else {
            let items = vec![self.item(ItemKind::Newline)];
            branches.insert(0, Branch { place, test: None, items });
        }
        branches[0].test = Some(test);
        Ok(Conditional { subject: None, branches })
    }

    /// Reads branches that each start with `-`.
    fn branches(&mut self) -> Parsed<Vec<Branch>> {
        let mut branches: Vec<Branch> = Vec::new();
        while self.scanner.is_at_dash() {
            let place = self.scanner.place();
            self.scanner.eat("-");
            let start = self.scanner.position();
            let outer = self.context;
            let is_else = self.scanner.eat_word("else");
            let mut test = if is_else { None } else { self.expr().ok().flatten() };
            self.context = outer;
            if !self.scanner.eat_spaced(":") {
                test = None;
                self.scanner.rewind(start);
            }
            branches.push(Branch { place, test, items: self.block()? });
        }
        Ok(branches)
    }
}
