//! The outcome of a try that was given a number of steps, and that may succeed with more.

use crate::runtime::{Error, Result};

/// Why a try has no answer. This is no [`Error`], so a try that merely ran out cannot reach the user.
pub(crate) enum Halt {
    /// The try has used its steps or its room. A later turn may give it more, or another method may answer.
    Retry,
    /// The whole question must end with this error.
    Failed(Error),
}

pub(crate) type Try<T> = std::result::Result<T, Halt>;

/// A question that a try asks on the way, and that stays undecided, only ends the try.
impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        if let Error::Undecided(_) = error { Self::Retry } else { Self::Failed(error) }
    }
}

/// `None` for a try that has to be made again.
pub(crate) fn unless_retried<T>(outcome: Try<T>) -> Result<Option<T>> {
    match outcome {
        Ok(answer) => Ok(Some(answer)),
        Err(Halt::Retry) => Ok(None),
        Err(Halt::Failed(error)) => Err(error),
    }
}
