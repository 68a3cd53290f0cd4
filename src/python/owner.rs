//! How an element holds its monoid, so that threads with no GIL do not fight over one reference count.
//!
//! Each new element takes a reference to its monoid. Without the GIL that is an atomic write to a cache line
//! that all threads read, and it costs more than a product. So once a second thread makes elements of a
//! monoid, each thread's elements hold a *relay* of that thread's own, and only the relay holds the monoid.

use std::ops::Deref;
use std::sync::{Mutex, OnceLock};

use pyo3::prelude::*;
use pyo3::{PyTraverseError, PyVisit, ffi};

use super::monoid::Monoid;
use crate::runtime::parallel::{locked, thread_number};

/// An object of a free-threaded Python has more than a count and a type in its header.
const IS_FREE_THREADED: bool = size_of::<ffi::PyObject>() > 2 * size_of::<usize>();
/// The most relays of a monoid. Further threads share them, which is slower but correct.
const RELAYS: usize = 64;

/// A reference to the monoid of an element.
pub(crate) enum Owner {
    Direct(Py<Monoid>),
    Relayed(Py<Relay>),
}

#[pyclass(frozen, module = "hkmonoid._native")]
pub(crate) struct Relay(Py<Monoid>);

#[pymethods]
impl Relay {
    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        visit.call(&self.0)
    }
}

/// The place of one thread's relay, on cache lines of its own.
#[derive(Default)]
#[repr(align(128))]
struct Slot(Mutex<Option<Py<Relay>>>);

/// The relays of one monoid. They point back to the monoid, so the garbage collector must be able to drop them.
pub(crate) struct Relays {
    /// The thread that made the monoid. It needs no relay while it is alone.
    maker: usize,
    slots: OnceLock<Box<[Slot; RELAYS]>>,
}

impl Relays {
    pub fn new() -> Self {
        Self { maker: thread_number(), slots: OnceLock::new() }
    }

    fn slots(&self) -> impl Iterator<Item = &Mutex<Option<Py<Relay>>>> {
        self.slots.get().into_iter().flat_map(|slots| slots.iter().map(|slot| &slot.0))
    }

    pub fn traverse(&self, visit: &PyVisit) -> Result<(), PyTraverseError> {
        self.slots().try_for_each(|slot| slot.try_lock().map_or(Ok(()), |relay| visit.call(&*relay)))
    }

    pub fn clear(&self) {
        let relays: Vec<_> = self.slots().map(|slot| locked(slot).take()).collect();
        drop(relays);
    }
}

impl Owner {
    #[inline]
    pub fn new(monoid: &Bound<Monoid>) -> PyResult<Self> {
        let (py, relays) = (monoid.py(), &monoid.get().relays);
        if !IS_FREE_THREADED || relays.slots.get().is_none() && relays.maker == thread_number() {
            return Ok(Self::Direct(monoid.clone().unbind()));
        }
        let slots = relays.slots.get_or_init(|| Box::new(std::array::from_fn(|_| Slot::default())));
        let slot = &slots[thread_number() % RELAYS].0;
        if let Some(relay) = &*locked(slot) {
            return Ok(Self::Relayed(relay.clone_ref(py)));
        }
        // Making an object may run the collector, so the slot is not locked meanwhile.
        let relay = Py::new(py, Relay(monoid.clone().unbind()))?;
        locked(slot).get_or_insert_with(|| relay.clone_ref(py));
        Ok(Self::Relayed(relay))
    }

    pub fn traverse(&self, visit: &PyVisit) -> Result<(), PyTraverseError> {
        match self {
            Self::Direct(monoid) => visit.call(monoid),
            Self::Relayed(relay) => visit.call(relay),
        }
    }
}

impl Deref for Owner {
    type Target = Py<Monoid>;

    #[inline(always)]
    fn deref(&self) -> &Py<Monoid> {
        match self {
            Self::Direct(monoid) => monoid,
            Self::Relayed(relay) => &relay.get().0,
        }
    }
}
