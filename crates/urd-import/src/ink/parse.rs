//! Parses one ink file. This has its lines; `parse/` has what stands inside them.

mod content;
mod expr;
mod scanner;

use self::scanner::{Parsed, Scanner};
use super::ast::{
    Choice, Expr, External, Flow, Global, Infix, Item, ItemKind, Parameter, Source, walk_exprs,
};
use crate::{
    originals::Original,
    story::{Operator, is_word_char},
};

pub(super) fn parse(original: &Original, file: usize) -> Parsed<Source> {
    let mut parser = Parser {
        scanner: Scanner::new(original, file),
        source: Source::default(),
        context: Context::default(),
    };
    let mut flow = Flow::default();
    let mut knot = None;
    loop {
        flow.items = parser.statements(Level::Flow)?;
        if parser.scanner.is_at_end() {
            flow.items.extend(parser.comments_as_items());
            parser.source.flows.push(flow);
            return Ok(parser.source);
        }
        parser.source.flows.push(flow);
        let is_knot = parser.scanner.starts_with("==");
        flow = parser.flow_header()?;
        if is_knot {
            knot = Some(parser.source.flows.len());
        } else {
            flow.knot = knot;
        }
    }
}

struct Parser<'o> {
    scanner: Scanner<'o>,
    source: Source,
    context: Context,
}

/// What is around the place that is being parsed. Each of these ends a text at other characters.
#[derive(Clone, Copy, Default)]
struct Context {
    is_in_choice: bool,
    is_in_string: bool,
    /// How many braces and brackets are open.
    depth: usize,
    /// How many strings are open.
    strings: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Level {
    Flow,
    /// Between braces, where a `-` starts the next branch.
    Block,
}

/// Choices and gathers may have this many markers, and braces and brackets may stand this deep.
const MAX_DEPTH: usize = 32;

impl Parser<'_> {
    fn item(&self, kind: ItemKind) -> Item {
        Item { place: self.scanner.place(), kind }
    }

    fn comments_as_items(&mut self) -> Vec<Item> {
        let comments = self.scanner.take_comments();
        comments.into_iter().map(|words| self.item(ItemKind::Comment(words))).collect()
    }

    /// Reads statements up to the next knot or stitch, or else to the end of their branch.
    fn statements(&mut self, level: Level) -> Parsed<Vec<Item>> {
        let mut items = Vec::new();
        loop {
            self.scanner.skip_lines();
            let ends_branch = level == Level::Block
                && (self.scanner.starts_with("}") || self.scanner.is_at_dash());
            if self.scanner.is_at_end() || ends_branch || self.is_at_header() {
                return Ok(items);
            }
            if !self.declaration()? {
                items.extend(self.comments_as_items());
                self.statement(&mut items)?;
            }
        }
    }

    fn is_at_header(&self) -> bool {
        let rest = self.scanner.rest();
        let after = rest.trim_start_matches('=');
        rest.starts_with("==")
            || (rest.starts_with('=')
                && after.trim_start_matches([' ', '\t']).starts_with(is_word_char))
    }

    fn flow_header(&mut self) -> Parsed<Flow> {
        let place = self.scanner.place();
        let comments = self.scanner.take_comments();
        while self.scanner.eat("=") {}
        let is_function = self.scanner.eat_word("function");
        let name = self.scanner.expect_name("the name of a knot or a stitch")?;
        let parameters = self.parameters()?;
        self.scanner.skip_spaces();
        while self.scanner.eat("=") {}
        self.scanner.expect_line_end()?;
        Ok(Flow { name, place, comments, is_function, knot: None, parameters, items: Vec::new() })
    }

    fn parameters(&mut self) -> Parsed<Vec<Parameter>> {
        let mut parameters = Vec::new();
        if !self.scanner.eat_spaced("(") {
            return Ok(parameters);
        }
        while !self.scanner.eat_spaced(")") {
            if !parameters.is_empty() {
                self.scanner.expect(",")?;
            }
            let is_ref = self.scanner.eat_word("ref");
            self.scanner.eat_spaced("->");
            parameters.push(Parameter {
                name: self.scanner.expect_name("the name of a parameter")?,
                is_ref,
            });
        }
        Ok(parameters)
    }

    /// Reads a line that declares something for the whole story, if one comes next.
    fn declaration(&mut self) -> Parsed<bool> {
        let place = self.scanner.place();
        let keywords = ["VAR", "CONST", "LIST", "EXTERNAL"];
        let Some(keyword) = keywords.into_iter().find(|keyword| self.scanner.eat_word(keyword))
        else {
            return Ok(false);
        };
        let comments = self.scanner.take_comments();
        let name = self.scanner.expect_name("a name")?;
        if keyword == "EXTERNAL" {
            let parameters = self.parameters()?;
            self.source.externals.push(External { name, place, comments, parameters });
        } else {
            self.scanner.expect("=")?;
            let (initial, list_items) = if keyword == "LIST" {
                self.list_items(&name)?
            } else {
                (self.expect_expr()?, Vec::new())
            };
            self.source.globals.push(Global { name, place, comments, initial, list_items });
        }
        self.scanner.expect_line_end()?;
        Ok(true)
    }

    /// Reads `a, (b), c = 5`. Returns the list's first value, which has those in brackets, and all its items.
    fn list_items(&mut self, list: &str) -> Parsed<(Expr, Vec<String>)> {
        let mut initial = Vec::new();
        let mut items = Vec::new();
        while items.is_empty() || self.scanner.eat_spaced(",") {
            self.scanner.skip_lines();
            let is_initial = self.scanner.eat("(");
            let name = self.scanner.expect_name("the name of an item")?;
            self.scanner.eat_spaced(")");
            if self.scanner.eat_spaced("=") {
                self.expect_expr()?;
                self.scanner.eat_spaced(")");
            }
            if is_initial {
                initial.push(vec![list.to_owned(), name.clone()]);
            }
            items.push(name);
        }
        let value = match initial.len() {
            1 => Expr::Path(initial.swap_remove(0)),
            _ => Expr::List(initial),
        };
        Ok((value, items))
    }

    fn statement(&mut self, items: &mut Vec<Item>) -> Parsed<()> {
        let place = self.scanner.place();
        if self.scanner.starts_with("->") || self.scanner.starts_with("<-") {
            self.diverts(items)?;
        } else if self.scanner.starts_with("*") || self.scanner.starts_with("+") {
            let choice = self.choice()?;
            items.push(Item { place, kind: ItemKind::Choice(Box::new(choice)) });
        } else if self.scanner.is_at_dash() {
            let mut depth = 0;
            while self.scanner.is_at_dash() && self.scanner.eat("-") {
                depth += 1;
                self.scanner.skip_spaces();
            }
            items.push(Item {
                place,
                kind: ItemKind::Gather { depth: self.checked_depth(depth)?, label: self.label() },
            });
            // What follows a gather on its line is a statement of its own.
            return Ok(());
        } else if self.scanner.eat_word("TODO") {
            items.push(Item {
                place,
                kind: ItemKind::Comment(format!("TODO{}", self.scanner.rest_of_line())),
            });
        } else if self.scanner.eat_word("INCLUDE") {
            if self.context.depth > 0 {
                return Err(self.scanner.fault("An INCLUDE cannot stand between braces."));
            }
            items.push(Item {
                place,
                kind: ItemKind::Include(self.scanner.rest_of_line().trim().to_owned()),
            });
        } else if self.scanner.eat("~") {
            self.logic_line(items)?;
        } else {
            self.line_of_text(items)?;
        }
        self.scanner.expect_line_end()
    }

    fn checked_depth(&self, depth: usize) -> Parsed<usize> {
        if depth > MAX_DEPTH {
            Err(self.scanner.fault(format!("This is nested more than {MAX_DEPTH} deep.")))
        } else {
            Ok(depth)
        }
    }

    /// Reads `(name)`, if that comes next.
    fn label(&mut self) -> Option<String> {
        let start = self.scanner.position();
        if self.scanner.eat("(")
            && let Some(label) = self.scanner.name()
            && self.scanner.eat_spaced(")")
        {
            return Some(label);
        }
        self.scanner.rewind(start);
        None
    }

    fn choice(&mut self) -> Parsed<Choice> {
        let mut choice = Choice { is_once: self.scanner.starts_with("*"), ..Choice::default() };
        while self.scanner.eat_spaced(if choice.is_once { "*" } else { "+" }) {
            choice.depth = self.checked_depth(choice.depth + 1)?;
        }
        self.scanner.skip_spaces();
        choice.label = self.label();
        if choice.label.is_some() {
            self.scanner.skip_lines();
        }
        while self.scanner.eat("{") {
            choice.conditions.push(self.expect_expr()?);
            self.scanner.expect("}")?;
            self.scanner.skip_lines();
        }

        let outer = self.context;
        self.context.is_in_choice = true;
        choice.start = self.content()?;
        if self.scanner.eat("[") {
            choice.menu_only = self.content()?;
            self.scanner.expect("]")?;
            choice.afterwards = self.content()?;
        }
        choice.is_fallback =
            choice.start.is_empty() && choice.menu_only.is_empty() && choice.afterwards.is_empty();
        self.diverts(&mut choice.afterwards)?;
        self.context = outer;
        choice.afterwards.push(self.item(ItemKind::Newline));
        Ok(choice)
    }

    fn logic_line(&mut self, items: &mut Vec<Item>) -> Parsed<()> {
        let place = self.scanner.place();
        let kind = if self.scanner.eat_word("return") {
            ItemKind::Return(self.expr()?)
        } else if let Some(assignment) = self.assignment()? {
            assignment
        } else {
            match self.expect_expr()? {
                call @ Expr::Call(..) => ItemKind::Run(call),
                _ => return Err(self.scanner.fault(
                    "A line that starts with '~' must set a variable, call a function, or return.",
                )),
            }
        };
        let item = Item { place, kind };
        // A function may print, so ink ends the line after any call.
        let mut has_call = false;
        walk_exprs(std::slice::from_ref(&item), &mut |expr| {
            has_call |= matches!(expr, Expr::Call(..))
        });
        let is_return = matches!(item.kind, ItemKind::Return(_));
        items.push(item);
        if has_call && !is_return {
            items.push(self.item(ItemKind::Newline));
        }
        Ok(())
    }

    fn assignment(&mut self) -> Parsed<Option<ItemKind>> {
        let start = self.scanner.position();
        let is_temp = self.scanner.eat_word("temp");
        let signs = ["++", "--", "+=", "-=", "="];
        if let Some(name) = self.scanner.name()
            && let Some(sign) = signs.into_iter().find(|sign| self.scanner.eat_spaced(sign))
        {
            let mut value =
                if matches!(sign, "++" | "--") { Expr::Int(1) } else { self.expect_expr()? };
            if sign != "=" {
                let operator =
                    if sign.starts_with('+') { Operator::Add } else { Operator::Subtract };
                let old = Expr::Path(vec![name.clone()]);
                value = Expr::Binary(Infix::Plain(operator), Box::new(old), Box::new(value));
            }
            return Ok(Some(ItemKind::Assign { name, value, is_temp }));
        }
        self.scanner.rewind(start);
        Ok(None)
    }

    fn line_of_text(&mut self, items: &mut Vec<Item>) -> Parsed<()> {
        let mut line = self.content()?;
        if line.is_empty() {
            return Err(self.scanner.unexpected("text"));
        }
        content::trim_end(&mut line);
        let is_only_tag = matches!(line.first(), Some(Item { kind: ItemKind::Tag(_), .. }));
        items.append(&mut line);
        if !is_only_tag {
            items.push(self.item(ItemKind::Newline));
        }
        Ok(())
    }
}
