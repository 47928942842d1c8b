//! What the playground asks beyond the package's promises. This file has the questions about playing.

mod files;
mod importer;
mod problems;
mod translations;

use std::{
    path::Path,
    sync::{Arc, atomic::AtomicBool},
};

use urd_playtest::{LatestRehearsal, Performance, Rehearsal};
use urd_workspace::WorldInside;
use wasm_bindgen::prelude::*;

pub use self::importer::Importer;
use crate::{to_js, workspace::Workspace};

/// This is for Urd's own playground. Any release may change it.
#[wasm_bindgen]
#[derive(Default)]
pub struct Playground {
    latest: LatestRehearsal,
}

#[wasm_bindgen]
impl Playground {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Call this after each change to the files.
    #[wasm_bindgen(js_name = markStale)]
    pub fn mark_stale(&mut self) {
        self.latest.mark_stale();
        self.latest.free_replaced();
    }

    /// Takes a playthrough as JSON, and gives its performance.
    pub fn perform(&mut self, workspace: &Workspace, played: &str) -> Result<JsValue, JsError> {
        let played = serde_json::from_str(played)?;
        Ok(to_js(&match workspace.project() {
            Ok(project) => {
                let world = workspace.files.world(&project);
                self.latest.perform(&world, Path::new(&workspace.entry), &played)
            }
            Err(error) => Performance::waiting(error.to_string()),
        }))
    }

    /// Takes a playthrough as JSON, and gives the text of a test that makes its picks.
    #[wasm_bindgen(js_name = asTest)]
    pub fn as_test(&mut self, workspace: &Workspace, played: &str) -> Result<String, JsError> {
        let played = serde_json::from_str(played)?;
        self.rehearsal(workspace)?.as_test(&played).map_err(|why| JsError::new(&why))
    }

    pub fn explore(&mut self, workspace: &Workspace) -> Result<JsValue, JsError> {
        Ok(to_js(&self.rehearsal(workspace)?.explore(&AtomicBool::new(false), drop)))
    }

    /// Gives how each test went. The paths in that count from the entry's folder.
    #[wasm_bindgen(js_name = runTests)]
    pub fn run_tests(workspace: &Workspace) -> Result<JsValue, JsError> {
        let world = workspace.world()?;
        if world.has_errors() {
            return Err(JsError::new("the world has errors"));
        }
        Ok(to_js(&world.run_tests()?))
    }

    /// The map of a source. Of a long one, it has the part around `line`, which counts from 1.
    #[wasm_bindgen(js_name = storyMap)]
    pub fn story_map(workspace: &Workspace, path: &str, line: u32) -> JsValue {
        to_js(&urd_playtest::story_map(workspace.widened(path).linked(), Path::new(path), line))
    }
}

impl Playground {
    fn rehearsal(&mut self, workspace: &Workspace) -> Result<Arc<Rehearsal>, JsError> {
        let current = self.latest.current(&workspace.world()?, Path::new(&workspace.entry));
        current.map_err(|why| JsError::new(&why))
    }
}
