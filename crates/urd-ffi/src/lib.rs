//! Urd's runtime for C, C++ and C#. It converts, and has no answers of its own.
//!
//! Diplomat makes the C functions and both sets of headers from the `ffi` modules. C has no namespaces,
//! so the types start with `Urd`, which C++ leaves off. `csharp/Runtime/NativeMethods.cs` declares the same functions.
//!
//! All text is UTF-8 with a length, and an empty one stands for none. Text that comes in is taken as
//! bytes, and checked. A list that comes out is a copy, so a game may change while its host reads one.
#![expect(clippy::needless_lifetimes, reason = "Diplomat needs the lifetime of a result spelt out")]

pub mod cues;
pub mod declarations;
pub mod error;
pub mod events;
pub mod game;
pub mod misfits;
pub mod options;
pub mod step;
pub mod value;
pub mod world;
