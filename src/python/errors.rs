//! Errors as Python exceptions, Ctrl-C, and releasing the GIL.

use std::cell::{Cell, RefCell};

use pyo3::create_exception;
use pyo3::exceptions::{PyIndexError, PyKeyboardInterrupt, PyOverflowError, PyTypeError, PyValueError};
use pyo3::prelude::*;

use super::logging::forget_the_level;
use crate::runtime::Error;

create_exception!(hkmonoid, WordError, PyValueError, "The input is not a word of the monoid.");
create_exception!(hkmonoid, LimitError, PyValueError, "The work is past one of the stated limits.");
create_exception!(
    hkmonoid,
    UndecidedError,
    LimitError,
    "No method that was tried gives the answer; the message says which were."
);
create_exception!(hkmonoid, InfiniteError, PyOverflowError, "The question needs a finite monoid.");

thread_local! {
    /// What a signal handler or a completion raised, while the interrupted work unwinds.
    static RAISED: RefCell<Option<PyErr>> = const { RefCell::new(None) };
    /// What Python code raised at a place where the work could not stop.
    static DEFERRED: RefCell<Option<PyErr>> = const { RefCell::new(None) };
    static IS_CALLING_BACK: Cell<bool> = const { Cell::new(false) };
}

/// Runs Python code from the middle of Rust's work, which may hold a walker's lock.
pub fn calling_back<T>(call: impl FnOnce() -> T) -> T {
    let outer = IS_CALLING_BACK.replace(true);
    let outcome = call();
    IS_CALLING_BACK.set(outer);
    outcome
}

/// Whether this thread is inside [`calling_back`], so that to wait for a lock may be to wait for itself.
pub fn is_calling_back() -> bool {
    IS_CALLING_BACK.get()
}

/// The interrupt hook: runs Python's signal handlers.
pub fn signal_raised() -> bool {
    let by_a_handler = || calling_back(|| Python::try_attach(|py| py.check_signals().err())).flatten();
    DEFERRED.take().or_else(by_a_handler).map(raise_later).is_some()
}

/// Has the work end with `error` at its next look at signals, or else when it is done.
pub fn defer(error: PyErr) {
    DEFERRED.set(Some(error));
}

/// The error that was deferred on this thread, which is then no longer pending.
pub fn take_deferred() -> Option<PyErr> {
    DEFERRED.take()
}

/// Stops the work, which then ends with `error`.
pub fn raise_later(error: PyErr) -> Error {
    RAISED.set(Some(error));
    Error::Interrupted
}

impl From<Error> for PyErr {
    fn from(error: Error) -> Self {
        match error {
            Error::Word(message) => WordError::new_err(message),
            Error::Invalid(message) => PyValueError::new_err(message),
            Error::Limit(message) => LimitError::new_err(message),
            Error::OutOfSteps => LimitError::new_err(error.to_string()),
            Error::Undecided(message) => UndecidedError::new_err(message),
            Error::Infinite(message) => InfiniteError::new_err(message),
            Error::Index(message) => PyIndexError::new_err(message),
            Error::Interrupted => RAISED.take().unwrap_or_else(|| PyKeyboardInterrupt::new_err(())),
        }
    }
}

/// The same exception with `place` in front, if it is one that complains about input.
pub fn within(py: Python, error: PyErr, place: impl std::fmt::Display) -> PyErr {
    let class = error.get_type(py);
    let ours = [
        py.get_type::<WordError>(),
        py.get_type::<LimitError>(),
        py.get_type::<PyTypeError>(),
        py.get_type::<PyValueError>(),
    ];
    // One with a traceback comes from the user's own code, such as a generator.
    if error.traceback(py).is_some() || !ours.iter().any(|ours| ours.is(&class)) {
        return error;
    }
    PyErr::from_type(class, format!("{place}: {}", error.value(py)))
}

pub fn wrong_type(expected: impl std::fmt::Display, found: &Bound<PyAny>) -> PyErr {
    let name = found.get_type().name().map_or_else(|_| "?".into(), |name| name.to_string());
    PyTypeError::new_err(format!("{expected}, not {name}"))
}

/// Runs `work`, without the GIL if its `size` in letters or strands makes that worth the cost.
#[inline]
pub fn run<T: Send>(
    py: Python,
    size: usize,
    work: impl FnOnce() -> crate::runtime::Result<T> + Send,
) -> PyResult<T> {
    if size < 1 << 15 { Ok(work()?) } else { run_long(py, work) }
}

/// [`run`] for work of any size.
pub fn run_long<T: Send>(py: Python, work: impl FnOnce() -> crate::runtime::Result<T> + Send) -> PyResult<T> {
    forget_the_level();
    let outcome = py.detach(work).map_err(PyErr::from);
    DEFERRED.take().map_or(outcome, Err)
}
