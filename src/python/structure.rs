//! Orders, the algebra, homomorphisms, actions, identities and rewriting, for any monoid.

use std::sync::Arc;

use num_bigint::BigUint;
use numpy::PyReadonlyArray1;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::array::{Any, flat};
use super::counting::side;
use super::element::Element;
use super::errors::{run, run_long};
use super::families::{PyFamily, with_monoid};
use super::iterators::WordStream;
use super::literal::Letters;
use super::monoid::Monoid;
use super::numbers::word_tuple;
use crate::graph::{Graph, Relation, Structured, graph_of};
use crate::questions::identities::Identity;
use crate::questions::maps::Homomorphisms;
use crate::questions::{
    algebra, bruhat, hasse, homomorphisms as by_images, isomorphisms, rewriting, updates,
};
use crate::runtime::{Result, memory};
use crate::words::Letter;

fn graph(monoid: &Bound<Monoid>) -> Result<Arc<Graph>> {
    with_monoid!(monoid.get(), m => graph_of(m))
}

#[pyfunction]
pub fn is_factor(x: &Bound<Element>, y: &Bound<Element>) -> PyResult<bool> {
    let (py, owner) = (x.py(), x.get().monoid.get());
    with_monoid!(owner, m => {
        let (x, y) = (x.get().of(m), owner.own(m, y)?);
        run_long(py, || crate::questions::is_factor(m, m.afforded(x)?, m.afforded(y)?))
    })
}

#[pyfunction]
pub fn covers<'py>(monoid: &Bound<'py, Monoid>, lefts: Vec<bool>) -> PyResult<Any<'py>> {
    let (py, owner, sides) = (monoid.py(), monoid.get(), lefts.into_iter().map(side).collect::<Vec<_>>());
    flat(py, with_monoid!(owner, m => run_long(py, || hasse::covers(m, owner.census(m)?, &sides)))?)
}

pub fn needs_edges_alone(owner: &Monoid) -> PyResult<()> {
    if with_monoid!(owner, m => m.has_arrow()) {
        let name = owner.name();
        return Err(PyTypeError::new_err(format!(
            "the Bruhat order needs a graph with edges alone, and {name} has an arrow"
        )));
    }
    Ok(())
}

#[pyfunction]
pub fn bruhat_le(x: &Bound<Element>, y: &Bound<Element>) -> PyResult<bool> {
    let (py, owner) = (x.py(), x.get().monoid.get());
    needs_edges_alone(owner)?;
    with_monoid!(owner, m => {
        let (x, y) = (x.get().of(m), owner.own(m, y)?);
        run(py, m.letters(y).saturating_add(m.weight(y)), || m.bruhat_le(x, y))
    })
}

#[pyfunction]
pub fn bruhat_covers<'py>(monoid: &Bound<'py, Monoid>) -> PyResult<Any<'py>> {
    let (py, owner) = (monoid.py(), monoid.get());
    needs_edges_alone(owner)?;
    flat(py, with_monoid!(owner, m => run_long(py, || bruhat::covers(m, owner.census(m)?)))?)
}

#[pyfunction]
pub fn absorbed(x: &Bound<Element>, left: bool) -> PyResult<Vec<Letter>> {
    let this = x.get();
    with_monoid!(this.monoid.get(), m => run(x.py(), m.weight(this.of(m)), || m.absorbed(this.of(m), side(left))))
}

#[pyfunction]
pub fn cartan_matrix<'py>(monoid: &Bound<'py, Monoid>) -> PyResult<Any<'py>> {
    let (py, owner) = (monoid.py(), monoid.get());
    flat(py, with_monoid!(owner, m => run_long(py, || algebra::cartan_matrix(m, owner.census(m)?)))?)
}

#[pyfunction]
pub fn quiver<'py>(monoid: &Bound<'py, Monoid>) -> PyResult<Any<'py>> {
    let (py, owner) = (monoid.py(), monoid.get());
    flat(py, with_monoid!(owner, m => run_long(py, || algebra::quiver(m, owner.census(m)?)))?)
}

pub fn factors_of(x: &Bound<Element>) -> PyResult<Vec<(Vec<Letter>, BigUint)>> {
    let this = x.get();
    with_monoid!(this.monoid.get(), m => run(x.py(), m.letters(this.of(m)), || m.factors(this.of(m))))
}

/// Words and exponents whose product is `x`.
#[pyfunction]
pub fn factors<'py>(x: &Bound<'py, Element>) -> PyResult<Vec<(Bound<'py, PyTuple>, BigUint)>> {
    factors_of(x)?.into_iter().map(|(word, k)| Ok((word_tuple(x.py(), word, false)?, k))).collect()
}

pub fn values<'a, M: PyFamily>(
    owner: &Monoid,
    m: &M,
    images: &'a [Bound<Element>],
) -> PyResult<Vec<&'a M::Element>> {
    images.iter().map(|x| owner.own(m, x)).collect()
}

/// In these three, `images` are elements of `target`, one for each generator of the source.
#[pyfunction]
pub fn broken_relation(
    source: &Bound<Monoid>,
    target: &Bound<Monoid>,
    images: Vec<Bound<Element>>,
) -> PyResult<Option<Relation>> {
    let graph = graph(source)?;
    with_monoid!(target.get(), m => {
        let images = values(target.get(), m, &images)?;
        run_long(source.py(), || by_images::broken_relation(&graph, m, &images))
    })
}

#[pyfunction]
pub fn image<'py>(
    x: &Bound<Element>,
    target: &Bound<'py, Monoid>,
    images: Vec<Bound<Element>>,
) -> PyResult<Any<'py>> {
    let factors = factors_of(x)?;
    with_monoid!(target.get(), m => {
        let images = values(target.get(), m, &images)?;
        Element::create(target, m, run_long(x.py(), || by_images::image(m, &images, &factors))?)
    })
}

#[pyfunction]
pub fn homomorphisms(source: &Bound<Monoid>, target: &Bound<Monoid>) -> PyResult<WordStream> {
    let graph = graph(source)?;
    with_monoid!(target.get(), m => run_long(source.py(), || Homomorphisms::new(graph, m).map(WordStream::of)))
}

#[pyfunction]
pub fn count_homomorphisms(source: &Bound<Monoid>, target: &Bound<Monoid>) -> PyResult<BigUint> {
    let graph = graph(source)?;
    with_monoid!(target.get(), m => run_long(source.py(), || Homomorphisms::new(graph, m)?.total()))
}

#[pyfunction]
pub fn is_j_trivial(monoid: &Bound<Monoid>) -> PyResult<bool> {
    with_monoid!(monoid.get(), m => run_long(monoid.py(), || m.is_j_trivial()))
}

#[pyfunction]
pub fn automorphisms(monoid: &Bound<Monoid>) -> PyResult<WordStream> {
    let graph = graph(monoid)?;
    run_long(monoid.py(), || isomorphisms::Automorphisms::new(graph).map(WordStream::of))
}

#[pyfunction]
pub fn isomorphism(source: &Bound<Monoid>, target: &Bound<Monoid>) -> PyResult<Option<Vec<Letter>>> {
    let (from, to) = (graph(source)?, graph(target)?);
    run_long(source.py(), || isomorphisms::isomorphism(&from, &to))
}

/// `u` and `v` are words in the variables 1 to `variables`.
#[pyfunction]
pub fn identity_counterexample(
    monoid: &Bound<Monoid>,
    u: Letters,
    v: Letters,
    variables: usize,
) -> PyResult<Option<Vec<Vec<Letter>>>> {
    let (owner, identity) = (monoid.get(), Identity { sides: [u.as_slice()?, v.as_slice()?], variables });
    with_monoid!(owner, m => run_long(monoid.py(), || identity.counterexample(m, owner.census(m)?)))
}

#[pyfunction]
pub fn automaton<'py>(monoid: &Bound<'py, Monoid>) -> PyResult<Any<'py>> {
    let (py, n) = (monoid.py(), monoid.get().n() as usize);
    flat(py, with_monoid!(monoid.get(), m => run_long(py, || rewriting::automaton(m)?.table(n)))?)
}

#[pyfunction]
pub fn left_sides(monoid: &Bound<Monoid>, longest: usize) -> PyResult<WordStream> {
    let sides = |words: Result<_>| rewriting::LeftSides::new(&words?, longest).map(WordStream::of);
    with_monoid!(monoid.get(), m => run_long(monoid.py(), || sides(rewriting::automaton(m))))
}

#[pyfunction]
pub fn count_rules(monoid: &Bound<Monoid>) -> PyResult<Option<BigUint>> {
    with_monoid!(monoid.get(), m => run_long(monoid.py(), || rewriting::count_rules(m)))
}

/// The tables of an update system, which the Python side has checked.
#[pyclass(frozen, module = "hkmonoid._native")]
pub struct Updates(Arc<Graph>, updates::Updates);

#[pymethods]
impl Updates {
    #[new]
    fn new(monoid: &Bound<Monoid>, sizes: Vec<u64>, tables: Vec<PyReadonlyArray1<u32>>) -> PyResult<Self> {
        let copy = |table: &PyReadonlyArray1<u32>| Ok(memory::copy("the tables", table.as_slice()?)?);
        Ok(Self(
            graph(monoid)?,
            updates::Updates { sizes, tables: tables.iter().map(copy).collect::<PyResult<_>>()? },
        ))
    }

    fn act(&self, py: Python, word: Letters, mut state: Vec<u32>) -> PyResult<Vec<u32>> {
        let word = word.as_slice()?;
        run_long(py, || self.1.act(&self.0, word, &mut state))?;
        Ok(state)
    }
}
