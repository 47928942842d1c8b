//! Each proof by itself, so that none can hide the fault of another.

use std::{collections::BTreeSet, sync::Arc};

use proptest::{prelude::*, sample::Index};
use urd_engine::{Item, Model, SlotId};
use urd_explore::{
    Goal, Goals, ItemSet,
    prove::{
        ControlGraph, Exhaustive, FixedPoint, Flow, Hosted, Keys, Live, Preconditions, Quantity,
        Relevant, refute_by_projection,
    },
};

use crate::{fixture::model, generator::worlds, stories::stories, truth::Truth};

fn never() -> bool {
    false
}

/// What each proof starts from.
struct Provers<'m> {
    model: &'m Arc<Model>,
    hosted: Hosted,
    relevant: Relevant,
    known: FixedPoint<'m>,
}

/// What an exhaustive search comes to.
struct Searched {
    never_met: Vec<Item>,
    traps: BTreeSet<Item>,
    states: usize,
}

impl<'m> Provers<'m> {
    fn new(model: &'m Arc<Model>, preconditions: &'m Preconditions<'m>) -> Self {
        let (hosted, relevant) = (
            Hosted::new(preconditions, &never).unwrap(),
            Relevant::new(preconditions, &never).unwrap(),
        );
        let known = FixedPoint::find(preconditions, &hosted, &ItemSet::new(model), &never).unwrap();
        Self { model, hosted, relevant, known }
    }

    fn by_fixed_point(&self) -> Vec<Item> {
        self.known.impossible().collect()
    }

    /// This and the next give only what the fixed point has left open.
    fn by_projection(&self) -> Vec<Item> {
        let known = self.by_fixed_point();
        let refuted = (0..4).flat_map(|effort| {
            refute_by_projection(&self.known, effort, &|item| !known.contains(&item), &never)
        });
        refuted.collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// With whether the story may end.
    fn by_flow(&self, flow: &Flow<'_, 'm>) -> (Vec<Item>, bool) {
        let ahead = flow.ahead(None, &never).unwrap();
        let known = self.by_fixed_point();
        let is_refuted =
            |&item: &Item| !ahead.items.contains(self.model, item) && !known.contains(&item);
        (Item::all(self.model).filter(is_refuted).collect(), ahead.may_end)
    }

    fn control(&self) -> Option<ControlGraph<'m>> {
        ControlGraph::new(&self.known, &never)
    }

    /// With a control graph, it forgets what can no longer be read.
    fn search(&self, control: Option<&ControlGraph<'m>>, goals: Goals<'_>) -> Searched {
        let live =
            control.map(|control| Live::new(&self.known, control, &self.relevant, &never).unwrap());
        let mut search = Exhaustive::new(
            self.model,
            Keys { goals, relevant: &self.relevant, live: live.as_ref() },
            &self.hosted,
        );
        search.go_on(usize::MAX, &never, &mut |_, _, _| {});
        let traps = search.traps();
        assert!(traps.is_complete());
        Searched {
            never_met: search.never_met().unwrap(),
            traps: traps.all().map(|trap| trap.site).collect(),
            states: search.states(),
        }
    }
}

proptest! {
    #![proptest_config(urd_testing::seeded(100))]

    #[test]
    fn no_prover_refutes_what_can_be_reached(source in prop_oneof![3 => worlds(), 1 => stories()], followed: u32) {
        let model = model(&source);
        let (truth, preconditions) = (Truth::of(&model)?, Preconditions::new(&model));
        let (provers, dead) = (Provers::new(&model, &preconditions), truth.never_reached());
        let mut claims = vec![("fixed point", provers.by_fixed_point(), provers.known.may_end()), ("projection", provers.by_projection(), true)];
        if let Some(control) = provers.control() {
            let some = SlotId::all(&model).filter(|slot| followed >> (slot.0 % 32) & 1 == 1).map(Quantity::Slot);
            let everything = || Flow::of_everything(&provers.known, &control);
            let flows = [Some(Flow::new(&provers.known, &control, some, usize::MAX)), Some(everything()), everything().by_chapters()];
            for flow in flows.iter().flatten() {
                let (refuted, may_end) = provers.by_flow(flow);
                claims.push(("flow", refuted, may_end));
            }
        }
        for (prover, refuted, may_end) in claims {
            prop_assert!(refuted.iter().all(|item| dead.contains(item)), "{prover}: {refuted:?} {dead:?}\n{source}");
            prop_assert!(may_end || !truth.can_end(), "{prover} sees no ending\n{source}");
        }
    }

    #[test]
    fn a_search_that_forgets_finds_the_same_items_and_traps(source in worlds(), goals in prop::collection::vec(any::<Index>(), 0..3)) {
        let model = model(&source);
        let (truth, preconditions) = (Truth::of(&model)?, Preconditions::new(&model));
        let reached: Vec<_> = Item::all(&model).filter(|&item| truth.reaches(item)).collect();
        let items: Vec<_> = goals.iter().filter(|_| !reached.is_empty()).map(|index| *index.get(&reached)).collect();
        let lines: Vec<_> = items.iter().copied().map(Goal::Reach).collect();
        let provers = Provers::new(&model, &preconditions);
        for control in [None, provers.control().as_ref()] {
            let found = provers.search(control, if lines.is_empty() { Goals::Endings } else { Goals::Lines(&lines) });
            prop_assert_eq!(found.never_met, truth.never_reached(), "{}", source);
            prop_assert_eq!(found.traps, truth.traps(&items), "{:?}\n{}", items, source);
        }
    }
}

fn names(model: &Model, items: Vec<Item>) -> Vec<String> {
    items.iter().map(|item| item.id(model).unwrap_or_else(|| item.describe(model))).collect()
}

#[test]
fn closing_lines_wait_for_each_choice_to_be_used_up_or_shut() {
    let refuted = |last_effect: &str| {
        let model = model(&format!(
            "---\nvariables:\n  is_lit: false\n---\n== camp\n+ Warm your hands\n  ? is_lit\n\
             * Light the fire\n  > is_lit = true\n* Sing\n  > {last_effect}\nYou sleep.\n"
        ));
        let preconditions = Preconditions::new(&model);
        names(&model, Provers::new(&model, &preconditions).by_projection())
    };
    assert_eq!(refuted("is_lit = true"), ["the closing lines of the section 'camp'"]);
    assert_eq!(refuted("is_lit = false"), [""; 0]);
}

#[test]
fn a_choice_that_changes_nothing_is_used_up_all_the_same() {
    let model = model(
        "---\nvariables:\n  is_lit: false\n---\n== camp\n+ Warm your hands\n  ? is_lit\n\
         * Stamp it out\n  > is_lit = false\nYou sleep.\n> is_lit = true\n",
    );
    let preconditions = Preconditions::new(&model);
    assert_eq!(names(&model, Provers::new(&model, &preconditions).by_projection()), [""; 0]);
}

#[test]
fn each_prover_sees_what_the_others_cannot() {
    let model = model(
        "+cast\n# Yard\n+ Scold\n  ? @ada.mood == cross\n* Smile\n  > @ada.trust + 1\n+ Confide\n  ? @ada.trust == 3\n\
         -> down: Cellar\n+ Saw\n  ? @saw.worn == true\n# Cellar\n* Rust\n  > @saw.worn = true\n",
    );
    let preconditions = Preconditions::new(&model);
    let provers = Provers::new(&model, &preconditions);
    assert_eq!(names(&model, provers.by_fixed_point()), ["yard/scold"]);
    assert_eq!(names(&model, provers.by_projection()), ["yard/confide"]);
    assert_eq!(
        names(
            &model,
            provers.by_flow(&Flow::of_everything(&provers.known, &provers.control().unwrap())).0
        ),
        ["yard/saw"]
    );
    assert_eq!(
        names(&model, provers.search(None, Goals::Endings).never_met),
        ["yard/scold", "yard/confide", "yard/saw"]
    );
}

#[track_caller]
fn check_flow(source: &str, refuted: &[&str]) {
    let model = model(source);
    let preconditions = Preconditions::new(&model);
    let provers = Provers::new(&model, &preconditions);
    assert_eq!(
        names(
            &model,
            provers.by_flow(&Flow::of_everything(&provers.known, &provers.control().unwrap())).0
        ),
        refuted,
        "{source}"
    );
}

#[test]
fn a_key_past_a_one_way_exit_opens_no_door() {
    let source = "+cast\n# Hall\n-> door: Vault\n  ? @saw in player\n-> chute: Cellar\n+ Think -> notes\n== notes\n+ Stop -> end\n\
                  # Vault\n# Cellar\n[@saw]\n+ Take -> any Tool\n  > move target -> player\n+ Think -> notes\n";
    check_flow(source, &["vault", "hall/door"]);
    check_flow(&format!("{source}-> up: Hall\n"), &[]);
}

#[test]
fn gated_spending_never_leaves_a_debt() {
    let front = "---\ntypes:\n  Purse:\n    gold: int = 500\n    dust: num = 1\n  Ware:\n    price: int\n\
                 entities:\n  @purse: Purse\n  @rope: Ware { price: 7 }\n  @tar: Ware { price: 2 }\n---\n";
    for (gold, gate, spending) in [
        ("@purse.gold", ">= 3", "- 3"),
        ("@purse.gold", "!= 0", "- 1"),
        ("@purse.gold", ">= target.price", "- target.price"),
        ("@purse.dust", ">= 0.25", "- 0.25"),
        ("player.gold", "> 4", "- 5"),
        ("player.gold", ">= target.price", "- target.price"),
    ] {
        let shop = |gate: &str| {
            format!(
                "{front}== shop\n+ Work\n  > {gold} + 1\n+ Buy -> any Ware\n{gate}  + Pay\n    > {gold} {spending}\n+ Beg\n  ? {gold} < 0\n"
            )
        };
        check_flow(&shop(&format!("  ? {gold} {gate}\n")), &["main/shop/beg"]);
        check_flow(&shop(""), &[]);
    }
}

#[test]
fn a_first_section_cannot_see_a_later_flag() {
    let source = "+cast\n== first\n? if @saw.worn == true\n  Again?\n> @saw.worn = true\n+ On -> second\n== second\n+ Wait\n";
    check_flow(source, &["the branch for '@saw.worn == true' in the section 'first'"]);
    check_flow(&format!("{source}+ Back -> first\n"), &[]);
}

#[test]
fn what_nothing_ahead_reads_is_forgotten_and_a_count_stops_at_its_highest_number() {
    let chapter = |n| {
        format!(
            "== c{n}\n* Left {n}\n  > player.side{n} = true\n* Right {n}\n==>\n? if player.side{n} == true\n  Left.\n"
        )
    };
    let chapters: String = (0..30).map(|n| chapter(n) + &format!("-> c{}\n", n + 1)).collect();
    let model = model(&format!(
        "{chapters}== c30\n+ Again -> c30\n+ Leave\n  ? c30.visits > 4\n  -> end\n"
    ));
    let preconditions = Preconditions::new(&model);
    let provers = Provers::new(&model, &preconditions);
    assert_eq!(provers.search(provers.control().as_ref(), Goals::Endings).states, 30 + 5 + 1);
}

#[test]
fn the_oracle_and_the_search_both_count_past_three() {
    let source = "+cast\n== loop\n+ Again\n  ? loop.visits < 7\n  -> loop\n\
                  + Seventh\n  ? loop.visits == @ada.trust + 6\n+ Eighth\n  ? loop.visits > 7\n";
    let model = model(source);
    let preconditions = Preconditions::new(&model);
    let searched = Provers::new(&model, &preconditions).search(None, Goals::Endings);
    assert_eq!(names(&model, searched.never_met), ["main/loop/eighth"]);
    assert_eq!(names(&model, Truth::of(&model).unwrap().never_reached()), ["main/loop/eighth"]);
}

fn never_met(source: &str) -> Option<Vec<String>> {
    let model = model(source);
    let preconditions = Preconditions::new(&model);
    let provers = Provers::new(&model, &preconditions);
    let control = provers.control().unwrap();
    let live = Live::new(&provers.known, &control, &provers.relevant, &never).unwrap();
    let keys = Keys { goals: Goals::Endings, relevant: &provers.relevant, live: Some(&live) };
    let mut search = Exhaustive::new(&model, keys, &provers.hosted);
    search.go_on(usize::MAX, &never, &mut |_, _, _| {});
    Some(names(&model, search.never_met()?))
}

#[test]
fn a_call_comes_back_only_to_its_own_caller() {
    let source = "+light\n== start\n-> aside ->\n? if no\n  Early.\n> no = true\n-> aside ->\n? if no\n  Late.\n== aside\n+ Nod\n  ->->\n";
    check_flow(source, &["the branch for 'no' in the section 'start'"]);
    assert_eq!(never_met(source).unwrap(), ["the branch for 'no' in the section 'start'"]);
}

#[test]
fn the_search_knows_what_has_played() {
    let story =
        |marker| format!("+light\n== start\n? in order:\n  a\n  b\n  c\n{marker} Again -> start\n");
    assert_eq!(never_met(&story("*")).unwrap(), ["a branch of the section 'start'"]);
    assert_eq!(never_met(&story("+")).unwrap(), [""; 0]);
}

#[test]
fn what_only_a_division_reads_still_tells_states_apart() {
    for division in [
        "{gold / zero}",
        "> pause gold / zero",
        "> zero = 1 / zero",
        "{? gold % zero == 0: Even}",
        "+ Take {gold / zero}",
    ] {
        let source =
            format!("+light\n== start\n+ Mend\n  > zero = 1\n+ Share\n  Well.\n  {division}\n");
        assert_eq!(never_met(&source).unwrap(), [""; 0], "{division}");
    }
}

#[test]
fn no_search_is_whole_if_a_joined_text_is_tested() {
    let source = "+light\n== start\n* A\n  > title += \"a\"\n* B\n  > title += \"b\"\n+ Both\n  ? title == \"friendba\"\n+ Stay\n";
    assert_eq!(never_met(source), None);
    check_flow(source, &[]);
}

#[test]
fn chapters_that_one_variable_counts_are_told_apart() {
    let model = model(
        "---\nvariables:\n  day: 0\n  is_wet: false\n---\n== next\n> day += 1\n\
         ? if day == 1\n  -> market\n? else if day == 2\n  -> storm\n? else if day == 3\n  -> feast\n\
         == market\n+ Buy -> next\n+ Dry off {#dry} -> next\n  ? is_wet\n\
         == storm\n> is_wet = true\n+ Run -> next\n== feast\n+ Drip -> next\n  ? is_wet\n",
    );
    let preconditions = Preconditions::new(&model);
    let provers = Provers::new(&model, &preconditions);
    let control = provers.control().unwrap();
    let flow = Flow::of_everything(&provers.known, &control);
    assert_eq!(provers.by_flow(&flow).0, []);
    assert_eq!(names(&model, provers.by_flow(&flow.by_chapters().unwrap()).0), ["main/market/dry"]);
}
