//! Submonoids, divisors and multiples, and counts of words.

use num_bigint::BigUint;
use pyo3::prelude::*;

use super::array::{Any, Array};
use super::counting::division;
use super::element::Element;
use super::errors::run_long;
use super::families::{PyFamily, with_monoid};
use super::monoid::Monoid;
use crate::questions::Whole;
use crate::questions::subsets::Found;
use crate::words::stepper::Stepping as _;

fn subset<'py, M: PyFamily>(
    monoid: &Bound<'py, Monoid>,
    m: &M,
    find: &(dyn Fn(Whole<M>) -> Found<M> + Sync),
) -> PyResult<Any<'py>> {
    let owner = monoid.get();
    Array::create(monoid, run_long(monoid.py(), || owner.home(m).of_subset(find(owner.whole(m)?)?))?, None)
}

#[pyfunction]
pub fn submonoid<'py>(monoid: &Bound<'py, Monoid>, generators: Vec<Bound<Element>>) -> PyResult<Any<'py>> {
    with_monoid!(monoid.get(), m => {
        let generators = generators.iter().map(|x| Ok(m.copied(m.afforded(monoid.get().own(m, x)?)?)?)).collect::<PyResult<Vec<_>>>()?;
        subset(monoid, m, &|whole| whole.submonoid(&generators))
    })
}

#[pyfunction]
pub fn divisors<'py>(x: &Bound<'py, Element>, left: Option<bool>) -> PyResult<Any<'py>> {
    let (this, owner) = (x.get(), x.get().monoid.bind(x.py()));
    with_monoid!(owner.get(), m => subset(owner, m, &|whole| whole.divisors(m.afforded(this.of(m))?, division(left))))
}

#[pyfunction]
pub fn multiples<'py>(x: &Bound<'py, Element>, left: Option<bool>) -> PyResult<Any<'py>> {
    let (this, owner) = (x.get(), x.get().monoid.bind(x.py()));
    with_monoid!(owner.get(), m => subset(owner, m, &|whole| whole.multiples(m.afforded(this.of(m))?, division(left))))
}

#[pyfunction]
pub fn count_words(x: &Bound<Element>, length: BigUint) -> PyResult<BigUint> {
    let (this, owner) = (x.get(), x.get().monoid.get());
    with_monoid!(owner, m => run_long(x.py(), || owner.whole(m)?.count_words(m.afforded(this.of(m))?, &length)))
}
