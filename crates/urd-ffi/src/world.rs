//! A world that is ready to be played.

#[diplomat::bridge]
#[diplomat::attr(auto, namespace = "urd")]
pub mod ffi {
    use urd_runtime::World;

    use crate::{
        declarations::ffi::UrdDeclarations,
        error::{
            error,
            ffi::{UrdError, UrdErrorKind},
            guard, guard_or_default, text,
        },
    };

    /// It never changes, and any number of games and threads can share it. A game keeps what it needs of it.
    #[diplomat::opaque]
    #[diplomat::attr(cpp, rename = "World")]
    pub struct UrdWorld(pub(crate) World);

    impl UrdWorld {
        /// Reads what `urd build --schema full` writes.
        pub fn load(json: &DiplomatStr) -> Result<Box<UrdWorld>, Box<UrdError>> {
            guard(|| match World::from_json(text("the world", json)?) {
                Ok(world) => Ok(Box::new(Self(world))),
                Err(refusal) => Err(error(UrdErrorKind::BadWorld, refusal)),
            })
        }

        pub fn name<'a>(&'a self) -> &'a str {
            self.0.name()
        }

        /// The seed that the writer has given the world, if any.
        pub fn seed(&self) -> Option<u64> {
            self.0.seed()
        }

        /// Its opening sections, cues, questions, hosted values and entities, in that order.
        pub fn declarations(&self) -> Box<UrdDeclarations> {
            Box::new(guard_or_default(|| self.0.interface().into()))
        }
    }
}
