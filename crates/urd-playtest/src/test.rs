//! `.urd.test` files: a playthrough with what must hold along it.

mod logic;
mod meanings;
mod options;
mod parse;
mod record;
mod rename;
mod results;
mod run;
mod why;

use std::{ops::Range, sync::Arc};

use urd_engine::{LoadError, Loader, Model};
use urd_explore::ItemSet;
use urd_schema::full::FullWorld;

use self::{options::KnownOptions, parse::TestScript};
pub use self::{
    record::record,
    rename::{TestEdit, follow_move, follow_rename},
    results::{TestMessage, TestResult, TestRun, run_tests},
};

/// Why a test does not pass, or may not test what it seems to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TestFailure {
    /// The bytes of the test's line.
    pub range: Range<usize>,
    /// What was wanted.
    pub message: String,
    /// What was played or offered instead, a line each.
    pub notes: Vec<String>,
}

/// Some tests, with the world that their conditions and effects have been read against.
pub struct Suite {
    world: Arc<Model>,
    known: KnownOptions,
    tests: Vec<Result<TestScript, TestFailure>>,
}

impl Suite {
    pub fn new<'a>(
        document: &FullWorld,
        tests: impl IntoIterator<Item = &'a str>,
    ) -> Result<Self, LoadError> {
        let mut loader = Loader::new(document)?;
        let tests = tests.into_iter().map(|text| parse::parse(&mut loader, text)).collect();
        let world = loader.finish();
        Ok(Self { known: KnownOptions::new(&world), world, tests })
    }

    pub fn world(&self) -> &Arc<Model> {
        &self.world
    }

    /// Runs the test with this index, and adds what it reaches to `reached`. One that passes may have warnings.
    pub fn run(
        &self,
        index: usize,
        reached: &mut ItemSet,
    ) -> Result<Vec<TestFailure>, TestFailure> {
        let test = self.tests[index].as_ref().map_err(TestFailure::clone)?;
        run::run(&self.world, &self.known, test, reached)
    }
}

/// Brings text into the form in which tests compare it: Unicode NFC, with one space for each run of white
/// space.
fn tidy(text: &str) -> String {
    urd_model::normalize(text).split_whitespace().collect::<Vec<_>>().join(" ")
}
