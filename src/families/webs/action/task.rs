//! One task of the action, read by each of the methods among which [`super::choice`] chooses.

use std::ops::Range;

use num_bigint::BigUint;

use super::choice::{Reading, Strands};
use crate::families::webs::Web;
use crate::kernels::boundaries::{BLOCK, Boundaries};
use crate::kernels::groups::{self, NARROW, WIDE};
use crate::kernels::lanes::{Batch, STRANDS, WordLanes};
use crate::kernels::{
    GROUP, Integer, Integers, Kernel, LANES, narrow, scalar, search, wide_search, with_integers,
};
use crate::runtime::{Error, Result, interrupt};
use crate::words::{Decoder, Letter, Numbering};

/// Letters of a lane that are rewritten at once. It is an odd number of cache lines, which keeps
/// the lanes in different cache sets.
const STRETCH: usize = 63 * 64;
/// The most letters between two looks at the state. So many fit the first cache.
pub(super) const TILE: usize = 1 << 14;
/// The most letters between two looks at the state while searches succeed, as setting one up takes O(m).
const SEARCHED_TILE: usize = 4 * TILE;
/// With many strands, that many letters for each.
const SEARCHED_A_STRAND: usize = 256;
/// Letters that a table takes at once. The next are fetched meanwhile.
const PIECE: usize = 512;
/// Letters of a lane in one batch of a word of middling length.
const BATCHED: usize = 63 * GROUP;
/// The most tiles that are waited before a search that was given up is tried again.
const LONGEST_WAIT: usize = 64;

/// The element of `word`. Its length keeps the values of f inside `i32`: a letter lowers them by 1 on average.
pub(super) fn evaluate(
    kernel: Kernel,
    m: usize,
    word: Integers,
    decoder: Decoder,
    reversed: bool,
) -> Result<Web> {
    let task = Task { kernel, m, word, decoder, reversed };
    let outcome = match (kernel, decoder.n) {
        (Kernel::Scalar, _) | (_, 0 | 65536..) => task.one_by_one(),
        (_, ..256) => task.in_table::<u8, NARROW>(),
        _ => task.in_table::<u16, WIDE>(),
    };
    // The kernels go through the word in their own order, so look for the first bad letter.
    outcome.map_err(|error| {
        if let Error::Word(_) = error { decoder.check(word).err().unwrap_or(error) } else { error }
    })
}

/// A word to be applied to the strands. A range of the word counts the letters in the order in which they act.
struct Task<'a> {
    kernel: Kernel,
    m: usize,
    word: Integers<'a>,
    decoder: Decoder<'a>,
    reversed: bool,
}

impl<'a> Task<'a> {
    /// The word itself, if it is stored as the letters 1…n, in the order in which they act.
    fn plain(&self) -> Option<Integers<'a>> {
        (!self.reversed && self.decoder.numbering == Numbering::OneBased).then_some(self.word)
    }

    fn stored<L: Integer>(&self) -> Option<&'a [L]> {
        self.plain().and_then(L::stored)
    }

    /// Fills `out` with the letters from `start` on.
    fn rewrite<L: Integer>(&self, start: usize, out: &mut [L]) -> Result<()> {
        let start = if self.reversed { self.word.len() - start - out.len() } else { start };
        self.decoder.after(start).decode(self.word.part(start..start + out.len()), out)?;
        if self.reversed {
            out.reverse();
        }
        Ok(())
    }

    #[cold]
    fn refusal(&self, i: usize) -> Error {
        self.decoder.after(i).refusal(&self.word.get(i).to_string(), "")
    }

    /// The letters of `range`, checked: where they are stored, or else in `buffer`.
    #[inline]
    fn letters<'b, L: Integer>(&'b self, range: Range<usize>, buffer: &'b mut [L]) -> Result<&'b [L]> {
        let Some(word) = self.stored::<L>() else {
            let letters = &mut buffer[..range.len()];
            return self.rewrite(range.start, letters).map(|()| &*letters);
        };
        let letters = &word[range.clone()];
        if narrow::are_letters(letters, self.decoder.n) {
            Ok(letters)
        } else {
            Err(self.refusal(range.start))
        }
    }

    /// [`Self::letters`], with a buffer that grows if it is needed.
    fn letters_of_tile<'b, L: Integer>(
        &'b self,
        range: Range<usize>,
        buffer: &'b mut Vec<L>,
    ) -> Result<&'b [L]> {
        if self.stored::<L>().is_none() {
            buffer.resize(range.len(), L::default());
        }
        self.letters(range, buffer)
    }

    /// Where `count` letters from `start` on are stored.
    fn memory(&self, start: usize, count: usize) -> &[u8] {
        let start = if self.reversed { self.word.len().saturating_sub(start + count) } else { start };
        self.word.bytes(start..start + count)
    }

    fn one_by_one(&self) -> Result<Web> {
        let (mut f, mut buffer): (Vec<i32>, _) = ((0..self.m as i32).collect(), Vec::<Letter>::new());
        for (start, tile) in self.word.pieces(TILE) {
            interrupt::tick(tile.len())?;
            let outcome = if self.plain().is_some() {
                with_integers!(tile, tile => scalar::act(&mut f, self.decoder.n, tile))
            } else {
                buffer.resize(tile.len(), 0);
                self.rewrite(start, &mut buffer)?;
                scalar::act(&mut f, self.decoder.n, &buffer)
            };
            outcome.map_err(|i| self.refusal(start + i))?;
        }
        Ok(Web::from_values(&f, BigUint::ZERO))
    }

    fn in_table<L: Integer, const SIZE: usize>(&self) -> Result<Web> {
        let (m, length, strands) = (self.m, self.word.len(), self.strands());
        groups::with_table::<SIZE, _>(m, |table| {
            if let Some(word) = self.plain().filter(|_| length <= strands.short()) {
                with_integers!(word, word => scalar::act(&mut table[1..=m], self.decoder.n, word))
                    .map_err(|i| self.refusal(i))?;
                return Ok(Web::from_values(&table[1..=m], BigUint::ZERO));
            }
            let start = length.min(strands.trial());
            self.in_turn::<L, SIZE>(table, 0..start)?;
            let done = match strands.reading(&table[1..=m], length - start) {
                Reading::InTurn => start,
                Reading::InBatches => self.in_batches(&mut table[1..=m], start)?,
                Reading::ByBoundaries => self.in_lanes::<L, SIZE>(table, start)?,
            };
            self.in_turn::<L, SIZE>(table, done..length)?;
            Ok(Web::from_values(&table[1..=m], BigUint::ZERO))
        })
    }

    fn strands(&self) -> Strands {
        Strands { kernel: self.kernel, m: self.m, is_linear: self.m > self.decoder.n as usize }
    }

    /// Goes through `range` from its first letter to its last.
    fn in_turn<L: Integer, const SIZE: usize>(
        &self,
        table: &mut [i32; SIZE],
        range: Range<usize>,
    ) -> Result<()> {
        let (m, mut start, mut piece, mut tile) =
            (self.m, range.start, [L::default(); PIECE], Vec::<L>::new());
        // After a search has been given up, the next waits twice as long as the last.
        let (mut wait, mut patience, mut longest) = (0, 1, TILE);
        while start < range.end {
            // The state changes ever more slowly, so it is looked at ever more rarely.
            let end = range.end.min(start + (start / 2).clamp(PIECE, longest).next_multiple_of(PIECE));
            interrupt::tick(end - start)?;
            let f = &mut table[1..=m];
            let mut is_done = self.strands().is_zero(f);
            if is_done || wait == 0 && self.strands().searches::<L>(f, end - start) {
                is_done = self.search::<L>(f, start..end, &mut tile)?;
                (wait, patience, longest) = if is_done {
                    (0, 1, SEARCHED_TILE.max(SEARCHED_A_STRAND * m))
                } else {
                    (patience, (2 * patience).min(LONGEST_WAIT), TILE)
                };
            } else {
                wait = usize::saturating_sub(wait, 1);
            }
            while !is_done && start < end {
                let letters = self.letters(start..end.min(start + PIECE), &mut piece)?;
                start += letters.len();
                groups::act(table, (m, self.decoder.n), letters, self.memory(start, PIECE), patience > 1);
            }
            start = end;
        }
        Ok(())
    }

    /// Takes the boundaries of `f` through `range` by a search, and says whether that was carried out. The zero
    /// needs only the check of the letters.
    fn search<L: Integer>(&self, f: &mut [i32], range: Range<usize>, buffer: &mut Vec<L>) -> Result<bool> {
        let (n, is_zero) = (self.decoder.n as u16, self.strands().is_zero(f));
        if let Some(word) = self.stored::<u16>().filter(|_| size_of::<L>() == 2 && !is_zero) {
            // That search checks each letter when it first reads it.
            return Ok(wide_search::act(f, n, &word[range]));
        }
        let letters = self.letters_of_tile(range, buffer)?;
        Ok(is_zero
            || match size_of::<L>() {
                1 => search::act(self.kernel, f, bytemuck::cast_slice(letters)),
                _ => wide_search::act(f, n, bytemuck::cast_slice(letters)),
            })
    }

    /// Reads the word from `start` on as batches of 32 short ones, and gives where the last ended.
    #[inline(never)]
    fn in_batches(&self, f: &mut [i32], mut start: usize) -> Result<usize> {
        let (m, mut batch, mut buffer) = (self.m, Batch::new(self.m, !self.strands().is_linear), Vec::new());
        let (mut windows, mut periods) = ([0; LANES * STRANDS], [0; 256]);
        loop {
            let width = BATCHED.min((self.word.len() - start) / (LANES * GROUP) * GROUP);
            if width == 0 {
                return Ok(start);
            }
            interrupt::tick(LANES * width)?;
            let letters = self.letters_of_tile(start..start + LANES * width, &mut buffer)?;
            start += letters.len();
            let words = WordLanes { letters, width, reversed: false, has_gaps: false };
            batch.read(self.kernel, words, self.memory(start, letters.len()), &mut windows);
            let mut fall = 0;
            for (window, turns) in windows.chunks_exact(m).zip(batch.turns) {
                // A window reaches into the second period.
                let (first, second) = periods.split_at_mut(m);
                for ((first, second), &value) in first.iter_mut().zip(second).zip(&*f) {
                    (*first, *second) = (value, value + m as i32);
                }
                f.iter_mut().zip(window).for_each(|(value, &place)| *value = periods[usize::from(place)]);
                fall += turns as i32 * m as i32;
            }
            f.iter_mut().for_each(|value| *value -= fall);
        }
    }

    /// Follows the boundaries of 32 pieces of the word from `start` on, all at once. If too many
    /// stay, each piece goes on in turn. Returns where the last piece ended.
    fn in_lanes<L: Integer, const SIZE: usize>(
        &self,
        table: &mut [i32; SIZE],
        start: usize,
    ) -> Result<usize> {
        let (kernel, m) = (self.kernel, self.m);
        let lane = match (self.word.len() - start) / LANES {
            short if short < STRETCH => short - short % GROUP,
            long => ((long / 64 - 1) | 1) * 64,
        };
        let (stored, stride) = (self.stored::<u8>(), STRETCH.min(lane));
        let mut buffer = vec![0; if stored.is_some() { 0 } else { LANES * stride }];
        let (mut boundaries, mut done) = (Boundaries::new(m as u8, self.decoder.n as u8), 0);
        let patience = self.strands().patience();
        while done < lane && (done < patience || boundaries.most() <= kernel.lane_capacity()) {
            // Boundaries merge ever more rarely, so look for that ever more rarely.
            let wanted = if boundaries.most() <= 3 {
                STRETCH
            } else {
                (done / 3).max(BLOCK / 4).next_multiple_of(GROUP)
            };
            let left = (stride - done % stride).min(lane - done);
            let length = wanted.min(left);
            interrupt::tick(LANES * length)?;
            if done % stride == 0 {
                (0..)
                    .zip(buffer.chunks_mut(stride))
                    .try_for_each(|(l, row)| self.rewrite(start + l * lane + done, &mut row[..left]))?;
            }
            let (rows, stride) = match stored {
                Some(word) => (&word[start + done..], lane),
                None => (&buffer[done % stride..], stride),
            };
            if !boundaries.advance(kernel, rows, stride, length) {
                return Err(self.refusal(0));
            }
            boundaries.merge();
            done += length;
        }
        for l in 0..LANES {
            boundaries.apply(l, &mut table[1..=m]);
            if done < lane {
                self.in_turn::<L, SIZE>(table, start + l * lane + done..start + (l + 1) * lane)?;
            }
        }
        Ok(start + LANES * lane)
    }
}
