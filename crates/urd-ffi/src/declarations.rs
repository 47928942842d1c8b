//! The names by which a game and its story speak to each other, as one list.

use urd_runtime::{Interface, Signature, Typed};

use self::ffi::{UrdDeclarationKind, UrdDeclarations};

#[diplomat::bridge]
#[diplomat::attr(auto, namespace = "urd")]
pub mod ffi {
    /// A later release may add kinds, so pass over those that you do not know.
    #[diplomat::attr(cpp, rename = "DeclarationKind")]
    pub enum UrdDeclarationKind {
        /// An opening section, by its ID.
        Section,
        Cue,
        /// Its type is that of its answer.
        Question,
        /// A hosted variable, or `entity.property` of a hosted entity.
        HostedValue,
        /// Its type is the name of its type, if it has one.
        Entity,
        /// One of the values of a cue or a question.
        Parameter,
    }

    /// Its texts last as long as its list.
    #[diplomat::out]
    #[diplomat::attr(cpp, rename = "Declaration")]
    pub struct UrdDeclaration<'a> {
        pub kind: UrdDeclarationKind,
        pub name: DiplomatUtf8StrSlice<'a>,
        /// The type as a source spells it, such as `int(0, 23)`.
        pub type_name: DiplomatUtf8StrSlice<'a>,
    }

    #[diplomat::opaque]
    #[derive(Default)]
    #[diplomat::attr(cpp, rename = "Declarations")]
    pub struct UrdDeclarations(pub(super) Vec<super::OwnedDeclaration>);

    impl UrdDeclarations {
        pub fn count(&self) -> usize {
            self.0.len()
        }

        /// The item with this index, or nothing if the index is past the end.
        pub fn at<'a>(&'a self, index: usize) -> Option<UrdDeclaration<'a>> {
            self.0.get(index).map(|declared| UrdDeclaration {
                kind: declared.kind,
                name: declared.name.as_str().into(),
                type_name: declared.type_name.as_str().into(),
            })
        }

        /// The parameters of the item with this index, or nothing if the index is past the end.
        pub fn parameters_at<'a>(&'a self, index: usize) -> Option<&'a UrdDeclarations> {
            self.0.get(index).map(|declared| &declared.parameters)
        }
    }
}

struct OwnedDeclaration {
    kind: UrdDeclarationKind,
    name: String,
    type_name: String,
    parameters: UrdDeclarations,
}

impl From<Interface> for UrdDeclarations {
    fn from(interface: Interface) -> Self {
        use UrdDeclarationKind as Kind;
        let mut all = Vec::new();
        all.extend(
            interface.sections.into_iter().map(|id| plain(Kind::Section, id, String::new())),
        );
        all.extend(interface.cues.into_iter().map(|cue| with_parameters(Kind::Cue, cue)));
        all.extend(
            interface
                .questions
                .into_iter()
                .map(|question| with_parameters(Kind::Question, question)),
        );
        all.extend(interface.hosted.into_iter().map(|value| typed(Kind::HostedValue, value)));
        for entity in interface.entities {
            all.push(plain(Kind::Entity, entity.name, entity.ty.unwrap_or_default()));
        }
        Self(all)
    }
}

fn plain(kind: UrdDeclarationKind, name: String, type_name: String) -> OwnedDeclaration {
    OwnedDeclaration { kind, name, type_name, parameters: UrdDeclarations::default() }
}

fn typed(kind: UrdDeclarationKind, declared: Typed) -> OwnedDeclaration {
    plain(kind, declared.name, declared.ty.to_string())
}

fn with_parameters(kind: UrdDeclarationKind, signature: Signature) -> OwnedDeclaration {
    let result = signature.result.map(|result| result.to_string()).unwrap_or_default();
    let parameters = signature
        .parameters
        .into_iter()
        .map(|parameter| typed(UrdDeclarationKind::Parameter, parameter));
    OwnedDeclaration {
        parameters: UrdDeclarations(parameters.collect()),
        ..plain(kind, signature.name, result)
    }
}
