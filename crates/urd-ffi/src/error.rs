//! Errors, and the guard that turns a panic into one.

use std::panic::{AssertUnwindSafe, catch_unwind};

use urd_runtime::PlayError;

use self::ffi::{UrdError, UrdErrorKind};

#[diplomat::bridge]
#[diplomat::attr(auto, namespace = "urd")]
pub mod ffi {
    /// Why a call was refused.
    #[derive(Debug, PartialEq, Eq)]
    #[diplomat::attr(cpp, rename = "ErrorKind")]
    pub enum UrdErrorKind {
        /// A text is not UTF-8.
        BadText,
        /// The JSON is no world in the `full` schema.
        BadWorld,
        BadSave,
        /// No option has that ID now.
        NotOffered,
        /// The turn would never end, or would divide by zero.
        Endless,
        /// Any other cause. The calls that take an entity, and `open_section` and `start_sequence`, also give this for
        /// an unknown name and for a wrong value.
        Invalid,
        /// A fault in Urd. Do not use the game any more.
        Internal,
        /// The world has no section, variable, entity or property of that name.
        UnknownName,
        /// The value or the answer does not fit its type.
        WrongValue,
        /// The call does not suit the present step, as a pick does not while a question waits.
        WrongStep,
    }

    /// Why a call failed. A call that gives an error has changed nothing.
    #[diplomat::opaque]
    #[derive(Debug)]
    #[diplomat::attr(cpp, rename = "Error")]
    pub struct UrdError {
        pub(crate) kind: UrdErrorKind,
        pub(crate) message: String,
    }

    impl UrdError {
        pub fn kind(&self) -> UrdErrorKind {
            self.kind
        }

        /// It lasts as long as the error.
        pub fn message<'a>(&'a self) -> &'a str {
            &self.message
        }
    }
}

pub(crate) type Outcome<T = ()> = Result<T, Box<UrdError>>;

pub(crate) fn error(kind: UrdErrorKind, message: impl ToString) -> Box<UrdError> {
    Box::new(UrdError { kind, message: message.to_string() })
}

impl From<PlayError> for Box<UrdError> {
    fn from(refusal: PlayError) -> Self {
        let kind = match refusal {
            PlayError::NotOffered(_) => UrdErrorKind::NotOffered,
            PlayError::Endless(_) | PlayError::DivisionByZero { .. } => UrdErrorKind::Endless,
            PlayError::UnknownName(_) => UrdErrorKind::UnknownName,
            PlayError::WrongValue(_) => UrdErrorKind::WrongValue,
            PlayError::Unanswered | PlayError::WrongStep(_) => UrdErrorKind::WrongStep,
            _ => UrdErrorKind::Invalid,
        };
        error(kind, refusal)
    }
}

/// Checks that bytes from the host are UTF-8. `what` names them in the message.
pub(crate) fn text<'a>(what: &str, bytes: &'a [u8]) -> Outcome<&'a str> {
    str::from_utf8(bytes).map_err(|fault| {
        error(
            UrdErrorKind::BadText,
            format!("{what} is not UTF-8, from byte {} on", fault.valid_up_to()),
        )
    })
}

/// Turns a panic into an error. The runtime is not known to panic, but a panic that reached the host's code
/// would end the whole game.
pub(crate) fn guard<T>(call: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    catch_unwind(AssertUnwindSafe(call)).unwrap_or_else(|panic| {
        let cause = panic
            .downcast_ref::<String>()
            .map(String::as_str)
            .or(panic.downcast_ref::<&str>().copied());
        Err(error(
            UrdErrorKind::Internal,
            format!("a fault in Urd: {}", cause.unwrap_or("no more is known")),
        ))
    })
}

/// Catches a panic in a call that has no way to give an error. The panic has been printed.
pub(crate) fn guard_or_default<T: Default>(call: impl FnOnce() -> T) -> T {
    guard(|| Ok(call())).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_error_with_its_message() {
        let caught = guard::<()>(|| std::panic::panic_any("index 0".to_owned())).unwrap_err();
        assert_eq!(
            (caught.kind(), caught.message()),
            (UrdErrorKind::Internal, "a fault in Urd: index 0")
        );
        assert_eq!(guard::<()>(|| panic!("plain")).unwrap_err().message(), "a fault in Urd: plain");
    }
}
