//! Why a command is refused, and where.
//!
//! A *wrong* command means nothing, so a script means the same without it. An *unsupported* one may
//! well mean something, so what is left without it can be satisfiable when the script is not.

use crate::input::Position;

pub(crate) type Result<T> = std::result::Result<T, Fault>;

#[derive(Debug, thiserror::Error)]
#[error("{}: {}", self.position(), self.cause())]
pub(crate) struct Fault(Box<Details>);

#[derive(Debug)]
struct Details {
    position: Position,
    cause: String,
    is_unsupported: bool,
}

impl Fault {
    #[cold]
    pub(super) fn wrong(position: Position, cause: impl ToString) -> Self {
        Self(Box::new(Details { position, cause: cause.to_string(), is_unsupported: false }))
    }

    #[cold]
    pub(super) fn unsupported(position: Position, what: impl ToString) -> Self {
        Self(Box::new(Details { position, cause: what.to_string(), is_unsupported: true }))
    }

    pub(crate) fn position(&self) -> Position {
        self.0.position
    }

    pub(crate) fn cause(&self) -> String {
        format!("{}{}", if self.0.is_unsupported { "unsupported: " } else { "" }, self.0.cause)
    }

    pub(crate) fn is_unsupported(&self) -> bool {
        self.0.is_unsupported
    }
}
