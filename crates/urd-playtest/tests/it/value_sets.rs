//! The evaluator over sets of values covers the interpreter's, in every state that the sets allow.
//!
//! A division by zero has no value, so there is nothing to cover then.

use std::{
    borrow::Cow,
    sync::{Arc, LazyLock},
};

use proptest::{prelude::*, sample::select};
use urd_engine::{
    Access, Bound, Cell, Condition, Counted, CounterId, Effect, Engine, Expr, Model, Query, Random,
    Seeded, SlotId, State,
    sets::{Span, States, ValueSet},
};
use urd_schema::{Arithmetic, ArithmeticOp, CompareOp, Function, Number};
use urd_testing::seeded;

use crate::fixture::model;

/// A whole number with a range, one without, a decimal, and a property of an undeclared player.
const PATHS: [&str; 4] = ["a.small", "a.large", "a.fine", "player.loose"];

static WORLD: LazyLock<Arc<Model>> = LazyLock::new(|| {
    model(
        "---\ntypes:\n  T:\n    small: int(-3, 5)\n    large: int\n    fine: num\nentities:\n  @a: T\n---\n\
         == s\n+ Go\n  > player.loose = 1\n",
    )
});

fn slot(index: usize) -> SlotId {
    WORLD.slot_at(PATHS[index]).unwrap()
}

/// One state, and sets that have its values among others.
#[derive(Debug)]
struct Covered {
    state: State,
    sets: Vec<ValueSet>,
    most_visits: u32,
}

impl States for Covered {
    fn model(&self) -> &Model {
        &WORLD
    }

    fn values(&self, wanted: SlotId) -> Cow<'_, ValueSet> {
        Cow::Borrowed(&self.sets[(0..PATHS.len()).position(|index| slot(index) == wanted).unwrap()])
    }

    fn visits(&self, _: Counted) -> ValueSet {
        Span::whole(0, self.most_visits.into()).into()
    }

    fn may_come_out(&self, gate: &[Condition], _: Bound, wanted: bool) -> bool {
        let [Condition::Compare { left, op, right }] = gate else { unreachable!() };
        let [own, other] = [left, right].map(|side| side.outcomes(self, None).unwrap());
        own.may_compare(&WORLD, *op, &other, wanted)
    }
}

fn numbers() -> impl Strategy<Value = Number> {
    prop_oneof![
        6 => (-6..7i64).prop_map(Number::Integer),
        3 => (-30..30).prop_map(|tenths| Number::Decimal(f64::from(tenths) / 10.0).canonical()),
        1 => select(vec![i64::MIN, i64::MAX]).prop_map(Number::Integer),
    ]
}

prop_compose! {
    /// The first number of each list is the slot's value. A set has the list, or its span, or is open.
    fn states()(
        lists in prop::collection::vec((prop::collection::vec(numbers(), 1..4), 0..5), PATHS.len()),
        is_unset: bool,
        visits in 0..4u32,
        more_visits in 0..3u32,
    ) -> Covered {
        let mut state = WORLD.initial.clone();
        state.visits[0] = visits;
        let mut sets = Vec::new();
        for (index, (numbers, form)) in lists.into_iter().enumerate() {
            let kind = WORLD.kind(slot(index));
            let mut cells: Vec<_> = numbers.into_iter().map(|number| kind.clamp(number.into())).collect();
            if is_unset && PATHS[index] == "player.loose" {
                cells[0] = Cell::Unset;
            }
            state.cells[slot(index).index()] = cells[0];
            let mut set: ValueSet = cells.into_iter().collect();
            match form {
                0 | 1 => set.blur(),
                2 => _ = set.open(kind),
                _ => {}
            }
            sets.push(set);
        }
        Covered { state, sets, most_visits: visits + more_visits }
    }
}

fn expressions() -> impl Strategy<Value = Expr> {
    let leaf = prop_oneof![
        numbers().prop_map(|number| Expr::Constant(number.into())),
        (0..PATHS.len()).prop_map(|index| Expr::Property(Access::Fixed(slot(index)))),
        Just(Expr::Visits(Counted::One(CounterId(0)))),
        (-2..3i64, 1..4u64).prop_map(|(low, count)| Expr::Random { low, count }),
    ];
    leaf.prop_recursive(2, 8, 3, |inner| {
        let rest = prop::collection::vec((select(&ArithmeticOp::ALL[..]), inner.clone()), 1..3);
        prop_oneof![
            4 => (inner.clone(), rest).prop_map(|(first, rest)| Expr::Arithmetic(Box::new(Arithmetic { first, rest: rest.into() }))),
            2 => (select(&Function::ALL[..]), inner.clone(), inner.clone())
                .prop_map(|(function, first, last)| Expr::Function(function, [first, last][..function.arity()].into())),
            1 => (inner.clone(), select(&CompareOp::ALL[..]), inner)
                .prop_map(|(left, op, right)| Expr::Holds(Box::new([Condition::Compare { left, op, right }]))),
        ]
    })
}

/// A set may have 2.0 for 2, since no line can tell them apart.
fn has(set: &ValueSet, cell: Cell) -> bool {
    let is_equal = |own: &Cell| own.compare(cell).is_some_and(std::cmp::Ordering::is_eq);
    let is_in =
        |span: Span| cell.number().is_some_and(|number| span.covers(Span::of(number.canonical())));
    set.has(cell) || set.cells.iter().any(is_equal) || set.span.is_some_and(is_in)
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn a_value_is_among_the_outcomes(expr in expressions(), covered in states()) {
        let Ok(evaluated) = Query::new(&WORLD, &covered.state).evaluate(&expr, None) else { return Ok(()) };
        let value = evaluated.unwrap().cell;
        let outcomes = expr.outcomes(&covered, None).unwrap();
        prop_assert!(has(&outcomes.values, value), "{value:?} {:?}", outcomes.values);
    }

    #[test]
    fn a_comparison_may_come_out_as_it_does(
        left in expressions(),
        op in select(&CompareOp::ALL[..]),
        right in expressions(),
        covered in states(),
    ) {
        let [own, other] = [&left, &right].map(|side| side.outcomes(&covered, None).unwrap());
        let gate = [Condition::Compare { left: left.clone(), op, right: right.clone() }];
        let Ok(holds) = Query::new(&WORLD, &covered.state).holds(&gate, None) else { return Ok(()) };
        prop_assert!(own.may_compare(&WORLD, op, &other, holds), "{holds}");
    }

    #[test]
    fn a_property_gets_one_of_the_values_that_may_be_assigned(
        value in expressions(),
        target in 0..3usize,
        seed: u64,
        covered in states(),
    ) {
        let slot = slot(target);
        let assigned = value.outcomes(&covered, None).unwrap().assigned_to(&WORLD, WORLD.kind(slot));
        let mut state = covered.state.clone();
        state.position.random = Random(seed);
        let mut game = Engine::new(&WORLD, state);
        if game.stage(&Effect::Set { property: Access::Fixed(slot), value }, &mut Seeded).is_err() {
            return Ok(());
        }
        let after = game.state().get(slot);
        let is_refused = assigned.may_be_refused && after == covered.state.get(slot);
        prop_assert!(has(&assigned.values, after) || is_refused, "{after:?} {:?}", assigned.values);
    }
}
