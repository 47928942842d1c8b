//! Names each type and field of the one-shot interface as another crate would. If this file stops
//! compiling, so do the tools that embed Urd.

use std::{fmt::Debug, hash::Hash};

use urd_compiler::{
    CompilationResult, compile_source,
    definition_index::{DefinitionEntry, DefinitionIndex, DefinitionKind},
    diagnostics::{Diagnostic, DiagnosticCollector, RelatedInfo, Severity},
    facts::*,
    import::FileReadError,
    span::Span,
};

const WORLD: &str = "---
types:
  Lamp:
    lit: bool = false
    oil: int = 3
entities:
  @lamp: Lamp
---
# Porch
-> in: Porch
  ? @lamp.lit == true
== tend
+ Fill
  > @lamp.oil + 1
  -> end
rule gutter:
  > @lamp.oil - 1
";

fn compiled() -> (DiagnosticCollector, FactSet, PropertyDependencyIndex, DefinitionIndex) {
    let CompilationResult {
        success: true,
        world: Some(_),
        diagnostics,
        fact_set: Some(facts),
        property_index: Some(properties),
        definition_index: Some(definitions),
    } = compile_source("porch.urd.md", WORLD)
    else {
        panic!("the world does not compile");
    };
    (diagnostics, facts, properties, definitions)
}

fn lamp(property: &str) -> PropertyKey {
    PropertyKey { entity_type: "Lamp".into(), property: property.into() }
}

fn line(line: u32, start_col: u32, end_col: u32) -> Span {
    Span { file: "porch.urd.md".into(), start_line: line, start_col, end_line: line, end_col }
}

const _: () = {
    const fn data<T: Clone + Debug + PartialEq + Eq>() {}
    const fn key<T: Hash>() {}
    const fn ordered<T: Copy + Ord>() {}
    data::<(FileReadError, Severity, DefinitionKind, PropertyKey)>();
    data::<(CompareOp, WriteOp, LiteralKind, JumpTarget, FactSite)>();
    key::<PropertyKey>();
    ordered::<Severity>();
};

#[test]
fn diagnostics() {
    let (diagnostics, ..) = compiled();
    assert_eq!((diagnostics.len(), diagnostics.has_errors()), (2, false));
    let Diagnostic { severity, code, message, span, suggestion, related } = diagnostics.sorted()[1];
    assert_eq!((*severity, code.as_str(), span), (Severity::Warning, "URD602", &line(14, 3, 18)));
    assert!(message.contains("Lamp.oil") && suggestion.is_some());
    let RelatedInfo { message, span } = &related[0];
    assert_eq!(
        (message.as_str(), span.to_string()),
        ("also changed here", "porch.urd.md:17:3".into())
    );
}

#[test]
fn facts() {
    let (_, facts, ..) = compiled();
    let read = PropertyRead {
        site: FactSite::Exit("porch/in".into()),
        entity_type: "Lamp".into(),
        property: "lit".into(),
        operator: CompareOp::Eq,
        value_literal: "true".into(),
        value_kind: LiteralKind::Bool,
        span: line(11, 3, 22),
    };
    let write = PropertyWrite {
        site: FactSite::Rule("gutter".into()),
        entity_type: "Lamp".into(),
        property: "oil".into(),
        operator: WriteOp::Sub,
        value_expr: "1".into(),
        value_kind: Some(LiteralKind::Int),
        span: line(17, 3, 18),
    };
    assert_eq!((read.key(), write.key()), (lamp("lit"), lamp("oil")));
    assert_eq!((&facts.reads()[0], &facts.writes()[1]), (&read, &write));

    let (from_section, target) = ("porch/tend".into(), JumpTarget::End);
    assert_eq!(facts.jumps(), [JumpEdge { from_section, target, span: line(15, 3, 9) }]);
    let exit: Option<&ExitEdge> = facts.exit_by_id("porch/in");
    let choice: Option<&ChoiceFact> = facts.choice_by_id("porch/tend/fill");
    let rule: Option<&RuleFact> = facts.rule_by_id("gutter");
    assert_eq!(exit, Some(&facts.exits()[0]));
    assert_eq!(choice, Some(&facts.choices()[0]));
    assert_eq!(rule, Some(&facts.rules()[0]));
}

#[test]
fn indices() {
    let (_, _, properties, definitions) = compiled();
    assert_eq!(properties.read_properties().collect::<Vec<_>>(), [&lamp("lit")]);
    assert_eq!(properties.written_properties().collect::<Vec<_>>(), [&lamp("oil")]);
    assert_eq!(properties.written_but_never_read(), [&lamp("oil")]);

    let entry = DefinitionEntry { span: line(3, 3, 7), kind: DefinitionKind::Type };
    assert_eq!(definitions.iter().next(), Some((&"type:Lamp".to_owned(), &entry)));
    assert_eq!(definitions.entries()["type:Lamp"], entry);
}
