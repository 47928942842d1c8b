//! The frontmatter: imports, world fields and entities. `types.rs` has the other declarations.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use urd_db::{Code, Diagnostic};
use urd_syntax::{
    Node, TOP_KEYS, TextRange, TextSize, Token, WORLD_KEYS,
    ast::{self, FrontLine, Line},
    unquote,
};

use super::{Lowering, name_text};
use crate::{
    blocks::{Access, EntityDef, Expr, Frontmatter, Name, Override, RefId, Role, WorldField},
    namespace::Namespace,
    spelling::Speller,
};

impl Lowering<'_> {
    pub(super) fn frontmatter(&mut self, root: Node<'_>) {
        self.begin_block();
        let mut front = Frontmatter::default();
        for line in Line::all_in(root) {
            self.front_line(&mut front, &line, &TOP_KEYS);
        }
        self.block.front = Some(Box::new(front));
        self.block.loc = self.loc(root.range());
        self.finish_block();
    }

    /// Lowers one line, and the lines below it. `known` are the keys that could stand where the line does.
    fn front_line(&mut self, front: &mut Frontmatter, line: &Line<'_>, known: &[&str]) {
        match line.in_frontmatter() {
            FrontLine::Types => {
                for line in line.children() {
                    self.front_line(front, &line, &[]);
                }
            }
            FrontLine::Entities(misplaced) => {
                front.entities.extend(misplaced.and_then(|def| self.entity_def(def)));
                for line in line.children() {
                    self.front_line(front, &line, &[]);
                }
            }
            FrontLine::World(field) => {
                if field.value().is_some() {
                    self.field(front, field);
                }
                for line in line.children() {
                    self.front_line(front, &line, &WORLD_KEYS);
                }
            }
            FrontLine::TypeDef(def) => front.types.extend(self.type_def(def, Namespace::Type)),
            FrontLine::CueDef(def) => front.cues.extend(self.type_def(def, Namespace::Cue)),
            FrontLine::VariableDef(def) => front.variables.extend(self.variable_def(def)),
            FrontLine::EntityDef(def) => front.entities.extend(self.entity_def(def)),
            _ if line.is_damaged() => {}
            FrontLine::Import(field) => {
                let (text, range) = field_value(field);
                front.imports.push(Name { text, loc: self.loc(range) });
            }
            FrontLine::Field(field) => self.field(front, field),
            FrontLine::Unknown(field) => {
                self.diagnostics.extend(field.key().map(|key| unknown_key(key, known)))
            }
            FrontLine::PropertyDef(_) | FrontLine::Stray => {}
        }
    }

    fn field(&mut self, front: &mut Frontmatter, line: ast::Field<'_, '_>) {
        let Some(key) = line.key().filter(|_| !line.is_damaged()) else { return };
        let field = match key.text() {
            "name" | "world" => WorldField::Name,
            "version" => WorldField::Version,
            "description" => WorldField::Description,
            "author" => WorldField::Author,
            "start" => WorldField::Start,
            "entry" => WorldField::Entry,
            "seed" => WorldField::Seed,
            "hosted" => WorldField::Hosted,
            _ => {
                let message = "The compiler sets 'urd' itself, so this line is ignored.";
                return self.report(
                    Diagnostic::new(Code::UrdKey, key.range(), message).help("Remove the line."),
                );
            }
        };
        let (text, range) = field_value(line);
        match field {
            WorldField::Start => _ = self.refer_by_slug(&text, range, Role::WorldLocation),
            WorldField::Entry => _ = self.refer_by_slug(&text, range, Role::WorldSequence),
            WorldField::Seed if text.parse::<i64>().is_err() => {
                let message = format!("The seed must be a whole number, but is '{text}'.");
                self.report(Diagnostic::new(Code::WorldField, range, message));
            }
            WorldField::Hosted if !matches!(&*text, "true" | "false") => {
                let message =
                    format!("'hosted' takes true or false, but is '{text}'. The line is skipped.");
                let meant = if matches!(&*text.to_lowercase(), "no" | "false" | "0" | "off") {
                    "false"
                } else {
                    "true"
                };
                let warning = Diagnostic::new(Code::UnknownKey, range, message);
                return self.report(warning.did_you_mean(Some(meant).filter(|_| !text.is_empty())));
            }
            _ => {}
        }
        front.fields.push((field, Name { text, loc: self.loc(range) }));
    }

    fn entity_def(&mut self, line: ast::EntityDef<'_, '_>) -> Option<EntityDef> {
        let name = self.name(line.name()?);
        let damaged = line.is_damaged();
        let ty = match line.ty() {
            Some(token) => Some(self.refer_to(token, Role::EntityType)),
            None if damaged => None,
            None => {
                self.note_new_form(name.loc);
                let after_name = TextRange::empty(self.range(name.loc).end() + TextSize::of(':'));
                Some(self.refer(SmolStr::default(), after_name, Role::NoType))
            }
        };
        let overrides = ty.filter(|_| !damaged).map_or(Vec::new(), |ty| self.overrides(line, ty));
        let type_name = line.ty().map(name_text).unwrap_or_default();
        Some(EntityDef { name, ty, type_name, overrides, damaged, loc: self.loc(line.range()) })
    }

    fn overrides(&mut self, entity: ast::EntityDef<'_, '_>, ty: RefId) -> Vec<Override> {
        let mut seen = FxHashMap::default();
        let mut overrides = Vec::new();
        for line in entity.overrides() {
            let (Some(key), Some(value)) = (line.property(), line.as_override().value()) else {
                continue;
            };
            if let Some(first) = seen.insert(name_text(key), key.range()) {
                let message =
                    format!("The property '{}' is given twice for this entity.", key.text());
                self.report(
                    Diagnostic::new(Code::DuplicateProperty, key.range(), message)
                        .related(first, "also given here"),
                );
            }
            let access = Access { subject: ty, property: self.property(ty, key) };
            let operand = match (access.property, value) {
                (None, ast::Value::Scalar(place)) => {
                    Expr::Place(self.named_place(place, Role::StartPlace))
                }
                _ => Expr::Value(self.value(value, Role::EntityValue)),
            };
            overrides.push(Override { access, operand, loc: self.loc(line.range()) });
        }
        overrides
    }
}

/// The text after the key. If there is none, the range is that of the key.
fn field_value(line: ast::Field<'_, '_>) -> (SmolStr, TextRange) {
    line.value().map_or((SmolStr::default(), line.range()), |value| {
        (unquote(value.text()).into(), value.range())
    })
}

fn unknown_key(key: Token<'_>, known: &[&str]) -> Diagnostic {
    let message = format!("Unknown key '{}'. It is skipped, with any lines below it.", key.text());
    let diagnostic = Diagnostic::new(Code::UnknownKey, key.range(), message);
    let speller = Speller::new(known.iter().copied());
    match speller.nearest(&key.text().to_lowercase()) {
        _ if WORLD_KEYS.contains(&key.text()) => diagnostic.help("Indent it below 'world:'."),
        _ if TOP_KEYS.contains(&key.text()) => {
            diagnostic.help("It does not belong inside 'world:'. Indent it less.")
        }
        None => diagnostic.help(format!("The keys here are {}.", known.join(", "))),
        nearest => diagnostic.did_you_mean(nearest),
    }
}
