//! Orders, the algebra, homomorphisms, actions, identities and rewriting, for any monoid.

use std::sync::Arc;

use num_bigint::BigUint;
use numpy::PyReadonlyArray1;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::array::{Any, flat};
use super::counting::{ask, division, side};
use super::element::Element;
use super::errors::{run, run_long};
use super::families::{PyFamily, with_monoid};
use super::iterators::WordStream;
use super::literal::Letters;
use super::monoid::Monoid;
use super::numbers::word_tuple;
use crate::graph::{Graph, Relation, Structured, graph_of};
use crate::questions::maps::Homomorphisms;
use crate::questions::{homomorphisms as by_images, isomorphisms, rewriting, updates};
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
pub fn covers<'py>(monoid: &Bound<'py, Monoid>, left: Option<bool>) -> PyResult<Any<'py>> {
    flat(monoid.py(), ask!(monoid, s => s.covers(division(left)))?)
}

/// To Python, an order that the monoid lacks is a `TypeError`.
pub fn needs_edges_alone(owner: &Monoid) -> PyResult<()> {
    with_monoid!(owner, m => owner.structure(m).expect_edges_alone())
        .map_err(|error| PyTypeError::new_err(error.to_string()))
}

#[pyfunction]
pub fn bruhat_le(x: &Bound<Element>, y: &Bound<Element>) -> PyResult<bool> {
    let (py, owner) = (x.py(), x.get().monoid.get());
    needs_edges_alone(owner)?;
    with_monoid!(owner, m => {
        let (structure, x, y) = (owner.structure(m), x.get().of(m), owner.own(m, y)?);
        run(py, m.letters(y).saturating_add(m.weight(y)), || structure.bruhat_le(x, y))
    })
}

#[pyfunction]
pub fn bruhat_covers<'py>(monoid: &Bound<'py, Monoid>) -> PyResult<Any<'py>> {
    needs_edges_alone(monoid.get())?;
    flat(monoid.py(), ask!(monoid, s => s.bruhat_covers())?)
}

#[pyfunction]
pub fn absorbed(x: &Bound<Element>, left: bool) -> PyResult<Vec<Letter>> {
    let this = x.get();
    with_monoid!(this.monoid.get(), m => run(x.py(), m.weight(this.of(m)), || m.absorbed(this.of(m), side(left))))
}

#[pyfunction]
pub fn cartan_matrix<'py>(monoid: &Bound<'py, Monoid>) -> PyResult<Any<'py>> {
    flat(monoid.py(), ask!(monoid, s => s.cartan_matrix())?)
}

#[pyfunction]
pub fn quiver<'py>(monoid: &Bound<'py, Monoid>) -> PyResult<Any<'py>> {
    flat(monoid.py(), ask!(monoid, s => s.quiver())?)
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
        let (structure, images) = (target.get().structure(m), values(target.get(), m, &images)?);
        run_long(source.py(), || structure.broken_relation(&graph, &images))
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
    ask!(target, s => s.count_homomorphisms(graph))
}

#[pyfunction]
pub fn is_j_trivial(monoid: &Bound<Monoid>) -> PyResult<bool> {
    ask!(monoid, s => s.is_j_trivial())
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

#[pyfunction]
pub fn identity_counterexample(
    monoid: &Bound<Monoid>,
    u: Letters,
    v: Letters,
) -> PyResult<Option<Vec<Vec<Letter>>>> {
    let (u, v) = (u.as_slice()?, v.as_slice()?);
    ask!(monoid, s => s.identity_counterexample(u, v))
}

#[pyfunction]
pub fn automaton<'py>(monoid: &Bound<'py, Monoid>) -> PyResult<Any<'py>> {
    let (py, n) = (monoid.py(), monoid.get().n() as usize);
    flat(py, with_monoid!(monoid.get(), m => run_long(py, || rewriting::automaton(m)?.table(n)))?)
}

#[pyfunction]
pub fn left_sides(monoid: &Bound<Monoid>, longest: usize) -> PyResult<WordStream> {
    ask!(monoid, s => s.left_sides(longest)).map(WordStream::of)
}

#[pyfunction]
pub fn count_rules(monoid: &Bound<Monoid>) -> PyResult<Option<BigUint>> {
    ask!(monoid, s => s.count_rules())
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
