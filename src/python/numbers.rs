//! Integers of any size, in and out. Floats and booleans are not integers here.

use std::convert::Infallible;
use std::fmt::Display;

use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;
use numpy::{PyUntypedArray, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyFrozenSet, PyInt, PyList, PySet, PyTuple};

use super::containers::{in_order, refuse_table};
use super::errors::wrong_type;
use super::sequence::{lend, small_integers};
use crate::runtime::{brief, limits, memory};
use crate::words::Letter;

pub fn integer(value: &Bound<PyAny>, what: impl Display) -> PyResult<BigInt> {
    let is_integer = value.is_exact_instance_of::<PyInt>() || {
        let class = value.get_type();
        class.hasattr(intern!(value.py(), "__index__"))?
            && !matches!(class.name()?.to_str()?, "bool" | "bool_")
    };
    let refusal = || wrong_type(format_args!("{what} must be an integer"), value);
    if !is_integer {
        return Err(refusal());
    }
    value.extract::<i64>().map(BigInt::from).or_else(|_| value.extract().map_err(|_| refusal()))
}

pub fn natural(value: &Bound<PyAny>, what: &str) -> PyResult<BigUint> {
    let value = integer(value, what)?;
    value
        .to_biguint()
        .ok_or_else(|| PyValueError::new_err(format!("{what} must not be negative, got {}", brief(&value))))
}

/// A natural number that is about to be held against a limit, so a huge one may saturate.
pub fn size(value: &Bound<PyAny>, what: &str) -> PyResult<u64> {
    Ok(natural(value, what)?.to_u64().unwrap_or(u64::MAX))
}

/// The terms of a sequence that should have at most `most` of them.
pub fn integers(values: &Bound<PyAny>, what: &str, most: usize) -> PyResult<Vec<BigInt>> {
    let mut terms = Vec::new();
    for (i, value) in in_order(values, format_args!("{what} must be a sequence of integers"))?.enumerate() {
        if i > 2 * most + 1000 {
            return Err(PyValueError::new_err(format!(
                "{what} has too many entries: expected at most {most}"
            )));
        }
        crate::runtime::interrupt::tick(16)?;
        memory::push(what, &mut terms, integer(&value?, format_args!("entry {} of {what}", i + 1))?)?;
    }
    Ok(terms)
}

/// The terms of a list, a tuple or a NumPy array, if they are at most `most` plain integers that fit 64 bits.
/// The terms are borrowed, or else copied to `buffer`. For anything else, [`integers`] reads or refuses the terms.
#[inline]
pub fn plain_integers<'a>(
    values: &'a Bound<PyAny>,
    most: usize,
    buffer: &'a mut Vec<i64>,
) -> Option<&'a [i64]> {
    if let Ok(array) = values.cast_exact::<PyUntypedArray>() {
        return lend(array).filter(|terms| array.ndim() == 1 && terms.len() <= most)?.widened(buffer);
    }
    let is_listed = values.is_exact_instance_of::<PyTuple>() || values.is_exact_instance_of::<PyList>();
    let length = is_listed.then(|| values.len().ok()).flatten().filter(|&length| length <= most)?;
    buffer.try_reserve_exact(length).ok()?;
    buffer.resize(length, 0);
    (small_integers(values, 0, buffer) == length).then_some(buffer)
}

/// The arrows or the edges of a graph, as `kind` says.
pub fn pairs(given: &Bound<PyAny>, kind: &str) -> PyResult<Vec<(Letter, Letter)>> {
    let (expected, one, mut pairs) =
        (format!("the {kind}s must be pairs (i, j)"), format!("an {kind}"), Vec::new());
    refuse_table(given, &expected)?;
    let class = given.get_type();
    if kind != "edge"
        && class.module().is_ok_and(|module| module.to_string_lossy().starts_with("networkx"))
        && ["Edge", "MultiEdge"]
            .iter()
            .any(|view| class.name().is_ok_and(|name| name.to_string_lossy().starts_with(view)))
    {
        return Err(PyValueError::new_err(
            "these are the edges of an undirected graph, so they are no arrows; from_graph gives its monoid",
        ));
    }
    for pair in given.try_iter().map_err(|_| wrong_type(&expected, given))? {
        limits::arrows(pairs.len() as u64 + 1)?;
        let mut pair = pair?;
        if kind == "edge" && (pair.is_instance_of::<PySet>() || pair.is_instance_of::<PyFrozenSet>()) {
            pair = pair.try_iter()?.into_any(); // its ends have no order
        }
        let ends = integers(&pair, &one, 2)?;
        let [a, b] = &ends[..] else {
            return Err(PyValueError::new_err(format!(
                "{one} is a pair (i, j), got {} numbers; for a matrix, use Oriented.from_matrix or from_graph",
                ends.len()
            )));
        };
        let stray = || {
            PyValueError::new_err(format!(
                "the {kind} ({}, {}) has a vertex outside 1 to n",
                brief(a),
                brief(b)
            ))
        };
        memory::push("the graph", &mut pairs, a.to_u32().zip(b.to_u32()).ok_or_else(stray)?)?;
    }
    Ok(pairs)
}

pub fn int<'py>(py: Python<'py>, value: &BigInt) -> PyResult<Bound<'py, PyInt>> {
    match value.to_i64() {
        Some(small) => Ok(PyInt::new(py, small)),
        None => value.into_pyobject(py),
    }
}

pub fn int_tuple<'py>(py: Python<'py>, values: &[BigInt]) -> PyResult<Bound<'py, PyTuple>> {
    memory::afford("the integers", 48.0 * values.len() as f64)?;
    let convert = |value: &BigInt| {
        crate::runtime::interrupt::tick(8 + value.bits() as usize / 8)?;
        int(py, value)
    };
    PyTuple::new(py, values.iter().map(convert).collect::<PyResult<Vec<_>>>()?)
}

/// An item of a long tuple, with its position. Its conversion looks for Ctrl-C now and then, as a long word
/// takes seconds.
struct Watched<T>(usize, T);

impl<'py, T: IntoPyObject<'py, Error = Infallible>> IntoPyObject<'py> for Watched<T> {
    type Target = T::Target;
    type Output = T::Output;
    type Error = PyErr;

    #[inline]
    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        crate::runtime::interrupt::tick_at(self.0)?;
        Ok(self.1.into_pyobject(py)?)
    }
}

/// The tuple of `items`, each of which takes that many `bytes` there.
#[inline]
fn watched_tuple<'py, T: IntoPyObject<'py, Error = Infallible>>(
    py: Python<'py>,
    (what, bytes): (&str, f64),
    items: impl ExactSizeIterator<Item = T>,
) -> PyResult<Bound<'py, PyTuple>> {
    // PyO3 panics if Python cannot make the tuple.
    memory::afford(what, bytes * items.len() as f64)?;
    PyTuple::new(py, items.enumerate().map(|(i, item)| Watched(i, item)))
}

/// The bytes of an entry of a tuple whose object is shared, and of one that has an `int` of its own.
const SHARED_ENTRY: f64 = 8.0;
const OWN_ENTRY: f64 = 40.0;
/// CPython has one object for each integer up to this.
const GREATEST_SHARED: Letter = 256;

/// [`int_tuple`] for machine integers.
#[inline]
pub fn small_tuple(
    py: Python<'_>,
    values: impl ExactSizeIterator<Item = i64>,
) -> PyResult<Bound<'_, PyTuple>> {
    watched_tuple(py, ("the integers", OWN_ENTRY), values)
}

pub fn word_tuple(
    py: Python<'_>,
    mut word: Vec<Letter>,
    right_to_left: bool,
) -> PyResult<Bound<'_, PyTuple>> {
    if right_to_left {
        word.reverse();
    }
    let greatest = word.iter().copied().max().unwrap_or(0);
    if greatest <= GREATEST_SHARED || word.len() < 2 * greatest as usize {
        let bytes = if greatest <= GREATEST_SHARED { SHARED_ENTRY } else { OWN_ENTRY };
        return watched_tuple(py, ("the word", bytes), word.into_iter());
    }
    // The letters repeat, so all occurrences of each share one object.
    memory::afford("the word", OWN_ENTRY * f64::from(greatest))?;
    let objects: Vec<_> = (0..=greatest).map(|letter| PyInt::new(py, letter)).collect();
    watched_tuple(py, ("the word", SHARED_ENTRY), word.iter().map(|&letter| &objects[letter as usize]))
}

/// An integer in decimal, past the 4300 digits at which `str` gives up.
#[pyfunction]
pub fn decimal(py: Python, value: BigInt) -> String {
    if value.bits() < 1 << 14 { value.to_string() } else { py.detach(|| value.to_string()) }
}
