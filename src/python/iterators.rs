//! Iterators that threads may share: each item goes to exactly one of them.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, TryLockError};
use std::time::Duration;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyIterator, PyTuple};
use pyo3::{PyTraverseError, PyVisit};

use super::numbers::word_tuple;
use crate::runtime::Result;
use crate::runtime::parallel::thread_number;
use crate::words::Letter;

/// How long a thread sleeps, without the GIL, before it asks for its turn again.
const NAP: Duration = Duration::from_micros(50);

/// A value that one thread has at a time. Python code may run meanwhile, and hand over the GIL.
#[derive(Default)]
struct InTurn<T> {
    value: Mutex<T>,
    /// The thread that has it, or 0.
    holder: AtomicUsize,
}

impl<T> InTurn<T> {
    fn with<R>(&self, py: Python, work: impl FnOnce(&mut T) -> R) -> PyResult<R> {
        let thread = thread_number();
        let mut value = loop {
            match self.value.try_lock() {
                Ok(value) => break value,
                Err(TryLockError::Poisoned(poisoned)) => break poisoned.into_inner(),
                Err(TryLockError::WouldBlock) if self.holder.load(Relaxed) == thread => {
                    return Err(PyValueError::new_err("this iterator is in the middle of making an item"));
                }
                Err(TryLockError::WouldBlock) => py.detach(|| std::thread::sleep(NAP)),
            }
            py.check_signals()?;
        };
        self.holder.store(thread, Relaxed);
        let outcome = work(&mut value);
        self.holder.store(0, Relaxed);
        Ok(outcome)
    }
}

/// An iterator of words.
#[pyclass(frozen, module = "hkmonoid._native")]
pub struct WordStream {
    words: InTurn<Box<dyn Iterator<Item = Result<Vec<Letter>>> + Send>>,
    right_to_left: bool,
}

impl WordStream {
    pub fn of(words: impl Iterator<Item = Result<Vec<Letter>>> + Send + 'static) -> Self {
        Self { words: InTurn { value: Mutex::new(Box::new(words)), holder: 0.into() }, right_to_left: false }
    }

    pub fn reversed(self, right_to_left: bool) -> Self {
        Self { right_to_left, ..self }
    }
}

#[pymethods]
impl WordStream {
    fn __iter__(slf: Bound<Self>) -> Bound<Self> {
        slf
    }

    fn __next__<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyTuple>>> {
        py.check_signals()?;
        let word = self.words.with(py, Iterator::next)?;
        word.map(|word| word_tuple(py, word?, self.right_to_left)).transpose()
    }
}

/// The items of a generator, which by itself raises if a second thread asks while it runs.
#[pyclass(frozen, module = "hkmonoid._native")]
pub struct Shared {
    items: Py<PyIterator>,
    turn: InTurn<()>,
}

#[pymethods]
impl Shared {
    #[new]
    fn new(items: Py<PyIterator>) -> Self {
        Self { items, turn: InTurn::default() }
    }

    fn __iter__(slf: Bound<Self>) -> Bound<Self> {
        slf
    }

    fn __next__<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        self.turn.with(py, |()| self.items.bind(py).clone().next())?.transpose()
    }

    fn __traverse__(&self, visit: PyVisit) -> std::result::Result<(), PyTraverseError> {
        visit.call(&self.items)
    }
}
