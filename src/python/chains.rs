//! Chains of tables, and the action of elements on many states.

use numpy::{PyReadonlyArray1, PyUntypedArray};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use super::array::{Array, flat};
use super::element::Element;
use super::errors::{run, run_long};
use super::literal::Letters;
use super::monoid::Monoid;
use super::sequence::lend;
use crate::families::webs::packed::{Acting, Actors};
use crate::families::webs::{Failure, KnownChain, TableChain};
use crate::kernels::{Integers, with_integers};
use crate::runtime::{Result, memory};

#[pyclass(frozen, module = "hkmonoid._native")]
pub struct Tables(KnownChain);

#[pymethods]
impl Tables {
    /// `pairs` is all the tables, flat.
    #[new]
    fn new(size: std::num::NonZeroU16, pairs: PyReadonlyArray1<u32>) -> PyResult<Self> {
        let (size, pairs) = (usize::from(size.get()), pairs.as_slice()?.as_chunks::<2>().0);
        memory::afford("the tables", 1.25 * size_of_val(pairs) as f64)?;
        Ok(Self(KnownChain::new(TableChain::new(size, pairs.chunks(size * size).map(Vec::from).collect())?)))
    }

    /// `state` after the letters of `word` have acted one by one.
    fn act(&self, monoid: &Bound<Monoid>, word: Letters, mut state: Vec<u32>) -> PyResult<Vec<u32>> {
        let (m, word) = (monoid.get().webs()?, word.as_slice()?);
        run(monoid.py(), word.len() + state.len(), || self.0.act_by_letters(m, word, &mut state))?;
        Ok(state)
    }

    /// `state` after `x` has acted. The chain must satisfy the axioms.
    fn act_by_element(&self, x: &Bound<Element>, mut state: Vec<u32>) -> PyResult<Vec<u32>> {
        let m = x.get().monoid.get().webs()?;
        let web = x.get().of(m);
        run_long(x.py(), || self.0.act_by_element(m, web, &mut state))?;
        Ok(state)
    }

    /// Whether the chain is known to satisfy the axioms, now that this many more `letters` are to act.
    fn reduces(&self, monoid: &Bound<Monoid>, letters: usize) -> PyResult<bool> {
        let m = monoid.get().webs()?;
        run_long(monoid.py(), || self.0.reduces(m, letters))
    }

    /// Where the axioms fail, if they do. With `is_limited`, a check that would take minutes is a `LimitError`.
    fn check(&self, monoid: &Bound<Monoid>, is_limited: bool) -> PyResult<Option<Failure>> {
        let m = monoid.get().webs()?;
        run_long(monoid.py(), || {
            if is_limited { self.0.check_within_limits(m) } else { self.0.check(m) }.cloned()
        })
    }
}

/// Runs `work` without the GIL on an element or an array, with the `rows` and the `run` of [`Acting`].
fn acting<T: Send>(
    actors: &Bound<PyAny>,
    (rows, run): (usize, usize),
    work: impl FnOnce(Acting) -> Result<T> + Send,
) -> PyResult<T> {
    if let Ok(x) = actors.cast::<Element>() {
        let monoid = x.get().monoid.get().webs()?;
        let one = Actors::One(x.get().of(monoid));
        return run_long(x.py(), || work(Acting { monoid: *monoid, actors: one, rows, run }));
    }
    let array = actors.cast::<Array>()?.get();
    let monoid = array.monoid.get().webs()?;
    array.ask(actors.py(), monoid, |x| work(Acting { monoid: *monoid, actors: x.actors(), rows, run }))
}

/// What an element or an array makes of `states`, as a flat array of their type. `pairing` is the `rows` and the
/// `run` of [`Acting`]. With no `tables` the entries are copied, and with `shifts`, which needs `int64`, they
/// also gain n for each turn.
#[pyfunction]
pub fn act_on_states<'py>(
    actors: &Bound<'py, PyAny>,
    states: &Bound<'py, PyUntypedArray>,
    pairing: (usize, usize),
    tables: Option<&Tables>,
    shifts: bool,
) -> PyResult<Bound<'py, PyAny>> {
    let py = actors.py();
    match (lend(states), tables, shifts) {
        (Some(Integers::I64(states)), None, true) => {
            flat(py, acting(actors, pairing, |x| x.by_shifting(states))?)
        }
        (Some(states), None, false) => {
            with_integers!(states, states => flat(py, acting(actors, pairing, |x| x.by_copying(states))?))
        }
        (Some(states), Some(Tables(chain)), false) => {
            with_integers!(states, states => flat(py, acting(actors, pairing, |x| x.by_tables(chain, states))?))
        }
        _ => {
            Err(PyTypeError::new_err("the states must be contiguous integers, and int64 if they are shifted"))
        }
    }
}
