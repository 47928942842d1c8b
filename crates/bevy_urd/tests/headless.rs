//! Runs a real Bevy app without a window, on files in a folder of its own.
#![expect(clippy::disallowed_methods, reason = "tests set up real files")]

use std::{
    fs, mem, thread,
    time::{Duration, Instant},
};

use bevy::{asset::AssetLoadFailedEvent, prelude::*};
use bevy_urd::{
    Asked, Conversation, Cued, Failed, Finished, Loaded, MenuOpened, Said, Story, UrdPlugin,
};
use tempfile::TempDir;

const MAIN: &str = "---\nhosted: true\n---\n";
const CAST: &str = "---
entities:
  @zoe:
variables:
  hour [hosted]: 8
cues:
  sound:
    name: string
  wins -> bool:
---
";
const QUAY: &str = "== quay
@zoe: Morning.
> sound gull
It is {hour}.
* Race her
  ? if wins()
    @zoe claps.
+ Stay
  ? hour < 20
+ Go -> end
== bark
Woof.
";

/// All events so far, in words.
#[derive(Default, Resource)]
struct Log(Vec<String>);

struct Harness {
    app: App,
    assets: TempDir,
    entity: Entity,
}

impl Harness {
    fn new() -> Self {
        let assets = tempfile::tempdir().unwrap();
        fs::create_dir_all(assets.path().join("story/scenes")).unwrap();
        let settings = "files = [\"scenes/*.urd.md\"]\nprelude = [\"cast.urd.md\"]\n";
        for (name, text) in [
            ("urd.toml", settings),
            ("main.urd.md", MAIN),
            ("cast.urd.md", CAST),
            ("scenes/town.urd.md", QUAY),
        ] {
            fs::write(assets.path().join("story").join(name), text).unwrap();
        }
        let file_path = assets.path().canonicalize().unwrap().display().to_string();
        let mut app = App::new();
        app.add_plugins((
            MinimalPlugins,
            AssetPlugin { file_path, watch_for_changes_override: Some(true), ..default() },
            UrdPlugin,
        ));
        app.init_resource::<Log>()
            .add_observer(|said: On<Said>, mut log: ResMut<Log>| {
                let speech = said.name.as_ref().map(|name| format!("{name}: {}", said.text));
                log.0.push(said.stage_direction.clone().or(speech).unwrap_or(said.text.clone()));
            })
            .add_observer(|cued: On<Cued>, mut log: ResMut<Log>| {
                log.0.push(format!("> {} {}", cued.name, cued.with.get("name").unwrap()))
            })
            .add_observer(|asked: On<Asked>, mut log: ResMut<Log>| {
                log.0.push(format!("? {}", asked.name))
            })
            .add_observer(|menu: On<MenuOpened>, mut log: ResMut<Log>| {
                log.0.push(
                    menu.options.iter().map(|option| format!("[{}]", option.label)).collect(),
                );
            })
            .add_observer(|_: On<Finished>, mut log: ResMut<Log>| log.0.push("over".to_owned()))
            .add_observer(|loaded: On<Loaded>, mut log: ResMut<Log>| {
                log.0.push(format!("loaded with {}", loaded.misfits.len()))
            })
            .add_observer(|failed: On<Failed>, mut log: ResMut<Log>| {
                log.0.push(failed.message.clone())
            })
            .add_systems(
                Update,
                |mut failures: MessageReader<AssetLoadFailedEvent<Story>>, mut log: ResMut<Log>| {
                    log.0.extend(failures.read().map(|failure| failure.error.to_string()));
                },
            );
        Self { app, assets, entity: Entity::PLACEHOLDER }
    }

    fn at_the_quay() -> Self {
        let mut harness = Self::new();
        let told = harness
            .spawn("story/main.urd.md", |story| Conversation::new(story, 1).opening("town/quay"));
        assert_eq!(told, "loaded with 0 / Zoe: Morning.");
        harness
    }

    fn spawn(
        &mut self,
        path: &'static str,
        conversation: impl FnOnce(Handle<Story>) -> Conversation,
    ) -> String {
        let story = self.app.world().resource::<AssetServer>().load(path);
        self.entity = self.app.world_mut().spawn(conversation(story)).id();
        self.wait_for("")
    }

    fn frame(&mut self) -> String {
        self.app.update();
        mem::take(&mut self.app.world_mut().resource_mut::<Log>().0).join(" / ")
    }

    /// Runs frames until the events of one have this part. One write may be seen as several, and be loaded each time.
    fn wait_for(&mut self, part: &str) -> String {
        let start = Instant::now();
        loop {
            let told = self.frame();
            if !told.is_empty() && told.contains(part) {
                return told;
            }
            assert!(start.elapsed() < Duration::from_secs(60), "nothing came with {part:?}");
            thread::sleep(Duration::from_millis(5));
        }
    }

    fn conversation(&mut self) -> Mut<'_, Conversation> {
        self.app.world_mut().get_mut(self.entity).unwrap()
    }

    fn after(
        &mut self,
        act: impl FnOnce(&mut Conversation) -> Result<(), urd_runtime::PlayError>,
    ) -> String {
        act(&mut self.conversation()).unwrap();
        self.frame()
    }

    fn write(&self, path: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.assets.path().join(path), bytes).unwrap();
    }
}

#[test]
fn each_step_is_an_event_and_waits_for_the_game() {
    let mut harness = Harness::at_the_quay();
    assert_eq!(harness.frame(), "");
    assert_eq!(harness.after(Conversation::advance), "> sound \"gull\"");
    assert_eq!(harness.after(|talk| talk.change(|game| game.set("hour", 9))), "");
    assert_eq!(
        harness.after(|talk| talk.advance().and_then(|()| talk.advance())),
        "It is 9. / [Race her][Stay][Go]"
    );
    assert_eq!(harness.after(|talk| talk.change(|game| game.set("hour", 10))), "");
    assert_eq!(harness.after(|talk| talk.change(|game| game.set("hour", 21))), "[Race her][Go]");
    assert_eq!(
        harness.after(|talk| talk.aside("town/bark").and_then(|()| talk.advance())),
        "Woof. / [Race her][Go]"
    );
    assert_eq!(harness.after(|talk| talk.pick("town/quay/race-her")), "? wins");
    assert!(harness.conversation().advance().is_err());
    assert_eq!(harness.after(|talk| talk.answer(true)), "Zoe claps.");
    assert_eq!(
        harness.after(|talk| talk.advance().and_then(|()| talk.pick("town/quay/go"))),
        "[Go] / over"
    );
}

#[test]
fn a_step_that_an_observer_goes_on_from_takes_no_frame() {
    let mut harness = Harness::at_the_quay();
    harness.app.add_observer(|cued: On<Cued>, mut conversations: Query<&mut Conversation>| {
        conversations.get_mut(cued.entity).unwrap().advance().unwrap();
    });
    assert_eq!(harness.after(Conversation::advance), "> sound \"gull\" / It is 8.");
}

#[test]
fn a_saved_edit_reaches_a_running_conversation_and_a_mistake_does_not() {
    let mut harness = Harness::at_the_quay();
    harness.write("story/scenes/town.urd.md", QUAY.replace("@zoe: Morning.", "@zoey: Morning."));
    assert!(harness.wait_for("the world has errors").contains("scenes/town.urd.md:2:"));

    // Notepad can save in this encoding.
    let edited = QUAY.replace("@zoe: Morning.", "Fog.\n@zoe: Morning.\nShe yawns.");
    harness.write(
        "story/scenes/town.urd.md",
        format!("\u{feff}{edited}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    );
    assert!(harness.wait_for("loaded").ends_with("loaded with 0 / Zoe: Morning."));
    assert!(harness.after(Conversation::advance).starts_with("She yawns."));
}

#[test]
fn a_save_goes_on_at_its_beat() {
    let mut harness = Harness::at_the_quay();
    harness.after(Conversation::advance);
    let save = harness.conversation().game().unwrap().save();
    assert_eq!(
        harness.spawn("story/main.urd.md", |story| Conversation::from_save(story, save)),
        "loaded with 0 / > sound \"gull\""
    );
    assert!(
        harness
            .spawn("story/main.urd.md", |story| Conversation::from_save(story, "{"))
            .contains("damaged")
    );
    assert!(harness.conversation().game().is_none() && harness.conversation().advance().is_err());
}

#[test]
fn a_compiled_world_loads_too() {
    let mut harness = Harness::new();
    harness.write("inn.urd.json", include_str!("../../urd-runtime/doc/inn.json"));
    assert_eq!(
        harness.spawn("inn.urd.json", |story| Conversation::new(story, 1)).split(" / ").nth(1),
        Some("over")
    );
    assert!(harness.after(|talk| talk.open("inn/greeting")).starts_with("The innkeeper: Welcome."));
}

#[test]
fn two_stories_in_one_folder_are_reloaded_each_by_itself() {
    let mut harness = Harness::new();
    for path in ["one.urd.md", "two.urd.md"] {
        harness.write(path, "== start\nOld.\n");
    }
    for path in ["one.urd.md", "two.urd.md"] {
        harness.spawn(path, |story| Conversation::new(story, 1));
    }
    harness.write("two.urd.md", "== start\nNew.\n");
    harness.wait_for("New.");
}
