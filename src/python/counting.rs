//! Sizes, the order, and the shortest words of any monoid.

use num_bigint::{BigInt, BigUint};
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::array::{Any, flat};
use super::element::Element;
use super::errors::{run, run_long};
use super::families::{PyFamily, with_monoid};
use super::iterators::WordStream;
use super::literal::Letters;
use super::monoid::Monoid;
use super::numbers::int_tuple;
use crate::counting::{Census, Counted};
use crate::graph::{Division, HeckeKiselman, Structured, graph_of};
use crate::runtime::memory;
use crate::words::{Letter, Side};

type Tuple<'py> = Bound<'py, PyTuple>;

pub fn side(left: bool) -> Side {
    if left { Side::Left } else { Side::Right }
}

/// On a side, or with none on both.
pub fn division(left: Option<bool>) -> Division {
    left.map_or(Division::Within, |left| Division::On(side(left)))
}

/// Evaluates `$work`, without the GIL, with `$structure` as the [`Structure`](crate::questions::Structure) of `$monoid`.
macro_rules! ask {
    ($monoid:expr, $structure:ident => $work:expr) => {
        with_monoid!($monoid.get(), m => {
            let $structure = $monoid.get().structure(m);
            run_long($monoid.py(), || $work)
        })
    };
}
pub(super) use ask;

#[pyfunction]
pub fn is_finite(monoid: &Bound<Monoid>) -> PyResult<bool> {
    ask!(monoid, s => s.kept_census()?.decide_finite())
}

#[pyfunction]
pub fn size(monoid: &Bound<Monoid>) -> PyResult<Option<BigUint>> {
    ask!(monoid, s => s.kept_census()?.size())
}

#[pyfunction]
pub fn count(monoid: &Bound<Monoid>, length: BigUint) -> PyResult<BigUint> {
    ask!(monoid, s => s.kept_census()?.count(&length))
}

#[pyfunction]
pub fn dimension(monoid: &Bound<Monoid>) -> PyResult<Option<BigUint>> {
    ask!(monoid, s => <Own as Counted>::dimension(s.kept_census()?))
}

#[pyfunction]
pub fn growth_series<'py>(monoid: &Bound<'py, Monoid>) -> PyResult<(Tuple<'py>, Tuple<'py>)> {
    let series = ask!(monoid, s => s.kept_census()?.series())?;
    Ok((int_tuple(monoid.py(), &series.numerator)?, int_tuple(monoid.py(), &series.denominator)?))
}

/// The `rows` elements numbered `start`, `start + step`, … among all, or among those of `length`.
#[pyfunction]
pub fn elements<'py>(
    monoid: &Bound<'py, Monoid>,
    length: Option<BigUint>,
    start: BigInt,
    step: BigInt,
    rows: usize,
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let owner = monoid.get();
    with_monoid!(owner, m => {
        let found = run_long(monoid.py(), || {
            let census = owner.structure(m).kept_census()?;
            let nth = |i: &BigUint| length.as_ref().map_or_else(|| census.nth(i), |k| census.nth_of_length(k, i));
            let mut found = memory::room("the list", rows)?;
            for row in 0..rows {
                found.push(nth((&start + &step * row).magnitude())?);
            }
            Ok(found)
        })?;
        memory::afford("the list", 160.0 * rows as f64)?;
        found.into_iter().map(|x| Element::create(monoid, m, x)).collect()
    })
}

#[pyfunction]
pub fn index(monoid: &Bound<Monoid>, x: &Bound<Element>) -> PyResult<BigUint> {
    let owner = monoid.get();
    with_monoid!(owner, m => {
        let x = owner.own(m, x)?;
        run_long(monoid.py(), || owner.structure(m).kept_census()?.index(x))
    })
}

#[pyfunction]
pub fn cayley_graph<'py>(
    monoid: &Bound<'py, Monoid>,
    left: bool,
    radius: Option<usize>,
) -> PyResult<Bound<'py, PyArray1<i32>>> {
    let targets =
        ask!(monoid, s => crate::counting::cayley_graph(s.monoid(), s.kept_census()?, side(left), radius))?;
    Ok(targets.into_pyarray(monoid.py()))
}

#[pyfunction]
pub fn idempotents(monoid: &Bound<Monoid>) -> PyResult<WordStream> {
    with_monoid!(monoid.get(), m => run_long(monoid.py(), || graph_of(m).map(drop).map(|()| WordStream::of(m.idempotents()))))
}

#[pyfunction]
pub fn reduced_words(x: &Bound<Element>, right_to_left: bool) -> PyResult<WordStream> {
    let this = x.get();
    let words = with_monoid!(this.monoid.get(), m => run_long(x.py(), || m.reduced_words(this.of(m))))?;
    Ok(WordStream::of(words).reversed(right_to_left))
}

#[pyfunction]
pub fn descents(x: &Bound<Element>, left: bool) -> PyResult<Vec<Letter>> {
    let this = x.get();
    with_monoid!(this.monoid.get(), m => run_long(x.py(), || m.descents(this.of(m), side(left))))
}

#[pyfunction]
pub fn idempotent_power<'py>(x: &Bound<'py, Element>) -> PyResult<Option<Bound<'py, PyAny>>> {
    let (this, owner) = (x.get(), x.get().monoid.bind(x.py()));
    with_monoid!(owner.get(), m => {
        run_long(x.py(), || m.idempotent_power(m.afforded(this.of(m))?))?.map(|power| Element::create(owner, m, power)).transpose()
    })
}

#[pyfunction]
pub fn quotient<'py>(
    y: &Bound<'py, Element>,
    x: &Bound<Element>,
    left: bool,
) -> PyResult<Option<Bound<'py, PyAny>>> {
    let (py, owner) = (y.py(), y.get().monoid.bind(y.py()));
    with_monoid!(owner.get(), m => {
        let (x, y) = (owner.get().own(m, x)?, y.get().of(m));
        let z = run(py, 8 * (m.weight(x) + m.weight(y)) + m.overhead(), || m.divide(y, x, side(left)))?;
        z.map(|z| Element::create(owner, m, z)).transpose()
    })
}

#[pyfunction]
pub fn zero_of<'py>(monoid: &Bound<'py, Monoid>, letters: Letters) -> PyResult<Option<Bound<'py, PyAny>>> {
    let letters = letters.as_slice()?;
    with_monoid!(monoid.get(), m => {
        run_long(monoid.py(), || m.zero_of(letters))?.map(|zero| Element::create(monoid, m, zero)).transpose()
    })
}

/// The word, and the two tables, flat.
#[pyfunction]
pub fn explain_infinite<'py>(
    monoid: &Bound<'py, Monoid>,
) -> PyResult<Option<(Vec<Letter>, Any<'py>, Any<'py>)>> {
    let py = monoid.py();
    let proof = with_monoid!(monoid.get(), m => run_long(py, || m.explain_infinite()))?;
    proof.map(|proof| Ok((proof.word, flat(py, proof.targets)?, flat(py, proof.weights)?))).transpose()
}

/// -1, 0 or 1, as `x` stands before `y` in the monoid's order, is `y`, or stands after it.
#[pyfunction]
pub fn compare_places(monoid: &Bound<Monoid>, x: &Bound<Element>, y: &Bound<Element>) -> PyResult<i8> {
    let owner = monoid.get();
    with_monoid!(owner, m => {
        let (x, y) = (owner.own(m, x)?, owner.own(m, y)?);
        run_long(monoid.py(), || Ok(owner.structure(m).kept_census()?.sort_key(x)?.cmp(&owner.structure(m).kept_census()?.sort_key(y)?) as i8))
    })
}
