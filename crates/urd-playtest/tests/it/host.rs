//! What the program around a game can do to it.

use expect_test::expect;
use urd_runtime::{Game, Place, Value};

use crate::fixture::{played, turn, world};

const WORLD: &str = "+cast
# Yard
[@ada]
== chat
@ada: Hm.
+ Wait
# Lane
Mud.
rule notices:
  actor: @ada state_change ada.name
  > reveal @ada.age
rule waves:
  actor: @ada action wave-back
  > @ada.trust + 1
## Night
Dark.
### Sleep
";

#[test]
fn each_call_is_a_turn_or_is_refused() {
    let mut game = played(&world(WORLD), &[]);
    let text = |text: &str| Value::Text(text.to_owned());
    type Call<'a> = &'a dyn Fn(&mut Game) -> Result<(), urd_runtime::PlayError>;
    let calls: [Call<'_>; 13] = [
        &|game| game.set_property("ada", "name", &text("Lady A")),
        &|game| game.set_property("ada", "mood", &text("glad")),
        &|game| game.set_property("ada", "trust", &Value::Number(f64::NAN)),
        &|game| game.set_property("ada", "container", &text("lane")),
        &|game| game.set_property("eve", "name", &text("")),
        &|game| game.raise_action("wave_back"),
        &|game| game.set_property("ada", "trust", &Value::Integer(99)),
        &|game| game.open_section("main/chat"),
        &|game| game.set_container("saw", Some(Place::Entity("ada"))),
        &|game| game.set_container("ada", Some(Place::Entity("saw"))),
        &|game| game.set_container("player", Some(Place::Location("lane"))),
        &|game| game.start_sequence("night"),
        &|game| game.start_sequence("day"),
    ];
    let turns = calls.map(|call| {
        call(&mut game).map_or_else(|error| error.to_string(), |()| turn(&game)) + "\n"
    });
    expect![[r#"
        {rule:notices}{reveal:ada.age} ⇒ talk:main/chat
        'ada.mood' takes one of calm, cross
        'ada.trust' takes a whole number from 0 to 3
        'ada' has no property 'container'
        the world has no entity 'eve'
        {rule:waves}{set:ada.trust,to:2} ⇒ talk:main/chat
        ⇒ talk:main/chat
        {speaker:ada,text:Hm.,name:Lady A} ⇒ main/chat/wait, leave
        {move:saw,to:ada} ⇒ main/chat/wait, leave
        'ada' cannot be put inside itself
        {move:player,to:lane}{entered:lane}{text:Mud.} ⇒
        {text:Dark.}{phase:night/sleep} ⇒ continue
        the world has no sequence 'day'
    "#]]
    .assert_eq(&turns.concat());

    let (game, _) = Game::load(game.world(), &game.save()).unwrap();
    assert_eq!(
        (game.display_name("ada"), game.display_name("old_bo")),
        ("Lady A".into(), "Old Bo".into())
    );
    assert_eq!(game.property("ada", "trust"), Ok(Value::Integer(3)));
    assert_eq!(
        (game.is_hidden("ada", "age"), game.is_hidden("old_bo", "age")),
        (Ok(false), Ok(true))
    );
    assert_eq!(
        (game.container("saw"), game.location()),
        (Ok(Some(Place::Entity("ada"))), Some("lane"))
    );
}

#[test]
fn a_world_and_a_game_can_go_to_other_threads() {
    let world = world(WORLD);
    let game = std::thread::scope(|scope| {
        scope.spawn(|| played(&world, &["talk:main/chat"])).join().unwrap()
    });
    assert_eq!(game.options().len(), 2);
}
