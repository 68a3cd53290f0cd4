//! The descriptions of an element of L_n or C_n, in and out.

use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::element::Element;
use super::errors::run;
use super::monoid::{Monoid, normal_word};
use super::numbers::{int_tuple, integers, plain_integers, small_tuple, word_tuple};
use crate::families::webs::{Couple, Web, WebMonoid, advance};
use crate::runtime::Result;
use crate::words::Monoid as _;

type Tuple<'py> = Bound<'py, PyTuple>;

/// Computes something of the web `x`.
fn describe<T: Send>(
    x: &Bound<Element>,
    work: impl FnOnce(&WebMonoid, &Web) -> Result<T> + Send,
) -> PyResult<T> {
    let m = x.get().monoid.get().webs()?;
    let web = x.get().of(m);
    m.afford_strands()?;
    run(x.py(), 8 * m.strands(), || work(m, web))
}

/// Computes a web, as an element of `owner`.
pub fn build<'py>(
    owner: &Bound<'py, Monoid>,
    work: impl FnOnce(&WebMonoid) -> Result<Web> + Send,
) -> PyResult<Bound<'py, PyAny>> {
    let m = owner.get().webs()?;
    m.afford_strands()?;
    Element::create(owner, m, run(owner.py(), 8 * m.strands(), || work(m))?)
}

fn entries(owner: &Bound<Monoid>, values: &Bound<PyAny>, what: &str) -> PyResult<Vec<BigInt>> {
    integers(values, what, owner.get().webs()?.strands())
}

#[pyfunction]
pub fn state<'py>(x: &Bound<'py, Element>) -> PyResult<Tuple<'py>> {
    let m = x.get().monoid.get().webs()?;
    match m.small_state(x.get().of(m)) {
        Some(state) => small_tuple(x.py(), state),
        None => int_tuple(x.py(), &describe(x, WebMonoid::state)?),
    }
}

#[pyfunction]
pub fn rank(x: &Bound<Element>) -> PyResult<u64> {
    describe(x, |_, web| Ok(web.rank()))
}

fn permutation_of<'py>(py: Python<'py>, m: &WebMonoid, x: &Web) -> PyResult<Tuple<'py>> {
    m.afford_strands()?;
    match run(py, m.strands(), || Ok(x.small_permutation()))? {
        Some(ends) => small_tuple(py, ends.iter().copied()),
        None => int_tuple(py, &run(py, 8 * m.strands(), || m.permutation(x))?),
    }
}

#[pyfunction]
pub fn permutation<'py>(x: &Bound<'py, Element>) -> PyResult<Tuple<'py>> {
    let m = x.get().monoid.get().webs()?;
    permutation_of(x.py(), m, x.get().of(m))
}

#[pyfunction]
pub fn couple<'py>(x: &Bound<'py, Element>, left: bool) -> PyResult<(Tuple<'py>, Tuple<'py>)> {
    let (py, m) = (x.py(), x.get().monoid.get().webs()?);
    m.afford_strands()?;
    if !left
        && let (strands, turns) = x.get().of(m).right_strands()
        && let Some(turns) = turns.to_u32()
    {
        let shift = i64::from(turns) * m.strands() as i64 + 1;
        let a = small_tuple(py, strands.iter().map(|&(a, _)| a + 1))?;
        return Ok((a, small_tuple(py, strands.iter().map(|&(_, b)| b + shift))?));
    }
    let Couple { a, b } = describe(x, if left { WebMonoid::left_couple } else { WebMonoid::couple })?;
    Ok((int_tuple(py, &a)?, int_tuple(py, &b)?))
}

#[pyfunction]
pub fn from_state<'py>(monoid: &Bound<'py, Monoid>, state: &Bound<PyAny>) -> PyResult<Bound<'py, PyAny>> {
    let state = entries(monoid, state, "the state")?;
    build(monoid, |m| m.with_state(&state))
}

#[pyfunction]
pub fn from_permutation<'py>(
    monoid: &Bound<'py, Monoid>,
    window: &Bound<PyAny>,
) -> PyResult<Bound<'py, PyAny>> {
    let window = entries(monoid, window, "the permutation")?;
    build(monoid, |m| m.with_permutation(&window))
}

/// [`from_permutation`] for a list, a tuple or an array that needs no preparation. It gives `None` for anything
/// else, and for a permutation that is refused.
#[pyfunction]
pub fn from_plain_permutation<'py>(
    monoid: &Bound<'py, Monoid>,
    ends: &Bound<PyAny>,
) -> PyResult<Option<Bound<'py, PyAny>>> {
    let (m, buffer) = (monoid.get().webs()?, &mut Vec::new());
    m.afford_strands()?;
    let Some(ends) = plain_integers(ends, m.strands(), buffer) else { return Ok(None) };
    let web = run(monoid.py(), m.strands(), || Ok(m.web_of_small_permutation(ends)))?;
    web.map(|web| Element::create(monoid, m, web)).transpose()
}

/// The monoid inside `owner`, and its element with the couple (`a`, `b`).
#[inline]
fn web_of_couple<'a>(
    owner: &'a Bound<Monoid>,
    a: &Bound<PyAny>,
    b: &Bound<PyAny>,
) -> PyResult<(&'a WebMonoid, Web)> {
    let (py, m, [first, second]) = (owner.py(), owner.get().webs()?, &mut [Vec::new(), Vec::new()]);
    m.afford_strands()?;
    if let Some((a, b)) = plain_integers(a, m.strands(), first).zip(plain_integers(b, m.strands(), second))
        && let Some(web) = run(py, m.strands(), || Ok(m.web_of_small_couple(a, b)))?
    {
        return Ok((m, web));
    }
    let (a, b) = (entries(owner, a, "a")?, entries(owner, b, "b")?);
    Ok((m, run(py, 8 * m.strands(), || m.with_couple(&a, &b))?))
}

#[pyfunction]
pub fn from_couple<'py>(
    monoid: &Bound<'py, Monoid>,
    a: &Bound<PyAny>,
    b: &Bound<PyAny>,
) -> PyResult<Bound<'py, PyAny>> {
    let (m, web) = web_of_couple(monoid, a, b)?;
    Element::create(monoid, m, web)
}

/// The permutation of the couple's element, with no Python object for that element.
#[pyfunction]
pub fn completion<'py>(
    monoid: &Bound<'py, Monoid>,
    a: &Bound<PyAny>,
    b: &Bound<PyAny>,
) -> PyResult<Tuple<'py>> {
    let (m, web) = web_of_couple(monoid, a, b)?;
    permutation_of(monoid.py(), m, &web)
}

/// The word of the couple's element, with no Python object for that element.
#[pyfunction]
pub fn spiral<'py>(
    monoid: &Bound<'py, Monoid>,
    a: &Bound<PyAny>,
    b: &Bound<PyAny>,
    right_to_left: bool,
) -> PyResult<Tuple<'py>> {
    let (py, (m, web)) = (monoid.py(), web_of_couple(monoid, a, b)?);
    word_tuple(py, normal_word(py, m, &web, false)?, right_to_left)
}

#[pyfunction]
pub fn lattice_path(x: &Bound<Element>) -> PyResult<String> {
    Ok(describe(x, WebMonoid::lattice_path)?.into_iter().map(|up| if up { 'N' } else { 'E' }).collect())
}

#[pyfunction]
pub fn from_lattice_path<'py>(monoid: &Bound<'py, Monoid>, steps: &str) -> PyResult<Bound<'py, PyAny>> {
    build(monoid, |m| m.with_lattice_path(&steps.bytes().map(|step| step == b'N').collect::<Vec<_>>()))
}

#[pyfunction]
pub fn mirror<'py>(x: &Bound<'py, Element>) -> PyResult<Bound<'py, PyAny>> {
    let this = x.get();
    build(this.monoid.bind(x.py()), |m| Ok(m.mirror(this.of(m))))
}

#[pyfunction]
pub fn rotate<'py>(x: &Bound<'py, Element>, steps: i64) -> PyResult<Bound<'py, PyAny>> {
    let this = x.get();
    build(this.monoid.bind(x.py()), |m| m.rotate(this.of(m), steps))
}

/// Up to `count` elements that come after `x` in L_n.
#[pyfunction]
pub fn following<'py>(x: &Bound<'py, Element>, count: usize) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let owner = x.get().monoid.bind(x.py());
    let m = owner.get().webs()?;
    m.afford_strands()?;
    let mut f = x.get().of(m).window().to_vec();
    let next = std::iter::from_fn(|| advance(&mut f).then(|| Web::from_values(&f, BigUint::ZERO)));
    next.take(count).map(|web| Element::create(owner, m, web)).collect()
}
