//! Checks that a span such as `{gold is one: a coin | other: coins}` has one text for each value.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;
use urd_db::{Code, Diagnostic};
use urd_link::LinkedBlock;
use urd_model::{Expr, Fill, FillValue, Loc, PropertyType, Value, ValueKind, wording};
use urd_schema::{Number, OTHER, PLURAL_CATEGORIES, plural_category};

use crate::{
    check::{Checker, Faults, value::ValueUse},
    plurals::{plural_rules, usual_numbers},
};

/// What a part of a span is for.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum CaseKey {
    Other,
    Category(&'static str),
    Number(Number),
    /// A value of the enum, as that spells it.
    Variant(SmolStr),
    /// `player` or `target`, where the span goes by an entity.
    Entity(SmolStr),
    /// Any other value, as it is typed.
    Typed(SmolStr),
}

/// What a key of a span means. `value` is what the span goes by.
pub fn case_key(block: &LinkedBlock<'_>, value: &Expr, key: &Value) -> CaseKey {
    key_for(&quiet_type_of(block, value), key)
}

/// Whether a fill shows a number, or goes by one.
pub fn has_number(block: &LinkedBlock<'_>, fill: &Fill) -> bool {
    match &fill.value {
        FillValue::Property(access) => {
            quiet_type_of(block, &Expr::Property(*access, fill.loc)).is_numeric()
        }
        FillValue::Value(value) | FillValue::Select { value, .. } => {
            quiet_type_of(block, value).is_numeric()
        }
        _ => false,
    }
}

fn quiet_type_of(block: &LinkedBlock<'_>, value: &Expr) -> PropertyType {
    Checker { block: *block, out: &mut Faults::default(), spellers: &mut FxHashMap::default() }
        .type_of(value)
        .into_owned()
}

fn key_for(ty: &PropertyType, key: &Value) -> CaseKey {
    let may_be_number = ty.is_numeric() || *ty == PropertyType::Damaged;
    let category =
        PLURAL_CATEGORIES.into_iter().find(|category| may_be_number && key.text == *category);
    match (&key.kind, ty.variant(&key.text), category) {
        (ValueKind::Bare, ..) if key.text == OTHER => CaseKey::Other,
        (_, Some(variant), _) => CaseKey::Variant(variant.clone()),
        (ValueKind::Bare, _, Some(category)) => CaseKey::Category(category),
        (ValueKind::Number(number), ..) => CaseKey::Number(number.canonical()),
        _ if key.subject.is_some() && matches!(ty, PropertyType::Ref(_)) => {
            CaseKey::Entity(key.text.clone())
        }
        _ => CaseKey::Typed(key.text.clone()),
    }
}

impl Checker<'_, '_> {
    pub(super) fn select(&mut self, fill: &Fill, value: &Expr, keys: &[Value]) {
        let ty = self.type_of(value);
        let name = self.block.with_text().source.quote(value.loc().unwrap_or(fill.loc));
        let name = wording::shorten(name);
        let mut seen = FxHashSet::default();
        for key in keys {
            let meaning = key_for(&ty, key);
            if !matches!(meaning, CaseKey::Other | CaseKey::Category(_))
                && !self.value(&name, &ty, key, ValueUse::Compared)
            {
                return;
            }
            if !seen.insert(meaning) {
                let message =
                    format!("This span has two parts for '{}'.", wording::shorten(&key.text));
                return self.report(Diagnostic::new(Code::WrongType, key.loc, message));
            }
        }
        if seen.contains(&CaseKey::Other) {
            return;
        }
        let lacking: Vec<_> = match &*ty {
            PropertyType::Enum(_) => ty
                .variants()
                .filter(|&variant| !seen.contains(&CaseKey::Variant(variant.clone())))
                .cloned()
                .collect(),
            PropertyType::Boolean => ["true", "false"]
                .map(SmolStr::new_static)
                .into_iter()
                .filter(|truth| !seen.contains(&CaseKey::Typed(truth.clone())))
                .collect(),
            _ => vec![OTHER.into()],
        };
        if !lacking.is_empty() {
            self.report(self.lacking_parts(fill, &lacking));
        }
    }

    fn lacking_parts(&self, fill: &Fill, lacking: &[SmolStr]) -> Diagnostic<Loc> {
        let quoted = wording::list(lacking.iter().map(|key| format!("'{key}'")), " or ");
        let typed = self.block.with_text().source.quote(fill.loc);
        let unclosed = typed.strip_suffix('}').unwrap_or(typed);
        let parts: String = lacking.iter().flat_map(|key| [" | ", key, ": "]).collect();
        Diagnostic::new(Code::WrongType, fill.loc, format!("This span has no part for {quoted}."))
            .help("Each value needs a text. A part for 'other' takes all that have none of their own, and it may be empty.")
            .fix("Add what is missing", fill.loc, format!("{unclosed}{parts}}}"))
    }

    /// Warns if a span goes by plural categories, and those are not the ones of the sources' language.
    pub(super) fn plural_categories(&mut self, fill: &Fill) {
        let FillValue::Select { value, keys, .. } = &fill.value else { return };
        let piece = self.block.piece;
        let language = piece.world.settings(piece.db).source_language();
        let ty = quiet_type_of(&self.block, value);
        let categories = keys.iter().filter_map(|key| match key_for(&ty, key) {
            CaseKey::Category(category) => Some((key.loc, category)),
            _ => None,
        });
        let categories: Vec<_> = categories.collect();
        if categories.is_empty() {
            return;
        }
        let rules = plural_rules(language);
        for (at, category) in categories {
            if rules.iter().all(|rule| rule.category != category) {
                let message = format!(
                    "The language '{language}' has no plural category '{category}', so this part is never shown."
                );
                let number = PLURAL_CATEGORIES[..3].iter().position(|&known| known == category);
                let warning = Diagnostic::new(Code::PluralCategories, at, message)
                    .did_you_mean(number.map(|number| number.to_string()));
                self.report(
                    warning.help("'language' in urd.toml names the language of the sources."),
                );
            }
        }
        if let Some(message) = missing_categories(&self.block, fill, language) {
            self.report(Diagnostic::new(Code::PluralCategories, fill.loc, message));
        }
    }
}

/// Says which plural categories of a language a span has no part for, if it goes by a number that may be in them.
pub fn missing_categories(block: &LinkedBlock<'_>, fill: &Fill, language: &str) -> Option<String> {
    let FillValue::Select { value, keys, .. } = &fill.value else { return None };
    let ty = quiet_type_of(block, value);
    if !ty.is_numeric() && ty != PropertyType::Damaged {
        return None;
    }
    let keys: Vec<_> = keys.iter().map(|key| key_for(&ty, key)).collect();
    let rules = plural_rules(language);
    let mut missing = Vec::new();
    for number in usual_numbers(matches!(ty, PropertyType::Number(_))) {
        let category = plural_category(&rules, number);
        let has_part = keys.iter().any(|key| match key {
            CaseKey::Number(own) => *own == number,
            CaseKey::Category(own) => *own == category,
            CaseKey::Other => category == OTHER,
            CaseKey::Variant(_) | CaseKey::Entity(_) | CaseKey::Typed(_) => false,
        });
        let is_possible = ty.range().is_none_or(|range| range.contains(number));
        if is_possible && !has_part && missing.iter().all(|&(known, _)| known != category) {
            missing.push((category, number));
        }
    }
    let listed = missing.iter().map(|(category, number)| format!("'{category}' (as for {number})"));
    (!missing.is_empty()).then(|| {
        format!("In the language '{language}', this span lacks a part for {}. 'other' is shown instead.", wording::list(listed, " and "))
    })
}
