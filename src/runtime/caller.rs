//! The language of the caller, in which the advice in a message must be written.
//!
//! The bindings announce themselves when Python imports them. The feature `python` would not tell, as a Rust
//! program may be built with it.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

static IS_PYTHON: AtomicBool = AtomicBool::new(false);

pub(crate) fn is_python() -> bool {
    IS_PYTHON.load(Relaxed)
}

pub(crate) fn set_python() {
    IS_PYTHON.store(true, Relaxed);
}
