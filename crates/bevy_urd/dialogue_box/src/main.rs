//! A dialogue box for an Urd story. Edit `assets/ferry.urd.md` while it runs, and the conversation goes on in the new text.

use bevy::prelude::*;
use bevy_urd::{Asked, Conversation, Cued, Finished, MenuOpened, MenuOption, Said, UrdPlugin};

mod story {
    include!(concat!(env!("OUT_DIR"), "/story.rs"));
}

use story::{Cue, Question, enums::SkyLight, hosted, questions::HoldsBreath, sections};

const DIGITS: [KeyCode; 4] = [KeyCode::Digit1, KeyCode::Digit2, KeyCode::Digit3, KeyCode::Digit4];

/// What the dialogue box waits for the player to do.
#[derive(Default, Resource)]
enum Waiting {
    #[default]
    Story,
    Reading,
    Picking(Vec<MenuOption>),
    /// The minigame. It has how long the player has held the key so far.
    Breath(HoldsBreath, f32),
    Talking,
}

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, UrdPlugin))
        .init_resource::<Waiting>()
        .add_systems(Startup, set_up)
        .add_systems(Update, take_keys)
        .run();
}

fn set_up(mut commands: Commands, assets: Res<AssetServer>) {
    commands.spawn(Camera2d);
    let panel = Node {
        position_type: PositionType::Absolute,
        left: percent(5),
        bottom: percent(5),
        width: percent(90),
        min_height: percent(25),
        padding: UiRect::all(px(24)),
        ..default()
    };
    commands.spawn((
        panel,
        BackgroundColor(Color::BLACK.with_alpha(0.8)),
        children![Text::default()],
    ));
    commands
        .spawn(Conversation::new(assets.load("ferry.urd.md"), 1))
        .observe(show_line)
        .observe(show_menu)
        .observe(show_hint)
        .observe(act_on_cue)
        .observe(start_minigame);
}

fn show_line(said: On<Said>, mut text: Single<&mut Text>, mut waiting: ResMut<Waiting>) {
    text.0 = match (&said.stage_direction, &said.name) {
        (Some(sentence), _) => sentence.clone(),
        (None, Some(name)) => format!("{name}: {}", said.text),
        (None, None) => said.text.clone(),
    };
    text.0 += "\n\n(Space goes on. G calls a gull.)";
    *waiting = Waiting::Reading;
}

fn show_menu(menu: On<MenuOpened>, mut text: Single<&mut Text>, mut waiting: ResMut<Waiting>) {
    text.0 = (1..)
        .zip(&menu.options)
        .map(|(number, option)| format!("{number}. {}\n", option.label))
        .collect();
    *waiting = Waiting::Picking(menu.options.clone());
}

fn show_hint(_: On<Finished>, mut text: Single<&mut Text>, mut waiting: ResMut<Waiting>) {
    text.0 = "(Space talks to the ferrywoman.)".to_owned();
    *waiting = Waiting::Talking;
}

fn act_on_cue(
    cued: On<Cued>,
    mut sky: ResMut<ClearColor>,
    mut conversation: Single<&mut Conversation>,
) -> Result {
    let Cue::Sky(cue) = Cue::read(&cued.name, cued.with.iter())?;
    sky.0 = match cue.light {
        SkyLight::Day => Color::srgb(0.45, 0.65, 0.85),
        SkyLight::Dusk => Color::srgb(0.55, 0.3, 0.3),
    };
    Ok(conversation.advance()?)
}

fn start_minigame(
    asked: On<Asked>,
    mut text: Single<&mut Text>,
    mut waiting: ResMut<Waiting>,
) -> Result {
    let Question::HoldsBreath(question) = Question::read(&asked.name, asked.with.iter())?;
    text.0 = format!("(Hold B for {} seconds, and then let go.)", question.seconds);
    *waiting = Waiting::Breath(question, 0.0);
    Ok(())
}

fn take_keys(
    keys: Res<ButtonInput<KeyCode>>,
    time: Res<Time>,
    mut waiting: ResMut<Waiting>,
    mut conversation: Single<&mut Conversation>,
) -> Result {
    match &mut *waiting {
        Waiting::Talking if keys.just_pressed(KeyCode::Space) => conversation.change(|game| {
            hosted::SECONDS.set(game, time.elapsed_secs() as i64)?;
            game.open_section(sections::FERRY_LANDING)
        })?,
        Waiting::Reading if keys.just_pressed(KeyCode::Space) => conversation.advance()?,
        Waiting::Reading | Waiting::Picking(_) if keys.just_pressed(KeyCode::KeyG) => {
            conversation.aside(sections::FERRY_GULL)?
        }
        Waiting::Picking(options) => {
            if let Some((_, option)) =
                DIGITS.iter().zip(options).find(|(digit, _)| keys.just_pressed(**digit))
            {
                conversation.pick(&option.id)?;
            }
        }
        Waiting::Breath(_, held) if keys.pressed(KeyCode::KeyB) => *held += time.delta_secs(),
        Waiting::Breath(question, held) if keys.just_released(KeyCode::KeyB) => {
            conversation.answer(question.reply(*held >= question.seconds as f32))?;
        }
        _ => {}
    }
    Ok(())
}
