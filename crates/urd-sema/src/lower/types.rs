//! Types and their properties.

use std::sync::Arc;

use urd_db::{Code, Diagnostic};
use urd_syntax::{Node, SyntaxKind, TextRange, Token, unquote};

use super::{Line, Lowering, name};
use crate::{
    ast::{PropertyDef, Role, TypeDef},
    slug::normalize,
    spelling::Speller,
    types::{Bounds, Number, Property, PropertyType, Trait, Type, Visibility},
};

impl Lowering<'_> {
    pub(super) fn type_def(&mut self, node: Node<'_>) -> Option<TypeDef> {
        let line = Line::new(node);
        let name = name(line.token(SyntaxKind::TypeName)?);
        let mut ty = Type { name: name.text.clone(), damaged: line.damaged, ..Type::default() };
        for &token in
            line.tokens.iter().filter(|token| token.kind() == SyntaxKind::Keyword && !line.damaged)
        {
            self.add_trait(&mut ty, token);
        }
        let mut properties: Vec<PropertyDef> = Vec::new();
        for line in node.child_lines().map(Line::new) {
            let Some((def, property)) = self.property_def(&line) else { continue };
            let duplicate =
                |message| Diagnostic::new(Code::DuplicateProperty, def.name.range, message);
            match ty.properties.get_index_of(&def.name.text) {
                _ if def.name.text == "container" => self.report(
                    duplicate("Every entity already has the property 'container'.".to_owned())
                        .help("Give this property another name."),
                ),
                Some(_) if line.damaged => {}
                Some(first) => self.report(
                    duplicate(format!(
                        "The type '{}' has the property '{}' twice.",
                        ty.name, def.name.text
                    ))
                    .related(properties[first].name.range, "first declared here"),
                ),
                None => {
                    ty.properties.insert(def.name.text.clone(), property);
                    properties.push(def);
                }
            }
        }
        Some(TypeDef { name, ty: Arc::new(ty), properties, range: line.extent() })
    }

    fn add_trait(&mut self, ty: &mut Type, token: Token<'_>) {
        let error = |message| Diagnostic::new(Code::BadTrait, token.range(), message);
        match Trait::ALL.into_iter().find(|known| known.name() == token.text()) {
            Some(known) if ty.traits.contains(&known) => {
                self.report(error(format!("The trait '{}' is listed twice.", known.name())));
            }
            Some(known) => ty.traits.push(known),
            None => {
                let speller = Speller::new(Trait::ALL.map(Trait::name));
                let nearest = speller.nearest(token.text());
                ty.damaged |= nearest.is_some();
                let error =
                    error(format!("Unknown trait '{}'.", token.text())).did_you_mean(nearest);
                self.report(
                    error.help("The traits are container, portable, mobile and interactable."),
                );
            }
        }
    }

    fn property_def(&mut self, line: &Line<'_>) -> Option<(PropertyDef, Property)> {
        let name = name(line.token(SyntaxKind::Name)?);
        let visibility = match line.token(SyntaxKind::Marker).map(Token::text) {
            None => Visibility::Visible,
            Some("~") => Visibility::Hidden,
            Some(_) => Visibility::Owner,
        };
        let ty =
            line.inner().next().filter(|_| !line.damaged).and_then(|node| self.property_type(node));
        let has_default = !line.damaged && line.token(SyntaxKind::Operator).is_some();
        let default = has_default.then(|| self.last_value(line, Role::EntityValue)).flatten();
        let default =
            default.filter(|it| !(it.is_null() && matches!(ty, Some(PropertyType::Ref(_)))));
        let property = Property {
            ty: ty.unwrap_or(PropertyType::Damaged),
            visibility,
            has_default: default.is_some(),
        };
        Some((PropertyDef { name, default, range: line.range }, property))
    }

    /// Nothing if it has an error.
    fn property_type(&mut self, node: Node<'_>) -> Option<PropertyType> {
        let line = Line::new(node);
        let (&keyword, arguments) = line.tokens.split_first()?;
        let plain = match (keyword.text(), arguments) {
            ("int" | "integer", _) => {
                return Some(PropertyType::Integer(self.bounds(arguments, true)?));
            }
            ("num" | "number", _) => {
                return Some(PropertyType::Number(self.bounds(arguments, false)?));
            }
            ("enum", []) => {
                let error =
                    Diagnostic::new(Code::EmptyEnum, line.range, "This enum has no values.");
                self.report(error.help("List them in the brackets: 'enum(calm, cross)'."));
                return None;
            }
            ("enum", _) => {
                let variants =
                    arguments.iter().map(|token| (normalize(&unquote(token.text())), ()));
                return Some(PropertyType::Enum(variants.collect()));
            }
            ("ref", &[target]) => {
                let name = normalize(target.text());
                self.refer(name.clone(), target.range(), Role::RefType);
                return Some(PropertyType::Ref(Some(name)));
            }
            ("ref", _) => PropertyType::Ref(None),
            ("list", _) => match line.inner().next() {
                Some(element) => PropertyType::List(Some(Box::new(self.property_type(element)?))),
                None => PropertyType::List(None),
            },
            ("bool" | "boolean", _) => PropertyType::Boolean,
            ("str" | "string", _) => PropertyType::String,
            _ => {
                self.report(unknown_type(keyword));
                return Some(PropertyType::String);
            }
        };
        if let Some(range) = cover(arguments) {
            self.report(match arguments.iter().all(|token| token.kind() == SyntaxKind::Number) {
                true => Diagnostic::new(
                    Code::MisplacedRange,
                    range,
                    format!("A {} cannot have a range.", plain.name()),
                )
                .help("Only int and num have one."),
                false => Diagnostic::new(
                    Code::FrontmatterLine,
                    range,
                    format!("These brackets mean nothing after '{}'.", keyword.text()),
                ),
            });
        }
        Some(plain)
    }

    /// The outer `None` is an error, the inner one a type without a range.
    fn bounds(&mut self, arguments: &[Token<'_>], whole: bool) -> Option<Option<Bounds>> {
        let Some(range) = cover(arguments) else { return Some(None) };
        let number = |token: &Token<'_>| {
            let number =
                (token.kind() == SyntaxKind::Number).then(|| Number::parse(token.text()))??;
            (!whole || matches!(number, Number::Integer(_))).then_some(number)
        };
        let numbers: Vec<_> = arguments.iter().map(number).collect();
        let [Some(min), Some(max)] = numbers[..] else {
            let message = format!(
                "A range is two {}numbers, as in '(0, 100)'.",
                if whole { "whole " } else { "" }
            );
            self.report(Diagnostic::new(Code::FrontmatterLine, range, message));
            return None;
        };
        if max.is_below(min) {
            let message = format!("The minimum, {min}, is above the maximum, {max}.");
            self.report(Diagnostic::new(Code::BackwardRange, range, message).fix(
                "Swap them",
                range,
                format!("{max}, {min}"),
            ));
            return Some(None);
        }
        Some(Some(Bounds { min, max }))
    }
}

fn cover(tokens: &[Token<'_>]) -> Option<TextRange> {
    Some(tokens.first()?.range().cover(tokens.last()?.range()))
}

fn unknown_type(keyword: Token<'_>) -> Diagnostic {
    let message = format!("Unknown property type '{}'. It is taken as string.", keyword.text());
    Diagnostic::new(Code::UnknownPropertyType, keyword.range(), message)
        .did_you_mean(Speller::new(PropertyType::SPELLINGS).nearest(&keyword.text().to_lowercase()))
        .help("The types are bool, int, num, string, enum(…), ref(…) and list(…).")
}
