//! The functions and types that tools written for the Urd project's compiler use. Each is a view of
//! a [`World`](crate::World).

pub mod definition_index;
pub mod diff;
pub mod facts;
pub mod import;
pub(crate) mod one_shot;
