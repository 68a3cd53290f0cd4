//! Graphs with edges: what Python does for them, their budget, and the permutations of type A.

use std::panic::AssertUnwindSafe;

use pyo3::call::PyCallArgs;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::element::Element;
use super::errors::{raise_later, run_long};
use super::families::Kind;
use super::literal::Letters;
use super::monoid::Monoid;
use super::numbers::{integers, word_tuple};
use crate::coxeter::permutation;
use crate::graph::{Graph, Relation};
use crate::mixed::{Assistant, Mixed};
use crate::runtime::Result;
use crate::words::Letter;

/// The most letters that libsemigroups' Knuth–Bendix takes.
const COMPLETED_LETTERS: u32 = 128;

/// An instance of Python's `Completion`.
pub struct Helper(AssertUnwindSafe<Py<PyAny>>);

impl Helper {
    pub fn boxed(completion: Py<PyAny>) -> Box<dyn Assistant> {
        Box::new(Self(AssertUnwindSafe(completion)))
    }

    fn call<T: for<'a, 'py> FromPyObject<'a, 'py, Error = PyErr>>(
        &self,
        name: &str,
        arguments: impl for<'py> PyCallArgs<'py>,
    ) -> Result<T> {
        Python::attach(|py| self.0.bind(py).call_method1(name, arguments)?.extract()).map_err(raise_later)
    }
}

impl Assistant for Helper {
    fn complete(&self, graph: &Graph, steps: u64) -> Result<std::result::Result<Vec<Relation>, String>> {
        if graph.n() > COMPLETED_LETTERS {
            return Ok(Err(format!("Knuth-Bendix takes at most {COMPLETED_LETTERS} letters")));
        }
        let (rules, account): (Option<Vec<Relation>>, String) =
            self.call("complete", (graph.n(), graph.relations()?, steps))?;
        Ok(rules.ok_or(account))
    }

    fn joins(&self, graph: &Graph, u: &[Letter], v: &[Letter]) -> Result<bool> {
        Ok(graph.n() <= COMPLETED_LETTERS
            && self.call("joins", (graph.relations()?, u.to_vec(), v.to_vec()))?)
    }

    fn require(&self) -> Result<()> {
        Python::attach(|py| self.0.call_method0(py, "require").map(drop)).map_err(raise_later)
    }

    fn show(&self, states: Option<usize>) -> Result<()> {
        let shown = Python::attach(|py| self.0.call_method1(py, "show", (states,)).map(drop));
        // The line may be cleared on the way out of an error, which must stay the one that is raised.
        if states.is_some() { shown.map_err(raise_later) } else { Ok(()) }
    }
}

fn mixed<'a>(monoid: &'a Bound<Monoid>) -> PyResult<&'a Mixed> {
    match &monoid.get().kind {
        Kind::Mixed(m) => Ok(m),
        _ => Err(PyTypeError::new_err(format!("this needs Mixed, not {}", monoid.get().name()))),
    }
}

/// Gives the budget, after setting it if there is a `new` one.
#[pyfunction]
#[pyo3(signature = (monoid, new = None))]
pub fn budget(monoid: &Bound<Monoid>, new: Option<u64>) -> PyResult<u64> {
    let m = mixed(monoid)?;
    new.into_iter().for_each(|budget| m.set_budget(budget));
    Ok(m.budget())
}

#[pyfunction]
pub fn complete(monoid: &Bound<Monoid>) -> PyResult<()> {
    let m = mixed(monoid)?;
    run_long(monoid.py(), || m.complete())
}

#[pyfunction]
pub fn has_normal_forms(monoid: &Bound<Monoid>) -> PyResult<bool> {
    Ok(mixed(monoid)?.has_normal_forms())
}

#[pyfunction]
pub fn are_equal(monoid: &Bound<Monoid>, u: Letters, v: Letters) -> PyResult<bool> {
    let (m, u, v) = (mixed(monoid)?, u.as_slice()?, v.as_slice()?);
    run_long(monoid.py(), || m.equal(u, v))
}

#[pyfunction]
pub fn hecke_permutation<'py>(x: &Bound<'py, Element>, word: Letters) -> PyResult<Bound<'py, PyTuple>> {
    word_tuple(x.py(), permutation::permutation(x.get().monoid.get().n(), word.as_slice()?), false)
}

#[pyfunction]
pub fn hecke_word<'py>(monoid: &Bound<'py, Monoid>, ends: &Bound<PyAny>) -> PyResult<Bound<'py, PyTuple>> {
    let (py, n) = (monoid.py(), monoid.get().n());
    let ends = integers(ends, "the permutation", n as usize + 1)?;
    word_tuple(py, run_long(py, || permutation::word(n, &ends))?, false)
}
