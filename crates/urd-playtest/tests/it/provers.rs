//! Each proof of *never* by itself, so that none can hide the fault of another.

use std::sync::Arc;

use proptest::prelude::*;
use urd_engine::Model;
use urd_playtest::{
    Item, ItemSet,
    prove::{Demands, Exhaustive, FixedPoint, Relevant, refute_by_projection},
};

use crate::{
    fixture::{model, seeded},
    generator::worlds,
    truth::all_that_can_be_reached,
};

fn by_fixed_point(model: &Arc<Model>) -> Vec<Item> {
    let demands = Demands::new(model);
    FixedPoint::find(&demands, &ItemSet::new(model), &|| false).unwrap().impossible().collect()
}

/// Only what the fixed point that it starts from has left open.
fn by_projection(model: &Arc<Model>) -> Vec<Item> {
    let demands = Demands::new(model);
    let known = FixedPoint::find(&demands, &ItemSet::new(model), &|| false).unwrap();
    let mut refuted: Vec<_> = (0..4)
        .flat_map(|effort| refute_by_projection(&known, effort, &|_| true, &|| false))
        .collect();
    refuted.sort();
    refuted.dedup();
    refuted
}

fn by_exhaustive_search(model: &Arc<Model>) -> Vec<Item> {
    let relevant = Relevant::new(&Demands::new(model));
    Exhaustive::new(model, &relevant).go_on(usize::MAX, &|| false, &mut |_, _| {}).unwrap()
}

fn never_reached(model: &Arc<Model>) -> Option<Vec<Item>> {
    let truth = all_that_can_be_reached(model)?;
    Some(Item::all(model).filter(|&item| !truth.contains(model, item)).collect())
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn no_prover_refutes_what_can_be_reached(source in worlds()) {
        let model = model(&source);
        let Some(dead) = never_reached(&model) else { return Err(TestCaseError::reject("too large")) };
        for item in by_fixed_point(&model) {
            prop_assert!(dead.contains(&item), "fixed point: {item:?}\n{source}");
        }
        for item in by_projection(&model) {
            prop_assert!(dead.contains(&item), "projection: {item:?}\n{source}");
        }
        prop_assert_eq!(by_exhaustive_search(&model), dead, "{}", source);
    }
}

#[test]
fn each_prover_sees_what_the_one_before_it_cannot() {
    let model = model(
        "+cast\n# Yard\n+ Scold\n  ? @ada.mood == cross\n* Smile\n  > @ada.trust + 1\n+ Confide\n  ? @ada.trust == 3\n\
         -> down: Cellar\n+ Saw\n  ? @saw.worn == true\n# Cellar\n* Rust\n  > @saw.worn = true\n",
    );
    let names =
        |items: Vec<Item>| items.iter().map(|item| item.id(&model).unwrap()).collect::<Vec<_>>();
    assert_eq!(names(by_fixed_point(&model)), ["yard/scold"]);
    assert_eq!(names(by_projection(&model)), ["yard/confide"]);
    assert_eq!(names(by_exhaustive_search(&model)), ["yard/scold", "yard/confide", "yard/saw"]);
}
