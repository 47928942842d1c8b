//! The plural rules of each language. They are CLDR's, as ICU4X has them.

use icu_locale_core::Locale;
use icu_plurals::provider::{Baked, PluralsCardinalV1, rules::reference::ast};
use icu_provider::prelude::{
    DataIdentifierBorrowed, DataMarkerExt, DataProvider, DataRequest, DataResponse,
};
use urd_schema::{Number, OTHER, PLURAL_CATEGORIES, PluralRelation, PluralRule, plural_category};

/// The rules of a language such as `fr`, `pt_BR` or `sr@latin`. One that CLDR does not know has none, so all
/// of its numbers are `other`.
pub fn plural_rules(language: &str) -> Vec<PluralRule> {
    let Some(response) = load(language) else { return Vec::new() };
    let data = response.payload.get();
    let mut rules = Vec::new();
    for (category, rule) in
        PLURAL_CATEGORIES.into_iter().zip([&data.zero, &data.one, &data.two, &data.few, &data.many])
    {
        let Some(rule) = rule else { continue };
        for all in ast::Rule::from(rule).condition.0 {
            rules.push(PluralRule {
                category: category.into(),
                all: all.0.iter().map(relation).collect(),
            });
        }
    }
    rules
}

fn load(language: &str) -> Option<DataResponse<PluralsCardinalV1>> {
    let tag = language.split('@').next()?.replace('_', "-");
    let locale = Locale::try_from_str(&tag)
        .or_else(|_| Locale::try_from_str(tag.split('-').next().unwrap_or(&tag)));
    let locale = PluralsCardinalV1::make_locale((&locale.ok()?).into());
    Baked
        .load(DataRequest {
            id: DataIdentifierBorrowed::for_locale(&locale),
            ..DataRequest::default()
        })
        .ok()
}

fn relation(relation: &ast::Relation) -> PluralRelation {
    let operand = match relation.expression.operand {
        ast::Operand::N => "n",
        ast::Operand::I => "i",
        ast::Operand::V => "v",
        ast::Operand::W => "w",
        ast::Operand::F => "f",
        ast::Operand::T => "t",
        _ => "e",
    };
    let number = |value: &ast::Value| value.0 as i64;
    let ranges = relation.range_list.0.iter().map(|item| match item {
        ast::RangeListItem::Range(range) => [number(range.start()), number(range.end())],
        ast::RangeListItem::Value(value) => [number(value); 2],
    });
    PluralRelation {
        operand: operand.into(),
        modulo: relation.expression.modulus.as_ref().map(number),
        not: relation.operator == ast::Operator::NotEq,
        ranges: ranges.collect(),
    }
}

/// The numbers that a story is likely to show. A category that has none of them, as French has for millions, is
/// not asked for.
pub(crate) fn usual_numbers(with_fractions: bool) -> impl Iterator<Item = Number> + Clone {
    let fractions = [0.5, 1.5, 2.5, 0.1, 1.1].into_iter().filter(move |_| with_fractions);
    (0..=200).map(Number::Integer).chain(fractions.map(Number::Decimal))
}

/// Each category of a language, with its first few numbers. `other` comes last.
pub fn plural_examples(language: &str) -> Vec<(&'static str, Vec<Number>)> {
    const MAX_EXAMPLES: usize = 4;
    let rules = plural_rules(language);
    let mut examples = Vec::new();
    for category in PLURAL_CATEGORIES.into_iter().chain([OTHER]) {
        let numbers = usual_numbers(true).chain([Number::Integer(1_000_000)]);
        let numbers = numbers.filter(|&number| plural_category(&rules, number) == category);
        let numbers: Vec<_> = numbers.take(MAX_EXAMPLES).collect();
        if !numbers.is_empty() {
            examples.push((category, numbers));
        }
    }
    examples
}

#[cfg(test)]
mod tests {
    use icu_plurals::{PluralOperands, PluralRules};

    use super::*;

    #[test]
    fn the_copied_rules_give_what_icu_itself_does() {
        let wholes = (-3..=230).chain([1000, 1_000_000, 2_000_000, 1_000_001]).map(Number::Integer);
        let fractions = [0.1, 0.5, 1.0, 1.1, 1.5, 2.25, 3.0, 11.11, 21.01].map(Number::Decimal);
        let numbers: Vec<_> = wholes.chain(fractions).collect();
        for language in
            "en fr ru ar ja pl cs cy ga lt lv is pt pt-PT he sl ro hi br mk fil da es".split(' ')
        {
            let locale = Locale::try_from_str(language).unwrap();
            let reference = PluralRules::try_new_cardinal((&locale).into()).unwrap();
            let rules = plural_rules(language);
            for &number in &numbers {
                let operands = PluralOperands::from(
                    &number.to_string().parse::<fixed_decimal::Decimal>().unwrap(),
                );
                let expected = format!("{:?}", reference.category_for(operands)).to_lowercase();
                assert_eq!(plural_category(&rules, number), expected, "{number} in {language}");
            }
        }
    }

    #[test]
    fn a_language_may_be_spelt_as_gettext_does() {
        assert_eq!(plural_rules("pt_PT"), plural_rules("pt-PT"));
        assert_ne!(plural_rules("pt_PT"), plural_rules("pt_BR"));
        assert_eq!(plural_rules("sr@latin"), plural_rules("sr"));
        assert_eq!(plural_rules("elvish-of-the-north"), []);
    }
}
