//! Passes the scheduler's log to Python's `logging`.
//!
//! Work in Rust runs without the GIL, and must not take it at each choice merely to learn that nobody
//! listens. So the logger is asked for its level once in a call, and only if the call makes a choice.

use std::cell::Cell;

use log::{LevelFilter, Log, Metadata, Record};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;

use super::errors::{calling_back, defer};
use crate::families::mixed::LOG;
use crate::runtime::parallel;

/// `logging.DEBUG`.
const DEBUG: u8 = 10;

/// Python's logger. It is unset until a monoid that has a scheduler is made.
static LOGGER: PyOnceLock<Py<PyAny>> = PyOnceLock::new();

thread_local! {
    /// Whether the logger listens, once this thread's present call has asked.
    static IS_HEARD: Cell<Option<bool>> = const { Cell::new(None) };
}

/// Calls the logger from the middle of Rust's work. A signal's handler may raise there, and a log has no way
/// to stop the work, so an error is deferred.
fn with_logger<T>(call: impl FnOnce(&Bound<PyAny>) -> PyResult<T>) -> Option<T> {
    let attached = |py: Python| call(LOGGER.get(py)?.bind(py)).map_err(defer).ok();
    calling_back(|| Python::try_attach(attached))?
}

struct ToPython;

impl Log for ToPython {
    /// A worker thread must not wait for the interpreter, so its choices are not logged.
    fn enabled(&self, metadata: &Metadata) -> bool {
        if metadata.target() != LOG || parallel::is_worker() {
            return false;
        }
        let ask = || with_logger(|logger| logger.call_method1("isEnabledFor", (DEBUG,))?.is_truthy());
        IS_HEARD.set(IS_HEARD.get().or_else(ask));
        IS_HEARD.get() == Some(true)
    }

    fn log(&self, record: &Record) {
        if self.enabled(record.metadata()) {
            with_logger(|logger| logger.call_method1("debug", (record.args().to_string(),)).map(drop));
        }
    }

    fn flush(&self) {}
}

/// Connects the log to Python's logger `hkmonoid.scheduler`, if that has not been done.
pub fn connect(py: Python) -> PyResult<()> {
    let logger =
        || py.import("logging")?.call_method1("getLogger", (LOG.replace("::", "."),)).map(Bound::unbind);
    LOGGER.get_or_try_init(py, logger)?;
    // This fails only if the logger has been set already.
    if log::set_logger(&ToPython).is_ok() {
        log::set_max_level(LevelFilter::Debug);
    }
    Ok(())
}

/// Begins a new call on this thread, before which the logger's level may have changed.
#[inline]
pub fn forget_the_level() {
    IS_HEARD.set(None);
}
