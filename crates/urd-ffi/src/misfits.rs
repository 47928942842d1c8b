//! What a save has, and an edited world has no place for.

use urd_runtime::{Misfit, MisfitKind};

use self::ffi::{UrdMisfitKind, UrdMisfits};

#[diplomat::bridge]
#[diplomat::attr(auto, namespace = "urd")]
pub mod ffi {
    /// What kind of thing is gone, or no longer takes its saved value.
    #[diplomat::attr(cpp, rename = "MisfitKind")]
    pub enum UrdMisfitKind {
        /// One that this header does not know.
        Other,
        /// The save is of another world.
        World,
        Property,
        Entity,
        /// The entity cannot be where it was.
        Container,
        Choice,
        Section,
        Sequence,
        Phase,
        Location,
        Variant,
        Call,
        /// The line at which play stood is gone.
        Line,
        /// An effect has been moved past that line.
        Effect,
        Rule,
    }

    /// Its texts last as long as its list.
    #[diplomat::out]
    #[diplomat::attr(cpp, rename = "Misfit")]
    pub struct UrdMisfit<'a> {
        pub kind: UrdMisfitKind,
        /// The name or ID of what does not fit, as the save has it.
        pub name: DiplomatUtf8StrSlice<'a>,
        pub message: DiplomatUtf8StrSlice<'a>,
    }

    #[diplomat::opaque]
    #[diplomat::attr(cpp, rename = "Misfits")]
    pub struct UrdMisfits(pub(super) Vec<(urd_runtime::Misfit, String)>);

    impl UrdMisfits {
        pub fn count(&self) -> usize {
            self.0.len()
        }

        /// The item with this index, or nothing if the index is past the end.
        pub fn at<'a>(&'a self, index: usize) -> Option<UrdMisfit<'a>> {
            self.0.get(index).map(|(misfit, message)| UrdMisfit {
                kind: misfit.kind().into(),
                name: misfit.name().into(),
                message: message.as_str().into(),
            })
        }
    }
}

impl UrdMisfits {
    pub(crate) fn of(misfits: &[Misfit]) -> Self {
        Self(misfits.iter().map(|misfit| (misfit.clone(), misfit.to_string())).collect())
    }
}

impl From<MisfitKind> for UrdMisfitKind {
    fn from(kind: MisfitKind) -> Self {
        match kind {
            MisfitKind::World => Self::World,
            MisfitKind::Property => Self::Property,
            MisfitKind::Entity => Self::Entity,
            MisfitKind::Container => Self::Container,
            MisfitKind::Choice => Self::Choice,
            MisfitKind::Section => Self::Section,
            MisfitKind::Sequence => Self::Sequence,
            MisfitKind::Phase => Self::Phase,
            MisfitKind::Location => Self::Location,
            MisfitKind::Variant => Self::Variant,
            MisfitKind::Call => Self::Call,
            MisfitKind::Line => Self::Line,
            MisfitKind::Effect => Self::Effect,
            MisfitKind::Rule => Self::Rule,
            _ => Self::Other,
        }
    }
}
