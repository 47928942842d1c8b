//! What the player can pick.

use urd_runtime::Game;

use self::ffi::UrdOptions;
use crate::cues::ffi::UrdLineCues;

#[diplomat::bridge]
#[diplomat::attr(auto, namespace = "urd")]
pub mod ffi {
    use crate::cues::ffi::UrdLineCues;

    /// Its texts last as long as its list.
    #[diplomat::out]
    #[diplomat::attr(cpp, rename = "Option")]
    pub struct UrdOption<'a> {
        /// What to give to `pick`.
        pub id: DiplomatUtf8StrSlice<'a>,
        pub label: DiplomatUtf8StrSlice<'a>,
        /// The entity that this listing of a `-> any Type` choice is for.
        pub target: DiplomatUtf8StrSlice<'a>,
        /// The ID of the label, if the world has line files.
        pub line: DiplomatUtf8StrSlice<'a>,
        /// To pick it only plays its message.
        pub is_blocked: bool,
    }

    #[diplomat::opaque]
    #[derive(Default)]
    #[diplomat::attr(cpp, rename = "Options")]
    pub struct UrdOptions(pub(super) Vec<super::OwnedOption>);

    impl UrdOptions {
        pub fn count(&self) -> usize {
            self.0.len()
        }

        /// The item with this index, or nothing if the index is past the end.
        pub fn at<'a>(&'a self, index: usize) -> Option<UrdOption<'a>> {
            self.0.get(index).map(|option| UrdOption {
                id: option.id.as_str().into(),
                label: option.label.as_str().into(),
                target: option.target.as_str().into(),
                line: option.line.as_str().into(),
                is_blocked: option.is_blocked,
            })
        }

        /// The cues in the label of the option with this index, or nothing if the index is past the end.
        pub fn cues_at<'a>(&'a self, index: usize) -> Option<&'a UrdLineCues> {
            self.0.get(index).map(|option| &option.cues)
        }
    }
}

struct OwnedOption {
    id: String,
    label: String,
    target: String,
    line: String,
    is_blocked: bool,
    cues: UrdLineCues,
}

impl UrdOptions {
    pub(crate) fn of(game: &Game) -> Self {
        let options = game.options().map(|offer| OwnedOption {
            id: offer.id().into(),
            label: offer.label().into(),
            target: offer.target().unwrap_or_default().to_owned(),
            line: offer.line().unwrap_or_default().to_owned(),
            is_blocked: offer.is_blocked(),
            cues: UrdLineCues::of(&offer.cues(), 0),
        });
        Self(options.collect())
    }
}
