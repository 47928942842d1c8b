//! Types and cues with their properties, and variables.

use std::sync::Arc;

use urd_db::{Code, Diagnostic};
use urd_schema::Number;
use urd_syntax::{
    SyntaxKind, TextRange, Token,
    ast::{self, FrontLine},
    unquote,
};

use super::Lowering;
use crate::{
    blocks::{Name, PropertyDef, Role, TypeDef, Value, ValueKind},
    namespace::Namespace,
    slug::normalize,
    spelling::Speller,
    types::{Bounds, Property, PropertyType, Trait, Type, Visibility},
};

impl Lowering<'_> {
    /// Lowers the declaration of a type or a cue.
    pub(super) fn type_def(
        &mut self,
        line: ast::TypeDef<'_, '_>,
        kind: Namespace,
    ) -> Option<TypeDef> {
        let name = self.name(line.name()?);
        let mut ty =
            Type { name: name.text.clone(), damaged: line.is_damaged(), ..Type::default() };
        if !line.is_damaged() {
            for token in line.traits() {
                self.add_trait(&mut ty, token);
            }
        }

        let mut answers = Vec::new();
        if let Some(result) = line.result() {
            self.note_new_form(name.loc);
            ty.result = Some(if line.is_damaged() {
                PropertyType::Damaged
            } else {
                self.result_type(&result, &mut answers)
            });
        }

        let mut properties: Vec<PropertyDef> = Vec::new();
        for line in line.children() {
            let FrontLine::PropertyDef(line) = line.in_frontmatter() else { continue };
            let Some((def, property)) = self.property_def(line, kind) else { continue };
            let range = self.range(def.name.loc);
            let duplicate = |message| Diagnostic::new(Code::DuplicateProperty, range, message);
            if kind == Namespace::Cue && property.visibility != Visibility::Visible {
                let error = Diagnostic::new(
                    Code::FrontmatterLine,
                    range,
                    "The value of a cue cannot be hidden.",
                );
                self.report(error.help("Remove the '~'. Only the game's code sees a cue."));
            }
            match ty.properties.get_index_of(&def.name.text) {
                _ if def.name.text == "container" && kind == Namespace::Type => self.report(
                    duplicate("Every entity already has the property 'container'.".to_owned())
                        .help("Give this property another name."),
                ),
                Some(_) if line.is_damaged() => {}
                Some(first) => self.report(
                    duplicate(format!(
                        "The {} '{}' has the property '{}' twice.",
                        kind.noun(),
                        ty.name,
                        def.name.text
                    ))
                    .related(self.range(properties[first].name.loc), "first declared here"),
                ),
                None => {
                    ty.properties.insert(def.name.text.clone(), property);
                    properties.push(def);
                }
            }
        }
        Some(TypeDef { name, ty: Arc::new(ty), properties, answers, loc: self.loc(line.extent()) })
    }

    fn result_type(&mut self, line: &ast::Line<'_>, answers: &mut Vec<Name>) -> PropertyType {
        let ty = self.property_type(line.as_type(), answers);
        if !matches!(ty, PropertyType::Ref(_) | PropertyType::List(_)) {
            return ty;
        }
        let error = Diagnostic::new(
            Code::FrontmatterLine,
            line.range(),
            "An answer cannot have this type.",
        );
        self.report(
            error
                .help("The answer to a question is a bool, an int, a num, an enum(…) or a string."),
        );
        PropertyType::Damaged
    }

    pub(super) fn variable_def(&mut self, line: ast::PropertyDef<'_, '_>) -> Option<TypeDef> {
        let (def, property) = self.property_def(line, Namespace::Variable)?;
        self.note_new_form(def.name.loc);
        let mut ty =
            Type { name: Type::VARIABLES.into(), damaged: line.is_damaged(), ..Type::default() };
        ty.joins_lines = line.joins_lines();
        if line.is_hosted() {
            ty.traits.push(Trait::Hosted);
        }
        ty.properties.insert(def.name.text.clone(), property);
        Some(TypeDef {
            name: def.name.clone(),
            ty: Arc::new(ty),
            loc: def.loc,
            properties: vec![def],
            answers: Vec::new(),
        })
    }

    /// The type of a variable that is declared by its first value alone.
    fn type_of_first_value(&mut self, value: &Value) -> PropertyType {
        match value.kind {
            ValueKind::Bool(_) => PropertyType::Boolean,
            ValueKind::Number(Number::Integer(_)) => PropertyType::Integer(None),
            ValueKind::Number(Number::Decimal(_)) if value.text.contains('.') => {
                PropertyType::Number(None)
            }
            // It is a whole number that is too long, which the checks report.
            ValueKind::Number(Number::Decimal(_)) => PropertyType::Integer(None),
            ValueKind::Quoted => PropertyType::String,
            ValueKind::Entity(_) => PropertyType::Ref(None),
            ValueKind::List(_) => PropertyType::List(None),
            ValueKind::Bare => {
                self.report(neither_value_nor_type(&value.text, self.range(value.loc)));
                PropertyType::Damaged
            }
        }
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
                    error.help(
                        "The traits are container, portable, mobile, interactable and hosted.",
                    ),
                );
            }
        }
    }

    /// `owner` says whether this is the property of a type, the value of a cue, or a variable.
    fn property_def(
        &mut self,
        line: ast::PropertyDef<'_, '_>,
        owner: Namespace,
    ) -> Option<(PropertyDef, Property)> {
        let name = self.name(line.property()?);
        let mut variants = Vec::new();
        let declared = line.ty().filter(|_| !line.is_damaged()).map(|ty| {
            match (ty.as_type().keyword(), owner) {
                (Some(keyword), Namespace::Cue)
                    if keyword.text() == "text" && ty.range() == keyword.range() =>
                {
                    PropertyType::Text
                }
                (Some(keyword), Namespace::Variable)
                    if !PropertyType::SPELLINGS.contains(&keyword.text()) =>
                {
                    self.report(neither_value_nor_type(keyword.text(), keyword.range()));
                    PropertyType::Damaged
                }
                _ => self.property_type(ty.as_type(), &mut variants),
            }
        });
        let default = line.default().filter(|_| !line.is_damaged());
        let default = default.map(|default| self.value(default, Role::EntityValue));
        let ty = declared
            .or_else(|| Some(self.type_of_first_value(default.as_ref()?)))
            .unwrap_or(PropertyType::Damaged);
        let default =
            default.filter(|default| !(default.is_null() && matches!(ty, PropertyType::Ref(_))));
        let property =
            Property { ty, visibility: line.visibility(), has_default: default.is_some() };
        Some((PropertyDef { name, default, variants, loc: self.loc(line.range()) }, property))
    }

    fn property_type(
        &mut self,
        line: ast::TypeExpr<'_, '_>,
        variants: &mut Vec<Name>,
    ) -> PropertyType {
        let Some(keyword) = line.keyword() else { return PropertyType::Damaged };
        let arguments = line.arguments();
        let plain = match (keyword.text(), arguments) {
            ("int" | "integer", _) => return self.numeric(arguments, PropertyType::Integer),
            ("num" | "number", _) => return self.numeric(arguments, PropertyType::Number),
            ("enum", []) => {
                let error =
                    Diagnostic::new(Code::EmptyEnum, line.range(), "This enum has no values.");
                self.report(error.help("List them in the brackets: 'enum(calm, cross)'."));
                return PropertyType::Damaged;
            }
            ("enum", _) => {
                let name = |token: &Token<'_>| Name {
                    text: normalize(&unquote(token.text())),
                    loc: self.loc(token.range()),
                };
                variants.extend(arguments.iter().map(name));
                return PropertyType::Enum(
                    variants.iter().map(|variant| (variant.text.clone(), ())).collect(),
                );
            }
            ("ref", &[target]) => {
                let name = normalize(target.text());
                self.refer(name.clone(), target.range(), Role::RefType);
                return PropertyType::Ref(Some(name));
            }
            ("ref", _) => PropertyType::Ref(None),
            ("list", _) => {
                match line.element().map(|element| self.property_type(element.as_type(), variants))
                {
                    Some(PropertyType::Damaged) => return PropertyType::Damaged,
                    element => PropertyType::List(element.map(Box::new)),
                }
            }
            ("bool" | "boolean", _) => PropertyType::Boolean,
            ("str" | "string", _) => PropertyType::String,
            _ => {
                self.report(unknown_type(keyword));
                return PropertyType::String;
            }
        };
        if let Some(range) = cover(arguments) {
            self.report(if arguments.iter().all(|token| token.kind() == SyntaxKind::Number) {
                Diagnostic::new(
                    Code::MisplacedRange,
                    range,
                    format!("A {} cannot have a range.", plain.name()),
                )
                .help("Only int and num have one.")
            } else {
                Diagnostic::new(
                    Code::FrontmatterLine,
                    range,
                    format!("These brackets mean nothing after '{}'.", keyword.text()),
                )
            });
        }
        plain
    }

    /// An `int` or a `num`, with the range that `arguments` give.
    fn numeric(
        &mut self,
        arguments: &[Token<'_>],
        with: fn(Option<Bounds>) -> PropertyType,
    ) -> PropertyType {
        let unbounded = with(None);
        let Some(range) = cover(arguments) else { return unbounded };
        let is_whole = matches!(unbounded, PropertyType::Integer(_));
        let number = |token: &Token<'_>| match (token.kind(), Number::parse(token.text())?) {
            (SyntaxKind::Number, number) if !is_whole || matches!(number, Number::Integer(_)) => {
                Some(number)
            }
            _ => None,
        };
        let numbers: Vec<_> = arguments.iter().map(number).collect();
        let [Some(min), Some(max)] = numbers[..] else {
            let message = format!(
                "A range is two {}numbers, as in '(0, 100)'.",
                if is_whole { "whole " } else { "" }
            );
            self.report(Diagnostic::new(Code::FrontmatterLine, range, message));
            return PropertyType::Damaged;
        };
        if max.is_below(min) {
            let message = format!("The minimum, {min}, is above the maximum, {max}.");
            self.report(
                Diagnostic::new(Code::BackwardRange, range, message)
                    .fix("Swap them", range, format!("{max}, {min}"))
                    .certain(),
            );
            return unbounded;
        }
        with(Some(Bounds { min, max }))
    }
}

fn cover(tokens: &[Token<'_>]) -> Option<TextRange> {
    Some(tokens.first()?.range().cover(tokens.last()?.range()))
}

fn neither_value_nor_type(text: &str, range: TextRange) -> Diagnostic {
    let lower_case = text.to_lowercase();
    let nearest = match lower_case.as_str() {
        "yes" | "true" => Some("true".to_owned()),
        "no" | "false" => Some("false".to_owned()),
        _ => Speller::new(PropertyType::SPELLINGS).nearest(&lower_case).map(str::to_owned),
    };
    Diagnostic::new(Code::FrontmatterLine, range, format!("'{text}' is neither a first value nor a type."))
        .did_you_mean(nearest)
        .help("A variable starts as a number, true, false or text in quotes. For one of several words, write 'enum(wary, warm) = wary'.")
        .fix("Put it in quotes", range, urd_schema::quote(text))
}

fn unknown_type(keyword: Token<'_>) -> Diagnostic {
    let message = format!("Unknown property type '{}'. It is taken as string.", keyword.text());
    Diagnostic::new(Code::UnknownPropertyType, keyword.range(), message)
        .did_you_mean(Speller::new(PropertyType::SPELLINGS).nearest(&keyword.text().to_lowercase()))
        .help("The types are bool, int, num, string, enum(…), ref(…) and list(…).")
}
