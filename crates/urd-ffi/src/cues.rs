//! The cues that belong to a line or a label.

use urd_runtime::{CueValues, LineCue};

use self::ffi::UrdLineCues;
use crate::value::ffi::UrdCueValues;

#[diplomat::bridge]
#[diplomat::attr(auto, namespace = "urd")]
pub mod ffi {
    use crate::value::ffi::UrdCueValues;

    /// A cue such as the one in `Wait{> pause 0.5} for it.` All that it points to lasts as long as its list.
    #[diplomat::out]
    #[diplomat::attr(cpp, rename = "LineCue")]
    pub struct UrdLineCue<'a> {
        pub name: DiplomatUtf8StrSlice<'a>,
        /// The ID of its first value of the type `text`, if the world has line files.
        pub line: DiplomatUtf8StrSlice<'a>,
        /// How many bytes of the event's text, or of the label, come before it.
        pub at: usize,
        pub values: &'a UrdCueValues,
    }

    /// The cues of one line or label, in order. They last as long as the list that the event or the option is in.
    #[diplomat::opaque]
    #[diplomat::attr(cpp, rename = "LineCues")]
    pub struct UrdLineCues(pub(super) Vec<super::OwnedCue>);

    impl UrdLineCues {
        pub fn count(&self) -> usize {
            self.0.len()
        }

        /// The item with this index, or nothing if the index is past the end.
        pub fn at<'a>(&'a self, index: usize) -> Option<UrdLineCue<'a>> {
            self.0.get(index).map(|cue| UrdLineCue {
                name: cue.name.as_str().into(),
                line: cue.line.as_str().into(),
                at: cue.at,
                values: &cue.values,
            })
        }
    }
}

struct OwnedCue {
    name: String,
    line: String,
    at: usize,
    values: UrdCueValues,
}

impl UrdLineCues {
    /// `lead` is how many bytes have been put before the text that the cues are in.
    pub(crate) fn of(cues: &[LineCue], lead: usize) -> Self {
        let owned = cues.iter().map(|cue| OwnedCue {
            name: cue.name().to_owned(),
            line: cue.line().unwrap_or_default().to_owned(),
            at: lead + cue.at(),
            values: cue.values().into(),
        });
        Self(owned.collect())
    }
}

impl From<CueValues<'_>> for UrdCueValues {
    fn from(values: CueValues<'_>) -> Self {
        Self(values.iter().map(|(name, value)| (name.to_owned(), value.clone().into())).collect())
    }
}
