//! Passes the scheduler's log to Python's `logging`.
//!
//! Work in Rust runs without the GIL, and must not take it merely to learn that nobody listens. So the
//! logger's level is read before such work begins, and then a silent choice costs one atomic load.

use log::{LevelFilter, Log, Metadata, Record};
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;

use super::errors::calling_back;
use crate::mixed::LOG;
use crate::runtime::parallel;

/// `logging.DEBUG`.
const DEBUG: u8 = 10;

/// Python's logger. It is unset until a monoid that has a scheduler is made.
static LOGGER: PyOnceLock<Py<PyAny>> = PyOnceLock::new();

struct ToPython;

impl Log for ToPython {
    /// A worker thread must not wait for the interpreter, so its choices are not logged.
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.target() == LOG && !parallel::is_worker()
    }

    fn log(&self, record: &Record) {
        let write = |py: Python| {
            let Some(logger) = LOGGER.get(py) else { return };
            let Err(error) = logger.call_method1(py, "debug", (record.args().to_string(),)) else { return };
            // A log has no way to stop the work, so Ctrl-C is sent again, for the work's next look at signals.
            let is_resent = error.is_instance_of::<PyKeyboardInterrupt>(py)
                && py.import("_thread").and_then(|thread| thread.call_method0("interrupt_main")).is_ok();
            if !is_resent {
                error.write_unraisable(py, Some(logger.bind(py)));
            }
        };
        if self.enabled(record.metadata()) {
            calling_back(|| Python::try_attach(write));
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
    let _ = log::set_logger(&ToPython);
    Ok(())
}

/// Turns the log on or off, as Python's logger now asks.
#[inline]
pub fn follow_the_level(py: Python) -> PyResult<()> {
    let Some(logger) = LOGGER.get(py) else { return Ok(()) };
    let is_on = logger.bind(py).call_method1(intern!(py, "isEnabledFor"), (DEBUG,))?.is_truthy()?;
    let level = if is_on { LevelFilter::Debug } else { LevelFilter::Off };
    if level != log::max_level() {
        log::set_max_level(level);
    }
    Ok(())
}
