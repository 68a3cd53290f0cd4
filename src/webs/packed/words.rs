//! Making rows from the words of a matrix.

use super::set_turns;
use crate::arrays::{Packed, Packing, TASK, in_row};
use crate::kernels::groups::{self, NARROW, WIDE};
use crate::kernels::lanes::{Batch, WIDEST, Words};
use crate::kernels::{GROUP, Integer, Integers, Kernel, LANES, narrow, vectorised};
use crate::runtime::Result;
use crate::webs::WebMonoid;
use crate::words::text::Spelling;
use crate::words::{Decoder, Numbering, decoder, read_padded};

pub(super) fn pack<C: Integer>(
    monoid: WebMonoid,
    words: Integers,
    rows: usize,
    pad: Option<i128>,
    spelling: &Spelling,
) -> Result<Packed<C>> {
    let (m, width, kernel) = (monoid.strands(), words.len() / rows.max(1), Kernel::current());
    let decoder = decoder(&monoid, spelling.numbering, 0);
    let matrix = Matrix { monoid, words, width, pad, decoder, reversed: spelling.right_to_left };
    // A long word with no gaps does better alone, as its boundaries merge.
    let widest = if pad.is_none() { (1024 * m).clamp(1 << 13, WIDEST) } else { WIDEST };
    if !(1..=widest).contains(&width)
        || !(1..1 << 16).contains(&decoder.n)
        || matches!(kernel, Kernel::Scalar)
    {
        return monoid
            .pack_each(rows, m + width, &|row| read_padded(&monoid, matrix.row(row), pad, spelling));
    }
    if m <= kernel.lane_capacity() * 9 / 4 {
        return Packed::build(m, rows, (m + width).min(TASK / LANES), |first, windows, turns| {
            matrix.in_lanes(kernel, first, bytemuck::cast_slice_mut(windows), turns)
        });
    }
    Packed::build(m, rows, m + width, |first, windows, turns| match decoder.n {
        ..256 => matrix.in_turn::<C, u8, NARROW>(first, windows, turns),
        _ => matrix.in_turn::<C, u16, WIDE>(first, windows, turns),
    })
}

struct Matrix<'a> {
    monoid: WebMonoid,
    words: Integers<'a>,
    width: usize,
    pad: Option<i128>,
    decoder: Decoder<'a>,
    reversed: bool,
}

impl Matrix<'_> {
    fn row(&self, row: usize) -> Integers<'_> {
        self.words.part(row * self.width..(row + 1) * self.width)
    }

    /// Where `count` rows from `first` on are stored.
    fn memory(&self, first: usize, count: usize) -> &[u8] {
        self.words.bytes(first * self.width..(first + count) * self.width)
    }

    /// Fills `out` with the letters of whole rows from `first` on, and 0 for each pad.
    fn decode<L: Integer>(&self, first: usize, out: &mut [L]) -> Result<()> {
        let start = first * self.width;
        self.decoder.decode_padded(self.words.part(start..start + out.len()), self.pad, out).or_else(|_| {
            (first..).zip(out.chunks_mut(self.width)).try_for_each(|(row, out)| {
                self.decoder.decode_padded(self.row(row), self.pad, out).map_err(in_row(row))
            })
        })
    }

    fn in_lanes(&self, kernel: Kernel, first: usize, windows: &mut [u8], turns: &mut [i64]) -> Result<()> {
        let (m, is_circular, width) = (self.monoid.strands(), self.monoid.is_circular(), self.width);
        let (mut batch, mut buffer) = (Batch::new(m, is_circular), vec![0u8; LANES * width + GROUP]);
        // A task's worth of bytes stays in the cache, so they are checked at once and read in place.
        let stored = match (self.words, self.pad, self.decoder.numbering) {
            (Integers::U8(all), None, Numbering::OneBased) if width <= 32 => Some(&all[first * width..]),
            _ => None,
        };
        let stored = stored.filter(|rest| narrow::are_letters(&rest[..turns.len() * width], self.decoder.n));
        for (row, turns) in (0..).step_by(LANES).zip(turns.chunks_mut(LANES)) {
            let letters = match stored.and_then(|rest| rest[row * width..].get(..buffer.len())) {
                Some(letters) => letters,
                None => self.decode(first + row, &mut buffer[..turns.len() * width]).map(|()| &buffer)?,
            };
            let words = Words { letters, width, reversed: self.reversed, has_gaps: self.pad.is_some() };
            batch.read(kernel, words, self.memory(first + row + LANES, LANES), &mut windows[row * m..]);
            if is_circular {
                turns.iter_mut().zip(batch.turns).for_each(|(slot, turns)| *slot = turns.into());
            }
        }
        Ok(())
    }

    fn in_turn<C: Integer, L: Integer, const SIZE: usize>(
        &self,
        first: usize,
        windows: &mut [C],
        turns: &mut [i64],
    ) -> Result<()> {
        let (m, width, together) = (self.monoid.strands(), self.width, 256usize.div_ceil(self.width));
        let mut letters = vec![L::default(); together * width];
        let batches = windows.chunks_mut(together * m).zip(turns.chunks_mut(together));
        groups::with_table::<SIZE, _>(m, |table| {
            for (first, (windows, turns)) in (first..).step_by(together).zip(batches) {
                self.decode(first, &mut letters[..turns.len() * width])?;
                for (row, ((window, slot), word)) in
                    (first..).zip(windows.chunks_mut(m).zip(turns).zip(letters.chunks_mut(width)))
                {
                    let word = if self.pad.is_some() { without_zeros(word) } else { word };
                    if self.reversed {
                        word.reverse();
                    }
                    groups::act(table, (m, self.decoder.n), word, self.memory(row + together, 1), false);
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
}

fn without_zeros<L: Integer>(word: &mut [L]) -> &mut [L] {
    let mut kept = 0;
    for i in 0..word.len() {
        word[kept] = word[i];
        kept += usize::from(word[i] != L::default());
    }
    &mut word[..kept]
}
