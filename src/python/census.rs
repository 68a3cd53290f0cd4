//! The sizes of the monoids of many small graphs at once, for `count --graphs`.
//!
//! As in `lines`, only the ordinary case is known here: a well-formed line of digraph6 whose size is
//! soon found. Python reads each other line, and reports what is wrong with it.

use num_traits::ToPrimitive;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;

use super::errors::run_long;
use crate::graph::Graph;
use crate::mixed::size_within;
use crate::runtime::{Error, parallel};

/// With these, a graph takes a worker some hundredths of a second at most.
const VERTICES: u32 = 7;
const BUDGET: u64 = 10_000;

/// For each line the size, 0 if it is infinite, or `None` if the line is not ordinary.
#[pyfunction]
pub fn small_sizes(py: Python, lines: Vec<PyBackedStr>, budget: Option<u64>) -> PyResult<Vec<Option<u64>>> {
    let size = |line: &PyBackedStr| match graph(line)
        .map(|graph| size_within(graph, budget.unwrap_or(BUDGET).min(BUDGET)))
    {
        Some(Ok(size)) => Ok(size.unwrap_or_default().to_u64()),
        Some(Err(Error::Interrupted)) => Err(Error::Interrupted),
        _ => Ok(None),
    };
    let task = |lines: &[PyBackedStr]| lines.iter().map(size).collect::<Result<Vec<_>, _>>();
    Ok(run_long(py, || parallel::map(lines.chunks(8), task))?.concat())
}

fn graph(line: &str) -> Option<Graph> {
    let [b'&', size, body @ ..] = line.as_bytes() else { return None };
    let six_bits = |byte: &u8| byte.checked_sub(63).filter(|&bits| bits < 64);
    let n = six_bits(size)
        .map(u32::from)
        .filter(|&n| n <= VERTICES && body.len() as u32 == (n * n).div_ceil(6))?;
    let bits = body.iter().try_fold(0u64, |bits, byte| Some(bits << 6 | u64::from(six_bits(byte)?)))?;
    let length = 6 * body.len() as u32;
    let arcs = (0..length).filter(|k| bits >> (length - 1 - k) & 1 == 1).map(|k| (k / n + 1, k % n + 1));
    Graph::checked(n.into(), arcs.collect(), "arrow", "->").ok()
}
