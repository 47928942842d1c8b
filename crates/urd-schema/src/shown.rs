//! What a player is shown where the writer has given no words, and which conversations they are offered.

pub const LEAVE_LABEL: &str = "Leave";
pub const CONTINUE_LABEL: &str = "Continue";

/// The property that holds what an entity is called.
pub const NAME: &str = "name";

/// Makes a name readable: `old_key` becomes `Old Key`.
pub fn readable(name: &str) -> String {
    let capital = |word: &str| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>()
    };
    name.split('_').filter(|word| !word.is_empty()).map(capital).collect::<Vec<_>>().join(" ")
}

/// Where the jumps to a section come from.
#[derive(Clone, Copy, Default)]
pub struct JumpsIn {
    /// A jump comes from somewhere other than the section itself and its gathers.
    pub from_outside: bool,
    /// A jump comes from the body or the choices of the section's own location.
    pub from_home: bool,
    pub from_other_file: bool,
}

/// Where a section stands.
#[derive(Clone, Copy)]
pub struct SectionPlace {
    pub has_location: bool,
    /// It is the first section of its location or, if it has none, the first in its file that has none.
    pub is_first: bool,
    /// It is marked `[hosted]`.
    pub is_hosted: bool,
}

impl JumpsIn {
    /// Whether the player can start the section by themselves. A gather never opens.
    pub fn make_opening(self, place: SectionPlace) -> bool {
        let is_led_to = if place.has_location { self.from_home } else { self.from_other_file };
        place.is_hosted || !self.from_outside || (place.is_first && !is_led_to)
    }
}
