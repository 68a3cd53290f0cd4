//! Graphs with edges: the completion that Python supplies, and the permutations of type A.

use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::element::Element;
use super::errors::{raise_later, run_long};
use super::literal::Letters;
use super::monoid::Monoid;
use super::numbers::{integers, word_tuple};
use crate::coxeter::permutation;
use crate::graph::Graph;
use crate::mixed::{Completion, Found};
use crate::runtime::memory;

/// `complete(n, relations, may_be_finite)` gives a flat table, or a list of rules.
pub fn completion(complete: Py<PyAny>) -> Completion {
    let complete = Arc::new(AssertUnwindSafe(complete));
    Arc::new(move |graph: &Graph, may_be_finite| {
        let arguments = (graph.n(), graph.relations()?, may_be_finite);
        let found = Python::attach(|py| {
            let found = complete.bind(py).call1(arguments)?;
            Ok(match found.extract::<PyReadonlyArray1<u32>>() {
                Ok(table) => Found::Table(memory::copy("the table", table.as_slice()?)?),
                Err(_) => Found::Rules(found.extract()?),
            })
        });
        found.map_err(raise_later)
    })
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
