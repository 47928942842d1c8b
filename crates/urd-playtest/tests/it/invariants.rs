//! What holds of every game.

use proptest::prelude::*;
use urd_engine::Model;
use urd_runtime::{Game, PlayError, Step, Value};
use urd_workspace::WorldInside;

use crate::{
    fixture::{any_answer, compile, turn, workspace, world},
    generator::worlds,
};

proptest! {
    #![proptest_config(urd_testing::seeded(200))]

    #[test]
    fn a_world_that_comes_straight_from_the_compiler_equals_one_from_its_json(source in worlds()) {
        let (workspace, project) = workspace(&source);
        let direct = Model::new(&workspace.world(&project).full_document().unwrap()).unwrap();
        let from_json = Model::from_json(&compile(&source)).unwrap();
        prop_assert_eq!(format!("{direct:?}"), format!("{from_json:?}"));
    }

    #[test]
    fn any_picks_keep_the_rules(source in worlds(), seed: u64, picks in prop::collection::vec(any::<u8>(), 40)) {
        let world = world(&source);
        let Ok(mut game) = Game::new(&world, seed) else { return Ok(()) };
        let mut resumed = game.clone();
        for pick in picks {
            let options: Vec<_> = game.options().map(|offer| (offer.id().into_owned(), offer.is_blocked())).collect();
            let stranger = ("exit:nowhere".to_owned(), false);
            let (id, is_blocked) = options.get(usize::from(pick) % (options.len() + 1)).unwrap_or(&stranger);
            let (save, before) = (game.save(), turn(&game));

            // One game is saved and loaded before each pick, and the other never.
            let (loaded, misfits) = Game::load(&world, &resumed.save()).unwrap();
            prop_assert_eq!((misfits, loaded.events().count()), (Vec::new(), 0));
            prop_assert!(loaded.scene_beats().eq(resumed.scene_beats()), "{save}");
            resumed = loaded;
            let go_on = |game: &mut Game| match game.step() {
                Step::Question(question) => game.answer(any_answer(question.name, pick)),
                _ => game.pick(id),
            };
            let result = go_on(&mut game);
            prop_assert_eq!(&go_on(&mut resumed), &result);
            prop_assert_eq!(resumed.save(), game.save());

            match result {
                Ok(()) => prop_assert_eq!(turn(&resumed), turn(&game)),
                Err(PlayError::NotOffered(_) | PlayError::Endless(_) | PlayError::DivisionByZero { .. }) => prop_assert_eq!(turn(&game), before),
                Err(ref other) => panic!("{other}"),
            }
            if *is_blocked || result.is_err() {
                prop_assert_eq!(game.save(), save);
            }
            for folk in ["ada", "bo"] {
                prop_assert!(matches!(game.property(folk, "trust"), Ok(Value::Integer(0..=2))));
            }
        }
    }
}

const THREE_CHESTS: &str = "---
entry: Auction
types:
  Chest:
    holds: enum(moths, pearls) = moths
    taken: bool
    open: bool
entities:
  @oak: Chest
  @tin: Chest { holds: pearls }
  @ash: Chest
---
## Auction
### Bid
* Take a chest -> any Chest
  > target.taken = true
### Tease (auto)
rule auctioneer_opens_one:
  selects chest from [@oak, @tin, @ash]
    where chest.taken == false
    where chest.holds != pearls
  > chest.open = true
";

#[test]
fn the_host_never_opens_the_prize_and_is_even_between_the_others() {
    let world = world(THREE_CHESTS);
    let opened = |taken: &str, seed| {
        let mut game = Game::new(&world, seed).unwrap();
        game.pick(&format!("auction/bid/take-a-chest @{taken}")).unwrap();
        let is_open = |chest: &&str| game.property(chest, "open") == Ok(Value::Bool(true));
        ["oak", "tin", "ash"].into_iter().filter(is_open).collect::<String>()
    };
    assert!((0..200).all(|seed| opened("oak", seed) == "ash" && opened("ash", seed) == "oak"));
    let count = |chest| (0..4000).filter(|&seed| opened("tin", seed) == chest).count();
    // Three standard deviations are 95.
    assert!(count("oak").abs_diff(2000) < 95 && count("oak") + count("ash") == 4000);
}
