//! Names of variables that stand for nothing, in conditions and effects and in the braces of a text.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use urd_db::{Action, Code, Declaration, Diagnostic};
use urd_link::{LinkedPiece, Miss, Problem, Target, symbol_table};
use urd_model::{Expr, Fill, FillValue, Namespace, Role, Test, ValueKind};
use urd_schema::{Number, VariantKind};
use urd_syntax::{NameKind, is_code_name};

use super::{NameExplainer, Use, spell};

pub(super) const DECLARE_ALL: &str = "Declare all unknown speakers and variables of this file";

/// What the lines of a piece suggest that a variable holds. A later kind wins over an earlier one.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Guess {
    #[default]
    Whole,
    Fraction,
    Truth,
    Words(Vec<SmolStr>),
    Text,
    Entity,
}

impl Guess {
    fn of(operand: &Expr) -> Self {
        match operand {
            Expr::Truth(..) => Self::Truth,
            Expr::Value(value) => match value.kind {
                ValueKind::Bool(_) => Self::Truth,
                ValueKind::Number(Number::Decimal(_)) => Self::Fraction,
                ValueKind::Quoted => Self::Text,
                ValueKind::Entity(_) => Self::Entity,
                ValueKind::Bare if NameKind::Property.allows(&value.text) => {
                    Self::Words(vec![value.text.clone()])
                }
                ValueKind::Bare | ValueKind::Number(_) | ValueKind::List(_) => Self::Whole,
            },
            _ => Self::Whole,
        }
    }

    fn join(&mut self, other: Self) {
        /// An enum is offered with no more values than this.
        const MAX_WORDS: usize = 32;
        match (self, other) {
            (Self::Words(own), Self::Words(words)) => {
                for word in words {
                    if own.len() < MAX_WORDS && !own.contains(&word) {
                        own.push(word);
                    }
                }
            }
            (own, other) if other > *own => *own = other,
            _ => {}
        }
    }

    fn spelling(&self) -> String {
        match self {
            Self::Whole => "0".to_owned(),
            Self::Fraction => "0.0".to_owned(),
            Self::Truth => "false".to_owned(),
            Self::Words(words) => format!("enum({})", words.join(", ")),
            Self::Text => "\"\"".to_owned(),
            Self::Entity => "ref".to_owned(),
        }
    }
}

fn guesses(piece: LinkedPiece<'_>) -> FxHashMap<SmolStr, Guess> {
    let mut guesses = FxHashMap::<_, Guess>::default();
    for block in piece.blocks() {
        let mut add = |access: urd_model::Access, guess| {
            if access.is_variable() {
                guesses.entry(block.name(access.subject).clone()).or_default().join(guess);
            }
        };
        block.sides(&mut |access, operand| add(access, Guess::of(operand)));
        block.leaves(&mut |test| {
            if let Test::Flag(Expr::Property(access, _)) = test {
                add(*access, Guess::Truth);
            }
        });
    }
    guesses
}

impl<'db> NameExplainer<'db> {
    pub(super) fn unknown_variable(&mut self, usage: &Use<'db>) -> Diagnostic {
        let name = usage.name;
        let error = usage.error(Code::Unbound, format!("Unknown variable '{name}'."));
        if symbol_table(self.db, self.world, Namespace::Entity).get(name).is_some() {
            return error
                .did_you_mean(Some(format!("@{name}")))
                .help("An entity is written with '@'.");
        }
        if VariantKind::ALL.iter().any(|kind| kind.name() == name)
            && usage.block.source.opened_by("?", usage.loc()).is_some()
        {
            return error.did_you_mean(Some(format!("{name}:")));
        }
        let nearest = self.nearest(Namespace::Variable, name).map(spell);
        let mut error = error.did_you_mean(nearest.as_ref());
        if !NameKind::Variable.allows(name) {
            return usage.offer_escape(
                error.help(
                    "Text goes in quotes, and the name of a variable starts with a small letter.",
                ),
                "?",
            );
        }
        if nearest.is_none() {
            error = error.help("Declare it under 'variables:' in the frontmatter.");
        }
        let guesses = self.guesses.get_or_insert_with(|| guesses(usage.block.piece));
        let spelling = guesses.get(name).cloned().unwrap_or_default().spelling();
        let title = format!("Declare the variable '{name}: {spelling}'");
        let declaration = Declaration::Variable { name: name.to_string(), spelling };
        error.offer(title, Action::Declare(declaration)).offer(DECLARE_ALL, Action::DeclareAll)
    }

    /// Whether to tell the writer that a fill stays text, because a name in it has this problem. Braces with a
    /// plain word, such as `{b}`, may well be markup for the game.
    pub(super) fn is_meant_as_fill(
        &mut self,
        usage: &Use<'db>,
        fill: &Fill,
        problem: &Problem,
    ) -> bool {
        /// A shorter word is near to too many others.
        const MIN_SLIP_LEN: usize = 4;
        let value = match &fill.value {
            FillValue::Escape => return false,
            FillValue::Value(value) => value,
            _ => return true,
        };
        let before = usage.block.source.before(fill.loc);
        // The parser has warned of two pairs of braces.
        if before.ends_with('{') {
            return false;
        }
        let typed = usage.block.source.quote(fill.loc).trim_matches(['{', '}', ' ']);
        let has_known_name = fill
            .names()
            .any(|id| !matches!(usage.block.target(id), Target::Unresolved | Target::Text));
        let namespace =
            if usage.role == Role::Question { Namespace::Cue } else { Namespace::Variable };
        let mut is_slip = || {
            usage.name.chars().count() >= MIN_SLIP_LEN
                && self.nearest(namespace, usage.name).is_some()
        };
        matches!(problem, Problem::Missing(Miss::NotImported(_)))
            || has_known_name
            || before.ends_with('$')
            || typed.contains(['@', '=', '<', '>'])
            || is_code_name(typed.strip_prefix("not ").unwrap_or(typed))
            || value.first_draw().is_some()
            || is_slip()
    }
}
