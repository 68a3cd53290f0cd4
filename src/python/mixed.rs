//! Graphs with edges: what Python does for them, their budget, and the permutations of paths and cycles.

use std::panic::AssertUnwindSafe;

use numpy::{IntoPyArray, PyArray1, PyArrayMethods, PyUntypedArray};
use pyo3::call::PyCallArgs;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use super::element::Element;
use super::errors::{calling_back, raise_later, run_long};
use super::families::Kind;
use super::monoid::Monoid;
use super::numbers::integers;
use crate::families::coxeter::Line;
use crate::families::mixed::compact::{Compact, Compacted};
use crate::families::mixed::methods::classes::Progress;
use crate::families::mixed::{Completer, Mixed};
use crate::graph::{Graph, Relation};
use crate::runtime::{Result, memory};
use crate::words::Letter;

/// The most letters that libsemigroups' Knuth–Bendix takes.
const COMPLETED_LETTERS: u32 = 128;

fn attached<T>(call: impl FnOnce(Python) -> T) -> T {
    calling_back(|| Python::attach(call))
}

/// An instance of Python's `Completion`.
pub struct Helper(AssertUnwindSafe<Py<PyAny>>);

impl Helper {
    pub fn boxed(completion: Py<PyAny>) -> Box<dyn Completer> {
        Box::new(Self(AssertUnwindSafe(completion)))
    }

    fn call<T: for<'a, 'py> FromPyObject<'a, 'py, Error = PyErr>>(
        &self,
        name: &str,
        arguments: impl for<'py> PyCallArgs<'py>,
    ) -> Result<T> {
        attached(|py| self.0.bind(py).call_method1(name, arguments)?.extract()).map_err(raise_later)
    }
}

impl Completer for Helper {
    fn complete(&self, graph: &Graph, stops: &[u64]) -> Result<std::result::Result<Vec<Relation>, String>> {
        if graph.n() > COMPLETED_LETTERS {
            return Ok(Err(format!("Knuth-Bendix takes at most {COMPLETED_LETTERS} letters")));
        }
        let (rules, account): (Option<Vec<Relation>>, String) =
            self.call("complete", (graph.n(), graph.relations()?, stops.to_vec()))?;
        Ok(rules.ok_or(account))
    }

    fn joins(&self, graph: &Graph, u: &[Letter], v: &[Letter]) -> Result<bool> {
        Ok(graph.n() <= COMPLETED_LETTERS
            && self.call("joins", (graph.relations()?, u.to_vec(), v.to_vec()))?)
    }

    fn is_installed(&self) -> Result<bool> {
        self.call("is_installed", ())
    }

    fn is_imported(&self) -> Result<bool> {
        self.call("is_imported", ())
    }

    fn require(&self) -> Result<()> {
        attached(|py| self.0.call_method0(py, "require").map(drop)).map_err(raise_later)
    }
}

impl Progress for Helper {
    fn show(&self, states: Option<usize>) -> Result<()> {
        let shown = attached(|py| self.0.call_method1(py, "show", (states,)).map(drop));
        // The line may be cleared on the way out of an error, which must stay the one that is raised.
        if states.is_some() { shown.map_err(raise_later) } else { Ok(()) }
    }
}

fn mixed<'a>(monoid: &'a Bound<Monoid>) -> PyResult<&'a Mixed> {
    compact(monoid).map(|m| &m.words)
}

pub fn compact<'a>(monoid: &'a Bound<Monoid>) -> PyResult<&'a Compact> {
    match &monoid.get().kind {
        Kind::Mixed(structure) => Ok(structure.monoid()),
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

/// "path" or "cycle", if the graph is such a one of edges, with its letters in order unless any order will do.
#[pyfunction]
#[pyo3(signature = (monoid, in_any_order = false))]
pub fn shape(monoid: &Bound<Monoid>, in_any_order: bool) -> PyResult<Option<&'static str>> {
    let line = compact(monoid)?.line.as_ref().filter(|line| in_any_order || line.is_in_order());
    Ok(line.map(|line| if line.is_cycle { "cycle" } else { "path" }))
}

pub fn with_line<'a>(monoid: &'a Bound<Monoid>) -> PyResult<(&'a Compact, &'a Line)> {
    let m = compact(monoid)?;
    let refusal = || PyTypeError::new_err(format!("permutations need a path or a cycle of edges, not {m}"));
    Ok((m, m.line.as_ref().ok_or_else(refusal)?))
}

/// Where the strands end. It is `None` for an element that is held as a word, unless asked for `always`.
#[pyfunction]
pub fn window<'py>(x: &Bound<'py, Element>, always: bool) -> PyResult<Option<Bound<'py, PyArray1<i64>>>> {
    let (py, owner) = (x.py(), x.get().monoid.bind(x.py()));
    if !always && matches!(x.get().of(compact(owner)?), Compacted::Word(_)) {
        return Ok(None);
    }
    let m = with_line(owner)?.0;
    Ok(Some(m.window(x.get().of(m))?.ends().collect::<Vec<_>>().into_pyarray(py)))
}

#[pyfunction]
pub fn of_window<'py>(monoid: &Bound<'py, Monoid>, ends: &Bound<PyAny>) -> PyResult<Bound<'py, PyAny>> {
    let (py, (m, line)) = (monoid.py(), with_line(monoid)?);
    let array = ends.cast_exact::<PyUntypedArray>().ok().and_then(|array| array.cast::<PyArray1<i64>>().ok());
    let plain = array.and_then(|array| array.try_readonly().ok());
    let x = if let Some(ends) = plain.as_ref().and_then(|array| array.as_slice().ok()) {
        let ends = memory::copy("the permutation", ends)?;
        run_long(py, || m.of_window(line.of_ends(&ends)?))
    } else {
        let ends = integers(ends, "the permutation", line.strands)?;
        run_long(py, || m.of_window(line.of_large_ends(&ends)?))
    };
    Element::create(monoid, m, x?)
}
