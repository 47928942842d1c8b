//! The systems that keep conversations going.

use bevy::{asset::AssetEventSystems, prelude::*};

use crate::{
    conversation::Conversation,
    story::{CompiledLoader, Story},
};

/// An observer may let the story go on at once, and the next step is then told in the same frame. A story that never
/// stops would hold up the frame, so it goes on in the next after this many steps.
const MAX_STEPS_IN_FRAME: usize = 1000;

/// Adds the asset [`Story`], and plays each [`Conversation`]. Add it after Bevy's `AssetPlugin`.
#[derive(Debug, Default)]
pub struct UrdPlugin;

impl Plugin for UrdPlugin {
    fn build(&self, app: &mut App) {
        app.init_asset::<Story>().register_asset_loader(CompiledLoader);
        #[cfg(feature = "sources")]
        {
            let server = app.world().resource::<AssetServer>().clone();
            app.register_asset_loader(crate::sources::SourceLoader { server });
        }
        let systems = (hand_out_stories, trigger_events).chain();
        app.add_systems(PostUpdate, systems.after(AssetEventSystems));
    }
}

fn hand_out_stories(
    mut changes: MessageReader<AssetEvent<Story>>,
    stories: Res<Assets<Story>>,
    mut conversations: Query<&mut Conversation>,
) {
    let changes: Vec<_> = changes.read().collect();
    for mut conversation in &mut conversations {
        let id = conversation.story().id();
        if (conversation.waits_for_story() || changes.iter().any(|change| change.is_modified(id)))
            && let Some(story) = stories.get(id)
        {
            conversation.take_story(story);
        }
    }
}

fn trigger_events(world: &mut World, conversations: &mut QueryState<(Entity, &Conversation)>) {
    let with_news =
        conversations.iter(world).filter(|(_, conversation)| !conversation.notices.is_empty());
    let entities: Vec<_> = with_news.map(|(entity, _)| entity).collect();
    for entity in entities {
        for _ in 0..MAX_STEPS_IN_FRAME {
            // An observer may have despawned it.
            let conversation = world.get_mut::<Conversation>(entity);
            let Some(notice) =
                conversation.and_then(|mut conversation| conversation.notices.pop_front())
            else {
                break;
            };
            notice.trigger(entity, world);
            world.flush();
        }
    }
}
