//! The frontmatter: imports, world fields and entities.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use urd_db::{Code, Diagnostic};
use urd_syntax::{Node, SyntaxKind, TOP_KEYS, Token, WORLD_KEYS, unquote};

use super::{Line, Lowering, name};
use crate::{
    ast::{
        Access, EntityDef, Frontmatter, ImportSlot, Name, Operand, Override, RefId, Role,
        WorldField,
    },
    slug::normalize,
    spelling::Speller,
};

impl Lowering<'_> {
    pub(super) fn frontmatter(&mut self, root: Node<'_>) -> Frontmatter {
        let mut front = Frontmatter::default();
        let indent = root.nodes().nth(1).map_or(0, Node::indent);
        for line in root.nodes().map(Line::new) {
            let kind = line.node.kind();
            if kind == SyntaxKind::Import || front.import_after.is_none() {
                let indent = if kind == SyntaxKind::Import { line.node.indent() } else { indent };
                front.import_after = Some(ImportSlot { offset: line.node.line_end(), indent });
            }
            match kind {
                SyntaxKind::Import if !line.damaged => front.imports.push(field_value(&line)),
                SyntaxKind::Types => front
                    .types
                    .extend(line.node.child_lines().filter_map(|node| self.type_def(node))),
                SyntaxKind::Entities => {
                    let misplaced = line.token(SyntaxKind::Entity).map(|_| line.node);
                    for node in misplaced.into_iter().chain(line.node.child_lines()) {
                        front.entities.extend(self.entity_def(node, front.entities.len()));
                    }
                }
                SyntaxKind::World => {
                    if line.tokens.len() > 1 {
                        self.field(&mut front, &line);
                    }
                    line.node.child_lines().for_each(|node| {
                        self.keyed_line(&mut front, &Line::new(node), &WORLD_KEYS)
                    });
                }
                _ => self.keyed_line(&mut front, &line, &TOP_KEYS),
            }
        }
        front
    }

    fn keyed_line(&mut self, front: &mut Frontmatter, line: &Line<'_>, known: &[&str]) {
        match (line.node.kind(), line.token(SyntaxKind::Key)) {
            (SyntaxKind::Field, _) => self.field(front, line),
            (SyntaxKind::Unknown, Some(key)) if !line.damaged => {
                self.report(unknown_key(key, known))
            }
            _ => {}
        }
    }

    fn field(&mut self, front: &mut Frontmatter, line: &Line<'_>) {
        let Some(key) = line.token(SyntaxKind::Key).filter(|_| !line.damaged) else { return };
        let value = field_value(line);
        let field = match key.text() {
            "name" | "world" => WorldField::Name,
            "version" => WorldField::Version,
            "description" => WorldField::Description,
            "author" => WorldField::Author,
            "start" => WorldField::Start,
            "entry" => WorldField::Entry,
            "seed" => WorldField::Seed,
            _ => {
                let message = "The compiler sets 'urd' itself, so this line is ignored.";
                return self.report(
                    Diagnostic::new(Code::UrdKey, key.range(), message).help("Remove the line."),
                );
            }
        };
        match field {
            WorldField::Start => {
                _ = self.refer_by_slug(&value.text, value.range, Role::WorldLocation)
            }
            WorldField::Entry => {
                _ = self.refer_by_slug(&value.text, value.range, Role::WorldSequence)
            }
            WorldField::Seed if value.text.parse::<i64>().is_err() => {
                let message = format!("The seed must be a whole number, but is '{}'.", value.text);
                self.report(Diagnostic::new(Code::WorldField, value.range, message));
            }
            _ => {}
        }
        if let Some(at) = front.fields.iter().position(|(own, _)| *own == field) {
            let (_, earlier) = front.fields.remove(at);
            let message = "This value is not used, because the same field is set again below.";
            self.report(
                Diagnostic::new(Code::Ownerless, earlier.range, message)
                    .related(value.range, "this one counts"),
            );
        }
        front.fields.push((field, value));
    }

    fn entity_def(&mut self, node: Node<'_>, index: usize) -> Option<EntityDef> {
        let line = Line::new(node);
        let name = name(*line.tokens.first()?);
        let type_token = line.token(SyntaxKind::TypeName);
        let ty = type_token.map(|token| self.refer_to(token, Role::EntityType(index as u32)));
        let overrides =
            ty.filter(|_| !line.damaged).map_or(Vec::new(), |ty| self.overrides(&line, ty));
        let type_name = type_token.map_or(SmolStr::default(), |token| normalize(token.text()));
        Some(EntityDef { name, ty, type_name, overrides, damaged: line.damaged, range: line.range })
    }

    fn overrides(&mut self, entity: &Line<'_>, ty: RefId) -> Vec<Override> {
        let mut seen = FxHashMap::default();
        let mut overrides = Vec::new();
        for line in entity.inner().map(Line::new) {
            let Some(&key) = line.tokens.first() else { continue };
            if let Some(first) = seen.insert(normalize(key.text()), key.range()) {
                let message =
                    format!("The property '{}' is given twice for this entity.", key.text());
                self.report(
                    Diagnostic::new(Code::DuplicateProperty, key.range(), message)
                        .related(first, "also given here"),
                );
            }
            let access = Access { subject: ty, property: self.property(ty, key) };
            let operand = match (access.property, line.tokens.get(1)) {
                (None, Some(&place)) => Some(Operand::Place(self.place(place, Role::StartPlace))),
                _ => self.last_value(&line, Role::EntityValue).map(Operand::Value),
            };
            overrides.extend(operand.map(|operand| Override {
                access,
                operand,
                range: line.range,
            }));
        }
        overrides
    }
}

/// The text after the key. If there is none, the range is that of the key.
fn field_value(line: &Line<'_>) -> Name {
    match line.tokens[..] {
        [_, value] => Name { text: unquote(value.text()).into(), range: value.range() },
        _ => Name { text: SmolStr::default(), range: line.range },
    }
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
