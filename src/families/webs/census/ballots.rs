//! The order of L_n, as in `catalan`, by a table of ballot numbers. Arrays use it while the size fits 64 bits.

use std::sync::Arc;

use num_traits::{AsPrimitive, PrimInt};

use super::WebCensus;
use super::catalan::{PLACES, SIDE, ballot_table};
use crate::counting::Census;
use crate::kernels::{Integer, vectorised};
use crate::runtime::Result;

/// The order on machine integers. An index is a sum with a term for each place.
pub(crate) struct Ballots {
    m: usize,
    /// The [`ballot_table`].
    greater: Box<[u64; PLACES * SIDE]>,
}

/// The most places whose maps are fewer than 2^32.
const NARROW_PLACES: usize = 19;

impl Ballots {
    fn new(m: usize) -> Self {
        Self { m, greater: ballot_table(m) }
    }

    #[inline]
    pub fn index<C: Integer>(&self, f: &[C]) -> u64 {
        self.greater.as_chunks::<SIDE>().0.iter().zip(f).map(|(row, v)| row[v.low() as usize % SIDE]).sum()
    }

    /// Fills `maps` with map number `index(0)`, `index(1)`, …, which must exist.
    pub fn write(&self, maps: &mut [u8], index: &dyn Fn(usize) -> u64) {
        if self.m <= NARROW_PLACES {
            vectorised(
                #[inline(always)]
                || self.write_in(maps, index, |number| number as u32),
            )
        } else {
            vectorised(
                #[inline(always)]
                || self.write_in(maps, index, |number| number),
            )
        }
    }

    /// The value at a place is how many of its terms exceed what is left of the index. Each term is
    /// compared with several indices at once.
    #[inline(always)]
    fn write_in<T: PrimInt + AsPrimitive<u8>>(
        &self,
        maps: &mut [u8],
        index: &dyn Fn(usize) -> u64,
        narrow: impl Fn(u64) -> T,
    ) {
        const TOGETHER: usize = 32;
        let m = self.m;
        for (first, maps) in (0..).step_by(TOGETHER).zip(maps.chunks_mut(TOGETHER * m)) {
            let mut rests = [T::zero(); TOGETHER];
            (0..maps.len() / m).for_each(|k| rests[k] = narrow(index(first + k)));
            for p in 1..m {
                let (mut values, mut next) = ([T::zero(); TOGETHER], rests);
                for term in self.greater[p * SIDE..][..p].iter().map(|&term| narrow(term)).rev() {
                    for k in 0..TOGETHER {
                        let exceeds = term > rests[k];
                        values[k] = values[k] + if exceeds { T::one() } else { T::zero() };
                        next[k] = if exceeds { next[k] } else { rests[k] - term };
                    }
                }
                rests = next;
                maps.chunks_exact_mut(m).zip(values).for_each(|(map, value)| map[p] = value.as_());
            }
        }
    }
}

impl WebCensus {
    /// The order of L_n on machine integers, if that can be.
    pub(crate) fn ballots(&self) -> Result<Option<Arc<Ballots>>> {
        let m = self.monoid.strands();
        (self.is_finite() && m <= PLACES).then(|| self.ballots.get(|| Ok(Ballots::new(m)))).transpose()
    }
}
