//! The clock that limits a search. In a browser, that of the standard library would panic.

#[cfg(not(feature = "browser"))]
pub(crate) use std::time::Instant;

#[cfg(feature = "browser")]
pub(crate) use web_time::Instant;
