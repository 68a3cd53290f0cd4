//! What can go wrong, in words meant for the user.

use std::fmt;

use num_bigint::BigInt;

/// Why a computation was refused or stopped.
///
/// Each function lists its own causes. Besides those, any long work may end in [`Error::Interrupted`], or in
/// [`Error::Limit`] for a lack of memory.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Error {
    /// The input is not a word of the monoid.
    Word(String),
    /// The input breaks a mathematical condition, which the message names.
    Invalid(String),
    /// The work is past one of the [`limits`](crate::limits).
    Limit(String),
    /// No method that was tried gives the answer.
    Undecided(String),
    /// The question needs a finite monoid.
    Infinite(String),
    /// There is no element with this index.
    Index(String),
    /// The hook given to [`set_interrupt_hook`](crate::set_interrupt_hook) asked to stop.
    Interrupted,
    /// A try inside the crate has used up its steps. The code that made the try takes this error, so no public
    /// function returns it.
    #[doc(hidden)]
    OutOfSteps,
}

/// The result of anything in this crate that can be refused.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// Whether the work was stopped from outside, and so says nothing about its input.
    pub(crate) fn is_a_stop(&self) -> bool {
        matches!(self, Self::Interrupted | Self::OutOfSteps)
    }

    /// The same error, with `place` in front of its message.
    pub(crate) fn within(mut self, place: impl fmt::Display) -> Self {
        match &mut self {
            Self::Word(m)
            | Self::Invalid(m)
            | Self::Limit(m)
            | Self::Undecided(m)
            | Self::Infinite(m)
            | Self::Index(m) => {
                *m = format!("{place}: {m}");
            }
            Self::Interrupted | Self::OutOfSteps => {}
        }
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Word(m)
            | Self::Invalid(m)
            | Self::Limit(m)
            | Self::Undecided(m)
            | Self::Infinite(m)
            | Self::Index(m) => f.write_str(m),
            Self::Interrupted => f.write_str("interrupted"),
            Self::OutOfSteps => f.write_str("out of steps"),
        }
    }
}

impl std::error::Error for Error {}

/// Returns early with an error of the given kind and a formatted message.
macro_rules! refuse {
    ($kind:ident, $($message:tt)*) => {
        return Err($crate::runtime::Error::$kind(format!($($message)*)))
    };
}
pub(crate) use refuse;

/// A number for a message: in full when it is short, else its order of magnitude.
pub(crate) fn brief(number: &(impl Clone + Into<BigInt>)) -> String {
    let number: BigInt = number.clone().into();
    if number.bits() <= 160 {
        return number.to_string();
    }
    let sign = if number < BigInt::ZERO { "-" } else { "" };
    let digits = ((number.bits() - 1) as f64 * std::f64::consts::LOG10_2) as u64;
    format!("about {sign}10^{digits}")
}
