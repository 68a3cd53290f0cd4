//! Many webs at once. A row is the window, in the narrowest integers that hold it, and the count of turns.

mod build;
mod operations;
mod words;

use std::borrow::Cow;

use num_traits::ToPrimitive;

pub(crate) use build::from_states;
pub(crate) use operations::{circular_states, couples, linear_states};

use super::spiral::short_word;
use super::{Web, WebCensus, WebMonoid};
use crate::arrays::{Each, Indices, Packed, Packing, Row, Rows, in_row};
use crate::graph::HeckeKiselman;
use crate::kernels::{Integer, Integers, vectorised};
use crate::runtime::{Result, refuse};
use crate::words::text::Spelling;

/// `turns`, if the state of a web with that many fits `i64`.
#[inline]
fn fitting(turns: Option<i64>, m: usize, row: usize) -> Result<i64> {
    match turns {
        Some(turns) if turns.saturating_add(2).checked_mul(m as i64).is_some() => Ok(turns),
        _ => refuse!(
            Limit,
            "row {row}: the shift does not fit the 64 bits of an array; single elements have no such limit"
        ),
    }
}

/// Zeros are left unwritten, so that the turns of L_n never take up real memory.
#[inline]
fn set_turns(slot: &mut i64, turns: Option<i64>, m: usize, row: usize) -> Result<()> {
    if turns != Some(0) {
        *slot = fitting(turns, m, row)?;
    }
    Ok(())
}

fn store<C: Integer>(x: &Web, window: &mut [C], turns: &mut i64, row: usize) -> Result<()> {
    window.iter_mut().zip(&x.window).for_each(|(cell, &w)| *cell = C::wrap(w));
    set_turns(turns, x.turns.to_i64(), x.window.len(), row)
}

impl Packing for WebMonoid {
    type Medium = u16;

    fn greatest_cell(&self) -> usize {
        2 * self.strands()
    }

    fn least_width(&self) -> usize {
        self.strands()
    }

    fn as_row<'a>(&self, x: &'a Web, row: usize) -> Result<(Cow<'a, [u32]>, i64)> {
        Ok((x.window[..].into(), fitting(x.turns.to_i64(), self.strands(), row)?))
    }

    fn unpack<C: Integer>(&self, (window, turns): Row<C>) -> Web {
        Web { window: window.iter().map(|w| w.low()).collect(), turns: turns.unsigned_abs().into() }
    }

    fn pack_each<C: Integer>(&self, rows: usize, cost: usize, web: Each<Web>) -> Result<Packed<C>> {
        let m = self.strands();
        Packed::build(m, rows, cost, |first, windows, turns| {
            (first..).zip(windows.chunks_mut(m).zip(turns)).try_for_each(|(row, (window, turns))| {
                store(&web(row).map_err(in_row(row))?, window, turns, row)
            })
        })
    }

    fn pack_words<C: Integer>(
        &self,
        words: Integers,
        rows: usize,
        pad: Option<i128>,
        spelling: &Spelling,
    ) -> Result<Packed<C>> {
        words::pack(*self, words, rows, pad, spelling)
    }

    fn pack_indices<C: Integer>(&self, census: &WebCensus, indices: &Indices) -> Result<Packed<C>> {
        build::from_indices(*self, census, indices)
    }

    fn multiply_rows<C: Integer>(&self, x: Rows<C>, y: Rows<C>) -> Result<Packed<C>> {
        operations::multiply(*self, x, y)
    }

    fn lengths<C: Integer>(&self, x: Rows<C>) -> Result<Vec<i64>> {
        operations::lengths(x)
    }

    fn write_word<C: Integer, L: Integer>(&self, row: Row<C>, shortlex: bool, out: &mut [L]) -> Result<()> {
        let copy = |word: &[u8]| out.iter_mut().zip(word).for_each(|(cell, &a)| *cell = L::wrap(a.into()));
        if !shortlex
            && vectorised(
                #[inline(always)]
                || short_word(row.0, row.1.unsigned_abs(), copy),
            )
            .is_some()
        {
            return Ok(());
        }
        let x = self.unpack(row);
        let word = if shortlex { self.shortlex(&x) } else { self.word(&x) }?;
        out.iter_mut().zip(word).for_each(|(cell, letter)| *cell = L::wrap(letter));
        Ok(())
    }
}
