//! Submonoids, divisors and multiples, and counts of words.

use num_bigint::BigUint;
use pyo3::prelude::*;

use super::array::{Any, Array};
use super::counting::division;
use super::element::Element;
use super::errors::run_long;
use super::families::{PyFamily, with_monoid};
use super::monoid::Monoid;
use crate::questions::Structure;
use crate::questions::subsets::Found;
use crate::words::stepper::Stepping as _;

fn subset<'py, M: PyFamily>(
    monoid: &Bound<'py, Monoid>,
    m: &M,
    find: &(dyn Fn(&Structure<M>) -> Found<M> + Sync),
) -> PyResult<Any<'py>> {
    let structure = monoid.get().structure(m);
    Array::create(monoid, run_long(monoid.py(), || structure.of_subset(find(structure)?))?, None)
}

#[pyfunction]
pub fn submonoid<'py>(monoid: &Bound<'py, Monoid>, generators: Vec<Bound<Element>>) -> PyResult<Any<'py>> {
    with_monoid!(monoid.get(), m => {
        let generators = generators.iter().map(|x| Ok(m.copied(m.afforded(monoid.get().own(m, x)?)?)?)).collect::<PyResult<Vec<_>>>()?;
        subset(monoid, m, &|structure| structure.find_submonoid(&generators))
    })
}

#[pyfunction]
pub fn divisors<'py>(x: &Bound<'py, Element>, left: Option<bool>) -> PyResult<Any<'py>> {
    let (this, owner) = (x.get(), x.get().monoid.bind(x.py()));
    with_monoid!(owner.get(), m => subset(owner, m, &|structure| structure.find_divisors(m.afforded(this.of(m))?, division(left))))
}

#[pyfunction]
pub fn multiples<'py>(x: &Bound<'py, Element>, left: Option<bool>) -> PyResult<Any<'py>> {
    let (this, owner) = (x.get(), x.get().monoid.bind(x.py()));
    with_monoid!(owner.get(), m => subset(owner, m, &|structure| structure.find_multiples(m.afforded(this.of(m))?, division(left))))
}

#[pyfunction]
pub fn count_words(x: &Bound<Element>, length: BigUint) -> PyResult<BigUint> {
    let (this, owner) = (x.get(), x.get().monoid.get());
    with_monoid!(owner, m => run_long(x.py(), || owner.structure(m).count_words(m.afforded(this.of(m))?, &length)))
}
