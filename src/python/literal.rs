//! The calls on words as they are written: proofs and chains. Such a word travels as an array.

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::element::Element;
use super::errors::run_long;
use super::families::with_monoid;
use super::monoid::{Monoid, normal_word};
use super::words::WordInput;
use crate::graph::HeckeKiselman;
use crate::words::{AnyFree, Letter};

pub type Letters<'py> = PyReadonlyArray1<'py, Letter>;
type Step<'py> = (usize, Bound<'py, PyTuple>, Bound<'py, PyTuple>);

/// The letters of a word in the order in which they act, with its powers written out.
#[pyfunction]
#[pyo3(signature = (monoid, word, *, right_to_left = false, letters = "one-based", alphabet = None))]
pub fn expand<'py>(
    monoid: &Bound<'py, Monoid>,
    word: &Bound<PyAny>,
    right_to_left: bool,
    letters: &str,
    alphabet: Option<&str>,
) -> PyResult<Bound<'py, PyArray1<Letter>>> {
    let owner = monoid.get();
    let spelling = &owner.spelling(word.py(), right_to_left, letters, alphabet)?;
    let free = &AnyFree(owner.decoder(spelling));
    let adopt =
        &|x: &Bound<Element>| with_monoid!(owner, m => normal_word(x.py(), m, owner.own(m, x)?, false));
    let words =
        WordInput { monoid: free, spelling, vertices: owner.vertices.as_ref(), start: 0, overhead: 0, adopt };
    let expanded = words.read(word).map_err(|error| owner.advised_alone(error, word, spelling))?;
    Ok(expanded.into_pyarray(monoid.py()))
}

/// The steps (position, before, after) from `u` to `v`, or `None`.
#[pyfunction]
pub fn derive<'py>(monoid: &Bound<'py, Monoid>, u: Letters, v: Letters) -> PyResult<Option<Vec<Step<'py>>>> {
    let (py, u, v) = (monoid.py(), u.as_slice()?, v.as_slice()?);
    let steps = with_monoid!(monoid.get(), m => run_long(py, || m.explain(u, v)))?;
    let convert = |step: crate::graph::Step| {
        Ok((step.position, PyTuple::new(py, step.before)?, PyTuple::new(py, step.after)?))
    };
    steps.map(|steps| steps.into_iter().map(convert).collect()).transpose()
}

/// An action in which `u` and `v`, which differ, lead to different places, row after row.
#[pyfunction]
pub fn separate<'py>(
    monoid: &Bound<'py, Monoid>,
    u: Letters,
    v: Letters,
) -> PyResult<Bound<'py, PyArray1<i32>>> {
    let (py, u, v) = (monoid.py(), u.as_slice()?, v.as_slice()?);
    let table =
        with_monoid!(monoid.get(), m => run_long(py, || crate::questions::separation::separate(m, u, v)))?;
    Ok(table.into_pyarray(py))
}
