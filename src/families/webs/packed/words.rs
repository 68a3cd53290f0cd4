//! Making rows from the words of a matrix.

use super::set_turns;
use crate::arrays::{Matrix, Packed, Packing, TASK};
use crate::families::webs::WebMonoid;
use crate::kernels::groups::{self, NARROW, WIDE};
use crate::kernels::lanes::{Batch, WIDEST, WordLanes};
use crate::kernels::{GROUP, Integer, Integers, Kernel, LANES, narrow, vectorised};
use crate::runtime::Result;
use crate::words::Numbering;

pub(super) fn pack<C: Integer>(monoid: WebMonoid, matrix: Matrix) -> Result<Packed<C>> {
    let (Matrix { rows, width, pad, decoder, .. }, m, kernel) = (matrix, monoid.strands(), Kernel::current());
    // A long word with no gaps does better alone, as its boundaries merge.
    let widest = if pad.is_none() { (1024 * m).clamp(1 << 13, WIDEST) } else { WIDEST };
    if !(1..=widest).contains(&width)
        || !(1..1 << 16).contains(&decoder.n)
        || matches!(kernel, Kernel::Scalar)
    {
        return monoid.pack_each(rows, m + width, &|row| matrix.read(&monoid, row));
    }
    if m <= kernel.lane_capacity() * 9 / 4 {
        return Packed::build(m, rows, (m + width).min(TASK / LANES), |first, windows, turns| {
            in_lanes(monoid, &matrix, kernel, first, bytemuck::cast_slice_mut(windows), turns)
        });
    }
    Packed::build(m, rows, m + width, |first, windows, turns| match decoder.n {
        ..256 => in_turn::<C, u8, NARROW>(m, &matrix, first, windows, turns),
        _ => in_turn::<C, u16, WIDE>(m, &matrix, first, windows, turns),
    })
}

fn in_lanes(
    monoid: WebMonoid,
    matrix: &Matrix,
    kernel: Kernel,
    first: usize,
    windows: &mut [u8],
    turns: &mut [i64],
) -> Result<()> {
    let (m, is_circular, width) = (monoid.strands(), monoid.is_circular(), matrix.width);
    let (mut batch, mut buffer) = (Batch::new(m, is_circular), vec![0u8; LANES * width + GROUP]);
    // A task's worth of bytes stays in the cache, so they are checked at once and read in place.
    let stored = match (matrix.words, matrix.pad, matrix.decoder.numbering) {
        (Integers::U8(all), None, Numbering::OneBased) if width <= 32 => Some(&all[first * width..]),
        _ => None,
    };
    let stored = stored.filter(|rest| narrow::are_letters(&rest[..turns.len() * width], matrix.decoder.n));
    for (row, turns) in (0..).step_by(LANES).zip(turns.chunks_mut(LANES)) {
        let letters = match stored.and_then(|rest| rest[row * width..].get(..buffer.len())) {
            Some(letters) => letters,
            None => matrix.decode(first + row, &mut buffer[..turns.len() * width]).map(|()| &buffer)?,
        };
        let words = WordLanes { letters, width, reversed: matrix.reversed, has_gaps: matrix.pad.is_some() };
        batch.read(kernel, words, matrix.memory(first + row + LANES, LANES), &mut windows[row * m..]);
        if is_circular {
            turns.iter_mut().zip(batch.turns).for_each(|(slot, turns)| *slot = turns.into());
        }
    }
    Ok(())
}

fn in_turn<C: Integer, L: Integer, const SIZE: usize>(
    m: usize,
    matrix: &Matrix,
    first: usize,
    windows: &mut [C],
    turns: &mut [i64],
) -> Result<()> {
    let (width, together) = (matrix.width, 256usize.div_ceil(matrix.width));
    let mut letters = vec![L::default(); together * width];
    let batches = windows.chunks_mut(together * m).zip(turns.chunks_mut(together));
    groups::with_table::<SIZE, _>(m, |table| {
        for (first, (windows, turns)) in (first..).step_by(together).zip(batches) {
            matrix.decode(first, &mut letters[..turns.len() * width])?;
            for (row, ((window, slot), word)) in
                (first..).zip(windows.chunks_mut(m).zip(turns).zip(letters.chunks_mut(width)))
            {
                let word = if matrix.pad.is_some() { without_zeros(word) } else { word };
                if matrix.reversed {
                    word.reverse();
                }
                groups::act(table, (m, matrix.decoder.n), word, matrix.memory(row + together, 1), false);
                let turns = table[1].unsigned_abs().div_ceil(m as u32);
                let lift = (turns * m as u32) as i32;
                vectorised(
                    #[inline(always)]
                    || {
                        for (i, (cell, f)) in window.iter_mut().zip(&mut table[1..=m]).enumerate() {
                            (*cell, *f) = (C::wrap((*f + lift) as u32), i as i32);
                        }
                    },
                );
                set_turns(slot, Some(turns.into()), m, row)?;
            }
        }
        Ok(())
    })
}

fn without_zeros<L: Integer>(word: &mut [L]) -> &mut [L] {
    let mut kept = 0;
    for i in 0..word.len() {
        word[kept] = word[i];
        kept += usize::from(word[i] != L::default());
    }
    &mut word[..kept]
}
