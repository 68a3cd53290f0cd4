//! L_n in the decreasing dictionary order of its states, counted by ballot numbers.
//!
//! Call p − f(p) the slack at the place p. With r places to go and slack d, the map can be
//! finished in N(r, d) = (d + 2) (2r + d + 1)! / (r! (r + d + 2)!) ways. Neighbouring values differ
//! by a small ratio, so ranking needs O(n) operations on big integers and no table. While the size
//! fits 64 bits, arrays use the [`ballot_table`] instead.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::counting::falls_in;
use crate::kernels::Integer;
use crate::runtime::{Result, interrupt, memory, parallel};
use crate::words::Side;

/// Builds a map on `m` places, trying the values at each place from the lowest. `accept` gets the
/// place, the value, and the number of maps that go on from there.
fn walk(m: usize, size: &BigUint, mut accept: impl FnMut(usize, u32, &BigUint) -> bool) -> Result<Vec<u32>> {
    let (mut f, mut ways, mut d) = (vec![0; m], size.clone(), 0u64);
    for (p, value) in f.iter_mut().enumerate().skip(1) {
        let r = (m - 1 - p) as u64;
        ways = ways * ((d + 3) * (r + 1)) / ((d + 2) * (2 * r + d + 3));
        d += 1;
        while interrupt::tick(8 + ways.bits() as usize / 32)
            .map(|()| !accept(p, (p as u64 - d) as u32, &ways))?
        {
            ways = ways * ((d + 1) * (r + d + 2)) / ((d + 2) * (2 * r + d + 1));
            d -= 1;
        }
        *value = (p as u64 - d) as u32;
    }
    Ok(f)
}

/// Map number `i`, which must be below `size`.
pub(super) fn nth(m: usize, size: &BigUint, i: &BigUint) -> Result<Vec<u32>> {
    let mut from_end = size - 1u32 - i;
    walk(m, size, |_, _, ways| falls_in(&mut from_end, ways))
}

pub(super) fn index(size: &BigUint, f: &[u32]) -> Result<BigUint> {
    let mut i = size - 1u32;
    walk(f.len(), size, |p, value, ways| {
        if value != f[p] {
            i -= ways;
        }
        value == f[p]
    })?;
    Ok(i)
}

/// Makes `f` the next map, unless it is the last. O(1) on average.
#[inline]
pub(crate) fn advance<C: Integer>(f: &mut [C]) -> bool {
    let Some(p) = (1..f.len()).rfind(|&p| f[p] > f[p - 1]) else { return false };
    f[p] = C::wrap(f[p].low() - 1);
    for (q, value) in f.iter_mut().enumerate().skip(p + 1) {
        *value = C::wrap(q as u32);
    }
    true
}

/// The most places whose maps are fewer than 2^64.
pub(super) const PLACES: usize = 36;
/// The length of a row of the [`ballot_table`], which is no less than [`PLACES`].
pub(super) const SIDE: usize = 64;

/// For the place p and the value v, the maps on `m` places that agree before p and are greater than v there.
pub(super) fn ballot_table(m: usize) -> Box<[u64; PLACES * SIDE]> {
    debug_assert!(m <= PLACES);
    let mut greater = Box::new([0; PLACES * SIDE]);
    for p in (1..m).rev() {
        // The maps that go on from the value v at p are those with at least v at p + 1.
        for v in (1..=p).rev() {
            let onward = if p + 1 == m { 1 } else { greater[(p + 1) * SIDE + v - 1] };
            greater[p * SIDE + v - 1] = greater[p * SIDE + v] + onward;
        }
    }
    greater
}

/// A generator changes a few terms of the index.
pub(super) fn cayley_graph(m: usize, size: &BigUint, side: Side) -> Result<Vec<i32>> {
    let (n, greater) = (m - 1, ballot_table(m));
    const ROWS: usize = 1 << 14;
    let mut targets =
        memory::zeros("the Cayley graph", size.to_usize().expect("the caller has checked it"), n)?;
    parallel::map(targets.chunks_mut(ROWS * n.max(1)).enumerate(), |(t, rows)| {
        let mut f = nth(m, size, &(t * ROWS).into())?;
        for (row, i) in rows.chunks_mut(n).zip((t * ROWS) as i32..) {
            row.fill(i);
            for p in 1..m {
                let value = f[p] as usize;
                let lowered = |to: usize| (greater[p * SIDE + to] - greater[p * SIDE + value]) as i32;
                match side {
                    Side::Right => row[p - 1] += lowered(f[p - 1] as usize),
                    Side::Left if value > 0 => row[value - 1] += lowered(value - 1),
                    Side::Left => {}
                }
            }
            advance(&mut f);
        }
        Ok(())
    })?;
    Ok(targets)
}
