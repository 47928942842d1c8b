//! What the tests of several crates share.

use std::env;

use proptest::test_runner::{Config, RngSeed};

/// The settings of a property test, which tries the same `cases` on every run.
///
/// `URD_TEST_SEED` gives it other cases, and `PROPTEST_CASES` another number of them.
pub fn seeded(cases: u32) -> Config {
    let number = |name| env::var(name).ok()?.parse::<u32>().ok();
    let cases = number("PROPTEST_CASES").unwrap_or(cases);
    Config {
        cases,
        rng_seed: RngSeed::Fixed(number("URD_TEST_SEED").unwrap_or(1).into()),
        failure_persistence: None,
        // A generated world is rejected if it is too large for a test's plain search.
        max_global_rejects: 1024 + 10 * cases,
        ..Config::default()
    }
}
