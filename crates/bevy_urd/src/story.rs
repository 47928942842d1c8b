//! The asset, and its loader for a compiled world.

use bevy::{
    asset::{AssetLoader, LoadContext, io::Reader},
    prelude::*,
};
use urd_runtime::World;

/// A world that conversations can play. It loads from a `.urd.json` in the `full` schema, or from its first `.urd.md`.
#[derive(Asset, Clone, Debug, TypePath)]
pub struct Story(pub World);

#[derive(TypePath)]
pub(crate) struct CompiledLoader;

impl AssetLoader for CompiledLoader {
    type Asset = Story;
    type Settings = ();
    type Error = BevyError;

    async fn load(
        &self,
        reader: &mut dyn Reader,
        _: &(),
        _: &mut LoadContext<'_>,
    ) -> Result<Story> {
        let mut bytes = Vec::new();
        reader.read_to_end(&mut bytes).await?;
        Ok(Story(World::from_json(str::from_utf8(&bytes)?)?))
    }

    fn extensions(&self) -> &[&str] {
        &["urd.json"]
    }
}
