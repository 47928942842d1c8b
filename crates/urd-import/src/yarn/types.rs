//! Infers the types of a Yarn story's variables, and those of the game's functions and commands.
//!
//! Yarn has one type of number. Here a variable is an `int` as long as it is given only whole numbers.

use indexmap::IndexMap;

use super::ast::{Case, Condition, Expr, Kind, Line, Node, Part, Statement, walk};
use crate::{originals::Place, story::Operator};

/// Of two types that meet, the later one is taken.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Ty {
    #[default]
    Unknown,
    Bool,
    Int,
    Num,
    /// The enum with this index.
    Enum(usize),
    Text,
}

impl Ty {
    pub(super) fn of_number(number: f64) -> Self {
        if number.fract() == 0.0 { Self::Int } else { Self::Num }
    }
}

#[derive(Clone, Default)]
pub(super) struct Variable<'s> {
    pub(super) ty: Ty,
    pub(super) place: Place,
    /// The value in its `declare`, and the comments above that.
    pub(super) declared_value: Option<&'s Expr>,
    pub(super) comments: &'s [String],
    /// The literal texts that it is given, which may be the names of nodes.
    pub(super) texts: Vec<&'s str>,
}

impl<'s> Variable<'s> {
    /// What it stands for, if it is a smart variable.
    pub(super) fn smart_value(&self) -> Option<&'s Expr> {
        self.declared_value.filter(|value| !value.is_constant())
    }
}

/// A function or a command of the game.
pub(super) struct Callable {
    pub(super) parameters: Vec<Ty>,
    /// The fewest values that it is given anywhere.
    pub(super) required: usize,
    /// It has this if the story makes use of what it returns.
    pub(super) result: Option<Ty>,
    pub(super) place: Place,
}

pub(super) struct Enum<'s> {
    pub(super) name: &'s str,
    pub(super) cases: &'s [Case],
}

#[derive(Default)]
pub(super) struct Types<'s> {
    pub(super) variables: IndexMap<&'s str, Variable<'s>>,
    pub(super) functions: IndexMap<&'s str, Callable>,
    pub(super) commands: IndexMap<&'s str, Callable>,
    pub(super) enums: Vec<Enum<'s>>,
    place: Place,
    has_changed: bool,
}

/// The value that a word of a command stands for, unless it is put together from several parts.
pub(super) fn value_of_word(word: &[Part]) -> Option<Expr> {
    match word {
        [] => Some(Expr::Text(String::new())),
        [Part::Value(value)] => Some(value.clone()),
        [Part::Words(words)] => Some(match (words.parse::<bool>(), words.parse::<f64>()) {
            (Ok(truth), _) => Expr::Bool(truth),
            // A number must come out just as it is written, in case it has to be a string after all.
            (_, Ok(number)) if number.is_finite() && number.to_string() == *words => {
                Expr::Number(number)
            }
            _ => Expr::Text(words.clone()),
        }),
        _ => None,
    }
}

impl<'s> Types<'s> {
    pub(super) fn infer(nodes: &'s [Node]) -> Self {
        /// A type reaches a variable by way of at most this many others that are written after it.
        const MAX_ROUNDS: usize = 50;
        let mut types = Self::default();
        for node in nodes {
            walk(&node.body, &mut |statement| {
                if let Kind::Enum { name, cases } = &statement.kind {
                    types.enums.push(Enum { name, cases });
                }
            });
        }
        for _ in 0..MAX_ROUNDS {
            for node in nodes {
                types.place = node.place;
                for when in &node.when {
                    types.condition(when);
                }
                walk(&node.body, &mut |statement| types.statement(statement));
            }
            if !std::mem::take(&mut types.has_changed) {
                break;
            }
        }
        types
    }

    /// The enum that has a case. Without a name, that is the one that is `wanted` if it has the case, and else the first.
    pub(super) fn enum_of(&self, name: Option<&str>, case: &str, wanted: Ty) -> Option<usize> {
        let fits = |&index: &usize| {
            self.enums[index].cases.iter().any(|own| own.name == case)
                && name.is_none_or(|name| name == self.enums[index].name)
        };
        let preferred = if let Ty::Enum(index) = wanted { Some(index) } else { None };
        preferred.into_iter().chain(0..self.enums.len()).find(fits)
    }

    fn statement(&mut self, statement: &'s Statement) {
        self.place = statement.place;
        match &statement.kind {
            Kind::Line(line) => self.line(line),
            Kind::Options(entries) | Kind::LineGroup(entries) => {
                for entry in entries {
                    self.line(&entry.line);
                }
            }
            Kind::If(clauses) | Kind::Once(clauses) => {
                for test in clauses.iter().flat_map(|clause| &clause.test) {
                    self.expr(test, Ty::Bool);
                }
            }
            Kind::Set(name, value) => _ = self.give(name, value),
            Kind::Declare { name, value, comments } => {
                let variable = self.give(name, value);
                variable.declared_value = Some(value);
                variable.comments = comments;
                variable.place = statement.place;
            }
            Kind::Jump(target) | Kind::Detour(target) => _ = self.expr(target, Ty::Text),
            Kind::Call(Expr::Call(name, arguments)) => self.pass_to_function(name, arguments),
            Kind::Command(words) => self.command(words),
            _ => {}
        }
    }

    fn condition(&mut self, condition: &'s Condition) {
        if let Some(test) = &condition.test {
            self.expr(test, Ty::Bool);
        }
    }

    fn line(&mut self, line: &'s Line) {
        self.condition(&line.condition);
        for part in &line.parts {
            if let Part::Value(value) = part {
                self.expr(value, Ty::Unknown);
            }
        }
    }

    fn variable(&mut self, name: &'s str, ty: Ty) -> &mut Variable<'s> {
        let variable = self
            .variables
            .entry(name)
            .or_insert_with(|| Variable { place: self.place, ..Variable::default() });
        self.has_changed |= ty > variable.ty;
        variable.ty = variable.ty.max(ty);
        variable
    }

    fn give(&mut self, name: &'s str, value: &'s Expr) -> &mut Variable<'s> {
        let wanted = self.variable(name, Ty::Unknown).ty;
        let ty = self.expr(value, wanted);
        let variable = self.variable(name, ty);
        if let Expr::Text(text) = value
            && !variable.texts.contains(&text.as_str())
        {
            variable.texts.push(text);
        }
        variable
    }

    fn command(&mut self, words: &'s [Vec<Part>]) {
        let mut types = Vec::new();
        for word in words {
            let mut ty = Ty::Text;
            for part in word {
                if let Part::Value(value) = part {
                    ty = self.expr(value, Ty::Unknown);
                }
            }
            types.push(match value_of_word(word) {
                Some(Expr::Bool(_)) => Ty::Bool,
                Some(Expr::Number(_)) => Ty::Num,
                Some(_) if ty == Ty::Int => Ty::Num,
                Some(_) => ty,
                None => Ty::Text,
            });
        }
        if let Some([Part::Words(name)]) = words.first().map(Vec::as_slice) {
            let command = self.commands.entry(name).or_insert_with(|| Callable::new(self.place));
            self.has_changed |= command.take(&types[1..]);
        }
    }

    fn pass_to_function(&mut self, name: &'s str, arguments: &'s [Expr]) {
        let mut types = Vec::new();
        for (index, argument) in arguments.iter().enumerate() {
            let known =
                self.functions.get(name).and_then(|function| function.parameters.get(index));
            types.push(self.expr(argument, known.copied().unwrap_or_default()));
        }
        let function = self.functions.entry(name).or_insert_with(|| Callable::new(self.place));
        self.has_changed |= function.take(&types);
    }

    /// `wanted` is the type that the place of the expression suggests. A variable or a function that has none yet takes it.
    fn expr(&mut self, expr: &'s Expr, wanted: Ty) -> Ty {
        match expr {
            Expr::Bool(_) => Ty::Bool,
            Expr::Number(number) => Ty::of_number(*number),
            Expr::Text(_) => Ty::Text,
            Expr::Case(name, case) => {
                self.enum_of(name.as_deref(), case, wanted).map_or(Ty::Unknown, Ty::Enum)
            }
            Expr::Variable(name) => {
                let is_unknown = self.variable(name, Ty::Unknown).ty == Ty::Unknown;
                self.variable(name, if is_unknown { wanted } else { Ty::Unknown }).ty
            }
            Expr::Not(inner) => {
                self.expr(inner, Ty::Bool);
                Ty::Bool
            }
            Expr::Negate(inner) => self.expr(inner, Ty::Int),
            Expr::Xor(left, right) | Expr::Binary(Operator::And | Operator::Or, left, right) => {
                self.expr(left, Ty::Bool);
                self.expr(right, Ty::Bool);
                Ty::Bool
            }
            Expr::Binary(operator, left, right) => {
                let first = self.expr(left, Ty::Unknown);
                let second = self.expr(right, first);
                // The left side learns from the right in the next round.
                if let (Ty::Unknown, Expr::Variable(_) | Expr::Call(..)) = (first, &**left) {
                    self.suggest(left, second);
                }
                match operator {
                    _ if operator.is_comparison() => Ty::Bool,
                    Operator::Divide => Ty::Num,
                    _ => first.max(second),
                }
            }
            Expr::Call(name, arguments) => self.call(name, arguments, wanted),
        }
    }

    fn suggest(&mut self, expr: &'s Expr, ty: Ty) {
        match expr {
            Expr::Variable(name) => _ = self.variable(name, ty),
            Expr::Call(name, _) if let Some(function) = self.functions.get_mut(name.as_str()) => {
                self.has_changed |= function.returns(ty)
            }
            _ => {}
        }
    }

    fn call(&mut self, name: &'s str, arguments: &'s [Expr], wanted: Ty) -> Ty {
        let own = match name {
            "visited" | "has_any_content" | "bool" => Ty::Bool,
            "visited_count" | "dice" | "random_range" | "round" | "floor" | "ceil" | "inc"
            | "dec" | "int" => Ty::Int,
            "random" | "random_range_float" | "round_places" | "decimal" | "number" => Ty::Num,
            "string" | "format_invariant" | "format" => Ty::Text,
            "min" | "max" => Ty::Unknown,
            _ => {
                self.pass_to_function(name, arguments);
                self.has_changed |= self.functions[name].returns(wanted);
                return self.functions[name].result.unwrap_or_default();
            }
        };
        let mut widest = Ty::Unknown;
        for argument in arguments {
            widest = widest.max(self.expr(argument, Ty::Unknown));
        }
        if own == Ty::Unknown { widest } else { own }
    }
}

impl Callable {
    fn new(place: Place) -> Self {
        Self { parameters: Vec::new(), required: usize::MAX, result: None, place }
    }

    /// Makes room for these values. Returns whether that has changed a type.
    fn take(&mut self, types: &[Ty]) -> bool {
        let before = self.parameters.clone();
        self.required = self.required.min(types.len());
        self.parameters.resize(before.len().max(types.len()), Ty::Unknown);
        for (own, &ty) in self.parameters.iter_mut().zip(types) {
            *own = match (*own, ty) {
                (Ty::Unknown, _) | (_, Ty::Unknown) | (Ty::Int | Ty::Num, Ty::Int | Ty::Num) => {
                    ty.max(*own)
                }
                _ if *own == ty => ty,
                // A string can stand for any value.
                _ => Ty::Text,
            };
        }
        self.parameters != before
    }

    /// Gives it a result, unless that has a type already. Returns whether that has changed a type.
    /// The game's numbers need not be whole.
    fn returns(&mut self, ty: Ty) -> bool {
        let is_new = self.result.is_none_or(|own| own == Ty::Unknown);
        if is_new {
            self.result = Some(if ty == Ty::Int { Ty::Num } else { ty });
        }
        is_new && ty != Ty::Unknown
    }
}
