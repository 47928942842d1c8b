//! The table of diagnostic codes. A code keeps its number and meaning for good.

use std::fmt;

/// How serious a diagnostic is. The most serious sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// Nothing is compiled.
    Error,
    /// The world compiles, but may not play as meant.
    Warning,
    /// Advice, given only on request.
    Info,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Info => "info",
        })
    }
}

macro_rules! codes {
    ($($number:literal $name:ident $severity:ident $title:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Code { $($name,)* }

        impl Code {
            pub const ALL: &[Self] = &[$(Self::$name,)*];
        }

        const TABLE: &[(u16, Severity, &str)] = &[$(($number, Severity::$severity, $title),)*];
    };
}

codes! {
    100 EntryUnreadable Error "The entry file cannot be read"
    101 UnclosedFrontmatter Error "The frontmatter never closes"
    102 Tab Error "A line is indented with a tab"
    103 FileTooLarge Error "A file is too large"
    104 FrontmatterTooDeep Error "The frontmatter is nested too deep"
    105 YamlAnchor Error "A YAML anchor"
    106 YamlAlias Error "A YAML alias"
    107 YamlMergeKey Error "A YAML merge key"
    108 YamlTag Error "A YAML tag"
    109 YamlList Error "A YAML block list"
    111 FrontmatterLine Error "A frontmatter line fits no form"
    112 BodyLine Error "A body line fits no form"
    113 Lookalike Warning "Prose looks like a mistyped line of another kind"
    114 UnknownKey Warning "An unknown frontmatter key"
    115 Ownerless Warning "Lines belong to nothing"
    116 UnsharedJump Warning "A jump belongs to the last branch alone"
    117 EarlyStep Warning "Lines below a choice play before the menu"
    118 SectionGate Warning "A condition above the first choice gates the whole section"
    119 MergeConflict Error "A merge conflict marker"
    120 DoubtfulRun Warning "Opening conditions could be a gate or a branch"
    121 IdleGather Warning "An indented gather has no choices to join"
    201 ImportNotFound Error "An imported file does not exist"
    202 ImportCycle Error "Imports form a circle"
    203 StemCollision Error "Two files have the same name"
    204 ImportTooDeep Error "A chain of imports is too long"
    205 TooManyFiles Error "A world has too many files"
    206 ImportCase Warning "An import has the wrong letter case"
    207 SelfImport Error "A file imports itself"
    208 OutsideRoot Error "A file lies outside the project"
    209 AbsoluteImport Error "An import path is absolute"
    210 ImportExtension Error "An import is no .urd.md file"
    211 EmptyImport Error "An import has no path"
    212 Encoding Error "A file is not UTF-8"
    213 PermissionDenied Error "An imported file may not be read"
    214 ImportIo Error "An imported file cannot be read"
    215 TooMuchRepeated Error "A world repeats too much to be built"
    216 NotImported Info "The entry does not import a file"
    217 BadSettings Error "urd.toml cannot be used"
    218 IdlePattern Warning "'files' or 'prelude' in urd.toml has no effect"
    301 Unresolved Error "An unknown entity, or a name that is not imported"
    302 DuplicateEntity Error "Two entities or rules have one name"
    303 DuplicateType Error "Two types have one name"
    304 DuplicateLocation Error "Two locations have one ID"
    305 DuplicateSection Error "Two sections of a file have one name"
    306 DuplicateChoice Error "Two choices have one ID"
    307 UnknownType Error "An unknown type"
    308 UnknownProperty Error "An unknown property"
    309 UnknownJump Error "An unknown section or jump target"
    310 ShadowedJump Warning "A jump could mean a section or an exit"
    311 UnknownExit Error "An unknown exit"
    312 UnknownDestination Error "An exit leads to an unknown location"
    313 EmptyId Error "A heading or label gives no ID"
    314 NoLocation Error "An exit or entity list has no location"
    315 NoSequence Error "A phase has no sequence"
    316 InsideChoice Error "An exit, entity list or rule is inside a choice"
    317 Unbound Error "'target' or a variable stands for nothing"
    318 DuplicateProperty Error "A property is given twice"
    319 DuplicateExit Error "Two exits of a location have one name"
    320 DuplicateSequence Error "Two sequences or phases have one ID"
    321 AccentsDiffer Warning "A name finds a heading that has other letters"
    322 IdleTrigger Warning "A trigger's word matches nothing"
    323 NoSection Error "A gather has no section"
    324 AmbiguousVisits Error "A name before '.visits' fits several things"
    325 KeptAsText Warning "What looks like a value stays text"
    326 UnknownCue Error "An unknown cue"
    327 DuplicateCue Error "Two cues have one name"
    328 UnmarkedSpeech Warning "Prose looks like speech without its '@'"
    329 DuplicateVariable Error "A variable has the name of another, or of a cue"
    330 MisplacedCall Error "A call stands outside a section"
    350 UnusedEntity Info "An entity is never used"
    351 UnusedSection Info "Nothing jumps to a section"
    360 Replaced Info "An overlay replaces a declaration"
    401 WrongType Error "A value has the wrong type"
    402 UnknownVariant Error "An entity has a value that its enum lacks"
    404 UnknownStart Error "'start' names no location"
    405 UnknownEntry Error "'entry' names no sequence"
    410 DeepChoice Warning "Choices are nested too deep"
    411 UrdKey Warning "'urd' is set by hand"
    412 PlayerTraits Error "The player's type lacks a trait"
    413 WrongDefault Error "A default has the wrong type"
    414 EmptyEnum Error "An enum has no values"
    415 UnknownRefType Error "A ref names an unknown type"
    416 BackwardRange Error "A range's minimum is above its maximum"
    417 MisplacedRange Error "A type that is no number has a range"
    418 OutOfRange Error "A value is outside its range"
    419 WrongRefType Error "A ref holds an entity of another type"
    420 NotOrdered Error "'<' or '>' on something that is no number"
    422 NotContainer Error "An entity cannot hold things"
    424 NotNumeric Error "'+' or '-' on something that is no number"
    425 NotPortable Error "An entity cannot be moved"
    426 NotHidden Warning "A revealed property is not hidden"
    427 AutoChoices Warning "An automatic phase has choices"
    428 EmptySequence Error "A sequence has no phases"
    429 UnknownPropertyType Warning "An unknown property type"
    430 Unreachable Warning "No exit or move leads to a location"
    431 ShadowedEnd Warning "A section is named 'end'"
    432 ImpossibleChoice Warning "A choice can never be offered"
    433 DeadEnd Warning "A section can run out with nothing to say"
    434 ShadowedExit Warning "A section is named like an exit"
    435 WorldField Error "The world's name or seed is not valid"
    436 UnknownTrigger Error "A rule's trigger is unknown"
    437 IdleRule Error "A rule has no effect"
    438 BadTrait Error "An unknown or repeated trait"
    439 ListedTwice Warning "An entity has no one place to start in"
    440 UnseenMessage Warning "A '!' message has no condition"
    441 UnofferedChoice Warning "A jump always comes before a choice"
    442 BadRandom Error "'random' is in a gate, or has wrong ends"
    443 CueValues Error "A cue has too many or too few values"
    444 SelfDefeatingBranch Warning "A branch changes what its own choices depend on"
    445 PluralCategories Warning "A span's plural categories are not those of its language"
    446 UnquotedText Warning "A cue's text is not in quotes"
    447 DivisionByZero Warning "A number is divided by zero"
    448 MisplacedQuestion Error "A question stands where the game cannot be asked"
    449 NoQuestion Error "A cue is asked, but has no answer"
    501 LostBranch Warning "The v1 schema cannot hold a branch"
    502 LostStep Warning "The v1 schema cannot hold a line"
    503 LostCondition Warning "The v1 schema cannot hold a condition"
    504 LostMark Warning "The v1 schema cannot tell two things of one name apart"
    505 NeedsFullSchema Error "The v1 schema is named, but cannot hold the world"
    601 NeverWritten Warning "A property is tested but never changed"
    602 NeverRead Warning "A property is changed but never tested"
    603 UntestedVariant Warning "An enum is set to a value that nothing tests"
    604 UnreachableThreshold Warning "A comparison can never be true"
    605 CircularWrite Warning "A property can change only after it has changed"
    606 UnplayedEnding Warning "Lines below the last choice can never play"
    607 EndlessConversation Warning "A conversation has no way out"
    701 BrokenLineFile Error "A line file cannot be read"
    702 TiedLine Warning "It is not clear which earlier line this one is"
    703 BrokenTranslation Error "A PO file cannot be read"
    704 StaleTranslations Warning "Lines have changed since they were translated"
    705 MissingTranslations Warning "Lines have no translation"
    706 UnusableTranslation Warning "A translation does not fit its line"
    707 LostIds Warning "Entries of a PO file have lost their IDs"
    708 OtherLanguage Warning "A PO file says that it is in another language"
}

impl Code {
    pub fn number(self) -> u16 {
        TABLE[self as usize].0
    }

    /// Whether it is about the form of a line, and so holds whatever else is wrong with the world.
    pub fn is_about_form(self) -> bool {
        (100..200).contains(&self.number())
    }

    /// Whether it tells of something that a schema cannot hold.
    pub fn is_loss(self) -> bool {
        (500..600).contains(&self.number()) || self == Self::TooMuchRepeated
    }

    /// [`Code::DeepChoice`] alone may also be an error.
    pub fn severity(self) -> Severity {
        TABLE[self as usize].1
    }

    pub fn title(self) -> &'static str {
        TABLE[self as usize].2
    }

    /// Reads `URD301`, `urd301` or `301`.
    pub fn parse(text: &str) -> Result<Self, String> {
        let number = text.trim().to_ascii_uppercase().trim_start_matches("URD").parse::<u16>().ok();
        let code = Self::ALL.iter().find(|code| Some(code.number()) == number);
        code.copied()
            .ok_or_else(|| format!("'{text}' is not a diagnostic code; one looks like URD602"))
    }

    /// Reads a code that is to be silenced.
    pub fn parse_allowed(text: &str) -> Result<Self, String> {
        match Self::parse(text)? {
            code if code.severity() == Severity::Error => {
                Err(format!("{code} is an error, and only warnings can be allowed"))
            }
            code => Ok(code),
        }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "URD{}", self.number())
    }
}

/// A set of codes, with one bit for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct CodeSet([u64; TABLE.len().div_ceil(64)]);

impl CodeSet {
    pub fn insert(&mut self, code: Code) {
        self.0[code as usize / 64] |= 1 << (code as usize % 64);
    }

    pub fn contains(self, code: Code) -> bool {
        self.0[code as usize / 64] & (1 << (code as usize % 64)) != 0
    }
}
