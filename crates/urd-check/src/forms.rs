//! Finds the forms in a piece that only `"3-full"` holds.

use urd_link::{LinkedBlock, LinkedPiece};
use urd_model::{Change, Expr, Fill, FillValue, Loc, PropertyType, Receiver};
use urd_schema::WriteOp;

use crate::check::is_shown;

/// The newer forms that a part of a world uses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Forms {
    #[default]
    None,
    /// The v1 schema would show them as they are typed, or leave them out: spans, `<>`, `->->`, and a cue's `text`.
    Textual,
    /// The v1 schema cannot do without them.
    Structural,
}

pub(crate) fn forms(piece: LinkedPiece<'_>) -> Forms {
    let mut found = Forms::None;
    for block in piece.blocks() {
        if first_structural(&block).is_some() {
            return Forms::Structural;
        }
        let takes_text = |cue: &urd_model::TypeDef| {
            cue.ty.properties.values().any(|value| value.ty == PropertyType::Text)
        };
        let mut has_span = false;
        for outermost in &block.fills {
            outermost.walk(&mut |fill| has_span |= is_span(fill) && is_shown(&block, fill));
        }
        if has_span || !block.returns.is_empty() || block.cue_defs().iter().any(takes_text) {
            found = Forms::Textual;
        }
    }
    found
}

/// Whether a fill is more than the second version of the full schema has.
pub(crate) fn is_span(fill: &Fill) -> bool {
    !matches!(fill.value, FillValue::Name(_) | FillValue::Property(_) | FillValue::Escape)
}

pub(crate) fn first_structural(block: &LinkedBlock<'_>) -> Option<Loc> {
    let mut first =
        block.new_forms.first().copied().or(block.head.is_hosted.then_some(block.head.title.loc));
    let mut note = |expr: &Expr| {
        if !expr.is_written_out() && is_new(block, expr) {
            first = first.or(expr.loc());
        }
    };
    for condition in block.conditions.iter().filter(|condition| !condition.test.is_plain()) {
        condition.test.exprs(&mut note);
    }
    for expr in block.effects.iter().flat_map(|effect| effect.change.exprs()) {
        note(expr);
    }
    let draw = || block.conditions.iter().find_map(|condition| condition.test.first_draw());
    let joined_text = || {
        block.effects.iter().find_map(|effect| match effect.change {
            Change::Write { access, op: WriteOp::Add, op_loc, .. }
                if is_text(block, &Expr::Property(access, op_loc)) =>
            {
                Some(op_loc)
            }
            _ => None,
        })
    };
    first.or_else(draw).or_else(joined_text)
}

fn is_new(block: &LinkedBlock<'_>, expr: &Expr) -> bool {
    match expr {
        Expr::Line(_) => false,
        Expr::Arithmetic(sum, _) if sum.operands().any(|operand| is_text(block, operand)) => true,
        _ => !expr.is_plain_sum(),
    }
}

fn is_text(block: &LinkedBlock<'_>, expr: &Expr) -> bool {
    expr.property().is_some_and(|access| {
        block.receiver_type(Receiver::Property(access)) == Some(&PropertyType::String)
    })
}
