//! Diagrams, with their faces and moves as plain tuples.

use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::errors::run_long;
use super::literal::Letters;
use super::monoid::Monoid;
use super::numbers::word_tuple;
use super::webs::build;
use crate::runtime::memory;
use crate::words::Letter;

type Face = (Vec<usize>, Vec<u32>, bool, bool);
type Crossing = (Letter, [i64; 2], [i64; 2]);

#[pyclass(frozen, eq, hash, module = "hkmonoid._native")]
#[derive(PartialEq, Hash)]
pub struct Diagram(crate::families::webs::Diagram);

#[pymethods]
impl Diagram {
    #[new]
    fn new(monoid: &Bound<Monoid>, word: Letters, twist: i64) -> PyResult<Self> {
        let (m, word) = (*monoid.get().webs()?, memory::copy("the diagram", word.as_slice()?)?);
        run_long(monoid.py(), || crate::families::webs::Diagram::new(m, word, twist)).map(Self)
    }

    fn word<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        word_tuple(py, self.0.word().into(), false)
    }

    fn crossings(&self) -> usize {
        self.0.word().len()
    }

    fn twist(&self) -> i64 {
        self.0.twist()
    }

    fn then(&self, py: Python, other: &Self) -> PyResult<Self> {
        run_long(py, || self.0.then(&other.0)).map(Self)
    }

    fn permutation(&self, py: Python) -> Vec<i64> {
        py.detach(|| self.0.permutation())
    }

    fn is_web(&self, py: Python) -> bool {
        py.detach(|| self.0.is_web())
    }

    fn element<'py>(&self, monoid: &Bound<'py, Monoid>) -> PyResult<Bound<'py, PyAny>> {
        build(monoid, |_| self.0.element())
    }

    fn faces(&self, py: Python, corners: usize) -> PyResult<Vec<Face>> {
        let faces = run_long(py, || if corners == 2 { self.0.bigons() } else { self.0.triangles() })?;
        Ok(faces
            .into_iter()
            .map(|face| (face.crossings, face.strands, face.minimal, face.contractible))
            .collect())
    }

    fn apply(&self, py: Python, corners: Vec<usize>, flip: bool) -> PyResult<Self> {
        run_long(py, || if flip { self.0.flip(&corners) } else { self.0.shrink(&corners) }).map(Self)
    }

    /// The moves, flat: three corners, of which a bigon repeats its top, and the crossing removed.
    fn disentangle<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, numpy::PyArray1<usize>>, Self)> {
        let (moves, web) = run_long(py, || self.0.disentangle())?;
        let flat = moves
            .iter()
            .flat_map(|m| [m.crossings[0], m.crossings[1], m.crossings[m.crossings.len() - 1], m.removed]);
        Ok((numpy::PyArray1::from_iter(py, flat), Self(web)))
    }

    fn straight_crossings(&self, py: Python) -> PyResult<Vec<Crossing>> {
        let crossings = run_long(py, || self.0.straight_crossings())?;
        Ok(crossings.into_iter().map(|c| (c.letter, c.strands, c.height)).collect())
    }
}
